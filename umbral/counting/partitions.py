"""`generating_function`: which variables are wanted, and in what form."""

import logging
import math
from functools import partial
from typing import Any, overload

from posets.family import Family, all_posets
from posets.integers import whole
from umbral.algebra import factoring, monomials
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.packing import Weighing, check_convergence
from umbral.algebra.rational import Rational
from umbral.counting.asking import ask
from umbral.counting.marks import Mark, Marking, mark_names
from umbral.counting.ranges import members_route
from umbral.counting.subjects import Subject, member_number, resolve
from umbral.runtime.resources import Resources, require
from umbral.tasks import costs
from umbral.tasks.kinds import BoundedParts, Function, Task
from umbral.tasks.methods import Context, Route
from umbral.values.generating_function import GeneratingFunction

log = logging.getLogger("umbral")

# A pure product is not multiplied out into a W of more bytes than this.
_LARGEST_EXPANSION = 10**8


@overload
def generating_function(
    subject: Subject,
    n: int | None = None,
    *,
    catalytic: bool = ...,
    mark: Mark = ...,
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
    full: bool = False,
    max_part: int | None = None,
    factor: bool = False,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> GeneratingFunction | dict[int, GeneratingFunction]:
    """The sum of the weights of the order-preserving P-partitions.

    With N elements of weight 1 it comes as W(q) / ((1-q)...(1-q^N)). `catalytic` gives a
    family's F_n(q; x1..xk); `full` gives each element a variable of its own in place of its
    weight; `max_part` bounds the parts. `factor` is `.factor()` without the detour through W.

    >>> generating_function("fence", 3)
    (1 + q^2) / ((1 - q)*(1 - q^2)*(1 - q^3))
    >>> generating_function("chain", 2, catalytic=True)
    1 / ((1 - q*x1)*(1 - q^2*x1))
    """
    question = subject, n, catalytic, full, max_part
    route = partial(function_route, factor=factor)
    return ask(route, "gf", question, method, check, resources, mark=mark_names(mark))


def function_route(
    context: Context,
    subject: Subject,
    n: int | range | None,
    catalytic: bool,
    full: bool,
    max_part: int | None,
    factor: bool,
    mark: Mark,
) -> Route[GeneratingFunction | dict[int, GeneratingFunction]]:
    bound = None if max_part is None else whole("the largest part", max_part)
    found = resolve(subject)
    marking = Marking.of(found, catalytic, full, mark)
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
    return members_route(context, found, member_number(n), task_of, shared, finish)


def _over_factorial(value: Rational, size: int) -> Rational:
    """The same function over (1-q)...(1-q^N), of which its denominator is a divisor."""
    wanted = [monomials.variable("q", m) for m in range(1, size + 1)]
    if sorted(value.denominator.elements()) == wanted:
        return value
    spare = size * (size + 1) // 2 - sum(value.powers_of_q())
    bits = math.lgamma(size + 1) / math.log(2) - sum(map(math.log2, value.powers_of_q()))
    memory = polynomial_bytes(spare + len(value.numerator), bits + costs.WORD_BITS)
    if value.numerator.is_one() and memory > _LARGEST_EXPANSION:
        log.warning("W(q) would have degree %s, so the product is given as it is", f"{spare:,}")
        return value
    require((costs.RESULT_COPIES + 1) * memory, "W(q), which --factor avoids,")
    return factoring.over(value, wanted)
