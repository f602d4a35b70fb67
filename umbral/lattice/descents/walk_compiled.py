"""The walk by descents: nothing but shifts and additions of long polynomials.

Each cover of the lattice has a polynomial, which sums the paths that end with it. It is the sum of
those of the covers before it, each shifted if the two make a descent. A coefficient is split into
limbs, and one limb of every coefficient forms a *plane*. Carries wait while the limbs have room,
so for several layers each plane is a job of its own.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from umbral.lattice.narrow_compiled import Narrow
from umbral.runtime.compiling.jit import (
    Flag,
    Indices,
    Integers,
    Limbs,
    is_set,
    kernel,
    until_stopped,
)
from umbral.runtime.parallel.batches import gather, on_another_thread, threads
from umbral.runtime.resources import current, require

_BITS, _ROOM = 56, 255
# Coefficients that stay in the nearest cache while all their summands are added.
_BLOCK = 2048
# With fewer limbs in use, a second thread would cost more than it saves.
_SHARED_LIMBS = 50_000
# The columns of a cover's place: its polynomial is the first LENGTH entries of a SLOT, times
# q^OFFSET. If it is only a shift of another, it shares that one's slot, and is not NEW.
_SLOT, _OFFSET, _LENGTH, _NEW = range(4)


class _Program(NamedTuple):
    """The covers that enter ideal i are entering[entries[i]:entries[i + 1]]."""

    layers: Indices
    starts: Indices
    entries: Indices
    entering: Indices
    labels: Indices  # of the element that each cover adds
    shifts: Integers  # what a descent at an ideal of each size adds to the exponent
    places: Integers


Ends = list[tuple[int, fmpz_poly]]
"""The paths to one ideal, by their last element. That is -1 if they are not told apart."""


class Walk:
    def __init__(
        self, lattice: Narrow, labels: Sequence[int], shifts: Sequence[int], terms: int
    ) -> None:
        """It goes as far as there are `shifts`, and keeps the first so many terms."""
        self._lattice, layers = lattice, lattice.layers[: len(shifts) + 2]
        covers = int(lattice.starts[layers[-2]])
        require(60 * covers, "the ideal lattice")
        targets = lattice.targets[:covers]
        self._program = _Program(
            layers,
            lattice.starts,
            np.cumsum([0, *np.bincount(targets, minlength=layers[-1])], dtype=np.int32),
            np.argsort(targets, kind="stable").astype(np.int32),
            np.array(labels, np.int32)[lattice.elements[:covers]],
            np.array(shifts, np.int64),
            np.zeros((covers, 4), np.int64),
        )
        self._carries = np.zeros(len(shifts) + 1, np.uint8)
        slots, bits = on_another_thread(_lay_out, *self._program, terms, self._carries)
        shape = int(bits) // _BITS + 2, slots, int(self._program.places[:, _LENGTH].max())
        require(8 * shape[0] * shape[1] * shape[2], "the polynomials of the walk")
        self._planes, self._used = np.zeros(shape, np.uint64), 1
        self._planes[0, 0, 0] = 1

    def through(self, sizes: Sequence[int]) -> Iterator[int]:
        """Pause at the layer of each of these increasing sizes, which are at least 1."""
        run, k = current(), 1
        # The work of a layer grows like its number, for the limbs, times its length.
        firsts = self._lattice.starts[self._program.layers[: sizes[-1]]]
        work = np.cumsum(self._program.places[firsts, _LENGTH] * np.arange(1.0, len(firsts) + 1))
        with threads(run.jobs) as pool:
            for stop in sorted({*sizes, *np.flatnonzero(self._carries[: sizes[-1]]).tolist()}):
                self._advance(k, stop, pool, run.jobs)
                run.report("walking by descents", int(1000 * work[stop - 1] / work[-1]), 1000)
                if (k := stop) in sizes:
                    yield k

    def total(self, size: int) -> fmpz_poly:
        """At a pause: all the paths to the first ideal of the layer."""
        return fmpz_poly(self._coefficients(self._entering(self._program.layers[size])))

    def ends(self, size: int) -> Iterator[tuple[int, int, list[int]]]:
        """At a pause: each cover that enters the layer, as its ideal, its element and its paths."""
        for ideal in range(*self._program.layers[size : size + 2]):
            for cover in self._entering(ideal):
                yield ideal, int(self._lattice.elements[cover]), self._coefficients([cover])

    def _entering(self, ideal: int) -> list[int]:
        program = self._program
        covers: list[int] = program.entering[slice(*program.entries[ideal : ideal + 2])].tolist()
        return covers

    def _advance(self, first: int, stop: int, pool: Executor, jobs: int) -> None:
        """Work out the covers that leave these layers, and then carry."""
        program, planes = self._program, self._planes[: self._used + 1]
        live = program.places[slice(*program.starts[program.layers[stop - 1 : stop + 1]])]
        lengths = np.zeros(planes.shape[1], np.int64)
        np.maximum.at(lengths, live[:, _SLOT], live[:, _LENGTH])
        if lengths.sum() * self._used < _SHARED_LIMBS:
            jobs = 1
        shares = np.array_split(planes[:-1], min(jobs, self._used))
        add = partial(until_stopped, _add, *program, first, stop)
        gather(pool.submit(add, share) for share in shares)
        self._used += any(
            gather(pool.submit(_carry, planes, lengths, i, jobs) for i in range(jobs))
        )

    def _coefficients(self, covers: Sequence[int]) -> list[int]:
        places = self._program.places[covers, :_NEW].tolist()
        low = min(offset for _, offset, _ in places)
        terms = max(offset + length for _, offset, length in places) - low
        require(16 * low + terms * (240 + 48 * self._used), "the numerator")
        limbs = np.zeros((self._used + 1, terms), np.uint64)
        for slot, offset, length in places:
            limbs[:-1, offset - low :][:, :length] += self._planes[: self._used, slot, :length]
        for lower, upper in pairwise(limbs):
            upper += lower >> _BITS
        digits = np.ascontiguousarray(limbs[::-1].T, ">u8").view(np.uint8).reshape(terms, -1, 8)
        data, width = digits[:, :, -_BITS // 8 :].tobytes(), len(limbs) * _BITS // 8
        fields = np.frombuffer(data, f"V{width}").tolist()
        return [0] * low + list(map(int.from_bytes, fields))


@kernel
def _lay_out(
    layers: Indices,
    starts: Indices,
    entries: Indices,
    entering: Indices,
    labels: Indices,
    shifts: Integers,
    places: Integers,
    terms: int,
    carries: Flag,
) -> tuple[int, float]:
    """Fill `places`, and mark the layers that must be carried. Gives the number of slots, and a
    bound on the bits of a coefficient."""
    growth = np.ones(len(places), np.int64)  # of each cover's limbs, since the last carry
    held = np.full(len(places) + 1, -2, np.int64)  # for each slot, the last layer that refers to it
    places[: starts[1], _LENGTH], held[0], slots, bits, most = 1, 0, 1, 0.0, 1
    for k in range(1, len(shifts)):
        before = growth[starts[layers[k - 1]] : starts[layers[k]]]
        for i in range(layers[k], layers[k + 1]):
            if growth[entering[entries[i] : entries[i + 1]]].sum() > _ROOM:
                carries[k], bits, before[:] = 1, bits + np.log2(before.max()), 1
        free = 0
        for i in range(layers[k], layers[k + 1]):
            sources = entering[entries[i] : entries[i + 1]]
            for cover in range(starts[i], starts[i + 1]):
                low, high, slot = terms, 0, places[sources[0], _SLOT]
                for source in sources:
                    offset = places[source, _OFFSET] + shifts[k] * (labels[source] > labels[cover])
                    if offset < terms and places[source, _LENGTH]:
                        low, high = min(low, offset), max(high, offset + places[source, _LENGTH])
                if len(sources) > 1:
                    while held[free] >= k - 1:
                        free += 1
                    slot, slots, places[cover, _NEW] = free, max(slots, free + 1), 1
                places[cover, _SLOT], places[cover, _OFFSET], held[slot] = slot, low, k
                places[cover, _LENGTH] = max(min(high, terms) - low, 0)
                growth[cover] = growth[sources].sum()
        most = growth[starts[layers[k]] : starts[layers[k + 1]]].max()
    return slots, bits + np.log2(most)


@kernel
def _add(
    layers: Indices,
    starts: Indices,
    entries: Indices,
    entering: Indices,
    labels: Indices,
    shifts: Integers,
    places: Integers,
    first: int,
    last: int,
    planes: Limbs,
    stop: Flag,
) -> None:
    for p in range(len(planes)):
        # Numba knows this to be contiguous, and so uses vectors. It would not for `in planes`.
        plane = planes[p]
        for k in range(first, last):
            if is_set(stop):
                return
            for i in range(layers[k], layers[k + 1]):
                for cover in range(starts[i], starts[i + 1]):
                    length = places[cover, _LENGTH] * places[cover, _NEW]
                    for begin in range(0, length, _BLOCK):
                        block = plane[places[cover, _SLOT], begin : min(begin + _BLOCK, length)]
                        block[:] = 0
                        for source in entering[entries[i] : entries[i + 1]]:
                            shift = shifts[k] * (labels[source] > labels[cover])
                            lag = places[source, _OFFSET] + shift - places[cover, _OFFSET] - begin
                            low, high = max(lag, 0), min(lag + places[source, _LENGTH], len(block))
                            if low < high:
                                into = block[low:high]
                                terms = plane[places[source, _SLOT], low - lag : high - lag]
                                for t in range(np.uint64(high - low)):
                                    into[t] += terms[t]


@kernel
def _carry(planes: Limbs, lengths: Integers, part: int, parts: int) -> bool:
    """Move each limb's carry one plane up, in one part of each slot. No carry needs to ripple.
    Tells whether the top plane, which was 0, is now in use."""
    bits, mask, is_used = np.uint64(_BITS), np.uint64(2**_BITS - 1), False
    for slot in range(len(lengths)):
        start, end = lengths[slot] * part // parts, lengths[slot] * (part + 1) // parts
        for begin in range(start, end, _BLOCK):
            stop = min(begin + _BLOCK, end)
            for p in range(len(planes) - 2, -1, -1):
                lower, upper = planes[p, slot, begin:stop], planes[p + 1, slot, begin:stop]
                for t in range(np.uint64(len(lower))):
                    upper[t] += lower[t] >> bits
                    lower[t] &= mask
            is_used = is_used or planes[-1, slot, begin:stop].max() > 0
    return is_used
