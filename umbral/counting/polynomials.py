"""The Eulerian and order polynomials. Weights play no part; strict relations do."""

from flint import fmpq_poly, fmpz, fmpz_poly

from umbral.algebra.dense import factorial, polynomial_bytes
from umbral.algebra.rational import Rational, ring
from umbral.algebra.results import GeneratingFunction, Polynomial, polynomial
from umbral.counting.bounded import joint_route
from umbral.counting.descents import eulerian_route
from umbral.counting.subjects import Subject, finite, solving
from umbral.planning.dry_run import follow
from umbral.planning.routes import Options
from umbral.runtime.resources import Resources, require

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
    with solving(resources, subject, "eulerian", n):
        h = follow(eulerian_route(finite(subject, n)._diagram, Options(method, check)))
        return polynomial(h.coeffs(), "t")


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
    with solving(resources, subject, "joint", n):
        rows = follow(joint_route(finite(subject, n)._diagram, Options(method, check)))
        terms: dict[tuple[int, ...], fmpz] = {
            (i, k): c for k, row in enumerate(rows) for i, c in enumerate(row.coeffs()) if c
        }
        return GeneratingFunction(Rational(("q", "t"), ring(2).from_dict(terms)), _JOINT_LEGEND)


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
    with solving(resources, subject, "eulerian", n):
        diagram = finite(subject, n)._diagram
        size = len(diagram)
        require(4 * polynomial_bytes(size, 2 * size * size.bit_length()), "the order polynomial")
        h = follow(eulerian_route(diagram, Options(method, check)))
    # A linear extension with k descents gives binomial(m - 1 - k + N, N) maps.
    rising, total = fmpz_poly([1]), fmpz_poly()
    for i in range(size):
        rising *= fmpz_poly([i, 1])
    for k, count in enumerate(h.coeffs()):
        if k:
            rising = rising * fmpz_poly([-k, 1]) / fmpz_poly([size - k, 1])
        total += count * rising
    return polynomial((fmpq_poly(total) / factorial(size)).coeffs(), "m")
