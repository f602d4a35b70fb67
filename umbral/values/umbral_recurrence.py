"""The umbral recurrence of a family, as a public value."""

from dataclasses import dataclass
from typing import Any

from posets.catalogue import named
from posets.errors import InputError
from posets.family import Family
from posets.integers import whole
from umbral.export import latex, plain_text, programs, stored
from umbral.runtime.resources import Resources, running
from umbral.transfer.recurrences import Recurrence, recurrence_of
from umbral.values.generating_function import GeneratingFunction
from umbral.values.umbral_matrix import UmbralMatrix

_LONGEST_REPR = 4000
_WRITERS = {
    "text": plain_text.recurrence_lines,
    "json": stored.write_recurrence,
    "latex": latex.document,
    **programs.WRITERS,
}


@dataclass(frozen=True, repr=False)
class UmbralRecurrence:
    """F_n = U F_(n-1) for n > `first`, where U runs through `matrices` in turn.

    F_n has one function for each state. It counts member n without its end block, and xi marks
    the part of the i-th `out` element on top of its weight.

    >>> from umbral import UmbralRecurrence
    >>> recurrence = UmbralRecurrence.from_family("diamonds")
    >>> recurrence.matrices[0]
    G(x1) = (1 + q^2*x1) / ((1 - q*x1)*(1 - q^2*x1)*(1 - q^3*x1)) * F(q^3*x1)
    >>> recurrence.at(0)
    [1 / (1 - q*x1)]
    """

    __module__ = "umbral"
    _recurrence: Recurrence

    @classmethod
    def from_family(
        cls, family: Family | str, *, resources: Resources | None = None
    ) -> "UmbralRecurrence":
        """The recurrence of a family, or of a name from the catalogue."""
        found = named(family) if isinstance(family, str) else family
        if not isinstance(found, Family):
            raise InputError("only a family has a recurrence; a file needs `in:` and `out:`")
        with running(resources):
            return cls(recurrence_of(found))

    @classmethod
    def from_json(cls, text: str) -> "UmbralRecurrence":
        """Read what `export("json")` wrote."""
        return cls(stored.read_recurrence(text))

    @property
    def matrices(self) -> tuple[UmbralMatrix, ...]:
        """One for each block of the cycle."""
        return tuple(map(UmbralMatrix, self._recurrence.matrices))

    @property
    def first(self) -> int:
        """The n of the initial values."""
        return self._recurrence.first

    def at(self, n: int) -> list[GeneratingFunction]:
        """F_n(q; x1..xk), for each state in turn."""
        if (n := whole("n", n)) < self.first:
            raise InputError(f"the recurrence starts at n = {self.first}")
        with running(None):
            return list(map(GeneratingFunction, self._recurrence.at(n)))

    def generating_function(self, n: int) -> GeneratingFunction:
        """f_n(q), from the recurrence alone. `umbral.generating_function` is much faster."""
        with running(None):
            return GeneratingFunction(self._recurrence.member_function(whole("n", n)))

    def export(self, format: str = "text") -> str:
        """The recurrence as text, latex, python, sage, maple, mathematica or json."""
        if format not in _WRITERS:
            raise InputError(f"a recurrence's format must be one of {', '.join(_WRITERS)}")
        return "".join(line + "\n" for line in _WRITERS[format](self._recurrence))

    def __str__(self) -> str:
        return "\n".join(plain_text.recurrence_lines(self._recurrence))

    def __repr__(self) -> str:
        if len(text := str(self)) <= _LONGEST_REPR:
            return text
        terms = [len(row) for matrix in self._recurrence.matrices for row in matrix.rows]
        return f"<UmbralRecurrence of {sum(terms)} terms in {len(terms)} equations; print it>"

    def _repr_latex_(self) -> str:
        return latex.notebook_recurrence(self._recurrence)

    def __getstate__(self) -> str:
        return self.export("json")

    def __setstate__(self, state: str | dict[str, Any]) -> None:
        if isinstance(state, str):
            recurrence = stored.read_recurrence(state)
        else:
            # The first release pickled the fields themselves.
            fields = {name.lstrip("_"): value for name, value in state.items()}
            for name in ("matrices", "ends"):
                fields[name] = tuple(matrix and matrix._matrix for matrix in fields[name])
            recurrence = Recurrence(**fields)
        object.__setattr__(self, "_recurrence", recurrence)


def recurrence_in(value: UmbralRecurrence) -> Recurrence:
    return value._recurrence
