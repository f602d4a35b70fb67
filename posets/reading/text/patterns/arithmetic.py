"""Read relations that hold arithmetic, such as (i+1)*a(i) <= i*a(i+1) + 2."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import groupby

from posets.errors import InputError, TooLargeError
from posets.gaps.patterns import CONSTANT, Form, Link
from posets.limits import MAX_DIGITS, MAX_NESTING
from posets.names import excerpt
from posets.patterns.affine import Affine, N
from posets.patterns.pattern import Clause, Reference
from posets.reading.text.patterns.phrases import Phrase, Word, word_of
from posets.reading.text.patterns.references import DeclaredNames, ranges_in, variables_of
from posets.reading.text.statements import RELATIONS

_EQUALS = ("=", "==")
_OPERATORS = {"−": "-", "–": "-", "·": "*", "×": "*", "⋅": "*", "**": "^", "{": "(", "}": ")"}
_ARITHMETIC = re.compile(r"[-+*/^|−–·×⋅]|^[0-9(]")
_INDEX = r"[(\[{](?:[^()\[\]{}]|[(\[{][^()\[\]{}]*[)\]}])*[)\]}]"
_TOKEN = re.compile(
    rf"""(?P<name>"(?:[^"]|"")+"|[^\W\d][\w'.]*)(?P<index>(?:{_INDEX})*)|[0-9]+|\*\*|\S"""
)
_MOST_BITS = 4000

Token = Reference | str
Value = Callable[[Mapping[str, int]], Form]
"""A side of a relation, for given values of the indices."""


def has_arithmetic(phrase: Phrase, declared: DeclaredNames) -> bool:
    """Whether a relation has an equals sign, or a word that is no element and holds arithmetic."""
    signs = {word.text for word in phrase.words if word.is_sign} - {","}
    if phrase.keyword or not signs:
        return False
    if not signs.isdisjoint(_EQUALS):
        return True
    elements = {word: _element(word, declared) for word in phrase.words if not word.is_sign}
    indices = {N, *variables_of(list(filter(None, elements.values())))}
    indices.update(re.findall(r"(\w+)\s*(?:in\b|∈|=)", phrase.ranges or ""))
    others = (word for word, element in elements.items() if not element)
    return any(word.text in indices or _ARITHMETIC.search(word.outline) for word in others)


def links_in(phrase: Phrase, declared: DeclaredNames) -> Iterator[Link]:
    """Without the conditions of the phrase's ranges. An equation gives two."""
    chains = phrase.chains()
    if not any(word.is_sign for chain in chains for word in chain):
        for word in (word for chain in chains for word in chain):
            declared.find(word)
        return
    for chain in chains:
        groups = [list(words) for _, words in groupby(chain, lambda word: word.is_sign)]
        signs = [" ".join(word.text for word in group) for group in groups[1::2]]
        if not signs or chain[0].is_sign or chain[-1].is_sign:
            raise InputError("a relation needs two sides, and a comma separates whole relations")
        sides = [list(_tokens(group, declared)) for group in groups[::2]]
        own = variables_of([x for side in sides for x in side if isinstance(x, Reference)])
        known = {N, *own, *ranges_in(phrase.ranges, own)}
        for i, sign in enumerate(signs):
            text = " ".join(word.text for group in groups[2 * i : 2 * i + 3] for word in group)
            for is_upward, is_strict in _directions(sign):
                lower, upper = (sides[i], sides[i + 1]) if is_upward else (sides[i + 1], sides[i])
                yield _Reader(text, known, declared).link(lower, upper, is_strict)


def _directions(sign: str) -> list[tuple[bool, bool]]:
    """For each inequality that the sign stands for: whether it points up, and is strict."""
    if sign in _EQUALS:
        return [(True, False), (False, False)]
    if sign in ("<", ">"):
        raise InputError(
            f"in a file with arithmetic, `{sign}` could be strict or not; write `{sign}=`, or "
            f"`{sign}{sign}` if the sides must differ"
        )
    if sign not in RELATIONS:
        raise InputError(f"`{excerpt(sign)}` is not a relation; use <=, >=, =, << or >>")
    return [RELATIONS[sign]]


def _element(word: Word, declared: DeclaredNames) -> Reference | None:
    with suppress(InputError):
        return declared.find(word)
    return None


def _tokens(words: Sequence[Word], declared: DeclaredNames) -> Iterator[Token]:
    """A word that is a declared name is that element, whatever it looks like."""
    stems = {stem for stem, _ in declared.shapes}
    for word in words:
        if element := _element(word, declared):
            yield element
            continue
        position = 0
        while match := _TOKEN.search(word.text, position):
            name, position = match["name"], match.end()
            if not name:
                yield _OPERATORS.get(match[0], match[0])
            elif match["index"] and name.removesuffix("_") in stems:
                yield declared.find(word_of(match[0]))
            else:
                # A bracket after an index is a factor, as in i(i+1).
                position = match.end("name")
                yield _element(word_of(name), declared) or name


class _Reader:
    """Of one link. Each method reads some tokens, and returns their value."""

    def __init__(self, text: str, known: Collection[str], declared: DeclaredNames) -> None:
        self._text, self._known, self._declared_names = text, known, declared
        self._tokens: list[Token] = []
        self._elements: list[Reference] = []
        self._indices: dict[str, None] = {}
        self._mentions = 0  # of elements, so far

    def link(self, lower: Sequence[Token], upper: Sequence[Token], is_strict: bool) -> Link:
        small, large = self._side(lower), self._side(upper)
        if not self._elements:
            raise self._error("names no element; a range is written `for i in 1..n`")

        def form(values: Sequence[int]) -> Form:
            point = dict(zip(self._indices, values, strict=True))
            return _added([large(point), _scaled(small(point), Fraction(-1))])

        indices = tuple(map(Affine.variable, self._indices))
        clause = Clause(tuple(self._elements), (), is_strict, text=self._text, indices=indices)
        return Link(clause, form)

    def _error(self, fault: str) -> InputError:
        return InputError(f"`{excerpt(self._text)}` {fault}")

    def _side(self, tokens: Sequence[Token]) -> Value:
        self._tokens = list(reversed(tokens))
        value = self._sum(0)
        if self._tokens:
            raise self._unexpected(self._tokens[-1])
        return value

    def _unexpected(self, token: Token) -> InputError:
        if token == "|":
            return self._error("has an absolute value; write |x| <= 2 as -2 <= x <= 2")
        if token == "":
            return self._error("lacks a term")
        shown = token.stem if isinstance(token, Reference) else token
        return self._error(f"has `{excerpt(shown)}` where whole numbers and + - * / ^ ( ) can be")

    def _next(self) -> Token:
        return self._tokens[-1] if self._tokens else ""

    def _sum(self, depth: int) -> Value:
        summands = [self._product(depth)]
        while self._next() in ("+", "-"):
            summands.append(self._product(depth))
        return lambda point: _added([summand(point) for summand in summands])

    def _product(self, depth: int) -> Value:
        """The * may be left out, but not after a divisor, where its reach would be in doubt."""
        before, factors, sign = self._mentions, [self._power(depth)], "*"
        while (token := self._next()) in ("*", "/") or (sign == "*" and _starts_factor(token)):
            sign = str(self._tokens.pop()) if token in ("*", "/") else "*"
            earlier, factor = self._mentions, self._power(depth)
            if self._mentions > earlier and (sign == "/" or earlier > before):
                raise self._error("is not linear in the parts, or lacks a sign between two")
            factors.append(factor if sign == "*" else _raised(factor, _number(-1)))
        return lambda point: _multiplied([factor(point) for factor in factors])

    def _power(self, depth: int) -> Value:
        if depth > MAX_NESTING:
            raise TooLargeError(f"a relation is nested more than {MAX_NESTING} deep")
        if self._next() in ("+", "-"):
            sign, value = Fraction(f"{self._tokens.pop()}1"), self._power(depth + 1)
            return lambda point: _scaled(value(point), sign)
        before, base = self._mentions, self._atom(depth)
        if self._next() != "^":
            return base
        self._tokens.pop()
        exponent = self._power(depth + 1)
        if self._mentions > before:
            raise self._error("is not linear in the parts")
        return _raised(base, exponent)

    def _atom(self, depth: int) -> Value:
        token = self._tokens.pop() if self._tokens else ""
        if isinstance(token, Reference):
            self._mentions += 1
            if token not in self._elements:
                self._elements.append(token)
            form = {self._elements.index(token): Fraction(1)}
            return lambda _: form
        if token == "(":
            value = self._sum(depth + 1)
            if self._next() != ")":
                raise self._unexpected(self._next())
            self._tokens.pop()
            return value
        if re.fullmatch(f"[0-9]{{1,{MAX_DIGITS}}}", token):
            return _number(int(token))
        if token in self._known:
            self._indices[token] = None
            return lambda point: {CONSTANT: Fraction(point[token])}
        if _starts_factor(token):
            self._declared_names.find(word_of(token))  # It says what may have been meant.
        raise self._unexpected(token)


def _starts_factor(token: Token) -> bool:
    return isinstance(token, Reference) or bool(re.match(r'[("]|[^\W\d]', token))


def _number(value: int) -> Value:
    return lambda _: {CONSTANT: Fraction(value)}


def _scaled(form: Form, factor: Fraction) -> Form:
    return {key: c * factor for key, c in form.items()}


def _added(forms: Sequence[Form]) -> Form:
    total: Form = {}
    for key, c in (item for form in forms for item in form.items()):
        total[key] = total.get(key, 0) + c
    return total


def _multiplied(forms: Sequence[Form]) -> Form:
    """At most one has an element."""
    *numbers, product = sorted(forms, key=max)
    for number in numbers:
        product = _scaled(product, number[CONSTANT])
    return product


def _raised(base: Value, exponent: Value) -> Value:
    def power(point: Mapping[str, int]) -> Form:
        a, k = base(point)[CONSTANT], exponent(point)[CONSTANT]
        if k.denominator > 1:
            raise InputError("an exponent in a relation is not a whole number")
        if abs(k) * ((a.numerator * a.denominator).bit_length() - 1) > _MOST_BITS:
            raise TooLargeError("a power in a relation is too large")
        return {CONSTANT: a ** int(k)}

    return power
