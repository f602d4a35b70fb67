"""Exactly uniform linear extensions."""

import random
from collections.abc import Callable, Iterator
from functools import cache

from posets.diagram import Diagram, bits
from posets.errors import InputError
from posets.integers import as_int
from posets.names import Label
from umbral.circuits.layers import extension_table
from umbral.counting.subjects import Subject, finite
from umbral.planning.lattice_size import lattice_size, require_closure
from umbral.planning.splitting import split_elements

_Sampler = Callable[[random.Random], list[int]]

# The choice of sampler depends on the poset alone, so that a seed always means the same.
_LARGEST_TABLE = 200_000


def random_linear_extensions(
    subject: Subject, n: int | None = None, *, seed: int | None = None
) -> Iterator[tuple[Label, ...]]:
    """An endless supply of independent linear extensions, each exactly uniform."""
    if not isinstance(as_int(seed), int | None):
        raise InputError(f"a seed is an integer, not {seed!r}")
    poset = finite(subject, n)
    sample, generator = _sampler(poset._diagram.plain(), 0), random.Random(as_int(seed))
    return iter(lambda: tuple(poset.elements[v] for v in sample(generator)), None)


def random_linear_extension(
    subject: Subject, n: int | None = None, *, seed: int | None = None
) -> tuple[Label, ...]:
    """One exactly uniform linear extension.

    >>> len(random_linear_extension("2x2xn", 5, seed=1))
    20
    """
    return next(random_linear_extensions(subject, n, seed=seed))


def _sampler(diagram: Diagram, depth: int) -> _Sampler:
    if not (found := split_elements(diagram, depth)):
        require_closure(diagram)
        small = lattice_size(diagram).ideals <= _LARGEST_TABLE
        return by_table(diagram) if small else lambda generator: _from_the_past(diagram, generator)
    ordinal, parts = found
    samplers = list(map(cache(lambda d: _sampler(d, depth + 1)), map(diagram.convex_part, parts)))

    def sample(generator: random.Random) -> list[int]:
        words = [iter(sampler(generator)) for sampler in samplers]
        turns = [i for i, part in enumerate(parts) for _ in part]
        if not ordinal:
            generator.shuffle(turns)
        return [parts[i][next(words[i])] for i in turns]

    return sample


def by_table(diagram: Diagram) -> _Sampler:
    """Draw a rank, and find the extension that has it."""
    table = extension_table(diagram)

    def sample(generator: random.Random) -> list[int]:
        rest = (1 << len(diagram)) - 1
        rank, word = generator.randrange(table[rest][0]), []
        while rest:
            for v in bits(table[rest][1]):
                if rank < (count := table[rest ^ 1 << v][0]):
                    break
                rank -= count
            word.append(v)
            rest ^= 1 << v
        return word

    return sample


def _from_the_past(diagram: Diagram, generator: random.Random) -> list[int]:
    from umbral.kernels.sampling import perfect_sample

    return perfect_sample(diagram, generator)
