"""Routes to the generating function of a weighted poset."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate

from posets.diagram import Diagram
from umbral.algebra import monomials
from umbral.algebra.rational import Rational, product
from umbral.circuits import exact
from umbral.circuits.numerator import numerator_of
from umbral.circuits.unrolled import Unrolling
from umbral.classical.hooks import hooks_of
from umbral.counting.extensions import count_bits, member_counts
from umbral.planning import costs, terms
from umbral.planning.choice import choose
from umbral.planning.evaluation import Wanted, numerator_routes
from umbral.planning.members import Members
from umbral.planning.routes import Finder, Options, Route, by_formula
from umbral.planning.sources import ideal_source, interfaces, umbral_source
from umbral.planning.splitting import DEEPEST, split, split_route, with_top
from umbral.planning.units import show_count
from umbral.transfer.compiler import whole_steps
from umbral.transfer.forward import run_forward
from umbral.transfer.ordering import mirrored
from umbral.transfer.steps import tabulate

ADVICE = "try a smaller poset, `series` for the first terms, or `extensions` for the count"
_BYTES_PER_TERM = 300
# The kernel keeps the exponent of a division in one word, and a table entry for each.
_HEAVIEST = 2**24


def function_route(
    diagram: Diagram, variables: tuple[str, ...], options: Options, depth: int = 0
) -> Route[Rational]:
    """The generating function, over whichever denominator its route gives."""
    if all(weight < 2**63 for weight in diagram.weights):
        variables = ("q",)

    def hooks(_: float) -> Iterable[Route[list[Rational]]]:
        if (found := hooks_of(diagram)) is not None:
            below = (monomials.unpack(hook, variables) for hook in found)
            value = Rational.of({(): 1}, below, variables)
            yield by_formula("the hook product", lambda: [value])

    def pieces(_: float) -> Iterable[Route[list[Rational]]]:
        if not (found := split(diagram, depth)):
            return
        yield split_route(
            found[0],
            factors_of(*found),
            lambda factor, options: factor_route(factor, variables, options, depth),
            lambda values: [product(values)],
        )

    finders = [("formula", hooks), ("split", pieces), *circuits(Members(diagram), variables)]
    return choose(finders, options, ADVICE).then(lambda values: values[0])


def factors_of(ordinal: bool, parts: Sequence[Diagram]) -> list[tuple[Diagram, int]]:
    """Each piece of a split, with the weight that rises when its largest part does."""
    above = accumulate((sum(part.weights) * ordinal for part in reversed(parts)), initial=0)
    return list(zip(parts, list(above)[-2::-1], strict=True))


def factor_route(
    factor: tuple[Diagram, int], variables: tuple[str, ...], options: Options, depth: int
) -> Route[Rational]:
    """The generating function is the product of these, one for each of `factors_of`."""
    part, above = factor
    if not above:
        return function_route(part, variables, options, depth + 1)
    top = monomials.unpack(above, variables)
    if len(part) == 1 and not options.check:
        below = [monomials.unpack(above + part.weights[0], variables)]
        return by_formula("a geometric series", lambda: Rational.of({(): 1}, below, variables))
    route = function_route(with_top(part, above), variables, options, DEEPEST)
    return route.then(lambda value: _without_factor(value, top))


def circuits(members: Members, variables: tuple[str, ...]) -> Sequence[Finder[list[Rational]]]:
    """Dense evaluation needs positive weights in q alone. Symbolic evaluation takes any."""
    diagram = members.largest
    weights = cache(lambda: terms.filter_weights(diagram))

    @cache
    def wanted() -> Wanted | None:
        if variables != ("q",) or not all(diagram.weights) or sum(diagram.weights) > _HEAVIEST:
            return None
        shapes = [
            numerator_of(d, terms.filter_weights(d) or range(1, sum(d.weights) + 1))
            for d in members.diagrams()
        ]
        return Wanted(
            shapes,
            count_bits(diagram) + shapes[-1].excess.bit_length(),
            lambda: [s.excess * e for s, e in zip(shapes, member_counts(members), strict=True)],
        )

    symbolic = len(members.sizes) == 1 and (variables != ("q",) or set(diagram.weights) != {1})

    def by_ideals(_: float) -> Iterable[Route[list[Rational]]]:
        if not (source := ideal_source(members) if wanted() or symbolic else None):
            return
        if dense := wanted():
            yield from numerator_routes(source, dense)
        if symbolic:
            size = terms.numerator_terms(
                len(diagram), len(weights() or ()) or math.inf, weights(), variables
            )
            size *= _multiplicity(diagram)
            work = source.words * (20 * costs.FLINT_CALL + size * costs.SPARSE_TERM / 4)
            yield Route(
                "ideals",
                f"{source.detail}, on polynomials of about {show_count(size)} terms",
                source.seconds(False) + work,
                source.memory(False) + size * (_BYTES_PER_TERM + 4 * source.slots),
                lambda: exact.rationals(source.build(False), variables),
            )

    def by_steps(rival: float) -> Iterable[Route[list[Rational]]]:
        if dense := wanted():
            source = umbral_source(members, Unrolling(), dense.kernel_word, rival)
            yield from numerator_routes(source, dense)
        if symbolic:
            yield _forward_route(members, variables, weights())

    return [("ideals", by_ideals), ("umbral", by_steps)]


def _forward_route(
    members: Members, variables: tuple[str, ...], weights: list[int] | None
) -> Route[list[Rational]]:
    diagram, model = members.largest, interfaces(members)
    factors = len(weights) if weights else math.inf
    if len(variables) >= len(diagram):
        factors = terms.connected_filters(diagram)
    size = terms.numerator_terms(len(diagram), factors, weights, variables) * _multiplicity(diagram)
    # While the steps run, each live element has a variable too.
    plain = terms.numerator_terms(len(diagram), math.inf, range(1, len(diagram) + 1), ("q",))
    working = max(size, costs.bounded(plain * (len(diagram) / 4 + 1) ** min(model.widest, 30)))
    moves = model.states * (model.widest + 1) * min(len(diagram), 10)

    def run() -> list[Rational]:
        # Variables other than q make the polynomials large, so they should enter last.
        order = members.order
        late = sum(2 * i + 1 - len(order) for i, v in enumerate(order) if diagram.weights[v] >> 63)
        steps = whole_steps(diagram, order if late >= 0 else mirrored(diagram, order))
        return [run_forward(tabulate(steps), variables)]

    return Route(
        "umbral",
        f"the umbral steps, with interfaces of at most {model.widest}, on polynomials of about "
        f"{show_count(working)} terms",
        model.table_seconds + moves * (100 * costs.FLINT_CALL + working * costs.SPARSE_TERM),
        (size + working / 10) * (_BYTES_PER_TERM + 2 * len(variables)) + 2000 * model.states,
        run,
    )


def _multiplicity(diagram: Diagram) -> float:
    """Elements of weight 0 repeat the factors of the denominator, about this often."""
    return len(diagram) / max(sum(map(bool, diagram.weights)), 1)


def _without_factor(value: Rational, base: monomials.Monomial) -> Rational:
    """The function times 1 - m."""
    if value.denominator[base]:
        return Rational(value.variables, value.numerator, value.denominator - Counter([base]))
    return value * Rational.of({(): 1, base: -1})
