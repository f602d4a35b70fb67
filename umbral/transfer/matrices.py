"""Ekhad and Zeilberger's umbral matrix: the steps of a block, multiplied out."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from posets.block import Block
from posets.errors import InputError
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial, catalytic
from umbral.algebra.packing import Weighing, unpack
from umbral.algebra.rational import ONE, Rational, total
from umbral.runtime.resources import current, require
from umbral.transfer.compiler import Ranking, block_steps, interface_block, own_rankings
from umbral.transfer.steps import NO_ANCHOR, State, Table, tabulate

_BYTES_PER_TERM = 3000


class Term(NamedTuple):
    """coefficient * F^source(arguments), all in the target's variables x1..xk."""

    source: int
    arguments: tuple[Monomial, ...]
    coefficient: Rational


class Sorting(NamedTuple):
    """A state, as its positions from the least part up, and the signs between them."""

    positions: tuple[int, ...] = ()
    signs: tuple[str, ...] = ()

    def __str__(self) -> str:
        signs = ["", *(f" {sign} " for sign in self.signs)]
        return "".join(f"{sign}a{i + 1}" for sign, i in zip(signs, self.positions, strict=False))


class Matrix(NamedTuple):
    """For each target state, the terms that give its function. `second @ first` is both in turn."""

    sources: tuple[Sorting, ...]
    targets: tuple[Sorting, ...]
    rows: tuple[tuple[Term, ...], ...]

    def __matmul__(self, first: "Matrix") -> "Matrix":
        rows = tuple(_merge(_composed(row, first.rows)) for row in self.rows)
        return Matrix(first.sources, self.targets, rows)

    def apply(self, vector: Sequence[Rational]) -> list[Rational]:
        return [
            total(t.coefficient * at(vector[t.source], t.arguments) for t in row).cancelled()
            for row in self.rows
        ]

    def substituted(self, images: dict[str, Monomial]) -> "Matrix":
        """The matrix with monomials put for variables other than x1..xk."""
        rows = (
            _merge(
                Term(
                    t.source,
                    tuple(monomials.substitute(m, images) for m in t.arguments),
                    t.coefficient.substituted(images),
                )
                for t in row
            )
            for row in self.rows
        )
        return Matrix(self.sources, self.targets, tuple(rows))


def block_matrix(block: Block, ties: bool) -> Matrix:
    weighing = Weighing.of([block.poset], stand_in(Weighing.of([block.poset]).variables))
    check_names(weighing.variables)
    entering, leaving = (None, None) if ties else own_rankings(block, weighing)
    sides = (interface_block(Block(block.poset, side)) for side in (block.inputs, block.outputs))
    sources, targets = (_all_states(side, with_ties=entering is None) for side in sides)
    tables = tabulate(block_steps(block, weighing, entering, leaving), sources, targets)
    matrix = multiply_out(tables, weighing.variables, entering, leaving)
    try:
        return matrix.substituted({name: () for name, _ in weighing.zero})
    except ZeroDivisionError:
        return matrix


def run_forward(tables: Sequence[Table], variables: Sequence[str]) -> Rational:
    """The generating function of a whole poset, one step after another."""
    # The steps use x1, x2, ... for themselves, and so may the weights.
    hidden = ["q" if name == "q" else f"w{i}" for i, name in enumerate(variables)]
    vector = [ONE]
    for done, table in enumerate(tables, 1):
        vector = step_matrix(table, hidden).apply(vector)
        current().report("applying the steps", done, len(tables))
    return vector[0].substituted(dict(zip(hidden, map(monomials.variable, variables), strict=True)))


def at(function: Rational, arguments: Sequence[Monomial]) -> Rational:
    """The function with these monomials for x1..xk."""
    return function.substituted(dict(zip(catalytic(len(arguments)), arguments, strict=True)))


def stand_in(taken: Sequence[str]) -> Monomial:
    """A fresh variable, for elements of weight 0."""
    return monomials.variable(monomials.fresh_name("u", taken))


def check_names(variables: Iterable[str]) -> None:
    for name in variables:
        if name.rstrip("0123456789") == "x" or name == "n":
            raise InputError(
                f"a weight uses {name}, but n, x, x1, x2, ... are taken here; rename it"
            )


def step_matrix(table: Table, variables: Sequence[str]) -> Matrix:
    """One elementary step. Its states are not named, for that takes the labels."""
    step = table.step
    marks: list[Monomial] = [()] * (step.size + 1)
    for name, old in zip(catalytic(len(step.keep)), step.keep, strict=True):
        marks[old] = monomials.variable(name)
    z = monomials.monomial(marks.pop() + unpack(step.weight or 0, variables))

    def term(source: int, anchor: int, divided: int, plain: int) -> Term:
        arguments = marks.copy()
        if anchor != NO_ANCHOR:
            arguments[anchor] = monomials.monomial(marks[anchor] + z)
        coefficient = Rational.of({(): plain})
        if divided:
            coefficient += Rational.of({(): divided}, [z])
        return Term(source, tuple(arguments), coefficient)

    rows = tuple(tuple(term(*move) for move in row) for row in table.moves)
    return Matrix((Sorting(),) * len(table.sources), (Sorting(),) * len(table.targets), rows)


def multiply_out(
    tables: Sequence[Table], variables: Sequence[str], entering: Ranking, leaving: Ranking
) -> Matrix:
    steps = (step_matrix(table, variables) for table in tables)
    whole = reduce(lambda first, second: second @ first, steps)
    return Matrix(
        tuple(_sorting(state, entering) for state in tables[0].sources),
        tuple(_sorting(state, leaving) for state in tables[-1].targets),
        tuple(map(_merge, whole.rows)),
    )


def _composed(row: Iterable[Term], earlier: Sequence[Sequence[Term]]) -> Iterable[Term]:
    for outer in row:
        require(_BYTES_PER_TERM * len(earlier[outer.source]), "the umbral matrix")
        images = dict(zip(catalytic(len(outer.arguments)), outer.arguments, strict=True))
        for inner in earlier[outer.source]:
            yield Term(
                inner.source,
                tuple(monomials.substitute(m, images) for m in inner.arguments),
                outer.coefficient * inner.coefficient.substituted(images),
            )


def _merge(terms: Iterable[Term]) -> tuple[Term, ...]:
    """Add like terms, cancel, and put positive terms first."""
    like: dict[tuple[int, tuple[Monomial, ...]], list[Rational]] = {}
    for term in terms:
        like.setdefault((term.source, term.arguments), []).append(term.coefficient)
    merged = [Term(*key, total(coefficients).cancelled()) for key, coefficients in like.items()]
    merged.sort(
        key=lambda t: (
            t.source,
            any(c < 0 for c in t.coefficient.numerator.coeffs()[-1:]),
            [not m for m in t.arguments],
            t.arguments,
        )
    )
    return tuple(term for term in merged if term.coefficient)


def _sorting(state: State, ranking: Ranking) -> Sorting:
    positions, signs = tuple(i for group in state for i in group), []
    for i, j in pairwise(positions):
        if ranking is None:
            signs.append("=" if any(i in group and j in group for group in state) else "<")
        else:
            signs.append("<=" if ranking.index(i) < ranking.index(j) else "<")
    return Sorting(positions, tuple(signs))


def _all_states(interface: Block, with_ties: bool) -> tuple[State, ...]:
    states = tabulate(block_steps(interface, Weighing(plain=True), None, None))[-1].targets
    return tuple(s for s in states if with_ties or all(len(group) == 1 for group in s))
