"""How each system spells a polynomial and a quotient."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from flint import fmpz, fmpz_mpoly

from posets.names import latex_text
from umbral.algebra import factoring, monomials
from umbral.algebra.irreducibles import Irreducibles
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational
from umbral.algebra.unexpanded import Unexpanded
from umbral.notation.long_sums import spelled_terms
from umbral.runtime.resources import require

Number = int | fmpz | Fraction
Piece = str | Callable[[], Iterator[str]]
"""Some text; or a long one, that is made bit by bit each time it is read."""

# Python compiles a long sum recursively, and reads decimal literals only up to 4300 digits.
_LONGEST_SUM = 200
_LONGEST_LITERAL_BITS = 13_000
_BYTES_PER_PRINTED_TERM = 400


def decimal(number: Number) -> str:
    """Every digit; `str` refuses long integers."""
    if isinstance(number, Fraction) and number.denominator > 1:
        return f"{fmpz(number.numerator)}/{fmpz(number.denominator)}"
    return str(fmpz(number.numerator))


class Bracketed(str):
    """A sum in brackets, which remembers what stands inside them."""

    inside: str

    def __new__(cls, inside: str) -> "Bracketed":
        text = super().__new__(cls, f"({inside})")
        text.inside = inside
        return text


@dataclass(frozen=True)
class Notation:
    """The spelling of a calculator. `names` renames variables, and `most` shortens long lists."""

    caret: str = "^"
    times: str = "*"
    long_sum: str | None = None
    ratio: str = "{}/{}"
    most: int | None = None
    names: Mapping[str, str] = field(default_factory=dict)

    def name(self, variable: str) -> str:
        return self.names.get(variable, variable)

    def power(self, base: str, exponent: int | fmpz) -> str:
        return base if exponent == 1 else f"{base}{self.caret}{exponent}"

    def number(self, value: Number) -> str:
        if isinstance(value, Fraction) and value.denominator > 1:
            return self.ratio.format(self.number(value.numerator), self.number(value.denominator))
        if self.long_sum and value.numerator.bit_length() > _LONGEST_LITERAL_BITS:
            return hex(value.numerator)
        digits = decimal(value)
        if self.most and len(digits) > 4 * self.most:
            return f"{digits[: self.most]}{self.dots()}{digits[-self.most :]}"
        return digits

    def dots(self) -> str:
        return "..."

    def quotient(self, above: Sequence[str], below: Sequence[str]) -> str:
        """A quotient of two lists of factors, each a power or in brackets."""
        top, bottom = self.factors(above), self.factors(below)
        if not below:
            return top
        return f"{top} / ({bottom})" if len(below) > 1 else f"{top} / {bottom}"

    def factors(self, factors: Sequence[str]) -> str:
        if self.most and len(factors) > self.most:
            factors = [*factors[: self.most - 3], self.dots(), *factors[-2:]]
        if self.long_sum and len(factors) > _LONGEST_SUM:
            chunks = range(0, len(factors), _LONGEST_SUM)
            return self.factors(
                [f"({self.factors(factors[i : i + _LONGEST_SUM])})" for i in chunks]
            )
        return self.times.join(factors) or "1"

    def bare(self, factors: Sequence[str]) -> str:
        """The product, without the brackets that a lone factor does not need."""
        lone = factors[0] if len(factors) == 1 else None
        return lone.inside if isinstance(lone, Bracketed) else self.factors(factors)

    def monomial(self, base: Monomial) -> str:
        powers = dict(base)
        return self.factors(
            [self.power(self.name(v), powers[v]) for v in monomials.ordered(powers)]
        )

    def sum(self, terms: Iterable[tuple[Number, str]]) -> str:
        """A sum of coefficients times words; an empty word is a constant."""
        signed = []
        for coefficient, word in terms:
            size = self.number(-coefficient if coefficient < 0 else coefficient)
            text = size if not word else word if size == "1" else f"{size}{self.times}{word}"
            signed.append(("- " if coefficient < 0 else "+ ") + text)
        if self.long_sum and len(signed) > _LONGEST_SUM:
            return self.long_sum.format(", ".join(s.removeprefix("+ ") for s in signed))
        joined = " ".join(signed) or "+ 0"
        return joined[2:] if joined[0] == "+" else "-" + joined[2:]

    def univariate(self, coefficients: Sequence[Number], variable: str) -> str:
        present = [i for i, c in enumerate(coefficients) if c]

        def term(exponent: int) -> tuple[Number, str]:
            return coefficients[exponent], self.power(variable, exponent) if exponent else ""

        return self.sum(
            (1, self.dots()) if i is None else term(present[i]) for i in self._shown(len(present))
        )

    def irreducibles(self, product: Irreducibles, variable: str) -> list[str]:
        """The factors, of which the first carries the constant."""
        factors = []
        for coefficients, exponent in product.powers:
            text = self.univariate(coefficients, variable)
            factors.append(self.power(Bracketed(text) if coefficients[0] else text, exponent))
        if product.constant == 1:
            return factors
        first, *rest = factors or [""]
        return [self.sum([(product.constant, first)]), *rest]

    def polynomial(self, polynomial: fmpz_mpoly, variables: Sequence[str]) -> str:
        """Lowest terms first, in lexicographic order."""
        last = len(polynomial) - 1
        if not self.most and last > 0:
            digits = polynomial.coefficient(last // 2).bit_length()
            require(last * (_BYTES_PER_PRINTED_TERM + digits), "printing the result")
        names = list(map(self.name, variables))
        if self._is_long_and_plain(polynomial):
            return "".join(self._runs(polynomial, names))

        def term(i: int) -> tuple[Number, str]:
            powers = zip(names, polynomial.monomial(i), strict=True)
            return polynomial.coefficient(i), self.times.join(
                self.power(v, e) for v, e in powers if e
            )

        return self.sum(
            (1, self.dots()) if i is None else term(last - i) for i in self._shown(last + 1)
        )

    def bracketed(self, polynomial: fmpz_mpoly, variables: Sequence[str]) -> str:
        text = self.polynomial(polynomial, variables)
        return Bracketed(text) if len(polynomial) > 1 else text

    def binomials(self, powers: Mapping[Monomial, int]) -> list[str]:
        """The factors (1 - m)^e with e > 0."""
        variables = monomials.ordered(name for base in powers for name, _ in base)
        bases = sorted(powers, key=lambda base: monomials.exponents(base, variables)[::-1])
        present = (m for m in bases if powers[m] > 0)
        return [self.power(Bracketed(f"1 - {self.monomial(m)}"), powers[m]) for m in present]

    def function(self, value: Rational, factored: bool = False, divisor: int = 1) -> str:
        above, below = self.parts(value, factored, divisor)
        return self.quotient(above, below) if below else self.bare(above)

    def pieces(self, value: Rational, factored: bool = False, divisor: int = 1) -> list[Piece]:
        """The text of `function`, in which a long numerator is not yet spelled."""
        if factored or divisor > 1 or not self._is_long_and_plain(value.numerator):
            return [self.function(value, factored, divisor)]
        above = partial(self._runs, value.numerator, list(map(self.name, value.variables)))
        below = self.binomials(value.denominator)
        return ["(", above, self.quotient([")"], below)] if below else [above]

    def parts(
        self, value: Rational, factored: bool = False, divisor: int = 1
    ) -> tuple[list[str], list[str]]:
        """The factors above the line and those below it."""
        if divisor > 1:
            above, below = self.parts(value, factored)
            if value.numerator.is_constant() and not below:
                return [self.number(Fraction(int(value.numerator.coefficient(0)), divisor))], []
            return [*(f for f in above if f != "1"), self.number(Fraction(1, divisor))], below
        variables = value.variables
        if not factored:
            return [self.bracketed(value.numerator, variables)], self.binomials(value.denominator)
        if isinstance(value, Unexpanded):
            return self._product(value.form, [self.bracketed(f, variables) for f in value.others])
        if form := factoring.product_form(value):
            return self._product(form, [])
        numerator, poles = factoring.lowest_terms(value)
        gathered, left = factoring.regroup(poles, complete=False)
        others = [
            self.power(self.bracketed(factoring.cyclotomic(root, d, variables), variables), count)
            for (root, d), count in sorted(left.items())
        ]
        return [self.bracketed(numerator, variables)], self.binomials(gathered) + others

    def _product(self, form: factoring.Product, others: list[str]) -> tuple[list[str], list[str]]:
        front = self.sum([(form.scale, self.monomial(form.shift) if form.shift else "")])
        above = [self.power(text, count) for text, count in Counter(others).items()]
        above += self.binomials(form.powers)
        if front != "1":
            above.insert(0, front)
        return above, self.binomials({base: -e for base, e in form.powers.items()})

    def _is_long_and_plain(self, polynomial: fmpz_mpoly) -> bool:
        is_plain = not (self.most or self.long_sum) and self.times == "*"
        return is_plain and len(polynomial) > _LONGEST_SUM

    def _runs(self, polynomial: fmpz_mpoly, names: Sequence[str]) -> Iterator[str]:
        def power(i: int, exponent: int) -> str:
            return "*" + self.power(names[i], exponent) if exponent else ""

        for number, run in enumerate(spelled_terms(polynomial, " + ", power)):
            text = run.replace(" + -", " - ").replace(" 1*", " ")
            if number:
                yield text
            else:
                yield text[3:] if text[1] == "+" else "-" + text[3:]

    def _shown(self, count: int) -> Sequence[int | None]:
        if self.most and count > self.most:
            return [*range(self.most - 3), None, count - 2, count - 1]
        return range(count)


@dataclass(frozen=True)
class Latex(Notation):
    times: str = " "
    ratio: str = r"\frac{{{}}}{{{}}}"

    def name(self, variable: str) -> str:
        if match := re.fullmatch("([A-Za-z])(?:_?([0-9]+)|_([A-Za-z]))?", variable):
            index = match[2] or match[3]
            return f"{match[1]}_{{{index}}}" if index else match[1]
        return rf"\text{{{latex_text(variable)}}}"

    def power(self, base: str, exponent: int | fmpz) -> str:
        return base if exponent == 1 else f"{base}^{{{exponent}}}"

    def dots(self) -> str:
        return r"\cdots "

    def quotient(self, above: Sequence[str], below: Sequence[str]) -> str:
        if not below:
            return self.factors(above)
        return self.ratio.format(self.bare(above), self.bare(below))


TEXT, LATEX = Notation(), Latex()
SHORT_TEXT, SHORT_LATEX = replace(TEXT, most=12), replace(LATEX, most=12)


Call = Callable[[int, Sequence[str]], str]
"""Spells the function of a state, numbered from 0, at these arguments."""


def named_call(name: str, states: int) -> Call:
    """Spells F_n[2](x1, x2), leaving out the state if there is only one."""

    def call(state: int, arguments: Sequence[str]) -> str:
        return applied(f"{name}[{state + 1}]" if states > 1 else name, arguments)

    return call


def applied(function: str, arguments: Sequence[str]) -> str:
    """A function of no variables has no brackets."""
    return f"{function}({', '.join(arguments)})" if arguments else function
