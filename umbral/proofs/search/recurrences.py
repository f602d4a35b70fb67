"""Find recurrences and products for one sequence. Each candidate is then decided like a user's."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import gcd, prod
from typing import NamedTuple

from flint import nmod_poly

from posets.errors import InputError, TooLargeError
from posets.family import has_blocks
from umbral.holonomic.factored import Factored
from umbral.holonomic.guessing import operators as guessing
from umbral.holonomic.guessing.operators import Limits
from umbral.holonomic.operators import Operator, operator_of
from umbral.holonomic.ring import PRIME, Line, Point, Undecided, terms_of
from umbral.holonomic.spelling.polynomials import recurrence_of
from umbral.holonomic.spelling.products import Product
from umbral.holonomic.symbolic import exact_evaluator
from umbral.holonomic.systems import System
from umbral.holonomic.terms import Term
from umbral.notation.formulas import tree
from umbral.proofs.deciding.equations import decide_equation
from umbral.proofs.proof import Proof, Refuted
from umbral.proofs.result import Result, conjectured
from umbral.proofs.rules.terms import Terms, compare
from umbral.proofs.search.catalytic import guess_products
from umbral.proofs.search.findings import Search
from umbral.proofs.search.systems import by_source, step_of, systems_for
from umbral.proofs.sequence import Sequence
from umbral.proofs.sources.cited import shapes
from umbral.proofs.statement import Statement

# A conjecture must have held while each block of the cycle was added this many times.
_LEAST_CYCLES = 2
# A product for f_n is guessed from this many cycles.
_PRODUCT_CYCLES = 12
# A larger system is not eliminated, and a recurrence with more characters is not given:
# the system itself says the same more briefly.
_MOST_ELIMINATED, _LONGEST_RECURRENCE = 12, 40_000
# With constant coefficients, this order is tried first, and then twice as much, up to the bound.
_FIRST_ORDER = 8


class Found(NamedTuple):
    """A result about the members `ns`, which go on for ever, and what it was spelled from."""

    result: Result
    ns: range
    operator: Operator | None = None
    product: Product | None = None

    @property
    def statement(self) -> Statement:
        assert isinstance(self.result.statement, Statement)
        return self.result.statement


def recurrences(sequence: Sequence, search: Search) -> Iterator[Found]:
    """One result for all n if there is one, and else one for each class."""
    period, first = step_of(sequence), sequence.family.first
    if not systems_for(sequence, sequence.residues(period)):
        period = sequence.period
    residues = sequence.residues(period)
    cycle = range(first, first + period)
    if len(residues) == period and (found := _for_class(sequence, cycle, search)):
        yield from found
    elif period > 1:
        for residue in residues:
            start = sequence.first_member(residue, period)
            yield from _for_class(sequence, range(start, start + period, period), search)


def guessed_products(sequence: Sequence, search: Search) -> list[Found]:
    """Products that fit the first members, at each point of the cycle."""
    first, period = sequence.family.first, sequence.period
    if len(sequence.residues()) < period:
        return []
    ns = sequence.most_affordable(first, 1, _PRODUCT_CYCLES * period)
    sequence.prepare(ns)
    for step in sorted({1, period}):
        rows = guess_products(([sequence.function(n)] for n in ns), sequence.ring, first, step)
        found = [as_product(sequence, product, ns[-1], []) for (product,) in rows or ()]
        if found and all(found):
            return list(filter(None, found))
    search.tried.append(f"a product for f_n(q), on n = {ns[0]}..{ns[-1]}")
    return []


def box_products(sequence: Sequence) -> Iterator[Found]:
    """MacMahon's, for a bound. The transfer matrix hides it, as its recurrence is longer."""
    for residue in sequence.residues() if has_blocks(sequence.family) else ():
        proof = by_source(shapes.system, sequence, residue, sequence.period)
        if proof and len(systems_for(sequence, [residue])[0].system) > 1:
            system = proof.system
            n, quotient = Line(system.first, system.step), operator_of(system, 1).quotient()
            product = Product(Term(next(system.terms()), quotient), sequence.ring, n)
            yield from filter(None, [as_product(sequence, product, n.start, [proof])])


def as_product(
    sequence: Sequence, product: Product, last: int, systems: list[Proof]
) -> Found | None:
    ns = range(product.n.start, max(last, product.n.start) + 1, product.n.slope)
    found = _confirmed(sequence, (tree.term(sequence.letter), product.formula()), ns, systems)
    return found and found._replace(product=product)


def earliest(statement: Statement, anchor: int, terms: Terms) -> int:
    """The least n from which an equation holds, and fixes its last term, as far as `anchor`."""
    ns = statement.members(max(-statement.shifts[0], 0), anchor + statement.modulus)
    ring = statement.sequence.ring

    def fixes_last_term(n: int) -> bool:
        one, last = Factored.monomial(ring), n + statement.shifts[-1]
        with_it = exact_evaluator(ring, lambda m: one.constant(int(m == last)))
        without = exact_evaluator(ring, lambda _: one.constant(0))
        return bool(with_it(statement.difference, n=n) - without(statement.difference, n=n))

    for members in statement.terms(ns):
        terms.prepare(members)
    for n in reversed(ns):
        with suppress(InputError, Refuted):
            compare(statement, range(n, n + 1), terms)
            if fixes_last_term(n):
                continue
        return n + statement.modulus
    return ns[0]


def _for_class(sequence: Sequence, cycle: range, search: Search) -> list[Found]:
    """For the members of one cycle, and those that continue them."""
    if systems := systems_for(sequence, cycle):
        candidates = _from_systems(sequence, [proof.system for proof in systems], cycle, search)
    elif cycle.step == 1 or len(sequence.residues()) < sequence.period:
        candidates = _from_data(sequence, cycle, search)
    else:
        return []
    # They count as unsolved from now on, since the time may run out at any point.
    own = {proof.system.first % proof.system.step: proof for proof in systems}
    search.unsolved.update(own)
    for operator, ns in candidates:
        sides = recurrence_of(operator, sequence.letter)
        if len(Statement(sequence, *sides).text) > _LONGEST_RECURRENCE:
            continue
        if found := _confirmed(sequence, sides, ns, systems):
            for residue in own:
                del search.unsolved[residue]
            found = found._replace(operator=operator)
            return [found, *_multiplied_out(found, operator, systems)]
    return []


def _from_systems(
    sequence: Sequence, systems: list[System], cycle: range, search: Search
) -> Iterator[tuple[Operator, range]]:
    """Elimination gives a recurrence for any initial values. A guess may find a shorter one."""
    first = max(system.first for system in systems)
    first += (cycle[0] - first) % cycle.step
    eliminated = _eliminated(systems, cycle.step, search)
    for limits in _limits_to_try(systems, search, eliminated.order - 1 if eliminated else None):
        ns = range(first, first + cycle.step * limits.terms(), cycle.step)
        if guess := _guess_from_systems(sequence, systems, ns, limits):
            yield guess, ns
    if eliminated:
        yield eliminated, range(first, eliminated.n.at(eliminated.order) + 1, cycle.step)
    search.tried.append(
        f"a recurrence for {sequence.letter}_n within --order and --degree, short enough to print"
    )


def _eliminated(systems: list[System], step: int, search: Search) -> Operator | None:
    """The recurrence of a single system, if it is small. For constants, a guess is quicker."""
    system, *others = systems
    is_alone = not others and system.step == step
    if not is_alone or not 0 < len(system) <= _MOST_ELIMINATED or system.is_numeric():
        return None
    try:
        return operator_of(system, search.order or len(system))
    except Undecided:
        return None


def _limits_to_try(systems: list[System], search: Search, highest: int | None) -> list[Limits]:
    """No order above `highest` is tried."""
    if all(map(System.is_constant, systems)):
        bound = max(sum(map(len, systems)), 1) * len(systems)
        bound = min(bound, search.order or bound)
        orders, degree = [_FIRST_ORDER << k for k in range(bound.bit_length())], 0
    else:
        bound, degree = search.limits()
        orders = [bound]
    bound = bound if highest is None else min(bound, highest)
    return [Limits(k, degree) for k in sorted({min(k, bound) for k in orders}) if k > 0]


def _guess_from_systems(
    sequence: Sequence, systems: list[System], ns: range, limits: Limits
) -> Operator | None:
    if sequence.is_numbers:
        terms = Terms(sequence, systems)
        return guessing.guess_for_numbers(
            {n: int(terms(n).scale) for n in ns}, ns, sequence.ring, limits
        )
    if len(sequence.ring.variables) > 1:
        return None

    def sample(q: int) -> dict[int, int]:
        values: dict[int, int] = {}
        for system in systems:
            own = range(system.first, ns[-1] + 1, system.step)
            values.update(zip(own, map(int, system.terms_at(Point([q]))), strict=False))
        return values

    stride = gcd(*(e.growth[0] for p in systems[0].polynomials() for e, _ in terms_of(p)))
    if sequence.letter != "h" and (len(systems) > 1 or not stride):
        stride = 1
    return guessing.guess_for_functions(sample, ns, sequence.ring, limits, stride)


def _from_data(
    sequence: Sequence, cycle: range, search: Search
) -> Iterator[tuple[Operator, range]]:
    limits, ring, earlier = search.limits(), sequence.ring, None
    if len(ring.variables) > 1:
        return
    # The coefficients for h_n are polynomials in n, as are those for a count.
    stride = 0 if sequence.is_numbers or sequence.letter == "h" else 1
    for ns in sequence.affordable(cycle[0], cycle.step):
        sequence.prepare(ns)
        if sequence.is_numbers:
            counts = {n: int(sequence.value(n).scale) for n in ns}
            guess = guessing.guess_for_numbers(counts, ns, ring, limits)
        else:
            guess = guessing.guess_for_functions(_sampler(sequence, ns), ns, ring, limits, stride)
        # A guess waits to be made again from more members, if more can be had.
        if guess and guess == earlier:
            yield guess, ns
        earlier = guess
    if earlier:
        yield earlier, ns
    name = "the counts" if sequence.letter == "e" else f"{sequence.letter}_n"
    search.tried.append(
        f"a linear recurrence for {name} of order <= {limits.order}, of degree <= {limits.degree} "
        f"in {'q^n' if stride else 'n'}, as far as n = {ns[0]}..{ns[-1]} can confirm"
    )


def _sampler(sequence: Sequence, ns: range) -> guessing.Sampler:
    functions = {n: sequence.function(n) for n in ns}
    numerators = {n: nmod_poly(value.dense(), PRIME) for n, value in functions.items()}

    def sample(q: int) -> dict[int, int]:
        below = {
            n: prod(1 - pow(q, m, PRIME) for m in f.powers_of_q()) for n, f in functions.items()
        }
        return {n: int(above(q) / below[n]) for n, above in numerators.items()}

    return sample


def _confirmed(
    sequence: Sequence, sides: tuple[tree.Expr, tree.Expr], ns: range, systems: list[Proof]
) -> Found | None:
    """The candidate as a theorem, or as a conjecture if it holds on all of `ns` but the first."""
    statement = Statement(sequence, *sides, 0, ns[0] % ns.step, ns.step)
    # What a system gave is right from the first n at which all its terms are the system's.
    anchor = ns[0] - statement.shifts[0] + 2 * ns.step if systems else ns[-1]
    start = earliest(statement, anchor, Terms(sequence, (proof.system for proof in systems)))
    if not systems and ns[-1] - start < max(_LEAST_CYCLES * sequence.period, (ns[-1] - ns[0]) // 2):
        return None
    statement = replace(statement, start=start)
    if not systems:
        evidence = f"checked for n = {start}..{ns[-1]}"
        if len(statement.shifts) > 1:
            evidence += f" and fitted only to n <= {guessing.last_fitted(ns)}"
        return Found(conjectured(statement, evidence), ns)
    result = decide_equation(statement, lambda _: systems, is_hunting=False)
    if result.status == "unknown":
        raise TooLargeError("a recurrence was found, but its proof is out of reach")
    return Found(result, ns) if result.proof else None


def _multiplied_out(found: Found, operator: Operator, systems: list[Proof]) -> list[Found]:
    """A recurrence of order 1 as a product. The recurrence stands, even if that has no proof."""
    sequence, step = found.statement.sequence, found.ns.step
    if operator.order != 1 or not all(operator.coefficients):
        return []
    first = found.statement.start - step
    try:
        quotient = operator.quotient().at(Line((first - operator.n.start) // step, 1))
        if not sequence.value(first) or quotient.past_zeros():
            return []
        product = Product(Term(sequence.value(first), quotient), sequence.ring, Line(first, step))
        result = as_product(sequence, product, found.ns[-1], systems)
    except (TooLargeError, Undecided):
        return []
    return [result] if result else []
