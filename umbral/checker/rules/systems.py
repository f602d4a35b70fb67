"""Rebuild a system from the blocks, and compare it with the certificate's, entry by entry."""

from collections.abc import Iterable
from math import prod

from umbral.checker.algebra.quotients import Quotient
from umbral.checker.claims import System, row_at
from umbral.checker.members.counting import Descent, Row, State, crossing, through
from umbral.checker.members.families import members_of
from umbral.checker.reading import Json, Rejected, flag, items, need, whole

_MOST_STATES, _MOST_ELEMENTS = 2000, 5000


def periodic_lattice(system: System, data: Json) -> None:
    """The four conditions of the lemma in docs/proofs.md, and then the values."""
    sequence, family, step = system.sequence, system.sequence.family, system.step
    need(sequence.bound is None, "a periodic lattice takes no bound")
    ring = sequence.ring
    near = whole(data["near"], 1, _MOST_ELEMENTS)
    is_falling = flag(data["falling"])
    age, count = family.ages(system.first, step)[0], (system.first - family.first) // step
    need(count >= max(age, 1), "the first member is too short")

    def descent(cycles: int) -> Descent:
        n = system.first + (cycles - count) * step
        need(family.size(n) <= _MOST_ELEMENTS, "a member passes the limit on elements")
        member = family.member(n, step, is_falling)
        return Descent(member, sequence.letter, ring, member.cycles(min(near, cycles), cycles))

    length = max(count, near + 2 * age + 1)
    longest, own = descent(length), descent(count)
    member, size = own.member, len(own.member.poset.below)
    fixed, far = (1 << member.fixed) - 1, longest.member.cycles(near, length)
    need(member.width, "the cycle adds no element")

    def mask(elements: Json) -> int:
        return sum({1 << whole(x, 0, size - 1) for x in items(elements)})

    states = [(mask(s["done"]), mask(s["marked"])) for s in items(data["states"], system.size)]
    # Condition 1 was tested by `ages`. These are ideals of one level, and meet condition 2.
    for done, marked in states:
        is_ideal = not any(member.poset.below[x] & ~done for x in members_of(done))
        need(is_ideal and not done & marked & ~fixed, "a state is no ideal with marks")
        need(done.bit_count() == states[0][0].bit_count(), "the states are not on one level")
        need(not done & far, "the descent reaches the far end")
        need(not member.edge & (marked | ~done), "a state has not left the lower end behind")
    place, visited = {state: i for i, state in enumerate(states)}, set[State]()
    growth = ring.one
    if sequence.letter in "fW":
        exponents = own.weight(member.cycles(0, 1)).above.monomial(0)
        growth = ring.monomial(map(int, exponents[: ring.size]), 1)

    def descend(level: list[State], steps: int) -> tuple[list[State], list[Row], Quotient]:
        matrix, divisor = [{i: ring.one} for i in range(len(level))], ring.one
        for _ in range(steps):
            visited.update(level, ((done, 0) for done, _ in level))
            level, rows, divisors = own.level(level, growth)
            need(len(level) <= _MOST_STATES, "a level has too many states")
            matrix = [combined((entry, rows[j]) for j, entry in row.items()) for row in matrix]
            divisor *= prod(divisors, start=ring.one)
        need(not any(marked & far for _, marked in level), "the descent reaches the far end")
        return level, matrix, divisor

    # Condition 3: a cycle further down, the states are the same ones again.
    cut, (output,), output_divisor = descend([(0, 0)], states[0][0].bit_count())
    further, matrix, divisor = descend(states, member.width)
    need(not any(member.cycles(0, 1) & ~done for done, _ in further), "the first cycle is not done")

    def moved_back(mask: int) -> int:
        return mask & fixed | mask >> member.width & ~fixed

    moved = [(moved_back(done), moved_back(marked)) for done, marked in further]
    need(all(state in place for state in (*cut, *moved)), "the states are not closed")
    # Condition 4; and the members that are shorter than the lemma's have the same moves.
    for done, marked in visited:
        reached = marked | sum(1 << x for x in longest.minimal(done))
        need(not reached & far, "the descent reaches the far end")
    for cycles in range(count + 1, length + 1):
        longer = descent(cycles)
        is_same = all(longer.moves(state) == own.moves(state) for state in visited)
        need(is_same, "a longer member has other moves")
    output = {place[cut[j]]: entry for j, entry in output.items()}
    matrix = [row_at({place[moved[j]]: entry for j, entry in row.items()}, 1, 1) for row in matrix]
    need_same(system, matrix, divisor.at(1, 1), output, output_divisor, *own.values(states))


def transfer_matrix(system: System, data: Json) -> None:
    """A state is the parts on the interface. A block sees the earlier ones only through those."""
    sequence, family, ring = system.sequence, system.sequence.family, system.sequence.ring
    bound, one = sequence.bound, ring.one
    if bound is None:
        raise Rejected("a transfer matrix needs a bound")
    options = sequence.letter, bound, ring
    given = items(data["states"], system.size)
    states = [tuple(whole(part, 0, bound) for part in items(parts)) for parts in given]
    place, end = {parts: i for i, parts in enumerate(states)}, family.end_of(system.first)
    depth = system.first - family.first
    cycle = [family.repeat[(depth + i) % family.period] for i in range(system.step)]
    start = through(family.blocks_of(system.first)[: depth + 1], {(): one}, *options)
    matrix, output = [Row() for _ in states], Row()
    need(len(place) == len(states), "a state is listed twice")
    need(all(parts in place for parts in start), "the states are not closed")
    for j, parts in enumerate(states):
        for after, weight in through(cycle, {parts: one}, *options).items():
            need(after in place, "the states are not closed")
            matrix[place[after]][j] = weight
        output[j] = sum(crossing(end, parts, *options).values(), one * 0) if end else one
    need_same(
        system, matrix, one, output, one, [start.get(parts, one * 0) for parts in states], one
    )


def combined(multiples: Iterable[tuple[Quotient, Row]]) -> Row:
    total: Row = {}
    for factor, row in multiples:
        for j, entry in row.items():
            total[j] = factor * entry + total.get(j, 0)
    return {j: entry for j, entry in total.items() if entry}


def need_same(
    system: System,
    matrix: list[Row],
    divisor: Quotient,
    output: Row,
    output_divisor: Quotient,
    initial: list[Quotient],
    initial_divisor: Quotient,
) -> None:
    """The system must have these entries, over these divisors."""

    def is_same(own: Row, own_divisor: Quotient, given: Row, given_divisor: Quotient) -> bool:
        ratio = own_divisor / given_divisor
        return not combined([(Quotient(ratio.below), own), (Quotient(-ratio.above), given)])

    need(not (divisor * output_divisor).past_zeros(), "the series diverges")
    complaint = "the {} is not that of the blocks".format
    for own, given in zip(matrix, system.matrix, strict=True):
        need(is_same(own, divisor, given, system.divisor), complaint("matrix"))
    need(is_same(output, output_divisor, system.output, system.output_divisor), complaint("output"))
    own, given = dict(enumerate(initial)), dict(enumerate(system.initial))
    need(is_same(own, initial_divisor, given, system.initial_divisor), complaint("initial vector"))
