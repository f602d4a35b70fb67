"""`prove`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from umbral import InputError, TooLargeError, parse, prove

DIAMONDS = "qp(-x*q^2, q^3, n) / qp(x*q, q, 3*n+1)"
STRICT_CHAIN = parse("a << b; in: a; out: b")


@pytest.mark.parametrize(
    ("family", "formula"),
    [
        ("diamonds", DIAMONDS),
        ("diamonds", "qp(x^2*q^4, q^6, n) / qp(x*q^2, q^3, n) / qp(x*q, q, 3n+1)"),
        ("diamonds", "prod((1 + x*q^(3*j-1)) / qp(x*q^(3*j-1), q, 3), j, 1, n) / (1 - x*q)"),
        ("diamonds", "qp(-x*q^(3*n-1), 1/q^3, n) / qp(x*q, q, 3*n+1)"),
        (
            "diamonds",
            f"2*{DIAMONDS} - qp(-x*q^2, q^3, n+1) / (1 + x*q^(3*n+2)) / qp(x*q, q, 3*n+1)",
        ),
        ("antichain", "(1 - q)^-n"),
        ("chain", "(n + 1) / (n + 1) / qp(x*q, q, n)"),
        ("chain", "q^(n^3)*(1 - q^(n+1))^n / (q^(n^3)*(1 - q^(n+1))^n*qp(x*q, q, n))"),
        ("chain", "qp(x^(n+1), q, n) / qp(x^(n+1), q, n) / qp(x*q, q, n)"),
        ("chain", "qp(q^(n+1),q^2,n)*qp(q^(n+2),q^2,n) / qp(q^(n+1),q,2n) / qp(x*q, q, n)"),
        ("chain", "(-1)^(n(n-1)/2) * (-1)^(n(n+3)/2) / qp(x*q, q, n)"),
        ("chain", "(1 - x*q^(n+1))(1 - x*q^(n+2)) / qp(x*q, q, n+2)"),
        ("antichain", "(-1)^n * (2*q - 2)^(-n) * 2^n"),
        (STRICT_CHAIN, "x^n * q^(n(n+1)/2) / qp(x*q, q, n+1)"),
        (STRICT_CHAIN, "(x*q)^n * (q^n)^n / q^(n*(n+1)/2) / qp(x*q, q, n+1)"),
        (parse("a < b; in: a; out: b; weight: a=q*t b=q*t"), "1 / qp(x*q*t, q*t, n+1)"),
        (parse("a; b; in: a b; out: a b"), "1/(1-q*x2)/(1-q^2*x1*x2); q*x1/(1-q*x1)/(1-q^2*x1*x2)"),
    ],
)
def test_true_formulas_are_proved(family, formula):
    verdict = prove(family, formula)
    assert verdict.status == "proved", verdict


@pytest.mark.parametrize(
    ("formula", "n"),
    [
        (DIAMONDS.replace("q^2", "q"), 1),
        (DIAMONDS.replace("3*n+1", "3*n"), 0),
        (DIAMONDS.replace("q^3", "q^4"), 2),
        (f"2*{DIAMONDS}", 0),
        (f"{DIAMONDS} * (1 + qp(q^(n-5), q, 6))", 6),
        (f"{DIAMONDS} + x^9*qp(q^(-n), q, 6)", 6),
        (f"{DIAMONDS} * q^(n*(n-1)*(n-2)*(n-3)*(n-4)*(n-5))", 6),
        (f"{DIAMONDS} + (1-q^n)*(q-q^n)*(q^2-q^n)*(q^3-q^n)*(q^4-q^n)*(q^5-q^n)", 6),
        (f"{DIAMONDS} + 1/qp(q, q, n-20)", 20),
        (f"{DIAMONDS} * (q^7 - q^n) / (q^7 - q^n)", 7),
        (f"{DIAMONDS} * qp(q^-8, q, n) / qp(q^-8, q, n)", 9),
    ],
)
def test_false_formulas_are_refuted_where_they_first_fail(formula, n):
    verdict = prove("diamonds", formula)
    assert (verdict.status, verdict.n) == ("refuted", n)


def test_a_refutation_gives_both_coefficients():
    report = prove("diamonds", f"{DIAMONDS} + (q^n - 1)*5*q^4*x^2").report
    # Below a top part 2, the maps of weight 4 have (0, 0, 2), (0, 2, 0) or (0, 1, 1).
    assert "n = 1: its coefficient of q^4*x1^2 is -2, and should be 3" in report


def test_agreement_is_never_a_proof(monkeypatch):
    monkeypatch.setattr("umbral.proofs.rules.induction.MOST_MEMBERS", 20)
    # Both are right as far as they are compared. The first is wrong from n = 31 on.
    assert prove("chain", "1/qp(x*q, q, n) + 1/qp(q, q, n-31)").status == "unknown"
    assert prove("chain", "2^(2^n) / 2^(2^n) / qp(x*q, q, n)").status == "unknown"


@given(numbers=st.tuples(*[st.integers(1, 4)] * 5))
def test_only_the_true_member_of_a_family_of_formulas_is_proved(numbers):
    formula = "qp(-x*q^{}, q^{}, n) / qp(x*q^{}, q, {}*n+{})".format(*numbers)
    assert prove("diamonds", formula).status == (
        "proved" if numbers == (2, 3, 1, 3, 1) else "refuted"
    )


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("__import__('os')", "expected a number"),
        ("y + 1", "unknown name `y`"),
        ("qp(x, q)", "the functions are"),
        ("q^x", "only numbers and n"),
        ("q^(1/2)", "not an integer"),
        ("(1 - q", "expected an operator or"),
        ("choose(n, 2)", "the only functions"),
        ("1/2q", "two ways"),
        ("1; 1", "one formula for each state"),
    ],
)
def test_bad_formulas(formula, message):
    with pytest.raises(InputError, match=message):
        prove("diamonds", formula)


@pytest.mark.parametrize(
    "formula",
    ["(" * 60 + "q" + ")" * 60, "q^9999999", "9^9^9^9", "(1+q+x)^999999 + 1", "qp(q, q, 999999)"],
)
def test_limits_on_formulas(formula):
    with pytest.raises(TooLargeError):
        prove("diamonds", formula)
