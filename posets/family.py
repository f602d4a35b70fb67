"""Families of posets: a start, a cycle of blocks glued over and over, and an end."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from posets.block import Block, check_fit, glue
from posets.drawing import notebook_svg
from posets.drawing.picture import Picture
from posets.errors import InputError
from posets.integers import whole
from posets.limits import check_size
from posets.names import Label
from posets.poset import Poset, assemble, picture_of

_BLOCKS_SHOWN = 3


@dataclass(frozen=True, init=False)
class Family:
    """A sequence of posets: member n is `start`, then n repeated blocks, then `end`.

    The element that block n creates under the name a has the label (a, n). The four arguments are
    kept as attributes, `repeat` and `before` as tuples.

    Parameters
    ----------
    repeat : Block or iterable of Block
        The block to repeat, or several that are taken in turn.
    start : Block, optional
        A first block, with no inputs. By default it is the first repeated block's inputs alone.
    end : Block, optional
        A last block, with no outputs.
    before : iterable of Poset, optional
        Members that come ahead of the one with no repeated block. Each shifts the numbering by one,
        which lets member n of 2x2xn have n layers.

    Raises
    ------
    InputError
        If a block's outputs do not carry the order of the next one's inputs.

    Examples
    --------
    >>> from umbral import Block, Family, Poset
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
        if end is not None and not any(end_fits(self, i) for i in range(len(cycle))):
            check_fit(cycle[-1], end)

    @property
    def first(self) -> int:
        """The n of the member that has no repeated block.

        Returns
        -------
        int
            The length of `before`.

        Examples
        --------
        >>> from umbral import named
        >>> named("diamonds").first, named("2x2xn").first
        (0, 1)
        """
        return len(self.before)

    def member(self, n: int) -> Poset:
        """One poset of the family.

        Parameters
        ----------
        n : int
            Its number, from 0.

        Returns
        -------
        Poset
            An element is labelled (its name in the block, the first n at which it appears). Those
            of the end block have "end" for that n. A member from `before` keeps its own labels.

        Raises
        ------
        InputError
            If the end block does not fit at that point of a cycle of several blocks.

        Examples
        --------
        >>> from umbral import named
        >>> named("diamonds").member(1).elements
        (('a', 0), ('b', 1), ('c', 1), ('d', 1))
        """
        if repeats_in(self, n) < 0:
            return self.before[n]
        return assemble((block.poset, name) for block, name in member_pieces(self, n))

    def dual(self) -> "Family":
        """The family with every order reversed.

        Returns
        -------
        Family
            Its member n is the dual of this family's member n.

        Examples
        --------
        >>> from umbral import named
        >>> fences = named("fence")
        >>> fences.dual().member(3) == fences.member(3).dual()
        True
        """
        return Family(
            [block.dual() for block in self.repeat],
            start=self.start.dual(),
            end=self.end and self.end.dual(),
            before=[poset.dual() for poset in self.before],
        )

    def _repr_svg_(self) -> str | None:
        return notebook_svg(partial(member_picture, self, None))


# The rest is how algorithms see a family. It is not public.

Piece = tuple[Block, dict[Label, Label]]
"""A block, with the labels that its elements have in a member."""


def all_posets(family: Family) -> list[Poset]:
    blocks = (family.start, *family.repeat, family.end)
    return [*(block.poset for block in blocks if block), *family.before]


def repeats_in(family: Family, n: int) -> int:
    """The number of repeated blocks in member n, which is checked to exist."""
    depth = whole("n", n) - family.first
    if depth >= 0 and not end_fits(family, depth):
        raise InputError(
            f"the family has no member {depth + family.first}: its end block does not fit at that "
            "point of the cycle"
        )
    return depth


def end_fits(family: Family, depth: int) -> bool:
    """Whether the end block, if there is one, fits after this many blocks."""
    try:
        if family.end is not None:
            check_fit(family.repeat[(depth - 1) % len(family.repeat)], family.end)
    except InputError:
        return False
    return True


def member_size(family: Family, n: int) -> int:
    if (depth := repeats_in(family, n)) < 0:
        return len(family.before[n])
    new = [len(block.poset) - len(block.inputs) for block in family.repeat]
    cycles, rest = divmod(depth, len(new))
    ending = len(family.end.poset) - len(family.end.inputs) if family.end else 0
    return len(family.start.poset) + cycles * sum(new) + sum(new[:rest]) + ending


def member_pieces(family: Family, n: int) -> list[Piece]:
    """For n >= first."""
    depth, end = repeats_in(family, n), [family.end] if family.end else []
    check_size(member_size(family, n), depth)
    blocks = [family.start, *(family.repeat[i % len(family.repeat)] for i in range(depth)), *end]
    tags = [*range(family.first, family.first + depth + 1), *["end"] * len(end)]
    return list(zip(blocks, glue(blocks, tags), strict=True))


def member_picture(family: Family, n: int | None) -> Picture:
    n = family.first + _BLOCKS_SHOWN if n is None else n
    poset, depth = family.member(n), repeats_in(family, n)
    pieces = member_pieces(family, n) if depth >= 0 else []
    creator = {x: i for i, (_, name) in reversed(list(enumerate(pieces))) for x in name.values()}
    interface = {name[x] for block, name in pieces for x in block.outputs}
    return picture_of(poset, {x: i - 1 for x, i in creator.items() if 0 < i <= depth}, interface)
