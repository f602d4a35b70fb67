"""Quotients of arbitrary polynomials, kept as products so that long ones stay cheap."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import permutations

from flint import fmpz_mpoly

from posets.errors import TooLargeError
from umbral.algebra.dense import fold, polynomial_bytes
from umbral.algebra.rational import multiply, ring
from umbral.notation.indexed import spell_monomial
from umbral.notation.printing import TEXT
from umbral.runtime.resources import require

Vector = tuple[int, ...]

_MOST_BITS = 10**7
# A sum is multiplied out only up to this many bits in all, as FLINT cannot be interrupted.
_MOST_WORK, _HOPELESS_BITS = 10**9, 100
# The two summands, the sum, and its text, which is its key.
_COPIES = 8


def combination(a: Vector, b: Vector, times: int = 1) -> Vector:
    return tuple(x + times * y for x, y in zip(a, b, strict=True))


@dataclass(frozen=True)
class Factored:
    """scale * x^shift * the product of polynomial^exponent over `factors`.

    A factor is primitive, has no monomial content, and starts with a positive term. It need not
    be irreducible, so equal values can differ in form; but 0 always has scale 0.
    """

    scale: Fraction
    shift: Vector
    factors: Mapping[str, tuple[fmpz_mpoly, int]] = field(default_factory=dict)

    @classmethod
    def of(cls, polynomial: fmpz_mpoly) -> "Factored":
        if polynomial.is_zero():
            return cls(Fraction(), (0,) * polynomial.context().nvars())
        content = polynomial.term_content()
        if polynomial.coefficient(len(polynomial) - 1) < 0:
            content = -content
        rest = polynomial / content
        factors = {} if rest.is_one() else {str(rest): (rest, 1)}
        return cls(
            Fraction(int(content.coefficient(0))), tuple(map(int, content.monomial(0))), factors
        )

    def __bool__(self) -> bool:
        return bool(self.scale)

    def __neg__(self) -> "Factored":
        return Factored(-self.scale, self.shift, self.factors)

    def __mul__(self, other: "Factored") -> "Factored":
        if not (self and other):
            return other if self else self
        if _bits(self.scale) + _bits(other.scale) > _MOST_BITS:
            raise TooLargeError("a number in the formula is too large")
        factors = dict(self.factors)
        for key, (polynomial, exponent) in other.factors.items():
            if total := factors.pop(key, (polynomial, 0))[1] + exponent:
                factors[key] = polynomial, total
        return Factored(self.scale * other.scale, combination(self.shift, other.shift), factors)

    def __pow__(self, exponent: int) -> "Factored":
        if _bits(self.scale) * abs(exponent) > _MOST_BITS:
            raise TooLargeError("a number in the formula is too large")
        factors = {key: (p, e * exponent) for key, (p, e) in self.factors.items() if exponent}
        return Factored(self.scale**exponent, tuple(e * exponent for e in self.shift), factors)

    def __add__(self, other: "Factored") -> "Factored":
        if not (self and other):
            return self or other
        shared = {}
        for key, (polynomial, _) in {**self.factors, **other.factors}.items():
            if least := min(side.factors.get(key, (polynomial, 0))[1] for side in (self, other)):
                shared[key] = polynomial, least
        common = Factored(
            Fraction(1, math.lcm(self.scale.denominator, other.scale.denominator)),
            tuple(map(min, self.shift, other.shift)),
            shared,
        )
        inverse = common**-1
        return common * Factored.of((self * inverse).expanded() + (other * inverse).expanded())

    def __sub__(self, other: "Factored") -> "Factored":
        return self + -other

    def cancelled(self) -> "Factored":
        """With no divisor common to a factor above the line and one below."""
        for (a, e), (b, k) in permutations(self.factors.values(), 2):
            if e > 0 > k and not (common := a.gcd(b)).is_one():
                result = self
                for whole, exponent in ((a, e), (b, k)):
                    pieces = Factored.of(whole / common) * Factored.of(common)
                    result *= (pieces * Factored.of(whole) ** -1) ** exponent
                return result.cancelled()
        return self

    def lowest_term(self) -> tuple[Fraction, Vector]:
        """The first term of the series, in lexicographic order."""
        scale, shift = self.scale, self.shift
        for polynomial, exponent in self.factors.values():
            last = len(polynomial) - 1
            scale *= Fraction(int(polynomial.coefficient(last))) ** exponent
            shift = combination(shift, tuple(map(int, polynomial.monomial(last))), exponent)
        return scale, shift

    def fraction(self) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """A numerator and a denominator with no common factor."""
        below = Factored(
            Fraction(self.scale.denominator),
            tuple(max(-e, 0) for e in self.shift),
            {key: (p, -e) for key, (p, e) in self.factors.items() if e < 0},
        )
        if not self:
            return ring(len(self.shift)).constant(0), ring(len(self.shift)).constant(1)
        numerator, denominator = (self * below).expanded(), below.expanded()
        common = numerator.gcd(denominator)
        return numerator / common, denominator / common

    def expanded(self) -> fmpz_mpoly:
        """The value, which must be a polynomial."""
        factors = list(self.factors.values())
        each = ([int(degree) * e for degree in p.degrees()] for p, e in factors)
        degrees = list(map(sum, zip(*each, strict=True)))
        # A product of powers picks a multiset of terms from each factor.
        choices = sum(_log_binomial(len(p) + e - 1, e) for p, e in factors)
        terms = 2 ** min(math.log2(math.prod(d + 1 for d in degrees)), choices, _HOPELESS_BITS)
        bits = sum(e * math.log2(int(sum(map(abs, p.coeffs())))) for p, e in factors)
        if terms * (bits + 1) > _MOST_WORK:
            raise TooLargeError("the formula is too large to multiply out")
        require(_COPIES * polynomial_bytes(terms, bits), "a sum in the formula")
        front = ring(len(self.shift)).term(self.scale.numerator, self.shift)
        return multiply(front, fold(multiply, (p**e for p, e in factors), front**0))


def product(factors: Iterable[Factored], one: Factored) -> Factored:
    return fold(operator.mul, factors, one)


def _bits(number: Fraction) -> int:
    return (number.numerator * number.denominator).bit_length() - 1


def _log_binomial(n: int, k: int) -> float:
    return (math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def spell_factored(value: Factored, variables: Sequence[str], name: str) -> str:
    """A rational function of the variables and of their powers `name`."""

    def word(vector: Iterable[int]) -> str:
        exponents: Vector = tuple(map(int, vector))
        pairs = zip(exponents, exponents[len(variables) :], strict=False)
        return spell_monomial(dict(zip(variables, pairs, strict=False)), name)

    front = TEXT.sum([(value.scale, word(value.shift))])
    sides: tuple[list[str], list[str]] = [front] * (front != "1"), []
    for polynomial, exponent in value.factors.values():
        terms = [(c, word(vector)) for vector, c in polynomial.terms()]
        sides[exponent < 0].append(TEXT.power(f"({TEXT.sum(terms[::-1])})", abs(exponent)))
    return TEXT.quotient(*sides)
