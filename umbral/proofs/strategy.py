"""What `solve` looks for in each sequence of a family, and in what order."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from posets.errors import InputError, TooLargeError
from umbral.notation.parser import TERM
from umbral.proofs.at_infinity import find_limit
from umbral.proofs.hypergeometric import Undecided
from umbral.proofs.iteration import catalytic_product, is_narrow
from umbral.proofs.known_systems import systems_for
from umbral.proofs.linear_systems import System
from umbral.proofs.searching import Found, Search, guessed_products, recurrences
from umbral.proofs.searching_sums import iterated_sums, rational_sum
from umbral.proofs.sequences import FamilySequence, has_unit_weights
from umbral.proofs.system_text import describe_system
from umbral.values.verdict import Verdict

# A system is written out up to this many terms: among other results, and when it was asked for.
_TERMS_AMONG_OTHERS, _TERMS_WHEN_ASKED = 300, 30_000


class Step(NamedTuple):
    """One search, which may take this share of the time that is left."""

    name: str
    find: Callable[[FamilySequence, Search], Iterator[Verdict]]
    sequence: FamilySequence
    share: float


def steps_for_everything(functions: FamilySequence) -> list[Step]:
    return [
        _catalytic_step(functions),
        Step("f_n", _functions, functions, 1 / 3),
        _system_step(functions, _TERMS_AMONG_OTHERS, 1 / 10),
        Step("the counts", _recurrences_and_sums, functions.sibling("e"), 9 / 10),
        Step("the limit of f_n", _limit_if_any, functions, 1 / 2),
        Step("h_n", _recurrences_from_systems, functions.sibling("h"), 1),
    ]


def steps_for(sequence: FamilySequence) -> list[Step]:
    """For one sequence that the user named."""
    name = f"{sequence.letter}_n"
    if sequence.letter == "f" and sequence.max_part is None:
        return [
            _catalytic_step(sequence),
            Step(name, _functions, sequence, 4 / 5),
            _system_step(sequence, _TERMS_WHEN_ASKED, 1 / 2),
            Step("the limit of f_n", _limit_if_any, sequence, 1),
        ]
    return [
        Step(name, _recurrences_and_sums, sequence, 19 / 20),
        _system_step(sequence, _TERMS_WHEN_ASKED, 1),
    ]


def steps_for_limit(functions: FamilySequence) -> list[Step]:
    return [Step("the limit of f_n", _limit, functions, 1)]


def products_for(functions: FamilySequence) -> list[Found]:
    """The products for f_n that a system gives."""
    with suppress(TooLargeError):
        if _systems(functions):
            # A product is a recurrence of order 1.
            return [found for found in _relations(functions, Search(order=1)) if found.product]
    return []


def _catalytic_step(functions: FamilySequence) -> Step:
    # On a wide interface the umbral recurrence is slow to write down, unless it is trivial.
    return Step("F_n", _catalytic, functions, 1 / 2 if is_narrow(functions.family) else 1 / 20)


def _system_step(sequence: FamilySequence, most_terms: int, share: float) -> Step:
    return Step("its linear system", partial(_note_systems, most_terms), sequence, share)


def _systems(sequence: FamilySequence) -> list[System]:
    return systems_for(sequence, sequence.residues(), sequence.period)


def _relations(sequence: FamilySequence, search: Search) -> list[Found]:
    """The recurrences and products. If the time runs out, those found so far are kept."""

    def gather() -> list[Found]:
        results: list[Found] = []
        try:
            for found in recurrences(sequence, search):
                results.append(found)
        except TooLargeError as reason:
            if not results:
                raise
            search.stopped.append(f"for {sequence.letter}_n at the other n: {reason}")
        return results

    return sequence.remembered("relations", gather)


def _catalytic(functions: FamilySequence, search: Search) -> Iterator[Verdict]:
    if proved := catalytic_product(functions):
        yield proved[1]
    search.tried.append("a product for F_n, in each state of the recurrence")


def _functions(functions: FamilySequence, search: Search) -> Iterator[Verdict]:
    """A product for f_n if there is one; else a recurrence for W_n or f_n, or sums."""
    if any(map(TERM.fullmatch, functions.variables)):
        search.tried.append("nothing for f_n, since a weight has the name of a sequence")
        return
    systems = _systems(functions)
    sums = iterated_sums(functions)
    if not systems and (first := next(sums, None)):
        yield first
        yield from sums
        return
    results = [] if systems else guessed_products(functions, search)
    is_product = systems and all(len(system.matrix) == 1 for system in systems)
    if results or is_product or not has_unit_weights(functions.family):
        results = results or _relations(functions, search)
    else:
        results = _relations(functions.sibling("W"), search)
        # A product for W_n is better said of f_n. And without a system, f_n may be easier to guess.
        if any(found.product for found in results) or not (results or systems):
            results = _relations(functions, search)
    with_product = {found.equation.residue for found in results if found.product}
    for found in results:
        if found.product or found.equation.residue not in with_product:
            yield found.verdict
            yield from rational_sum(found)


def _recurrences_and_sums(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    if not _systems(sequence):
        yield from iterated_sums(sequence)
    for found in recurrences(sequence, search):
        yield found.verdict
        yield from rational_sum(found)


def _recurrences_from_systems(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    """Only where the search can end in a proof."""
    if _systems(sequence):
        yield from _recurrences_and_sums(sequence, search)


def _note_systems(most_terms: int, _: FamilySequence, search: Search) -> Iterator[Verdict]:
    """A system is not a statement about one sequence, so it goes into the report alone."""
    for sequence, system in search.unsolved.values():
        with suppress(Undecided):
            search.notes.append(describe_system(sequence, system, most_terms))
    yield from ()


def _limit(functions: FamilySequence, search: Search) -> Iterator[Verdict]:
    if verdict := find_limit(functions, products_for(functions)):
        yield verdict
    search.tried.append("a product for the limit of f_n, with periodic exponents")


def _limit_if_any(functions: FamilySequence, search: Search) -> Iterator[Verdict]:
    with suppress(InputError):
        yield from _limit(functions, search)
