"""Look for an n at which an equation fails, at one point modulo a prime.

Sides that differ at the point do differ. Sides that agree there prove nothing.
"""

from collections import deque

from flint import nmod

from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Point
from umbral.holonomic.symbolic import exact_evaluator
from umbral.holonomic.systems import System
from umbral.proofs.statement import Statement
from umbral.proofs.summation import evaluator_at
from umbral.runtime.resources import current

# So many members are tested at most, with so many operations.
FAR, _MOST_WORK = 1000, 1_500_000
# An argument multiplies out the products of a formula, at about this cost for each pair of factors.
_WORK_PER_PAIR = 40
# Past the members that a proof compares, the hunt only guards against a fault in the proof.
_WORK_PAST_A_PROOF = 40_000


class Hunt:
    """Each call goes on from where the last one stopped, and gives the first n that fails."""

    def __init__(self, statement: Statement, systems: list[System]) -> None:
        variables = statement.sequence.ring.variables
        self._statement, self._point = statement, Point.generic(len(variables))
        self._runs = [(system, system.terms_at(self._point), list[nmod]()) for system in systems]
        self._evaluator = evaluator_at(self._point, variables, self._term)
        # The members before this one need terms that the systems do not give.
        self.first = max(system.first for system in systems) - statement.shifts[0]
        self._start = max(statement.start, self.first)
        self._untested = deque(statement.members(self._start, self._start + FAR))

    def before_an_argument(self) -> int | None:
        """Test one member, and then go on for about as long as the argument would take."""
        if (n := self._failure(0)) is not None:
            return n
        return self._failure(_WORK_PER_PAIR * self._evaluator.factors**2)

    def beside_a_proof(self, last_compared: int) -> int | None:
        if (n := self._failure(_MOST_WORK, last_compared)) is not None:
            return n
        return self._failure(_WORK_PAST_A_PROOF)

    def without_a_proof(self) -> int | None:
        return self._failure(_MOST_WORK)

    def _failure(self, work: int, last: float = float("inf")) -> int | None:
        """Stops after the member `last`, or once the whole hunt has taken more than `work`."""
        untested, most_work = self._untested, min(work, _MOST_WORK)
        while untested and untested[0] <= last and self._evaluator.work <= most_work:
            n = untested.popleft()
            current().report("testing at a point", n - self._start, FAR)
            if self._fails_at(n):
                return n
        return None

    def _fails_at(self, n: int) -> bool:
        ring, difference = self._statement.sequence.ring, self._statement.difference
        try:
            return bool(self._evaluator(difference, n=n) != 0)
        except ZeroDivisionError:
            pass
        # A divisor can be 0 modulo the prime without being 0.
        try:
            exact_evaluator(ring, lambda _: Factored.monomial(ring))(difference, n=n)
        except ZeroDivisionError:
            return True
        return False

    def _term(self, n: int) -> nmod:
        for system, values, known in self._runs:
            if n >= system.first and system.covers(n):
                while len(known) <= (n - system.first) // system.step:
                    known.append(next(values))
                return known[(n - system.first) // system.step]
        return self._statement.sequence.value(n).at_point(self._point)
