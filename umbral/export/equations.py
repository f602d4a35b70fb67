"""What every export of a recurrence has in common: its equations, and what they mean."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from umbral.algebra import monomials
from umbral.notation.printing import Call, Notation
from umbral.transfer.matrices import Matrix, Sorting, Term
from umbral.transfer.recurrences import Recurrence

_LONGEST_FACTORED = 2000


class Phase(NamedTuple):
    """One point of the cycle: the members n with n = `residue` modulo its length."""

    residue: int
    interface: tuple[str, ...]
    matrix: Matrix  # gives F_n from F_(n-1)
    end: Matrix | None  # gives f_n from F_n

    @property
    def variables(self) -> tuple[str, ...]:
        return monomials.catalytic(len(self.interface))


def phases(recurrence: Recurrence) -> list[Phase]:
    """The first is that of the initial values."""
    matrices, first = recurrence.matrices, recurrence.first
    return [
        Phase((first + i) % len(matrices), names, matrices[i - 1], end)
        for i, (names, end) in enumerate(zip(recurrence.interfaces, recurrence.ends, strict=True))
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


def signed_lines(terms: Iterable[tuple[int, str]]) -> list[str]:
    """A sum, one term to a line. Each line but the first starts with its sign."""
    return [("- " if s < 0 else "+ " * (i > 0)) + text for i, (s, text) in enumerate(terms)] or [
        "0"
    ]


class Symbol(NamedTuple):
    """A piece of mathematics in a sentence."""

    text: str
    latex: str


Sentence = list[str | Symbol]


def sentences(recurrence: Recurrence) -> list[Sentence]:
    """What each function, state and variable means."""
    cycle, auxiliary = phases(recurrence), recurrence.auxiliary
    n, upper, lower = (Symbol(name, name) for name in ("n", "F_n", "f_n"))
    ending = ", without its end block" * recurrence.has_end()
    lines: list[Sentence] = [
        [upper, " sums the weights of the P-partitions of member ", n, f"{ending}."],
        ["An element of weight w and part a gives ", Symbol("q^(w*a)", "q^{wa}"), "."],
        [lower, " is the generating function of member ", n, "."],
    ]
    if others := [name for name in recurrence.parameters() if name not in ("q", auxiliary)]:
        lines.append([f"The weights also use {', '.join(others)}."])
    if auxiliary:
        start = f"{auxiliary} is the weight of the elements of weight 0. Cancel common factors in "
        lines.append([start, lower, ", and then set it to 1."])
    for phase in cycle:
        indent, residue = "  " * (len(cycle) > 1), f"n = {phase.residue}"
        if indent:
            lines.append(["For ", Symbol(residue, residue), f" mod {len(cycle)}:"])
        for i, name in enumerate(phase.interface, 1):
            x, a = (Symbol(f"{letter}{i}", f"{letter}_{{{i}}}") for letter in "xa")
            place = f", the part of {name} in the last block, on top of its weight."
            lines.append([indent, x, " marks ", a, place])
        for s, state in enumerate(phase.matrix.targets, 1):
            which: Sentence = ["those with ", _symbol(state)] if state.signs else ["all of them"]
            lines.append([f"{indent}State {s} counts ", *which, "."])
    return lines


def explanation(recurrence: Recurrence) -> list[str]:
    """The sentences as plain text."""
    lines = sentences(recurrence)
    return ["".join(x if isinstance(x, str) else x.text for x in line) for line in lines]


def _symbol(state: Sorting) -> Symbol:
    signs = ["", *(r" \le " if sign == "<=" else f" {sign} " for sign in state.signs)]
    pairs = zip(signs, state.positions, strict=True)
    return Symbol(str(state), "".join(f"{sign}a_{{{i + 1}}}" for sign, i in pairs))
