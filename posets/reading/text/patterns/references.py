"""Which element a word of a pattern means, and over what its indices range."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from posets.errors import InputError
from posets.names import excerpt
from posets.patterns.affine import Affine, N, parse_affine
from posets.patterns.pattern import Reference
from posets.reading.text.patterns.phrases import Word
from posets.reading.text.statements import tokens_of

_STEM = r"[^\W\d][\w'.]*?"
_BRACKETED = re.compile(rf"({_STEM})_?((?:[(\[{{]\0*[)\]}}])+)")
_SUBSCRIPTED = re.compile(rf"({_STEM})_([^\W\d_]|[0-9]+)")
_RANGE = re.compile(r"\s*([^\W\d_]\w*'*)\s*(?:in\b|∈|=)(.*?)(?:\.\.\.?|…)(.*)")
_DOTS = re.compile(r"\.\.|[…⋯]|\\[lc]?dots")

Ranges = dict[str, tuple[Affine, Affine]]
"""For each index that `for` names, in order: its lowest value and its highest."""


class DeclaredNames:
    """The names that have been declared."""

    def __init__(self) -> None:
        self.shapes: set[tuple[str, int]] = set()  # each stem, with its number of indices

    def foresee(self, word: Word, ranges: Ranges) -> None:
        """All words come here first, as whether a_2 is a plain name depends on the others."""
        if found := _with_indices(word, ranges):
            self.shapes.add((found.stem, len(found.indices)))

    def declare(self, word: Word, ranges: Ranges) -> Reference:
        found = _with_indices(word, ranges)
        if (numbered := _subscripted(word)) and not numbered.indices[0].terms:
            found = numbered if (numbered.stem, 1) in self.shapes else None
        if found and (free := sorted(variables_of([found]) - ranges.keys())):
            raise InputError(
                f"nothing says what {excerpt(free[0])} is in `{excerpt(word.text)}`; add a range, "
                f"such as `for {excerpt(free[0])} in 1..n`"
            )
        if found:
            return found
        name = _plain(word)
        # In quotes, a(1) would pass for the element that has that index.
        stem, bracket, _ = name.partition("(")
        is_taken = bracket and any(stem == other and size for other, size in self.shapes)
        if is_taken or re.search(r"\w[(\[{]", word.outline):
            raise InputError(f"`{excerpt(word.text)}` is neither a plain name nor an indexed one")
        self.shapes.add((name, 0))
        return Reference(name)

    def find(self, word: Word) -> Reference:
        found = _bracketed(word)
        if not found and (_plain(word), 0) not in self.shapes:
            found = _subscripted(word)
        found = found or Reference(_plain(word))
        if (found.stem, len(found.indices)) in self.shapes:
            return found
        shown, stems = excerpt(word.text), sorted(stem for stem, _ in self.shapes)
        if sizes := sorted(size for stem, size in self.shapes if stem == found.stem):
            hint = f"{excerpt(found.stem)} is declared with {_indices(sizes[0])}"
        elif "_" in found.stem and found.stem.rpartition("_")[0] in stems:
            hint = "a subscript of several symbols needs braces, as in a_{2i}"
        elif nearest := get_close_matches(found.stem[:100], stems, n=1):
            hint = f"did you mean `{excerpt(nearest[0])}`?"
        else:
            hint = "add it to an `elements:` line"
        raise InputError(f"`{shown}` is not declared; {hint}")


def ranges_in(text: str | None, free: Collection[str] = ()) -> Ranges:
    """A limit may use n, the indices before it, and the `free` ones that have no range."""
    ranges: Ranges = {}
    parts = [] if text is None else re.split(r",|\s(?:for|and)\s", text.rstrip(", \t"))
    for part in parts:
        if not (match := _RANGE.fullmatch(part)):
            raise InputError(f"write a range as `for i in 1..n, j in 1..3`, not `{excerpt(part)}`")
        if match[1] == N or match[1] in ranges:
            why = "it numbers the members" if match[1] == N else "it has one already"
            raise InputError(f"{excerpt(match[1])} cannot be given a range, as {why}")
        ranges[match[1]] = parse_affine(match[2]), parse_affine(match[3])
    known = {N, *free} - ranges.keys()
    for index, limits in ranges.items():
        if unknown := [name for limit in limits for name in limit.terms if name not in known]:
            raise InputError(
                f"the range of {excerpt(index)} uses {excerpt(unknown[0])}; a limit may use only "
                "n, which numbers the members, and earlier indices"
            )
        known.add(index)
    return ranges


def conditions_for(
    own: Sequence[Reference], whole_line: Sequence[Reference], ranges: Ranges
) -> tuple[Affine, ...]:
    """What the ranges ask of one item. A range that is there for the others asks nothing."""
    needed, others = (_with_limits(variables_of(x), ranges) for x in (own, whole_line))
    needed = _with_limits(needed | (ranges.keys() - others), ranges)
    return tuple(
        condition
        for index, (low, high) in ranges.items()
        if index in needed
        for condition in (Affine.variable(index) - low, high - Affine.variable(index))
    )


def variables_of(references: Sequence[Reference]) -> set[str]:
    return {v for reference in references for part in reference.indices for v in part.terms} - {N}


def _with_limits(indices: set[str], ranges: Ranges) -> set[str]:
    """These indices, and those that their limits use."""
    found = set(indices)
    for index, (low, high) in reversed(ranges.items()):
        if index in found:
            found |= {*low.terms, *high.terms}
    return found


def _bracketed(word: Word) -> Reference | None:
    if not (match := _BRACKETED.fullmatch(word.outline)):
        return None
    groups = re.finditer(r"[(\[{](\0*)", match[2])
    inside = ",".join(word.text[match.start(2) :][slice(*group.span(1))] for group in groups)
    _refuse_dots(inside)
    return Reference(match[1], tuple(map(parse_affine, inside.split(","))))


def _subscripted(word: Word) -> Reference | None:
    """Such as a_i or a_2, if the word is not to be a plain name."""
    match = _SUBSCRIPTED.fullmatch(word.outline)
    return match and Reference(match[1], (parse_affine(match[2]),))


def _with_indices(word: Word, ranges: Ranges) -> Reference | None:
    """A declared word that has indices beyond doubt: in brackets, or a subscript with a range."""
    if (found := _subscripted(word)) and found.indices[0].terms.keys() & {N, *ranges}:
        return found
    return _bracketed(word)


def _plain(word: Word) -> str:
    if not word.outline.strip("\0"):
        return "".join(name for _, name in tokens_of(word.text))
    _refuse_dots(word.text)
    return word.text


def _refuse_dots(text: str) -> None:
    if _DOTS.search(text):
        raise InputError(
            "dots cannot stand for elements; write `elements: x(i) for i in 1..n`, and links "
            "such as `x(i) < x(i+1)`"
        )


def _indices(count: int) -> str:
    return {0: "no index", 1: "one index"}.get(count, f"{count} indices")
