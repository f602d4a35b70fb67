"""The sources of linear systems. To add one, add a row; the first that applies is used."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from posets.errors import TooLargeError
from posets.family import has_blocks
from posets.gaps.systems import Constrained
from umbral.holonomic.ring import Point, Undecided
from umbral.proofs.proof import Proof
from umbral.proofs.search import bundles
from umbral.proofs.search.catalytic import proved_formulas
from umbral.proofs.sequence import Sequence
from umbral.proofs.sources import bounded, gaps, periodic, unchanging
from umbral.proofs.sources.cited import forests, kreweras, shapes, strips
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.reductions import (
    catalytic,
    components,
    counts,
    numerators,
    reversal,
    stacks,
)
from umbral.proofs.sources.structure.tracks import settled_step
from umbral.runtime.clock import OutOfTime

# So many terms of each system are compared with the counting engine's, at a point.
_TESTED_TERMS = 2
_LONGEST_CYCLE = 120


class Source(NamedTuple):
    """The sequences that it is for, with no bound on the parts and with one."""

    system: Callable[[Question], Proof | None]
    letters: str
    bounded_letters: str = ""


SOURCES = (
    Source(bounded.system, "i", "fc"),
    Source(unchanging.system, "fWeh"),
    Source(periodic.system, "fWeh"),
    Source(shapes.system, "fe", "fc"),
    Source(kreweras.system, "e"),
    Source(strips.system, "e"),
    Source(components.system, "fe"),
    Source(numerators.system, "W"),
    Source(catalytic.system, "f"),
    Source(reversal.system, "f"),
    Source(forests.system, "f"),
    Source(bundles.system, "eh"),
    Source(counts.system, "e"),
    Source(stacks.system, "e"),
)
# A family with arithmetic is no poset, and has sources of its own.
SOURCES_WITH_GAPS = (Source(gaps.transfer_matrix, "fc", "fc"), Source(gaps.undone_blocks, "fc"))


def step_of(sequence: Sequence) -> int:
    """The length of the classes of n that have systems."""
    if isinstance(sequence.family, Constrained):
        steps = gaps.steps_to_try(sequence.family)
        settled = (k for k in steps if all(_found(sequence, n, k) for n in range(k)))
        return next(settled, sequence.period)
    if not has_blocks(sequence.family) or all(
        _found(sequence, r, sequence.period) for r in sequence.residues()
    ):
        return sequence.period
    step = settled_step(sequence.family, sequence.residues()[0])
    return step if step <= _LONGEST_CYCLE * sequence.period else sequence.period


def systems_for(sequence: Sequence, ns: Iterable[int]) -> list[Proof]:
    """Those for the classes of all these n; none unless each has one."""
    found: list[Proof] = []
    for n in ns if _sources(sequence) else ():
        if not any(proof.system.covers(n) for proof in found):
            proof = _found(sequence, n, sequence.period) or _found(sequence, n, step_of(sequence))
            if not proof:
                return []
            found.append(proof)
    return found


def by_source(
    source: Callable[[Question], Proof | None], sequence: Sequence, n: int, step: int
) -> Proof | None:
    """Raises Undecided if the system fails its test."""
    question = Question(
        sequence, n % step, step, lambda other: _found(other, n, step), proved_formulas
    )
    if proof := source(question):
        system, point = proof.system, Point.generic(len(sequence.ring.variables))
        for m, value in enumerate(islice(system.terms_at(point), _TESTED_TERMS)):
            if value != sequence.value(member := system.first + m * step).at_point(point):
                raise Undecided(f"an attempt at one failed its test at a point, for n = {member}")
    return proof


def _sources(sequence: Sequence) -> tuple[Source, ...]:
    if isinstance(sequence.family, Constrained):
        return SOURCES_WITH_GAPS
    return SOURCES if has_blocks(sequence.family) else ()


def _found(sequence: Sequence, n: int, step: int) -> Proof | None:
    def first_found() -> Proof | None:
        refusal = None
        for source in _sources(sequence):
            letters = source.letters if sequence.max_part is None else source.bounded_letters
            if sequence.letter in letters:
                try:
                    if proof := by_source(source.system, sequence, n, step):
                        return proof
                except OutOfTime:
                    raise
                except TooLargeError as error:
                    refusal = refusal or error
        if refusal:
            raise refusal
        return None

    return sequence.remembered(("system", n % step, step), first_found)
