"""From which m on a divisor is not 0, whatever the index j of the product that it stands in.

A divisor is a polynomial in the variables v and their powers v^m and v^j. At given m and j each
of its terms is a monomial. It is not 0 if its coefficients have one sign, or if one of its terms
differs from every other as a monomial, for then nothing can cancel that term.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from flint import fmpz_mpoly

from umbral.proofs.quotients import Vector, combination

# How many terms are tried as the one that nothing cancels.
_MOST_CANDIDATES = 20


class Line(NamedTuple):
    """start + slope * m."""

    start: int | Fraction
    slope: int | Fraction

    def minus(self, other: "Line") -> "Line":
        return Line(self.start - other.start, self.slope - other.slope)


Span = tuple[Line, Line]
"""The ends of a product. Its j run from the lesser up to, but not including, the greater."""


def nonzero_from(polynomial: fmpz_mpoly, span: Span | None) -> int | None:
    """An m >= 0 from which the polynomial is not 0 for any j in the span, if one is found."""
    if len({c > 0 for c in polynomial.coeffs()}) == 1:
        return 0
    terms: list[Vector] = [tuple(map(int, term)) for term in polynomial.monoms()]
    size = len(terms[0]) // 3
    if not any(e for term in terms for e in term[size:]):
        return 0
    found = []
    for term in terms[-_MOST_CANDIDATES:]:
        quotients = (combination(term, other, -1) for other in terms if other != term)
        starts = [_differs_from(quotient, size, span) for quotient in quotients]
        if None not in starts:
            found.append(max(filter(None, starts), default=0))
    return min(found, default=None)


def _differs_from(quotient: Vector, size: int, span: Span | None) -> int | None:
    """An m from which this quotient of two terms is not 1 for any j in the span."""
    exponents = [Line(quotient[i], quotient[size + i]) for i in range(size)]
    by_j = quotient[2 * size :]
    if not any(by_j):
        return _not_all_zero_from(exponents)
    # One variable's exponent is 0 at a single j, which moves with m.
    pivot = next(i for i, e in enumerate(by_j) if e)
    root = Line(*(Fraction(-part, by_j[pivot]) for part in exponents[pivot]))
    at_root = [
        Line(line.start + e * root.start, line.slope + e * root.slope)
        for line, e in zip(exponents, by_j, strict=True)
    ]
    if any(map(any, at_root)):
        return _not_all_zero_from(at_root)
    if root.slope.denominator % root.start.denominator:
        return 0  # that j is never an integer
    return None if span is None else _outside_from(root, span)


def _not_all_zero_from(lines: Sequence[Line]) -> int:
    """Some line is not 0 itself, and so is 0 for at most one m."""
    return min(_sign_settles_from(line) for line in lines if any(line))


def _outside_from(j: Line, span: Span) -> int | None:
    """An m from which j lies below both ends, or at or above both."""
    gaps = [j.minus(end) for end in span]
    is_below = {(gap.slope or gap.start) < 0 for gap in gaps}
    return max(map(_sign_settles_from, gaps)) if len(is_below) == 1 else None


def _sign_settles_from(line: Line) -> int:
    return max(floor(Fraction(-line.start, line.slope)) + 1, 0) if line.slope else 0
