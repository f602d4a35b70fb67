"""What a drawing shows, apart from how it is written."""

from typing import NamedTuple

from posets.block import Block
from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.integers import whole
from posets.names import Label, display
from posets.poset import Poset

# Colours are hexadecimal RGB.
_PLAIN = "FFFFFF"
_BLOCKS = ("CFE3F7", "FDE3B8", "CDEBD3", "E6D7F2")
STRICT_COLOUR = "C0392B"
_BLOCKS_SHOWN = 3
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


def picture_of(subject: Poset | Block | Family, n: int | None) -> Picture:
    fill: dict[Label, str] = {}
    interface: set[Label] = set()
    if isinstance(subject, Family):
        n = subject.first + _BLOCKS_SHOWN if n is None else whole("n", n)
        poset = subject.member(n)
        if n >= subject.first:
            pieces = zip(subject._blocks(n), subject._pieces(n), strict=True)
            for i, (block, (_, name)) in enumerate(pieces):
                repeated = 0 < i <= n - subject.first
                for label in name.values():
                    fill.setdefault(label, _BLOCKS[(i - 1) % len(_BLOCKS)] if repeated else _PLAIN)
                interface.update(name[x] for x in block.outputs)
    elif n is not None:
        raise InputError("n is for families, and this is a single poset")
    elif isinstance(subject, Block):
        poset, interface = subject.poset, {*subject.inputs, *subject.outputs}
        fill = {x: _BLOCKS[0] for x in poset if x not in subject.inputs}
    elif isinstance(subject, Poset):
        poset = subject
    else:
        raise InputError("only a finite poset, a block or a family can be drawn")
    diagram = poset._diagram
    pairs = sorted({*diagram.covers, *diagram.strict})
    if len(poset) > _MOST_ELEMENTS or len(pairs) > _MOST_EDGES:
        raise TooLargeError(
            f"a drawing is limited to {_MOST_ELEMENTS:,} elements and {_MOST_EDGES:,} edges; "
            "try a smaller n"
        )
    nodes = []
    for x in poset:
        exact, weight = x if isinstance(x, str) else display(x), poset.weight(x)
        text = display(x) + (f" [{weight}]" if weight != 1 else "")
        nodes.append(Node(text, fill.get(x, _PLAIN), x in interface, exact, weight))
    return Picture(nodes, [Edge(u, v, (u, v) in diagram.strict) for u, v in pairs])
