"""Sagan's three families of posets with hook lengths: shapes, shifted shapes and rooted trees."""

from collections import Counter
from collections.abc import Sequence

from posets.diagram import Diagram
from posets.errors import InputError
from posets.names import Label
from posets.poset import Poset, diagram_of
from posets.shapes import cells, placements


def hook_lengths(poset: Poset) -> dict[Label, int]:
    """The hook length of each element.

    With weights 1 and no strict relation, the generating function is the product of 1 / (1 - q^h)
    over these h.

    Parameters
    ----------
    poset : Poset
        A shape, a shifted shape or a forest of rooted trees, under any labels. The corner, or a
        root, is minimal.

    Returns
    -------
    dict
        From each element to its hook length.

    Raises
    ------
    InputError
        If the poset is of none of these kinds.

    References
    ----------
    B. Sagan, *Enumeration of partitions with hooklengths*.

    Examples
    --------
    >>> from umbral import hook_lengths, named
    >>> list(hook_lengths(named("shifted:4,2,1")).values())
    [6, 5, 4, 1, 3, 2, 1]
    """
    found = hooks_of(diagram_of(poset).plain())
    if found is None:
        raise InputError(
            "the poset is not a shape, a shifted shape or a forest; if it has hook lengths all "
            "the same, `generating_function(poset).factor()` shows them"
        )
    return dict(zip(poset, found, strict=True))


def hooks_of(diagram: Diagram) -> list[int] | None:
    """The weight of each hook, if f is the product of 1 / (1 - q^hook)."""
    if diagram.strict:
        return None
    if all(len(row) < 2 for row in diagram.lower):
        hooks = list(diagram.weights)
        for u, v in reversed(diagram.covers):
            hooks[u] += hooks[v]
        return hooks
    if len(set(diagram.weights)) > 1 or not (found := next(placements(diagram), None)):
        return None
    rows, shifted, placed = found
    lengths = shape_hooks(rows, shifted)
    return [lengths[cell] * diagram.weights[0] for cell in placed]


def shape_hooks(rows: Sequence[int], shifted: bool) -> dict[tuple[int, int], int]:
    """A hook is a cell with those to its right and below it; if shifted, also row j + 1."""
    members = cells(rows, shifted)
    depth = Counter(j for _, j in members)
    return {
        (i, j): (rows[i - 1] + (i - 1) * shifted - j + 1)
        + (depth[j] - i)
        + (rows[j] if shifted and j < len(rows) else 0)
        for i, j in members
    }


def rectangle_hooks(diagram: Diagram) -> list[int] | None:
    """The hook lengths, if this is a rectangle, to which MacMahon's box formula applies."""
    if diagram.strict or set(diagram.weights) != {1}:
        return None
    if not (found := next(placements(diagram), None)):
        return None
    rows, shifted, _ = found
    if shifted or len(set(rows)) > 1:
        return None
    return list(shape_hooks(rows, shifted).values())
