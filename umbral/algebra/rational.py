"""Rational functions whose denominators stay factored into binomials 1 - m."""

import operator
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from math import gcd, prod

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from umbral.algebra import monomials
from umbral.algebra.dense import bytes_of, divide_series, fold, polynomial_bytes
from umbral.algebra.monomials import Monomial
from umbral.runtime.resources import require

# Products with fewer terms than this are too small to be worth a look at the budget.
_SMALL_PRODUCT = 20_000
# Below this many terms, a trial division costs less than asking whether it can succeed.
_SMALL_NUMERATOR = 50
# The terms through which lines are tried, by their place. A factor often divides a whole slice.
_PROBES = (0, 0.999, 0.5, 0.3)
# An operand, the result and FLINT's scratch space, in units of the result.
_COPIES = 4
# Python's objects for one term, on its way into FLINT or out of it.
_TERM_BYTES = 220


@cache
def ring(count: int) -> fmpz_mpoly_ctx:
    """Variables go by position here, so users' names never reach FLINT."""
    return fmpz_mpoly_ctx.get([f"v{i}" for i in range(max(count, 1))], "lex")


def term(base: Monomial, variables: Sequence[str]) -> fmpz_mpoly:
    return ring(len(variables)).term(1, monomials.exponents(base, variables))


def multiply(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
    """The product, if it fits the memory budget."""
    if len(a) * len(b) > _SMALL_PRODUCT:
        terms = len(a) * len(b)
        if min(len(a), len(b)) > 2:
            terms = min(
                terms, prod(int(m + n) + 1 for m, n in zip(a.degrees(), b.degrees(), strict=True))
            )
        size = polynomial_bytes(1, _middle_bits(a) + _middle_bits(b)) + 8 + 2 * a.context().nvars()
        require(_COPIES * size * terms, "the next polynomial")
    return a * b


def exact_quotient(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly | None:
    try:
        return a / b
    except DomainError:
        return None


def _middle_bits(polynomial: fmpz_mpoly) -> int:
    return int(polynomial.coefficient(len(polynomial) // 2).bit_length())


class Rational:
    """numerator / product of (1 - m)^k over the items m: k of `denominator`.

    Sums take the least common multiple of the factors as they stand and cancel nothing, since
    trial division costs more than addition. Call `cancelled` where it is likely to pay.
    """

    __slots__ = ("denominator", "numerator", "variables")

    def __init__(
        self,
        variables: tuple[str, ...],
        numerator: fmpz_mpoly,
        denominator: Mapping[Monomial, int] | Iterable[Monomial] = (),
    ) -> None:
        self.variables = variables
        self.numerator = numerator
        self.denominator: Counter[Monomial] = Counter(() if numerator.is_zero() else denominator)

    @classmethod
    def of(
        cls,
        terms: Mapping[Monomial, int],
        denominator: Iterable[Monomial] = (),
        variables: Iterable[str] = ("q",),
    ) -> "Rational":
        factors = list(denominator)
        names = monomials.ordered([*variables, *(v for m in (*terms, *factors) for v, _ in m)])
        vectors = {monomials.exponents(m, names): c for m, c in terms.items() if c}
        return cls(names, ring(len(names)).from_dict(vectors), factors)

    @staticmethod
    def in_q(numerator: fmpz_poly, denominator: Iterable[int] = ()) -> "Rational":
        return Dense(numerator, denominator)

    def size(self) -> float:
        """Of the numerator, in bytes."""
        return bytes_of(self.numerator)

    def terms(self) -> Iterator[tuple[Monomial, fmpz]]:
        """The numerator's terms, lowest first."""
        for i in reversed(range(len(self.numerator))):
            vector = self.numerator.monomial(i)
            yield monomials.from_exponents(vector, self.variables), self.numerator.coefficient(i)

    def content(self) -> int:
        """The greatest common divisor of the numerator's coefficients."""
        return gcd(*map(int, self.numerator.coeffs()))

    def lowest_coefficient(self) -> int:
        """Equal functions share it."""
        return next((int(c) for _, c in self.terms()), 0)

    def used_variables(self) -> tuple[str, ...]:
        degrees = zip(self.variables, self.numerator.degrees(), strict=True)
        below = [name for base in self.denominator for name, _ in base]
        return monomials.ordered([name for name, degree in degrees if degree > 0] + below)

    def powers_of_q(self) -> list[int]:
        """The m of each factor 1 - q^m, in increasing order, for a function of one variable."""
        return sorted(m for ((_, m),) in self.denominator.elements())

    def dense(self, terms: int | None = None) -> fmpz_poly:
        """The numerator, which is in one variable, cut to `terms` terms if that is given."""
        length = max(int(self.numerator.total_degree()) + 1, 0)
        length = length if terms is None else min(length, terms)
        held = 2 * bytes_of(self.numerator) + _TERM_BYTES * len(self.numerator)
        require(held + 16 * length, "the list of coefficients")
        coefficients: list[int | fmpz] = [0] * length
        for vector, c in zip(self.numerator.monoms(), self.numerator.coeffs(), strict=True):
            if (degree := sum(vector)) < length:
                coefficients[degree] = c
        return fmpz_poly(coefficients)

    def series(self, terms: int) -> fmpz_poly:
        """The first terms of a function of one variable."""
        result = self.dense(terms)
        for ((_, m),), count in self.denominator.items():
            result = divide_series(result, m, terms, count)
        return result

    def below_degree(self, terms: int) -> "Rational":
        """A smaller function with the same series below q^terms."""
        if "q" not in self.variables:
            return self
        near = {base: k for base, k in self.denominator.items() if dict(base).get("q", 0) < terms}
        cut = term(_q_power(terms), self.variables)
        return Rational(self.variables, self.numerator % cut, near)

    def residue(self, point: Mapping[str, int], p: int) -> int:
        """The value modulo a prime, at a point that is no pole."""
        field = nmod_mpoly_ctx.get(self.numerator.context().names(), modulus=p)
        above = field.from_dict({e: c % p for e, c in self.numerator.terms()})
        value = int(above(*(point.get(name, 1) for name in self.variables)))
        for base, count in self.denominator.items():
            value = value * pow(1 - prod(pow(point[v], e, p) for v, e in base), -count, p) % p
        return value

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> "Rational":
        return Rational(self.variables, -self.numerator, self.denominator)

    def __add__(self, other: "Rational") -> "Rational":
        a, b = self._aligned(other)
        if not (a and b):
            return a or b
        common = a.denominator | b.denominator
        return Rational(a.variables, a.numerator_over(common) + b.numerator_over(common), common)

    def __sub__(self, other: "Rational") -> "Rational":
        a, b = self._aligned(other)
        common = a.denominator | b.denominator
        extra = common - b.denominator
        if a.numerator is b.numerator and common == a.denominator and extra.total() == 1:
            # f / (1 - m) - f is m f / (1 - m), so the numerator is only shifted.
            (base,) = extra
            return Rational(a.variables, multiply(a.numerator, term(base, a.variables)), common)
        return Rational(a.variables, a.numerator_over(common) - b.numerator_over(common), common)

    def __mul__(self, other: "Rational") -> "Rational":
        a, b = self._aligned(other)
        return Rational(
            a.variables, multiply(a.numerator, b.numerator), a.denominator + b.denominator
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rational):
            return NotImplemented
        return not self - other

    def __hash__(self) -> int:
        return hash(self.lowest_coefficient())

    def plain(self) -> tuple[dict[Monomial, int], list[Monomial], tuple[str, ...]]:
        """The arguments from which `of` makes this function."""
        return {m: int(c) for m, c in self.terms()}, [*self.denominator.elements()], self.variables

    def __reduce__(self) -> tuple[object, ...]:
        return Rational.of, self.plain()

    def divided(self, base: Monomial) -> "Rational":
        """This over 1 - m, for a monomial m in this function's variables."""
        return Rational(self.variables, self.numerator, self.denominator + Counter([base]))

    def times_binomial(self, base: Monomial) -> "Rational":
        """This times 1 - m."""
        if self.denominator[base]:
            return Rational(self.variables, self.numerator, self.denominator - Counter([base]))
        return self * Rational.of({(): 1, base: -1})

    def cancelled(self) -> "Rational":
        """Without the factors 1 - m that divide the numerator."""
        numerator, left = self.numerator, self.denominator.copy()
        for base in sorted(self._suspects(), reverse=True):
            binomial = 1 - term(base, self.variables)
            while left[base] and (quotient := exact_quotient(numerator, binomial)):
                numerator = quotient
                left[base] -= 1
        return Rational(self.variables, numerator, +left)

    def substituted(self, images: Mapping[str, Monomial]) -> "Rational":
        """Put monomials for variables, all at once. A pole raises ZeroDivisionError, and so does a
        value whose numerator would not have integer coefficients."""
        value, divisor = self.substituted_over(images)
        if divisor == 1:
            return value
        if value.content() % divisor:
            raise ZeroDivisionError("the substitution leaves a fraction")
        return Rational(value.variables, value.numerator / divisor, value.denominator)

    def substituted_over(self, images: Mapping[str, Monomial]) -> tuple["Rational", int]:
        """The same, as a function and an integer to divide it by."""
        numerator, scale = self.numerator, 1
        factors: Counter[Monomial] = Counter()
        for base, count in self.denominator.items():
            if image := monomials.substitute(base, images):
                factors[image] += count
                continue
            # 1 - m^k goes to zero like k (1 - m), which the numerator must match.
            root, k = monomials.primitive(base)
            quotient = exact_quotient(numerator, (1 - term(root, self.variables)) ** count)
            if quotient is None:
                raise ZeroDivisionError("the substitution meets a pole")
            numerator, scale = quotient, scale * k**count
        targets = [images.get(name, monomials.variable(name)) for name in self.variables]
        names = monomials.ordered(["q", *(name for target in targets for name, _ in target)])
        numerator = numerator.compose(*(term(t, names) for t in targets), ctx=ring(len(names)))
        return Rational(names, numerator, factors), scale

    def embedded(self, variables: tuple[str, ...]) -> "Rational":
        """The same function over other variables, which include all that it uses."""
        if variables == self.variables:
            return self
        images = [term(monomials.variable(name), variables) for name in self.variables]
        numerator = self.numerator.compose(*images, ctx=ring(len(variables)))
        return Rational(variables, numerator, self.denominator)

    def _suspects(self) -> list[Monomial]:
        """The factors that may divide. If 1 - m does, the coefficients along each line in the
        direction of m add up to 0, and a few lines rule out most factors."""
        numerator = self.numerator
        if len(numerator) < _SMALL_NUMERATOR:
            return list(self.denominator)
        degrees = list(map(int, numerator.degrees()))
        starts = [
            list(map(int, numerator.monomial(int(share * len(numerator))))) for share in _PROBES
        ]

        def may_vanish(start: list[int], step: Sequence[int]) -> bool:
            moving = [(e, s, top) for e, s, top in zip(start, step, degrees, strict=True) if s]
            ks = range(
                -min(e // s for e, s, _ in moving), min((t - e) // s for e, s, t in moving) + 1
            )
            line = (tuple(e + k * s for e, s in zip(start, step, strict=True)) for k in ks)
            is_too_long = len(ks) > len(numerator) / _SMALL_NUMERATOR
            return is_too_long or not sum(numerator[e] for e in line)

        steps = {base: monomials.exponents(base, self.variables) for base in self.denominator}
        return [base for base in steps if all(may_vanish(start, steps[base]) for start in starts)]

    def _aligned(self, other: "Rational") -> tuple["Rational", "Rational"]:
        if self.variables == other.variables:
            return self, other
        names = monomials.ordered(self.variables + other.variables)
        return self.embedded(names), other.embedded(names)

    def numerator_over(self, denominator: Counter[Monomial]) -> fmpz_mpoly:
        """The numerator over a multiple of the denominator."""
        numerator = self.numerator
        for base in (denominator - self.denominator).elements():
            numerator = numerator - multiply(numerator, term(base, self.variables))
        return numerator


class Dense(Rational):
    """A function of q that keeps its numerator as a list of coefficients. The terms take as long
    to list as many a job takes, so that is done only if something reads them."""

    def __init__(self, coefficients: fmpz_poly, denominator: Iterable[int]) -> None:
        self.variables, self._coefficients = ("q",), coefficients
        self.denominator = Counter(map(_q_power, denominator) if coefficients else ())

    @cached_property
    def numerator(self) -> fmpz_mpoly:  # type: ignore[override]
        require(2 * self.size() + _TERM_BYTES * len(self._coefficients), "the polynomial's terms")
        terms = reversed(list(enumerate(self._coefficients.coeffs())))
        vectors: dict[tuple[int, ...], fmpz] = {(i,): c for i, c in terms if c}
        return ring(1).from_dict(vectors)

    def size(self) -> float:
        return bytes_of(self._coefficients)

    def used_variables(self) -> tuple[str, ...]:
        return ("q",) if self.denominator or len(self._coefficients) > 1 else ()

    def dense(self, terms: int | None = None) -> fmpz_poly:
        return self._coefficients if terms is None else self._coefficients.truncate(terms)

    def __bool__(self) -> bool:
        return bool(self._coefficients)


def _q_power(m: int) -> Monomial:
    return monomials.variable("q", m)


ZERO, ONE = Rational.of({}), Rational.of({(): 1})


def total(summands: Iterable[Rational]) -> Rational:
    return fold(operator.add, summands, ZERO)


def product(factors: Iterable[Rational]) -> Rational:
    return fold(operator.mul, factors, ONE)


def coefficients_in_q(value: Rational, terms: int) -> list[Rational]:
    """The coefficients of the first powers of q, as functions of the other variables."""
    require(_TERM_BYTES * (terms + len(value.numerator)), "the series")
    rows: list[dict[Monomial, int]] = [{} for _ in range(terms)]
    for base, coefficient in value.terms():
        if (degree := dict(base).get("q", 0)) < terms:
            rows[degree][monomials.substitute(base, {"q": ()})] = int(coefficient)
    free = [base for base in value.denominator.elements() if "q" not in dict(base)]
    series = [Rational.of(row, variables=value.variables) for row in rows]
    for base in value.denominator.elements():
        rest = Rational.of({monomials.substitute(base, {"q": ()}): 1}, variables=value.variables)
        if step := dict(base).get("q", 0):
            for degree in range(step, terms):
                summands = series[degree], series[degree - step] * rest
                require(_COPIES * sum(bytes_of(f.numerator) for f in summands), "the series")
                series[degree] = total(summands)
    return [Rational(c.variables, c.numerator, free).cancelled() if c else ZERO for c in series]
