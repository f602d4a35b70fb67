"""The compiled paths at sizes that the random tests do not reach."""

import random
from collections import Counter

import brute
import numpy as np
import pytest
from flint import nmod_poly
from hypothesis import given
from hypothesis import strategies as st
from strategies import posets

import umbral
from posets.structure import chain_cover
from umbral import Poset, named
from umbral.circuits import primes
from umbral.circuits.interpolation import interpolate
from umbral.circuits.layers import extension_table
from umbral.circuits.numerator import Numerator
from umbral.kernels import lattice, paths, residues
from umbral.kernels.sampling import perfect_sample
from umbral.planning import costs, sources
from umbral.transfer.ordering import live_sets, thin_order

P = next(primes.primes_below())
RESIDUES = st.integers(-P + 1, P - 1) | st.sampled_from([P - 1, 1 - P, P // 2, P // 2 + 1])


@given(pairs=st.lists(st.tuples(RESIDUES, RESIDUES), min_size=1, max_size=40))
def test_products_of_doubles_are_exact(pairs):
    a, b = (np.array(side, np.float64) for side in zip(*pairs, strict=True))
    for (x, y), product in zip(pairs, residues.times(a, b, float(P)), strict=True):
        assert (x * y - int(product)) % P == 0
        assert abs(product) < 0.7 * P


@given(
    half=st.lists(st.integers(0, P - 1), min_size=1, max_size=70),
    mirror=st.sampled_from([0, 1, -1]),
    odd=st.booleans(),
)
def test_interpolation(half, mirror, odd):
    coefficients = (
        half + [5 * (mirror > 0)] * odd + [mirror * c % P for c in half[::-1]] if mirror else half
    )
    shape, g = Numerator((), len(coefficients) - 1, mirror), primes.primitive_root(P)
    values = [int(nmod_poly(coefficients, P)(pow(g, 2 * j + 1, P))) for j in range(shape.unknowns)]
    assert (
        interpolate(np.array(values, np.float64), shape, g, P).tolist()
        == coefficients[: shape.unknowns]
    )


@given(poset=posets(14, "unit", smallest=8), word=st.sampled_from([7, 12, 62]))
def test_keys_of_several_words_in_many_pieces(poset, word, monkeypatch):
    monkeypatch.setattr(lattice, "_WORD_BITS", word)
    monkeypatch.setattr(lattice, "_PIECE", 5)
    monkeypatch.setattr(lattice, "_TILE", 2)
    monkeypatch.setattr(costs, "startup", lambda: -1e6)
    diagram, whole = poset._diagram.plain(), (1 << len(poset)) - 1
    count = extension_table(diagram)[whole][0]
    assert paths.count_paths(diagram, [whole], 1) == [count]
    assert paths.count_paths(diagram, [whole], 1, 101) == [count % 101]
    assert umbral.generating_function(poset, method="ideals") == umbral.generating_function(
        poset, method="umbral"
    )


def test_long_counts_with_many_covers():
    poset = Poset((i, j) for i in range(140) for j in range(i + 7, 140))
    assert len(chain_cover(poset._diagram)) == 7
    whole = (1 << 140) - 1
    assert paths.count_paths(poset._diagram, [whole], 1) == [
        extension_table(poset._diagram)[whole][0]
    ]


@given(poset=posets(5, smallest=2), copies=st.integers(2, 3))
def test_symmetry_on_the_kernel(poset, copies, monkeypatch):
    pairs = [((i, a), (i, b)) for i in range(copies) for a, b in poset.cover_relations()]
    strict = [((i, a), (i, b)) for i in range(copies) for a, b in poset.strict_relations()]
    whole = Poset(pairs + [((i, poset.elements[0]), "top") for i in range(copies)], strict=strict)
    monkeypatch.setattr(costs, "startup", lambda: -1e6)
    compiled = umbral.generating_function(whole, method="ideals")
    monkeypatch.setattr(costs, "startup", lambda: 1e6)
    assert compiled == umbral.generating_function(whole, method="umbral")


def test_huber_samples_uniformly():
    poset, generator = Poset([(1, 3), (2, 3), (2, 4)], elements=range(5)), random.Random(0)
    words = {tuple(map(poset.elements.index, word)) for word in brute.extensions(poset)}
    counts = Counter(tuple(perfect_sample(poset._diagram, generator)) for _ in range(2500))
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


@pytest.mark.parametrize("name", ["40x2x2", "2x40x2", "2x2x40"])
def test_a_thin_order_is_found_whichever_way_a_box_lies(name):
    box = named(name)
    for diagram in (box._diagram, box.subposet(box.elements[1:-1])._diagram):
        assert max(map(int.bit_count, live_sets(diagram, thin_order(diagram)))) == 4


def test_the_planner_falls_back_when_a_circuit_outgrows_its_estimate(monkeypatch):
    best = sources.best_sweep
    monkeypatch.setattr(sources, "best_sweep", lambda *a: best(*a)._replace(words=10, slots=1))
    monkeypatch.setattr(sources, "_FLOOR_POWER", 0)
    monkeypatch.setattr("umbral.planning.choice._QUICK", 0)
    monkeypatch.setattr(costs, "TABLE_MOVE", 0)
    poset = named("2x2x40").subposet(named("2x2x40").elements[1:-1])
    assert umbral.plan(umbral.count_extensions, poset).method == "umbral"
    assert umbral.count_extensions(poset) == umbral.count_extensions("2x2x40", method="ideals")
