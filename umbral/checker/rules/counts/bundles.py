"""Two bundles. The equations are taken on trust; their solution and its recurrence are checked.

Values are quotients in w, z and t. Their denominators are free of w, and they are reduced modulo a
monic polynomial P. By Hensel's lemma, one power series w is a root of P and is near the given one.
"""

from graphlib import CycleError, TopologicalSorter
from math import inf, prod

from flint import fmpz_mpoly

from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.claims import System
from umbral.checker.reading import MOST_MEMBERS, Json, items, need, spend, whole
from umbral.checker.rules.systems import need_same

_HIGHEST_DEGREE, _HIGHEST_ORDER = 32, 200

Equations = list[list[tuple[Quotient, list[int]]]]


def two_bundles(system: System, data: Json) -> str:
    sequence, field = system.sequence, _Field(data)
    need(sequence.letter in "eh", "the argument is about something else")
    series, ring = _solved(field, data), sequence.ring
    *others, last = operator = list(map(ring.read, items(data["recurrence"])))
    need(0 < len(others) <= _HIGHEST_ORDER, "a recurrence is empty or too long")
    start = (system.first - sequence.family.first) // system.step
    least = max(_holds_from(operator, series, field), last.past_zeros(), whole(data["shortest"]))
    need(least <= start <= MOST_MEMBERS, "the system starts too early")
    known, stop = field.read(data["series"], has_w=False), start + len(others)
    need(field.starts_with(series, known, stop), "the series does not start as it is said to")
    initial = [ring.one * 0] * len(others)
    for (_, power, degree, *_), c in known.above.terms():
        if start <= power < stop:
            initial[power - start] += ring.monomial([int(degree)]) * int(c)
    # The system must be the companion matrix of the recurrence.
    last = last.at(start, 1)
    matrix = [{i: last} for i in range(1, len(others))]
    matrix.append({i: c.at(start, 1) * -1 for i, c in enumerate(others)})
    need_same(system, matrix, last, {0: ring.one}, ring.one, initial, ring.one)
    return "the equations of two bundles"


class _Field:
    def __init__(self, data: Json) -> None:
        self.ring = Ring(["w", "z", "t"])
        self.w, self.z, self.t = map(self.ring.variable, "wzt")
        self.modulus, self._near = self.read(data["modulus"]), self.read(data["root"], has_w=False)
        degree = int(self.modulus.above.degrees()[0])
        is_monic = (self.modulus - self.w**degree).above.degrees()[0] < degree
        need(degree > 0 and is_monic, "P is not monic")
        by_w, by_z = (Quotient(self.modulus.above.derivative(i)) for i in (0, 1))
        # Hensel's condition. The root then agrees with the given one below z^precision.
        of_value, of_slope = (self._valuation(x) for x in (self.modulus, by_w))
        need(of_value > 2 * of_slope, "no root is singled out")
        self._precision, self._theta_w = of_value - of_slope, self.fraction(data["derivative"])
        need(not self.reduced(self._theta_w * by_w + self.z * by_z), "the derivative is wrong")

    def read(self, terms: Json, has_w: bool = True) -> Quotient:
        value = self.ring.read([[*items(term, 4), 0, 0, 0, 0] for term in items(terms)])
        w, z, t = value.above.degrees()[:3]
        need(w <= (_HIGHEST_DEGREE if has_w else 0), "a power of w is too high")
        need(max(z, t) <= MOST_MEMBERS, "a polynomial passes the limit")
        return value

    def fraction(self, sides: Json) -> Quotient:
        above, below = items(sides, 2)
        return self.reduced(self.read(above) / self.read(below, has_w=False))

    def reduced(self, value: Quotient) -> Quotient:
        spend(words=len(value.above) * len(self.modulus.above) * int(value.above.degrees()[0] + 1))
        return Quotient(value.above % self.modulus.above, value.below)

    def theta(self, value: Quotient) -> Quotient:
        """z d/dz."""
        above, below = map(Quotient, value.sides())
        by_w, by_z = (Quotient(value.above.derivative(i)) for i in (0, 1))
        own = by_z - above * Quotient(value.below.derivative(1)) / below
        return self.reduced((own * self.z + by_w * self._theta_w) / below)

    def starts_with(self, value: Quotient, polynomial: Quotient, stop: int) -> bool:
        """Whether at the root it is a power series that has these terms below z^stop."""
        above, below = map(Quotient, value.sides())
        stop += int(_lowest_power(value.below))
        return min(self._precision, self._valuation(above - below * polynomial, stop)) >= stop

    def _valuation(self, polynomial: Quotient, stop: int = 2 * MOST_MEMBERS) -> float:
        """Its lowest power of z near the root, or else a number that is at least `stop`."""
        total, rest, coefficients = self.w * 0, polynomial.above, []
        while rest:
            rest, lowest = divmod(rest, self.w.above)
            coefficients.append(Quotient(lowest))
        for coefficient in reversed(coefficients):
            total = Quotient((total * self._near + coefficient).above % self.z.above**stop)
        return min(_lowest_power(total.above), stop)


def _solved(field: _Field, data: Json) -> Quotient:
    """The last unknown. Values are given for those that are used ahead of their equations."""
    count, zero = len(items(data["equations"])), field.w * 0
    equations = [
        [
            (field.read(c, has_w=False), [whole(i, 0, count - 1) for i in own])
            for c, *own in map(items, items(row))
        ]
        for row in data["equations"]
    ]
    values = {whole(i, 0, count - 1): field.fraction(sides) for i, *sides in items(data["given"])}
    constants = _constant_terms(equations, field)
    for i, value in values.items():
        need(field.starts_with(value, constants[i], 1), "a value is on another branch")
    for i, row in enumerate(equations):
        total = zero
        for product, own in row:
            for j in own:
                product = field.reduced(product * values[j])
            total += product
        need(values.setdefault(i, total) == total, "the values do not solve the equations")
    return values[count - 1]


def _constant_terms(equations: Equations, field: _Field) -> list[Quotient]:
    """By iteration from 0. They fix the solution if no unknown then depends on itself."""
    zero, z = field.w * 0, field.z.above
    rows = [[(Quotient(c.above % z), own) for c, own in row if c.above % z] for row in equations]
    values, before = [zero] * len(rows), list[Quotient]()
    while values != before:  # The limit on work ends this, if need be.
        before = list(values)
        for i, row in enumerate(rows):
            values[i] = sum((prod((values[j] for j in own), start=c) for c, own in row), zero)
    order = TopologicalSorter[int]()
    for i, row in enumerate(rows):
        for _, own in row:
            need(len(own) <= 2, "an equation is not quadratic")
            # A product depends on one factor only if the other has a constant term.
            pairs = zip(own, own[::-1], strict=True)
            order.add(i, *(j for j, other in pairs if len(own) == 1 or values[other]))
    try:
        order.prepare()
    except CycleError:
        need(False, "the equations do not fix their solution")
    return values


def _holds_from(operator: list[Quotient], series: Quotient, field: _Field) -> int:
    """The sum of c_i(m) y_(m+i) is the coefficient of z^(m+r) in that of z^(r-i) c_i(theta-i) y."""
    order, total, multiples = len(operator) - 1, series * 0, dict[int, Quotient]()
    for i, coefficient in enumerate(operator):
        for (degree, growth, _, power, _), c in coefficient.at(-i, 1).above.terms():
            need(not growth, "a coefficient is no polynomial in m")
            term = field.t ** int(degree) * field.z ** (order - i) * int(c)
            multiples[int(power)] = term + multiples.get(int(power), 0)
    for power in range(max(multiples) + 1):
        series = field.theta(series) if power else series
        total += series * multiples.get(power, 0)
    is_polynomial_in_z = total.above.degrees()[0] <= 0 and total.below.degrees()[1] <= 0
    need(is_polynomial_in_z, "the recurrence does not hold")
    return int(total.above.degrees()[1]) + 1 - order


def _lowest_power(polynomial: fmpz_mpoly) -> float:
    """Of z."""
    return int(polynomial.term_content().degrees()[1]) if polynomial else inf
