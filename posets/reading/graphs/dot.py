"""Graphviz's DOT, through PyGraphviz.

Graphviz reads only the first graph of a file, splits a name such as `a-1` in two, and has no
limits. So we cut the file into graphs and look each one over before it is handed on.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from posets.drawing.graphviz import drawn_element, is_drawn_strict
from posets.errors import InputError
from posets.limits import MAX_NESTING, check_size
from posets.names import excerpt
from posets.reading.entries import Entry, Parsed
from posets.reading.graphs.nodes import Arc, Node, poset_of_graph
from posets.reading.source import UNDIRECTED, Line, blamed_on

_REMARK = r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)|#[^\n]*"
_STRING = r'"(?:[^"\\]|\\(?s:.))*+"'
_GAP = rf"(?:\s|{_REMARK})"
_NAME = rf"(?<!\w)-?[\w.]+|{_STRING}(?:\s*\+\s*{_STRING})*|<[^<>]*>"
_HEADER = rf"{_GAP}*+(?i:strict{_GAP}++)?(?i:(?:di)?graph){_GAP}*+(?:(?:{_NAME}){_GAP}*+)?\{{"
# `graph {x,y} < b` and the like are relations between oddly named elements.
_OPENING = re.compile(rf"{_HEADER}(?![^{{}}<>;\n]*\}}{_GAP}*+(?!\Z|;|{_HEADER}))")
_TOKEN = re.compile(
    rf'(?P<remark>{_REMARK})|(?P<string>{_STRING})|(?P<sign>->|--|[{{}}\[\]<=;,:+"])'
    r'|(?P<word>(?:(?!->|--|//|/\*)[^\s{}\[\]<=;,:+"#])+)'
)
# Whatever is not ASCII counts as a letter. As a range, it would take 10 ms to compile.
_INITIAL = r"[A-Za-z_]|[^\0-\x7f]"
_IDENTIFIER = re.compile(rf"(?:{_INITIAL})(?:{_INITIAL}|[0-9])*+|-?(?:\.\d+|\d+\.?\d*)")
# DOT's statements, with i for an id, > for an arrow, s for `subgraph` and k for another keyword.
_LETTERS = {"->": ">", "subgraph": "s", "node": "k", "edge": "k", "graph": "k", "digraph": "k"}
_LIST = r"(?:\[(?:i=i[;,]?)*+\])"
_STATEMENTS = re.compile(
    rf"[^{{]*(?:i=i;?|k{_LIST}+;?|(?:si?)?\{{|(?:i(?:[:,]i)*+|\}})(?:>(?=[is{{])|{_LIST}*+;?))*+"
)
_NODE_ATTRIBUTES = ("label", "weight", "style", "element", "element_weight")
_ARC_ATTRIBUTES = ("strict", "dir", "style", "color")


class _Token(NamedTuple):
    kind: str
    text: str
    line: Line


def is_dot(lines: list[Line]) -> bool:
    if not re.match(r"\s*(?i:strict|digraph|graph|/[/*])", lines[0].text):
        return False
    return bool(_OPENING.match("\n".join(line.text for line in lines)))


def entries(lines: list[Line]) -> Iterator[Entry]:
    graph: list[_Token] = []
    depth, is_empty = 0, True
    for token in _tokens(lines):
        if graph or token.text != ";":
            graph.append(token)
        depth += (token.text == "{") - (token.text == "}")
        if token.text == "}" and depth <= 0:
            yield Entry(graph[0].line, partial(_read, graph))
            graph, depth, is_empty = [], 0, False
    if graph or is_empty:
        line = graph[0].line if graph else lines[0]
        yield Entry(line, partial(_refuse_unfinished, line))


def _refuse_unfinished(line: Line) -> Parsed:
    raise line.error("what starts here is not a whole DOT graph, `digraph { ... }`")


def _tokens(lines: list[Line]) -> Iterator[_Token]:
    source = "\n".join(line.text for line in lines)
    position = counted = row = 0
    while match := _TOKEN.search(source, position):
        row += source.count("\n", counted, match.start())
        counted, position, kind = match.start(), match.end(), str(match.lastgroup)
        if match[0] == "<":
            kind, position = "string", _end_of_html(source, counted)
        if kind != "remark":
            yield _Token(kind, source[counted:position], lines[row])


def _end_of_html(source: str, start: int) -> int:
    depth = 0
    for match in re.compile("[<>]").finditer(source, start):
        depth += 1 if match[0] == "<" else -1
        if not depth:
            return match.end()
    return len(source)


def _check_tokens(tokens: list[_Token]) -> None:
    for token in tokens:
        if token.kind == "word" and not _IDENTIFIER.fullmatch(token.text):
            raise token.line.error(f'in DOT, `{excerpt(token.text)}` needs "quotes"')
        if token.text == "--":
            raise token.line.error(UNDIRECTED)
        if token.text == '"':
            raise token.line.error("a quotation mark here is never closed")


def _check_limits(tokens: list[_Token]) -> None:
    """Bound the arcs from above, since `{a b} -> {c d}` makes one for each pair."""
    # For each open brace: its subgraph's name, the names before it, and those before its arrow.
    opened: list[tuple[str, int, int]] = []
    named_sizes: Counter[str] = Counter()
    names = arcs = last = tails = 0
    for i, token in enumerate(tokens):
        is_title = "subgraph" in (token.text.lower(), tokens[i - 1].text.lower())
        if token.text == "->":
            tails = last
        elif token.text == "{":
            title = (
                tokens[i - 1].text.strip('"') if tokens[i - 2].text.lower() == "subgraph" else ""
            )
            opened.append((title, names, tails))
            tails = 0
            if len(opened) > MAX_NESTING:
                raise token.line.error(f"the braces are nested more than {MAX_NESTING} deep")
        elif token.text == "}" and opened:
            title, before, waiting = opened.pop()
            last = names - before + named_sizes[title]
            named_sizes[title] = last if title else 0
            arcs, tails = arcs + waiting * last, 0
        elif token.kind != "sign" and not is_title:
            # `a, b -> c, d` joins each pair too.
            is_listed = tokens[i - 1].text == ","
            tails = tails if is_listed or tokens[i - 1].text == "->" else 0
            names, last, arcs = names + 1, last + 1 if is_listed else 1, arcs + tails
    check_size(0, arcs)


def _source(tokens: list[_Token]) -> str:
    """The graph without remarks, on the lines that it has in the file."""
    pieces, number = [], 0
    for token in tokens:
        if token.line.number != number:
            number = token.line.number
            pieces.append(f"\n# {number}\n")
        # `strict` is a keyword of DOT, and so needs quotes as the name of an attribute.
        is_attribute = token.text == "strict" and token is not tokens[0]
        pieces.append('"strict" ' if is_attribute else token.text + " ")
    return "".join(pieces)


def _read(tokens: list[_Token]) -> Parsed:
    _check_tokens(tokens)
    _check_limits(tokens)
    try:
        import pygraphviz
    except ImportError:
        raise InputError(
            'reading DOT needs PyGraphviz: run `pip install ".[graphs]"` in a clone, or '
            "`pip install pygraphviz`"
        ) from None
    first, line_of = tokens[0].line, _lines_of_names(tokens)
    try:
        graph = pygraphviz.AGraph(string=_source(tokens))
        nodes = {
            str(x): Node(line_of.get((str(x),), first), _attributes(x, _NODE_ATTRIBUTES))
            for x in graph.nodes_iter()
        }
        arcs = []
        for edge in graph.edges_iter():
            a, b = str(edge[0]), str(edge[1])
            line = line_of.get((a, b)) or max(nodes[a].line, nodes[b].line)
            arcs.append(Arc(line, a, b, _attributes(edge, _ARC_ATTRIBUTES)))
    except (ValueError, LookupError, TypeError):
        raise _line_of_fault(tokens).error(
            'Graphviz cannot read this; a statement is `a -> b [key=value]`, with "quotes" around '
            "a name that is a keyword"
        ) from None
    if not graph.is_directed():
        raise first.error(UNDIRECTED)
    if graph.name == "poset" and all(_is_drawn(x, node.attributes) for x, node in nodes.items()):
        for x, (line, attributes, _) in nodes.items():
            with blamed_on(line):
                nodes[x] = Node(line, drawn_element(attributes))
        for arc in arcs:
            arc.attributes.setdefault(
                "strict", str(is_drawn_strict(arc.attributes.get("color", "")))
            )
    _check_as_drawn(nodes, arcs)
    return Parsed(poset_of_graph(nodes, arcs), "DOT")


def _lines_of_names(tokens: list[_Token]) -> dict[tuple[str, ...], Line]:
    """Where each name first stands, and each pair of names around an arrow."""
    words = [token.text.strip('"') for token in tokens]
    found: dict[tuple[str, ...], Line] = {}
    for i, token in enumerate(tokens[:-1]):
        key = (words[i - 1], words[i + 1]) if token.text == "->" else (words[i],)
        found.setdefault(key, token.line)
    return found


def _line_of_fault(tokens: list[_Token]) -> Line:
    """Graphviz tells the place of a syntax error only to standard error, so we look for it."""
    kept = [x for i, x in enumerate(tokens) if "+" not in (x.text, tokens[i - 1].text)]
    outline = "".join(
        _LETTERS.get(x.text.lower(), x.text if x.kind == "sign" else "i") for x in kept
    )
    sound = _STATEMENTS.match(outline)
    return kept[sound.end()].line if sound and sound.end() < len(kept) else tokens[0].line


def _attributes(item: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    # Graphviz gives "" for what is not set, and \N for a label that is the node's name.
    return {key: value for key in keys if (value := item.attr.get(key)) not in (None, "", r"\N")}


def _is_drawn(node: str, data: dict[str, Any]) -> bool:
    """Whether this is a node as `draw` writes it."""
    return bool(re.fullmatch(r"n\d+", node)) and data.get("style") == "filled"


def _check_as_drawn(nodes: dict[str, Node], arcs: list[Arc]) -> None:
    """Speak up if the picture of a graph shows other relations than its text."""
    for x, (line, attributes, _) in nodes.items():
        if "invis" in attributes.get("style", ""):
            raise line.error(f"is the invisible `{excerpt(x)}` an element? Show or remove it")
    for line, a, b, attributes in arcs:
        if "invis" in attributes.get("style", ""):
            arc = f"`{excerpt(a)} -> {excerpt(b)}`"
            raise line.error(f"is the invisible {arc} a relation? Show or remove it")
    for line, a, b, attributes in arcs:
        if attributes.get("dir") in ("back", "both"):
            line.warn(
                f"`{excerpt(a)} -> {excerpt(b)}` puts {excerpt(a)} below, though it is drawn with "
                f"dir={attributes['dir']}; for the other order, say --reversing"
            )
            return
