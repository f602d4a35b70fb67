"""The denominator of a weighted poset, and about how many terms its numerator has."""

import math
import operator
from functools import lru_cache

from flint import fmpz_mat

from posets.diagram import Diagram
from umbral.algebra.packing import exponents_of
from umbral.lattice.frontier import narrowest_order, undecided_states
from umbral.tasks import costs
from umbral.tasks.costs import capped

_MOST_STATES = 2000
_MOST_WEIGHTS = 20_000
_MOST_FILTERS = 600
_MANY_VARIABLES = 20


@lru_cache(maxsize=1)
def filter_weights(diagram: Diagram) -> list[int] | None:
    """The distinct weights of the non-empty filters, or None if they are too many to list."""
    if len(set(diagram.weights)) == 1:
        return [diagram.weights[0] * size for size in range(1, len(diagram) + 1)]
    dual = diagram.dual()
    if not (found := narrowest_order(dual, _MOST_STATES)):
        return None

    def take(weights: set[int], taken: int) -> set[int]:
        return set(map(dual.weigh(taken).__add__, weights))

    for states in undecided_states(dual, found[0], {0}, take, operator.or_):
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


def numerator_terms(diagram: Diagram, variables: tuple[str, ...], cancels: bool = False) -> float:
    """With `cancels`, for a method that leaves only the true poles in the denominator."""
    size, weights = len(diagram), filter_weights(diagram)
    factors = len(weights) if weights else math.inf
    if cancels and len(variables) >= size:
        factors = connected_filters(diagram)
    terms = costs.TERMS_PER_FACTOR ** min(max(factors - size, 0), 400) + size
    if weights is not None and not len(variables) >= min(size, _MANY_VARIABLES) > 1:
        points = zonotope_points([exponents_of(w, variables) for w in weights])
        terms = min(terms * math.factorial(min(size, 100)), points)
    # Elements of weight 0 repeat the factors of the denominator, about this often.
    return costs.capped(terms) * size / max(sum(map(bool, diagram.weights)), 1)


def zonotope_points(vectors: list[tuple[int, ...]]) -> float:
    """About how many lattice points are sums of some of the vectors.

    The volume is a sum of minors, and the sum of their squares is a Gram determinant.
    """
    if not vectors:
        return 1
    matrix = fmpz_mat(vectors)
    rank = matrix.rank()
    squares = abs(int((matrix.transpose() * matrix).charpoly()[matrix.ncols() - rank]))
    return capped(math.isqrt(squares * math.comb(len(vectors), rank)) // rank + 1)
