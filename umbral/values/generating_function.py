"""The value of a rational function."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from posets.errors import InputError
from posets.integers import as_int, whole
from posets.weights import parse_weight
from umbral.algebra import factoring, monomials
from umbral.algebra.dense import padded
from umbral.algebra.rational import Rational, coefficients_in_q
from umbral.algebra.unexpanded import Unexpanded, unexpanded_product
from umbral.export.results import Function, export_results
from umbral.notation.printing import SHORT_LATEX, SHORT_TEXT, TEXT
from umbral.values.polynomial import exact_number, simplest


class GeneratingFunction:
    """A rational function: a polynomial over a product of factors 1 - m, for monomials m.

    Get one from `generating_function`, `inequalities` and the like; the constructor is not for
    users. Functions add, subtract and multiply, also with integers and fractions. They are equal
    when their values are, whatever their denominators. ``repr`` shortens a long one, and ``str``
    never does.

    Examples
    --------
    >>> from umbral import generating_function
    >>> f = generating_function("diamonds", 1)
    >>> f
    (1 + q^2) / ((1 - q)*(1 - q^2)*(1 - q^3)*(1 - q^4))
    >>> f.factor()
    1 / ((1 - q)*(1 - q^2)^2*(1 - q^3))
    >>> f == f.factor(), f.series(6)
    (True, [1, 1, 3, 4, 7, 9])
    """

    __module__ = "umbral"
    __slots__ = ("_divisor", "_factored", "_legend", "_value")

    def __init__(
        self,
        value: Rational,
        legend: Mapping[str, str] | None = None,
        factored: bool = False,
        divisor: int = 1,
    ) -> None:
        # Only a substitution such as t = 1 in (1 - t) / (1 - t^2), or a fraction, brings a divisor.
        if divisor > 1 and (common := gcd(value.content(), divisor)) > 1:
            value = Rational(value.variables, value.numerator / common, value.denominator)
            divisor //= common
        self._value, self._divisor = value, divisor
        self._legend = dict(legend or {})
        self._factored = factored

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        slots = {name: getattr(self, name) for name in self.__slots__}
        if isinstance(self._value, Unexpanded):
            return None, slots | {"_value": [piece.plain() for piece in self._value.pieces()]}
        return None, slots | {"_value": self._value.plain()}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # The first release pickled the value itself, and had no divisor.
        for name, item in {"_divisor": 1, **state[1]}.items():
            if isinstance(item, list):
                item = unexpanded_product(Rational.of(*piece) for piece in item)
            setattr(self, name, Rational.of(*item) if isinstance(item, tuple) else item)

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables that occur in the function.

        Returns
        -------
        tuple of str
            Their names, with q first.

        Examples
        --------
        >>> from umbral import generating_function
        >>> generating_function("chain", 2, catalytic=True).variables
        ('q', 'x1')
        """
        return self._value.used_variables()

    @property
    def numerator(self) -> tuple[int | Fraction, ...]:
        """The numerator of a function of q alone, over `denominator`.

        Returns
        -------
        tuple of int or Fraction
            Its coefficients, from the constant term up.

        Raises
        ------
        InputError
            If there is another variable.

        Examples
        --------
        >>> from umbral import generating_function
        >>> generating_function("fence", 3).numerator
        (1, 0, 1)
        """
        return tuple(map(self._divided, self._in_q().dense().coeffs()))

    @property
    def denominator(self) -> tuple[int, ...]:
        """The denominator of a function of q alone.

        Returns
        -------
        tuple of int
            The m of each factor 1 - q^m, in increasing order and with repeats.

        Raises
        ------
        InputError
            If there is another variable.

        Examples
        --------
        >>> from umbral import generating_function
        >>> f = generating_function("2x2")
        >>> f.denominator, f.factor().denominator
        ((1, 2, 3, 4), (1, 2, 2, 3))
        """
        return tuple(self._in_q().powers_of_q())

    def factor(self) -> "GeneratingFunction":
        """The same function, with common factors cancelled.

        Returns
        -------
        GeneratingFunction
            It prints as a product of factors 1 - m if it is one, and else in lowest terms. One that
            ``factor=True`` kept as a product over pieces stays so.

        Examples
        --------
        >>> from umbral import generating_function
        >>> generating_function("2x3").factor()
        1 / ((1 - q)*(1 - q^2)^2*(1 - q^3)^2*(1 - q^4))
        """
        if isinstance(self._value, Unexpanded):
            return GeneratingFunction(self._value, self._legend, True)
        return GeneratingFunction(factoring.reduced(self._value), self._legend, True, self._divisor)

    def series(self, terms: int) -> list[Any]:
        """The first coefficients of the expansion in q.

        Parameters
        ----------
        terms : int
            How many.

        Returns
        -------
        list
            Those of q^0 to q^(terms-1): numbers, or functions of the other variables if there are
            any.

        Examples
        --------
        >>> from umbral import generating_function
        >>> generating_function("chain", 2).series(6)
        [1, 1, 2, 2, 3, 3]
        >>> generating_function("chain", 2, catalytic=True).series(3)
        [1, x1, x1 + x1^2]
        """
        terms = whole("the number of terms", terms)
        near = self._value.below_degree(terms)
        if set(self.variables) <= {"q"}:
            return list(map(self._divided, padded(near.series(terms), terms)))
        found = coefficients_in_q(near, terms)
        return [GeneratingFunction(value, divisor=self._divisor) for value in found]

    def substitute(self, **images: int | str) -> "GeneratingFunction":
        """Put 1 or a monomial in place of some variables.

        Parameters
        ----------
        **images : int or str
            For the name of a variable, 1 or a monomial such as ``"q*t"``. All are replaced at once.

        Returns
        -------
        GeneratingFunction
            The function that results.

        Raises
        ------
        InputError
            If the function has a pole there.

        Examples
        --------
        >>> from umbral import generating_function
        >>> f = generating_function("chain", 2, catalytic=True)
        >>> f.substitute(x1=1)
        1 / ((1 - q)*(1 - q^2))
        >>> f.substitute(x1="q*t")
        1 / ((1 - q^2*t)*(1 - q^3*t))
        """
        others = {v: m for v, m in images.items() if as_int(m) != 1 and m != "1"}
        if not all(isinstance(m, str) and m[:1].isalpha() for m in others.values()):
            raise InputError('a variable may be replaced by 1 or by a monomial such as "q*t"')
        parsed = {v: parse_weight(others[v]) if v in others else () for v in images}
        try:
            value, divisor = self._value.substituted_over(parsed)
        except ZeroDivisionError:
            raise InputError("the function has a pole there") from None
        return GeneratingFunction(value.cancelled(), divisor=divisor * self._divisor)

    def to_sympy(self) -> Any:
        """The function in SymPy.

        Returns
        -------
        sympy.Expr
            With the denominator factored, in plain symbols of the same names.

        Examples
        --------
        >>> from umbral import generating_function
        >>> generating_function("chain", 2).to_sympy()
        1/((1 - q)*(1 - q**2))
        """
        import sympy

        def power(base: monomials.Monomial) -> Any:
            return sympy.Mul(*(sympy.Symbol(name) ** e for name, e in base))

        if isinstance(self._value, Unexpanded):
            return sympy.Mul(*(GeneratingFunction(f).to_sympy() for f in self._value.pieces()))
        above = sympy.Add(*(self._divided(c) * power(base) for base, c in self._value.terms()))
        below = self._value.denominator.items()
        return sympy.Mul(above, *((1 - power(base)) ** -count for base, count in below))

    def export(self, format: str = "text") -> str:
        """The function as the command would write it.

        Parameters
        ----------
        format : str, default "text"
            "text", "latex", "json", or a program in "python", "sage", "maple" or "mathematica". A
            polynomial in q with integer coefficients can also be a "bfile".

        Returns
        -------
        str
            Whole lines. A program assigns the function to f.

        Examples
        --------
        >>> from umbral import generating_function
        >>> print(generating_function("chain", 2).export("maple"), end="")
        f := 1 / ((1 - q)*(1 - q^2)):
        """
        return export_results([(None, self._plain())], format)

    def __neg__(self) -> "GeneratingFunction":
        return GeneratingFunction(-self._value, divisor=self._divisor)

    def __add__(self, other: "Operand") -> "GeneratingFunction":
        (a, b), divisor = over_common_divisor([self, other])
        return GeneratingFunction((a + b).cancelled(), divisor=divisor)

    def __sub__(self, other: "Operand") -> "GeneratingFunction":
        return self + -_function(other)

    def __rsub__(self, other: "Operand") -> "GeneratingFunction":
        return -self + other

    def __mul__(self, other: "Operand") -> "GeneratingFunction":
        factor = _function(other)
        divisor = self._divisor * factor._divisor
        return GeneratingFunction(self._value * factor._value, divisor=divisor)

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneratingFunction) and exact_number(other) is None:
            return NotImplemented
        (a, b), _ = over_common_divisor([self, other])
        return a == b

    def __hash__(self) -> int:
        return hash(self._divided(self._value.lowest_coefficient()))

    def __str__(self) -> str:
        return TEXT.function(self._value, self._factored, self._divisor)

    def __repr__(self) -> str:
        return SHORT_TEXT.function(self._value, self._factored, self._divisor)

    def _repr_latex_(self) -> str:
        shown = SHORT_LATEX.function(self._value, self._factored, self._divisor)
        return rf"$\displaystyle {shown}$"

    def _plain(self) -> Function:
        return Function(self._value, self._factored, self._divisor, self._legend)

    def _divided(self, coefficient: Any) -> int | Fraction:
        if self._divisor == 1:
            return int(coefficient)
        return simplest(Fraction(int(coefficient), self._divisor))

    def _in_q(self) -> Rational:
        if set(self.variables) - {"q"}:
            raise InputError(
                f"this is a function of {', '.join(self.variables)}, not of q alone; "
                "use `substitute`, `series` or `to_sympy`"
            )
        return self._value


Operand = GeneratingFunction | int | Fraction


def rational_in(function: GeneratingFunction) -> Rational:
    """The value of a function that a count gave, and so has no divisor."""
    return function._value


def over_common_divisor(operands: Sequence[object]) -> tuple[list[Rational], int]:
    """Functions and numbers, as values that are all to be divided by one integer."""
    functions = list(map(_function, operands))
    divisor = lcm(*(f._divisor for f in functions))
    if divisor == 1:
        return [f._value for f in functions], 1
    return [f._value * Rational.of({(): divisor // f._divisor}) for f in functions], divisor


def _function(operand: object) -> GeneratingFunction:
    if isinstance(operand, GeneratingFunction):
        return operand
    if (number := exact_number(operand)) is None:
        raise TypeError(f"cannot combine a generating function with {type(operand).__name__}")
    return GeneratingFunction(Rational.of({(): number.numerator}), divisor=number.denominator)
