"""How large the ideal lattice is, without building it."""

import math
import operator
import random
from collections import Counter
from typing import NamedTuple

from flint import fmpz_poly

from posets.diagram import Diagram
from posets.order.structure import chain_cover, depth_first_extension, levels
from umbral.estimates.frontier import narrowest_order, undecided_states
from umbral.estimates.spans import ideals_and_covers
from umbral.estimates.thinning import survivors
from umbral.runtime.resources import require
from umbral.tasks.costs import capped
from umbral.tasks.remembering import remembered

# States kept at one time. Past this, a weighted sample of them stands for all.
_MOST_STATES, _THIN_STATES = 200, 16
# An antichain of this size alone gives more ideals than any memory holds.
_HOPELESS_WIDTH = 45
_MOST_LIGHT_WORK = 100_000
# In a long, narrow lattice, about how much wider the widest layer is than the mean.
_UNEVEN_LAYERS = 1.5
# For the bits of a count, sizing the lattice pays only below this size and this mean level.
_LARGEST_SIZED, _WIDEST_SIZED = 3000, 12

_Moments = tuple[int, int, int]
"""Over a set of ideals: their number, the sum of their sizes, and the sum of the squares."""


class LatticeSize(NamedTuple):
    ideals: float
    covers: float
    widest: float

    @property
    def bits_per_element(self) -> float:
        """Of the number of linear extensions: each step of a path has about so many choices."""
        return math.log2(max(self.covers / self.ideals, 1.1))


def require_closure(diagram: Diagram) -> None:
    """Principal ideals and filters take a bit for each pair of elements."""
    require(len(diagram) ** 2 / 4, "comparing the elements")


@remembered
def lattice_size(diagram: Diagram) -> LatticeSize:
    """The number of ideals is exact for a thin poset, and else an unbiased estimate."""
    if found := ideals_and_covers(diagram):
        return LatticeSize(*found, widest=_UNEVEN_LAYERS * found[0] / len(diagram))
    width = max(Counter(levels(diagram)).values(), default=0)
    if width > _HOPELESS_WIDTH:
        return LatticeSize(capped(2**width), capped(2**width * width), capped(2**width // width))
    require_closure(diagram)
    width = len(chain_cover(diagram))
    count, first, second = _thin_moments(diagram) or _sampled_moments(diagram)
    spread = math.sqrt(max((second * count - first**2) / count**2, 0.25))
    ideals = capped(max(count, 2**width))
    degree = min(0.9 * width, 0.45 * math.log2(ideals) + 0.5)
    return LatticeSize(ideals, ideals * max(degree, 1), ideals / (2.5 * spread))


def _thin_moments(diagram: Diagram) -> _Moments | None:
    """For a long, thin poset any linear extension will do, so no order need be sought."""
    for states in undecided_states(diagram, range(len(diagram)), (1, 0, 0), _take, _merge):
        if len(states) > _THIN_STATES:
            return None
    return states[0]


def _sampled_moments(diagram: Diagram) -> _Moments:
    found = narrowest_order(diagram, _MOST_STATES)
    order = found[0] if found else depth_first_extension(diagram)
    generator = random.Random(0)
    for states in undecided_states(diagram, order, (1, 0, 0), _take, _merge):
        if len(states) > _MOST_STATES:
            _thin_out(states, generator)
    return states[0]


def count_bits(diagram: Diagram) -> float:
    """About the bits of the number of linear extensions, or else those of N!."""
    size = len(diagram)
    if size < _LARGEST_SIZED and size / (max(levels(diagram), default=0) + 1) < _WIDEST_SIZED:
        return size * lattice_size(diagram).bits_per_element
    return math.lgamma(size + 1) / math.log(2)


def light_lattice_size(diagram: Diagram, cap: int) -> LatticeSize:
    """Of the ideals that weigh less than `cap`. The weights are in q alone."""
    ideals = _light_ideals(diagram, cap)
    degree = min(1 + math.log2(ideals) / 2, len(chain_cover(diagram)))
    return LatticeSize(ideals, ideals * degree, ideals / 4)


def _light_ideals(diagram: Diagram, cap: int) -> float:
    order = depth_first_extension(diagram)
    weights = [diagram.weigh(ideal) for ideal in diagram.down]
    known, count = 0, fmpz_poly([1])
    while known < cap:
        trial, work = min(max(known + known // 2, 4), cap), 0

        def take(value: fmpz_poly, taken: int, trial: int = trial) -> fmpz_poly:
            weight = min(diagram.weigh(taken), trial)
            return value.truncate(trial - weight).left_shift(weight)

        light = [v for v in order if weights[v] < trial]
        for states in undecided_states(diagram, light, fmpz_poly([1]), take, operator.add):
            work += len(states)
            if work > _MOST_LIGHT_WORK and known:
                # The logarithm of the count grows like a power of the weight.
                half, whole = (math.log(int(count.truncate(k)(1)) + 1) for k in (known // 2, known))
                growth = min(math.log2(whole / half), 1)
                return math.exp(min(whole * (cap / known) ** (0.85 * growth), 300))
        known, count = trial, sum(states.values(), fmpz_poly())
    return capped(int(count(1)))


def _take(value: _Moments, taken: int) -> _Moments:
    (count, first, second), k = value, taken.bit_count()
    return count, first + k * count, second + 2 * k * first + k * k * count


def _merge(a: _Moments, b: _Moments) -> _Moments:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def _thin_out(states: dict[int, _Moments], generator: random.Random) -> None:
    promises = {state: value[0] << state.bit_count() // 4 for state, value in states.items()}
    earlier = states.copy()
    states.clear()
    for state, k in survivors(promises, _MOST_STATES // 2, generator):
        count, first, second = earlier[state]
        states[state] = k * count, k * first, k * second
