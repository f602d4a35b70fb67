"""Generating functions of linear inequalities. A digraph goes to the poset engine."""

from umbral.algebra.rational import ZERO
from umbral.counting.partitions import generating_function
from umbral.omega.constraints import read_system
from umbral.omega.digraphs import condensed, is_digraph
from umbral.omega.guidelines import solutions
from umbral.runtime.resources import Resources, running
from umbral.values.generating_function import GeneratingFunction


def inequalities(
    system: str, *, full: bool = False, resources: Resources | None = None
) -> GeneratingFunction:
    """The solutions in integers >= 0, by their sum in q; with `full`, each unknown marks itself.

    Constraints are linear, separated by commas, and may be chained. Here `<` is strict.

    >>> inequalities("2*a <= b, 3*b <= 2*c").factor()
    1 / ((1 - q)*(1 - q^3)*(1 - q^5))
    >>> inequalities("a < b", full=True)
    b / ((1 - b)*(1 - a*b))
    """
    unknowns, constraints = read_system(system)
    # Every unknown is >= 0 already.
    constraints = [c for c in constraints if min(c.constant, 0, *c.coefficients.values()) < 0]
    with running(resources, ("inequalities", unknowns, constraints, full)):
        if not is_digraph(constraints):
            return GeneratingFunction(solutions(unknowns, constraints, full))
        poset = condensed(unknowns, constraints, full)
        return GeneratingFunction(ZERO) if poset is None else generating_function(poset)
