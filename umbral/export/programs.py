"""A recurrence as a runnable, memoised program. F takes n, a state from 1, and the x's."""

from collections.abc import Callable, Sequence
from functools import partial

from umbral.algebra.monomials import catalytic
from umbral.export.equations import Phase, explanation, phases, signed_lines, spelled_terms
from umbral.export.systems import SYSTEMS, System
from umbral.transfer.matrices import Term
from umbral.transfer.recurrences import Recurrence


class _Writer:
    """The pieces of one recurrence in one system's spelling."""

    def __init__(self, recurrence: Recurrence, name: str) -> None:
        self.recurrence, self.cycle = recurrence, phases(recurrence)
        self.first, self.period = recurrence.first, len(self.cycle)
        self.parameters = recurrence.parameters()
        # Narrower interfaces of a cycle ignore their last arguments, which are given as 1.
        self.arguments = catalytic(max(len(phase.interface) for phase in self.cycle))
        self.system: System
        self.system, notes = SYSTEMS[name].naming(self.parameters)
        self.header = [*map(self.system.remark, explanation(recurrence)), *notes]
        self.auxiliary = recurrence.auxiliary and self.system.notation.name(recurrence.auxiliary)
        self.initial = list(map(self.system.notation.function, recurrence.initial))
        self.before = list(map(self.system.notation.function, recurrence.before))
        self._brackets = "[]" if name == "mathematica" else "()"

    def call(self, n: str, state: int | str, arguments: Sequence[str]) -> str:
        padded = [*arguments, *["1"] * (len(self.arguments) - len(arguments))]
        number = state + 1 if isinstance(state, int) else state
        return f"F{self._brackets[0]}{', '.join([n, str(number), *padded])}{self._brackets[1]}"

    def sum(self, row: Sequence[Term], n: str, indent: int) -> str:
        """In brackets, over as many lines as it has terms."""
        lines = signed_lines(spelled_terms(row, self.system.notation, partial(self.call, n), " * "))
        return "(" + ("\n" + " " * indent).join(lines) + ")"

    def when(self, phase: Phase, pattern: str) -> list[str]:
        return [pattern.format(self.period, phase.residue)] * (self.period > 1)


def _python(recurrence: Recurrence, name: str) -> list[str]:
    """Sage's language is Python's, but for its powers and its field."""
    writer = _Writer(recurrence, name)
    names, arguments = writer.system.identifiers(writer.parameters), writer.arguments
    lines = [*writer.header, "import sys", "from functools import cache", ""]
    if name == "python":
        lines += [
            "from sympy import QQ, cancel, symbols",
            "",
            f'{names}, = SYMBOLS = symbols("{names},")',
            "# Arithmetic in this field cancels as it goes.",
            "K = QQ.frac_field(*SYMBOLS).field",
            "",
            "",
            "def Add(*terms):",
            "    return sum(terms)",
        ]
        unpack, finish = [f"    {names}, = K.gens"], "K(value).as_expr()"
        if writer.auxiliary:
            finish = f"cancel({finish}.subs({writer.auxiliary}.as_expr(), 1))"
    else:
        lines += [f"R.<{names}> = QQ[]", "K = R.fraction_field()"]
        unpack = []
        finish = f"K(value).subs({{{writer.auxiliary}: 1}})" if writer.auxiliary else "K(value)"
    lines += ["", "", "@cache", f"def {writer.call('n', 'state', arguments)}:"]
    lines += ['    """F_n in one state, at elements of the field K."""', *unpack]
    lines += [f"    {x} = K({x})" for x in arguments]
    for s, value in enumerate(writer.initial, 1):
        lines += [f"    if n == {writer.first} and state == {s}:", f"        return K({value})"]
    for phase in writer.cycle:
        for s, row in enumerate(phase.matrix.rows, 1):
            tests = [f"n > {writer.first}", *writer.when(phase, "n % {} == {}"), f"state == {s}"]
            lines += [
                f"    if {' and '.join(tests)}:",
                f"        return {writer.sum(row, 'n - 1', 12)}",
            ]
    lines += ['    raise ValueError("there is no such n or state")', "", "", "def f(n):"]
    lines += ['    """The generating function of member n."""', *unpack]
    lines.append("    sys.setrecursionlimit(max(sys.getrecursionlimit(), int(4 * n + 500)))")
    cases = [(f"n == {n}", value) for n, value in enumerate(writer.before)]
    for phase in writer.cycle:
        if phase.end:
            tests = [f"n >= {writer.first}", *writer.when(phase, "n % {} == {}")]
            cases.append((" and ".join(tests), writer.sum(phase.end.rows[0], "n", 12)))
    for i, (test, value) in enumerate(cases):
        lines += [f"    {'elif' if i else 'if'} {test}:", f"        value = {value}"]
    return [
        *lines,
        "    else:",
        '        raise ValueError("there is no such member")',
        f"    return {finish}",
    ]


def _maple(recurrence: Recurrence) -> list[str]:
    writer = _Writer(recurrence, "maple")

    def branches(cases: list[tuple[str, str]], failure: str) -> list[str]:
        lines = []
        for i, (test, value) in enumerate(cases):
            lines += [f"  {'elif' if i else 'if'} {test} then", f"    {value}"]
        return [*lines, "  else", f'    error "{failure}"', "  end if", "end proc:"]

    rules = [(f"n = {writer.first} and state = {s}", v) for s, v in enumerate(writer.initial, 1)]
    members = [(f"n = {n}", value) for n, value in enumerate(writer.before)]
    for phase in writer.cycle:
        when = writer.when(phase, "modp(n, {}) = {}")
        for s, row in enumerate(phase.matrix.rows, 1):
            test = " and ".join([f"n > {writer.first}", *when, f"state = {s}"])
            rules.append((test, "normal" + writer.sum(row, "n - 1", 6)))
        if phase.end:
            value = "normal" + writer.sum(phase.end.rows[0], "n", 6)
            if writer.auxiliary:
                value = f"normal(subs({writer.auxiliary} = 1, {value}))"
            members.append((" and ".join([f"n >= {writer.first}", *when]), value))
    return [
        *writer.header,
        f"F := proc({', '.join(['n', 'state', *writer.arguments])}) option remember;",
        *branches(rules, "there is no such n or state"),
        "",
        "f := proc(n)",
        *branches(members, "there is no such member"),
    ]


def _mathematica(recurrence: Recurrence) -> list[str]:
    writer = _Writer(recurrence, "mathematica")
    blanks = [f"{x}_" for x in writer.arguments]
    lines = [*writer.header, "ClearAll[F, f];"]
    lines += [
        f"{writer.call(str(writer.first), s, blanks)} := {v};" for s, v in enumerate(writer.initial)
    ]
    lines += [f"f[{n}] = {value};" for n, value in enumerate(writer.before)]
    for phase in writer.cycle:
        when = writer.when(phase, "Mod[n, {}] == {}")
        for s, row in enumerate(phase.matrix.rows):
            test = " && ".join([f"n > {writer.first}", *when])
            left = f"{writer.call('n_Integer', s, blanks)} /; {test}"
            lines.append(f"{left} := {writer.call('n', s, writer.arguments)} = Together[")
            lines.append(f"  {writer.sum(row, 'n - 1', 4)}];")
        if phase.end:
            value = f"Together[{writer.sum(phase.end.rows[0], 'n', 4)}]"
            if writer.auxiliary:
                value = f"Together[{value} /. {writer.auxiliary} -> 1]"
            lines.append(
                f"f[n_Integer] /; {' && '.join([f'n >= {writer.first}', *when])} := {value};"
            )
    return lines


WRITERS: dict[str, Callable[[Recurrence], list[str]]] = {
    "python": partial(_python, name="python"),
    "sage": partial(_python, name="sage"),
    "maple": _maple,
    "mathematica": _mathematica,
}
