"""The number-theoretic transform, for primes that allow one: interpolation, and long products.

With several variables there are far more points than words of circuit, so interpolation is the
work. FLINT would multiply faster than this, but not as fast as it takes to hand it the numbers.
"""

import numpy as np

from umbral.circuits.kernel.lanes import multiply, reduce
from umbral.circuits.kernel.residues import running_products, times
from umbral.runtime.compiling.jit import Floats, kernel

# Doubles that stay in the cache near a core.
_BLOCK = 2**14


class Transform:
    """Cyclic products of `size` terms, a power of 2 that divides p - 1. g is a primitive root."""

    def __init__(self, size: int, g: int, p: int) -> None:
        self._size, self._p = size, p
        root = pow(g, (p - 1) // size, p)
        self._forward, self._backward = (_twiddles(w, size, p) for w in (root, pow(root, -1, p)))

    def product(self, a: Floats, b: Floats) -> Floats:
        p, spectra = float(self._p), np.zeros((2, self._size))
        spectra[0, : len(a)], spectra[1, : len(b)] = a, b
        for row in spectra:
            _transform(row, self._forward, p, True)
        result = times(spectra[0], spectra[1], p)
        _transform(result, self._backward, p, False)
        return times(result, np.full(self._size, float(pow(self._size, -1, self._p))), p)


def fourier_sums(values: Floats, root: int, powers: Floats, p: int) -> Floats:
    """The polynomial with the coefficients `values`, at the first `powers` of a root of unity.

    The root's order is the number of values: a power of 2 times a small odd number k. Every k-th
    value goes into one transform, and Horner's rule puts the k results together.
    """
    size = len(values) & -len(values)
    count, order = len(values) // size, np.zeros(1, np.int64)
    while len(order) < size:
        order = np.concatenate([2 * order, 2 * order + 1])
    twiddles = _twiddles(pow(root, count, p), size, p)
    spectra = values.reshape(size, count).T.take(order, axis=1)
    for row in spectra:
        _transform(row, twiddles, float(p), False)
    sums = np.zeros(len(powers))
    for start in range(0, len(powers), size):
        _horner(spectra, powers[start : start + size], float(p), sums[start : start + size])
    return sums


@kernel
def _horner(rows: Floats, points: Floats, p: float, sums: Floats) -> None:
    inverse = 1.0 / p
    for r in range(len(rows)):
        row = rows[len(rows) - 1 - r]
        for i in range(len(points)):
            sums[i] = reduce(multiply(sums[i], points[i], p, inverse) + row[i], p, inverse)


def _twiddles(root: int, size: int, p: int) -> Floats:
    """Entries half..2 half - 1 are the first powers of a root of order 2 half."""
    table, half = np.zeros(size), size // 2
    table[half:] = running_products(np.full(half - 1, float(root)), float(p))
    while half := half // 2:
        table[half : 2 * half] = table[2 * half : 4 * half : 2]
    return table


@kernel
def _transform(values: Floats, twiddles: Floats, p: float, is_forward: bool) -> None:
    """Forward, it leaves the spectrum in bit-reversed order; backward, it expects that.

    A block is finished before the next is begun, so that only the wide levels leave the cache.
    """
    size, inverse = len(values), 1.0 / p
    block = min(size, _BLOCK)
    for begin in range(0, size, block):
        # The spans that begin at this block, widest first; or that end with it, narrowest first.
        span = size if is_forward else 2
        while 2 <= span <= size:
            first = begin if is_forward or span <= block else begin + block - span
            has_turn = first >= 0 and first % span == 0
            for start in range(first, first + block if has_turn else first, span):
                # Unsigned indices spare Numba its test for negative ones, and let it use vectors.
                half, low = np.uint64(span // 2), np.uint64(start)
                high = low + half
                if is_forward:
                    for i in range(half):
                        a, b = values[low + i], values[high + i]
                        values[low + i] = reduce(a + b, p, inverse)
                        values[high + i] = multiply(a - b, twiddles[half + i], p, inverse)
                else:
                    for i in range(half):
                        a = values[low + i]
                        b = multiply(values[high + i], twiddles[half + i], p, inverse)
                        values[low + i] = reduce(a + b, p, inverse)
                        values[high + i] = reduce(a - b, p, inverse)
            span = span // 2 if is_forward else span * 2
