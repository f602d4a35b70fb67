"""GML: keys with values, where a value is a number, a string or a bracketed list of more keys."""

import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

from posets.limits import MAX_NESTING
from posets.names import excerpt
from posets.reading.entries import Parsed
from posets.reading.graphs.nodes import Arc, Node, as_whole_number, poset_of_graph
from posets.reading.source import UNDIRECTED, Line

_GAP = r"(?:\s|#.*)"
_KEY = re.compile(r"[A-Za-z_]\w*")
_OPENING = re.compile(
    rf'\s*(?:(?:(?:Creator|Version)\s+[^\s"]+|\w+\s+(?:"[^"]*"|[\d.]+)){_GAP}++){{0,20}}'
    rf"graph{_GAP}*+\[{_GAP}*+[A-Za-z]\w*+(?:{_GAP}*+\[|{_GAP}){_GAP}*+[^\s\]]"
)
_LINES_OF_OPENING = 1000
_TOKEN = re.compile(r'#.*|"[^"]*"|[\w.+-]+|\S')
_TRUE = ("1", "true")


class _Item(NamedTuple):
    """A key, with either a text or a list of further items."""

    line: Line
    key: str
    text: str
    items: list["_Item"]

    def attributes(self, *required: str) -> dict[str, str]:
        found: dict[str, str] = {}
        for _, key, text, _ in self.items:
            # A key that is repeated makes a list.
            found[key] = f"{found[key]}, {text}" if key in found else text
        for key in required:
            if key not in found:
                raise self.line.error(f"this {self.key} has no `{key}`")
        return found

    def each(self, key: str) -> list["_Item"]:
        return [item for item in self.items if item.key == key]


def is_gml(lines: list[Line]) -> bool:
    return bool(_OPENING.match("\n".join(line.text for line in lines[:_LINES_OF_OPENING])))


def read(lines: list[Line]) -> Parsed:
    graphs = _parse(lines).each("graph")
    if len(graphs) != 1:
        line = graphs[1].line if graphs else lines[0]
        raise line.error("a GML file must hold a `graph [ ... ]`, and only one graph")
    (graph,) = graphs
    arcs = []
    for edge in graph.each("edge"):
        attributes = edge.attributes("source", "target")
        arcs.append(Arc(edge.line, attributes["source"], attributes["target"], attributes))
    # Gephi may mark each edge instead of the graph.
    is_directed = any(item.text.lower() in _TRUE for item in graph.each("directed"))
    if not is_directed and {arc.attributes.get("directed") for arc in arcs} != {"1"}:
        raise graph.line.error(f"{UNDIRECTED}, with `directed 1`")
    return Parsed(poset_of_graph(_nodes(graph), arcs), "GML")


def _nodes(graph: _Item) -> dict[str, Node]:
    found = [(item.line, item.attributes("id")) for item in graph.each("node")]
    # yEd marks a group with `isGroup`, and gives its id to each member as `gid`.
    holders = {attributes.get("gid") for _, attributes in found}
    nodes: dict[str, Node] = {}
    for line, attributes in found:
        key, mark = attributes["id"], attributes.get("isGroup")
        if key in nodes:
            raise line.error(f"two nodes have the id `{excerpt(key)}`; give each its own")
        is_group = mark is not None and (mark.lower() in _TRUE or key in holders)
        nodes[key] = Node(line, attributes, is_group)
    return nodes


def _parse(lines: list[Line]) -> _Item:
    opened = [_Item(lines[0], "", "", [])]
    tokens = _tokens(lines)
    for key, line in tokens:
        if key == "]" and len(opened) > 1:
            opened.pop()
            continue
        if not _KEY.fullmatch(key):
            raise line.error(f"this cannot be read as GML: expected a key, not `{excerpt(key)}`")
        value, at = next(tokens, ("", line))
        if not re.match(r'\[|[\w.+-]|"(?s:.)', value):
            raise at.error(
                f'this cannot be read as GML: give `{excerpt(key)}` a number, a "string" or a list'
            )
        item = _Item(line, key, "[...]" if value == "[" else _text(value), [])
        opened[-1].items.append(item)
        if value == "[":
            opened.append(item)
            if len(opened) > MAX_NESTING + 1:
                raise line.error(f"the brackets are nested more than {MAX_NESTING} deep")
    if len(opened) > 1:
        raise opened[-1].line.error("a `[` here is never closed")
    return opened[0]


def _tokens(lines: list[Line]) -> Iterator[tuple[str, Line]]:
    source = "\n".join(line.text for line in lines)
    counted = row = 0
    for match in _TOKEN.finditer(source):
        row += source.count("\n", counted, match.start())
        counted = match.start()
        if not match[0].startswith("#"):
            yield match[0], lines[row]


def _text(token: str) -> str:
    if not token.startswith('"'):
        return as_whole_number(token)
    joined = " ".join(map(str.strip, token.split("\n")))
    return re.sub(r"&(?:#([0-9]{1,7})|#?\w{1,32});", _character, joined[1:-1])


def _character(entity: re.Match[str]) -> str:
    # HTML would drop or change some of the characters that are given by number.
    if entity[1] and int(entity[1]) <= sys.maxunicode:
        return chr(int(entity[1]))
    import html

    return html.unescape(entity[0])
