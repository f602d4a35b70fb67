"""`solve`: which sequences are looked at, in what order, and for how long."""

import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.integers import as_int, whole
from umbral.counting.subjects import resolve
from umbral.proofs import guessing
from umbral.proofs.at_infinity import find_limit
from umbral.proofs.clock import Clock
from umbral.proofs.iteration import catalytic_product
from umbral.proofs.known_systems import systems_for
from umbral.proofs.linear_systems import System
from umbral.proofs.searching import Found, Search, guessed_products, recurrences
from umbral.proofs.searching_sums import iterated_sums, rational_sum
from umbral.proofs.sequences import FamilySequence, has_unit_weights
from umbral.runtime.resources import Resources, running
from umbral.values.verdict import Verdict

TOPICS = {"gf": "f", "extensions": "e", "eulerian": "h", "ideals": "i"}
SECONDS = 20
_NARROW = 2


class _Step(NamedTuple):
    """One search, which may take this share of the time that is left."""

    name: str
    find: Callable[[FamilySequence, Search], Iterator[Verdict]]
    sequence: FamilySequence
    share: float


def solve(
    family: Family | str,
    *,
    about: str | None = None,
    max_part: int | None = None,
    n: float | None = None,
    order: int | None = None,
    degree: int = guessing.HIGHEST_DEGREE,
    seconds: float = SECONDS,
    found: Callable[[Verdict], object] | None = None,
    resources: Resources | None = None,
) -> Verdict:
    """Find products, recurrences and sums for a family. Each is proved, or called a conjecture.

    `family` is a Family, or a name from the catalogue. `about` is "gf", "extensions", "eulerian"
    or "ideals"; by default the first three are tried. With `max_part`, it is the number of
    P-partitions with parts up to that, or for "gf" their function. `n=math.inf` asks only for the
    limit of f_n. `order` and `degree` limit a recurrence that is guessed; the order is by default
    6, or as much as a transfer matrix allows. The search stops after about `seconds`. `found` is
    called with each result as soon as it is known. `resources` says what the work may use.

    The result is a Verdict with the best status of its `statements`; if there are none, it is
    "unknown", and its report lists what was tried.

    >>> solve("chain").formulas
    ('1 / qp(q*x1, q, n)',)
    >>> [statement.text for statement in solve("2xn", n=math.inf).statements]
    ['f_inf = 1 / (qp(q, q, inf)*qp(q^2, q, inf))']
    """
    results, search = [], search_with(order, degree)
    with running(resources):
        for verdict in findings(family, about, max_part, n, seconds, search):
            results.append(verdict)
            if found:
                found(verdict)
    return summary(results, search)


def search_with(order: int | None, degree: int) -> Search:
    if order is not None and whole("the order", order) < 1:
        raise InputError("the order must be at least 1")
    return Search(as_int(order), whole("the degree", degree), [], [])


def findings(
    family: Family | str,
    about: str | None,
    max_part: int | None,
    n: float | None,
    seconds: float,
    search: Search,
) -> Iterator[Verdict]:
    """The results, one at a time. Bad input is refused before the first is asked for."""
    if not isinstance(subject := resolve(family), Family):
        raise InputError("only a family can be solved; a file needs `in:` and `out:`")
    if about not in (None, *TOPICS):
        raise InputError(f"a family is solved for one of {', '.join(TOPICS)}")
    if not isinstance(seconds := as_int(seconds), numbers.Real) or not float(seconds) > 0:
        raise InputError("the seconds must be a positive number")
    if n is not None and (n != math.inf or about not in (None, "gf") or max_part is not None):
        raise InputError("solve takes no n but inf, which asks for the limit of f_n alone")
    bound, clock = None if max_part is None else whole("the largest part", max_part), Clock()
    letter = TOPICS[about] if about else "f" if bound is None else "c"
    sequence = FamilySequence(subject, letter, bound, clock)
    catalytic = _Step("F_n", _catalytic, sequence, _share_of_catalytic(subject))
    functions = _Step("f_n", _functions, sequence, 1 / 2)
    limit = _Step("the limit of f_n", partial(_limit, is_asked=n is not None), sequence, 1 / 2)
    if letter != "f" or bound is not None:
        steps = [_Step(f"{letter}_n", _recurrences_and_sums, sequence, 1)]
    elif n is not None:
        steps = [limit]
    elif about:
        steps = [catalytic, functions._replace(share=9 / 10), limit]
    else:
        counts = _Step("the counts", _recurrences_and_sums, sequence.sibling("e"), 3 / 4)
        eulerian = _Step("h_n", _eulerian, sequence.sibling("h"), 1)
        steps = [catalytic, functions, counts, limit, eulerian]
    return _in_time(steps, clock, float(seconds), search)


def summary(results: Sequence[Verdict], search: Search) -> Verdict:
    if not results:
        tried = [f"  - {attempt}" for attempt in (*search.tried, *search.stopped)]
        return Verdict("unknown", "\n".join(["nothing fits. These were tried:", *tried]))
    best, *others = sorted(results, key=lambda verdict: verdict.status != "proved")
    report = "\n\n".join([best.report, *map(repr, others), *unfinished(search)])
    return replace(best, report=report, statements=(best, *others))


def unfinished(search: Search) -> list[str]:
    """A paragraph on what was cut short, if anything was."""
    lines = ["These searches were cut short:", *(f"  - {attempt}" for attempt in search.stopped)]
    return ["\n".join(lines)] * bool(search.stopped)


def products_for(sequence: FamilySequence, search: Search) -> list[Found]:
    """The products for f_n that a system gives."""
    is_known = _systems(sequence)
    return [found for found in _relations(sequence, search) if found.product] if is_known else []


def _share_of_catalytic(family: Family) -> float:
    """On a wide interface the umbral recurrence is slow to write down, unless it is trivial."""
    return 1 / 2 if all(len(block.inputs) <= _NARROW for block in family.repeat) else 1 / 20


def _in_time(
    steps: Sequence[_Step], clock: Clock, seconds: float, search: Search
) -> Iterator[Verdict]:
    whole_time = Clock(seconds)
    for step in steps:
        clock.allow(whole_time.left() * (1 if step is steps[-1] else step.share))
        results = step.find(step.sequence, search)
        while True:
            try:
                with clock.enforced():
                    verdict = next(results)
            except StopIteration:
                break
            except TooLargeError as reason:
                search.stopped.append(f"for {step.name}: {reason}")
                break
            yield verdict


def _systems(sequence: FamilySequence) -> list[System]:
    return systems_for(sequence, sequence.residues(), sequence.period)


def _relations(sequence: FamilySequence, search: Search) -> list[Found]:
    return sequence.remembered("relations", lambda: list(recurrences(sequence, search)))


def _catalytic(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    if proved := catalytic_product(sequence):
        yield proved[1]
    search.tried.append("a product for F_n, in each state of the recurrence")


def _functions(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    """A product for f_n if there is one; else a recurrence for W_n or f_n, or sums."""
    systems = _systems(sequence)
    if not systems and (sums := list(iterated_sums(sequence))):
        yield from sums
        return
    results = [] if systems else guessed_products(sequence, search)
    is_product = systems and all(len(system.matrix) == 1 for system in systems)
    if not results and not is_product and has_unit_weights(sequence.family):
        results = _relations(sequence.sibling("W"), search)
        # A product for W_n is one for f_n, and is better said of that.
        results = [] if any(found.product for found in results) else results
    results = results or _relations(sequence, search)
    products = [found for found in results if found.product]
    covered = {found.equation.residue for found in products}
    for found in results:
        if found.product or found.equation.residue not in covered:
            yield found.verdict
            yield from rational_sum(found)


def _recurrences_and_sums(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    if not _systems(sequence):
        yield from iterated_sums(sequence)
    for found in recurrences(sequence, search):
        yield found.verdict
        yield from rational_sum(found)


def _eulerian(sequence: FamilySequence, search: Search) -> Iterator[Verdict]:
    """Unless it is asked for, h* is only looked at where that can end in a proof."""
    if _systems(sequence):
        yield from _recurrences_and_sums(sequence, search)


def _limit(sequence: FamilySequence, search: Search, is_asked: bool) -> Iterator[Verdict]:
    products: list[Found] = []
    with suppress(TooLargeError):
        if is_asked or sequence.knows("relations"):
            products = products_for(sequence, search)
    # A family need not have a limit.
    with suppress(*[InputError] * (not is_asked)):
        if verdict := find_limit(sequence, products):
            yield verdict
        search.tried.append("a product for the limit of f_n, with periodic exponents")
