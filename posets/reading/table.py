"""Tables: edge lists and 0/1 matrices, as spreadsheets and other programs save them."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from posets.convert import from_matrix
from posets.errors import InputError
from posets.names import excerpt
from posets.poset import Poset
from posets.reading.source import Line, log

_LOWER = "source from src tail lower below less lesser smaller low before predecessor pred bottom"
_UPPER = (
    "target to dst dest destination head upper above greater larger high after successor succ top"
)
ROLES = {
    **dict.fromkeys(_LOWER.split(), "lower"),
    **dict.fromkeys(_UPPER.split(), "upper"),
    "strict": "strict",
}
_NEUTRAL_HEADING = re.compile(r"parent|child|left|right|(node|vertex|element|col|column)\w?")
_TRUTH = {
    **dict.fromkeys(("1", "true", "yes", "y", "t", "x", "strict"), True),
    **dict.fromkeys(("", "0", "false", "no", "n", "f", "weak"), False),
}
_BIT = re.compile(r"(1|true)|0|false", re.IGNORECASE)
# A whole number as a spreadsheet or NumPy may write it: 3.0, 3,00 or 1.2e+01.
_RESPELLED = re.compile(r"[0-9]{1,18}(?:[.,]0+|(?:[.,][0-9]{1,20})?[eE]\+[01]?[0-9])")
_SEPARATORS = "\t;,|"


class _Row(NamedTuple):
    line: Line
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def read(lines: list[Line], kind: str | None, header: bool | None) -> Poset:
    rows = _rows(lines)
    if not rows:
        raise InputError("the table has no entries")
    if kind != "edges" and (matrix := _matrix(rows, kind)) is not None:
        return matrix
    if kind == "matrix":
        raise rows[0].line.error("this is not the start of a square table of 0s and 1s")
    return _edges(rows, header)


def refuse_two_by_two() -> InputError:
    return InputError(
        "is this 2x2 table a matrix or two edges? Say --input matrix or --input edges"
    )


def _rows(lines: list[Line]) -> list[_Row]:
    # A name may start with #, so a comment needs a space after it or no separator.
    remark = re.compile(rf"\s*#(?:[\s#]|[^{_SEPARATORS}]*$)|\W*sep=.\W*$", re.IGNORECASE)
    lines = [line for line in lines if line.text.strip() and not remark.match(line.text)]
    bare = [re.sub('"[^"]*"', "", line.text) for line in lines]
    separator = max(_SEPARATORS, key=lambda sign: sum(sign in line for line in bare))
    if 2 * sum(separator in line for line in bare) < sum(len(b.split()) > 1 for b in bare):
        separator = " "
    rows: list[_Row] = []
    source = (line.text + "\n" for line in lines)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 and "".join(cells).count(separator):
                raise lines[done].error("a quotation mark here is never closed")
            cells = list(map(_tidied, cells))
            rows.append(_Row(lines[done], [c for c in cells if c or separator != " "]))
            done = reader.line_num
    except csv.Error as error:
        raise lines[done].error(str(error)) from None
    rows = [row for row in rows if row.filled]
    used = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    return [
        _Row(row.line, [row.cells[i] if i < len(row.cells) else "" for i in used]) for row in rows
    ]


def _tidied(cell: str) -> str:
    text = " ".join(cell.split())
    if _RESPELLED.fullmatch(text) and (number := float(text.replace(",", "."))).is_integer():
        return str(int(number))
    return text


def _matrix(rows: list[_Row], kind: str | None) -> Poset | None:
    """The table as a matrix, which may have a title, column names and row names."""
    last = rows[-1].filled
    for named_rows in (False, True):
        size = len(last) - named_rows
        body = [row.filled[named_rows:] for row in rows[len(rows) - size :]]
        above = rows[: len(rows) - size]
        matches = [[_BIT.fullmatch(cell) for cell in row] for row in body]
        if not 0 < size <= len(rows) or any(len(m) != size or not all(m) for m in matches):
            continue
        labels = [row.filled[0] for row in rows[len(above) :]] if named_rows else None
        entries = [[bool(m and m[1]) for m in row] for row in matches]
        heading = above[-1].filled[-size:] if above else []
        if labels and len(heading) == size and set(heading) == set(labels):
            entries = [[row[heading.index(name)] for name in labels] for row in entries]
            above = above[:-1]
        elif named_rows and kind is None and size < 3:
            continue
        elif named_rows and len(heading) == size:
            raise above[-1].line.error("the columns must have the names of the rows")
        elif not named_rows and len(set(heading)) == size > 2 and len(above[-1].filled) == size:
            labels, above = heading, above[:-1]
        if any(len(row.filled) > 1 and all(map(str.isdigit, row.filled)) for row in above):
            continue
        if size < 3 and kind is None and not named_rows:
            if size == 2:
                raise refuse_two_by_two()
            continue
        for row in above:
            row.line.skip("a title")
        return from_matrix(entries, labels)
    if size > 1 and all(map(_BIT.fullmatch, last)):
        for row in rows:
            if row.filled[0].isdigit() and not all(map(_BIT.fullmatch, row.filled)):
                raise row.line.error("a matrix holds only 0s and 1s")
        odd = next((row for row in rows if len(row.filled) != len(rows)), rows[-1])
        raise odd.line.error(
            f"a matrix is square, but this row has {len(odd.filled)} entries and there are "
            f"{len(rows)} rows"
        )
    return None


def _word(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def role(cell: str) -> str | None:
    """What a column with this heading holds."""
    found = {ROLES[word] for word in re.findall(r"[^\W_]+", cell.casefold()) if word in ROLES}
    return found.pop() if len(found) == 1 else None


def _edges(rows: list[_Row], header: bool | None) -> Poset:
    uses = Counter(cell for row in rows for cell in row.filled)
    heading, body = _split_heading(rows, header, uses)
    if not body:
        raise rows[-1].line.error("the table has a header and no rows")
    columns = _columns(heading, body)
    phrases = any(" " in row.cells[i] for row in body if len(row.filled) > 1 for i in columns[:2])
    elements: list[str] = []
    weak: list[list[str]] = []
    strict: list[list[str]] = []
    for row in body:
        if heading and row.cells == heading.cells:
            continue
        if any(cell for i, cell in enumerate(row.cells) if i not in columns and not heading):
            raise row.line.error(
                "an edge is two names; for more columns add a header `lower,upper,...`"
            )
        cells = [row.cells[i] if i < len(row.cells) else "" for i in columns]
        names = [cell for cell in cells[:2] if cell]
        if not names or (
            len(names) == 1 and uses[names[0]] == 1 and " " in names[0] and not phrases
        ):
            raise row.line.error("is this an element or a note? Start a note with `# `")
        elements += names
        mark = cells[2].casefold() if len(cells) > 2 else ""
        if mark not in _TRUTH:
            raise row.line.error(f"`strict` is 0 or 1, not `{excerpt(mark)}`")
        if len(names) == 2:
            (strict if _TRUTH[mark] else weak).append(names)
    return Poset(weak, elements=elements, strict=strict)


def _split_heading(
    rows: list[_Row], header: bool | None, uses: Counter[str]
) -> tuple[_Row | None, list[_Row]]:
    if header is False:
        return None, rows
    for i, row in enumerate(rows[:10]):
        known = all(role(c) or _NEUTRAL_HEADING.fullmatch(_word(c)) for c in row.filled)
        fresh = all(uses[c] == sum(r.cells == row.cells for r in rows) for c in row.filled)
        looks_right = {"lower", "upper"} <= set(map(role, row.cells)) or (
            i == 0 and known and len(row.filled) > 1 and not row.filled[0][-1].isdigit()
        )
        titled = all(uses[cell] == 1 for above in rows[:i] for cell in above.filled)
        if looks_right and fresh and titled:
            for above in rows[:i]:
                above.line.skip("a title")
            return row, rows[i + 1 :]
    while len(rows) > 1 and _is_title(rows[0], rows[1:], uses):
        rows[0].line.skip("a title")
        rows = rows[1:]
    first, *rest = rows
    if header:
        return first, rest
    numbers = all(map(str.isdigit, first.filled))
    if rest and not numbers and all(uses[cell] == 1 for cell in first.filled):
        raise first.line.error(
            "is this row a header? Its names occur nowhere else. Say --header or --no-header"
        )
    return None, rows


def _is_title(row: _Row, rest: list[_Row], uses: Counter[str]) -> bool:
    """A phrase, or too many words, above rows of plain names."""
    wordy = len(row.filled) > max(2, *(len(other.filled) for other in rest))
    phrase = len(row.filled) == 1 and " " in row.filled[0] and uses[row.filled[0]] == 1
    plain = not any(" " in cell for other in rest if len(other.filled) > 1 for cell in other.cells)
    return plain and (phrase or (wordy and any(len(c) > 2 and uses[c] == 1 for c in row.filled)))


def _columns(heading: _Row | None, body: list[_Row]) -> list[int]:
    """Where the lower ends, the upper ends and any strictness marks are."""
    used = sorted({i for row in body for i, cell in enumerate(row.cells) if cell})
    if heading is None:
        return [*used, used[-1] + 1][:2]
    roles = list(map(role, heading.cells))
    named = [i for i, cell in enumerate(heading.cells) if cell]
    if roles.count("lower") == roles.count("upper") == 1:
        columns = [roles.index("lower"), roles.index("upper")]
    else:
        columns = [i for i in sorted({*named, *used}) if roles[i] != "strict"]
        if len(columns) != 2:
            raise heading.line.error(
                "which two columns hold the edges? Name them `lower` and `upper`"
            )
    columns += [i for i, found in enumerate(roles) if found == "strict"][:1]
    for row in body:
        if any(cell for i, cell in enumerate(row.cells) if i > max(named + columns)):
            raise row.line.error("this row has more entries than the header")
    if others := [heading.cells[i] for i in named if i not in columns]:
        log.warning("these columns are not used: %s", excerpt(", ".join(others)))
    return columns
