"""The denominator of a weighted poset, and about how many terms its numerator has."""

import math
import operator
from collections.abc import Collection

from flint import fmpz_mat

from posets.diagram import Diagram
from umbral.algebra import monomials
from umbral.planning.costs import bounded
from umbral.transfer.frontier import decide, narrowest_order

_MOST_STATES = 2000
_MOST_WEIGHTS = 20_000
_MOST_FILTERS = 600
# With a variable for each element, the terms grow about this fast with each spare factor.
_TERMS_PER_FACTOR = 2.0


def filter_weights(diagram: Diagram) -> list[int] | None:
    """The distinct weights of the non-empty filters, or None if they are too many to list."""
    if len(set(diagram.weights)) == 1:
        return [diagram.weights[0] * size for size in range(1, len(diagram) + 1)]
    dual = diagram.dual()
    if not (found := narrowest_order(dual, _MOST_STATES)):
        return None

    def take(weights: set[int], taken: int) -> set[int]:
        return set(map(dual.weigh(taken).__add__, weights))

    for states in decide(dual, found[0], {0}, take, operator.or_):
        if sum(map(len, states.values())) > _MOST_WEIGHTS * (1 + len(states) / 20):
            return None
    return sorted(states[0] - {0})


def connected_filters(diagram: Diagram) -> float:
    """How many there are, if they are few. Their weights are the true poles."""
    found = list(diagram.up)
    seen = set(found)
    for whole in found:
        if len(found) > len(diagram) + _MOST_FILTERS:
            return math.inf
        fresh = {whole | other for other in diagram.up if whole & other} - seen
        seen |= fresh
        found += fresh
    return len(found)


def numerator_terms(
    size: int, factors: float, weights: Collection[int] | None, variables: tuple[str, ...]
) -> float:
    """For a poset of `size` elements whose denominator has so many factors, of these weights."""
    by_factors = _TERMS_PER_FACTOR ** min(max(factors - size, 0), 400) + size
    if weights is None or len(variables) >= min(size, 20) > 1:
        return bounded(by_factors)
    vectors = [monomials.exponents(monomials.unpack(w, variables), variables) for w in weights]
    return bounded(min(by_factors * math.factorial(min(size, 100)), _zonotope(vectors)))


def _zonotope(vectors: list[tuple[int, ...]]) -> float:
    """About how many lattice points are sums of some of the vectors.

    The volume is a sum of minors, and the sum of their squares is a Gram determinant.
    """
    if not vectors:
        return 1
    matrix = fmpz_mat(vectors)
    rank = matrix.rank()
    squares = abs(int((matrix.transpose() * matrix).charpoly()[matrix.ncols() - rank]))
    return bounded(math.isqrt(squares * math.comb(len(vectors), rank)) // rank + 1)
