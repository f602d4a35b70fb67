"""From a pattern to a `Family` that equals it for every n.

Blocks are read off the cuts, and then compared with the pattern for every n up to a horizon. That
is enough. Two posets are equal if each block's relations hold in the pattern, and each cover of the
pattern is in a block. Both are facts about one window of a member. Past the horizon, the stretch on
one side of any window can be shortened by a period (see `members`), and the family loses whole
cycles there too. So a difference in a long member would show in a shorter one.
"""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from posets.block import Block
from posets.errors import InputError, NoBlocksError, TooLargeError
from posets.family import Family, Unglued, member_size, with_names
from posets.names import Name, spell_name
from posets.patterns.affine import Affine, N
from posets.patterns.cuts import Cutter
from posets.patterns.members import Key, Members
from posets.patterns.pattern import Pattern
from posets.patterns.runs import rhythm_of

_STEP = "step"
# A pattern without blocks is tried for faults on its first members, while they are this small.
_TRIED_MEMBERS, _TRIED_ELEMENTS = 30, 500


def family_of(pattern: Pattern, source: tuple[str, str]) -> Family:
    """For `source`, see `Unglued`."""
    # If even these are too large, that is the error to give.
    for n in range(2):
        pattern.member(n)
    reasons = []
    for falling in (False, True):
        try:
            return _glued(pattern, falling)
        except (NoBlocksError, TooLargeError) as reason:
            reasons.append(reason)
    for n in range(_TRIED_MEMBERS):
        if pattern.most_elements(n) <= _TRIED_ELEMENTS:
            pattern.member(n)
    why = str(reasons[0]) if isinstance(reasons[0], NoBlocksError) else "its members are too large"
    weights = [clause.weight for clause in pattern.clauses if clause.weight is not None]
    return Unglued(pattern.member, weights, source, why)


def _glued(pattern: Pattern, falling: bool) -> Family:
    cutter = Cutter(Members(pattern, rhythm_of(pattern, falling)))
    pattern.check_use(range(cutter.level + 1))
    families, reason = [], None
    for lifted in cutter.liftings():
        try:
            families.append(_Gluing(cutter, lifted).family())
        except NoBlocksError as error:
            reason = reason or error
    if reason and not families:
        raise reason
    return min(families, key=_preference)


def _preference(family: Family) -> tuple[int, bool, int]:
    width = max(len(block.inputs) for block in family.repeat)
    return width, family.end is not None, len(family.repeat)


class _Gluing:
    """The blocks between one choice of cuts. Entry i of a list is for the steps `level` + i."""

    def __init__(self, cutter: Cutter, lifted: Collection[Key]) -> None:
        self._members, self._level, self._moving = cutter.members, cutter.level, cutter.middle.start
        self._cuts, self._longer = cutter.cuts(lifted)
        self._names: dict[str, Name] = {}
        self._created = [later.behind - cut.behind for cut, later in pairwise(self._cuts)]
        self._repeats = [self._repeat(i) for i in range(len(self._created))]
        self._ends = [self._end(i) for i in range(len(self._created))]
        # The steps of the elements that the cuts leave to later blocks, or share with them.
        used = ({*member} - behind | {*interface} for member, behind, interface in self._cuts)
        self._steps = {self._members.step(key) for keys in used for key in keys}

    def family(self) -> Family:
        """With as few members ahead of its start as can be."""
        members = self._members
        for first in range(self._level + 1):
            last = self._horizon(first)
            # Blocks that do not fit together are one more way for a start to be too early.
            with suppress(InputError):
                family = self._starting_at(first)
                ns = (first, last, *range(first + 1, last))
                if family and all(self._agrees(family, n) for n in ns):
                    return family
        for n in range(last):
            members.poset(n)
        raise NoBlocksError("no cut of its members repeats")

    def _horizon(self, first: int) -> int:
        """In a longer member, every window has a stretch beside it that can be shortened."""
        members, steps = self._members, self._steps
        fixed = max([0, *(step for step in steps if step < self._moving)])
        lag = self._level - min([self._level, *(step for step in steps if step >= self._moving)])
        # Blocks may lag behind the pattern's own steps, or run ahead of them as far as its tail.
        head = max(first + members.tail, fixed + 1, members.head)
        window = lag + members.period + members.tail
        return head + members.depth + window + members.depth + lag + members.tail

    def _agrees(self, family: Family, n: int) -> bool:
        wanted = self._members.poset(n)
        # The size shows if two elements of the blocks have been given one name.
        return member_size(family, n) == len(wanted) and family.member(n) == wanted

    def _starting_at(self, first: int) -> Family | None:
        period, level = len(self._repeats), self._level
        kept = set(self._cuts[0].behind)
        for step in range(first, level):
            i = (step - level) % period
            kept -= set(self._shifted(self._created[i], step - level - i))
        phase = (first - level) % period
        outputs = self._shifted(self._cuts[phase].interface, first - level - phase)
        if not kept.issuperset(outputs):
            return None
        names = {key: self._name(key, None) for key in kept}
        start = Block(self._longer.subposet(kept).relabel(names), (), [names[x] for x in outputs])
        repeats, ends = (x[phase:] + x[:phase] for x in (self._repeats, self._ends))
        length = _shortest_period(list(zip(repeats, ends, strict=True)))
        end: Any = ends[0] if len(set(ends)) == 1 else ends[:length]
        if all(len(block.poset) == len(block.inputs) for block in ends):
            end = None
        before = map(self._members.poset, range(first))
        family = Family(repeats[:length], start=start, end=end, before=before)
        return with_names(family, self._names)

    def _repeat(self, i: int) -> Block:
        """The block after cut i."""
        inputs, outputs = self._cuts[i].interface, self._cuts[i + 1].interface
        names = {key: self._name(key, self._level + i + 1) for key in {*inputs, *self._created[i]}}
        poset = self._longer.subposet(names).relabel(names)
        return Block(poset, [names[key] for key in inputs], [names[key] for key in outputs])

    def _end(self, i: int) -> Block:
        member, behind, inputs = self._cuts[i]
        keys = {*member} - behind | {*inputs}
        names = {key: self._name(key, self._level + i, key not in inputs) for key in keys}
        return Block(member.subposet(keys).relabel(names), [names[key] for key in inputs])

    def _shifted(self, keys: Iterable[Key], steps: int) -> list[Key]:
        members = self._members
        return [
            key._replace(place=key.place + steps * members.runs[key.run].rate)
            if members.step(key) >= self._moving
            else key
            for key in keys
        ]

    def _name(self, key: Any, step: int | None, is_last: bool = False) -> str:
        """What a block calls the element, if the block comes at this step; None is the start."""
        run, place = self._members.runs[key.run], Affine(key.place)
        if key.is_from_tail:
            place = run.last - place
        elif step is not None and self._members.step(key) >= self._moving:
            place += (Affine.variable(_STEP) - step) * run.rate
        index = run.at(place)
        if is_last:
            index = tuple(part.substituted({N: Affine.variable(_STEP)}) for part in index)
        name = run.stem, tuple((part.constant, part[_STEP], part[N]) for part in index)
        self._names[spell_name(name)] = name
        return spell_name(name)


def _shortest_period(items: Sequence[object]) -> int:
    turns = range(1, len(items) + 1)
    return next(k for k in turns if [*items[k:], *items[:k]] == list(items))
