"""From the phrases of one poset, block or family to its `Pattern`."""

import re
from collections.abc import Iterator, Sequence

from posets.errors import InputError
from posets.names import excerpt
from posets.patterns.affine import N
from posets.patterns.pattern import Clause, Declaration, Pattern, Reference
from posets.reading.source import blamed_on
from posets.reading.text.patterns.phrases import Phrase, Word
from posets.reading.text.patterns.references import (
    DeclaredNames,
    conditions_for,
    ranges_in,
    variables_of,
)
from posets.reading.text.statements import RELATIONS
from posets.weights import parse_weight


def read_declarations(
    phrases: Sequence[Phrase],
) -> tuple[list[Declaration], DeclaredNames, set[str]]:
    """With the names that they declare, and the indices that they use."""
    listings, declared = [], DeclaredNames()
    for phrase in (phrase for phrase in phrases if phrase.keyword == "element"):
        with blamed_on(phrase.line):
            words, ranges = names_in(phrase), ranges_in(phrase.ranges)
            for word in words:
                declared.foresee(word, ranges)
        listings.append((phrase.line, words, ranges))
    declarations = []
    for line, words, ranges in listings:
        with blamed_on(line):
            items = [declared.declare(word, ranges) for word in words]
        declarations += [Declaration(x, conditions_for([x], items, ranges)) for x in items]
    return declarations, declared, {index for _, _, ranges in listings for index in ranges}


def read_pattern(phrases: Sequence[Phrase]) -> tuple[Pattern, DeclaredNames]:
    """Keywords other than `elements:` and `weight:` are left to the caller."""
    declarations, declared, known = read_declarations(phrases)
    clauses: list[Clause] = []
    for phrase in phrases:
        with blamed_on(phrase.line):
            if phrase.keyword == "weight":
                clauses += narrowed(phrase, list(_weights(phrase, declared)), known)
            elif phrase.keyword is None:
                clauses += narrowed(phrase, list(_links(phrase, declared)), known)
    return Pattern(declarations, clauses), declared


def names_in(phrase: Phrase) -> list[Word]:
    words = [word for word in phrase.words if not word.is_comma()]
    if any(word.is_sign for word in words):
        raise InputError("this list takes only names; put relations on a line of their own")
    return words


def assignments_in(phrase: Phrase) -> Iterator[tuple[Word, str]]:
    words = [word for word in phrase.words if not word.is_comma()]
    if not re.fullmatch("(n=n)*", "".join(w.text if w.is_sign else "n" for w in words)):
        raise InputError(f"write `{phrase.keyword}: a(i)=2 b=1`, with no space inside a value")
    return zip(words[::3], (word.text for word in words[2::3]), strict=True)


def _weights(phrase: Phrase, declared: DeclaredNames) -> Iterator[Clause]:
    for word, value in assignments_in(phrase):
        element = declared.find(word)
        indices = {N, *variables_of([element]), *re.findall(r"\w+", phrase.ranges or "")}
        if {*re.split(r"[^\w']|_", value)} & {x for x in indices if not x.isdigit()}:
            raise InputError(
                f"the weight `{excerpt(value)}` uses an index, but a weight is the same for all "
                "the elements that it is given to"
            )
        parse_weight(value)
        yield Clause((element,), weight=value, text=f"{word.text}={value}")


def _links(phrase: Phrase, declared: DeclaredNames) -> Iterator[Clause]:
    chains = phrase.chains()
    if len({len(chain) == 1 for chain in chains}) > 1:
        raise InputError("a comma separates whole relations: write `a < c, b < c`")
    for chain in chains:
        _check_chain(chain)
        ends = list(map(declared.find, chain[::2]))
        for i, (sign, *_) in enumerate(chain[1::2]):
            is_upward, is_strict = RELATIONS[sign]
            pair = (ends[i], ends[i + 1]) if is_upward else (ends[i + 1], ends[i])
            text = " ".join(word.text for word in chain[2 * i : 2 * i + 3])
            yield Clause(pair, is_strict=is_strict, is_reflexive=sign.endswith("="), text=text)


def _check_chain(chain: Sequence[Word]) -> None:
    """Names and relation signs must alternate."""
    for i, word in enumerate(chain):
        if word.is_sign and word.text not in RELATIONS:
            raise InputError(
                f"`{excerpt(word.text)}` is not a relation; use <, <=, ->, >, >=, << or >>"
            )
        if word.is_sign and (i % 2 == 0 or i == len(chain) - 1):
            raise InputError(f"`{word.text}` needs a name on each side")
        if not word.is_sign and i % 2:
            hint = "a range is written `for i in 1..n`"
            raise InputError(f"expected a relation before `{excerpt(word.text)}`; {hint}")


def _users(clause: Clause) -> list[Reference]:
    """All that uses an index: its elements, and its arithmetic."""
    return [*clause.elements, Reference("", clause.indices)]


def narrowed(phrase: Phrase, clauses: Sequence[Clause], known: set[str]) -> list[Clause]:
    """The clauses of one phrase, with its ranges. `known` are the indices of the declarations."""
    elements: list[Reference] = [element for clause in clauses for element in clause.elements]
    ranges = ranges_in(phrase.ranges, variables_of(elements))
    # In a(N) < top, N would run over every value, which is seldom what its author meant.
    for index in sorted(variables_of(elements) - {*known, *ranges, *"ijkl"}):
        if sum(index in variables_of([element]) for element in elements) == 1:
            phrase.line.warn(
                f"{excerpt(index)} is taken for an index, with every value that it can have; the "
                "number of a member is n"
            )
    users = [user for clause in clauses for user in _users(clause)]
    return [
        clause._replace(
            conditions=conditions_for(_users(clause), users, ranges), error=phrase.line.error
        )
        for clause in clauses
    ]
