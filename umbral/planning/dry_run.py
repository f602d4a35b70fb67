"""Stop a call once it has chosen its route, and describe that."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from posets.errors import InputError
from umbral.planning.routes import Route, T
from umbral.planning.units import show_seconds
from umbral.runtime.memory import show_bytes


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


DRY_RUN = ContextVar("dry_run", default=False)


def follow(route: Route[T]) -> T:
    """Every public function that plans ends here, where `plan` can stop it."""
    if DRY_RUN.get():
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
    token = DRY_RUN.set(True)
    try:
        function(*args, **kwargs)
    except _Planned as stopped:
        route = stopped.route
    finally:
        DRY_RUN.reset(token)
    quickest = {o.core: o for o in sorted(route.others, key=lambda o: -o.total_seconds)}
    alternatives = tuple(_plan_of(o) for method, o in quickest.items() if method != route.core)
    return replace(_plan_of(route), alternatives=alternatives)


def _plan_of(route: Route[Any]) -> Plan:
    return Plan(route.core, route.detail, route.total_seconds, route.total_memory)
