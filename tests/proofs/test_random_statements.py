"""On random families, what is proved holds far past the members that the proof looked at."""

import re
from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import Oracle
from strategies import families, periodic_families

from umbral import Block, Family, InputError, Poset, prove, solve

pytestmark = pytest.mark.usefixtures("short_searches")


@pytest.fixture(autouse=True)
def without_catalytic_products(monkeypatch):
    """They are slow to look for on a wide interface, and test_induction.py covers them."""
    monkeypatch.setattr("umbral.proofs.search.strategy.proved_formulas", lambda _: None)


def last_small_member(family, stop, largest):
    """Among the n below `stop`, the last whose member has at most `largest` elements."""
    last = 0
    for n in range(stop):
        with suppress(InputError):
            if len(family.member(n)) <= largest:
                last = n
    return last


def check_mutation(family, found, max_part):
    """A term that is 0 until two past the start must be caught there."""
    late, x = found.start + 2, "t" if "h_n" in found.text else "q"
    wrong = found.text.replace(" = ", f" = 1/qp({x}, {x}, n-{late}) + ", 1)
    step = int((re.findall(r"mod (\d+)", found.text) or [1])[0])
    refutation = prove(family, wrong, start=found.start, max_part=max_part)
    assert (refutation.status, refutation.n) == ("refuted", late + (found.start - late) % step)


def check(family, options, further, largest):
    """Each theorem holds for `further` more members than its proof compared, if they are small."""
    try:
        verdict = solve(family, **options)
    except InputError as error:
        assert "diverges" in str(error)
        assume(False)
    theorems = [s for s in verdict.statements if s.status == "proved" and "f_inf" not in s.text]
    # A recurrence may be too long to give; test_systems.py checks the system that replaces it.
    assert theorems or "obeys a linear system" in verdict.report, verdict
    assume(theorems)
    oracle = Oracle(family, options.get("max_part"))
    for found in theorems:
        if found.text.startswith("sum"):
            last = last_small_member(family, further, largest)
            assert oracle.sum_holds(found.text, max(last // len(family.repeat) - 1, 1))
            continue
        compared = int(re.search(r"exactly for n = \d+\.\.(\d+)", found.report)[1])
        last = last_small_member(family, compared + further, largest)
        assert all(oracle.holds(found.text, n) for n in range(found.start, last + 1))
        check_mutation(family, found, options.get("max_part"))


@pytest.mark.parametrize("about", ["gf", "extensions", "eulerian"])
@settings(max_examples=3)
@given(family=periodic_families(reach=3))
def test_periodic_families(family, about):
    check(family, {"about": about}, further=15, largest=70)


@pytest.mark.parametrize(
    "options", [{"about": "ideals"}, {"max_part": 2}, {"max_part": 1, "about": "gf"}]
)
@settings(max_examples=5)
@given(family=families(widest=2))
def test_bounded_parts_and_ideals(family, options):
    check(family, options, further=10, largest=9)


@pytest.mark.parametrize("about", ["gf", "extensions"])
@settings(max_examples=2)
@given(pattern=st.sampled_from([([False], False), ([True, True], True)]))
def test_up_down_patterns(pattern, about):
    rises, is_strict = pattern

    def step(up):
        pairs = [("a", "b") if up else ("b", "a")]
        return Block(Poset(pairs, strict=pairs * (is_strict and up)), "a", "b")

    check(Family(map(step, [*rises, not rises[0]])), {"about": about}, further=13, largest=12)
