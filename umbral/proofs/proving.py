"""`prove`: read a statement, and pass it to the arguments for its kind."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.integers import whole
from umbral.counting.subjects import resolve
from umbral.notation.parser import CONDITION, LABEL
from umbral.proofs import guessing
from umbral.proofs.at_infinity import decide_limit
from umbral.proofs.clock import Clock
from umbral.proofs.deciding import decide
from umbral.proofs.deciding_sums import decide_summation
from umbral.proofs.induction import decide_formulas
from umbral.proofs.sequences import FamilySequence
from umbral.proofs.solving import products_for, search_with
from umbral.proofs.statement import Equation, parse_statement
from umbral.proofs.summation import Summation
from umbral.runtime.resources import Resources, running
from umbral.values.umbral_recurrence import UmbralRecurrence, recurrence_in
from umbral.values.verdict import Verdict

# The time for finding out whether a formula that is wrong for F_n was meant for f_n.
_SECONDS_FOR_A_HINT = 10


def prove(
    family: Family | UmbralRecurrence | str,
    formulas: str | Sequence[str],
    *,
    start: int | None = None,
    max_part: int | None = None,
    resources: Resources | None = None,
) -> Verdict:
    """Prove a statement about a family for every n, or find the first n at which it fails.

    `family` is a Family or a name from the catalogue; for F_n, an UmbralRecurrence will do.
    `formulas` is an equation about one of F_n, f_n, W_n, e_n, h_n, i_n and c_n. A bare formula is
    for F_n: give one for each state, and perhaps each point of a cycle, as a list or joined by `;`.
    The claim is for n >= `start`, by default for every n at which its terms exist. `max_part`
    bounds the parts, for c_n or f_n. `resources` says what the work may use.

    The result is a Verdict: "proved", "refuted", or else "unknown".

    >>> prove("diamonds", "qp(-x*q^2, q^3, n) / qp(x*q, q, 3*n+1)").status
    'proved'
    >>> prove("diamonds", "e_n = 2*e_(n-1)").status, prove("diamonds", "e_n = n + 1").n
    ('proved', 2)
    """
    texts = [formulas] if isinstance(formulas, str) else formulas
    texts = [part for text in texts for part in str(text).split(";") if part.strip()]
    start = None if start is None else whole("the first n", start)
    max_part = None if max_part is None else whole("the largest part", max_part)
    with running(resources):
        if not any("=" in CONDITION.sub("", text) and not LABEL.match(text) for text in texts):
            if max_part is not None:
                raise InputError("--max-part goes with c_n or f_n, and a bare formula is about F_n")
            return _about_catalytic(family, texts, start)
        if len(texts) > 1:
            raise InputError("give one statement at a time; only F_n takes several formulas")
        return _about_sequence(family, texts[0], start, max_part, Clock())


def _about_sequence(
    family: Family | UmbralRecurrence | str,
    text: str,
    start: int | None,
    max_part: int | None,
    clock: Clock,
) -> Verdict:
    if isinstance(family, UmbralRecurrence):
        raise InputError("a stored recurrence serves only for F_n; give the family itself")
    if not isinstance(subject := resolve(family), Family):
        raise InputError("only a family has sequences; a file needs `in:` and `out:`")
    parsed = parse_statement(text)
    sequence = FamilySequence(subject, parsed.letter, max_part, clock)
    if not (parsed.is_limit() or parsed.is_summation()):
        return decide(Equation(parsed, sequence), start)
    if start and parsed.is_summation():
        raise InputError("a sum starts at n = 0; shift its subscript in place of --from")
    if parsed.is_summation():
        return decide_summation(Summation(parsed, sequence))
    products = []
    with suppress(TooLargeError):
        products = products_for(sequence, search_with(1, guessing.HIGHEST_DEGREE))
    return decide_limit(parsed, sequence, products)


def _about_catalytic(
    family: Family | UmbralRecurrence | str, texts: Sequence[str], start: int | None
) -> Verdict:
    stored = (
        family if isinstance(family, UmbralRecurrence) else UmbralRecurrence.from_family(family)
    )
    try:
        verdict = decide_formulas(recurrence_in(stored), texts, start)
    except InputError as error:
        raise InputError(f"{error}{_hint(family, texts, start)}") from None
    if verdict.status != "refuted":
        return verdict
    return replace(verdict, report=verdict.report + _hint(family, texts, start))


def _hint(family: Family | UmbralRecurrence | str, texts: Sequence[str], start: int | None) -> str:
    """A line to say that a bare formula fits f_n, if it does."""
    if len(texts) != 1 or isinstance(family, UmbralRecurrence):
        return ""
    text, clock = f"f_n = {texts[0].strip()}", Clock(_SECONDS_FOR_A_HINT)
    with suppress(InputError, TooLargeError), clock.enforced():
        first = max(getattr(resolve(family), "first", 0), start or 0)
        status = _about_sequence(family, text, first, None, clock).status
        if status != "refuted":
            fits = "is proved" if status == "proved" else "fits the first members"
            return f"\nA bare formula is about F_n. For f_n, from n = {first} on, this one {fits}: write `{text}`."
    return ""
