"""Apply the steps to rational functions, one after another. Any weights will do."""

from collections.abc import Sequence

from umbral.algebra import monomials
from umbral.algebra.rational import ONE, Rational
from umbral.runtime.resources import current
from umbral.transfer.matrix import step_matrix
from umbral.transfer.steps import Table


def run_forward(tables: Sequence[Table], variables: Sequence[str]) -> Rational:
    """The generating function of a whole poset."""
    # The steps use x1, x2, ... for themselves, and so may the weights.
    hidden = ["q" if name == "q" else f"w{i}" for i, name in enumerate(variables)]
    vector = [ONE]
    for done, table in enumerate(tables, 1):
        vector = step_matrix(table, hidden)._apply(vector)
        current().report("applying the steps", done, len(tables))
    return vector[0].substituted(dict(zip(hidden, map(monomials.variable, variables), strict=True)))
