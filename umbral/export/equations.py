"""What every export of a recurrence has in common: its equations, and what they mean."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from umbral.algebra import monomials
from umbral.export.notation import Notation
from umbral.transfer.matrix import Term, UmbralMatrix
from umbral.transfer.recurrence import UmbralRecurrence

_LONGEST_FACTORED = 2000

Call = Callable[[int, Sequence[str]], str]
"""Spells the function of a source state, numbered from 0, at these arguments."""


class Phase(NamedTuple):
    """One point of the cycle: the members n with n = `residue` modulo its length."""

    residue: int
    interface: tuple[str, ...]
    matrix: UmbralMatrix  # gives F_n from F_(n-1)
    end: UmbralMatrix | None  # gives f_n from F_n

    @property
    def variables(self) -> tuple[str, ...]:
        return monomials.catalytic(len(self.interface))


def phases(recurrence: UmbralRecurrence) -> list[Phase]:
    """The first is that of the initial values."""
    matrices, first = recurrence.matrices, recurrence.first
    return [
        Phase((first + i) % len(matrices), names, matrices[i - 1], end)
        for i, (names, end) in enumerate(zip(recurrence._interfaces, recurrence._ends, strict=True))
    ]


def signed_parts(term: Term, notation: Notation) -> tuple[int, list[str], list[str]]:
    """A coefficient's sign, and the factors above and below its line."""
    value = term.coefficient
    numerator = value.numerator
    sign = 1 if numerator.coefficient(len(numerator) - 1) > 0 else -1
    content = numerator.term_content()
    pieces = [(sign * numerator / content, 1)]
    factors = pieces[0][0].factor()[1] if len(numerator) <= _LONGEST_FACTORED else pieces
    if sum(len(factor) for factor, _ in factors) <= len(numerator):
        pieces = [(f if f.coefficient(len(f) - 1) > 0 else -f, e) for f, e in factors]
        pieces.sort(key=lambda piece: piece[0].monoms())
    above = [
        notation.power(notation.bracketed(piece, value.variables), e)
        for piece, e in [(content, 1), *pieces]
        if not piece.is_one()
    ]
    return sign, above, notation.binomials(value.denominator)


def spelled_terms(
    row: Sequence[Term], notation: Notation, call: Call, product: str
) -> Iterator[tuple[int, str]]:
    for term in row:
        sign, above, below = signed_parts(term, notation)
        function = call(term.source, list(map(notation.monomial, term.arguments)))
        yield (
            sign,
            notation.quotient(above, below) + product + function if above or below else function,
        )


def signed_lines(terms: Iterator[tuple[int, str]]) -> list[str]:
    """A sum, one term to a line. Each line but the first starts with its sign."""
    lines = [("- " if sign < 0 else "+ ") + text for sign, text in terms] or ["0"]
    return [lines[0].removeprefix("+ "), *lines[1:]]


def explanation(recurrence: UmbralRecurrence) -> list[str]:
    """Plain sentences on what each function, state and variable means."""
    cycle = phases(recurrence)
    ending = ", without its end block," if recurrence._has_end() else ""
    lines = [
        f"F_n sums the weights of the P-partitions of member n{ending}".rstrip(",") + ".",
        "An element of weight w and part a gives q^(w*a).",
        "f_n is the generating function of member n.",
    ]
    others = [name for name in recurrence._parameters() if name not in ("q", recurrence._auxiliary)]
    if others:
        lines.append(f"The weights also use {', '.join(others)}.")
    if recurrence._auxiliary:
        lines.append(
            f"{recurrence._auxiliary} is the weight of the elements of weight 0. "
            "Cancel common factors in f_n, and then set it to 1."
        )
    for phase in cycle:
        indent = "  " * (len(cycle) > 1)
        if indent:
            lines.append(f"For n = {phase.residue} mod {len(cycle)}:")
        for i, name in enumerate(phase.interface, 1):
            lines.append(
                f"{indent}x{i} marks a{i}, the part of {name} in the last block, "
                "on top of its weight."
            )
        for s, state in enumerate(phase.matrix.targets, 1):
            condition = f"those with {state}" if len(phase.interface) > 1 else "all of them"
            lines.append(f"{indent}State {s} counts {condition}.")
    return lines
