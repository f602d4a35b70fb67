"""The first terms of a series, without the whole generating function."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from typing import Any

from flint import fmpz_poly

from posets.diagram import Diagram
from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.infinite import InfinitePoset
from posets.limits import MAX_EXPONENT
from posets.poset import Poset
from posets.shapes import plane_rows
from posets.structure import depth_first_extension
from umbral.algebra.dense import fold, padded, polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.algebra.results import GeneratingFunction, check_whole
from umbral.circuits import exact, primes
from umbral.circuits.unrolled import Unrolling
from umbral.classical.hooks import hooks_of
from umbral.classical.plane_partitions import plane_partition_product
from umbral.counting import limit
from umbral.counting.generating import factor_route, factors_of, function_route
from umbral.counting.subjects import Subject, finite, resolve, solving
from umbral.planning import costs
from umbral.planning.evaluation import ON_FLINT, series_word
from umbral.planning.lattice_size import light_ideals, require_closure
from umbral.planning.members import Members
from umbral.planning.routes import (
    METHODS,
    Options,
    Route,
    Spot,
    by_formula,
    choose,
    combine,
    follow,
    show_count,
)
from umbral.planning.sources import Source, ideal_source, umbral_source
from umbral.planning.splitting import split, split_route
from umbral.runtime.resources import Resources
from umbral.transfer.compiler import Weighing, check_convergence

_ADVICE = "try fewer terms"
# A member with more elements is replaced by the first that has the same terms.
_LONG_MEMBER = 5000
_SMALL_SUMMAND = 12
_Q_DEGREE = 2**64 - 1


def series(
    subject: Subject,
    n: float | None = None,
    *,
    terms: int,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> list[Any]:
    """The coefficients of q^0 .. q^(terms-1) of the generating function.

    They are integers, or functions of any other variables in the weights. `n=math.inf` gives
    the limit of a family. The maps on an infinite poset are order-reversing.

    >>> series("chain", math.inf, terms=8), series("solid", terms=8)
    ([1, 1, 2, 3, 5, 7, 11, 15], [1, 1, 4, 10, 26, 59, 140, 307])
    """
    options, found = Options(method, check), resolve(subject)
    check_whole("the number of terms", terms)
    if terms > MAX_EXPONENT:
        raise TooLargeError(f"the number of terms passes the limit of {MAX_EXPONENT:,}")
    with solving(resources, found, "series", n, terms):
        if isinstance(found, InfinitePoset):
            if n is not None:
                raise InputError("n is for families, and this is a single infinite poset")
            return follow(_infinite_route(found, terms, options))
        if isinstance(found, Family) and n == math.inf:
            return follow(_limit_route(found, terms, options))
        if isinstance(found, Family) and isinstance(n, int) and found._size(n) > _LONG_MEMBER:
            with suppress(InputError):
                start, period = limit.settling(found, terms)
                n = min(n, start + (n - start) % period)
        return follow(_poset_route(finite(found, n), terms, options))


def _infinite_route(poset: InfinitePoset, terms: int, options: Options) -> Route[list[Any]]:
    rows = plane_rows(poset)
    if rows is None or options != Options():
        return _poset_route(poset.truncated(terms - 1), terms, options, reversing=True)
    product = plane_partition_product(terms, rows=int(min(rows, terms)))
    return by_formula("MacMahon's product for plane partitions", lambda: product.series(terms))


def _limit_route(family: Family, terms: int, options: Options) -> Route[list[Any]]:
    if limit.vanishes(family):
        return by_formula("the least weight, which grows without bound", lambda: [0] * terms)
    start, period = limit.settling(family, terms)
    ns = [n for n in range(start, start + period) if family._ends(n - family.first)]
    routes = [_poset_route(finite(family, n), terms, options) for n in ns]

    def common(answers: list[list[Any]]) -> list[Any]:
        for degree, values in enumerate(zip(*answers, strict=True)):
            if any(value != values[0] for value in values):
                raise InputError(
                    f"the series has no limit: the coefficient of q^{degree} goes round "
                    f"{', '.join(map(str, values))} for ever"
                )
        return answers[0]

    return combine(
        routes[0].method, f"members from {start} on, where it has settled", routes, common
    )


def _poset_route(
    poset: Poset, terms: int, options: Options, reversing: bool = False
) -> Route[list[Any]]:
    check_convergence(poset)
    weighing = Weighing.of([poset])
    diagram, variables = weighing.diagram(poset), weighing.variables
    require_closure(diagram)
    core = _light_part(diagram.dual() if reversing else diagram, terms)
    if core is None:
        return by_formula("the least weight, which is past the last term", lambda: [0] * terms)
    if variables == ("q",):
        return _route(core, terms, options).then(lambda found: padded(found, terms))
    route = function_route(core, variables, options)
    return route.then(lambda value: GeneratingFunction(value).series(terms))


def _light_part(diagram: Diagram, terms: int) -> Diagram | None:
    """A poset with the same first terms, or None if they are all 0.

    An element with weight `terms` or more at or above it must have part 0.
    """
    light = [v for v, above in enumerate(diagram.up) if diagram.weigh(above) & _Q_DEGREE < terms]
    place = {v: i for i, v in enumerate(light)}
    if not terms or any(v not in place for _, v in diagram.strict):
        return None
    core = diagram.convex_part(light)
    if positive := [(0, place[v] + 1) for u, v in diagram.strict if u not in place]:
        weak, strict = ([(u + 1, v + 1) for u, v in pairs] for pairs in (core.covers, core.strict))
        return Diagram.reduce([terms, *core.weights], weak, strict + positive)
    return core


def _route(diagram: Diagram, terms: int, options: Options) -> Route[fmpz_poly]:
    size, members = len(diagram), Members(diagram)
    bits = min(math.log2(math.comb(size + terms, terms)), 4 * math.sqrt(terms) + terms / 4)
    per_word = series_word(terms, bits)

    def pieces(_: float) -> Iterable[Route[fmpz_poly]]:
        if (found := split(diagram)) and not found[0]:
            yield split_route(
                False,
                found[1],
                lambda part, options: _route(part, terms, options),
                lambda parts: reduce(lambda a, b: a.mul_low(b, terms), parts),
            )

    def summands(_: float) -> Iterable[Route[fmpz_poly]]:
        def multiply(values: list[Rational]) -> fmpz_poly:
            numerators = (value.dense(terms) for value in values)
            numerator = fold(lambda a, b: a.mul_low(b, terms), numerators, fmpz_poly([1]))
            below = [m for value in values for ((_, m),) in value.denominator.elements()]
            return Rational.in_q(numerator, below).series(terms)

        # With small summands, their whole functions cost less than one capped circuit.
        if (found := split(diagram)) and found[0] and max(map(len, found[1])) <= _SMALL_SUMMAND:
            with suppress(TooLargeError):
                route = split_route(
                    True, factors_of(*found), lambda f, o: factor_route(f, ("q",), o, 0), multiply
                )
                yield replace(
                    route, seconds=route.seconds + 3 * size * costs.flint_seconds(terms, bits)
                )

    def on_flint(source: Source | None) -> Iterable[Route[fmpz_poly]]:
        for compiled in (False, True)[: 1 + bool(source.fast_word)] if source else ():
            assert source is not None
            yield Route(
                source.method,
                f"{source.detail}, cut at q^{terms}," + ON_FLINT,
                source.seconds(compiled) + source.words * per_word,
                source.memory(compiled) + (source.slots + 4) * polynomial_bytes(terms, bits),
                lambda compiled=compiled: exact.series(source.build(compiled), terms)[0],  # type: ignore[misc]
                compiled,
            )

    def by_ideals(_: float) -> Iterable[Route[fmpz_poly]]:
        yield from on_flint(ideal_source(members, terms))
        if not diagram.strict and set(diagram.weights) == {1}:
            yield _search_route(diagram, terms, bits)

    def by_steps(rival: float) -> Iterable[Route[fmpz_poly]]:
        if all(diagram.weights):
            yield from on_flint(umbral_source(members, Unrolling(cap=terms), per_word, rival))

    def whole(method: str, rival: float) -> Iterable[Route[fmpz_poly]]:
        # Unless it is a product, the numerator alone has about this many terms to work out.
        length = 0 if hooks_of(diagram) else sum(diagram.weights) * size / 6
        expansion = size * 5 * costs.flint_seconds(terms, bits) + length * costs.INTERPOLATED_POINT
        if expansion > rival:
            return
        with suppress(TooLargeError):
            route = function_route(diagram, ("q",), Options(method))
            yield replace(
                route.then(lambda value: value.series(terms)),
                method="whole",
                inner=route.core,
                detail=f"the whole function, by {route.detail}",
                seconds=route.seconds + expansion,
                spot=Spot(
                    "a check of the whole function",
                    route.seconds,
                    lambda found: (
                        function_route(diagram, ("q",), options).run().series(terms) == found
                    ),
                ),
            )

    finders = [("split", pieces), ("split", summands), ("ideals", by_ideals), ("umbral", by_steps)]
    methods = METHODS if options.check else [options.method]
    finders += [(method, partial(whole, method)) for method in methods]
    return choose(finders, options, _ADVICE)


def _search_route(diagram: Diagram, terms: int, bits: float) -> Route[fmpz_poly]:
    dual = diagram.dual()
    dual = dual.convex_part(depth_first_extension(dual))
    ideals = light_ideals(dual, (terms + 1) // 2)

    def run() -> fmpz_poly:
        from umbral.classical.knuth import reversing_series

        return fmpz_poly(reversing_series(dual, terms))

    def agrees(answer: fmpz_poly) -> bool:
        from umbral.classical.knuth import search

        prime = next(primes.fresh_primes())
        found = search(diagram.dual(), terms, prime)
        return all((answer[i] - residue) % prime == 0 for i, residue in enumerate(found))

    passes = 1 if terms < 75 else 2 + min(bits, 4 * math.log2(ideals)) / costs.PRIME_BITS
    seconds = ideals * (costs.SEARCH_IDEAL + terms**2 * costs.SEARCH_PAIR_OF_TERMS) * passes
    return Route(
        "ideals",
        f"Knuth's search, merged over about {show_count(ideals)} ideals",
        seconds,
        ideals * (len(diagram) / 2 + 150 + 4 * terms),
        run,
        compiled=True,
        spot=Spot("a second search, modulo a fresh prime", seconds, agrees),
    )
