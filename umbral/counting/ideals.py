"""Order ideals, counted by weight."""

import math
import operator
from collections import Counter
from collections.abc import Iterable
from functools import cache

from flint import fmpz_poly

from posets.diagram import Diagram
from posets.dimension import realising_orders
from umbral.algebra import monomials
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.rational import Rational, product
from umbral.algebra.results import GeneratingFunction
from umbral.algebra.shifts import is_dense, shifts_for
from umbral.circuits.layers import BYTES_PER_PLAIN_FILTER, filter_layers
from umbral.classical import steiner
from umbral.counting.subjects import Subject, finite, solving
from umbral.planning import costs
from umbral.planning.choice import choose
from umbral.planning.dry_run import follow
from umbral.planning.lattice_size import lattice_size, require_closure
from umbral.planning.routes import Options, Route
from umbral.planning.splitting import split, split_route
from umbral.planning.units import show_count
from umbral.runtime.resources import Resources, current, require
from umbral.transfer.compiler import Weighing
from umbral.transfer.frontier import decide, narrowest_order

_ADVICE = "try a smaller poset; this one is wide, and its dimension is above 2"
# The search for an order of the elements gives up after about this long.
_MOST_SEARCH_SECONDS = 6.0
_PAIR_SECONDS, _MANY_PAIRS = 3e-6, 10_000


def ideal_polynomial(
    subject: Subject,
    n: int | None = None,
    *,
    by_size: bool = False,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> GeneratingFunction:
    """The sum of the weights of the order ideals; with `by_size`, every weight is taken as 1.

    >>> ideal_polynomial("2x2")
    1 + q + 2*q^2 + q^3 + q^4
    """
    with solving(resources, subject, "ideals", n, by_size):
        poset = finite(subject, n)
        weighing = Weighing(plain=True) if by_size else Weighing.of([poset])
        route = _route(weighing.diagram(poset), weighing.variables, Options(method, check))
        return GeneratingFunction(follow(route))


def _route(diagram: Diagram, variables: tuple[str, ...], options: Options) -> Route[Rational]:
    size = len(diagram)
    require_closure(diagram)
    one, shift, finish = shifts_for(diagram.weights, variables)
    dense = is_dense(diagram.weights, variables)
    length = (
        sum(diagram.weights) + 1
        if dense
        else min(math.prod(c + 1 for c in Counter(diagram.weights).values()), 10**4)
    )
    addition, value_bytes = (
        costs.flint_seconds(length / 3, size / 4),
        polynomial_bytes(length, size / 4),
    )

    pairs = size * (size + 1) // 2 - sum(ideal.bit_count() for ideal in diagram.down)

    def pieces(_: float) -> Iterable[Route[Rational]]:
        if (found := split(diagram)) and not found[0]:
            yield split_route(False, found[1], lambda p, o: _route(p, variables, o), product)

    @cache
    def by_frontier(most: int) -> list[Route[Rational]]:
        if not (found := narrowest_order(diagram, most)):
            return []
        order, work = found

        def run() -> Rational:
            steps = decide(
                diagram, order, one, lambda v, taken: shift(v, diagram.weigh(taken)), operator.add
            )
            for done, states in enumerate(steps):
                require(2 * len(states) * value_bytes, "the states of the interface")
                current().report("deciding the elements", done, size)
            return finish(states[0])

        detail = f"a transfer matrix with about {show_count(work)} states in all"
        return [Route("umbral", detail, work * (2 * addition + costs.FRONTIER_STATE), 0, run)]

    def by_steiner(rival: float) -> Iterable[Route[Rational]]:
        seconds = pairs * (addition + _PAIR_SECONDS)
        if pairs * _PAIR_SECONDS < rival and (orders := realising_orders(diagram)):
            detail = "Steiner's recursion for dimension 2"
            yield Route(
                "steiner",
                detail,
                seconds,
                size * value_bytes,
                lambda: _steiner(diagram, variables, orders[0]),
            )

    def by_listing(_: float) -> Iterable[Route[Rational]]:
        ideals, covers, widest = lattice_size(diagram)
        detail = f"listing about {show_count(ideals)} ideals"
        memory = 4 * widest * (BYTES_PER_PLAIN_FILTER + size / 2)
        yield Route(
            "ideals",
            detail,
            covers * costs.PLAIN_FILTER / 2,
            memory,
            lambda: _listed(diagram, variables),
        )

    def by_wide_frontier(rival: float) -> Iterable[Route[Rational]]:
        most = int(min(rival / 3, _MOST_SEARCH_SECONDS) / costs.FRONTIER_STATE / 150)
        return by_frontier(64) or by_frontier(max(most, 64))

    finders = [
        ("split", pieces),
        # A long thin poset should not wait for a search for its realiser.
        ("umbral", lambda _: by_frontier(64) if pairs > _MANY_PAIRS else []),
        ("steiner", by_steiner),
        ("ideals", by_listing),
        ("umbral", by_wide_frontier),
    ]
    return choose(finders, options, _ADVICE)


def _steiner(diagram: Diagram, variables: tuple[str, ...], order: list[int]) -> Rational:
    if not is_dense(diagram.weights, variables):
        one, shift, finish = shifts_for(diagram.weights, variables)
        return finish(steiner.weighted_ideals(diagram, order, one, shift))
    # One long integer holds a polynomial, and adds much faster. No coefficient passes the total.
    width = steiner.weighted_ideals(diagram, order, 1, lambda value, _: value).bit_length() // 8 + 1
    packed = steiner.weighted_ideals(diagram, order, 1, lambda value, w: value << 8 * width * w)
    data = packed.to_bytes(width * (sum(diagram.weights) + 1), "little")
    fields = (data[i : i + width] for i in range(0, len(data), width))
    return Rational.in_q(fmpz_poly([int.from_bytes(field, "little") for field in fields]))


def _listed(diagram: Diagram, variables: tuple[str, ...]) -> Rational:
    dual = diagram.dual()
    weights = Counter(dual.weigh(ideal) for layer in filter_layers(dual) for ideal in layer)
    return Rational.of({monomials.unpack(w, variables): count for w, count in weights.items()})
