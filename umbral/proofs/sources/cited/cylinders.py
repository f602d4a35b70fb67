"""Find the rows of cylindric partitions in a family, and give Borodin's product. That is cited.

A cylindric partition has k rows of falling parts. Part j of row r is at least part j + c_r of the
next row, and after the last row comes the first. If the rows of every member are the starts of
these and grow, then f_n tends to their generating function; `rows` tests that. All weights must be
1, and nothing strict.
"""

from collections import defaultdict
from typing import Any, NamedTuple

from posets.family import all_posets, has_blocks
from umbral.proofs.sequence import Sequence, has_unit_weights
from umbral.proofs.sources.structure.cycles import Cycles, Member
from umbral.proofs.sources.structure.rows import Cell, Rows, long_count
from umbral.proofs.sources.structure.tracks import settled_step, tracks_of

THEOREM = "Borodin's product for cylindric partitions"
# A cycle may turn the cylinder. Up to so many are then taken as one, to bring each row home.
_MOST_TURNS = 12

Edge = tuple[int, int]


class Cylinder(NamedTuple):
    """`data` has the rows of each class of n."""

    profile: list[int]
    data: dict[str, Any]


def cylinder_of(sequence: Sequence) -> Cylinder | None:
    family = sequence.family
    is_strict = any(poset.strict_relations() for poset in all_posets(family))
    if not has_blocks(family) or is_strict or not has_unit_weights(family):
        return None
    least = settled_step(family, residue := sequence.residues()[0])
    if not tracks_of(Cycles(family, residue, least)).has_bundles(1):
        return None
    for step in range(least, (_MOST_TURNS + 1) * least, least):
        classes, profiles = [], []
        for residue in sequence.residues(step):
            if not (found := _rows(cycles := Cycles(family, residue, step, is_dual=True))):
                break
            profiles.append([gap for *_, gap in found.arcs])
            first = cycles.first + long_count(cycles) * step
            classes.append({"first": first, "profile": profiles[-1], **found.plain()})
        else:
            if all(exponents_of(profile) == exponents_of(profiles[0]) for profile in profiles):
                return Cylinder(profiles[0], {"step": step, "classes": classes})
    return None


def exponents_of(profile: list[int]) -> list[int]:
    """Those of 1 / (1 - q^m) for m = 1, 2, ..., as far as their period.

    Walk round the rim: a step to the next row, and then c_r steps along it. Each pair of a step of
    the first kind and one of the second, m places later, gives a factor.
    """
    rim = [is_across for gap in profile for is_across in (True, *[False] * gap)]
    pairs = (zip(rim, rim[m:] + rim[:m], strict=True) for m in range(1, len(rim)))
    return [*(sum(a and not b for a, b in own) for own in pairs), 1]


def _rows(cycles: Cycles) -> Rows | None:
    count = long_count(cycles)
    shorter, longer = (_cells(cycles, cycles.member(c)) for c in (count, count + 1))
    if not (shorter and longer):
        return None
    (cells, profile), height = shorter, len(shorter[1])
    arcs = [(r, (r + 1) % height, gap) for r, gap in enumerate(profile)]
    rows = Rows.fitted([0] * height, arcs, cycles.member(count), cells, longer[0])
    grows = all(length.slope for length in rows.lengths(cycles.member(0)))
    return rows if grows and any(profile) and rows.holds_from(cycles) is not None else None


def _cells(cycles: Cycles, member: Member) -> tuple[list[Cell], list[int]] | None:
    """A guess at the cell of each element, and at the profile."""
    covers = cycles.covers(member)
    if (along := _along_rows(covers, member)) is None:
        return None
    right, down = dict(along), dict(set(covers) - along)
    rows = [[x] for x in range(len(member)) if x not in right.values()]
    for row in rows:
        while row[-1] in right:
            row.append(right[row[-1]])
    place = {x: (row, column) for row in rows for column, x in enumerate(row)}
    if len(place) < len(member):
        return None
    cells, profile, row = dict[int, Cell](), list[int](), place[member.fixed][0]
    while row[0] not in cells and row[0] in down:
        cells |= {x: (len(profile), column) for column, x in enumerate(row)}
        row, gap = place[down[row[0]]]
        profile.append(gap)
    return ([cells[x] for x in range(len(member))], profile) if len(cells) == len(member) else None


def _along_rows(covers: list[Edge], member: Member) -> set[Edge] | None:
    """Of two covers that share their lower or their upper end, just one is along a row. Opposite
    sides of a square are alike, and so are covers that differ by some cycles."""
    upper, lower = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for a, b in covers:
        upper[a].append(b)
        lower[b].append(a)
    if any(len(others) > 2 for others in (*upper.values(), *lower.values())):
        return None

    def kind(a: int, b: int) -> tuple[bool, bool, int, int]:
        """Those that stay on a track come first."""
        if min(a, b) < member.fixed:
            return True, True, a, b
        return False, (b - a) % member.width > 0, member.place(a)[1], b - a

    links = defaultdict[tuple[int, ...], list[tuple[tuple[int, ...], bool]]](list)

    def link(one: Edge, other: Edge, is_alike: bool) -> None:
        links[kind(*one)].append((kind(*other), is_alike))
        links[kind(*other)].append((kind(*one), is_alike))

    for x in range(len(member)):
        if len(lower[x]) == 2:
            link((lower[x][0], x), (lower[x][1], x), False)
        if len(upper[x]) == 2:
            a, b = upper[x]
            link((x, a), (x, b), False)
            common = {*upper[a]} & {*upper[b]}
            if len(upper[a]) == len(upper[b]) == 2 and len(common) == 1:
                link((x, a), (b, common.pop()), True)
    is_along: dict[tuple[int, ...], bool] = {}
    for seed in sorted({kind(*edge) for edge in covers}):
        waiting: list[tuple[tuple[int, ...], bool]] = [(seed, True)]
        for own, value in waiting:
            if own not in is_along:
                is_along[own] = value
                waiting += [(other, value == is_alike) for other, is_alike in links[own]]
    return {edge for edge in covers if is_along[kind(*edge)]}
