"""Systems of linear inequalities, read from text."""

from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from posets.errors import InputError, TooLargeError
from posets.limits import MAX_EXPONENT
from umbral.notation.formulas.functions import NAMES
from umbral.notation.formulas.parser import Parser
from umbral.notation.formulas.tokens import Tokens
from umbral.notation.formulas.tree import Expr

_RELATIONS = ("<=", "<", ">=", ">", "=")
_Form = dict[str, Fraction]
"""The coefficient of each unknown; the constant term has the empty name."""


class Constraint(NamedTuple):
    """constant + the sum of coefficients[v] * v >= 0, in lowest terms."""

    coefficients: dict[str, int]
    constant: int


def read_system(source: str) -> tuple[list[str], list[Constraint]]:
    """The unknowns in order of appearance, and the constraints. An equation gives two."""
    tokens = Tokens(source, lines=True)
    parser = Parser(tokens, variables=NAMES)
    unknowns: dict[str, None] = {}
    constraints = []
    while True:
        while tokens.accept(",", ";"):
            pass
        if tokens.next.kind == "end":
            break
        left, related = _linear(parser.sum(), tokens, unknowns), False
        while sign := tokens.accept(*_RELATIONS):
            right, related = _linear(parser.sum(), tokens, unknowns), True
            if sign.text in ("<=", "<", "="):
                constraints.append(_constraint(right, left, sign.text == "<"))
            if sign.text in (">=", ">", "="):
                constraints.append(_constraint(left, right, sign.text == ">"))
            left = right
        if not related:
            raise tokens.unexpected("one of <=, <, >=, > and =")
        if tokens.next.kind != "end" and tokens.next.text not in ",;":
            raise tokens.unexpected("a comma")
    if not constraints:
        raise InputError('the system is empty; write it like "2*a <= b, 3*b <= 2*c"')
    return list(unknowns), constraints


def _constraint(larger: _Form, smaller: _Form, strict: bool) -> Constraint:
    form = {v: larger.get(v, Fraction()) - smaller.get(v, 0) for v in {**larger, **smaller, "": 0}}
    scale = lcm(*(c.denominator for c in form.values()))
    whole = {v: int(c * scale) for v, c in form.items() if c}
    constant = whole.pop("", 0) - strict
    common = gcd(*whole.values()) or 1
    result = Constraint({v: c // common for v, c in whole.items()}, constant // common)
    if any(abs(c) > MAX_EXPONENT for c in (result.constant, *result.coefficients.values())):
        raise TooLargeError(f"a coefficient or constant passes the limit of {MAX_EXPONENT:,}")
    return result


def _linear(node: Expr, tokens: Tokens, unknowns: dict[str, None]) -> _Form:
    if node.kind == "number":
        return {"": Fraction(node.text)}
    if node.kind == "name":
        unknowns[node.text] = None
        return {node.text: Fraction(1)}
    parts = [_linear(child, tokens, unknowns) for child in node.children]
    varying = [part for part in parts if any(part.keys() - {""})]
    if node.kind == "+":
        total: _Form = {}
        for v, c in (item for part in parts for item in part.items()):
            total[v] = total.get(v, 0) + c
        return total
    if node.kind == "-":
        return {v: -c for v, c in parts[0].items()}
    if node.kind == "call" or len(varying) > (1 if node.kind == "*" else 0):
        raise tokens.error("this term is not linear", node.position)
    constants = [part[""] for part in parts if part not in varying]
    if node.kind == "*":
        form = varying[0] if varying else {"": Fraction(1)}
        for constant in constants:
            form = {v: c * constant for v, c in form.items()}
        return form
    base, exponent = constants if node.kind == "^" else (constants[0], Fraction(-1))
    if exponent.denominator > 1 or (exponent < 0 and not base):
        raise tokens.error("this is not a rational number", node.position)
    if abs(exponent) * (base.numerator * base.denominator).bit_length() > 4000:
        raise TooLargeError("a number in the system is too large")
    return {"": base ** int(exponent)}
