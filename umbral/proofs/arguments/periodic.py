"""The system of a periodic lattice, for f_n, W_n, the counts and h*.

Let H(U, T) sum the P-partitions of a filter U whose parts are positive on a filter T. Take the
minimal elements x of U outside T in turn. Either x has part 0, and goes, while what is strictly
above it joins T; or x is positive, and all above it joins T. At last T = U, and

    H(U, U) = z H(U, {}),    where z is the weight of U.

So the states with k elements depend only on those with k - 1, over 1 - z. Leaving that divisor out
gives W_n, and with z = t it gives h*. The counts need only U.

Cut a member into *cells*, numbered from the top: the start or the end, the cycles, and the other
of the two. The argument is valid if, for some d, each cell lies wholly above all that are d or
more further on. A member of 2d cycles shows that for all longer ones, since the order between
two cells depends only on the blocks from one to the other. To lengthen a member is then to put
one more cell near the top of every filter, which changes z but no step of the descent, provided
that the descent stays clear of the top: that is checked. The states one cycle below a cut are
thus those at the cut in the member before, which closes the system.
"""

from collections.abc import Iterable, Iterator
from math import prod

from flint import fmpz_mpoly

from posets.diagram import bits, mask_of
from posets.errors import TooLargeError
from posets.family import member_pieces, member_size
from posets.poset import diagram_of, weights_of
from umbral.algebra import monomials
from umbral.algebra.packing import check_convergence
from umbral.algebra.rational import multiply
from umbral.proofs.linear_systems import (
    Residues,
    Row,
    System,
    applied,
    at_start,
    combined,
    growing,
    shifted,
    times_matrix,
)
from umbral.proofs.quotients import Vector
from umbral.proofs.sequences import FamilySequence

_MOST_STATES, _MOST_ELEMENTS = 600, 3000
# Past this many cycles for each element of the interface, the lattice is taken not to repeat.
_CYCLES_PER_ELEMENT = 8

State = tuple[int, int]
"""The masks of U and T."""


class _TooShort(Exception):
    """The member is too short to show the period."""


def system(sequence: FamilySequence, residue: int, step: int) -> System | None:
    if sequence.letter not in "fWeh" or sequence.max_part is not None:
        return None
    family = sequence.family
    shortest = sequence.first_member(residue, step)
    if member_size(family, shortest + step) == member_size(family, shortest):
        return None
    for cycles in range(2, _CYCLES_PER_ELEMENT * (len(family.repeat[0].inputs) + 1)):
        if member_size(family, shortest + cycles * step) > _MOST_ELEMENTS:
            break
        for is_rising in (True, False):
            sequence.clock.require(0)
            try:
                return _Member(sequence, shortest + cycles * step, step, is_rising).system()
            except _TooShort:
                continue
    return None


class _Member:
    """One member, its elements numbered cell by cell from the top, and alike in each cycle."""

    def __init__(self, sequence: FamilySequence, n: int, step: int, is_rising: bool) -> None:
        self._sequence, self._n, self._step = sequence, n, step
        self._poset, pieces = sequence.family.member(n), member_pieces(sequence.family, n)
        cycles = (n - sequence.family.first) // step
        # Blocks that do not make up a whole cycle count as part of the end.
        groups = [pieces[:1], *(pieces[1 + i * step :][:step] for i in range(cycles))]
        groups.append(pieces[1 + cycles * step :])
        cells = [[name[x] for b, name in g for x in b.poset if x not in b.inputs] for g in groups]
        last_block, last_name = groups[-2][-1]
        # What the start and the end can touch, and so need not be like the cycles.
        ends = [cells[0], [*cells[-1], *(last_name[x] for x in last_block.outputs)]]
        if is_rising:
            cells, ends = cells[::-1], ends[::-1]
        number = {x: v for v, x in enumerate(x for cell in cells for x in cell)}
        self._cells = [mask_of(number[x] for x in cell) for cell in cells]
        self._head, self._tail = (mask_of(number[x] for x in end) for end in ends)
        self._cell_size = len(cells[1])

        # The order and the weights, by the new numbers. `_up[v]` holds v itself.
        old = [number[x] for x in self._poset]
        diagram = diagram_of(self._poset)
        self._up = {
            v: mask_of(old[u] for u in bits(m)) for v, m in zip(old, diagram.up, strict=True)
        }
        self._lower = {
            v: mask_of(old[u] for u in r) for v, r in zip(old, diagram.lower, strict=True)
        }
        self._weights = dict(zip(old, weights_of(self._poset), strict=True))
        # The blocks' own strict pairs, since those that a member keeps depend on its length.
        self._strictly_above = dict.fromkeys(old, 0)
        for block, name in pieces if sequence.letter != "e" else ():
            for a, b in block.poset.strict_relations():
                self._strictly_above[number[name[a]]] |= 1 << number[name[b]]

        self._lower_levels: list[tuple[list[Row], fmpz_mpoly]] = []
        self._reach = self._find_reach()
        if 2 * self._reach > cycles:
            raise _TooShort
        self._near_top = self._head | sum(self._cells[: self._reach])

    def system(self) -> System:
        sequence, whole = self._sequence, sum(self._cells)
        if sequence.letter in "fW":
            check_convergence(self._poset)
        one = sequence.ring.constant(1)
        states, output, output_divisor = [(whole, 0)], {0: one}, one
        # Go down from the whole member, past the bottom's irregular part, until the cuts repeat.
        while not (closed := self._closed(states)):
            states, rows, divisor = self._level(states, is_periodic=True)
            output, output_divisor = times_matrix(output, rows), output_divisor * divisor
        states, lifted, matrix, divisor = closed
        place = {state: i for i, state in enumerate(states)}
        # The step from m to m + 1 is taken in member m + 1, hence the shifts. The values are kept
        # divided by the output's divisor, so that the output needs none.
        above, below = output_divisor, shifted(output_divisor * divisor, 1)
        common = above.gcd(below)
        rows = [{place[lifted[j]]: shifted(entry, 1) for j, entry in r.items()} for r in matrix]

        def initial(point: Residues) -> list[int]:
            inverse = pow(point.polynomial(output_divisor), -1, point.prime)
            return [value * inverse % point.prime for value in self._values(states, point)]

        return System(
            self._n,
            self._step,
            [combined([(above / common, row)]) for row in rows],
            below / common,
            output,
            initial,
            self._reason(),
            lambda: self._exact_values(states, output_divisor),
        )

    def _reason(self) -> str:
        cells = "blocks" if self._step == 1 else f"runs of {self._step} blocks"
        return (
            f"Elements that are added {self._reach} or more {cells} apart are comparable. So the "
            "lattice of ideals repeats, and the values that cross a cut of it obey a linear system."
        )

    def _closed(
        self, states: list[State]
    ) -> tuple[list[State], list[State], list[Row], fmpz_mpoly] | None:
        """These states and enough others, so that those one cycle below are among them once they
        are lengthened: both lists, with the rows and the divisor. None if they touch the bottom."""
        inner = sum(self._cells) & ~self._tail
        while not any(u & ~inner for u, _ in states):
            lower, matrix, divisor = self._cycle(states)
            lifted = [(self._lengthened(u), self._lengthened(t)) for u, t in lower]
            if set(lifted) <= set(states):
                return states, lifted, matrix, divisor
            states = list(dict.fromkeys([*states, *lifted]))
        return None

    def _find_reach(self) -> int:
        """The least d such that each cell is above all that are d or more further on."""
        cell_of = [i for i, cell in enumerate(self._cells) for _ in bits(cell)]
        first_not_above = {
            v: next(bits(~up & (2 << len(cell_of)) - 1)) for v, up in self._up.items()
        }
        gaps = (cell_of[v] - cell_of[u] for v, u in first_not_above.items() if u < len(cell_of))
        return 1 + max([0, *gaps])

    def _lengthened(self, mask: int) -> int:
        """The same filter, one cell further down."""
        return mask and mask << self._cell_size | (1 << self._cell_size) - 1

    def _cycle(self, states: list[State]) -> tuple[list[State], list[Row], fmpz_mpoly]:
        """What `_level` gives, for all the levels of one cycle."""
        one = self._sequence.ring.constant(1)
        matrix, total = [{i: one} for i in range(len(states))], one
        for _ in range(self._cell_size):
            states, rows, divisor = self._level(states, is_periodic=True)
            matrix, total = [times_matrix(row, rows) for row in matrix], total * divisor
        return states, matrix, total

    def _level(
        self, states: list[State], is_periodic: bool
    ) -> tuple[list[State], list[Row], fmpz_mpoly]:
        """The states with one element fewer; each given state in terms of them; and a divisor."""
        sequence, place = self._sequence, dict[State, int]()
        sequence.clock.tick(
            "reading the lattice", len(self._up) - states[0][0].bit_count(), len(self._up)
        )
        one = sequence.ring.constant(1)
        weights = {u: self._z(u) for u, _ in states}
        divisors = {z: one - sequence.ring.term(1, z) for z in weights.values()}
        divisor = prod(divisors.values(), start=one) if sequence.letter == "f" else one

        def row_of(u: int, t: int) -> Row:
            lower = self._without_one(u, t, is_periodic)
            return {place.setdefault(state, len(place)): one for state in lower}

        # H(U, T) = its own row + z H(U, {}), and (1 - z) H(U, {}) = the row of (U, {}).
        rows = []
        for u, t in states:
            own = divisors[weights[u]]
            others = divisor / own if sequence.letter == "f" else one
            rows.append(
                combined([(others * own, row_of(u, t)), (others * (1 - own), row_of(u, 0))])
            )
        if len(place) > _MOST_STATES:
            raise TooLargeError(f"a cut of the lattice has more than {_MOST_STATES} states")
        return list(place), rows, divisor

    def _without_one(self, u: int, t: int, is_periodic: bool) -> Iterator[State]:
        """The states in which one more minimal element has had part 0."""
        minimal = [x for x in bits(u) if not self._lower[x] & u]
        for x in reversed(minimal):
            if is_periodic and (1 << x | self._strictly_above[x]) & self._near_top:
                raise _TooShort
            if not t >> x & 1:
                yield u ^ 1 << x, t | self._filter(bits(self._strictly_above[x]))
                if self._sequence.letter != "e":
                    t |= self._up[x]

    def _filter(self, elements: Iterable[int]) -> int:
        mask = 0
        for x in elements:
            mask |= self._up[x]
        return mask

    def _z(self, u: int) -> Vector:
        """The weight of a filter that is lengthened m times; t for h*, and 1 for the counts."""
        if self._sequence.letter in "eh":
            return growing((int(self._sequence.letter == "h"),), (0,))
        return growing(self._weight(u), self._weight(self._cells[1]))

    def _weight(self, mask: int) -> Vector:
        weight = monomials.monomial(power for v in bits(mask) for power in self._weights[v])
        return monomials.exponents(weight, self._sequence.variables)

    def _levels_below(self, states: list[State]) -> list[tuple[list[Row], fmpz_mpoly]]:
        """The rows and the divisor of each level, from the empty filter up to these states."""
        if not self._lower_levels:
            levels = []
            while states[0][0]:
                states, rows, divisor = self._level(states, is_periodic=False)
                levels.append((rows, divisor))
            self._lower_levels = levels[::-1]
        return self._lower_levels

    def _values(self, states: list[State], point: Residues) -> list[int]:
        """The values of these states in this member, at a point."""
        values = [1]
        for rows, divisor in self._levels_below(states):
            inverse = pow(point.polynomial(divisor), -1, point.prime)
            values = [value * inverse for value in applied(rows, values, point)]
        return values

    def _exact_values(
        self, states: list[State], scale: fmpz_mpoly
    ) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        """The same over `scale`, as numerators and one denominator."""
        one, denominator = self._sequence.ring.constant(1), at_start(scale)
        values = [one]
        for rows, divisor in self._levels_below(states):
            self._sequence.clock.require(0)
            values = [
                sum((multiply(at_start(entry), values[j]) for j, entry in row.items()), 0 * one)
                for row in rows
            ]
            denominator = multiply(denominator, at_start(divisor))
        return values, denominator
