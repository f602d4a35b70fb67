"""Find recurrences and products for one sequence. Each candidate is then decided like a user's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from flint import fmpz_poly

from posets.errors import TooLargeError
from umbral.algebra.monomials import fresh_name
from umbral.notation.indexed import spell_index, spell_monomial
from umbral.notation.printing import TEXT
from umbral.proofs import guessing
from umbral.proofs.arguments import uncoupling
from umbral.proofs.deciding import decide, described, earliest, initial_values
from umbral.proofs.guessing import Guess, Limits
from umbral.proofs.hypergeometric import Undecided
from umbral.proofs.iteration import guess_products
from umbral.proofs.known_systems import systems_for
from umbral.proofs.linear_systems import Residues, System
from umbral.proofs.pochhammer import Product
from umbral.proofs.relations import Relation
from umbral.proofs.sequences import FamilySequence
from umbral.proofs.statement import Equation, condition_text, parse_statement
from umbral.values.verdict import Verdict

# A conjecture must have held while each block of the cycle was added this many times.
_LEAST_CYCLES = 2
# A product for f_n is guessed from this many cycles.
_PRODUCT_CYCLES = 12
# A larger system is not uncoupled, and a recurrence with more characters is not given:
# the system itself says the same more briefly.
_MOST_UNCOUPLED, _LONGEST_RECURRENCE = 12, 40_000
# With constant coefficients, this order is tried first, and then twice as much, up to the bound.
_FIRST_ORDER = 8


class Found(NamedTuple):
    """A result about the members `ns`, which go on for ever, with the product if it is one."""

    verdict: Verdict
    ns: range
    equation: Equation
    product: Product | None = None


@dataclass
class Search:
    """The limits of a search, and what it has to say besides its results."""

    order: int | None = None  # None unless the user set it
    degree: int = guessing.HIGHEST_DEGREE
    tried: list[str] = field(default_factory=list)  # what gave nothing
    stopped: list[str] = field(default_factory=list)  # what ran out of time or memory
    notes: list[str] = field(default_factory=list)
    # The systems that have given no recurrence, by the residue of their members.
    unsolved: dict[int, tuple[FamilySequence, System]] = field(default_factory=dict)

    def limits(self) -> Limits:
        return Limits(guessing.HIGHEST_ORDER if self.order is None else self.order, self.degree)


def recurrences(sequence: FamilySequence, search: Search) -> Iterator[Found]:
    """One result for all n if there is one, and else one for each point of the cycle."""
    period, first = sequence.period, sequence.family.first
    residues = sequence.residues()
    if len(residues) == period and (
        found := _for_class(sequence, range(first, first + period), search)
    ):
        yield from found
    elif period > 1:
        for residue in residues:
            start = sequence.first_member(residue, period)
            yield from _for_class(sequence, range(start, start + period, period), search)


def _for_class(sequence: FamilySequence, cycle: range, search: Search) -> list[Found]:
    """For the members of one cycle, and those that continue them."""
    if systems := systems_for(sequence, cycle, sequence.period):
        candidates = _from_systems(sequence, systems, cycle.step, search)
    elif cycle.step == 1 or len(sequence.residues()) < sequence.period:
        candidates = _from_data(sequence, cycle, search)
    else:
        return []
    # They count as unsolved from now on, since the time may run out at any point.
    residues = [system.first % system.step for system in systems]
    search.unsolved.update({r: (sequence, s) for r, s in zip(residues, systems, strict=True)})
    for candidate, ns in candidates:
        text = (
            candidate.equation if isinstance(candidate, Guess) else candidate.text(sequence.letter)
        )
        if len(text) > _LONGEST_RECURRENCE:
            continue
        if found := _confirmed(sequence, text, ns, is_from_data=not systems):
            for residue in residues:
                del search.unsolved[residue]
            try:
                return [found, *_multiplied_out(found, candidate, is_from_data=not systems)]
            except TooLargeError:  # The recurrence stands, even if its product has no proof.
                return [found]
    return []


def _from_systems(
    sequence: FamilySequence, systems: Sequence[System], step: int, search: Search
) -> Iterator[tuple[Guess | Relation, range]]:
    """Elimination gives a recurrence for any initial values. A guess may find a shorter one."""
    first = max(system.first for system in systems)
    eliminated = _eliminated(sequence, systems, search)
    highest = len(eliminated.coefficients) - 2 if eliminated else None
    for limits in _limits_to_try(systems, search, highest):
        ns = range(first, first + step * limits.terms(), step)
        if guess := _guess_from_systems(sequence, systems, ns, limits):
            yield guess, ns
    if eliminated:
        yield eliminated, range(first, eliminated.origin + 1, step)
    search.tried.append(
        f"a recurrence for {sequence.letter}_n within --order and --degree, short enough to print"
    )


def _eliminated(
    sequence: FamilySequence, systems: Sequence[System], search: Search
) -> Relation | None:
    """The recurrence of a single system of functions, if it is small."""
    system, *others = systems
    if others or len(system.matrix) > _MOST_UNCOUPLED or sequence.is_numbers:
        return None
    order = search.order or len(system.matrix)
    try:
        coefficients = uncoupling.recurrence(system, order, sequence.clock)
    except (TooLargeError, Undecided):
        return None
    origin = system.first + (len(coefficients) - 1) * system.step
    while coefficients[0].is_zero():
        del coefficients[0]
    return Relation(coefficients[::-1], sequence.variables, origin, system.step)


def _limits_to_try(systems: Sequence[System], search: Search, highest: int | None) -> list[Limits]:
    """No order above `highest` is tried."""
    if all(map(System.is_constant, systems)):
        bound = sum(len(system.matrix) for system in systems) * len(systems)
        bound = min(bound, search.order or bound)
        orders, degree = [_FIRST_ORDER << k for k in range(bound.bit_length())], 0
    else:
        bound, degree = search.limits()
        orders = [bound]
    bound = bound if highest is None else min(bound, highest)
    return [Limits(k, degree) for k in sorted({min(k, bound) for k in orders}) if k > 0]


def _guess_from_systems(
    sequence: FamilySequence, systems: Sequence[System], ns: range, limits: Limits
) -> Guess | Relation | None:
    if sequence.is_numbers:
        return _guess_numbers(sequence, ns, limits)
    if len(sequence.variables) > 1:
        return None

    def sample(q: int) -> dict[int, int]:
        values: dict[int, int] = {}
        for system in systems:
            own = range(system.first, ns[-1] + 1, system.step)
            values.update(zip(own, system.values(Residues([q], guessing.PRIME)), strict=False))
        return values

    growths = (int(vector[1]) for p in systems[0].polynomials() for vector in p.monoms())
    stride = gcd(*growths) if len(systems) == 1 else 1
    return guessing.guess_in_q(
        sample, sequence.variables[0], ns, stride or 1, limits, sequence.clock
    )


def _guess_numbers(sequence: FamilySequence, ns: range, limits: Limits) -> Guess | None:
    sequence.prepare(ns)
    counts = {n: int(sequence.value(n).dense()[0]) for n in ns}
    return guessing.guess_for_counts(counts, ns, sequence.letter, limits, sequence.clock)


def _from_data(
    sequence: FamilySequence, cycle: range, search: Search
) -> Iterator[tuple[Guess | Relation, range]]:
    limits, variable = search.limits(), sequence.variables[0]
    if len(sequence.variables) > 1:
        return
    guess: Guess | Relation | None
    earlier = None
    for ns in sequence.affordable(cycle[0], cycle.step):
        if sequence.is_numbers:
            guess = _guess_numbers(sequence, ns, limits)
        else:
            sequence.prepare(ns)
            sample = guessing.sampler({n: sequence.value(n) for n in ns})
            guess = guessing.guess_in_q(sample, variable, ns, 1, limits, sequence.clock)
        # A guess waits to be made again from more members, if more can be had.
        if guess and guess == earlier:
            yield guess, ns
        earlier = guess
    if earlier:
        yield earlier, ns
    name = "the counts" if sequence.letter == "e" else f"{sequence.letter}_n"
    argument = "n" if sequence.is_numbers else f"{variable}^n"
    search.tried.append(
        f"a linear recurrence for {name} of order <= {limits.order}, of degree <= {limits.degree} "
        f"in {argument}, as far as n = {ns[0]}..{ns[-1]} can confirm"
    )


def guessed_products(sequence: FamilySequence, search: Search) -> list[Found]:
    """Products that fit the first members, at each point of the cycle."""
    first, period = sequence.family.first, sequence.period
    if len(sequence.residues()) < period:
        return []
    ns = sequence.most_affordable(first, 1, _PRODUCT_CYCLES * period)
    sequence.prepare(ns)
    for step in sorted({1, period}):
        rows = guess_products(([sequence.value(n)] for n in ns), first, step) or []
        found = [
            _as_product(sequence, product, range(origin, ns[-1] + 1, step), is_from_data=True)
            for ((product, origin),) in rows
        ]
        if found and all(found):
            return list(filter(None, found))
    search.tried.append(f"a product for f_n(q), on n = {ns[0]}..{ns[-1]}")
    return []


def _confirmed(sequence: FamilySequence, text: str, ns: range, is_from_data: bool) -> Found | None:
    """The candidate as a theorem, or as a conjecture if it holds on all of `ns` but the first."""
    equation = Equation(parse_statement(text), sequence)
    # What a system gave is right from the first n at which all its terms are the system's.
    start = earliest(equation, ns[-1] if is_from_data else ns[0] - equation.lowest + 2 * ns.step)
    if is_from_data and ns[-1] - start < max(
        _LEAST_CYCLES * sequence.period, (ns[-1] - ns[0]) // 2
    ):
        return None
    verdict = decide(equation, start, compared=ns[-1] if is_from_data else start)
    if verdict.status == "unknown":
        if not is_from_data:
            sequence.clock.require(0)
            raise TooLargeError("a recurrence was found, but its proof is out of reach")
        head = f"not proved, but checked for n = {start}..{ns[-1]}"
        if equation.lowest:
            head += f" and fitted only to n <= {guessing.last_fitted(ns)}"
        report = "\n".join([f"{head}:", *described(equation, start)])
        initial = initial_values(equation, start)
        verdict = replace(verdict, status="conjecture", report=report, initial=initial)
    return None if verdict.status == "refuted" else Found(verdict, ns, equation)


def _as_product(
    sequence: FamilySequence, product: Product, ns: range, is_from_data: bool
) -> Found | None:
    """`product` has index 0 at the first of the members."""
    formula = product.spelled(ns[0], ns.step, fresh_name("j", sequence.variables))
    text = f"{sequence.letter}_n = {formula}{condition_text(ns[0], ns.step)}"
    found = _confirmed(sequence, text, ns, is_from_data)
    return found and found._replace(product=product)


def _multiplied_out(found: Found, candidate: Guess | Relation, is_from_data: bool) -> list[Found]:
    """A recurrence of order 1 as a product, if that can be written."""
    sequence, step = found.equation.sequence, found.ns.step
    if len(candidate.coefficients) != 2 or not all(candidate.coefficients):
        return []
    ns = range(found.verdict.start - step, found.ns[-1] + 1, step)
    value = sequence.value(ns[0])
    if isinstance(candidate, Relation):
        product = candidate.multiplied_out(ns[0], value)
        result = product and _as_product(sequence, product, ns, is_from_data)
    else:
        formula = _product_of_numbers(candidate, int(value.dense()[0]), ns)
        text = f"{sequence.letter}_n = {formula}{condition_text(ns[0], step)}"
        result = _confirmed(sequence, text, ns, is_from_data)
    return [result] if result else []


def _product_of_numbers(guess: Guess, value: int, ns: range) -> str:
    """With n = first + step * j in the factor."""
    first, step = ns[0] % ns.step, ns.step
    n = fmpz_poly([first, step])
    sides = [guessing.spell_in(p(n), "j") for p in (-guess.coefficients[1], guess.coefficients[0])]
    above, below = ([TEXT.number(c)] * (c != 1) + factors for c, factors in sides)
    ratio, front = TEXT.quotient(above, below), [TEXT.number(value)] * (value != 1)
    if any(factors for _, factors in sides):
        last = spell_index([Fraction(-first, step), Fraction(1, step)], "n")
        return TEXT.factors([*front, f"prod({ratio}, j, {ns[0] // step + 1}, {last})"])
    base = ratio if ratio.isdigit() else f"({ratio})"
    power = spell_monomial({base: [Fraction(-ns[0], step), Fraction(1, step)]}, "n")
    return TEXT.factors(front + [power] * (ratio != "1"))
