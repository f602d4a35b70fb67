"""Generating functions of linear inequalities. A digraph goes to the poset engine."""

from collections.abc import Sequence

from posets.poset import Poset
from umbral.algebra.rational import ZERO
from umbral.algebra.results import GeneratingFunction
from umbral.classical.guidelines import solutions
from umbral.classical.linear import Constraint, read_system
from umbral.counting.function import generating_function
from umbral.runtime.resources import Resources, running


def inequalities(
    system: str, *, full: bool = False, resources: Resources | None = None
) -> GeneratingFunction:
    """The solutions in integers >= 0, by their sum in q; with `full`, each unknown marks itself.

    Constraints are linear, separated by commas, and may be chained. Here `<` is strict.

    >>> inequalities("2*a <= b, 3*b <= 2*c").factor()
    1 / ((1 - q)*(1 - q^3)*(1 - q^5))
    >>> inequalities("a < b", full=True)
    b / ((1 - b)*(1 - a*b))
    """
    unknowns, constraints = read_system(system)
    # Every unknown is >= 0 already.
    constraints = [c for c in constraints if min(c.constant, 0, *c.coefficients.values()) < 0]
    with running(resources, ("inequalities", unknowns, constraints, full)):
        if not all(
            sorted(c.coefficients.values()) == [-1, 1] and c.constant in (0, -1)
            for c in constraints
        ):
            return GeneratingFunction(solutions(unknowns, constraints, full))
        poset = _condensed(unknowns, constraints, full)
        return GeneratingFunction(ZERO) if poset is None else generating_function(poset)


def _condensed(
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
