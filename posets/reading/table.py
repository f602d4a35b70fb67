"""Tables: edge lists and 0/1 matrices."""

import re
from collections import Counter

from posets.errors import InputError
from posets.names import excerpt
from posets.poset import Poset
from posets.reading import adjacency, exported
from posets.reading.counted import warn_of_counts
from posets.reading.entries import Found
from posets.reading.headings import columns_of, split_heading
from posets.reading.rows import Row, rows_of
from posets.reading.source import Line

_TRUTH = {
    **dict.fromkeys(("1", "true", "yes", "y", "t", "x", "strict"), True),
    **dict.fromkeys(("", "0", "false", "no", "n", "f", "weak"), False),
}


def read(lines: list[Line], kind: str | None, header: bool | None) -> Found:
    if kind != "matrix" and (arcs := exported.networkx_rows(lines)):
        return Found(_edges(arcs, True, kind), "an edge list from NetworkX")
    rows = rows_of(lines)
    if not rows:
        raise InputError("the table has no entries")
    if kind in (None, "matrix") and (matrix := adjacency.from_rows(rows, kind)) is not None:
        return Found(matrix, adjacency.FORM)
    if kind == "matrix":
        raise rows[0].line.error("this is not the start of a square table of 0s and 1s")
    if header is not False and (unnumbered := exported.without_row_names(rows)):
        rows, header = unnumbered, True
    if kind is None and header is None:
        warn_of_counts(rows)
        exported.warn_of_numbered_columns(rows)
    return Found(_edges(rows, header, kind), "an edge list")


def is_strict(mark: object) -> bool:
    """The meaning of an entry under `strict`."""
    word = str(mark).strip().casefold()
    if word not in _TRUTH:
        raise InputError(f"`strict` is 0 or 1, not `{excerpt(word)}`")
    return _TRUTH[word]


def _edges(rows: list[Row], header: bool | None, kind: str | None) -> Poset:
    uses = Counter(cell for row in rows for cell in row.filled)
    heading, body = split_heading(rows, header, uses)
    if not body:
        raise rows[-1].line.error("the table has a header and no rows")
    columns = columns_of(heading, body)
    body = [_chosen(row, columns, heading) for row in body if not _repeats(row, heading)]
    phrases = any(" " in cell for row in body if len(row.filled) > 1 for cell in row.cells[:2])
    for row in body:
        names = [cell for cell in row.cells[:2] if cell]
        if not names or (
            len(names) == 1 and uses[names[0]] == 1 and " " in names[0] and not phrases
        ):
            raise row.line.error("is this an element or a note? Start a note with `# `")
    if kind is None:
        _check_for_other_meanings(body)
    body = exported.without_missing(body, may_be_unquoted=heading is not None and kind is None)
    elements: list[str] = []
    weak: list[tuple[str, str]] = []
    strict: list[tuple[str, str]] = []
    for row in body:
        lowers, uppers = (_names(cell, kind) for cell in row.cells[:2])
        elements += lowers + uppers
        try:
            apart = is_strict(row.cells[2])
        except InputError as error:
            raise row.line.error(str(error)) from None
        # `a a` only names an element, as it does for tsort.
        pairs = [(a, b) for a in lowers for b in uppers if a != b or apart]
        (strict if apart else weak).extend(pairs)
    return Poset(weak, elements=elements, strict=strict)


def _repeats(row: Row, heading: Row | None) -> bool:
    """Files joined end to end repeat their header. But under pandas' 0,1 that is a relation."""
    return heading is not None and row.cells == heading.cells and not row.filled[0].isdigit()


def _chosen(row: Row, columns: list[int], heading: Row | None) -> Row:
    """The row as its lower end, its upper end and its mark of strictness."""
    if not heading and any(cell for i, cell in enumerate(row.cells) if i not in columns):
        raise row.line.not_understood(
            "an edge is two names; for more columns add a header `lower,upper,...`"
        )
    cells = [row.cells[i] if i < len(row.cells) else "" for i in columns]
    return Row(row.line, [*cells, ""][:3])


def _names(cell: str, kind: str | None) -> list[str]:
    pieces = re.split(r"[,;\s]+", cell) if kind == "lists" else [cell]
    return [piece for piece in pieces if piece]


def _check_for_other_meanings(body: list[Row]) -> None:
    """Refuse what is likelier a matrix, and warn of cells that may hold several names."""
    names = {cell for row in body for cell in row.cells[:2]}
    if names <= {"0", "1"} and any(row.cells[0] == row.cells[1] for row in body):
        raise adjacency.refuse_two_by_two()
    for row in body:
        for cell in row.cells[:2]:
            has_list = re.search("[,;]", cell) and not re.search(r"[(\[{]", cell)
            if has_list or (" " in cell and names.intersection(cell.split())):
                row.line.warn(
                    f"`{excerpt(cell)}` is taken for one name (--input edges); if it lists "
                    "several, say --input lists"
                )
                return
