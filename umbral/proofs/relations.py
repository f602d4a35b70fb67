"""A linear recurrence with coefficients in q and q^n, as a candidate: its text, and its product."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz_mpoly

from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational
from umbral.notation.indexed import spell_monomial
from umbral.notation.printing import TEXT
from umbral.proofs.pochhammer import Moving, Product
from umbral.proofs.quotients import Factored, Vector, combination
from umbral.proofs.statement import condition_text

_LONGEST_FACTORED = 300

Spelled = tuple[int, list[str]]
"""A coefficient, as an integer and further factors."""


class Relation(NamedTuple):
    """For n = origin + step * m, the sum of coefficients[i] times term n - i * step is 0."""

    coefficients: Sequence[fmpz_mpoly]
    variables: tuple[str, ...]
    origin: int
    step: int

    def text(self, letter: str) -> str:
        """With the lowest term of the first coefficient made 1."""
        unit, lowest = self._terms(self.coefficients[0])[0]
        sign = 1 if unit > 0 else -1
        spelled = [self._spelled(sign * c, lowest) for c in self.coefficients]
        return equation_text(letter, spelled, self.origin, self.step)

    def multiplied_out(self, first: int, value: Rational) -> Product | None:
        """For order 1, from the value of term `first`. None if it would divide by no product."""
        product, sign = Product(), -1
        m = (first - self.origin) // self.step + 1
        for side, coefficient in zip((-1, 1), self.coefficients, strict=True):
            scale, factors = coefficient.factor()
            sign *= int(scale)
            for factor, times in factors:
                terms = self._terms(factor)
                unit, lowest = terms[0]
                sign *= (1 if unit > 0 else -1) ** times
                piece = self._rational(terms, m)
                form = factoring.product_form(piece) if piece else None
                if not piece or abs(scale) != 1 or (side < 0 and not (form and form.scale == 1)):
                    return None
                for _ in range(times):
                    front = _moving(monomials.power(self._marked(lowest, m), side))
                    powers = form.powers.items() if form and side < 0 else ()
                    product.run(front, [(_moving(base), -e) for base, e in powers], 0)
                    if side > 0:
                        product.times_run(piece, _moving, 0)
        if sign != 1 or not value:
            return None
        product.times(value, Moving)
        return product

    def _terms(self, polynomial: fmpz_mpoly) -> list[tuple[int, Vector]]:
        return lowest_first(polynomial, len(self.variables))

    def _word(self, vector: Vector) -> str:
        return spell_term(vector, self.variables, self.origin, self.step)

    def _spelled(self, polynomial: fmpz_mpoly, divisor: Vector) -> Spelled:
        if polynomial.is_zero():
            return 0, []
        whole = Factored.of(polynomial)
        pieces = list(whole.factors.values())
        if pieces and len(polynomial) <= _LONGEST_FACTORED:
            factors = pieces[0][0].factor()[1]
            if sum(len(factor) for factor, _ in factors) < len(polynomial):
                pieces = factors
        # The lowest terms of the factors multiply to that of the whole, which stands in front.
        scale, lowest = self._terms(polynomial)[0]
        words = list(filter(None, [self._word(combination(lowest, divisor, -1))]))
        for piece, times in pieces:
            unit, least = (terms := self._terms(piece))[0]
            sign = 1 if unit > 0 else -1
            inside = TEXT.sum((sign * c, self._word(combination(v, least, -1))) for c, v in terms)
            words.append(TEXT.power(f"({inside})", times))
            scale //= abs(unit) ** times
        return scale, words

    def _marked(self, vector: Vector, m: int) -> Monomial:
        """The monomial at m + j, with a primed variable for each power v^j."""
        size = len(self.variables)
        fixed, growth = vector[:size], vector[size : 2 * size]
        names = [*self.variables, *(f"{name}'" for name in self.variables)]
        return monomials.from_exponents((*combination(fixed, growth, m), *growth), names)

    def _rational(self, terms: Sequence[tuple[int, Vector]], m: int) -> Rational | None:
        """The polynomial over its lowest monomial and sign, unless that has negative powers."""
        unit, lowest = terms[0]
        sign = 1 if unit > 0 else -1
        marked = {self._marked(combination(v, lowest, -1), m): sign * c for c, v in terms}
        return None if any(e < 0 for base in marked for _, e in base) else Rational.of(marked)


def lowest_first(polynomial: fmpz_mpoly, variables: int) -> list[tuple[int, Vector]]:
    """Its terms, in the order that they have for a large n."""
    terms = [(int(c), tuple(map(int, vector))) for vector, c in polynomial.terms()]
    return sorted(terms, key=lambda term: (term[1][variables:], term[1][:variables]))


def spell_term(vector: Vector, variables: Sequence[str], origin: int, step: int) -> str:
    """A monomial in the variables and their m-th powers, in terms of n = origin + step * m."""
    powers = {}
    for name, fixed, growth in zip(variables, vector, vector[len(variables) :], strict=False):
        slope = Fraction(growth, step)
        powers[name] = [fixed - slope * origin, slope]
    return spell_monomial(powers, "n")


def _moving(base: Monomial) -> Moving:
    return Moving(
        tuple((name, e) for name, e in base if not name.endswith("'")),
        monomials.monomial((name[:-1], e) for name, e in base if name.endswith("'")),
    )


def equation_text(letter: str, coefficients: Sequence[Spelled], origin: int, step: int) -> str:
    left, *right = (
        (-c if i else c, "*".join([*factors, f"{letter}_(n-{i * step})" if i else f"{letter}_n"]))
        for i, (c, factors) in enumerate(coefficients)
        if c
    )
    return f"{TEXT.sum([left])} = {TEXT.sum(right)}{condition_text(origin, step)}"
