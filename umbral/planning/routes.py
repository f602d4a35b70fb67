"""A route is one way to an answer, with its estimated cost."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from posets.errors import InputError
from umbral.planning import costs
from umbral.runtime.resources import current

T = TypeVar("T")
U = TypeVar("U")

METHODS = ("auto", "umbral", "ideals")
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
    """A test of an answer that is cheaper than finding it, and assumes no bound on it."""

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
    assumes_bounds: bool = False  # on a numerator's degree, symmetry, denominator or coefficients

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

    @property
    def feasible(self) -> bool:
        return self.seconds < _HOPELESS_SECONDS and current().budget.fits(self.total_memory)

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
            assumes_bounds=self.assumes_bounds,
        )


Finder = tuple[str, Callable[[float], Iterable[Route[T]]]]
"""A method's name, and its routes given the seconds that the best so far would take."""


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
        assumes_bounds=any(part.assumes_bounds for part in parts),
    )


def by_formula(detail: str, run: Callable[[], T], memory: float = 0) -> Route[T]:
    return Route("formula", detail, 1e-4 + memory * 1e-8, memory, run)
