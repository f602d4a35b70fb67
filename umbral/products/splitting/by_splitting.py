"""The method that splits a poset into components or ordinal summands, and plans each by itself.

In an ordinal sum, raising a summand's largest part raises all the summands above it. So its
factor is the generating function of that summand under one new element of all their weight,
without the factor of that element alone.
"""

import math
import random
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate
from typing import Any

from posets.diagram import Diagram
from posets.order.structure import ordinal_summands
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.packing import exponents_of, is_power_of_q, unpack
from umbral.algebra.rational import Rational
from umbral.algebra.unexpanded import Unexpanded
from umbral.circuits.kernel import primes
from umbral.estimates.poles import zonotope_points
from umbral.estimates.spans import ideals_and_covers
from umbral.products.splitting.pieces import DEEPEST, Split, merge, split
from umbral.tasks import costs
from umbral.tasks.answers import answer_bytes
from umbral.tasks.kinds import BoundedParts, FirstTerms, Function, Ideals, Task
from umbral.tasks.methods import (
    AUTO,
    Context,
    Cost,
    QuickCheck,
    Route,
    formula_cost,
    in_turn,
    run_each,
)

NAME = AUTO

# The whole functions of summands this small cost less than one circuit for a series.
_SMALL_SUMMAND = 12
_NEARLY_ALL = 0.9


def applies(task: Task) -> bool:
    if _only_trims(task.diagram) or not (found := split(task.diagram, task.depth)):
        return False
    if isinstance(task, BoundedParts | Ideals):
        return not found.is_ordinal and (isinstance(task, Ideals) or len(task.bounds) == 1)
    if isinstance(task, FirstTerms) and found.is_ordinal:
        return max(map(len, found.parts)) <= _SMALL_SUMMAND
    return True


def _only_trims(diagram: Diagram) -> bool:
    """A long, narrow poset gains nothing by losing a few elements at its ends."""
    if not ideals_and_covers(diagram):
        return False
    return max(map(len, ordinal_summands(diagram))) > _NEARLY_ALL * len(diagram)


def costs_of(task: Task, context: Context) -> list[Cost]:
    found = split(task.diagram, task.depth)
    assert found is not None
    detail = f"{len(found.parts):,} {'ordinal summands' if found.is_ordinal else 'components'}"
    cost = in_turn(detail, _routes(task, found, context.by()))
    seconds = cost.seconds
    check = QuickCheck("a check of each piece", seconds, partial(_agrees, task, found, context))
    if isinstance(task, FirstTerms) and found.is_ordinal:
        size = len(task.diagram)
        seconds += 3 * size * costs.addition(task.terms, costs.series_bits(size, task.terms))
    if isinstance(task, FirstTerms) and not found.is_ordinal:
        cost = cost._replace(memory=cost.memory + costs.SERIES_PRODUCT_COPIES * answer_bytes(task))
    if isinstance(task, Function) and not task.factored:
        terms, bits = _product_size(task, found)
        held = polynomial_bytes(terms, bits)
        seconds += terms * costs.SPARSE_LARGE_TERM + held * costs.PRODUCT_BYTE
        memory = terms * (costs.PRODUCT_TERM_BYTES + len(task.variables))
        cost = cost._replace(memory=cost.memory + memory + costs.PRODUCT_COPIES * held)
    work = found, cost.work
    return [cost._replace(seconds=seconds, work=work, quick_check=check, is_final=True)]


def run(task: Task, work: tuple[Split, list[Route[Any]]]) -> Any:
    found, routes = work
    return merge(task, found, run_each(routes), assume_bounds=True)


def _agrees(task: Task, found: Split, context: Context, answer: Any) -> bool:
    answers = run_each(_routes(task, found, context.by(check=True)))
    if isinstance(answer, Unexpanded):
        p, g = primes.fresh_point()
        point = {name: pow(g, random.Random(name).randrange(p), p) for name in answer.variables}
        return answer.residue(point, p) == math.prod(f.residue(point, p) for f in answers) % p
    return bool(merge(task, found, answers, assume_bounds=False) == answer)


def _weights_above(found: Split) -> list[int]:
    """For each piece, the weight of those above it."""
    totals = [sum(part.weights) if found.is_ordinal else 0 for part in reversed(found.parts)]
    return list(accumulate(totals, initial=0))[-2::-1]


def _product_size(task: Function, found: Split) -> tuple[float, float]:
    """Low estimates of its terms and their bits. A piece brings at least a binomial, if one
    element covers several."""
    binomials = [
        exponents_of(2 * above + sum(part.weights), task.variables)
        for part, above in zip(found.parts, _weights_above(found), strict=True)
        if max(map(len, (part.with_top(above) if above else part).lower)) > 1
    ]
    terms = costs.capped(2 ** len(binomials))
    if len(task.variables) <= len(binomials):
        terms = min(terms, zonotope_points(binomials))
    return terms, max(len(binomials) - math.log2(terms), 1)


def _routes(task: Task, found: Split, context: Context) -> list[Route[Any]]:
    """Equal pieces share one route."""
    if isinstance(task, Function) or (isinstance(task, FirstTerms) and found.is_ordinal):
        factor_route = cache(partial(_factor_route, task, context))
        return list(map(factor_route, found.parts, _weights_above(found)))
    pieces = (replace(task, diagram=part, depth=task.depth + 1) for part in found.parts)
    return list(map(cache(context.route), pieces))


def _factor_route(task: Task, context: Context, part: Diagram, above: int) -> Route[Any]:
    variables = ("q",) if all(map(is_power_of_q, (above, *part.weights))) else task.variables
    if not above:
        factored = isinstance(task, Function) and task.factored
        return context.route(Function(part, variables, depth=task.depth + 1, factored=factored))
    if len(part) == 1 and not context.check:
        value = Rational.of({(): 1}, [unpack(above + part.weights[0], variables)], task.variables)
        return Route(formula_cost("a geometric series"), lambda: value)
    route = context.route(Function(part.with_top(above), variables, depth=DEEPEST))
    return route.then(partial(Rational.times_binomial, base=unpack(above, variables)))
