"""Prove a formula for f_inf by letting n grow in a proved product for f_n, or by Borodin's.

It is valid if the product is a rational function that has a limit, times runs whose factors tend to
1, coefficient by coefficient. A product that runs to `inf` is the limit of the same product up to
n. It must have one by itself, and that must not be 0.
"""

import math
from collections.abc import Iterator, Sequence

from umbral.holonomic.factored import Factored, product
from umbral.holonomic.ring import Exponents, Line, Ring, Undecided, terms_of
from umbral.holonomic.spelling.products import binomials_of
from umbral.holonomic.symbolic import Symbolic, for_all
from umbral.holonomic.terms import Kind, Run, Sum, Term, running_product
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import INFINITY, Expr, N
from umbral.proofs.proof import Proof, Working
from umbral.proofs.prose import listed, say
from umbral.proofs.sources.cited.cylinders import THEOREM, Cylinder, exponents_of
from umbral.proofs.statement import Statement

_MOST_FACTORS = 2000


def by_limit(statement: Statement, premises: Sequence[Proof]) -> Proof:
    """Each premise says that f_n is a formula, in some class of n."""
    sequence = statement.sequence
    products = [premise.statement for premise in premises]
    period = math.lcm(sequence.period, *(p.modulus for p in products if isinstance(p, Statement)))
    left_out = set(sequence.residues(period))
    for known in products:
        assert isinstance(known, Statement)
        assert (known.sequence, known.left) == (sequence, tree.term("f"))
        value = limit(for_all(known.right, sequence.ring, Line(known.residue, known.modulus)))
        if not are_equal(value, infinite_value(statement.right, sequence.ring), sequence.ring):
            raise Undecided("it is not the limit of the product for f_n, factor by factor")
        left_out -= set(known.members(0, period))
    if left_out:
        raise Undecided("no product for f_n is proved")
    return Proof("limit", statement, say("Let {} grow in it.", N), premises=tuple(premises))


def by_borodin(statement: Statement, cylinder: Cylinder) -> Proof:
    """The cylinder is the one that was found in the statement's family."""
    ring, q, exponents = statement.sequence.ring, tree.name("q"), exponents_of(cylinder.profile)
    symbols = (
        tree.power(tree.call("qp", tree.power(q, m), tree.power(q, len(exponents)), INFINITY), e)
        for m, e in enumerate(exponents, 1)
    )
    formula = tree.quotient([], symbols)
    if not are_equal(infinite_value(formula, ring), infinite_value(statement.right, ring), ring):
        raise Undecided("it is not Borodin's product, factor by factor")
    reason = say(
        "The blocks show that the members tend to the cylindric partitions of profile ({}). Apply "
        "{}, which is cited here.",
        listed([say("{}", gap) for gap in cylinder.profile]),
        THEOREM,
    )
    working = Working(say("It gives"), (tree.relation(statement.left, "=", formula),))
    return Proof("Borodin", statement, reason, cylinder.data, working=working, cites=THEOREM)


def infinite_value(formula: Expr, ring: Ring) -> Sum:
    """Constants times runs, each of which stands for its limit."""
    return _Infinite(ring).along(formula.substituted({"inf": N}), Line(0, 1))


def are_equal(a: Sum, b: Sum, ring: Ring) -> bool:
    """Whether two limits are seen to be. Runs with one limit may go at different speeds, so each
    is first replaced by a longer one, such that all reach the same powers."""
    difference = a - b
    steps = [step for kind in difference.parts for step, _ in _steps(kind, ring)]
    speed = math.lcm(*map(_speed, steps))
    total = Sum.rational(difference.one.constant(0))
    for kind, constant in difference.parts.items():
        quotient = product(
            (
                running_product(step, Line(0, times := speed // _speed(step)), times) ** exponent
                for step, exponent in _steps(kind, ring)
            ),
            ring,
        )
        total += Sum.of(Term(constant, quotient))
    return not limit(total)


def limit(value: Sum) -> Sum:
    total = Sum.rational(value.one.constant(0))
    for kind, rational in value.parts.items():
        if not all(
            isinstance(atom, Run) and _at_infinity(atom.step) == value.one for atom, _ in kind
        ):
            raise Undecided("a product has no limit")
        total += Sum(value.one, {kind: value.one}) * Sum.rational(_at_infinity(rational))
    return total


def truncated(value: Sum, terms: int, ring: Ring) -> Factored:
    """A rational function that agrees with a limit below q^terms.

    It is valid if the power of q grows along each run. To leave out factors 1 + O(q^k) then
    changes a product only from k places past its lowest power of q.
    """
    total = value.one.constant(0)
    for kind, constant in value.parts.items():
        _, (lowest, *_) = (constant * product(_first_factors(kind, 1), ring)).lowest_term()
        total += constant * product(_first_factors(kind, max(terms - lowest, 1)), ring)
    return total


class _Infinite(Symbolic):
    def growing(self, factor: Sum, low: Line, high: Line) -> Sum:
        if not (value := limit(super().growing(factor, low, high))):
            raise Undecided("an infinite product diverges to 0")
        return value


def _at_infinity(value: Factored) -> Factored:
    """With 0 for each v^m."""
    growth = Exponents.of(value.shift).growth
    if min(growth) < 0 or any(p.degrees()[-2] > 0 for p in value.polynomials()):
        raise Undecided("a product has no limit")
    settled = value.constant(0) if any(growth) else Factored(value.scale, value.shift)
    for factor, exponent in value.factors.items():
        rest = factor.polynomial.subs(dict.fromkeys(range(len(growth), 2 * len(growth)), 0))
        if rest.is_zero():
            raise Undecided("a product's factor tends to 0")
        settled *= Factored.of(rest) ** exponent
    return settled


def _steps(kind: Kind, ring: Ring) -> Iterator[tuple[Factored, int]]:
    """The factors of its runs. As far as can be, they are binomials, which split alike."""
    one = Factored.monomial(ring)
    for atom, exponent in kind:
        assert isinstance(atom, Run)
        binomials, rest = binomials_of(atom.step, ring)
        yield from ((one - Factored.monomial(ring, *m), exponent * e) for m, e in binomials.items())
        if rest != one:
            yield rest, exponent


def _speed(step: Factored) -> int:
    return math.gcd(*(g for p in step.polynomials() for e, _ in terms_of(p) for g in e.growth))


def _first_factors(kind: Kind, power: int) -> Iterator[Factored]:
    """Those of its runs, but for the factors that are 1 + O(q^power)."""
    for atom, exponent in kind:
        assert isinstance(atom, Run)
        moving = [e for e, _ in terms_of(atom.factor.polynomial) if any(e.growth)]
        for m in range(_MOST_FACTORS + 1):
            if m == _MOST_FACTORS or not all(e.growth[0] for e in moving):
                raise Undecided("its products cannot be expanded in powers of q")
            if all(atom.step.shift[0] + e.fixed[0] + m * e.growth[0] >= power for e in moving):
                break
            yield atom.step.at(Line(m)) ** exponent
