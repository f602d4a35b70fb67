"""The cheapest polynomials for sums that only add and multiply by monomials."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from flint import fmpz_mpoly, fmpz_poly

from umbral.algebra.packing import degree_in_q, unpack
from umbral.algebra.rational import Rational, multiply, term

# Above this mean weight a polynomial is mostly gaps, and is better held by its terms.
_DENSE_WEIGHT = 50


class Shifts(NamedTuple):
    one: Any
    shift: Callable[[Any, int], Any]  # multiply by a packed monomial
    finish: Callable[[Any], Rational]


def is_dense(weights: tuple[int, ...], variables: tuple[str, ...]) -> bool:
    return variables == ("q",) and sum(weights) <= _DENSE_WEIGHT * len(weights)


def shifts_for(weights: tuple[int, ...], variables: tuple[str, ...]) -> Shifts:
    if is_dense(weights, variables):
        return Shifts(fmpz_poly([1]), fmpz_poly.left_shift, Rational.in_q)
    monomial = cache(lambda packed: term(unpack(packed, variables), variables))
    return Shifts(
        monomial(0),
        lambda value, packed: multiply(value, monomial(packed)),
        lambda value: Rational(variables, value),
    )


def truncated_shifts(variables: tuple[str, ...], terms: int) -> Shifts:
    """For series that are cut at q^terms."""
    monomial = cache(lambda packed: term(unpack(packed, variables), variables))

    def shift(value: fmpz_mpoly, packed: int) -> fmpz_mpoly:
        room = max(terms - degree_in_q(packed), 0)
        return multiply(value % monomial(room), monomial(packed))

    return Shifts(monomial(0), shift, lambda value: Rational(variables, value))
