"""Names that are likelier pieces of another notation.

Almost any text can be a name, so text and tables are looked over once they are read. Quotes
around a name, or `--input`, say that it is meant.
"""

import re
import unicodedata

from posets.errors import InputError
from posets.names import excerpt
from posets.poset import Poset
from posets.reading.digraph6 import is_graph6
from posets.reading.source import UNDIRECTED, Line
from posets.reading.statements import is_marked

_SAY_SO = 'if it is a name, put it in "quotes"'
# What the first line of another format looks like, or each of its lines, and what to say of it.
_FIRST_LINES = {
    r"(?i:\*(?:vertices|network))\b": "Pajek's format is not read",
    r"%%MatrixMarket": "the Matrix Market format is not read",
    r">>(?:graph|sparse)6<<": UNDIRECTED,
    r"\\begin\{": "LaTeX is not read",
}
_EVERY_LINE = {
    r"[\w.]+:(?:\s|$)": "lists such as `a: b c` are not read; write {a: [b, c]}",
    r"-\s": "YAML and bulleted lists are not read",
}
_QUOTED = re.compile(r'u"(?:[^"\\]*+\\.)++[^"\\]*+"|"((?:[^"]|"")*+)"|“([^“”]*+)”')
_MERMAID = re.compile(r"\s*(?:graph|flowchart)\s+(?:TD|TB|BT|LR|RL)\b")
_MERMAID_DETAIL = re.compile(r"[(\[{|&]|---")
_LATEX_SIGN = re.compile(
    r"\\(?:[lg]eq?(?:slant)?|[lg]t|prec(?:eq)?|succ(?:eq)?|to|lessdot)(?![a-z])"
)
_ARITHMETIC = re.compile(r"[A-Za-z]\w*\+\d+|\d+[*+][A-Za-z]\w*")
_LITERAL = re.compile(r"[\w.]*[(\[{].*(?::\s*[(\[{]|[)\]}]\s*,\s*[(\[{])")
_HAS_PARTS = re.compile(r"[\w)}][^\w.'()\[\]{}]+[\w({]")
_MARKUP = re.compile(r"[{}]|:?-{3,}:?")
_DOT_GROUP = re.compile(r"\{\s*\w+(?:[\s;]+\w+)+[\s;]*\}")
# A tuple of numbers is a point, and passes.
_GROUP = re.compile(r"(?:\{\s*\w+|[(\[]\s*[^\W\d]\w*)(?:\s*,\s*\w+)+\s*[)}\]]")
_PLAIN = re.compile(r"\w+")
_JOINED = re.compile(r"(\w+)([^\w.']+)(\w+)")


def check_layout(lines: list[Line]) -> None:
    """Refuse other formats that could pass for names."""
    first = lines[0]
    if _MERMAID.match(first.text):
        for line in lines:
            if _MERMAID_DETAIL.search(line.text):
                raise line.not_understood("of Mermaid, only plain lines `a --> b` are read")
    if is_marked(first) and not first.text.startswith(">>"):
        return
    for pattern, message in _FIRST_LINES.items():
        if re.match(pattern, first.text.strip()):
            raise first.not_understood(message)
    for pattern, message in _EVERY_LINE.items():
        if all(re.match(pattern, line.text.strip()) for line in lines):
            raise first.not_understood(message)
    if _is_multiline_adjacency(lines):
        raise first.not_understood("NetworkX's multiline adjacency lists are not read")


def _is_multiline_adjacency(lines: list[Line]) -> bool:
    """Lines `node count`, each followed by that many lines `neighbour {...}`."""
    waiting, has_arcs = 0, False
    for line in lines:
        match = re.fullmatch(r"\S+ (?:([0-9]{1,9})|\{(?:'.*)?\})", line.text.strip())
        if not match or bool(match[1]) == bool(waiting):
            return False
        waiting = int(match[1]) if match[1] else waiting - 1
        has_arcs = has_arcs or not match[1]
    return has_arcs


class Names:
    """The check of the names that were read from these lines."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        found = (a or b for line in lines for a, b in _QUOTED.findall(line.text))
        self._quoted = {name.replace('""', '"') for name in found}

    def check(self, posets: list[Poset]) -> None:
        """Refuse, or warn of, the first name that looks like something else."""
        names = [x for poset in posets for x in poset if isinstance(x, str)]
        bare = [x for x in names if x not in self._quoted and _is_writable_bare(x)]
        has_relations = len(posets) > 1 or bool(posets[0].cover_relations())
        _check(bare, self._lines, has_relations)


def _is_writable_bare(name: str) -> bool:
    """Other names can only have come from u"..."."""
    return bool(name) and name.isprintable() and unicodedata.is_normalized("NFC", name)


def _check(names: list[str], lines: list[Line], has_relations: bool) -> None:
    words = [name for name in names if not name.isdigit()]
    _check_pairs_of_signs(words, lines)
    for name in words:
        if _LATEX_SIGN.search(name) and not _LATEX_SIGN.fullmatch(name):
            raise _refusal(name, lines, "holds a LaTeX relation")
        if _MARKUP.fullmatch(name):
            raise _refusal(name, lines, "looks like a piece of another notation")
    if names and not has_relations:
        _check_lone_names(names, lines)
    elif names and all(map(_JOINED.fullmatch, names)) and not any(map(is_marked, lines)):
        _warn(names[0], lines, "if it is a relation, write it as `a < b`")
    for name in words:
        if _ARITHMETIC.fullmatch(name):
            _warn(name, lines, "for arithmetic on parts, use `umbral inequalities`")
            return
        if _excess(name) or _LITERAL.match(name) or _DOT_GROUP.fullmatch(name):
            _warn(name, lines, 'if it is one, put it in "quotes"')
            return
    _check_groups(names, lines)


def _check_groups(names: list[str], lines: list[Line]) -> None:
    """Sets and tuples are sound names. But among plain ones, {b, c} may mean both b and c."""
    groups = [name for name in names if _GROUP.fullmatch(name)]
    if groups and any(map(_PLAIN.fullmatch, names)):
        _warn(groups[0], lines, 'write a relation for each element, or put the name in "quotes"')


def _excess(name: str) -> int:
    """How many more brackets a name opens than it closes."""
    return sum(map(name.count, "([{")) - sum(map(name.count, ")]}"))


def _check_pairs_of_signs(names: list[str], lines: list[Line]) -> None:
    """A bracket or a $ that opens in one name and closes in another encloses a notation."""
    opening = [name for name in names if _excess(name) > 0]
    if opening and any(_excess(name) < 0 for name in names):
        raise _refusal(opening[0], lines, "opens a bracket that another name closes")
    halves = [name for name in names if name.count("$") == 1 and len(name) > 1]
    opening = [name for name in halves if name.startswith("$")]
    if opening and any(name.endswith("$") for name in halves):
        for line in lines:
            if re.fullmatch(r"\s*\$.*\$[\s.,;\\]*", line.text):
                raise line.not_understood(
                    f"this looks like LaTeX; remove the $ signs, or {_SAY_SO}"
                )
        _warn(opening[0], lines, "if it starts a LaTeX formula, remove the $ signs")


def _check_lone_names(names: list[str], lines: list[Line]) -> None:
    """In a file with no relation at all, the relations may be hidden in the names."""
    for name in names:
        if _LITERAL.match(name) or (name.startswith("&") and len(name) > 2):
            raise _refusal(name, lines, "looks like a whole poset, which must start the file")
    joined = [match for name in names if (match := _JOINED.fullmatch(name))]
    if {match[1] for match in joined} & {match[3] for match in joined if match[1] != match[3]}:
        a, _, b = joined[0].groups()
        raise _refusal(joined[0][0], lines, f"may mean `{excerpt(a)} < {excerpt(b)}`; write that")
    if all(map(is_graph6, names)):
        if not all(map(str.isalnum, names)):
            raise _refusal(names[0], lines, f"looks like graph6, but {UNDIRECTED}")
        _warn(names[0], lines, "as graph6 it would be undirected, and so no poset")
    elif all(len(name) > 1 and not name.strip("01 ") for name in names):
        if len({line.text for line in lines}) < len(lines):
            raise _refusal(names[0], lines, "looks like a row, but not of one square matrix")
        _warn(names[0], lines, "as a row of a matrix it would need as many rows as digits")
    elif odd := [name for name in names if _HAS_PARTS.search(name)]:
        _warn(odd[0], lines, "no relation was found; for lines of pairs, say --input literal")


def _line_of(name: str, lines: list[Line]) -> Line:
    return next((line for line in lines if name in line.text), lines[0])


def _refusal(name: str, lines: list[Line], reason: str) -> InputError:
    return _line_of(name, lines).not_understood(f"`{excerpt(name)}` {reason}; {_SAY_SO}")


def _warn(name: str, lines: list[Line], advice: str) -> None:
    _line_of(name, lines).warn(f"`{excerpt(name)}` is taken for a name; {advice}")
