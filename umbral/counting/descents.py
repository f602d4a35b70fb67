"""The Eulerian and order polynomials. Weights play no part; strict relations do."""

from functools import partial

from flint import fmpq_poly, fmpz, fmpz_poly

from posets.poset import diagram_of
from umbral.algebra.dense import factorial, polynomial_bytes
from umbral.algebra.rational import Rational, ring
from umbral.counting.asking import ask
from umbral.counting.by_small_bounds import joint_route
from umbral.counting.subjects import Subject, finite
from umbral.runtime.resources import Resources, require
from umbral.tasks.kinds import Eulerian
from umbral.tasks.methods import Context, Route
from umbral.values.generating_function import GeneratingFunction
from umbral.values.polynomial import Polynomial, polynomial

_JOINT_LEGEND = {
    "t": "marks descents",
    "q": "marks the major index, with places counted from the top as in W(q)",
}


def eulerian_polynomial(
    subject: Subject,
    n: int | None = None,
    *,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> Polynomial:
    """The linear extensions counted by descents: the h*-polynomial of the order polytope.

    >>> eulerian_polynomial("fence", 5)
    1 + 7*t + 7*t^2 + t^3
    """
    return ask(eulerian_route, "eulerian", (subject, n), method, check, resources)


def euler_mahonian_polynomial(
    subject: Subject,
    n: int | None = None,
    *,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> GeneratingFunction:
    """The linear extensions counted by descents (t) and major index (q). At t = 1 it is W(q).

    A descent at place i counts N - i. For Stanley's major index, pass the dual poset.

    >>> euler_mahonian_polynomial("antichain", 3)
    1 + 2*q*t + 2*q^2*t + q^3*t^2
    """
    return ask(euler_mahonian_route, "joint", (subject, n), method, check, resources)


def order_polynomial(
    subject: Subject,
    n: int | None = None,
    *,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> Polynomial:
    """The polynomial whose value at m is the number of P-partitions with parts in 1..m.

    >>> order_polynomial("2x2x2")(2)
    20
    """
    return ask(order_route, "eulerian", (subject, n), method, check, resources)


def eulerian_route(context: Context, subject: Subject, n: int | None) -> Route[Polynomial]:
    route = context.route(Eulerian(diagram_of(finite(subject, n))))
    return route.then(lambda value: polynomial(value.dense().coeffs(), "t"))


def euler_mahonian_route(
    context: Context, subject: Subject, n: int | None
) -> Route[GeneratingFunction]:
    return joint_route(diagram_of(finite(subject, n)), context).then(_in_q_and_t)


def order_route(context: Context, subject: Subject, n: int | None) -> Route[Polynomial]:
    diagram = diagram_of(finite(subject, n))
    size = len(diagram)
    require(4 * polynomial_bytes(size, 2 * size * size.bit_length()), "the order polynomial")
    return context.route(Eulerian(diagram)).then(partial(_order_polynomial, size))


def _in_q_and_t(rows: list[fmpz_poly]) -> GeneratingFunction:
    terms: dict[tuple[int, ...], fmpz] = {
        (i, k): c for k, row in enumerate(rows) for i, c in enumerate(row.coeffs()) if c
    }
    return GeneratingFunction(Rational(("q", "t"), ring(2).from_dict(terms)), _JOINT_LEGEND)


def _order_polynomial(size: int, eulerian: Rational) -> Polynomial:
    # A linear extension with k descents gives binomial(m - 1 - k + N, N) maps.
    rising, total = fmpz_poly([1]), fmpz_poly()
    for i in range(size):
        rising *= fmpz_poly([i, 1])
    for k, count in enumerate(eulerian.dense().coeffs()):
        if k:
            rising = rising * fmpz_poly([-k, 1]) / fmpz_poly([size - k, 1])
        total += count * rising
    return polynomial((fmpq_poly(total) / factorial(size)).coeffs(), "m")
