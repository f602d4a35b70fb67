"""Sums of hypergeometric terms in m.

Each summand is a rational function times k(0) k(1) ... k(m-1), for a rational *kernel* k that is
never 0 or infinite, and perhaps times a term of the sequence. Kernels are brought to a normal form,
so that like summands meet. Nothing rests on that: a sum is called 0 only if no summand is left.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, prod
from typing import NamedTuple

from flint import fmpz_mpoly

from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.reading import MOST_MEMBERS, NotReplayed, need, spend

_HIGHEST_SPLIT, _MOST_SUMMANDS = 3000, 2000
_SPEEDS = sorted(range(-40, 41), key=abs)

Kind = tuple[Quotient, int | None]
"""A kernel, and the k of the term n + k of the sequence, if there is one."""


class Terms(NamedTuple):
    """A value for all m >= `start` at which none of the `divisors` is 0."""

    ring: Ring
    parts: dict[Kind, Quotient]
    start: int = 0
    divisors: frozenset[Quotient] = frozenset()

    def plus(self, other: "Terms") -> "Terms":
        return self._joined(other, [*self.parts.items(), *other.parts.items()])

    def minus(self, other: "Terms") -> "Terms":
        return self.plus(other.times(rational(self.ring, self.ring.one * -1)))

    def times(self, other: "Terms") -> "Terms":
        need(len(self.parts) * len(other.parts) <= _MOST_SUMMANDS, "a formula has too many terms")
        products = []
        for (kernel, shift), a in self.parts.items():
            for (other_kernel, other_shift), b in other.parts.items():
                if shift is not None and other_shift is not None:
                    raise NotReplayed
                kind = kernel * other_kernel, other_shift if shift is None else shift
                products.append((kind, a * b))
        return self._joined(other, products)

    def power(self, exponent: int) -> "Terms":
        if len(self.parts) == 1 and (kind := next(iter(self.parts)))[1] is None:
            value, divisors = self.parts[kind], self.divisors
            if exponent < 0 and not value.is_constant():
                divisors |= {value}
            parts: dict[Kind, Quotient] = {(kind[0] ** exponent, None): value**exponent}
            return self._replace(parts=parts, divisors=divisors)
        if exponent < 0:
            raise NotReplayed if self.parts else ZeroDivisionError
        result = self._replace(parts={(self.ring.one, None): self.ring.one})
        need(exponent <= _MOST_SUMMANDS or not self.parts, "a formula has too many terms")
        for _ in range(min(exponent, _MOST_SUMMANDS)):
            result = result.times(self)
        return result

    def quotient(self) -> Quotient:
        """If it is a rational function."""
        if set(self.parts) - {(self.ring.one, None)}:
            raise NotReplayed
        return next(iter(self.parts.values()), self.ring.one * 0)

    def valid_from(self) -> int:
        return max([self.start, *(divisor.past_zeros() for divisor in self.divisors)])

    def _joined(self, other: "Terms", parts: Iterable[tuple[Kind, Quotient]]) -> "Terms":
        spend(len(self.parts) + len(self.divisors) / 100)
        total: dict[Kind, Quotient] = {}
        for kind, value in parts:
            total[kind] = total[kind] + value if kind in total else value
        total = {kind: value for kind, value in total.items() if value}
        return Terms(self.ring, total, max(self.start, other.start), self.divisors | other.divisors)


def rational(ring: Ring, value: Quotient) -> Terms:
    return Terms(ring, {(ring.one, None): value} if value else {})


def run(step: Quotient, first: int, slope: int, length: int) -> Quotient:
    """The product of `step` at first + slope * m + i, for 0 <= i < length; or its inverse over the
    factors that it lacks."""
    if abs(length) > 2 * MOST_MEMBERS:
        raise NotReplayed
    factors = (step.at(first + i, slope) for i in range(min(length, 0), max(length, 0)))
    return prod(factors, start=step**0) ** (1 if length > 0 else -1)


def hypergeometric(ring: Ring, value: Quotient, step: Quotient, start: int) -> Terms:
    """The term that is `value` at m = `start`, and is multiplied by `step` from there on."""
    degree = max(int(side.total_degree()) for side in step.sides())
    if not step or degree > _HIGHEST_SPLIT or step.past_zeros() > start:
        raise NotReplayed
    spend(degree**2)
    # Shift each irreducible factor to one place, and gather what that leaves in `front`.
    front = ring.one
    for side, sign in zip(step.sides(), (1, -1), strict=True):
        for factor, exponent in side.factor()[1]:
            if len(factor) > 1 or factor.degrees()[-2]:
                shift = ceil(_phase(factor, ring.size)) - 1
                front *= run(Quotient(factor), -shift, 1, shift) ** (sign * exponent)
    kernel = step * front / front.at(1, 1)
    above, below = (side.term_content().monomial(0)[: ring.size] for side in kernel.sides())
    steady = [int(a - b) for a, b in zip(above, below, strict=True)]
    kernel, front = kernel / ring.monomial(steady), front * ring.monomial(steady, 1)
    if kernel.past_zeros() or front.past_zeros() > start:
        raise NotReplayed
    scale = value / (front.at(start) * run(kernel, 0, 0, start))
    return Terms(ring, {(kernel, None): front * scale} if value else {}, start)


def power(ring: Ring, base: Quotient, exponent: Quotient) -> Terms:
    """For an exponent that is a polynomial in m, plus a multiple of j."""
    if (number := exponent.integer()) is not None:
        return rational(ring, base**number)
    is_quadratic = exponent.below.is_constant() and exponent.above.total_degree() <= 2
    if not base or base.has_j() or not is_quadratic:
        raise NotReplayed
    if not base.is_constant():
        if not (growth := base.at(1, 1) / base).is_constant():
            raise NotReplayed
        return power(ring, base.at(0), exponent).times(power(ring, growth, exponent * ring.m))
    if exponent.has_j():
        slope = (exponent.at(0, 1, (1, 0, 1)) - exponent).integer()
        if slope is None or any(side.coeffs() != [1] for side in base.sides()):
            raise NotReplayed
        above, below = (side.monomial(0)[: ring.size] for side in base.sides())
        by_j = ring.monomial((slope * int(a - b) for a, b in zip(above, below, strict=True)), 2)
        return power(ring, base, exponent - ring.j * slope).times(rational(ring, by_j))
    first = exponent.at(0).integer()
    need(first is not None and not exponent.is_constant(), "an exponent is not an integer")
    step = power(ring, base, exponent.at(1, 1) - exponent).quotient()
    return hypergeometric(ring, base ** (first or 0), step, 0)


def growing_product(factor: Terms, low: tuple[int, int], high: tuple[int, int]) -> Terms:
    """The product over low <= j < high, where an end (a, b) is a + b m.

    The factor and its divisors must depend only on u = j + k m, for one k. The product is valid
    once none of their zeros in u lies between the ends.
    """
    ring, body = factor.ring, factor.quotient()
    settled = frozenset(divisor for divisor in factor.divisors if not divisor.has_j())
    conditions = [body, *(factor.divisors - settled)]
    speeds = (k for k in _SPEEDS if all(_moves_by(x, k) for x in conditions))
    if not body or (k := next(speeds, None)) is None:
        raise NotReplayed
    step, *others = (x.at(0, 0, (0, 1, 0)) for x in conditions)
    (a, b), (c, d), start = (low[0], low[1] + k), (high[0], high[1] + k), factor.start
    for zero in (zero for x in (step, *others) for zero in x.zeros()):
        # For a large m, is the zero below this end?
        if ((b, a) > (0, zero)) != ((d, c) > (0, zero)):
            raise NotReplayed
        for first, slope in ((a, b), (c, d)):
            start = max(start, (zero - first) // slope + 1) if slope else start
    value = run(step, a + b * start, 0, c - a + (d - b) * start)
    found = hypergeometric(ring, value, run(step, c, d, d) / run(step, a, b, b), start)
    return found._replace(divisors=settled)


def _moves_by(value: Quotient, k: int) -> bool:
    """Whether it depends only on j + k m."""
    return value.at(1, 1, (max(-k, 0), 0, 1)) == value.at(0, 1, (max(k, 0), 0, 1))


def _phase(factor: fmpz_mpoly, size: int) -> Fraction:
    """A number that rises by 1 when m + 1 is put for m. It is 1 for a constant."""
    terms = {tuple(map(int, powers)): int(c) for powers, c in factor.terms()}
    low, *_, high = sorted([*terms, *terms], key=lambda e: (e[size : 2 * size], e[:size]))
    for i in range(size):
        if speed := high[size + i] - low[size + i]:
            return Fraction(high[i] - low[i], speed)
    top = max(terms, key=lambda e: (e[-2], e))
    if not top[-2]:
        return Fraction(1)
    return Fraction(terms.get((*top[:-2], top[-2] - 1, 0), 0), top[-2] * terms[top])
