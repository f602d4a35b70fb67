"""Find a solution of polynomial equations in one algebraic field, and a recurrence for its series.

The unknowns that depend on themselves through a product are expanded as series. One of them, or
else a sum, is taken as w. Its polynomial is guessed, and so are the others in terms of it. The rest
of the equations are linear, and are solved exactly.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, repeat
from typing import Any

from flint import fmpq_poly, fmpz_mpoly, fmpz_poly, nmod_poly

from umbral.holonomic.algebraic.equations import Equations, Solution, value_of
from umbral.holonomic.algebraic.fields import CONTEXT, ONE, Element, Root, W, Z, by_w
from umbral.holonomic.algebraic.graphs import postorder, strong_components
from umbral.holonomic.guessing import fitting
from umbral.holonomic.guessing.operators import Limits, guess_for_functions, guess_for_numbers
from umbral.holonomic.operators import Operator
from umbral.holonomic.ring import PRIME, Ring, Undecided
from umbral.runtime.resources import current

# So many coefficients are tried in turn, and a fit leaves some of them unused.
_PRECISIONS, _HELD_OUT = (40, 90, 200), 12
_HIGHEST_DEGREE = 16
# The work of one expansion is its coefficients times the summands of its equations.
_MOST_WORK, _MOST_WORK_WITH_T = 400_000, 40_000
_LIMITS = Limits(4, 8), Limits(7, 24), Limits(10, 48)
_LIMITS_WITH_T = Limits(4, 6), Limits(8, 16)

Series = Any
"""A polynomial in z of FLINT: exact, or modulo the prime."""
Columns = Callable[[int | None], Sequence[Series]]
"""Some series at a value of t modulo the prime. For None they are exact, and free of t."""


def guess_solution(equations: Equations) -> tuple[Solution, Element] | None:
    """With the value of the last unknown. The unknowns must be numbered in postorder."""
    uses = [{j for _, unknowns in row for j in unknowns} for row in equations]
    early = {j for i, used in enumerate(uses) for j in used if j >= i}
    components = strong_components(uses)
    guessed = [i for c in components if not _is_linear(c, equations) for i in c if i in early]
    found = _guess_field(equations, uses, guessed) if guessed else (Root(W, 0 * ONE), {})
    if not found:
        return None
    root, values = found
    zero = Element.of(root.modulus, 0 * ONE)
    for component in components:
        if _is_linear(component, equations):
            _solve_linear(component, equations, values, zero)
        for i in component:
            if i not in values:
                values[i] = value_of(equations[i], values, zero)
    return Solution(root, {i: values[i] for i in early}), values[len(equations) - 1]


def guess_recurrence(root: Root, series: Element, start: int, ring: Ring) -> Operator | None:
    """For the coefficients from z^start on."""
    has_t = any(p.degrees()[2] > 0 for p in (root.modulus, series.above, series.below))
    for limits in _LIMITS_WITH_T if has_t else _LIMITS:
        ns = range(start, start + limits.terms())
        sample = partial(_coefficients, root, series, ns)
        if has_t:
            found = guess_for_functions(sample, ns, ring, limits, 0)
        else:
            found = guess_for_numbers(sample(None), ns, ring, limits)
        if found:
            return found.primitive()
    return None


def _is_linear(component: list[int], equations: Equations) -> bool:
    inside = set(component)
    return all(sum(j in inside for j in own) < 2 for i in component for _, own in equations[i])


def _solve_linear(
    component: list[int], equations: Equations, values: dict[int, Element], zero: Element
) -> None:
    """By elimination. In a row, the constant term has the key `constant`."""
    constant, rows = len(equations), dict[int, dict[int, Element]]()
    for done, i in enumerate(component):
        current().report("solving the algebraic equations", done, len(component))
        row = {constant: zero}
        for c, own in equations[i]:
            key = next((j for j in own if j not in values), constant)
            known = tuple(j for j in own if j in values)
            row[key] = row.get(key, zero) + value_of([(c, known)], values, zero)
        while (earlier := min(row)) < i:
            factor = row.pop(earlier)
            for j, entry in rows[earlier].items():
                row[j] = row.get(j, zero) + factor * entry
        if loop := row.pop(i, None):
            factor = (zero.like(ONE) - loop).inverse()
            row = {j: factor * entry for j, entry in row.items()}
        rows[i] = row
    for i in reversed(component):
        free = rows[i].pop(constant)
        values[i] = sum((entry * values[j] for j, entry in rows[i].items()), free)


def _guess_field(
    equations: Equations, uses: list[set[int]], guessed: list[int]
) -> tuple[Root, dict[int, Element]] | None:
    seen = set[int]()
    needed = sorted(j for i in guessed for j in postorder(i, uses.__getitem__, seen))
    size = sum(len(equations[i]) for i in needed)
    has_t = any(c.degrees()[2] > 0 for i in needed for c, _ in equations[i])
    for precision in _PRECISIONS:
        if precision * size > (_MOST_WORK_WITH_T if has_t else _MOST_WORK):
            break
        expansion = _Expansion(equations, needed, precision, has_t)
        for summands in _candidates(guessed):
            if found := expansion.field(summands, guessed):
                return found
    return None


def _candidates(guessed: list[int]) -> Iterator[list[int]]:
    """The unknowns whose sum is w. The innermost one is the simplest, if it will do."""
    yield from ([i] for i in dict.fromkeys([*guessed[:3], guessed[-1]]))
    if len(guessed) > 1:
        yield [guessed[0], guessed[0], *guessed[1:]]


class _Expansion:
    """The unknowns that are `needed`, as series below z^precision."""

    def __init__(
        self, equations: Equations, needed: list[int], precision: int, has_t: bool
    ) -> None:
        self._rows = {i: equations[i] for i in needed}
        self._precision, self._has_t = precision, has_t
        self._first_point = fitting.POINTS[0] if has_t else None
        self._at = cache(self._expanded)

    def field(
        self, summands: list[int], guessed: list[int]
    ) -> tuple[Root, dict[int, Element]] | None:
        """With w for the sum of `summands`: its polynomial, and the `guessed` in terms of it."""

        def powers(degree: int, t: int | None) -> list[Series]:
            w = sum(self._at(t)[i] for i in summands)
            factors = repeat(w, degree)
            return list(
                accumulate(factors, lambda a, b: a.mul_low(b, self._precision), initial=w**0)
            )

        def beside(i: int, degree: int, t: int | None) -> list[Series]:
            return [*powers(degree - 1, t), self._at(t)[i]]

        for degree in range(1, _HIGHEST_DEGREE + 1):
            if self._least_degree(partial(powers, degree)) is not None:
                break
        else:
            return None
        if any(self._least_degree(partial(beside, i, degree)) is None for i in guessed):
            return None
        columns = [partial(powers, degree), *(partial(beside, i, degree) for i in guessed)]
        relations = [found for own in columns if (found := self._relation(own)) and found[-1]]
        if len(relations) < len(columns):
            return None
        # The leading coefficient times w has a monic polynomial.
        *others, lead = relations[0]

        def scaled(coefficients: list[fmpz_mpoly]) -> fmpz_mpoly:
            terms = (c * lead ** (degree - 1 - k) * W**k for k, c in enumerate(coefficients))
            return sum(terms, 0 * ONE)

        modulus, values = W**degree + scaled(others), {}
        for i, (*above, below) in zip(guessed, relations[1:], strict=True):
            values[i] = Element.of(modulus, -scaled(above), below * lead ** (degree - 1))
        return self._root(modulus, lead, summands), values

    def _root(self, modulus: fmpz_mpoly, lead: fmpz_mpoly, summands: list[int]) -> Root:
        precision = 4
        while True:
            exact = self._iterated(precision, lambda c: c, lambda a, b, stop: a * b % Z**stop)
            try:
                return Root(modulus, lead * sum(exact[i] for i in summands))
            except Undecided:
                if (precision := 2 * precision) > self._precision:
                    raise

    def _expanded(self, t: int | None) -> dict[int, Series]:
        return self._iterated(
            self._precision, partial(_in_z, t=t), lambda a, b, stop: a.mul_low(b, stop)
        )

    def _iterated(
        self,
        precision: int,
        lifted: Callable[[fmpz_mpoly], Series],
        times: Callable[[Series, Series, int], Series],
    ) -> dict[int, Series]:
        """A pass gains about one coefficient, so the early passes work with few."""
        rows = {i: [(lifted(c), own) for c, own in row] for i, row in self._rows.items()}
        zero, one = lifted(0 * ONE), lifted(ONE)
        values, stop = dict.fromkeys(rows, zero), min(8, precision)
        while True:
            current().report("expanding the algebraic equations", stop, precision)
            before = dict(values)
            for i, row in rows.items():
                total = zero
                for product, own in row:
                    for j in own:
                        product = times(product, values[j], stop)
                    total += product
                values[i] = times(total, one, stop)
            if values == before:
                if stop == precision:
                    return values
                stop = min(stop + stop // 2, precision)

    def _least_degree(self, columns: Columns) -> int | None:
        """In z, of polynomials by which the series add up to 0."""
        series = [nmod_poly(own.coeffs(), PRIME) for own in columns(self._first_point)]
        highest = (self._precision - _HELD_OUT) // len(series) - 1
        return fitting.least_degree(partial(self._equations, series), highest)

    def _relation(self, columns: Columns) -> list[fmpz_mpoly] | None:
        degree = self._least_degree(columns)
        assert degree is not None
        if self._has_t:
            found = fitting.polynomial_solution(lambda t: self._equations(columns(t), degree))
        else:
            numbers = fitting.integer_solution(self._equations(columns(None), degree))
            found = [fmpz_poly([c]) for c in numbers or ()]
        if not found:
            return None
        groups = (found[i : i + degree + 1] for i in range(0, len(found), degree + 1))
        return [
            CONTEXT.from_dict(
                {(0, a, b): c for a, p in enumerate(group) for b, c in enumerate(p.coeffs())}
            )
            for group in groups
        ]

    def _equations(self, series: Sequence[Series], degree: int) -> fitting.Rows:
        count = min(self._precision, len(series) * (degree + 1) + 3 * _HELD_OUT)
        lists = [[0] * degree + [int(own[k]) for k in range(count)] for own in series]
        return [
            [c for own in lists for c in reversed(own[k : k + degree + 1])] for k in range(count)
        ]


def _in_z(polynomial: fmpz_mpoly, t: int | None) -> Series:
    coefficients = [0] * (int(polynomial.degrees()[1]) + 1)
    for (_, a, b), c in polynomial.terms():
        coefficients[a] += int(c) * (1 if t is None else pow(t, int(b), PRIME))
    return fmpz_poly(coefficients) if t is None else nmod_poly(coefficients, PRIME)


def _coefficients(root: Root, series: Element, ns: range, t: int | None) -> dict[int, int]:
    """By Newton's iteration for w."""

    def lifted(polynomial: fmpz_mpoly) -> Series:
        return fmpq_poly(_in_z(polynomial, t)) if t is None else _in_z(polynomial, t)

    def at_w(polynomial: fmpz_mpoly, stop: int) -> Series:
        total, parts = lifted(0 * ONE), by_w(polynomial)
        for power in range(max(parts), -1, -1):
            total = total.mul_low(w, stop) + lifted(parts.get(power, 0 * ONE))
        return total.truncate(stop)

    w, lost = lifted(root.near), int(root.lost)
    known, goal = lost + 1, ns.stop + int(series.below.degrees()[1])
    while known < goal:
        current().report("expanding an algebraic series", known, goal)
        known = min(2 * known - lost, goal)
        remainder, slope = (
            at_w(p, known + lost) for p in (root.modulus, root.modulus.derivative("w"))
        )
        w = (w - _divided(remainder, slope, known)).truncate(known)
    found = _divided(at_w(series.above, goal), lifted(series.below), ns.stop)
    return {n: int(found[n]) for n in ns}


def _divided(above: Series, below: Series, stop: int) -> Series:
    zeros = next(k for k, c in enumerate(below.coeffs()) if c)
    above, below = above.right_shift(zeros), below.right_shift(zeros)
    inverse, known = below**0 * (1 / below[0]), 1
    while known < stop:
        known *= 2
        inverse = inverse.mul_low(2 - below.mul_low(inverse, known), known)
    return above.mul_low(inverse, stop)
