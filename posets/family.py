"""Families of posets: a start, a cycle of blocks glued over and over, and an end."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from importlib import import_module
from operator import methodcaller
from typing import Any, NoReturn

from posets.block import Block, check_fit, glue
from posets.drawing import notebook_svg
from posets.drawing.picture import Picture
from posets.errors import InputError
from posets.integers import whole
from posets.limits import check_size
from posets.names import Label, Name, indexed
from posets.poset import Poset, assemble, picture_of

_BLOCKS_SHOWN = 3


@dataclass(frozen=True, init=False)
class Family:
    """A sequence of posets: member n is `start`, then n repeated blocks, then `end`.

    The element that block n creates under the name a has the label (a, n). The four arguments are
    kept as attributes, `repeat` and `before` as tuples.

    A family that `parse` has read from a pattern keeps the pattern's names, such as "a(3)". If no
    blocks were found for it, it still has its members, but asking for a block raises `InputError`.

    Parameters
    ----------
    repeat : Block or iterable of Block
        The block to repeat, or several that are taken in turn.
    start : Block, optional
        A first block, with no inputs. By default it is the first repeated block's inputs alone.
    end : Block or iterable of Block, optional
        A last block, with no outputs. Or one for each repeated block, to stand in its place when a
        member stops there.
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
    end: Block | tuple[Block, ...] | None
    before: tuple[Poset, ...]
    _names: Mapping[Any, Name] | None = field(default=None, compare=False, repr=False)

    def __init__(
        self,
        repeat: Block | Iterable[Block],
        *,
        start: Block | None = None,
        end: Block | Iterable[Block] | None = None,
        before: Iterable[Poset] = (),
    ) -> None:
        cycle = tuple(repeat) if isinstance(repeat, Iterable) else (repeat,)
        ends = tuple(end) if isinstance(end, Iterable) else () if end is None else (end,)
        parts = [*cycle, *ends] if start is None else [start, *cycle, *ends]
        if not cycle or not all(isinstance(part, Block) for part in parts):
            raise InputError("a family is made of Blocks, and needs one to repeat")
        if start is None:
            start = Block(cycle[0].poset.subposet(cycle[0].inputs), (), cycle[0].inputs)
        if start.inputs:
            raise InputError("the start block cannot have `in:`")
        if len(ends) not in (0, 1, len(cycle)):
            raise InputError("a family has one end block, or one for each repeated block")
        if any(block.outputs for block in ends):
            raise InputError("the end block cannot have `out:`")
        for left, right in zip((start, *cycle), (*cycle, cycle[0]), strict=True):
            check_fit(left, right)
        kept = ends if len(ends) > 1 else next(iter(ends), None)
        values = {"repeat": cycle, "start": start, "end": kept, "before": tuple(before)}
        for name, value in values.items():
            object.__setattr__(self, name, value)
        if len(ends) > 1 or not any(end_fits(self, i) for i in range(len(cycle))):
            for i, block in enumerate(ends):
                check_fit(cycle[i - 1], block)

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
            of the end block have "end" for that n. A member from `before` keeps its own labels,
            and so does that of a pattern.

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
        dual = Family(
            [block.dual() for block in self.repeat],
            start=self.start.dual(),
            end=[block.dual() for block in end_blocks(self)],
            before=[poset.dual() for poset in self.before],
        )
        return with_names(dual, self._names)

    def _repr_svg_(self) -> str | None:
        return notebook_svg(partial(member_picture, self, None))


# The rest is how algorithms see a family. It is not public.

PlacedBlock = tuple[Block, dict[Label, Label]]
"""A block, with the labels that its elements have in a member."""


class Unglued(Family):
    """A family that has no blocks, and is built one n at a time."""

    def __init__(
        self,
        build: Callable[[int], Poset],
        weights: Sequence[str],
        source: tuple[str, str],
        reason: str,
        is_dual: bool = False,
    ) -> None:
        """`source` is the name of the function of `posets` that made it, and that one's text."""
        self.build, self.weights, self.source = lru_cache(maxsize=4)(build), weights, source
        self.reason, self.is_dual = reason, is_dual

    def _refuse(self) -> NoReturn:
        raise InputError(
            f"no block repeats in this family: {self.reason}. Its members can still be counted, "
            "one n at a time"
        )

    repeat = start = end = property(_refuse)
    before = ()

    def member(self, n: int) -> Poset:
        poset = self.build(whole("n", n))
        return poset.dual() if self.is_dual else poset

    def period(self) -> int:
        return 1

    def size(self, n: int) -> int:
        return len(self.member(n))

    def dual(self) -> "Unglued":
        return Unglued(self.build, self.weights, self.source, self.reason, not self.is_dual)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unglued) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        call = f"{self.source[0]}({self.source[1]!r})"
        return f"{call}.dual()" if self.is_dual else call

    def __reduce__(self) -> tuple[Any, ...]:
        if self.is_dual:
            return methodcaller("dual"), (self.dual(),)
        return getattr(import_module("posets"), self.source[0]), self.source[1:]


def has_blocks(family: Family) -> bool:
    return not isinstance(family, Unglued)


def period_of(family: Family) -> int:
    """The length of its cycle."""
    return family.period() if isinstance(family, Unglued) else len(family.repeat)


def with_names(family: Family, names: Mapping[Any, Name] | None) -> Family:
    """Let a new family's members use the labels of a pattern."""
    if names is not None:
        object.__setattr__(family, "_names", dict(names))
    return family


def end_blocks(family: Family) -> tuple[Block, ...]:
    if isinstance(family.end, Block):
        return (family.end,)
    return family.end or ()


def end_after(family: Family, depth: int) -> Block | None:
    """The end block of a member with this many repeated blocks."""
    ends = end_blocks(family)
    return ends[depth % len(ends)] if ends else None


def all_posets(family: Family) -> list[Poset]:
    """Between them, they have every weight of the family."""
    if isinstance(family, Unglued):
        weights = dict(enumerate(["1", *family.weights]))
        return [Poset(elements=weights, weights=weights)]
    blocks = (family.start, *family.repeat, *end_blocks(family))
    return [*(block.poset for block in blocks), *family.before]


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
        if has_blocks(family) and (end := end_after(family, depth)):
            check_fit(family.repeat[(depth - 1) % len(family.repeat)], end)
    except InputError:
        return False
    return True


def member_size(family: Family, n: int) -> int:
    if isinstance(family, Unglued):
        return family.size(whole("n", n))
    if (depth := repeats_in(family, n)) < 0:
        return len(family.member(n))
    new = [len(block.poset) - len(block.inputs) for block in family.repeat]
    cycles, rest = divmod(depth, len(new))
    end = end_after(family, depth)
    ending = len(end.poset) - len(end.inputs) if end else 0
    return len(family.start.poset) + cycles * sum(new) + sum(new[:rest]) + ending


def member_pieces(family: Family, n: int) -> list[PlacedBlock]:
    """For n >= first."""
    depth = repeats_in(family, n)
    check_size(member_size(family, n), depth)
    blocks = [family.start, *(family.repeat[i % len(family.repeat)] for i in range(depth))]
    tags: list[Label] = list(range(family.first, family.first + depth + 1))
    if end := end_after(family, depth):
        blocks.append(end)
        tags.append("end")
    if (names := family._names) is None:
        return list(zip(blocks, glue(blocks, tags), strict=True))

    def label(name: Label, tag: Any) -> str:
        (stem, index), step = names[name], family.first + depth if tag == "end" else tag
        return indexed(stem, (c + a * step + b * n for c, a, b in index))

    return list(zip(blocks, glue(blocks, tags, label), strict=True))


def member_picture(family: Family, n: int | None) -> Picture:
    n = family.first + _BLOCKS_SHOWN if n is None else n
    poset, depth = family.member(n), repeats_in(family, n)
    pieces = member_pieces(family, n) if depth >= 0 and has_blocks(family) else []
    creator = {x: i for i, (_, name) in reversed(list(enumerate(pieces))) for x in name.values()}
    interface = {name[x] for block, name in pieces for x in block.outputs}
    return picture_of(poset, {x: i - 1 for x, i in creator.items() if 0 < i <= depth}, interface)
