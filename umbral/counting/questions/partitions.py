"""`generating_function`: which variables are wanted, and in what form."""

import logging
import math
from collections.abc import Sequence
from functools import partial
from typing import Any, overload

from posets.errors import TooLargeError
from posets.family import Family, all_posets
from posets.gaps.systems import Constrained
from posets.integers import whole
from umbral.algebra import factoring, monomials
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.packing import Weighing, check_convergence
from umbral.algebra.rational import Rational
from umbral.counting.asking import Asked, ask, watching
from umbral.counting.marks import At, Mark, Marking, images_of, mark_names
from umbral.counting.ranges import members_route
from umbral.counting.subjects import Subject, member_number, resolve
from umbral.estimates.printed import printed_bytes
from umbral.runtime.resources import Resources, require
from umbral.runtime.units import show_bytes
from umbral.tasks import costs
from umbral.tasks.kinds import BoundedParts, Function, Task
from umbral.tasks.methods import Context, Route
from umbral.values.generating_function import GeneratingFunction

log = logging.getLogger("umbral")

_GIGABYTE = 10**9


@overload
def generating_function(
    subject: Subject,
    n: int | None = None,
    *,
    catalytic: bool = ...,
    mark: Mark = ...,
    at: At = ...,
    full: bool = ...,
    max_part: int | None = ...,
    factor: bool = ...,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> GeneratingFunction: ...
@overload
def generating_function(
    subject: Subject,
    n: range,
    *,
    catalytic: bool = ...,
    mark: Mark = ...,
    at: At = ...,
    full: bool = ...,
    max_part: int | None = ...,
    factor: bool = ...,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> dict[int, GeneratingFunction]: ...
def generating_function(
    subject: Subject,
    n: int | range | None = None,
    *,
    catalytic: bool = False,
    mark: Mark = None,
    at: At = None,
    full: bool = False,
    max_part: int | None = None,
    factor: bool = False,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> GeneratingFunction | dict[int, GeneratingFunction]:
    """The generating function of the P-partitions.

    A P-partition gives each element a part, an integer >= 0, and the parts rise with the order.
    This is the sum of their weights. If every element has weight 1, the coefficient of q^m is the
    number whose parts add up to m. For Stanley's order-reversing maps, pass the dual poset. For a
    text whose relations hold arithmetic, it is the sum over their solutions; see docs/gaps.md.

    Parameters
    ----------
    subject : Poset, Family or str
        A poset, a family, or a name from the catalogue (see `named`).
    n : int or range, optional
        Which member of a family, or which members. Leave it out for a poset.
    catalytic : bool, default False
        Give a family's F_n(q; x1, ..., xk), in which xi marks the part of the i-th output of the
        last repeated block.
    mark : str or iterable of str, optional
        In place of `catalytic`: keep only these of its variables, such as ``"x2"``, ``"x1,x3"`` or
        ``["x1", "x3"]``. The others are set to 1 from the start, which saves work.
    at : str or mapping, optional
        In place of `catalytic`: put monomials for some of its variables, all at once, as in
        ``"x1=q^2,x3=1"`` or ``{"x1": "q^2", "x3": 1}``. The others stay variables. Here 1 is the
        monomial 1, not a weight. With small powers of q for all, F_n costs about as much as f_n.
    full : bool, default False
        Give each element a variable of its own, in place of its weight. This does not go with
        `catalytic`, `mark` or `at`.
    max_part : int, optional
        Count only the P-partitions with no larger part. The result is then a polynomial.
    factor : bool, default False
        Give the result as a product of factors 1 - m if it is one, and else in lowest terms. A
        disjoint union or an ordinal sum that is solved piece by piece stays a product over its
        pieces, which reaches far larger posets than `GeneratingFunction.factor` does afterwards. It
        is multiplied out only where that is needed, as for arithmetic.
    method : str, default "auto"
        The algorithm. "auto" estimates the time and memory of those that apply, and takes the
        quickest that fits; `plan` shows its choice. A name insists on one:

        - "umbral": Ekhad and Zeilberger's transfer matrices, for a thin poset;
        - "ideals": a walk of the lattice of order ideals, for a narrow one;
        - "sweep": that walk on a dense grid, for a stack of chains such as a box;
        - "descents": that walk on exact integers, for a long and narrow poset such as a strip;
        - "formula": a product or a determinant, for a shape, a skew shape or a forest;
        - "tree": for a Hasse diagram that is nearly a tree, in `count_extensions`,
          `eulerian_polynomial` and `order_polynomial`;
        - "connected": for a sparse poset, in `count_extensions`;
        - "steiner": for a poset of dimension 2, in `ideal_polynomial`.

        Every method gives the same value.
    check : bool, default False
        Verify the result. Another method is used if one is quick enough. Otherwise the same one
        runs again at a fresh prime, which tests its bounds and its arithmetic but not its idea. The
        logger ``umbral`` says which, at level INFO.
    resources : Resources, optional
        The threads, the memory budget, a checkpoint, a cluster and a progress callback. By default:
        every usable core, and most of the free memory.

    Returns
    -------
    GeneratingFunction, or dict
        With N elements of weight 1, and no other option, it is W(q) / ((1-q)...(1-q^N)), where W(1)
        is the number of linear extensions; only a hook product whose W would be huge stays a
        product. For a range, a dict from each n to its function.

    Raises
    ------
    InputError
        If the options do not fit the subject, or the sum diverges.
    TooLargeError
        If no route fits the time and the memory, the named method does not apply, or no check is
        feasible.
    CheckError
        If the check disagrees.

    See Also
    --------
    series, count_extensions, plan

    References
    ----------
    S. B. Ekhad and D. Zeilberger, *Using Rota's umbral calculus to enumerate Stanley's
    P-partitions* (2007).

    Examples
    --------
    >>> from umbral import generating_function
    >>> generating_function("fence", 3)
    (1 + q^2) / ((1 - q)*(1 - q^2)*(1 - q^3))
    >>> generating_function("2x2", max_part=1)
    1 + q + 2*q^2 + q^3 + q^4

    Member 1 of 2xn is a chain of two elements, and both are outputs.

    >>> generating_function("2xn", 1, catalytic=True)
    1 / ((1 - q*x2)*(1 - q^2*x1*x2))
    >>> generating_function("2xn", 1, mark="x1")
    1 / ((1 - q)*(1 - q^2*x1))
    >>> generating_function("2xn", 1, at="x1=q^2")
    1 / ((1 - q*x2)*(1 - q^4*x2))

    A chain of diamonds is an ordinal sum, so its function can stay a product.

    >>> generating_function("diamonds", 200, factor=True).series(6)
    [1, 1, 3, 4, 7, 11]

    One method, verified by another:

    >>> generating_function("2x2x2", method="umbral", check=True).numerator[:6]
    (1, 0, 2, 2, 3, 3)
    """
    question = subject, n, catalytic, full, max_part
    route = partial(function_route, factor=factor)
    options = {"mark": mark_names(mark), "at": images_of(at)}
    return ask(route, "gf", question, method, check, resources, **options)


def function_route(
    context: Context,
    subject: Subject,
    n: int | range | None,
    catalytic: bool,
    full: bool,
    max_part: int | None,
    factor: bool,
    mark: Mark,
    at: At,
) -> Route[GeneratingFunction | dict[int, GeneratingFunction]]:
    bound = None if max_part is None else whole("the largest part", max_part)
    found = resolve(subject)
    if isinstance(found, Constrained):
        from umbral.counting.gaps import routes as with_gaps

        marking = with_gaps.marking_of(found, catalytic, full, mark, at)
        return with_gaps.function_route(context, found, n, marking, bound, factor)
    marking = Marking.of(found, catalytic, full, mark, at)
    legends: dict[int | None, dict[str, str]] = {}
    sizes: dict[int | None, int] = {}  # of the members whose weights are all 1

    def task_of(n: int | None) -> Task:
        poset, legends[n] = marking.member(found, n)
        weighing = Weighing.of([poset])
        diagram, variables = weighing.diagram(poset), weighing.variables
        if bound is not None:
            return BoundedParts(diagram, variables, bounds=range(bound, bound + 1))
        check_convergence(poset)
        sizes[n] = len(poset) if set(diagram.weights) == {1} else 0
        return Function(diagram, variables, factored=factor)

    def finish(n: int | None, answer: Any) -> GeneratingFunction:
        value = answer if bound is None else answer[0]
        if sizes.get(n) and not factor:
            value = _over_factorial(value, sizes[n])
        function = GeneratingFunction(value, legends.get(n))
        return function.factor() if factor else function

    is_plain = marking == Marking() and bound is None
    is_in_q = isinstance(found, Family) and Weighing.of(all_posets(found)) == Weighing()
    shared = Weighing() if is_plain and is_in_q else None
    watched, asked = watching(context)
    try:
        route = members_route(watched, found, member_number(n), task_of, shared, finish)
    except TooLargeError as refusal:
        if advice := _advice_on_size(asked):
            raise type(refusal)(f"{refusal}. Note that {advice}") from None
        raise
    if route.cost.memory > _GIGABYTE / costs.RESULT_COPIES and (advice := _advice_on_size(asked)):
        log.warning("%s", advice)
    return route


def _advice_on_size(asked: Sequence[Asked]) -> str | None:
    """What to ask for instead, if the answer is huge."""
    size = sum(printed_bytes(*pair) for pair in asked)
    if size < _GIGABYTE:
        return None
    advice = "`series` gives its first terms"
    if any(task.variables != ("q",) for task, _ in asked):
        advice = f"--at puts powers of q for a family's x's, --mark keeps fewer, and {advice}"
    return f"the answer alone would take about {show_bytes(size)}; {advice}"


def _over_factorial(value: Rational, size: int) -> Rational:
    """The same function over (1-q)...(1-q^N), of which its denominator is a divisor."""
    wanted = [monomials.variable("q", m) for m in range(1, size + 1)]
    if sorted(value.denominator.elements()) == wanted:
        return value
    spare = size * (size + 1) // 2 - sum(value.powers_of_q())
    bits = math.lgamma(size + 1) / math.log(2) - sum(map(math.log2, value.powers_of_q()))
    memory = polynomial_bytes(spare + len(value.numerator), bits + costs.WORD_BITS)
    if value.numerator.is_one() and memory > costs.LARGEST_EXPANSION:
        log.warning("W(q) would have degree %s, so the product is given as it is", f"{spare:,}")
        return value
    require((costs.RESULT_COPIES + 1) * memory, "W(q), which --factor avoids,")
    return factoring.over(value, wanted)
