"""Sums of q-hypergeometric terms in a symbolic index m, and when they are identically 0.

Each variable v has two companions, v^m and v^j, for the index of a product. A term is a rational
function of all these, times *atoms* that are not rational:

    Power(base, k)   base^binomial(m, k)
    Tail(terms)      the product over j >= 0 of 1 + the sum of c a b^j over its terms (c, a, b)

A finite product is a quotient of two tails. Once tails that differ by a shift are aligned, a
sum is 0 if the rational functions with the same atoms add up to 0. The converse can fail, so a
sum that is left over proves nothing.

Each rule says when it is valid. A rule that divides first calls `keep_nonzero`, before anything
can cancel, so that `Algebra.threshold` ends at an m from which all of them are valid.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpz

from umbral.proofs.divisors import Span, nonzero_from
from umbral.proofs.quotients import Factored, Vector, combination, product

_LONGEST_ALIGNMENT = 2000


class Undecided(Exception):
    """The formula is outside the class that can be handled for symbolic n."""


class Power(NamedTuple):
    base: int | str | Vector  # a number, the key of a factor, or the place of a variable
    degree: int


class Tail(NamedTuple):
    terms: tuple[tuple[Vector, Vector, Fraction], ...]  # (b, a, c), sorted

    def shifted(self, steps: int) -> "Tail":
        return Tail(tuple((b, combination(a, b, steps), c) for b, a, c in self.terms))


Atoms = frozenset[tuple[Power | Tail, int]]
Sum = dict[Atoms, Factored]
RATIONAL: Atoms = frozenset()


class Algebra:
    """Arithmetic on sums. `threshold` grows to an m from which nothing divides by 0."""

    def __init__(self, variables: Sequence[str]) -> None:
        self.variables, self.size = tuple(variables), len(variables)
        self.origin: Vector = (0,) * (3 * self.size)
        self.zero, self.one = Factored(Fraction(0), self.origin), Factored(Fraction(1), self.origin)
        self.threshold = 0
        self._span: Span | None = None

    @contextmanager
    def within(self, span: Span) -> Iterator[None]:
        """While a product's factor is worked out, its divisors must not be 0 for any of its j."""
        self._span = span
        try:
            yield
        finally:
            self._span = None

    def keep_nonzero(self, total: Sum) -> None:
        """Raise the threshold until this is not 0. No atom is 0 past the threshold."""
        if not total:
            raise ZeroDivisionError
        if len(total) > 1:
            raise Undecided("it divides by a sum of products")
        (value,) = total.values()
        for polynomial, _ in value.factors.values():
            start = nonzero_from(polynomial, self._span)
            if start is None:
                raise Undecided("a product's factor divides by something that can be 0")
            self.threshold = max(self.threshold, start)

    def constant(self, value: int | Fraction) -> Sum:
        return rational(Factored(Fraction(value), self.origin))

    def times(self, a: Sum, b: Sum) -> Sum:
        """Equal factors cancel. That is valid because each was kept from 0 when it was inverted."""
        if len(a) * len(b) > _LONGEST_ALIGNMENT:
            raise Undecided("it has too many terms")
        pairs = ((x, y) for x in a.items() for y in b.items())
        return add({_atoms([*x[0], *y[0]]): x[1] * y[1]} for x, y in pairs)

    def power(self, base: Sum, differences: Sequence[int]) -> Sum:
        """The base to the sum of differences[k] * binomial(m, k).

        Unless that is a constant >= 0, the laws of exponents need a base that is not 0.
        """
        constant, *rest = differences
        if not any(rest) and len(base) != 1 and constant >= 0:
            if base and constant > _LONGEST_ALIGNMENT:
                raise Undecided("it has too many terms")
            result = self.constant(1)
            for _ in range(constant if base else min(constant, 1)):
                result = self.times(result, base)
            return result
        if not base and not any(rest):
            raise ZeroDivisionError
        if len(base) != 1 or (any(rest) and RATIONAL not in base):
            raise Undecided("it divides by a sum of products, or raises one to a power of n")
        ((atoms, value),) = base.items()
        if constant < 0 or any(rest):
            self.keep_nonzero(base)
        found = [(atom, e * constant) for atom, e in atoms]
        result_value = value**constant
        for k, times in enumerate(rest, 1):
            found += [(Power(key, k), e * times) for key, (_, e) in value.factors.items()]
            found += [(Power(p, k), e * times) for p, e in _primes(value.scale)]
            fixed, moving, _ = (value.shift[i * self.size :][: self.size] for i in range(3))
            if any(value.shift[2 * self.size :]) and times:
                raise Undecided("a product's factor is not a rational function of q^j")
            # m binomial(m, k) = k binomial(m, k) + (k + 1) binomial(m, k + 1).
            own, higher = combination(fixed, moving, k), tuple((k + 1) * e for e in moving)
            for degree, vector in ((k, own), (k + 1, higher)):
                if degree == 1:
                    result_value *= Factored(Fraction(1), self.companion(vector, 1)) ** times
                else:
                    found += [(Power((i,), degree), e * times) for i, e in enumerate(vector)]
        return {_atoms(found): result_value}

    def product(self, body: Sum, low: Sequence[int], high: Sequence[int]) -> Sum:
        """The product of `body` over low <= j < high. An end (c, d) is c + d m.

        It is a quotient of two tails if no factor of either is 0, even past the product's end.
        The body must have been worked out `within` these ends.
        """
        if list(body) != [RATIONAL]:
            raise Undecided("a product's factor is not a rational function of q^j")
        value = body[RATIONAL]
        front = Factored(value.scale, value.shift)
        atoms: list[tuple[Power | Tail, int]] = []
        for key, (polynomial, exponent) in value.factors.items():
            terms = [(tuple(map(int, v)), Fraction(int(c))) for v, c in polynomial.terms()]
            fixed = [(v, c) for v, c in terms if not any(v[2 * self.size :])]
            if len(fixed) == len(terms):
                front *= Factored(Fraction(1), self.origin, {key: (polynomial, exponent)})
                continue
            if len(fixed) != 1:
                raise Undecided("a product's factor does not tend to a monomial as j grows")
            ((base, scale),) = fixed
            front *= Factored(scale, base) ** exponent
            parts = [
                (*self._split(combination(v, base, -1)), c / scale) for v, c in terms if v != base
            ]
            for (start, slope), sign in ((low, 1), (high, -1)):
                moved = [(b, combination(a, self.companion(b, 1), slope), c) for b, a, c in parts]
                tail = Tail(tuple(sorted(moved))).shifted(start)
                self.threshold = max(self.threshold, self._nonzero_from(tail))
                atoms.append((tail, sign * exponent))
        # What is left is a constant times a monomial in v^j, and the sum of j is quadratic in m.
        step, still = self._split(front.shift)
        sums = [
            ((b := high[0] + m * high[1]) * (b - 1) - (a := low[0] + m * low[1]) * (a - 1)) // 2
            for m in range(3)
        ]
        fixed_part = rational(Factored(front.scale, still, front.factors))
        result = self.power(fixed_part, [high[0] - low[0], high[1] - low[1]])
        result = self.times(
            result, self.power(rational(Factored(Fraction(1), step)), differences(sums))
        )
        return self.times(result, {_atoms(atoms): self.one})

    def aligned(self, sums: Sequence[Sum]) -> list[Sum]:
        """The same sums, with tails that differ by a shift or by their stride written alike.

        This only regroups the factors of tails, none of which is 0, so it is always valid.
        """
        tails = {
            atom for total in sums for atoms in total for atom, _ in atoms if isinstance(atom, Tail)
        }
        expansions = {tail: self._without_plus(tail) for tail in tails}
        strides: dict[tuple[Vector, ...], int] = {}
        for tail in {part for parts in expansions.values() for part, _ in parts}:
            direction, stride = _direction(tail)
            strides[direction] = math.lcm(strides.get(direction, 1), stride)
        for tail, parts in expansions.items():
            expansions[tail] = [
                (piece, e) for part, e in parts for piece in _strided(part, strides)
            ]
        furthest: dict[Tail, int] = {}
        for piece, _ in (pair for parts in expansions.values() for pair in parts):
            home, steps = _home(piece)
            furthest[home] = max(furthest.get(home, steps), steps)

        def rewritten(atoms: Atoms, value: Factored) -> Sum:
            found: list[tuple[Power | Tail, int]]
            found = [(atom, e) for atom, e in atoms if not isinstance(atom, Tail)]
            for piece, e in (
                (p, e * k) for t, e in atoms if isinstance(t, Tail) for p, k in expansions[t]
            ):
                home, steps = _home(piece)
                if furthest[home] - steps > _LONGEST_ALIGNMENT:
                    raise Undecided("its products are too far apart")
                found.append((home.shifted(furthest[home]), e))
                skipped = (self.first_factor(home.shifted(j)) for j in range(steps, furthest[home]))
                value *= product(skipped, self.one) ** e
            return {_atoms(found): value}

        return [add(rewritten(*item) for item in total.items()) for total in sums]

    def companion(self, vector: Vector, index: int) -> Vector:
        """A monomial in the variables, to the power m (index 1) or j (index 2)."""
        blank = (0,) * self.size
        return blank * index + vector[: self.size] + blank * (2 - index)

    def _split(self, vector: Vector) -> tuple[Vector, Vector]:
        """The b and a of a monomial a b^j."""
        cut = 2 * self.size
        return vector[cut:] + (0,) * cut, vector[:cut] + (0,) * self.size

    def first_factor(self, tail: Tail) -> Factored:
        return sum((Factored(c, a) for _, a, c in tail.terms), self.one)

    def _nonzero_from(self, tail: Tail) -> int:
        """An m from which no term of any factor is a constant, which could cancel the 1."""
        if len(tail.terms) == 1 and tail.terms[0][2] != -1:
            return 0
        start = 0
        for b, a, _ in tail.terms:
            fixed, slope = a[: self.size], a[self.size : 2 * self.size]
            # A variable whose exponent is positive from some m on settles it.
            found = [
                max(-c // d + 1, 0) if d else 0
                for c, d in zip(fixed, slope, strict=True)
                if d > 0 or (d == 0 and c > 0)
            ]
            if not found and (any(slope) or _is_multiple(tuple(-c for c in a), b)):
                raise Undecided("one of its products has a factor that can be 0")
            start = max(start, min(found, default=0))
        return start

    def _without_plus(self, tail: Tail) -> list[tuple[Tail, int]]:
        """1 + z = (1 - z^2) / (1 - z), where that divides by no 0."""
        (b, a, c), *others = tail.terms
        minus = Tail(((b, a, -c),))
        if not others and c == 1:
            with suppress(Undecided):
                self.threshold = max(self.threshold, self._nonzero_from(minus))
                return [(Tail(((combination(b, b), combination(a, a), -c),)), 1), (minus, -1)]
        return [(tail, 1)]


def rational(value: Factored) -> Sum:
    return {RATIONAL: value} if value else {}


def add(sums: Iterable[Sum]) -> Sum:
    total: Sum = {}
    for atoms, value in (item for summand in sums for item in summand.items()):
        total[atoms] = total[atoms] + value if atoms in total else value
    return {atoms: value for atoms, value in total.items() if value}


def differences(values: Sequence[int]) -> list[int]:
    """The coefficients of binomial(m, k) in the polynomial with these values at 0, 1, ..."""
    found, row = [], list(values)
    while row:
        found.append(row[0])
        row = [b - a for a, b in pairwise(row)]
    return found


def _atoms(pairs: Iterable[tuple[Power | Tail, int]]) -> Atoms:
    total: Counter[Power | Tail] = Counter()
    for atom, exponent in pairs:
        total[atom] += exponent
    exponents = (
        (a, e % 2 if isinstance(a, Power) and a.base == -1 else e) for a, e in total.items()
    )
    return frozenset((atom, e) for atom, e in exponents if e)


def _primes(number: Fraction) -> list[tuple[int, int]]:
    """Small prime factors, and whatever is left as one more."""
    sides = ((abs(number.numerator), 1), (number.denominator, -1))
    found = [
        (int(p), sign * int(e)) for side, sign in sides for p, e in fmpz(side).factor_smooth(12)
    ]
    return found + [(-1, 1)] * (number < 0)


def _is_multiple(vector: Vector, step: Vector) -> bool:
    times = max(vector) // max(step)
    return times >= 0 and vector == tuple(times * e for e in step)


def _direction(tail: Tail) -> tuple[tuple[Vector, ...], int]:
    stride = math.gcd(*(e for b, _, _ in tail.terms for e in b))
    return tuple(tuple(e // stride for e in b) for b, _, _ in tail.terms), stride


def _strided(tail: Tail, strides: dict[tuple[Vector, ...], int]) -> list[Tail]:
    """Split j by residue, so that the tail takes the common stride of its direction."""
    direction, stride = _direction(tail)
    count = strides[direction] // stride
    if count > _LONGEST_ALIGNMENT:
        raise Undecided("the bases of its products have too large a common power")
    return [
        Tail(tuple((tuple(count * e for e in b), a, c) for b, a, c in tail.shifted(i).terms))
        for i in range(count)
    ]


def _home(tail: Tail) -> tuple[Tail, int]:
    """The one tail that stands for all shifts of this one, and the shift from it."""
    b, a, _ = tail.terms[0]
    pivot = next(i for i, e in enumerate(b) if e)
    return tail.shifted(-(a[pivot] // b[pivot])), a[pivot] // b[pivot]
