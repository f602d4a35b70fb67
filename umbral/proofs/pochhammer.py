"""Products of q-Pochhammer symbols in an index m: found from data, and written down tidily."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import Monomial, monomial, power
from umbral.algebra.rational import Rational
from umbral.notation.indexed import Index, spell_index, spell_monomial
from umbral.notation.printing import TEXT

# A guess must hold for this many members besides the three that it is fitted to.
CONFIRMATIONS = 3
_LONGEST_TELESCOPE = 8


class Moving(NamedTuple):
    """The monomial start * step^m."""

    start: Monomial
    step: Monomial = ()

    def at(self, m: int) -> Monomial:
        return monomial(self.start + power(self.step, m))


class Symbol(NamedTuple):
    """qp(sign * start, base, slope * m + extra)."""

    start: Monomial
    base: Monomial
    slope: int
    extra: int
    sign: int = 1

    def factor(self, j: int, from_end: bool = False) -> Moving:
        """Factor j from 0, or with `from_end` the one j places past the last."""
        start = monomial(self.start + power(self.base, j + self.extra * from_end))
        return Moving(start, power(self.base, self.slope * from_end))


Polynomial = list[tuple[int, Moving]]


@dataclass
class Product:
    """Every part has exponent 1 unless it is counted."""

    front: dict[str, list[Fraction]] = field(default_factory=dict)  # exponents, as polynomials in m
    binomials: Counter[Moving] = field(default_factory=Counter)  # 1 - the monomial
    symbols: Counter[Symbol] = field(default_factory=Counter)
    polynomials: list[Polynomial] = field(default_factory=list)
    runs: list[tuple[Polynomial, int]] = field(default_factory=list)  # over 0 <= j < m + this

    def times(self, value: Rational, move: Callable[[Monomial], Moving]) -> None:
        """Multiply by a function whose monomials move with m."""
        shift, powers, rest = _pieces(value)
        self.shift_by(move(shift), [1, 0, 0], [0, 1, 0])
        for base, e in powers.items():
            self.binomials[move(base)] += e
        self.polynomials += [[(c, move(base)) for base, c in rest]] * bool(rest)

    def times_run(self, value: Rational, move: Callable[[Monomial], Moving], extra: int) -> None:
        """Multiply by a function whose monomials move with j, over 0 <= j < m + extra."""
        shift, powers, rest = _pieces(value)
        self.run(move(shift), [(move(base), e) for base, e in powers.items()], extra)
        self.runs += [([(c, move(base)) for base, c in rest], extra)] * bool(rest)

    def run(self, shift: Moving, binomials: Sequence[tuple[Moving, int]], extra: int) -> None:
        half = Fraction(1, 2)
        self.shift_by(shift, [extra, 1, 0], [extra * (extra - 1) * half, extra - half, half])
        for base, exponent in binomials:
            self.symbols[Symbol(*base, 1, extra)] += exponent

    def spelled(self, origin: int, period: int, j: str = "j", limit: bool = False) -> str:
        """As a formula in n = origin + period * m and the index `j`; or its `limit` as n grows."""
        while any(
            rule() for rule in (self._telescope, self._halve, self._interleave, self._absorb)
        ):
            pass
        m = [Fraction(-origin, period), Fraction(1, period)]

        def in_n(index: Index) -> list[Fraction]:
            c0, c1, c2 = [*index, 0, 0][:3]
            return [
                c0 + c1 * m[0] + c2 * m[0] ** 2,
                c1 * m[1] + 2 * c2 * m[0] * m[1],
                c2 * m[1] ** 2,
            ]

        def word(base: Moving, index: str = "n") -> str:
            start, step = map(dict, base)
            powers = {v: [start.get(v, 0), step.get(v, 0)] for v in start | step}
            return spell_monomial(
                {v: in_n(e) if index == "n" else e for v, e in powers.items()}, index
            )

        def end(index: Index) -> str:
            return "inf" if limit else spell_index(in_n(index), "n")

        front = spell_monomial({v: in_n(e) for v, e in self.front.items()}, "n")
        sides: tuple[list[str], list[str]] = [front] * bool(front), []
        sides[0].extend(f"({TEXT.sum((c, word(base)) for c, base in p)})" for p in self.polynomials)
        for terms, extra in self.runs:
            last = end([extra - 1, 1])
            sides[0].append(
                f"prod({TEXT.sum((c, word(base, j)) for c, base in terms)}, {j}, 0, {last})"
            )
        symbols = Counter[Symbol]()
        for symbol, e in self.symbols.items():
            symbols[symbol._replace(slope=1, extra=0) if limit else symbol] += e
        for symbol, e in sorted(symbols.items()):
            start = "-" * (symbol.sign < 0) + (word(Moving(symbol.start)) or "1")
            length = [symbol.extra, symbol.slope]
            if e and symbol.base:
                ratio = word(Moving(symbol.base)) or "1"
                text = f"qp({start}, {ratio}, {end(length)})"
                sides[e < 0].append(TEXT.power(text, abs(e)))
            elif e:
                constant = f"({TEXT.sum([(1, ''), (-symbol.sign, word(Moving(symbol.start)))])})"
                sides[e < 0].append(
                    spell_monomial({constant: in_n([abs(e) * c for c in length])}, "n")
                )
        for base, e in sorted(self.binomials.items()):
            if e and not (limit and base.step):
                sides[e < 0].append(TEXT.power(f"(1 - {word(base) or '1'})", abs(e)))
        return TEXT.quotient(*sides)

    def shift_by(self, shift: Moving, by_start: Index, by_step: Index) -> None:
        for base, index in zip(shift, (by_start, by_step), strict=True):
            for variable, exponent in base:
                old = self.front.get(variable, [Fraction()] * 3)
                self.front[variable] = [a + exponent * b for a, b in zip(old, index, strict=True)]

    def _signed(self) -> Iterator[tuple[Symbol, int]]:
        return ((s, 1 if e > 0 else -1) for s, e in sorted(self.symbols.items()) if e)

    def _telescope(self) -> bool:
        """qp(a, b, k) / qp(a b^i, b, k) has only 2i factors."""
        for symbol, sign in self._signed():
            for i in range(1, _LONGEST_TELESCOPE * bool(symbol.base) * (symbol.sign > 0)):
                other = symbol._replace(start=symbol.factor(i).start)
                if self.symbols[other] * sign < 0:
                    self.symbols.update({symbol: -sign, other: sign})
                    for j in range(i):
                        self.binomials[symbol.factor(j)] += sign
                        self.binomials[symbol.factor(j, from_end=True)] -= sign
                    return True
        return False

    def _halve(self) -> bool:
        """qp(a^2, b^2, k) / qp(a, b, k) is qp(-a, b, k)."""
        for symbol, sign in self._signed():
            square = symbol._replace(start=power(symbol.start, 2), base=power(symbol.base, 2))
            if symbol.sign > 0 and sign < 0 < self.symbols[square]:
                self.symbols.update({symbol: 1, square: -1, symbol._replace(sign=-1): 1})
                return True
        return False

    def _interleave(self) -> bool:
        """qp(a, b^r, k) qp(ab, b^r, k) ... with r factors is qp(a, b, r k)."""
        for symbol, sign in self._signed():
            stride = gcd(*(e for _, e in symbol.base))
            for r in (r for r in range(min(stride, len(self.symbols)), 1, -1) if stride % r == 0):
                whole = symbol._replace(base=tuple((v, e // r) for v, e in symbol.base))
                parts = [symbol._replace(start=whole.factor(i).start) for i in range(r)]
                if all(self.symbols[part] * sign > 0 for part in parts):
                    self.symbols.update(dict.fromkeys(parts, -sign))
                    self.symbols[
                        whole._replace(slope=r * symbol.slope, extra=r * symbol.extra)
                    ] += sign
                    return True
        return False

    def _absorb(self) -> bool:
        """A binomial joins a symbol at either end, or cancels its end factor."""
        for symbol, sign in self._signed():
            for grow, from_end in ((1, False), (1, True), (-1, True), (-1, False)):
                j = -(grow < 0) if from_end else -(grow > 0)
                own = symbol.factor(j, from_end)
                # 1 + z is held as (1 - z^2) / (1 - z).
                square = Moving(*(power(base, 2) for base in own))
                used = {own: 1} if symbol.sign > 0 else {square: 1, own: -1}
                if all(self.binomials[base] * e * sign * grow > 0 for base, e in used.items()):
                    start = symbol.start if from_end else symbol.factor(-grow).start
                    self.binomials.subtract({base: e * sign * grow for base, e in used.items()})
                    self.symbols[symbol] -= sign
                    self.symbols[symbol._replace(start=start, extra=symbol.extra + grow)] += sign
                    return True
        return False


def guess_product(forms: Sequence[factoring.Product]) -> tuple[Product, int] | None:
    """A product that gives the forms from some index on, which is returned too, as its m = 0.

    The quotient of the last two forms is matched, factor by factor, with the quotient before.
    """
    quotients = [_quotient(*pair) for pair in pairwise(forms)]
    if len(quotients) < 2 + CONFIRMATIONS or any(form.scale != 1 for form in forms):
        return None
    earlier, later = quotients[-2:]
    if [e for _, e in earlier] != [e for _, e in later]:
        return None
    steps = [monomial(b + power(a, -1)) for (a, _), (b, _) in zip(earlier, later, strict=True)]

    def predicted(i: int) -> list[tuple[Moving, int]]:
        back = i + 1 - len(quotients)
        return [
            (Moving(Moving(b, s).at(back), s), e) for (b, e), s in zip(later, steps, strict=True)
        ]

    def holds(i: int) -> bool:
        (shift, _), *factors = predicted(i)
        expected: Counter[Monomial] = Counter()
        for base, e in factors:
            expected[base.start] += e
        return shift.start == quotients[i][0][0] and expected == Counter(dict(quotients[i][1:]))

    origin = len(quotients)
    while origin and holds(origin - 1):
        origin -= 1
    if len(quotients) - origin < 2 + CONFIRMATIONS:
        return None
    product = Product()
    (shift, _), *factors = predicted(origin)
    product.run(shift, factors, 0)
    product.shift_by(Moving(forms[origin].shift), [1, 0, 0], [0, 0, 0])
    product.binomials.update({Moving(base): e for base, e in forms[origin].powers.items()})
    return product, origin


def _quotient(before: factoring.Product, after: factoring.Product) -> list[tuple[Monomial, int]]:
    """The monomial in front, then the binomials in an order that is stable for large m."""
    powers = Counter(after.powers)
    powers.subtract(before.powers)
    variables = monomials.ordered(v for base in powers for v, _ in base)
    factors = sorted(
        (item for item in powers.items() if item[1]),
        key=lambda item: monomials.exponents(item[0], variables)[::-1],
    )
    return [(monomial(after.shift + power(before.shift, -1)), 0), *factors]


def _pieces(value: Rational) -> tuple[Monomial, dict[Monomial, int], list[tuple[Monomial, int]]]:
    """A monomial, powers of binomials, and the terms of whatever else there is."""
    form = factoring.product_form(value)
    if form and form.scale == 1:
        return form.shift, form.powers, []
    return (
        (),
        {base: -e for base, e in value.denominator.items()},
        [(m, int(c)) for m, c in value.terms()],
    )
