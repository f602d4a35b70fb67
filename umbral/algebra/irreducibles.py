"""A polynomial in one variable, factored over the rationals by FLINT."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly


class Irreducibles(NamedTuple):
    """A constant times powers of irreducible polynomials, as pairs (coefficients, exponent).

    A factor's coefficients are coprime integers from the constant term up, and the last is
    positive. The factors are sorted by degree, and linear ones by falling root.
    """

    constant: Fraction
    powers: list[tuple[tuple[int, ...], int]]


def irreducibles(coefficients: Sequence[int | Fraction]) -> Irreducibles:
    """The factors of the polynomial with these coefficients, from the constant term up.

    >>> irreducibles([0, Fraction(1, 2), Fraction(1, 2)])
    Irreducibles(constant=Fraction(1, 2), powers=[((0, 1), 1), ((1, 1), 1)])
    """
    rational = fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients])
    content, found = rational.numer().factor()
    powers = [(tuple(map(int, factor.coeffs())), exponent) for factor, exponent in found]
    powers.sort(key=lambda power: _place(power[0]))
    return Irreducibles(Fraction(int(content), int(rational.denom())), powers)


def _place(factor: tuple[int, ...]) -> tuple[int, list[Fraction]]:
    return len(factor), [Fraction(c, factor[-1]) for c in factor]
