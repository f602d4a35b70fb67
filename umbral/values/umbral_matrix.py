"""Ekhad and Zeilberger's umbral matrix, as a public value."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from posets.block import Block
from posets.errors import InputError
from posets.integers import as_int
from umbral.algebra.rational import Rational
from umbral.export import plain_text, stored
from umbral.runtime.resources import Resources, running
from umbral.transfer.matrices import Matrix, block_matrix
from umbral.values.generating_function import GeneratingFunction, over_common_divisor


@dataclass(frozen=True, repr=False)
class UmbralMatrix:
    """An operator from the functions of one interface's states to those of another's.

    A state is written like "a1 <= a3 < a2", where ai is the part of the interface's i-th
    element, which the variable xi marks. `second @ first` is the matrix of the two in turn.

    >>> from umbral import Block, Poset, UmbralMatrix
    >>> step = UmbralMatrix.from_block(Block(Poset([("a", "b")]), ["a"], ["b"]))
    >>> step @ step
    G(x1) = 1 / ((1 - q*x1)*(1 - q^2*x1)) * F(q^2*x1)
    """

    __module__ = "umbral"
    _matrix: Matrix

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
        with running(resources):
            return cls(block_matrix(block, ties))

    @property
    def sources(self) -> tuple[str, ...]:
        """The states that go in."""
        return tuple(map(str, self._matrix.sources))

    @property
    def targets(self) -> tuple[str, ...]:
        """The states that come out."""
        return tuple(map(str, self._matrix.targets))

    def entry(
        self, target: int, source: int
    ) -> list[tuple[GeneratingFunction, tuple[GeneratingFunction, ...]]]:
        """The terms R * F(m1, ..., mk) of one entry, as pairs (R, (m1, ..., mk))."""
        return [
            (GeneratingFunction(r), tuple(GeneratingFunction(Rational.of({m: 1})) for m in at))
            for state, at, r in self._matrix.rows[target]
            if state == as_int(source)
        ]

    def apply(self, vector: Sequence[GeneratingFunction | int]) -> list[GeneratingFunction]:
        """The functions of the target states, from those of the source states."""
        if len(vector) != len(self.sources):
            raise InputError(f"the matrix takes {len(self.sources)} functions, not {len(vector)}")
        values, divisor = over_common_divisor(vector)
        try:
            with running(None):
                return [GeneratingFunction(v, divisor=divisor) for v in self._matrix.apply(values)]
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
        return UmbralMatrix(self._matrix @ first._matrix)

    def __repr__(self) -> str:
        return plain_text.matrix_text(self._matrix)

    def __getstate__(self) -> dict[str, Any]:
        rows = list(map(stored.write_terms, self._matrix.rows))
        return {"sources": self.sources, "targets": self.targets, "equations": rows}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release pickled the terms themselves.
        rows = state["_rows"] if "_rows" in state else map(stored.read_terms, state["equations"])
        sources, targets = (stored.read_states(state[side]) for side in ("sources", "targets"))
        object.__setattr__(self, "_matrix", Matrix(sources, targets, tuple(rows)))
