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
"""The exponent of q, that of each unknown, and last the *level*: the constraint's value."""
Rays = tuple[Vector, ...]
Terms = dict[Vector, int]
Cones = dict[Rays, Terms]

_BYTES_PER_TERM = 400
_level = operator.itemgetter(-1)


def solutions(unknowns: Sequence[str], constraints: Sequence[Constraint], full: bool) -> Rational:
    """The generating function of the solutions in integers >= 0: in q, or in the unknowns."""
    size = len(unknowns) + 2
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
        form = (0, *(constraint.coefficients.get(v, 0) for v in unknowns), 0)
        kept = (1, *(full or any(v in c.coefficients for c in waiting) for v in unknowns))
        cones = _mapped(_impose(_mapped(cones, kept, form), constraint.constant), kept, ())
        current().report("imposing constraints", len(constraints) - len(waiting), len(constraints))
    enter(set(unknowns) - present)
    names = ["q", *unknowns]
    chosen = slice(1, size - 1) if full else slice(1)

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


def _impose(cones: Cones, constant: int) -> Cones:
    done: Cones = {}
    while cones:
        split: Cones = {}
        for rays, terms in cones.items():
            rising, falling = ([ray for ray in rays if sign * ray[-1] > 0] for sign in (1, -1))
            if not (rising and falling):
                _finish(done, rays, terms, constant)
                continue
            a, b = min(rising, key=_level), min(falling, key=_level)
            common = gcd(_level(a), _level(b))
            i, j = -_level(b) // common, _level(a) // common
            balanced = _along(_along((0,) * len(a), a, i), b, j)
            for vector, c in terms.items():
                # If only A can make up for B, the constraint implies the second case.
                if len(rising) > 1 or _level(vector) + constant >= _level(a):
                    _add(split, _replaced(rays, a, balanced), _multiples(vector, a, i), c)
                    vector = _along(vector, a, i)
                _add(split, _replaced(rays, b, balanced), _multiples(vector, b, j), c)
        cones = split
    return done


def _finish(done: Cones, rays: Rays, terms: Terms, constant: int) -> None:
    """Impose the constraint on a cone whose rays all move it the same way, or not at all."""
    moving = sorted((ray for ray in rays if _level(ray)), key=lambda ray: -abs(_level(ray)))
    rising = not moving or _level(moving[0]) > 0
    for left, ray in zip(range(len(moving), 0, -1), moving, strict=True):
        rest, undecided = _replaced(rays, ray), defaultdict[Vector, int](int)
        for vector, c in terms.items():
            level = _level(vector) + constant
            # How many multiples of the ray it takes to cross, or to leave, the allowed side.
            count = max(-(level // _level(ray)) if rising else level // -_level(ray) + 1, 0)
            if rising:
                _add(done, rays, [_along(vector, ray, count)], c)
            if not (rising and left == 1):
                for moved in _multiples(vector, ray, count):
                    undecided[moved] += c
        rays, terms = rest, undecided
    for vector, c in terms.items():
        if _level(vector) + constant >= 0:
            _add(done, rays, [vector], c)


def _mapped(cones: Cones, kept: Sequence[int], form: Sequence[int]) -> Cones:
    """Forget the unknowns that are not kept, and set the level to the value of `form`."""

    def image(vector: Vector) -> Vector:
        return *map(operator.mul, vector, kept), sum(map(operator.mul, vector, form))

    merged: Cones = {}
    for rays, terms in cones.items():
        images = tuple(sorted(map(image, rays)))
        for vector, c in terms.items():
            if c:
                _add(merged, images, [image(vector)], c)
    return merged


def _along(vector: Vector, ray: Vector, times: int) -> Vector:
    return tuple(x + times * y for x, y in zip(vector, ray, strict=True))


def _multiples(vector: Vector, ray: Vector, count: int) -> Iterable[Vector]:
    require(_BYTES_PER_TERM * count, "the cones of the system")
    return (_along(vector, ray, k) for k in range(count))


def _replaced(rays: Rays, old: Vector, *new: Vector) -> Rays:
    i = rays.index(old)
    return tuple(sorted((*rays[:i], *rays[i + 1 :], *new)))


def _add(cones: Cones, rays: Rays, vectors: Iterable[Vector], coefficient: int) -> None:
    terms = cones.setdefault(rays, {})
    for vector in vectors:
        terms[vector] = terms.get(vector, 0) + coefficient
