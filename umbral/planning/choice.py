"""The choice among routes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from posets.errors import TooLargeError
from umbral.planning.checking import check_allowance, checked
from umbral.planning.dry_run import DRY_RUN
from umbral.planning.routes import Finder, Options, Route, T
from umbral.planning.units import show_seconds
from umbral.runtime.resources import current

# No other method is estimated once a route is this quick.
_QUICK = 0.08


def choose(finders: Sequence[Finder[T]], options: Options, advice: str) -> Route[T]:
    """The quickest route that fits the memory budget.

    A finder named "formula" or "split" settles the choice if it gives a route that fits.
    """
    routes: list[Route[T]] = []
    offered: list[Route[T]] = []
    best: Route[T] | None = None
    for method, find in finders:
        allowed = options.method in ("auto", method)
        rival = best.total_seconds if best else math.inf
        final = best is not None and best.method in ("formula", "split")
        settled = final or rival < _QUICK
        # A dry run also shows the routes that a quick one makes needless.
        if not options.check and (final or not allowed or (settled and not DRY_RUN.get())):
            continue
        if options.check:
            rival = check_allowance(rival if allowed or best else 0)
        for route in find(rival):
            routes.append(route)
            offered += [route] * allowed
            better = best is None or (not settled and _rank(route) < _rank(best))
            if allowed and better and route.feasible:
                best = route
    if best is None:
        raise _refusal(offered, options, advice)

    def prepared(route: Route[T]) -> Route[T]:
        others = tuple(other for other in routes if other is not route)
        route = replace(route, others=others or route.others)
        return checked(route, others) if options.check else route

    chosen = prepared(best)
    spares = [route for route in offered if route.method != best.method and route.feasible]

    def run() -> T:
        # If the estimate was too low, what was built is freed before the spare starts.
        with suppress(TooLargeError):
            return chosen.run()
        return prepared(min(spares, key=_rank)).run()

    return replace(chosen, run=run) if spares else chosen


def _refusal(offered: Sequence[Route[Any]], options: Options, advice: str) -> TooLargeError:
    if options.method != "auto":
        advice = f"try --method auto; or {advice}"
    if not offered:
        return TooLargeError(f"the method {options.method} finds no route here; {advice}")
    least, budget = min(offered, key=lambda route: route.total_memory), current().budget
    what = f"the best route ({least.detail})"
    if not budget.fits(least.total_memory):
        return budget.refusal(least.total_memory, what, advice)
    return TooLargeError(f"{what} would take about {show_seconds(least.seconds)}; {advice}")


def _rank(route: Route[Any]) -> tuple[bool, float]:
    """Only compiled routes work in batches, so they come first if batches were asked for."""
    resources = current().resources
    batched = resources.executor is not None or resources.checkpoint is not None
    return batched and not route.compiled and route.seconds > _QUICK, route.total_seconds
