"""From which member on the first terms of a family's series repeat.

Below degree T, only the *light* elements count: those with less than T weight at or above
them. Which elements of one interface lie below which of a later or an earlier one is a power of
a Boolean matrix, so it is periodic after a while. Hence the weight above an element grows by
the same amount, its *gain*, in each period to its right, and likewise to its left.

If every element that the cycle creates has a gain on some side, the light ones lie within a
known distance of the ends, and the poset that they form repeats with that period. If one has
no gain, every period adds another light element, and some coefficient grows for ever, unless
strict relations push the least weight past every bound.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from posets.diagram import bits, mask_of
from posets.errors import InputError
from posets.family import Family, PlacedBlock, end_fits, member_pieces
from posets.names import display
from posets.order.structure import least_parts
from posets.poset import Poset, places_of, weighted_by_degree
from umbral.algebra.packing import check_convergence


class Settling(NamedTuple):
    """From member `start` on, the first terms depend only on n modulo `period`."""

    start: int
    period: int


def settling(family: Family, terms: int) -> Settling:
    """Raises InputError if the coefficients never settle."""
    wait, period = _periodicity(family)
    margin = wait + period + 1
    probe = _Probe(family, 2 * margin + 1)
    sides = probe.created(0, period), probe.created(2 * margin + 1 - period, period)
    gains = {
        v: [probe.weigh(probe.up[v] & side) for side in sides] for v in bits(probe.touched(margin))
    }
    for v in bits(probe.created(margin, 1)):
        if not any(gains[v]):
            name = display(probe.labels[v][0])
            raise InputError(
                f"the series has no limit: every cycle adds a copy of {name}, with only a "
                "bounded weight above it, so the coefficients never settle"
            )
    least = min((gain for pair in gains.values() for gain in pair if gain), default=terms + 1)
    reach = wait + 1 + period * -(-terms // least)
    length = len(family.repeat)
    return Settling(family.first + length * (2 * reach + margin), length * period)


def vanishes(family: Family) -> bool:
    """Whether the least weight grows without bound, so that the limit is 0.

    Raises InputError if the members diverge. Far from both ends a member depends only on its
    length modulo the period, so one member of each such length tells.
    """
    wait, period = _periodicity(family)
    margin, length = wait + period + 1, len(family.repeat)
    shortest = (2 * margin + period) * length
    depths = filter(partial(end_fits, family), range(shortest, shortest + period * length))
    members = {family.first + depth: family.member(family.first + depth) for depth in depths}
    for poset in members.values():
        check_convergence(poset)
    middle = range(margin * length + 1, (margin + period) * length + 1)
    return all(
        _grows(poset, member_pieces(family, n), middle, margin * length, length)
        for n, poset in members.items()
    )


def far_out(family: Family, terms: int) -> Settling:
    """If the limit vanishes: members from which the first terms are all 0, as a check of that."""
    wait, period = _periodicity(family)
    margin, length = wait + period + 1, len(family.repeat)
    return Settling(family.first + length * margin * (terms + 4), length * period)


def _grows(
    poset: Poset,
    pieces: Sequence[PlacedBlock],
    middle: range,
    reach: int,
    length: int,
) -> bool:
    """There are two ways. Each period may force another weighted element to be positive. Or a
    strict relation may lie below its own copy in another cycle, so that the copies climb for ever,
    with some weight above them."""
    diagram = weighted_by_degree(poset)
    floor = least_parts(diagram, diagram.strict)
    for i in middle:
        block, name = pieces[i]
        created = places_of(poset, set(name.values()) - set(pieces[i - 1][1].values()))
        if any(floor[v] and diagram.weights[v] for v in created):
            return True
        copies = pieces[i - reach : i + reach + 1 : length]
        for a, b in block.poset.strict_relations():
            climbs = any(poset.is_lequal(name[b], copy[a]) for _, copy in copies)
            if climbs and diagram.weigh(diagram.up[poset.elements.index(name[b])]):
                return True
    return False


class _Probe:
    """So many whole cycles with no end block, weighted by the degree in q."""

    def __init__(self, family: Family, cycles: int) -> None:
        self._length = len(family.repeat)
        bare = Family(family.repeat, start=family.start)
        self._poset: Poset = bare.member(cycles * self._length)
        self._names = [name for _, name in member_pieces(bare, cycles * self._length)]
        self.labels: Sequence[tuple[object, int]] = self._poset.elements  # type: ignore[assignment]
        diagram = weighted_by_degree(self._poset)
        self.up, self.weigh = diagram.up, diagram.weigh

    def created(self, first: int, cycles: int) -> int:
        blocks = range(first * self._length + 1, (first + cycles) * self._length + 1)
        return mask_of(v for v, (_, block) in enumerate(self.labels) if block in blocks)

    def touched(self, cycle: int) -> int:
        names = self._names[cycle * self._length + 1 : (cycle + 1) * self._length + 1]
        return mask_of(places_of(self._poset, (x for name in names for x in name.values())))


def _periodicity(family: Family) -> tuple[int, int]:
    """After how many cycles the order between two interfaces repeats, and with what period."""
    k = len(family.repeat[0].inputs)
    rightward = leftward = tuple(1 << i for i in range(k))
    seen: dict[object, int] = {}
    while (rightward, leftward) not in seen:
        seen[rightward, leftward] = len(seen)
        for block, back in zip(family.repeat, reversed(family.repeat), strict=True):
            rightward = _reach(rightward, block.poset, block.inputs, block.outputs)
            leftward = _reach(leftward, back.poset, back.outputs, back.inputs)
    return seen[rightward, leftward], len(seen) - seen[rightward, leftward]


def _reach(
    sets: Sequence[int], poset: Poset, near: Sequence[object], far: Sequence[object]
) -> tuple[int, ...]:
    """For each set of positions in `near`, the positions in `far` that lie at or above one."""
    return tuple(
        mask_of(
            j for j, y in enumerate(far) if any(poset.is_lequal(near[i], y) for i in bits(mask))
        )
        for mask in sets
    )
