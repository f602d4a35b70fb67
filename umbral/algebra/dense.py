"""Polynomials and truncated series in one variable, on `fmpz_poly`."""

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import isqrt
from typing import TypeVar

from flint import fmpz, fmpz_poly

from posets.errors import InputError

T = TypeVar("T")

# With fewer doublings than this, shifts and additions beat one multiplication.
_MOST_DOUBLINGS = 12


def polynomial_bytes(length: float, bits: float) -> float:
    """FLINT keeps a small coefficient in a word, and a large one in a GMP integer."""
    return length * (8 if bits < 62 else 56 + bits / 8)


def factorial(n: int) -> fmpz:
    return fmpz(1).rising(n)


def factorial_over(n: int, divisors: Iterable[fmpz]) -> int:
    return int(factorial(n) // fold(operator.mul, divisors, fmpz(1)))


def fold(combine: Callable[[T, T], T], items: Iterable[T], empty: T) -> T:
    """Combine neighbours in a balanced tree, which keeps the operands of like size."""
    level = list(items) or [empty]
    while len(level) > 1:
        level = list(map(combine, level[::2], level[1::2])) + level[len(level) & ~1 :]
    return level[0]


def binomials(powers: Iterable[int]) -> fmpz_poly:
    """The product of 1 - q^m over these m."""
    one = fmpz_poly([1])
    return fold(operator.mul, (one - one.left_shift(m) for m in powers), one)


def divide_series(series: fmpz_poly, m: int, terms: int, times: int = 1) -> fmpz_poly:
    """The series over (1 - q^m)^times, cut to `terms` terms."""
    if terms > m << _MOST_DOUBLINGS or (times > 1 and terms > m):
        inverse = accumulate(
            range(1, terms // m + 1), lambda c, k: c * (times + k - 1) // k, initial=1
        )
        return series.mul_low(fmpz_poly(list(inverse)).inflate(m), terms)
    while m < terms:
        series += series.truncate(terms - m).left_shift(m)
        m *= 2
    return series


def padded(polynomial: fmpz_poly, terms: int) -> list[int]:
    """The first `terms` coefficients."""
    known = list(map(int, polynomial.truncate(terms).coeffs()))
    return known + [0] * (terms - len(known))


def topological_counts(coefficients: Sequence[int]) -> list[int]:
    """Knuth's d(0), d(1), ...: a series times (1-q)(1-q^2)(1-q^3)...

    Parameters
    ----------
    coefficients : sequence of int
        The first terms of the series, from q^0, as `series` gives them.

    Returns
    -------
    list of int
        As many terms. For an infinite poset, d(n) counts the topological sequences of index n.

    References
    ----------
    D. E. Knuth, *A note on solid partitions* (1970).

    Examples
    --------
    >>> from umbral import topological_counts
    >>> topological_counts([1, 1, 4, 10, 26])
    [1, 0, 2, 5, 12]
    """
    coefficients = _integers(coefficients, "only a series in q alone counts topological sequences")
    terms, euler = len(coefficients), fmpz_poly()
    for k in range(-isqrt(terms), isqrt(terms) + 1):
        euler[k * (3 * k - 1) // 2] = 1 - 2 * (k % 2)
    return padded(euler.mul_low(fmpz_poly(list(coefficients)), terms), terms)


def euler_exponents(coefficients: Sequence[int]) -> list[int]:
    """Knuth's e(0), e(1), ...: a series is the product of (1 - q^n)^-e(n).

    A pattern in the exponents suggests a product formula.

    Parameters
    ----------
    coefficients : sequence of int
        The first terms of the series, from q^0. The first must be 1.

    Returns
    -------
    list of int
        As many exponents, of which e(0) is 0.

    References
    ----------
    D. E. Knuth, *A note on solid partitions* (1970).

    Examples
    --------
    Plane partitions have MacMahon's product. Solid partitions leave their pattern at n = 6.

    >>> from umbral import euler_exponents, series
    >>> euler_exponents([1, 1, 3, 6, 13, 24])
    [0, 1, 2, 3, 4, 5]
    >>> euler_exponents(series("solid", terms=8))
    [0, 1, 3, 6, 10, 15, 20, 26]
    """
    terms = len(coefficients)
    if not terms:
        return []
    refusal = "only a series in q alone that starts with 1 has exponents"
    if (coefficients := _integers(coefficients, refusal))[0] != 1:
        raise InputError(refusal)
    series, inverse, known = fmpz_poly(list(coefficients)), fmpz_poly([1]), 1
    while known < terms:
        known = min(2 * known, terms)
        inverse = inverse.mul_low(2 - series.mul_low(inverse, known), known)
    # The coefficient of q^n in q f'/f is the sum of d e(d) over the divisors d of n.
    sums = padded(series.derivative().left_shift(1).mul_low(inverse, terms), terms)
    for d in range(1, terms):
        for multiple in range(2 * d, terms, d):
            sums[multiple] -= sums[d]
        sums[d] //= d
    return sums


def _integers(coefficients: Sequence[int], refusal: str) -> list[int]:
    try:
        return list(map(operator.index, coefficients))
    except TypeError:
        raise InputError(refusal) from None
