"""The limit of a family."""

import math

import brute
import pytest
from hypothesis import given, settings
from strategies import converges, families

import umbral
from posets.family import end_fits
from umbral import InputError


def least_weight(poset):
    parts = [0] * len(poset)
    for a, b, strict in sorted(brute.relations(poset)):
        parts[b] = max(parts[b], parts[a] + strict)
    return sum(part * poset.weight(x) for part, x in zip(parts, poset, strict=True))


@settings(max_examples=80)
@given(family=families("unit", widest=3) | families("integer", widest=2))
def test_limit_is_that_of_the_far_members(family):
    far = [family.member(n) for n in range(40, 52) if end_fits(family, n)]
    if not all(map(converges, far)):
        with pytest.raises(InputError, match="diverges"):
            umbral.series(family, math.inf, terms=4)
        return
    try:
        limit = umbral.series(family, math.inf, terms=4, check=True)
    except InputError as error:
        assert "no limit" in str(error)
        # What fails to settle is not always among the first terms, but they cannot all be 0.
        assert min(map(least_weight, far)) == least_weight(min(far[-6:], key=least_weight))
        if "goes round" in str(error):
            assert len({tuple(umbral.series(poset, terms=4)) for poset in far}) > 1
    else:
        assert all(umbral.series(poset, terms=4) == limit for poset in far)


@pytest.mark.parametrize(
    "text",
    [
        # The end forces every element to be positive.
        "[repeat]; c < a; in: c; out: c; [end]; z << c; in: c",
        # Weightless elements climb, under one that has weight.
        "[repeat]; a << b; weight: a=0 b=0; in: a; out: b; [end]; a < t; in: a",
        "[start]; a; out: a; [repeat]; b << a; weight: b=0; in: a; out: b",
    ],
)
def test_limits_that_are_zero(text):
    family = umbral.parse(text.replace("; ", "\n"))
    assert umbral.series(family, math.inf, terms=6, check=True) == [0] * 6
    assert umbral.series(family, 7, terms=6) == [0] * 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a << b; a < z; weight: z=0; in: a; out: b", "diverges"),
        # The strict relations stand side by side, so the least weight stays 1.
        ("a << b < t; weight: a=0 b=0; in: t; out: t", "no limit"),
    ],
)
def test_families_without_a_limit(text, message):
    with pytest.raises(InputError, match=message):
        umbral.series(umbral.parse(text), math.inf, terms=4)
