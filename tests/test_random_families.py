"""Families, matrices and recurrences against brute force."""

import math
from itertools import pairwise

import brute
import pytest
from hypothesis import assume, given, settings
from strategies import converges, families, members

import umbral
from umbral import InputError, UmbralMatrix, UmbralRecurrence
from umbral.planning import costs

TERMS = 6


def recurrence_of(family):
    try:
        return UmbralRecurrence.from_family(family)
    except InputError as error:
        assume("diverges" not in str(error))
        raise


@given(family=families())
def test_members_match_brute_force(family, method, engine):
    for n, poset in members(family, 8).items():
        if converges(poset):
            function = umbral.generating_function(family, n, method=method)
            assert brute.series_terms(function.series(TERMS)) == brute.series(poset, TERMS)


@given(family=families("unit") | families("integer"))
def test_a_range_equals_its_members(family, method, engine, monkeypatch):
    # Building members is made to look dear, so that the shared sweep is taken.
    monkeypatch.setattr(costs, "MEMBER_ELEMENT", 1e7)
    small = members(family, 12, 5)
    ns = range(0, max(small) + 1, len(family.repeat) if family.end else 1)
    counts = umbral.count_extensions(family, ns, method=method)
    assert counts == {n: umbral.count_extensions(small[n]) for n in ns}
    if all(converges(small[n]) for n in ns):
        functions = umbral.generating_function(family, ns, method=method)
        assert functions == {n: umbral.generating_function(small[n]) for n in ns}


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


def least_weight(poset):
    parts = [0] * len(poset)
    for a, b, strict in sorted(brute.relations(poset)):
        parts[b] = max(parts[b], parts[a] + strict)
    return sum(part * poset.weight(x) for part, x in zip(parts, poset, strict=True))


@settings(max_examples=80)
@given(family=families("unit", widest=3) | families("integer", widest=2))
def test_limit_is_that_of_the_far_members(family):
    far = [family.member(n) for n in range(40, 52) if family._ends(n)]
    if not all(map(converges, far)):
        with pytest.raises(InputError, match="diverges"):
            umbral.series(family, math.inf, terms=4)
        return
    try:
        limit = umbral.series(family, math.inf, terms=4, check=True)
    except InputError as error:
        assert "no limit" in str(error)
        # What fails to settle is not always among the first terms, but they cannot all be 0.
        assert min(map(least_weight, far)) == least_weight(min(far[-6:], key=least_weight))
        if "goes round" in str(error):
            assert len({tuple(umbral.series(poset, terms=4)) for poset in far}) > 1
    else:
        assert all(umbral.series(poset, terms=4) == limit for poset in far)


@pytest.mark.parametrize(
    "text",
    [
        # The end forces every element to be positive.
        "[repeat]; c < a; in: c; out: c; [end]; z << c; in: c",
        # Weightless elements climb, under one that has weight.
        "[repeat]; a << b; weight: a=0 b=0; in: a; out: b; [end]; a < t; in: a",
        "[start]; a; out: a; [repeat]; b << a; weight: b=0; in: a; out: b",
    ],
)
def test_limits_that_are_zero(text):
    family = umbral.parse(text.replace("; ", "\n"))
    assert umbral.series(family, math.inf, terms=6, check=True) == [0] * 6
    assert umbral.series(family, 7, terms=6) == [0] * 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a << b; a < z; weight: z=0; in: a; out: b", "diverges"),
        # The strict relations stand side by side, so the least weight stays 1.
        ("a << b < t; weight: a=0 b=0; in: t; out: t", "no limit"),
    ],
)
def test_families_without_a_limit(text, message):
    with pytest.raises(InputError, match=message):
        umbral.series(umbral.parse(text), math.inf, terms=4)
