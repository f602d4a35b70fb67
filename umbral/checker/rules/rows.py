"""Test that every member of a class is a given arrangement of rows, such as a Young diagram.

Row r has the columns from firsts[r] on, and an arc (r, s, d) puts cell (r, j) below (s, j + d).
Columns are affine in the cycle and in the length of the member. So one long member shows all the
longer ones, if nothing in it gets worse as cycles are added; see docs/proofs.md.
"""

from math import inf

from umbral.checker.claims import System
from umbral.checker.members.counting import reversed_relation
from umbral.checker.members.families import Family, members_of
from umbral.checker.reading import LARGEST_EXPONENT, Json, flag, items, need, spend, whole

Arc = tuple[int, int, int]


def height_of(data: Json) -> int:
    return 1 + max(whole(items(position, 4)[0], 0, 1000) for position in items(data["positions"]))


class Rows:
    def __init__(
        self, family: Family, first: int, step: int, data: Json, firsts: list[int], arcs: list[Arc]
    ) -> None:
        """For the members first, first + step, ..."""
        self._family, self._first, self._step = family, first, step
        self._is_dual = flag(data["dual"])
        member, rows = family.member(first, step), range(len(firsts))
        self._firsts, self._arcs = firsts, [*arcs, *((r, r, 1) for r in rows)]
        self._age = family.ages(first, step)[0]
        self._least = (first - family.first) // step
        given = items(data["positions"], member.fixed + member.width)
        positions = [[whole(x, -LARGEST_EXPONENT) for x in items(p, 4)] for p in given]
        self._fixed, self._tracks = positions[: member.fixed], positions[member.fixed :]
        self._slopes = [sum(p[0] == r for p in self._tracks) for r in rows]
        spend(len(rows) ** 3 / 20)
        # Cell (r, j) is below (s, k) if k - j is at least the distance from r to s.
        distance = [[0 if r == s else inf for s in rows] for r in rows]
        for r, s, gap in arcs:
            distance[r][s] = min(distance[r][s], gap)
        for k in rows:
            distance = [[min(own[s], own[k] + distance[k][s]) for s in rows] for own in distance]
        self._distance = distance

    @classmethod
    def of(cls, system: System, data: Json, firsts: list[int], arcs: list[Arc]) -> "Rows":
        return cls(system.sequence.family, system.first, system.step, data, firsts, arcs)

    def lengths(self) -> list[tuple[int, int]]:
        """Those of the rows, each as a + b m, once the test is passed."""
        longest = max(self._least, 4 * self._age + 2)
        for count in range(self._least, longest + 1):
            self._test(count, count == longest)
        return [(self._length(r, self._least), slope) for r, slope in enumerate(self._slopes)]

    def _length(self, row: int, count: int) -> int:
        return sum(p[0] == row for p in self._fixed) + self._slopes[row] * count

    def _test(self, count: int, is_long: bool) -> None:
        """The three tests of docs/proofs.md, on the member with `count` cycles."""
        step, fixed = self._step, len(self._fixed)
        n = self._first + (count - self._least) * step
        below = self._family.member(n, step).poset.below
        spend(len(below) * (1 + len(self._arcs) / 20))
        below = reversed_relation(below) if self._is_dual else below
        cycle = [*[0] * fixed, *(i for i in range(count) for _ in self._tracks)]
        own = self._fixed + self._tracks * count
        cells = [(r, a + b * i + c * count) for (r, a, b, c), i in zip(own, cycle, strict=True)]
        lasts = [(r, first + self._length(r, count) - 1) for r, first in enumerate(self._firsts)]
        wanted = [(r, j) for r, last in lasts for j in range(self._firsts[r], last + 1)]
        need(sorted(cells) == wanted and set(lasts) <= set(cells), "the rows are not filled")
        element = {cell: x for x, cell in enumerate(cells)}

        def speeds(*elements: int) -> list[list[int]]:
            """Of their columns, as a cycle is added above them, or below them."""
            places = [cycle[x] for x in elements if x >= fixed]
            ways = [0] if is_long and max(places, default=-1) < count - self._age else []
            ways += [1] if is_long and min(places, default=-1) >= self._age else []
            return [
                [own[x][3] + (way * own[x][2] if x >= fixed else 0) for x in elements]
                for way in ways
            ]

        for y, (row, column) in enumerate(cells):
            for x in members_of(below[y]):
                is_related = column - cells[x][1] >= self._distance[cells[x][0]][row]
                is_kept = all(a <= b for a, b in speeds(x, y))
                need(is_related and is_kept, "a relation is not in the rows")
            for lower, gap in ((r, d) for r, s, d in self._arcs if s == row):
                if (x := element.get((lower, column - gap), -1)) >= 0:
                    is_kept = bool(below[y] >> x & 1) and all(a == b for a, b in speeds(x, y))
                elif column - gap < self._firsts[lower]:
                    is_kept = all(speed == 0 for (speed,) in speeds(y))
                else:
                    is_kept = all(speed >= self._slopes[lower] for (speed,) in speeds(y))
                need(is_kept, "the rows lack a relation")
        grows = ([self._slopes[r]] in speeds(element[r, last]) for r, last in lasts)
        need(not is_long or all(grows), "a row does not grow at its end")
