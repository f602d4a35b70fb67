"""Verify an answer by an independent route.

Two routes that assume the same bound would agree on the same wrong answer, so one of them is
never run in full to test the other. Its spot test is used, which assumes none.
"""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from posets.errors import CheckError, TooLargeError
from umbral.planning.routes import Route, Spot, T

log = logging.getLogger("umbral")

# The other method is used if it takes at most this long, or this many times as long.
_SECONDS, _FACTOR = 10.0, 3.0


def check_allowance(seconds: float) -> float:
    """How long the other method may take to check a job of this length."""
    return max(_SECONDS, _FACTOR * seconds)


def checked(route: Route[T], others: Sequence[Route[T]]) -> Route[T]:
    """The route, followed by the first test that can run. If none can, it is refused."""

    def rerun(other: Route[T]) -> Spot:
        return Spot(other.detail, other.total_seconds, lambda answer: other.run() == answer)

    independent = [o for o in others if o.core != route.core and o.feasible]
    tests = sorted(
        [
            *(rerun(o) for o in independent if not (o.assumes_bounds and route.assumes_bounds)),
            *(o.spot for o in independent if o.spot and not o.inner),
        ],
        key=lambda test: test.seconds,
    )
    limit = check_allowance(route.total_seconds)
    quick = [test for test in tests if test.seconds <= limit]
    tests = [*quick, *([route.spot] if route.spot else []), *tests[len(quick) :]]
    refusal = TooLargeError(
        f"no route independent of {route.detail} is feasible, so nothing can be checked; "
        "try a smaller case, or leave out --check"
    )
    if not tests:
        raise refusal

    def run() -> T:
        answer = route.run()
        for test in tests:
            with suppress(TooLargeError):
                if not test.agrees(answer):
                    raise CheckError(f"check failed: {route.detail} disagrees with {test.detail}")
                log.info("check passed: %s agrees with %s", route.detail, test.detail)
                return answer
        raise refusal

    detail = f"{route.detail}, checked against {tests[0].detail}"
    return replace(
        route, detail=detail, seconds=route.seconds + tests[0].seconds, run=run, spot=None
    )


def confirmed(route: Route[T], witnesses: Sequence[Callable[[], Route[T]]], what: str) -> Route[T]:
    """The route, followed by a test of a shortcut that all its rivals took too.

    Each witness gives a route without that shortcut, the most independent first. The first that
    is quick enough is run, or else the last.
    """
    witness = None
    for find in witnesses:
        with suppress(TooLargeError):
            witness = find()
            if witness.total_seconds <= check_allowance(route.total_seconds):
                break
    if witness is None:
        raise TooLargeError(f"{what} is not feasible, so the check is not; leave out --check")
    test = witness

    def run() -> T:
        answer = route.run()
        if test.run() != answer:
            raise CheckError(f"check failed: the answer disagrees with {what}")
        log.info("check passed: the answer agrees with %s", what)
        return answer

    return replace(route, seconds=route.seconds + test.seconds, run=run)
