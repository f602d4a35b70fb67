"""What one circuit serves: a single poset, or several members of a family."""

from collections.abc import Sequence
from functools import cached_property

from posets.diagram import Diagram, bits, mask_of
from posets.family import Family
from posets.names import Label
from posets.poset import Poset
from umbral.circuits.unrolled import Sweep
from umbral.planning.lattice_size import require_closure
from umbral.runtime.resources import require
from umbral.transfer.compiler import Weighing, compile_family, whole_steps
from umbral.transfer.ordering import layer_models, mirrored, thin_order, upward
from umbral.transfer.steps import tabulate

_HARD = 12

Nest = tuple[Diagram, list[int]]
"""A poset, and for each member a filter of it that is a copy of that member."""


class Members:
    """A single poset. With `counting`, its dual serves as well."""

    def __init__(self, largest: Diagram, counting: bool = False) -> None:
        self.largest, self.counting = largest, counting
        self.sizes = [len(largest)]

    @cached_property
    def order(self) -> list[int]:
        require_closure(self.largest)
        return thin_order(self.largest)

    def search_harder(self) -> None:
        """Spend about a second on a thinner order."""
        orders = self.order, thin_order(self.largest, effort=_HARD)
        self.order = min(orders, key=lambda order: sum(layer_models(self.largest, order)))

    def diagrams(self) -> list[Diagram]:
        return [self.largest]

    def sweeps(self) -> list[Sweep]:
        """The ways to unroll the steps. Their sizes differ greatly, so all are worth probing."""
        ways = [(self.largest, self.order)]
        if self.counting:
            ways.append((self.largest.dual(), [len(self.largest) - 1 - v for v in self.order]))
        ways += [(diagram, mirrored(diagram, order)) for diagram, order in ways]
        ways += [
            (d, rising) for d, order in ways if (rising := upward(d, order)) and rising != order
        ]
        chains = (tabulate(whole_steps(*way)) for way in ways)
        return [Sweep(tables[::-1], [len(tables)]) for tables in chains]

    def nest(self) -> Nest | None:
        return self.largest, [(1 << len(self.largest)) - 1]

    def plain(self) -> "Members":
        """The same members, for counting their linear extensions."""
        return Members(self.largest.plain(), counting=True)


class Range(Members):
    """Members, in increasing order, that end at the same point of the family's cycle."""

    def __init__(self, family: Family, ns: Sequence[int], weighing: Weighing) -> None:
        self._family, self._ns, self._weighing = family, ns, weighing
        self._whole = family.member(ns[-1])
        super().__init__(weighing.diagram(self._whole), weighing.plain)
        self.sizes, self.variables = list(map(family._size, ns)), weighing.variables

    def plain(self) -> "Range":
        return Range(self._family, self._ns, Weighing(plain=True))

    def diagrams(self) -> list[Diagram]:
        require(400 * sum(self.sizes), "the members")
        return [self._weighing.diagram(self._family.member(n)) for n in self._ns]

    def sweeps(self) -> list[Sweep]:
        families = [self._family, *([self._family.dual()] if self.counting else [])]
        return list(map(self._sweep, families))

    def nest(self) -> Nest | None:
        if len(set(self.sizes)) < len(self.sizes):
            return None
        diagram = self.largest
        if self.counting and not self._family.end:
            # Without an end block, the order on the first blocks is that of a smaller member.
            masks = self._prefixes()
            if self._are_closed(masks, diagram.up):
                return diagram, masks
            if self._are_closed(masks, diagram.down):
                return diagram.dual(), list(map(diagram.dual_set, masks))
            return None
        for from_start in (False, True):
            copies: list[int] = []
            for n in self._ns:
                if (mask := self._copy(n, from_start)) is None:
                    break
                copies.append(mask)
            else:
                return diagram, copies
        return None

    def _sweep(self, family: Family) -> Sweep:
        compiled = compile_family(family, self._weighing)
        period, depths = len(family.repeat), [n - family.first for n in self._ns]
        trunk = list(reversed(compiled.end[depths[-1] % period] or ()))
        positions = [len(trunk)]
        for i in reversed(range(depths[-1])):
            trunk += reversed(compiled.repeat[i % period])
            positions.append(len(trunk))
        return Sweep(trunk, [positions[depth] for depth in depths], compiled.start[::-1])

    @cached_property
    def _pieces(self) -> list[tuple[Poset, dict[Label, Label]]]:
        return self._family._pieces(self._ns[-1])

    def _prefixes(self) -> list[int]:
        masks = [0]
        for _, name in self._pieces:
            masks.append(masks[-1] | mask_of(map(self._whole._locate, name.values())))
        return [masks[n - self._family.first + 1] for n in self._ns]

    @staticmethod
    def _are_closed(masks: Sequence[int], closure: Sequence[int]) -> bool:
        """Whether each of these nested sets holds the closure of its elements."""
        pairs = zip([0, *masks], masks, strict=False)
        return not any(closure[v] & ~mask for smaller, mask in pairs for v in bits(mask & ~smaller))

    def _copy(self, n: int, from_start: bool) -> int | None:
        """The filter that member n becomes when its blocks are laid on the first or last ones."""
        family, member = self._family, self._family.member(n)
        own = [name for _, name in family._pieces(n)]
        theirs = [name for _, name in self._pieces]
        if from_start:
            pairs = list(zip(own[: n - family.first + 1], theirs, strict=False))
        else:
            pairs = list(zip(own[:0:-1], theirs[::-1], strict=False))
        image = {name[x]: twin[x] for name, twin in pairs for x in name}
        if not from_start:
            joint = len(theirs) - len(own)
            outputs = family._blocks(self._ns[-1])[joint].outputs
            image |= {
                own[0][x]: theirs[joint][y]
                for x, y in zip(family.start.outputs, outputs, strict=True)
            }
        if len(image) < len(member):
            return None
        mask = mask_of(map(self._whole._locate, image.values()))
        closed = self._are_closed([mask], self.largest.up)
        return (
            mask
            if closed and self._whole.subposet(image.values()) == member.relabel(image)
            else None
        )
