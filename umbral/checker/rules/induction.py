"""Rebuild the umbral step from the blocks, and check an induction on it.

A *face* sorts an interface into groups with equal parts, from the least up. On each face of a
block's inputs, the sum over its new elements is a combination of exponentials in the groups' parts.
The recurrence is right if its terms give that same combination, on every face that a member has.
"""

from collections.abc import Iterator
from functools import cache
from math import prod
from typing import NamedTuple

from umbral.checker.algebra.formulas import Evaluation
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import Terms, rational
from umbral.checker.claims import SIGNS, Catalytic, Sorting, marks
from umbral.checker.members.counting import weight_of
from umbral.checker.members.families import Block, Poset, glued, members_of
from umbral.checker.members.gap_families import GapFamily
from umbral.checker.reading import MOST_MEMBERS, Json, NotReplayed, items, need, spend, whole
from umbral.checker.rules import gap_rules

_MOST_SUMMANDS, _LARGEST_COUNTED, _MOST_COUNTED_BLOCKS = 300_000, 8, 100
# So many more members are compared if an inductive step has to be assumed.
_TESTED = 5

Face = tuple[frozenset[int], ...]
Bases = tuple[Quotient, ...]
Exponentials = dict[Bases, Quotient]
"""The coefficient of the product of base^part, with one base for each group of the inputs."""
Key = tuple[Face, Quotient, Bases]
"""The face of the outputs, the base of a bound y, and those of some groups of the inputs."""
Term = tuple[int, list[Quotient], Quotient]
"""The state that it reads, its arguments, and its coefficient."""


class Piece(NamedTuple):
    """As much of a block as is summed over."""

    poset: Poset
    inputs: list[int]
    outputs: list[int]


def umbral_step(claim: Catalytic, _: Json) -> None:
    family, steps = claim.family, items(claim.fields["steps"], claim.family.period)
    waiting = [(0, face) for face in _sums(family.start, (), claim.ring)]
    for phase, face in waiting:  # The list grows as faces are reached.
        following = (phase + 1) % family.period
        sums = _sums(family.repeat[phase], face, claim.ring)
        spend(len(sums) * len(waiting) / 100)
        waiting += [(following, new) for new in sums if (following, new) not in waiting]
        for state, row in zip(claim.states[following], items(steps[phase]), strict=True):
            is_right = _in_state(sums, state, claim.ring) == _claimed(claim, row, phase, face)
            need(is_right, "the recurrence is not that of the blocks")
        if (row := items(claim.fields["ends"], family.period)[phase]) is not None:
            end = family.end_of(family.first + phase)
            expected = {(claim.ring.one,) * len(face): claim.ring.one}
            if end:
                expected = _in_state(_sums(end, face, claim.ring), Sorting([], []), claim.ring)
            is_right = expected == _claimed(claim, row, phase, face)
            need(is_right, "the last step is not that of the blocks")


def induction(claim: Catalytic, data: Json, recurrence: Catalytic) -> None:
    """The step holds identically from some n on, and the members up to that n are compared."""
    own, other = ((c.family, c.states, c.ring.variables) for c in (claim, recurrence))
    need(own == other, "the recurrence is that of something else")
    claim.recurrence = recurrence
    ring = claim.ring
    step = whole(data["step"], 1, MOST_MEMBERS)
    last = claim.start + claim.family.period
    need(step % len(claim.rows) == 0, "a step is not a whole number of cycles")
    try:
        for n in range(step):
            rows = recurrence.fields["steps"][claim.phase(n - 1)]
            for formula, row in zip(claim.row(n), rows, strict=True):
                left = Evaluation(ring)(formula, n=ring.m * step + n)
                difference = left.minus(applied(claim, row, n - 1, step))
                if difference.parts:
                    raise NotReplayed
                last = max(last, n + step * (difference.valid_from() - 1))
    except NotReplayed:
        _compare_members(claim, recurrence, last + _TESTED)
        raise
    _compare_members(claim, recurrence, last)


def count_first_members(claim: Catalytic) -> None:
    """A second test, which takes each member as one block."""
    family = claim.family
    if isinstance(family, GapFamily):
        gap_rules.count_first_members(claim, family)
        return
    for n in range(claim.start, claim.start + family.period + 1):
        if n - family.first > _MOST_COUNTED_BLOCKS:
            return
        repeated = (family.repeat[i % family.period] for i in range(n - family.first))
        blocks = [family.start, *repeated]
        if sum(len(b.names) - len(b.inputs) for b in blocks) > _LARGEST_COUNTED:
            return
        poset, number = glued(blocks, range(len(blocks)))
        outputs = [number[len(blocks) - 1, x] for x in blocks[-1].outputs]
        sums = _sums(Piece(poset, [], outputs), (), claim.ring)
        for state, formula in zip(claim.states[claim.phase(n)], claim.row(n), strict=True):
            value = Evaluation(claim.ring)(formula, n=claim.ring.one * n).quotient()
            counted = _in_state(sums, state, claim.ring).get((), 0)
            need(value == counted, f"a formula is wrong at n = {n}")


def applied(claim: Catalytic, row: Json, n: int, step: int) -> Terms:
    """A row of the recurrence, on the formulas for F at n + step * m."""
    ring, total = claim.ring, rational(claim.ring, claim.ring.one * 0)
    for state, arguments, coefficient in _terms(claim, row, claim.phase(n)):
        given = dict(zip(marks(len(arguments)), arguments, strict=True))
        inner = Evaluation(ring)(claim.row(n)[state], n=ring.m * step + n, **given)
        total = total.plus(inner.times(rational(ring, coefficient)))
    return total


def _compare_members(claim: Catalytic, recurrence: Catalytic, last: int) -> None:
    ring, family = claim.ring, claim.family
    need(last - family.first <= MOST_MEMBERS // 10, "too many members would have to be compared")
    if isinstance(family, GapFamily):
        values = [family.in_state(family.first, x.conditions, ring) for x in claim.states[0]]
    else:
        start = _sums(family.start, (), ring)
        values = [_in_state(start, x, ring).get((), ring.one * 0) for x in claim.states[0]]
    for n in range(family.first, last + 1):
        for formula, value in zip(claim.row(n), values, strict=True) if n >= claim.start else ():
            claimed = Evaluation(ring)(formula, n=ring.one * n).quotient()
            need(claimed == value, f"a formula is wrong at n = {n}")
        phase = claim.phase(n)
        rows = (_terms(claim, row, phase) for row in recurrence.fields["steps"][phase])
        if n < last:
            values = [
                sum((c * _at(values[s], arguments, ring) for s, arguments, c in row), ring.one * 0)
                for row in rows
            ]


def _at(value: Quotient, arguments: list[Quotient], ring: Ring) -> Quotient:
    given = dict(zip(marks(len(arguments)), arguments, strict=True))
    return value.substituted([given.get(v, ring.variable(v)) for v in ring.variables])


def _terms(claim: Catalytic, row: Json, phase: int) -> list[Term]:
    ring, width, found = claim.ring, len(claim.family.repeat[phase].inputs), []
    for term in items(row):
        state = whole(term["state"], 0, len(claim.states[phase]) - 1)
        exponents = (items(x, ring.size) for x in items(term["arguments"], width))
        arguments = [ring.monomial(map(whole, x)) for x in exponents]
        above, below = map(ring.read, items(term["coefficient"], 2))
        need((above / below).is_constant(), "a coefficient depends on m")
        found.append((state, arguments, above / below))
    return found


def _claimed(claim: Catalytic, row: Json, phase: int, face: Face) -> Exponentials:
    found, one = Exponentials(), claim.ring.one
    for state, arguments, coefficient in _terms(claim, row, phase):
        if _has(claim.states[phase][state], face):
            bases = tuple(prod((arguments[i] for i in group), start=one) for group in face)
            found[bases] = coefficient + found.get(bases, 0)
    return {bases: c for bases, c in found.items() if c}


def _has(state: Sorting, face: Face) -> bool:
    level = {place: i for i, group in enumerate(face) for place in group}
    pairs = zip(state.order, state.order[1:], state.signs, strict=False)
    spend()
    return all(SIGNS[sign](level[a], level[b]) for a, b, sign in pairs)


def _in_state(sums: dict[Face, Exponentials], state: Sorting, ring: Ring) -> Exponentials:
    """The faces of a state together, with 1 for the variable that stood in for weight 0."""
    together, found = Exponentials(), Exponentials()
    for face in (face for face in sums if _has(state, face)):
        for bases, c in sums[face].items():
            together[bases] = c + together.get(bases, 0)
    images = list(map(ring.variable, ring.variables))
    for bases, c in together.items():
        plain = tuple(base.substituted(images) for base in bases)
        try:
            found[plain] = c.substituted(images) + found.get(plain, 0)
        except ZeroDivisionError:
            raise NotReplayed from None
    return {bases: c for bases, c in found.items() if c}


def _sums(block: Block | Piece, face: Face, own: Ring) -> dict[Face, Exponentials]:
    """For each face of the outputs: the sum over the new elements, with xi for output i."""
    ring, (weights, below, strictly_below) = Ring([*own.variables, "#"]), block.poset
    one, work = ring.one, 0
    factors = [
        one if x in block.inputs else weight_of([weight or {"#": 1}], ring)
        for x, weight in enumerate(weights)
    ]
    for x, mark in zip(block.outputs, marks(len(block.outputs)), strict=True):
        factors[x] *= ring.variable(mark)
    groups = [sum(1 << block.inputs[i] for i in group) for group in face]
    inputs = sum(1 << x for x in block.inputs)

    def lowest_groups(left: int) -> Iterator[int]:
        """The sets that can share the least part: ideals with no strict relation inside."""
        found, seen = [0], {0}
        for group in found:
            for x in members_of(left & ~group):
                is_free = not (below[x] & left & ~group or strictly_below[x] & left)
                if is_free and (larger := group | 1 << x) not in seen:
                    seen.add(larger)
                    found.append(larger)
                    yield larger

    @cache
    def above(left: int, k: int) -> dict[Key, Quotient]:
        """The sum over what is left, which has the inputs from group k on, with all parts above y.
        It is valid for any y below the part of group k."""
        nonlocal work
        found: dict[Key, Quotient] = {} if left else {((), one, ()): one}

        def add(key: Key, value: Quotient) -> None:
            found[key] = value + found.get(key, 0)

        for group in lowest_groups(left):
            if (work := work + 1) > _MOST_SUMMANDS:
                raise NotReplayed
            is_input = bool(group & inputs)
            if is_input and group & inputs != groups[k]:
                continue
            tied = frozenset(i for i, x in enumerate(block.outputs) if group >> x & 1)
            weight = prod((factors[x] for x in members_of(group)), start=one)
            for (outer, y, bases), c in above(left ^ group, k + is_input).items():
                outer, base, work = (tied, *outer) if tied else outer, weight * y, work + 1
                if is_input:
                    add((outer, one, (base, *bases)), c)
                    continue
                # A geometric series, from y + 1 up to the part of group k, or else for ever.
                add((outer, base, bases), c * base / (one - base))
                if bases:
                    add((outer, one, (bases[0] * base, *bases[1:])), c / (base - 1))
        return found

    sums: dict[Face, Exponentials] = {}
    for (outer, y, bases), c in above((1 << len(weights)) - 1, 0).items():
        # Every part is above y = -1.
        sums.setdefault(outer, {})[bases] = c / y + sums.get(outer, {}).get(bases, 0)
    return sums
