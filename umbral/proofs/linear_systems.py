"""Linear systems that a sequence is known to obey. Several arguments end in one.

Polynomials here are in the variables v and their powers v^m, as in `hypergeometric`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from flint import fmpz_mod_ctx, fmpz_mod_mat, fmpz_mpoly

from umbral.algebra.rational import multiply
from umbral.proofs.quotients import Vector

Row = dict[int, fmpz_mpoly]
"""A sparse vector."""


class Residues(NamedTuple):
    """A value modulo a prime for each variable."""

    values: Sequence[int]
    prime: int

    def monomial(self, exponents: Iterable[int]) -> int:
        pairs = zip(self.values, exponents, strict=False)
        return prod(pow(value, int(e), self.prime) for value, e in pairs) % self.prime

    def by_growth(self, polynomial: fmpz_mpoly) -> dict[int, int]:
        """The polynomial as a sum of c * g^m: for each residue g, its c."""
        found, size = defaultdict[int, int](int), len(self.values)
        for vector, c in polynomial.terms():
            found[self.monomial(vector[size:])] += int(c) * self.monomial(vector)
        return found

    def polynomial(self, polynomial: fmpz_mpoly, m: int = 0) -> int:
        terms = self.by_growth(polynomial).items()
        return sum(c * pow(growth, m, self.prime) for growth, c in terms) % self.prime


class System(NamedTuple):
    """For all m >= 0, term first + step * m of the sequence is output . v_m, where

        divisor * v_(m+1) = matrix v_m

    and the divisor is not 0. `initial` gives v_0 at a point; proofs use it only for their tests.
    `reason` says why the system holds, for a referee. `exact_initial`, where there is one, gives
    v_0 for a reader: its numerators, and their denominator.
    """

    first: int
    step: int
    matrix: Sequence[Row]
    divisor: fmpz_mpoly
    output: Row
    initial: Callable[[Residues], list[int]]
    reason: str
    exact_initial: Callable[[], tuple[list[fmpz_mpoly], fmpz_mpoly]] | None = None

    def polynomials(self) -> list[fmpz_mpoly]:
        return [self.divisor, *(p for row in (self.output, *self.matrix) for p in row.values())]

    def is_constant(self) -> bool:
        size = self.divisor.context().nvars() // 3
        return not any(e > 0 for p in self.polynomials() for e in p.degrees()[size:])

    def values(self, point: Residues) -> Iterator[int]:
        """The terms for m = 0, 1, ... at a point."""
        field, size = fmpz_mod_ctx(point.prime), len(self.matrix)
        # The output rides along as one more row of the matrix.
        parts: dict[int, fmpz_mod_mat] = defaultdict(lambda: fmpz_mod_mat(size + 1, size, field))
        for i, row in enumerate([*self.matrix, self.output]):
            for j, entry in row.items():
                for growth, c in point.by_growth(entry).items():
                    parts[growth][i, j] = c % point.prime
        divisor = point.by_growth(self.divisor)
        powers = dict.fromkeys([*parts, *divisor], 1)
        vector, scale = fmpz_mod_mat(size, 1, self.initial(point), field), 1
        while True:
            image = fmpz_mod_mat(size + 1, 1, field)
            for growth, part in parts.items():
                image += part * vector * powers[growth]
            *entries, value = image.entries()
            yield int(value) * pow(scale, -1, point.prime) % point.prime
            vector = fmpz_mod_mat(size, 1, entries, field)
            scale = scale * sum(c * powers[growth] for growth, c in divisor.items()) % point.prime
            powers = {growth: power * growth % point.prime for growth, power in powers.items()}

    def later(self, steps: int) -> "System":
        """The same system, from m = steps on."""

        def initial(point: Residues) -> list[int]:
            vector = self.initial(point)
            for m in range(steps):
                inverse = pow(point.polynomial(self.divisor, m), -1, point.prime)
                vector = [x * inverse for x in applied(self.matrix, vector, point, m)]
            return vector

        return self._replace(
            first=self.first + steps * self.step,
            matrix=[shifted_row(row, steps) for row in self.matrix],
            divisor=shifted(self.divisor, steps),
            output=shifted_row(self.output, steps),
            initial=initial,
            exact_initial=None,
        )


def first_order(
    first: int,
    step: int,
    ratio: tuple[fmpz_mpoly, fmpz_mpoly],
    value: Callable[[], tuple[fmpz_mpoly, fmpz_mpoly]],
    reason: str,
) -> System:
    """The system of a product, from the ratio of its terms and its first value, as fractions."""

    def initial(point: Residues) -> list[int]:
        above, below = map(point.polynomial, value())
        return [above * pow(below, -1, point.prime) % point.prime]

    one = ratio[1].context().constant(1)
    return System(first, step, [{0: ratio[0]}], ratio[1], {0: one}, initial, reason)


def termwise_product(left: System, right: System, reason: str) -> System:
    """The system of the product of two sequences on the same n: the Kronecker product."""
    first = max(left.first, right.first)
    a, b = (system.later((first - system.first) // system.step) for system in (left, right))

    def pairs(x: Row, y: Row) -> Row:
        return {i * len(b.matrix) + j: multiply(x[i], y[j]) for i in x for j in y}

    def initial(point: Residues) -> list[int]:
        return [x * y % point.prime for x, y in product(a.initial(point), b.initial(point))]

    matrix = [pairs(x, y) for x, y in product(a.matrix, b.matrix)]
    divisor, output = a.divisor * b.divisor, pairs(a.output, b.output)
    return System(first, a.step, matrix, divisor, output, initial, reason)


def applied(matrix: Sequence[Row], vector: Sequence[int], point: Residues, m: int = 0) -> list[int]:
    x = [*point.values, *(pow(value, m, point.prime) for value in point.values)]
    x += [0] * len(point.values)
    return [
        sum(int(entry(*x)) * vector[j] for j, entry in row.items()) % point.prime for row in matrix
    ]


def combined(rows: Iterable[tuple[fmpz_mpoly, Row]]) -> Row:
    """The sum of these multiples of rows."""
    total: Row = {}
    for factor, row in rows:
        for j, entry in row.items():
            total[j] = multiply(factor, entry) + total.get(j, 0)
    return {j: entry for j, entry in total.items() if not entry.is_zero()}


def times_matrix(row: Row, matrix: Sequence[Row]) -> Row:
    return combined((factor, matrix[i]) for i, factor in row.items())


def shifted(polynomial: fmpz_mpoly, steps: int) -> fmpz_mpoly:
    """With m + steps for m, where steps >= 0."""
    if not steps:
        return polynomial
    images = list(polynomial.context().gens())
    size = len(images) // 3
    for i in range(size):
        images[size + i] = images[size + i] * images[i] ** steps
    return polynomial.compose(*images)


def at_start(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    """With 0 for m."""
    names = polynomial.context().names()
    size = len(names) // 3
    return polynomial.subs(dict.fromkeys(names[size : 2 * size], 1))


def shifted_row(row: Row, steps: int) -> Row:
    return {j: shifted(entry, steps) for j, entry in row.items()}


def growing(fixed: Vector, growth: Vector) -> Vector:
    """The exponents of the monomial fixed * growth^m."""
    return (*fixed, *growth, *(0 for _ in fixed))
