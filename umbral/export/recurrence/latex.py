"""A recurrence as a LaTeX document, and for a notebook.

A term is set as a fraction if that fits the line. Otherwise it is set as running mathematics
with its denominator after a slash, which TeX can break at any sign or factor.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from posets.names import latex_text
from umbral.algebra.monomials import catalytic
from umbral.algebra.rational import Rational
from umbral.export.recurrence.equations import Speller
from umbral.export.recurrence.layout import Layout, Name, Rule
from umbral.export.recurrence.meaning import Sentence, sentences, step_sentences
from umbral.notation.printing import LATEX, SHORT_LATEX, Call, Notation, applied
from umbral.transfer.symbolic.matrices import Term

# The line's width, in printed characters.
_LINE = 84
# Markup takes no room, and a sign has space around it. Any other character has width 1.
_WIDTHS = dict.fromkeys("{}^_ ", 0.0) | dict.fromkeys("+-", 2.2)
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


class _Equation(NamedTuple):
    left: str
    summands: list[_Summand]
    condition: str = ""
    notes: Sequence[Sentence] = ()  # these go ahead of it


def _running(above: list[str], below: list[str]) -> str:
    top, bottom = (r" \allowbreak ".join(side) for side in (above or ["1"], below))
    return top + (rf" \allowbreak \Big/ \Big[ {bottom} \Big]" if bottom else "")


def document(layout: Layout) -> list[str]:
    equations = list(_equations(layout, LATEX))
    lines = list(PREAMBLE)
    if sum(len(equation.summands) for equation in equations) > _TERMS_AT_FULL_SIZE:
        lines.append(r"\scriptsize")
    lines += [*map(_prose, sentences(layout)), ""]
    for left, summands, condition, notes in equations:
        if notes:
            lines += [r"\par\bigskip", *map(_prose, notes)]
        terms = [_wrapped(s.spelled(LATEX, i == 0, breakable=True)) for i, s in enumerate(summands)]
        opening = f"For ${condition}$: " if condition else ""
        lines.append(rf"\par\smallskip {opening}${left} =$")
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


def notebook_recurrence(layout: Layout) -> str:
    rows = []
    equations = list(_equations(layout, SHORT_LATEX))
    for left, summands, condition, _ in equations[: 3 * _TERMS_IN_NOTEBOOK]:
        shown = [
            s.spelled(SHORT_LATEX, i == 0, breakable=False)
            for i, s in enumerate(summands[:_TERMS_IN_NOTEBOOK])
        ]
        if len(summands) > len(shown):
            shown.append(rf"{{}} + \text{{{len(summands) - len(shown)} more terms}}")
        row = f"{left} &= " + r" \\ &\quad ".join(shown)
        rows.append(f"{row} && ({condition})" if condition else row)
    if len(equations) > len(rows):
        rows.append(rf"& \text{{and {len(equations) - len(rows)} more equations}}")
    return r"$\displaystyle \begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$"


def _equations(layout: Layout, notation: Notation) -> Iterator[_Equation]:
    speller = Speller(notation)

    def constant(value: Rational) -> list[_Summand]:
        return [_Summand(1, *notation.parts(value), "")]

    def summands(row: Sequence[Term], call: Call) -> list[_Summand]:
        terms = [_Summand(*speller.parts(t), call(t.source, speller.arguments(t))) for t in row]
        return terms or [_Summand(1, ["0"], [], "")]

    def marks(count: int) -> list[str]:
        return list(map(notation.name, catalytic(count)))

    def equations(rule: Rule, n: str, condition: str) -> Iterator[_Equation]:
        own = _call(rule.target, n, len(rule.matrix.targets))
        earlier = _call(rule.source, n, len(rule.matrix.sources))
        for s, row in enumerate(rule.matrix.rows):
            notes = step_sentences(rule) if s == 0 else []
            yield _Equation(own(s, marks(rule.width)), summands(row, earlier), condition, notes)

    first, period = str(layout.first), len(layout.cycle)
    start = _call(layout.origin, first, len(layout.initial))
    for s, value in enumerate(layout.initial):
        yield _Equation(start(s, marks(layout.origin_width)), constant(value))
    for rule in layout.start:
        yield from equations(rule, first, "")
    for phase in layout.cycle:
        condition = rf"n \equiv {phase.residue} \bmod {period}" if period > 1 else ""
        for rule in (*phase.repeat, *phase.end):
            yield from equations(rule, "n", condition)
    for n, value in enumerate(layout.before):
        yield _Equation(f"f_{{{n}}}", constant(value))


def _call(name: Name, n: str, states: int) -> Call:
    symbol = "f_n" if name.letter == "f" else f"{name.letter}_{{{name.subscript(n)}}}"

    def call(state: int, arguments: Sequence[str]) -> str:
        function = f"{symbol}^{{({state + 1})}}" if states > 1 else symbol
        return applied(function, arguments)

    return call


def _prose(sentence: Sentence) -> str:
    """Our own symbols are set as mathematics. The name of an element stays text."""
    return "".join(latex_text(x) if isinstance(x, str) else f"${x.latex}$" for x in sentence)


def _width(factors: Sequence[str]) -> float:
    """At most about so many characters wide, since a script is taken at its full size."""
    return sum(len(x) + sum(x.count(c) * (w - 1) for c, w in _WIDTHS.items()) for x in factors)


def _wrapped(text: str) -> str:
    """TeX cannot read a very long line."""
    return re.sub(r"(.{200,}?) (?=[-+\\\\])", "\\1\n", text)
