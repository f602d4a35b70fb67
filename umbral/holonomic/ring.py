"""The one ring of all proofs: polynomials in some variables v, their powers v^m, and m itself.

The index m counts steps along a class of n. While the factor of a product is worked out, its index
j is there too. The exponents of a term are, in order, those of v, of v^m, of v^j, of m and of j.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod, nmod_mpoly_ctx, nmod_poly

from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import ring

PRIME = 2**61 - 1

Polynomial = fmpz_mpoly
Vector = tuple[int, ...]
Plain = list[list[Any]]
"""A polynomial as JSON: each term is its coefficient, then its exponents of v, v^m and m."""


class Undecided(Exception):
    """An argument does not apply. The message says why, and nothing follows from it."""


class Irregular(Undecided):
    """A formula is hypergeometric only on the classes of m modulo `period`."""

    def __init__(self, period: int) -> None:
        super().__init__("it takes too many classes of n")
        self.period = period


class Line(NamedTuple):
    """start + slope * m."""

    start: int
    slope: int = 0

    def at(self, m: int) -> int:
        return self.start + self.slope * m


class Exponents(NamedTuple):
    """Those of a term, by their meaning."""

    fixed: Vector
    growth: Vector  # of v^m
    by_j: Vector
    m: int = 0
    j: int = 0

    @classmethod
    def of(cls, exponents: Iterable[int | fmpz]) -> "Exponents":
        *rest, m, j = map(int, exponents)
        size = len(rest) // 3
        return cls(tuple(rest[:size]), tuple(rest[size : 2 * size]), tuple(rest[2 * size :]), m, j)

    def vector(self) -> Vector:
        return (*self.fixed, *self.growth, *self.by_j, self.m, self.j)


@dataclass(frozen=True)
class Ring:
    variables: tuple[str, ...]

    @property
    def context(self) -> fmpz_mpoly_ctx:
        return ring(3 * len(self.variables) + 2)

    @property
    def one(self) -> Polynomial:
        return self.context.constant(1)

    @property
    def m(self) -> Polynomial:
        return self.context.gens()[-2]

    @property
    def j(self) -> Polynomial:
        return self.context.gens()[-1]

    def exponents(self, fixed: Monomial, growth: Monomial = ()) -> Vector:
        """Those of fixed * growth^m."""
        own, moving, blank = (monomials.exponents(m, self.variables) for m in (fixed, growth, ()))
        return Exponents(own, moving, blank).vector()

    def monomial(self, fixed: Monomial, growth: Monomial = ()) -> Polynomial:
        return self.context.term(1, self.exponents(fixed, growth))

    def embedded(self, polynomial: fmpz_mpoly, variables: Sequence[str]) -> Polynomial:
        """A polynomial in these variables alone. Those that are not ours must not occur."""
        images = [self.monomial(monomials.variable(name)) for name in variables]
        images += [self.one] * (polynomial.context().nvars() - len(images))
        return polynomial.compose(*images, ctx=self.context)

    def in_m(self, polynomial: fmpz_poly) -> Polynomial:
        return sum((c * self.m**k for k, c in enumerate(polynomial.coeffs())), 0 * self.one)


def size_of(polynomial: Polynomial) -> int:
    """The number of variables v."""
    return (polynomial.context().nvars() - 2) // 3


def terms_of(polynomial: Polynomial) -> list[tuple[Exponents, int]]:
    return [(Exponents.of(exponents), int(c)) for exponents, c in polynomial.terms()]


def plain(polynomial: Polynomial) -> Plain:
    cut = 2 * size_of(polynomial)
    return [[str(c), *map(int, e[:cut]), int(e[-2])] for e, c in polynomial.terms()]


def is_constant(polynomial: Polynomial) -> bool:
    """Whether it is free of the indices."""
    return max(polynomial.degrees()[size_of(polynomial) :]) <= 0


def has_j(polynomial: Polynomial) -> bool:
    degrees = Exponents.of(polynomial.degrees())
    return max(*degrees.by_j, degrees.j) > 0


def along(polynomial: Polynomial, line: Line) -> Polynomial:
    """With the line for m. Neither of its numbers is negative."""
    if line == (0, 1) or is_constant(polynomial):
        return polynomial
    images, size = list(polynomial.context().gens()), size_of(polynomial)
    for i in range(size):
        images[size + i] = images[i] ** line.start * images[size + i] ** line.slope
    images[-2] = line.start + line.slope * images[-2]
    return polynomial.compose(*images)


def shifted(polynomial: Polynomial, steps: int = 1) -> Polynomial:
    return along(polynomial, Line(steps, 1))


def added(a: Vector, b: Vector, times: int = 1) -> Vector:
    return tuple(x + times * y for x, y in zip(a, b, strict=True))


class Point:
    """A residue modulo the prime for each variable. What is not 0 at a point is not 0."""

    def __init__(self, residues: Iterable[int]) -> None:
        self.residues = [nmod(residue, PRIME) for residue in residues]

    @classmethod
    def generic(cls, size: int) -> "Point":
        generator = random.Random(0)
        return cls(generator.randrange(2, PRIME) for _ in range(size))

    def monomial(self, exponents: Iterable[int]) -> nmod:
        powers = (value ** int(e) for value, e in zip(self.residues, exponents, strict=False) if e)
        return prod(powers, start=nmod(1, PRIME))

    def by_growth(self, polynomial: Polynomial) -> dict[int, nmod_poly]:
        """The polynomial as a sum of p(m) g^m: for each residue g, its p."""
        found = defaultdict[int, nmod_poly](lambda: nmod_poly([], PRIME))
        for e, c in terms_of(polynomial):
            found[int(self.monomial(e.growth))][e.m] += self.monomial(e.fixed) * (c % PRIME)
        return found

    def value(self, polynomial: Polynomial, m: int = 0) -> nmod:
        if is_constant(polynomial):
            field = nmod_mpoly_ctx.get(polynomial.context().names(), modulus=PRIME)
            reduced = field.from_dict({e: c % PRIME for e, c in polynomial.terms()})
            rest = [0] * (field.nvars() - len(self.residues))
            return nmod(int(reduced(*map(int, self.residues), *rest)), PRIME)
        parts = self.by_growth(polynomial).items()
        return sum((p(m) * nmod(g, PRIME) ** m for g, p in parts), nmod(0, PRIME))


def zeros(polynomial: Polynomial) -> list[int]:
    """All integers m at which a polynomial that is free of j may be 0.

    Gather its terms by their powers of v and v^m, and take any one group. At a zero, either that
    group's polynomial in m is 0, or its monomial equals that of another group.
    """
    if is_constant(polynomial):
        return []
    groups = defaultdict[tuple[Vector, Vector], fmpz_poly](fmpz_poly)
    for e, c in terms_of(polynomial):
        groups[e.fixed, e.growth][e.m] = c
    (fixed, growth), coefficient = min(groups.items(), key=lambda group: group[1].degree())
    candidates = {int(root) for root, _ in coefficient.roots()}
    for other_fixed, other_growth in groups:
        gap, speed = added(other_fixed, fixed, -1), added(growth, other_growth, -1)
        meetings = (distance // pace for distance, pace in zip(gap, speed, strict=True) if pace)
        m = next(meetings, None)
        if m is not None and not any(added(gap, speed, -m)):
            candidates.add(m)
    if not candidates:
        return []
    parts = Point.generic(size_of(polynomial)).by_growth(polynomial).items()
    return sorted(m for m in candidates if sum(p(m) * nmod(g, PRIME) ** m for g, p in parts) == 0)


def past_zeros(*polynomials: Polynomial) -> int:
    """An m >= 0 from which none of them is 0."""
    return max([0, *(zero + 1 for polynomial in polynomials for zero in zeros(polynomial))])
