"""A poset as a stack of chains, of which none lies above a later one.

An ideal is then a point (l_0, ..., l_(k-1)): how many elements it holds of each chain. Each
coordinate runs from 0 to a limit that the earlier ones set, so the ideals can be walked like an
odometer. Those that differ only in the last coordinate form a *run*.
"""

import random
from bisect import bisect, bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from posets.diagram import Diagram
from umbral.tasks.remembering import remembered

# The kernels are compiled for these numbers of chains, and empty chains make up the number. With
# more, the runs would be too short to pay.
CHAIN_COUNTS = (4, 6, 9)
# A slab's cells and the nodes of its tree are numbered in 32 bits.
MOST_CELLS = 2**31 - 2
_SAMPLES = 200
# Many like chains could make the search for a mirror long.
_MOST_TRIALS = 300

Heights = Sequence[int]
"""An ideal, as how many elements it holds of each chain."""


class Stack(NamedTuple):
    """`limits[i][j][l]` is how much of chain j may lie in an ideal that has l of chain i < j.

    `covers[i][j]` lists the covers from chain i to chain j, by their places in those chains.
    """

    chains: list[list[int]]
    covers: list[list[set[tuple[int, int]]]]
    limits: list[list[list[int]]]

    def point(self, ideal: int) -> list[int]:
        return [bisect(chain, False, key=lambda v: not ideal >> v & 1) for chain in self.chains]


class StackSize(NamedTuple):
    ideals: float
    runs: float


@remembered
def stack_of(diagram: Diagram) -> Stack | None:
    """Take off the longest chain that is an ideal, again and again. None if that takes too many."""
    chains: list[list[int]] = []
    # For each element, its lower covers that are not yet taken off.
    waiting = list(map(len, diagram.lower))
    minimal = {v for v, count in enumerate(waiting) if not count}
    while minimal:
        if len(chains) == CHAIN_COUNTS[-1]:
            return None
        chains.append(_longest_lowest_chain(diagram, minimal, waiting))
        for v in chains[-1]:
            minimal.remove(v)
            for u in diagram.upper[v]:
                waiting[u] -= 1
                if not waiting[u]:
                    minimal.add(u)
    while len(chains) not in CHAIN_COUNTS:
        # They cost least early on, but the first three chains are tiled and the last has the runs.
        chains.insert(min(3, len(chains) - 1), [])
    place = {v: (i, height) for i, chain in enumerate(chains) for height, v in enumerate(chain)}
    covers: list[list[set[tuple[int, int]]]] = [[set() for _ in chains] for _ in chains]
    for u, v in diagram.covers:
        covers[place[u][0]][place[v][0]].add((place[u][1], place[v][1]))
    limits = [
        [_limits(covers[i][j], len(lower), len(upper)) for j, upper in enumerate(chains)]
        for i, lower in enumerate(chains)
    ]
    return Stack(chains, covers, limits)


def _longest_lowest_chain(diagram: Diagram, minimal: set[int], waiting: list[int]) -> list[int]:
    """Climb, breadth first, to the elements that wait for nothing but the one below them."""
    reached, under = sorted(minimal), dict[int, int]()
    for v in reached:
        for u in diagram.upper[v]:
            if waiting[u] == 1:
                under[u] = v
                reached.append(u)
    chain = reached[-1:]
    while chain[-1] in under:
        chain.append(under[chain[-1]])
    return chain[::-1]


def _limits(covers: set[tuple[int, int]], lower: int, upper: int) -> list[int]:
    """Without element a of the lower chain, the upper one stops short of the b that covers it."""
    stops = [upper] * (lower + 1)
    for a, b in covers:
        stops[a] = b
    return list(accumulate(reversed(stops), min))[::-1]


def twin_chain(stack: Stack, weights: Sequence[int]) -> int | None:
    """An s for which exchanging chains s and s + 1 is an automorphism. Neither is first or last."""
    count = len(stack.chains)
    for s in range(1, count - 2):
        image = [*range(s), s + 1, s, *range(s + 2, count)]
        first, second = ([weights[v] for v in stack.chains[i]] for i in (s, s + 1))
        pairs = ((i, j) for i in range(count) for j in range(count))
        kept = (stack.covers[i][j] == stack.covers[image[i]][image[j]] for i, j in pairs)
        if first and first == second and all(kept):
            return s
    return None


def mirror_chains(stack: Stack) -> tuple[int, ...] | None:
    """For each chain another, such that laying it upside down on that one reverses the order."""
    lengths = list(map(len, stack.chains))

    def is_reversed(i: int, j: int, images: tuple[int, ...]) -> bool:
        turned = {(lengths[j] - 1 - b, lengths[i] - 1 - a) for a, b in stack.covers[i][j]}
        return turned == stack.covers[images[j]][images[i]]

    # Each trial has the images of the first few chains, which fit each other.
    trials: list[tuple[int, ...]] = [()]
    for _ in range(_MOST_TRIALS):
        if not trials or len(trials[-1]) == len(lengths):
            return trials[-1] if trials else None
        images = trials.pop()
        i = len(images)
        for image, length in enumerate(lengths):
            longer = (*images, image)
            fits = (is_reversed(j, i, longer) and is_reversed(i, j, longer) for j in range(i))
            if image not in images and length == lengths[i] and all(fits):
                trials.append(longer)
    return None


def stack_size(stack: Stack, full_chains: int = 0, largest: int | None = None) -> StackSize:
    """Of the ideals that hold the first so many chains; for `largest`, see `slabs.slab_of`.

    This is Knuth's unbiased estimate: walk down the odometer at random, and divide by the chance
    of the walk.
    """
    generator, lengths = random.Random(0), list(map(len, stack.chains))
    samples, ideals, runs = min(_SAMPLES, sum(lengths) + 1), 0.0, 0.0
    for _ in range(samples):
        tops, weight, need = lengths, 1.0, 0
        room = sum(lengths) if largest is None else largest
        for i in range(full_chains, len(lengths) - 1):
            # Most ideals lie beyond the larger choices, so choice l has a chance like l + 1.
            choices = min(tops[i], room - need) + 1
            here = max(generator.sample(range(choices + 1), 2)) - 1
            weight *= choices * (choices + 1) / 2 / (here + 1)
            tops = [min(top, row[here]) for top, row in zip(tops, stack.limits[i], strict=True)]
            room -= here
            if largest is not None:
                need = max(need, bisect_left(stack.limits[0][i], here))
            if room < need:
                break
        else:
            runs, ideals = runs + weight, ideals + weight * (min(tops[-1], room - need) + 1)
    return StackSize(ideals / samples, runs / samples)
