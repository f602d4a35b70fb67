"""A linear system in words, for a sequence whose own recurrence is too long to be found."""

from flint import fmpz_mpoly

from posets.errors import TooLargeError
from umbral.algebra.monomials import fresh_name
from umbral.notation.printing import TEXT
from umbral.proofs.deciding import values_at
from umbral.proofs.linear_systems import Row, System
from umbral.proofs.points import Point
from umbral.proofs.relations import lowest_first, spell_term
from umbral.proofs.sequences import FamilySequence
from umbral.proofs.statement import condition_text


def describe_system(sequence: FamilySequence, system: System, most_terms: int) -> str:
    """With its equations, if they have at most this many terms."""
    # Like any proof, it is tested against the counting engine before it is shown.
    values_at(Point.generic(sequence.variables), sequence, [system], system.first + system.step + 1)
    name, size = f"{sequence.letter}_n", len(system.matrix)
    lines = [
        f"For n >= {system.first}{condition_text(system.first, system.step)}, {name} obeys a "
        f"linear system of size {size}. That is proved, and `prove` can use it, but no short "
        f"recurrence for {name} alone was found.",
        system.reason,
    ]
    terms = sum(map(len, system.polynomials()))
    if terms > most_terms:
        return "\n".join([*lines, f"Its {terms:,} terms are not shown."])
    lines += ["The system is", *_equations(sequence, system)]
    return "\n".join([*lines, *_initial_vector(sequence, system, most_terms)])


def _equations(sequence: FamilySequence, system: System) -> list[str]:
    v = fresh_name("v", sequence.variables)

    def factor(polynomial: fmpz_mpoly) -> str:
        if polynomial.is_one():
            return ""
        text = _spelled(polynomial, sequence, system)
        return f"{text}*" if len(polynomial) == 1 and text[0] != "-" else f"({text})*"

    def combination(row: Row) -> str:
        return " + ".join(f"{factor(row[j])}{v}[{j + 1}]_n" for j in sorted(row)) or "0"

    steps = (
        f"    {factor(system.divisor)}{v}[{i}]_(n+{system.step}) = {combination(row)}"
        for i, row in enumerate(system.matrix, 1)
    )
    return [f"    {sequence.letter}_n = {combination(system.output)}", *steps]


def _initial_vector(sequence: FamilySequence, system: System, most_terms: int) -> list[str]:
    if system.exact_initial is None:
        return ["Its initial vector is not shown."]
    try:
        numerators, denominator = system.exact_initial()
    except TooLargeError as reason:
        return [f"Its initial vector is not shown: {reason}."]
    terms = sum(len(numerator) + len(denominator) for numerator in numerators)
    if terms > most_terms:
        return [f"Its initial vector, of {terms:,} terms, is not shown."]
    v, lines = fresh_name("v", sequence.variables), ["starting from"]
    for i, numerator in enumerate(numerators, 1):
        text = _spelled(numerator, sequence, system)
        if not denominator.is_one():
            text = f"({text}) / ({_spelled(denominator, sequence, system)})"
        lines.append(f"    {v}[{i}]_{system.first} = {text}")
    return lines


def _spelled(polynomial: fmpz_mpoly, sequence: FamilySequence, system: System) -> str:
    return TEXT.sum(
        (c, spell_term(vector, sequence.variables, system.first, system.step))
        for c, vector in lowest_first(polynomial, len(sequence.variables))
    )
