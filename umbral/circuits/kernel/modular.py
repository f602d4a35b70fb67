"""Circuits evaluated modulo primes, in independent batches, and recombined by FLINT.

The number of primes comes from a proven bound on the coefficients, and the number of points
from a proven bound on the degree.
"""

import hashlib
import operator
from bisect import bisect
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np
from flint import fmpz

from posets.errors import TooLargeError
from umbral.algebra.arrays import integers
from umbral.algebra.dense import factorial, polynomial_bytes
from umbral.circuits.bounds import Bounds, may_use_circle
from umbral.circuits.circuit import DIVIDE, LANES, OPERATION, SHIFT, Circuit
from umbral.circuits.kernel import machine, residues
from umbral.circuits.kernel import primes as moduli
from umbral.circuits.kernel.interpolation import interpolate, interpolate_on_circle, progression
from umbral.runtime.checkpoint import fingerprint
from umbral.runtime.compiling.jit import Floats, Integers, Words, until_stopped, writable
from umbral.runtime.parallel.batches import (
    gather,
    on_another_thread,
    run_batches,
    threads,
    threads_that_fit,
)
from umbral.runtime.resources import current, require

# A batch runs about this many words, a fraction of a second, unless there would be too many.
_BATCH_WORDS = 12_000_000
_MOST_BATCHES = 20_000
# Each thread should get so many batches, unless they would be smaller than this.
_ROUNDS, _LEAST_BATCH_WORDS = 5, 1_000_000
_SLICE, _COLUMNS = 2**22, 2**12
_A_BATCH = "one batch of points"
# A circle has at most so many arcs, whose length is a power of 2. It saves about the work of so
# many words for each unknown.
_MOST_ARCS, _SAVED_WORDS = 32, 10_000
# What interpolation holds for each point: on a circle, and elsewhere.
_CIRCLE_BYTES, _PROGRESSION_BYTES = 80, 400


@dataclass(frozen=True)
class _Program:
    """A circuit whose DIVIDE words index `exponents`, with all else that a batch needs.

    If `passes` is not 0, the circuit's one result is for parts at most 0, 1, ..., passes - 1,
    and the last `results` of these are wanted.
    """

    code: Words
    slots: int
    results: int
    exponents: Integers
    divisions: int
    passes: int
    # Result j is multiplied by 1 - q^m for the exponents picks[starts[j]:starts[j+1]].
    starts: Integers
    picks: Integers

    def key(self) -> str:
        return fingerprint(
            (
                on_another_thread(lambda: hashlib.sha256(self.code.data).hexdigest()),
                self.passes,
                *(a.tolist() for a in (self.exponents, self.starts, self.picks)),
            )
        )

    @property
    def batch_bytes(self) -> int:
        rows = self.slots + 5 * len(self.exponents) + (self.divisions if self.passes else 0)
        return 8 * LANES * rows

    def at_points(self) -> "PointWork":
        words = (len(self.code) + 50 * len(self.exponents) + 5000) * max(self.passes, 1)
        heaviest = int(self.exponents.max(initial=1))
        return PointWork(_at_points, self, self.key(), words, heaviest, self.batch_bytes)


class PointWork(NamedTuple):
    """A way to evaluate some polynomials: `function(shared, p, g, first, vectors)` does so at
    the points g^(2j+1) modulo p, for `vectors` times LANES values of j."""

    function: Callable[..., bytes]
    shared: object
    key: str  # names the polynomials in a checkpoint
    words: int  # the work for each vector of points
    heaviest: int  # the largest m of any 1 - q^m that it divides by
    batch_bytes: int

    def values_at(self, p: int, g: int) -> list[int]:
        """At one point, a primitive root of the prime."""
        require(self.batch_bytes, _A_BATCH)
        values = np.frombuffer(on_another_thread(self.function, self.shared, p, g, 0, 1), "<f8")
        return [int(value) % p for value in values[::LANES]]


def numerators(
    circuit: Circuit,
    wanted: Sequence[Bounds],
    bounds: Sequence[int],
    passes: int = 0,
    step: int = 2,
) -> Iterator[list[fmpz]]:
    """The coefficients of each result of a circuit, times its denominator."""
    return interpolated(_prepare(circuit, wanted, passes).at_points(), wanted, bounds, step)


def interpolated(
    work: PointWork, wanted: Sequence[Bounds], bounds: Sequence[int], step: int = 2
) -> Iterator[list[fmpz]]:
    """The coefficients of each polynomial, given a bound on their size.

    The primes are 1 modulo `step`, unless the points go round a circle.
    """
    order = _circle_order(work, wanted)
    primes = moduli.enough_primes(max(bounds), order or step)
    products = list(accumulate(primes[:-1], operator.mul))
    used = [bisect(products, 2 * bound) + 1 for bound in bounds]
    roots = list(map(moduli.primitive_root, primes))
    lengths = [known.unknowns for known in wanted]
    if order:
        roots = [pow(g, (p - 1) // order, p) for g, p in zip(roots, primes, strict=True)]
        lengths = [order // (4 if wanted[0].mirror else 2)]
    # A point g^(2j+1) is no pole, and no two points meet, while exponents stay below p - 1.
    elif 4 * (max(lengths) + LANES) * work.heaviest >= primes[-1]:
        raise TooLargeError(
            "the degree is too large for the modular kernel", advice="try smaller weights"
        )
    require(8 * sum(map(operator.mul, used, lengths)), "the residues")
    values = [np.empty(shape) for shape in zip(used, lengths, strict=True)]

    def solve(i: int) -> None:
        method = interpolate_on_circle if order else interpolate
        for table, known in zip(values, wanted, strict=True):
            if i < len(table):
                table[i, : known.unknowns] = method(table[i], known, roots[i], primes[i])

    each = max(lengths) * (_CIRCLE_BYTES if order else _PROGRESSION_BYTES)
    width = current().jobs if current().budget.fits(each * current().jobs) else 1
    with threads(width) as pool, closing(_evaluate(work, primes, roots, values)) as finished:
        # A prime is interpolated as soon as it is whole, while the next ones run.
        gather([pool.submit(solve, i) for i in finished])
    return (_recombine(table, known, primes) for table, known in zip(values, wanted, strict=True))


def _circle_order(work: PointWork, wanted: Sequence[Bounds]) -> int | None:
    """An order for g whose odd powers are just enough points, if that is the quicker way.

    A power of 2 above `work.heaviest` divides it, so that no point is a pole.
    """
    if not may_use_circle(wanted):
        return None
    known = wanted[0]
    arc = 1 << max(work.heaviest // 2, known.degree // _MOST_ARCS).bit_length()
    points = (known.degree // arc + 1) * arc
    spare = (points // 2 if known.mirror else points) - known.unknowns
    return 2 * points if spare * work.words <= _SAVED_WORDS * known.unknowns else None


def _evaluate(
    work: PointWork, primes: Sequence[int], roots: Sequence[int], values: Sequence[Floats]
) -> Generator[int]:
    """Fill each polynomial's table, in which row i is modulo prime i. Yield each i that is done."""
    points = [max(t.shape[1] for t in values if i < len(t)) for i in range(len(primes))]
    vectors = [-(-count // LANES) for count in points]
    stride = _vectors_in_a_batch(work.words, sum(vectors))
    where = {
        f"{work.key}-{p}-{first}-{stride}": (i, first)
        for i, p in enumerate(primes)
        for first in range(0, vectors[i], stride)
    }
    batches = {
        name: (primes[i], roots[i], first, min(stride, vectors[i] - first))
        for name, (i, first) in where.items()
    }
    missing = [-(-count // stride) for count in vectors]
    width = threads_that_fit(work.batch_bytes, _A_BATCH)
    for name, data in run_batches(work.function, work.shared, batches, "evaluating", width=width):
        i, first = where[name]
        found = np.frombuffer(data, "<f8").reshape(len(values), -1)
        for row, table in zip(found, values, strict=True):
            if i < len(table):
                span = table[i, first * LANES : first * LANES + len(row)]
                span[:] = row[: len(span)]
        missing[i] -= 1
        if not missing[i]:
            yield i


def _vectors_in_a_batch(words: int, vectors: int) -> int:
    """A short job is cut finer, so that no thread waits long for the last batch. Not so with a
    checkpoint, whose batches must not depend on the number of threads."""
    run, batch = current(), _BATCH_WORDS
    if run.resources.checkpoint is None and run.resources.executor is None:
        batch = min(batch, max(words * vectors // (_ROUNDS * run.jobs), _LEAST_BATCH_WORDS))
    return max(batch // words, vectors // _MOST_BATCHES, 1)


def values_at(circuit: Circuit, p: int, g: int, results: int, passes: int) -> list[int]:
    """Each result at one point, a primitive root of the prime."""
    return _prepare(circuit, [Bounds((), 0)] * results, passes).at_points().values_at(p, g)


def counts(circuit: Circuit, sizes: Sequence[int], bound: int) -> list[int]:
    """Linear extensions, each at most `bound`. Every lane has a prime of its own."""
    needed = len(moduli.enough_primes(bound))
    primes = list(islice(moduli.primes_below(), -(-needed // LANES) * LANES))
    basis, modulus = moduli.crt_basis(primes[:needed])
    found = []
    for row, size in zip(_volumes(circuit, primes), sizes, strict=True):
        volume = sum((int(r) * b for r, b in zip(row.tolist(), basis, strict=False)), fmpz(0))
        found.append(int(volume * factorial(size) % modulus))
    return found


def counts_agree_at_fresh_primes(
    circuit: Circuit, sizes: Sequence[int], found: Sequence[int]
) -> bool:
    primes = list(islice(moduli.fresh_primes(), LANES))
    return all(
        (int(row[lane]) * factorial(size) - count) % primes[lane] == 0
        for row, size, count in zip(_volumes(circuit, primes), sizes, found, strict=True)
        for lane in range(2)
    )


def _volumes(circuit: Circuit, primes: Sequence[int]) -> Floats:
    require(2 * 8 * circuit.outputs * len(primes), "the residues")
    program = _prepare(circuit, [Bounds((), 0)] * circuit.outputs, 0)
    key = program.key()
    batches = {f"{key}-{primes[i]}": (primes[i : i + LANES],) for i in range(0, len(primes), LANES)}
    width = threads_that_fit(program.batch_bytes, _A_BATCH)
    done = dict(run_batches(_at_primes, program, batches, "evaluating", width=width))
    return np.hstack([np.frombuffer(done[name], "<f8").reshape(-1, LANES) for name in batches])


def _prepare(circuit: Circuit, wanted: Sequence[Bounds], passes: int) -> _Program:
    require(4 * len(circuit.code), "the circuit")
    code = np.array(circuit.code, np.uint32)
    slices = [code[i : i + _SLICE] for i in range(0, len(code), _SLICE)]
    factors = np.array([m for known in wanted for m in known.denominator], np.int64)
    present = np.bincount(factors, minlength=1) > 0
    divisions = 0
    for part in slices:
        divisors = part[part & OPERATION == DIVIDE] >> SHIFT
        present = np.append(
            present, np.zeros(max(int(divisors.max(initial=0)) + 1 - len(present), 0), bool)
        )
        present[divisors] = True
        divisions += len(divisors)
    index = np.cumsum(present) - 1
    for part in slices:
        divides = part & OPERATION == DIVIDE
        part[divides] = index[part[divides] >> SHIFT] << SHIFT | DIVIDE
    starts = np.cumsum([0, *(len(known.denominator) for known in wanted)])
    return _Program(
        code,
        circuit.slots,
        len(wanted),
        np.flatnonzero(present),
        divisions,
        passes,
        starts,
        index[factors],
    )


def _at_points(program: _Program, p: int, g: int, first: int, vectors: int) -> bytes:
    """The results at the points g^(2j+1), for `vectors` times LANES values of j."""
    points = progression(pow(g, 2 * first * LANES + 1, p), g * g % p, LANES, p)
    ratio = float(pow(g, 2 * LANES, p))
    code = writable(program.code)
    exponents, starts, picks = map(writable, (program.exponents, program.starts, program.picks))
    rows = program.slots, len(exponents), program.divisions if program.passes else 0
    out = np.zeros((vectors, program.results, LANES))
    scratch = map(machine.rows, rows)
    arguments = code, exponents, starts, picks, points, ratio, float(p), program.passes, out
    until_stopped(machine.run_at_points, *arguments, *scratch)
    return out.transpose(1, 0, 2).astype("<f8").tobytes()


def _at_primes(program: _Program, moduli: Sequence[int]) -> bytes:
    """The results with 1 / m for each 1 / (1 - q^m)."""
    primes = np.array(moduli, np.float64)
    table, out = machine.rows(len(program.exponents)), machine.rows(program.results)
    table[:] = program.exponents[:, None]
    residues.invert_rows(table, primes)
    slots = machine.rows(program.slots)
    until_stopped(machine.run, writable(program.code), table, primes, slots, table[:0], out)
    return out.astype("<f8").tobytes()


def _recombine(table: Floats, known: Bounds, primes: Sequence[int]) -> list[fmpz]:
    basis, modulus = moduli.crt_basis(primes[: len(table)])
    require(4 * polynomial_bytes(known.degree + 1, modulus.bit_length()), "the numerator")
    # In several variables, most coefficients are 0.
    present, half = np.flatnonzero(table[:, : known.unknowns].any(axis=0)), modulus // 2
    low = [fmpz(0)] * known.unknowns
    for start in range(0, len(present), _COLUMNS):
        places = present[start : start + _COLUMNS]
        sums = integers(table[:, places].astype(np.int64), basis)
        for place, value in zip(places.tolist(), sums, strict=True):
            low[place] = (value + half) % modulus - half
    return known.coefficients(low)
