"""From the phrases of a text with arithmetic to its family."""

from collections.abc import Callable, Sequence

from posets.family import Family
from posets.gaps.patterns import ConstrainedPattern
from posets.gaps.sections import family_of_sections
from posets.gaps.systems import Constrained, Piece
from posets.poset import Poset
from posets.reading.source import blamed_on
from posets.reading.text.patterns.arithmetic import has_arithmetic, links_in
from posets.reading.text.patterns.clauses import narrowed, read_declarations, read_pattern
from posets.reading.text.patterns.phrases import Phrase


def is_constrained(section: Sequence[Phrase]) -> bool:
    declared = read_declarations(section)[1]
    return any(has_arithmetic(phrase, declared) for phrase in section)


def read_constraints(phrases: Sequence[Phrase]) -> ConstrainedPattern:
    """Of a pattern, or of one section."""
    _, declared, known = read_declarations(phrases)
    weighed, links = read_pattern(without_relations(phrases))[0], []
    if numbers := sorted(stem for stem, _ in declared.shapes if stem.isdigit()):
        phrases[0].line.warn(
            f"{numbers[0]} is declared, so on its own it is that element, and not the number"
        )
    for phrase in phrases:
        with blamed_on(phrase.line):
            own = [] if phrase.keyword else list(links_in(phrase, declared))
            clauses = narrowed(phrase, [link.clause for link in own], known) if own else []
        links += [link._replace(clause=x) for link, x in zip(own, clauses, strict=True)]
    return ConstrainedPattern(weighed.declarations, weighed.clauses, links)


def read_sections(
    sections: Sequence[Sequence[Phrase]],
    outline_of: Callable[[list[list[Phrase]]], Poset | Family],
    text: str,
) -> Constrained:
    """`outline_of` reads sections as those of posets, which checks how they fit."""
    pieces: dict[str, list[Piece]] = {kind: [] for kind in ("before", "start", "repeat", "end")}
    for phrase in (phrase for section in sections for phrase in section):
        if phrase.keyword == "label":
            raise phrase.line.error("`label:` is for posets; with arithmetic, write `<<`")
    outline = outline_of(list(map(without_relations, sections)))
    if not isinstance(outline, Family):
        raise sections[0][0].line.error("a family needs both `in:` and `out:`")
    for section in sections:
        constraints = read_constraints(section)
        if constraints.pattern.depends_on_n():
            raise section[0].line.error("the relations of a block cannot use n; write a pattern")
        constraints.pattern.check_use(range(1))
        pieces[section[0].section or "repeat"].append(constraints.member(0))
    return family_of_sections(outline, pieces, text)


def without_relations(phrases: Sequence[Phrase]) -> list[Phrase]:
    return [x if x.keyword else x._replace(words=[], ranges=None) for x in phrases]
