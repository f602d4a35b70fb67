"""Routes to an answer, and the choice among them."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

from posets.errors import CheckError, InputError, TooLargeError
from umbral.planning import costs
from umbral.runtime.memory import show_bytes
from umbral.runtime.resources import current

log = logging.getLogger("umbral")

T = TypeVar("T")
U = TypeVar("U")

METHODS = ("auto", "umbral", "ideals")
# No other method is estimated once a route is this quick.
_QUICK = 0.08
# The other method is used for a check if it takes at most this long, or this many times as long.
_CHECK_SECONDS, _CHECK_FACTOR = 10.0, 3.0
# A job that would take longer is refused, whatever its memory.
_HOPELESS_SECONDS = 100 * 365 * 86400.0


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    check: bool = False

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"the method must be one of {', '.join(METHODS)}")

    def unchecked(self) -> "Options":
        return Options(self.method)


class Spot(NamedTuple):
    """A test of an answer that is cheaper than finding it."""

    detail: str
    seconds: float
    agrees: Callable[[Any], bool]


@dataclass(frozen=True)
class Route(Generic[T]):
    """One way to an answer. `seconds` leaves out the start-up that `compiled` routes share."""

    method: str
    detail: str
    seconds: float
    memory: float
    run: Callable[[], T]
    compiled: bool = False
    spot: Spot | None = None
    others: tuple["Route[Any]", ...] = ()
    inner: str = ""  # for a route made of others, the method of the largest

    @property
    def core(self) -> str:
        """The method that does most of the work."""
        return self.inner or self.method

    @property
    def total_seconds(self) -> float:
        return self.seconds + costs.startup() * self.compiled

    @property
    def total_memory(self) -> float:
        return self.memory + costs.startup_bytes() * self.compiled

    def then(self, convert: Callable[[T], U]) -> "Route[U]":
        """The same route, once chosen and checked, with its answer converted."""
        return Route(
            self.method,
            self.detail,
            self.seconds,
            self.memory,
            lambda: convert(self.run()),
            self.compiled,
            others=self.others,
            inner=self.inner,
        )


Finder = tuple[str, Callable[[float], Iterable[Route[T]]]]
"""A method's name, and its routes given the seconds that the best so far would take."""


def choose(finders: Sequence[Finder[T]], options: Options, advice: str) -> Route[T]:
    """The quickest route that fits the memory budget.

    A finder named "formula" or "split" settles the choice if it gives a route that fits.
    """
    budget = current().budget
    routes: list[Route[T]] = []
    best: Route[T] | None = None
    for method, find in finders:
        allowed = options.method in ("auto", method)
        rival = best.total_seconds if best else math.inf
        final = best is not None and best.method in ("formula", "split")
        settled = final or rival < _QUICK
        # A dry run also shows the routes that a quick one makes needless.
        if not options.check and (final or not allowed or (settled and not _DRY_RUN.get())):
            continue
        if options.check:
            rival = max(_CHECK_SECONDS, _CHECK_FACTOR * rival)
        for route in find(rival if allowed or best else _CHECK_SECONDS):
            routes.append(route)
            better = best is None or (not settled and _rank(route) < _rank(best))
            if allowed and better and _feasible(route):
                best = route
    if best is None:
        offered = [r for r in routes if options.method in ("auto", r.method)]
        if not offered:
            raise InputError(f"the method {options.method} does not apply here")
        least = min(offered, key=lambda route: route.total_memory)
        if options.method != "auto":
            advice = f"try --method auto; or {advice}"
        if not budget.fits(least.total_memory):
            raise budget.refusal(least.total_memory, f"the best route ({least.detail})", advice)
        raise TooLargeError(
            f"the best route ({least.detail}) would take about {show_seconds(least.seconds)}; "
            + advice
        )
    others = tuple(route for route in routes if route is not best)
    chosen = replace(best, others=others or best.others)
    spares = [
        o for o in others if options.method == "auto" and o.method != best.method and _feasible(o)
    ]
    if options.check:
        chosen = _checked(chosen, others)
    if not spares:
        return chosen
    spare, attempt = min(spares, key=_rank), chosen.run

    def run() -> T:
        try:
            return attempt()
        except TooLargeError:
            # The estimate was too low. Leave the handler first, to free what was built.
            pass
        return (
            _checked(spare, [o for o in others if o is not spare]) if options.check else spare
        ).run()

    return replace(chosen, run=run)


def combine(
    method: str, detail: str, parts: Sequence[Route[Any]], merge: Callable[[list[Any]], T]
) -> Route[T]:
    """Several routes in turn. One that occurs more than once runs once."""
    distinct = {id(part): part for part in parts}
    largest = max(parts, key=lambda part: part.seconds)

    def run() -> T:
        answers = {key: part.run() for key, part in distinct.items()}
        return merge([answers[id(part)] for part in parts])

    return Route(
        method,
        f"{detail}; the largest by {largest.detail}" if detail else largest.detail,
        sum(part.seconds for part in distinct.values()),
        max(part.memory for part in parts),
        run,
        any(part.compiled for part in parts),
        others=largest.others,
        inner=largest.core,
    )


def by_formula(detail: str, run: Callable[[], T], memory: float = 0) -> Route[T]:
    return Route("formula", detail, 1e-4 + memory * 1e-8, memory, run)


def _feasible(route: Route[Any]) -> bool:
    return route.seconds < _HOPELESS_SECONDS and current().budget.fits(route.total_memory)


def _rank(route: Route[Any]) -> tuple[bool, float]:
    """Only compiled routes work in batches, so they come first if batches were asked for."""
    resources = current().resources
    batched = resources.executor is not None or resources.checkpoint is not None
    return batched and not route.compiled and route.seconds > _QUICK, route.total_seconds


def _checked(route: Route[T], others: Sequence[Route[T]]) -> Route[T]:
    def rerun(other: Route[T]) -> Spot:
        return Spot(other.detail, other.total_seconds, lambda answer: other.run() == answer)

    independent = [o for o in others if o.core != route.core and _feasible(o)]
    tests = sorted(
        [
            *map(rerun, independent),
            *(o.spot for o in independent if o.spot and o.compiled and not o.inner),
        ],
        key=lambda test: test.seconds,
    )
    limit = max(_CHECK_SECONDS, _CHECK_FACTOR * route.total_seconds)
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


@dataclass(frozen=True, repr=False)
class Plan:
    """What a call would do: the method, in a word and in full, with rough seconds and bytes."""

    method: str
    detail: str
    seconds: float
    memory: float
    alternatives: tuple["Plan", ...] = ()

    def __repr__(self) -> str:
        lines = [
            f"method: {self.method}",
            f"route:  {self.detail}",
            f"time:   about {show_seconds(self.seconds)}",
            f"memory: about {show_bytes(self.memory)}",
        ]
        lines += [
            f"passed over: {p.detail}: {show_seconds(p.seconds)}, {show_bytes(p.memory)}"
            for p in self.alternatives
        ]
        return "\n".join(lines)


class _Planned(Exception):
    def __init__(self, route: Route[Any]) -> None:
        self.route = route


_DRY_RUN = ContextVar("dry_run", default=False)


def follow(route: Route[T]) -> T:
    """Every public function that plans ends here, where `plan` can stop it."""
    if _DRY_RUN.get():
        raise _Planned(route)
    return route.run()


def plan(function: Callable[..., object], *args: Any, **kwargs: Any) -> Plan:
    """What `function(*args, **kwargs)` would do, for a function that takes a `method`.

    >>> from umbral import count_extensions
    >>> plan(count_extensions, "fence", 100).method
    'umbral'
    """
    if "method" not in (getattr(function, "__kwdefaults__", None) or {}):
        raise InputError("only a function that takes a `method` has a plan")
    token = _DRY_RUN.set(True)
    try:
        function(*args, **kwargs)
    except _Planned as stopped:
        route = stopped.route
    finally:
        _DRY_RUN.reset(token)
    quickest = {o.core: o for o in sorted(route.others, key=lambda o: -o.total_seconds)}
    alternatives = tuple(_plan_of(o) for method, o in quickest.items() if method != route.core)
    return replace(_plan_of(route), alternatives=alternatives)


def _plan_of(route: Route[Any]) -> Plan:
    return Plan(route.core, route.detail, route.total_seconds, route.total_memory)


def show_seconds(seconds: float) -> str:
    for unit, size in (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{show_count(seconds / size)} {unit}"
    return f"{max(seconds, 0.01):.2g} s" if seconds < 10 else f"{seconds:.0f} s"


def show_count(count: float) -> str:
    if count >= 1e9:
        return f"{min(count, 1e300):.0e}".replace("e+0", "e").replace("e+", "e")
    return f"{float(f'{count:.2g}') if count >= 1000 else count:,.0f}"
