"""On random families, what is proved holds far past the members that the proof looked at."""

import re
from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import Oracle
from strategies import families, periodic_families

from umbral import Block, Family, InputError, Poset, prove, solve

PATIENT = 600


def check(family, options, further, largest):
    """Each theorem holds for `further` more members than its proof compared; a mutation fails."""
    try:
        verdict = solve(family, seconds=PATIENT, **options)
    except InputError as error:
        assert "diverges" in str(error)
        assume(False)
    assert verdict.status == "proved", verdict
    bound = options.get("max_part")
    oracle = Oracle(family, bound)
    for found in verdict.statements:
        if found.status != "proved" or found.text.startswith(("F", "f_inf")):
            continue
        compared = re.search(r"exactly for n = \d+\.\.(\d+)", found.report)
        last = 0
        for n in range((int(compared[1]) if compared else 0) + further):
            with suppress(InputError):
                last = n if len(family.member(n)) <= largest else last
        if not compared:
            assert oracle.sum_holds(found.text, max(last // len(family.repeat) - 1, 1))
            continue
        assert all(oracle.holds(found.text, n) for n in range(found.start, last + 1))
        if last > found.start + 3:
            wrong = found.text.replace(" = ", f" = 1/qp(q, q, n-{found.start + 2}) + ", 1)
            if found.text.startswith("h"):
                wrong = wrong.replace("qp(q, q", "qp(t, t")
            step = int((re.findall(r"mod (\d+)", found.text) or [1])[0])
            first = next(
                n for n in range(found.start, found.start + 9, step) if n >= found.start + 2
            )
            refutation = prove(family, wrong, start=found.start, max_part=bound)
            assert (refutation.status, refutation.n) == ("refuted", first)


@pytest.mark.parametrize("about", ["gf", "extensions", "eulerian"])
@settings(max_examples=5)
@given(family=periodic_families(reach=3, longest=1))
def test_periodic_families(family, about):
    check(family, {"about": about}, further=15, largest=70)


@pytest.mark.parametrize(
    "options", [{"about": "ideals"}, {"max_part": 2}, {"max_part": 1, "about": "gf"}]
)
@settings(max_examples=8)
@given(family=families(widest=2))
def test_bounded_parts_and_ideals(family, options):
    check(family, options, further=10, largest=9)


@pytest.mark.parametrize("about", ["gf", "extensions"])
@settings(max_examples=3)
@given(rises=st.lists(st.booleans(), min_size=1, max_size=2), is_strict=st.booleans())
def test_up_down_patterns(rises, is_strict, about):
    def step(up):
        pairs = [("a", "b") if up else ("b", "a")]
        return Block(Poset(pairs, strict=pairs * (is_strict and up)), "a", "b")

    check(Family(map(step, [*rises, not rises[0]])), {"about": about}, further=13, largest=12)
