"""Several variables as powers of one, so that a circuit can be evaluated as if in q alone.

A numerator's exponents lie in the *zonotope* of its denominator: the sums of its factors'
exponents, each taken between 0 and 1 times. Variables that depend on others drop out. The rest
enter one by one, as digits. If K is the exponent so far and r the next variable's, then K - c r
stays within an interval of some length L, for any slope c. So with a stride k > L - c, both K
and r can be read back from K + k r. The slope that makes L least is a weighted median.
"""

import math
import operator
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, permutations
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz, fmpz_mat

from umbral.algebra import monomials
from umbral.algebra.arrays import sparse_polynomial
from umbral.algebra.rational import Rational
from umbral.circuits.circuit import DIVIDE, OPERATION, SHIFT, Circuit
from umbral.runtime.resources import require

Exponents = tuple[int, ...]
"""Of a monomial, one for each variable."""

# Each order of at most this many variables is tried. With more, the box is too sparse anyway.
MOST_VARIABLES = 5
_BYTES_PER_TERM = 120


class _Digit(NamedTuple):
    variable: int
    stride: int
    slope: Fraction
    low: Fraction  # of K - slope * r


class Substitution:
    """For functions over this denominator. `weights` are the distinct weights of the elements,
    and `totals` their sum over the poset. All are vectors of exponents."""

    def __init__(
        self,
        variables: tuple[str, ...],
        weights: Sequence[Exponents],
        totals: Exponents,
        denominator: Counter[Exponents],
    ) -> None:
        self.variables, self.denominator, self.totals = variables, denominator, totals
        self._weights = weights
        free = independent_variables(weights, totals)
        self._digits = min(
            (_digits(order, denominator) for order in permutations(free)), key=self._span
        )
        self.strides = _strides(self._digits, len(variables))

    def exponent(self, vector: Exponents) -> int:
        return sum(map(operator.mul, vector, self.strides))

    def compact(self, vector: Exponents) -> int:
        """A small integer for the weight of a set of elements, for a circuit to be built with."""
        return sum(map(operator.mul, vector, self._radices()))

    def applied(self, circuit: Circuit, strides: Sequence[int]) -> Circuit:
        """A circuit built on compact weights, with variable i put as q^strides[i]."""
        fields = list(zip(self._radices(), self.totals, strides, strict=False))

        def image(word: Any) -> Any:
            m = sum((word >> SHIFT) // radix % (top + 1) * stride for radix, top, stride in fields)
            return m << SHIFT | DIVIDE

        if isinstance(circuit.code, list):
            return circuit._replace(
                code=[image(w) if w & OPERATION == DIVIDE else w for w in circuit.code]
            )
        require(6 * len(circuit.code), "the circuit")
        code, divides = circuit.code.copy(), circuit.code & OPERATION == DIVIDE
        code[divides] = image(code[divides].astype("int64"))
        return circuit._replace(code=code)

    def restored(self, coefficients: Sequence[int | fmpz]) -> Rational:
        """The function in its own variables, from the image of its numerator."""
        import numpy as np

        require(_BYTES_PER_TERM * len(coefficients), "the numerator's terms")
        left = np.flatnonzero(np.fromiter(map(bool, coefficients), bool, len(coefficients)))
        terms = list(filter(None, coefficients))
        columns: dict[int, Any] = {}
        for variable, stride, slope, low in reversed(self._digits):
            scale = math.lcm(slope.denominator, low.denominator)
            start, step = int(low * scale), int((stride + slope) * scale)
            columns[variable] = _quotients([left], [scale], -start, step)
            left = left - stride * columns[variable]
        exponents = np.array([self._column(i, columns) for i in range(len(self.variables))])
        polynomial = sparse_polynomial(exponents, terms)
        below = {
            monomials.from_exponents(w, self.variables): k for w, k in self.denominator.items()
        }
        return Rational(self.variables, polynomial, below)

    def _column(self, variable: int, columns: dict[int, Any]) -> Any:
        """A dependent variable's exponent is the same combination of the others in every weight."""
        if variable in columns:
            return columns[variable]
        free = fmpz_mat([[w[i] for w in self._weights] for i in columns])
        own = fmpz_mat([[w[variable]] for w in self._weights])
        numerators, divisor = (
            fmpq_mat(free * free.transpose()).solve(fmpq_mat(free * own)).numer_denom()
        )
        factors = list(map(int, numerators.entries()))
        return _quotients(list(columns.values()), factors, 0, int(divisor))

    def _radices(self) -> list[int]:
        return list(accumulate((top + 1 for top in self.totals), operator.mul, initial=1))

    def _span(self, digits: Sequence[_Digit]) -> int:
        strides = _strides(digits, len(self.variables))
        return sum(sum(map(operator.mul, w, strides)) * k for w, k in self.denominator.items())


def _quotients(arrays: Sequence[Any], factors: Sequence[int], offset: int, divisor: int) -> Any:
    """A combination of arrays of exponents, plus `offset`, over `divisor`. It cannot overflow."""
    largest = sum(abs(f) * int(a.max(initial=1)) for a, f in zip(arrays, factors, strict=True))
    kind = "int64" if largest + abs(offset) + divisor < 2**63 else object
    total: Any = sum(a.astype(kind) * f for a, f in zip(arrays, factors, strict=True))
    return ((total + offset) // divisor).astype("int64")


def independent_variables(weights: Sequence[Exponents], totals: Exponents) -> list[int]:
    """Variables whose exponents determine all others, those of low degree first."""
    free: list[int] = []
    for i in sorted(range(len(totals)), key=totals.__getitem__):
        if fmpz_mat([[w[j] for w in weights] for j in (*free, i)]).rank() > len(free):
            free.append(i)
    return free


def _digits(order: Sequence[int], denominator: Counter[Exponents]) -> list[_Digit]:
    digits, so_far = [], dict.fromkeys(denominator, 0)
    for i in order:
        # Slopes are multiples of 1 / scale. Fractions would be slow, with so many orders to try.
        scale = math.lcm(*(w[i] for w in so_far if w[i]))
        ratios = sorted(
            (k * scale // w[i], w[i] * denominator[w]) for w, k in so_far.items() if w[i]
        )
        running = list(accumulate(share for _, share in ratios))
        slope = next(c for (c, _), s in zip(ratios, running, strict=True) if 2 * s >= running[-1])
        moves = [(k * scale - slope * w[i]) * denominator[w] for w, k in so_far.items()]
        stride = max((sum(map(abs, moves)) - slope) // scale + 1, 1)
        low = sum(move for move in moves if move < 0)
        digits.append(_Digit(i, stride, Fraction(slope, scale), Fraction(low, scale)))
        so_far = {w: k + stride * w[i] for w, k in so_far.items()}
    return digits


def _strides(digits: Sequence[_Digit], count: int) -> list[int]:
    by_variable = {digit.variable: digit.stride for digit in digits}
    return [by_variable.get(i, 0) for i in range(count)]
