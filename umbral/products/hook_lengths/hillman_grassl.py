"""The Hillman-Grassl bijection, after Sagan's "Enumeration of partitions with hooklengths".

A P-partition is taken apart into paths, each as long as the hook of its *pivot*. The pivots
come out in a fixed order, which is what lets them be put back.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from posets.diagram import bits
from posets.errors import InputError
from posets.integers import whole
from posets.names import Label, display
from posets.poset import Poset, diagram_of, places_of
from posets.shapes import cells, placements

Cell = tuple[int, int]


def hillman_grassl(poset: Poset, parts: Mapping[Any, int]) -> list[Label]:
    """The Hillman-Grassl bijection, from a P-partition to a multiset of elements, its pivots.

    Parameters
    ----------
    poset : Poset
        A shape, a shifted shape or a forest of rooted trees, under any labels. The corner, or a
        root, is minimal.
    parts : dict
        An integer >= 0 for each element. They must not fall as the order rises.

    Returns
    -------
    list
        The pivots, with repeats. Their hook lengths add up to the sum of the parts.

    See Also
    --------
    inverse_hillman_grassl, hook_lengths

    References
    ----------
    B. Sagan, *Enumeration of partitions with hooklengths*.

    Examples
    --------
    This is Sagan's Figure 10:

    >>> from umbral import hillman_grassl, named
    >>> shifted = named("shifted:4,2,1")
    >>> hillman_grassl(shifted, dict(zip(shifted, [1, 2, 2, 2, 3, 4, 4])))
    [(1, 1), (1, 1), (2, 3), (2, 2), (3, 3)]
    """
    if set(parts) != set(poset):
        raise InputError("give each element of the poset a part, an integer >= 0")
    parts = {x: whole("a part", part) for x, part in parts.items()}
    for a, b in poset.cover_relations():
        if parts[a] > parts[b]:
            raise InputError(f"the parts must not fall from {display(a)} to {display(b)}")
    if not (board := _board(poset)):
        floors = (max((parts[y] for y in poset.lower_covers(x)), default=0) for x in poset)
        return [x for x, floor in zip(poset, floors, strict=True) for _ in range(parts[x] - floor)]
    tableau, cell_of = board
    tableau.parts = {cell: parts[x] for x, cell in cell_of.items()}
    label_of = {cell: x for x, cell in cell_of.items()}
    return [label_of[pivot] for pivot in tableau.strip()]


def inverse_hillman_grassl(poset: Poset, pivots: Iterable[Any]) -> dict[Label, int]:
    """The P-partition that has these pivots: the inverse of `hillman_grassl`.

    Parameters
    ----------
    poset : Poset
        A shape, a shifted shape or a forest of rooted trees, under any labels. The corner, or a
        root, is minimal.
    pivots : iterable
        Elements, with any repeats and in any order.

    Returns
    -------
    dict
        The part of each element.

    References
    ----------
    B. Sagan, *Enumeration of partitions with hooklengths*.

    Examples
    --------
    >>> from umbral import inverse_hillman_grassl, named
    >>> pivots = [(1, 1), (1, 1), (2, 2), (2, 3), (3, 3)]
    >>> list(inverse_hillman_grassl(named("shifted:4,2,1"), pivots).values())
    [1, 2, 2, 2, 3, 4, 4]
    """
    chosen = places_of(poset, pivots)
    if board := _board(poset):
        tableau, cell_of = board
        tableau.build(cell_of[poset.elements[v]] for v in chosen)
        return {x: tableau.parts[cell] for x, cell in cell_of.items()}
    parts = dict.fromkeys(poset, 0)
    for v in chosen:
        for u in bits(diagram_of(poset).up[v]):
            parts[poset.elements[u]] += 1
    return parts


class Tableau:
    """Parts on the cells of a shape, which rise along rows and down columns."""

    def __init__(self, rows: list[int], shifted: bool) -> None:
        self.parts = dict.fromkeys(cells(rows, shifted), 0)
        self._ends = dict(self.parts.keys())
        self._feet = {j: i for i, j in self.parts}
        # Pivots in columns before this one have hooks of Sagan's type 2.
        self._bend = len(rows) if shifted else 0

    def strip(self) -> list[Cell]:
        """Sagan's algorithm H. It leaves every part 0."""
        pivots = []
        for row, end in self._ends.items():
            while self.parts[row, end]:
                _, column = self._walk((row, end), (0, -1), (1, 0), -1)
                if column < self._bend:
                    column = self._walk((column + 1, column + 1), (-1, 0), (0, 1), -1)[0] - 1
                pivots.append((row, column))
        return pivots

    def build(self, pivots: Iterable[Cell]) -> None:
        """Sagan's algorithm G."""
        for row, column in sorted(pivots, key=lambda cell: (-cell[0], cell[1])):
            start = self._feet[column], column
            if column < self._bend:
                corner, _ = self._walk((column + 1, self._ends[column + 1]), (1, 0), (0, -1), 1)
                start = corner - 1, corner - 1
            self._walk(start, (0, 1), (-1, 0), 1, stop=(row, self._ends[row]))

    def _walk(
        self, cell: Cell, tied: Cell, otherwise: Cell, change: int, stop: Cell | None = None
    ) -> Cell:
        """Change the parts along a path that follows ties, and return its last cell."""
        while True:
            part = self.parts[cell]
            self.parts[cell] += change
            is_tied = self.parts.get((cell[0] + tied[0], cell[1] + tied[1])) == part
            move = tied if is_tied else otherwise
            following = cell[0] + move[0], cell[1] + move[1]
            if cell == stop or following not in self.parts:
                return cell
            cell = following


def _board(poset: Poset) -> tuple[Tableau, dict[Label, Cell]] | None:
    """An empty tableau with the cell of each element, or None for a forest."""
    # A shape can lie either way round, so labels that are its cells are taken at their word.
    if readings := list(placements(diagram_of(poset))):
        rows, shifted, placed = max(readings, key=lambda found: tuple(found[2]) == poset.elements)
        return Tableau(rows, shifted), dict(zip(poset, placed, strict=True))
    if any(len(row) > 1 for row in diagram_of(poset).lower):
        raise InputError("the poset is not a shape, a shifted shape or a forest of rooted trees")
    return None
