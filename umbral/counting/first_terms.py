"""`series`: from a member, a limit or an infinite poset to the finite part that matters."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

from posets.diagram import Diagram
from posets.errors import InputError, TooLargeError
from posets.family import Family
from posets.infinite import InfinitePoset
from posets.integers import whole
from posets.limits import MAX_EXPONENT
from posets.poset import Poset
from posets.shapes import plane_rows
from umbral.algebra.dense import padded
from umbral.algebra.results import GeneratingFunction
from umbral.classical.plane_partitions import plane_partition_product
from umbral.counting import limit
from umbral.counting.generating import function_route
from umbral.counting.subjects import Subject, finite, member_number, resolve, solving
from umbral.counting.truncated import truncated_route
from umbral.planning.checking import confirmed
from umbral.planning.dry_run import follow
from umbral.planning.lattice_size import require_closure
from umbral.planning.routes import Options, Route, by_formula, combine
from umbral.runtime.resources import Resources
from umbral.transfer.compiler import Weighing, check_convergence

# A member with more elements is replaced by the first that has the same terms.
_LONG_MEMBER = 5000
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
    terms = whole("the number of terms", terms)
    if terms > MAX_EXPONENT:
        raise TooLargeError(f"the number of terms passes the limit of {MAX_EXPONENT:,}")
    n = math.inf if n == math.inf else member_number(n)
    with solving(resources, found, "series", n, terms):
        route = _route(found, n, terms, options, terms)
        if check:
            # All methods leave out the same elements and members, so that is tested apart.
            reaches = (2 * terms + 1, terms + 1)
            witnesses = [partial(_route, found, n, terms, Options(), reach) for reach in reaches]
            route = confirmed(route, witnesses, "a larger part of the poset")
        return follow(route)


def _route(
    subject: Poset | Family | InfinitePoset, n: Any, terms: int, options: Options, reach: int
) -> Route[list[Any]]:
    """It keeps as much of the poset as the first `reach` terms depend on, and gives `terms`."""
    if isinstance(subject, InfinitePoset):
        if n is not None:
            raise InputError("n is for families, and this is a single infinite poset")
        return _infinite_route(subject, terms, options, reach)
    if isinstance(subject, Family) and n == math.inf:
        return _limit_route(subject, terms, options, reach)
    if isinstance(subject, Family) and n is not None and subject._size(n) > _LONG_MEMBER:
        with suppress(InputError):
            start, period = limit.settling(subject, reach)
            n = min(n, start + (n - start) % period)
    return _poset_route(finite(subject, n), terms, options, reach)


def _infinite_route(
    poset: InfinitePoset, terms: int, options: Options, reach: int
) -> Route[list[Any]]:
    rows = plane_rows(poset)
    if rows is None or options != Options():
        return _poset_route(poset.truncated(max(reach - 1, 0)), terms, options, reach, True)
    product = plane_partition_product(terms, rows=int(min(rows, terms)))
    return by_formula("MacMahon's product for plane partitions", lambda: product.series(terms))


def _limit_route(family: Family, terms: int, options: Options, reach: int) -> Route[list[Any]]:
    if not limit.vanishes(family):
        start, period = limit.settling(family, reach)
    elif reach == terms:
        return _zeros("grows without bound", terms)
    else:
        start, period = limit.far_out(family, reach)
    ns = [n for n in range(start, start + period) if family._ends(n - family.first)]
    routes = [_poset_route(finite(family, n), terms, options, reach) for n in ns]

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
    poset: Poset, terms: int, options: Options, reach: int, reversing: bool = False
) -> Route[list[Any]]:
    check_convergence(poset)
    weighing = Weighing.of([poset])
    diagram, variables = weighing.diagram(poset), weighing.variables
    require_closure(diagram)
    core = _light_part(diagram.dual() if reversing else diagram, reach)
    if core is None or not terms:
        return _zeros("is past the last term", terms)
    if variables == ("q",):
        return truncated_route(core, terms, options).then(lambda found: padded(found, terms))
    route = function_route(core, variables, options)
    return route.then(lambda value: GeneratingFunction(value).series(terms))


def _zeros(reason: str, terms: int) -> Route[list[Any]]:
    return by_formula(f"the least weight, which {reason}", lambda: [0] * terms)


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
