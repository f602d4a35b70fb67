"""Count linear extensions by a sweep: e(I) is the sum of e(I less the top of chain j).

One slab is updated in place. When the sweep reaches an ideal, its cell still holds the count
with one element fewer of chain 0, and the cells of its other neighbours are already new. Each
batch is a whole sweep, modulo a few primes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from umbral.circuits import primes as moduli
from umbral.circuits.integer_lanes import add_modulo, load_like, store_row, vector_of
from umbral.circuits.machine import aligned_zeros
from umbral.lattice.slabs import Slab, folded, layer_of, limit_table, slab_of
from umbral.lattice.stack import Point, Stack
from umbral.runtime.batches import run_batches, threads_that_fit
from umbral.runtime.checkpoint import fingerprint
from umbral.runtime.jit import Indices, Integers, kernel, writable

# So many values of l_0 advance together, so that the slab comes from memory once for them all.
_BAND = 6
# A residue is multiplied in three pieces, and so many of their products fit a word.
_PIECE_BITS, _PIECES, _PAIRS_AT_ONCE = 21, 3, 2**18
_NO_TWIN = -1


class _Sweep(NamedTuple):
    """All that a batch needs. `planes` lists the (l_0, l_1) in the order of the sweep."""

    limits: Indices
    lengths: Indices
    slab: Slab
    twin: int
    largest: int  # the size of the largest ideal that is visited
    planes: Indices
    readings: list[tuple[int, int]]  # for each member: after how many planes, and in which cell
    pairs: Indices | None  # or else: rows of two cells, and how often their product counts


def sweep_counts(
    stack: Stack,
    members: Sequence[Point],
    primes: Sequence[int],
    width: int,
    twin: int | None = None,
    mirror: Sequence[int] | None = None,
) -> list[int]:
    """The linear extensions of each of these nested ideals, modulo the product of the primes.

    A batch takes `width` primes. With `mirror`, the one member is the whole poset.
    """
    sweep = _prepare(stack, members, twin, mirror)
    key = fingerprint((stack.limits, members))
    batches = {
        f"sweep-{key}-{primes[i]}-{width}": (tuple(primes[i : i + width]),)
        for i in range(0, len(primes), width)
    }
    threads = threads_that_fit(8 * width * sweep.slab.cells, "a slab of the sweep")
    done = dict(run_batches(_batch, sweep, batches, "sweeping", width=threads))
    rows = np.hstack([np.frombuffer(done[name], "<i8").reshape(-1, width) for name in batches])
    basis, modulus = moduli.crt_basis(primes)
    return [
        int(sum(r * b for r, b in zip(row, basis, strict=True)) % modulus) for row in rows.tolist()
    ]


def _prepare(
    stack: Stack, members: Sequence[Point], twin: int | None, mirror: Sequence[int] | None
) -> _Sweep:
    limits, lengths = limit_table(stack, twin), list(map(len, stack.chains))
    slab, size = slab_of(limits, lengths, 1), sum(lengths)
    planes = _planes(limits[0, 1, : lengths[0] + 1])
    readings = []
    for member in members:
        point = folded(member, twin)
        place = np.flatnonzero((planes[:, 0] == point[0]) & (planes[:, 1] == point[1]))
        readings.append((int(place[0]) + 1, int(slab.find(point[1:]))))
    pairs = None if mirror is None else _middle_pairs(stack, slab, twin, mirror)
    return _Sweep(
        limits,
        np.array(lengths, np.int32),
        slab,
        _NO_TWIN if twin is None else twin,
        size if mirror is None else size // 2,
        planes,
        readings,
        pairs,
    )


def _planes(tops: Indices) -> Indices:
    """Within a band, each l_0 trails the one before it by one plane."""
    firsts = np.repeat(np.arange(len(tops)), tops + 1)
    seconds = np.concatenate([np.arange(top + 1) for top in tops.tolist()])
    order = np.lexsort((firsts, firsts + seconds, firsts // _BAND))
    return np.stack([firsts[order], seconds[order]], axis=1).astype(np.int32)


def _middle_pairs(stack: Stack, slab: Slab, twin: int | None, mirror: Sequence[int]) -> Indices:
    """A linear extension is an ideal of half the size, perhaps a middle element, and a filter.

    The mirror turns that filter into an ideal. A sweep that stops at half the size leaves both
    counts in the slab.
    """
    lengths = np.array(list(map(len, stack.chains)), np.int32)
    half, is_odd = divmod(int(lengths.sum()), 2)
    lower = layer_of(limit_table(stack, twin), lengths.tolist(), half)
    copies = np.ones_like(lower[0]) + (twin is not None and lower[twin] != lower[twin + 1])
    cells, limits, found = slab.find(lower[1:]), limit_table(stack, None), []
    for middle in range(len(lengths)) if is_odd else [None]:
        grown, fits = lower.copy(), np.ones(len(cells), bool)
        if middle is not None:
            grown[middle] += 1
            fits = grown[middle] <= lengths[middle]
            for i in range(middle):
                fits &= grown[middle] <= limits[i, middle, lower[i]]
        upper = (lengths[:, None] - grown[:, fits])[np.argsort(mirror)]
        if twin is not None:
            first, second = upper[twin : twin + 2]
            upper[twin : twin + 2] = np.maximum(first, second), np.minimum(first, second)
        found.append(np.stack([cells[fits], slab.find(upper[1:]), copies[fits]], axis=1))
    return np.concatenate(found).astype(np.int32)


def _batch(sweep: _Sweep, primes: tuple[int, ...]) -> bytes:
    arrays = sweep.limits, sweep.lengths, sweep.slab.first, sweep.planes
    limits, lengths, first, planes = map(writable, arrays)
    # One more cell stays 0, for the neighbours that are no ideals.
    values = aligned_zeros(sweep.slab.cells + 1, len(primes), np.int64)
    values[0] = 1
    found, done = {}, 0
    for stop, cell in sorted(sweep.readings):
        _sweep(limits, lengths, first, sweep.twin, sweep.largest, planes[done:stop], values, primes)
        found[stop, cell], done = values[cell].tolist(), stop
    rows = [found[reading] for reading in sweep.readings]
    if sweep.pairs is not None:
        rows = [_paired(values, writable(sweep.pairs), primes)]
    return np.array(rows, "<i8").tobytes()


def _paired(values: Integers, pairs: Indices, primes: Sequence[int]) -> list[int]:
    totals = [0] * len(primes)
    for start in range(0, len(pairs), _PAIRS_AT_ONCE):
        sums = np.zeros((2 * _PIECES - 1, len(primes)), np.int64)
        _add_products(values, pairs[start : start + _PAIRS_AT_ONCE], sums)
        for place, row in enumerate(sums.tolist()):
            totals = [t + (x << place * _PIECE_BITS) for t, x in zip(totals, row, strict=True)]
    return [total % p for total, p in zip(totals, primes, strict=True)]


@kernel
def _add_products(values: Integers, pairs: Indices, sums: Integers) -> None:
    mask = 2**_PIECE_BITS - 1
    for row in range(len(pairs)):
        left, right, copies = pairs[row, 0], pairs[row, 1], pairs[row, 2]
        for lane in range(values.shape[1]):
            a, b = values[left, lane], values[right, lane]
            for i in range(_PIECES):
                for j in range(_PIECES):
                    piece = (a >> i * _PIECE_BITS & mask) * (b >> j * _PIECE_BITS & mask)
                    sums[i + j, lane] += copies * piece


@kernel
def _sweep(
    limits: Indices,
    lengths: Indices,
    first: Indices,
    twin: int,
    largest: int,
    planes: Indices,
    values: Integers,
    primes: tuple[int, ...],
) -> None:
    """Row i of each table is about the first i + 1 coordinates of the current ideal."""
    last, base, blank = len(lengths) - 1, len(first) - 1, len(values) - 1
    p = vector_of(primes)
    point, room = np.empty(last, np.int64), np.empty(last, np.int64)
    tops = np.empty((last, last + 1), np.int64)  # the limit of each later chain
    # The children of the ideal's node, in column 0, and of its neighbour's in direction j.
    starts, counts = np.empty((last, last), np.int64), np.empty((last, last), np.int64)
    starts[0, 0], counts[0, 0] = first[0], first[1] - first[0]
    for plane in range(len(planes)):
        point[0], point[1], level = planes[plane, 0], planes[plane, 1], 1
        room[0] = largest - point[0]
        for j in range(1, last + 1):
            tops[0, j] = limits[0, j, point[0]]
        while point[1] <= room[0] and level:
            here = point[level]
            room[level] = room[level - 1] - here
            for j in range(level + 1, last + 1):
                tops[level, j] = min(tops[level - 1, j], limits[level, j, here])
            for j in range(level + 1):
                # On the diagonal of the twins, one neighbour is the twin of the other.
                is_own = j == level or (j == twin == level - 1 and here == point[j])
                parent, child = (0, here - 1) if is_own else (j, here)
                node = starts[level - 1, parent] + child
                if 0 <= child < counts[level - 1, parent]:
                    starts[level, j], counts[level, j] = first[node], first[node + 1] - first[node]
                else:
                    counts[level, j] = 0
            if level < last - 1:
                level += 1
                point[level] = 0
                continue
            own, total = starts[level, 0] - base, load_like(p, values, blank)
            for i in range(min(tops[level, last], room[level]) + 1):
                side = load_like(p, values, own + i)
                for j in range(1, last):
                    cell = starts[level, j] - base + i if i < counts[level, j] else blank
                    side = add_modulo(side, load_like(p, values, cell), p)
                total = add_modulo(total, side, p)
                store_row(values, own + i, total)
            while level > 1 and point[level] >= min(tops[level - 1, level], room[level - 1]):
                level -= 1
            if level == 1:
                break
            point[level] += 1
