"""The evaluator at a point keeps partial products. The plain one, which does not, is the truth."""

from hypothesis import given
from hypothesis import strategies as st

from umbral.holonomic.ring import Point
from umbral.notation.formulas.evaluation import Evaluator
from umbral.notation.formulas.parser import Parser
from umbral.notation.formulas.tokens import Tokens
from umbral.proofs.summation import evaluator_at, residue_of

POINT, VARIABLES = Point.generic(2), ("q", "x")
FACTORS = [
    "qp(q, q, n)",
    "qp(q, q, 2*n - 7)",
    "1 / qp(q, q, n - 3)",
    "qp(q^(n - 4), q, 6)",
    "qp(x, q^2, n) / qp(q, x, n)",
    "qp(2, 3, n)",
    "q^(n!)",
    "prod(1 + x*q^(j*n), j, 1, n)",
    "prod(x + j, j, n - 2, 2*n)",
    "prod(x + j, j, 0, n) / prod(x + j, j, 1, n)",
    "prod(q / (j - 5), j, 0, n)",
    "prod(qp(q, q, j - 2), j, 0, n)",
    "1 / prod(qp(q, q, j - 2), j, 0, n)",
    "sum(qbinomial(n, k)*x^k, k, 0, n)",
]


def formula_of(text):
    return Parser(Tokens(text), VARIABLES).whole()


def outcome(evaluator, formula, **scope):
    try:
        return evaluator(formula, **scope)
    except ZeroDivisionError:
        return "no value"


@given(
    factors=st.lists(st.sampled_from(FACTORS), min_size=1, max_size=3),
    places=st.lists(st.tuples(st.integers(0, 7), st.integers(2, 4)), min_size=6, max_size=12),
)
def test_kept_products_change_no_value(factors, places):
    formula = formula_of("*".join(f"({factor})" for factor in factors))
    keeping = evaluator_at(POINT, VARIABLES)
    plain = Evaluator(dict(zip(VARIABLES, POINT.residues, strict=True)), residue_of)
    for n, x in places:
        scope = {"n": n, "x": residue_of(x)}
        assert outcome(keeping, formula, **scope) == outcome(plain, formula, **scope)


def test_a_growing_product_takes_linear_work():
    formula, evaluator = formula_of("qp(q, q, n)"), evaluator_at(POINT, VARIABLES)
    for n in range(300):
        evaluator(formula, n=n)
    assert evaluator.work < 30 * 300
