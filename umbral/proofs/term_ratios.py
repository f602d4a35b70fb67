"""Series whose terms have a rational ratio: in q^k for functions, and in k for counts.

Two such series with the same ratio differ by a constant factor and their first terms. `Basis`
uses that to write any number of them in terms of a few, which it treats as unknowns.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import prod
from typing import NamedTuple

from flint import fmpz_mpoly

from posets.errors import InputError
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational, ring
from umbral.notation.parser import Node, mentions, walk
from umbral.proofs import ratios
from umbral.proofs.formula import Formula
from umbral.proofs.hypergeometric import Algebra, Sum, Undecided
from umbral.proofs.linear_systems import growing, shifted
from umbral.proofs.quotients import Factored, product
from umbral.proofs.statement import line_of, name_node, number_node, replaced
from umbral.proofs.summation import Summand

_MOST_SERIES, _FURTHEST_SHIFT, _MOST_IRREGULAR = 16, 4, 300

Quotient = tuple[fmpz_mpoly, fmpz_mpoly]
"""A numerator and a denominator."""


class Series(NamedTuple):
    """The sum of term(k) z^(start + slope k). From k = `regular` on, term(k + 1) / term(k) is
    `ratio`, whose denominator is not 0 there."""

    term: Callable[[int], Factored]
    ratio: Factored
    regular: int
    start: int
    slope: int


class Basis:
    """For series in q. Values are rational in the variables, z, and one unknown for each series."""

    def __init__(self, variables: tuple[str, ...], z: str) -> None:
        self.unknowns = [f"#{i}" for i in range(_MOST_SERIES)]
        self.variables, self._z = (*variables, z, *self.unknowns), z
        self.algebra, self.series = Algebra(self.variables), list[Series]()
        self._ratios: list[Quotient] = []  # those of the series, multiplied out
        self.ring = ring(3 * len(self.variables))

    def symbol(self, name: str) -> Factored:
        exponents = monomials.exponents(monomials.variable(name), self.variables)
        return Factored(Fraction(1), self.algebra.companion(exponents, 0))

    def number(self, value: int | Fraction) -> Factored:
        return Factored(Fraction(value), self.algebra.origin)

    def expressed(self, series: Series) -> Factored:
        """In terms of the series so far; it joins them if it is like none.

        Matching two is valid from a k past which both ratios hold, if the known term is not 0.
        """
        if series.regular > _MOST_IRREGULAR:
            raise Undecided("the terms of a sum settle too late")
        ratio = series.ratio.fraction()
        for unknown, known, other in zip(self.unknowns, self.series, self._ratios, strict=False):
            for shift in range(-_FURTHEST_SHIFT, _FURTHEST_SHIFT + 1):
                k = max(known.regular, series.regular - shift)
                if (
                    known.slope == series.slope
                    and self.is_shift(ratio, other, shift)
                    and known.term(k)
                ):
                    factor = self._summand(series, k + shift) * self._summand(known, k) ** -1
                    tail = self.symbol(unknown) - self._head(known, k)
                    return self._head(series, k + shift) + factor * tail
        if len(self.series) == _MOST_SERIES:
            raise Undecided("it takes too many series")
        self._head(series, series.regular + 1)  # Each term must have a value.
        self.series.append(series)
        self._ratios.append(ratio)
        return self.symbol(self.unknowns[len(self.series) - 1])

    def is_shift(self, ratio: Quotient, other: Quotient, shift: int) -> bool:
        """Whether the one at k + shift is the other at k."""
        a, b = (self.shifted(side, max(shift, 0)) for side in ratio)
        c, d = (self.shifted(side, max(-shift, 0)) for side in other)
        return a * d == b * c

    def of_summand(self, summand: Summand) -> Series:
        ratio, regular = self._ratio(summand.coefficient)
        term = cache(lambda k: summand.coefficient.exactly(self.algebra, k))
        regular = max(regular, self.past_zeros(ratio))
        return Series(term, ratio, regular, summand.start, summand.slope)

    def at(self, function: Rational, size: int, x: Monomial, growth: Monomial = ()) -> Factored:
        """A function of x1 that stands for `size` elements, at x1 = x * growth^k."""

        def image(base: Monomial) -> fmpz_mpoly:
            fixed = monomials.substitute(base, {"x1": x})
            moving = monomials.power(growth, dict(base).get("x1", 0))
            return self.ring.term(
                1, growing(*(monomials.exponents(m, self.variables) for m in (fixed, moving)))
            )

        above = sum((c * image(base) for base, c in function.terms()), self.ring.constant(0))
        below = (Factored.of(1 - image(base)) ** -1 for base in function.denominator.elements())
        return Factored.of(above) * product(below, self.algebra.one)

    def shifted(self, polynomial: fmpz_mpoly, steps: int) -> fmpz_mpoly:
        return shifted(polynomial, steps)

    def past_zeros(self, value: Factored) -> int:
        """A k from which no factor of the value is 0."""
        factors = (polynomial for polynomial, _ in value.factors.values())
        return max((ratios.past_zeros(p, self.variables) for p in factors), default=0)

    def _ratio(self, term: Formula) -> tuple[Factored, int]:
        algebra = Algebra(self.variables)
        ratio = ratios.ratio(algebra, term.value(algebra, 0, 1), term.value(algebra, 1, 1))
        return ratio, algebra.threshold

    def _summand(self, series: Series, k: int) -> Factored:
        return series.term(k) * self.symbol(self._z) ** (series.start + series.slope * k)

    def _head(self, series: Series, count: int) -> Factored:
        return sum((self._summand(series, k) for k in range(count)), self.number(0))


class _Recording(Algebra):
    """It lists each divisor, before anything can cancel."""

    def __init__(self, variables: tuple[str, ...]) -> None:
        super().__init__(variables)
        self.divisors: list[Factored] = []

    def keep_nonzero(self, total: Sum) -> None:
        super().keep_nonzero(total)
        self.divisors += total.values()


class CountingBasis(Basis):
    """For series of numbers. They have no q, so the first variable stands for k."""

    def at(self, function: Rational, size: int, x: Monomial, growth: Monomial = ()) -> Factored:
        """The limit of (1 - q)^size times the function, as q tends to 1.

        With q = 1 - u and x1 = q^y, a monomial q^a x1^b is 1 - (a + b y) u + ...; so it is the
        lowest part of the numerator in u that counts.
        """
        u, v = ring(2).gens()
        near = function.embedded(("q", "x1")).numerator.compose(1 - u, 1 - v)
        order = function.denominator.total() - size
        y = dict(x).get("q", 0) + dict(growth).get("q", 0) * self.ring.gens()[0]
        if any(sum(vector) < order for vector in near.monoms()):
            raise Undecided("a term of the recurrence has too high a pole at q = 1")
        above = sum((c * y ** int(b) for (a, b), c in near.terms() if a + b == order), 0 * y)
        lines = (monomials.exponents(base, ("q", "x1")) for base in function.denominator.elements())
        return (
            Factored.of(above) * Factored.of(prod((a + b * y for a, b in lines), start=y**0)) ** -1
        )

    def shifted(self, polynomial: fmpz_mpoly, steps: int) -> fmpz_mpoly:
        k, *others = self.ring.gens()
        return polynomial.compose(k + steps, *others)

    def past_zeros(self, value: Factored) -> int:
        roots = [0]
        for polynomial, _ in value.factors.values():
            lines = (f.coeffs() for f, _ in polynomial.factor()[1] if f.total_degree() == 1)
            roots += [int(-line[-1] // line[0]) for line in lines]
        return max(roots) + 1

    def _ratio(self, term: Formula) -> tuple[Factored, int]:
        if mentions(term.root, "q"):
            raise Undecided("a sum for the counts has q in it")
        algebra = _Recording(self.variables)
        try:
            ratio = self._step(term, term.root, algebra)
        except InputError:
            raise Undecided("the terms of a sum have no rational ratio") from None
        return ratio, max(map(self.past_zeros, algebra.divisors), default=0)

    def _step(self, term: Formula, node: Node, algebra: _Recording) -> Factored:
        """The node at n + 1 over the node at n. It is valid past the zeros of the divisors."""

        def rational(part: Node, name: str, start: int, slope: int) -> Factored:
            """With start + slope * k for a name."""
            moving = Node("*", "", 0, (number_node(slope), name_node("q")))
            line = Node("+", "", 0, (number_node(start), moving))
            if any(inner.kind == "call" for inner in walk(part)) or (
                name != "n" and mentions(part, "n")
            ):
                raise Undecided("the terms of a sum have no rational ratio")
            algebra.divisors.append(
                value := term.part(replaced(part, name, line)).exactly(algebra, 0)
            )
            return value

        children = node.children
        if not mentions(node, "n"):
            return algebra.one
        if node.kind in "*-/":
            steps = product((self._step(term, child, algebra) for child in children), algebra.one)
            return steps**-1 if node.kind == "/" else steps
        if node.kind == "^" and (line := line_of(children[1], "n")):
            if not line[1]:
                return self._step(term, children[0], algebra) ** line[0]
            if not mentions(children[0], "n") and (base := rational(children[0], "n", 0, 0)):
                return base ** line[1]
        if node.text == "prod" and not mentions(children[2], "n"):
            high, slope = line_of(children[3], "n") or (0, 0)
            if 0 < slope < _MOST_IRREGULAR:
                new = (
                    rational(children[0], children[1].text, high + i + 1, slope)
                    for i in range(slope)
                )
                return product(new, algebra.one)
        return rational(node, "n", 1, 1) * rational(node, "n", 0, 1) ** -1
