"""A poset's components or ordinal summands, and how their answers make up the whole's."""

import math
import operator
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly

from posets.diagram import Diagram
from posets.order.structure import components, ordinal_summands
from umbral.algebra.dense import divide_series, factorial, factorial_over, fold, times
from umbral.algebra.rational import Rational, product
from umbral.algebra.unexpanded import unexpanded_product
from umbral.circuits.bounds import Bounds, eulerian_bounds
from umbral.runtime.resources import require
from umbral.tasks.kinds import BoundedParts, Count, Eulerian, FirstTerms, Function, Task

# Deeper nesting leaves a thin poset, which a circuit does as well; and Python's stack is finite.
DEEPEST = 40


class Split(NamedTuple):
    """The pieces from the lowest up: their elements, and their diagrams."""

    is_ordinal: bool
    elements: Sequence[Sequence[int]]
    parts: list[Diagram]


@lru_cache(maxsize=DEEPEST)
def split(diagram: Diagram, depth: int) -> Split | None:
    if depth >= DEEPEST:
        return None
    groups: Sequence[Sequence[int]] = components(diagram)
    if is_ordinal := len(groups) < 2:
        groups = ordinal_summands(diagram)
    if len(groups) < 2:
        return None
    return Split(is_ordinal, groups, list(map(diagram.convex_part, groups)))


def merge(task: Task, found: Split, answers: list[Any], assume_bounds: bool) -> Any:
    """For most tasks the answers multiply."""
    size = len(task.diagram)
    if isinstance(task, Count):
        orders = (factorial(len(part)) for part in found.parts)
        shuffles = 1 if found.is_ordinal else factorial_over(size, orders)
        return int(fold(operator.mul, map(fmpz, answers), fmpz(1))) * shuffles
    if isinstance(task, Eulerian):
        polynomials, known = [h.dense() for h in answers], Bounds((1,) * (size + 1), size)
        if found.is_ordinal:
            return Rational.in_q(fold(times, polynomials, fmpz_poly([1])), known.denominator)
        known = eulerian_bounds(task.diagram) if assume_bounds else known
        return Rational.in_q(_eulerian_of_union(found.parts, polynomials, known), known.denominator)
    if isinstance(task, FirstTerms):
        multiply = partial(fold, partial(times, terms=task.terms), empty=fmpz_poly([1]))
        if not found.is_ordinal:
            return multiply(answers)
        below = [m for value in answers for m in value.powers_of_q()]
        above = multiply(f.dense(task.terms) for f in answers)
        return Rational.in_q(above, below).series(task.terms)
    if isinstance(task, BoundedParts):
        return [product(value for (value,) in answers)]
    return (unexpanded_product if isinstance(task, Function) and task.factored else product)(
        answers
    )


def _eulerian_of_union(parts: list[Diagram], found: list[fmpz_poly], known: Bounds) -> fmpz_poly:
    """The numbers of maps into 0..M multiply."""
    size, terms = len(known.denominator), known.unknowns
    require(terms * size * math.log2(size), "the order polynomial's values")
    copies, rows = Counter(parts), []
    for part, h in dict(zip(parts, found, strict=True)).items():
        maps = divide_series(h, 1, terms, len(part) + 1)
        rows.append([maps[m] ** copies[part] for m in range(terms)])
    return known.from_series(fmpz_poly([math.prod(column) for column in zip(*rows, strict=True)]))
