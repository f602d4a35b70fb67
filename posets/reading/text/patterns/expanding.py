"""A text that declares its elements: a pattern, or else plain statements for its blocks."""

from collections.abc import Callable, Iterator, Sequence

from posets.family import Family
from posets.names import excerpt, indexed
from posets.patterns.blocks import family_of
from posets.poset import Poset
from posets.reading.entries import Parsed
from posets.reading.source import Line, blamed_on
from posets.reading.text.patterns.clauses import assignments_in, names_in, read_pattern
from posets.reading.text.patterns.constraining import (
    is_constrained,
    read_constraints,
    read_sections,
)
from posets.reading.text.patterns.phrases import Phrase, Word, phrases_of
from posets.reading.text.patterns.references import DeclaredNames
from posets.reading.text.statements import Statement, Token, check_signs


def read_declared(
    lines: Sequence[Line], build: Callable[[list[Statement]], Poset | Family]
) -> Parsed:
    """`build` reads plain statements."""
    phrases = [phrase for line in lines for phrase in phrases_of(line)]
    starts = [i for i, phrase in enumerate(phrases) if phrase.section or not i]
    sections = [phrases[a:b] for a, b in zip(starts, [*starts[1:], len(phrases)], strict=True)]
    has_blocks = any(x.section or x.keyword in ("in", "out", "label") for x in phrases)
    text = "\n".join(line.text for line in lines)

    def from_blocks(given: list[list[Phrase]]) -> Poset | Family:
        return build([statement for section in given for statement in _expanded(section)])

    if any(map(is_constrained, sections)):
        if has_blocks:
            return Parsed(read_sections(sections, from_blocks, text), "text")
        return Parsed(read_constraints(phrases).family(text), "a pattern")
    check_signs((word.text, x.line) for x in phrases for word in x.words if word.is_sign)
    if has_blocks:
        return Parsed(from_blocks(sections), "text")
    pattern, _ = read_pattern(phrases)
    if pattern.depends_on_n():
        return Parsed(family_of(pattern, ("parse", text)), "a pattern")
    pattern.check_use(range(1))
    return Parsed(pattern.member(0), "a pattern")


def _expanded(phrases: Sequence[Phrase]) -> Iterator[Statement]:
    """One section, with each element, relation and weight written out."""
    opening, (pattern, declared) = phrases[0].line, read_pattern(phrases)
    if pattern.depends_on_n():
        raise opening.error(
            "a pattern with n is a whole family, and takes no sections, `in:`, `out:` or `label:`"
        )
    pattern.check_use(range(1))
    with blamed_on(opening):
        found, poset = pattern.expanded(0)
    if phrases[0].section:
        yield Statement(opening, phrases[0].section, None, [])
    for label in found.elements.values():
        yield Statement(opening, None, None, [("name", label)])
    for lower, upper, is_strict in found.edges:
        sign = "<<" if is_strict else "->"
        yield Statement(opening, None, None, [("name", lower), ("sign", sign), ("name", upper)])
    for label, weight in found.weights.items():
        yield Statement(opening, None, "weight", _assignment(label, weight))
    for phrase in phrases:
        with blamed_on(phrase.line):
            if phrase.keyword in ("in", "out"):
                names = [("name", _label(w, phrase, declared, poset)) for w in names_in(phrase)]
                yield Statement(phrase.line, None, phrase.keyword, names)
            for word, value in assignments_in(phrase) if phrase.keyword == "label" else ():
                label = _label(word, phrase, declared, poset)
                yield Statement(phrase.line, None, "label", _assignment(label, value))


def _assignment(label: str, value: str) -> list[Token]:
    return [("name", label), ("sign", "="), ("name", value)]


def _label(word: Word, phrase: Phrase, declared: DeclaredNames, poset: Poset) -> str:
    stem, indices = declared.find(word)
    if phrase.ranges or any(index.terms for index in indices):
        raise phrase.line.error(f"`{phrase.keyword}:` takes single elements, one by one")
    if (label := indexed(stem, (index.constant for index in indices))) not in poset:
        raise phrase.line.error(f"`{excerpt(word.text)}` is not declared")
    return label
