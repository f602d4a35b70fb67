"""The ways to a sum of weights for a family with gaps. Each gives a route, or None."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from posets.errors import TooLargeError
from posets.gaps.systems import Piece
from posets.poset import Poset, weights_of
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial
from umbral.algebra.packing import Weighing
from umbral.algebra.rational import ZERO, Rational
from umbral.counting.gaps.question import Question, Values
from umbral.counting.marks import Marking
from umbral.gaps import members, parts
from umbral.gaps.differences import FLOOR, Differences
from umbral.gaps.shifts import shifted_poset
from umbral.gaps.steps import steps_if_any
from umbral.gaps.undoing import Undoing
from umbral.tasks import costs
from umbral.tasks.kinds import Function
from umbral.tasks.methods import Context, Cost, Route, in_turn

# A larger member is not tried for a shift.
_MOST_SHIFTED = 2000
# Seconds for one move of a state, and for each term of its polynomial.
_MOVE, _TERM = 1e-5, 3e-8
# Seconds for inequalities, and the factor for each unknown, without coefficients and with them.
# These fit Gordon's partitions and the lecture hall's. Other systems may be far quicker.
_INEQUALITIES, _GROWTH, _GROWTH_WITH_COEFFICIENTS = 1e-4, 1.8, 2.15


class DoesNotApply(TooLargeError):
    """A way has met a pole, or a part with no bound. The next one can tell why."""


def _from_first(question: Question, first: int, solve: Callable[[list[int]], Values]) -> Values:
    """The members ahead of the blocks are few and small."""
    try:
        found = solve([n for n in question.ns if n >= first])
    except (ZeroDivisionError, parts.Unbounded):
        raise DoesNotApply from None
    return found | _one_at_a_time(question, (n for n in question.ns if n < first))


def _by_steps(_: Context, question: Question) -> Route[Values] | None:
    family, marking, last = question.family, question.marking, max(question.ns)
    if question.largest is not None or marking.full or not family.is_family:
        return None
    steps = steps_if_any(family)
    if not steps or last < steps.blocks.first or (marking.catalytic and not steps.blocks.marked):
        return None
    # Its points then multiply from block to block, and the methods for posets are far quicker.
    if steps.has_differences_of_series and question.is_plain() and _shifted(question, last):
        return None
    names = monomials.catalytic(max(map(len, steps.shifts))) if marking.catalytic else ()
    marks = [dict(marking.images).get(x, monomials.variable(x)) for x in names]
    used = [*members.variables_of(family), *(name for mark in marks for name, _ in mark)]
    undoing = Undoing(steps, question.images, monomials.ordered(used), question.terms)
    moves = sum(len(row) for block in steps.repeat for stage in block for row in stage.matrix.rows)
    states, length = len(steps.start[-1].matrix.targets), _length(question, steps.has_floor)
    seconds = last * moves / len(steps.repeat) * (_MOVE + length * _TERM)
    detail = f"the umbral steps on {states:,} state{'' if states == 1 else 's'}, from the last back"
    cost = Cost(detail, seconds, (states + len(question.ns)) * length * costs.SPARSE_TERM_BYTES)
    run = partial(
        _from_first, question, steps.blocks.first, partial(undoing.functions, marks=marks)
    )
    return Route(cost._replace(method="umbral"), run)


def _length(question: Question, is_bounded: bool) -> float:
    """About how many terms a numerator has, if the parts stay low or if they grow with n."""
    size = question.family.size(max(question.ns))
    degree = size * (question.largest or 2) if is_bounded else size**2 / 2
    return 1 if "q" in question.images else min(degree + 1, question.terms or math.inf)


def _shifted(question: Question, n: int) -> tuple[Poset, Monomial] | None:
    if question.family.size(n) > _MOST_SHIFTED:
        return None
    member = question.member(n)[0]
    return shifted_poset(Differences.of(member)) if member.has_only_differences() else None


def _by_shift(context: Context, question: Question) -> Route[Values] | None:
    if not question.is_plain() or not _shifted(question, max(question.ns)):
        return None

    def route_to(n: int) -> Route[Values]:
        if not (found := _shifted(question, n)):
            return _by_inequalities(context, question._replace(ns=[n]))
        members.check_convergence(question.member(n)[0])
        poset, weighing = found[0], Weighing.of([found[0]])
        factor = Rational.of({found[1]: 1})
        if FLOOR in poset:
            factor = factor.times_binomial(monomials.monomial(sum(weights_of(poset), ())))
        task = Function(weighing.diagram(poset), weighing.variables)
        return context.by(context.method).route(task).then(lambda f: {n: (f * factor).cancelled()})

    with suppress(TooLargeError):
        routes = list(map(route_to, question.ns))
        cost = in_turn("", routes)
        cost = cost._replace(detail=f"a shift to a poset, and {cost.detail}", quick_check=None)
        return Route(cost, lambda: {n: f for route in routes for n, f in route.run().items()})
    return None


def _by_blocks(_: Context, question: Question) -> Route[Values] | None:
    """Members share its work. For one, or for a series, the whole member gives closer bounds."""
    family, last = question.family, max(question.ns)
    if question.marking != Marking() or len(question.ns) == 1 or question.terms is not None:
        return None
    if not (given := family.some_blocks()) or last < given.first:
        return None
    blocks = given._replace(
        start=question.weighed(given.start),
        repeat=tuple(map(question.weighed, given.repeat)),
        ends=tuple(map(question.weighed, given.ends)),
    )
    variables = members.variables_of(family)
    cost = _cost_of_parts(question, "the transfer matrix on the parts of an interface")

    def solve(ns: list[int]) -> Values:
        found = parts.sums_by_blocks(blocks, ns, variables, question.largest)
        return {n: _whole(sums, variables) for n, sums in found.items()}

    return cost and Route(cost, partial(_from_first, question, blocks.first, solve))


def _by_parts(_: Context, question: Question) -> Route[Values] | None:
    def solve(ns: list[int]) -> Values:
        found = {}
        for n in ns:
            member = question.member(n)[0]
            variables = _variables_in(member)
            crossing = parts.Crossing(member, variables, question.largest, question.terms)
            found[n] = _whole(crossing.sums(()), variables)
        return found

    cost = _cost_of_parts(question, "a sum over the parts, one element at a time")
    return cost and Route(cost, partial(_from_first, question, 0, solve))


def _cost_of_parts(question: Question, detail: str) -> Cost | None:
    """None unless the parts of the last member have bounds."""
    member = question.member(max(question.ns))[0]
    crossing = parts.Crossing(member, _variables_in(member), question.largest, question.terms)
    try:
        box = crossing.box()
    except parts.Unbounded:
        return None
    states, length = crossing.most_states(box) if box else 0, _length(question, True)
    seconds = states * (_MOVE + length * _TERM)
    return Cost(detail, seconds, length * costs.SPARSE_TERM_BYTES, method="parts")


def _variables_in(member: Piece) -> tuple[str, ...]:
    return monomials.ordered(["q", *(name for weight in member.weights for name, _ in weight)])


def _whole(sums: parts.Sums, variables: tuple[str, ...]) -> Rational:
    return Rational(variables, sums[()]) if sums else ZERO


def _by_inequalities(_: Context, question: Question) -> Route[Values]:
    member = question.family.system(max(question.ns))
    is_simple = all(abs(c) == 1 for terms, _ in member.constraints for _, c in terms)
    growth = _GROWTH if is_simple else _GROWTH_WITH_COEFFICIENTS
    seconds = _INEQUALITIES * growth ** min(len(member.names), 100)
    cost = Cost("inequalities, one n at a time", seconds, method="inequalities")
    return Route(cost, partial(_one_at_a_time, question, question.ns))


def _one_at_a_time(question: Question, ns: Iterable[int]) -> Values:
    return {n: members.function_of(question.member(n)[0], question.largest) for n in ns}


WAYS = (_by_steps, _by_shift, _by_blocks, _by_parts, _by_inequalities)
"""In order of preference."""
