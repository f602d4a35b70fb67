"""The sum of a_n z^n as a rational function P / Q of z.

It is valid if the sequence has systems that do not depend on n. Past the degree of P, and once
all its terms are the systems', the coefficient of z^n in Q times the sum is a fixed combination
of terms. In each class of n it obeys a monic recurrence whose order is the size of the systems,
by Cayley and Hamilton. So Q times the sum is P if their first coefficients agree.
"""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpz_mpoly

from umbral.algebra import monomials
from umbral.notation.parser import mentions
from umbral.proofs.hypergeometric import Algebra, Undecided
from umbral.proofs.linear_systems import System
from umbral.proofs.quotients import Factored
from umbral.proofs.summation import Summand, Summation

Coefficients = dict[int, Factored]
"""A polynomial in z, by its powers."""


def quotient(summation: Summation) -> tuple[Coefficients, Coefficients]:
    """P and Q. Raises Undecided unless the statement has that form."""
    sequence, left = summation.sequence, summation.left
    algebra = Algebra([*sequence.variables, summation.z])

    def refuse(_: Summand) -> Factored:
        raise Undecided("its right side is not rational")

    if (left.start, left.slope) != (0, 1) or mentions(left.coefficient.root, "n"):
        raise Undecided(f"its left side is not a plain sum of terms times {summation.z}^n")
    z = Factored(
        Fraction(1),
        algebra.companion(monomials.exponents(((summation.z, 1),), algebra.variables), 0),
    )
    value = summation.right(lambda formula: formula.exactly(algebra, 0), z, refuse)
    above, below = (value * left.coefficient.exactly(algebra, 0) ** -1).fraction()
    return _by_power(above, summation), _by_power(below, summation)


def needed(summation: Summation, systems: Sequence[System], degrees: tuple[int, int]) -> int:
    """How many coefficients must agree, for P and Q of these degrees."""
    if not all(map(System.is_constant, systems)):
        raise Undecided("the system depends on n")
    regular = max(-((summation.first - system.first) // summation.step) for system in systems)
    size = sum(len(system.matrix) for system in systems)
    return max(degrees[0] + 1, max(regular, 0) + degrees[1]) + len(systems) * size


def first_failure(
    summation: Summation, above: Coefficients, below: Coefficients, count: int
) -> int | None:
    """The first member at which Q times the sum is not P."""
    sequence, members = summation.sequence, summation.members(count)
    sequence.prepare(members)
    for n, member in enumerate(members):
        sequence.clock.tick("comparing members", n, count)
        total = -above.get(n, sequence.algebra().zero)
        for power, coefficient in below.items():
            if power <= n:
                total += coefficient * sequence.factored(members[n - power])
        if total:
            return member
    return None


def _by_power(polynomial: fmpz_mpoly, summation: Summation) -> Coefficients:
    size, rows = len(summation.sequence.variables), dict[int, dict[tuple[int, ...], int]]()
    for vector, c in polynomial.terms():
        rows.setdefault(int(vector[size]), {})[(*vector[:size], *(0,) * (2 * size))] = int(c)
    return {k: Factored.of(summation.sequence.ring.from_dict(row)) for k, row in rows.items()}
