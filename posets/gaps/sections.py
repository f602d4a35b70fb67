"""A family with arithmetic that is written as blocks."""

from collections.abc import Mapping, Sequence

from posets.block import Block
from posets.errors import InputError, NoBlocksError
from posets.family import Family, end_blocks, end_fits, member_pieces, member_size
from posets.gaps.systems import Blocks, Constrained, Piece
from posets.names import display
from posets.weights import show_weight

_BACKWARDS = "The blocks are glued from the end to the start, so `in:` and `out:` change places."


def family_of_sections(
    outline: Family, sections: Mapping[str, Sequence[Piece]], text: str
) -> Constrained:
    """`outline` has the elements and the interfaces of the sections, but no relation."""
    period = len(outline.repeat)
    if not all(end_fits(outline, depth) for depth in range(period)):
        raise InputError("with arithmetic, an end block must fit at every point of the cycle")
    repeat = tuple(map(_with_interfaces, sections["repeat"], outline.repeat))
    ends = tuple(map(_with_interfaces, sections["end"], end_blocks(outline)))
    ends = (ends * period)[:period] or tuple(_inputs_of(x)._replace(constraints=()) for x in repeat)
    start = next(iter(sections["start"]), _inputs_of(repeat[0]))
    start, before = _with_interfaces(start, outline.start), tuple(sections["before"])

    def system(n: int) -> Piece:
        if (depth := n - len(before)) < 0:
            return before[n]
        pieces = [start, *(repeat[i % period] for i in range(depth)), ends[depth % period]]
        number, weights, constraints = dict[object, int](), [], []
        # The outline has no end block where ours adds nothing.
        for piece, (_, label) in zip(pieces, member_pieces(outline, n), strict=False):
            weights += [piece.weights[v] for v in piece.new]
            places = [number.setdefault(label[name], len(number)) for name in piece.names]
            constraints += [constraint.renamed(places) for constraint in piece.constraints]
        return Piece(tuple(map(display, number)), tuple(weights), tuple(dict.fromkeys(constraints)))

    def marked(n: int) -> list[str]:
        block, label = member_pieces(outline, n)[n - len(before)]
        return [display(label[name]) for name in block.outputs]

    def cut(is_falling: bool) -> Blocks:
        blocks = Blocks(before, start, repeat, ends, marked)
        return _backwards(blocks) if is_falling else blocks

    weights = {w for own in sections.values() for piece in own for w in piece.weights}
    spelled = [str(show_weight(weight)) for weight in sorted(weights)]
    return Constrained(system, lambda n: member_size(outline, n), cut, spelled, text)


def _with_interfaces(piece: Piece, block: Block) -> Piece:
    inputs, outputs = (tuple(map(piece.names.index, x)) for x in (block.inputs, block.outputs))
    return piece._replace(inputs=inputs, outputs=outputs)


def _inputs_of(block: Piece) -> Piece:
    """Its inputs, with the constraints that name no other element."""
    place = {v: i for i, v in enumerate(block.inputs)}
    return Piece(
        tuple(block.names[v] for v in place),
        tuple(block.weights[v] for v in place),
        tuple(c.renamed(place) for c in block.constraints if place.keys() >= set(c.elements)),
        tuple(range(len(place))),
    )


def _backwards(blocks: Blocks) -> Blocks:
    """The same members, glued from the end. An interface must weigh the same at every cut."""
    start, (block, *others) = blocks.start, blocks.repeat
    shared = [start.weights[v] for v in start.outputs]

    def turned(piece: Piece) -> Piece:
        own = dict(enumerate(piece.weights)) | dict(zip(piece.inputs, shared, strict=False))
        weights = tuple(own.values())
        return piece._replace(weights=weights, inputs=piece.outputs, outputs=piece.inputs)

    if others or [turned(block).weights[v] for v in block.outputs] != shared:
        raise NoBlocksError("its blocks do not repeat from the end")
    end = turned(blocks.ends[0])
    return Blocks(blocks.before, end, (turned(block),), (turned(start),), None, (_BACKWARDS,))
