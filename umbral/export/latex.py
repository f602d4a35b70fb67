"""A recurrence as a LaTeX document, and for a notebook.

A term is set as a fraction if that fits the line. Otherwise it is set as running mathematics
with its denominator after a slash, which TeX can break at any sign or factor.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from posets.names import latex_text
from umbral.algebra.rational import Rational
from umbral.export.equations import Sentence, phases, sentences, signed_parts
from umbral.notation.printing import LATEX, SHORT_LATEX, Call, Notation
from umbral.transfer.matrices import Term
from umbral.transfer.recurrences import Recurrence

# The line's width, in printed characters.
_LINE = 82
_TERMS_IN_NOTEBOOK, _TERMS_AT_FULL_SIZE = 4, 20
PREAMBLE = [
    r"\documentclass{article}",
    r"\usepackage{amsmath}",
    r"\usepackage[margin=1.3cm]{geometry}",
    r"\setlength{\parindent}{0pt}",
    r"\newcommand{\term}[1]{\par\vspace{1pt}\hangindent=4em\hspace*{2em}$\displaystyle #1$\par}",
    r"\pagestyle{empty}",
    r"\begin{document}",
    r"\raggedright",
]


class _Summand(NamedTuple):
    sign: int
    above: list[str]
    below: list[str]
    call: str

    def spelled(self, notation: Notation, leading: bool, *, breakable: bool) -> str:
        sign = "{} - " if self.sign < 0 else "" if leading else "{} + "
        width = max(map(_width, (self.above, self.below))) + _width([self.call])
        if not breakable or width <= _LINE:
            coefficient = (
                notation.quotient(self.above, self.below) if self.above or self.below else ""
            )
            return (
                rf"{sign}{coefficient} \, {self.call}" if self.call else sign + (coefficient or "1")
            )
        return sign + _running([*filter(None, [self.call]), *self.above], self.below)


def _running(above: list[str], below: list[str]) -> str:
    top, bottom = (r" \allowbreak ".join(side) for side in (above or ["1"], below))
    return top + (rf" \allowbreak \Big/ \Big[ {bottom} \Big]" if bottom else "")


def document(recurrence: Recurrence) -> list[str]:
    equations = list(_equations(recurrence, LATEX))
    small = sum(len(summands) for _, summands, _ in equations) > _TERMS_AT_FULL_SIZE
    lines = [*PREAMBLE, *[r"\scriptsize"] * small, *map(_prose, sentences(recurrence)), ""]
    for left, summands, condition in equations:
        terms = [_wrapped(s.spelled(LATEX, i == 0, breakable=True)) for i, s in enumerate(summands)]
        lines.append(rf"\par\smallskip {f'For ${condition}$: ' * bool(condition)}${left} =$")
        if len(terms) == 1:
            lines.append(rf"$\displaystyle {terms[0]}$")
        else:
            lines += [r"\nopagebreak", *(rf"\term{{{term}}}" for term in terms)]
    return [*lines, r"\end{document}"]


def formula(left: str, above: list[str], below: list[str]) -> str:
    """A quotient as a displayed formula, or as a paragraph if it is wider than the line."""
    if _width([left]) + max(map(_width, (above, below))) <= _LINE * 3 // 4:
        return rf"\[ {left}{LATEX.quotient(above, below)} \]"
    running = _wrapped(_running(above, below).replace(", ", r", \allowbreak "))
    return rf"\begin{{flushleft}}$\displaystyle {left}{running}$\end{{flushleft}}"


def notebook_recurrence(recurrence: Recurrence) -> str:
    rows = []
    equations = list(_equations(recurrence, SHORT_LATEX))
    for left, summands, condition in equations[: 3 * _TERMS_IN_NOTEBOOK]:
        shown = [
            s.spelled(SHORT_LATEX, i == 0, breakable=False)
            for i, s in enumerate(summands[:_TERMS_IN_NOTEBOOK])
        ]
        if len(summands) > len(shown):
            shown.append(rf"{{}} + \text{{{len(summands) - len(shown)} more terms}}")
        rows.append(
            f"{left} &= " + r" \\ &\quad ".join(shown) + rf" && ({condition})" * bool(condition)
        )
    if len(equations) > len(rows):
        rows.append(rf"& \text{{and {len(equations) - len(rows)} more equations}}")
    return r"$\displaystyle \begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$"


def _equations(
    recurrence: Recurrence, notation: Notation
) -> Iterator[tuple[str, list[_Summand], str]]:
    def constant(value: Rational) -> list[_Summand]:
        return [_Summand(1, *notation.parts(value), "")]

    def summands(row: Sequence[Term], call: Call) -> list[_Summand]:
        return [
            _Summand(
                *signed_parts(t, notation),
                call(t.source, list(map(notation.monomial, t.arguments))),
            )
            for t in row
        ] or [_Summand(1, ["0"], [], "")]

    cycle = phases(recurrence)
    start = _call(str(recurrence.first), len(recurrence.initial))
    for s, value in enumerate(recurrence.initial):
        yield start(s, list(map(notation.name, cycle[0].variables))), constant(value), ""
    for phase in cycle:
        condition = rf"n \equiv {phase.residue} \bmod {len(cycle)}" * (len(cycle) > 1)
        own, earlier = (
            _call("n", len(phase.matrix.targets)),
            _call("n-1", len(phase.matrix.sources)),
        )
        for s, row in enumerate(phase.matrix.rows):
            yield (
                own(s, list(map(notation.name, phase.variables))),
                summands(row, earlier),
                condition,
            )
        if phase.end:
            yield "f_n", summands(phase.end.rows[0], own), condition
    for n, value in enumerate(recurrence.before):
        yield f"f_{{{n}}}", constant(value), ""


def _call(index: str, states: int) -> Call:
    def call(state: int, arguments: Sequence[str]) -> str:
        upper = f"^{{({state + 1})}}" * (states > 1)
        return f"F_{{{index}}}{upper}" + f"({', '.join(arguments)})" * bool(arguments)

    return call


def _prose(sentence: Sentence) -> str:
    """Our own symbols are set as mathematics. The name of an element stays text."""
    return "".join(latex_text(x) if isinstance(x, str) else f"${x.latex}$" for x in sentence)


def _width(factors: Sequence[str]) -> float:
    """About how many characters wide the factors print. Scripts are small, and signs are wide."""
    text = "".join(factors)
    scripts = sum(len(script) for script in re.findall(r"[_^]\{([^{}]*)\}", text))
    base = re.sub(r"[_^]\{[^{}]*\}|\s", "", text)
    return len(base) + 0.8 * scripts + 1.2 * len(re.findall("[-+]", base))


def _wrapped(text: str) -> str:
    """TeX cannot read a very long line."""
    return re.sub(r"(.{200,}?) (?=[-+\\\\])", "\\1\n", text)
