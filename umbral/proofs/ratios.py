"""The ratio of successive terms of a product, and an index past which it has no zero or pole."""

from collections.abc import Sequence

from flint import fmpz_mpoly

from umbral.proofs.divisors import nonzero_from
from umbral.proofs.hypergeometric import Algebra, Sum, Undecided
from umbral.proofs.linear_systems import Residues
from umbral.proofs.points import PRIME, Point
from umbral.proofs.quotients import Factored

_MOST_ZEROS_TRIED = 2000


def ratio(algebra: Algebra, now: Sum, then: Sum) -> Factored:
    """The quotient of two values of one q-hypergeometric term, from the algebra's threshold on."""
    now, then = algebra.aligned([now, then])
    if len(now) != 1 or now.keys() != then.keys():
        raise Undecided("it has a sum of unlike products")
    algebra.keep_nonzero(now)
    (kind,) = now
    return then[kind] * now[kind] ** -1


def past_zeros(polynomial: fmpz_mpoly, variables: Sequence[str]) -> int:
    """An m from which the polynomial is not 0. What is not 0 at a point is not 0."""
    start = nonzero_from(polynomial, None)
    if start is None or start > _MOST_ZEROS_TRIED:
        raise Undecided("a leading coefficient may be 0 for a large n")
    terms = Residues(list(Point.generic(variables).residues.values()), PRIME).by_growth(polynomial)
    while start and sum(c * pow(growth, start - 1, PRIME) for growth, c in terms.items()) % PRIME:
        start -= 1
    return start
