"""Exactly uniform linear extensions of one poset: from a table, or by coupling from the past."""

import random
from collections.abc import Callable
from functools import partial

from posets.diagram import Diagram, bits
from umbral.lattice.layers import extension_table
from umbral.lattice.size import lattice_size, require_closure

Sampler = Callable[[random.Random], list[int]]

# The choice of sampler depends on the poset alone, so that a seed always means the same.
_LARGEST_TABLE = 200_000


def sampler_for(diagram: Diagram) -> Sampler:
    require_closure(diagram)
    if lattice_size(diagram).ideals <= _LARGEST_TABLE:
        return partial(_by_rank, extension_table(diagram), len(diagram))
    from umbral.lattice.coupling_compiled import perfect_sample

    return partial(perfect_sample, diagram)


def _by_rank(table: dict[int, tuple[int, int]], size: int, generator: random.Random) -> list[int]:
    """Draw a rank, and find the extension that has it."""
    rest = (1 << size) - 1
    rank, word = generator.randrange(table[rest][0]), []
    while rest:
        for v in bits(table[rest][1]):
            if rank < (count := table[rest ^ 1 << v][0]):
                break
            rank -= count
        word.append(v)
        rest ^= 1 << v
    return word
