"""Prove formulas for F_n by induction on the umbral recurrence.

It is valid if the formulas, put into the recurrence, give two sums of hypergeometric terms that are
identical from some n on, and if they are right up to that n.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from posets.errors import TooLargeError
from umbral.algebra import monomials
from umbral.algebra.rational import Rational
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Line, Ring, Undecided, Vector, added
from umbral.holonomic.spelling.polynomials import Speller
from umbral.holonomic.symbolic import by_classes, exact_evaluator, for_all
from umbral.holonomic.terms import Sum
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr, N
from umbral.proofs.proof import HasRecurrence, Proof, Refuted, Working
from umbral.proofs.prose import at, say, span
from umbral.proofs.rules.terms import coefficient_of, lowest_term
from umbral.proofs.statement import Formulas, marks_at, state_entry
from umbral.runtime.resources import current
from umbral.transfer.symbolic.matrices import Term

# Members are compared up to this many, or until the work on them passes a count of terms.
MOST_MEMBERS, _MOST_WORK = 200, 500_000
# An operation of a formula takes about as long as so many terms of a member.
_TERMS_PER_OPERATION = 2
# A refutation gives the true coefficient only if this many terms of the series lead up to it.
_MOST_EXPANDED = 200_000


class Step(NamedTuple):
    """The inductive step holds for every n past `last`, in each class modulo `period`."""

    last: int
    period: int
    working: tuple[Expr, ...]


def inductive_step(formulas: Formulas) -> Step:
    if formulas.recurrence.without_auxiliary().auxiliary:
        raise Undecided("the recurrence has a pole where its elements of weight 0 are")

    def argue(classes: int) -> Step:
        period, last, working = classes * len(formulas.rows), formulas.start, list[Expr]()
        for residue in range(period):
            for start, lines in _identities(formulas, Line(residue, period)):
                last, working = max(last, residue + period * (start - 1)), working + lines
        return Step(last, period, tuple(working))

    return by_classes(argue)


def concluded(formulas: Formulas, step: Step, premise: Proof) -> Proof:
    """Raises Refuted if a member up to the step's `last` is wrong."""
    assert premise.statement == HasRecurrence(formulas.family, formulas.recurrence)
    if step.last not in compared_members(formulas):
        raise Undecided(f"the members up to n = {step.last} would have to be compared")
    base = at(step.last) if step.last == formulas.start else span(formulas.start, step.last)
    reason = say(
        "By induction: it is right for {}, and put into the recurrence it gives an identity of "
        "rational functions, with {} as one more variable.",
        base,
        tree.power(tree.name("q"), N),
    )
    working = Working(say("To see it, divide by the left side. By the formula,"), step.working)
    return Proof("induction", formulas, reason, {"step": step.period}, (premise,), working)


def compared_members(formulas: Formulas) -> Iterator[int]:
    """Each n from the start on, once it is seen to be right. Raises Refuted at one that is not."""
    recurrence, evaluator, terms = formulas.recurrence, exact_evaluator(formulas.ring), 0
    for n, vector in enumerate(recurrence.vectors(), recurrence.first):
        terms += sum(len(value.numerator) + len(value.denominator) for value in vector)
        is_spent = terms + _TERMS_PER_OPERATION * evaluator.work > _MOST_WORK
        if n < formulas.start:
            if n > recurrence.first + MOST_MEMBERS or is_spent:
                raise TooLargeError(f"F_{formulas.start} is too far out; give a smaller --from")
            continue
        for state, (formula, value) in enumerate(zip(formulas.row(n), vector, strict=True), 1):
            where = f"in state {state}, " if len(vector) > 1 else ""
            try:
                claimed = evaluator(formula, n=n)
            except ZeroDivisionError:
                raise Refuted(n, f"{where}it divides by 0") from None
            truth = recurrence.finished(value)
            if difference := claimed - Factored.from_rational(formulas.ring, truth):
                raise _WrongMember(n, where, difference, truth, formulas.ring)
        yield n
        current().report("comparing members", n - formulas.start, MOST_MEMBERS)
        if n >= formulas.start + MOST_MEMBERS or is_spent:
            return


def summand(formulas: Formulas, term: Term, n: Line) -> tuple[Factored, Sum]:
    """The coefficient of a term of the recurrence, and the formula for F_n at its arguments."""
    images = dict(zip(marks_at(formulas.recurrence, n.start), term.arguments, strict=True))
    inner = for_all(formulas.row(n.start)[term.source], formulas.ring, n, images)
    return Factored.from_rational(formulas.ring, term.coefficient), inner


def _identities(formulas: Formulas, n: Line) -> Iterator[tuple[int, list[Expr]]]:
    """For each state: an m from which its step holds, and the equations that show it."""
    matrix = formulas.recurrence.without_auxiliary().matrix(n.start)
    marks = list(map(tree.name, marks_at(formulas.recurrence, n.start)))
    speller, earlier = Speller(formulas.ring, n), tree.polynomial_in([-1, 1])
    for state, row in enumerate(matrix.rows):
        try:
            difference = left = for_all(formulas.row(n.start)[state], formulas.ring, n)
            summands = [summand(formulas, term, Line(n.start - 1, n.slope)) for term in row]
        except ZeroDivisionError:
            raise Undecided("it divides by 0 at an argument of the recurrence") from None
        for coefficient, inner in summands:
            difference -= Sum.rational(coefficient) * inner
        if difference:
            raise Undecided("put into the recurrence, its terms do not cancel")
        own, lines = state_entry(N, state, len(matrix.targets), marks), []
        for term, (_, inner) in zip(row, summands, strict=True):
            if len(left.parts) == 1 and inner.parts.keys() == left.parts.keys():
                ((above,), (below,)) = inner.parts.values(), left.parts.values()
                arguments = list(map(tree.monomial, term.arguments))
                call = state_entry(earlier, term.source, len(matrix.sources), arguments)
                ratio = speller.quotient((above / below).cancelled())
                lines.append(tree.relation(tree.quotient([call], [own]), "=", ratio))
        yield difference.start, lines


class _WrongMember(Refuted):
    """The message needs a series, so it is worked out only if it is read."""

    def __init__(
        self, n: int, where: str, difference: Factored, truth: Rational, ring: Ring
    ) -> None:
        super().__init__(n, where)
        self._where, self._difference, self._truth, self._ring = where, difference, truth, ring

    def __str__(self) -> str:
        difference, ring = self._difference, self._ring
        (scale, vector), (_, word) = difference.lowest_term(), lowest_term(difference, ring)
        right = _coefficient(self._truth.embedded(ring.variables), vector[: len(ring.variables)])
        subject = f"{self._where}its {coefficient_of(word)}"
        if right is None:
            return f"{subject} is off by {scale}"
        return f"{subject} is {right + scale}, and should be {right}"


def _coefficient(value: Rational, vector: Vector) -> fmpq | None:
    """One coefficient of the series, by expanding within the box below it, if that is quick."""

    def inside(point: Vector) -> bool:
        return all(a <= b for a, b in zip(point, vector, strict=True))

    points = ((tuple(map(int, point)), int(c)) for point, c in value.numerator.terms())
    terms = {point: c for point, c in points if inside(point)}
    work = 0
    for base in value.denominator.elements():
        step, grown = monomials.exponents(base, value.variables), defaultdict[Vector, int](int)
        for point in sorted(terms):
            # The least point of a line carries the running sum along all of it.
            total = 0
            while point not in grown and inside(point):
                grown[point] = total = total + terms.get(point, 0)
                point, work = added(point, step), work + 1
                if work > _MOST_EXPANDED:
                    return None
        terms = grown
    return fmpq(terms.get(vector, 0))
