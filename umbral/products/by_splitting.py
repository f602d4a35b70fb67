"""The method that splits a poset into components or ordinal summands, and plans each by itself.

In an ordinal sum, raising a summand's largest part raises all the summands above it. So its
factor is the generating function of that summand under one new element of all their weight,
without the factor of that element alone.
"""

from dataclasses import replace
from functools import cache, partial
from itertools import accumulate
from typing import Any

from posets.diagram import Diagram
from umbral.algebra.packing import is_power_of_q, unpack
from umbral.algebra.rational import Rational
from umbral.products.pieces import DEEPEST, Split, merge, split
from umbral.tasks import costs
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


def applies(task: Task) -> bool:
    if not (found := split(task.diagram, task.depth)):
        return False
    if isinstance(task, BoundedParts | Ideals):
        return not found.is_ordinal and (isinstance(task, Ideals) or len(task.bounds) == 1)
    if isinstance(task, FirstTerms) and found.is_ordinal:
        return max(map(len, found.parts)) <= _SMALL_SUMMAND
    return True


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
    work = found, cost.work
    return [cost._replace(seconds=seconds, work=work, quick_check=check, is_final=True)]


def run(task: Task, work: tuple[Split, list[Route[Any]]]) -> Any:
    found, routes = work
    return merge(task, found, run_each(routes), assume_bounds=True)


def _agrees(task: Task, found: Split, context: Context, answer: Any) -> bool:
    answers = run_each(_routes(task, found, context.by(check=True)))
    return bool(merge(task, found, answers, assume_bounds=False) == answer)


def _routes(task: Task, found: Split, context: Context) -> list[Route[Any]]:
    """Equal pieces share one route."""
    if isinstance(task, Function) or (isinstance(task, FirstTerms) and found.is_ordinal):
        totals = [sum(part.weights) * found.is_ordinal for part in reversed(found.parts)]
        above = list(accumulate(totals, initial=0))[-2::-1]
        return list(map(cache(partial(_factor_route, task, context)), found.parts, above))
    pieces = (replace(task, diagram=part, depth=task.depth + 1) for part in found.parts)
    return list(map(cache(context.route), pieces))


def _factor_route(task: Task, context: Context, part: Diagram, above: int) -> Route[Any]:
    variables = ("q",) if all(map(is_power_of_q, (above, *part.weights))) else task.variables
    if not above:
        return context.route(Function(part, variables, depth=task.depth + 1))
    if len(part) == 1 and not context.check:
        value = Rational.of({(): 1}, [unpack(above + part.weights[0], variables)], task.variables)
        return Route(formula_cost("a geometric series"), lambda: value)
    route = context.route(Function(part.with_top(above), variables, depth=DEEPEST))
    return route.then(partial(Rational.times_binomial, base=unpack(above, variables)))
