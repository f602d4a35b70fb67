"""Products of q-Pochhammer symbols and binomials, and the rules that make them tidy."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import gcd
from typing import NamedTuple

from umbral.algebra.monomials import Monomial, monomial, power
from umbral.holonomic.ring import Line
from umbral.holonomic.spelling.polynomials import coefficients_in_n, in_n
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr

_LONGEST_TELESCOPE = 8

Powers = list[tuple[Expr, int]]
"""Factors with their exponents, which may be negative."""


class Progression(NamedTuple):
    """The monomial start * step^m."""

    start: Monomial
    step: Monomial = ()

    def at(self, m: int) -> Monomial:
        return monomial(self.start + power(self.step, m))


class Symbol(NamedTuple):
    """qp(sign * start, base, slope * m + extra)."""

    start: Monomial
    base: Monomial
    slope: int = 1
    extra: int = 0
    sign: int = 1

    def factor(self, j: int, from_end: bool = False) -> Progression:
        """Factor j from 0, or with `from_end` the one j places past the last."""
        if from_end:
            start = monomial(self.start + power(self.base, j + self.extra))
            return Progression(start, power(self.base, self.slope))
        return Progression(monomial(self.start + power(self.base, j)))


@dataclass
class Symbols:
    """The product of the symbols and of 1 - each monomial in `binomials`, each to its count."""

    symbols: Counter[Symbol] = field(default_factory=Counter)
    binomials: Counter[Progression] = field(default_factory=Counter)
    is_infinite: bool = False

    def tidied(self) -> "Symbols":
        while self._telescope() or self._halve() or self._interleave() or self._absorb():
            pass
        return self

    def limit(self) -> "Symbols":
        """As m grows."""
        found = Symbols(is_infinite=True)
        for symbol, e in self.symbols.items():
            found.symbols[symbol._replace(slope=1, extra=0)] += e
        found.binomials.update({base: e for base, e in self.binomials.items() if not base.step})
        return found.tidied()

    def spelled(self, n: Line) -> Powers:
        """As formulas in n = n(m)."""
        found: Powers = []
        for symbol, e in sorted(self.symbols.items()):
            start = tree.scaled(symbol.sign, tree.monomial(symbol.start))
            length = in_n(Line(symbol.extra, symbol.slope), n)
            length = tree.INFINITY if self.is_infinite else length
            found.append((tree.call("qp", start, tree.monomial(symbol.base), length), e))
        for base, e in sorted(self.binomials.items()):
            start_of, step_of = dict(base.start), dict(base.step)
            lines = {v: (start_of.get(v, 0), step_of.get(v, 0)) for v in start_of | step_of}
            powers = {v: coefficients_in_n(line, n) for v, line in lines.items()}
            found.append((tree.total([tree.ONE, tree.negative(tree.monomial_in(powers))]), e))
        return [(factor, e) for factor, e in found if e]

    def _signed(self) -> Iterator[tuple[Symbol, int]]:
        return ((s, 1 if e > 0 else -1) for s, e in sorted(self.symbols.items()) if e)

    def _telescope(self) -> bool:
        """qp(a, b, k) / qp(a b^i, b, k) has only 2i factors."""
        for symbol, sign in self._signed():
            for i in range(1, _LONGEST_TELESCOPE) if symbol.sign > 0 else ():
                other = symbol._replace(start=symbol.factor(i).start)
                if self.symbols[other] * sign < 0:
                    self.symbols.update({symbol: -sign, other: sign})
                    for j in range(i):
                        self.binomials[symbol.factor(j)] += sign
                        if not self.is_infinite:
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
                    if not self.is_infinite:
                        whole = whole._replace(slope=r * symbol.slope, extra=r * symbol.extra)
                    self.symbols[whole] += sign
                    return True
        return False

    def _absorb(self) -> bool:
        """A binomial joins a symbol at either end, or cancels its end factor."""
        for symbol, sign in self._signed():
            for grow, from_end in ((1, False), (1, True), (-1, True), (-1, False)):
                j = -(grow < 0) if from_end else -(grow > 0)
                own = symbol.factor(j, from_end)
                # 1 + z is held as (1 - z^2) / (1 - z).
                square = Progression(*(power(base, 2) for base in own))
                used = {own: 1} if symbol.sign > 0 else {square: 1, own: -1}
                if all(self.binomials[base] * e * sign * grow > 0 for base, e in used.items()):
                    start = symbol.start if from_end else symbol.factor(-grow).start
                    extra = 0 if self.is_infinite else symbol.extra + grow
                    self.binomials.subtract({base: e * sign * grow for base, e in used.items()})
                    self.symbols[symbol] -= sign
                    self.symbols[symbol._replace(start=start, extra=extra)] += sign
                    return True
        return False


def quotient_of(powers: Powers) -> Expr:
    above, below = (
        [tree.power(f, sign * e) for f, e in powers if sign * e > 0] for sign in (1, -1)
    )
    return tree.quotient(above, below)
