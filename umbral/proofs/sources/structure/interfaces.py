"""The matrix by which a cycle acts on the lists of parts that occur on an interface."""

from collections.abc import Callable, Iterable, Mapping

from umbral.holonomic.ring import Polynomial
from umbral.holonomic.systems import Row
from umbral.runtime.resources import current

MOST_STATES = 1000

Parts = tuple[int, ...]


def states_and_matrix(
    first: Iterable[Parts], after_cycle: Callable[[Parts], Mapping[Parts, Polynomial]]
) -> tuple[list[Parts], list[Row]] | None:
    """All the states that the `first` lead to, and a row for each. None if they are too many."""
    states = list(first)
    place, rows = {parts: i for i, parts in enumerate(states)}, dict[int, Row]()
    for j, parts in enumerate(states):  # The list grows as states are reached.
        if len(states) > MOST_STATES:
            return None
        current().report("building the transfer matrix", j, len(states))
        for after, weight in after_cycle(parts).items():
            if after not in place:
                place[after] = len(states)
                states.append(after)
            rows.setdefault(place[after], {})[j] = weight
    return states, [rows.get(i, {}) for i in range(len(states))]
