"""Matrices and recurrences against brute force."""

from itertools import pairwise

import brute
import pytest
from hypothesis import assume, given
from strategies import converges, families, members

import umbral
from umbral import InputError, UmbralMatrix, UmbralRecurrence

TERMS = 6


def recurrence_of(family):
    try:
        return UmbralRecurrence.from_family(family)
    except InputError as error:
        assume("diverges" not in str(error))
        raise


@given(family=families(widest=3))
def test_recurrence_gives_each_member(family):
    recurrence = recurrence_of(family)
    for n, poset in members(family, 7, 3).items():
        if converges(poset):
            found = recurrence.generating_function(n).series(TERMS)
            assert brute.series_terms(found) == brute.series(poset, TERMS)


@given(family=families(widest=3, sections=False))
def test_catalytic_variables_mark_the_outputs(family, method):
    recurrence, (block,) = recurrence_of(family), family.repeat
    outputs = [(x, 0) for x in block.inputs]
    for n, poset in members(family, 7, 2).items():
        if n:
            glued = dict(zip(block.inputs, outputs, strict=True))
            outputs = [glued.get(x, (x, n)) for x in block.outputs]
        if converges(poset):
            marks = {
                x: "*".join(
                    [f"x{i}", *(f"{v}^{e}" for v, e in brute.powers(poset.weight(x)).items())]
                )
                for i, x in enumerate(outputs, 1)
            }
            function = umbral.generating_function(family, n, catalytic=True, method=method)
            assert brute.series_terms(function.series(4)) == brute.series(
                poset.with_weights(marks), 4
            )
            assert sum(recurrence.at(n)) == function


@pytest.mark.parametrize("ties", [False, True])
@given(family=families("unit", widest=2))
def test_matrices_compose_and_apply(family, ties):
    depth = len(family.repeat)
    blocks = [family.start, *family.repeat, *([family.end] if family.end else [])]
    matrices = [UmbralMatrix.from_block(block, ties=ties) for block in blocks]
    assume(all(a.targets == b.sources for a, b in pairwise(matrices)) or ties)
    whole, vector = matrices[0], matrices[0].apply([1])
    for matrix in matrices[1:]:
        whole, vector = matrix @ whole, matrix.apply(vector)
    assert whole.apply([1]) == vector
    assert sum(vector).substitute(x1=1, x2=1) == umbral.generating_function(family, depth)
