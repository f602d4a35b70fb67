"""Splitting a poset into its components, or into its ordinal summands."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from posets.diagram import Diagram
from posets.structure import components, ordinal_summands
from umbral.planning.routes import Options, Route, Spot, combine

T = TypeVar("T")

# Deeper nesting leaves a thin poset, which a circuit does as well; and Python's stack is finite.
DEEPEST = 40


def split_elements(diagram: Diagram, depth: int) -> tuple[bool, Sequence[Sequence[int]]] | None:
    """Whether the split is ordinal, and the elements of its pieces from the lowest up."""
    if depth >= DEEPEST:
        return None
    parts: Sequence[Sequence[int]] = components(diagram)
    if ordinal := len(parts) < 2:
        parts = ordinal_summands(diagram)
    return (ordinal, parts) if len(parts) > 1 else None


def split(diagram: Diagram, depth: int = 0) -> tuple[bool, list[Diagram]] | None:
    """The same split, with each piece as a diagram."""
    found = split_elements(diagram, depth)
    return found and (found[0], list(map(diagram.convex_part, found[1])))


def split_route(
    ordinal: bool,
    pieces: Sequence[Any],
    route_of: Callable[[Any, Options], Route[Any]],
    merge: Callable[[list[Any]], T],
) -> Route[T]:
    """Equal pieces are done once. If no check of the whole is feasible, each piece is checked."""
    detail = f"{len(pieces):,} {'ordinal summands' if ordinal else 'components'}"

    def planned(options: Options) -> Route[T]:
        return combine(
            "split", detail, list(map(cache(lambda p: route_of(p, options)), pieces)), merge
        )

    route = planned(Options())
    spot = Spot(
        "a check of each piece", route.seconds, lambda x: planned(Options(check=True)).run() == x
    )
    return replace(route, spot=spot)


def with_top(diagram: Diagram, weight: int) -> Diagram:
    """The poset with one more element above all others."""
    maximal = tuple(v for v, row in enumerate(diagram.upper) if not row)
    return Diagram((*diagram.lower, maximal), diagram.strict, (*diagram.weights, weight))
