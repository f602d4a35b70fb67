"""The members of a pattern that repeats, with their elements named by where they lie.

Far from both ends, a stretch of a member acts on the rest only through the order that it induces
on its neighbours. That order for one more period depends only on the order so far. So once it has
come round, every longer stretch can be shortened by a whole `period` with no change to the rest.
"""

from collections.abc import Collection
from functools import cache
from itertools import count
from typing import NamedTuple

from posets.errors import NoBlocksError
from posets.patterns.affine import Affine, N
from posets.patterns.pattern import Expansion, Pattern
from posets.patterns.runs import Rhythm
from posets.poset import Poset

# The search stops when the members that it has built have this many elements and relations.
_MOST_WORK = 1_500_000


class Key(NamedTuple):
    """An element, by its run and its place from the head of that run, or from its tail."""

    run: int
    place: int
    is_from_tail: bool = False


class Members:
    def __init__(self, pattern: Pattern, rhythm: Rhythm) -> None:
        self._pattern, self._work, self.rhythm, self.runs = pattern, 0, rhythm, rhythm.runs
        self._expanded, self.keys = cache(self._expand), cache(self._keys)
        # The steps at each end within which a link may be irregular.
        self.head, self.tail = rhythm.head + rhythm.reach + 1, rhythm.tail + rhythm.reach + 1
        self.shortest, self.period = self._repetition()

    @property
    def depth(self) -> int:
        """A stretch of more steps than this can be shortened, even beside another part."""
        return self.shortest + self.period + self.rhythm.reach

    def poset(self, n: int) -> Poset:
        return self._expanded(n)[1]

    def step(self, key: Key) -> int:
        """-1 for an element that has none, as it does not move with the others."""
        rate = self.runs[key.run].rate
        return key.place // rate if rate and not key.is_from_tail else -1

    def from_tail(self, key: Key, n: int) -> Key:
        return Key(key.run, self.runs[key.run].last.at({N: n}) - key.place, True)

    def keyed(self, n: int, lifted: Collection[Key]) -> dict[str, Key]:
        """As `keys`, but the `lifted` elements are counted from the tail."""
        turned = {label: self.from_tail(key, n) for label, key in self.keys(n).items()}
        return {x: turned[x] if turned[x] in lifted else key for x, key in self.keys(n).items()}

    def _expand(self, n: int) -> tuple[Expansion, Poset]:
        if self._work + self._pattern.most_elements(n) > _MOST_WORK:
            raise NoBlocksError("it is too long before it repeats")
        expansion, poset = self._pattern.expanded(n)
        self._work += 1 + len(poset) + len(expansion.edges)
        return expansion, poset

    def _keys(self, n: int) -> dict[str, Key]:
        """For each element, in the order of declaration."""
        elements, found = self._expanded(n)[0].elements, dict[str, Key]()
        for number, run in enumerate(self.runs):
            first, second = ([x.at({N: n}) for x in run.at(Affine(k))] for k in (0, 1))
            for k in range(run.last.at({N: n}) + 1):
                index = tuple(a + k * (b - a) for a, b in zip(first, second, strict=True))
                found.setdefault(elements[run.stem, index], Key(number, k))
        return {label: found[label] for label in elements.values()}

    def _repetition(self) -> tuple[int, int]:
        """The length from which a stretch's effect repeats, and with what period."""
        rhythm, margins = self.rhythm, self.head + self.tail - 1
        seen: dict[tuple[Poset, ...], int] = {}
        for n in count(max(rhythm.threshold, margins + max(rhythm.reach, 1)), rhythm.period):
            effects = tuple(map(self._effect, range(n, n + rhythm.period)))
            if effects in seen:
                break
            seen[effects] = n
        return seen[effects] - margins, n - seen[effects]

    def _effect(self, n: int) -> Poset:
        """The order that the middle of member n induces on its neighbours."""
        keys, middle = self.keys(n), range(self.head, n - self.tail + 1)
        inside = {label for label, key in keys.items() if self.step(key) in middle}
        edges = [e for e in self._expanded(n)[0].edges if e[0] in inside or e[1] in inside]
        outside = {
            label: self.from_tail(keys[label], n)
            if self.step(keys[label]) >= middle.stop
            else keys[label]
            for label in {label for a, b, _ in edges for label in (a, b)} - inside
        }
        return Expansion({}, edges, {}).poset().subposet(outside).relabel(outside)
