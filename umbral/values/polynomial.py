"""The value of a polynomial in one variable."""

import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from posets.integers import as_int
from umbral.algebra.irreducibles import Irreducibles, irreducibles
from umbral.export.results import Coefficients, export_results
from umbral.notation.printing import SHORT_LATEX, SHORT_TEXT, TEXT


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in one variable, with exact coefficients. Call it to get its value at a point.

    The two arguments are kept as attributes.

    Parameters
    ----------
    coefficients : tuple of int or Fraction
        From the constant term up.
    variable : str
        The name of the variable.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from umbral import Polynomial
    >>> p = Polynomial((0, Fraction(1, 2), Fraction(1, 2)), "m")
    >>> p, p(4)
    (1/2*m + 1/2*m^2, 10)
    """

    __module__ = "umbral"
    coefficients: tuple[int | Fraction, ...]
    variable: str
    # Only `factor` sets this. It is no field, as it changes how the value is shown and no more.
    _factored: ClassVar[bool] = False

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

    def factor(self) -> "Polynomial":
        """The same polynomial, shown in factors that are irreducible over the rationals.

        Returns
        -------
        Polynomial
            It is equal to this one, and has the same `coefficients`. Printing, `export` and
            `to_sympy` give a constant times powers of polynomials with integer coefficients.

        Examples
        --------
        >>> from umbral import order_polynomial
        >>> order_polynomial("2x3").factor()
        1/144*m*(1 + m)^2*(2 + m)^2*(3 + m)
        """
        same = Polynomial(self.coefficients, self.variable)
        object.__setattr__(same, "_factored", True)
        return same

    def to_sympy(self) -> Any:
        """The polynomial in SymPy.

        Returns
        -------
        sympy.Expr
            In a plain symbol of the same name.

        Examples
        --------
        >>> from umbral import Polynomial
        >>> Polynomial((1, 4, 1), "t").to_sympy()
        t**2 + 4*t + 1
        """
        import sympy

        def expression(coefficients: Sequence[int | Fraction]) -> Any:
            return sympy.Poly(coefficients[::-1], sympy.Symbol(self.variable)).as_expr()

        if (found := self._factors()) is None:
            return expression(self.coefficients)
        powers = (expression(factor) ** exponent for factor, exponent in found.powers)
        return sympy.Mul(sympy.Rational(found.constant), *powers)

    def export(self, format: str = "text") -> str:
        """The polynomial as the command would write it.

        Parameters
        ----------
        format : str, default "text"
            "text", "latex", "json", or a program in "python", "sage", "maple" or "mathematica".
            With integer coefficients it can also be a "bfile".

        Returns
        -------
        str
            Whole lines. A program assigns the polynomial to f.

        Examples
        --------
        >>> from umbral import Polynomial
        >>> print(Polynomial((1, 4, 1), "t").export("json"), end="")
        {"coefficients": ["1", "4", "1"]}
        """
        return export_results([(None, self._plain())], format)

    def _factors(self) -> Irreducibles | None:
        return irreducibles(self.coefficients) if self._factored else None

    def _plain(self) -> Coefficients:
        return Coefficients(self.coefficients, self.variable, factors=self._factors())

    def __str__(self) -> str:
        return self._plain().spelled(TEXT)

    def __repr__(self) -> str:
        return self._plain().spelled(SHORT_TEXT)

    def _repr_latex_(self) -> str:
        return f"${self._plain().spelled(SHORT_LATEX)}$"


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
