"""What is proven about a numerator before it is computed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import comb

from flint import fmpz, fmpz_poly

from posets.diagram import Diagram
from posets.order.labelling import find_labelling
from posets.order.structure import least_parts, signed_ranks
from umbral.algebra.dense import binomials, times
from umbral.runtime.resources import current
from umbral.tasks import costs


@dataclass(frozen=True)
class Bounds:
    """A result times the product of 1 - q^m, for m in `denominator`, is a polynomial W.

    Its degree is at most `degree`. If `mirror` is 1 or -1, then q^degree W(1/q) = mirror W(q).
    Its coefficients are at most `per_extension` times the number of linear extensions in size.
    """

    denominator: tuple[int, ...]
    degree: int
    mirror: int = 0
    per_extension: int = 1

    @property
    def unknowns(self) -> int:
        return self.degree // 2 + 1 if self.mirror else self.degree + 1

    def coefficients(self, low: list[fmpz]) -> list[fmpz]:
        """All those of W, from its first `unknowns`."""
        high = low[: self.degree + 1 - self.unknowns][::-1]
        return low + (high if self.mirror > 0 else [c and -c for c in high])

    def completed(self, low: list[fmpz]) -> fmpz_poly:
        return fmpz_poly(self.coefficients(low))

    def from_series(self, series: fmpz_poly) -> fmpz_poly:
        """W from the first `unknowns` terms of the result."""
        low = times(series, binomials(self.denominator), self.unknowns)
        return self.completed([low[i] for i in range(self.unknowns)])


def may_use_circle(wanted: Sequence[Bounds]) -> bool:
    """Whether the points may be roots of unity. Polynomials that share points differ in length,
    and a checkpoint holds values at the powers of a primitive root."""
    is_long = wanted[0].unknowns >= costs.SMALLEST_CIRCLE
    return is_long and len(wanted) == 1 and current().resources.checkpoint is None


def bounds_of(
    diagram: Diagram, denominator: Iterable[int], cancelled: Sequence[int] = ()
) -> Bounds:
    """With `cancelled`, `denominator` must hold the weights of the non-empty filters of each
    maximal chain. The factors in `cancelled` must be known to divide the numerator.

    f(q) is a sum over linear extensions of a power of q over N such factors, and each further
    factor at most doubles the sum of the coefficients' sizes. Dividing by the cancelled ones
    multiplies by a series, whose coefficients count the ways to pick a few of them.
    """
    factors = tuple(denominator)
    spare, picks = len(factors) - len(diagram), sum(factors) // min(cancelled, default=1)
    per_extension = 2 ** (spare + len(cancelled)) * comb(picks + len(cancelled), len(cancelled))
    if diagram.strict and find_labelling(diagram) is None:
        # Then the sum is over faces, a subset of each chain; an open cone has degree 0.
        return Bounds(factors, sum(factors), 0, per_extension * 3 ** len(diagram))
    # By Stanley's reciprocity, f(1/q) counts the maps with strict and weak covers exchanged. If
    # the poset has signed ranks, those are the same maps shifted by the ranks.
    ranks = signed_ranks(diagram)
    lowest = ranks or least_parts(diagram, frozenset(diagram.covers) - diagram.strict)
    degree = sum(factors) - sum(w * (1 + r) for w, r in zip(diagram.weights, lowest, strict=True))
    return Bounds(factors, degree, (-1) ** spare if ranks else 0, per_extension)


def flattened(diagram: Diagram) -> Diagram:
    """The poset with weight 0, under a new top of weight 1. Its generating function sums q^M
    times the number of maps into 0..M, and so is h*(q) / (1 - q)^(N+1)."""
    return diagram.weighted([0] * len(diagram)).with_top(1)


def eulerian_bounds(diagram: Diagram) -> Bounds:
    return bounds_of(flattened(diagram), [1] * (len(diagram) + 1))


def maps_up_to(bound: int, h: fmpz_poly, size: int) -> int:
    """The number of P-partitions with parts at most `bound`, from h*."""
    return sum(int(h[k]) * comb(size + bound - k, size) for k in range(min(bound + 1, len(h))))
