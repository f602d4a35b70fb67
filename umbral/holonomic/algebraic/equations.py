"""Test a solution of polynomial equations for some power series, and a recurrence for one of them.

The series meant are those that iteration from 0 gives. If at z = 0 no unknown depends on itself,
even through others, then each further coefficient is fixed by the earlier ones. So they are the
only power series that solve the equations and have their constant terms.
"""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from math import prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly

from umbral.holonomic.algebraic.fields import ONE, Element, Root, T, Z, plain, theta_of_w
from umbral.holonomic.operators import Operator
from umbral.holonomic.ring import Undecided, terms_of
from umbral.runtime.resources import current

Summand = tuple[fmpz_mpoly, tuple[int, ...]]
"""A polynomial in z and t, times the unknowns with these numbers."""
Equations = Sequence[Sequence[Summand]]
"""Unknown i is the sum of list i. The last unknown is the one that is wanted."""


class Solution(NamedTuple):
    """`given` has the value of each unknown that is used no later than its own equation."""

    root: Root
    given: Mapping[int, Element]

    def checked(self, equations: Equations) -> Element:
        """The last unknown. Raises Undecided unless this is the solution."""
        values, zero = dict(self.given), Element.of(self.root.modulus, 0 * ONE)
        for i, summands in enumerate(equations):
            current().report("checking the algebraic solution", i, len(equations))
            total = value_of(summands, values, zero)
            if values.setdefault(i, total) != total:
                raise Undecided("a guess does not solve the algebraic equations")
        constants = constant_terms(equations)
        # The other unknowns are polynomials in these, so they are right if these are.
        if any(self.root.series(value, 1) != constants[i] for i, value in self.given.items()):
            raise Undecided("a guess is another solution of the algebraic equations")
        return values[len(equations) - 1]

    def plain(self, equations: Equations) -> dict[str, Any]:
        def fraction(value: Element) -> list[Any]:
            return [plain(value.above), plain(value.below)]

        return {
            "equations": [[[plain(c), *unknowns] for c, unknowns in row] for row in equations],
            "modulus": plain(self.root.modulus),
            "root": plain(self.root.near),
            "derivative": fraction(theta_of_w(self.root.modulus)),
            "given": [[i, *fraction(value)] for i, value in sorted(self.given.items())],
        }


def value_of(summands: Iterable[Summand], values: Mapping[int, Element], zero: Element) -> Element:
    products = (prod((values[i] for i in own), start=zero.like(c)) for c, own in summands)
    return sum(products, zero)


def constant_terms(equations: Equations) -> list[fmpz_mpoly]:
    """Raises Undecided unless they fix the solution."""
    rows = [[(c % Z, unknowns) for c, unknowns in row if c % Z] for row in equations]
    values = [0 * ONE] * len(rows)
    for _ in range(len(rows) + 1):
        before = list(values)
        for i, row in enumerate(rows):
            values[i] = sum((prod((values[j] for j in own), start=c) for c, own in row), 0 * ONE)
        if values == before:
            break
    depends = {
        i: {
            j
            for _, own in row
            for place, j in enumerate(own)
            if all(values[other] for other in own[:place] + own[place + 1 :])
        }
        for i, row in enumerate(rows)
    }
    try:
        TopologicalSorter(depends).prepare()
        is_fixed = values == before
    except CycleError:
        is_fixed = False
    if not is_fixed:
        raise Undecided("the algebraic equations do not fix their solution")
    return values


def holds_from(operator: Operator, series: Element) -> int:
    """An m from which the coefficients y_m obey the operator, whose variable is t.

    With theta = z d/dz, the sum of c_i(m) y_(m+i) is the coefficient of z^(m+r) in the sum of
    z^(r-i) c_i(theta - i) y. So that must be a polynomial in z.
    """
    ring, multiples = operator.ring, dict[int, fmpz_mpoly]()
    *variables, m, j = ring.context.gens()
    for i, coefficient in enumerate(operator.coefficients):
        for e, c in terms_of(coefficient.compose(*variables, m - i, j)):
            assert not any(e.growth)
            term = c * T ** e.fixed[0] * Z ** (operator.order - i)
            multiples[e.m] = term + multiples.get(e.m, 0)
    total, of_w = series.like(0 * ONE), theta_of_w(series.modulus)
    for power in range(max(multiples) + 1):
        current().report("differentiating an algebraic series", power, max(multiples))
        series = series.theta(of_w) if power else series
        total += series * series.like(multiples.get(power, 0 * ONE))
    if total.above.degrees()[0] > 0 or total.below.degrees()[1] > 0:
        raise Undecided("a guess is no recurrence of the algebraic series")
    return max(int(total.above.degrees()[1]) + 1 - operator.order, 0)
