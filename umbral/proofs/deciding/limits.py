"""Prove or refute a formula for f_inf, the limit of f_n, or for the growth rate of e_n."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from posets.errors import TooLargeError
from umbral.algebra.monomials import variable
from umbral.algebra.rational import Rational, total
from umbral.counting.questions.series import series
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Undecided
from umbral.proofs import sequence as sequences
from umbral.proofs.proof import Proof, Refuted
from umbral.proofs.result import Result, proved, refuted, unproved
from umbral.proofs.rules.growth import by_growth
from umbral.proofs.rules.limits import by_borodin, by_limit, infinite_value, truncated
from umbral.proofs.rules.terms import coefficient_of, lowest_term
from umbral.proofs.sources.cited.cylinders import cylinder_of
from umbral.proofs.statement import Statement
from umbral.values.generating_function import rational_in

# Terms of the series: as many as the planner expects this much work for, from the most down.
MOST_TERMS, _FEWEST_TERMS, _MOST_WORK = 60, 12, 2.0


def decide_limit(statement: Statement, products: Sequence[Proof]) -> Result:
    """`products` are those that have been proved for f_n."""
    proof: Proof | None = None
    try:
        cylinder = None if products else cylinder_of(statement.sequence)
        proof = by_borodin(statement, cylinder) if cylinder else by_limit(statement, products)
    except (Undecided, ZeroDivisionError) as error:
        doubt = error
    # The series tests a proof too, but then a few terms will do.
    coefficients = first_terms(statement.sequence, _FEWEST_TERMS if proof else MOST_TERMS)
    try:
        compare_series(statement, coefficients)
    except Refuted as failure:
        return refuted(statement, failure)
    except (Undecided, ZeroDivisionError) as error:
        return unproved(statement, "", error)
    if proof:
        return proved(proof)
    return unproved(statement, f"no difference was found up to q^{len(coefficients) - 1}", doubt)


def decide_growth(statement: Statement) -> Result:
    try:
        return proved(by_growth(statement))
    except Refuted as failure:
        return refuted(statement, failure)
    except (Undecided, ZeroDivisionError) as error:
        return unproved(statement, "", error)


def first_terms(sequence: sequences.Sequence, most: int) -> list[Any]:
    """Of the limit, from the counting engine: integers, or functions of the other variables."""

    def compute() -> list[Any]:
        terms = most if len(sequence.ring.variables) == 1 else _FEWEST_TERMS
        while terms > _FEWEST_TERMS:
            with suppress(TooLargeError):
                if sequences.work_of(series, sequence.family, math.inf, terms=terms) <= _MOST_WORK:
                    break
            terms = max(terms * 2 // 3, _FEWEST_TERMS)
        return series(sequence.family, math.inf, terms=terms)

    return sequence.remembered(("limit", most), compute)


def compare_series(statement: Statement, coefficients: list[Any]) -> None:
    """Raises Refuted if the formula differs from these first coefficients."""
    terms, ring = len(coefficients), statement.sequence.ring
    known = total(
        Rational.of({variable("q", i): 1})
        * (Rational.of({(): c}) if isinstance(c, int) else rational_in(c))
        for i, c in enumerate(coefficients)
    )
    claimed = truncated(infinite_value(statement.right, ring), terms, ring)
    difference = claimed - Factored.from_rational(ring, known)
    if difference and difference.lowest_term()[1][0] < terms:
        amount, word = lowest_term(difference, ring)
        raise Refuted(None, f"its {coefficient_of(word)} is off by {amount}")
