"""`series`: from a member, a limit or an infinite poset to the finite part that matters."""

import math
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from posets.diagram import Diagram
from posets.errors import InputError, TooLargeError
from posets.family import Family, end_fits, member_size
from posets.gaps.systems import Constrained
from posets.infinite import InfinitePoset
from posets.integers import whole
from posets.limits import MAX_EXPONENT
from posets.poset import Poset
from posets.shapes import plane_rows
from umbral.algebra.dense import padded, polynomial_bytes
from umbral.algebra.packing import Weighing, check_convergence, degree_in_q, is_power_of_q
from umbral.counting.asking import ask
from umbral.counting.marks import At, Mark, Marking, images_of, mark_names
from umbral.counting.questions.plane_product import plane_partition_product
from umbral.counting.subjects import Subject, member_number, resolve
from umbral.estimates.size import require_closure
from umbral.infinite import settling
from umbral.planning.checking import confirmed
from umbral.runtime.resources import Resources, require
from umbral.tasks import costs
from umbral.tasks.kinds import Expansion, FirstTerms
from umbral.tasks.methods import AUTO, Context, Route, formula_cost, in_turn, run_each
from umbral.values.generating_function import GeneratingFunction

# A member with more elements is replaced by the first that has the same terms.
_LONG_MEMBER = 5000

Series = Route[list[Any]]


class _Wanted(NamedTuple):
    """The first `terms`, from as much of the poset as the first `reach` terms depend on."""

    terms: int
    reach: int
    marking: Marking
    bound: int | None


def series(
    subject: Subject,
    n: float | None = None,
    *,
    terms: int,
    catalytic: bool = False,
    mark: Mark = None,
    at: At = None,
    max_part: int | None = None,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> list[Any]:
    """The first coefficients of the generating function.

    Only the part of the poset that these terms depend on is used, so this reaches much further than
    `generating_function` does.

    Parameters
    ----------
    subject : Poset, Family, InfinitePoset or str
        A poset, a family, or a name from the catalogue (see `named`). The maps on an infinite poset
        are order-reversing.
    n : int or math.inf, optional
        Which member of a family. ``math.inf`` gives the limit of each coefficient.
    terms : int
        How many coefficients.
    catalytic : bool, default False
        Let x1, x2, ... mark the parts of the outputs of a family's last repeated block.
    mark : str or iterable of str, optional
        In place of `catalytic`: keep only these of its variables, such as ``"x1,x3"``.
    at : str or mapping, optional
        In place of `catalytic`: put monomials for some of its variables, as in ``"x1=q^2,x3=1"``.
    max_part : int, optional
        Count only the P-partitions with no larger part.
    method, check, resources : optional
        Which algorithm runs, whether a second one verifies it, and what they may use. See
        `generating_function`.

    Returns
    -------
    list
        The coefficients of q^0 to q^(terms-1). They are integers, or `GeneratingFunction` values in
        the marks and in any other variables of the weights.

    Raises
    ------
    InputError
        If the limit is asked for and there is none.

    See Also
    --------
    euler_exponents, topological_counts

    References
    ----------
    D. E. Knuth, *A note on solid partitions* (1970).

    Examples
    --------
    The partitions of an integer, those with parts up to 2, and the solid partitions:

    >>> import math
    >>> from umbral import series
    >>> series("chain", math.inf, terms=8)
    [1, 1, 2, 3, 5, 7, 11, 15]
    >>> series("chain", math.inf, terms=8, max_part=2)
    [1, 1, 2, 2, 3, 3, 4, 4]
    >>> series("solid", terms=8)
    [1, 1, 4, 10, 26, 59, 140, 307]

    Partitions by their largest part, and two-rowed plane partitions by that of their second row:

    >>> series("chain", 100, terms=4, catalytic=True)
    [1, x1, x1 + x1^2, x1 + x1^2 + x1^3]
    >>> series("2xn", 100, terms=3, mark="x1")
    [1, 1, 2 + x1]
    """
    options: dict[str, Any] = {"catalytic": catalytic, "mark": mark_names(mark)}
    options |= {"max_part": max_part, "at": images_of(at)}
    return ask(series_route, "series", (subject, n, terms), method, check, resources, **options)


def series_route(
    context: Context,
    subject: Subject,
    n: float | None,
    terms: int,
    catalytic: bool,
    mark: Mark,
    at: At,
    max_part: int | None,
) -> Series:
    found, terms = resolve(subject), whole("the number of terms", terms)
    if terms > MAX_EXPONENT:
        raise TooLargeError(f"the number of terms passes the limit of {MAX_EXPONENT:,}")
    bound = None if max_part is None else whole("the largest part", max_part)
    if isinstance(found, Constrained):
        from umbral.counting.gaps import routes as with_gaps

        marking = with_gaps.marking_of(found, catalytic, False, mark, at)
        return with_gaps.series_route(context, found, n, marking, bound, terms)
    wanted = _Wanted(terms, terms, Marking.of(found, catalytic, False, mark, at), bound)
    n = math.inf if n == math.inf else member_number(n)
    route = _route(context, found, n, wanted)
    if not context.check:
        return route
    # All methods leave out the same elements and members, so that is tested apart.
    further = (wanted._replace(reach=reach) for reach in (2 * terms + 1, terms + 1))
    witnesses = [partial(_route, context.by(), found, n, more) for more in further]
    return confirmed(route, witnesses, "a larger part of the poset", context)


def _route(context: Context, subject: Subject, n: Any, wanted: _Wanted) -> Series:
    if isinstance(subject, InfinitePoset):
        if n is not None:
            raise InputError("n is for families, and this is a single infinite poset")
        return _infinite_route(context, subject, wanted)
    if isinstance(subject, Family) and n == math.inf:
        return _limit_route(context, subject, wanted)
    if isinstance(subject, Family) and n is not None and member_size(subject, n) > _LONG_MEMBER:
        with suppress(InputError):
            start, period = settling.settling(subject, wanted.reach)
            n = min(n, start + (n - start) % period)
    return _poset_route(context, wanted.marking.member(subject, n)[0], wanted)


def _infinite_route(context: Context, poset: InfinitePoset, wanted: _Wanted) -> Series:
    rows, cost = plane_rows(poset), formula_cost("MacMahon's product for plane partitions")
    is_plain = wanted.bound is None and not context.check and context.method in (AUTO, cost.method)
    if rows is None or not is_plain:
        return _poset_route(context, poset.truncated(max(wanted.reach - 1, 0)), wanted, True)
    terms, rows = wanted.terms, int(min(rows, wanted.terms))
    # The mean bits of a coefficient, by Wright's growth or by that of so many rows of partitions.
    bits = min(1.7 * terms ** (2 / 3), 2.4 * math.sqrt(rows * terms))
    memory = costs.ANSWER_COPIES * polynomial_bytes(terms, bits)
    require(memory, "the series")
    product = plane_partition_product(terms, rows=rows)
    return Route(cost._replace(memory=memory), partial(product.series, terms))


def _limit_route(context: Context, family: Family, wanted: _Wanted) -> Series:
    try:
        if not settling.vanishes(family):
            start, period = settling.settling(family, wanted.reach)
        elif wanted.reach == wanted.terms:
            return _zeros("grows without bound", wanted.terms)
        else:
            start, period = settling.far_out(family, wanted.reach)
    except InputError:
        if wanted.bound is None:
            raise
        raise InputError(
            "a limit with --max-part is found only if there is one without it, and here there is "
            "none; give a number for n"
        ) from None
    ns = [n for n in range(start, start + period) if end_fits(family, n - family.first)]
    routes = [_poset_route(context, wanted.marking.member(family, n)[0], wanted) for n in ns]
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
    context: Context, poset: Poset, wanted: _Wanted, reversing: bool = False
) -> Series:
    terms, bound = wanted.terms, wanted.bound
    if bound is None:
        check_convergence(poset)
    weighing = Weighing.of([poset])
    diagram = weighing.diagram(poset)
    require_closure(diagram)
    core = _light_part(diagram.dual() if reversing else diagram, wanted.reach)
    if core is None or not terms:
        return _zeros("is past the last term", terms)
    maximal = (w for w, row in zip(core.weights, core.upper, strict=True) if not row)
    if bound is not None and bound >= wanted.reach - 1 and all(map(degree_in_q, maximal)):
        # A larger part would weigh too much anyway.
        bound = None
    is_in_q = all(map(is_power_of_q, core.weights))
    if is_in_q and bound is None:
        return context.route(FirstTerms(core, terms=terms)).then(partial(padded, terms=terms))
    task = Expansion(core, ("q",) if is_in_q else weighing.variables, terms=terms, bound=bound)
    if is_in_q:
        return context.route(task).then(lambda found: [c.lowest_coefficient() for c in found])
    return context.route(task).then(lambda found: list(map(GeneratingFunction, found)))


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
