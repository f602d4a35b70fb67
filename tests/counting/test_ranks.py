"""Ranks and the chances of pairs."""

from fractions import Fraction

import brute
import numpy as np
import pytest
from hypothesis import given
from strategies import posets
from support import COMPILED, PLAIN

import umbral
from umbral import Poset, ranks

N = Poset([(1, 3), (2, 3), (2, 4)])


def by_listing(poset):
    words = brute.extensions(poset)

    def mean(values):
        return Fraction(sum(values), len(words))

    return {
        a: (
            mean(word.index(a) + 1 for word in words),
            {b: mean(word.index(a) < word.index(b) for word in words) for b in poset},
        )
        for a in poset
    }


@given(poset=posets(6))
def test_all_pairs_match_brute_force(poset):
    expected = by_listing(poset)
    for resources in (PLAIN, COMPILED):
        assert ranks(poset, method="ideals", check=True, resources=resources) == expected
    if len(poset):
        assert ranks(poset, method="connected") == expected


@given(poset=posets(5))
def test_each_pair_matches_brute_force(poset):
    for a, (_, chances) in by_listing(poset).items():
        assert {b: ranks(poset, before=(a, b)) for b in poset} == chances


def test_several_primes_and_threads():
    expected = ranks("2x2x10", method="ideals", resources=PLAIN)
    for jobs in (1, 3):
        resources = umbral.Resources(engine="compiled", jobs=jobs)
        assert ranks("2x2x10", method="ideals", resources=resources) == expected


def test_long_tallies():
    """Here an element is added in so many steps that its tally is reduced on the way."""
    poset = Poset([(0, 1)], elements=range(19))
    found = ranks(poset, method="ideals", resources=COMPILED)
    assert (found[0][1][5], found[5][1][6], found[1][0]) == (
        Fraction(2, 3),
        Fraction(1, 2),
        Fraction(40, 3),
    )


def test_too_many_ideals_leave_a_count_for_each_pair():
    assert "each of 1,711 pairs" in umbral.plan(ranks, "fence", 60).detail
    assert ranks("fence", 9, method="tree") == ranks("fence", 9, method="ideals")
    assert "two walks" in umbral.plan(ranks, "2x2x40").detail


def test_the_pair_is_checked():
    assert ranks(N, before=[1, 2], check=True) == Fraction(2, 5)
    assert ranks(N, before=(np.int64(2), np.int8(1))) == Fraction(3, 5)
    for pair, cause in (((1, 9), "not an element"), ("12", "a pair"), (([], 1), "hashable")):
        with pytest.raises(umbral.InputError, match=cause):
            ranks(N, before=pair)
