"""The cheapest polynomials for sums that only add and multiply by monomials."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from flint import fmpz_poly

from umbral.algebra.packing import unpack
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
