"""Routes to the h*-polynomial, which counts linear extensions by descents.

Give the poset weight 0 and a new top element of weight t. Its generating function is then the
sum over M of t^M times the number of maps into 0..M, and that is h*(t) / (1 - t)^(N+1).
"""

import math
import operator
from collections.abc import Iterable, Sequence
from functools import cache

from flint import fmpz, fmpz_poly

from posets.diagram import Diagram
from umbral.algebra.dense import divide_series, fold
from umbral.algebra.rational import Rational
from umbral.circuits.numerator import Numerator, numerator_of
from umbral.counting.extensions import count_bits, count_route
from umbral.planning import costs
from umbral.planning.choice import choose
from umbral.planning.evaluation import Wanted, numerator_routes
from umbral.planning.members import Members
from umbral.planning.routes import Options, Route, Spot
from umbral.planning.sources import ideal_source
from umbral.planning.splitting import split, split_route, with_top
from umbral.runtime.resources import current, require
from umbral.transfer.ordering import live_sets

_ADVICE = "try a smaller poset, or `gf --max-part` with a small bound"


def eulerian_route(diagram: Diagram, options: Options, depth: int = 0) -> Route[fmpz_poly]:
    size = len(diagram)
    diagram = diagram.weighted([1] * size)
    shape = cache(lambda: flat_shape(diagram))

    def result(h: fmpz_poly) -> list[Rational]:
        return [Rational.in_q(h, [1] * (size + 1))]

    def pieces(_: float) -> Iterable[Route[list[Rational]]]:
        if not (found := split(diagram, depth)):
            return
        ordinal, parts = found

        def merge(polynomials: list[fmpz_poly]) -> list[Rational]:
            if ordinal:
                return result(fold(operator.mul, polynomials, fmpz_poly([1])))
            # The pieces are checked one by one, and then their merging must assume nothing.
            known = Numerator((1,) * (size + 1), size) if options.check else shape()
            terms = known.unknowns
            require(terms * size * math.log2(size), "the order polynomial's values")
            repeats = {
                part: (h, parts.count(part))
                for part, h in dict(zip(parts, polynomials, strict=True)).items()
            }
            rows = [[c**k for c in _map_counts(h, len(p), terms)] for p, (h, k) in repeats.items()]
            return result(
                known.from_series(fmpz_poly([math.prod(c) for c in zip(*rows, strict=True)]))
            )

        yield split_route(ordinal, parts, lambda p, o: eulerian_route(p, o, depth + 1), merge)

    def by_ideals(_: float) -> Iterable[Route[list[Rational]]]:
        def bounds() -> list[int]:
            return [shape().excess * count_route(diagram.plain(), Options()).run()]

        source = ideal_source(Members(_flattened(diagram)))
        bits = count_bits(diagram) + shape().excess.bit_length()
        return numerator_routes(source, Wanted([shape()], bits, bounds))

    def by_steps(_: float) -> Iterable[Route[list[Rational]]]:
        members, bounds = Members(diagram), range(shape().unknowns)

        def run() -> list[Rational]:
            from umbral.transfer.bounded import bounded_sum

            counts = []
            for bound in bounds:
                counts.append(bounded_sum(diagram, members.order, bound, 1, None))
                current().report("counting bounded maps", bound + 1, len(bounds))
            return result(shape().from_series(fmpz_poly(counts)))

        entries, largest, detail = array_cost(members, bounds)
        digits = size * math.log2(len(bounds) + 1) / 8
        seconds = (
            entries * costs.ARRAY_ENTRY * (1 + digits / 200) + size * len(bounds) * costs.ARRAY_STEP
        )
        more, widest = array_cost(members, [size])[:2]

        def agrees(answers: list[Rational]) -> bool:
            from umbral.transfer.bounded import bounded_sum

            require(3 * widest * (40 + digits), "the arrays of parts")
            count = bounded_sum(diagram, members.order, size, 1, None)
            return bool(count == count_bounded(answers[0].dense(), size, size))

        spot = Spot(f"{detail}, for parts up to {size}", seconds * more / max(entries, 1), agrees)
        memory = 3 * largest * (40 + digits)
        yield Route("umbral", detail, seconds + 0.1, memory, run, spot=spot, assumes_bounds=True)

    finders = [("split", pieces), ("ideals", by_ideals), ("umbral", by_steps)]
    return choose(finders, options, _ADVICE).then(lambda values: values[0].dense())


def flat_shape(diagram: Diagram) -> Numerator:
    """What is known in advance about h*."""
    return numerator_of(_flattened(diagram), [1] * (len(diagram) + 1))


def count_bounded(h: fmpz_poly, size: int, bound: int) -> int:
    """The number of P-partitions with parts at most `bound`."""
    return sum(int(h[k]) * math.comb(size + bound - k, size) for k in range(min(bound + 1, len(h))))


def array_cost(members: Members, bounds: Sequence[int]) -> tuple[float, float, str]:
    """For `bounded_sum` at these bounds: the entries in all, those of the largest array, a name."""
    diagram, order = members.largest, members.order
    sets = live_sets(diagram, order)
    axes = [
        before.bit_count() + (not any((before & ~after) >> u & 1 for u in diagram.neighbours[v]))
        for v, before, after in zip(order, [0, *sets], sets, strict=False)
    ]
    widest = max(axes, default=0)
    # NumPy allows 64 axes, even where each has length 1.
    sides = [max(bound + 1, 2 * (widest > 32)) for bound in bounds]
    entries = sum(side ** min(k, 200) * axes.count(k) for k in set(axes) for side in sides)
    detail = f"the umbral steps on arrays of parts, with at most {widest} axes"
    return costs.bounded(entries), costs.bounded(sides[-1] ** min(widest, 200)), detail


def _flattened(diagram: Diagram) -> Diagram:
    return with_top(diagram.weighted([0] * len(diagram)), 1)


def _map_counts(h: fmpz_poly, size: int, terms: int) -> list[fmpz]:
    series = divide_series(h, 1, terms, size + 1)
    return [series[m] for m in range(terms)]
