"""What a refuted statement may have been meant to say. Each hint is a line, or else is empty."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from posets.errors import InputError, TooLargeError
from posets.family import Family
from umbral.notation.formulas import tree
from umbral.notation.formulas.evaluation import line_of
from umbral.notation.formulas.tree import Expr
from umbral.proofs.proof import Refuted
from umbral.proofs.reading.pasted import Pasted
from umbral.proofs.reading.statements import read_statement
from umbral.proofs.rules.induction import compared_members
from umbral.proofs.rules.terms import Terms
from umbral.proofs.search.deciding import decide
from umbral.proofs.search.recurrences import earliest
from umbral.proofs.statement import Formulas, Statement

# A statement is tried again from a later n if it fails at no more than about this many.
_MOST_EXCEPTIONS = 6
_SHIFTS, _FIRST_MEMBERS = (1, -1, 2, -2), 2


def hint_for(statement: Statement | Formulas, failure: int | None) -> str:
    """If it is proved from a slightly later n, or with n shifted by 1 or 2."""
    if failure is None:
        return ""
    with suppress(InputError, TooLargeError):
        for later in _later(statement, failure):
            if _is_proved(later):
                return f"\nIt is proved for every n >= {later.start}: give --from {later.start}."
    for shift in _SHIFTS:
        with suppress(InputError, TooLargeError):
            for moved in _shifted(statement, shift):
                if _is_proved(moved):
                    since = f", from n = {moved.start} on" if moved.start else ""
                    return f"\nWith n shifted by {abs(shift)} it is proved{since}: `{moved.text}`."
    return ""


def hint_of_f(family: Family, pasted: Pasted, start: int | None) -> str:
    """If a bare formula fits f_n."""
    with suppress(InputError, TooLargeError):
        first = max(family.first, start or pasted.start or 0)
        statement = read_statement(pasted._replace(start=None), "", family, "f", first, None)
        if (status := decide(statement, is_hunting=False).status) != "refuted":
            fits = "is proved" if status == "proved" else "fits the first members"
            return (
                f"\nA bare formula is about F_n. For f_n, from n = {first} on, this one {fits}: "
                f"write `f_n = {pasted.body.strip()}`."
            )
    return ""


def _is_proved(statement: Statement | Formulas) -> bool:
    if isinstance(statement, Formulas):
        try:  # Most candidates fail at once, and need no test of the recurrence.
            list(islice(compared_members(statement), _FIRST_MEMBERS))
        except Refuted:
            return False
    return decide(statement, is_hunting=False).status == "proved"


def _later(statement: Statement | Formulas, failure: int) -> Iterator[Statement | Formulas]:
    if isinstance(statement, Formulas):
        if failure < statement.start + _MOST_EXCEPTIONS:
            yield from (replace(statement, start=failure + k) for k in range(1, _MOST_EXCEPTIONS))
    elif statement.form == "equation":
        settled = max(statement.start, statement.family.first - statement.shifts[0])
        anchor = max(failure, settled) + _MOST_EXCEPTIONS * statement.modulus
        if failure < settled + _MOST_EXCEPTIONS * statement.modulus:
            start = earliest(statement, anchor, Terms(statement.sequence))
            if failure < start < anchor:
                yield replace(statement, start=start)


def _shifted(statement: Statement | Formulas, shift: int) -> Iterator[Statement | Formulas]:
    """As if the members were numbered from another n. The first member or two may be left out."""
    n = tree.polynomial_in([shift, 1])
    if isinstance(statement, Formulas):
        rows = tuple(tuple(_tidied(f.substituted({"n": n})) for f in row) for row in statement.rows)
        yield replace(statement, rows=rows, typed=(), start=statement.start + max(-shift, 0))
    elif statement.form == "series":
        left = _with_terms_moved(statement.left, shift, statement.left.children[1].text)
        yield replace(statement, left=left, typed="")
    elif statement.form == "equation":
        left, right = (
            _tidied(_with_terms_moved(x, -shift, "n").substituted({"n": n}))
            for x in (statement.left, statement.right)
        )
        start = max(statement.start - shift, -statement.shifts[0], 0)
        residue = (statement.residue - shift) % statement.modulus
        for later in (0, 1):
            yield replace(
                statement, left=left, right=right, start=start + later, residue=residue, typed=""
            )


def _tidied(formula: Expr) -> Expr:
    """With n for n + 1 - 1, and 2n + 2 for 2(n + 1)."""
    if formula.mentions("n") and (line := line_of(formula, "n")):
        return tree.polynomial_in(list(line))
    return formula.with_children(map(_tidied, formula.children))


def _with_terms_moved(formula: Expr, shift: int, index: str) -> Expr:
    if formula.kind == "term" and (line := line_of(formula.children[0], index)):
        return tree.term(
            formula.text, tree.polynomial_in([line[0] + shift, line[1]], tree.name(index))
        )
    return formula.with_children(
        _with_terms_moved(child, shift, index) for child in formula.children
    )
