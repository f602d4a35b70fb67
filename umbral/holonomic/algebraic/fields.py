"""Exact arithmetic with a root w of a monic polynomial P(w, z, t), and that root as a series."""

from dataclasses import dataclass
from itertools import accumulate, repeat
from math import inf
from operator import mul

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from umbral.holonomic.operators import first_relation
from umbral.holonomic.ring import Plain, Undecided
from umbral.runtime.resources import current

CONTEXT = fmpz_mpoly_ctx.get(("w", "z", "t"), "lex")
W, Z, T = CONTEXT.gens()
ONE = CONTEXT.constant(1)

# FLINT cannot be interrupted, so nothing with more terms than this is worked on.
_MOST_TERMS = 40_000


@dataclass(frozen=True)
class Element:
    """above / below modulo P, in lowest terms. The denominator is free of w."""

    modulus: fmpz_mpoly
    above: fmpz_mpoly
    below: fmpz_mpoly

    @classmethod
    def of(cls, modulus: fmpz_mpoly, above: fmpz_mpoly, below: fmpz_mpoly = ONE) -> "Element":
        above %= modulus
        if len(above) > _MOST_TERMS:
            raise Undecided("its algebraic series are too large")
        common = above.gcd(below) * (1 if below.leading_coefficient() > 0 else -1)
        return cls(modulus, above / common, below / common)

    def like(self, above: fmpz_mpoly, below: fmpz_mpoly = ONE) -> "Element":
        return Element.of(self.modulus, above, below)

    def __bool__(self) -> bool:
        return not self.above.is_zero()

    def __add__(self, other: "Element") -> "Element":
        if not (self and other):
            return self or other
        common = self.below.gcd(other.below)
        a, b = self.below / common, other.below / common
        return self.like(self.above * b + other.above * a, self.below * b)

    def __sub__(self, other: "Element") -> "Element":
        return self + Element(self.modulus, -other.above, other.below)

    def __mul__(self, other: "Element") -> "Element":
        return self.like(self.above * other.above, self.below * other.below)

    def inverse(self) -> "Element":
        degree = int(self.modulus.degrees()[0])
        multiples = [self.above * W**k % self.modulus for k in range(degree)]
        relation = first_relation(map(by_w, [*multiples, ONE]), ONE, _MOST_TERMS)
        if len(relation) <= degree:
            raise Undecided("an algebraic series has no inverse")
        *others, last = relation
        return self.like(-self.below * sum(c * W**k for k, c in enumerate(others)), last)

    def theta(self, of_w: "Element") -> "Element":
        """z d/dz of it, given that of w."""
        a, b = self.above, self.below
        by_z = self.like(Z * (a.derivative("z") * b - a * b.derivative("z")), b * b)
        return by_z + self.like(a.derivative("w"), b) * of_w

    def equation(self) -> list[fmpz_mpoly]:
        """Polynomials c_k in z and t, such that c_0 + c_1 y + c_2 y^2 + ... is 0 at this y."""
        degree, above = int(self.modulus.degrees()[0]), self.like(self.above)
        powers = accumulate(repeat(above, degree), mul, initial=self.like(ONE))
        relation = first_relation((by_w(power.above) for power in powers), ONE, _MOST_TERMS)
        return [c * self.below**k for k, c in enumerate(relation)]


def theta_of_w(modulus: fmpz_mpoly) -> Element:
    by_w, by_z = (Element.of(modulus, modulus.derivative(name)) for name in "wz")
    return by_z * by_w.inverse() * by_z.like(-Z)


class Root:
    """The root of P that is near a polynomial w_0 in z and t.

    Let P(w_0) start at z^a, and dP/dw there at z^b. If a > 2 b, then by Hensel's lemma just one
    power series is a root and agrees with w_0 below z^(a - b).
    """

    def __init__(self, modulus: fmpz_mpoly, near: fmpz_mpoly) -> None:
        self.modulus, self.near = modulus, near
        self._slope = lowest_part(modulus.derivative("w").compose(near, Z, T))
        self.lost = valuation(self._slope)
        if not valuation(modulus.compose(near, Z, T)) > 2 * self.lost:
            raise Undecided("no root of the algebraic equation was singled out")

    def refine(self, precision: int) -> None:
        """Make `near` right below z^precision."""
        stop = precision + int(self.lost)
        while remainder := _truncated_at(self.modulus, self.near, stop):
            current().report("expanding an algebraic series", int(valuation(remainder)), stop)
            self.near -= _exactly(lowest_part(remainder), self._slope)

    def series(self, value: Element, precision: int) -> fmpz_mpoly:
        """Its terms below z^precision. Raises Undecided unless it is a series over Z[t]."""
        stop, first = precision + int(valuation(value.below)), lowest_part(value.below)
        self.refine(stop)
        found, rest = 0 * ONE, _truncated_at(value.above, self.near, stop)
        while rest:
            term = _exactly(lowest_part(rest), first)
            found, rest = found + term, (rest - term * value.below) % Z**stop
        return found


def valuation(polynomial: fmpz_mpoly) -> float:
    """Its lowest power of z."""
    return int(polynomial.term_content().degrees()[1]) if polynomial else inf


def lowest_part(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    return polynomial % Z ** (int(valuation(polynomial)) + 1) if polynomial else polynomial


def by_w(polynomial: fmpz_mpoly) -> dict[int, fmpz_mpoly]:
    """Its coefficients that are not 0."""
    found = {}
    for power in range(int(polynomial.degrees()[0]) + 1):
        polynomial, coefficient = divmod(polynomial, W)
        if coefficient:
            found[power] = coefficient
    return found


def plain(polynomial: fmpz_mpoly) -> Plain:
    """As JSON: each term is its coefficient, and then its exponents of w, z and t."""
    return [[str(c), *map(int, powers)] for powers, c in polynomial.terms()]


def _truncated_at(polynomial: fmpz_mpoly, w: fmpz_mpoly, stop: int) -> fmpz_mpoly:
    total, coefficients, cut = 0 * ONE, by_w(polynomial), Z**stop
    w %= cut
    for power in range(max(coefficients, default=0), -1, -1):
        total = (total * w + coefficients.get(power, 0)) % cut
    return total


def _exactly(above: fmpz_mpoly, below: fmpz_mpoly) -> fmpz_mpoly:
    quotient, remainder = divmod(above, below)
    if remainder:
        raise Undecided("an algebraic function is not the power series that it should be")
    return quotient
