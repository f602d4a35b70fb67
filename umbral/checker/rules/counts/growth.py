"""A growth rate. What the bundles are is taken on trust; the number is compared exactly.

A real algebraic number is a quotient of two algebraic integers, whose conjugates have known bounds.
The norm of the upper one is an integer, so the number is 0 if it is small enough.
"""

from functools import reduce
from typing import Any, NamedTuple

from flint import arb, ctx, fmpz_mat

from umbral.checker.algebra.formulas import Evaluation
from umbral.checker.algebra.quotients import Ring
from umbral.checker.claims import Statement
from umbral.checker.reading import MOST_ELEMENTS, MOST_MEMBERS, Json, Rejected, items, need, whole

_MOST_STATES, _MOST_BITS, _LARGEST_EXPONENT = 200, 2**16, 3000


class _Real(NamedTuple):
    """The bits of the two bounds, and a bound on the degree of a field that holds the integers."""

    ball: arb
    above: int
    below: int = 0
    degree: int = 1

    def plus(self, other: "_Real") -> "_Real":
        above = max(self.above + other.below, self.below + other.above) + 1
        return self.times(other)._replace(ball=self.ball + other.ball, above=above)

    def times(self, other: "_Real") -> "_Real":
        above, below = self.above + other.above, self.below + other.below
        return _Real(self.ball * other.ball, above, below, self.degree * other.degree)

    def power(self, exponent: int, root: int = 1) -> "_Real":
        need(max(abs(exponent), root) <= _LARGEST_EXPONENT, "an exponent passes the limit")
        ball = self.ball.root(root) if root > 1 else self.ball
        sides = [(self.above + (root - 1) * self.below) // root + 1, self.below]
        above, below = (bits * abs(exponent) for bits in (sides if exponent >= 0 else sides[::-1]))
        return _Real(ball**exponent if ball.is_finite() else ball, above, below, self.degree * root)


def growth_of_bundles(claim: Statement, data: Json) -> str:
    family, step = claim.sequence.family, whole(data["step"], 1, MOST_MEMBERS)
    is_rate = claim.left == ["lim", ["^", ["term", "n"], ["*", "1", ["/", "n"]]]]
    need(is_rate and claim.sequence.letter == "e", "the statement is no growth rate")
    sizes = [whole(size, 1, MOST_ELEMENTS) for size in items(data["sizes"])]
    gain = sum(len(block.names) - len(block.inputs) for block in family.repeat)
    need(sum(sizes) * family.period == gain * step, "the bundles do not add up to a cycle")
    bits = 128
    while bits <= _MOST_BITS:
        with ctx.workprec(bits):
            rate = _integer(sum(sizes) ** sum(sizes))
            for size, matrix in zip(sizes, items(data["matrices"]), strict=True):
                rate = rate.times(_eigenvalue(matrix)).times(_integer(size**size).power(-1))
            difference = _value(claim.right).plus(rate.power(1, step).times(_integer(-1)))
            need(not (difference.ball > 0 or difference.ball < 0), "the rate is another number")
            if abs(difference.ball) < arb(2) ** -(
                (difference.degree - 1) * difference.above + difference.below
            ):
                return "the growth of bundles"
        bits *= 4
    raise Rejected("the rate has no value, or passes the limit on digits")


def _integer(number: int) -> _Real:
    return _Real(arb(number), number.bit_length())


def _eigenvalue(matrix: Json) -> _Real:
    """The largest. No entry is negative, so it is real, and no conjugate passes it."""
    size = whole(len(items(matrix)), 1, _MOST_STATES)
    rows = [[whole(entry, 0, 10**100) for entry in items(row, size)] for row in matrix]
    factors: list[Any] = [factor for factor, _ in fmpz_mat(rows).charpoly().factor()[1]]
    ball = reduce(arb.max, (root.real for f in factors for root, _ in f.complex_roots()))
    return _Real(ball, max(map(sum, rows)).bit_length(), 0, max(f.degree() for f in factors))


def _value(formula: Json) -> _Real:
    if isinstance(formula, str):
        return _integer(int(formula))
    head, *parts = formula
    if head == "^":
        sides = Evaluation(Ring(["q"]))(parts[1]).quotient().sides()
        need(all(side.is_constant() for side in sides), "an exponent is no number")
        return _value(parts[0]).power(*(int(sum(side.coeffs())) for side in sides))
    if head in ("-", "/"):
        return _value(parts[0]).times(_integer(-1)) if head == "-" else _value(parts[0]).power(-1)
    need(head in ("+", "*"), f"{head} cannot stand in a growth rate")
    return reduce(_Real.plus if head == "+" else _Real.times, map(_value, parts))
