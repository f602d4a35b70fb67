"""The counts of a shifted strip with k rows of length l, from the volumes of ribbons.

It is valid if every member has rows of one length, in which cell (i, j + 1) is below (i + 1, j);
`rows` tests that. The rows are then paths that do not meet. So by Lindstrom, Gessel and Viennot,
and de Bruijn, which are cited, A_k = e / (k l)! is a sum of products of volumes of ribbons whose
runs have about l steps. Three rules reduce those to polynomials in S_r, the volume of the ribbon
with r runs of l steps, for odd r. Their monomials are the states. docs/counts.md has the formulas.

Each volume is kept times l!^r, so that all coefficients are rational in l. The rules are valid if
each run that they meet has a step, and that fixes the first member.
"""

from collections import defaultdict
from functools import cache
from itertools import accumulate, pairwise, product
from math import factorial, prod

from flint import fmpq

from umbral.algebra.monomials import variable
from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Line, Polynomial, Ring, Vector, terms_of
from umbral.holonomic.spelling.polynomials import in_n
from umbral.holonomic.systems import Row, System
from umbral.holonomic.terms import running_product
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import N
from umbral.proofs.proof import HasSystem, Proof
from umbral.proofs.prose import Sentence, say
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.structure.cycles import Cycles
from umbral.proofs.sources.structure.rows import equal_rows
from umbral.proofs.sources.structure.tracks import tracks_of
from umbral.runtime.resources import current

_THEOREM = "the determinant of Lindstrom, Gessel and Viennot, and de Bruijn's integral of it"

Runs = tuple[int, ...]
"""For each run of a ribbon, its steps less l. The first run rises."""


def system(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    cycles = Cycles(sequence.family, residue, step)
    tracks = tracks_of(cycles)
    if cycles.turns > 1 or (height := len(tracks.bundles)) < 3 or not tracks.has_bundles(height):
        return None
    if not (found := equal_rows(cycles, height, [(r, r + 1, -1) for r in range(height - 1)])):
        return None
    rows, count = found
    length, n = rows.lengths(cycles.member(0))[0], Line(cycles.first, step)
    ribbons = _Ribbons(height)
    states, output, matrix = ribbons.linear_system(length.slope)
    while length.at(count) + ribbons.shortest < 1:
        count += 1
    own = Line(length.at(count), length.slope)
    (output_row,), output_divisor = _cleared([output], own, sequence.ring)
    matrix_rows, divisor = _cleared(matrix, own, sequence.ring)
    initial = [_value(state, height, own.start) for state in states]
    below = prod(dict.fromkeys(value.q for value in initial))
    system = System(
        sequence.ring,
        n.at(count),
        step,
        matrix_rows,
        divisor,
        output_row,
        output_divisor,
        [sequence.ring.one * (value * below).p for value in initial],
        [sequence.ring.one * below],
    )
    reason = say(
        "The blocks show that member {} is a shifted strip of {} rows of {}. By {}, which are "
        "cited here, its count is a polynomial in the volumes of ribbons, and those obey a linear "
        "system.",
        N,
        height,
        in_n(length, n),
        _THEOREM,
    )
    claim = HasSystem(sequence, system, _legend(height, length, n), tuple(map(_name, states)))
    data = {"dual": False, "states": list(map(list, states)), **rows.plain()}
    return Proof("shifted strip", claim, reason, data, cites=_THEOREM)


class _Ribbons:
    """Values are in a ring whose variables are S3, S5, ..., and whose index is l."""

    def __init__(self, height: int) -> None:
        self._height, self._ring = height, Ring(tuple(f"S{r}" for r in range(3, height + 1, 2)))
        self._one, self._l = Factored.monomial(self._ring), Factored.of(self._ring.m)
        self.shortest = 0  # the least entry of any runs that were met
        self._volume, self._strip = cache(self._reduced), cache(self._by_traces)

    def linear_system(
        self, gain: int
    ) -> tuple[list[Vector], dict[int, Factored], list[dict[int, Factored]]]:
        """The monomials; e in terms of them; and each of them at l + gain. All are taken times
        (k l)! / l!^k."""
        k, places = self._height, dict[Vector, int]()
        added = running_product(self._l, Line(1, 1), gain)
        scale = running_product(self._l, Line(1, k), k * gain) / added**k
        later = [self._volume((gain,) * r) * added**r for r in range(3, k + 1, 2)]
        output, matrix = _by_monomial(self._strip(k), places), list[dict[int, Factored]]()
        while len(matrix) < len(places):
            powers = zip(later, list(places)[len(matrix)], strict=True)
            matrix.append(_by_monomial(prod((s**e for s, e in powers), start=scale), places))
        return list(places), output, matrix

    def _by_traces(self, k: int) -> Factored:
        """l!^k A_k."""
        if not k:
            return self._one
        terms = (self._word(r, k % 2 == 0) * self._strip(k - r) for r in range(2 - k % 2, k + 1, 2))
        total = sum(terms, self._one.constant(0))
        return total if k % 2 else total * self._one.constant(fmpq(-1, k))

    def _word(self, r: int, is_trace: bool) -> Factored:
        """K E K' E K ... with r kernels. Each E = 2 J - P lengthens a run, or else cuts the
        word."""
        total, joints = self._one.constant(0), r if is_trace else r - 1
        for done, cuts in enumerate(product((False, True), repeat=joints)):
            current().report("reducing ribbons", done, 2**joints)
            runs = [-1] * r
            for joint in (joint for joint, is_cut in enumerate(cuts) if not is_cut):
                runs[(joint + joint % 2) % r] += 1
            term = self._one.constant(prod(-1 if is_cut else 2 for is_cut in cuts))
            if is_trace and not any(cuts):
                total += term * self._ring_volume(runs)
                continue
            first, piece = cuts.index(True) + 1 if is_trace else 0, Runs()
            for i in range(first, first + r):
                piece += (runs[i % r],)
                if i == first + r - 1 or cuts[i % r]:
                    term, piece = term * self._volume(piece), ()
            total += term
        return total

    def _ring_volume(self, runs: list[int]) -> Factored:
        """Of a closed ribbon, which is opened by removing its largest element."""
        total = self._one.constant(0)
        for peak in range(1, len(runs), 2):
            first, *middle, last = runs[peak:] + runs[:peak]
            total += self._volume((first - 1, *middle, last - 1))
        return total / self._size(tuple(runs), 0)

    def _reduced(self, runs: Runs) -> Factored:
        self.shortest, volume = min(self.shortest, *runs), self._volume
        if len(runs) == 1:
            return running_product(self._l, Line(1, 1), runs[0] + 1) ** -1
        if len(runs) % 2 == 0:
            return self._without_peaks(runs) / self._size(runs, 1)
        # Two ribbons can be joined by a step up or a step down. That moves a turning point.
        for i, (own, following) in enumerate(pairwise(runs)):
            head, tail = runs[:i], runs[i + 2 :]
            if own > 0:
                joined = volume((*head, own - 1)) * volume((following, *tail))
                return joined - volume((*head, own - 1, following + 1, *tail))
            if own < 0:
                joined = volume((*head, own)) * volume((following - 1, *tail))
                return joined - volume((*head, own + 1, following - 1, *tail))
        *head_runs, last = runs
        if last > 0:
            shorter = (*head_runs, last - 1)
            return (self._without_peaks(runs) + volume(shorter)) / self._size(runs, 1)
        if last < 0:
            longer = (*head_runs, last + 1)
            return volume(longer) * self._size(longer, 1) - self._without_peaks(longer)
        return Factored.monomial(self._ring, variable(f"S{len(runs)}"))

    def _without_peaks(self, runs: Runs) -> Factored:
        """The sum over the inner peaks, each of which leaves two ribbons."""
        terms = (
            self._volume((*runs[: i - 1], runs[i - 1] - 1))
            * self._volume((runs[i] - 1, *runs[i + 1 :]))
            for i in range(1, len(runs), 2)
        )
        return sum(terms, self._one.constant(0))

    def _size(self, runs: Runs, extra: int) -> Factored:
        return Factored.of(len(runs) * self._ring.m + sum(runs) + extra)


def _by_monomial(value: Factored, places: dict[Vector, int]) -> dict[int, Factored]:
    """The coefficient of each monomial in the S's, by its place. New ones are given places."""
    above, below = value.fraction()
    parts, m = defaultdict[Vector, Polynomial](lambda: 0 * above), above.context().gens()[-2]
    for e, c in terms_of(above):
        parts[e.fixed] += c * m**e.m
    return {
        places.setdefault(monomial, len(places)): Factored.of(part) / Factored.of(below)
        for monomial, part in parts.items()
    }


def _cleared(
    rows: list[dict[int, Factored]], length: Line, ring: Ring
) -> tuple[list[Row], Polynomial]:
    """In the sequence's own ring, at l = length(m), over a common divisor."""

    def moved(polynomial: Polynomial) -> Polynomial:
        blank = [0 * ring.one] * (polynomial.context().nvars() - 2)
        return polynomial.compose(
            *blank, length.start + length.slope * ring.m, ring.j, ctx=ring.context
        )

    fractions = [
        {j: tuple(map(moved, entry.fraction())) for j, entry in row.items()} for row in rows
    ]
    divisor = ring.one
    for _, below in (pair for row in fractions for pair in row.values()):
        divisor *= below / below.gcd(divisor)
    return [{j: a * (divisor / b) for j, (a, b) in row.items()} for row in fractions], divisor


def _value(state: Vector, height: int, length: int) -> fmpq:
    value = fmpq(factorial(height * length), factorial(length) ** height)
    for i, exponent in enumerate(state):
        r = 2 * i + 3
        # The orders of a ribbon, by the rank of its last element. Each run turns the ranks round.
        counts = [1]
        for _ in range(r):
            for _ in range(length):
                counts = list(accumulate(counts, initial=0))
            counts.reverse()
        value *= fmpq(sum(counts) * factorial(length) ** r, factorial(r * length + 1)) ** exponent
    return value


def _legend(height: int, length: Line, n: Line) -> Sentence:
    size, r = tree.name("l"), tree.name("r")
    scale = tree.quotient(
        [tree.call("factorial", tree.scaled(height, size))],
        [tree.power(tree.call("factorial", size), height)],
    )
    return say(
        "Let {}, and let {} be {} times the volume of the order polytope of a ribbon with {} runs "
        "of {} steps. A state is a monomial in these, and its entry of {} is that times {}.",
        tree.relation(size, "=", in_n(length, n)),
        tree.term("S", r),
        tree.power(tree.call("factorial", size), r),
        r,
        size,
        tree.name("v"),
        scale,
    )


def _name(state: Vector) -> Sentence:
    powers = (tree.power(tree.term("S", tree.number(2 * i + 3)), e) for i, e in enumerate(state))
    return (tree.product(powers),)
