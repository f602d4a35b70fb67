"""Show that a pattern repeats, and find from where and how often. All of it is for a symbolic n.

The elements are laid out in *runs*, along each of which the index moves in a straight line. Each
step of n adds the same number of elements to a run, so each element has a *step* from 0 to about n.
A clause then holds on a few line segments. It is regular if each of its elements stays at the head
of its run, stays at the tail, or moves from head to tail, and if two that move keep in step.

If all are regular, then past a threshold member n + period is member n with one more period in its
middle.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice
from math import ceil, floor, lcm
from typing import NamedTuple

from posets.errors import NoBlocksError
from posets.limits import MAX_ELEMENTS, check_size
from posets.names import excerpt
from posets.patterns.affine import Affine, N
from posets.patterns.pattern import (
    Clause,
    Declaration,
    Pattern,
    Reference,
    by_stem,
    matches,
    region_of,
)
from posets.patterns.regions import Region

_PLACE = "k"
# A run may be divided where a clause stops halfway along it, and its parts again.
_MOST_DIVISIONS = 4
_MOST_RUNS = 1000


class Run(NamedTuple):
    """The elements that have these `indices` at the places k = 0, 1, ..., `last`, for a large n."""

    stem: str
    indices: tuple[Affine, ...]
    last: Affine

    @property
    def rate(self) -> int:
        """The elements that it gains at each step."""
        return self.last[N]

    def at(self, place: Affine) -> tuple[Affine, ...]:
        return tuple(part.substituted({_PLACE: place}) for part in self.indices)

    def reversed(self) -> "Run":
        return self._replace(indices=self.at(self.last - Affine.variable(_PLACE)))

    def divided(self, rates: set[int]) -> Iterator["Run"]:
        """Its parts, if it is cut at these multiples of n."""
        starts = [Affine.variable(N) * rate for rate in sorted({0, *rates})]
        for start, stop in zip(starts, [*starts[1:], self.last + 1], strict=True):
            yield Run(self.stem, self.at(start + Affine.variable(_PLACE)), stop - start - 1)

    def declaration(self) -> Declaration:
        place = Affine.variable(_PLACE)
        return Declaration(Reference(self.stem, self.indices), (place, self.last - place), place)


@dataclass
class Rhythm:
    """What holds for n >= `threshold`. Distances are in steps."""

    runs: Sequence[Run]
    threshold: int = 0
    period: int = 1
    head: int = 0  # an element that stays at the head has at most this step
    tail: int = 0  # and one that stays at the tail is at most this far from step n
    reach: int = 0  # how far apart two linked elements are, if both move


class _Line(NamedTuple):
    """slope * n + constant. Lines compare as they do for a large n."""

    slope: Fraction
    constant: Fraction


class _Segment(NamedTuple):
    """A region with one variable, which for n >= `threshold` runs between two lines."""

    limits: tuple[_Line, ...]  # low and high, or neither if it is empty from there on
    threshold: int


def rhythm_of(pattern: Pattern, falling: bool) -> Rhythm:
    """With the runs going towards rising indices, or towards falling ones."""
    runs, threshold = _runs_of(pattern.declarations)
    if falling:
        runs = [run.reversed() for run in runs]
    # An element that is declared twice links its two places.
    shapes = dict.fromkeys((run.stem, len(run.indices)) for run in runs)
    twins = [Reference(s, tuple(Affine.variable(f"i{i}") for i in range(k))) for s, k in shapes]
    clauses = [*pattern.clauses, *(Clause((x, x), text=f"elements: {x.stem}") for x in twins)]
    for _ in range(_MOST_DIVISIONS):
        rhythm, divisions = Rhythm(runs, threshold), [set[int]() for _ in runs]
        declarations, irregular = by_stem([run.declaration() for run in runs]), []
        for clause in clauses:
            for numbers, region in matches(clause, declarations):
                for part in region.lines():
                    if not _take_in(rhythm, part, numbers, divisions):
                        irregular.append(clause)
        if not irregular:
            return rhythm
        if not any(divisions):
            break
        runs = [x for run, rates in zip(runs, divisions, strict=True) for x in run.divided(rates)]
    raise NoBlocksError(f"`{excerpt(irregular[0].text)}` does not repeat from end to end")


def _runs_of(declarations: Sequence[Declaration]) -> tuple[list[Run], int]:
    """The runs, those that grow first, and the n from which they are the elements."""
    runs, threshold = [], 0
    for declaration in declarations:
        stem = declaration.element.stem
        parts = list(islice(region_of(declaration).lines(), MAX_ELEMENTS + 1))
        check_size(len(parts))
        for part in parts:
            if not (segment := _segment_of(part)):
                raise NoBlocksError(f"more than one index of {excerpt(stem)} grows with n")
            threshold = max(threshold, segment.threshold)
            if segment.limits:
                runs.append(_run_along(stem, part, *segment.limits))
    if len(runs) > _MOST_RUNS:
        raise NoBlocksError(f"its elements lie in more than {_MOST_RUNS:,} rows")
    # An element belongs to the first run that holds it.
    return sorted(runs, key=lambda run: not run.rate), threshold


def _run_along(stem: str, region: Region, *limits: _Line) -> Run:
    if region.member[N] > 1 or any(x.denominator > 1 for line in limits for x in line):
        raise NoBlocksError(f"the number of elements {excerpt(stem)} does not grow evenly")
    low, high = (Affine.variable(N) * int(line.slope) + int(line.constant) for line in limits)
    along = region.substituted(dict.fromkeys(region.variables, low + Affine.variable(_PLACE)))
    run = Run(stem, along.values[:-1], high - low)
    direction = [part[_PLACE] for part in run.indices]
    return run.reversed() if direction < [0] * len(direction) else run


def _segment_of(region: Region) -> _Segment | None:
    """None if it has several variables."""
    if region.is_empty():
        return _Segment((), 0)
    if len(region.variables) > 1:
        return None
    name, zero = "".join(region.variables), _Line(Fraction(), Fraction())
    lows, highs, others = list[_Line](), list[_Line](), list[_Line]()
    for condition in region.conditions:
        line = _line_of(condition, region, zero)
        if size := condition[name]:
            (lows if size > 0 else highs).append(_Line(-line.slope / size, -line.constant / size))
        else:
            others.append(line)
    low, high = max(lows, default=zero), min(highs, default=zero)
    pairs = [(x, low) for x in lows] + [(x, high) for x in highs] + [(x, zero) for x in others]
    crossings = [
        floor((b.constant - a.constant) / (a.slope - b.slope)) + 1
        for a, b in [*pairs, (low, high)]
        if a.slope != b.slope
    ]
    is_there = low <= high and all(line >= zero for line in others)
    return _Segment((low, high) if is_there else (), max([0, *crossings]))


def _line_of(value: Affine, region: Region, along: _Line) -> _Line:
    """The value in terms of the member's own n, where the region's variable follows a line."""
    slope = Fraction(value[N], region.member[N])
    size = sum(value[name] for name in region.variables)
    constant = value.constant - slope * region.member.constant
    return _Line(slope + size * along.slope, constant + size * along.constant)


def _take_in(
    rhythm: Rhythm, region: Region, numbers: Sequence[int], divisions: Sequence[set[int]]
) -> bool:
    """Widen the rhythm for one segment of a clause, whose elements lie in the runs of these
    numbers. If it is not regular, note where a run might be divided, and return False."""
    if not (segment := _segment_of(region)):
        return False
    rhythm.threshold = max(rhythm.threshold, segment.threshold)
    is_regular, moving = True, []
    for limit in segment.limits:
        stride = region.member[N]
        rhythm.period = lcm(rhythm.period, stride * (limit.slope * stride).denominator)
    for number, place in zip(numbers, region.values[-len(numbers) :], strict=True):
        if not (rate := rhythm.runs[number].rate):
            continue
        ends = [_line_of(place, region, limit) for limit in segment.limits]
        for slope, constant in ends:
            if slope == 0:
                rhythm.head = max(rhythm.head, floor(constant / rate))
            elif slope == rate:
                rhythm.tail = max(rhythm.tail, ceil(abs(constant) / rate))
            else:
                is_regular = False
                if slope.denominator == 1:
                    divisions[number].add(int(slope))
        if ends and ends[0].slope != ends[1].slope:
            moving.append(_Line(ends[0].slope / rate, ends[0].constant / rate))
    for a, b in combinations(moving, 2):
        rhythm.reach = max(rhythm.reach, ceil(abs(a.constant - b.constant)))
        is_regular = is_regular and a.slope == b.slope
    return is_regular
