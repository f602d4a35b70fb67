"""The rule for names: a plain name passes in silence, and any other is reported.

Almost any text can be read as a name, so a strange one may be a piece of another notation.
Quotes around a name, or `--input`, say that it is meant.
"""

import re
import unicodedata
from collections.abc import Mapping

from posets.errors import InputError
from posets.names import excerpt, is_plain
from posets.reading.graphs.digraph6 import is_graph6
from posets.reading.source import UNDIRECTED, Line

Names = Mapping[str, Line]
"""Names, each with the first line that holds it."""

SAY_SO = 'if it is a name, put it in "quotes"'
INDEXED = re.compile(r"[^\W\d](?:\d*[(\[{]|\^\{)[\d\s,+*−-]*[^\W\d](?![^\W\d])[\w\s,+*−-]*[)\]}]")
DECLARE = "for a range of indices, start with a line such as `elements: a(i) for i in 1..n`"

_QUOTED = re.compile(r'u"(?:[^"\\]*+\\.)++[^"\\]*+"|"((?:[^"]|"")*+)"|“([^“”]*+)”')
_GROUP = re.compile(r"(?:\{\s*\w+|[(\[]\s*[^\W\d]\w*)(?:[\s,;]+\w+)+[\s;]*[)}\]]")
_SEVERAL = "if it lists several, write a relation for each element"
# What a name that is not plain may look like, the most telling first.
_ADVICE = {
    INDEXED: DECLARE,
    re.compile(r"[\w)]\s*[+*/^−·×]\s*[\w(]|^[-−]?\d[\d.]*[^\W\d_]|^[-−][^\W\d]"): (
        "for arithmetic on parts, declare them with `elements: a b`, or use `umbral inequalities`"
    ),
    re.compile(rf"^{_GROUP.pattern}$"): _SEVERAL,
    re.compile(r"\.\.|…"): f"dots are not filled in; {DECLARE}",
    re.compile(r"^\$[^\W\d]|\\[a-z]"): "it looks like LaTeX, which is not read",
    re.compile(r"[()\[\]{}]"): "what stands in brackets is not evaluated",
    re.compile(""): "it is not made of letters and digits",
}
_LATEX_RELATION = re.compile(
    r"\\(?:[lg]eq?(?:slant)?|[lg]t|prec(?:eq)?|succ(?:eq)?|to|lessdot)(?![a-z])"
)
_WHOLE_POSET = re.compile(r"&..|[\w.]*[(\[{].*(?::\s*[(\[{]|[)\]}]\s*,\s*[(\[{])")
_JOINED = re.compile(r"(\w+)([^\w.']+)(\w+)")


def unquoted(names: Names, lines: list[Line]) -> Names:
    """The names that these lines never put in quotes."""
    found = (a or b for line in lines for a, b in _QUOTED.findall(line.text))
    quoted = {name.replace('""', '"') for name in found}
    return {x: line for x, line in names.items() if x not in quoted and not _needs_escapes(x)}


def _needs_escapes(name: str) -> bool:
    """Whether the name can only have come from u"..."."""
    return not (name and name.isprintable() and unicodedata.is_normalized("NFC", name))


def check_names(
    names: Names, lines: list[Line], *, is_bare_list: bool, is_table: bool = False
) -> None:
    """Give at most one warning. A bare list is one poset with no relation."""
    odd = {name: line for name, line in names.items() if not _passes(name)}
    _refuse_pieces(odd)
    if is_bare_list and names:
        _check_bare_list(names, lines)
    elif is_table and names and all(_JOINED.fullmatch(x) and " " not in x for x in names):
        _warn(next(iter(names)), names, "if it is a relation, write it as `a < b`")
    elif odd:
        name, advice = next((x, a) for look, a in _ADVICE.items() for x in odd if look.search(x))
        _warn(name, names, advice)
    elif any(map(str.isalnum, names)) and (group := next(filter(_GROUP.fullmatch, names), None)):
        _warn(group, names, _SEVERAL)  # as in 1 < {2,3}


def _passes(name: str) -> bool:
    """A cell of a table may hold several plain words."""
    return is_plain(name) or all(map(is_plain, name.split(" ")))


def _refuse_pieces(odd: Names) -> None:
    """Refuse names that only a notation which we do not read would leave behind."""
    opening = [name for name in odd if _open_brackets(name) > 0]
    if opening and any(_open_brackets(name) < 0 for name in odd):
        raise _refusal(opening[0], odd, "opens a bracket that another name closes")
    halves = [name for name in odd if name.count("$") == 1 and len(name) > 1]
    has_formula = any(x.startswith("$") for x in halves) and any(x.endswith("$") for x in halves)
    for name, line in odd.items():
        if has_formula and re.fullmatch(r"\s*\$.*\$[\s.,;\\]*", line.text):
            raise _refusal(name, odd, "looks like LaTeX; remove the $ signs")
        if _LATEX_RELATION.search(name) and not _LATEX_RELATION.fullmatch(name):
            raise _refusal(name, odd, "holds a LaTeX relation; write it as `a < b`")
        if re.fullmatch(r"[{}]|:?-{3,}:?", name):
            raise _refusal(name, odd, "looks like a piece of another notation")


def _open_brackets(name: str) -> int:
    return sum(map(name.count, "([{")) - sum(map(name.count, ")]}"))


def _check_bare_list(names: Names, lines: list[Line]) -> None:
    """With no relation at all, the relations may be hidden in the names."""
    if whole := next(filter(_WHOLE_POSET.match, names), None):
        raise _refusal(whole, names, "looks like a whole poset, which must start the file")
    joined = [match for name in names if (match := _JOINED.fullmatch(name))]
    if {match[1] for match in joined} & {match[3] for match in joined if match[1] != match[3]}:
        a, _, b = joined[0].groups()
        raise _refusal(joined[0][0], names, f"may mean `{excerpt(a)} < {excerpt(b)}`; write that")
    first = next((name for name in names if not is_plain(name)), next(iter(names)))
    if all(map(is_graph6, names)):
        if not all(map(str.isalnum, names)):
            raise _refusal(first, names, f"looks like graph6, but {UNDIRECTED}")
        advice = "as graph6 it would be undirected, and so no poset"
    elif all(len(name) > 1 and not name.strip("01 ") for name in names):
        if len({line.text for line in lines}) < len(lines):
            raise _refusal(first, names, "looks like a row, but not of one square matrix")
        advice = "as a row of a matrix it would need as many rows as digits"
    elif _GROUP.fullmatch(first):
        advice = "for lines of pairs, say --input literal"
    elif is_plain(first):
        advice = "nothing is evaluated, so write each relation as `a < b`"
    else:
        advice = next(advice for look, advice in _ADVICE.items() if look.search(first))
    _warn(first, names, f"no relation was found; {advice}")


def _refusal(name: str, names: Names, reason: str) -> InputError:
    return names[name].error(f"`{excerpt(name)}` {reason}; {SAY_SO}")


def _warn(name: str, names: Names, advice: str) -> None:
    names[name].warn(f'`{excerpt(name)}` is taken for a name ("quotes" say so); {advice}')
