"""Blocks, and Ekhad and Zeilberger's grafts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, permutations

from posets.drawing import notebook_svg
from posets.drawing.picture import Picture
from posets.errors import InputError
from posets.integers import as_int, whole
from posets.names import Label, display
from posets.poset import Poset, assemble, picture_of


@dataclass(frozen=True, init=False)
class Block:
    """A poset with two interfaces. Its `inputs` are glued to the `outputs` of the block before.

    >>> Block(Poset([("a", "b")]), inputs=["a"], outputs=["b"])
    Block(poset=Poset([('a', 'b')]), inputs=('a',), outputs=('b',))
    """

    poset: Poset
    inputs: tuple[Label, ...]
    outputs: tuple[Label, ...]

    def __init__(
        self, poset: Poset, inputs: Iterable[Label] = (), outputs: Iterable[Label] = ()
    ) -> None:
        if not isinstance(poset, Poset):
            raise InputError(f"a block is made from a Poset, not from {type(poset).__name__}")
        object.__setattr__(self, "poset", poset)
        for side, word, given in (("inputs", "in", inputs), ("outputs", "out", outputs)):
            labels = tuple(given)
            for i, label in enumerate(labels):
                if label not in poset:
                    raise InputError(
                        f"`{word}:` names {display(label)}, which is not an element of the block; "
                        "if it has no relations, put it on a line of its own"
                    )
                if label in labels[:i]:
                    raise InputError(f"`{word}:` names {display(label)} twice")
            object.__setattr__(self, side, labels)

    @classmethod
    def from_graft(cls, poset: Poset, k: int) -> "Block":
        """The block of the paper's powers: in by the first k elements, out by the last k."""
        return _cut(poset, k, k)

    def dual(self) -> "Block":
        return Block(self.poset.dual(), self.inputs, self.outputs)

    def _repr_svg_(self) -> str | None:
        return notebook_svg(partial(block_picture, self))


def block_picture(block: Block) -> Picture:
    created = {x: 0 for x in block.poset if x not in block.inputs}
    return picture_of(block.poset, created, {*block.inputs, *block.outputs})


def check_fit(before: Block, after: Block) -> None:
    """Raise unless the outputs of one block carry the order of the inputs of the next."""
    outputs, inputs = before.outputs, after.inputs
    if len(outputs) != len(inputs):
        raise InputError(
            f"the interfaces differ in size: `out:` has {len(outputs)} and `in:` has {len(inputs)}"
        )
    sides = [("out", before.poset, outputs), ("in", after.poset, inputs)]
    for (word, poset, labels), (other_word, other, twins) in permutations(sides):
        for i, j in permutations(range(len(labels)), 2):
            if poset.is_lequal(labels[i], labels[j]) and not other.is_lequal(twins[i], twins[j]):
                a, b, c, d = map(display, (labels[i], labels[j], twins[i], twins[j]))
                mend = (
                    f"it has `{d} < {c}`, so swap {c} and {d} in `{other_word}:`"
                    if other.is_lequal(twins[j], twins[i])
                    else f"add the line `{c} < {d}`"
                )
                raise InputError(
                    f"the interfaces carry different orders: `{word}:` has {a} < {b}, "
                    f"but `{other_word}:` lacks {c} < {d}; {mend}"
                )


def glue(blocks: Sequence[Block], tags: Iterable[Label]) -> list[dict[Label, Label]]:
    """For each block of a chain, the label (name, tag of its creator) of each element."""
    names: list[dict[Label, Label]] = []
    shared: list[Label] = []
    for block, tag in zip(blocks, tags, strict=True):
        name: dict[Label, Label] = {x: (x, tag) for x in block.poset}
        name.update(zip(block.inputs, shared, strict=True))
        shared = [name[x] for x in block.outputs]
        names.append(name)
    return names


def graft(*posets: Poset, k: int | Sequence[int]) -> Poset:
    """Identify the last k elements of each poset with the first k of the next.

    `k` is one number, or one for each joint. The result is labelled from 1, as in the paper.

    >>> chain = Poset.from_sets([{}, {1}])
    >>> graft(chain, chain, chain, k=1).to_sets()
    [set(), {1}, {1, 2}, {1, 2, 3}]
    """
    given = as_int(k)
    joints = list(given) if isinstance(given, Iterable) else [given] * (len(posets) - 1)
    if len(joints) != len(posets) - 1:
        raise InputError(f"{len(posets)} posets cannot be grafted at {len(joints)} joints")
    blocks = list(map(_cut, posets, [0, *joints], [*joints, 0]))
    for before, after in pairwise(blocks):
        check_fit(before, after)
    glued = assemble(zip(posets, glue(blocks, range(len(blocks))), strict=True))
    return glued.relabel({x: i for i, x in enumerate(glued, 1)})


def _cut(poset: Poset, first: int, last: int) -> Block:
    first, last = whole("k", as_int(first)), whole("k", as_int(last))
    for k in (first, last):
        if k > len(poset):
            raise InputError(f"cannot graft along {k} elements of a poset that has {len(poset)}")
    return Block(poset, poset.elements[:first], poset.elements[len(poset) - last :])
