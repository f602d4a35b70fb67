"""The terms of a long polynomial as text, a short run at a time.

FLINT's `str` and `monoms` are slow, and only its coefficients leave it quickly. So the exponents of
a term are packed into one number, its *key*, which is carried out inside a coefficient.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat

from flint import fmpq, fmpz, fmpz_mpoly

from umbral.algebra.dense import bytes_of

_RUN_BYTES = 2**18
# What all the remembered words may hold, and what one holds besides its letters.
_REMEMBERED_BYTES, _WORD_BYTES = 2**23, 150
# Up to so many bits, Python spells an integer sooner than FLINT does.
_SHORT_BITS = 100


Power = Callable[[int, int], str]
"""Spells the variable with this number, to this exponent."""


def spelled_terms(
    polynomial: fmpz_mpoly, before: str, power: Power, divisor: int = 1
) -> Iterator[str]:
    """Runs of terms, lowest first. A term is `before`, then its coefficient over `divisor`, then
    a power of each variable."""
    radices = [max(int(degree), 0) + 1 for degree in polynomial.degrees()]
    left, right, radix = _halves(power, radices, 0, _REMEMBERED_BYTES // (2 * len(radices)))
    for run in _runs(polynomial):
        coefficients = run.coeffs()
        keys = list(map(int, map(operator.floordiv, _keyed(run, radices).coeffs(), coefficients)))
        if len(keys) < len(run):
            keys.append(0)  # of the constant term
        # The columns are filled from the end, as FLINT has the highest term first.
        cells = [before] * (4 * len(keys))
        cells[-3::-4] = numerals(coefficients, divisor)
        cells[-2::-4] = map(left.__getitem__, map(operator.floordiv, keys, repeat(radix)))
        cells[-1::-4] = map(right.__getitem__, map(operator.mod, keys, repeat(radix)))
        yield "".join(cells)


def numerals(coefficients: Sequence[fmpz], divisor: int) -> Iterator[str]:
    if divisor > 1:
        return (str(fmpq(c, divisor)) for c in coefficients)
    if max(map(fmpz.bit_length, coefficients)) <= _SHORT_BITS:
        return map(str, map(int, coefficients))
    return map(str, coefficients)


class _Words(dict[int, str]):
    """The powers of the variables from `first` on, by key, in at most `room` bytes. A new word is
    joined from its halves, which recur in more terms than it does."""

    def __init__(self, power: Power, radices: Sequence[int], first: int, room: int) -> None:
        self._power, self._first, self._room = power, first, room
        self._count = len(radices)
        if self._count > 1:
            self._left, self._right, self._radix = _halves(power, radices, first, room)

    def __missing__(self, key: int) -> str:
        if self._count > 1:
            word = self._left[key // self._radix] + self._right[key % self._radix]
        else:
            word = self._power(self._first, key) if self._count else ""
        if len(self) * (_WORD_BYTES + len(word)) > self._room:
            self.clear()
        self[key] = word
        return word


def _halves(
    power: Power, radices: Sequence[int], first: int, room: int
) -> tuple[_Words, _Words, int]:
    """The words of each half of the variables, and the radix that parts a key between them."""
    half = (len(radices) + 1) // 2
    left = _Words(power, radices[:half], first, room)
    return left, _Words(power, radices[half:], first + half, room), math.prod(radices[half:])


def _keyed(polynomial: fmpz_mpoly, radices: Sequence[int]) -> fmpz_mpoly:
    """Each term times its key. The operator x d/dx multiplies a term by its exponent of x."""
    total, stride = polynomial.context().constant(0), 1
    for i in reversed(range(len(radices))):
        total = total + polynomial.derivative(i) * (stride * polynomial.context().gen(i))
        stride *= radices[i]
    return total


def _runs(polynomial: fmpz_mpoly) -> Iterator[fmpz_mpoly]:
    """Non-zero polynomials that add up to this one. Each has lower terms than the next."""
    waiting = [polynomial] if polynomial else []
    while waiting:
        part = waiting.pop()
        if len(part) == 1 or bytes_of(part) <= _RUN_BYTES:
            yield part
            continue
        # The order is lexicographic, so the terms are sorted by the first exponent that varies.
        highest, middle, lowest = map(part.monomial, (0, len(part) // 2, len(part) - 1))
        i = next(i for i, e in enumerate(highest) if e != lowest[i])
        low = part % part.context().gen(i) ** max(middle[i], lowest[i] + 1)
        waiting += [part - low, low]
