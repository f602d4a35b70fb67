"""Hasse diagrams. Graphviz lays them out; only DOT can be had without it."""

from contextlib import suppress

from posets.block import Block
from posets.drawing.graphviz import render, to_dot
from posets.drawing.picture import picture_of
from posets.drawing.tikz import to_tikz
from posets.errors import InputError, UmbralError
from posets.family import Family
from posets.poset import Poset

FORMATS = ("svg", "png", "dot", "tikz")
_LARGEST_IN_NOTEBOOK = 150


def draw(subject: Poset | Block | Family, n: int | None = None, *, format: str = "svg") -> bytes:
    """The Hasse diagram, as the contents of an "svg", "png", "dot" or "tikz" file.

    A family is drawn as its member n, by default one with three blocks. Colours tell the blocks
    apart, interface elements have a heavy rim, and strict relations are doubled and red.
    """
    if format not in FORMATS:
        raise InputError(f"a drawing's format must be one of {', '.join(FORMATS)}")
    picture = picture_of(subject, n)
    if format == "tikz":
        return to_tikz(picture).encode()
    return to_dot(picture).encode() if format == "dot" else render(picture, format)


def notebook_svg(subject: Poset | Block | Family) -> str | None:
    """The diagram for Jupyter, or None to fall back on the `repr`."""
    with suppress(UmbralError):
        picture = picture_of(subject, None)
        if len(picture.nodes) <= _LARGEST_IN_NOTEBOOK:
            return render(picture, "svg").decode()
    return None
