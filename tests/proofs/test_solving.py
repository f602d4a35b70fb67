"""`solve`, and guessing."""

import re

import pytest
from hypothesis import given
from strategies import families
from support import example

from umbral import Block, Family, InputError, parse, prove, solve
from umbral.proofs import guessing
from umbral.transfer.recurrences import recurrence_of

STRICT_CHAIN = parse("a << b; in: a; out: b")


@pytest.mark.parametrize(
    "family",
    ["chain", "antichain", "diamonds", "diamonds:3", "elongated:2", STRICT_CHAIN]
    + [example(name) for name in ("diamonds_down", "schmidt")],
)
def test_solve_proves_closed_forms_that_prove_accepts(family):
    verdict = solve(family)
    assert verdict.status == "proved"
    assert prove(family, verdict.formulas).status == "proved"


def test_solve_gives_the_published_form():
    assert solve("diamonds").formulas == ("qp(-q^2*x1, q^3, n) / qp(q*x1, q, 3*n+1)",)


def has_one_term(family):
    try:
        recurrence = recurrence_of(family)
    except InputError:
        return False
    return not recurrence.auxiliary and all(
        [len(row) for row in m.rows] == [1] for m in recurrence.matrices
    )


@given(family=families(widest=2).filter(has_one_term))
def test_every_recurrence_of_one_term_is_solved(family):
    assert solve(family).status == "proved"


@pytest.mark.parametrize("name", ["j", "m", "j*j1", "prod", "qp"])
def test_a_weight_may_have_any_name(name):
    family = parse(f"a < b < e; a < c < e; a < d < e; in: a; out: e; weight: b=q*{name}")
    verdict = solve(family)
    assert "prod(" in verdict.formulas[0]
    assert verdict.status == prove(family, verdict.formulas).status == "proved"


def test_a_conjecture_has_met_every_block_of_a_long_cycle():
    (block,) = example("rogers_ramanujan").repeat
    heavy = block.poset.with_weights({block.outputs[-1]: 2})
    family = Family([*[block] * 32, Block(heavy, block.inputs, block.outputs)])
    verdict = solve(family)
    # The counts ignore weights, so they alone obey one recurrence all the way round.
    assert verdict.formulas == ("e_n = e_(n-1) + e_(n-2)",)
    assert int(re.search(r"checked for n = \d+\.\.(\d+)", verdict.report)[1]) > 66


@pytest.mark.parametrize(
    ("family", "formula"),
    [
        ("2xn", "1 / (qp(q, q, n)*qp(q^2, q, n))"),
        ("3xn", "1 / (qp(q, q, n)*qp(q^2, q, n)*qp(q^3, q, n))"),
        (example("rogers_ramanujan"), "W_n = W_(n-1) + q^(n+2)*W_(n-2)"),
        ("kreweras", "(2*n+1)*(n+1)*e_n = 6*(3*n-2)*(3*n-1)*e_(n-1)"),
    ],
)
def test_conjectures(family, formula):
    verdict = solve(family)
    assert (verdict.status, verdict.formulas) == ("conjecture", (formula,))
    assert "checked for n = " in verdict.report


def test_nothing_is_claimed_for_solid_columns(monkeypatch):
    monkeypatch.setattr("umbral.proofs.solving._DATA_SECONDS", 1.0)
    verdict = solve("2x2xn")
    assert (verdict.status, verdict.formulas) == ("unknown", ())
    assert "linear recurrence for the counts" in verdict.report


def test_a_guess_must_hold_on_terms_that_it_was_not_fitted_to():
    powers = {n: 2**n for n in range(30)}
    assert guessing.guess_for_counts(powers, range(30)).equation == "e_n = 2*e_(n-1)"
    assert guessing.guess_for_counts(powers | {29: 1}, range(30)) is None
