"""The method for strict relations that only shift the parts. It takes the weak poset's route.

Let r be the least P-partition. Suppose that it rises by 1 along each strict cover, stays along each
weak one, and rises along each strict relation that is no cover. Then the P-partitions are r plus
those of the same order with nothing strict. A bound on the parts carries over too, if r is the
same on all maximal elements.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from posets.diagram import Diagram
from posets.errors import TooLargeError
from posets.order.structure import least_parts
from umbral.algebra.packing import unpack
from umbral.algebra.rational import ZERO, Rational
from umbral.algebra.unexpanded import Unexpanded, unexpanded_product
from umbral.tasks.kinds import BoundedParts, Eulerian, FirstTerms, Task
from umbral.tasks.methods import ANY, Context, Cost, QuickCheck, Route, in_turn
from umbral.tasks.remembering import remembered

NAME = ANY


def applies(task: Task) -> bool:
    if not task.diagram.strict or any(_shift_of(member) is None for member in _members(task)):
        return False
    return not isinstance(task, BoundedParts | Eulerian) or len(_heights(task.diagram)) == 1


def costs_of(task: Task, context: Context) -> Iterator[Cost]:
    def agrees(answer: object) -> bool:
        return bool(_route(task, context).run() == answer)

    with suppress(TooLargeError):
        cost = in_turn("", [_route(task, context.by(context.method))])
        check = QuickCheck("a check of the weak poset", cost.seconds, agrees)
        detail = f"a shift of the parts, and {cost.detail}"
        yield cost._replace(detail=detail, quick_check=check, is_final=True)


def run(task: Task, routes: list[Route[Any]]) -> Any:
    return routes[0].run()


@remembered
def _members(task: Task) -> list[Diagram]:
    if not (members := task.members) or not members.weighing:
        return [task.diagram]
    return [members.weighing.diagram(members.family.member(n)) for n in members.ns]


@remembered
def _shift_of(diagram: Diagram) -> list[int] | None:
    # The least partition already rises along every strict relation.
    least = least_parts(diagram, diagram.strict)
    is_tight = all(least[v] - least[u] == ((u, v) in diagram.strict) for u, v in diagram.covers)
    return least if is_tight else None


def _heights(diagram: Diagram) -> set[int]:
    """The values of r on the maximal elements."""
    return {
        r for r, above in zip(_shift_of(diagram) or (), diagram.upper, strict=True) if not above
    }


def _weight(diagram: Diagram) -> int:
    """Of r itself."""
    return sum(r * w for r, w in zip(_shift_of(diagram) or (), diagram.weights, strict=True))


def _route(task: Task, context: Context) -> Route[Any]:
    diagram, height = task.diagram, max(_heights(task.diagram))
    weak = replace(task, diagram=diagram.weak())
    if task.members and task.members.weighing:
        weighing = task.members.weighing._replace(weak=True)
        weak = replace(weak, members=task.members._replace(weighing=weighing, task_of=None))
    if isinstance(weak, BoundedParts):
        kept = range(max(weak.bounds[0] - height, 0), max(weak.bounds[-1] - height, 0) + 1)
        return context.route(replace(weak, bounds=kept)).then(partial(_bounded, task, kept))
    if isinstance(weak, FirstTerms):
        terms, shift = weak.terms, min(_weight(diagram), weak.terms)
        route = context.route(replace(weak, terms=max(terms - shift, 1)))
        return route.then(lambda found: found.left_shift(shift).truncate(terms))
    weights = [height] if isinstance(weak, Eulerian) else list(map(_weight, _members(task)))
    return context.route(weak).then(
        lambda found: task.answer(list(map(partial(_times, task), weights, task.results(found))))
    )


def _bounded(task: Any, kept: range, found: list[Rational]) -> list[Rational]:
    """`found` has the weak poset's polynomial for each bound that is `kept`."""
    (height,), weight = _heights(task.diagram), _weight(task.diagram)
    return [
        _times(task, weight, found[kept.index(bound - height)]) if bound >= height else ZERO
        for bound in task.bounds
    ]


def _times(task: Task, weight: int, value: Rational) -> Rational:
    factor = Rational.of({unpack(weight, task.variables): 1}, variables=task.variables)
    return unexpanded_product([factor, value]) if isinstance(value, Unexpanded) else factor * value
