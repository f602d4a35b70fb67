"""Polynomials and truncated series in one variable, on `fmpz_poly`."""

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import ceil, isqrt, lgamma, log
from typing import TypeVar

from flint import fmpz, fmpz_mpoly, fmpz_poly

from posets.errors import InputError
from umbral.runtime.resources import require

T = TypeVar("T")

# With fewer doublings than this, shifts and additions beat one multiplication.
_MOST_DOUBLINGS = 12
# A polynomial with fewer terms is not worth a look at the budget each time that it is used.
_LONG = 500
_SAMPLES, _WORD_BITS, _NARROWEST_FIELD = 16, 62, 8
# FLINT multiplies by a transform, in so many times the bits of the whole product; but term by term
# if one factor is this short.
_TRANSFORM_COPIES, _SHORT_FACTOR = 7, 6


def polynomial_bytes(length: float, bits: float) -> float:
    """FLINT keeps a small coefficient in a word, and a large one in a GMP integer."""
    return length * (8 if bits < _WORD_BITS else 56 + bits / 8)


def bytes_of(polynomial: fmpz_poly | fmpz_mpoly) -> float:
    """Judged from a few coefficients. Steps of the golden ratio keep in time with no period."""
    length = len(polynomial)
    if isinstance(polynomial, fmpz_poly) and (bits := polynomial.height_bits()) < _WORD_BITS:
        return polynomial_bytes(length, bits)
    at = polynomial.__getitem__ if isinstance(polynomial, fmpz_poly) else polynomial.coefficient
    places = [int(k * 0.618034 % 1 * length) for k in range(min(length, _SAMPLES))]
    coefficients = sum(polynomial_bytes(length / len(places), at(i).bit_length()) for i in places)
    return coefficients + length * _exponent_bytes(polynomial)


def _exponent_bytes(polynomial: fmpz_poly | fmpz_mpoly) -> int:
    """Of one term. FLINT packs exponents into words, in fields of equal width and a spare bit."""
    if isinstance(polynomial, fmpz_poly) or not polynomial:
        return 0
    exponents = polynomial.monomial(0)
    width = max(int(max(exponents)).bit_length() + 1, _NARROWEST_FIELD)
    return 8 * ceil(len(exponents) * width / 64)


def times(a: fmpz_poly, b: fmpz_poly, terms: int | None = None) -> fmpz_poly:
    """The product, cut to `terms` terms if that is given, if it fits the memory budget."""
    terms = len(a) + len(b) if terms is None else terms
    shorter, longer = sorted((min(len(a), terms), min(len(b), terms)))
    if longer > _LONG:
        bits = a.height_bits() + b.height_bits() + shorter.bit_length()
        size = bytes_of(a) + bytes_of(b)
        if shorter > _SHORT_FACTOR:
            size += _TRANSFORM_COPIES * (shorter + longer) * bits / 8
        require(size, "the next polynomial")
    return a.mul_low(b, terms)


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
    return fold(times, (one - one.left_shift(m) for m in powers), one)


def divide_series(series: fmpz_poly, m: int, terms: int, power: int = 1) -> fmpz_poly:
    """The series over (1 - q^m)^power, cut to `terms` terms."""
    if terms > m << _MOST_DOUBLINGS or (power > 1 and terms > m):
        length = terms // m
        bits = (lgamma(power + length) - lgamma(power) - lgamma(length + 1)) / log(2)
        require(3 * polynomial_bytes(length, bits) + 8 * terms, "the series")
        inverse = accumulate(
            range(1, terms // m + 1), lambda c, k: c * (power + k - 1) // k, initial=1
        )
        return times(series, fmpz_poly(list(inverse)).inflate(m), terms)
    if terms > _LONG:
        require(2 * polynomial_bytes(terms, series[len(series) // 2].bit_length()), "the series")
    while m < terms:
        series += series.truncate(terms - m).left_shift(m)
        m *= 2
    return series


def padded(polynomial: fmpz_poly, terms: int) -> list[int]:
    """The first `terms` coefficients."""
    polynomial = polynomial.truncate(terms) if len(polynomial) > terms else polynomial
    require(bytes_of(polynomial) + 24 * terms, "the list of coefficients")
    known = [int(polynomial[i]) for i in range(len(polynomial))]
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
    return padded(times(euler, _from_integers(coefficients), terms), terms)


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
    series, inverse, known = _from_integers(coefficients), fmpz_poly([1]), 1
    while known < terms:
        known = min(2 * known, terms)
        inverse = times(inverse, 2 - times(series, inverse, known), known)
    # The coefficient of q^n in q f'/f is the sum of d e(d) over the divisors d of n.
    sums = padded(times(series.derivative().left_shift(1), inverse, terms), terms)
    for d in range(1, terms):
        for multiple in range(2 * d, terms, d):
            sums[multiple] -= sums[d]
        sums[d] //= d
    return sums


def _from_integers(coefficients: Sequence[int]) -> fmpz_poly:
    require(sum(polynomial_bytes(1, c.bit_length()) for c in coefficients), "the series")
    return fmpz_poly(list(coefficients))


def _integers(coefficients: Sequence[int], refusal: str) -> list[int]:
    try:
        return list(map(operator.index, coefficients))
    except TypeError:
        raise InputError(refusal) from None
