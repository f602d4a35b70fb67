"""The integer points of a polyhedron that depends on n.

Equations are solved exactly, by Euclid's algorithm. Inequalities become the limits of nested loops,
by Fourier and Motzkin's elimination.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, repeat
from math import gcd

from posets.errors import TooLargeError
from posets.limits import MAX_ELEMENTS, MAX_RELATIONS
from posets.patterns.affine import Affine, N

_MOST_CONDITIONS = 2000


@dataclass(frozen=True)
class Region:
    """The tuples of `values` at the integer points where each of the `conditions` is >= 0.

    They belong to the member whose number is `member`. That is the variable n itself, until an
    equation holds only in one class of n; the variable then counts along that class.
    """

    values: tuple[Affine, ...]
    conditions: tuple[Affine, ...]
    member: Affine

    @cached_property
    def variables(self) -> list[str]:
        """Those other than n, in the order in which they first appear."""
        names = (name for part in (*self.conditions, *self.values) for name in part.terms)
        return [name for name in dict.fromkeys(names) if name != N]

    def substituted(self, images: Mapping[str, Affine]) -> "Region":
        return Region(
            tuple(value.substituted(images) for value in self.values),
            tuple(condition.substituted(images) for condition in self.conditions),
            self.member.substituted(images),
        )

    def where_zero(self, zero: Affine) -> "Region | None":
        """The part in which this expression is 0, or None if it has no integer solution."""
        region = self
        while names := sorted((v for v in zero.terms if v != N), key=lambda v: abs(zero[v])):
            least, size = names[0], zero[names[0]]
            if len(names) > 1:
                # A step of Euclid's algorithm: the other coefficients become remainders.
                quotients = {v: zero[v] // size for v in names[1:] if zero[v] // size}
                images = {least: Affine.variable(least) - Affine(0, quotients)}
            elif zero.constant % gcd(size, zero[N]):
                return None
            elif zero[N] % size:
                # It can be solved only in one class of n, so n now counts along that class.
                common = gcd(size, zero[N])
                modulus = abs(size) // common
                residue = -zero.constant // common * pow(zero[N] // common, -1, modulus) % modulus
                images = {N: Affine(residue, {N: modulus})}
            else:
                images = {least: Affine.variable(N) * (-zero[N] // size) - zero.constant // size}
            region, zero = region.substituted(images), zero.substituted(images)
        if zero[N]:
            return replace(region, conditions=(*region.conditions, zero, zero * -1))
        return None if zero.constant else region

    def simplified(self) -> "Region":
        """Without the variables that only have to exist, where that is exact over the integers."""
        conditions = _tightened(self.conditions)
        for name in reversed(self.variables):
            sides = [{c[name] for c in conditions if c[name] * sign > 0} for sign in (1, -1)]
            is_spare = not any(value[name] for value in self.values)
            if is_spare and any(side <= {1, -1} for side in sides):
                conditions = _eliminated(conditions, name)
        return replace(self, conditions=conditions)

    def is_empty(self) -> bool:
        """True only if it has no point for any n >= 0."""
        last = _eliminated([*self._loops[0], self.member], N)
        return any(condition.constant < 0 for condition in last)

    def lines(self) -> Iterator["Region"]:
        """Parts that make up the region, with one variable each if its width is bounded."""
        pairs = combinations((c for c in self.conditions if c.terms.keys() - {N}), 2)
        widths = [((a + b).constant, a) for a, b in pairs if not (a + b).terms]
        if len(self.variables) < 2 or not widths:
            yield self
            return
        width, side = min(widths, key=lambda pair: pair[0])
        if width > MAX_ELEMENTS:
            raise TooLargeError(f"a range passes the limit of {MAX_ELEMENTS:,} elements")
        for distance in range(width + 1):
            if part := self.where_zero(side - distance):
                yield from part.simplified().lines()

    def count(self, n: int, limit: int) -> int:
        """The number of points in member n, or some number above the limit. None is listed."""
        total = 0
        for _, row in self._rows(n):
            total += max(row.stop - row.start, 0)
            if total > limit:
                break
        return total

    def points(self, n: int) -> Iterator[tuple[int, ...]]:
        inner = self.variables[-1] if self.variables else ""
        for point, row in self._rows(n):
            columns: list[Iterable[int]] = []
            for value in self.values:
                start, step = value.at(point), value[inner]
                if step:
                    columns.append(range(start + step * row.start, start + step * row.stop, step))
                else:
                    columns.append(repeat(start, len(row)))
            yield from zip(*columns, strict=True)

    @cached_property
    def _loops(self) -> list[Sequence[Affine]]:
        """The conditions on n alone, then those that limit each variable by the earlier ones."""
        conditions, loops = _tightened(self.conditions), []
        for name in reversed(self.variables):
            loops.append([condition for condition in conditions if condition[name]])
            conditions = _eliminated(conditions, name)
        return [conditions, *reversed(loops)]

    def _rows(self, n: int) -> Iterator[tuple[dict[str, int], range]]:
        """Each value of the outer variables, with the range of the innermost."""
        own, rest = divmod(n - self.member.constant, self.member[N])
        if rest or any(condition.at({N: own}) < 0 for condition in self._loops[0]):
            return
        for visits, row in enumerate(self._rows_within({N: own}, 0)):
            if visits > MAX_RELATIONS:
                raise TooLargeError(f"a range passes the limit of {MAX_RELATIONS:,} values")
            yield row

    def _rows_within(
        self, point: dict[str, int], depth: int
    ) -> Iterator[tuple[dict[str, int], range]]:
        if not self.variables:
            yield point, range(1)
            return
        name, limits = self.variables[depth], self._loops[depth + 1]
        lows = [-(c.at(point) // c[name]) for c in limits if c[name] > 0]
        highs = [c.at(point) // -c[name] for c in limits if c[name] < 0]
        if not (lows and highs):
            raise TooLargeError("an index has no limit; give it a range with `for`")
        row = range(max(lows), min(highs) + 1)
        if depth == len(self.variables) - 1:
            yield point, row
            return
        for value in row:
            yield from self._rows_within({**point, name: value}, depth + 1)


def _tightened(conditions: Iterable[Affine]) -> tuple[Affine, ...]:
    """In lowest terms, and only the strongest in each direction."""
    strongest: dict[frozenset[tuple[str, int]], Affine] = {}
    for condition in conditions:
        common = gcd(*condition.terms.values()) or 1
        terms = {name: c // common for name, c in condition.terms.items()}
        direction, constant = frozenset(terms.items()), condition.constant // common
        if direction not in strongest or constant < strongest[direction].constant:
            strongest[direction] = Affine(constant, terms)
    return tuple(strongest.values())


def _eliminated(conditions: Sequence[Affine], name: str) -> tuple[Affine, ...]:
    """What the conditions imply without this variable."""
    lows, highs = ([c for c in conditions if c[name] * sign > 0] for sign in (1, -1))
    if len(lows) * len(highs) > _MOST_CONDITIONS:
        raise TooLargeError("the ranges of a line depend on each other in too many ways")
    sums = [low * -high[name] + high * low[name] for low in lows for high in highs]
    return _tightened([*(c for c in conditions if not c[name]), *sums])
