"""The hook formulas for shapes and shifted shapes, and MacMahon's box. They are cited, not derived.

They are valid if every member is such a diagram, with a fixed number of rows; `rows` tests that.
For f_n, the corner must be the least element, all weights must be equal, and nothing strict. A
bound on the parts needs a rectangle. The counts take the dual of a diagram as well.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, product

from posets.family import end_blocks
from posets.poset import diagram_of, places_of, weights_of
from posets.shapes import placements
from umbral.holonomic.ring import Line
from umbral.holonomic.spelling.polynomials import in_n
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr, N
from umbral.proofs.proof import HasSystem, Proof, Working
from umbral.proofs.prose import listed, say
from umbral.proofs.sequence import Sequence
from umbral.proofs.sources.products import system_of_formula
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.structure.cycles import Cycles
from umbral.proofs.sources.structure.rows import Cell, Rows, long_count

_THEOREMS = {
    ("e", False): "the hook formula of Frame, Robinson and Thrall",
    ("e", True): "Thrall's hook formula for shifted shapes",
    ("f", False): "Stanley's hook formula for reverse plane partitions",
    ("f", True): "the hook formula of Gansner and Sagan for shifted reverse plane partitions",
}
_BOX = "MacMahon's formula for plane partitions in a box"


def system(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    if (base := _common_weight(sequence)) is None:
        return None
    for is_dual in (False, True) if sequence.letter == "e" else (False,):
        cycles = Cycles(sequence.family, residue, step, is_dual)
        if found := next(_diagrams(cycles), None):
            break
    else:
        return None
    rows, is_shifted, count = found
    n, lengths = Line(cycles.first, step), rows.lengths(cycles.member(0))
    if sequence.max_part is None:
        formula = _by_hooks(lengths, is_shifted, base, n)
        cited = _THEOREMS[sequence.letter, is_shifted]
    elif len(set(lengths)) == 1 and not is_shifted:
        formula, cited = _in_a_box(len(lengths), lengths[0], sequence.max_part, base, n), _BOX
    else:
        return None
    reason = say(
        "The blocks show that member {} is {}the {}shape ({}). Apply {}, which is cited here.",
        N,
        "the dual of " if is_dual else "",
        "shifted " if is_shifted else "",
        listed([(in_n(length, n),) for length in lengths]),
        cited,
    )
    claim = HasSystem(sequence, system_of_formula(formula, sequence, Line(n.at(count), step)))
    data = {"dual": is_dual, "shifted": is_shifted, **rows.plain()}
    working = Working(say("It gives"), (tree.relation(tree.term(sequence.letter), "=", formula),))
    return Proof("hook formula", claim, reason, data, working=working, cites=cited)


def _common_weight(sequence: Sequence) -> Expr | None:
    """1 for a count. None if the weights differ, or a relation is strict."""
    family = sequence.family
    if sequence.letter == "e":
        return tree.ONE
    posets = [block.poset for block in (family.start, *family.repeat, *end_blocks(family))]
    weights = {weight for poset in posets for weight in weights_of(poset)}
    if any(poset.strict_relations() for poset in posets):
        return None
    if sequence.is_numbers:
        return tree.ONE
    return tree.monomial(weights.pop()) if len(weights) == 1 and () not in weights else None


def _diagrams(cycles: Cycles) -> Iterator[tuple[Rows, bool, int]]:
    """Each with whether it is shifted, and the number of cycles from which it holds."""
    if not cycles.width or cycles.turns > 1:
        return
    count = long_count(cycles)
    shorter, longer = _placed(cycles, count), _placed(cycles, count + 1)
    for (is_shifted, cells), (is_also_shifted, more) in product(shorter, longer):
        height = 1 + max(row for row, _ in cells)
        if is_shifted == is_also_shifted and height == 1 + max(row for row, _ in more):
            firsts = [row if is_shifted else 0 for row in range(height)]
            arcs = [(row, row + 1, 0) for row in range(height - 1)]
            rows = Rows.fitted(firsts, arcs, cycles.member(count), cells, more)
            if (least := _proper_from(rows, is_shifted, cycles)) is not None:
                yield rows, is_shifted, least


def _placed(cycles: Cycles, count: int) -> list[tuple[bool, list[Cell]]]:
    """Each way to see a diagram in a member, with the cell of each element, counted from 0."""
    member = cycles.member(count)
    poset = cycles.poset(member)
    places = places_of(poset, member.labels)
    return [
        (is_shifted, [(cells[v][0] - 1, cells[v][1] - 1) for v in places])
        for _, is_shifted, cells in placements(diagram_of(poset))
    ]


def _proper_from(rows: Rows, is_shifted: bool, cycles: Cycles) -> int | None:
    """No row may outgrow the one above it."""
    lengths, count = rows.lengths(cycles.member(0)), rows.holds_from(cycles)
    pairs = list(pairwise(lengths))
    if count is None or any(a.slope < b.slope for a, b in pairs):
        return None
    while any(a.at(count) < b.at(count) + is_shifted for a, b in pairs):
        count += 1
    return count


def _by_hooks(lengths: list[Line], is_shifted: bool, base: Expr, n: Line) -> Expr:
    """The product of the hooks of a row is a factorial, but for a few factors."""
    if not is_shifted:
        lengths = [Line(x.start + len(lengths) - 1 - r, x.slope) for r, x in enumerate(lengths)]
    above, below = [], [_factorial(base, in_n(length, n)) for length in lengths]
    for a, b in combinations(lengths, 2):
        above.append(_number(base, in_n(Line(a.start - b.start, a.slope - b.slope), n)))
        if is_shifted:
            below.append(_number(base, in_n(Line(a.start + b.start, a.slope + b.slope), n)))
    if base == tree.ONE:
        spare = 0 if is_shifted else len(lengths) * (len(lengths) - 1) // 2
        size = Line(sum(x.start for x in lengths) - spare, sum(x.slope for x in lengths))
        above.append(_factorial(base, in_n(size, n)))
    return tree.quotient(above, below)


def _in_a_box(height: int, length: Line, bound: int, base: Expr, n: Line) -> Expr:
    def factorials(*starts: tuple[int, bool]) -> list[Expr]:
        lines = (
            Line(start + length.start, length.slope) if grows else Line(start)
            for start, grows in starts
        )
        return [_factorial(base, in_n(line, n)) for line in lines]

    above = [f for r in range(height) for f in factorials((bound + r, True), (r, False))]
    below = [f for r in range(height) for f in factorials((r, True), (bound + r, False))]
    return tree.quotient(above, below)


def _number(base: Expr, value: Expr) -> Expr:
    """The value itself, or its analogue 1 - base^value."""
    if base == tree.ONE:
        return value
    return tree.total([tree.ONE, tree.negative(tree.power(base, value))])


def _factorial(base: Expr, value: Expr) -> Expr:
    return tree.call("factorial", value) if base == tree.ONE else tree.call("qp", base, base, value)
