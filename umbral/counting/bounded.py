"""Routes to the P-partitions whose parts are at most M."""

import math
from collections.abc import Iterable, Sequence
from functools import cache

from flint import fmpz_poly

from posets.diagram import Diagram
from umbral.algebra.dense import binomials, divide_series, polynomial_bytes
from umbral.algebra.rational import Rational, product
from umbral.algebra.shifts import is_dense, shifts_for
from umbral.circuits import exact
from umbral.circuits.numerator import Numerator
from umbral.classical.hooks import rectangle_hooks
from umbral.counting.descents import array_cost, count_bounded, eulerian_route, flat_shape
from umbral.counting.extensions import count_bits
from umbral.planning import costs
from umbral.planning.checking import confirmed
from umbral.planning.choice import choose
from umbral.planning.evaluation import ON_FLINT, Wanted, on_kernel
from umbral.planning.members import Members
from umbral.planning.routes import Finder, Options, Route, by_formula
from umbral.planning.sources import ideal_source
from umbral.planning.splitting import split, split_route
from umbral.runtime.resources import require

_ADVICE = "try a smaller poset or bound, or `order-polynomial` for the counts alone"


def max_part_route(
    diagram: Diagram, variables: tuple[str, ...], bound: int, options: Options
) -> Route[Rational]:
    size, unit = len(diagram), set(diagram.weights) == {1}
    degree = costs.bounded(size * bound)

    def box(_: float) -> Iterable[Route[list[Rational]]]:
        if hooks := rectangle_hooks(diagram):
            memory = 8 * polynomial_bytes(degree + size**2, size + 62)
            yield by_formula("MacMahon's box formula", lambda: [_box_formula(hooks, bound)], memory)

    def pieces(_: float) -> Iterable[Route[list[Rational]]]:
        if (found := split(diagram)) and not found[0]:
            yield split_route(
                False,
                found[1],
                lambda part, options: max_part_route(part, variables, bound, options),
                lambda values: [product(values)],
            )

    def directly(options: Options) -> Route[Rational]:
        finders = [("formula", box), ("split", pieces), *_finders(diagram, variables, [bound])]
        return choose(finders, options, _ADVICE).then(lambda values: values[0])

    if unit and bound > 2 * size:
        # The bounds up to N determine all larger ones.
        require(8 * polynomial_bytes(degree, size * math.log2(bound)), "the polynomial")
        route = joint_route(diagram, options).then(lambda rows: _from_joint(rows, size, bound))
        if not options.check:
            return route
        return confirmed(route, [lambda: directly(Options())], "a count of these parts alone")
    return directly(options)


def joint_route(diagram: Diagram, options: Options) -> Route[list[fmpz_poly]]:
    """For unit weights, the coefficients of t in the numerator of the sum of t^M f_M(q).

    The denominator is (1-t)(1-tq)...(1-tq^N).
    """
    size = len(diagram)

    def numerator(values: list[Rational]) -> list[fmpz_poly]:
        rows = [value.dense() for value in values]
        for m in range(size + 1):
            for k in reversed(range(1, len(rows))):
                rows[k] -= rows[k - 1].left_shift(m)
        return rows

    # Every route would share a bound on the degree in t, so a check does without it.
    bounds = range((size if options.check else min(flat_shape(diagram).degree, size)) + 1)
    return choose(_finders(diagram, ("q",), bounds), options, _ADVICE).then(numerator)


def _finders(
    diagram: Diagram, variables: tuple[str, ...], bounds: Sequence[int]
) -> list[Finder[list[Rational]]]:
    """Routes to one polynomial for each of these consecutive bounds."""
    members, top = cache(lambda: Members(diagram)), bounds[-1]
    one, shift, finish = shifts_for(diagram.weights, variables)
    dense = is_dense(diagram.weights, variables)
    length = _length(diagram, variables, top)

    @cache
    def bits() -> float:
        choices = math.log2(math.comb(len(diagram) + top, top))
        return min(
            count_bits(diagram) + choices,
            len(diagram) * math.log2(top + 1),
            1.2 * choices + top * len(diagram) / 8,
        )

    def by_ideals(_: float) -> Iterable[Route[list[Rational]]]:
        source = ideal_source(members())
        assert source is not None
        yield Route(
            "ideals",
            source.detail + ON_FLINT,
            source.seconds(False)
            + source.words * (top + 1) * costs.flint_seconds(length / 3, bits()),
            source.memory(False) + (source.words / 20 + top + 1) * polynomial_bytes(length, bits()),
            lambda: list(
                map(finish, exact.bounded(source.build(False), top, one, shift)[bounds[0] :])
            ),
        )
        if dense:

            def totals() -> list[int]:
                h = eulerian_route(diagram, Options()).run()
                return [count_bounded(h, len(diagram), bound) for bound in bounds]

            shapes = [Numerator((), bound * sum(diagram.weights)) for bound in bounds]
            yield on_kernel(source, Wanted(shapes, bits(), totals, top + 1))

    def by_steps(_: float) -> Iterable[Route[list[Rational]]]:
        def run() -> list[Rational]:
            from umbral.transfer.bounded import bounded_sum

            return [finish(bounded_sum(diagram, members().order, b, one, shift)) for b in bounds]

        entries, largest, detail = array_cost(members(), bounds)
        seconds = entries * 3 * costs.flint_seconds(length / 3, bits())
        yield Route(
            "umbral",
            detail,
            seconds + 0.1,
            3 * largest * (100 + polynomial_bytes(length, bits())),
            run,
        )

    return [("ideals", by_ideals), ("umbral", by_steps)]


def _length(diagram: Diagram, variables: tuple[str, ...], bound: int) -> float:
    """About how many terms the polynomial has."""
    if is_dense(diagram.weights, variables):
        return costs.bounded(bound * sum(diagram.weights) + 1)
    by_weight = math.prod(bound * diagram.weights.count(w) + 1 for w in set(diagram.weights))
    fields = (sum(diagram.weights) >> 64 * i & 2**64 - 1 for i in range(len(variables)))
    maps = math.comb(len(diagram) + bound, bound) << int(count_bits(diagram))
    return costs.bounded(min(by_weight, maps, math.prod(bound * field + 1 for field in fields)))


def _box_formula(hooks: Sequence[int], bound: int) -> Rational:
    return Rational.in_q(binomials(h + bound for h in hooks) / binomials(hooks))


def _from_joint(rows: Sequence[fmpz_poly], size: int, bound: int) -> Rational:
    """The sum of row k times the Gaussian binomial [N + M - k, N]."""
    terms = size * bound + 1
    total = sum(
        (row * binomials(range(bound - k + 1, bound - k + size + 1)) for k, row in enumerate(rows)),
        fmpz_poly(),
    ).truncate(terms)
    for m in range(1, size + 1):
        total = divide_series(total, m, terms)
    return Rational.in_q(total)
