"""Prove or refute an equation in the terms of a sequence."""

from collections.abc import Callable, Iterable
from math import lcm

from posets.errors import InputError, TooLargeError
from umbral.holonomic.ring import Undecided
from umbral.proofs.deciding.hunt import Hunt
from umbral.proofs.proof import Proof, Refuted
from umbral.proofs.result import Result, proved, refuted, unproved
from umbral.proofs.rules.equations import argument_for
from umbral.proofs.rules.terms import Terms, compare
from umbral.proofs.statement import Statement
from umbral.runtime.clock import OutOfTime

_LONGEST_STEP = 1000
# A failure within so many members of the hunt's first is confirmed by the engine.
_CONFIRMED = 30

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
    hunt = Hunt(statement, [premise.system for premise in premises])

    def refute_at(n: int | None) -> None:
        if n is not None:
            # The engine sees to the members before the hunt's.
            is_near = n < hunt.first + _CONFIRMED
            _compare_affordable(statement, hunt.first, n if is_near else hunt.first)
            raise Refuted(n, "its sides do not agree at a point modulo a prime")

    refute_at(hunt.before_an_argument())
    try:
        argument = argument_for(statement, premises)
    except OutOfTime:
        raise
    except (Undecided, TooLargeError, ZeroDivisionError):
        refute_at(hunt.without_a_proof())
        raise
    refute_at(hunt.beside_a_proof(argument.last))
    return argument.concluded()


def _compare_affordable(statement: Statement, least: int = 0, most: float = float("inf")) -> range:
    """Compare the members that are little work, on values from the engine, and return them."""
    first = statement.members(statement.start, statement.start + statement.modulus)[0]
    highest, enough = statement.shifts[-1], (most - first) / statement.modulus + 1
    counted = statement.sequence.most_affordable(first + highest, statement.modulus, enough)
    last = counted[-1] - highest
    ns = statement.members(first, int(min(max(last, least), most)) + 1)
    compare(statement, ns, Terms(statement.sequence))
    return ns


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
