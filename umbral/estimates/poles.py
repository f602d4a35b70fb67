"""The denominator of a weighted poset, and about how many terms its numerator has."""

import math
import operator
from collections import Counter
from typing import NamedTuple

from flint import fmpz_mat

from posets.diagram import Diagram
from umbral.algebra.packing import exponents_of
from umbral.circuits.kronecker import Exponents
from umbral.estimates.frontier import narrowest_order, undecided_states
from umbral.estimates.size import count_bits
from umbral.tasks import costs
from umbral.tasks.costs import capped
from umbral.tasks.kinds import Expansion
from umbral.tasks.remembering import remembered

_MOST_STATES = 2000
_MOST_WEIGHTS = 20_000
_MOST_UNIONS = 2_000_000
_MANY_VARIABLES = 20
# With more than this, the terms are past counting.
_MOST_SPARE_FACTORS = 400


@remembered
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


@remembered
def connected_filters(diagram: Diagram) -> list[int] | None:
    """All of them, if they are few. Their weights are the true poles."""
    found = list(diagram.up)
    seen = set(found)
    for whole in found:
        if len(found) * len(diagram) > _MOST_UNIONS:
            return None
        fresh = {whole | other for other in diagram.up if whole & other} - seen
        seen |= fresh
        found += fresh
    return found


def denominator_of(
    diagram: Diagram, variables: tuple[str, ...]
) -> tuple[Counter[Exponents], Counter[Exponents]] | None:
    """The exponents of the factors of a denominator; and of further ones that would cancel.

    A linear extension has a factor for each filter of its chain. But the extreme rays of the
    cone of P-partitions are the connected filters, so there is no pole in any other direction.
    """
    if (weights := _repeated_weights(diagram)) is None:
        return None
    factors = Counter(exponents_of(w, variables) for w in weights)
    has_top = sum(not row for row in diagram.upper) == 1
    if has_top or len(variables) == 1 or not (connected := connected_filters(diagram)):
        return factors, Counter()
    poles = {_direction(exponents_of(w, variables)) for w in set(map(diagram.weigh, connected))}
    kept = Counter({w: count for w, count in factors.items() if _direction(w) in poles})
    return kept, factors - kept


def _repeated_weights(diagram: Diagram) -> list[int] | None:
    """The weights of the filters, each at least as often as it can occur on one chain. Filters
    of equal weight on a chain differ in their number of elements of weight 0."""
    base = len(diagram) + 1
    weights = filter_weights(diagram.weighted(w * base + (not w) for w in diagram.weights))
    return weights and [w // base for w in weights]


def _direction(vector: Exponents) -> Exponents:
    return tuple(e // math.gcd(*vector) for e in vector)


class SparseSize(NamedTuple):
    """About how large a function is: its factors, its terms, and the seconds to add a term."""

    factors: float
    terms: float
    term_seconds: float


def sparse_size(diagram: Diagram, variables: tuple[str, ...], cancels: bool = False) -> SparseSize:
    """With `cancels`, for a method that leaves only the true poles in the denominator."""
    size = len(diagram)
    # With a variable for each element, the connected filters can be few when the filters are not.
    if cancels and len(variables) >= size:
        vectors, factors = [], len(connected_filters(diagram) or ()) or math.inf
    else:
        vectors = _factor_exponents(diagram, variables, cancels)
        factors = len(vectors) or math.inf
    spare = min(max(factors - size, 0), _MOST_SPARE_FACTORS)
    terms = costs.TERMS_PER_FACTOR**spare + size
    if vectors and not len(variables) >= min(size, _MANY_VARIABLES) > 1:
        terms = min(terms * math.factorial(min(size, 100)), zonotope_points(vectors))
    is_long = count_bits(diagram) + spare * costs.BITS_PER_FACTOR > costs.WORD_BITS
    seconds = costs.SPARSE_LARGE_TERM if is_long else costs.SPARSE_TERM
    return SparseSize(size + spare, capped(terms), seconds)


def _factor_exponents(
    diagram: Diagram, variables: tuple[str, ...], cancels: bool
) -> list[Exponents]:
    """Empty if they are too many to list."""
    if not cancels:
        return [exponents_of(w, variables) for w in _repeated_weights(diagram) or ()]
    found = denominator_of(diagram, variables)
    return list(found[0].elements()) if found else []


def truncated_terms(task: Expansion) -> float:
    """About how many terms a series has before it is cut."""
    each = 1 + task.terms * costs.TRUNCATED_SHARE
    return capped(task.terms * each ** min(len(task.variables) - 1, _MANY_VARIABLES))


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
