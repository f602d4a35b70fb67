"""Linear constraints on parts, and families of them."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, NoReturn

from posets.errors import InputError, NoBlocksError
from posets.family import Unglued
from posets.integers import whole
from posets.limits import check_size
from posets.weights import Weight


class Constraint(NamedTuple):
    """constant + the sum of coefficient * part >= 0, in lowest terms."""

    terms: tuple[tuple[int, int], ...]  # each element, in order, with its coefficient
    constant: int

    @property
    def elements(self) -> list[int]:
        return [v for v, _ in self.terms]

    def is_difference(self) -> bool:
        """Whether it says y - x >= g, or bounds one part, or names none."""
        return sorted(c for _, c in self.terms) in ([], [1], [-1], [-1, 1])

    def renamed(self, place: Mapping[int, int] | Sequence[int]) -> "Constraint":
        return Constraint(tuple(sorted((place[v], c) for v, c in self.terms)), self.constant)

    def text(self, names: Sequence[str]) -> str:
        def side(sign: int) -> str:
            own = [(names[v], sign * c) for v, c in self.terms if sign * c > 0]
            summands = [name if c == 1 else f"{c}*{name}" for name, c in own]
            if sign * self.constant > 0:
                summands.append(str(sign * self.constant))
            return " + ".join(summands) or "0"

        return f"{side(-1)} <= {side(1)}"


class Piece(NamedTuple):
    """A member, or a block of one. Its elements are numbered from 0, and every part is >= 0.

    A block's inputs are the outputs of the one before, and have their weights there.
    """

    names: tuple[str, ...]
    weights: tuple[Weight, ...]
    constraints: tuple[Constraint, ...] = ()
    inputs: tuple[int, ...] = ()
    outputs: tuple[int, ...] = ()

    @property
    def new(self) -> list[int]:
        return [v for v in range(len(self.names)) if v not in self.inputs]

    def has_only_differences(self) -> bool:
        return all(constraint.is_difference() for constraint in self.constraints)


class Blocks(NamedTuple):
    """Member first + k is the start, k repeated blocks taken in turn, and ends[k % period]."""

    before: tuple[Piece, ...]
    start: Piece
    repeat: tuple[Piece, ...]
    ends: tuple[Piece, ...]
    # For member n: the names in it of the last outputs. None if they are not the user's `out:`.
    marked: Callable[[int], list[str]] | None
    notes: tuple[str, ...] = ()  # what a reader must know of the cut

    @property
    def first(self) -> int:
        return len(self.before)


class Constrained(Unglued):
    """A family with arithmetic. Whatever asks it for a poset, or for a block of one, is refused.

    `system` gives member n. `cut` gives its blocks, glued towards falling indices or rising ones,
    or raises NoBlocksError. Without `is_family` it is one system, kept as member 0.
    """

    def __init__(
        self,
        system: Callable[[int], Piece],
        size: Callable[[int], int],
        cut: Callable[[bool], Blocks],
        weights: Sequence[str],
        text: str,
        is_family: bool = True,
    ) -> None:
        super().__init__(self.member, weights, ("parse", text), "it has arithmetic")
        self._system, self._size, self._cut = lru_cache(maxsize=4)(system), size, cut
        self.is_family, self.blocks = is_family, cache(self._blocks)

    def system(self, n: int) -> Piece:
        check_size(self.size(n))
        return self._system(n)

    def period(self) -> int:
        blocks = self.some_blocks()
        return len(blocks.repeat) if blocks else 1

    def size(self, n: int) -> int:
        return self._size(n)

    def number(self, n: object) -> int:
        """The member that a caller means."""
        if not self.is_family and n is not None:
            raise InputError("n is for families, and this is a single system")
        if self.is_family and n is None:
            raise InputError("this is a family, so say which member: give n, as in -n 5")
        return whole("n", n or 0)

    def some_blocks(self) -> Blocks | None:
        cuts = map(self.blocks, (False, True))
        return next((blocks for blocks in cuts if isinstance(blocks, Blocks)), None)

    def _blocks(self, is_falling: bool) -> Blocks | str:
        """Or else why there are none."""
        try:
            return self._cut(is_falling)
        except NoBlocksError as reason:
            return str(reason)

    def refuse_poset(self) -> NoReturn:
        raise InputError(
            "this needs a poset, and relations with arithmetic make none; for those there are "
            "`gf`, `series`, `partitions`, `recurrence`, `solve` and `prove`"
        )

    repeat = start = end = property(refuse_poset)

    def member(self, n: int) -> NoReturn:
        self.refuse_poset()

    def dual(self) -> NoReturn:
        raise InputError("relations with arithmetic have no dual; write them the other way round")

    def _repr_svg_(self) -> None:
        return None
