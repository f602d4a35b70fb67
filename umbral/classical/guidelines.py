"""The five guidelines of Corteel, Lee and Savage, which do the work of MacMahon's Omega.

The solutions so far are a signed sum of *cones*: a polynomial over a product of factors 1 - m,
where each m is a ray. An unknown starts as the cone 1 / (1 - x) (guideline 1), and independent
unknowns multiply (2). To impose a constraint, take a ray A that raises it and a ray B that
lowers it, with powers A' and B' that cancel. Split on which of A' and B' is used more (4), and
substitute the difference (3):

    1 / ((1-A)(1-B))  =  ( (1-A')/(1-A) / (1-B)  +  A' (1-B')/(1-B) / (1-A) ) / (1 - A'B').

Each case has one ray fewer that moves the constraint. When all move it the same way, only
finitely many multiples lie on the wrong side, and they are split off (5).
"""

import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import gcd

from umbral.algebra import monomials
from umbral.algebra.rational import Rational, total
from umbral.classical.linear import Constraint
from umbral.runtime.resources import current, require

Vector = tuple[int, ...]
"""The exponent of q, then that of each unknown."""
Rays = tuple[Vector, ...]
Terms = dict[Vector, int]
Cones = dict[Rays, Terms]

_BYTES_PER_TERM = 400


def solutions(unknowns: Sequence[str], constraints: Sequence[Constraint], full: bool) -> Rational:
    """The generating function of the solutions in integers >= 0: in q, or in the unknowns."""
    size = len(unknowns) + 1
    cones: Cones = {(): {(0,) * size: 1}}
    waiting, present = list(constraints), set[str]()

    def enter(names: Iterable[str]) -> None:
        nonlocal cones
        rays = [tuple(int(i in (0, unknowns.index(v) + 1)) for i in range(size)) for v in names]
        cones = {tuple(sorted((*old, *rays))): terms for old, terms in cones.items()}

    while waiting:
        # Few unknowns at a time keep the cones few, since a finished one is forgotten.
        constraint = min(waiting, key=lambda c: len(c.coefficients.keys() - present))
        waiting.remove(constraint)
        enter(constraint.coefficients.keys() - present)
        present |= constraint.coefficients.keys()
        form = (0, *(constraint.coefficients.get(v, 0) for v in unknowns))
        cones = _impose(cones, form, constraint.constant)
        if not full:
            kept = (1, *(any(v in c.coefficients for c in waiting) for v in unknowns))
            cones = _project(cones, kept)
        current().report("imposing constraints", len(constraints) - len(waiting), len(constraints))
    enter(set(unknowns) - present)
    names = ["q", *unknowns]
    chosen = slice(1, None) if full else slice(1)

    def rational(rays: Rays, terms: Terms) -> Rational:
        numerator: dict[monomials.Monomial, int] = defaultdict(int)
        for vector, coefficient in terms.items():
            numerator[monomials.from_exponents(vector[chosen], names[chosen])] += coefficient
        below = (monomials.from_exponents(ray[chosen], names[chosen]) for ray in rays)
        return Rational.of(numerator, below, ["q", *names[chosen]])

    return _sum([rational(*cone) for cone in sorted(cones.items())])


def _sum(values: list[Rational]) -> Rational:
    """Neighbours share rays that are no true poles, so cancel on the way up."""
    if len(values) < 2:
        return total(values).cancelled()
    return (_sum(values[: len(values) // 2]) + _sum(values[len(values) // 2 :])).cancelled()


def _impose(cones: Cones, form: Vector, constant: int) -> Cones:
    def slope(vector: Vector) -> int:
        return sum(map(operator.mul, form, vector))

    done: Cones = {}
    while cones:
        split: Cones = {}
        for rays, terms in cones.items():
            a, b = max(rays, key=slope, default=None), min(rays, key=slope, default=None)
            if a is None or b is None or slope(a) <= 0 or slope(b) >= 0:
                _finish(done, rays, terms, form, constant)
                continue
            a = min((ray for ray in rays if slope(ray) > 0), key=slope)
            common = gcd(slope(a), slope(b))
            i, j = -slope(b) // common, slope(a) // common
            balanced = _along(_along((0,) * len(a), a, i), b, j)
            require(_BYTES_PER_TERM * len(terms) * (i + j), "the cones of the system")
            for vector, c in terms.items():
                _add(split, _replaced(rays, a, balanced), (_along(vector, a, k) for k in range(i)), c)
                start = _along(vector, a, i)
                _add(split, _replaced(rays, b, balanced), (_along(start, b, k) for k in range(j)), c)
        cones = split
    return done


def _finish(done: Cones, rays: Rays, terms: Terms, form: Vector, constant: int) -> None:
    """Impose the constraint on a cone whose rays all move it the same way, or not at all."""

    def slope(vector: Vector) -> int:
        return sum(map(operator.mul, form, vector))

    moving = sorted((ray for ray in rays if slope(ray)), key=lambda ray: -abs(slope(ray)))
    rising = not moving or slope(moving[0]) > 0
    for ray in moving:
        rest, undecided = _replaced(rays, ray), defaultdict[Vector, int](int)
        for vector, c in terms.items():
            level = slope(vector) + constant
            # How many multiples of the ray it takes to cross, or to leave, the allowed side.
            count = max(-(level // slope(ray)) if rising else level // -slope(ray) + 1, 0)
            if rising:
                _add(done, rays, [_along(vector, ray, count)], c)
            if not (rising and ray is moving[-1]):
                require(_BYTES_PER_TERM * count, "the cones of the system")
                for k in range(count):
                    undecided[_along(vector, ray, k)] += c
        rays, terms = rest, undecided
    for vector, c in terms.items():
        if slope(vector) + constant >= 0:
            _add(done, rays, [vector], c)


def _project(cones: Cones, kept: Sequence[int]) -> Cones:
    merged: Cones = {}
    for rays, terms in cones.items():
        image = tuple(sorted(tuple(map(operator.mul, ray, kept)) for ray in rays))
        for vector, c in terms.items():
            _add(merged, image, [tuple(map(operator.mul, vector, kept))], c)
    return merged


def _along(vector: Vector, ray: Vector, times: int) -> Vector:
    return tuple(x + times * y for x, y in zip(vector, ray, strict=True))


def _replaced(rays: Rays, old: Vector, *new: Vector) -> Rays:
    i = rays.index(old)
    return tuple(sorted((*rays[:i], *rays[i + 1 :], *new)))


def _add(cones: Cones, rays: Rays, vectors: Iterable[Vector], coefficient: int) -> None:
    terms = cones.setdefault(rays, {})
    for vector in vectors:
        terms[vector] = terms.get(vector, 0) + coefficient
