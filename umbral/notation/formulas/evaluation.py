"""The value of a formula, in any field: exactly, at a point, as a series, or for a symbolic n.

A formula has a value only if each of its parts has one. So nothing cancels out of 0/0, and a part
that divides by 0 raises ZeroDivisionError. A product of negative length is the inverse of the
factors that it lacks. It is *infinite* if one of those is 0, as in (-1)! or qp(q, q, -1). One over
infinity is 0, and infinity times 0 has no value.
"""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, lru_cache
from math import inf
from typing import Any, NamedTuple

from flint import fmpq

from posets.errors import InputError, TooLargeError
from posets.limits import MAX_EXPONENT
from posets.names import excerpt
from umbral.algebra.dense import fold
from umbral.algebra.monomials import fresh_name
from umbral.notation.formulas.functions import FUNCTIONS, Function
from umbral.notation.formulas.parser import Parser
from umbral.notation.formulas.text import text_of
from umbral.notation.formulas.tokens import Tokens
from umbral.notation.formulas.tree import Expr, name

_MOST_BITS, _MOST_FACTORS = 10**7, 100_000
# An operation on a number of so many bits counts as one more unit of work.
_BITS_PER_OPERATION = 2000
_KEPT_PRODUCTS = 32

Number = int | fmpq
Value = Any
"""A number, for as long as no variable is met. Then an element of the field, or `_Infinite`."""
Scope = Mapping[str, Value]


class _Infinite(NamedTuple):
    # A value 1, which has been divided by whatever must not be 0.
    guard: Value


class Evaluator:
    """`work` counts its operations, and `factors` those of the products in the last formula.
    A subclass may give meaning to lengths that are no numbers."""

    largest_exponent: float = MAX_EXPONENT

    def __init__(
        self,
        variables: Scope,
        lift: Callable[[Number], Value],
        term: Callable[[int], Value] | None = None,
    ) -> None:
        """`lift` takes a number into the field, and `term` gives a term of the sequence."""
        self._variables, self._lift, self._term = variables, lift, term
        self.work, self.factors = 0, 0

    def __call__(self, formula: Expr, **indices: Value) -> Value:
        self.factors = 0
        return self.element(self.value(formula, {**self._variables, **indices}))

    def element(self, value: Value) -> Value:
        """The value as one of the field."""
        return self._lift(value) if isinstance(value, Number) else _finite(value)

    def value(self, formula: Expr, scope: Scope) -> Value:
        self.work += 1
        kind = formula.kind
        if kind == "name":
            return scope[formula.text]
        if kind == "number":
            return int(formula.text)
        if kind == "call":
            return self._call(formula, scope)
        parts = [self.value(child, scope) for child in formula.children]
        if kind == "^":
            return self.power(parts[0], parts[1], formula.children[1])
        if kind == "term":
            return self.term(parts[0], formula.children[0])
        if kind == "/":
            return self._raised(parts[0], -1)
        if kind == "-":
            return self.times(-1, parts[0])
        operation = self.plus if kind == "+" else self.times
        return operation(*parts) if len(parts) == 2 else fold(operation, parts, 0)

    def plus(self, a: Value, b: Value) -> Value:
        if isinstance(a, Number) and isinstance(b, Number):
            return a + b
        return self.element(a) + self.element(b)

    def times(self, a: Value, b: Value) -> Value:
        if isinstance(a, Number) and isinstance(b, Number):
            self._count_bits(_bits(a) + _bits(b))
            return a * b
        if isinstance(a, _Infinite) or isinstance(b, _Infinite):
            return _Infinite(self.times(self._guard(a), self._guard(b)))
        return self.element(a) * self.element(b)

    def power(self, base: Value, exponent: Value, written: Expr) -> Value:
        return self._raised(base, self._integer(exponent, written))

    def term(self, index: Value, written: Expr) -> Value:
        assert self._term
        return self._term(self._integer(index, written))

    def floor(self, value: Value) -> Value:
        return int(fmpq(value).floor())

    def series(self, call: Expr, scope: Scope) -> Value:
        """A sum with no end."""
        raise InputError("a series may stand only in a statement that is itself a sum")

    def ranged(self, call: Expr, scope: Scope, low: Value, high: Value) -> Value:
        """A sum or a product with these ends."""
        low, high = self._integer(low, call.children[2]), self._integer(high, call.children[3])
        return self.unrolled(call, scope, low, high - low + 1)

    def unrolled(self, call: Expr, scope: Scope, low: Value, length: int) -> Value:
        steps = range(min(length, 0), max(length, 0)) if call.text == "prod" else range(length)
        self.factors += max(steps.stop - steps.start, 0)
        if self.factors > _MOST_FACTORS:
            raise TooLargeError(f"the formula passes the limit of {_MOST_FACTORS:,} factors")
        if call.text == "sum":
            return fold(self.plus, map(_finite, self.values(call, scope, low, steps)), 0)
        whole = self.product(call, scope, low, steps)
        if length >= 0:
            return whole
        return self._raised(whole, -1) if whole else _Infinite(self._raised(whole, 0))

    def product(self, call: Expr, scope: Scope, low: Value, steps: range) -> Value:
        return fold(self.times, self.values(call, scope, low, steps), 1)

    def values(self, call: Expr, scope: Scope, low: Value, steps: range) -> list[Value]:
        """Those of the body of a sum or a product, where its index is `low` plus each step."""
        body, index = call.children[0], call.children[1].text
        inner, values = dict(scope), []
        for step in steps:
            inner[index] = self.plus(low, step)
            values.append(self.value(body, inner))
        return values

    def _call(self, call: Expr, scope: Scope) -> Value:
        function = FUNCTIONS[call.text, len(call.children)]
        if function.is_series:
            return self.series(call, scope)
        if call.text == "floor":
            return self.floor(_finite(self.value(call.children[0], scope)))
        if function.definition is None:
            low, high = (_finite(self.value(end, scope)) for end in call.children[2:])
            return self.ranged(call, scope, low, high)
        inner = dict(self._variables)
        for parameter, argument in zip(function.parameters, call.children, strict=True):
            inner[parameter] = value = _finite(self.value(argument, scope))
            if parameter in function.whole and isinstance(value, Number):
                self._integer(value, argument)
        return self.value(_definition(function), inner)

    def _raised(self, base: Value, exponent: int) -> Value:
        if isinstance(base, _Infinite):
            return base if exponent > 0 else self.times(base.guard, int(exponent == 0))
        if exponent < 0 and not base:
            raise ZeroDivisionError
        if isinstance(base, Number):
            self._count_bits(_bits(base) * abs(exponent))
            if base in (-1, 0, 1):
                return base ** (2 - exponent % 2) if exponent else 1
            return base**exponent if exponent >= 0 else 1 / fmpq(base) ** -exponent
        if abs(exponent) > self.largest_exponent:
            raise TooLargeError(f"an exponent passes the limit of {MAX_EXPONENT:,}")
        return base**exponent

    def _guard(self, value: Value) -> Value:
        if isinstance(value, _Infinite):
            return value.guard
        return self.times(value, self._raised(value, -1))

    def _count_bits(self, bits: int) -> None:
        if bits > _MOST_BITS:
            raise TooLargeError("a number in the formula is too large")
        self.work += bits // _BITS_PER_OPERATION

    def _integer(self, value: Value, written: Expr) -> int:
        if _finite(value).denominator != 1:
            raise not_an_integer(written)
        return int(value.numerator)


class Unlimited(Evaluator):
    """For a finite field, where a high power costs little, and so does keeping partial products.
    A product such as qp(q, q, n) then takes one new factor for each n."""

    largest_exponent = inf

    @cached_property
    def _partial_products(self) -> Callable[..., list[Value]]:
        return lru_cache(_KEPT_PRODUCTS)(lambda *_: [self.element(1)])

    def product(self, call: Expr, scope: Scope, low: Value, steps: range) -> Value:
        body, index = call.children[:2]
        used = {v: scope[v] for v in scope if v != index.text and body.mentions(v)}
        # A product of numbers stays exact, and its partial products would be large.
        if steps.start or body.terms() or all(isinstance(x, Number) for x in used.values()):
            return super().product(call, scope, low, steps)
        known = self._partial_products(body, index, low, *used.items())
        for factor in self.values(call, scope, low, steps[len(known) - 1 :]):
            known.append(self.times(known[-1], factor))
        return known[len(steps)]


def not_an_integer(written: Expr) -> InputError:
    return InputError(f"`{excerpt(text_of(written))}` is not an integer for every n")


def number_of(formula: Expr, **indices: int) -> Number:
    """The value of a formula that has no variables."""
    found: Number = Evaluator({}, lambda number: number)(formula, **indices)
    return found


def line_of(formula: Expr, index: str) -> tuple[int, int] | None:
    """The integers a and b, if the formula is written as a + b * index."""

    def degree(part: Expr) -> float:
        if part.kind in ("number", "name"):
            return 0 if part.kind == "number" else 1 if part.text == index else inf
        degrees = list(map(degree, part.children))
        if part.kind in ("+", "-", "*"):
            return sum(degrees) if part.kind == "*" else max(degrees)
        return 0 if part.kind == "/" and not degrees[0] else inf

    if degree(formula) > 1:
        return None
    try:
        start, second = (number_of(formula, **{index: n}) for n in (0, 1))
    except ZeroDivisionError:
        return None
    if start.denominator != 1 or second.denominator != 1:
        return None
    return int(start), int(second - start)


def expanded(formula: Expr, is_wanted: Callable[[Function], bool]) -> Expr:
    """With the wanted functions replaced by their definitions."""
    formula = formula.with_children(expanded(child, is_wanted) for child in formula.children)
    function = FUNCTIONS.get((formula.text, len(formula.children)))
    if formula.kind != "call" or not function or not function.definition or not is_wanted(function):
        return formula
    images = dict(zip(function.parameters, formula.children, strict=True))
    images["j"] = name(fresh_name("j", {part.text for part in formula.walk()}))
    return expanded(_definition(function).substituted(images), is_wanted)


@cache
def _definition(function: Function) -> Expr:
    return Parser(Tokens(function.definition or "")).whole()


def _finite(value: Value) -> Value:
    if isinstance(value, _Infinite):
        raise ZeroDivisionError
    return value


def _bits(number: Number) -> int:
    """0 for 0, 1 and -1."""
    return (number.bit_length() if isinstance(number, int) else number.height_bits()) - 1
