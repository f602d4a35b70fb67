"""Solve the equations of a system first, so that only inequalities are left to impose.

The integer solutions of linear equations are one solution plus a lattice. Take a triangular
basis of that lattice, with positive pivots and nothing positive above a pivot, and let the one
solution lie below each pivot. Then a solution in integers >= 0 uses each basis vector >= 0 times,
by induction along the pivots. So all lie in the cone of the basis, and what is left of the
equations is that each of their unknowns must be >= 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpz_mat

from umbral.omega.constraints import Constraint

Assignment = dict[str, int]
"""A value for each unknown; those left out are 0."""


class Reduced(NamedTuple):
    """The solutions are the points apex + a sum of rays that meet the constraints."""

    apex: Assignment
    rays: list[Assignment]
    constraints: list[Constraint]


def reduce_equations(unknowns: Sequence[str], constraints: Sequence[Constraint]) -> Reduced | None:
    """None if the equations have no solution in integers."""
    forms = {_form(c, 1) for c in constraints}
    equations = [c for c in constraints if _form(c, -1) in forms]
    others = [c for c in constraints if _form(c, -1) not in forms]
    least: dict[str, int] = {}
    for name, c in (item for equation in equations for item in equation.coefficients.items()):
        least[name] = min(least.get(name, abs(c)), abs(c))
    # The last unknowns are solved for, which takes no division if their coefficients are 1.
    tied = sorted(least, key=least.__getitem__, reverse=True)
    if (solved := _solve(tied, equations)) is None:
        return None
    apex, *rays = (dict(zip(tied, row, strict=True)) for row in solved)
    at_risk = [v for v in tied if any(point[v] < 0 for point in (apex, *rays))]
    return Reduced(
        apex,
        rays + [{v: 1} for v in unknowns if v not in least],
        others + [Constraint({v: 1}, 0) for v in at_risk],
    )


def _form(constraint: Constraint, sign: int) -> tuple[frozenset[tuple[str, int]], int]:
    coefficients = frozenset((v, sign * c) for v, c in constraint.coefficients.items())
    return coefficients, sign * constraint.constant


def _solve(names: Sequence[str], equations: Sequence[Constraint]) -> list[list[int]] | None:
    """One solution, then the basis. They are read off Hermite's normal form."""
    columns = [[e.constant, *(e.coefficients.get(v, 0) for v in names)] for e in equations]
    size, skipped = len(names) + 1, len(equations)
    rows = [[*(c[i] for c in columns), *(int(i == j) for j in range(size))] for i in range(size)]
    normal = [list(map(int, row)) for row in fmpz_mat(rows).hnf().tolist()]
    solutions = [row[skipped:] for row in normal if not any(row[:skipped])]
    if not solutions or solutions[0][0] != 1:
        return None
    apex, *basis = (row[1:] for row in solutions)
    for i, lower in enumerate(basis):
        pivot = next(j for j, entry in enumerate(lower) if entry)
        for upper in basis[:i]:
            times = -(-upper[pivot] // lower[pivot])
            upper[:] = [a - times * b for a, b in zip(upper, lower, strict=True)]
    return [apex, *basis]
