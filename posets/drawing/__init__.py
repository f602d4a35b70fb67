"""Hasse diagrams. Graphviz lays them out; only DOT can be had without it."""

from collections.abc import Callable
from contextlib import suppress

from posets.drawing.graphviz import render, to_dot
from posets.drawing.picture import Picture
from posets.drawing.tikz import to_tikz
from posets.errors import UmbralError

FORMATS = ("svg", "png", "dot", "tikz")
_LARGEST_IN_NOTEBOOK = 150


def contents(picture: Picture, format: str) -> bytes:
    if format == "tikz":
        return to_tikz(picture).encode()
    return to_dot(picture).encode() if format == "dot" else render(picture, format)


def notebook_svg(picture_of: Callable[[], Picture]) -> str | None:
    """The diagram for Jupyter, or None to fall back on the `repr`."""
    with suppress(UmbralError):
        if len((picture := picture_of()).nodes) <= _LARGEST_IN_NOTEBOOK:
            return render(picture, "svg").decode()
    return None
