"""GraphML and GML, through NetworkX."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import Any
from xml.parsers import expat

from posets.errors import InputError
from posets.limits import MAX_NESTING, check_size
from posets.names import excerpt
from posets.poset import Poset
from posets.reading.entries import Found
from posets.reading.source import UNDIRECTED, Line, blamed_on
from posets.reading.table import is_strict
from posets.reading.values import without_point

_GML_OPENING = re.compile(
    r'\s*(?:(?:Creator|Version)\s+(?:"[^"]*"|\S+)\s+)*graph\s*\[\s*[A-Za-z]\w*\s*[\s\[]\s*[^\s\]]'
)
_LINES_OF_OPENING = 8
_REQUIRED = {"node": ("id",), "edge": ("source", "target")}

Attributes = Mapping[str, Any]


def is_graphml(lines: list[Line]) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!DOCTYPE|!--|graphml)", lines[0].text))


def is_gml(lines: list[Line]) -> bool:
    return bool(_GML_OPENING.match(" ".join(line.text for line in lines[:_LINES_OF_OPENING])))


def library(module: str, title: str, form: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f'reading {form} needs {title}: run `pip install ".[graphs]"` in a clone, or '
            f"`pip install {module.partition('.')[0]}`"
        ) from None


def poset_of(nodes: Mapping[Any, Attributes], arcs: Iterable[tuple[Any, Any, Attributes]]) -> Poset:
    """A node may have a `weight` and an arc `strict`. Labels are the names if they all differ."""
    names = {node: str(data.get("label", node)) for node, data in nodes.items()}
    if len(set(names.values())) < len(names):
        names = {node: str(node) for node in nodes}
    if len(set(names.values())) < len(names):
        raise InputError("two nodes have the same name")
    marked = [(names[a], names[b], is_strict(data.get("strict", ""))) for a, b, data in arcs]
    return Poset(
        [(a, b) for a, b, _ in marked if a != b],
        elements=names.values(),
        strict=[(a, b) for a, b, strict in marked if strict],
        weights={names[x]: without_point(data.get("weight", 1)) for x, data in nodes.items()},
    )


def read_graphml(lines: list[Line]) -> Found:
    source = "\n".join(line.text for line in lines).lstrip()
    _check_xml(source, lines)
    networkx = library("networkx", "NetworkX", "GraphML")
    return _read(lambda: networkx.parse_graphml(source, force_multigraph=True), lines, "GraphML")


def read_gml(lines: list[Line]) -> Found:
    depth = 0
    for line in lines:
        for bracket in re.findall(r"[\[\]]", re.sub('"[^"]*"|#.*', "", line.text)):
            depth += 1 if bracket == "[" else -1
            if depth > MAX_NESTING:
                raise line.error(f"the brackets are nested more than {MAX_NESTING} deep")
    networkx = library("networkx", "NetworkX", "GML")
    return _read(lambda: networkx.parse_gml([x.text for x in lines], label=None), lines, "GML")


def _read(parse: Callable[[], Any], lines: list[Line], form: str) -> Found:
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = parse()
    except MemoryError:
        raise
    except Exception as error:
        # On a damaged file NetworkX raises errors of many kinds besides its own.
        place = re.search(r" at \((\d+), \d+\)$", str(error))
        line = lines[min(int(place[1]), len(lines)) - 1] if place else lines[0]
        reason = str(error)[: place.start() if place else None]
        raise line.error(f"this cannot be read as {form}: {excerpt(reason)}") from None
    with blamed_on(lines[0]):
        if not graph.is_directed():
            raise InputError(UNDIRECTED)
        check_size(len(graph), graph.number_of_edges())
        for_nodes, for_arcs = (_defaults(graph, kind) for kind in ("node", "edge"))
        nodes = {node: for_nodes | data for node, data in graph.nodes(data=True)}
        arcs = [(a, b, for_arcs | data) for a, b, data in graph.edges(data=True)]
        return Found(poset_of(nodes, arcs), form)


def _defaults(graph: Any, kind: str) -> dict[str, Any]:
    """GraphML's default attributes, which NetworkX keeps apart."""
    found = graph.graph.get(f"{kind}_default")
    return found if isinstance(found, dict) else {}


def _check_xml(source: str, lines: list[Line]) -> None:
    """Refuse entities and deep nesting, and what NetworkX would pass over in silence."""
    parser = expat.ParserCreate()
    open_tags: list[str] = []
    graphs = 0

    def refusal(message: str) -> InputError:
        return lines[min(parser.CurrentLineNumber, len(lines)) - 1].error(message)

    def refuse_entity(*_: object) -> None:
        raise refusal("XML entities are not expanded; save the graph without them")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal graphs
        name = tag.rpartition(":")[2]
        if not open_tags and name != "graphml":
            raise lines[0].not_understood("this XML is not GraphML")
        open_tags.append(name)
        graphs += name == "graph"
        if len(open_tags) > MAX_NESTING:
            raise refusal(f"the XML is nested more than {MAX_NESTING} deep")
        if graphs > 1:
            raise refusal("a GraphML file may hold only one graph, with no graphs inside it")
        for key in _REQUIRED.get(name, ()):
            if key not in attributes:
                raise refusal(f"this {name} has no `{key}`")

    parser.EntityDeclHandler = refuse_entity
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_tags.pop()
    try:
        parser.Parse(source, True)
    except expat.ExpatError as error:
        raise refusal(f"this is not XML: {expat.ErrorString(error.code)}") from None
    except UnicodeError:
        raise lines[0].error("this is not XML: it holds half of a Unicode character") from None
