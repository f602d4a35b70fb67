"""Edge lists of numbers that start by counting their elements: DIMACS, and a first row `n m`."""

import re

from posets.limits import check_size
from posets.poset import Poset
from posets.reading.entries import Found
from posets.reading.rows import Row, rows_of
from posets.reading.source import Line

_NUMBER = "[0-9]{1,18}"
_REMARK = re.compile(r"\s*c(?:\s.*)?")
_PROBLEM = re.compile(rf"\s*p\s+(\w+)\s+({_NUMBER})\s+({_NUMBER})\s*")
# An arc may end in a length or a capacity, which plays no part.
_ARC = re.compile(rf"\s*[ea]\s+({_NUMBER})\s+({_NUMBER})(?:\s+-?[0-9.]+)?\s*")

Arc = tuple[int, int]


def is_dimacs(lines: list[Line]) -> bool:
    body = (line.text for line in lines if not _REMARK.fullmatch(line.text))
    return bool(_PROBLEM.fullmatch(next(body, "")) and re.match(r"\s*[ean]\s", next(body, "e ")))


def read_dimacs(lines: list[Line]) -> Found:
    first, *rest = [line for line in lines if not _REMARK.fullmatch(line.text)] or lines
    problem = _PROBLEM.fullmatch(first.text)
    if not problem or problem[1] == "cnf":
        raise first.not_understood("a DIMACS graph starts with `p edge ELEMENTS RELATIONS`")
    size, arcs = int(problem[2]), []
    for line in rest:
        if not (match := _ARC.fullmatch(line.text)):
            raise line.not_understood("a DIMACS relation is `e LOWER UPPER` or `a LOWER UPPER`")
        arcs.append((int(match[1]), int(match[2])))
    if len(arcs) != int(problem[3]):
        raise first.error(f"this promises {problem[3]} relations, but {len(arcs)} follow")
    return Found(_numbered(size, arcs, rest), "DIMACS")


def read(lines: list[Line]) -> Found:
    """An edge list below a row that gives the number of elements, and perhaps of relations."""
    rows = _with_counts_joined(rows_of(lines))
    if not rows:
        raise lines[0].error("the table has no entries")
    for i, row in enumerate(rows):
        if not _is_numbers(row, (2,) if i else (1, 2)):
            wanted = "two numbers" if i else "the number of elements, and perhaps of relations"
            raise row.line.error(f"with --input counted, this row should hold {wanted}")
    first, *rest = rows
    size, *promised = map(int, first.filled)
    if promised not in ([], [len(rest)]):
        raise first.line.error(f"this promises {promised[0]} relations, but {len(rest)} follow")
    arcs = [(int(row.filled[0]), int(row.filled[1])) for row in rest]
    return Found(_numbered(size, arcs, [row.line for row in rest]), "a counted edge list")


def warn_of_counts(rows: list[Row]) -> None:
    """Say so if the first row of an edge list may count the others instead."""
    first, *rest = _with_counts_joined(rows)
    if not rest or not _is_numbers(first, (1, 2)) or not all(_is_numbers(r, (2,)) for r in rest):
        return
    size, *promised = map(int, first.filled)
    used = {int(cell) for row in rest for cell in row.filled}
    if promised not in ([], [len(rest)]) or max(used) > size - (0 in used):
        return
    if not promised and len(used) == size and size in used:
        return  # Both readings give the same poset.
    is_pair = len(rows[0].filled) == 2
    if is_pair and promised == [size]:
        raise first.line.error(
            "does this row count the elements and relations (--input counted), or name an "
            "element (--input edges)?"
        )
    taken = "a relation" if is_pair else "an element"
    counted = "elements and relations" if promised else "elements"
    first.line.warn(
        f"`{' '.join(rows[0].filled)}` is taken for {taken} (--input edges); if it counts the "
        f"{counted}, say --input counted"
    )


def _with_counts_joined(rows: list[Row]) -> list[Row]:
    """The two counts may stand on a line each."""
    if len(rows) > 1 and all(_is_numbers(row, (1,)) for row in rows[:2]):
        return [Row(rows[0].line, rows[0].filled + rows[1].filled), *rows[2:]]
    return rows


def _is_numbers(row: Row, counts: tuple[int, ...]) -> bool:
    return len(row.filled) in counts and all(re.fullmatch(_NUMBER, cell) for cell in row.filled)


def _numbered(size: int, arcs: list[Arc], lines: list[Line]) -> Poset:
    """The elements are numbered from 0 if an arc has 0, and otherwise from 1."""
    check_size(size)
    start = 0 if any(0 in arc for arc in arcs) else 1
    elements = range(start, start + size)
    for arc, line in zip(arcs, lines, strict=True):
        if max(arc) not in elements:
            raise line.error(f"{size} elements are numbered from {start} to {start + size - 1}")
    return Poset([(a, b) for a, b in arcs if a != b], elements=elements)
