"""Families of posets: a start, a cycle of blocks glued over and over, and an end."""

from collections.abc import Iterable
from dataclasses import dataclass

from posets.block import Block, check_fit, glue
from posets.errors import InputError
from posets.integers import whole
from posets.limits import check_size
from posets.names import Label
from posets.poset import Poset, assemble


@dataclass(frozen=True, init=False)
class Family:
    """Member n is `start`, then n blocks taken from `repeat` in turn, then `end`.

    Without `start`, member 0 is the interface alone. `before` lists members that come ahead
    of that one and so shifts the numbering: it lets member n of 2x2xn have n layers. The
    element that block n creates under the name a has the label (a, n).

    >>> chains = Family(Block(Poset([("a", "b")]), inputs=["a"], outputs=["b"]))
    >>> chains.member(2).cover_relations()
    [(('a', 0), ('b', 1)), (('b', 1), ('b', 2))]
    """

    repeat: tuple[Block, ...]
    start: Block
    end: Block | None
    before: tuple[Poset, ...]

    def __init__(
        self,
        repeat: Block | Iterable[Block],
        *,
        start: Block | None = None,
        end: Block | None = None,
        before: Iterable[Poset] = (),
    ) -> None:
        cycle = tuple(repeat) if isinstance(repeat, Iterable) else (repeat,)
        parts = [*cycle, *(part for part in (start, end) if part is not None)]
        if not cycle or not all(isinstance(part, Block) for part in parts):
            raise InputError("a family is made of Blocks, and needs one to repeat")
        if start is None:
            start = Block(cycle[0].poset.subposet(cycle[0].inputs), (), cycle[0].inputs)
        if start.inputs:
            raise InputError("the start block cannot have `in:`")
        if end is not None and end.outputs:
            raise InputError("the end block cannot have `out:`")
        for left, right in zip((start, *cycle), (*cycle, cycle[0]), strict=True):
            check_fit(left, right)
        values = {"repeat": cycle, "start": start, "end": end, "before": tuple(before)}
        for name, value in values.items():
            object.__setattr__(self, name, value)
        if end is not None and not any(map(self._ends, range(len(cycle)))):
            check_fit(cycle[-1], end)

    @property
    def first(self) -> int:
        """The n of the member that has no repeated block."""
        return len(self.before)

    def member(self, n: int) -> Poset:
        return self.before[n] if self._depth(n) < 0 else assemble(self._pieces(n))

    def dual(self) -> "Family":
        """The family of the duals of the members."""
        return Family(
            [block.dual() for block in self.repeat],
            start=self.start.dual(),
            end=self.end and self.end.dual(),
            before=[poset.dual() for poset in self.before],
        )

    def _posets(self) -> list[Poset]:
        blocks = (self.start, *self.repeat, self.end)
        return [*(block.poset for block in blocks if block), *self.before]

    def _depth(self, n: int) -> int:
        """The number of repeated blocks in member n, which is checked to exist."""
        n = whole("n", n)
        depth = n - self.first
        if self.end is not None and depth >= 0 and not self._ends(depth):
            raise InputError(
                f"the family has no member {n}: its end block does not fit at that point of "
                "the cycle"
            )
        return depth

    def _ends(self, depth: int) -> bool:
        """Whether the end block, if there is one, fits after this many blocks."""
        try:
            if self.end is not None:
                check_fit(self.repeat[(depth - 1) % len(self.repeat)], self.end)
        except InputError:
            return False
        return True

    def _size(self, n: int) -> int:
        """The number of elements of member n."""
        if (depth := self._depth(n)) < 0:
            return len(self.before[n])
        new = [len(block.poset) - len(block.inputs) for block in self.repeat]
        cycles, rest = divmod(depth, len(new))
        ending = len(self.end.poset) - len(self.end.inputs) if self.end else 0
        return len(self.start.poset) + cycles * sum(new) + sum(new[:rest]) + ending

    def _blocks(self, n: int) -> list[Block]:
        """The blocks of member n >= first."""
        depth = self._depth(n)
        check_size(self._size(n), depth)
        middle = [self.repeat[i % len(self.repeat)] for i in range(depth)]
        return [self.start, *middle, *([self.end] if self.end else [])]

    def _pieces(self, n: int) -> list[tuple[Poset, dict[Label, Label]]]:
        """Each block's poset, with the labels that its elements have in member n >= first."""
        blocks = self._blocks(n)
        tags = [*range(self.first, whole("n", n) + 1), *(["end"] if self.end else [])]
        return [(b.poset, name) for b, name in zip(blocks, glue(blocks, tags), strict=True)]

    def _repr_svg_(self) -> str | None:
        from posets.drawing import notebook_svg

        return notebook_svg(self)
