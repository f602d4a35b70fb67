"""The parts of a statement about the sum of a sequence times powers of z, and its expansion."""

from collections.abc import Callable
from functools import cache

from flint import nmod, nmod_poly

from posets.errors import InputError
from posets.names import excerpt
from umbral.algebra.monomials import fresh_name
from umbral.holonomic.factored import Factored, generators
from umbral.holonomic.ring import PRIME, Line, Point, Ring, Undecided
from umbral.holonomic.series import Summand
from umbral.holonomic.symbolic import exactly
from umbral.notation.formulas import tree
from umbral.notation.formulas.evaluation import (
    Evaluator,
    Number,
    Scope,
    Unlimited,
    Value,
    expanded,
    line_of,
)
from umbral.notation.formulas.text import text_of
from umbral.notation.formulas.tree import Expr, N
from umbral.proofs.sequence import Sequence
from umbral.proofs.statement import Statement
from umbral.runtime.resources import current

# A series that is 0 below the last of these powers is taken for 0.
_PRECISIONS = (16, 256, 16384)


class Summation:
    """The left side is the sum over n >= 0 of `left` times term member(n) of the sequence."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.sequence = statement, (sequence := statement.sequence)
        self.z = variable_of(sequence)
        (body, index), terms = statement.left.children, statement.left.terms()
        line = line_of(terms[0].children[0], index.text)
        if len(terms) > 1 or terms[0] not in body.factors() or not line:
            raise InputError("the sequence must stand once, as a factor in the first sum")
        self.member = Line(*line)
        rest = tree.product(factor for factor in body.factors() if factor != terms[0])
        self.left = _summand(tree.call("sum", rest, index), sequence.ring, self.z)
        past_a_cycle = sequence.family.first + sequence.period + 1
        if line[1] < 1 or not all(map(sequence.exists, self.members(past_a_cycle))):
            raise InputError("the sum needs members that the family lacks")
        self._right = _RightSide(statement.right, sequence.ring, self.z)

    def members(self, count: int) -> range:
        return range(self.member.start, self.member.at(count), self.member.slope)

    def sums(self) -> list[Summand]:
        """Those on the right."""
        return list(self._right.summands.values())

    def right_side(self, ring: Ring, series: Callable[[Summand], Factored]) -> Factored:
        """In a ring that has z, and unknowns for the series. An unknown cannot show that a divisor
        such as sum(z^k, k) - 1/(1-z) is 0, so the expansion must show that none is."""
        try:
            self._right.leading()
        except ZeroDivisionError:
            raise Undecided("it has a divisor that is 0 as far as it was expanded") from None
        evaluator = _WithSeries(generators(ring), Factored.monomial(ring).constant)
        value: Factored = evaluator.of(self._right, series)
        return value

    def failure_at_a_point(self, count: int) -> int | None:
        """The first member whose coefficient is seen to be wrong, among the first `count`.

        Raises ZeroDivisionError if a divisor is 0 as far as it was expanded.
        """
        power, precision = self.left.power, self.left.power.at(count)
        # A divisor that starts at z^k costs k coefficients, so that many more are worked out.
        lost = _lowest(self._right.leading().below)
        right = self._right.expansion(precision + lost)
        members, total = self.members(count), self._right.expanded(self.left, precision)
        self.sequence.prepare(members)
        for n, member in enumerate(members):
            total[power.at(n)] *= self.sequence.value(member).at_point(self._right.point)
        difference = (total * right.below - right.above).truncate(precision + lost)
        if difference.is_zero():
            return None
        return self.member_of(_lowest(difference) - lost)

    def member_of(self, power: int) -> int:
        """The first member that comes with this power of z or a higher one."""
        return self.member.at(max(-((self.left.power.start - power) // self.left.power.slope), 0))


def variable_of(sequence: Sequence) -> str:
    """That of a sum over n: z, unless a weight has the name."""
    return fresh_name("z", sequence.ring.variables)


def lowest_power(series: Expr, ring: Ring, z: str) -> int:
    """The first that has a coefficient."""
    right = _RightSide(series, ring, z)
    for precision in _PRECISIONS:
        try:
            found = right.expansion(precision)
        except ZeroDivisionError:
            continue
        if found:
            return _lowest(found.above) - _lowest(found.below)
    return 0


class _Truncated:
    """A quotient of two series in z, each known below z^precision, modulo the prime."""

    def __init__(self, above: nmod_poly, below: nmod_poly, precision: int) -> None:
        self.above, self.below = above.truncate(precision), below.truncate(precision)
        self._precision = precision
        if self.below.is_zero():
            raise ZeroDivisionError

    def __bool__(self) -> bool:
        return not self.above.is_zero()

    def __add__(self, other: "_Truncated") -> "_Truncated":
        above = self.above * other.below + other.above * self.below
        return _Truncated(above, self.below * other.below, self._precision)

    def __mul__(self, other: "_Truncated") -> "_Truncated":
        return _Truncated(self.above * other.above, self.below * other.below, self._precision)

    def __pow__(self, exponent: int) -> "_Truncated":
        sides = (self.above, self.below) if exponent >= 0 else (self.below, self.above)
        above, below = (side.pow_trunc(abs(exponent), self._precision) for side in sides)
        return _Truncated(above, below, self._precision)


class _RightSide:
    def __init__(self, formula: Expr, ring: Ring, z: str) -> None:
        self.formula = expanded(formula, lambda function: function.is_series)
        calls = (part for part in self.formula.walk() if part.is_call("sum", 2))
        self.summands = {call: _summand(call, ring, z) for call in dict.fromkeys(calls)}
        self.point, self._variables, self._z = Point.generic(len(ring.variables)), ring.variables, z

    def leading(self) -> _Truncated:
        """Expanded until no divisor is 0."""
        for precision in _PRECISIONS[:-1]:
            try:
                return self.expansion(precision)
            except ZeroDivisionError:
                continue
        if self.summands:
            raise ZeroDivisionError
        return self.expansion(_PRECISIONS[-1])

    def expansion(self, precision: int) -> _Truncated:
        def series(coefficients: list[nmod] | nmod_poly) -> _Truncated:
            return _Truncated(nmod_poly(coefficients, PRIME), nmod_poly([1], PRIME), precision)

        variables = {
            v: series([x]) for v, x in zip(self._variables, self.point.residues, strict=True)
        }
        variables[self._z] = series([nmod(0, PRIME), nmod(1, PRIME)])
        evaluator = _WithSeries(variables, lambda number: series([residue_of(number)]))
        value: _Truncated = evaluator.of(
            self, lambda summand: series(self.expanded(summand, precision))
        )
        return value

    def expanded(self, summand: Summand, stop: int) -> nmod_poly:
        """The terms of a sum below z^stop."""
        total, evaluator = nmod_poly([], PRIME), evaluator_at(self.point, self._variables)
        for n, power in enumerate(range(summand.power.start, stop, summand.power.slope)):
            current().report("expanding a sum", power, stop)
            total[power] = evaluator(summand.coefficient, n=n)
        return total


class _WithSeries(Evaluator):
    def of(self, right: _RightSide, series: Callable[[Summand], Value]) -> Value:
        # A long statement holds the same few sums many times.
        self._value_of = cache(lambda call: series(right.summands[call]))
        return self(right.formula)

    def series(self, call: Expr, scope: Scope) -> Value:
        return self._value_of(call)


def residue_of(number: Number) -> nmod:
    return nmod(number, PRIME) if isinstance(number, int) else nmod(number.p, PRIME) / number.q


def evaluator_at(
    point: Point, variables: tuple[str, ...], term: Callable[[int], nmod] | None = None
) -> Evaluator:
    return Unlimited(dict(zip(variables, point.residues, strict=True)), residue_of, term)


def _summand(call: Expr, ring: Ring, z: str) -> Summand:
    body, index = call.children

    def power_in(part: Expr) -> Line | None:
        """That of z, if the part is such a power times something that is free of z."""
        if not part.mentions(z):
            return Line(0)
        if not part.mentions(index.text):
            value = exactly(part, Ring((z, *ring.variables)))
            return (
                None if any(p.degrees()[0] for p in value.polynomials()) else Line(value.shift[0])
            )
        inner = list(map(power_in, part.children))
        powers = [power for power in inner if power]
        if part.kind in ("*", "-", "/") and len(powers) == len(inner):
            sign = -1 if part.kind == "/" else 1
            return Line(*(sign * sum(numbers) for numbers in zip(*powers, strict=True)))
        exponent = line_of(part.children[1], index.text) if part.kind == "^" else None
        if not exponent or not inner[0] or (inner[0].slope and exponent[1]):
            return None
        base = inner[0]
        return Line(base.start * exponent[0], base.start * exponent[1] + base.slope * exponent[0])

    try:
        power = power_in(body)
    except ZeroDivisionError:
        power = None
    if not power or power.start < 0 or power.slope < 1:
        raise InputError(
            f"a sum is written sum(coefficient*{z}^n, n), with a linear exponent, and a function "
            f"such as exp takes a multiple of a power of {z}; `{excerpt(text_of(body))}` is neither"
        )
    # An inner product may have called its own index n.
    other = tree.name(fresh_name("n", {part.text for part in call.walk()} | {"n"}))
    return Summand(body.substituted({"n": other, z: tree.ONE, index.text: N}), power)


def _lowest(series: nmod_poly) -> int:
    return next(i for i, c in enumerate(series.coeffs()) if int(c))
