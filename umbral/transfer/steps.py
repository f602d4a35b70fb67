"""The elementary step: add one element, then forget those that have no relation left to come.

The elements still needed are *live*, and go by their positions 0..k-1. A *state* sorts them by
their parts. If one labelling gives all the strict relations, ties are broken by label and a
state is a linear extension. Otherwise states record ties too. docs/how-it-works.md has more.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from posets.diagram import Diagram
from umbral.runtime.resources import require

State = tuple[tuple[int, ...], ...]
"""Groups of positions with equal parts, the lowest group first."""

EMPTY: tuple[State, ...] = ((),)
NO_ANCHOR = -1
_BYTES_PER_MOVE = 500


@dataclass(frozen=True)
class Step:
    """The new element takes position `size`; then only the positions in `keep` stay live."""

    size: int
    weight: int | None  # None if the step adds no element
    below: frozenset[int]
    above: frozenset[int]
    later: frozenset[int] | None  # those with larger labels; None if states record ties
    apart: frozenset[tuple[int, int]]  # where states record ties: pairs that may not tie
    keep: tuple[int, ...]


class Move(NamedTuple):
    """The term (divided / (1 - z) + plain) F^source(x_anchor -> x_anchor z), for z = x q^weight."""

    source: int
    anchor: int
    divided: int
    plain: int


@dataclass(frozen=True, eq=False)
class Table:
    """A step worked out for given states: the moves that make up each target state."""

    step: Step
    sources: tuple[State, ...]
    targets: tuple[State, ...]
    moves: tuple[tuple[Move, ...], ...]


def compile_steps(
    diagram: Diagram,
    order: Sequence[int],
    labels: Sequence[int] | None,
    inputs: Sequence[int] = (),
    outputs: Sequence[int] = (),
) -> list[Step]:
    """The steps that add the elements in `order` to `inputs`, and end with `outputs` live."""
    time = {v: i for i, v in enumerate(order)}
    needed = [max((time.get(u, -1) for u in row), default=-1) for row in diagram.neighbours]
    for v in outputs:
        needed[v] = len(order)
    # A pole from weight 0 cancels only in the sum over gaps, so then we forget after adding.
    fused = all(diagram.weights[v] for v in order)
    steps = []
    live = list(inputs)

    def push(v: int | None, kept: Sequence[int]) -> None:
        nonlocal live
        present = live if v is None else [*live, v]
        related = [] if v is None else [(i, u, v) for i, u in enumerate(live)]
        later = frozenset(i for i, u, w in related if labels and labels[u] > labels[w])
        pairs = [(i, j) for j in range(len(present)) for i in range(j)] if labels is None else []
        steps.append(
            Step(
                size=len(live),
                weight=None if v is None else diagram.weights[v],
                below=frozenset(i for i, u, w in related if diagram.down[w] >> u & 1),
                above=frozenset(i for i, u, w in related if diagram.down[u] >> w & 1),
                later=None if labels is None else later,
                apart=frozenset(
                    (i, j)
                    for i, j in pairs
                    if (min(present[i], present[j]), max(present[i], present[j])) in diagram.strict
                ),
                keep=tuple(map(present.index, kept)),
            )
        )
        live = list(kept)

    for i, v in enumerate(order):
        kept = outputs if i == len(order) - 1 else [u for u in (*live, v) if needed[u] > i]
        if fused:
            push(v, kept)
        else:
            push(v, [*live, v])
            push(None, kept)
    if not order:
        push(None, outputs)
    return steps


def tabulate(
    steps: Iterable[Step], sources: tuple[State, ...] = EMPTY, targets: tuple[State, ...] = ()
) -> list[Table]:
    """Work out the steps in turn. `targets`, if given, lists the states at the end."""
    tables: list[Table] = []
    for step in steps:
        tables.append(table_of(step, tables[-1].targets if tables else sources))
    if targets and (last := tables[-1]).targets != targets:
        rows = dict(zip(last.targets, last.moves, strict=True))
        tables[-1] = Table(
            last.step, last.sources, targets, tuple(rows.get(s, ()) for s in targets)
        )
    return tables


def require_states(count: int, live: int) -> None:
    """Refuse to go on unless a step from so many states fits the budget."""
    require(_BYTES_PER_MOVE * 2 * (live + 1) * count, "the states of the interface")


@lru_cache(maxsize=256)
def table_of(step: Step, sources: tuple[State, ...]) -> Table:
    require_states(len(sources), step.size)
    place = {old: new for new, old in enumerate(step.keep)}
    sums: dict[State, tuple[Counter[tuple[int, int]], Counter[tuple[int, int]]]] = {}
    for source, state in enumerate(sources):
        for grown, terms in _placements(step, state):
            if any(i in group and j in group for i, j in step.apart for group in grown):
                continue
            groups = (tuple(sorted(place[i] for i in group if i in place)) for group in grown)
            target = tuple(group for group in groups if group)
            divided, plain = sums.get(target) or sums.setdefault(target, (Counter(), Counter()))
            for anchor, first, second in terms:
                divided[source, anchor] += first
                plain[source, anchor] += second
    targets = tuple(sorted(sums))
    moves = tuple(
        tuple(Move(*key, c, plain[key]) for key, c in divided.items() if c or plain[key])
        for divided, plain in map(sums.__getitem__, targets)
    )
    return Table(step, sources, targets, moves)


def _placements(step: Step, state: State) -> Iterator[tuple[State, list[tuple[int, int, int]]]]:
    """Each place for the new element, with the terms (anchor, divided, plain) of its sum."""
    if step.weight is None:
        yield state, [(NO_ANCHOR, 0, 1)]
        return
    floor = max((g for g, group in enumerate(state) if step.below.intersection(group)), default=-1)
    ceiling = min(
        (g for g, group in enumerate(state) if step.above.intersection(group)), default=len(state)
    )
    # The sum of z^b over L <= b <= U is (z^L - z^(U+1)) / (1 - z). Where an end lies one past
    # a neighbour's part, its term gains a factor z, and z / (1 - z) = 1 / (1 - z) - 1.
    for gap in range(floor + 1, ceiling + 1):
        terms = [(NO_ANCHOR, 1, 0)]
        if gap:
            left = state[gap - 1][0]
            terms = [(left, 1, -(step.later is None or left in step.later))]
        if gap < len(state):
            right = state[gap][0]
            terms.append((right, -1, int(step.later is not None and right in step.later)))
        yield (*state[:gap], (step.size,), *state[gap:]), terms
    if step.later is None:
        for g in range(max(floor, 0), min(ceiling + 1, len(state))):
            yield (*state[:g], (*state[g], step.size), *state[g + 1 :]), [(state[g][0], 0, 1)]
