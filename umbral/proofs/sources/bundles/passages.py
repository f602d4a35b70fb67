"""The paths of an automaton with one counter, as polynomial equations for their series.

Inside the clip, an unknown sums the paths from a position to the end. Beyond it the moves do not
depend on the level, and an unknown sums the *first passages* from one control to another, a level
further in. Such a passage is a move inwards; or a level move and a passage; or a move outwards and
two passages.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpz_mpoly

from umbral.holonomic.algebraic.equations import Equations
from umbral.holonomic.algebraic.fields import ONE
from umbral.holonomic.algebraic.graphs import postorder
from umbral.holonomic.ring import Undecided
from umbral.proofs.sources.bundles.automaton import Automaton, Control
from umbral.runtime.resources import current

_MOST_SUMMANDS = 100_000


class _Paths(NamedTuple):
    """With a `goal`, the first passages to it from a level of +-clip."""

    control: Control
    level: int
    goal: Control | None = None


_Row = list[tuple[fmpz_mpoly, tuple[_Paths, ...]]]


def equations_of(automaton: Automaton) -> Equations:
    """The unknowns are numbered in postorder, and none is 0 for want of a path."""
    goals, rows, size = _goals(automaton), dict[_Paths, _Row](), 0
    whole = _Paths(automaton.start, 0)

    def uses(paths: _Paths) -> list[_Paths]:
        nonlocal size
        if paths not in rows:
            rows[paths] = list(_summands(paths, automaton, goals))
            current().report("writing the algebraic equations", size, _MOST_SUMMANDS)
            if (size := size + len(rows[paths])) > _MOST_SUMMANDS:
                raise Undecided("it has too many algebraic equations")
        return [other for _, others in rows[paths] for other in others]

    # An unknown is alive if one of its summands has only live ones. Repeat until none is added.
    order, alive, count = postorder(whole, uses, set()), set[_Paths](), -1
    while count < len(alive):
        count = len(alive)
        for paths in order:
            if any(alive.issuperset(others) for _, others in rows[paths]):
                alive.add(paths)
    rows = {x: [(c, others) for c, others in rows[x] if alive.issuperset(others)] for x in order}
    number = {paths: i for i, paths in enumerate(postorder(whole, uses, set()))}
    return [
        [(c, tuple(number[x] for x in others)) for c, others in rows[paths]] for paths in number
    ]


def _goals(automaton: Automaton) -> dict[tuple[Control, int], dict[Control, None]]:
    """For each position at the clip: the controls that a first passage can end in, in order."""
    goals = defaultdict[tuple[Control, int], dict[Control, None]](dict)
    outer = [position for position in automaton.moves if abs(position[1]) == automaton.clip]
    count = -1
    while count < sum(map(len, goals.values())):
        count = sum(map(len, goals.values()))
        current().report("writing the algebraic equations", count, _MOST_SUMMANDS)
        for control, level in reversed(outer):
            for after, change, _ in automaton.moves[control, level]:
                ends = [after]
                for _ in range(1 + (change if level > 0 else -change)):
                    ends = list({goal: None for end in ends for goal in goals[end, level]})
                goals[control, level].update(dict.fromkeys(ends))
    return goals


def _summands(
    paths: _Paths, automaton: Automaton, goals: dict[tuple[Control, int], dict[Control, None]]
) -> Iterator[tuple[fmpz_mpoly, tuple[_Paths, ...]]]:
    control, level, goal = paths
    if paths == _Paths(automaton.final, 0):
        yield ONE, ()
    for after, change, weight in automaton.moves.get((control, level), ()):
        if goal is None and abs(level + change) < automaton.clip:
            yield weight, (_Paths(after, level + change),)
        elif goal is None:
            for back in goals[after, level + change]:
                yield weight, (_Paths(after, level + change, back), _Paths(back, level))
        elif change * level > 0:
            for back in goals[after, level]:
                if goal in goals[back, level]:
                    yield weight, (_Paths(after, level, back), _Paths(back, level, goal))
        elif change == 0 and goal in goals[after, level]:
            yield weight, (_Paths(after, level, goal),)
        elif change and after == goal:
            yield weight, ()
