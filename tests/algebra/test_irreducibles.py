"""Factoring over the rationals, from FLINT up to `order-polynomial --factor`."""

import math
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import run_python

from umbral import Polynomial, order_polynomial
from umbral.algebra.irreducibles import irreducibles

m = sympy.Symbol("m")
COEFFICIENTS = st.lists(st.fractions(-3, 3, max_denominator=3), min_size=1, max_size=6)


@given(COEFFICIENTS)
def test_the_factors_are_irreducible_and_primitive(coefficients):
    for factor, _ in irreducibles(coefficients).powers:
        assert sympy.Poly(factor[::-1], m).is_irreducible
        assert math.gcd(*factor) == 1
        assert factor[-1] > 0


@given(COEFFICIENTS)
def test_each_spelling_multiplies_back(coefficients):
    plain = Polynomial(tuple(coefficients), "m")
    factored = plain.factor()
    python = run_python(factored.export("python"))["f"]
    for spelled in (factored.to_sympy(), sympy.sympify(str(factored)), python):
        assert sympy.expand(spelled) == plain.to_sympy()


@pytest.mark.parametrize(
    ("coefficients", "text"),
    [
        ((), "0"),
        ((1,), "1"),
        ((Fraction(-2, 3),), "-2/3"),
        ((1, 1), "1 + m"),
        ((-1, -1), "-(1 + m)"),
        ((0, 0, 2), "2*m^2"),
        ((0, -1, 0, 0, 0, 1), "(-1 + m)*m*(1 + m)*(1 + m^2)"),
    ],
)
def test_signs_constants_and_brackets(coefficients, text):
    assert str(Polynomial(coefficients, "m").factor()) == text


def test_factoring_changes_only_how_the_value_is_shown():
    plain = order_polynomial("2x2")
    stored = pickle.dumps(plain)
    factored = plain.factor()
    assert (factored, hash(factored), factored(3)) == (plain, hash(plain), 20)
    assert pickle.dumps(plain) == stored
    assert vars(plain).keys() == {"coefficients", "variable"}
    assert str(pickle.loads(pickle.dumps(factored))) == str(factored) != str(plain)


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("text", "1/12*m*(1 + m)^2*(2 + m)\n"),
        ("latex", r"\frac{1}{12} m (1 + m)^{2} (2 + m)"),
        ("sage", "R.<m> = QQ[]\nf = 1/12*m*(1 + m)^2*(2 + m)\n"),
        ("maple", "f := 1/12*m*(1 + m)^2*(2 + m):\n"),
        ("mathematica", "f = 1/12*m*(1 + m)^2*(2 + m);\n"),
    ],
)
def test_the_command(cli, format, expected):
    assert expected in cli("order-polynomial", "2x2", "--factor", "--format", format).out


def test_json_keeps_its_keys_and_gains_one(cli):
    words = ("order-polynomial", "chain", "-n", "1..2", "--format", "json")
    rows = cli(*words, "--factor").rows()
    assert [row.pop("factored") for row in rows] == [
        {"constant": "1", "powers": [[["0", "1"], 1]]},
        {"constant": "1/2", "powers": [[["0", "1"], 1], [["1", "1"], 1]]},
    ]
    assert rows == cli(*words).rows()
