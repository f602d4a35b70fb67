"""The descent through the ideals of two bundles, as an automaton with one counter.

A bundle has *advanced* by c if it has done c cycles' worth of elements, and less than c + 1. The
counter is the *level*: the first bundle's advance less the second's. The *control* has the rest:
the *shape* of the state, seen from each advance, and the *place* of each advance if that is near
an end. docs/counts.md shows that the control and the clipped level fix the moves, provided that
each shape stays within `reach` cycles of the advances.

The zones that this argument needs are wide. So they are then narrowed, as long as states that
become alike have the same moves. That changes only what short members get.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

from flint import fmpz_mpoly

from posets.diagram import bits
from umbral.holonomic.algebraic.fields import ONE, T, Z
from umbral.holonomic.ring import Undecided
from umbral.proofs.sources.structure.cycles import Cycles
from umbral.proofs.sources.structure.descent import Descent, State
from umbral.proofs.sources.structure.tracks import Bundle
from umbral.runtime.resources import current

_LONGEST_REACH, _MOST_POSITIONS = 5, 60_000

Place = int | None
"""An advance near the start; or -1 - k with k cycles to go; or None in between."""


class Control(NamedTuple):
    shape: State
    places: tuple[Place, Place]


Position = tuple[Control, int]
"""With the level, of which +-clip stands for all beyond it."""
Steps = dict[tuple[State, int], fmpz_mpoly]
"""The weight of each next shape, with its change of the level."""


class Move(NamedTuple):
    control: Control
    change: int
    weight: fmpz_mpoly


class Automaton(NamedTuple):
    """Its paths from `start` to `final`, both at level 0, add up to a series in z. The coefficient
    of z^N is the term of the member with N cycles, if N is at least `shortest`."""

    moves: dict[Position, list[Move]]
    start: Control
    final: Control
    clip: int
    shortest: int


class _Zones(NamedTuple):
    start: int
    end: int
    clip: int

    def position(self, control: Control, level: int) -> Position:
        a, b = (
            p if p is not None and -self.end <= p < self.start else None for p in control.places
        )
        return Control(control.shape, (a, b)), max(-self.clip, min(level, self.clip))

    def moves(self, control: Control, steps: Steps) -> Iterator[Move]:
        """The length of the member is not known, so the end may come into sight at any advance."""

        def after(place: Place) -> list[Place]:
            if place is None:
                return [None, -self.end]
            return [None if place >= 0 and place + 1 == self.start else place + 1]

        a, b = control.places
        for (shape, change), weight in steps.items():
            for places in product(after(a) if change > 0 else [a], after(b) if change < 0 else [b]):
                yield Move(Control(shape, places), change, weight * Z if change > 0 else weight)


class _TooNarrow(Exception):
    """A shape goes beyond the reach."""


def automaton_of(cycles: Cycles, bundles: list[Bundle], has_marks: bool) -> Automaton:
    """For h_n if `has_marks`, and else for the counts."""
    for reach in range(1, _LONGEST_REACH + 1):
        walk = _Walk(cycles, bundles, has_marks, reach)
        try:
            steps = walk.explored()
            break
        except _TooNarrow:
            continue
    else:
        raise Undecided("the tracks of a bundle drift too far apart")
    zones = walk.zones
    for field, least in (("clip", 1), ("start", 0), ("end", 1)):
        while getattr(zones, field) > least:
            narrower = zones._replace(**{field: getattr(zones, field) - 1})
            if not _merged(steps, narrower):
                break
            zones = narrower
    merged = _merged(steps, zones)
    moves = {key: list(zones.moves(key[0], own)) for key, own in merged.items()}
    start = zones.position(Control(State(0), (0, 0)), 0)[0]
    return Automaton(moves, start, walk.final, zones.clip, 2 * walk.zones.start)


def _merged(steps: dict[Position, Steps], zones: _Zones) -> dict[Position, Steps]:
    """Empty if two positions that become alike have different steps."""
    merged: dict[Position, Steps] = {}
    for position, own in steps.items():
        if merged.setdefault(zones.position(*position), own) != own:
            return {}
    return merged


class _Walk:
    def __init__(self, cycles: Cycles, bundles: list[Bundle], has_marks: bool, reach: int) -> None:
        self._has_marks, self._reach = has_marks, reach
        self._tracks = [bundle.tracks for bundle in bundles]
        zone = reach + 2 * cycles.age
        self.zones = _Zones(zone, zone, zone + reach)
        self._member = cache(lambda count: cycles.member(count, not bundles[0].is_rising))
        self._masks, self._descent = cache(self._masks_in), cache(self._descent_at)
        member = self._member(2 * cycles.age + 1)
        self.final = Control(State((1 << member.fixed) - 1), (-1, -1))
        for own, other in permutations(self._masks(2 * cycles.age + 1)):
            if has_marks and any(member.strictly_below[x] & other for x in bits(own)):
                raise Undecided("a relation between its two bundles is strict")

    def explored(self) -> dict[Position, Steps]:
        found, clip = dict[Position, Steps](), self.zones.clip
        waiting = [(Control(State(0), (0, 0)), 0)]
        while waiting:
            control, level = position = waiting.pop()
            if position in found or not (descent := self._descent(control.places, level)):
                continue
            current().report("reading the lattice", len(found), _MOST_POSITIONS)
            if len(found) > _MOST_POSITIONS:
                raise Undecided("its automaton is too large")
            found[position] = self._steps(control.shape, *descent)
            for move in self.zones.moves(control, found[position]):
                waiting.append(self.zones.position(move.control, level + move.change))
                if abs(level) == clip:
                    waiting.append((move.control, level))
        return found

    def _masks_in(self, count: int) -> list[int]:
        """The elements of each bundle."""
        member = self._member(count)
        firsts = sum(1 << member.fixed + i * member.width for i in range(count))
        return [sum(firsts << track for track in tracks) for tracks in self._tracks]

    def _descent_at(
        self, places: tuple[Place, Place], level: int
    ) -> tuple[Descent, int, tuple[int, int]] | None:
        """In a member that has this position, if any has: with its cycles, and the advances."""
        zone, clip = self.zones.start, self.zones.clip
        for count in range(2 * zone, 2 * zone + clip + 1):
            ranges = (
                range(zone, count - zone + 1) if p is None else [p % (count + 1)] for p in places
            )
            for a, b in product(*ranges):
                if max(-clip, min(a - b, clip)) != level:
                    continue
                member, near = self._member(count), 0
                for advance, mask in zip((a, b), self._masks(count), strict=True):
                    near |= mask & member.cycles(
                        max(advance - self._reach, 0), advance + self._reach
                    )
                far = member.cycles(0, count) & ~near
                return Descent(member, self._has_marks, far), count, (a, b)
        return None

    def _steps(
        self, shape: State, descent: Descent, count: int, advances: tuple[int, int]
    ) -> Steps:
        """Lay the shape into the member, make each move there, and read off the new shapes."""
        member, masks = descent.member, self._masks(count)
        fixed, margin = (1 << member.fixed) - 1, self._reach * member.width
        pattern = [sum(1 << x for x in bits(m >> member.fixed) if x < 2 * margin) for m in masks]

        def passed(advances: tuple[int, ...]) -> int:
            """The elements of the cycles that the bundles have left behind."""
            return sum(m & member.cycles(0, c) for m, c in zip(masks, advances, strict=True))

        def placed(window: int) -> int:
            """A set of a shape, as one of the member. `seen_from` is the way back."""
            own = (
                (window >> member.fixed & m) << c * member.width >> margin
                for m, c in zip(pattern, advances, strict=True)
            )
            return window & fixed | sum(own) << member.fixed

        def seen_from(advances: tuple[int, ...], mask: int) -> int:
            window = 0
            for m, c in zip(masks, advances, strict=True):
                own = (mask & m) >> member.fixed << margin
                if own & ~((1 << 2 * margin) - 1 << c * member.width):
                    raise _TooNarrow
                window |= own >> c * member.width
            return mask & fixed | window << member.fixed

        done, marked = placed(shape.done) ^ passed(advances), placed(shape.marked)
        order = sorted(descent.minimal(done), key=lambda x: (masks[1] >> x & 1, x))
        found: Steps = {}
        for own, weight in [(marked, 1 - T), (0, T)] if marked else [(0, ONE)]:
            for after in descent.moves(State(done, own), order):
                a, b = (
                    (after.done & m).bit_count() // len(tracks)
                    for m, tracks in zip(masks, self._tracks, strict=True)
                )
                parts = after.done ^ passed((a, b)), after.marked
                new = State(*(seen_from((a, b), part) for part in parts))
                key = new, a - b - advances[0] + advances[1]
                found[key] = weight + found.get(key, 0)
        return found
