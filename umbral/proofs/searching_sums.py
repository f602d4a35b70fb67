"""Find the sum of a sequence times powers of z. Each candidate is then decided like a user's."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from posets.errors import InputError
from posets.family import member_size
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial, fresh_name
from umbral.algebra.rational import Rational
from umbral.notation.indexed import spell_index, spell_monomial
from umbral.notation.parser import mentions
from umbral.notation.printing import TEXT
from umbral.proofs.arguments import one_variable
from umbral.proofs.arguments.one_variable import Iteration
from umbral.proofs.deciding_sums import basis_for, decide_summation, left_side
from umbral.proofs.formula import Formula, from_rational
from umbral.proofs.hypergeometric import Undecided
from umbral.proofs.pochhammer import Moving, Product
from umbral.proofs.quotients import Factored, product
from umbral.proofs.searching import Found
from umbral.proofs.sequences import FamilySequence
from umbral.proofs.statement import parse_statement
from umbral.proofs.summation import Summation
from umbral.proofs.term_ratios import Basis
from umbral.values.verdict import Verdict

# Sums that have a better known name.
_NAMES = {
    "sum((-1)^n*z^(2*n) / prod(j, j, 1, 2*n), n)": "cos(z)",
    "sum((-1)^n*z^(2*n+1) / prod(j, j, 1, 2*n+1), n)": "sin(z)",
}


def rational_sum(found: Found) -> Iterator[Verdict]:
    """From a proved recurrence with constant coefficients."""
    equation, step = found.equation, found.ns.step
    sequence, coefficients = equation.sequence, equation.coefficients
    is_constant = not any(mentions(c.root, "n") for c in coefficients.values())
    if found.verdict.status != "proved" or equation.free or not is_constant:
        return
    z_name = fresh_name("z", sequence.variables)
    basis = Basis(sequence.variables, z_name)
    members = range(found.verdict.start + equation.lowest, found.verdict.start, step)
    with suppress(InputError):  # An early member may be missing, or diverge.
        while members.start >= step and sequence.exists(members.start - step):
            sequence.value(members.start - step)
            members = range(members.start - step, members.stop, step)
    z, zero = basis.symbol(z_name), basis.number(0)
    below = {-shift // step: c.exactly(basis.algebra, 0) for shift, c in coefficients.items()}
    values = [from_rational(sequence.value(n), basis.algebra) for n in members]
    above = (
        c * value * z ** (i + n)
        for i, c in below.items()
        for n, value in enumerate(values)
        if i + n < len(values)
    )
    whole = sum(above, zero) * sum((c * z**i for i, c in below.items()), zero) ** -1
    left = f"sum({_term(sequence, members.start, step)}*{z_name}^n, n)"
    yield from _if_proved(sequence, f"{left} = {_spelled(whole, basis.variables, z_name)}")


def iterated_sums(sequence: FamilySequence) -> Iterator[Verdict]:
    """For one catalytic variable: a sum for each point of the cycle."""
    for residue in sequence.residues():
        with suppress(Undecided, ZeroDivisionError):
            first = sequence.first_member(residue, sequence.period)
            iteration = one_variable.iteration_of(sequence, first)
            yield from _if_proved(sequence, _iterated_text(sequence, iteration, first))


def _if_proved(sequence: FamilySequence, text: str) -> Iterator[Verdict]:
    verdict = decide_summation(Summation(parse_statement(text), sequence))
    if verdict.status == "proved":
        names = [f"\nHere {series} is {name}." for series, name in _NAMES.items() if series in text]
        yield replace(verdict, report=verdict.report.replace("\n\n", "".join(names) + "\n\n", 1))


def _iterated_text(sequence: FamilySequence, iteration: Iteration, first: int) -> str:
    """The statement that the iteration gives."""
    family, period, gain = sequence.family, sequence.period, iteration.cycle_size
    z = fresh_name("z", sequence.variables)
    # Members from before the blocks join the sum if their sizes continue the pattern.
    while (
        first >= period and member_size(family, first - period) == member_size(family, first) - gain
    ):
        first -= period
    power = f"{z}^n"
    if sequence.letter == "e":
        power = _over_factorial(z, member_size(family, first), gain)
    left = f"sum({_term(sequence, first, period)}*{power}, n)"
    summation = Summation(parse_statement(f"{left} = 0"), sequence)
    basis, texts = basis_for(summation), list[str]()
    # The basis is offered a tidy form of each series first, and the answer comes in terms of those.
    for source in iteration.sources():
        ratio = one_variable.series_of(iteration, basis, source, 1).ratio
        if not ratio:
            continue
        if sequence.letter == "e":
            text = _series_of_numbers(ratio, basis, z, gain)
        else:
            text = _series_in_q(sequence, iteration, source[0], source[2], z)
        call = parse_statement(f"{left} = {text}")
        basis.expressed(basis.of_summand(Summation(call, sequence).summand(call.right)))
        texts += [text] * (len(basis.series) > len(texts))
    whole = left_side(summation, basis)
    names = [*sequence.variables, z, *texts, *basis.unknowns[len(texts) :]]
    if any(
        side.degrees()[i] > 0
        for side in whole.fraction()
        for i in range(len(names))
        if names[i] in basis.unknowns
    ):
        raise Undecided("a series has no tidy form")
    return f"{left} = {_spelled(whole, names, z)}"


def _series_in_q(
    sequence: FamilySequence, iteration: Iteration, source: Rational, x: Monomial, z: str
) -> str:
    """The series that `one_variable.series_of` makes of this source, in q-Pochhammer symbols."""

    def move(base: Monomial) -> Moving:
        growth = monomials.power(iteration.growth, dict(base).get("x1", 0))
        return Moving(monomials.substitute(base, {"x1": x}), growth)

    term, is_negative = Product(), next(iteration.factor.terms())[1] < 0
    term.times_run(-iteration.factor if is_negative else iteration.factor, move, 0)
    term.times(-source if next(source.terms())[1] < 0 else source, move)
    j = fresh_name("j", sequence.variables)
    # If a term 1 would come before the first, the series starts with that.
    origin, algebra = 0, sequence.algebra()
    with suppress(ZeroDivisionError):
        origin = int(
            not Formula(term.spelled(1, 1, j), sequence.variables).exactly(algebra, 0) - algebra.one
        )
    above, _, below = term.spelled(origin, 1, j).partition(" / ")
    factors = ["(-1)^n"] * is_negative + [above] * (above != "1") + [f"{z}^n"]
    return f"sum({TEXT.quotient(factors, [below] * bool(below))}, n)"


def _series_of_numbers(ratio: Factored, basis: Basis, z: str, gain: int) -> str:
    """A series with this ratio of terms: with factorials if it is like exp or cos."""
    k = basis.ring.gens()[0]
    for size in range(2 * gain + 1):
        rest = ratio * product(
            (Factored.of(gain * k + size + i + 1) for i in range(gain)), basis.number(1)
        )
        for unit, sign in ((1, ""), (-1, "(-1)^n*")):
            if not rest - basis.number(unit):
                return f"sum({sign}{_over_factorial(z, size % gain, gain)}, n)"
    start = basis.past_zeros(ratio)
    factor = _spelled(ratio, ["j", *basis.variables[1:]], z)
    last = spell_index([start - 1, 1], "n")
    return f"sum(prod({factor}, j, {start}, {last})*{spell_monomial({z: [0, gain]}, 'n')}, n)"


def _over_factorial(z: str, size: int, gain: int) -> str:
    power, elements = spell_monomial({z: [size, gain]}, "n"), spell_index([size, gain], "n")
    return f"{power} / prod(j, j, 1, {elements})"


def _term(sequence: FamilySequence, first: int, step: int) -> str:
    index = spell_index([first, step], "n")
    return f"{sequence.letter}_" + (index if index == "n" else f"({index})")


def _spelled(value: Factored, names: Sequence[str], z: str) -> str:
    """In lowest terms, with each side by rising powers of z and without its content."""
    place, sides, sign = list(names).index(z), list[list[str]](), 1
    for side in value.fraction():
        if side.is_zero():
            return "0"
        content = side.term_content()
        terms = sorted(
            (side / content).terms(), key=lambda term: (term[0][place], sum(term[0]), term[0][::-1])
        )
        unit = 1 if terms[0][1] > 0 else -1
        sign *= unit
        front = TEXT.sum([(content.coefficient(0), _word(content.monomial(0), names))])
        inside = TEXT.sum((unit * c, _word(vector, names)) for vector, c in terms)
        sides.append([front] * (front != "1") + [f"({inside})"] * (len(terms) > 1))
    above, below = sides
    # A divisor of several factors needs its brackets.
    is_product = (
        len(below) == 1
        and len(side) == 1
        and (side.total_degree() + (side.coefficient(0) != 1)) > 1
    )
    return "-" * (sign < 0) + TEXT.quotient(above, [f"({below[0]})"] if is_product else below)


def _word(vector: Sequence[int], names: Sequence[str]) -> str:
    return "*".join(TEXT.power(name, e) for name, e in zip(names, vector, strict=False) if e)
