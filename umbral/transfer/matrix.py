"""Ekhad and Zeilberger's umbral matrix: the steps of a block, multiplied out."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from posets.block import Block
from posets.errors import InputError
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial, catalytic
from umbral.algebra.rational import Rational, total
from umbral.algebra.results import GeneratingFunction, over_common_divisor
from umbral.runtime.resources import Resources, require, running
from umbral.transfer.compiler import Ranking, Weighing, block_steps, interface_block, own_rankings
from umbral.transfer.steps import NO_ANCHOR, State, Table, tabulate

_BYTES_PER_TERM = 3000


class Term(NamedTuple):
    """coefficient * F^source(arguments), all in the target's variables x1..xk."""

    source: int
    arguments: tuple[Monomial, ...]
    coefficient: Rational


@dataclass(frozen=True, repr=False)
class UmbralMatrix:
    """An operator from the functions of one interface's states to those of another's.

    A state is written like "a1 <= a3 < a2", where ai is the part of the interface's i-th
    element, which the variable xi marks. `second @ first` is the matrix of the two in turn.

    >>> from umbral import Block, Poset
    >>> step = UmbralMatrix.from_block(Block(Poset([("a", "b")]), ["a"], ["b"]))
    >>> step @ step
    G(x1) = 1 / ((1 - q*x1)*(1 - q^2*x1)) * F(q^2*x1)
    """

    sources: tuple[str, ...]
    targets: tuple[str, ...]
    _rows: tuple[tuple[Term, ...], ...]

    @classmethod
    def from_block(
        cls, block: Block, *, ties: bool = False, resources: Resources | None = None
    ) -> "UmbralMatrix":
        """The matrix of a block. With `ties`, its states record ties even if they need not.

        An element of weight 0 is given the weight u, to be set to 1 last, if the matrix would
        otherwise have a pole.
        """
        if not isinstance(block, Block):
            raise InputError(f"a matrix is made from a Block, not from {type(block).__name__}")
        weighing = Weighing.of([block.poset], stand_in(Weighing.of([block.poset]).variables))
        check_names(weighing.variables)
        with running(resources):
            entering, leaving = (None, None) if ties else own_rankings(block, weighing)
            sides = [
                interface_block(Block(block.poset, side)) for side in (block.inputs, block.outputs)
            ]
            sources, targets = map(_all_states, sides)
            if entering is not None:
                sources, targets = (
                    tuple(s for s in side if _untied(s)) for side in (sources, targets)
                )
            tables = tabulate(block_steps(block, weighing, entering, leaving), sources, targets)
            matrix = multiply_out(tables, weighing.variables, entering, leaving)
            try:
                return matrix._substituted({name: () for name, _ in weighing.zero})
            except ZeroDivisionError:
                return matrix

    def entry(
        self, target: int, source: int
    ) -> list[tuple[GeneratingFunction, tuple[GeneratingFunction, ...]]]:
        """The terms R * F(m1, ..., mk) of one entry, as pairs (R, (m1, ..., mk))."""
        return [
            (
                GeneratingFunction(term.coefficient),
                tuple(GeneratingFunction(Rational.of({m: 1})) for m in term.arguments),
            )
            for term in self._rows[target]
            if term.source == operator.index(source)
        ]

    def apply(self, vector: Sequence[GeneratingFunction | int]) -> list[GeneratingFunction]:
        """The functions of the target states, from those of the source states."""
        if len(vector) != len(self.sources):
            raise InputError(f"the matrix takes {len(self.sources)} functions, not {len(vector)}")
        values, divisor = over_common_divisor(vector)
        try:
            with running(None):
                return [GeneratingFunction(v, divisor=divisor) for v in self._apply(values)]
        except ZeroDivisionError:
            raise InputError(
                "the series diverges: a function has a pole where it is needed"
            ) from None

    def __matmul__(self, first: "UmbralMatrix") -> "UmbralMatrix":
        if not isinstance(first, UmbralMatrix):
            return NotImplemented
        if first.targets != self.sources:
            raise InputError(
                f"the states differ: {first.targets} come out and {self.sources} go in; if the "
                "interfaces do fit, build both matrices with ties=True"
            )
        return UmbralMatrix(
            first.sources,
            self.targets,
            tuple(_merge(_composed(row, first._rows)) for row in self._rows),
        )

    def __repr__(self) -> str:
        from umbral.export.recurrences import matrix_text

        return matrix_text(self)

    def _apply(self, vector: Sequence[Rational]) -> list[Rational]:
        return [
            total(t.coefficient * at(vector[t.source], t.arguments) for t in row).cancelled()
            for row in self._rows
        ]

    def _substituted(self, images: dict[str, Monomial]) -> "UmbralMatrix":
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
            for row in self._rows
        )
        return UmbralMatrix(self.sources, self.targets, tuple(rows))


def at(function: Rational, arguments: Sequence[Monomial]) -> Rational:
    """The function with these monomials for x1..xk."""
    return function.substituted(dict(zip(catalytic(len(arguments)), arguments, strict=True)))


def stand_in(taken: Sequence[str]) -> Monomial:
    """A fresh variable, for elements of weight 0."""
    names = ["u", *(f"u{i}" for i in range(1, len(taken) + 1))]
    return monomials.variable(next(name for name in names if name not in taken))


def check_names(variables: Iterable[str]) -> None:
    for name in variables:
        if name.rstrip("0123456789") == "x" or name == "n":
            raise InputError(
                f"a weight uses {name}, but n, x, x1, x2, ... are taken here; rename it"
            )


def step_matrix(table: Table, variables: Sequence[str]) -> UmbralMatrix:
    """One elementary step. Its states are not named, for that takes the labels."""
    step = table.step
    marks: list[Monomial] = [()] * (step.size + 1)
    for name, old in zip(catalytic(len(step.keep)), step.keep, strict=True):
        marks[old] = monomials.variable(name)
    z = monomials.monomial(marks.pop() + monomials.unpack(step.weight or 0, variables))

    def term(source: int, anchor: int, divided: int, plain: int) -> Term:
        arguments = marks.copy()
        if anchor != NO_ANCHOR:
            arguments[anchor] = monomials.monomial(marks[anchor] + z)
        coefficient = Rational.of({(): plain})
        if divided:
            coefficient += Rational.of({(): divided}, [z])
        return Term(source, tuple(arguments), coefficient)

    rows = tuple(tuple(term(*move) for move in row) for row in table.moves)
    return UmbralMatrix(("",) * len(table.sources), ("",) * len(table.targets), rows)


def multiply_out(
    tables: Sequence[Table], variables: Sequence[str], entering: Ranking, leaving: Ranking
) -> UmbralMatrix:
    steps = (step_matrix(table, variables) for table in tables)
    whole = reduce(lambda first, second: second @ first, steps)
    return UmbralMatrix(
        tuple(_describe(state, entering) for state in tables[0].sources),
        tuple(_describe(state, leaving) for state in tables[-1].targets),
        tuple(map(_merge, whole._rows)),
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


def _describe(state: State, ranking: Ranking) -> str:
    positions = [i for group in state for i in group]
    words = [f"a{i + 1}" for i in positions[:1]]
    for i, j in pairwise(positions):
        if ranking is None:
            sign = "=" if any(i in group and j in group for group in state) else "<"
        else:
            sign = "<=" if ranking.index(i) < ranking.index(j) else "<"
        words += [sign, f"a{j + 1}"]
    return " ".join(words)


def _all_states(interface: Block) -> tuple[State, ...]:
    return tabulate(block_steps(interface, Weighing(plain=True), None, None))[-1].targets


def _untied(state: State) -> bool:
    return all(len(group) == 1 for group in state)
