"""Prove or refute an equation in the terms of a sequence."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import lcm

from flint import nmod

from posets.errors import InputError, TooLargeError
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Point, Undecided
from umbral.holonomic.symbolic import exact_evaluator
from umbral.holonomic.systems import System
from umbral.proofs.proof import Proof, Refuted
from umbral.proofs.result import Result, proved, refuted, unproved
from umbral.proofs.rules.equations import Argument, argument_for
from umbral.proofs.rules.terms import Terms, compare
from umbral.proofs.statement import Statement
from umbral.proofs.summation import evaluator_at, residue_of
from umbral.runtime.clock import OutOfTime
from umbral.runtime.resources import current

# An equation is tested at a point for up to so many members. The operations on that are limited:
# while it may be false, and past the members that a proof compares.
FAR, _MOST_WORK, _WORK_PAST_A_PROOF = 1000, 1_500_000, 40_000
_LONGEST_STEP, _CONFIRMED = 1000, 30
# An argument may have to multiply out so many factors, which takes longer than the hunt.
_LONG_PRODUCT = 100

Finder = Callable[[Iterable[int]], list[Proof]]
"""Gives systems for the classes of these members, or none."""


def decide_equation(statement: Statement, find: Finder, is_hunting: bool = True) -> Result:
    """Without a proof, members are compared for as long as that is little work, if `is_hunting`."""
    sequence, start = statement.sequence, statement.start
    step = lcm(sequence.period, statement.modulus)
    if step > _LONGEST_STEP * sequence.period:
        raise TooLargeError(f"a modulus passes the limit of {_LONGEST_STEP} cycles")
    _check_members(statement, step)
    tested = statement.members(start, start + 2 * step)
    try:
        # A failure at the start comes first, since it is what a reader can check by hand.
        compare(statement, tested, Terms(sequence))
        try:
            return proved(proof_of(statement, find))
        except OutOfTime:
            raise
        except (Undecided, TooLargeError, ZeroDivisionError) as error:
            doubt = error
        try:
            tested = _compare_affordable(statement) if is_hunting else tested
        except TooLargeError as error:
            doubt = error if isinstance(error, OutOfTime) else doubt
    except Refuted as failure:
        return refuted(statement, failure)
    return unproved(statement, f"the statement is right for n = {tested[0]}..{tested[-1]}", doubt)


def failure_at_a_point(
    statement: Statement, systems: list[System], proved_past: float
) -> int | None:
    """The first n at which the sides differ. Sides that agree at a point prove nothing."""
    sequence, point = statement.sequence, Point.generic(len(statement.sequence.ring.variables))
    runs = [(system, system.terms_at(point), list[nmod]()) for system in systems]

    def term(n: int) -> nmod:
        for system, values, known in runs:
            if n >= system.first and system.covers(n):
                while len(known) <= (n - system.first) // system.step:
                    known.append(next(values))
                return known[(n - system.first) // system.step]
        return sequence.value(n).at_point(point)

    evaluator = evaluator_at(point, sequence.ring.variables, term)
    first = max(statement.start, *(system.first - statement.shifts[0] for system in systems))
    for n in statement.members(first, first + FAR):
        current().report("testing at a point", n - first, FAR)
        if evaluator.work > (_WORK_PAST_A_PROOF if n > proved_past else _MOST_WORK):
            break
        try:
            if evaluator(statement.difference, n=n) != 0:
                return n
        except ZeroDivisionError:
            # A divisor can be 0 modulo the prime without being 0.
            if not _has_value(statement, n):
                return n
    return None


def proof_of(statement: Statement, find: Finder) -> Proof:
    """Raises Refuted, or else an error that says why there is no proof."""
    step, premises = lcm(statement.sequence.period, statement.modulus), list[Proof]()
    while True:
        # The systems may have longer cycles than the blocks.
        step = lcm(step, *(premise.system.step for premise in premises))
        ns = statement.members(statement.start, statement.start + step)
        if not (premises := find(n + shift for n in ns for shift in statement.shifts)):
            raise Undecided(
                f"no argument here gives a finite system for {statement.sequence.letter}_n"
            )
        if not any(step % premise.system.step for premise in premises):
            break
    if _factors_at_the_start(statement) > _LONG_PRODUCT:
        _hunt(statement, premises, None)
    try:
        argument = argument_for(statement, premises)
    except OutOfTime:
        raise
    except (Undecided, TooLargeError, ZeroDivisionError):
        _hunt(statement, premises, None)
        raise
    _hunt(statement, premises, argument)
    return argument.concluded()


def _hunt(statement: Statement, premises: list[Proof], argument: Argument | None) -> None:
    """Raises Refuted if the sides differ at a point."""
    systems = [premise.system for premise in premises]
    n = failure_at_a_point(statement, systems, argument.last if argument else float("inf"))
    if n is not None:
        # The engine sees to the members before the systems, and confirms a failure that is near.
        least = max(system.first for system in systems) - statement.shifts[0]
        _compare_affordable(statement, least, n if n < least + _CONFIRMED else least)
        raise Refuted(n, "its sides do not agree at a point modulo a prime")


def _compare_affordable(statement: Statement, least: int = 0, most: float = float("inf")) -> range:
    """Compare the members that are little work, on values from the engine, and return them."""
    first = statement.members(statement.start, statement.start + statement.modulus)[0]
    highest, enough = statement.shifts[-1], (most - first) / statement.modulus + 1
    counted = statement.sequence.most_affordable(first + highest, statement.modulus, enough)
    last = counted[-1] - highest
    ns = statement.members(first, int(min(max(last, least), most)) + 1)
    compare(statement, ns, Terms(statement.sequence))
    return ns


def _factors_at_the_start(statement: Statement) -> int:
    """In all its products. The terms of the sequence do not matter, so any value stands in."""
    ring = statement.sequence.ring
    evaluator = evaluator_at(Point.generic(len(ring.variables)), ring.variables, residue_of)
    first = statement.members(statement.start, statement.start + statement.modulus)[0]
    with suppress(ZeroDivisionError):
        evaluator(statement.difference, n=first)
    return evaluator.factors


def _has_value(statement: Statement, n: int) -> bool:
    ring = statement.sequence.ring
    try:
        exact_evaluator(ring, lambda _: Factored.monomial(ring))(statement.difference, n=n)
    except ZeroDivisionError:
        return False
    return True


def _check_members(statement: Statement, step: int) -> None:
    settled = max(statement.start, statement.family.first - statement.shifts[0])
    ahead = statement.members(statement.start, settled + step)
    for n in ahead:
        for m in (n + shift for shift in statement.shifts):
            if not statement.sequence.exists(m):
                mend = "give a later --from" if m < 0 else "end it with `if n = ... mod ...`"
                raise InputError(
                    f"at n = {n} the statement needs member {m}, which the family lacks; {mend}"
                )
