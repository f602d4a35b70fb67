"""Products that are not multiplied out."""

import json
import pickle
from functools import reduce

import brute
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import posets
from support import qp, run_python, same
from sympy import Integer, symbols

import umbral
from umbral.algebra import factoring
from umbral.algebra.rational import Rational
from umbral.algebra.unexpanded import Unexpanded, unexpanded_product


@example(
    pieces=[umbral.parse("c < b < a; b < d; c << d"), umbral.parse("a < d; c << b; c < d")],
    join=umbral.Poset.ordinal_sum,
)
@given(
    pieces=st.lists(posets(4, smallest=3), min_size=2, max_size=3),
    join=st.sampled_from([umbral.Poset.ordinal_sum, umbral.Poset.disjoint_union]),
)
def test_a_factored_split_is_the_function_in_lowest_terms(pieces, join):
    poset = reduce(join, pieces)
    kept = umbral.generating_function(poset, factor=True, check=True)
    assert brute.series_terms(kept.series(4)) == brute.series(poset, 4)
    expanded = umbral.generating_function(poset).factor()
    assert (kept.variables, hash(kept)) == (expanded.variables, hash(expanded))
    assert kept.export("json") == expanded.export("json")
    assert str(pickle.loads(pickle.dumps(kept))) == str(kept)


def in_q(coefficients, poles=()):
    powers = {(("q", i),) * (i > 0): c for i, c in enumerate(coefficients)}
    return Rational.of(powers, [(("q", m),) for m in poles])


def test_a_factor_of_one_piece_cancels_a_pole_of_another():
    # The first is (1 + q + q^2)(1 + 2q).
    pieces = [in_q([1, 3, 3, 2], [1]), in_q([1, 0, 3], [3])]
    found = unexpanded_product(pieces)
    assert isinstance(found, Unexpanded)
    assert found.plain() == factoring.reduced(pieces[0] * pieces[1]).plain()
    assert found.powers_of_q() == [1, 1]


def test_the_exported_program_gives_the_same_function():
    poset = umbral.named("fence").member(5)
    function = umbral.generating_function(poset.ordinal_sum(poset), factor=True)
    assert ")*(" in str(function).partition(" / ")[0]
    assert same(function, run_python(function.export("python"))["f"])


def test_many_diamonds_stay_a_product():
    (q, x), n = symbols("q x1"), 200
    options = {"catalytic": True, "factor": True, "resources": umbral.Resources(memory=10**8)}
    function = umbral.generating_function("diamonds", n, **options)
    # Andrews, Paule and Riese's product, at one point.
    point = {q: Integer(2), x: Integer(3)}
    expected = qp(-3 * 2**2, 2**3, n) / Integer(qp(3 * 2, 2, 3 * n + 1))
    assert function.to_sympy().xreplace(point) == expected
    assert function.series(6) == umbral.series("diamonds", n, terms=6, catalytic=True)
    assert function == pickle.loads(pickle.dumps(function))
    assert function != umbral.generating_function("diamonds", n - 1, **options)
    assert len(json.loads(function.export("json"))["factors"]) == n + 1


def test_a_dry_run_counts_the_multiplying_out(cli):
    words = ["gf", "diamonds", "-n", 30, "--full", "--memory", "2G"]
    for flags in ([], ["--dry-run"]):
        refused = cli(*words, *flags)
        assert (refused.status, "--factor" in refused.err) == (3, True)
    assert cli(*words, "--factor").status == 0
