"""The whole lattice of a long, narrow poset, in one call and with no sets of elements.

An ideal is its *parent* with one more element, the one of the largest number. Adding a smaller
element v to P + u gives (P + v) + u, and P + v lies in the same layer. So each cover is found from
two earlier ones, and the work is linear in the size of the lattice.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from posets.diagram import Diagram
from umbral.runtime.compiling.jit import Indices, inlined, kernel
from umbral.runtime.parallel.batches import on_another_thread
from umbral.runtime.resources import require
from umbral.tasks.methods import NoRoute

_COVER_BYTES = 24
# An estimate of the covers is taken to be wrong at so many times as many, plus a few.
_OVERRUN, _FEW_COVERS, _MOST_COVERS = 16, 10**6, 2**31 - 1


class Narrow(NamedTuple):
    """The ideals of size k are layers[k] .. layers[k + 1] - 1, and the first of them holds the
    elements 0..k-1. The covers that leave ideal i are starts[i] .. starts[i + 1] - 1."""

    layers: Indices
    starts: Indices
    elements: Indices  # what each cover adds
    targets: Indices


def narrow_lattice(diagram: Diagram, covers: float) -> Narrow:
    """It has about so many covers."""
    rows = (*_packed(diagram.lower), *_packed(diagram.upper))
    room = 2 * int(covers) + 2 * len(diagram) + 2
    while room <= min(_OVERRUN * covers + _FEW_COVERS, _MOST_COVERS):
        require(_COVER_BYTES * room, "the ideal lattice")
        sizes = len(diagram) + 2, room + 2, room, room
        lattice = Narrow(*(np.zeros(size, np.int32) for size in sizes))
        if on_another_thread(_fill, *rows, *lattice):
            return lattice
        room *= 2
    raise NoRoute("the ideal lattice has outgrown its estimate")


def _packed(rows: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return starts, np.fromiter(chain.from_iterable(rows), np.int32, starts[-1])


@kernel
def _fill(
    lower_starts: Indices,
    lower: Indices,
    upper_starts: Indices,
    upper: Indices,
    layers: Indices,
    starts: Indices,
    elements: Indices,
    targets: Indices,
) -> bool:
    """False if the arrays are too short. An ideal has its covers in the order of the elements."""
    size, room = len(layers) - 2, len(elements)
    parent, last = np.empty(room + 1, np.int32), np.empty(room + 1, np.int32)
    parent[0], last[0], layers[1], ideals, covers = 0, -1, 1, 1, 0
    for v in range(size):
        if lower_starts[v] == lower_starts[v + 1]:
            elements[covers] = v
            covers += 1
    starts[1] = covers
    for k in range(size):
        for i in range(layers[k], layers[k + 1]):
            for cover in range(starts[i], starts[i + 1]):
                v = elements[cover]
                if v < last[i]:
                    continue
                # A new ideal. It can take what its parent could, and what v has set free.
                most = starts[i + 1] - starts[i] + upper_starts[v + 1] - upper_starts[v]
                if covers + most > room:
                    return False
                parent[ideals], last[ideals], targets[cover] = i, v, ideals
                for other in range(starts[i], starts[i + 1]):
                    elements[covers] = elements[other]
                    covers += other != cover
                for w in upper[upper_starts[v] : upper_starts[v + 1]]:
                    below = lower[lower_starts[w] : lower_starts[w + 1]]
                    if _holds_all(ideals, below, elements[starts[i]], parent, last):
                        place = covers
                        while place > starts[ideals] and elements[place - 1] > w:
                            elements[place] = elements[place - 1]
                            place -= 1
                        elements[place] = w
                        covers += 1
                ideals += 1
                starts[ideals] = covers
        layers[k + 2] = ideals
        # The other covers of the layer lead to ideals that now exist.
        for i in range(layers[k], layers[k + 1]):
            for cover in range(starts[i], starts[i + 1]):
                if elements[cover] < last[i]:
                    sibling = _target(parent[i], elements[cover], starts, elements, targets)
                    targets[cover] = _target(sibling, last[i], starts, elements, targets)
    return True


@inlined
def _holds_all(ideal: int, wanted: Indices, least: int, parent: Indices, last: Indices) -> bool:
    """`wanted` increases, and the ideal is known to hold every element below `least`."""
    i = len(wanted) - 1
    while i >= 0 and wanted[i] >= least and last[ideal] >= wanted[i]:
        i -= last[ideal] == wanted[i]
        ideal = parent[ideal]
    return bool(i < 0 or wanted[i] < least)


@inlined
def _target(ideal: int, v: int, starts: Indices, elements: Indices, targets: Indices) -> int:
    cover = starts[ideal]
    while elements[cover] != v:
        cover += 1
    return int(targets[cover])
