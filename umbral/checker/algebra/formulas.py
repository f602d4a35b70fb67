"""The value of a formula, for one n or for all of a class, and its text.

A formula has a value only if each of its parts has one; else ZeroDivisionError is raised. A product
of negative length is the inverse of the factors that it lacks. If one of those is 0 it is infinite,
which is None here. One over infinity is 0, and infinity times 0 has no value.

A value carries the conditions under which it is valid. `value.power(0)` is 1 with those conditions,
so to multiply by it keeps them where the value itself drops out.
"""

import re
from collections.abc import Callable, Mapping

from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import Terms, growing_product, power, rational
from umbral.checker.reading import Json, NotReplayed, Rejected, items, name, need, spend

_MOST_FACTORS = 100_000
_ARGUMENTS = {"^": 2, "-": 1, "/": 1, "term": 1, "floor": 1, "lim": 1, "prod": 4}
_DEFINITIONS: dict[str, tuple[str, Json]] = {
    "qp": (
        "abm",
        ["prod", ["+", "1", ["-", ["*", "a", ["^", "b", "j"]]]], "j", "0", ["+", "m", ["-", "1"]]],
    ),
    "factorial": ("m", ["prod", "j", "j", "1", "m"]),
    "binomial": (
        "ak",
        ["*", ["prod", ["+", "a", ["-", "j"], "1"], "j", "1", "k"], ["/", ["factorial", "k"]]],
    ),
}

Scope = Mapping[str, Terms]


class Evaluation:
    """`term` gives a term of the sequence from its index. A series is cut after `cut` terms."""

    def __init__(
        self, ring: Ring, term: Callable[[Quotient], Terms] | None = None, cut: int = 0
    ) -> None:
        self._ring, self._term, self._cut = ring, term, cut
        self._has_j = False

    def __call__(self, formula: Json, **given: Quotient) -> Terms:
        ring = self._ring
        values = {variable: ring.variable(variable) for variable in ring.variables} | given
        return self._finite(formula, {key: rational(ring, value) for key, value in values.items()})

    def _finite(self, formula: Json, scope: Scope) -> Terms:
        if (value := self._value(formula, scope)) is None:
            raise ZeroDivisionError
        return value

    def _value(self, formula: Json, scope: Scope) -> Terms | None:
        spend()
        if isinstance(formula, str):
            return self._number(int(formula)) if formula.isdigit() else scope[formula]
        head, *parts = formula
        if head in _DEFINITIONS:
            parameters, definition = _DEFINITIONS[head]
            arguments = (self._finite(part, scope) for part in parts)
            inner = dict(zip(parameters, arguments, strict=True))
            # Each argument must have a value, even if the product is empty.
            conditions = (argument.power(0) for argument in inner.values())
            return self._product([self._value(definition, inner), *conditions])
        if head in ("prod", "sum"):
            return self._ranged(head, parts, scope)
        if head in ("*", "-"):
            sign = self._number(-1 if head == "-" else 1)
            return self._product([sign, *(self._value(part, scope) for part in parts)])
        if head in ("^", "/"):
            exponent = self._finite(parts[1], scope) if head == "^" else self._number(-1)
            return self._power(self._value(parts[0], scope), exponent)
        first, *rest = (self._finite(part, scope) for part in parts)
        if head == "+":
            for summand in rest:
                first = first.plus(summand)
            return first
        if head == "term" and self._term:
            return self._term(first.quotient()).times(first.power(0))
        need(head == "floor", f"{head} cannot stand here")
        # Of a number plus a whole multiple of m, the floor rounds only the number.
        value = first.quotient()
        start, change = value.at(0), value - value.at(0)
        if value.has_j() or (change / self._ring.m).integer() is None:
            raise NotReplayed
        above, below = (_integer(Quotient(side)) for side in start.sides())
        return first.plus(rational(self._ring, start * -1 + above // below))

    def _number(self, value: int) -> Terms:
        return rational(self._ring, self._ring.one * value)

    def _product(self, factors: list[Terms | None]) -> Terms | None:
        result = self._number(1)
        for factor in factors:
            result = result.times(factor) if factor is not None else result
        if all(factor is not None for factor in factors):
            return result
        if result.start or result.power(-1).divisors:
            raise NotReplayed
        return None

    def _power(self, base: Terms | None, exponent: Terms) -> Terms | None:
        number, conditions = exponent.quotient().integer(), exponent.power(0)
        if base is None:
            if number is None or conditions.start or conditions.divisors:
                raise NotReplayed
            return None if number > 0 else self._number(int(number == 0))
        if number is not None:
            return base.power(number).times(conditions)
        value = power(self._ring, base.quotient(), exponent.quotient())
        return value.times(base.power(0)).times(conditions)

    def _ranged(self, head: str, parts: list[Json], scope: Scope) -> Terms | None:
        """A product or a sum. One of fixed length is written out."""
        body, index, *ends = parts
        need(ends or self._cut, "a series cannot stand here")
        low, high = (self._finite(end, scope) for end in ends or ["0", str(self._cut - 1)])
        conditions = low.power(0).times(high.power(0))
        first = low.quotient()
        stop = high.quotient() + 1
        if (length := (stop - first).integer()) is None:
            if head == "sum" or self._has_j:
                raise NotReplayed
            self._has_j = True
            factor = self._finite(body, {**scope, index: rational(self._ring, self._ring.j)})
            self._has_j = False
            return growing_product(factor, line_of(first), line_of(stop)).times(conditions)
        if not first.below.is_one() or max(first.above.degrees()[:-2]) > 0:
            raise NotReplayed  # It may not be an integer.
        need(abs(length) <= _MOST_FACTORS, "a product or a sum passes the limit on length")
        places = range(min(length, 0), max(length, 0)) if head == "prod" else range(length)
        values = (
            self._value(body, {**scope, index: rational(self._ring, first + i)}) for i in places
        )
        if head == "sum":
            total = conditions.times(self._number(0))
            for value in values:
                if value is None:
                    raise ZeroDivisionError
                total = total.plus(value)
            return total
        whole = self._product([conditions, *values])
        if length < 0 and whole is not None and not whole.parts:
            return self._product([None, whole.power(0)])
        return whole if length >= 0 else self._power(whole, self._number(-1))


def line_of(value: Quotient) -> tuple[int, int]:
    """The integers a and b of a + b m."""
    slope = value.at(1, 1) - value
    if not slope.is_constant() or value.has_j():
        raise NotReplayed
    return _integer(value.at(0)), _integer(slope)


def text_of(formula: Json, letter: str) -> str:
    """It refuses what is no formula, so every formula is printed before it is evaluated."""

    def inside(part: Json, *kinds: str) -> str:
        text = text_of(part, letter)
        return f"({text})" if isinstance(part, list) and (not kinds or part[0] in kinds) else text

    if isinstance(formula, str):
        return formula if re.fullmatch("[0-9]{1,4000}", formula) else name(formula)
    head, *parts = items(formula)
    count = len(_DEFINITIONS[head][0]) if head in _DEFINITIONS else _ARGUMENTS.get(head)
    is_known = (head in ("+", "*") and parts) or (head == "sum" and len(parts) in (2, 4))
    need(is_known or count == len(parts), "a formula has an unknown form")
    if head in ("prod", "sum"):
        name(parts[1])
    if head == "+":
        signed = (
            f" - {inside(x[1], '+', '-')}" if _is(x, "-") else f" + {inside(x, '+')}"
            for x in parts[1:]
        )
        return inside(parts[0], "+") + "".join(signed)
    if head == "*":
        factors = (
            f" / {inside(x[1], *'+-*/')}" if _is(x, "/") else f"*{inside(x, *'+-')}"
            for x in parts[1:]
        )
        return inside(parts[0], "+") + "".join(factors)
    if head == "-":
        return f"-{inside(parts[0], '+', '-')}"
    if head == "/":
        return f"1 / {inside(parts[0], *'+-*/')}"
    if head == "^":
        return f"{inside(parts[0], *'+-*/^')}^{inside(parts[1])}"
    if head == "term":
        return f"{letter}_{inside(parts[0])}"
    if head == "lim":
        return f"lim {inside(parts[0], *'+-*')}"
    return f"{head}({', '.join(text_of(part, letter) for part in parts)})"


def _is(formula: Json, head: str) -> bool:
    return isinstance(formula, list) and len(formula) == 2 and formula[0] == head


def _integer(value: Quotient) -> int:
    if (number := value.integer()) is None:
        raise Rejected("an index or a length is not an integer")
    return number
