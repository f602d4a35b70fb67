"""Agreement for many n, made a proof by a bound on the order.

It is valid if the systems do not depend on n, and each coefficient of the equation is a sum of
terms n^d b^n with constants b other than 0. By Cayley and Hamilton the sequence obeys a monic
recurrence whose order D is the size of the systems, and n^d b^n times it obeys one of order
(d + 1) D. Orders add under sums. So the difference of the two sides obeys a monic recurrence of
known order, and is 0 for ever once it is 0 that many times in a row.
"""

from collections.abc import Mapping
from functools import reduce

from umbral.notation.parser import Node, mentions
from umbral.proofs.formula import Formula
from umbral.proofs.hypergeometric import Algebra, Undecided
from umbral.proofs.linear_systems import System
from umbral.proofs.quotients import Factored
from umbral.proofs.statement import Equation, degree_in, line_of

_HIGHEST_ORDER = 5000

Spectrum = dict[object, tuple[Factored, int]]
"""Each base b, under a key that equal forms share, with the highest power of n beside it."""


def order(equation: Equation, systems: Mapping[int, System], origin: int, step: int) -> int:
    """The bound, for n = origin + step * m. `systems` has the one for each shift."""
    distinct = {system.first: system for system in systems.values()}.values()
    if not all(system.is_constant() for system in distinct):
        raise Undecided("the system depends on n")

    def size(*formulas: Formula) -> int:
        algebra = equation.sequence.algebra()
        parts = [_Bases(formula, algebra, origin, step).of(formula.root) for formula in formulas]
        return sum(degree + 1 for _, degree in _union(parts).values())

    states = sum(len(system.matrix) for system in distinct)
    return states * size(*equation.coefficients.values()) + (
        size(equation.free) if equation.free else 0
    )


class _Bases:
    def __init__(self, formula: Formula, algebra: Algebra, origin: int, step: int) -> None:
        self._formula, self._algebra, self._ns = formula, algebra, (origin, origin + step)

    def of(self, node: Node) -> Spectrum:
        if not mentions(node, "n"):
            self._values(node)  # An infinite constant would hide the zeros of its cofactor.
            return _term(self._algebra.one, 0)
        if node.kind == "name":
            return _term(self._algebra.one, 1)
        if node.kind == "call":
            raise Undecided("it has a product that depends on n")
        if node.kind == "^":
            return self._power(node)
        parts = list(map(self.of, node.children))
        if node.kind == "/":
            return _inverse(parts[0])
        return reduce(_product, parts) if node.kind == "*" else _union(parts)

    def _power(self, node: Node) -> Spectrum:
        base, exponent = node.children
        if not mentions(base, "n") and degree_in(exponent, "n") == 1:
            self._values(base)
            first, second = self._values(node)
            if first and second:
                return _term(second * first**-1, 0)
        elif (line := line_of(exponent, "n")) and not line[1] and abs(line[0]) <= _HIGHEST_ORDER:
            factor = self.of(base) if line[0] >= 0 else _inverse(self.of(base))
            return reduce(_product, [factor] * abs(line[0]), _term(self._algebra.one, 0))
        raise Undecided("it has a power that is not of the form b^n")

    def _values(self, node: Node) -> list[Factored]:
        return [self._formula.part(node).exactly(self._algebra, n) for n in self._ns]


def _term(base: Factored, degree: int) -> Spectrum:
    exponents = frozenset((key, e) for key, (_, e) in base.factors.items())
    return {(base.scale, base.shift, exponents): (base, degree)}


def _union(parts: list[Spectrum]) -> Spectrum:
    found: Spectrum = {}
    for key, (base, degree) in (item for part in parts for item in part.items()):
        found[key] = base, max(degree, found.get(key, (base, 0))[1])
    if sum(degree + 1 for _, degree in found.values()) > _HIGHEST_ORDER:
        raise Undecided("the bound on its order is too high")
    return found


def _product(left: Spectrum, right: Spectrum) -> Spectrum:
    if len(left) * len(right) > _HIGHEST_ORDER:
        raise Undecided("the bound on its order is too high")
    return _union([_term(a * b, d + e) for a, d in left.values() for b, e in right.values()])


def _inverse(divisor: Spectrum) -> Spectrum:
    """c * b^n is 0 for no n, if it is not 0 for one; the comparisons show that."""
    (base, degree), *others = divisor.values()
    if degree or others:
        raise Undecided("it divides by something that can be 0")
    return _term(base**-1, 0)
