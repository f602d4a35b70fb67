"""Read a poset or a family from text in any of the formats of docs/file-format.md."""

import os
import re
from pathlib import Path
from typing import BinaryIO

from posets.block import Block
from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.limits import MAX_FILE_BYTES
from posets.names import excerpt
from posets.poset import Poset
from posets.reading.source import Line, decode, lines_of, warn_of_lookalikes

FORMATS = ("text", "edges", "matrix", "sets", "json")


def load(
    file: str | os.PathLike[str] | BinaryIO,
    *,
    format: str | None = None,
    header: bool | None = None,
    graft: int | None = None,
    encoding: str | None = None,
) -> Poset | Family:
    """Read a file, given by its path or opened in binary. The options are those of `parse`."""
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else ""
    return interpret(read_text(file, encoding), name, format, header, graft)


def parse(
    source: str, *, format: str | None = None, header: bool | None = None, graft: int | None = None
) -> Poset | Family:
    """Read a poset or a family from a string.

    `format` is one of "text", "edges", "matrix", "sets" and "json", and is detected by default.
    `header` says whether a table's first row is a header. `graft=k` makes a family of a single
    poset by gluing its last k elements to the first k of the next copy.

    >>> parse("a < b < d; a < c < d").width()
    2
    """
    return interpret(source, "", format, header, graft)


def read_text(file: str | os.PathLike[str] | BinaryIO, encoding: str | None = None) -> str:
    """The text of a file, however it was saved."""
    try:
        if isinstance(file, str | os.PathLike):
            with open(file, "rb") as stream:
                data = stream.read(MAX_FILE_BYTES + 1)
        else:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {excerpt(str(file))}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise TooLargeError(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return decode(data, encoding)


def interpret(
    source: str, name: str, format: str | None, header: bool | None, graft: int | None
) -> Poset | Family:
    """Read text, with the name of its file as a hint to its format."""
    # The readers are slow to import, and a name from the catalogue needs none of them.
    from posets.reading import structured, table, text

    suffix = Path(name).suffix.lower()
    if format not in (None, *FORMATS):
        raise InputError(f"the input format must be one of {', '.join(FORMATS)}")
    lines = lines_of(source)
    content = [line for line in lines if line.text.strip() and not line.is_comment]
    if not content:
        raise InputError("the input is empty; write the empty poset as []")
    kind = format or _detect(content, suffix)
    result: Poset | Family
    if kind == "text":
        result = text.read(content)
    elif kind == "sets":
        result = structured.read_sets(content)
    elif kind == "json" or (suffix != ".csv" and _JSON.match(content[0].text)):
        result = structured.read_json(content, format)
    else:
        result = table.read(lines, format, header)
    for poset in [result] if isinstance(result, Poset) else result._posets():
        warn_of_lookalikes(poset)
    if graft is None:
        return result
    if isinstance(result, Family):
        raise InputError("--graft makes a family of one poset, but this file is a family already")
    return Family(Block.from_graft(result, graft))


_JSON = re.compile(r'\s*(?:\{\s*(?:["}]|$)|\[\s*(?:[\[\]]|\{\s*"|$))')
_TITLE_LINES = 3


def _detect(content: list[Line], suffix: str) -> str:
    from posets.reading import structured, text

    if suffix in (".csv", ".tsv"):
        return "table"
    for skip in range(min(len(content), _TITLE_LINES + 1)):
        opening = " ".join(line.text for line in content[skip : skip + 4])
        if structured.SETS_OPENING.match(opening) and suffix != ".json":
            return "sets"
    if suffix == ".json" or _JSON.match(content[0].text):
        return "json"
    if any(map(text.is_marked, content)) or all(map(text.is_one_name, content)):
        return "text"
    return "table"
