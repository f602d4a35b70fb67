"""Verify an answer by an independent route.

Two routes that assume the same bound would agree on the same wrong answer, so one of them is
never run in full to test the other. Its quick check is used, which assumes none.
"""

import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from posets.errors import CheckError, TooLargeError
from umbral.tasks import costs
from umbral.tasks.methods import Context, NoRoute, QuickCheck, Route, are_independent

log = logging.getLogger("umbral")


def check_allowance(seconds: float) -> float:
    """How long another method may take to check a job of this length."""
    return max(costs.CHECK_SECONDS, costs.CHECK_FACTOR * seconds)


def checked(route: Route[Any], others: Sequence[Route[Any]], context: Context) -> Route[Any]:
    """The route, followed by the first test that can run. If none can, it is refused."""
    own, tests = route.cost, []
    for other in others:
        cost = other.cost
        if are_independent(cost, own) and context.is_feasible(cost):
            if not (cost.assumes_bounds and own.assumes_bounds):
                tests.append(_rerun(other, cost.detail))
            if cost.quick_check and not cost.has_parts:
                tests.append(cost.quick_check)
    tests.sort(key=context.seconds)
    quick = sum(context.seconds(test) <= check_allowance(context.seconds(own)) for test in tests)
    # The route's own check is weaker, so it comes after the quick ones, but ahead of the slow.
    tests[quick:quick] = filter(None, [own.quick_check])
    tested = _followed_by(route, tests, own.detail, context)
    detail = f"{own.detail}, checked against {tests[0].detail}"
    return Route(tested.cost._replace(detail=detail, quick_check=None), tested.run)


def confirmed(
    route: Route[Any], witnesses: Iterable[Callable[[], Route[Any]]], what: str, context: Context
) -> Route[Any]:
    """The route, followed by a test of a shortcut that every method would have taken.

    Each witness gives a route without that shortcut, the most independent first. The first that
    is quick enough is run, or else the last.
    """
    tests = []
    for find in witnesses:
        with suppress(TooLargeError):
            tests = [_rerun(find(), what)]
            if context.seconds(tests[0]) <= check_allowance(context.seconds(route.cost)):
                break
    return _followed_by(route, tests, "the answer", context)


def _rerun(route: Route[Any], detail: str) -> QuickCheck:
    cost = route.cost

    def agrees(answer: object) -> bool:
        return bool(route.run() == answer)

    return QuickCheck(detail, cost.seconds, agrees, cost.is_compiled, cost.kernels)


def _followed_by(
    route: Route[Any], tests: Sequence[QuickCheck], what: str, context: Context
) -> Route[Any]:
    if not tests:
        raise _refusal(what)
    cost = route.cost._replace(seconds=route.cost.seconds + context.seconds(tests[0]))
    return Route(cost, route.then(partial(_verify, tests, what)).run)


def _verify(tests: Sequence[QuickCheck], what: str, answer: object) -> object:
    for test in tests:
        with suppress(TooLargeError):
            if not test.agrees(answer):
                raise CheckError(f"check failed: {what} disagrees with {test.detail}")
            log.info("check passed: %s agrees with %s", what, test.detail)
            return answer
    raise _refusal(what)


def _refusal(what: str) -> NoRoute:
    return NoRoute(
        f"no route independent of {what} is feasible, so nothing can be checked",
        advice="try a smaller case, or leave out --check",
    )
