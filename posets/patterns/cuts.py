"""Where to cut the members of a pattern: as narrowly as possible, and then as late.

The cut of member n leaves behind it only what every longer member has too. Its interface is a least
separator, in the Hasse diagrams, between the middle and all that will change. This is only a
search: `blocks` tests what comes of it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from posets.errors import NoBlocksError
from posets.patterns.members import Key, Members
from posets.patterns.separators import least_separator
from posets.poset import Poset

# A least cut may slant across the runs. This many steps are allowed for that.
_MOST_SLANT = 24
_LATER = Key(-1, 0)
_DEPENDS_ON_N = "the order in the middle of a member depends on where the member ends"


class Cut(NamedTuple):
    member: Poset  # on keys
    behind: set[Key]  # with the interface
    interface: list[Key]  # in the order of declaration


class Cutter:
    """It cuts the members from `level` to `level + period`, which stand for all."""

    def __init__(self, members: Members) -> None:
        self.members, reach = members, members.rhythm.reach
        start = members.head + members.shortest
        # These steps are behind every cut. What lies before them does not move with the blocks.
        self.middle = range(start, start + members.period + reach)
        slant = min(reach * sum(run.rate for run in members.runs), _MOST_SLANT)
        self.level = self.middle.stop + slant + members.depth + members.tail
        self._top = self.level + 2 * members.period + members.rhythm.tail
        longest = self._top + 2 * members.tail + members.depth
        self._long_ns = range(longest, longest + members.period)

    def liftings(self) -> list[set[Key]]:
        """Sets of elements at the tail that may be made first, and carried through every block.

        One that is tied to the middle must be. For one that is tied to the head, it may pay.
        """
        members, needed, useful = self.members, set(), set()
        longer = self._keyed(self._long_ns[0], ())
        for n in range(self.level, self.level + members.period):
            member = self._keyed(n, ())
            changing = set(_lacking(member, longer))
            for pair in _edges(member):
                early, late = sorted(pair, key=members.step)
                if members.step(early) < self.middle.stop and members.step(late) > n - members.tail:
                    if members.step(early) in self.middle:
                        needed.add(members.from_tail(late, n))
                    elif pair in changing:
                        useful.add(members.from_tail(late, n))
        return [needed] if useful <= needed else [needed, needed | useful]

    def cuts(self, lifted: Collection[Key]) -> tuple[list[Cut], Poset]:
        """The cuts, and a long member that agrees with all that is behind them."""
        longer = [self._keyed(n, lifted) for n in self._long_ns]
        # Backwards, so that each lies within the next; the first few only settle the others.
        cuts: list[Cut] = []
        for n in range(self._top, self.level - 1, -1):
            cuts.append(self._cut(n, lifted, longer, cuts[-1] if cuts else None))
        return cuts[::-1][: self.members.period + 1], longer[0]

    def _keyed(self, n: int, lifted: Collection[Key]) -> Poset:
        return self.members.poset(n).relabel(self.members.keyed(n, lifted))

    def _cut(
        self, n: int, lifted: Collection[Key], longer: Sequence[Poset], following: Cut | None
    ) -> Cut:
        member, declared = self._keyed(n, lifted), self.members.keyed(n, lifted).values()
        lasting = {
            key
            for key in declared
            if all(key in other and other.weight(key) == member.weight(key) for other in longer)
        }
        neighbours = defaultdict[Key, set[Key]](set)
        edges = [edge for poset in (member, *longer) for edge in _edges(poset)]
        if following:
            lasting &= following.behind
            edges += [(key, _LATER) for key in following.interface]
        for a, b in edges:
            neighbours[a].add(b)
            neighbours[b].add(a)
        ahead = {*neighbours, *declared} - lasting
        middle = {key for key in declared if self.members.step(key) in self.middle}
        while found := least_separator(neighbours, ahead, middle):
            interface, beyond = found
            behind = set(declared) - beyond
            if not (unsettled := self._unsettled(behind, member, longer)):
                return Cut(member, behind, [key for key in declared if key in interface])
            ahead |= unsettled
        raise NoBlocksError(_DEPENDS_ON_N)

    def _unsettled(self, behind: set[Key], member: Poset, longer: Sequence[Poset]) -> set[Key]:
        """An end of each relation behind the cut that some members have and others lack."""
        own, first, *others = (poset.subposet(behind) for poset in (member, *longer))
        # If even long members differ, no later cut helps, but carrying another element may.
        pairs = [pair for other in others for pair in _differences(first, other)]
        if pairs:
            return {min(pair, key=self.members.step) for pair in pairs}
        return {max(pair, key=self.members.step) for pair in _differences(own, first)}


def _edges(poset: Poset) -> list[tuple[Any, Any]]:
    return [*poset.cover_relations(), *poset.strict_relations()]


def _differences(first: Poset, second: Poset) -> list[tuple[Key, Key]]:
    return [] if first == second else [*_lacking(first, second), *_lacking(second, first)]


def _lacking(poset: Poset, other: Poset) -> Iterator[tuple[Key, Key]]:
    """The edges of a poset that do not hold in another, which has all its elements."""
    strict, known = set(poset.strict_relations()), set(other.strict_relations())
    for pair in _edges(poset):
        is_weaker = pair in strict and pair not in known
        if not other.is_lequal(*pair) or (
            is_weaker and not other.subposet(pair).strict_relations()
        ):
            yield pair
