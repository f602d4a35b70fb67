"""The values that the library returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from posets.errors import InputError
from posets.weights import parse_weight
from umbral.algebra import factoring, monomials
from umbral.algebra.dense import padded
from umbral.algebra.rational import ZERO, Rational, total
from umbral.export import notation


class GeneratingFunction:
    """A rational function: a polynomial over a product of factors 1 - m, for monomials m.

    Functions are equal when their values are, whatever their denominators.

    >>> from umbral import generating_function
    >>> f = generating_function("diamonds", 1)
    >>> f
    (1 + q^2) / ((1 - q)*(1 - q^2)*(1 - q^3)*(1 - q^4))
    >>> f.factor()
    1 / ((1 - q)*(1 - q^2)^2*(1 - q^3))
    >>> f == f.factor(), f.series(6)
    (True, [1, 1, 3, 4, 7, 9])
    """

    __slots__ = ("_factored", "_legend", "_value")

    def __init__(
        self, value: Rational, legend: Mapping[str, str] | None = None, factored: bool = False
    ) -> None:
        self._value = value
        self._legend = dict(legend or {})
        self._factored = factored

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables that the function depends on."""
        return self._value.used_variables()

    @property
    def numerator(self) -> tuple[int, ...]:
        """The coefficients of the numerator, lowest degree first. For functions of q alone."""
        return tuple(map(int, self._in_q().dense().coeffs()))

    @property
    def denominator(self) -> tuple[int, ...]:
        """The m of each factor 1 - q^m, in increasing order. For functions of q alone."""
        return tuple(sorted(m for ((_, m),) in self._in_q().denominator.elements()))

    def factor(self) -> "GeneratingFunction":
        """The same function, printed as a product if it is one, and else in lowest terms."""
        return GeneratingFunction(factoring.reduced(self._value), self._legend, factored=True)

    def series(self, terms: int) -> list[Any]:
        """The coefficients of q^0 .. q^(terms-1): integers, or functions of the other variables."""
        check_whole("the number of terms", terms)
        if set(self.variables) <= {"q"}:
            return padded(self._value.series(terms), terms)
        return list(map(GeneratingFunction, coefficients_in_q(self._value, terms)))

    def substitute(self, **images: int | str) -> "GeneratingFunction":
        """Put 1 or a monomial for each named variable, as in `substitute(x1=1, x2="q*t")`."""
        if any(str(image) != "1" and not str(image)[:1].isalpha() for image in images.values()):
            raise InputError('a variable may be replaced by 1 or by a monomial such as "q*t"')
        parsed = {v: () if m in (1, "1") else parse_weight(m) for v, m in images.items()}
        try:
            return GeneratingFunction(self._value.substituted(parsed).cancelled())
        except ZeroDivisionError:
            raise InputError("the function has a pole there") from None

    def to_sympy(self) -> Any:
        """A SymPy expression with the denominator factored."""
        import sympy

        def power(base: monomials.Monomial) -> Any:
            return sympy.Mul(*(sympy.Symbol(name) ** e for name, e in base))

        above = sympy.Add(*(int(c) * power(base) for base, c in self._value.terms()))
        below = self._value.denominator.items()
        return sympy.Mul(above, *((1 - power(base)) ** -count for base, count in below))

    def export(self, format: str = "text") -> str:
        """The function as text, latex, python, sage, maple, mathematica or json."""
        from umbral.export.results import export_results

        return export_results([(None, self)], format)

    def __add__(self, other: "GeneratingFunction") -> "GeneratingFunction":
        return GeneratingFunction((self._value + _value_of(other)).cancelled())

    def __sub__(self, other: "GeneratingFunction") -> "GeneratingFunction":
        return GeneratingFunction((self._value - _value_of(other)).cancelled())

    def __mul__(self, other: "GeneratingFunction") -> "GeneratingFunction":
        return GeneratingFunction(self._value * _value_of(other))

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneratingFunction | int):
            return NotImplemented
        return self._value == _value_of(other)

    def __hash__(self) -> int:
        return hash(next((int(c) for _, c in self._value.terms()), 0))

    def __str__(self) -> str:
        return notation.TEXT.function(self._value, factored=self._factored)

    def __repr__(self) -> str:
        return notation.SHORT_TEXT.function(self._value, factored=self._factored)

    def _repr_latex_(self) -> str:
        shown = notation.SHORT_LATEX.function(self._value, factored=self._factored)
        return rf"$\displaystyle {shown}$"

    def _in_q(self) -> Rational:
        if set(self.variables) - {"q"}:
            raise InputError(
                f"this is a function of {', '.join(self.variables)}, not of q alone; "
                "use `substitute`, `series` or `to_sympy`"
            )
        return self._value


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in one variable. `coefficients` starts with the constant term.

    >>> p = Polynomial((0, Fraction(1, 2), Fraction(1, 2)), "m")
    >>> p, p(4)
    (1/2*m + 1/2*m^2, 10)
    """

    coefficients: tuple[int | Fraction, ...]
    variable: str

    def __call__(self, point: int | Fraction) -> int | Fraction:
        value: int | Fraction = 0
        for coefficient in reversed(self.coefficients):
            value = value * point + coefficient
        return value.numerator if value.denominator == 1 else value

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Poly(self.coefficients[::-1], sympy.Symbol(self.variable)).as_expr()

    def export(self, format: str = "text") -> str:
        """The polynomial as text, latex, python, sage, maple, mathematica, json or bfile."""
        from umbral.export.results import export_results

        return export_results([(None, self)], format)

    def __str__(self) -> str:
        return notation.TEXT.univariate(self.coefficients, self.variable)

    def __repr__(self) -> str:
        return notation.SHORT_TEXT.univariate(self.coefficients, self.variable)

    def _repr_latex_(self) -> str:
        return f"${notation.SHORT_LATEX.univariate(self.coefficients, self.variable)}$"


def polynomial(coefficients: Iterable[Any], variable: str) -> Polynomial:
    """A Polynomial from FLINT's integers or fractions."""
    exact = (Fraction(int(c.numerator), int(c.denominator)) for c in coefficients)
    return Polynomial(tuple(c.numerator if c.denominator == 1 else c for c in exact), variable)


def check_whole(what: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < 0:
        raise InputError(f"{what} must be an integer >= 0, not {value!r}")


def coefficients_in_q(value: Rational, terms: int) -> list[Rational]:
    """The coefficients of the first powers of q, as functions of the other variables."""
    rows: list[dict[monomials.Monomial, int]] = [{} for _ in range(terms)]
    for base, coefficient in value.terms():
        if (degree := dict(base).get("q", 0)) < terms:
            rows[degree][monomials.substitute(base, {"q": ()})] = int(coefficient)
    free = [base for base in value.denominator.elements() if "q" not in dict(base)]
    series = [Rational.of(row, variables=value.variables) for row in rows]
    for base in value.denominator.elements():
        rest = Rational.of({monomials.substitute(base, {"q": ()}): 1}, variables=value.variables)
        if step := dict(base).get("q", 0):
            for degree in range(step, terms):
                series[degree] = total([series[degree], series[degree - step] * rest])
    return [Rational(c.variables, c.numerator, free).cancelled() if c else ZERO for c in series]


def _value_of(other: "GeneratingFunction | int") -> Rational:
    if isinstance(other, GeneratingFunction):
        return other._value
    if not isinstance(other, int):
        raise TypeError(f"cannot combine a generating function with {type(other).__name__}")
    return Rational.of({(): other})
