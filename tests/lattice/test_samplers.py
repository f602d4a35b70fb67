"""Uniform linear extensions."""

import operator
import random
from collections import Counter

import brute
import pytest

import umbral
from posets.poset import diagram_of
from umbral import Poset, named
from umbral.lattice.sampling import coupling_compiled
from umbral.lattice.sampling.coupling_compiled import perfect_sample


def test_huber_samples_uniformly(monkeypatch):
    # Starting a thread takes far longer than so short a stretch.
    monkeypatch.setattr(coupling_compiled, "on_another_thread", operator.call)
    poset, generator = Poset([(1, 3), (2, 3), (2, 4)], elements=range(5)), random.Random(0)
    words = {tuple(map(poset.elements.index, word)) for word in brute.extensions(poset)}
    counts = Counter(tuple(perfect_sample(diagram_of(poset), generator)) for _ in range(2500))
    assert set(counts) == words
    # The 99.9th percentile of chi-squared with 24 degrees of freedom is 51.2.
    assert sum((count - 100) ** 2 / 100 for count in counts.values()) < 51.2


@pytest.mark.parametrize(
    "poset", [named("fence").member(60), named("diamonds").member(30) + named("3x3")]
)
def test_samples_of_large_posets_are_extensions(poset):
    word = umbral.random_linear_extension(poset, seed=3)
    assert word == umbral.random_linear_extension(poset, seed=3)
    assert sorted(map(str, word)) == sorted(map(str, poset))
    assert all(word.index(a) < word.index(b) for a, b in poset.cover_relations())


def test_a_hopeless_sample_is_refused_before_the_first_draw():
    with pytest.raises(umbral.TooLargeError, match=r"elements .* random swaps"):
        umbral.random_linear_extensions("20x20x20")
