"""A family's smaller members as filters of its largest, so that one lattice serves them all."""

from collections.abc import Sequence
from typing import NamedTuple

from posets.diagram import Diagram, bits, mask_of
from posets.family import Family, PlacedBlock, member_pieces
from posets.poset import Poset, places_of
from umbral.tasks.kinds import Count, Task
from umbral.tasks.remembering import remembered


class Nesting(NamedTuple):
    """A poset, and for each member a filter of it that is a copy of that member."""

    diagram: Diagram
    filters: list[int]


@remembered
def nesting_of(task: Task) -> Nesting | None:
    """For a count, the dual serves as well."""
    diagram, members = task.diagram, task.members
    if members is None:
        return Nesting(diagram, [(1 << len(diagram)) - 1])
    family, ns = members.family, members.ns
    if members.weighing is None or len(set(task.sizes)) < len(ns):
        return None
    largest, pieces = family.member(ns[-1]), member_pieces(family, ns[-1])
    if isinstance(task, Count) and not family.end:
        # Without an end block, the order on the first blocks is that of a smaller member.
        prefixes = [0]
        for _, name in pieces:
            prefixes.append(prefixes[-1] | mask_of(places_of(largest, name.values())))
        masks = [prefixes[n - family.first + 1] for n in ns]
        if _are_closed(masks, diagram.up):
            return Nesting(diagram, masks)
        if _are_closed(masks, diagram.down):
            return Nesting(diagram.dual(), list(map(diagram.dual_set, masks)))
        return None
    for from_start in (False, True):
        copies: list[int] = []
        for n in ns:
            copy = _copy(family, n, largest, pieces, from_start)
            if copy is None or not _are_closed([copy], diagram.up):
                break
            copies.append(copy)
        else:
            return Nesting(diagram, copies)
    return None


@remembered
def prefixes_of(task: Task) -> Diagram | None:
    """The dual of the nesting, numbered so that each member is its first so many elements."""
    if not (nesting := nesting_of(task)):
        return None
    dual = nesting.diagram.dual()
    if not task.members:
        return dual
    order, held = list[int](), 0
    for member in map(dual.dual_set, nesting.filters):
        if held & ~member:
            return None
        order += bits(member ^ held)
        held = member
    return dual.convex_part(order)


def _are_closed(masks: Sequence[int], closure: Sequence[int]) -> bool:
    """Whether each of these nested sets holds the closure of its elements."""
    pairs = zip([0, *masks], masks, strict=False)
    return not any(closure[v] & ~mask for smaller, mask in pairs for v in bits(mask & ~smaller))


def _copy(
    family: Family, n: int, largest: Poset, pieces: Sequence[PlacedBlock], from_start: bool
) -> int | None:
    """The set that member n becomes when its blocks are laid on the first or the last ones."""
    member, theirs = family.member(n), [name for _, name in pieces]
    own = [name for _, name in member_pieces(family, n)]
    if from_start:
        pairs = list(zip(own[: n - family.first + 1], theirs, strict=False))
    else:
        pairs = list(zip(own[:0:-1], theirs[::-1], strict=False))
    image = {name[x]: twin[x] for name, twin in pairs for x in name}
    if not from_start:
        joint = len(theirs) - len(own)
        outputs = zip(family.start.outputs, pieces[joint][0].outputs, strict=True)
        image |= {own[0][x]: theirs[joint][y] for x, y in outputs}
    if len(image) < len(member) or largest.subposet(image.values()) != member.relabel(image):
        return None
    return mask_of(places_of(largest, image.values()))
