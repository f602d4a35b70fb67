"""Results as values."""

import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from strategies import posets
from support import run_python, same

import umbral
from umbral import (
    InputError,
    UmbralRecurrence,
    generating_function,
    named,
)


@given(poset=posets())
def test_results_print_what_they_are(poset):
    function = generating_function(poset)
    for shown in (function, function.factor()):
        assert same(function, sympy.sympify(str(shown)))
        assert pickle.loads(pickle.dumps(shown)) == function
        assert hash(shown) == hash(function)
    assert same(function, run_python(function.export("python"))["f"])


@given(poset=posets(8, "integer"))
def test_factor_gives_lowest_terms_or_a_product(poset):
    text = str(generating_function(poset).factor())
    above, below = sympy.fraction(sympy.sympify(text))
    binomials = all(
        len(sympy.Add.make_args(f.as_base_exp()[0])) <= 2 for f in sympy.Mul.make_args(above)
    )
    assert binomials or sympy.gcd(above, below) == 1


def test_long_results_print_in_full_and_shorten_in_a_notebook():
    for function in (
        generating_function("2x2xn", 7),
        generating_function("2x2xn", 2, catalytic=True),
    ):
        expected = sympy.Poly(sympy.fraction(function.to_sympy())[0])
        top = str(function).split(" / ")[0][1:-1].replace("- ", "+ -").split(" + ")
        assert sympy.Poly(sympy.Add(*map(sympy.sympify, top))) == expected
        assert sympy.Poly(sympy.fraction(run_python(function.export("python"))["f"])[0]) == expected
        assert len(repr(function)) < 600
        assert "\\cdots" in function._repr_latex_()
    assert "more terms" in UmbralRecurrence.from_family("2x2xn")._repr_latex_()


def test_polynomials():
    polynomial = umbral.order_polynomial(named("chain").member(2))
    assert polynomial.coefficients == (0, Fraction(1, 2), Fraction(1, 2))
    assert run_python(polynomial.export("python"))["f"] == polynomial.to_sympy().expand()
    assert polynomial.export("latex") == "\\[ \\frac{1}{2} m + \\frac{1}{2} m^{2} \\]\n"
    with pytest.raises(InputError, match="b-file"):
        polynomial.export("bfile")
