"""A product of rational functions that is not multiplied out.

A chain of 1,000 diamonds has a numerator of 1,000 binomials, or of half a billion terms.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property

from flint import fmpz, fmpz_mpoly

from umbral.algebra import factoring, monomials
from umbral.algebra.dense import fold
from umbral.algebra.factoring import Cyclotomics, Product
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational, exact_quotient, multiply, product, term


class Unexpanded(Rational):
    """`form` times the polynomials in `others`, which are no products and have no factor in
    common with the denominator. The numerator is multiplied out only if something reads it."""

    def __init__(self, variables: tuple[str, ...], form: Product, others: list[fmpz_mpoly]) -> None:
        self.variables, self.form, self.others = variables, form, others
        net = factoring.cyclotomics_of(form.powers)
        self.denominator, added = factoring.regroup(-net, complete=True)
        self._above = +net + added

    @cached_property
    def numerator(self) -> fmpz_mpoly:  # type: ignore[override]
        front = self.form.scale * term(self.form.shift, self.variables)
        cyclotomics = factoring.expand(self._above, self.variables)
        return fold(multiply, [front, cyclotomics, *self.others], front)

    def pieces(self) -> list[Rational]:
        """Small functions whose product this is. The first has all the poles."""
        scale, shift, powers = self.form
        poles = Counter({base: -e for base, e in powers.items()}).elements()
        return [
            Rational.of({shift: scale}, poles, self.variables),
            *(Rational(self.variables, other) for other in self.others),
            *(Rational.of({(): 1, base: -1}) for base in Counter(powers).elements()),
        ]

    def most_terms(self) -> int:
        """A bound on the terms of the numerator."""
        degrees: Counter[str] = Counter()
        terms = math.prod(map(len, self.others))
        for other in self.others:
            degrees.update(dict(zip(self.variables, map(int, other.degrees()), strict=True)))
        for (root, d), count in self._above.items():
            length = count * int(fmpz(d).euler_phi())
            degrees.update(dict(monomials.power(root, length)))
            terms *= length + 1
        return min(terms, math.prod(degree + 1 for degree in degrees.values()))

    def lowest_coefficient(self) -> int:
        return self.form.scale * math.prod(int(f.coefficient(len(f) - 1)) for f in self.others)

    def used_variables(self) -> tuple[str, ...]:
        used = {name for base in (self.form.shift, *self.form.powers) for name, _ in base}
        for other in self.others:
            used.update(Rational(self.variables, other).used_variables())
        return monomials.ordered(used)

    def below_degree(self, terms: int) -> Rational:
        return product(piece.below_degree(terms) for piece in self.pieces())

    def residue(self, point: Mapping[str, int], p: int) -> int:
        return math.prod(piece.residue(point, p) for piece in self.pieces()) % p

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Unexpanded):
            return super().__eq__(other)
        # A product form is unique, but the other factors may be grouped in several ways.
        is_alike = self.variables == other.variables and self.others == other.others
        return self.form == other.form if is_alike else super().__eq__(other)

    __hash__ = Rational.__hash__


def unexpanded_product(factors: Iterable[Rational]) -> Rational:
    """The product. It is multiplied out only if that leaves nothing to multiply."""
    given = [p for f in factors for p in (f.pieces() if isinstance(f, Unexpanded) else [f])]
    if not all(given) or _has_one_factor(given):
        return product(given)
    variables = monomials.ordered({name for piece in given for name in piece.variables})
    scale, shift, powers, others = 1, list[tuple[str, int]](), Counter[Monomial](), []
    for piece in given:
        numerator = Rational(piece.variables, piece.numerator)
        powers.subtract(piece.denominator)
        if form := factoring.product_form(numerator):
            scale, shift = scale * form.scale, shift + list(form.shift)
            powers.update(form.powers)
        else:
            polynomial = numerator.embedded(variables).numerator
            front = monomials.from_exponents(polynomial.term_content().monomial(0), variables)
            shift += front
            others.append(polynomial / term(front, variables))
    poles = -factoring.cyclotomics_of(powers)
    others = [_without_poles(other, variables, poles, powers) for other in others]
    present = {base: e for base, e in powers.items() if e}
    whole = Unexpanded(variables, Product(scale, monomials.monomial(shift), present), others)
    # Factors may have cancelled. A pickle holds the pieces, and must give the same value again.
    return product(whole.pieces()) if _has_one_factor(whole.pieces()) else whole


def _has_one_factor(pieces: list[Rational]) -> bool:
    return sum(len(piece.numerator) > 1 for piece in pieces) < 2


def _without_poles(
    polynomial: fmpz_mpoly,
    variables: tuple[str, ...],
    poles: Cyclotomics,
    powers: Counter[Monomial],
) -> fmpz_mpoly:
    """Move each factor that is among the `poles` from the polynomial to `powers`."""
    orders = _possible_orders(polynomial, variables)
    for root, d in [(m, d) for m, d in poles if m in orders and not orders[m] % d]:
        factor = factoring.cyclotomic(root, d, variables)
        while poles[root, d] and (quotient := exact_quotient(polynomial, factor)):
            polynomial = quotient
            poles[root, d] -= 1
            for k in factoring.divisors(d):
                powers[monomials.power(root, k)] += int(fmpz(d // k).moebius_mu())
    return polynomial


def _possible_orders(polynomial: fmpz_mpoly, variables: tuple[str, ...]) -> dict[Monomial, int]:
    """For each primitive m, a multiple of every d for which Phi_d(m) may divide the polynomial.

    The lowest term must cancel against terms that are powers of m times it. By Mann's theorem,
    their ratios are roots of unity whose order divides the primorial of the number of terms.
    """
    *higher, lowest = polynomial.monoms()
    primorial = math.prod(p for p in range(len(polynomial) + 1) if fmpz(p).is_prime())
    orders: dict[Monomial, int] = {}
    for vector in higher:
        step = [a - b for a, b in zip(vector, lowest, strict=True)]
        if min(step) >= 0:
            root, k = monomials.primitive(monomials.from_exponents(step, variables))
            orders[root] = math.lcm(orders.get(root, 1), k)
    return {root: k * primorial for root, k in orders.items()}
