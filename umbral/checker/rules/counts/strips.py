"""A shifted strip: reduce its ribbons again, and compare the system that they give.

A ribbon is a tuple that has, for each run, its steps less the length l of a row. Its volume is kept
times l! for each run. S_r is that of r runs of l steps.
"""

from functools import cache
from itertools import accumulate, pairwise, product
from math import factorial, prod

from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import run
from umbral.checker.claims import System
from umbral.checker.members.counting import Row
from umbral.checker.reading import Json, items, need, spend, whole
from umbral.checker.rules.rows import Rows, height_of
from umbral.checker.rules.systems import need_same

_MOST_ROWS, _LONGEST_ROW = 20, 300


def shifted_strip(system: System, data: Json) -> str:
    k, own = height_of(data), system.sequence.ring
    need(
        system.sequence.letter == "e" and 3 <= k <= _MOST_ROWS, "the argument is about other counts"
    )
    arcs = [(r, r + 1, -1) for r in range(k - 1)]
    (length, gain), *others = set(Rows.of(system, data, [0] * k, arcs).lengths())
    need(not others and length + gain <= _LONGEST_ROW, "the rows differ, or are too long")
    ribbons, odd = _Ribbons(k), range(3, k + 1, 2)
    states = [tuple(whole(e, 0, k) for e in items(s, len(odd))) for s in items(data["states"])]
    place, m = {state: i for i, state in enumerate(states)}, ribbons.ring.m

    def by_state(value: Quotient) -> Row:
        images, row = [*[own.one] * (3 * len(odd)), own.m * gain + length], Row()
        for powers, c in value.above.terms():
            need((state := tuple(map(int, powers[: len(odd)]))) in place, "a state is missing")
            row[place[state]] = images[-1] ** int(powers[-2]) * int(c) + row.get(place[state], 0)
        below = Quotient(value.below).substituted(images)
        need(not below.past_zeros(), "a divisor can be 0")
        return {j: entry / below for j, entry in row.items()}

    # A step adds `gain` cells to each row. It rescales each S_r, and the factorials in front.
    added = run(m, 1, 1, gain)
    scale = run(m, 1, k, k * gain) / added**k
    later = [ribbons.volume((gain,) * r) * added**r for r in odd]
    matrix = [by_state(prod(map(pow, later, state), start=scale)) for state in states]
    output = by_state(ribbons.strip(k))
    first = own.one * factorial(k * length) / factorial(length) ** k
    need(length + ribbons.shortest > 0, "a run has no step in the first member")
    values = [
        own.one * _orders(r, length) * factorial(length) ** r / factorial(r * length + 1)
        for r in odd
    ]
    initial = [prod(map(pow, values, state), start=first) for state in states]
    need_same(system, matrix, own.one, output, own.one, initial, own.one)
    return "the theorems of Lindstrom-Gessel-Viennot and de Bruijn"


class _Ribbons:
    def __init__(self, height: int) -> None:
        self.ring, self.shortest = Ring([f"S{r}" for r in range(3, height + 1, 2)]), 0
        self.volume, self.strip = cache(self._volume), cache(self._strip)

    def _strip(self, k: int) -> Quotient:
        """l!^k e / (k l)! for k rows."""
        total = self.ring.one * int(not k)
        for r in range(2 - k % 2, k + 1, 2):
            total += self._word(r, k % 2 == 0) * self.strip(k - r) / (1 if k % 2 else -k)
        return total

    def _word(self, r: int, is_trace: bool) -> Quotient:
        """K E K' E K ...: at each E = 2 J - P, the rising run beside it grows, or there is a
        cut."""
        total, m = self.ring.one * 0, self.ring.m
        for cuts in product((False, True), repeat=r if is_trace else r - 1):
            runs, term = [-1] * r, self.ring.one * prod(-1 if cut else 2 for cut in cuts)
            for joint, cut in enumerate(cuts):
                runs[(joint + joint % 2) % r] += not cut
            ends = [joint + 1 for joint, cut in enumerate(cuts) if cut]
            if is_trace and not ends:
                for peak in range(1, r, 2):
                    first, *middle, last = runs[peak:] + runs[:peak]
                    total += (
                        term * self.volume((first - 1, *middle, last - 1)) / (m * r + sum(runs))
                    )
                continue
            ends = [*ends, ends[0] + r] if is_trace else [0, *ends, r]
            total += prod(
                (self.volume(tuple((runs * 2)[a:b])) for a, b in pairwise(ends)), start=term
            )
        return total

    def _volume(self, runs: tuple[int, ...]) -> Quotient:
        self.shortest, size = min(self.shortest, *runs), self.ring.m * len(runs) + sum(runs) + 1
        volume, (*head, last) = self.volume, runs
        if not head:
            return run(self.ring.m, 1, 1, last + 1) ** -1
        if len(runs) % 2 == 0:
            return self._peaks(runs) / size
        for i, (a, b) in enumerate(pairwise(runs)):
            # V(.., a + 1, b, ..) + V(.., a, b + 1, ..) = V(.., a) V(b, ..).
            if a:
                before, after, move = runs[:i], runs[i + 2 :], -1 if a > 0 else 1
                joined = volume((*before, min(a, a + move))) * volume((min(b, b - move), *after))
                return joined - volume((*before, a + move, b - move, *after))
        if last > 0:
            return (self._peaks(runs) + volume((*head, last - 1))) / size
        if last < 0:
            return volume((*head, last + 1)) * (size + 1) - self._peaks((*head, last + 1))
        return self.ring.variable(f"S{len(runs)}")

    def _peaks(self, runs: tuple[int, ...]) -> Quotient:
        """The largest element of a ribbon is at a peak. An inner one leaves two ribbons."""
        total = self.ring.one * 0
        for i in range(1, len(runs), 2):
            left, right = (*runs[: i - 1], runs[i - 1] - 1), (runs[i] - 1, *runs[i + 1 :])
            total += self.volume(left) * self.volume(right)
        return total


def _orders(runs: int, length: int) -> int:
    """The linear extensions of a ribbon, by the rank of the last element."""
    counts = [1]
    for step in range(runs * length):
        spend(len(counts) / 10)
        counts = list(accumulate(counts if step % length else counts[::-1], initial=0))
    return sum(counts)
