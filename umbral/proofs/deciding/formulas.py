"""Prove or refute formulas for F_n."""

from contextlib import suppress

from flint import nmod

from posets.errors import TooLargeError
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Point, Undecided
from umbral.proofs.proof import Refuted
from umbral.proofs.result import Result, proved, refuted, unproved
from umbral.proofs.rules import induction
from umbral.proofs.sources.umbral_step import umbral_step
from umbral.proofs.statement import Formulas, marks_at
from umbral.proofs.summation import evaluator_at
from umbral.runtime.clock import OutOfTime

# A proved step is tested again at a point: for this many cycles, then for one far out, while the
# operations stay below a limit.
_NEAR_CYCLES, _FAR, _MOST_WORK = 12, 500, 100_000


def decide_formulas(formulas: Formulas, is_hunting: bool = True) -> Result:
    """Without a proof, members are compared for as long as that is little work, if `is_hunting`."""
    try:
        premise = umbral_step(formulas.family, formulas.recurrence)
    except Undecided as fault:
        return unproved(formulas, "", fault)
    try:
        # A failure at the start comes first, since it is what a reader can check by hand.
        members = induction.compared_members(formulas)
        last = next(members)
        try:
            step = induction.inductive_step(formulas)
            check_at_a_point(formulas, step.last)
            return proved(induction.concluded(formulas, step, premise))
        except OutOfTime:
            raise
        except (Undecided, TooLargeError) as error:
            doubt = error
        with suppress(TooLargeError):
            for n in members:
                last = n
                if not is_hunting and n > formulas.start + _NEAR_CYCLES:
                    break
    except Refuted as failure:
        return refuted(formulas, failure)
    return unproved(formulas, f"the formula is right for n = {formulas.start}..{last}", doubt)


def check_at_a_point(formulas: Formulas, last: int) -> None:
    """Test the step past `last`, with none of the rules for a symbolic n."""
    ring, period = formulas.ring, len(formulas.rows)
    recurrence = formulas.recurrence.without_auxiliary()
    point = Point.generic(len(ring.variables))
    evaluator = evaluator_at(point, ring.variables)

    def expected(n: int) -> list[nmod]:
        """What the recurrence makes of the formulas."""
        values = []
        for row in recurrence.matrix(n).rows:
            total = evaluator.element(0)
            for source, arguments, coefficient in row:
                images = (Factored.monomial(ring, base).at_point(point) for base in arguments)
                marks = dict(zip(marks_at(recurrence, n - 1), images, strict=True))
                inner = evaluator(formulas.row(n - 1)[source], n=n - 1, **marks)
                total += Factored.from_rational(ring, coefficient).at_point(point) * inner
            values.append(total)
        return values

    near = range(last + 1, last + 1 + _NEAR_CYCLES * period)
    for n in (*near, *range(last + _FAR, last + _FAR + period)):
        if n > last + period and evaluator.work > _MOST_WORK:
            return
        try:
            holds = [evaluator(formula, n=n) for formula in formulas.row(n)] == expected(n)
        except ZeroDivisionError:
            holds = False
        if not holds:
            raise Undecided(f"an attempt at one failed its test at a point, for n = {n}")
