"""Statements: equations about one sequence, parsed once into one of three kinds.

an equation   linear in terms such as e_n and e_(n-1), perhaps with `if n = 1 mod 2` after it
a summation   sum(f_(2*n)*z^n, n) = a formula, which may hold other sums
a limit       f_inf = a formula, in which products may run to inf
"""

from collections.abc import Mapping
from typing import NamedTuple

from posets.errors import InputError
from umbral.notation.parser import CONDITION, Node, Parser, walk
from umbral.proofs.formula import Formula
from umbral.proofs.points import PRIME, Point, number_of
from umbral.proofs.quotients import Factored
from umbral.proofs.sequences import FamilySequence

ONE = Node("number", "1", 0)
_FURTHEST_SHIFT = 10_000


class Parsed(NamedTuple):
    """The two sides of a statement, which is about the n that are `residue` modulo `modulus`."""

    text: str
    parser: Parser
    left: Node
    right: Node
    letter: str
    residue: int
    modulus: int

    def formula(self, node: Node, variables: tuple[str, ...]) -> Formula:
        return Formula(self.text, variables, (self.parser, node))

    def is_limit(self) -> bool:
        return self.left.kind == "term" and self.left.children[0].text == "inf"

    def is_summation(self) -> bool:
        return self.left.kind == "call" and self.left.text == "sum"


def parse_statement(text: str) -> Parsed:
    condition = CONDITION.search(text)
    parser = Parser(text[: condition.start()] if condition else text, statement=True)
    left = parser.sum()
    if not parser.accept("="):
        raise parser.unexpected("an operator or =")
    right = parser.whole()
    letters = sorted({term.text for side in (left, right) for term in terms_in(side)})
    if len(letters) != 1:
        raise InputError(
            "a statement is `F_n = formula`, or is about one of f_n, W_n, e_n, h_n, i_n and c_n, "
            "and this has " + (" and ".join(f"{letter}_n" for letter in letters) or "none of them")
        )
    residue, modulus = map(int, condition.groups()) if condition else (0, 1)
    if not modulus:
        raise InputError("a modulus must be at least 1")
    text = " ".join(text.split())
    parsed = Parsed(text, parser, left, right, letters[0], residue % modulus, modulus)
    if condition and (parsed.is_limit() or parsed.is_summation()):
        raise InputError("a sum or a limit takes no `if n = ... mod ...`")
    return parsed


def name_node(name: str) -> Node:
    return Node("name", name, 0)


def number_node(number: int) -> Node:
    size = Node("number", str(abs(number)), 0)
    return Node("-", "", 0, (size,)) if number < 0 else size


def condition_text(residue: int, modulus: int) -> str:
    return f" if n = {residue % modulus} mod {modulus}" * (modulus > 1)


def terms_in(node: Node) -> list[Node]:
    return [part for part in walk(node) if part.kind == "term"]


def degree_in(node: Node, name: str) -> int | None:
    """A bound on the degree of an exponent or an index; None unless it is a polynomial."""
    if node.kind in ("number", "name"):
        return int(node.text == name) if node.kind == "number" or node.text == name else None
    degrees = [degree_in(child, name) for child in node.children]
    known = [degree for degree in degrees if degree is not None]
    if node.kind in ("call", "term") or None in degrees:
        return None
    if node.kind == "^" and node.children[1].kind == "number":
        return known[0] * int(node.children[1].text)
    if node.kind in "/^":
        return None if any(known) else 0
    return sum(known) if node.kind == "*" else max(known)


def line_of(node: Node, name: str) -> tuple[int, int] | None:
    """The integers a and b, if the node is a + b * name."""
    if degree_in(node, name) not in (0, 1) or any(part.kind == "^" for part in walk(node)):
        return None
    try:
        start, second = (number_of(node, {name: n}) for n in (0, 1))
    except ZeroDivisionError:
        return None
    is_whole = start.denominator == second.denominator == 1
    return (int(start), int(second - start)) if is_whole else None


class Equation:
    """The sum of coefficients[k] times term n + k of the sequence, plus `free`, is 0."""

    def __init__(self, parsed: Parsed, sequence: FamilySequence) -> None:
        self.text, self.sequence, self._parser = parsed.text, sequence, parsed.parser
        self.residue, self.modulus = parsed.residue, parsed.modulus
        difference = Node("+", "", 0, (parsed.left, Node("-", "", 0, (parsed.right,))))
        parts = {
            shift: parsed.formula(node, sequence.variables)
            for shift, node in self._linear_parts(difference).items()
        }
        self.free = parts.get(None)
        self._settled: set[int] = set()  # the n at which it is known to hold
        self._values: dict[tuple[int, int], Factored] = {}  # of the coefficients
        self.coefficients = {shift: part for shift, part in parts.items() if shift is not None}
        self.lowest, self.highest = min(self.coefficients), max(self.coefficients)

    def members(self, start: int, stop: int) -> range:
        """The n in this range that the equation is about."""
        return range(start + (self.residue - start) % self.modulus, stop, self.modulus)

    def terms(self, ns: range) -> list[range]:
        """The members that it needs for these n."""
        classes: dict[int, list[int]] = {}
        for shift in sorted(self.coefficients):
            classes.setdefault(shift % self.modulus, []).append(shift)
        return [range(ns[0] + s[0], ns[-1] + s[-1] + 1, self.modulus) for s in classes.values()]

    def prepare(self, ns: range) -> None:
        for members in self.terms(ns):
            self.sequence.prepare(members)

    def excess(self, n: int) -> Factored:
        """The left side less the right. Raises ZeroDivisionError if either has no value."""
        algebra = self.sequence.algebra()
        if n in self._settled:
            return algebra.zero
        total = self.free.exactly(algebra, n) if self.free else algebra.zero
        for shift in self.coefficients:
            total += self.coefficient(shift, n) * self.sequence.factored(n + shift)
        if not total:
            self._settled.add(n)
        return total

    def coefficient(self, shift: int, n: int) -> Factored:
        if (shift, n) not in self._values:
            self.sequence.clock.require(0)
            self._values[shift, n] = self.coefficients[shift].exactly(self.sequence.algebra(), n)
        return self._values[shift, n]

    def holds(self, n: int) -> bool:
        try:
            return not self.excess(n)
        except ZeroDivisionError:
            return False

    def has_value(self, n: int) -> bool:
        """Whether its coefficients and its free part all have one."""
        try:
            for part in filter(None, [self.free, *self.coefficients.values()]):
                part.exactly(self.sequence.algebra(), n)
        except ZeroDivisionError:
            return False
        return True

    def holds_at(self, point: Point, n: int, values: Mapping[int, int]) -> bool:
        """At a point, where the sequence has these values. Raises ZeroDivisionError at a pole."""
        total = point.formula(self.free.root, n, {}) if self.free else 0
        for shift, coefficient in self.coefficients.items():
            total += point.formula(coefficient.root, n, {}) * values[n + shift]
        return total % PRIME == 0

    def _linear_parts(self, node: Node) -> dict[int | None, Node]:
        """The coefficient of each term by its shift, and under None what has no term."""
        if not terms_in(node):
            return {None: node}
        if node.kind == "term":
            line = line_of(node.children[0], "n")
            if not line or line[1] != 1 or abs(line[0]) > _FURTHEST_SHIFT:
                raise self._parser.error("a subscript must be n plus or minus a small number", node)
            return {line[0]: ONE}
        if node.kind == "+":
            parts = list(map(self._linear_parts, node.children))
            return {
                shift: node._replace(children=tuple(p[shift] for p in parts if shift in p))
                for shift in dict.fromkeys(shift for part in parts for shift in part)
            }
        inner, *others = (child for child in node.children if terms_in(child))
        if node.kind not in ("*", "-") or others:
            raise self._parser.error(
                "a statement must be linear in the terms of its sequence", terms_in(node)[-1]
            )
        return {
            shift: node._replace(children=tuple(part if c is inner else c for c in node.children))
            for shift, part in self._linear_parts(inner).items()
        }


def replaced(node: Node, name: str, new: Node) -> Node:
    if node.kind == "name" and node.text == name:
        return new._replace(position=node.position)
    return node._replace(children=tuple(replaced(c, name, new) for c in node.children))
