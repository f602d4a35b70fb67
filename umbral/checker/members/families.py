"""Blocks, and the members that are glued from them. Sets of elements are bit masks."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from umbral.checker.reading import MOST_ELEMENTS, Json, items, name, need, spend, whole

_WIDEST, _MOST_BLOCKS = 1000, 100_000

Weight = dict[str, int]


def members_of(mask: int) -> Iterator[int]:
    spend(mask.bit_count() / 20, mask.bit_count() * (mask.bit_length() // 2000))
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


class Poset(NamedTuple):
    """For each element: its weight, those that a relation puts below it, and the strict ones."""

    weights: list[Weight]
    below: list[int]
    strictly_below: list[int]

    def is_weak(self) -> bool:
        return not any(self.strictly_below)

    def is_plain(self) -> bool:
        """Whether no relation is strict, and every weight is q."""
        return self.is_weak() and all(weight == {"q": 1} for weight in self.weights)


class Block:
    def __init__(self, fields: Json) -> None:
        self.names = items(fields["elements"])
        size = len(self.names)
        need(size <= MOST_ELEMENTS, "a block passes the limit on elements")
        need(all(type(x) is str for x in self.names), "an element's name is not text")
        spend(size, size * size // 32)
        weights = [
            {name(v): whole(e, 1) for v, e in w.items()} for w in items(fields["weights"], size)
        ]
        self.poset = Poset(weights, [0] * size, [0] * size)
        for key in ("relations", "strict"):
            for pair in items(fields[key]):
                # Each relation goes from an earlier element to a later one, so there is no cycle.
                upper = whole(items(pair, 2)[1], 1, size - 1)
                lower = 1 << whole(pair[0], 0, upper - 1)
                self.poset.below[upper] |= lower
                self.poset.strictly_below[upper] |= lower if key == "strict" else 0
        self.inputs, self.outputs = (
            [whole(x, 0, size - 1) for x in items(fields[key])] for key in ("inputs", "outputs")
        )
        for side in (self.inputs, self.outputs):
            need(len(set(side)) == len(side), "an interface repeats an element")
            need(len(side) <= _WIDEST, "an interface is too wide")

    def fits(self, following: "Block") -> bool:
        """Whether the outputs carry the order of the next block's inputs."""
        return self.order_on(self.outputs) == following.order_on(following.inputs)

    def lines(self, section: str) -> list[str]:
        """As in a poset file. Names that are alike get their numbers."""
        is_clear = len(set(self.names)) == len(self.names)
        names = [x if is_clear else f"{x}.{i}" for i, x in enumerate(self.names)]
        names = [x if re.fullmatch(r"\w+", x, re.ASCII) else json.dumps(x) for x in names]
        weights, below, strictly_below = self.poset
        pairs = [(a, b) for b, lower in enumerate(below) for a in members_of(lower)]
        related = {x for pair in pairs for x in pair}
        relations = [
            f"{names[a]} {'<<' if strictly_below[b] >> a & 1 else '<'} {names[b]}" for a, b in pairs
        ]
        lines = ["; ".join([*relations, *(x for i, x in enumerate(names) if i not in related)])]
        if section in ("repeat", "end"):
            lines.append(" ".join(["in:", *(names[x] for x in self.inputs)]))
        if section in ("start", "repeat"):
            lines.append(" ".join(["out:", *(names[x] for x in self.outputs)]))
        spelled = ("*".join(f"{v}^{e}" for v, e in weight.items()) or "0" for weight in weights)
        others = [
            f"{x}={weight}" for x, weight in zip(names, spelled, strict=True) if weight != "q^1"
        ]
        return list(filter(None, [*lines, f"weight: {' '.join(others)}" if others else ""]))

    def order_on(self, side: list[int]) -> list[list[int]]:
        spend(len(self.names) + len(side) ** 2 / 20)
        down: list[int] = []
        for lower in self.poset.below:
            down.append(lower)
            for x in members_of(lower):
                down[-1] |= down[x]
        return [[down[b] >> a & 1 for a in side] for b in side]


class Member(NamedTuple):
    """Its fixed elements are numbered first, those of the start and then of the end; and then
    each cycle's. `edge` is the interface next to cycle 0, without its lasting elements."""

    poset: Poset
    fixed: int
    width: int
    edge: int

    def cycles(self, first: int, stop: int) -> int:
        return (1 << (stop - first) * self.width) - 1 << self.fixed + first * self.width


class Family:
    def __init__(self, fields: Json) -> None:
        need(fields["kind"] == "poset", "this checker knows no family of that kind")
        self.before, self.repeat, self.ends = (
            list(map(Block, items(fields[key]))) for key in ("before", "repeat", "end")
        )
        self.start = Block(fields["start"])
        self.first = len(self.before)
        self.period = len(self.repeat)
        need(self.period, "no block repeats")
        need(len(self.ends) in (0, 1, self.period), "the end blocks are too few or too many")
        chain = [self.start, *self.repeat, self.repeat[0]]
        need(all(a.fits(b) for a, b in pairwise(chain)), "two blocks do not fit")
        closed = [
            self.start.inputs,
            *(b.inputs + b.outputs for b in self.before),
            *(b.outputs for b in self.ends),
        ]
        need(not any(closed), "a first or a last block has an interface on its open side")
        self.blocks = [*self.before, self.start, *self.repeat, *self.ends]

    def text(self) -> str:
        sections = {
            "before": self.before,
            "start": [self.start],
            "repeat": self.repeat,
            "end": self.ends,
        }
        parts = ([f"[{key}]", *b.lines(key)] for key, blocks in sections.items() for b in blocks)
        return "\n".join(line for part in parts for line in part)

    def has_member(self, n: int) -> bool:
        """For an n from `first` on. The end block may fit only at some points of the cycle."""
        last = self.repeat[(n - self.first - 1) % self.period]
        return not self.ends or last.fits(self.ends[(n - self.first) % len(self.ends)])

    def end_of(self, n: int) -> Block | None:
        if not self.ends:
            return None
        end = self.ends[(n - self.first) % len(self.ends)]
        need(self.repeat[(n - self.first - 1) % self.period].fits(end), f"there is no member {n}")
        return end

    def blocks_of(self, n: int) -> list[Block]:
        need(n >= 0, f"there is no member {n}")
        need(n <= _MOST_BLOCKS, "a member passes the limit on blocks")
        spend(n / 20)
        if n < self.first:
            return [self.before[n]]
        repeated = [self.repeat[i % self.period] for i in range(n - self.first)]
        return [self.start, *repeated, *filter(None, [self.end_of(n)])]

    def size(self, n: int) -> int:
        return sum(len(block.names) - len(block.inputs) for block in self.blocks_of(n))

    def size_and_gain(self, n: int, step: int) -> tuple[int, int]:
        """The elements of member n, and how many more member n + step has."""
        size = self.size(n)
        return size, self.size(n + step) - size

    def ages(self, n: int, step: int) -> tuple[int, set[int]]:
        """For cycles of `step` blocks that end with member n: the most cuts that an element stays
        in the interface, and the places of those that stay for ever, which they must keep."""
        blocks = [self.repeat[(n - self.first + i) % self.period] for i in range(step)]
        spend(sum(len(block.outputs) ** 2 for block in blocks) / 100)
        places = list(range(len(blocks[0].inputs)))
        held: list[int | None] = list(places)
        for block in blocks:
            held = [
                held[block.inputs.index(x)] if x in block.inputs else None for x in block.outputs
            ]
        lasting = {place for place in places if held[place] == place}
        old, age = set(places) - lasting, 0
        while old:
            old, age = {place for place in old if held[place] in old}, age + 1
            need(age <= len(places), "the lasting elements do not keep their places")
        return age, lasting

    def member(self, n: int, step: int = 0, is_falling: bool = False) -> Member:
        """With a `step`, it has cycles of so many blocks, after a few that count as the start."""
        need(self.size(n) <= MOST_ELEMENTS, "a member passes the limit on elements")
        blocks, count = self.blocks_of(n), (n - self.first) // step if step else 0
        head = 1 + (n - self.first) % step if step else len(blocks)
        tail = head + count * step
        cycles = [range(i, i + step) for i in range(head, tail, step or 1)]
        order = [*range(head), *range(tail, len(blocks))]
        order += [i for cycle in (cycles[::-1] if is_falling else cycles) for i in cycle]
        poset, number = glued(blocks, order)
        width = self.size_and_gain(n, step)[1] if step else 0
        lasting = self.ages(n, step)[1] if step else set()
        last = (tail if is_falling else head) - 1
        passing = (x for i, x in enumerate(blocks[last].outputs) if i not in lasting)
        edge = sum(1 << number[last, x] for x in passing)
        return Member(poset, len(poset.below) - count * width, width, edge)


def glued(blocks: list[Block], order: Iterable[int]) -> tuple[Poset, dict[tuple[int, int], int]]:
    """The poset, and the number in it of element x of block i, for blocks in this order."""
    spend(sum(len(block.names) * (1 + len(block.inputs) / 100) for block in blocks))
    new = [(i, x) for i in order for x in range(len(blocks[i].names)) if x not in blocks[i].inputs]
    number = {element: v for v, element in enumerate(new)}
    poset = Poset([blocks[i].poset.weights[x] for i, x in new], [0] * len(new), [0] * len(new))
    for i, block in enumerate(blocks):
        for x, old in zip(block.inputs, blocks[i - 1].outputs, strict=False):
            number[i, x] = number[i - 1, old]
        for own, whole_relation in zip(block.poset[1:], poset[1:], strict=True):
            for b, lower in enumerate(own):
                whole_relation[number[i, b]] |= sum(1 << number[i, a] for a in members_of(lower))
    return poset, number
