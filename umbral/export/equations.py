"""The terms of an equation, as every export spells them."""

from collections.abc import Iterable, Iterator, Sequence

from umbral.notation.printing import Call, Notation
from umbral.transfer.matrices import Term

_LONGEST_FACTORED = 2000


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
