"""The step that adds one element to a system of differences.

A state sorts the live elements by their parts. Each step between neighbours is an exact number
below G, or is *open*: G or more. Elements at exact distances form a *run*, whose parts all follow
from that of its *foot*. A new element in a run is a substitution, and one that is open above the
top is a geometric series. If G = 1, one inside an open step is the difference of two such series.
For G > 1 it would need the size of that step, and the states do not close.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from umbral.algebra.monomials import Monomial, catalytic, monomial, power, variable
from umbral.algebra.rational import Rational
from umbral.gaps.differences import FLOOR, Gaps
from umbral.transfer.symbolic.matrices import Condition, Matrix, Sorting, Term

State = tuple[int, ...]
"""The height of each live element above the lowest, with each open step drawn as exactly G."""


class FallsInside(Exception):
    """This element can fall inside an open step, or below all that are live."""


class Move(NamedTuple):
    """The new part is `offset` above that of the foot `anchor`. With a `sign`, it is also any
    amount larger, and the series is added or taken away."""

    target: State
    anchor: int
    offset: int
    sign: int = 0


class Step(NamedTuple):
    """The floor, while it is live, comes first in `live` and in `kept`."""

    live: tuple[int, ...]
    new: int | None  # None if the step adds no element
    kept: tuple[int, ...]
    gaps: Gaps  # those that it must meet
    open_step: int  # G
    open_after: int  # G for the states that it leads to, which is no larger

    def moves(self, state: State) -> Iterator[Move]:
        at, size = dict(zip(self.live, state, strict=True)), self.open_step
        if any(at[y] - at[x] < g for (x, y), g in self.gaps.items() if self.new not in (x, y)):
            return
        if self.new is None:
            yield Move(self._forgetting(at), FLOOR, 0)
            return
        # For each relation: the height of its other end, and the bound that it sets.
        lows = [(at[x], at[x] + g) for (x, y), g in self.gaps.items() if y == self.new]
        highs = [(at[y], at[y] - g) for (x, y), g in self.gaps.items() if x == self.new]
        if FLOOR in at:
            lows.append((0, 0))
        low = max((bound for _, bound in lows), default=-math.inf)
        high = min((bound for _, bound in highs), default=math.inf)
        if low <= min(high, -1):
            raise FallsInside(self.new)
        feet, top = self.feet(state), max(state)
        for (_, lower), (height, upper) in pairwise(feet):
            if not _can_fall_between(height - size, height, lows, highs):
                continue
            if size > 1:
                raise FallsInside(self.new)
            lifted = {x: h + (h >= height) for x, h in at.items()}
            target = self._forgetting(lifted | {self.new: height})
            yield from (Move(target, lower, 1, 1), Move(target, upper, 0, -1))
        for height in range(int(low), int(min(high, top + size)) + 1) if low <= high else ():
            base, foot = max(pair for pair in feet if pair[0] <= height)
            target = self._forgetting(at | {self.new: height})
            yield Move(target, foot, height - base, int(height == top + size))

    def feet(self, state: State) -> list[tuple[int, int]]:
        """The foot of each run with its height, from the lowest up."""
        ranked = sorted(zip(state, self.live, strict=True))
        return ranked[:1] + [b for a, b in pairwise(ranked) if b[0] - a[0] == self.open_step]

    def _forgetting(self, at: Mapping[int, int]) -> State:
        """Steps that meet are added."""
        heights = sorted({at[x] for x in self.kept})
        drawn = dict.fromkeys(heights[:1], 0)
        for low, high in pairwise(heights):
            drawn[high] = drawn[low] + min(high - low, self.open_after)
        return tuple(drawn[at[x]] for x in self.kept)


def _can_fall_between(
    bottom: int, top: int, lows: Sequence[tuple[int, int]], highs: Sequence[tuple[int, int]]
) -> bool:
    """Whether a part fits strictly inside this open step, at some size of the step. Elements below
    it bound the distance from its bottom, and those above it the distance from its top."""
    least_up = max([1, *(bound - bottom for end, bound in lows if end <= bottom)])
    most_up = min([math.inf, *(bound - bottom for end, bound in highs if end <= bottom)])
    least_down = max([1, *(top - bound for end, bound in highs if end >= top)])
    most_down = min([math.inf, *(top - bound for end, bound in lows if end >= top)])
    return least_up <= most_up and least_down <= most_down and most_up + most_down >= top - bottom


def matrix_of(
    step: Step,
    moves: Mapping[State, Sequence[Move]],
    targets: Sequence[State],
    weight: Monomial,
    factor: Monomial,
) -> Matrix:
    """The variables mark the live elements but the floor. Every term is multiplied by `factor`."""
    kept = [x for x in step.kept if x != FLOOR]
    marks = dict(zip(kept, map(variable, catalytic(len(kept))), strict=True))
    z = () if step.new is None else monomial(weight + marks.get(step.new, ()))

    @cache
    def coefficient(above: Monomial, offset: int, sign: int) -> Rational:
        return Rational.of({monomial(above + power(z, offset)): sign or 1}, [z] if sign else [])

    rows: dict[State, list[Term]] = {state: [] for state in targets}
    for source, (state, own) in enumerate(moves.items()):
        feet, above = step.feet(state), factor
        runs: dict[int, Monomial] = {x: () for x in step.live if x != FLOOR}
        for x, height in zip(step.live, state, strict=True):
            base, foot = max(pair for pair in feet if pair[0] <= height)
            above = monomial(above + power(marks.get(x, ()), height - base))
            if foot != FLOOR:
                runs[foot] = monomial(runs[foot] + marks.get(x, ()))
        for target, anchor, offset, sign in own:
            arguments = tuple(monomial(m + z) if x == anchor else m for x, m in runs.items())
            rows[target].append(Term(source, arguments, coefficient(above, offset, sign)))
    return Matrix(
        tuple(_sorting(state, step.live, step.open_step) for state in moves),
        tuple(_sorting(state, step.kept, step.open_after) for state in targets),
        tuple(map(tuple, rows.values())),
    )


def _sorting(state: State, live: Sequence[int], open_step: int) -> Sorting:
    """Positions count from 0 without the floor, which so comes out as -1."""
    ranked = sorted((height, i - (FLOOR in live)) for i, height in enumerate(state))
    conditions = tuple(
        Condition(upper, ">=" if high - low == open_step else "=", lower, high - low)
        for (low, lower), (high, upper) in pairwise(ranked)
    )
    return Sorting(tuple(i for _, i in ranked if i >= 0), (), conditions)
