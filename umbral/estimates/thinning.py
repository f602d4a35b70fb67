"""How an estimate that follows many branches keeps only a sample of them, with no bias."""

import random
from collections.abc import Iterator, Mapping
from typing import TypeVar

T = TypeVar("T")


def survivors(
    promises: Mapping[T, int], sample: int, generator: random.Random
) -> Iterator[tuple[T, int]]:
    """Between `sample` branches and twice as many, roughly, each with the k times that it counts.

    A branch is kept with the chance 1/k, which suits its promise. The best is always kept.
    """
    threshold = sum(promises.values()) // sample
    best = max(promises, key=promises.__getitem__)
    for branch, promise in promises.items():
        k = 1 if branch == best else max(threshold // promise, 1)
        if not generator.randrange(k):
            yield branch, k
