"""A recursive-descent parser for formulas and inequalities. Nothing is evaluated as code.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = {"+" | "-"} atom ["^" signed]
    atom    = number | name | ("qp" | "prod") "(" sum {"," sum} ")" | "(" sum ")"

The * may be left out before a bracket, and between a number and a name, as in 2n(n-1).
In a statement an atom may also be a term of a sequence, as e_n, e_(n-1) or f_inf, or sum(...).
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from posets.errors import InputError, TooLargeError
from posets.limits import MAX_DIGITS, MAX_FORMULA_LENGTH, MAX_NESTING
from posets.names import excerpt, printable

_SPELLINGS = {"**": "^", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "==": "=", "\n": ";"}
_TOKEN = re.compile(r"[^\S\n]*(?:([0-9]+)|([^\W\d]\w*)|(\*\*|[<>=]=|\S|\n))")
TERM = re.compile("([fWehic])_(n|inf)?")
# What may stand before a formula for F_n, and after any equation.
LABEL = re.compile(r"^\s*(F_n\s*(?:\[[0-9]+\]\s*)?(?:\([x0-9, ]*\)\s*)?)=")
CONDITION = re.compile(r"\bif\s+n\s*=\s*([0-9]{1,6})\s+mod\s+([0-9]{1,6})\s*$")
RELATIONS = ("<=", "<", ">=", ">", "=")


class Node(NamedTuple):
    """`kind` is "number", "name", "call", "+", "*", "^", "-" (negation) or "/" (inversion).

    In a statement it may be "term": `text` is the letter of a sequence, and the child its index.
    """

    kind: str
    text: str
    position: int
    children: tuple["Node", ...] = ()


class Parser:
    def __init__(self, source: str, *, lines: bool = False, statement: bool = False) -> None:
        """With `lines`, a line break separates like a semicolon."""
        if not isinstance(source, str):
            raise InputError(f"expected text, not {type(source).__name__}")
        if len(source) > MAX_FORMULA_LENGTH:
            raise TooLargeError(f"the text passes the limit of {MAX_FORMULA_LENGTH:,} characters")
        self._source, self._is_statement = source, statement
        self._tokens = [
            Node(
                ("number", "name", "sign")[group - 1],
                _SPELLINGS.get(m[group], m[group]),
                m.start(group),
            )
            for m in _TOKEN.finditer(source.rstrip())
            if (group := m.lastindex or 3) and (lines or m[group] != "\n")
        ]
        self._tokens.append(Node("end", "", len(source.rstrip())))
        self._tokens.reverse()
        self._depth = 0

    @property
    def next(self) -> Node:
        return self._tokens[-1]

    def accept(self, *signs: str) -> Node | None:
        return self._tokens.pop() if self.next.kind == "sign" and self.next.text in signs else None

    def error(self, message: str, node: Node | None = None) -> InputError:
        """The message, with the text around the place and a mark under it."""
        position = (node or self.next).position
        before = printable(self._source[max(position - 40, 0) : position].rpartition("\n")[2])
        after = printable(self._source[position : position + 40].partition("\n")[0])
        return InputError(f"{message}\n    {before}{after}\n    {' ' * len(before)}^")

    def unexpected(self, wanted: str) -> InputError:
        found = f"`{excerpt(self.next.text)}`" if self.next.text else "the end"
        return self.error(f"expected {wanted}, but found {found}")

    def whole(self) -> Node:
        node = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("an operator such as *")
        return node

    def sum(self) -> Node:
        terms = [self._product()]
        while sign := self.accept("+", "-"):
            term = self._product()
            terms.append(term if sign.text == "+" else Node("-", "", sign.position, (term,)))
        return _joined("+", terms)

    def _product(self) -> Node:
        factors = [self._signed()]
        while sign := self.accept("*", "/"):
            factor = self._signed()
            factors.append(factor if sign.text == "*" else Node("/", "", sign.position, (factor,)))
        return _joined("*", factors)

    def _signed(self, exponent: bool = False) -> Node:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise TooLargeError(f"the nesting passes the limit of {MAX_NESTING} levels")
        if sign := self.accept("+", "-"):
            node = self._signed(exponent)
            if sign.text == "-":
                node = Node("-", "", sign.position, (node,))
        else:
            divisor = self._after_slash()
            node = self._atom()
            if self.next.text == "(" or (node.kind, self.next.kind) == ("number", "name"):
                if exponent or divisor:
                    raise self.error("write * or brackets here, for this could be read two ways")
                node = _joined("*", [node, self._signed()])
            elif caret := self.accept("^"):
                node = Node("^", "", caret.position, (node, self._signed(exponent=True)))
        self._depth -= 1
        return node

    def _after_slash(self) -> bool:
        return (
            self._source[max(self.next.position - 20, 0) : self.next.position]
            .rstrip(" +-")
            .endswith("/")
        )

    def _atom(self) -> Node:
        if self.accept("("):
            return self._closed(self.sum())
        if self.next.kind not in ("number", "name"):
            raise self.unexpected("a number, a name or (")
        node = self._tokens.pop()
        if node.kind == "number" and len(node.text) > MAX_DIGITS:
            raise TooLargeError(f"a number passes the limit of {MAX_DIGITS:,} digits")
        if self._is_statement and (term := TERM.fullmatch(node.text)):
            subscript = self._subscript(term[2], node)
            self._skip_argument("t" if term[1] == "h" else "q")
            return Node("term", term[1], node.position, (subscript,))
        is_function = node.text in ("qp", "prod") or (self._is_statement and node.text == "sum")
        if not is_function or not self.accept("("):
            return node
        arguments = [self.sum()]
        while self.accept(","):
            arguments.append(self.sum())
        return self._closed(Node("call", node.text, node.position, tuple(arguments)))

    def _subscript(self, word: str | None, term: Node) -> Node:
        if word:
            return Node("name", word, term.position)
        if not self.accept("("):
            raise self.unexpected("a subscript such as (n-1)")
        return self._closed(self.sum())

    def _skip_argument(self, variable: str) -> None:
        """f_n(q) is f_n, and not a product."""
        if bracket := self.accept("("):
            if self.next.text != variable or self._tokens[-2].text != ")":
                raise self.error(
                    f"a term takes no argument but ({variable}); write * to multiply", bracket
                )
            del self._tokens[-2:]

    def _closed(self, node: Node) -> Node:
        if self.next.text == ",":
            raise self.error("a comma is out of place; the only functions are qp, prod and sum")
        if not self.accept(")"):
            raise self.unexpected("an operator or )")
        return node


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it."""
    yield node
    for child in node.children:
        yield from walk(child)


def mentions(node: Node, name: str) -> bool:
    return any(part.kind == "name" and part.text == name for part in walk(node))


def _joined(kind: str, nodes: list[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Node(kind, "", nodes[0].position, tuple(nodes))
