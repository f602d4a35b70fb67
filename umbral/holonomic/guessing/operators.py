"""Guess a linear recurrence with polynomial coefficients. It must hold on terms not fitted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpz_poly

from umbral.holonomic.guessing import fitting
from umbral.holonomic.operators import Operator
from umbral.holonomic.ring import PRIME, Exponents, Line, Polynomial, Ring, shifted

HIGHEST_ORDER, HIGHEST_DEGREE = 6, 12
_HELD_OUT = 4
# The first members of a family are often exceptions.
_SKIPPED = 2

Sampler = Callable[[int], Mapping[int, int]]
"""For a value of the variable, the terms of the sequence modulo the prime."""


class Limits(NamedTuple):
    order: int = HIGHEST_ORDER
    degree: int = HIGHEST_DEGREE  # in n, or in q^n

    def terms(self) -> int:
        """How many terms it takes to try them all."""
        return (self.order + 1) * (self.degree + 1) + self.order + _SKIPPED + _HELD_OUT


def last_fitted(ns: range) -> int:
    return ns[-_HELD_OUT - 1]


def guess_for_numbers(
    counts: Mapping[int, int], ns: range, ring: Ring, limits: Limits
) -> Operator | None:
    """Coefficients that are polynomials in n."""
    residues = {n: counts[n] % PRIME for n in ns}
    for order, degree, fitted in _shapes(ns, limits, partial(_rows, residues, int, PRIME)):
        vector = fitting.integer_solution(_rows(counts, int, None, order, fitted, degree))
        if not vector:
            continue
        found = [fmpz_poly(vector[i : i + degree + 1]) for i in range(0, len(vector), degree + 1)]
        remainders = (
            sum(p(n // ns.step) * counts[n - i * ns.step] for i, p in enumerate(found))
            for n in ns[-_HELD_OUT:]
        )
        if found[0] and not any(remainders):
            return _operator(list(map(ring.in_m, found)), ring, ns)
    return None


def guess_for_functions(
    sample: Sampler, ns: range, ring: Ring, limits: Limits, stride: int
) -> Operator | None:
    """For one variable q: coefficients that are polynomials in q and in q^(stride * m), where m
    counts steps of n. With the stride 0, they are polynomials in q and m."""

    def rows_at(q: int) -> Callable[[int, range, int], fitting.Rows]:
        def argument(m: int) -> int:
            return pow(q, stride * m, PRIME) if stride else m

        return partial(_rows, sample(q), argument, PRIME)

    def fit(order: int, fitted: range, degree: int) -> list[fmpz_poly] | None:
        first = fitting.modular_solution(rows(order, range(fitted[0], ns[-1] + 1, ns.step), degree))
        if not first or not any(first[: degree + 1]):
            return None
        return fitting.polynomial_solution(lambda q: rows_at(q)(order, fitted, degree))

    rows = rows_at(fitting.POINTS[0])
    for order, degree, fitted in _shapes(ns, limits, rows):
        if found := fit(order, fitted, degree):
            break
    else:
        return None
    coefficients: list[dict[tuple[int, ...], int]] = [{} for _ in range(order + 1)]
    for i, polynomial in enumerate(found):
        back, power = divmod(i, degree + 1)
        for k, c in enumerate(polynomial.coeffs()):
            exponents = Exponents((k,), (stride * power,), (0,), 0 if stride else power)
            coefficients[back][exponents.vector()] = int(c)
    return _operator(list(map(ring.context.from_dict, coefficients)), ring, ns)


def _operator(backwards: Sequence[Polynomial], ring: Ring, ns: range) -> Operator:
    """From the coefficients of the terms m, m - 1, ..."""
    forwards = [shifted(coefficient, len(backwards) - 1) for coefficient in reversed(backwards)]
    return Operator(ring, forwards, Line(ns[0] % ns.step, ns.step))


def _shapes(
    ns: range, limits: Limits, rows: Callable[[int, range, int], fitting.Rows]
) -> Iterator[tuple[int, int, range]]:
    """Each order with its least degree that fits the data, and with the n that it is fitted at."""
    for order in range(1, min(limits.order, len(ns)) + 1):
        fitted = ns[order + _SKIPPED : -_HELD_OUT]
        highest = min(len(fitted) // (order + 1) - 1, limits.degree)
        if (degree := fitting.least_degree(partial(rows, order, fitted), highest)) is not None:
            yield order, degree, fitted


def _rows(
    values: Mapping[int, int],
    argument: Callable[[int], int],
    modulus: int | None,
    order: int,
    fitted: range,
    degree: int,
) -> fitting.Rows:
    """The linear equations for the coefficients, which are polynomials in argument(m)."""
    rows = []
    for n in fitted:
        powers = [pow(argument(n // fitted.step), j, modulus) for j in range(degree + 1)]
        rows.append([values[n - i * fitted.step] * p for i in range(order + 1) for p in powers])
    return rows
