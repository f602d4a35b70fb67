"""Knuth's enumeration of P-partitions of infinite posets ("A note on solid partitions").

Knuth lists topological sequences by backtracking. Sequences that reach the same ideal with the
same last element have the same continuations, so here they merge: that gives the series G(J) of
the order-reversing maps on each ideal J. Only the ideals up to half the largest n are needed.
The parts >= 2 of a partition lie on such an ideal J, and its positive parts on an ideal I that
contains J. These I are counted, not listed, so that

    sum of c(n) q^n  =  sum over J of q^(2|J|) G(J) * sum over I containing J of q^(|I| - |J|).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from posets.diagram import Diagram
from posets.order.structure import chain_cover
from umbral.circuits.kernel import primes
from umbral.infinite.knuth_compiled import count_above, layer_series
from umbral.lattice.connected.sets_compiled import as_rows
from umbral.lattice.layers_compiled import Lattice, joined
from umbral.runtime.checkpoint import fingerprint
from umbral.runtime.compiling.jit import Floats, Integers, until_stopped
from umbral.runtime.memory import OutOfMemory
from umbral.runtime.parallel.batches import on_another_thread, run_batches, threads
from umbral.runtime.resources import current, require
from umbral.runtime.units import show_bytes
from umbral.tasks.methods import NoRoute

_EXACT = 2**53
# Ideals J in one batch. Larger batches merge more states, and need more memory.
_BATCH = 40_000
_FIRST_POOL = 2**20


@dataclass(frozen=True)
class _Problem:
    down: Integers
    up: Integers
    terms: int
    modulus: float
    most_words: int


def reversing_series(diagram: Diagram, terms: int) -> list[int]:
    """c(0), ..., c(terms - 1), for weak relations and unit weights."""
    rough = search(diagram, terms, math.inf)
    if max(rough) < _EXACT:
        return rough
    # Doubles added fewer than 2^50 times in a row lose less than half of their sum.
    moduli = primes.enough_primes(2 * max(rough))
    basis, modulus = primes.crt_basis(moduli)
    columns = zip(*(search(diagram, terms, p) for p in moduli), strict=True)
    return [int(sum(r * b for r, b in zip(c, basis, strict=True)) % modulus) for c in columns]


def search(diagram: Diagram, terms: int, modulus: float) -> list[int]:
    """Numbers congruent to the coefficients; for an infinite modulus, see `knuth_compiled`."""
    words = len(diagram) // 64 + 1
    sets, budgets, series = [], [], []
    for size, (masks, values) in enumerate(_small_ideals(diagram, terms, float(modulus), words)):
        sets.append(masks ^ as_rows([(1 << len(diagram)) - 1], words))
        budgets.append(np.full(len(masks), terms - 1 - 2 * size))
        series.append(values.reshape(-1))
    require(3 * sum(a.nbytes for a in (*sets, *budgets, *series)), "the ideals of the search")
    everything, budget, flat = np.concatenate(sets), np.concatenate(budgets), np.concatenate(series)
    del sets, series
    # Ideals that agree on the late elements share a batch, since their sets will soon merge.
    order = on_another_thread(np.lexsort, ~everything.view(np.uint64).T)
    starts = np.cumsum(budget + 1) - budget - 1
    key = fingerprint((diagram.lower, terms, modulus, _BATCH))
    batches = {}
    for i in range(0, len(order), _BATCH):
        chosen = order[i : i + _BATCH]
        lengths = budget[chosen] + 1
        picks = np.repeat(starts[chosen] - np.cumsum(lengths) + lengths, lengths)
        batches[f"{key}-{i}"] = (
            everything[chosen],
            budget[chosen],
            flat[picks + np.arange(len(picks))],
        )
    del everything, flat
    run = current()
    shared = _Problem(
        as_rows(diagram.down, words),
        as_rows(diagram.up, words),
        terms,
        float(modulus),
        int(run.budget.free() / min(run.jobs, len(batches)) / 9),
    )
    totals = [0] * terms
    for _, data in run_batches(_count_batch, shared, batches, "searching"):
        found = np.frombuffer(data, "<f8")
        if not np.isfinite(found).all():
            raise NoRoute("the coefficients outgrow Knuth's search", advice="try --method umbral")
        totals = [total + int(x) for total, x in zip(totals, found, strict=True)]
    return totals


def _small_ideals(
    diagram: Diagram, terms: int, modulus: float, words: int
) -> Iterator[tuple[Integers, Floats]]:
    """For each size, the ideals J as bit sets, and as much of each G(J) as is needed."""
    half = (terms - 1) // 2
    small = [v for v, ideal in enumerate(diagram.down) if ideal.bit_count() <= half]
    part = diagram.convex_part(small)
    lattice = Lattice(part, chain_cover(part))
    singletons = as_rows([1 << v for v in small], words)
    keys, masks = lattice.bottom(), np.zeros((1, words), np.int64)
    starts, elements, sums = np.zeros(2, np.int32), np.zeros(0, np.int32), np.eye(1, terms)
    yield masks, sums
    with threads(current().jobs) as pool:
        for size in range(1, min(half, len(part)) + 1):
            keys, pieces = lattice.above(keys, pool)
            covers, length = joined(pieces), terms - 2 * size
            rows = len(covers.sources) + 2 * len(keys)
            require(8 * (rows * length + 3 * len(keys) * words), "the ideals of the search")
            sums = on_another_thread(
                partial(until_stopped, layer_series, *covers),
                *(starts, elements, sums, size, length, modulus),
            )
            starts, elements = covers.starts, covers.elements
            masks = masks[covers.sources[starts[:-1]]] | singletons[elements[starts[:-1]]]
            current().report("listing small ideals", size, half)
            yield masks, sums[starts[1:] + np.arange(len(keys))]


def _count_batch(shared: _Problem, sets: Integers, budgets: Integers, series: Floats) -> bytes:
    size = _FIRST_POOL
    while True:
        total, pool = np.zeros(shared.terms), np.empty(min(size, shared.most_words), np.int64)
        problem = sets, budgets, series, shared.down, shared.up
        if until_stopped(count_above, *problem, pool, shared.modulus, total):
            return total.astype("<f8").tobytes()
        if size >= shared.most_words:
            raise OutOfMemory(
                f"the search needs more than its {show_bytes(9 * shared.most_words)} of memory "
                "for each thread",
                advice="try fewer terms, fewer --jobs or a larger --memory",
            )
        size *= 4
        del pool
