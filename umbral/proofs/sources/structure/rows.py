"""A test that every member of a class is a given arrangement of rows, such as a Young diagram.

Row r has the columns from firsts[r] on. An *arc* (r, s, d) puts cell (r, j) below (s, j + d)
wherever both exist, and each row has the arc (r, r, 1). The arrangements that we use have no other
covers than these.

The column of an element is taken to be affine in its cycle and in the number of cycles. So each
condition is an affine equation or inequality, and it holds for all longer members if it holds in
one long member and does not get worse as that grows. docs/proofs.md has the argument.
"""

from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from posets.diagram import bits
from umbral.holonomic.ring import Line
from umbral.proofs.sources.structure.cycles import Cycles, Member

Cell = tuple[int, int]
Arc = tuple[int, int, int]


class Position(NamedTuple):
    """In cycle i of a member with c cycles, the column is start + by_cycle * i + by_length * c."""

    row: int
    start: int
    by_cycle: int
    by_length: int


class Rows(NamedTuple):
    """`positions` has one for each fixed element, and then one for each track."""

    firsts: Sequence[int]
    arcs: Sequence[Arc]
    positions: Sequence[Position]

    @classmethod
    def fitted(
        cls,
        firsts: Sequence[int],
        arcs: Sequence[Arc],
        member: Member,
        cells: Sequence[Cell],
        longer: Sequence[Cell],
    ) -> "Rows":
        """From the cells of a member, and of the one with another cycle."""
        count, positions = (len(member) - member.fixed) // member.width, []
        for x, (row, column) in enumerate(cells[: member.fixed + member.width]):
            by_cycle = cells[x + member.width][1] - column if x >= member.fixed else 0
            by_length = longer[x][1] - column
            positions.append(Position(row, column - by_length * count, by_cycle, by_length))
        return cls(firsts, arcs, positions)

    def lengths(self, member: Member) -> list[Line]:
        """Those of the rows, by the number of cycles."""
        rows = [position.row for position in self.positions]
        fixed, tracks = Counter(rows[: member.fixed]), Counter(rows[member.fixed :])
        return [Line(fixed[row], tracks[row]) for row in range(len(self.firsts))]

    def holds_from(self, cycles: Cycles) -> int | None:
        """The least number of cycles from which every member is this arrangement, if any."""
        count = long_count(cycles)
        if not self._fits(cycles.member(count), count, cycles.age):
            return None
        while count and self._fits(cycles.member(count - 1), count - 1, None):
            count -= 1
        return count

    def plain(self) -> dict[str, Any]:
        return {"positions": list(map(list, self.positions))}

    def _fits(self, member: Member, count: int, age: int | None) -> bool:
        """With an `age`, it must go on fitting as the member grows."""
        lengths, cycle_of = self.lengths(member), [0] * member.fixed
        positions = list(self.positions[: member.fixed])
        for x in range(member.fixed, len(member)):
            cycle, track = member.place(x)
            cycle_of.append(cycle)
            positions.append(self.positions[member.fixed + track])
        cells = [
            (p.row, p.start + p.by_cycle * i + p.by_length * count)
            for p, i in zip(positions, cycle_of, strict=True)
        ]
        wanted = [
            (r, first + j)
            for r, first in enumerate(self.firsts)
            for j in range(lengths[r].at(count))
        ]
        if sorted(cells) != wanted or not all(length.at(count) for length in lengths):
            return False
        element, distance = {cell: x for x, cell in enumerate(cells)}, self._distances()
        arcs = [*self.arcs, *((row, row, 1) for row in range(len(lengths)))]

        def speeds(*elements: int) -> list[list[int]]:
            """How their columns change as a cycle is added above them, and below them."""
            own = [cycle_of[x] for x in elements if x >= member.fixed]
            if age is None:
                return []
            ways = [0] if max(own, default=-inf) < count - age else []
            ways += [1] if own and min(own) >= age else []
            return [
                [positions[x].by_length + way * positions[x].by_cycle for x in elements]
                for way in ways
            ]

        for y, (row, column) in enumerate(cells):
            for x in bits(member.below[y]):
                is_related = column - cells[x][1] >= distance[cells[x][0]][row]
                if not is_related or any(a > b for a, b in speeds(x, y)):
                    return False
            for lower, _, gap in (arc for arc in arcs if arc[1] == row):
                if (x := element.get((lower, column - gap), -1)) >= 0:
                    is_kept = member.below[y] >> x & 1 and all(a == b for a, b in speeds(x, y))
                elif column - gap < self.firsts[lower]:
                    is_kept = all(own == 0 for (own,) in speeds(y))
                else:
                    is_kept = all(own >= lengths[lower].slope for (own,) in speeds(y))
                if not is_kept:
                    return False
        lasts = (
            element[r, first + lengths[r].at(count) - 1] for r, first in enumerate(self.firsts)
        )
        return age is None or all(
            [length.slope] in speeds(x) for x, length in zip(lasts, lengths, strict=True)
        )

    def _distances(self) -> list[list[float]]:
        """Cell (r, j) is below (s, k) if k - j is at least entry r, s."""
        rows = range(len(self.firsts))
        found = [[0 if r == s else inf for s in rows] for r in rows]
        for r, s, gap in self.arcs:
            found[r][s] = min(found[r][s], gap)
        for middle in rows:
            found = [[min(own[s], own[middle] + found[middle][s]) for s in rows] for own in found]
        return found


def equal_rows(cycles: Cycles, height: int, arcs: Sequence[Arc]) -> tuple[Rows, int] | None:
    """The rows, if every member from some number of cycles on has so many of one length, with
    these arcs. Row 0 must be the longest chain that is an ideal, and so on in what is left."""
    count = long_count(cycles)
    shorter, longer = (_peeled(cycles, cycles.member(c), height) for c in (count, count + 1))
    if not (shorter and longer):
        return None
    rows = Rows.fitted([0] * height, arcs, cycles.member(count), shorter, longer)
    least = rows.holds_from(cycles)
    if least is None or len(set(rows.lengths(cycles.member(0)))) > 1:
        return None
    return rows, least


def _peeled(cycles: Cycles, member: Member, height: int) -> list[Cell] | None:
    covers, cells = cycles.covers(member), dict[int, Cell]()
    for row in range(height):
        lower = Counter(b for a, b in covers if a not in cells)
        chains = {x: [x] for x in range(len(member)) if x not in cells and not lower[x]}
        for a, b in covers:
            if a in chains and lower[b] == 1:
                chains[b] = [*chains[a], b]
        # Of equal chains, the one on the first track is taken, however long the member.
        own = min(
            chains.values(),
            key=lambda chain: (-len(chain), sorted(x for x in chain if x >= member.fixed)),
            default=[],
        )
        cells |= {x: (row, column) for column, x in enumerate(own)}
    return [cells[x] for x in range(len(member))] if len(cells) == len(member) else None


def long_count(cycles: Cycles) -> int:
    """With so many cycles, a member has each kind of element and of relation away from its ends."""
    return 4 * cycles.age + 2
