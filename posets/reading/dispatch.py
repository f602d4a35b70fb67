"""Detect the format of a text, and hand it to its reader."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from posets.block import Block
from posets.errors import InputError
from posets.family import Family, all_posets
from posets.reading import (
    adjacency,
    counted,
    digraph6,
    dot,
    foreign,
    graphs,
    literals,
    sets,
    table,
    text,
)
from posets.reading.entries import Entry, Found
from posets.reading.headings import is_heading
from posets.reading.source import Line, lines_of, warn_of_lookalikes
from posets.reading.statements import is_marked, is_one_name

_TITLE_LINES = 3
_TITLE = re.compile(r"(?=.*[^\W\d]{3})[\w'.:-]+(?: +[\w'.:-]+)+")
# The formats that show in how a file starts, in the order in which they are tried.
_NOTATIONS: dict[str, Callable[[list[Line]], bool]] = {
    "graphml": graphs.is_graphml,
    "gml": graphs.is_gml,
    "dot": dot.is_dot,
    "dimacs": counted.is_dimacs,
    "digraph6": digraph6.is_digraph6,
    "bits": adjacency.is_bit_rows,
    "literal": literals.is_literal,
}
_READERS_OF_ONE: dict[str, Callable[[list[Line]], Found]] = {
    "graphml": graphs.read_graphml,
    "gml": graphs.read_gml,
    "dimacs": counted.read_dimacs,
    "counted": counted.read,
    "bits": adjacency.read_bit_rows,
    "sets": sets.read,
}
_READERS_OF_MANY: dict[str, Callable[[list[Line]], Iterator[Entry]]] = {
    "text": text.entries,
    "dot": dot.entries,
    "digraph6": digraph6.entries,
}


def entries(
    source: str, name: str, format: str | None, header: bool | None, graft: int | None
) -> Iterator[Entry]:
    lines = lines_of(source)
    content = [line for line in lines if line.text.strip() and not line.is_comment]
    if not content:
        raise InputError("the input is empty; write the empty poset as []")
    suffix = Path(name).suffix.lower()
    if format:
        reader = _reader_for(format, content, suffix)
    else:
        reader, content = _detect(content, suffix)
    found: Iterator[Entry]
    if reader in _READERS_OF_MANY:
        found = _READERS_OF_MANY[reader](content)
    elif reader in _READERS_OF_ONE:
        found = iter([Entry(content[0], partial(_READERS_OF_ONE[reader], content))])
    elif reader == "literal":
        found = literals.entries(content, None if format == "literal" else format)
    else:
        found = iter([Entry(content[0], partial(table.read, lines, format, header))])
    is_guess = format is None and reader in ("text", "table")
    if is_guess:
        foreign.check_layout(content)
    names = foreign.Names(content) if is_guess else None
    return (Entry(entry.line, partial(_finish, entry, names, graft)) for entry in found)


def _reader_for(format: str, content: list[Line], suffix: str) -> str:
    """The reader of a format that was named. Edges, matrices and sets have several spellings."""
    if format in ("json", "covers", "covers0"):
        return "literal"
    if format == "sets":
        return "sets" if _has_one_list(content) else "literal"
    if format == "matrix" and adjacency.is_bit_rows(content):
        return "bits"
    if format in ("edges", "matrix") and suffix != ".csv" and literals.is_literal(content):
        return "literal"
    return "table" if format in ("edges", "lists", "matrix") else format


def _detect(content: list[Line], suffix: str) -> tuple[str, list[Line]]:
    """The reader, and the lines for it."""
    if suffix in (".csv", ".tsv"):
        if suffix == ".tsv" and literals.JSON_OPENING.match(content[0].text):
            return "literal", content
        return "bits" if adjacency.is_bit_rows(content) else "table", content
    if suffix == ".json":
        return "literal", content
    for skip in range(min(len(content), _TITLE_LINES + 1)):
        opening = " ".join(line.text for line in content[skip : skip + 4])
        if sets.OPENING.match(opening) and _has_one_list(content):
            return "sets", content
    for skip in range(min(len(content), _TITLE_LINES + 1)):
        rest = content[skip:]
        for reader, is_this in _NOTATIONS.items():
            if is_this(rest):
                for line in content[:skip]:
                    line.skip("a title")
                return reader, rest
        if not _is_title(content[skip]):
            break
    if any(map(is_marked, content)) or all(map(is_one_name, content)):
        return "text", content
    return "table", content


def _is_title(line: Line) -> bool:
    """Several plain words, other than the header of a table."""
    return bool(_TITLE.fullmatch(line.text.strip())) and not all(map(is_heading, line.text.split()))


def _has_one_list(content: list[Line]) -> bool:
    return sum(line.text.partition("#")[0].count("[") for line in content) <= 1


def _finish(entry: Entry, names: foreign.Names | None, graft: int | None) -> Found:
    subject, form = entry.read()
    posets = all_posets(subject) if isinstance(subject, Family) else [subject]
    if names:
        names.check(posets)
    for poset in posets:
        warn_of_lookalikes(poset)
    if graft is None:
        return Found(subject, form)
    if isinstance(subject, Family):
        raise InputError("--graft makes a family of one poset, but this file is a family already")
    return Found(Family(Block.from_graft(subject, graft)), form)
