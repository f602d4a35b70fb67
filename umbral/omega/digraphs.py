"""Systems that only compare unknowns in pairs. These are posets."""

from collections.abc import Sequence

from posets.poset import Poset
from umbral.omega.constraints import Constraint


def is_digraph(constraints: Sequence[Constraint]) -> bool:
    return all(
        sorted(c.coefficients.values()) == [-1, 1] and c.constant in (0, -1) for c in constraints
    )


def condensed(
    unknowns: Sequence[str], constraints: Sequence[Constraint], full: bool
) -> Poset | None:
    """The poset of a digraph, with each weak cycle merged; None if a cycle is strict."""
    index = {name: i for i, name in enumerate(unknowns)}
    arcs = [
        (*(index[v] for v in sorted(c.coefficients, key=c.coefficients.__getitem__)), c.constant)
        for c in constraints
    ]
    reach = [1 << i for i in range(len(unknowns))]
    for u, v, _ in arcs:
        reach[u] |= 1 << v
    for k in range(len(reach)):
        reach = [row | reach[k] if row >> k & 1 else row for row in reach]
    # Two unknowns are on a cycle exactly if they reach the same set.
    leaders: dict[int, int] = {}
    leader = [leaders.setdefault(row, i) for i, row in enumerate(reach)]
    if any(strict and leader[u] == leader[v] for u, v, strict in arcs):
        return None
    merged: dict[int, list[str]] = {}
    for name, i in zip(unknowns, leader, strict=True):
        merged.setdefault(i, []).append(name)
    return Poset(
        [(leader[u], leader[v]) for u, v, _ in arcs if leader[u] != leader[v]],
        elements=merged,
        strict=[(leader[u], leader[v]) for u, v, strict in arcs if strict],
        weights={i: "*".join(names) if full else len(names) for i, names in merged.items()},
    )
