"""Guess a product of binomials from its first values."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import Monomial, monomial, power
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Ring
from umbral.holonomic.spelling.products import from_binomials
from umbral.holonomic.spelling.symbols import Progression
from umbral.holonomic.terms import Term

# A guess must hold for this many values besides the three that it is fitted to.
CONFIRMATIONS = 3


def guess_product(forms: Sequence[factoring.Product], ring: Ring) -> Term | None:
    """A term that gives the forms from some index on.

    The quotient of the last two forms is matched, factor by factor, with the quotient before.
    """
    quotients = [_quotient(*pair) for pair in pairwise(forms)]
    if len(quotients) < 2 + CONFIRMATIONS or any(form.scale != 1 for form in forms):
        return None
    earlier, later = quotients[-2:]
    if [e for _, e in earlier] != [e for _, e in later]:
        return None
    steps = [monomial(b + power(a, -1)) for (a, _), (b, _) in zip(earlier, later, strict=True)]
    (shift, _), *factors = [
        (Progression(Progression(base, step).at(1 - len(quotients)), step), e)
        for (base, e), step in zip(later, steps, strict=True)
    ]

    def holds(m: int) -> bool:
        expected: Counter[Monomial] = Counter()
        for base, e in factors:
            expected[base.at(m)] += e
        return shift.at(m) == quotients[m][0][0] and expected == Counter(dict(quotients[m][1:]))

    start = len(quotients)
    while start and holds(start - 1):
        start -= 1
    if len(quotients) - start < 2 + CONFIRMATIONS:
        return None
    first = Counter({Progression(base): e for base, e in forms[start].powers.items()})
    return Term(
        Factored.monomial(ring, forms[start].shift) * from_binomials(first, ring),
        Factored.monomial(ring, *shift) * from_binomials(Counter(dict(factors)), ring),
        start,
    )


def _quotient(before: factoring.Product, after: factoring.Product) -> list[tuple[Monomial, int]]:
    """The monomial in front, then the binomials in an order that is stable for large m."""
    powers = Counter(after.powers)
    powers.subtract(before.powers)
    variables = monomials.ordered(v for base in powers for v, _ in base)
    factors = sorted(
        (item for item in powers.items() if item[1]),
        key=lambda item: monomials.exponents(item[0], variables)[::-1],
    )
    return [(monomial(after.shift + power(before.shift, -1)), 0), *factors]
