"""A recursive-descent parser for formulas and inequalities. Nothing is evaluated as code.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = {"+" | "-"} power {power}
    power   = atom ["!" | "!!"] ["^" {"+" | "-"} power]
    atom    = number | name | term | function "(" sum {"," sum} ")" | "(" sum ")"
            | "(" sum {"," sum} ";" sum ")_" subscript | "Sum_{" name "=" sum ".." sum "}" product

Factors side by side multiply, unless that could be read in two ways.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from posets.errors import TooLargeError
from posets.limits import MAX_NESTING
from umbral.notation.formulas.functions import BINDERS, NAMES, POSTFIX
from umbral.notation.formulas.tokens import BRACKETS, Token, Tokens
from umbral.notation.formulas.tree import Expr

_SUBSCRIPTED = re.compile(r"(\w)_(n|inf)?")
_RANGED = {"Sum_": "sum", "Product_": "prod"}
_TWO_WAYS = "write * or brackets here, for this could be read two ways"


class Parser:
    def __init__(self, tokens: Tokens, variables: Collection[str] = (), letters: str = "") -> None:
        """`letters` name sequences. Before a bracket, one of the `variables` is still a factor,
        whatever function or sequence has its name."""
        self.tokens, self._letters = tokens, letters
        self._variables, self._depth = list(variables), 0

    def whole(self) -> Expr:
        formula = self.sum()
        if self.tokens.next.kind != "end":
            raise self.tokens.unexpected("an operator such as *")
        return formula

    def sum(self) -> Expr:
        summands = [self._product()]
        while sign := self.tokens.accept("+", "-"):
            summands.append(_with_sign(sign, self._product()))
        return _joined("+", summands)

    def _product(self) -> Expr:
        factors = [self._signed()]
        while sign := self.tokens.accept("*", "/"):
            if sign.text == "*":
                factors.append(self._signed())
                continue
            factors.append(Expr("/", "", (self._signed(alone=True),), sign.position))
            if self._starts_factor():
                raise self.tokens.error(_TWO_WAYS)
        return _joined("*", factors)

    def _signed(self, alone: bool = False) -> Expr:
        with self._nested():
            if sign := self.tokens.accept("+", "-"):
                return _with_sign(sign, self._signed(alone))
            factors = [self._power()]
            while not alone and self._starts_factor():
                if factors[-1].kind == self.tokens.next.kind == "number":
                    raise self.tokens.unexpected("an operator such as *")
                factors.append(self._power())
            return _joined("*", factors)

    def _starts_factor(self) -> bool:
        return self.tokens.next.kind in ("number", "name") or self.tokens.next.text == "("

    def _power(self) -> Expr:
        tokens, base = self.tokens, self._atom()
        for function, sign in POSTFIX.items():
            if tokens.accept(sign):
                base = Expr("call", function, (base,), base.position)
                break
        if not (caret := tokens.accept("^")):
            return base
        exponent = self._signed(alone=True)
        is_number_then_name = (tokens.ahead(-1).kind, tokens.next.kind) == ("number", "name")
        if is_number_then_name and tokens.is_attached():
            raise tokens.error(_TWO_WAYS)  # as in 2^2n
        return Expr("^", "", (base, exponent), caret.position)

    def _atom(self) -> Expr:
        tokens = self.tokens
        if bracket := tokens.accept(*BRACKETS):
            return self._bracketed(bracket)
        if tokens.next.kind not in ("number", "name"):
            raise tokens.unexpected("a number, a name or (")
        word = tokens.take()
        is_free = word.text not in self._variables
        if term := self._term(word):
            return term
        if word.text in _RANGED and is_free and tokens.accept("{"):
            return self._ranged(word)
        # These three were functions before any weight could take their names.
        is_reserved = word.text in ("qp", "prod") or (word.text == "sum" and self._letters)
        if word.text in NAMES and (is_free or is_reserved) and tokens.accept("("):
            return self._call(word)
        return Expr(word.kind, word.text, (), word.position)

    def _bracketed(self, bracket: Token) -> Expr:
        """A sum, or the symbol (a, b; q)_n."""
        tokens, listed = self.tokens, self._list()
        if not tokens.accept(";"):
            if len(listed) > 1:
                message = f"a comma is out of place; the only functions are {', '.join(NAMES)}"
                raise tokens.error(message, listed[1].position)
            tokens.expect(BRACKETS[bracket.text], f"an operator or {BRACKETS[bracket.text]}")
            return listed[0]
        base = self.sum()
        tokens.expect(")", "an operator or )")
        if not tokens.next.text.startswith("_"):
            raise tokens.unexpected("a subscript such as _n")
        mark = tokens.take()
        length = self._subscript(mark.text[1:], mark)
        symbols = [Expr("call", "qp", (a, base, length), bracket.position) for a in listed]
        return _joined("*", symbols)

    def _list(self) -> list[Expr]:
        listed = [self.sum()]
        while self.tokens.accept(","):
            listed.append(self.sum())
        return listed

    def _call(self, function: Token) -> Expr:
        comma = self.tokens.first_outside(",") if function.text in BINDERS else None
        with self._inside("" if comma is None else self.tokens.ahead(comma + 1).text):
            arguments = self._list()
        self.tokens.expect(")", "an operator or )")
        return Expr("call", function.text, tuple(arguments), function.position)

    def _ranged(self, word: Token) -> Expr:
        """Sum_{k=0..n} takes in the product that follows it."""
        tokens, index = self.tokens, self._atom()
        tokens.expect("=", "a range such as k=0..n")
        low = self.sum()
        tokens.expect("..", "a range such as k=0..n")
        high = self.sum()
        tokens.expect("}", "an operator or }")
        with self._inside(index.text):
            body = self._product()
        return Expr("call", _RANGED[word.text], (body, index, low, high), word.position)

    def _term(self, word: Token) -> Expr | None:
        """As in e_n, e_(n-1), e_{n-1} or e(n-1)."""
        tokens, letter = self.tokens, word.text[0]
        if letter not in self._letters:
            return None
        if word.text == letter and letter not in self._variables and tokens.next.text == "(":
            return Expr("term", letter, (self._subscript("", word),), word.position)
        match = _SUBSCRIPTED.fullmatch(word.text)
        if not match or (letter == "a" and word.text in self._variables):
            return None
        index = self._subscript(match[2] or "", word)
        variable = "t" if letter == "h" else "q"
        if [tokens.ahead(i).text for i in range(3)] == ["(", variable, ")"]:
            for _ in range(3):  # f_n(q) is f_n, and not a product.
                tokens.take()
        elif tokens.next.text == "(" and tokens.is_attached():
            raise tokens.error(f"a term takes no argument but ({variable}); write * to multiply")
        return Expr("term", letter, (index,), word.position)

    def _subscript(self, bare: str, word: Token) -> Expr:
        """One number or one name, which is part of the word; or else what follows in brackets."""
        if bare.isascii() and bare.isdigit():
            return Expr("number", bare, (), word.position)
        if bare[:1].isdigit():
            raise self.tokens.error(_TWO_WAYS, word.position)
        if bare:
            return Expr("name", bare, (), word.position)
        if not (bracket := self.tokens.accept(*BRACKETS)):
            raise self.tokens.unexpected("a subscript such as (n-1)")
        return self._bracketed(bracket)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise TooLargeError(f"the nesting passes the limit of {MAX_NESTING} levels")
        yield
        self._depth -= 1

    @contextmanager
    def _inside(self, index: str) -> Iterator[None]:
        self._variables.append(index)
        yield
        self._variables.pop()


def _with_sign(sign: Token, formula: Expr) -> Expr:
    return formula if sign.text == "+" else Expr("-", "", (formula,), sign.position)


def _joined(kind: str, parts: list[Expr]) -> Expr:
    return parts[0] if len(parts) == 1 else Expr(kind, "", tuple(parts), parts[0].position)
