"""The search for states that close: over directions, shifts, sizes of G and orders of elements."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice, pairwise, permutations
from typing import NamedTuple

from posets.errors import InputError, TooLargeError
from posets.gaps.systems import Blocks, Constrained
from posets.names import excerpt
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial
from umbral.gaps import members
from umbral.gaps.differences import FLOOR, Differences, least_parts, without_implied_bounds
from umbral.gaps.shifts import shifted_blocks
from umbral.gaps.states import FallsInside, Move, State, Step, matrix_of
from umbral.runtime.resources import current, require
from umbral.transfer.symbolic.matrices import check_names, stand_in
from umbral.transfer.symbolic.stepwise import Stage, Stages, Stepwise

# In each direction, all attempts together may make so many moves.
_MOST_MOVES, _BYTES_PER_MOVE = 200_000, 700
_MOST_ORDERS, _FEW_MOVES = 24, 2000


class Steps(NamedTuple):
    """The umbral recurrence from the member `blocks.first` on."""

    blocks: Blocks
    start: Stages
    repeat: tuple[Stages, ...]
    ends: tuple[Stages, ...]
    auxiliary: str | None  # the weight of the elements of weight 0
    shifts: tuple[tuple[int, ...], ...]  # for each interface: what its x's take from the parts
    has_floor: bool
    has_differences_of_series: bool


class _Stuck(Exception):
    """Why an attempt failed."""


class _TooManyMoves(_Stuck):
    """The states may close, but they would not fit."""


def stepwise_with_gaps(family: Constrained) -> Stepwise:
    if not family.is_family:
        raise InputError("only a family has a recurrence; a file needs n, or `in:` and `out:`")
    steps = steps_of(family)
    blocks, period = steps.blocks, len(steps.repeat)
    if steps.auxiliary:
        # By these members, every element that will ever be unbounded has appeared.
        settled = blocks.first + period * (max(len(x.inputs) for x in blocks.repeat) + 1)
        for n in range(settled, settled + period):
            members.check_convergence(family.system(n))
    before = tuple(map(members.function_of, blocks.before))
    notes = ("Here a P-partition is a solution of the constraints, with no part below 0.",)
    return Stepwise(
        steps.start, steps.repeat, steps.ends, before, steps.auxiliary, notes + blocks.notes
    )


def steps_if_any(family: Constrained) -> Steps | None:
    with suppress(InputError, TooLargeError):
        return steps_of(family)
    # The clock, if one runs, may have been the cause.
    require(0, "the states")
    return None


def steps_of(family: Constrained) -> Steps:
    if isinstance(found := _searched(family), Exception):
        raise type(found)(*found.args)
    return found


@lru_cache(maxsize=8)
def _searched(family: Constrained) -> Steps | InputError | TooLargeError:
    """Steps with no element between two others are best, as they give proofs. Then rising ones."""
    check_names(variables := members.variables_of(family))
    found, reasons = [], []
    for blocks in map(family.blocks, (False, True)):
        if isinstance(blocks, str):
            continue
        try:
            found.append(_Closure(blocks, stand_in(variables)).steps())
            if not found[-1].has_differences_of_series:
                return found[-1]
        except _Stuck as reason:
            reasons.append(reason)
    if found:
        return min(found, key=lambda steps: steps.has_floor)
    advice = "Its members can still be counted, one n at a time"
    if not reasons:
        return InputError(f"no block repeats in this family: {family.blocks(False)}. {advice}")
    if not any(isinstance(reason, _TooManyMoves) for reason in reasons):
        return InputError(f"no umbral matrix was found: {reasons[0]}. {advice}")
    return TooLargeError(
        f"the states would not fit: they need more than {_MOST_MOVES:,} terms, as a gap is too "
        f"large or an interface too wide. {advice}"
    )


class _Table(NamedTuple):
    """A step, with the states met so far. One step's targets are the next one's sources."""

    block: Differences
    step: Step
    sources: dict[State, None]
    targets: dict[State, None]
    moves: dict[State, list[Move]]


class _Closure:
    """In one direction. The blocks are listed as the start, the cycle and then the ends."""

    def __init__(self, blocks: Blocks, stand_in: Monomial) -> None:
        self._blocks, self._stand_in = blocks, stand_in
        self._period, self._moves, self._has_series = len(blocks.repeat), 0, False

    def steps(self) -> Steps:
        """Try a shift of the parts, and then each size of G. Raises _Stuck if all fail."""
        pieces = [self._blocks.start, *self._blocks.repeat, *self._blocks.ends]
        period = self._period
        for piece in pieces:
            if odd := [c.text(piece.names) for c in piece.constraints if not c.is_difference()]:
                raise _Stuck(f"`{excerpt(odd[0])}` is not a difference of two parts")
        start, *later = map(Differences.of, pieces)
        later = [*chain(*without_implied_bounds(start, later[:period], later[period:]))]
        blocks, needs_floor = [start, *later], any(block.uses_floor() for block in later)
        if shifted := shifted_blocks(blocks, period, needs_floor):
            with suppress(FallsInside):
                return self._closed(shifted, 1, needs_floor)
        least, reasons = max(block.least_open_step() for block in later), []
        for size in sorted({*range(least, least + 5), *(least << k for k in range(5))}):
            # A larger G helps if steps are bounded, which a geometric series seldom leaves them.
            if size > least + 2 and self._has_series and self._moves > _FEW_MOVES:
                break
            # Even if no bound needs the floor, an element may be placed from it.
            for has_floor in (True,) if needs_floor else (False, True):
                try:
                    return self._closed(blocks, size, has_floor)
                except FallsInside as fall:
                    reasons.append(f"in the step that adds {excerpt(fall.args[0])}, its part")
                except _Stuck:
                    # What stood in the way of a small G says more than the size of a large one.
                    if not reasons:
                        raise
        raise _Stuck(
            f"{reasons[0]} can fall below another by an amount that no state records. Other "
            "orders, larger states and the other direction did not help"
        )

    def _closed(self, blocks: Sequence[Differences], size: int, has_floor: bool) -> Steps:
        """The states between blocks do not depend on the orders, so each is chosen by itself."""
        choices, first_fall = list(map(_orders, blocks)), None
        orders = list(map(next, choices))
        while True:
            tables = self._tables(blocks, orders, size, has_floor)
            if (stuck := self._explore(tables)) is None:
                return self._written(tables, has_floor)
            number, element = stuck
            first_fall = first_fall or FallsInside(blocks[number].piece.names[element])
            if (order := next(choices[number], None)) is None:
                raise first_fall
            orders[number] = order

    def _tables(
        self,
        blocks: Sequence[Differences],
        orders: Sequence[Sequence[int]],
        size: int,
        has_floor: bool,
    ) -> list[list[_Table]]:
        """An empty table for each step. Blocks that meet at a cut share one set of states."""
        period, floor, found = self._period, (FLOOR,) if has_floor else (), []
        cuts: list[dict[State, None]] = [{} for _ in range(period)]
        entering: list[dict[State, None]] = [{(0,): None}, *cuts, *cuts]
        leaving = [*cuts, cuts[0], *({} for _ in cuts)]
        for i, (block, order) in enumerate(zip(blocks, orders, strict=True)):
            live = (*(floor if i else [FLOOR]), *block.piece.inputs)
            outputs = (*floor, *block.piece.outputs) if i <= period else ()
            own = max(size, block.least_open_step())
            steps = list(_steps(block, order, live, outputs, own, size))
            states: list[dict[State, None]] = [entering[i], *({} for _ in steps[1:]), leaving[i]]
            sides = zip(steps, pairwise(states), strict=True)
            found.append([_Table(block, step, *pair, {}) for step, pair in sides])
        return found

    def _explore(self, tables: Sequence[Sequence[_Table]]) -> tuple[int, int] | None:
        """Find the moves from every state that is reached; or else a block and an element of it
        that stands in the way."""
        while any(len(t.moves) < len(t.sources) for own in tables for t in own):
            for number, table in ((i, t) for i, own in enumerate(tables) for t in own):
                for state in list(table.sources)[len(table.moves) :]:
                    try:
                        moves = list(islice(table.step.moves(state), _MOST_MOVES + 1))
                    except FallsInside as fall:
                        return number, fall.args[0]
                    self._moves += 1 + len(moves)
                    if self._moves > _MOST_MOVES:
                        raise _TooManyMoves
                    table.moves[state] = moves
                    self._has_series |= any(move.sign for move in moves)
                    table.targets.update((move.target, None) for move in moves)
                require(_BYTES_PER_MOVE * sum(map(len, table.moves.values())), "the states")
                current().report("listing the states", len(table.moves), len(table.sources))
        return None

    def _written(self, tables: Sequence[Sequence[_Table]], has_floor: bool) -> Steps:
        every, period = [table for own in tables for table in own], self._period
        for table in every:
            # With no solution, one state stands for all, and its function is 0.
            if not table.targets:
                table.targets[(0,) * len(table.step.kept)] = None
        stages = [tuple(self._stage(t, t is own[-1]) for t in own) for own in tables]
        pieces = [own[0].block.piece for own in tables]
        has_zero = any(not piece.weights[v] for piece in pieces for v in piece.new)
        entered = (own[0].block for own in tables[1 : period + 1])
        return Steps(
            self._blocks,
            stages[0],
            tuple(stages[1 : period + 1]),
            tuple(stages[period + 1 :]),
            self._stand_in[0][0] if has_zero else None,
            tuple(tuple(block.shifts.get(v, 0) for v in block.piece.inputs) for block in entered),
            has_floor,
            any(move.sign < 0 for t in every for moves in t.moves.values() for move in moves),
        )

    def _stage(self, table: _Table, is_last: bool) -> Stage:
        block, step, names = table.block, table.step, table.block.piece.names
        kept, rise = [v for v in step.kept if v != FLOOR], block.rise if is_last else 0
        weight: Monomial = ()
        powers = [(x, rise) for x in monomials.catalytic(len(kept))]
        if step.new is not None:
            weight = block.piece.weights[step.new] or self._stand_in
            powers += monomials.power(weight, block.shifts.get(step.new, 0))
        moves = {state: table.moves.get(state, []) for state in sorted(table.sources)}
        taken = (block.shifts.get(v, 0) - rise for v in kept)
        present = (v for v in (*step.live, step.new) if v is not None and v != FLOOR)
        return Stage(
            matrix_of(step, moves, sorted(table.targets), weight, monomials.monomial(powers)),
            None if step.new is None else names[step.new],
            tuple(names[v] for v in present if v not in kept),
            tuple(
                f"{names[v]} less {s}" if s else names[v] for v, s in zip(kept, taken, strict=True)
            ),
        )


def _orders(block: Differences) -> Iterator[Sequence[int]]:
    """As declared; with each element after those that it cannot be less than; and then others."""
    new, upward = block.piece.new, {(y, x): 0 for (x, y), g in block.gaps.items() if g >= 0}
    yield new
    rising = sorted(new, key=lambda v: len(least_parts(upward, {v: 0})))
    others = map(tuple, (rising, new[::-1], *islice(permutations(new), _MOST_ORDERS)))
    yield from (order for order in dict.fromkeys(others) if list(order) != new)


def _steps(
    block: Differences,
    order: Sequence[int],
    live: tuple[int, ...],
    outputs: tuple[int, ...],
    size: int,
    size_after: int,
) -> Iterator[Step]:
    waiting = dict(block.gaps)
    for i, v in enumerate(order or [None], 1):
        present = live if v is None else (*live, v)
        met = {pair: waiting.pop(pair) for pair in list(waiting) if {*pair} <= {*present}}
        needed = {FLOOR, *outputs, *chain(*waiting)}
        is_last = i >= len(order)
        kept = outputs if is_last else tuple(x for x in present if x in needed)
        yield Step(live, v, kept, met, size, size_after if is_last else size)
        live = kept
