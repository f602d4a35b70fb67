"""The words and statements of our own format."""

import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from posets.reading.source import Line

_SIGNS = str.maketrans(
    {"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≪": "<<", "≫": ">>"}
    | {"→": "->", "≺": "<", "≻": ">", "⋖": "<", "⋗": ">", "＜": "<", "＞": ">"}
    | {"，": ",", "；": ";", "＝": "="}
)
_SPECIAL = "<>=,;#" + "".join(map(chr, _SIGNS))
# A name that plain quotes cannot hold is written u"...", with the escapes of JSON.
_ESCAPED = r'u"(?:[^"\\\t]*+(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\t]*+)+)?"(?!")'
_NAME = (
    rf'{_ESCAPED}|"(?:[^"]|"")+"|“[^”]+”|'
    rf'(?:\([^()<>]{{0,200}}\)|\{{[^{{}}<>]{{0,200}}\}}|(?![-–—]+>)[^\s"“{_SPECIAL}])+'
)
_TOKEN = re.compile(
    rf"\s*(?:(?P<comment>#.*)|(?P<name>{_NAME})|(?P<sign>[-–—]+>|[<>=]+(?:-(?!\d))?|\S))"
)
# Nearly every line of a large file is this simple.
_PLAIN_RELATION = re.compile(r" *(\w+) *(<|<=|<<|->) *(\w+) *", re.ASCII)
_SECTION = re.compile(r"\s*\[\s*([A-Za-z]+)\s*\][\s,;]*(?:#.*)?")
KEYWORD = re.compile(r"\s*([A-Za-z]+)\s*[:：]")
_KEYWORDS = {"in": "in", "out": "out"} | {w + s: w for w in ("weight", "label") for s in ("", "s")}
SECTIONS = ("start", "repeat", "end", "before", "poset")
# Among other statements only these are sections, since [x] may be a name.
_INLINE_SECTION = re.compile(
    rf"\s*\[\s*({'|'.join(SECTIONS)})\s*\]\s*(?=[;；#]|$)", re.IGNORECASE | re.ASCII
)
_POSET = re.compile(r"\[\s*poset\s*\]", re.IGNORECASE | re.ASCII)
# For each sign: whether it points up, and whether it is strict.
RELATIONS = {
    "<": (True, False),
    "<=": (True, False),
    "->": (True, False),
    "<<": (True, True),
    ">": (False, False),
    ">=": (False, False),
    ">>": (False, True),
}

Token = tuple[str, str]


class Statement(NamedTuple):
    """The start of a section, a keyword with its list, or else relations."""

    line: Line
    section: str | None
    keyword: str | None
    tokens: list[Token]


def is_marked(line: Line) -> bool:
    """Whether the line holds something that only this format has."""
    parts = line.text.split(";")
    if _SECTION.fullmatch(line.text) or any(_keyword(x) or _INLINE_SECTION.match(x) for x in parts):
        return True
    signs = (value for kind, value in tokens_of(line.text) if kind == "sign")
    return any("<" in sign or ">" in sign for sign in signs)


def check_signs(signs: Iterable[tuple[str, Line]]) -> None:
    """An author who writes both < and <= may mean the first to be strict."""
    styles: dict[bool, Line] = {}
    for sign, line in signs:
        if sign in ("<", "<=", ">", ">="):
            styles.setdefault(sign.endswith("="), line)
        if len(styles) > 1:
            raise line.error(
                f"the file has both `<` (line {styles[False].number}) and `<=` (line "
                f"{styles[True].number}), which mean the same here: parts may be equal. "
                "Use one of them, and `<<` where the parts must strictly increase"
            )


def is_one_name(line: Line) -> bool:
    return [kind for kind, _ in tokens_of(line.text)] == ["name"]


def _keyword(source: str) -> tuple[str, int] | None:
    match = KEYWORD.match(source)
    if match and match[1].lower() in _KEYWORDS:
        return _KEYWORDS[match[1].lower()], match.end()
    return None


def _token(match: re.Match[str]) -> Token:
    kind = str(match.lastgroup)
    value = match[kind]
    if kind == "sign":
        if value not in RELATIONS:
            value = re.sub("[-–—]+>", "->", value.translate(_SIGNS))
        return kind, value
    if value.startswith('u"'):
        return kind, json.loads(value[1:], strict=False)
    quoted = kind == "name" and value[0] in '"“'
    return kind, value[1:-1].replace('""', '"') if quoted else value


def tokens_of(source: str) -> list[Token]:
    return [_token(m) for m in _TOKEN.finditer(source.rstrip()) if m.lastgroup != "comment"]


def split_at_posets(line: Line) -> list[Line]:
    """The pieces of a line before, between and after the statements [poset]."""
    if not _POSET.search(line.text):
        return [line]
    if _SECTION.fullmatch(line.text):
        return [Line(line.number, "")] * 2 if _POSET.match(line.text.lstrip()) else [line]
    starts = [m.end() for m in _TOKEN.finditer(line.text) if m["sign"] in (";", "；")]
    pieces, done = [], 0
    for start in [0, *starts]:
        if (section := _INLINE_SECTION.match(line.text, start)) and _POSET.search(section[0]):
            pieces.append(line.text[done:start])
            done = section.end()
    pieces.append(line.text[done:])
    return [Line(line.number, text if text.strip(" \t;；") else "") for text in pieces]


def statements_of(line: Line) -> list[Statement]:
    """Split a line at semicolons. A keyword's list runs on until a keyword or a relation."""
    if plain := _PLAIN_RELATION.fullmatch(line.text):
        a, sign, b = plain.groups()
        return [Statement(line, None, None, [("name", a), ("sign", sign), ("name", b)])]
    if whole := _SECTION.fullmatch(line.text):
        return [Statement(line, whole[1].lower(), None, [])]
    statements: list[Statement] = []
    source, position, fresh = line.text.rstrip(), 0, True
    while True:
        if fresh and (section := _INLINE_SECTION.match(source, position)):
            position = section.end()
            statements.append(Statement(line, section[1].lower(), None, []))
        elif fresh:
            keyword = _keyword(source[position : position + 80])
            position += keyword[1] if keyword else 0
            statements.append(Statement(line, None, keyword[0] if keyword else None, []))
        match = _TOKEN.match(source, position)
        if not match:
            break
        if match.lastgroup == "comment":
            touches = position and match.start("comment") == position
            if touches and re.search("^#$|[<>]", match["comment"]):
                raise line.error(
                    'does this # start a comment? Put a space before it, or "quote" the name'
                )
            break
        position, token = match.end(), _token(match)
        if not (fresh := token == ("sign", ";")):
            statements[-1].tokens.append(token)
    merged: list[Statement] = []
    for statement in statements:
        if merged and merged[-1].keyword and _only_lists(statement):
            merged[-1].tokens.extend(statement.tokens)
        elif statement.section or statement.keyword or statement.tokens:
            merged.append(statement)
    return merged


def _only_lists(statement: Statement) -> bool:
    if statement.section or statement.keyword:
        return False
    return not any(kind == "sign" and value in RELATIONS for kind, value in statement.tokens)
