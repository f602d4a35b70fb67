"""Families against brute force."""

import brute
from hypothesis import given
from strategies import converges, families, members

import umbral
from umbral.tasks import costs

TERMS = 6


@given(family=families())
def test_members_match_brute_force(family, method, engine):
    for n, poset in members(family, 8).items():
        if converges(poset):
            function = umbral.generating_function(family, n, method=method, resources=engine)
            assert brute.series_terms(function.series(TERMS)) == brute.series(poset, TERMS)


@given(family=families("unit") | families("integer"))
def test_a_range_equals_its_members(family, method, engine, monkeypatch):
    # Building members is made to look dear, so that the shared sweep is taken.
    monkeypatch.setattr(costs, "MEMBER_ELEMENT", 1e7)
    small = members(family, 12, 5)
    ns = range(0, max(small) + 1, len(family.repeat) if family.end else 1)
    counts = umbral.count_extensions(family, ns, method=method, resources=engine)
    assert counts == {n: umbral.count_extensions(small[n]) for n in ns}
    if all(converges(small[n]) for n in ns):
        functions = umbral.generating_function(family, ns, method=method, resources=engine)
        assert functions == {n: umbral.generating_function(small[n]) for n in ns}
