"""Rational functions of the variables v, their powers v^m and v^j, and the indices m and j."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import prod

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from umbral.checker.reading import LARGEST_EXPONENT, Json, items, need, spend, whole

# No result may be expected to take more bits than this, nor a gcd to search a larger plane.
_MOST_BITS, _LARGEST_PLANE = 4 * 10**9, 10**8
_MOST_VARIABLES, _HIGHEST_DEGREE, _HIGHEST_DEGREE_IN_M = 100, 10**8, 3000


class Ring:
    """Its generators come in this order: each v, each v^m, each v^j, then m, and last j.

    So in a list of exponents or of degrees, [-2] is that of m and [-1] that of j. m counts the
    members of a class, and j is the index of a product.
    """

    def __init__(self, variables: Sequence[str]) -> None:
        need(0 < len(variables) <= _MOST_VARIABLES, "the variables are too few or too many")
        need(len(set(variables)) == len(variables), "the variables are not distinct")
        self.variables, self.size = list(variables), len(variables)
        self.context = fmpz_mpoly_ctx.get([f"g{i}" for i in range(3 * self.size + 2)], "lex")
        self.one = Quotient(self.context.constant(1))
        self.m, self.j = map(Quotient, self.context.gens()[-2:])

    def monomial(self, exponents: Iterable[int], index: int = 0) -> "Quotient":
        """In the variables; with `index` 1 or 2, in their powers v^m or v^j."""
        generators = map(Quotient, self.context.gens()[index * self.size :])
        return prod(
            (g**e for g, e in zip(generators, exponents, strict=False) if e), start=self.one
        )

    def variable(self, name: str) -> "Quotient":
        return Quotient(self.context.gens()[self.variables.index(name)])

    def read(self, terms: Json) -> "Quotient":
        """Each term is its coefficient, and then its exponents of v, of v^m and of m."""
        found = {}
        for term in items(terms):
            coefficient, *powers, degree = items(term, 2 * self.size + 2)
            need(type(coefficient) is str, "a coefficient is not text")
            key = (*map(whole, powers), *[0] * self.size, whole(degree, 0, _HIGHEST_DEGREE_IN_M), 0)
            need(key not in found, "a polynomial has one monomial twice")
            found[key] = fmpz(coefficient)
        return Quotient(self.context.from_dict(found))


class Quotient:
    """In lowest terms, and with a positive leading term below."""

    def __init__(self, above: fmpz_mpoly, below: fmpz_mpoly | None = None) -> None:
        spend(words=2 * len(above))
        below = above**0 if below is None else below
        if below.is_one():
            self.above, self.below = above, below
            return
        if below.is_zero():
            raise ZeroDivisionError
        if len(above) > 1 and len(below) > 1:
            # A quotient of two short polynomials can fill the space between their terms.
            *_, second, first = sorted(map(int, map(max, above.degrees(), below.degrees())))
            need(first * (second + 1) <= _LARGEST_PLANE, "a polynomial passes the limit")
            spend(len(above) + len(below), first * (second + 1))
        common = above.gcd(below) * (1 if below.leading_coefficient() > 0 else -1)
        self.above, self.below = above / common, below / common

    def __bool__(self) -> bool:
        return not self.above.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient | int) and self.sides() == self._like(other).sides()

    def __hash__(self) -> int:
        return hash((len(self.above), len(self.below), self.above.degrees()))

    def __add__(self, other: "Quotient | int") -> "Quotient":
        other = self._like(other)
        if self.below == other.below:
            return Quotient(self.above + other.above, self.below)
        above = times(self.above, other.below) + times(other.above, self.below)
        return Quotient(above, times(self.below, other.below))

    def __sub__(self, other: "Quotient | int") -> "Quotient":
        return self + self._like(other) * -1

    def __mul__(self, other: "Quotient | int") -> "Quotient":
        other = self._like(other)
        return Quotient(times(self.above, other.above), times(self.below, other.below))

    def __truediv__(self, other: "Quotient | int") -> "Quotient":
        return self * self._like(other) ** -1

    def __pow__(self, exponent: int) -> "Quotient":
        need(abs(exponent) <= LARGEST_EXPONENT, "an exponent passes the limit")
        sides = self.sides() if exponent >= 0 else self.sides()[::-1]
        return Quotient(*(_power(side, abs(exponent)) for side in sides))

    def sides(self) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        return self.above, self.below

    def is_constant(self) -> bool:
        """Whether it is free of the indices."""
        return all(max(side.degrees()[_size(side) :]) <= 0 for side in self.sides())

    def has_j(self) -> bool:
        degrees = (
            (*side.degrees()[2 * _size(side) : -2], side.degrees()[-1]) for side in self.sides()
        )
        return max(map(max, degrees)) > 0

    def integer(self) -> int | None:
        is_integer = self.below.is_one() and self.above.is_constant()
        return int(sum(self.above.coeffs())) if is_integer else None

    def at(self, start: int, slope: int = 0, j: tuple[int, int, int] = (0, 0, 1)) -> "Quotient":
        """With start + slope * m for m, and j[0] + j[1] * m + j[2] * j for j."""
        if self.is_constant():
            return self
        g, size = list(map(Quotient, self.above.context().gens())), _size(self.above)
        v, powers, by_j, (m, inner) = g[:size], g[size : 2 * size], g[2 * size : -2], g[-2:]
        images = [*v, *(a**start * b**slope for a, b in zip(v, powers, strict=True))]
        images += [
            a ** j[0] * b ** j[1] * c ** j[2] for a, b, c in zip(v, powers, by_j, strict=True)
        ]
        return self.substituted([*images, m * slope + start, m * j[1] + inner * j[2] + j[0]])

    def substituted(self, images: Sequence["Quotient"]) -> "Quotient":
        """With these for the first generators. The images may be in another ring."""
        images = [*images, *[images[0] ** 0] * (self.above.context().nvars() - len(images))]

        return _image(self.above, images) / _image(self.below, images)

    def zeros(self) -> list[int]:
        """Every integer m at which a side is 0, if it is free of j.

        Gather a side's terms by their powers of v and v^m, and take one group. At a zero, either
        that group's polynomial in m is 0, or its monomial equals that of another group.
        """
        found = []
        for side in self.sides():
            need(side, "something divides by 0")
            need(side.degrees()[-2] <= _HIGHEST_DEGREE_IN_M, "a polynomial passes the limit")
            groups, size = defaultdict[tuple[int, ...], fmpz_poly](fmpz_poly), _size(side)
            spend(len(side), len(side) * int(side.degrees()[-2]))
            for powers, c in side.terms():
                groups[tuple(map(int, powers[: 2 * size]))][int(powers[-2])] = c
            own = min(groups, key=lambda key: groups[key].degree())
            spend(groups[own].degree() ** 2)
            candidates = {int(root) for root, _ in groups[own].roots()}
            for other in groups:
                gaps = [a - b for a, b in zip(own, other, strict=True)]
                candidates.update(-gaps[i] // gaps[size + i] for i in range(size) if gaps[size + i])
            found += [m for m in candidates if _vanishes(groups, size, m)]
        return found

    def past_zeros(self) -> int:
        """The least m >= 0 from which neither side is 0. So 0 means that it has no zero or pole."""
        return max([0, *(m + 1 for m in self.zeros())])

    def _like(self, other: "Quotient | int") -> "Quotient":
        return Quotient(self.above.context().constant(other)) if isinstance(other, int) else other


def times(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
    if a.is_one() or b.is_one():
        return b if a.is_one() else a
    terms = len(a) * len(b)
    if terms > 1000:
        box = prod(int(x + y) + 1 for x, y in zip(a.degrees(), b.degrees(), strict=True))
        terms = min(terms, box)
    _make_room(terms, _bits(a) + _bits(b))
    return a * b


def _power(base: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
    if exponent < 2 or not base:
        return base**exponent
    need(base.total_degree() * exponent <= _HIGHEST_DEGREE, "an exponent passes the limit")
    if len(base) == 1:
        _make_room(1, (_bits(base) - 1) * exponent)
        return base**exponent
    half = _power(base, exponent // 2)
    return times(times(half, half), base ** (exponent % 2))


def _image(polynomial: fmpz_mpoly, images: Sequence[Quotient]) -> Quotient:
    one = images[0] ** 0
    used = [(x, int(d)) for x, d in zip(images, polynomial.degrees(), strict=True) if d > 0]
    if all(x.below.is_one() for x, _ in used):
        spread = prod((d + 1) ** (len(x.above) - 1) for x, d in used if x)
        growth = sum(d * (_bits(x.above) + len(x.above) - 2) for x, d in used if x)
        _make_room(len(polynomial) * spread, _bits(polynomial) + growth)
        return Quotient(polynomial.compose(*(x.above for x in images), ctx=one.above.context()))
    total = one * 0
    for powers, c in polynomial.terms():
        factors = (x ** int(e) for x, e in zip(images, powers, strict=True) if e)
        total += prod(factors, start=one * int(c))
    return total


def _make_room(terms: int, bits: int) -> None:
    """For a polynomial with coefficients of so many bits."""
    need(terms * (bits + 64) <= _MOST_BITS, "a polynomial passes the limit")
    spend(0, terms * (bits // 64 + 2))


def _bits(polynomial: fmpz_mpoly) -> int:
    return max(map(fmpz.bit_length, polynomial.coeffs()), default=0)


def _size(polynomial: fmpz_mpoly) -> int:
    """The number of variables v in its ring."""
    return (polynomial.context().nvars() - 2) // 3


def _vanishes(groups: dict[tuple[int, ...], fmpz_poly], size: int, m: int) -> bool:
    spend(len(groups))
    totals: dict[tuple[int, ...], fmpz] = {}
    for key, polynomial in groups.items():
        monomial = tuple(key[i] + m * key[size + i] for i in range(size))
        totals[monomial] = totals.get(monomial, 0) + polynomial(m)
    return not any(totals.values())
