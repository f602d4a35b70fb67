"""`generating_function`: which variables are wanted, and in what form."""

import logging
import math
import re
from collections.abc import Sequence
from typing import Any, overload

from posets.errors import InputError
from posets.family import Family
from posets.integers import whole
from posets.names import Label, display
from posets.poset import Poset
from umbral.algebra import factoring, monomials
from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational
from umbral.algebra.results import GeneratingFunction
from umbral.counting.bounded import max_part_route
from umbral.counting.generating import ADVICE, circuits, function_route
from umbral.counting.ranges import range_route
from umbral.counting.subjects import Subject, finite, member_number, resolve, solving
from umbral.planning.dry_run import follow
from umbral.planning.members import Range
from umbral.planning.routes import Finder, Options, Route
from umbral.runtime.resources import Resources, require
from umbral.transfer.compiler import Weighing, check_convergence
from umbral.transfer.matrix import check_names

log = logging.getLogger("umbral")

# A pure product is not multiplied out into a W of more bytes than this.
_LARGEST_EXPANSION = 10**8


@overload
def generating_function(
    subject: Subject,
    n: int | None = None,
    *,
    catalytic: bool = ...,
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
    options = Options(method, check)
    if max_part is not None:
        max_part = whole("the largest part", max_part)
    n = member_number(n)
    if catalytic and (full or not isinstance(resolve(subject), Family)):
        raise InputError("catalytic variables are for a family, and do not go with --full")
    extra = catalytic or full or max_part is not None

    legends: dict[int | None, dict[str, str]] = {}

    def single(n: int | None, options: Options) -> Route[Rational]:
        poset, legends[n] = _marked(subject, n, catalytic, full)
        weighing = Weighing.of([poset])
        diagram, variables = weighing.diagram(poset), weighing.variables
        if max_part is not None:
            return max_part_route(diagram, variables, max_part, options)
        check_convergence(poset)
        route = function_route(diagram, variables, options)
        if factor or set(diagram.weights) != {1}:
            return route
        return route.then(lambda value: _over_factorial(value, len(diagram)))

    def shared(members: Range) -> Sequence[Finder[list[Rational]]]:
        return [] if extra else circuits(members, members.variables)

    def finish(n: int | None, value: Rational) -> GeneratingFunction:
        function = GeneratingFunction(value, legends.get(n))
        return function.factor() if factor else function

    with solving(resources, subject, "gf", n, catalytic, full, max_part):
        if not isinstance(n, range):
            return finish(n, follow(single(n, options)))
        route = range_route(subject, n, options, single, shared, ADVICE)
        return {member: finish(member, value) for member, value in follow(route).items()}


def _marked(subject: Subject, n: Any, catalytic: bool, full: bool) -> tuple[Poset, dict[str, str]]:
    """The poset with the wanted variables in its weights, and what they stand for."""
    poset, family = finite(subject, n), resolve(subject)
    marks: dict[Label, str] = {}
    if full:
        names = [re.sub("[.]", "_", display(x)) for x in poset]
        names = [f"x{name}" if name.isdigit() else f"x_{name}" for name in names]
        if len(set(names)) < len(names) or not all(re.fullmatch("[A-Za-z0-9_]+", x) for x in names):
            names = list(monomials.catalytic(len(poset)))
        marks = dict(zip(poset, names, strict=True))
        require(8 * len(poset) ** 2, "a variable for each element")
        poset = poset.with_weights(marks)
    elif catalytic and isinstance(family, Family) and n >= family.first:
        check_names(Weighing.of([poset]).variables)
        depth = n - family.first
        outputs, (_, name) = family._blocks(n)[depth].outputs, family._pieces(n)[depth]
        marks = dict(
            zip((name[x] for x in outputs), monomials.catalytic(len(outputs)), strict=True)
        )
        poset = poset.with_weights(
            {x: _times(poset._weights[poset._locate(x)], v) for x, v in marks.items()}
        )
    return poset, {variable: f"marks the part of {display(x)}" for x, variable in marks.items()}


def _times(weight: Monomial, variable: str) -> str:
    return "*".join([variable, *(f"{name}^{e}" for name, e in weight)])


def _over_factorial(value: Rational, size: int) -> Rational:
    """The same function over (1-q)...(1-q^N), of which its denominator is a divisor."""
    wanted = [monomials.variable("q", m) for m in range(1, size + 1)]
    if sorted(value.denominator.elements()) == wanted:
        return value
    spare = size * (size + 1) // 2 - sum(m for ((_, m),) in value.denominator.elements())
    bits = (
        math.lgamma(size + 1) - sum(math.log(m) for ((_, m),) in value.denominator.elements())
    ) / math.log(2)
    memory = polynomial_bytes(spare + len(value.numerator), bits + 62)
    if value.numerator.is_one() and memory > _LARGEST_EXPANSION:
        log.warning("W(q) would have degree %s, so the product is given as it is", f"{spare:,}")
        return value
    require(6 * memory, "W(q), which --factor avoids,")
    return factoring.over(value, wanted)
