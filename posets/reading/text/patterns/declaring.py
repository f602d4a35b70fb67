"""Tell a text that declares its elements from one whose title starts with `Elements:`."""

import re
from collections.abc import Sequence

from posets.reading.source import Line
from posets.reading.text.statements import is_marked, is_one_name, tokens_of

_QUOTED_OR_COMMENT = re.compile(r'u"(?:[^"\\]|\\.)*"|"(?:[^"]|"")*"|“[^”]*”|#.*')
_KEYWORD = re.compile(r"(?:^|[;；])\s*elements\s*[:：]", re.IGNORECASE)
_INDEX = re.compile(r"\w[(\[{]|\bfor\s+\w+\s*(?:in\b|∈|=)")
_SPACED_ARITHMETIC = re.compile(r"[\w)]\s+[-+*/=]\s+[\w(]")
_INTERFACE = re.compile(r"\s*(in|out)\s*:(.*)", re.IGNORECASE)
HIDDEN = "\0"


def masked(text: str) -> str:
    """Without its comment, and with each letter of a quoted name hidden."""
    return _QUOTED_OR_COMMENT.sub(lambda m: "" if m[0][0] == "#" else HIDDEN * len(m[0]), text)


def is_declaration(line: Line) -> bool:
    """Whether one of its statements starts with `elements:`."""
    return "elements" in line.text.lower() and bool(_KEYWORD.search(masked(line.text)))


def declares(lines: Sequence[Line]) -> bool:
    """Whether these lines are our own text, with declared elements."""
    found = [i for i, line in enumerate(lines) if is_declaration(line)]
    if not found:
        return False
    first, rest = lines[found[0]], lines[found[0] + 1 :]
    if _INDEX.search(masked(first.text)) or any(map(is_marked, lines[: found[0] + 1])):
        return True
    listed = _names([first._replace(text=_KEYWORD.split(first.text, 1)[-1])])
    if _is_arithmetic_on(listed, rest):
        return True
    if not any(map(is_marked, rest)) and not all(is_declaration(x) or is_one_name(x) for x in rest):
        return False
    return len(found) > 1 or _is_list_of(listed, _names(rest))


def _names(lines: Sequence[Line]) -> set[str]:
    """Without keywords, sections and the values of weights."""
    parts = (part for line in lines for part in re.split("[;；]", line.text))
    relations = (part for part in parts if not re.match(r"\s*(\w+\s*[:：]|\[\w+\]\s*$)", part))
    return {value for part in relations for kind, value in tokens_of(part) if kind == "name"}


def _is_arithmetic_on(listed: set[str], lines: Sequence[Line]) -> bool:
    """Whether the lines use only these names, in a way that no poset under a title could: with an
    operator between spaces, or with an end of an interface that occurs only inside arithmetic."""
    parts = [part for line in lines for part in re.split("[;；]", masked(line.text))]
    relations = [part for part in parts if re.search("[<>=≤≥]", part) and ":" not in part]
    sides = [set(match[2].split()) for match in map(_INTERFACE.match, parts) if match]
    hidden = (sides[0] ^ sides[1]) - _names(lines) if len(sides) == 2 else set()
    letters = set(re.findall(r"[^\W\d]\w*", " ".join(relations)))
    is_no_poset = bool(hidden & letters) or any(map(_SPACED_ARITHMETIC.search, relations))
    return is_no_poset and bool(letters) and letters <= listed


def _is_list_of(listed: set[str], used: set[str]) -> bool:
    """A list that misses a name is still a list, unless it gives a count or holds other words."""
    words = {name for name in listed - used if sum(map(str.isalpha, name)) > 2}
    shared = listed & used
    is_count = len(shared) == 1 and min(shared).isdigit()
    is_faulty_list = len(listed) > 1 and 2 * len(words) < len(shared) and not is_count
    return (used <= listed or is_faulty_list) and not any(name.endswith(":") for name in words)
