"""The tasks that methods solve. Each class says what its answer is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from posets.diagram import Diagram
from posets.family import Family, member_size
from umbral.algebra.packing import Weighing


class Members(NamedTuple):
    """Members of a family, in increasing order, that end at the same point of its cycle.

    `weighing` is None if a member's task is more than the member, as when it has marks.
    """

    family: Family
    ns: Sequence[int]
    weighing: Weighing | None
    task_of: Callable[[int], "Task"] | None = None


@dataclass(frozen=True)
class Task:
    """A question about one poset, whose weights are packed in these variables.

    With `members`, the poset is the largest of them, and the answer is a list with one for each.
    """

    diagram: Diagram
    variables: tuple[str, ...] = ("q",)
    members: Members | None = None
    depth: int = 0  # how often the poset that was asked about has been split to give this one

    @property
    def sizes(self) -> list[int]:
        if self.members is None:
            return [len(self.diagram)]
        return [member_size(self.members.family, n) for n in self.members.ns]

    def answer(self, results: list[Any]) -> Any:
        """From the results of a circuit, which has one for each member."""
        return results if self.members else results[0]

    def results(self, answer: Any) -> list[Any]:
        return list(answer) if self.members else [answer]


class Count(Task):
    """The number of linear extensions, as an int. The diagram is plain."""


class Pairs(Task):
    """For each a and b, the linear extensions with a before b, as lists; for a = b, all of them.
    The diagram is plain."""


@dataclass(frozen=True, kw_only=True)
class Function(Task):
    """The generating function, as a Rational over whichever denominator its method gives."""

    factored: bool = False  # the pieces of a split are to stay apart


class Eulerian(Task):
    """h*(q) / (1 - q)^(N+1), as a Rational. Every weight is 1."""


class Ideals(Task):
    """The sum of the weights of the order ideals, as a Rational."""


@dataclass(frozen=True, kw_only=True)
class FirstTerms(Task):
    """The first terms of the generating function, as an `fmpz_poly`. The weights are in q."""

    terms: int


@dataclass(frozen=True, kw_only=True)
class Expansion(Task):
    """The coefficients of the first powers of q, as Rationals in any other variables. With
    `bound`, of the maps with no larger part."""

    terms: int
    bound: int | None = None


@dataclass(frozen=True, kw_only=True)
class BoundedParts(Task):
    """For each of the consecutive `bounds`, the Rational of the maps with no larger part."""

    bounds: range

    def answer(self, results: list[Any]) -> Any:
        return results

    def results(self, answer: Any) -> list[Any]:
        return list(answer)
