"""Circuits evaluated on FLINT: no start-up cost, and the reference for the kernel."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from flint import fmpq, fmpz, fmpz_poly, nmod

from umbral.algebra.dense import divide_series, factorial
from umbral.algebra.packing import degree_in_q, unpack
from umbral.algebra.rational import ONE, Rational
from umbral.algebra.shifts import Shifts
from umbral.circuits.bounds import Bounds
from umbral.circuits.circuit import Circuit, interpret

T = TypeVar("T", bound=Any)


def series(circuit: Circuit, terms: int) -> list[fmpz_poly]:
    """The first terms of each result."""
    return interpret(circuit, fmpz_poly([1]), lambda value, m: divide_series(value, m, terms))


def numerators(circuit: Circuit, wanted: Sequence[Bounds]) -> Iterator[list[fmpz]]:
    """The coefficients of each result, times its denominator."""
    values = series(circuit, max(known.unknowns for known in wanted))
    return (known.from_series(value).coeffs() for known, value in zip(wanted, values, strict=True))


def values_at(circuit: Circuit, p: int, q: int) -> list[int]:
    """Each result at one point, modulo a prime."""
    values = interpret(circuit, nmod(1, p), lambda value, m: value / (1 - pow(q, m, p)))
    return list(map(int, values))


def counts(circuit: Circuit, sizes: Sequence[int]) -> list[int]:
    """Linear extensions: 1 / (1 - q^m) becomes 1 / m, and a result is multiplied by N!."""
    volumes = interpret(circuit, fmpq(1), lambda value, m: value / m)
    return [int((v * factorial(size)).p) for v, size in zip(volumes, sizes, strict=True)]


def rationals(circuit: Circuit, variables: tuple[str, ...]) -> list[Rational]:
    """Each result as a rational function, for weights of any kind."""

    def divide(value: Rational, m: int) -> Rational:
        return value.divided(unpack(m, variables))

    values = interpret(circuit, ONE.embedded(variables), divide, frees=True)
    return [value.cancelled() for value in values]


def truncated(circuit: Circuit, shifts: Shifts, terms: int) -> Any:
    """The one result below q^terms, for weights of any kind that have a power of q."""

    def divide(value: Any, m: int) -> Any:
        while degree_in_q(m) < terms:
            value, m = value + shifts.shift(value, m), 2 * m
        return value

    return interpret(circuit, shifts.one, divide)[0]


def bounded(circuit: Circuit, bounds: range, one: T, shift: Callable[[T, int], T]) -> list[T]:
    """For each M in `bounds`, the one result of a filter circuit with parts at most M.

    Each 1 - q^m stands for 1 - t q^m, and one pass gives one power of t: a division adds q^m
    times what it gave in the pass before.
    """
    history: deque[T] = deque()

    def first(value: T, _: int) -> T:
        history.append(value)
        return value

    def later(value: T, m: int) -> T:
        return first(value + shift(history.popleft(), m), m)

    passes = (interpret(circuit, one, later if i else first)[0] for i in range(bounds.stop))
    return list(islice(passes, bounds.start, None))
