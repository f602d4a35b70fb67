"""What is known about the recursion on connected filters before it runs.

The connected filters are the leaves of a binary tree. Take an undecided element whose principal
filter meets what has been taken so far; then either take all above it, or leave all below it.
No branch dies, so a weighted sample of each level gives an unbiased count of the leaves.
"""

import random
from collections import defaultdict

from flint import fmpz

from posets.diagram import Diagram
from umbral.algebra.dense import factorial_over
from umbral.estimates.thinning import survivors
from umbral.tasks.costs import capped

# Branches kept at one time. With the fewest, an estimate is seldom off by a third.
_FEWEST_BRANCHES, _MOST_BRANCHES = 120, 4000
# A closer look has a branch for so many filters, unless no memory could hold them.
_FILTERS_PER_BRANCH, _HOPELESS = 3000, 10**11
# A branch has about twice as many leaves for every so many undecided elements.
_ELEMENTS_THAT_DOUBLE = 3

_Branch = tuple[int, int]
"""The undecided elements, and those of them that may be taken next."""


def count_connected_filters(diagram: Diagram) -> float:
    """About how many there are. For a thin poset, exactly how many."""
    rough = _leaves(diagram, _FEWEST_BRANCHES)
    sample = min(rough // _FILTERS_PER_BRANCH, _MOST_BRANCHES)
    is_close_enough = sample <= _FEWEST_BRANCHES or rough > _HOPELESS
    return capped(rough if is_close_enough else _leaves(diagram, sample))


def _leaves(diagram: Diagram, sample: int) -> int:
    joining = list(diagram.down)
    for u, v in reversed(diagram.covers):
        joining[u] |= joining[v]
    undecided, branches = (1 << len(diagram)) - 1, dict[_Branch, int]()
    # The trees have a root for each maximal element that may be the first in a filter.
    for v in (v for v, above in enumerate(diagram.upper) if not above):
        branches[undecided ^ 1 << v, undecided & diagram.down[v] ^ 1 << v] = 1
        undecided &= ~diagram.down[v]
    leaves, generator = 0, random.Random(0)
    while branches:
        following: dict[_Branch, int] = defaultdict(int)
        for (undecided, choices), copies in branches.items():
            if not choices:
                leaves += copies
                continue
            v = choices.bit_length() - 1
            after_taking, after_leaving = undecided & ~diagram.up[v], undecided & ~diagram.down[v]
            following[after_taking, (choices | joining[v]) & after_taking] += copies
            following[after_leaving, choices & after_leaving] += copies
        branches = _within_reach(following, joining) if len(following) > sample else following
        branches = _sampled(branches, sample, generator) if len(branches) > sample else branches
    return leaves


def _within_reach(branches: dict[_Branch, int], joining: list[int]) -> dict[_Branch, int]:
    """Drop the undecided elements that can never join. They would make a branch that is about to
    end look promising, and keep equal branches apart."""
    merged: dict[_Branch, int] = defaultdict(int)
    for (undecided, choices), copies in branches.items():
        reached = waiting = choices
        while waiting and reached != undecided:
            v = waiting.bit_length() - 1
            fresh = joining[v] & undecided & ~reached
            reached, waiting = reached | fresh, waiting ^ 1 << v | fresh
        merged[reached, choices] += copies
    return merged


def _sampled(
    branches: dict[_Branch, int], sample: int, generator: random.Random
) -> dict[_Branch, int]:
    guesses = {
        (undecided, choices): copies << undecided.bit_count() // _ELEMENTS_THAT_DOUBLE
        for (undecided, choices), copies in branches.items()
    }
    # That guess can be far off, so half of the sample goes by the copies alone.
    guessed, counted = sum(guesses.values()), sum(branches.values())
    promises = {x: guesses[x] * counted + copies * guessed for x, copies in branches.items()}
    return {x: k * branches[x] for x, k in survivors(promises, 3 * sample // 4, generator)}


def most_extensions(diagram: Diagram) -> int:
    """A proven bound. Dropping relations only adds extensions, so keep one lower cover of each
    element, or one upper cover, and count the extensions of that forest by its hooks."""
    return min(_forest_extensions(diagram), _forest_extensions(diagram.dual()))


def _forest_extensions(diagram: Diagram) -> int:
    hooks = [1] * len(diagram)
    for v in reversed(range(len(diagram))):
        if diagram.lower[v]:
            hooks[min(diagram.lower[v], key=hooks.__getitem__)] += hooks[v]
    return factorial_over(len(diagram), map(fmpz, hooks))
