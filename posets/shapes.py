"""Boxes, Young diagrams, skew and shifted ones, as posets of cells numbered from 1."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product, zip_longest

from posets.diagram import Diagram
from posets.errors import InputError
from posets.infinite import InfinitePoset
from posets.limits import check_size
from posets.poset import Poset

Cell = tuple[int, ...]


def box(sides: Sequence[int]) -> Poset:
    """The product of chains of these lengths."""
    check_size(math.prod(sides))
    return _poset_of(product(*(range(1, side + 1) for side in sides)) if all(sides) else ())


def infinite_box(sides: Sequence[float]) -> InfinitePoset:
    """The product of chains of these lengths, some of which are `math.inf`."""
    # With the short sides last, the lexicographic order keeps Knuth's search narrow.
    sides = sorted(sides, reverse=True)
    corner = [(1,) * len(sides)] if all(sides) else []
    return InfinitePoset(corner, _Moves(tuple(sides), 1), _Moves(tuple(sides), -1))


def sides_of(poset: InfinitePoset) -> tuple[float, ...]:
    """Empty unless this is an infinite box."""
    sides = poset.upper_covers.sides if isinstance(poset.upper_covers, _Moves) else ()
    return sides if sides and poset == infinite_box(sides) else ()


def plane_rows(poset: InfinitePoset) -> float | None:
    """If this is an infinite box of dimension at most 2, its number of rows."""
    sides = [side for side in sides_of(poset) if side != 1]
    return [*sides, 1][1] if len(sides) in (1, 2) else None


def shape(rows: Sequence[int], *, shifted: bool = False) -> Poset:
    """The diagram with these row lengths. The corner (1, 1) is its least element."""
    check_size(sum(rows))
    return _poset_of(cells(rows, shifted))


def skew_shape(outer: Sequence[int], inner: Sequence[int]) -> Poset:
    """The cells of one diagram that are not in another. `inner` may end in zeros."""
    if any(a < b for a, b in pairwise(inner)) or not _is_shape(outer, shifted=False):
        raise InputError("the row lengths of a shape must not increase, and be positive")
    rows = list(zip_longest(outer, inner, fillvalue=0))
    for i, (length, start) in enumerate(rows, 1):
        if start > length:
            raise InputError(
                f"the inner shape must fit in the outer, but row {i} has {start} cells of {length}"
            )
    check_size(sum(outer) - sum(inner))
    return _poset_of(
        (i, j + 1) for i, (length, start) in enumerate(rows, 1) for j in range(start, length)
    )


def cells(rows: Sequence[int], shifted: bool) -> list[tuple[int, int]]:
    """The cells (row, column) of a diagram, row by row."""
    if not _is_shape(rows, shifted):
        kind = "a shifted shape must strictly decrease" if shifted else "a shape must not increase"
        raise InputError(f"the row lengths of {kind}, and be positive")
    return [(i + 1, j + 1 + i * shifted) for i, length in enumerate(rows) for j in range(length)]


def placements(diagram: Diagram) -> Iterator[tuple[list[int], bool, list[tuple[int, int]]]]:
    """Each way to see a shape here: its row lengths, whether it is shifted, and each one's cell."""
    for shifted, fork in product((False, True), (1, 0)):
        placed = _place(diagram, shifted, fork)
        if placed is None:
            continue
        rows = [0] * max((i for i, _ in placed), default=0)
        for i, _ in placed:
            rows[i - 1] += 1
        if not _is_shape(rows, shifted) or sorted(placed) != cells(rows, shifted):
            continue
        present = set(placed)
        if all(
            {placed[u] for u in below} == present & {(i - 1, j), (i, j - 1)}
            for (i, j), below in zip(placed, diagram.lower, strict=True)
        ):
            yield rows, shifted, placed


def _place(diagram: Diagram, shifted: bool, fork: int) -> list[tuple[int, int]] | None:
    """Give each element the only cell that it could have.

    The one open choice is where the first row forks; `fork` says which branch is row 2.
    """
    placed: list[tuple[int, int]] = []
    for v, below in enumerate(diagram.lower):
        if len(below) > 2 or (v and not below):
            return None
        i = max((placed[u][0] for u in below), default=1)
        j = max((placed[u][1] for u in below), default=1)
        if len(below) == 1:
            forks = (i, j) == (1, 1 + shifted)
            downward = diagram.upper[below[0]].index(v) == fork if forks else i > 1
            i, j = (i + 1, j) if downward else (i, j + 1)
        placed.append((i, j))
    return placed


def _is_shape(rows: Sequence[int], shifted: bool) -> bool:
    return all(a >= b + shifted for a, b in pairwise(rows)) and all(a > 0 for a in rows)


@dataclass(frozen=True)
class _Moves:
    """A cover function of a box. Unlike a closure, it compares and pickles."""

    sides: tuple[float, ...]
    step: int

    def __call__(self, cell: Cell) -> list[Cell]:
        return [
            (*cell[:axis], cell[axis] + self.step, *cell[axis + 1 :])
            for axis, side in enumerate(self.sides)
            if 1 <= cell[axis] + self.step <= side
        ]


def _poset_of(members: Iterable[Cell]) -> Poset:
    present = dict.fromkeys(members)
    above = _Moves((math.inf,) * len(next(iter(present), ())), 1)
    return Poset([(a, b) for a in present for b in above(a) if b in present], elements=present)
