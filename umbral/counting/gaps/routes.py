"""The routes of `generating_function`, `series` and `count_partitions`, for families with gaps.

Each asks for a sum of weights; a count has the weight 1 for every solution. A way to it that turns
out not to apply hands over to the next.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import tee
from typing import Any

from posets.errors import InputError, TooLargeError
from posets.gaps.systems import Constrained
from posets.limits import check_size
from umbral.algebra import monomials
from umbral.algebra.rational import Rational, coefficients_in_q
from umbral.algebra.rational import total as sum_of
from umbral.counting.gaps.question import Question, Values, marked_blocks
from umbral.counting.gaps.ways import WAYS, DoesNotApply
from umbral.counting.marks import At, Mark, Marking
from umbral.gaps import members
from umbral.planning.checking import checked
from umbral.tasks.methods import AUTO, Context, Route
from umbral.values.generating_function import GeneratingFunction


def marking_of(family: Constrained, catalytic: bool, full: bool, mark: Mark, at: At) -> Marking:
    def width() -> int:
        return max(len(block.outputs) for block in marked_blocks(family).repeat)

    return Marking.of(family, catalytic, full, mark, at, width)


def function_route(
    context: Context, family: Constrained, n: Any, marking: Marking, bound: int | None, factor: bool
) -> Route[Any]:
    question = Question(family, _members(family, n), bound, marking=marking)

    def finish(member: int, value: Rational) -> GeneratingFunction:
        legend = {} if marking == Marking() else question.member(member)[1]
        function = GeneratingFunction(value, legend)
        return function.factor() if factor else function

    return _route(context, question).then(partial(_answer, n, question, finish))


def series_route(
    context: Context, family: Constrained, n: Any, marking: Marking, bound: int | None, terms: int
) -> Route[Any]:
    if n == math.inf:
        raise InputError("a limit is found only for posets; with arithmetic, give a number for n")
    question = Question(family, [family.number(n)], bound, marking=marking, terms=terms)
    is_in_q = members.variables_of(family) == ("q",) and marking == Marking()

    def finish(_: int, value: Rational) -> list[Any]:
        found = GeneratingFunction(value).series(terms)
        if is_in_q:
            return found
        return [
            GeneratingFunction(Rational.of({(): c})) if isinstance(c, int) else c for c in found
        ]

    return _route(context, question).then(partial(_answer, n, question, finish))


def count_route(
    context: Context, family: Constrained, n: Any, bound: int | None, total: int | None
) -> Route[Any]:
    dropped = [v for v in members.variables_of(family) if v != "q" or total is None]
    terms, images = None if total is None else total + 1, dict.fromkeys(dropped, ())
    question = Question(family, _members(family, n), bound, images, terms=terms)
    route = _route(context, question)

    def run() -> Any:
        try:
            values = route.run()
        except members.Diverges:
            if total is None:
                raise InputError(members.INFINITELY_MANY) from None
            raise
        return _answer(n, question, lambda _, f: int(f.series(terms or 1)[total or 0]), values)

    return Route(route.cost, run)


def _members(family: Constrained, n: Any) -> Sequence[int]:
    if not isinstance(n, range):
        return [family.number(n)]
    if not n:
        raise InputError("the range of n is empty")
    check_size(0, abs(family.number(n[-1]) - family.number(n[0])))
    return n


def _answer(
    n: Any, question: Question, finish: Callable[[int, Rational], Any], values: Values
) -> Any:
    found = {member: finish(member, values[member]) for member in question.ns}
    return found if isinstance(n, range) else found[question.ns[0]]


def _route(context: Context, question: Question) -> Route[Values]:
    check_size(question.family.size(max(question.ns)))
    return _first(context, filter(None, (way(context, question) for way in WAYS)), question.terms)


def _first(context: Context, routes: Iterator[Route[Values]], terms: int | None) -> Route[Values]:
    route = next((x for x in routes if context.method in (AUTO, x.cost.method)), None)
    if route is None:
        raise TooLargeError(f"the method {context.method} finds no route here; try --method auto")
    chosen, (routes, others) = route, tee(routes)
    if context.check or context.explain:
        rest = list(others)
        chosen = Route(route.cost._replace(passed_over=tuple(x.cost for x in rest)), route.run)
        if context.check:
            witnesses = [x.then(partial(_cut, terms)) for x in rest]
            chosen = checked(chosen.then(partial(_cut, terms)), witnesses, context)

    def run() -> Values:
        try:
            return chosen.run()
        except DoesNotApply:
            return _first(context, routes, terms).run()

    return Route(chosen.cost, run)


def _cut(terms: int | None, values: Values) -> Values:
    """Functions that are equal if their first terms are."""
    if terms is None:
        return values
    return {n: _first_terms(value, terms) for n, value in values.items()}


def _first_terms(value: Rational, terms: int) -> Rational:
    coefficients = coefficients_in_q(value.below_degree(terms), terms)
    powers = (Rational.of({monomials.variable("q", i): 1}) for i in range(terms))
    return sum_of(c * power for c, power in zip(coefficients, powers, strict=True))
