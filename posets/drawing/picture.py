"""What a drawing shows, apart from how it is written."""

from collections.abc import Iterable
from typing import NamedTuple

from posets.diagram import Diagram
from posets.errors import TooLargeError
from posets.names import Label, display

# Colours are hexadecimal RGB.
_PLAIN = "FFFFFF"
_BLOCKS = ("CFE3F7", "FDE3B8", "CDEBD3", "E6D7F2")
STRICT_COLOUR = "C0392B"
_MOST_ELEMENTS = 2000
_MOST_EDGES = 6000


class Node(NamedTuple):
    text: str
    fill: str
    in_interface: bool
    name: str
    weight: int | str


class Edge(NamedTuple):
    lower: int
    upper: int
    strict: bool


class Picture(NamedTuple):
    nodes: list[Node]
    edges: list[Edge]


def laid_out(
    diagram: Diagram, elements: Iterable[tuple[Label, int | str, int | None, bool]]
) -> Picture:
    """Each element comes with its weight, its block, and whether it is in an interface."""
    pairs = sorted({*diagram.covers, *diagram.strict})
    if len(diagram) > _MOST_ELEMENTS or len(pairs) > _MOST_EDGES:
        raise TooLargeError(
            f"a drawing is limited to {_MOST_ELEMENTS:,} elements and {_MOST_EDGES:,} edges; "
            "try a smaller n"
        )
    nodes = []
    for label, weight, block, in_interface in elements:
        text = display(label) + (f" [{weight}]" if weight != 1 else "")
        fill = _PLAIN if block is None else _BLOCKS[block % len(_BLOCKS)]
        name = label if isinstance(label, str) else display(label)
        nodes.append(Node(text, fill, in_interface, name, weight))
    return Picture(nodes, [Edge(u, v, (u, v) in diagram.strict) for u, v in pairs])
