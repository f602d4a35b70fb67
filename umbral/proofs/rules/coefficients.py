"""Prove a formula for the sum of a sequence times powers of z, by comparing coefficients.

It is valid if the right side is (P + P_1 S_1 + ... + P_r S_r) / Q, for polynomials in z and series
S_i, all in powers of one z^b. Multiply by Q. From some power on, the coefficients of the two sides
say that the sequence obeys an equation, which is the premise. The earlier ones are compared.
"""

from fractions import Fraction

from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Line, Polynomial, Ring, Undecided, terms_of
from umbral.holonomic.series import Summand
from umbral.holonomic.spelling.polynomials import Speller
from umbral.holonomic.symbolic import exactly, for_all
from umbral.holonomic.terms import Sum
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr
from umbral.proofs.proof import HasSystem, Proof, Refuted
from umbral.proofs.prose import say
from umbral.proofs.rules.equations import MOST_MEMBERS
from umbral.proofs.rules.terms import Terms
from umbral.proofs.statement import Statement
from umbral.proofs.summation import Summation
from umbral.runtime.resources import current

Coefficients = dict[int, Factored]
"""A polynomial in z, by its powers."""


class Comparison:
    """Raises Undecided unless the right side has the form above."""

    def __init__(self, summation: Summation) -> None:
        self._summation, self._ring = summation, summation.sequence.ring
        sums = list(dict.fromkeys(summation.sums()))
        unknowns = [f"#{i}" for i in range(len(sums))]
        ring = Ring((*self._ring.variables, summation.z, *unknowns))
        symbols = {
            s: Factored.monomial(ring, ((u, 1),)) for s, u in zip(sums, unknowns, strict=True)
        }
        above, below = summation.right_side(ring, symbols.__getitem__).fraction()
        (self._below, *others), (self._free, *multiples) = map(self._by_power, (below, above))
        self._multiples = list(zip(sums, multiples, strict=False))
        # The power of z that comes with n = 0, once the left side is multiplied by Q.
        self._origin = summation.left.power.start + min(self._below, default=0)
        slope = summation.left.power.slope
        powers = [summation.left.power.start + k for k in self._below] + list(self._free)
        powers += [s.power.start + k for s, multiple in self._multiples for k in multiple]
        is_even = all(s.power.slope == slope for s in sums)
        if any(others) or not is_even or any((k - self._origin) % slope for k in powers):
            raise Undecided("its right side is not rational in z, nor linear in its series")
        # From this n on, every index of the equation is >= 0, and P has ended.
        self._start = (max([*powers, *(k + slope for k in self._free)]) - self._origin) // slope

    def equation(self) -> Statement:
        """The premise, in which n is the last member."""
        summation, speller = self._summation, Speller(self._ring, Line(0, 1))
        first, step = summation.member

        def coefficient(summand: Summand, k: int, multiple: Factored) -> tuple[int, list[Expr]]:
            back = (summand.power.start + k - self._origin) // summand.power.slope
            index = tree.polynomial_in([Fraction(-first, step) - back, Fraction(1, step)])
            return back, [speller.quotient(multiple), summand.coefficient.substituted({"n": index})]

        left = []
        for k, multiple in sorted(self._below.items()):
            back, factors = coefficient(summation.left, k, multiple)
            term = tree.term(summation.sequence.letter, tree.polynomial_in([-back * step, 1]))
            left.append(_signed([*factors, term]))
        right = (
            _signed(coefficient(summand, k, multiple)[1])
            for summand, multiples in self._multiples
            for k, multiple in sorted(multiples.items())
        )
        start = summation.member.at(self._start)
        return Statement(
            summation.sequence, tree.total(left), tree.total(right), start, first % step, step
        )

    def compare(self, terms: Terms, count: int | None = None) -> None:
        """The coefficients that come with n < count; by default, those ahead of the equation."""
        summation, count = self._summation, self._start if count is None else count
        if count > MOST_MEMBERS:
            raise Undecided(f"{count:,} members would have to be compared")
        terms.prepare(summation.members(count))
        slope, zero = summation.left.power.slope, Factored.monomial(self._ring).constant(0)

        def products(
            summand: Summand, multiples: Coefficients, power: int
        ) -> list[tuple[int, Factored]]:
            ns = ((k, (power - k - summand.power.start) // slope) for k in multiples)
            return [
                (n, multiples[k] * exactly(summand.coefficient, self._ring, n))
                for k, n in ns
                if n >= 0
            ]

        lowest = min(
            [self._origin, *self._free, *(s.power.start + k for s, m in self._multiples for k in m)]
        )
        for power in range(lowest, self._origin + slope * count, slope):
            current().report("comparing members", power, self._origin + slope * count)
            difference = -self._free.get(power, zero)
            for n, factor in products(summation.left, self._below, power):
                difference += factor * terms(summation.member.at(n))
            for summand, multiples in self._multiples:
                difference -= sum((value for _, value in products(summand, multiples, power)), zero)
            if difference:
                member = summation.member_of(power - min(self._below))
                raise Refuted(member, "the two sides differ in that member's coefficient")

    def concluded(self, premise: Proof) -> Proof:
        """The premise may be any constant multiple of `equation`, from any n."""
        wanted, known = self.equation(), premise.statement
        assert isinstance(known, Statement)
        n = Line(wanted.residue, wanted.modulus)
        is_general = known.sequence == wanted.sequence and not wanted.modulus % known.modulus
        if not is_general or wanted.residue % known.modulus != known.residue:
            raise Undecided("its coefficients give another recurrence")
        regular = wanted.start
        if known != wanted:
            regular = n.at(
                _proportional_from(*(for_all(s.difference, self._ring, n) for s in (wanted, known)))
            )
        first, step = self._summation.member
        count = max(-((first - max(wanted.start, known.start, regular)) // step), 2)
        systems = [p.system for p in premise.premises if isinstance(p.statement, HasSystem)]
        self.compare(Terms(wanted.sequence, systems), count)
        z, last = tree.name(self._summation.z), self._summation.left.power.at(count - 1)
        reason = say(
            "Clear the denominator: past {} the coefficients agree by that, and up to it exactly.",
            tree.power(z, last),
        )
        return Proof("coefficients", self._summation.statement, reason, premises=(premise,))

    def _by_power(self, polynomial: Polynomial) -> list[Coefficients]:
        """The part that has no series, and then the multiple of each."""
        size = len(self._ring.variables)
        parts: dict[tuple[int, int], dict[tuple[int, ...], int]] = {}
        for exponents, c in terms_of(polynomial):
            power, *series = exponents.fixed[size:]
            if sum(series) > 1:
                raise Undecided("its right side is not rational in z, nor linear in its series")
            place = series.index(1) + 1 if any(series) else 0
            own = (*exponents.fixed[:size], *[0] * (2 * size + 2))
            parts.setdefault((place, power), {})[own] = c
        found: list[Coefficients] = [{} for _ in range(max((p for p, _ in parts), default=0) + 1)]
        for (place, power), terms in parts.items():
            found[place][power] = Factored.of(self._ring.context.from_dict(terms))
        return found


def _proportional_from(a: Sum, b: Sum) -> int:
    """An m from which the one is a constant times the other."""
    kind = next(iter(a.parts))
    if kind in b.parts and (ratio := (a.parts[kind] / b.parts[kind]).cancelled()).is_constant():
        difference = a - Sum.rational(ratio) * b
        if not difference:
            return difference.start
    raise Undecided("its coefficients give another recurrence")


def _signed(factors: list[Expr]) -> Expr:
    """Their product, with any minus sign of the first in front."""
    if factors[0].kind == "-":
        return tree.negative(tree.product([factors[0].children[0], *factors[1:]]))
    return tree.product(factors)
