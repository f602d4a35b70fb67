"""The lattice of order ideals, one layer at a time.

Cover the poset by chains. An ideal is how much it holds of each, and these counts are packed
into as many words as they need. Adding from one chain adds a constant to the key, so the next
layer is a merge of sorted streams: no hashing, and memory is read in order.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from posets.diagram import Diagram, mask_of
from umbral.runtime.compiling.jit import Indices, Integers, kernel
from umbral.runtime.parallel.batches import gather
from umbral.runtime.resources import require

_WORD_BITS = 62
_EXHAUSTED = 2**63 - 1
# Ideals in one piece of work: enough to pay for a thread, few enough to stay in cache.
_PIECE = 16_384
# The side of a box of ideals whose values stay in cache together.
_TILE = 8


class Covers(NamedTuple):
    """Ideal i covers the ideals sources[starts[i]:starts[i+1]], by those `elements`."""

    starts: Indices
    sources: Indices
    elements: Indices


class Lattice:
    def __init__(self, diagram: Diagram, chains: Sequence[Sequence[int]]) -> None:
        self._masks = [mask_of(chain) for chain in chains]
        # Each field has a guard bit on top, so one subtraction compares all fields of a word.
        self._fields: list[tuple[int, int]] = []
        guards, room = [0], _WORD_BITS
        for chain in chains:
            width = (len(chain) + 1).bit_length() + 1
            if width > room:
                guards, room = [*guards, 0], _WORD_BITS
            room -= width
            self._fields.append((len(guards) - 1, room))
            guards[-1] |= 1 << room + width - 1
        self._guards = tuple(guards)
        place = {v: (c, i) for c, chain in enumerate(chains) for i, v in enumerate(chain)}
        # Row offset + i: what an ideal must hold to take element i of a chain. A last row for
        # each chain asks for more than it has.
        needs: list[list[int]] = []
        elements, layout = [], []
        for c, chain in enumerate(chains):
            layout.append((*self._fields[c], (1 << (len(chain) + 1).bit_length()) - 1, len(needs)))
            for v in chain:
                needs.append(self._pack({place[u][0]: place[u][1] + 1 for u in diagram.lower[v]}))
            needs.append(self._pack({c: len(chain) + 1}))
            elements += [*chain, -1]
        self._layout = np.array(layout, np.int64).reshape(-1, 4)
        self._needs = np.array(needs, np.int64).reshape(-1)
        self._elements = np.array(elements, np.int32)
        # What each element adds to a key.
        steps = [self._pack({place[v][0]: 1}) for v in range(len(diagram))]
        self.steps = np.array(steps, np.int64).reshape(-1, len(guards))

    def bottom(self) -> Integers:
        return np.zeros((1, len(self._guards)), np.int64)

    def find(self, keys: Integers, ideal: int) -> int:
        """The index of an ideal in its layer."""
        key = self._pack({c: (ideal & mask).bit_count() for c, mask in enumerate(self._masks)})
        low, high = 0, len(keys)
        for word, value in enumerate(key):
            column = keys[low:high, word]
            low, high = (low + int(column.searchsorted(v)) for v in (value, value + 1))
        return low

    def above(self, keys: Integers, pool: Executor) -> tuple[Integers, list[Covers]]:
        """The next layer, and its covers in consecutive pieces."""
        words, width = len(self._guards), len(self._layout)
        require(len(keys) * (32 * words + 10 * min(width, 24)), "a layer of the ideal lattice")
        count = -(-len(keys) // _PIECE)
        if count > 1:
            count += count % 2  # so that two threads finish together
        cuts = [-1, *(len(keys) * i // count for i in range(1, count)), len(keys)]
        tables = (keys.reshape(-1), self._guards, self._layout, self._needs, self._elements)
        if count == 1 and keys[0].any():
            pieces = [_merge(*tables, *cuts)]
        else:
            pieces = gather(pool.submit(_merge, *tables, *cuts[i : i + 2]) for i in range(count))
        merged = np.concatenate([piece[0] for piece in pieces]).reshape(-1, words)
        return merged, [Covers(*piece[1:]) for piece in pieces]

    def tiled(self, keys: Integers) -> Integers:
        """An order of these ideals, subsets first, that finishes one small box at a time."""
        within = self._pack(dict(enumerate(self._layout[:, 2] & _TILE - 1)))
        return np.lexsort([*keys.T[::-1], *(keys & ~np.array(within)).T[::-1]])

    def _pack(self, counts: dict[int, int]) -> list[int]:
        key = [0] * len(self._guards)
        for c, count in counts.items():
            key[self._fields[c][0]] += count << self._fields[c][1]
        return key


def joined(pieces: Sequence[Covers]) -> Covers:
    """The pieces of a layer as one."""
    offsets = np.cumsum([0, *(len(piece.sources) for piece in pieces)])
    starts = [piece.starts[1:] + offset for piece, offset in zip(pieces, offsets, strict=False)]
    return Covers(
        np.concatenate([[0], *starts]).astype(np.int32),
        np.concatenate([piece.sources for piece in pieces]),
        np.concatenate([piece.elements for piece in pieces]),
    )


@kernel
def _first_reaching(keys: Integers, words: int, word: int, step: int, pivot: int) -> int:
    """The first key that is at least keys[pivot], once `step` is added to one of its words."""
    low, high = 0, len(keys) // words
    if pivot < 0 or pivot == high:
        return max(pivot, 0)
    while low < high:
        middle = (low + high) // 2
        difference = 0
        for t in range(words):
            if not difference:
                difference = keys[middle * words + t] + step * (t == word) - keys[pivot * words + t]
        if difference < 0:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def _merge(
    keys: Integers,
    guards: tuple[int, ...],
    layout: Integers,
    needs: Integers,
    elements: Indices,
    first: int,
    last: int,
) -> tuple[Integers, Indices, Indices, Indices]:
    """The ideals of the next layer from keys[first] up to keys[last], with their covers."""
    # `guards` is a tuple so that its length is known when compiling.
    words, width = len(guards), len(layout)
    at, stop = np.empty(width, np.int64), np.empty(width, np.int64)
    room = 0
    for c in range(width):
        at[c] = _first_reaching(keys, words, layout[c, 0], 1 << layout[c, 1], first)
        stop[c] = _first_reaching(keys, words, layout[c, 0], 1 << layout[c, 1], last)
        room += stop[c] - at[c] + 1
    # Each chain's stream: the grown keys, where they come from, and by which element.
    grown, origin = np.empty(room * words, np.int64), np.empty((room, 2), np.int32)
    n = 0
    for c in range(width):
        word, shift, field, offset = layout[c, 0], layout[c, 1], layout[c, 2], layout[c, 3]
        begin = at[c]
        at[c] = n
        for i in range(begin, stop[c]):
            row = offset + (keys[np.uint64(i * words + word)] >> shift & field)
            fits = True
            for t in range(words):
                key = keys[np.uint64(i * words + t)]
                left = (key | guards[t]) - needs[np.uint64(row * words + t)]
                fits &= left & guards[t] == guards[t]
                grown[np.uint64(n * words + t)] = key + ((t == word) << shift)
            origin[np.uint64(n), 0], origin[np.uint64(n), 1] = i, elements[np.uint64(row)]
            n += fits
        for t in range(words):
            grown[n * words + t] = _EXHAUSTED
        n += 1
    covers = n - width
    merged, starts = np.empty(covers * words, np.int64), np.empty(covers + 1, np.int32)
    sources, added = np.empty(covers + 1, np.int32), np.empty(covers + 1, np.int32)
    ideals = edges = 0
    while edges < covers:
        least = at[0]
        for c in range(1, width):
            smaller = False
            for t in range(words - 1, -1, -1):
                a, b = grown[np.uint64(at[c] * words + t)], grown[np.uint64(least * words + t)]
                smaller = (a < b) | ((a == b) & smaller)
            least = at[c] if smaller else least
        starts[np.uint64(ideals)] = edges
        for t in range(words):
            merged[np.uint64(ideals * words + t)] = grown[np.uint64(least * words + t)]
        for c in range(width):
            head, same = at[c], True
            for t in range(words):
                same &= grown[np.uint64(head * words + t)] == grown[np.uint64(least * words + t)]
            sources[np.uint64(edges)] = origin[np.uint64(head), 0]
            added[np.uint64(edges)] = origin[np.uint64(head), 1]
            edges += same
            at[c] = head + same
        ideals += 1
    starts[ideals] = edges
    return (
        merged[: ideals * words].copy(),
        starts[: ideals + 1].copy(),
        sources[:edges],
        added[:edges],
    )
