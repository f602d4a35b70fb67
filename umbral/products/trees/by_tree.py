"""The method for trees, and for small pieces joined at cut vertices. See `densities`."""

import math
from collections.abc import Iterator
from functools import cache, partial

from flint import fmpz_poly

from posets.diagram import Diagram
from posets.order.labelling import find_labelling
from umbral.algebra.dense import factorial, polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.circuits.bounds import eulerian_bounds, maps_up_to
from umbral.circuits.kernel import primes
from umbral.estimates.size import lattice_size
from umbral.products.trees.cut_vertices import Forest, forest_of
from umbral.products.trees.densities import real_parts, recipes_of, total, whole_parts
from umbral.runtime.resources import current
from umbral.tasks import costs
from umbral.tasks.kinds import Count, Eulerian
from umbral.tasks.methods import Context, Cost, QuickCheck

NAME = "tree"


def applies(task: Count | Eulerian) -> bool:
    diagram, forest = task.diagram, forest_of(task.diagram)
    if forest is None or (len(diagram) > 2 and _largest_piece(forest) == len(diagram)):
        return False
    return not diagram.strict or find_labelling(diagram) is not None


def costs_of(task: Count | Eulerian, context: Context) -> Iterator[Cost]:
    diagram, size, forest = task.diagram, len(task.diagram), forest_of(task.diagram)
    assert forest is not None
    steps, largest = _steps(diagram, forest), _largest_piece(forest)
    detail = "densities on a tree"
    if largest > 2:
        detail += f" of pieces of at most {largest} elements"
    overhead = sum(steps) * costs.DENSITY_STEP
    loads = [piece.load for piece in forest.pieces]
    if isinstance(task, Count):
        sizes = [polynomial_bytes(load, load * math.log2(load + 1) / 2) for load in loads]
        # A product of long polynomials takes longer, for each byte, than a sum.
        work = sum(k * held * math.log2(held) for k, held in zip(steps, sizes, strict=True))
        seconds, check = overhead + work * costs.DENSITY_BYTE, partial(_count_agrees, diagram)
        quick_check = QuickCheck("the densities of the dual, modulo a fresh prime", seconds, check)
    else:
        values = eulerian_bounds(diagram).unknowns
        sizes = [size * (costs.ARRAY_ENTRY_BYTES + load * math.log2(size) / 8) for load in loads]
        work = sum(k * held for k, held in zip(steps, sizes, strict=True))
        once, check = overhead + work * costs.DENSITY_LIST_BYTE, partial(_maps_agree, task, forest)
        seconds = costs.NUMPY_STARTUP + values * (overhead + once * values / max(2 * size, 1))
        quick_check = QuickCheck(f"the densities for parts up to {size}", once, check)
    held = (max(k, costs.DENSITY_COPIES) * each for k, each in zip(steps, sizes, strict=True))
    memory = max(held, default=0)
    if isinstance(task, Eulerian):
        # The densities that wait at joints have disjoint loads, so as lists they may be many.
        memory += size**2 * costs.ARRAY_ENTRY_BYTES
    yield Cost(
        detail,
        seconds,
        memory,
        forest,
        quick_check=quick_check,
        assumes_bounds=isinstance(task, Eulerian),
        saves_nothing=True,
    )


def run(task: Count | Eulerian, forest: Forest) -> int | Rational:
    recipes = recipes_of(task.diagram, forest)
    if isinstance(task, Count):
        volume = total(forest, recipes, real_parts(), "passing densities")
        return int((volume * factorial(len(task.diagram))).numerator)
    known, counts = eulerian_bounds(task.diagram), []
    for bound in range(known.unknowns):
        counts.append(total(forest, recipes, whole_parts(bound)))
        current().report("counting bounded maps", bound + 1, known.unknowns)
    return Rational.in_q(known.from_series(fmpz_poly(counts)), known.denominator)


def _largest_piece(forest: Forest) -> int:
    return max((len(piece.elements) for piece in forest.pieces), default=1)


def _steps(diagram: Diagram, forest: Forest) -> list[float]:
    """For each piece, about how many sums and products of densities it takes."""
    sized = cache(lattice_size)
    return [
        1 if len(piece.elements) == 2 else sized(diagram.convex_part(piece.elements)).covers
        for piece in forest.pieces
    ]


def _count_agrees(diagram: Diagram, answer: int) -> bool:
    dual, prime = diagram.dual(), next(primes.fresh_primes())
    forest = forest_of(dual)
    assert forest is not None
    volume = total(forest, recipes_of(dual, forest), real_parts(prime))
    return (int(volume) * factorial(len(dual)) - answer) % prime == 0


def _maps_agree(task: Eulerian, forest: Forest, answer: Rational) -> bool:
    """The number of maps with parts up to N depends on every coefficient of h*."""
    size = len(task.diagram)
    maps = total(forest, recipes_of(task.diagram, forest), whole_parts(size))
    return bool(maps == maps_up_to(size, answer.dense(), size))
