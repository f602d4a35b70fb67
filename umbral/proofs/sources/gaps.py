"""Systems for a family with arithmetic, and the step for an induction on its F_n.

The transfer matrix is valid if the blocks reach only finitely many lists of parts on an interface.

Undoing is valid for any steps. After k blocks are undone, f_n is a row of coefficients times the
functions of some states at some points. The points are guessed to be a b^m after m more cycles.
One cycle is then undone with b^m as a variable, and must lead to the points for m + 1. For the
counts every variable is 1, which is allowed if no coefficient has a pole there.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from math import lcm, prod
from typing import NamedTuple

from flint import fmpz_mpoly

from posets.errors import InputError
from posets.gaps.systems import Blocks, Constrained
from umbral.algebra.monomials import monomial, power
from umbral.algebra.rational import term
from umbral.gaps import members
from umbral.gaps.parts import Crossing, Sums, Unbounded
from umbral.gaps.steps import Steps, steps_if_any
from umbral.gaps.undoing import Node, Row, Undoing
from umbral.holonomic.ring import Polynomial, Undecided
from umbral.holonomic.systems import System
from umbral.notation.formulas import tree
from umbral.proofs import sequence as sequences
from umbral.proofs.proof import HasRecurrence, HasSystem, Proof
from umbral.proofs.prose import say, span
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.structure.interfaces import MOST_STATES, states_and_matrix
from umbral.runtime.resources import current
from umbral.transfer.symbolic.matrices import multiply_out
from umbral.transfer.symbolic.recurrences import Recurrence
from umbral.transfer.symbolic.stepwise import Stages

_MOST_POINTS = 4  # for each state
# The points must settle within so many blocks, and the states come round within so many cycles.
_MOST_BLOCKS, _LONGEST_ROUND = 40, 6
# Steps are multiplied out, so that their differences of series can cancel, up to so many states.
_MOST_MULTIPLIED = 24
# The umbral step is compared with `inequalities` on members of at most so many elements.
_LARGEST_COMPARED = 10


def blocks_of(family: Constrained) -> Blocks | None:
    """Those that every proof about the family uses."""
    steps = steps_if_any(family)
    return steps.blocks if steps else family.some_blocks()


def steps_to_try(family: Constrained) -> list[int]:
    """Lengths of classes of n. The states that are needed may come round only after some cycles."""
    if not (blocks := blocks_of(family)):
        return []
    period, steps = lcm(len(blocks.repeat), family.period()), steps_if_any(family)
    # Differences of series would make very many points within a long round.
    longest = 1 if steps and steps.has_differences_of_series else _LONGEST_ROUND
    return [period * k for k in range(1, longest + 1)]


def transfer_matrix(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    family, ring = _family_of(sequence), sequence.ring
    if not (blocks := blocks_of(family)) or step % len(blocks.repeat):
        return None
    if sequence.max_part is None and (steps := steps_if_any(family)) and not steps.has_floor:
        return None  # Nothing holds its parts down.
    period, depth = len(blocks.repeat), (residue - blocks.first) % step
    pieces = [blocks.start, *blocks.repeat, blocks.ends[depth % period]]
    if sequence.is_numbers:
        pieces = [piece._replace(weights=((),) * len(piece.names)) for piece in pieces]
    start, *cycle, end = (Crossing(x, ring.variables, sequence.max_part) for x in pieces)
    one = term((), ring.variables)

    def through(numbers: range, sums: Sums) -> dict[tuple[int, ...], Polynomial]:
        for number in numbers:
            sums = cycle[number % period].after(sums)
        return {parts: ring.embedded(value, ring.variables) for parts, value in sums.items()}

    try:
        initial = through(range(depth), start.sums(()))
        turn = range(depth, depth + step)
        if not (closed := states_and_matrix(initial, lambda parts: through(turn, {parts: one}))):
            return None
        states, matrix = closed
        ends = [through(range(0), end.sums(parts)) for parts in states]
    except Unbounded:
        return None
    system = System(
        ring,
        blocks.first + depth,
        step,
        matrix,
        ring.one,
        {j: sums[()] for j, sums in enumerate(ends) if sums},
        ring.one,
        [initial.get(parts, 0 * ring.one) for parts in states],
    )
    legend = say(
        "A state lists the parts of {} in turn. Its entry of {} sums the solutions that have "
        "those, up to the last repeated block.",
        ", ".join(pieces[-1].names[v] for v in pieces[-1].inputs) or "no element",
        tree.name("v"),
    )
    names = tuple((", ".join(map(str, parts)) or "none",) for parts in states)
    reason = say("A transfer matrix records the parts on an interface.")
    claim, data = HasSystem(sequence, system, legend, names), {"states": list(map(list, states))}
    return Proof("transfer matrix with gaps", claim, reason, data)


def undone_blocks(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    family, own = _family_of(sequence), sequence.ring.variables
    if not (steps := _steps_to_undo(family)) or step % len(steps.repeat):
        return None
    images = dict.fromkeys(members.variables_of(family) if sequence.is_numbers else (), ())
    undoing = Undoing(steps, images, (*own, *map(_to_the_m, own)))
    period, depth = len(steps.repeat), (residue - steps.blocks.first) % step
    # The last blocks of a member, which are no whole cycle; and each cycle ahead of those.
    lead = sum((steps.repeat[k % period] for k in range(depth)), ())
    cycle = sum((steps.repeat[k % period] for k in range(step)), ())
    most = min(_MOST_POINTS * len(steps.start[-1].matrix.targets), MOST_STATES)
    with suppress(ZeroDivisionError):
        last = undoing.through(lead, undoing.ending(depth % period))
        nodes = last.nodes
        for skipped in range(max(_MOST_BLOCKS // step, 2)):
            current().report("following the points", skipped, _MOST_BLOCKS)
            following = undoing.through(cycle, Row(nodes, {}, Counter())).nodes
            if len(following) > most:
                break
            if found := _settled(undoing, cycle, steps.start, nodes, following):
                first = steps.blocks.first + depth + skipped * step
                initial = undoing.through(cycle * skipped, last)
                return _proof(question, _system(question, first, found, initial), steps, nodes)
            nodes = following
    return None


def _steps_to_undo(family: Constrained) -> Steps | None:
    """Differences of series make ever more points, unless they cancel within each block."""
    steps = steps_if_any(family)
    if not steps or not steps.has_differences_of_series:
        return steps
    stages = chain(steps.start, *steps.repeat, *steps.ends)
    if any(len(stage.matrix.targets) > _MOST_MULTIPLIED for stage in stages):
        return None
    repeat, ends = (tuple(map(_multiplied, blocks)) for blocks in (steps.repeat, steps.ends))
    return steps._replace(start=_multiplied(steps.start), repeat=repeat, ends=ends)


class _Settled(NamedTuple):
    """Each node at step m, undone through a cycle and through the start."""

    moved: list[Row]
    started: list[Row]
    place: dict[Node, int]  # of the nodes at step m + 1


def _settled(
    undoing: Undoing, cycle: Stages, start: Stages, now: Sequence[Node], later: Sequence[Node]
) -> _Settled | None:
    """If each point goes on for ever as it does from `now` to `later`."""
    if (nodes := _moving(now, later, now)) is None:
        return None
    place = {node: j for j, node in enumerate(_moving(now, later, later) or ())}
    units = [Row(nodes, {i: undoing.one}, Counter()) for i in range(len(nodes))]
    moved, started = ([undoing.through(block, unit) for unit in units] for block in (cycle, start))
    if any(node not in place for row in moved[:1] for node in row.nodes):
        return None
    # A factor 1 - b^m would be 0 at m = 0.
    factors = (m for row in (*moved[:1], *started[:1]) for m in row.below)
    if any(all(name.endswith(_to_the_m("")) for name, _ in m) for m in factors):
        return None
    return _Settled(moved, started, place)


def _system(question: Question, first: int, found: _Settled, initial: Row) -> System:
    ring, size = question.sequence.ring, len(initial.nodes)
    variables = (*ring.variables, *map(_to_the_m, ring.variables))

    def embedded(value: fmpz_mpoly) -> Polynomial:
        return value.compose(*ring.context.gens()[: len(variables)], ctx=ring.context)

    def entries(row: Row) -> dict[int, Polynomial]:
        return {j: embedded(entry) for j, entry in row.numerators.items() if entry}

    def divisors(rows: Sequence[Row]) -> list[Polynomial]:
        """All the rows have the same."""
        return [1 - embedded(term(m, variables)) for x in rows[:1] for m in x.below.elements()]

    matrix: list[dict[int, Polynomial]] = [{} for _ in range(size)]
    for i, row in enumerate(found.moved):
        for j, entry in entries(row).items():
            matrix[found.place[row.nodes[j]]][i] = entry
    vector = entries(initial)
    return System(
        ring,
        first,
        question.step,
        matrix,
        prod(divisors(found.moved), start=ring.one),
        {i: entry for i, row in enumerate(found.started) for entry in entries(row).values()},
        prod(divisors(found.started), start=ring.one),
        [vector.get(i, 0 * ring.one) for i in range(size)],
        divisors([initial]),
    )


def _proof(question: Question, system: System, steps: Steps, nodes: Sequence[Node]) -> Proof:
    legend = say(
        "The entries of {} are the coefficients of the start's functions, in the states of `umbral "
        "recurrence`, once all later blocks are undone.",
        tree.name("v"),
    )
    states = steps.start[-1].matrix.targets
    names = tuple((str(states[state]) or "none",) for state, _ in nodes)
    reason = say("Undo the umbral steps from the last block back; the same states come round.")
    return Proof("undoing the blocks", HasSystem(question.sequence, system, legend, names), reason)


def _moving(
    now: Sequence[Node], later: Sequence[Node], start: Sequence[Node]
) -> tuple[Node, ...] | None:
    """The nodes of `start` times b^m, where each b leads from `now` to `later`."""
    if [state for state, _ in now] != [state for state, _ in later]:
        return None
    found = []
    for (state, point), (_, old), (_, new) in zip(start, now, later, strict=True):
        growths = [monomial(b + power(a, -1)) for a, b in zip(old, new, strict=True)]
        if any(e < 0 for growth in growths for _, e in growth):
            return None
        powers = (tuple((_to_the_m(v), e) for v, e in growth) for growth in growths)
        found.append((state, tuple(monomial(a + b) for a, b in zip(point, powers, strict=True))))
    return tuple(found)


def _to_the_m(variable: str) -> str:
    return f"{variable}^m"


def _multiplied(stages: Stages) -> Stages:
    return (stages[-1]._replace(matrix=multiply_out([stage.matrix for stage in stages])),)


def _family_of(sequence: sequences.Sequence) -> Constrained:
    assert isinstance(sequence.family, Constrained)
    return sequence.family


def has_plain_marks(family: Constrained) -> bool:
    """Whether the x's of its recurrence are those of `gf --catalytic`."""
    steps = steps_if_any(family)
    return bool(steps and steps.blocks.marked and not any(map(any, steps.shifts)))


def step_with_gaps(family: Constrained, recurrence: Recurrence) -> Proof:
    """Raises Undecided if the recurrence disagrees with `inequalities`, which shares no step."""
    if not has_plain_marks(family):
        raise Undecided("the x's of its recurrence do not mark the parts of the outputs themselves")
    ns = range(recurrence.first, recurrence.first + 3 * len(recurrence.matrices) + 1)
    compared = [n for n in ns if family.size(n) <= _LARGEST_COMPARED]
    for n in compared:
        with suppress(InputError):  # A member that diverges is reported by whatever needs it.
            if recurrence.member_function(n) != members.function_of(family.system(n)):
                raise Undecided(
                    f"the umbral recurrence disagrees with `inequalities` at n = {n}, so nothing "
                    "is concluded from it. This is a fault in umbral; please report it"
                )
    test = say("its members are too large for a test of it")
    if compared:
        test = say("it agrees with `inequalities` for {}", span(compared[0], compared[-1]))
    reason = say("Take the umbral recurrence; {}.", test)
    return Proof("umbral step with gaps", HasRecurrence(family, recurrence), reason)
