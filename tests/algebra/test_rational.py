"""Rational functions with factored denominators, against SymPy."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import q, same

from umbral import GeneratingFunction
from umbral.algebra import factoring, monomials
from umbral.algebra.rational import Rational, coefficients_in_q, ring

t = sympy.Symbol("t")
MONOMIALS = st.tuples(st.integers(0, 3), st.integers(0, 2)).map(
    lambda exponents: monomials.from_exponents(exponents, "qt")
)
RATIONALS = st.builds(
    Rational.of,
    st.dictionaries(MONOMIALS, st.integers(-3, 3), max_size=4),
    st.lists(MONOMIALS.filter(bool), max_size=3),
)


def expression(value):
    return GeneratingFunction(value).to_sympy()


@given(a=RATIONALS, b=RATIONALS)
def test_arithmetic(a, b):
    x, y = expression(a), expression(b)
    assert same(expression(a + b), x + y)
    assert same(expression(a - b), x - y)
    assert same(expression(a * b), x * y)
    assert (a == b) == (sympy.cancel(x - y) == 0)


@given(a=RATIONALS, base=MONOMIALS.filter(bool))
def test_cancelling_and_factoring_keep_the_value(a, base):
    padded = a.times_binomial(base) * Rational.of({(): 1}, [base])
    assert padded.cancelled() == factoring.reduced(padded) == a == Rational.of(*a.plain())
    assert padded.cancelled().denominator.total() <= a.denominator.total()
    assert hash(padded) == hash(a)


@given(a=RATIONALS, image=MONOMIALS.filter(bool))
def test_substitution(a, image):
    monomial = expression(Rational.of({image: 1}))
    assert same(expression(a.substituted({"t": image})), expression(a).subs(t, monomial))


def test_a_substitution_that_meets_a_pole_or_a_fraction():
    square, line = monomials.variable("t", 2), monomials.variable("t")
    assert Rational.of({(): 1, square: -1}, [line]).substituted({"t": ()}) == Rational.of({(): 2})
    for value in (Rational.of({(): 1}, [line]), Rational.of({(): 1, line: -1}, [square])):
        with pytest.raises(ZeroDivisionError):
            value.substituted({"t": ()})


@given(a=RATIONALS)
def test_coefficients_in_q(a):
    first, second = coefficients_in_q(a, 2)
    assert same(expression(first), expression(a).subs(q, 0))
    assert same(expression(second), expression(a).diff(q).subs(q, 0))


@given(powers=st.dictionaries(MONOMIALS.filter(bool), st.integers(-2, 2).filter(bool), max_size=4))
def test_a_product_of_binomials_is_recognised(powers):
    value = Rational.of({(): 1}, [m for m, e in powers.items() for _ in range(-e)])
    for base in (m for m, e in powers.items() for _ in range(e)):
        value *= Rational.of({(): 1, base: -1})
    assert factoring.product_form(value) == (1, (), powers)
    assert factoring.product_form(value * Rational.of({(): 1, (("q", 1),): 3})) is None


def test_a_factor_that_divides_only_some_slices_is_kept():
    q, x, y = ring(3).gens()
    numerator = (1 - q * y) * (1 + q + x + y) ** 12
    factors = [(("q", 1), ("y", 1)), (("q", 2), ("y", 1))]
    for extra, left in ((0, factors[1:]), (x**5, factors)):
        whole = Rational(("q", "x", "y"), numerator + extra, factors)
        assert sorted(whole.cancelled().denominator) == left
        assert whole.cancelled() == whole
