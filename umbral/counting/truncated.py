"""Routes to the first terms of a series in q, without the whole generating function."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce

from flint import fmpz_poly

from posets.diagram import Diagram
from posets.errors import TooLargeError
from posets.structure import depth_first_extension
from umbral.algebra.dense import fold, polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.circuits import exact, primes
from umbral.circuits.unrolled import Unrolling
from umbral.classical.hooks import hooks_of
from umbral.counting.generating import factor_route, factors_of, function_route
from umbral.planning import costs
from umbral.planning.choice import choose
from umbral.planning.evaluation import ON_FLINT, series_word
from umbral.planning.lattice_size import light_ideals
from umbral.planning.members import Members
from umbral.planning.routes import METHODS, Options, Route, Spot
from umbral.planning.sources import Source, ideal_source, umbral_source
from umbral.planning.splitting import split, split_route
from umbral.planning.units import show_count

_ADVICE = "try fewer terms"
_SMALL_SUMMAND = 12


def truncated_route(diagram: Diagram, terms: int, options: Options) -> Route[fmpz_poly]:
    size, members = len(diagram), Members(diagram)
    bits = min(math.log2(math.comb(size + terms, terms)), 4 * math.sqrt(terms) + terms / 4)
    per_word = series_word(terms, bits)

    def pieces(_: float) -> Iterable[Route[fmpz_poly]]:
        if (found := split(diagram)) and not found[0]:
            yield split_route(
                False,
                found[1],
                lambda part, options: truncated_route(part, terms, options),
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
        assert source is not None

        def run(compiled: bool) -> fmpz_poly:
            return exact.series(source.build(compiled), terms)[0]

        for compiled in (False, True) if source.fast_word else (False,):
            yield Route(
                source.method,
                f"{source.detail}, cut at q^{terms}," + ON_FLINT,
                source.seconds(compiled) + source.words * per_word,
                source.memory(compiled) + (source.slots + 4) * polynomial_bytes(terms, bits),
                partial(run, compiled),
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

    passes = 1 if terms < 75 else 2 + min(bits, 4 * math.log2(ideals)) / primes.BITS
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
