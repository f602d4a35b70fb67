"""A hypergeometric term as a formula: powers, q-Pochhammer symbols, factorials, and the rest."""

from collections import Counter
from fractions import Fraction

from flint import fmpq

from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import fresh_name
from umbral.algebra.rational import Rational
from umbral.holonomic.factored import Factor, Factored, product
from umbral.holonomic.ring import Exponents, Line, Polynomial, Ring, is_constant
from umbral.holonomic.spelling.factorials import in_factorials
from umbral.holonomic.spelling.polynomials import Speller, coefficients_in_n, in_n
from umbral.holonomic.spelling.symbols import Powers, Progression, Symbol, Symbols, quotient_of
from umbral.holonomic.terms import Term
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr


class Product:
    """A term at n = n(m), times a rational function of m that is kept apart from it."""

    def __init__(self, term: Term, ring: Ring, n: Line, rational: Factored | None = None) -> None:
        self._ring, self.n = ring, Line(n.at(term.start), n.slope)
        later, one = Line(term.start, 1), Factored.monomial(ring)
        quotient = term.quotient.at(later).split()
        front = term.value * (rational.at(later) if rational else one)
        self._factorials: Powers = []
        front, quotient = self._take_factorials(front, quotient)
        binomials, self._front = binomials_of(front, ring)
        # The constant part of the quotient gives powers. Its binomials give q-Pochhammer symbols,
        # and any other factor a product over j.
        self._steady = Factored(quotient.scale, quotient.shift)
        for factor, exponent in quotient.factors.items():
            if is_constant(factor.polynomial):
                self._steady *= Factored(one.scale, one.shift, {factor: exponent})
        runs, self._runs = binomials_of(quotient / self._steady, ring)
        self._steady *= Factored(self._runs.scale, self._runs.shift)
        # A binomial that also has a power of n is left to join that.
        for base in binomials_of(self._steady, ring)[0]:
            self._front *= from_binomials(Counter({base: binomials.pop(base, 0)}), ring)
        symbols = Counter({Symbol(*base): e for base, e in runs.items()})
        self.symbols = Symbols(symbols, binomials).tidied()

    def formula(self) -> Expr:
        last = in_n(Line(-1, 1), self.n)
        return self._spelled(self._powers(), self.symbols.spelled(self.n), last)

    def limit(self) -> Expr:
        """As n grows. It mentions n if there is plainly none."""
        return self._spelled(self._powers(), self.symbols.limit().spelled(self.n), tree.INFINITY)

    def is_only_symbols(self) -> bool:
        return self.limit() == quotient_of(self.symbols.limit().spelled(self.n))

    def _take_factorials(self, front: Factored, quotient: Factored) -> tuple[Factored, Factored]:
        ring, one = self._ring, Factored.monomial(self._ring)
        in_m = {f: e for f, e in quotient.factors.items() if _is_in_m_alone(f.polynomial)}
        part = Factored(one.scale, one.shift, in_m)
        # Factorials look best if their index starts from the least n of the class.
        cycles, residue = divmod(self.n.start, self.n.slope)
        term = Term(one, part.at(Line(-cycles, 1)), cycles)
        if not in_m or not (found := in_factorials(term, ring, Line(residue, self.n.slope))):
            return front, quotient
        self._factorials, rational, base = found
        return front * rational.at(Line(cycles, 1)) * base**cycles, quotient / part * base

    def _powers(self) -> tuple[Factored, Powers]:
        """What is left of the front, and the powers whose exponents depend on n."""
        front, found = self._front, list[tuple[Expr, int]]()
        speller, one = Speller(self._ring, self.n), Factored.monomial(self._ring)
        scale = self._steady.scale
        bases = [(one.constant(-1), 1)] if scale < 0 else []
        bases += [(one.constant(abs(scale.p)), 1), (one.constant(scale.q), -1)]
        bases += _constant_bases(self._steady, self._ring)
        for base, exponent in bases:
            if base == one:
                continue
            lead = _absorbed_powers(front, base, exponent, self.n.start // self.n.slope)
            front /= base**lead
            sign = 1 if exponent > 0 else -1
            index = in_n(Line(sign * lead, sign * exponent), self.n)
            found.append((tree.power(speller.quotient(base), index), sign))
        own, step, exponents = Exponents.of(front.shift), Exponents.of(self._steady.shift), {}
        for i, name in enumerate(self._ring.variables):
            half = Fraction(step.growth[i], 2)
            in_m = own.fixed[i], own.growth[i] + step.fixed[i] - half, half
            exponents[name] = coefficients_in_n(in_m, self.n)
        found.append((tree.monomial_in(exponents), 1))
        return Factored(front.scale, one.shift, front.factors), found

    def _spelled(self, powers: tuple[Factored, Powers], symbols: Powers, last: Expr) -> Expr:
        (front, found), ring = powers, self._ring
        scale, polynomials = front.scale, list[tuple[Expr, int]]()
        blank = (0,) * len(ring.variables)
        for factor, exponent in sorted(front.factors.items(), key=lambda pair: _rank(pair[0])):
            if last != tree.INFINITY or is_constant(factor.polynomial):
                size, words = Speller(ring, self.n).factorised(factor.polynomial, (blank, blank))
                scale *= size**exponent
                polynomials += [(word, exponent) for word in words]
        j = tree.name(fresh_name("j", ring.variables))
        in_j = Speller(ring, Line(0, 1), j).polynomial
        runs = [
            (tree.call("prod", in_j(factor.polynomial), j, tree.ZERO, last), exponent)
            for factor, exponent in self._runs.factors.items()
        ]
        numbers = [(tree.number(abs(scale.p)), 1), (tree.number(scale.q), -1)]
        unsigned = quotient_of([*numbers, *found, *polynomials, *self._factorials, *runs, *symbols])
        return tree.negative(unsigned) if scale < 0 else unsigned


def binomials_of(value: Factored, ring: Ring) -> tuple[Counter[Progression], Factored]:
    """The exponent of each 1 - monomial in the value, and the rest of it."""
    names = tuple(f"v{i}" for i in range(len(value.shift)))
    found, rest = Counter[Progression](), Factored(value.scale, value.shift)
    for factor, exponent in value.factors.items():
        own = Factored.of(factor.polynomial)
        has_m = factor.polynomial.degrees()[-2] > 0
        form = None if has_m else factoring.product_form(Rational(names, factor.polynomial))
        if not form:
            rest *= own**exponent
            continue
        for base, e in form.powers.items():
            vectors = Exponents.of(monomials.exponents(base, names))[:2]
            pair = (monomials.from_exponents(vector, ring.variables) for vector in vectors)
            found[Progression(*pair)] += e * exponent
    return found, rest


def from_binomials(binomials: Counter[Progression], ring: Ring) -> Factored:
    one = Factored.monomial(ring)
    return product(((one - Factored.monomial(ring, *m)) ** e for m, e in binomials.items()), ring)


def _constant_bases(steady: Factored, ring: Ring) -> list[tuple[Factored, int]]:
    """Its factors with their exponents, gathered into binomials where that takes no more."""
    binomials, rest = binomials_of(steady, ring)
    gathered = (rest / Factored(rest.scale, rest.shift)) * from_binomials(binomials, ring)
    shortest = min(steady, gathered, key=lambda value: sum(map(abs, value.factors.values())))
    return [(Factored.of(factor.polynomial), e) for factor, e in shortest.factors.items()]


def _rank(factor: Factor) -> tuple[int, list[int]]:
    return int(factor.polynomial.total_degree()), list(map(int, factor.polynomial.coeffs()))


def _is_in_m_alone(polynomial: Polynomial) -> bool:
    return max(polynomial.degrees()[:-2]) <= 0


def _absorbed_powers(front: Factored, base: Factored, exponent: int, cycles: int) -> int:
    """How many powers of the base the front gives up."""
    if base.factors:
        (factor,) = base.factors
        return front.factors.get(factor, 0)
    if base.scale == -1:
        return int(front.scale < 0)
    # From the exponent that is 0 at the least n of the class, go to where the front is simplest.
    leads = (exponent * cycles + offset for offset in (0, 1, -1, 2, -2, 3, -3))
    return min(
        leads, key=lambda lead: _cost(front.scale / base.scale**lead, lead != exponent * cycles)
    )


def _cost(scale: fmpq, is_shifted: bool) -> tuple[bool, bool, int]:
    return abs(scale) != 1, is_shifted, scale.height_bits()
