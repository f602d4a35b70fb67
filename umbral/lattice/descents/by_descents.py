"""The method that walks a narrow lattice by descents. It needs no points and no primes.

By Stanley's theory, W and h* count the linear extensions by their descents under a labelling. A
descent that leaves a filter of weight z gives z to W, and t to h*. See `tail` for marks.
"""

import operator
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import accumulate
from typing import Any

from posets.diagram import Diagram
from posets.order.labelling import find_labelling
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.monomials import Monomial
from umbral.algebra.packing import exponents_of, unpack
from umbral.algebra.rational import Rational, product, total
from umbral.circuits.bounds import Bounds, bounds_of, eulerian_bounds
from umbral.circuits.kronecker import MOST_VARIABLES, Substitution, independent_variables
from umbral.estimates.nesting import nesting_of, prefixes_of
from umbral.estimates.poles import sparse_size
from umbral.estimates.size import LatticeSize, lattice_size
from umbral.lattice.descents.tail import Course, course_of, even_layers, remainders
from umbral.runtime.units import show_count
from umbral.tasks import costs
from umbral.tasks.kinds import Eulerian, Function, Task
from umbral.tasks.methods import Context, Cost

NAME = "descents"
KERNELS = ("lattice.narrow_compiled", "lattice.descents.walk_compiled")

# With more layers of uneven weight, the work is all in the tail.
_LONGEST_TAIL = 60


def applies(task: Function | Eulerian) -> bool:
    weights = set(task.diagram.weights)
    if task.members:
        return weights == {1} and nesting_of(task) is not None
    return len(task.diagram) > 1 and 0 not in weights


def costs_of(task: Function | Eulerian, context: Context) -> Iterator[Cost]:
    if not context.is_worth_loading() or (labels := find_labelling(task.diagram)) is None:
        return
    size = lattice_size(task.diagram)
    if isinstance(task, Function) and set(task.diagram.weights) != {1}:
        yield from _weighted_cost(task, labels, size, context)
    elif found := _in_one_variable(task):
        course, shifts, wanted = found
        cost = _walk_cost(size, shifts, wanted[-1].degree, wanted[-1].unknowns, context)
        terms = sum(known.degree + 1 for known in wanted)
        limbs = _limbs(size, len(shifts))
        yield cost._replace(
            seconds=cost.seconds + terms * (costs.WALKED_TERM + limbs * costs.WALKED_TERM_LIMB),
            memory=cost.memory
            + costs.RESULT_COPIES * polynomial_bytes(terms, limbs * costs.LIMB_BITS),
            work=partial(_numerators, task, course, shifts, wanted, size),
            assumes_bounds=True,
        )


def run(task: Task, walk: Any) -> Any:
    return task.answer(walk())


def _in_one_variable(task: Task) -> tuple[Course, list[int], list[Bounds]] | None:
    """Downward, so that the short shifts come first, and the members are met in turn."""
    if (dual := prefixes_of(task)) is None:
        return None
    diagram, size = dual.dual(), len(task.diagram)
    course = course_of(diagram, find_labelling(diagram) or [], is_downward=True)
    if isinstance(task, Eulerian):
        return course, [1] * size, [eulerian_bounds(diagram)]
    members = (diagram.convex_part(range(size - k, size)) for k in task.sizes)
    wanted = [bounds_of(member, range(1, len(member) + 1)) for member in members]
    return course, list(range(size)), wanted


def _numerators(
    task: Task, course: Course, shifts: list[int], wanted: list[Bounds], size: LatticeSize
) -> list[Rational]:
    from umbral.lattice.descents.walk_compiled import Walk
    from umbral.lattice.narrow_compiled import narrow_lattice

    lattice = narrow_lattice(course.diagram, size.covers)
    walk = Walk(lattice, course.labels, shifts, max(known.unknowns for known in wanted))
    found = [Rational.of({(): 1})] if 0 in task.sizes else []
    for k in walk.through(task.sizes[len(found) :]):
        known, numerator = wanted[len(found)], walk.total(k)
        if known.mirror:
            numerator = known.completed([numerator[i] for i in range(known.unknowns)])
        found.append(Rational.in_q(numerator, known.denominator))
    return found


def _limbs(size: LatticeSize, layers: int) -> float:
    return 1 + layers * size.bits_per_element / costs.LIMB_BITS


def _walk_cost(
    size: LatticeSize, shifts: Sequence[int], degree: float, terms: float, context: Context
) -> Cost:
    """The last polynomial has about this degree, and so many of its terms are kept."""
    layers, reach = len(shifts), sum(shifts) or 1
    lengths = (min(1 + degree * (done / reach), terms) for done in accumulate(shifts))
    limbs = sum(length * _limbs(size, k) for k, length in enumerate(lengths))
    width, branching = size.covers / layers, size.covers / size.ideals
    held = 16 * size.widest * branching * terms
    slowdown = 1 + min(held / costs.WALK_CACHE_BYTES, costs.WALK_SLOWDOWN)
    adding = width * (branching - 1 / branching) * limbs * costs.WALKED_LIMB * slowdown
    seconds = context.on_threads(adding, _limbs(size, layers) / 2) + layers * costs.WALKED_LAYER
    seconds += size.covers * branching * _limbs(size, layers) * costs.WALKED_COVER
    memory = held * (_limbs(size, layers) + 1) + size.covers * costs.WALKED_COVER_BYTES
    detail = f"a walk by descents of about {show_count(size.ideals)} ideals"
    return Cost(detail, seconds, memory, is_compiled=True, saves_nothing=True)


def _weighted_cost(
    task: Function, labels: Sequence[int], size: LatticeSize, context: Context
) -> Iterator[Cost]:
    courses = [course_of(task.diagram, labels, is_downward) for is_downward in (True, False)]
    course = max(courses, key=lambda course: even_layers(course.diagram))
    diagram, variables = course.diagram, task.variables
    even = min(even_layers(diagram), len(diagram) - 1)
    if even < max(len(diagram) - _LONGEST_TAIL, len(diagram) / 2):
        return
    vectors = [
        exponents_of(course.filter_weight((1 << k) - 1), variables) for k in range(1, even + 1)
    ]
    totals = tuple(map(sum, zip(*vectors, strict=True)))
    if len(independent_variables(vectors, totals)) > MOST_VARIABLES:
        return
    substitution = Substitution(variables, vectors, totals, Counter(vectors))
    shifts = [0, *map(substitution.exponent, vectors)]
    # Of the layers that can have a descent, so many do in the extension that has most.
    known = eulerian_bounds(task.diagram.weighted([1] * len(diagram)))
    degree = costs.capped(sum(shifts)) * known.degree / len(diagram)
    cost = _walk_cost(size, shifts[:-1], degree, degree + 1, context)

    tail = diagram.convex_part(range(even, len(diagram)))
    small = sparse_size(tail.dual() if course.is_downward else tail, variables)
    ends, limbs = size.covers / len(diagram), _limbs(size, even)
    terms = costs.capped(degree * min(small.terms, costs.TAIL_SPREAD))
    seconds = ends * degree * (costs.WALKED_TERM + costs.RESTORED_TERM)
    seconds += ends * (degree + len(tail) * small.factors) * small.terms * costs.SPARSE_LARGE_TERM
    yield cost._replace(
        seconds=cost.seconds + seconds + ends * len(tail) * small.factors * costs.SPARSE_WORD,
        memory=cost.memory + terms * (costs.SPARSE_TERM_BYTES + 8 * limbs),
        work=partial(_weighted, course, substitution, shifts[:-1], size),
    )


def _weighted(
    course: Course, substitution: Substitution, shifts: list[int], size: LatticeSize
) -> list[Rational]:
    from umbral.lattice.descents.walk_compiled import Walk
    from umbral.lattice.narrow_compiled import narrow_lattice

    diagram, variables = course.diagram, substitution.variables

    def factors(weight: int) -> tuple[Rational, Rational]:
        base = unpack(weight, variables)
        return Rational.of({base: 1}, (), variables), Rational.of({(): 1}, [base], variables)

    lattice = narrow_lattice(diagram, size.covers)
    walk = Walk(lattice, course.labels, shifts, sum(shifts) + 1)
    after = remainders(course, Rational.of({(): 1}, (), variables), factors)
    pairs = []
    for even in walk.through([len(shifts)]):
        for ideal, v, paths in walk.ends(even):
            rest = after(_members(diagram, lattice, ideal), course.labels[v])
            pairs.append((substitution.restored(paths), rest))
    # The small functions get their common denominator first, so that no long sum needs one.
    common = reduce(operator.or_, (rest.denominator for _, rest in pairs))
    value = total(paths * _over(rest, common) for paths, rest in pairs)
    value *= factors(sum(diagram.weights))[1]
    # In q alone, cancelling the repeated factors would take as long as all the rest.
    return [value.cancelled() if len(variables) > 1 else value]


def _over(value: Rational, denominator: Counter[Monomial]) -> Rational:
    missing = (denominator - value.denominator).elements()
    above = product([value, *(Rational.of({(): 1, base: -1}) for base in missing)])
    return Rational(above.variables, above.numerator, denominator)


def _members(diagram: Diagram, lattice: Any, ideal: int) -> int:
    """An ideal lacks just what lies above the elements that can be added to it."""
    lacking = 0
    for v in lattice.elements[slice(*lattice.starts[ideal : ideal + 2])].tolist():
        lacking |= diagram.up[v]
    return (1 << len(diagram)) - 1 ^ lacking
