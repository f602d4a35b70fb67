"""A recurrence as text, and the way to its other formats."""

from collections.abc import Sequence

from posets.errors import InputError
from umbral.algebra.monomials import catalytic
from umbral.export import latex, programs, stored
from umbral.export.equations import Call, explanation, phases, signed_lines, spelled_terms
from umbral.export.notation import TEXT
from umbral.transfer.matrix import Term, UmbralMatrix
from umbral.transfer.recurrence import UmbralRecurrence

_LONGEST_REPR = 4000


def export_recurrence(recurrence: UmbralRecurrence, format: str) -> str:
    writers = {
        "text": _text,
        "json": stored.write_recurrence,
        "latex": latex.document,
        **programs.WRITERS,
    }
    if format not in writers:
        raise InputError(f"a recurrence's format must be one of {', '.join(writers)}")
    return "".join(line + "\n" for line in writers[format](recurrence))


def recurrence_summary(recurrence: UmbralRecurrence) -> str:
    text = str(recurrence)
    if len(text) <= _LONGEST_REPR:
        return text
    rows = [row for matrix in recurrence.matrices for row in matrix._rows]
    return f"<UmbralRecurrence of {sum(map(len, rows))} terms in {len(rows)} equations; print it>"


def matrix_text(matrix: UmbralMatrix) -> str:
    lines = []
    for target, (state, row) in enumerate(zip(matrix.targets, matrix._rows, strict=True)):
        left = named_call("G", len(matrix.targets))(target, catalytic(state.count("a")))
        lines += _equation(left, row, named_call("F", len(matrix.sources)))
    return "\n".join(lines)


def named_call(name: str, states: int) -> Call:
    """Spells F_n[2](x1, x2), leaving out the state if there is only one."""

    def call(state: int, arguments: Sequence[str]) -> str:
        return (
            name + f"[{state + 1}]" * (states > 1) + f"({', '.join(arguments)})" * bool(arguments)
        )

    return call


def _equation(left: str, row: Sequence[Term], call: Call) -> list[str]:
    first, *rest = signed_lines(spelled_terms(row, TEXT, call, " * "))
    return [f"{left} = {first}", *(f"    {line}" for line in rest)]


def _text(recurrence: UmbralRecurrence) -> list[str]:
    cycle, first = phases(recurrence), recurrence.first
    lines = [*(f"# {sentence}" for sentence in explanation(recurrence)), ""]
    start = named_call(f"F_{first}", len(recurrence._initial))
    lines += [
        f"{start(s, cycle[0].variables)} = {TEXT.function(v)}"
        for s, v in enumerate(recurrence._initial)
    ]
    for phase in cycle:
        matrix = phase.matrix
        own, earlier = (
            named_call("F_n", len(matrix.targets)),
            named_call("F_(n-1)", len(matrix.sources)),
        )
        if len(cycle) > 1:
            lines += ["", f"# For n = {phase.residue} mod {len(cycle)}:"]
        for s, row in enumerate(matrix._rows):
            lines += _equation(own(s, phase.variables), row, earlier)
        if phase.end:
            lines += _equation("f_n", phase.end._rows[0], own)
    return lines + [f"f_{n} = {TEXT.function(value)}" for n, value in enumerate(recurrence._before)]
