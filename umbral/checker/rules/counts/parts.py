"""A family that falls into parts. That is taken on trust; the product of their systems is
checked."""

from math import factorial, prod

from umbral.checker.algebra.quotients import Quotient
from umbral.checker.algebra.terms import run
from umbral.checker.claims import System, row_at
from umbral.checker.members.counting import Row, dot
from umbral.checker.reading import MOST_MEMBERS, Json, need
from umbral.checker.rules.systems import need_same


def disjoint_union(system: System, _: Json, *parts: System) -> str:
    """Counts are multiplied by the number of shuffles too."""
    ring = system.sequence.ring
    first = step = ring.one
    for own in (system, *parts) if system.sequence.letter == "e" else ():
        size, gain = _size(own, system)
        sign = 1 if own is system else -1
        first *= (ring.one * factorial(size)) ** sign
        step *= run(ring.m, size + 1, gain, gain) ** sign
    _need_product(system, parts, first, step)
    return "disjoint union"


def ordinal_sum(system: System, _: Json, *parts: System) -> str:
    need(system.sequence.letter == "e", "the argument is about something else")
    _need_product(system, parts, system.sequence.ring.one, system.sequence.ring.one)
    return "ordinal sum"


def _need_product(
    system: System, parts: tuple[System, ...], first: Quotient, step: Quotient
) -> None:
    """It must be the Kronecker product of the parts, and of a term with this start and quotient."""
    sequence, one = system.sequence, system.sequence.ring.one
    need(
        len(parts) > 1 and prod(part.size for part in parts) == system.size, "a premise is missing"
    )
    matrix, output, initial = [{0: step}], {0: one}, [first]
    for part in parts:
        own, other = ((s.letter, s.bound, s.ring.variables) for s in (sequence, part.sequence))
        need(own == other, "a premise is about something else")
        skipped, vector = (system.first - part.first) // part.step, part.initial
        is_covered = part.step == system.step and part.covers(system.first)
        need(is_covered and 0 <= skipped <= MOST_MEMBERS, "a premise is about other members")
        for m in range(skipped):
            vector = [dot(row_at(row, m), vector, one) / part.divisor.at(m) for row in part.matrix]
        rows = [_moved(row, part.divisor, skipped) for row in part.matrix]
        matrix = [_pairs(a, b, part.size) for a in matrix for b in rows]
        output = _pairs(output, _moved(part.output, part.output_divisor, skipped), part.size)
        initial = [a * b / part.initial_divisor for a in initial for b in vector]
    sizes = [_size(part, system) for part in parts]
    need(
        tuple(map(sum, zip(*sizes, strict=True))) == _size(system, system),
        "the parts do not add up",
    )
    need_same(system, matrix, one, output, one, initial, one)


def _moved(row: Row, divisor: Quotient, skipped: int) -> Row:
    return {j: (entry / divisor).at(skipped, 1) for j, entry in row.items()}


def _pairs(row: Row, other: Row, size: int) -> Row:
    return {i * size + j: a * b for i, a in row.items() for j, b in other.items()}


def _size(part: System, system: System) -> tuple[int, int]:
    """That of the system's first member in the part's family, and its gain in a step."""
    return part.sequence.family.size_and_gain(system.first, system.step)
