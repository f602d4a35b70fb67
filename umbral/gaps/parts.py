"""The solutions of any linear constraints whose parts can be bounded: their sum, or a listing.

The sum adds one element at a time, and keeps the parts of those that have a constraint to come.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from flint import fmpz_mpoly

from posets.gaps.systems import Blocks, Constraint, Piece
from umbral.algebra import monomials
from umbral.algebra.dense import bytes_of
from umbral.algebra.rational import multiply, ring, term
from umbral.runtime.resources import current, require

_BYTES_PER_ENTRY = 400

Parts = tuple[int, ...]
Sums = dict[Parts, fmpz_mpoly]
Box = tuple[list[int], list[float]]
"""A lower bound on each part, and an upper one, which may be infinite."""


class Unbounded(Exception):
    """No bound was found for a part."""


class Bounds:
    """What the constraints of a piece imply for each part by itself."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.touching: list[list[Constraint]] = [[] for _ in piece.names]
        for constraint in piece.constraints:
            for v in constraint.elements:
                self.touching[v].append(constraint)

    def box(
        self, largest: int | None = None, terms: int | None = None, entering: Parts = ()
    ) -> Box | None:
        """For these parts on the inputs, and a degree in q below `terms`. None shows that there
        is no solution."""
        piece = self.piece
        lows = [0] * len(piece.names)
        highs = [math.inf if largest is None else largest] * len(piece.names)
        for v, part in zip(piece.inputs, entering, strict=True):
            lows[v] = highs[v] = part
        constraints = [*piece.constraints, *reversed(piece.constraints)]
        box = self.narrowed((lows, highs), constraints)
        if box is None or terms is None:
            return box
        degrees = {v: dict(piece.weights[v]).get("q", 0) for v in piece.new}
        light = Constraint(tuple((v, -e) for v, e in degrees.items() if e), terms - 1)
        return self.narrowed(box, [light])

    def narrowed(self, box: Box, first: Iterable[Constraint]) -> Box | None:
        """By these constraints, and then by those of each part whose bounds move."""
        lows, highs = list(box[0]), list(box[1])
        queue, waiting = deque(first), set[Constraint]()
        # Differences that can be met have settled by then, by Bellman and Ford.
        for _ in range((len(lows) + 2) * (len(self.piece.constraints) + len(queue))):
            if not queue:
                break
            waiting.discard(constraint := queue.popleft())
            most = [c * (highs[v] if c > 0 else lows[v]) for v, c in constraint.terms]
            endless = most.count(math.inf)
            slack = constraint.constant + sum(int(x) for x in most if x != math.inf)
            if slack < 0 and not endless:
                return None
            for (v, c), own in zip(constraint.terms, most, strict=True):
                if endless > (own == math.inf):
                    continue
                rest, before = slack - (0 if endless else int(own)), (lows[v], highs[v])
                if c > 0:
                    lows[v] = max(lows[v], -(rest // c))
                else:
                    highs[v] = min(highs[v], rest // -c)
                if before != (lows[v], highs[v]):
                    queue.extend(x for x in self.touching[v] if x not in waiting)
                    waiting.update(self.touching[v])
        return lows, highs


class Crossing:
    """Called with the parts on a piece's inputs, it gives the weight of the new elements, by the
    parts on the outputs. With `terms`, that is cut below q^terms. It may raise Unbounded."""

    def __init__(
        self, piece: Piece, variables: Sequence[str], largest: int | None, terms: int | None = None
    ) -> None:
        self._piece, self._variables, self._limits = piece, variables, (largest, terms)
        self._bounds, self._order = Bounds(piece), _breadth_first(piece)
        time = {v: i for i, v in enumerate([*piece.inputs, *self._order])}
        self._last_use = {v: time[v] for v in time} | dict.fromkeys(piece.outputs, len(time))
        self._closing: dict[int, list[Constraint]] = {v: [] for v in time}
        for constraint in (c for c in piece.constraints if c.terms):
            last = max(constraint.elements, key=time.__getitem__)
            self._closing[last].append(constraint)
            for v in constraint.elements:
                self._last_use[v] = max(self._last_use[v], time[last])
        self.sums = cache(self._sums)

    def box(self, entering: Parts = ()) -> Box | None:
        box = self._bounds.box(*self._limits, entering)
        if box and math.inf in box[1]:
            raise Unbounded
        return box

    def most_states(self, box: Box) -> float:
        """A bound on the states of all its steps together, for an estimate."""
        total, live = 0.0, list[int]()
        for time, v in enumerate(self._order, len(self._piece.inputs)):
            live = [x for x in (*live, v) if self._last_use[x] >= time]
            total += math.exp(min(sum(math.log(box[1][x] - box[0][x] + 1) for x in live), 100))
        return total

    def after(self, sums: Sums) -> Sums:
        found: Sums = {}
        for parts, value in sums.items():
            for leaving, factor in self.sums(parts).items():
                found[leaving] = multiply(value, factor) + found.get(leaving, 0)
        return self._trimmed(found, None)

    def _sums(self, entering: Parts) -> Sums:
        piece, one = self._piece, ring(len(self._variables)).constant(1)
        if (box := self.box(entering)) is None:
            return {}
        live, sums = list(piece.inputs), {entering: one}
        # What the elements still to come must weigh leaves less room for the others.
        least = {v: dict(piece.weights[v]).get("q", 0) * box[0][v] for v in self._order}
        room = None if (terms := self._limits[1]) is None else terms - sum(least.values())
        for time, v in enumerate(self._order, len(live)):
            current().report("adding the elements", time, len(piece.names))
            kept = [x for x in (*live, v) if self._last_use[x] > time]
            weight, found = term(piece.weights[v], self._variables), Sums()
            for parts, value in sums.items():
                at = dict(zip(live, parts, strict=True))
                allowed = _allowed(v, self._closing[v], at, box)
                if len(found) % 256 == 0 or len(allowed) > 256:
                    require(len(allowed) * (_BYTES_PER_ENTRY + bytes_of(value)), "the parts")
                for part in allowed:
                    at[v] = part
                    key = tuple(at[x] for x in kept)
                    found[key] = value * weight**part + found.get(key, 0)
            room = None if room is None else room + least[v]
            live, sums = kept, self._trimmed(found, room)
        places, found = [live.index(v) for v in piece.outputs], {}
        for parts, value in sums.items():
            found[tuple(parts[i] for i in places)] = value
        return found

    def _trimmed(self, sums: Sums, terms: int | None) -> Sums:
        if terms is not None:
            cut = term(monomials.variable("q", terms), self._variables)
            sums = {parts: rest for parts, value in sums.items() if (rest := value % cut)}
        sample = max(sums.values(), key=len, default=None)
        require(len(sums) * (_BYTES_PER_ENTRY + (bytes_of(sample) if sample else 0)), "the parts")
        return sums


def sums_by_blocks(
    blocks: Blocks, ns: Iterable[int], variables: Sequence[str], largest: int | None
) -> dict[int, Sums]:
    """For members from the first on, in one pass."""
    start, *later = (
        Crossing(piece, variables, largest)
        for piece in (blocks.start, *blocks.repeat, *blocks.ends)
    )
    period, sums, done, found = len(blocks.repeat), start.sums(()), 0, {}
    for n in (wanted := sorted(ns)):
        for depth in range(done, n - blocks.first):
            current().report("crossing the blocks", depth, wanted[-1] - blocks.first)
            sums = later[depth % period].after(sums)
        done = n - blocks.first
        found[n] = later[period + done % period].after(sums)
    return found


def solutions_within(bounds: Bounds, box: Box) -> Iterator[Parts]:
    """In lexicographic order. For differences alone, every choice leads to one."""

    def choices(v: int, box: Box) -> Iterator[Box]:
        lows, highs = list(box[0]), list(box[1])
        for part in range(lows[v], int(highs[v]) + 1):
            lows[v] = highs[v] = part
            if narrower := bounds.narrowed((lows, highs), bounds.touching[v]):
                yield narrower

    path = [iter([box])]
    while path:
        if (chosen := next(path[-1], None)) is None:
            path.pop()
        elif len(path) > len(box[0]):
            yield tuple(chosen[0])
        else:
            path.append(choices(len(path) - 1, chosen))


def _allowed(v: int, constraints: Iterable[Constraint], at: dict[int, int], box: Box) -> range:
    """The parts that v may have, when the other parts of these constraints are known."""
    low, high = box[0][v], int(box[1][v])
    for terms, constant in constraints:
        rest = constant + sum(c * at[x] for x, c in terms if x != v)
        if (own := dict(terms)[v]) > 0:
            low = max(low, -(rest // own))
        else:
            high = min(high, rest // -own)
    return range(low, high + 1)


def _breadth_first(piece: Piece) -> list[int]:
    """The new elements, in an order that crosses a strip from end to end."""
    touching, seen = Bounds(piece).touching, dict[int, None]()
    for roots in (piece.inputs, *((v,) for v in piece.new)):
        queue = [v for v in roots if v not in seen]
        seen.update(dict.fromkeys(queue))
        for v in queue:  # The list grows as elements are reached.
            near = sorted({x for c in touching[v] for x in c.elements if x not in seen})
            seen.update(dict.fromkeys(near))
            queue += near
    return [v for v in seen if v not in piece.inputs]
