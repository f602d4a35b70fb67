"""`solve`, and guessing."""

import math
import re
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, settings
from oracle import Oracle
from strategies import families
from support import example

from umbral import Family, InputError, parse, prove, solve
from umbral.holonomic.guessing.operators import Limits, guess_for_numbers
from umbral.holonomic.ring import Ring
from umbral.proofs.solving import findings, search_with
from umbral.proofs.verdict import verdict_of
from umbral.transfer.symbolic.recurrences import recurrence_of

STRICT_CHAIN = parse("a << b; in: a; out: b")
pytestmark = pytest.mark.usefixtures("short_searches")


@pytest.mark.parametrize(
    "family",
    ["chain", "antichain", "diamonds", "diamonds:3", "elongated:2", STRICT_CHAIN]
    + [example(name) for name in ("diamonds_down", "schmidt")],
)
def test_solve_proves_closed_forms_that_prove_accepts(family):
    verdict = solve(family, about="gf")
    assert verdict.status == "proved"
    assert prove(family, verdict.formulas).status == "proved"


def test_solve_gives_the_published_form():
    assert solve("diamonds").formulas == ("qp(-q^2*x1, q^3, n) / qp(q*x1, q, 3*n+1)",)


def first_result(family):
    return verdict_of(next(findings(family, "gf", None, None, math.inf, search_with(None, 0))))


def has_one_term(family):
    try:
        recurrence = recurrence_of(family)
    except InputError:
        return False
    return not recurrence.auxiliary and all(
        [len(row) for row in m.rows] == [1] for m in recurrence.matrices
    )


@settings(max_examples=20)
@given(family=families(widest=2).filter(has_one_term))
def test_every_recurrence_of_one_term_is_solved(family):
    assert first_result(family).status == "proved"


@pytest.mark.parametrize("name", ["j", "m", "j*j1", "prod", "qp", "e_n"])
def test_a_weight_may_have_any_name(name):
    family = parse(f"a < b < e; a < c < e; a < d < e; in: a; out: e; weight: b=q*{name}")
    verdict = first_result(family)
    assert "prod(" in verdict.formulas[0]
    assert verdict.status == prove(family, verdict.formulas).status == "proved"


def test_a_conjecture_has_met_every_block_of_a_long_cycle(monkeypatch):
    monkeypatch.setattr("umbral.proofs.search.systems.SOURCES", ())
    (link,) = parse("a < b; in: a; out: b").repeat
    (strict_link,) = STRICT_CHAIN.repeat
    ask = partial(solve, Family([*[link] * 39, strict_link]))
    # Up to the strict link, c_n = n + 2.
    assert ask(max_part=1, order=2, degree=1).status == "unknown"
    # Ideals ignore strictness, so they obey one recurrence all the way round.
    monkeypatch.setattr("umbral.proofs.sequence.MOST_FUNCTIONS", (16, 200))
    verdict = ask(about="ideals", order=2, degree=0)
    assert verdict.formulas == ("i_n = (1 + q)*i_(n-1) - q*i_(n-2)",)
    assert int(re.search(r"checked for n = \d+\.\.(\d+)", verdict.report)[1]) >= 80


def without_sources(monkeypatch):
    """As for a family that no argument applies to."""
    monkeypatch.setattr("umbral.proofs.search.systems.SOURCES", ())


def test_without_an_argument_kreweras_count_is_a_conjectured_product(monkeypatch, short_searches):
    without_sources(monkeypatch)
    verdict = solve("kreweras", about="extensions")
    rate, recurrence, product = verdict.statements
    assert (rate.status, rate.text) == ("proved", "lim e_n^(1/n) = 27")
    assert recurrence.text == "(n+1)*(2*n+1)*e_n = 6*(3*n-2)*(3*n-1)*e_(n-1)"
    assert "checked for n = " in recurrence.report
    assert product.text == "e_n = 4^n*binomial(3*n, n) / ((n+1)*(2*n+1))"
    assert recurrence.status == product.status == "conjecture"


def test_a_recurrence_is_conjectured_only_within_the_limits(monkeypatch, short_searches):
    without_sources(monkeypatch)
    ask = partial(solve, example("three_rows"), about="extensions")
    _, found = ask().statements
    assert found.status == "conjecture"
    assert all(Oracle(example("three_rows")).holds(found.text, n) for n in range(found.start, 9))
    assert [found.text for found in ask(order=2, degree=3).statements] == ["lim e_n^(1/n) = 27"]


def test_only_the_growth_rate_is_claimed_for_solid_columns(short_searches):
    verdict = solve("2x2xn")
    assert [found.text for found in verdict.statements] == ["lim e_n^(1/n) = 256"]


def test_what_was_tried_is_listed_if_nothing_fits(short_searches):
    verdict = solve("crown", about="extensions", order=1)
    assert (verdict.status, verdict.formulas) == ("unknown", ())
    assert "linear recurrence for the counts" in verdict.report


def test_a_guess_must_hold_on_terms_that_it_was_not_fitted_to():
    powers = {n: 2**n for n in range(30)}
    guess = partial(guess_for_numbers, ns=range(30), ring=Ring(("q",)), limits=Limits())
    assert guess(powers).quotient().scale == 2
    assert guess(powers | {29: 1}) is None


# The sources are in the files of examples/; the fence with parts <= 2 is OEIS A050446.
@pytest.mark.parametrize(
    ("family", "options", "text"),
    [
        ("strip5", {"about": "extensions"}, "e_n = 24*e_(n-1) - 40*e_(n-2) - 8*e_(n-3)"),
        (
            "strip7",
            {"about": "extensions"},
            "e_n = 720*e_(n-1) - 84448*e_(n-2) + 1503360*e_(n-3) - 17912224*e_(n-4) "
            "- 318223104*e_(n-5) + 564996096*e_(n-6) + 270471168*e_(n-7) - 11373824*e_(n-8) "
            "+ 65536*e_(n-9)",
        ),
        ("cylindric21", {}, "W_n = (1 + q^(2*n+2) + q^(2*n+3))*W_(n-1) - q^(4*n+3)*W_(n-2)"),
        ("cylindric111", {"about": "extensions"}, "e_n = 8*e_(n-1)"),
        ("rogers_ramanujan", {}, "W_n = W_(n-1) + q^(n+2)*W_(n-2)"),
        ("snake", {"about": "eulerian"}, "h_n = (1 + t)*h_(n-1) + t*h_(n-2)"),
        ("schmidt_falling", {}, "f_n = qp(-q, q, n)^2 / (qp(q, q, n)^4*qp(q, q, n+1))"),
        ("schmidt_falling", {"n": math.inf}, "f_inf = qp(q^2, q^2, inf)^2 / qp(q, q, inf)^7"),
        (
            "broken_diamonds",
            {},
            "f_n = qp(-q^2, q^3, n)*qp(-q^4, q^3, n) "
            "/ (qp(q, q, 3*n+1)*qp(q^3, q, 3*n+1)*(1 - q)^2)",
        ),
        ("2xn", {}, "f_n = 1 / (qp(q, q, n)*qp(q^2, q, n))"),
        ("3xn", {}, "f_n = 1 / (qp(q, q, n)*qp(q^2, q, n)*qp(q^3, q, n))"),
        ("fence", {"max_part": 2}, "c_n = 2*c_(n-1) + c_(n-2) - c_(n-3)"),
        ("fence", {}, "sum(f_(2*n)*z^n, n) = 1 / sum((-1)^n*q^(n^2-n)*z^n / qp(q, q, 2*n), n)"),
        (
            "fence",
            {"about": "extensions"},
            "sum(e_(2*n)*z^(2*n) / (2*n)!, n) = sec(z)",
        ),
    ],
)
def test_published_results_are_found_and_proved(family, options, text):
    family = family if family in ("fence", "2xn", "3xn") else example(family)
    verdict = solve(family, **(options or {"about": "gf"}))
    assert (verdict.status, verdict.formulas) == ("proved", (text,))
    for found in verdict.statements:
        again = prove(family, found.text, start=found.start, max_part=options.get("max_part"))
        assert again.status == {"proved": "proved", "conjecture": "unknown"}[found.status]


def test_the_rogers_ramanujan_example_gives_schurs_polynomials():
    oracle = Oracle(example("rogers_ramanujan"))
    for n in range(10):
        terms = (
            f"q^{j * j}*qp(q^{n + 4 - 2 * j}, q, {j})/qp(q, q, {j})" for j in range((n + 5) // 2)
        )
        assert oracle.holds(f"W_n = {' + '.join(terms)}", n)


def test_a_limit_that_is_not_recognised_is_only_a_conjecture():
    # The cylinder of profile (2, 1), over one more element that is never positive in the limit.
    text = "elements: a(i) b(i) for i in 1..n\nelements: u\na(i) > a(i+1); b(i) > b(i+1)"
    family = parse(f"{text}\na(i) > b(i+2); b(i) > a(i+1); u < a(n)")
    verdict = solve(family, n=math.inf)
    assert verdict.status == "conjecture"
    assert verdict.text == "f_inf = 1 / (qp(q, q, inf)*qp(q, q^5, inf)*qp(q^4, q^5, inf))"


def test_weights_in_several_variables_are_uncoupled():
    family = parse("a < c; a < d; b < d; in: a b c; out: b c d; weight: d=q*t")
    found = solve(family, about="gf")
    assert found.status == "proved"
    assert all(Oracle(family).holds(found.text, n) for n in range(found.start, 20))


def test_a_weight_with_a_numbered_name_is_no_term_of_a_sequence():
    verdict = solve(parse("a < b; in: a; out: b; weight: a=q*c_1 b=q*c_1"), about="gf")
    assert "f_n = 1 / qp(q*c_1, q*c_1, n+1)" in [found.text for found in verdict.statements]


def test_a_recurrence_is_kept_if_its_product_has_no_proof(monkeypatch):
    monkeypatch.setattr("umbral.proofs.search.strategy.proved_formulas", lambda _: None)
    family = parse("a < b << d; a < c < d; in: a; out: d; weight: b=q*t")
    found = solve(family, about="gf")
    assert found.status == "proved"
    assert all(Oracle(family).holds(found.text, n) for n in range(found.start, 12))


@pytest.mark.parametrize(
    ("family", "about", "letter"),
    [
        (example("rogers_ramanujan"), "gf", "W"),
        (example("strip5"), "extensions", "e"),
        (example("snake"), "eulerian", "h"),
        (example("snake"), "ideals", "i"),
        (parse("a < c; a << d; b < d; in: a b c; out: b c d; weight: d=2"), "gf", "f"),
    ],
)
def test_a_system_is_shown_if_its_recurrence_is_not_found(family, about, letter):
    report = solve(family, about=about, order=1).report
    first = int(re.search(rf"For n >= (\d+), {letter}_n obeys a linear system", report)[1])
    (output,) = re.findall(rf"^    {letter}_n = (.*v.*)$", report, re.M)
    steps = re.findall(r"^    (.*)v\[\d+\]_\(n\+1\) = (.*)$", report, re.M)
    oracle = Oracle(family)

    def value(text, n, vector=()):
        for i, entry in enumerate(vector, 1):
            text = text.replace(f"v[{i}]_n", str(entry))
        return oracle.excess(f"{text} = 0", n=Fraction(n))

    vector = [value(x, first) for x in re.findall(rf"^    v\S+\]_{first} = (.*)$", report, re.M)]
    for n in range(first, first + 3):
        assert value(output, n, vector) == oracle.excess(f"{letter}_n = 0", n=Fraction(n))
        vector = [value(f"({step}) / ({divisor}1)", n, vector) for divisor, step in steps]


def test_results_are_reported_as_they_are_found():
    seen = []
    verdict = solve("diamonds", found=seen.append)
    assert tuple(seen) == verdict.statements
    assert {"f_n = qp(-q^2, q^3, n) / qp(q, q, 3*n+1)", "e_n = 2^n"} < {v.text for v in seen}


def test_a_search_that_runs_out_of_time_says_so(ticking):
    verdict = solve(example("strip8"), seconds=1)
    assert verdict.status == "unknown"
    assert "for the counts: the time ran out" in verdict.report


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"about": "volume"}, "solved for one of"),
        ({"about": "eulerian", "max_part": 2}, "goes with c_n or f_n"),
        ({"n": 5}, "no n but inf"),
        ({"order": 0}, "at least 1"),
        ({"degree": -1}, "the degree"),
        ({"seconds": math.nan}, "positive"),
        ({"n": math.inf}, "no limit"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        solve("antichain", **options)
