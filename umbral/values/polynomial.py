"""The value of a polynomial in one variable."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from posets.integers import as_int
from umbral.export.results import Coefficients, export_results
from umbral.notation.printing import SHORT_LATEX, SHORT_TEXT, TEXT


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in one variable. `coefficients` starts with the constant term.

    >>> from fractions import Fraction
    >>> from umbral import Polynomial
    >>> p = Polynomial((0, Fraction(1, 2), Fraction(1, 2)), "m")
    >>> p, p(4)
    (1/2*m + 1/2*m^2, 10)
    """

    __module__ = "umbral"
    coefficients: tuple[int | Fraction, ...]
    variable: str

    def __post_init__(self) -> None:
        exact = (c if (number := exact_number(c)) is None else number for c in self.coefficients)
        object.__setattr__(self, "coefficients", tuple(exact))

    def __call__(self, point: int | Fraction) -> int | Fraction:
        # NumPy's integers would overflow.
        point = point if (exact := exact_number(point)) is None else exact
        value: int | Fraction = 0
        for coefficient in reversed(self.coefficients):
            value = value * point + coefficient
        return simplest(value)

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Poly(self.coefficients[::-1], sympy.Symbol(self.variable)).as_expr()

    def export(self, format: str = "text") -> str:
        """The polynomial as text, latex, python, sage, maple, mathematica, json or bfile."""
        return export_results([(None, self._plain())], format)

    def _plain(self) -> Coefficients:
        return Coefficients(self.coefficients, self.variable)

    def __str__(self) -> str:
        return TEXT.univariate(self.coefficients, self.variable)

    def __repr__(self) -> str:
        return SHORT_TEXT.univariate(self.coefficients, self.variable)

    def _repr_latex_(self) -> str:
        return f"${SHORT_LATEX.univariate(self.coefficients, self.variable)}$"


def polynomial(coefficients: Iterable[Any], variable: str) -> Polynomial:
    """A Polynomial from FLINT's integers or fractions."""
    exact = (Fraction(int(c.numerator), int(c.denominator)) for c in coefficients)
    return Polynomial(tuple(map(simplest, exact)), variable)


def exact_number(number: object) -> int | Fraction | None:
    """An integer or a fraction of any library, as Python's own."""
    if isinstance(number, Fraction):
        return number
    if isinstance(integer := as_int(number), int):
        return integer
    # Sage's fractions have methods where Python's have attributes, but print alike.
    return Fraction(str(number)) if isinstance(number, numbers.Rational) else None


def simplest(number: int | Fraction) -> int | Fraction:
    return number.numerator if isinstance(number, Fraction) and number.denominator == 1 else number
