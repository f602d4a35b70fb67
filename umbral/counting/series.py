"""`series`: from a member, a limit or an infinite poset to the finite part that matters."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

from posets.diagram import Diagram
from posets.errors import InputError, TooLargeError
from posets.family import Family, end_fits, member_size
from posets.infinite import InfinitePoset
from posets.integers import whole
from posets.limits import MAX_EXPONENT
from posets.poset import Poset
from posets.shapes import plane_rows
from umbral.algebra.dense import padded
from umbral.algebra.packing import Weighing, check_convergence, degree_in_q, is_power_of_q
from umbral.counting.asking import ask
from umbral.counting.plane_product import plane_partition_product
from umbral.counting.subjects import Subject, finite, member_number, resolve
from umbral.infinite import settling
from umbral.lattice.size import require_closure
from umbral.planning.checking import confirmed
from umbral.runtime.resources import Resources
from umbral.tasks.kinds import FirstTerms, Function
from umbral.tasks.methods import AUTO, Context, Route, formula_cost, in_turn, run_each
from umbral.values.generating_function import GeneratingFunction

# A member with more elements is replaced by the first that has the same terms.
_LONG_MEMBER = 5000

Series = Route[list[Any]]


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
    return ask(series_route, "series", (subject, n, terms), method, check, resources)


def series_route(context: Context, subject: Subject, n: float | None, terms: int) -> Series:
    found, terms = resolve(subject), whole("the number of terms", terms)
    if terms > MAX_EXPONENT:
        raise TooLargeError(f"the number of terms passes the limit of {MAX_EXPONENT:,}")
    n = math.inf if n == math.inf else member_number(n)
    route = _route(context, found, n, terms, terms)
    if not context.check:
        return route
    # All methods leave out the same elements and members, so that is tested apart.
    reaches = (2 * terms + 1, terms + 1)
    witnesses = [partial(_route, context.by(), found, n, terms, reach) for reach in reaches]
    return confirmed(route, witnesses, "a larger part of the poset", context)


def _route(context: Context, subject: Subject, n: Any, terms: int, reach: int) -> Series:
    """It keeps as much of the poset as the first `reach` terms depend on, and gives `terms`."""
    if isinstance(subject, InfinitePoset):
        if n is not None:
            raise InputError("n is for families, and this is a single infinite poset")
        return _infinite_route(context, subject, terms, reach)
    if isinstance(subject, Family) and n == math.inf:
        return _limit_route(context, subject, terms, reach)
    if isinstance(subject, Family) and n is not None and member_size(subject, n) > _LONG_MEMBER:
        with suppress(InputError):
            start, period = settling.settling(subject, reach)
            n = min(n, start + (n - start) % period)
    return _poset_route(context, finite(subject, n), terms, reach)


def _infinite_route(context: Context, poset: InfinitePoset, terms: int, reach: int) -> Series:
    rows, cost = plane_rows(poset), formula_cost("MacMahon's product for plane partitions")
    if rows is None or context.check or context.method not in (AUTO, cost.method):
        return _poset_route(context, poset.truncated(max(reach - 1, 0)), terms, reach, True)
    product = plane_partition_product(terms, rows=int(min(rows, terms)))
    return Route(cost, partial(product.series, terms))


def _limit_route(context: Context, family: Family, terms: int, reach: int) -> Series:
    if not settling.vanishes(family):
        start, period = settling.settling(family, reach)
    elif reach == terms:
        return _zeros("grows without bound", terms)
    else:
        start, period = settling.far_out(family, reach)
    ns = [n for n in range(start, start + period) if end_fits(family, n - family.first)]
    routes = [_poset_route(context, finite(family, n), terms, reach) for n in ns]
    cost = in_turn(f"members from {start} on, where it has settled", routes)
    return Route(cost, partial(run_each, routes)).then(_common)


def _common(answers: list[list[Any]]) -> list[Any]:
    for degree, values in enumerate(zip(*answers, strict=True)):
        if any(value != values[0] for value in values):
            raise InputError(
                f"the series has no limit: the coefficient of q^{degree} goes round "
                f"{', '.join(map(str, values))} for ever"
            )
    return answers[0]


def _poset_route(
    context: Context, poset: Poset, terms: int, reach: int, reversing: bool = False
) -> Series:
    check_convergence(poset)
    weighing = Weighing.of([poset])
    diagram, variables = weighing.diagram(poset), weighing.variables
    require_closure(diagram)
    core = _light_part(diagram.dual() if reversing else diagram, reach)
    if core is None or not terms:
        return _zeros("is past the last term", terms)
    if variables == ("q",):
        return context.route(FirstTerms(core, terms=terms)).then(partial(padded, terms=terms))
    route = context.route(
        Function(core, ("q",) if all(map(is_power_of_q, core.weights)) else variables)
    )
    return route.then(lambda value: GeneratingFunction(value).series(terms))


def _zeros(reason: str, terms: int) -> Series:
    return Route(formula_cost(f"the least weight, which {reason}"), lambda: [0] * terms)


def _light_part(diagram: Diagram, terms: int) -> Diagram | None:
    """A poset with the same first terms, or None if they are all 0.

    An element with weight `terms` or more at or above it must have part 0.
    """
    light = [v for v, above in enumerate(diagram.up) if degree_in_q(diagram.weigh(above)) < terms]
    place = {v: i for i, v in enumerate(light)}
    if not terms or any(v not in place for _, v in diagram.strict):
        return None
    core = diagram.convex_part(light)
    if positive := [(0, place[v] + 1) for u, v in diagram.strict if u not in place]:
        weak, strict = ([(u + 1, v + 1) for u, v in pairs] for pairs in (core.covers, core.strict))
        return Diagram.reduce([terms, *core.weights], weak, strict + positive)
    return core
