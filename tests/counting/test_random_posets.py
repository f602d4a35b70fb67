"""Every method and engine against brute force, on random posets."""

from collections import Counter

import brute
from hypothesis import given
from hypothesis import strategies as st
from strategies import posets

import umbral

TERMS = 7


@given(poset=posets())
def test_generating_function(poset, method, engine):
    function = umbral.generating_function(poset, method=method, resources=engine)
    assert brute.series_terms(function.series(TERMS)) == brute.series(poset, TERMS)


@given(poset=posets(8))
def test_whole_functions_agree(poset, engine):
    auto, *others = (
        umbral.generating_function(poset, method=m, resources=engine)
        for m in ("auto", "umbral", "ideals")
    )
    assert others == [auto, auto]
    assert auto.factor() == auto


@given(poset=posets(8, "unit", strict=False))
def test_w_counts_extensions_by_major_index(poset, method, engine):
    size, label = len(poset), {x: i for i, x in enumerate(poset)}
    joint = Counter()
    for word in brute.extensions(poset):
        descents = [i for i in range(1, size) if label[word[i - 1]] > label[word[i]]]
        joint[len(descents), sum(size - i for i in descents)] += 1
    function = umbral.generating_function(poset, method=method, resources=engine)
    assert function.denominator == tuple(range(1, size + 1))
    assert function.numerator == marginal(joint, 1)
    assert umbral.eulerian_polynomial(
        poset, method=method, resources=engine
    ).coefficients == marginal(joint, 0)
    expected = {
        tuple((v, e) for v, e in (("q", m), ("t", d)) if e): c for (d, m), c in joint.items()
    }
    assert (
        brute.terms_of(umbral.euler_mahonian_polynomial(poset, method=method, resources=engine))
        == expected
    )


def marginal(joint, axis):
    top = max(key[axis] for key in joint)
    return tuple(sum(c for key, c in joint.items() if key[axis] == i) for i in range(top + 1))


@given(poset=posets(8), terms=st.integers(0, TERMS))
def test_series(poset, terms, method, engine):
    found = umbral.series(poset, terms=terms, method=method, resources=engine)
    assert len(found) == terms
    assert brute.series_terms(found) == (brute.series(poset, terms) if terms else {})


@given(poset=posets(8))
def test_count_and_listing(poset, method, engine):
    words = brute.extensions(poset)
    assert umbral.count_extensions(poset, method=method, resources=engine) == len(words)
    assert list(poset.linear_extensions()) == words


@given(poset=posets(5))
def test_full(poset, method):
    function = umbral.generating_function(poset, full=True, method=method)
    marked = poset.with_weights({x: f"q*x_{x}" for x in poset})
    graded = function.substitute(**{f"x_{x}": f"q*x_{x}" for x in poset})
    assert brute.series_terms(graded.series(5)) == brute.series(marked, 5)


@given(poset=posets(6), bound=st.integers(0, 3), free=st.booleans())
def test_max_part(poset, bound, free, method, engine):
    if free:
        poset = poset.with_weights(dict.fromkeys(poset.maximal_elements()[:1], 0))
    function = umbral.generating_function(poset, max_part=bound, method=method, resources=engine)
    assert brute.terms_of(function) == brute.weigh(poset, brute.maps(poset, bound))


@given(poset=posets(4, "unit"))
def test_max_part_far_above_the_size(poset, method):
    function = umbral.generating_function(poset, max_part=9, method=method)
    assert brute.terms_of(function) == brute.weigh(poset, brute.maps(poset, 9))


@given(poset=posets(5))
def test_order_polynomial(poset, method, engine):
    polynomial = umbral.order_polynomial(poset, method=method, resources=engine)
    for m in range(1, len(poset) + 2):
        assert polynomial(m) == len(brute.maps(poset, m - 1))


@given(poset=posets(9))
def test_ideals(poset, method):
    assert brute.terms_of(umbral.ideal_polynomial(poset, method=method)) == brute.ideals(poset)


@given(poset=posets(6), total=st.integers(0, 5))
def test_partitions(poset, total):
    listed = [tuple(parts.values()) for parts in poset.partitions(total)]
    assert sorted(listed) == sorted(
        set(brute.maps(poset, total, total + 1))
        - set(brute.maps(poset, total, total) if len(poset) or total else ())
    )


@given(poset=posets(7))
def test_check_passes(poset, method, engine):
    options = {"method": method, "check": True, "resources": engine}
    assert umbral.generating_function(poset, **options) == umbral.generating_function(poset)
    assert umbral.count_extensions(poset, **options) == umbral.count_extensions(poset)
    assert umbral.series(poset, terms=5, **options) == umbral.series(poset, terms=5)
    assert umbral.order_polynomial(poset, **options) == umbral.order_polynomial(poset)
    assert umbral.ideal_polynomial(poset, **options) == umbral.ideal_polynomial(poset)
    bounded = umbral.generating_function(poset, max_part=2, **options)
    assert bounded == umbral.generating_function(poset, max_part=2)
