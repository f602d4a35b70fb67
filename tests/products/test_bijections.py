"""Sagan's bijections."""

from collections import Counter

import brute
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import hook_posets

import umbral
from umbral import named


@given(drawn=hook_posets())
def test_hillman_grassl_is_a_bijection_that_keeps_weight(drawn):
    poset, rng = drawn
    hooks, parts = umbral.hook_lengths(poset), {}
    for x in poset:
        parts[x] = max((parts[y] for y in poset.lower_covers(x)), default=0) + rng.choice(
            [0, 0, 1, 2]
        )
    pivots = umbral.hillman_grassl(poset, parts)
    assert sum(map(hooks.get, pivots)) == sum(parts.values())
    assert umbral.inverse_hillman_grassl(poset, pivots) == parts
    chosen = rng.choices(poset.elements, k=6)
    assert Counter(
        umbral.hillman_grassl(poset, umbral.inverse_hillman_grassl(poset, chosen))
    ) == Counter(chosen)


def test_sagans_figures():
    shifted, pivots = named("shifted:4,2,1"), [(1, 1), (1, 1), (2, 3), (2, 2), (3, 3)]
    stages = ["1222344", "1111233", "0000123", "0000112", "0000001", "0000000"]
    for i, stage in enumerate(stages):
        parts = dict(zip(shifted, map(int, stage), strict=True))
        assert umbral.hillman_grassl(shifted, parts) == pivots[i:]
        assert umbral.inverse_hillman_grassl(shifted, pivots[i:]) == parts
    assert umbral.split_bounded([11, 6, 2], 2) == ([1, 1, 1], [3, 4, 4, 5])
    assert umbral.join_bounded([1, 1, 1], [3, 4, 4, 5], 2) == [11, 6, 2]
    hooks = umbral.hook_lengths(named("shape:4,2,2,1"))
    assert (hooks[1, 3], hooks[2, 1]) == (2, 4)


@given(parts=st.lists(st.integers(1, 12), max_size=5), bound=st.integers(0, 5))
def test_bounded_partitions_round_trip(parts, bound):
    parts.sort(reverse=True)
    rest, hooks = umbral.split_bounded(parts, bound)
    assert max(rest, default=0) <= bound
    assert sum(rest) + sum(hooks) == sum(parts)
    assert all(bound < hook <= bound + len(parts) for hook in hooks)
    assert umbral.join_bounded(rest, hooks, bound) == parts


@given(pivots=st.lists(st.tuples(st.integers(1, 4), st.integers(1, 4)), max_size=6))
def test_plane_partitions_round_trip(pivots):
    rows = umbral.plane_partition_from_pivots(pivots)
    assert sum(map(sum, rows)) == sum(i + j - 1 for i, j in pivots)
    assert sum(row[i] for i, row in enumerate(rows) if i < len(row)) == len(pivots)
    assert len(rows) == max((i for i, _ in pivots), default=0)
    assert umbral.plane_partition_pivots(rows) == sorted(
        pivots, key=lambda cell: (-cell[1], cell[0])
    )


@pytest.mark.parametrize("rows", [2, None])
def test_plane_partitions_by_rows_and_trace(rows):
    box = named(f"{rows or 6}x6")
    traced = box.with_weights({cell: "q*t" for cell in box if cell[0] == cell[1]}).dual()
    found = umbral.plane_partition_product(6, rows=rows, trace=True).series(7)
    assert brute.series_terms(found) == brute.series(traced, 7)
