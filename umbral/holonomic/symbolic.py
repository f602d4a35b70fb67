"""The value of a formula at n = start + slope * m, as a sum of hypergeometric terms in m.

Monomials are put for any variables before anything is worked out. So the result is the formula's
own value at those arguments: putting them in commutes with sums, products and each division by
something that does not become 0.

A `Sum` carries the conditions under which it is valid. `value**0` is 1 with those conditions, so to
multiply by it keeps them where the value itself drops out.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from flint import fmpq

from posets.errors import TooLargeError
from posets.limits import MAX_EXPONENT
from umbral.algebra.monomials import Monomial
from umbral.holonomic.factored import Factor, Factored, generators
from umbral.holonomic.ring import (
    Exponents,
    Irregular,
    Line,
    Polynomial,
    Ring,
    Undecided,
    added,
    has_j,
    past_zeros,
    terms_of,
    zeros,
)
from umbral.holonomic.terms import Opaque, Sum, Term, Unknown, differences, raised, running_product
from umbral.notation.formulas.evaluation import Evaluator, Number, Scope, Value, not_an_integer
from umbral.notation.formulas.tree import Expr

T = TypeVar("T")

_HIGHEST_DEGREE, _MOST_CLASSES = 12, 60
_NOT_RATIONAL = "a product's factor is not a rational function of j and q^j"


def exact_evaluator(ring: Ring, term: Callable[[int], Factored] | None = None) -> Evaluator:
    """For one n at a time."""
    return Evaluator(generators(ring), Factored.monomial(ring).constant, term)


def exactly(formula: Expr, ring: Ring, n: int = 0) -> Factored:
    value: Factored = exact_evaluator(ring)(formula, n=n)
    return value


def for_all(
    formula: Expr, ring: Ring, n: Line, images: Mapping[str, Monomial] | None = None
) -> Sum:
    return Symbolic(ring, images).along(formula, n)


def by_classes(argue: Callable[[int], T]) -> T:
    """The result for the least number of classes of m in each of which the formulas are regular."""
    classes = 1
    while True:
        try:
            return argue(classes)
        except Irregular as irregular:
            classes *= irregular.period
            if classes > _MOST_CLASSES:
                raise


class Symbolic(Evaluator):
    def __init__(self, ring: Ring, images: Mapping[str, Monomial] | None = None) -> None:
        one = Factored.monomial(ring)
        values = generators(ring)
        values |= {v: Factored.monomial(ring, m) for v, m in (images or {}).items()}
        variables = {name: Sum.rational(value) for name, value in values.items()}
        super().__init__(variables, lambda number: Sum.rational(one.constant(number)))
        self._ring, self._has_j, self._n = ring, False, Line(0)

    def along(self, formula: Expr, n: Line) -> Sum:
        self._n = n
        value: Sum = self(formula, n=Sum.rational(Factored.of(n.start + n.slope * self._ring.m)))
        return value

    def power(self, base: Value, exponent: Value, written: Expr) -> Value:
        if isinstance(exponent, Number):
            return super().power(base, exponent, written)
        # The exponent must have a value, even where the power does not depend on it.
        conditions, (rows, slope) = exponent**0, self._by_j(exponent, written)
        if not slope and not any(rows[1:]):
            return self.times(conditions, super().power(base, rows[0], written))
        if not isinstance(base, Number | Sum) or not base:
            raise Undecided("it raises 0 or an infinite product to a power of n")
        base = self.element(base).nonzero()
        if (value := base.as_rational()) is None:
            raise Undecided("it raises a product to a power of n")
        result = conditions * base**0 * raised(value, rows)
        if not slope:
            return result
        if value.factors or value.scale != 1 or not value.is_constant():
            raise Undecided(_NOT_RATIONAL)
        fixed, blank, *_ = Exponents.of(value.shift)
        step = Factored(fmpq(1), Exponents(blank, blank, fixed).vector())
        return result * Sum.rational(step**slope)

    def term(self, index: Value, written: Expr) -> Value:
        (start, *rest), slope = self._by_j(self.element(index), written)
        if slope or rest[0] != self._n.slope or any(rest[1:]):
            raise Undecided("a subscript is not n plus a constant")
        one = Factored.monomial(self._ring)
        return index**0 * Sum(one, {frozenset([(Unknown(start - self._n.start), 1)]): one})

    def floor(self, value: Value) -> Value:
        """Valid if the value changes by integers."""
        if isinstance(value, Number):
            return super().floor(value)
        above, below = self._index(value)
        if has_j(above):
            raise Undecided(_NOT_RATIONAL)
        first, *others = (_at(above, m) for m in range(int(above.total_degree()) + 2))
        if any((other - first) % below for other in others):
            raise Irregular(below)
        return self.plus(value, -fmpq(first % below, below))

    def ranged(self, call: Expr, scope: Scope, low: Value, high: Value) -> Value:
        if isinstance(low, Number) and isinstance(high, Number):
            return super().ranged(call, scope, low, high)
        low, high = self.element(low), self.element(self.plus(high, 1))
        conditions = low**0 * high**0
        ends = [self._by_j(*pair) for pair in zip((low, high), call.children[2:], strict=True)]
        rows, slope = self._by_j(high - low, call)
        if not slope and not any(rows[1:]):
            return self.times(conditions, self.unrolled(call, scope, low, rows[0]))
        if call.text == "sum":
            raise Undecided("it has a sum whose length depends on n")
        if self._has_j or any(any(rows[2:]) for rows, _ in ends):
            raise Undecided("its products are nested, or their lengths are not linear in n")
        self._has_j, index = True, Sum.rational(Factored.of(self._ring.j))
        factor = self.element(self.value(call.children[0], {**scope, call.children[1].text: index}))
        self._has_j = False
        return conditions * self.growing(factor, *(Line(*rows[:2]) for rows, _ in ends))

    def growing(self, factor: Sum, low: Line, high: Line) -> Sum:
        """The product over low <= j < high."""
        return product_over(factor, low, high)

    def _index(self, value: Sum) -> tuple[Polynomial, int]:
        """An exponent or a length, as a polynomial over an integer."""
        rational = value.as_rational()
        if rational is None or min(rational.factors.values(), default=0) < 0:
            raise Undecided("an exponent is not a polynomial in n")
        degree = sum(p.polynomial.total_degree() * e for p, e in rational.factors.items())
        if degree > _HIGHEST_DEGREE:
            raise TooLargeError(f"an exponent passes the limit of degree {_HIGHEST_DEGREE} in n")
        return (rational * rational.denominator()).expanded(), int(rational.scale.q)

    def _by_j(self, value: Sum, written: Expr) -> tuple[list[int], int]:
        """The differences in m at j = 0, and the slope in j, which must be constant.

        A polynomial is an integer everywhere if it is one at as many points as it has coefficients.
        """
        above, below = self._index(value)
        slope = above.derivative(above.context().nvars() - 1)
        if not slope.is_constant():
            raise Undecided(_NOT_RATIONAL)
        values = [
            _at(slope, 0),
            *(_at(above, m) for m in range(max(int(above.total_degree()), 1) + 1)),
        ]
        if any(value % below for value in values):
            raise not_an_integer(written)
        if max(map(abs, values[:2])) > MAX_EXPONENT * below:
            raise TooLargeError(f"an exponent or a length passes the limit of {MAX_EXPONENT:,}")
        return differences([value // below for value in values[1:]]), values[0] // below


def product_over(factor: Sum, low: Line, high: Line) -> Sum:
    """The product over low <= j < high. It is valid once no zero of a divisor or of a factor lies
    between the ends."""
    value = factor.as_rational()
    if not value:
        raise Undecided(_NOT_RATIONAL)
    value, one = value.split(), factor.one
    front, result = Factored(value.scale, value.shift), Sum.rational(one)
    for divisor in factor.divisors:
        for piece in Factored.of(divisor.polynomial).split().factors:
            result *= _product_of(piece, low, high)[0] ** 0
    for piece, exponent in value.factors.items():
        run, left_over = _product_of(piece, low, high)
        result, front = result * run**exponent, front * left_over**exponent
    # What is left is a monomial in v^j times something that is free of j.
    moving = Exponents.of(front.shift)
    by_j, blank = moving.by_j, (0,) * len(moving.by_j)
    still = Sum.rational(replace(front, shift=moving._replace(by_j=blank).vector())).nonzero()
    sums = [(high.at(m) * (high.at(m) - 1) - low.at(m) * (low.at(m) - 1)) // 2 for m in range(3)]
    result *= raised(Factored(fmpq(1), Exponents(by_j, blank, blank).vector()), differences(sums))
    (base,) = still.parts.values()
    result *= still**0 * raised(base, [high.start - low.start, high.slope - low.slope])
    return replace(result, start=max(result.start, factor.start))


def _product_of(factor: Factor, low: Line, high: Line) -> tuple[Sum, Factored]:
    """The product of one irreducible factor, but for a part of it that is free of j."""
    own = Factored.of(factor.polynomial)
    one = own.constant(1)
    if not has_j(factor.polynomial):
        return Sum.rational(own).nonzero() ** 0, own
    if (k := _speed(factor.polynomial)) is None:
        start = _opaque_from(factor.polynomial)
        return Sum(one, {frozenset([(Opaque(factor, low, high), 1)]): one}, start), one
    if k.denominator > 1:
        raise Irregular(k.denominator)
    # The factor is a monomial in v^m times step(j + k m).
    step = own.at(Line(0), Line(0, 1))
    left_over = own.at(Line(0, 1), Line(0, 1 - k.numerator)) / step
    low, high = (Line(end.start, end.slope + k.numerator) for end in (low, high))
    places = [zero for polynomial in step.polynomials() for zero in zeros(polynomial)]
    start = max((_outside_from(place, low, high) for place in places), default=0)
    value = running_product(step, Line(low.at(start)), high.at(start) - low.at(start))
    quotient = running_product(step, high, high.slope) / running_product(step, low, low.slope)
    return Sum.of(Term(value, quotient, start)), left_over


def _speed(polynomial: Polynomial) -> Fraction | None:
    """The k for which it depends only on j + k m, apart from a monomial."""
    (first, _), *others = terms_of(polynomial)
    # Each pair is a change with m and the same change with j.
    pairs = [
        pair
        for e, _ in others
        for pair in zip(
            added(e.growth, first.growth, -1), added(e.by_j, first.by_j, -1), strict=True
        )
    ]
    count = polynomial.context().nvars()
    by_m, by_j = (dict(terms_of(polynomial.derivative(i))) for i in (count - 2, count - 1))
    pairs += [(by_m.get(e, 0), by_j.get(e, 0)) for e in by_m | by_j]
    k = next(Fraction(a, b) for a, b in pairs if b)
    return k if all(a == k * b for a, b in pairs) else None


def _opaque_from(polynomial: Polynomial) -> int:
    """An m from which it is 0 for no j. That shows if 1 is put for each v that has a power v^j."""
    degrees, images = Exponents.of(polynomial.degrees()), list(polynomial.context().gens())
    for i, degree in enumerate(degrees.by_j):
        if degree:
            images[i : -2 : len(degrees.by_j)] = [polynomial**0] * 3
    rest = polynomial.compose(*images)
    if rest.is_zero() or has_j(rest):
        raise Undecided("one of its products has a factor that can be 0")
    return past_zeros(rest)


def _outside_from(place: int, *ends: Line) -> int:
    """An m from which the place lies below both ends, or at or above both."""
    gaps = [Line(place - end.start, -end.slope) for end in ends]
    if len({(gap.slope or gap.start) < 0 for gap in gaps}) > 1:
        raise Undecided("one of its products has a factor that can be 0")
    return max(0, *(_sign_settles_from(gap) for gap in gaps))


def _sign_settles_from(gap: Line) -> int:
    """An m from which it stays negative, or stays >= 0."""
    if gap.slope > 0:
        return -(gap.start // gap.slope)
    return gap.start // -gap.slope + 1 if gap.slope else 0


def _at(index: Polynomial, m: int) -> int:
    return int(index(*[0] * (index.context().nvars() - 2), m, 0))
