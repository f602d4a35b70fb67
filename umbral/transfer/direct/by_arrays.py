"""The method that runs the umbral steps on arrays of parts, for bounded parts and for h*."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz_poly

from posets.diagram import Diagram
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.algebra.shifts import shifts_for
from umbral.circuits.bounds import eulerian_bounds, maps_up_to
from umbral.estimates.numerators import bounded_bits, bounded_terms
from umbral.runtime.resources import current, require
from umbral.tasks import costs
from umbral.tasks.kinds import BoundedParts, Eulerian
from umbral.tasks.methods import Context, Cost, QuickCheck
from umbral.transfer.ordering import live_sets, usual_order

NAME = "umbral"

# NumPy allows 64 axes, even where each has length 1; and past the second number, all is hopeless.
_MOST_AXES, _HOPELESS_AXES = 32, 200


class Arrays(NamedTuple):
    entries: float  # in all
    largest: float
    detail: str


def applies(task: BoundedParts | Eulerian) -> bool:
    return True


def costs_of(task: BoundedParts | Eulerian, context: Context) -> list[Cost]:
    diagram, size = task.diagram, len(task.diagram)
    if isinstance(task, BoundedParts):
        entries, largest, detail = arrays_for(diagram, task.bounds)
        length, bits = bounded_terms(task), bounded_bits(task)
        seconds = entries * costs.ARRAY_COPIES * costs.addition(length * costs.FILLED_SHARE, bits)
        each = 2 * costs.ARRAY_ENTRY_BYTES + polynomial_bytes(length, bits)
        return [Cost(detail, seconds + costs.NUMPY_STARTUP, costs.ARRAY_COPIES * largest * each)]
    count = eulerian_bounds(diagram).unknowns
    entries, largest, detail = arrays_for(diagram, range(count))
    digits = size * math.log2(count + 1) / 8
    entry = costs.ARRAY_ENTRY * (1 + digits / costs.ARRAY_LONG_BYTES)
    each = costs.ARRAY_COPIES * (costs.ARRAY_ENTRY_BYTES + digits)
    widest = arrays_for(diagram, [size])
    agrees = partial(_agrees, diagram, widest.largest * each)
    check = QuickCheck(f"{detail}, for parts up to {size}", widest.entries * entry, agrees)
    seconds = entries * entry + size * count * costs.ARRAY_STEP + costs.NUMPY_STARTUP
    return [Cost(detail, seconds, largest * each, quick_check=check, assumes_bounds=True)]


def run(task: BoundedParts | Eulerian, _: None) -> list[Rational] | Rational:
    diagram = task.diagram
    if isinstance(task, BoundedParts):
        one, shift, finish = shifts_for(diagram.weights, task.variables)
        return [finish(_sum(diagram, bound, one, shift)) for bound in task.bounds]
    known, counts = eulerian_bounds(diagram), []
    for bound in range(known.unknowns):
        counts.append(_sum(diagram, bound))
        current().report("counting bounded maps", bound + 1, known.unknowns)
    return Rational.in_q(known.from_series(fmpz_poly(counts)), known.denominator)


def _sum(diagram: Diagram, bound: int, one: Any = 1, shift: Any = None) -> Any:
    from umbral.transfer.direct.arrays import bounded_sum

    return bounded_sum(diagram, usual_order(diagram), bound, one, shift)


def _agrees(diagram: Diagram, memory: float, answer: Rational) -> bool:
    """The number of maps with parts up to N depends on every coefficient of h*."""
    require(memory, "the arrays of parts")
    size = len(diagram)
    return bool(_sum(diagram, size) == maps_up_to(size, answer.dense(), size))


def arrays_for(diagram: Diagram, bounds: Sequence[int]) -> Arrays:
    order = usual_order(diagram)
    sets = live_sets(diagram, order)
    axes = [
        before.bit_count() + (not any((before & ~after) >> u & 1 for u in diagram.neighbours[v]))
        for v, before, after in zip(order, [0, *sets], sets, strict=False)
    ]
    widest = max(axes, default=0)
    sides = [max(bound + 1, 2 if widest > _MOST_AXES else 0) for bound in bounds]
    entries = sum(s ** min(k, _HOPELESS_AXES) * axes.count(k) for k in set(axes) for s in sides)
    largest = sides[-1] ** min(widest, _HOPELESS_AXES)
    detail = f"the umbral steps on arrays of parts, with at most {widest} axes"
    return Arrays(costs.capped(entries), costs.capped(largest), detail)
