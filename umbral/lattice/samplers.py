"""Exactly uniform linear extensions of one poset: from a table, or by coupling from the past."""

import random
from collections.abc import Callable
from functools import partial

from posets.diagram import Diagram, bits
from umbral.lattice.layers import extension_layers
from umbral.lattice.size import lattice_size, require_closure

Sampler = Callable[[random.Random], list[int]]

# The choice of sampler depends on the poset alone, so that a seed always means the same.
_LARGEST_TABLE = 200_000


def sampler_for(diagram: Diagram) -> Sampler:
    require_closure(diagram)
    if lattice_size(diagram).ideals <= _LARGEST_TABLE:
        return partial(_by_rank, list(extension_layers(diagram)))
    from umbral.lattice.coupling_compiled import perfect_sample

    return partial(perfect_sample, diagram)


def _by_rank(layers: list[dict[int, tuple[int, int]]], generator: random.Random) -> list[int]:
    """Draw a rank, and find the extension that has it."""
    ((rest, (total, _)),) = layers[-1].items()
    rank, word = generator.randrange(total), []
    for size in range(len(layers) - 1, 0, -1):
        for v in bits(layers[size][rest][1]):
            if rank < (count := layers[size - 1][rest ^ 1 << v][0]):
                break
            rank -= count
        word.append(v)
        rest ^= 1 << v
    return word
