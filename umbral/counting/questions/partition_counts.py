"""`count_partitions`: how many P-partitions have bounded parts, or a given weight."""

from typing import Any, overload

from posets.errors import InputError
from posets.gaps.systems import Constrained
from posets.integers import whole
from posets.poset import Poset, diagram_of, weighted_by_degree
from umbral.circuits.bounds import maps_up_to
from umbral.counting.asking import ask
from umbral.counting.questions.series import series_route
from umbral.counting.subjects import Subject, finite
from umbral.runtime.resources import Resources
from umbral.tasks.kinds import BoundedParts, Eulerian
from umbral.tasks.methods import Context, Route, formula_cost


@overload
def count_partitions(
    subject: Subject,
    n: int | None = None,
    *,
    max_part: int | None = ...,
    total: int | None = ...,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> int: ...
@overload
def count_partitions(
    subject: Subject,
    n: range,
    *,
    max_part: int | None = ...,
    total: int | None = ...,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> dict[int, int]: ...
def count_partitions(
    subject: Subject,
    n: int | range | None = None,
    *,
    max_part: int | None = None,
    total: int | None = None,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> int | dict[int, int]:
    """The number of P-partitions.

    Parameters
    ----------
    subject : Poset, Family or str
        A poset, a family, or a name from the catalogue.
    n : int or range, optional
        Which member of a family, or which members.
    max_part : int, optional
        Count those with parts from 0 to this.
    total : int, optional
        Count those whose weight has this degree in q. With every weight 1, it is their sum.
    method, check, resources : optional
        As for `generating_function`.

    Returns
    -------
    int, or dict
        For a range, a dict from each n to its count.

    Raises
    ------
    InputError
        If there are infinitely many.

    Examples
    --------
    >>> from umbral import count_partitions
    >>> count_partitions("fence", range(1, 6), max_part=2)
    {1: 3, 2: 6, 3: 14, 4: 31, 5: 70}
    >>> count_partitions("2x2", total=3)
    4
    """
    question = subject, n, max_part, total
    return ask(partition_count_route, "partitions", question, method, check, resources)


def partition_count_route(
    context: Context, subject: Subject, n: Any, max_part: int | None, total: int | None
) -> Route[int | dict[int, int]]:
    bound = None if max_part is None else whole("the largest part", max_part)
    total = None if total is None else whole("the total", total)
    if isinstance(subject, Constrained):
        from umbral.counting.gaps import routes as with_gaps

        return with_gaps.count_route(context, subject, n, bound, total)

    def route_to(member: Any) -> Route[Any]:
        return _route(context, finite(subject, member), bound, total)

    if not isinstance(n, range):
        return route_to(n)
    if not n:
        raise InputError("the range of n is empty")
    largest = route_to(max(n[0], n[-1])).cost
    cost = largest._replace(seconds=largest.seconds * (1 + len(n) / 3))
    return Route(cost, lambda: {member: route_to(member).run() for member in n})


def _route(context: Context, poset: Poset, bound: int | None, total: int | None) -> Route[int]:
    diagram, size = diagram_of(poset), len(poset)
    if total is not None:
        in_q = poset.with_weights(dict(zip(poset, weighted_by_degree(poset).weights, strict=True)))
        terms = series_route(context, in_q, None, total + 1, False, None, None, bound)
        return terms.then(lambda found: int(found[-1]))
    if not size:
        return Route(formula_cost("the empty poset"), lambda: 1)
    if bound is None:
        raise InputError("there are infinitely many P-partitions; give --max-part M or --total T")
    if bound > size:
        return context.route(Eulerian(diagram)).then(lambda h: maps_up_to(bound, h.dense(), size))
    task = BoundedParts(diagram.weighted([0] * size), bounds=range(bound, bound + 1))
    return context.route(task).then(lambda found: int(found[0].lowest_coefficient()))
