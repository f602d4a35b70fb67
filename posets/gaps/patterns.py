"""A pattern with arithmetic: its members, and blocks that equal it for every n.

`rhythm_of` shows that past a threshold, member n + period is member n with one more period in its
middle. The blocks are read off one long member, and glued they grow in the same way. Constraints
are compared as they are written, with nothing implied. So a difference in a long member would show
in one that is a period shorter, and all members up to that length are compared.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import gcd, lcm
from typing import NamedTuple

from posets.errors import InputError, NoBlocksError, TooLargeError
from posets.gaps.systems import Blocks, Constrained, Constraint, Piece
from posets.limits import MAX_EXPONENT, MAX_RELATIONS, check_size
from posets.names import excerpt, indexed, spell_name
from posets.patterns.affine import Affine, N
from posets.patterns.pattern import Clause, Declaration, Pattern, by_stem, matches
from posets.patterns.runs import rhythm_of
from posets.weights import UNIT, Weight, parse_weight

# The members that are compared may have so many elements in all.
_MOST_COMPARED = 400_000
# A pattern without blocks is tried for faults on its first members.
_TRIED_MEMBERS = 4
_STEP = "step"
_FALLING = "The blocks are glued towards falling indices."
_NAMES = "In a name, n is the number of the block, and N that of the member."

Form = dict[int, Fraction]
"""The coefficient of each element. The constant term has the key CONSTANT."""
CONSTANT = -1


class Link(NamedTuple):
    """Wherever the clause holds, the form is >= 0, or > 0 if the clause is strict.

    `form` takes the values of the clause's `indices`, and numbers the elements as the clause does.
    """

    clause: Clause
    form: Callable[[Sequence[int]], Form]


class ConstrainedPattern:
    """A pattern whose links are linear constraints."""

    def __init__(
        self, declarations: Sequence[Declaration], weights: Sequence[Clause], links: Sequence[Link]
    ) -> None:
        self.links, self.weights = links, [str(clause.weight) for clause in weights]
        self.pattern = Pattern(declarations, [*weights, *(link.clause for link in links)])
        self._weighed, known = Pattern(declarations, weights), by_stem(declarations)
        self._regions = [[part for _, part in matches(link.clause, known)] for link in links]

    def member(self, n: int) -> Piece:
        check_size(0, sum(x.count(n, MAX_RELATIONS) for own in self._regions for x in own))
        elements, _, given = self._weighed.expansion(n)
        number, names = {key: v for v, key in enumerate(elements)}, tuple(elements.values())
        found: dict[Constraint, None] = {}
        for (clause, form), regions in zip(self.links, self._regions, strict=True):
            lowest_terms = cache(_in_lowest_terms(clause, form))
            for point in (point for region in regions for point in region.points(n)):
                places, used = [], 0
                for stem, index in clause.elements:
                    places.append(number[stem, point[used : used + len(index)]])
                    used += len(index)
                # Two elements of a link may turn out to be the same one.
                firsts = tuple(map(places.index, places))
                constraint = lowest_terms(point[used : used + len(clause.indices)], firsts)
                if constraint.terms or constraint.constant < 0:
                    found[constraint.renamed(places)] = None
        weights = tuple(parse_weight(given[x]) if x in given else UNIT for x in names)
        return Piece(names, weights, tuple(found))

    def family(self, text: str) -> Constrained:
        is_family = self.pattern.depends_on_n()
        found = Constrained(
            self.member, self.pattern.most_elements, self._cut, self.weights, text, is_family
        )
        if not is_family:
            self.pattern.check_use(range(1))
            found.system(0)
        elif not isinstance(found.blocks(False), Blocks):
            for n in range(_TRIED_MEMBERS):
                found.system(n)
        return found

    def _cut(self, is_falling: bool) -> Blocks:
        for clause, _ in self.links:
            if clause.indices:
                raise NoBlocksError(f"the arithmetic in `{excerpt(clause.text)}` uses an index")
        try:
            return _Cutter(self, is_falling).blocks()
        except TooLargeError:
            raise NoBlocksError("its members are too large") from None


def _in_lowest_terms(
    clause: Clause, form: Callable[[Sequence[int]], Form]
) -> Callable[[Sequence[int], Sequence[int]], Constraint]:
    def constraint(values: Sequence[int], firsts: Sequence[int]) -> Constraint:
        try:
            given = form(values)
        except ZeroDivisionError:
            raise (clause.error or InputError)(f"`{excerpt(clause.text)}` divides by 0") from None
        scale, sums = lcm(*(c.denominator for c in given.values())), dict.fromkeys(firsts, 0)
        for i, first in enumerate(firsts):
            sums[first] += int(given.get(i, 0) * scale)
        constant, common = int(given.get(CONSTANT, 0) * scale), gcd(*sums.values()) or 1
        terms = tuple((i, c // common) for i, c in sums.items() if c)
        found = Constraint(terms, (constant - clause.is_strict) // common)
        if any(abs(c) > MAX_EXPONENT for c in (found.constant, *(c for _, c in terms))):
            raise TooLargeError(
                f"a number in `{excerpt(clause.text)}` passes the limit of {MAX_EXPONENT:,}"
            )
        return found

    return constraint


class _Part(NamedTuple):
    """Some of a member. An element is known by its key: place * the number of runs + its run."""

    weights: Mapping[int, Weight]
    constraints: frozenset[Constraint]

    def holds(self, other: "_Part") -> bool:
        has_elements = other.weights.items() <= self.weights.items()
        return has_elements and other.constraints <= self.constraints

    def plus(self, other: "_Part") -> "_Part":
        return _Part({**self.weights, **other.weights}, self.constraints | other.constraints)

    def minus(self, other: "_Part") -> "_Part":
        weights = {key: w for key, w in self.weights.items() if key not in other.weights}
        return _Part(weights, self.constraints - other.constraints)

    def renamed(self, key_of: Mapping[int, int]) -> "_Part":
        weights = {key_of[key]: w for key, w in self.weights.items()}
        return _Part(weights, frozenset(c.renamed(key_of) for c in self.constraints))

    def used(self) -> set[int]:
        return {key for constraint in self.constraints for key in constraint.elements}


class _Cutter:
    """Cut k has behind it the elements of member k - lag, and the constraints among them."""

    def __init__(self, source: ConstrainedPattern, is_falling: bool) -> None:
        self._source, self._is_falling = source, is_falling
        rhythm = self._rhythm = rhythm_of(source.pattern, is_falling)
        self._runs, self._period, self._keyed = rhythm.runs, rhythm.period, cache(self._member)
        # No link is irregular, or longer, than so many steps.
        self._margin = rhythm.head + rhythm.tail + rhythm.reach + 1

    def blocks(self) -> Blocks:
        """With the shortest end block, and then with the earliest start."""
        for lag in range(self._margin + 1):
            for first in range(self._rhythm.threshold + self._margin + lag + 1):
                horizon = self._rhythm.threshold + 3 * (first + lag + self._margin + self._period)
                if self._source.pattern.most_elements(horizon) * horizon > _MOST_COMPARED:
                    raise NoBlocksError("it is too long before it repeats")
                if found := self._starting_at(first, lag, horizon):
                    self._source.pattern.check_use(range(horizon + 1))
                    return found
        raise NoBlocksError("no cut of its members repeats")

    def _starting_at(self, first: int, lag: int, horizon: int) -> Blocks | None:
        """The blocks whose start is member `first`, if they give every member up to the horizon."""
        period, further = self._period, lag + self._margin + 2 * self._period
        if not (long := self._keyed(horizon + (first - horizon) % period)):
            return None
        # Split each member into what a long one has too, and an end of its own.
        behind, ends = [], []
        for k in range(first, first + further + 1):
            behind.append(self._behind(long, k - lag))
            if not (member := self._keyed(k)) or not member.holds(behind[-1]):
                return None
            ends.append(member.minus(behind[-1]))
            if self._behind(ends[-1], k - lag).weights:
                return None
        # An interface is what lies behind a cut and is named by a constraint beyond it.
        interfaces = []
        for i in range(period + 1):
            needed = long.minus(behind[i]).used().union(*(end.used() for end in ends[i:]))
            interfaces.append(sorted(needed & behind[i].weights.keys(), key=self._run_and_place))
        if len(interfaces[0]) != len(interfaces[-1]):
            return None
        # Over a period, each of its elements must stay, or move along its run.
        pairs = list(zip(interfaces[0], interfaces[-1], strict=True))
        if any(later not in (key, self._moved(key, period)) for key, later in pairs):
            return None
        lasting = {key for key, later in pairs if key == later}
        steps = [behind[i + 1].minus(behind[i]) for i in range(period)]
        glued = self._glued(behind[0], steps, ends, lasting)
        if not all(self._keyed(n) == next(glued) for n in range(first, horizon + 1)):
            return None

        def piece(part: _Part, i: int, k: int, outputs: Sequence[int]) -> Piece:
            return self._piece(part, interfaces[i], outputs, k, lasting)

        def marked(n: int) -> list[str]:
            i = (n - first) % period
            keys = (x if x in lasting else self._moved(x, n - first - i) for x in interfaces[i])
            return [self._label(key, n) for key in keys]

        return Blocks(
            tuple(map(self._source.member, range(first))),
            self._piece(behind[0], [], interfaces[0], first, set(behind[0].weights)),
            tuple(piece(x, i, first + i + 1, interfaces[i + 1]) for i, x in enumerate(steps)),
            tuple(piece(ends[i], i, first + i, []) for i in range(period)),
            marked,
            (_FALLING, _NAMES) if self._is_falling else (_NAMES,),
        )

    def _glued(
        self, start: _Part, steps: Sequence[_Part], ends: Sequence[_Part], lasting: set[int]
    ) -> Iterator[_Part]:
        """The members that these blocks make."""

        def moved(part: _Part, distance: int) -> _Part:
            keys = part.used().union(part.weights)
            return part.renamed({x: x if x in lasting else self._moved(x, distance) for x in keys})

        behind, distance = start, 0
        while True:
            for step, end in zip(steps, ends, strict=False):
                yield behind.plus(moved(end, distance))
                behind = behind.plus(moved(step, distance))
            distance += self._period

    def _member(self, n: int) -> _Part | None:
        """None if it is too short for its elements to lie in the runs."""
        member, count, keys = self._source.member(n), len(self._runs), dict[str, int]()
        for number, run in enumerate(self._runs):
            head, second = ([x.at({N: n}) for x in run.at(Affine(k))] for k in (0, 1))
            for k in range(run.last.at({N: n}) + 1):
                index = (a + k * (b - a) for a, b in zip(head, second, strict=True))
                keys.setdefault(indexed(run.stem, index), k * count + number)
        if not keys.keys() >= set(member.names):
            return None
        whole = _Part(dict(enumerate(member.weights)), frozenset(member.constraints))
        return whole.renamed({v: keys[name] for v, name in enumerate(member.names)})

    def _behind(self, member: _Part, k: int) -> _Part:
        lasts, weights = [run.last.at({N: k}) for run in self._runs], {}
        for key, weight in member.weights.items():
            run, place = self._run_and_place(key)
            if place <= lasts[run]:
                weights[key] = weight
        inside = (c for c in member.constraints if all(x in weights for x in c.elements))
        return _Part(weights, frozenset(inside))

    def _run_and_place(self, key: int) -> tuple[int, int]:
        return key % len(self._runs), key // len(self._runs)

    def _moved(self, key: int, steps: int) -> int:
        return key + steps * self._runs[key % len(self._runs)].rate * len(self._runs)

    def _label(self, key: int, n: int) -> str:
        run, place = self._run_and_place(key)
        index = self._runs[run].at(Affine(place))
        return indexed(self._runs[run].stem, (part.at({N: n}) for part in index))

    def _piece(
        self, part: _Part, inputs: Sequence[int], outputs: Sequence[int], k: int, fixed: set[int]
    ) -> Piece:
        """The part as block k. The names of the `fixed` elements do not depend on k."""

        def name(key: int) -> str:
            number, place = self._run_and_place(key)
            run, later = self._runs[number], Affine.variable(_STEP) - k
            index = run.at(Affine(place) if key in fixed else later * run.rate + place)
            return spell_name((run.stem, tuple((x.constant, x[_STEP], x[N]) for x in index)))

        keys = [*inputs, *sorted(part.weights, key=self._run_and_place)]
        place = {key: v for v, key in enumerate(keys)}
        return Piece(
            tuple(map(name, keys)),
            tuple(part.weights.get(key, UNIT) for key in keys),
            tuple(sorted(constraint.renamed(place) for constraint in part.constraints)),
            tuple(range(len(inputs))),
            tuple(place[key] for key in outputs),
        )
