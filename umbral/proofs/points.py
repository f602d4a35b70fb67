"""A second line of defence: a proof is tested again at a point, by naive arithmetic.

Nothing here is rewritten or cancelled. Each variable is a residue modulo a large prime, each n is
a number, and each product is multiplied out factor by factor. Only the parser is shared with the
proof, so a rule that is applied where it is not valid shows as a wrong or undefined value.
"""

import random
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod

from posets.errors import TooLargeError
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational
from umbral.notation.parser import Node

PRIME = 2**128 - 159
_MOST_FACTORS, _MOST_BITS = 2_000_000, 100_000

Value = int | None
"""A residue. None is infinite: a product of negative length that lacks a factor 0."""


class Point:
    """Residues for the variables. `work` counts the operations done at this point."""

    def __init__(self, residues: Mapping[str, int]) -> None:
        self.residues, self.work = residues, 0

    @classmethod
    def generic(cls, variables: Iterable[str]) -> "Point":
        generator = random.Random(0)
        return cls({name: generator.randrange(2, PRIME) for name in variables})

    def monomial(self, base: Monomial) -> int:
        return prod(pow(self.residues[name], e, PRIME) for name, e in base) % PRIME

    def function(self, value: Rational) -> int:
        total = sum(int(c) * self.monomial(base) for base, c in value.terms())
        for base, count in value.denominator.items():
            total = total * _inverse(1 - self.monomial(base)) ** count % PRIME
        return total % PRIME

    def formula(self, root: Node, n: int, replaced: Mapping[str, Monomial]) -> int:
        """The value, with monomials for some variables. Raises ZeroDivisionError if it has none."""
        names = {**self.residues, **{x: self.monomial(base) for x, base in replaced.items()}}
        return _finite(self._value(root, {"x": names.get("x1", 0), **names}, {"n": n}))

    def _value(self, node: Node, names: Mapping[str, int], indices: Mapping[str, int]) -> Value:
        self.work += 1
        if node.kind == "number":
            return int(node.text) % PRIME
        if node.kind == "name":
            return indices[node.text] % PRIME if node.text in indices else names[node.text]
        if node.kind == "call":
            return self._call(node, names, indices)
        if node.kind == "^":
            base = self._value(node.children[0], names, indices)
            return _power(base, _integer(node.children[1], indices))
        parts = [self._value(child, names, indices) for child in node.children]
        if node.kind == "+":
            return sum(map(_finite, parts)) % PRIME
        if node.kind == "/":
            return _power(parts[0], -1)
        return _product([-1, *parts] if node.kind == "-" else parts)

    def _call(self, node: Node, names: Mapping[str, int], indices: Mapping[str, int]) -> Value:
        first, second, *ends = node.children
        low = 0 if node.text == "qp" else _integer(ends[0], indices)
        high = _integer(ends[-1], indices) + (node.text == "prod")
        js = range(min(low, high), max(low, high))
        if js.stop - js.start > _MOST_FACTORS:
            raise TooLargeError("a product has too many factors to be tested at a point")
        self.work += len(js)
        factors: list[Value]
        if node.text == "qp":
            a, b = (_finite(self._value(child, names, indices)) for child in (first, second))
            factors, term = [], a * _finite(_power(b, js.start))
            for _ in js:
                factors.append((1 - term) % PRIME)
                term = term * b % PRIME
        else:
            factors = [self._value(first, names, {**indices, second.text: j}) for j in js]
        whole = _product(factors)
        if low <= high:
            return whole
        return None if whole == 0 else _power(whole, -1)


def _integer(node: Node, indices: Mapping[str, int]) -> int:
    number = number_of(node, indices)
    if number.denominator != 1:
        raise ZeroDivisionError("an exponent or a length is not an integer")
    return number.numerator


def number_of(node: Node, indices: Mapping[str, int]) -> int | Fraction:
    """An exponent or a length. It stays an int while it can, as fractions are slow."""
    if node.kind in ("number", "name"):
        return indices[node.text] if node.kind == "name" else int(node.text)
    if node.kind == "^":
        base, exponent = number_of(node.children[0], indices), _integer(node.children[1], indices)
        if ((base.numerator * base.denominator).bit_length() - 1) * abs(exponent) > _MOST_BITS:
            raise TooLargeError("an exponent is too large to be tested at a point")
        return Fraction(base) ** exponent
    first, *rest = (number_of(child, indices) for child in node.children)
    if node.kind in "-/":
        return -first if node.kind == "-" else Fraction(1, first)
    return sum(rest, first) if node.kind == "+" else prod(rest, start=first)


def _finite(value: Value) -> int:
    if value is None:
        raise ZeroDivisionError("the value is infinite")
    return value


def _inverse(residue: int) -> int:
    if not residue % PRIME:
        raise ZeroDivisionError("a divisor is 0")
    return pow(residue, -1, PRIME)


def _power(base: Value, exponent: int) -> Value:
    if base is None:
        return None if exponent > 0 else 0 if exponent else 1
    return pow(base if exponent >= 0 else _inverse(base), abs(exponent), PRIME)


def _product(factors: list[Value]) -> Value:
    if None in factors:
        if 0 in factors:
            raise ZeroDivisionError("infinity times 0 has no value")
        return None
    whole = 1
    for factor in factors:
        whole = whole * _finite(factor) % PRIME
    return whole
