"""A matrix and a recurrence as plain text."""

from collections.abc import Sequence

from umbral.algebra.monomials import catalytic
from umbral.export.equations import explanation, phases, signed_lines, spelled_terms
from umbral.notation.printing import TEXT, Call, named_call
from umbral.transfer.matrices import Matrix, Term
from umbral.transfer.recurrences import Recurrence


def matrix_text(matrix: Matrix) -> str:
    lines = []
    for target, (state, row) in enumerate(zip(matrix.targets, matrix.rows, strict=True)):
        left = named_call("G", len(matrix.targets))(target, catalytic(len(state.positions)))
        lines += _equation(left, row, named_call("F", len(matrix.sources)))
    return "\n".join(lines)


def _equation(left: str, row: Sequence[Term], call: Call) -> list[str]:
    first, *rest = signed_lines(spelled_terms(row, TEXT, call, " * "))
    return [f"{left} = {first}", *(f"    {line}" for line in rest)]


def recurrence_lines(recurrence: Recurrence) -> list[str]:
    cycle, first = phases(recurrence), recurrence.first
    lines = [*(f"# {sentence}" for sentence in explanation(recurrence)), ""]
    start = named_call(f"F_{first}", len(recurrence.initial))
    lines += [
        f"{start(s, cycle[0].variables)} = {TEXT.function(v)}"
        for s, v in enumerate(recurrence.initial)
    ]
    for phase in cycle:
        matrix = phase.matrix
        own, earlier = (
            named_call("F_n", len(matrix.targets)),
            named_call("F_(n-1)", len(matrix.sources)),
        )
        if len(cycle) > 1:
            lines += ["", f"# For n = {phase.residue} mod {len(cycle)}:"]
        for s, row in enumerate(matrix.rows):
            lines += _equation(own(s, phase.variables), row, earlier)
        if phase.end:
            lines += _equation("f_n", phase.end.rows[0], own)
    return lines + [f"f_{n} = {TEXT.function(value)}" for n, value in enumerate(recurrence.before)]
