"""Results as a note in LaTeX: the family, each theorem, and its proof with its system."""

import textwrap
from collections.abc import Iterable, Sequence

from posets.block import Block
from posets.family import Family, end_blocks, has_blocks
from posets.gaps.systems import Constrained
from posets.names import Label, display, latex_text
from posets.poset import weights_of
from posets.weights import UNIT
from umbral.holonomic.systems import System
from umbral.notation.formulas import tree
from umbral.notation.formulas.latex import latex_of
from umbral.notation.printing import LATEX, SHORT_LATEX
from umbral.proofs.proof import HasRecurrence, HasSystem, Proof
from umbral.proofs.prose import Sentence
from umbral.proofs.result import Result
from umbral.proofs.statement import Display, Formulas, Statement
from umbral.proofs.views.outline import Outliner
from umbral.proofs.views.systems import Written, recurrence_displays, recurrence_size
from umbral.transfer.symbolic.recurrences import Recurrence

# What has more terms than this is left to the certificate. A wider matrix is given as equations.
_MOST_TERMS, _WIDEST_MATRIX, _MATRIX_DIGITS = 400, 20, 90
# TeX cannot read a very long line.
_LONGEST_LINE = 2000
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amsthm}
\usepackage[margin=2.5cm]{geometry}
\newtheorem{theorem}{Theorem}
\newtheorem{conjecture}[theorem]{Conjecture}
\newcommand{\term}[1]{\par\smallskip
  {\raggedright\hangindent=4em\hspace*{2em}$\displaystyle #1$\par}\smallskip}
\setcounter{MaxMatrixCols}{20}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\begin{document}"""
_NOTATION = (
    r"The generating function sums, over all $P$-partitions, the product of each element's weight "
    r"raised to its part. We write $(a; b)_m = (1 - a)(1 - ab) \cdots (1 - ab^{m-1})$. The lemmas "
    r"and rules that a proof names are proved in the manual of \textsf{umbral}, under "
    r"\emph{What a proof rests on}."
)


def note(results: Sequence[Result], remarks: Iterable[str]) -> str:
    """`remarks` are paragraphs of plain text."""
    lines, outliner = [_PREAMBLE], Outliner()
    family = results[0].statement.family if results else None
    if family and (has_blocks(family) or isinstance(family, Constrained)):
        lines += [r"\section*{The family}", *_family(family), _NOTATION, r"\section*{Results}"]
    for result in results:
        lines += _result(result, outliner)
    if remarks := [line.strip() for remark in remarks for line in remark.splitlines()]:
        lines += [r"\section*{Notes from the search}"] if results else []
        lines += map(_as_printed, filter(None, remarks))
    wrapped = (
        textwrap.fill(x, break_long_words=False, break_on_hyphens=False)
        if len(x) > _LONGEST_LINE
        else x
        for x in lines
    )
    return "\n".join([*wrapped, r"\end{document}", ""])


def for_notebook(rows: Iterable[tuple[str, list[str]]]) -> str:
    """From the status and the lines of each statement."""
    cells = [
        (rf"\text{{{status}:}}\quad" if i == 0 else "") + f" & {line}"
        for status, lines in rows
        for i, line in enumerate(lines)
    ]
    return r"$\displaystyle \begin{aligned}" + r" \\ ".join(cells) + r"\end{aligned}$"


def statement_lines(result: Result) -> list[str]:
    """The statement with its range of n and its bound, and then its initial values."""
    statement = result.statement
    lines = _lines(statement)
    if isinstance(statement, Statement):
        letter = statement.sequence.letter
        lines += (
            f"{letter}_{{{n}}} = {SHORT_LATEX.function(value)}" for n, value in result.initial
        )
    return lines


def display_line(display: Display, start: int | None = None, max_part: int | None = None) -> str:
    line = latex_of(display.equation)
    if display.modulus > 1:
        line += rf" \quad \text{{if }} n \equiv {display.residue} \pmod{{{display.modulus}}}"
    if start is not None:
        line += rf" \qquad (n \ge {start})"
    return line if max_part is None else rf"{line} \qquad (\text{{parts}} \le {max_part})"


def _lines(statement: Statement | Formulas) -> list[str]:
    has_range = isinstance(statement, Formulas) or statement.form == "equation"
    *others, last = statement.displays()
    return [
        *map(display_line, others),
        display_line(last, statement.start if has_range else None, statement.max_part),
    ]


def _result(result: Result, outliner: Outliner) -> list[str]:
    meaning, (first, *rest) = outliner.meaning(result.statement), statement_lines(result)
    shown = len(result.statement.displays()) - 1
    body = [_term(line) for line in (first, *rest[:shown])]
    values = list(map(_term, _joined(rest[shown:])))
    if meaning:
        body.append(f"where {_prose(meaning)}" + ("," if values else "."))
    if values:
        body += ["starting from", *values]
    if result.proof:
        return [
            r"\begin{theorem}\leavevmode",
            *body,
            r"\end{theorem}",
            *_proof(result.proof, outliner),
        ]
    remark = _as_printed(result.remark[0].upper() + result.remark[1:].rstrip(":.") + ".")
    if result.status == "conjecture":
        return [r"\begin{conjecture}\leavevmode", *body, r"\end{conjecture}", remark]
    return [rf"\textbf{{{result.status.capitalize()}.}}", *body, remark]


def _proof(proof: Proof, outliner: Outliner) -> list[str]:
    lines = [r"\begin{proof}"]
    for sentence, step, lemma in outliner.steps(proof):
        lines.append(_prose(sentence))
        if lemma:
            lines += map(_term, _lines(lemma))
        if step and isinstance(step.statement, HasSystem) and step.statement.states:
            lines += _system(step.statement)
        if step and isinstance(step.statement, HasRecurrence):
            lines += _recurrence(step.statement.recurrence.without_auxiliary())
        if step and step.working and step.working.equations:
            lead, equations = step.working
            lines += [_prose(lead), *(_term(latex_of(equation)) for equation in equations)]
    return [*lines, r"\end{proof}"]


def _system(claim: HasSystem) -> list[str]:
    system, written = claim.system, Written(claim.system, claim.sequence.letter)
    if len(system) > _MOST_TERMS:
        return [f"Its {len(system):,} states and its equations are in the certificate."]
    names = (rf"$({i})$~\{{\textit{{{_prose(name)}}}\}}" for i, name in enumerate(claim.states, 1))
    lines = [_prose(claim.legend), r"\begin{flushleft}" + ";\n".join(names) + r".\end{flushleft}"]
    members = rf"n \ge {system.first}"
    if system.step > 1:
        members += rf",\ n \equiv {system.first % system.step} \pmod{{{system.step}}}"
    if matrices := _matrices(system, claim.sequence.letter):
        return [*lines, f"Then, for ${members}$,", *matrices]
    if written.size() > _MOST_TERMS:
        return [*lines, f"Its equations, of {written.size():,} terms, are in the certificate."]
    lines += [f"Then, for ${members}$,", *(_term(latex_of(x)) for x in written.equations())]
    if written.initial_size() > _MOST_TERMS:
        return [
            *lines,
            f"The initial vector, of {written.initial_size():,} terms, is in the certificate.",
        ]
    return [
        *lines,
        "starting from",
        *map(_term, _joined(list(map(latex_of, written.initial_values())))),
    ]


def _matrices(system: System, letter: str) -> list[str]:
    """For a system of integers that fits the page."""
    is_plain = (
        system.divisor.is_one() and system.output_divisor.is_one() and not system.initial_divisors
    )
    if not (system.is_numeric() and is_plain and 1 < len(system) <= _WIDEST_MATRIX):
        return []
    *table, output = (
        [str(row.get(j, 0)) for j in range(len(system))] for row in (*system.matrix, system.output)
    )
    if sum(max(map(len, column)) + 2 for column in zip(*table, strict=True)) > _MATRIX_DIGITS:
        return []
    matrix = r" \\ ".join(" & ".join(row) for row in table)
    vectors = (r",\allowbreak\ ".join(map(str, entries)) for entries in (output, system.initial))
    return [
        rf"\[ {letter}_n = u\,v_n, \qquad v_{{n+{system.step}}} = A\,v_n, \]",
        rf"\[ A = \begin{{pmatrix}} {matrix} \end{{pmatrix}}, \]",
        _term(f"u = ({next(vectors)}),"),
        _term(rf"v_{{{system.first}}} = ({next(vectors)})^{{\mathsf T}}."),
    ]


def _recurrence(recurrence: Recurrence) -> list[str]:
    if recurrence_size(recurrence) > _MOST_TERMS:
        return ["It is in the certificate."]
    lines = ["It is", *(_term(display_line(x)) for x in recurrence_displays(recurrence))]
    for matrix in recurrence.matrices:
        if len(matrix.sources) > 1:
            states = (f"$({i})$~${state.latex()}$" for i, state in enumerate(matrix.sources, 1))
            lines.append(
                f"With $a_i$ for the part of output $i$, the states are {'; '.join(states)}."
            )
    return lines


def _family(family: Family) -> list[str]:
    if isinstance(family, Constrained):
        lead = r"A $P$-partition of member $n$ is a solution, in integers $\ge 0$, of this system."
        return [lead, *(rf"\par\texttt{{{latex_text(x)}}}" for x in family.source[1].splitlines())]
    repeated = "copies of the repeated block,"
    if len(family.repeat) > 1:
        repeated = "repeated blocks, which are taken in turn,"
    count = latex_of(tree.polynomial_in([-family.first, 1]))
    lines = [
        f"Member $n$ is a poset that is glued from the start block, ${count}$ {repeated}"
        + (" and the end block." if family.end else " and nothing else.")
        + " The inputs of each block are the outputs of the one before, in order. A $P$-partition"
        r" gives each element a part $\ge 0$. The part of $a$ is at most that of $b$ if $a < b$,"
        r" and less if $a \ll b$. An element has the weight $q$, unless its block says otherwise.",
        r"\begin{description}\raggedright",
        *(_block(f"Member {n}", Block(poset)) for n, poset in enumerate(family.before)),
        _block("Start", family.start),
    ]
    for heading, blocks in (("Repeated block", family.repeat), ("End", end_blocks(family))):
        names = (
            [heading] if len(blocks) == 1 else [f"{heading} {i + 1}" for i in range(len(blocks))]
        )
        lines += map(_block, names, blocks)
    return [*lines, r"\end{description}"]


def _block(heading: str, block: Block) -> str:
    def element(label: Label) -> str:
        name = latex_text(display(label))
        # In a pattern's index, a hyphen is a minus sign.
        return rf"\textit{{{name.replace('-', '$-$') if name.endswith(')') else name}}}"

    poset, strict = block.poset, block.poset.strict_relations()
    relations = [(a, b, "<") for a, b in poset.cover_relations() if (a, b) not in strict]
    relations += [(a, b, r"\ll") for a, b in strict]
    related = {x for a, b, _ in relations for x in (a, b)}
    weights = zip(poset, weights_of(poset), strict=True)
    parts = {
        "": [f"${element(a)} {sign} {element(b)}$" for a, b, sign in relations]
        + [element(x) for x in poset if x not in related],
        "Inputs: ": list(map(element, block.inputs)),
        "Outputs: ": list(map(element, block.outputs)),
        "Weights: ": [
            f"${LATEX.monomial(w)}$ for {element(x)}"
            for x, w in weights
            if w != UNIT and x not in block.inputs
        ],
    }
    text = r". \\ ".join(label + ", ".join(items) for label, items in parts.items() if items)
    return rf"\item[{heading}.] {text or 'Empty'}."


def _joined(values: list[str]) -> list[str]:
    """Short ones share a line."""
    if len(values) > 1 and max(map(len, values)) < 60:
        return [r",\allowbreak\quad ".join(f"{{{value}}}" for value in values)]
    return values


def _as_printed(text: str) -> str:
    """What is only text, and has its formulas as the command spells them."""
    return rf"{{\par\small\ttfamily\raggedright {latex_text(text)}\par}}"


def _term(line: str) -> str:
    return rf"\term{{{line}}}"


def _prose(sentence: Sentence) -> str:
    return "".join(latex_text(x) if isinstance(x, str) else f"${latex_of(x)}$" for x in sentence)
