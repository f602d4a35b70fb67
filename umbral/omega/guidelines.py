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
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from posets.errors import TooLargeError
from umbral.algebra import monomials
from umbral.algebra.rational import ZERO, Rational, total
from umbral.omega.constraints import Constraint
from umbral.omega.elimination import Assignment, reduce_equations
from umbral.omega.work import FLINT_TERMS, TERMS_PER_CONE, Work, require_terms
from umbral.runtime.resources import current

Vector = tuple[int, ...]
"""The exponents of the weight, each unknown, and last the *level*: the constraint's value."""
Rays = tuple[Vector, ...]
Terms = dict[Vector, int]
Cones = dict[Rays, Terms]

# So many terms take minutes in plain Python, and so many a moment worth reporting.
_MOST_TERMS, _LONG_SWEEP = 20_000_000, 100_000
# How often terms merge is trusted once a round of splits has made so many.
_TELLING_ROUND = 200_000
_level = operator.itemgetter(-1)


def solutions(unknowns: Sequence[str], constraints: Sequence[Constraint], full: bool) -> Rational:
    """The generating function of the solutions in integers >= 0: in q, or in the unknowns."""
    weights = {v: monomials.variable(v if full else "q") for v in unknowns}
    return weighted_solutions(weights, constraints)


def weighted_solutions(
    weights: Mapping[str, monomials.Monomial], constraints: Sequence[Constraint]
) -> Rational:
    """The same, with a weight for each unknown. None may be the monomial 1."""
    unknowns = list(weights)
    names = list(dict.fromkeys(name for weight in weights.values() for name, _ in weight))
    if (system := reduce_equations(unknowns, constraints)) is None:
        return ZERO

    def vector(point: Assignment) -> Vector:
        weight = monomials.monomial((x, e * k) for v, k in point.items() for x, e in weights[v])
        return *monomials.exponents(weight, names), *(point.get(v, 0) for v in unknowns), 0

    def rays_into(constraint: Constraint) -> list[Assignment]:
        return [ray for ray in outside if any(map(ray.get, constraint.coefficients))]

    def form(constraint: Constraint) -> Vector:
        return *[0] * len(names), *(constraint.coefficients.get(v, 0) for v in unknowns), 0

    def effort(constraint: Constraint) -> tuple[int, int]:
        """Few rays at a time keep the cones few, since a finished unknown is forgotten."""
        entering = list(map(vector, rays_into(constraint)))
        return len(entering), _conflict(_with_rays(cones, entering), form(constraint))

    cones: Cones = {(): {vector(system.apex): 1}}
    outside, work = system.rays, Work()
    waiting = list(system.constraints)
    for number in range(1, len(waiting) + 1):
        constraint = min(waiting, key=effort)
        waiting.remove(constraint)
        entering = rays_into(constraint)
        outside = [ray for ray in outside if ray not in entering]
        kept = (*[1] * len(names), *(any(v in c.coefficients for c in waiting) for v in unknowns))
        cones = _mapped(_with_rays(cones, map(vector, entering)), kept, form(constraint))
        stage = f"constraint {number} of {number + len(waiting)}"
        cones = _mapped(_impose(cones, constraint.constant, stage, work), kept, ())
    cones = _with_rays(cones, map(vector, outside))

    def rational(rays: Rays, terms: Terms) -> Rational:
        require_terms(len(terms) / 2)
        numerator: dict[monomials.Monomial, int] = defaultdict(int)
        for vector, coefficient in terms.items():
            numerator[monomials.from_exponents(vector[: len(names)], names)] += coefficient
        below = (monomials.from_exponents(ray[: len(names)], names) for ray in rays)
        return Rational.of(numerator, below, ["q", *names])

    return _sum([rational(*cone) for cone in sorted(cones.items())], 0, len(cones), work)


def _sum(values: list[Rational], start: int, stop: int, work: Work) -> Rational:
    """Neighbours share rays that are no true poles, so cancel on the way up."""
    if stop - start < 2:
        current().report("adding the cones", stop, len(values))
        return total(values[start:stop]).cancelled()
    middle = (start + stop) // 2
    value = _sum(values, start, middle, work) + _sum(values, middle, stop, work)
    work.spend(len(value.numerator) * value.denominator.total() / FLINT_TERMS)
    return value.cancelled()


def _with_rays(cones: Cones, rays: Iterable[Vector]) -> Cones:
    added = list(rays)
    return {tuple(sorted((*old, *added))): terms for old, terms in cones.items()}


def _conflict(cones: Cones, form: Vector) -> int:
    """About how many terms a constraint will make, from how far rays raise and lower it."""
    work = 0
    for rays, terms in cones.items():
        levels = [sum(map(operator.mul, ray, form)) for ray in rays]
        work += len(terms) * sum(k for k in levels if k > 0) * -sum(k for k in levels if k < 0)
    return work


def _impose(cones: Cones, constant: int, stage: str, work: Work) -> Cones:
    done: Cones = {}
    met, unmerged = 0, 0.0
    while cones:
        work.expect(_forecast(cones, unmerged))
        known, made = met + len(cones), 0
        split: Cones = {}
        for rays, terms in cones.items():
            met += 1
            current().report(stage, met, known + len(split))
            work.spend(TERMS_PER_CONE)
            if not (pair := _opposed(rays)):
                _finish(done, rays, terms, constant, work)
                continue
            a, i, b, j, has_other_rising = pair
            without_a, without_b = _cases(rays, pair)
            made_before = made
            for vector, c in terms.items():
                # If only A can make up for B, the constraint implies the second case.
                if has_other_rising or _level(vector) + constant >= _level(a):
                    _add(split, without_a, _multiples(vector, a, i), c)
                    vector, made = _along(vector, a, i), made + i
                _add(split, without_b, _multiples(vector, b, j), c)
                made += j
            work.spend(made - made_before)
        cones = split
        unmerged = sum(map(len, split.values())) / made if made > _TELLING_ROUND else 0
    return done


class _Opposed(NamedTuple):
    """A ray that raises the level and one that lowers it; i times a cancels j times b."""

    a: Vector
    i: int
    b: Vector
    j: int
    has_other_rising: bool


def _opposed(rays: Rays) -> _Opposed | None:
    rising, falling = ([ray for ray in rays if sign * ray[-1] > 0] for sign in (1, -1))
    if not (rising and falling):
        return None
    a, b = min(rising, key=_level), min(falling, key=_level)
    common = gcd(_level(a), _level(b))
    return _Opposed(a, -_level(b) // common, b, _level(a) // common, len(rising) > 1)


def _cases(rays: Rays, pair: _Opposed) -> tuple[Rays, Rays]:
    """The rays with A'B' in place of A, and in place of B."""
    balanced = tuple(pair.i * x + pair.j * y for x, y in zip(pair.a, pair.b, strict=True))
    return _replaced(rays, pair.a, balanced), _replaced(rays, pair.b, balanced)


def _forecast(cones: Cones, unmerged: float) -> float:
    """A low estimate of the terms that splitting will make, from the rays alone. Of those that a
    round makes, the share `unmerged` are taken to go on to the next."""
    sizes: dict[Rays, float] = {rays: len(terms) for rays, terms in cones.items()}
    # A forecast must cost far less than the round that it precedes.
    made, cones_allowed = 0.0, sum(sizes.values()) / (10 * TERMS_PER_CONE) + 10
    while sizes and (cones_allowed := cones_allowed - len(sizes)) >= 0:
        following: dict[Rays, float] = defaultdict(float)
        for rays, size in sizes.items():
            if pair := _opposed(rays):
                without_a, without_b = _cases(rays, pair)
                following[without_b] += size * pair.j
                if pair.has_other_rising:
                    following[without_a] += size * pair.i
        made += sum(following.values())
        sizes = {rays: size * unmerged for rays, size in following.items() if unmerged}
    return made


def _finish(done: Cones, rays: Rays, terms: Terms, constant: int, work: Work) -> None:
    """Impose the constraint on a cone whose rays all move it the same way, or not at all."""
    moving = sorted((ray for ray in rays if _level(ray)), key=lambda ray: -abs(_level(ray)))
    rising = not moving or _level(moving[0]) > 0
    for left, ray in zip(range(len(moving), 0, -1), moving, strict=True):
        work.spend(len(terms))
        require_terms(len(terms) / 2)
        runs = []
        for vector, c in terms.items():
            level = _level(vector) + constant
            # How many multiples of the ray it takes to cross, or to leave, the allowed side.
            count = max(-(level // _level(ray)) if rising else level // -_level(ray) + 1, 0)
            if rising:
                _add(done, rays, [_along(vector, ray, count)], c)
            if count > 0:
                runs.append((vector, count, c))
        rays = _replaced(rays, ray)
        if left > 1:
            terms = _swept(runs, ray, work)
        elif rising:
            terms = {}
        else:
            # All that these runs reach is allowed. With no level to tell them apart, many merge.
            runs = [((*vector[:-1], -constant), count, c) for vector, count, c in runs]
            terms = _swept(runs, (*ray[:-1], 0), work)
    for vector, c in terms.items():
        if _level(vector) + constant >= 0:
            _add(done, rays, [vector], c)


def _swept(runs: Iterable[tuple[Vector, int, int]], ray: Vector, work: Work) -> Terms:
    """Each run (vector, count, c) adds c at vector + k ray for k < count.

    Runs on one line overlap, so only their ends are noted, and a running sum does the rest.
    """
    terms: Terms = defaultdict(int)
    axis = next((i for i, e in enumerate(ray) if e), None)
    lines: dict[Vector, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for vector, count, c in runs:
        if axis is None:
            terms[vector] += count * c
            continue
        require_terms(1)
        k = vector[axis] // ray[axis]
        changes = lines[_along(vector, ray, -k)]
        changes[k] += c
        changes[k + count] -= c
    size = sum(max(changes) - min(changes) for changes in lines.values())
    if size > _MOST_TERMS:
        raise TooLargeError(
            f"a cone of the system would have {size:,} terms, and the limit is {_MOST_TERMS:,}"
        )
    require_terms(size)
    work.spend(size)
    for base, changes in lines.items():
        running = 0
        for start, stop in pairwise(sorted(changes)):
            running += changes[start]
            terms.update((_along(base, ray, k), running) for k in range(start, stop) if running)
        if size > _LONG_SWEEP:
            current().report("listing a cone's terms", len(terms), size)
    return terms


def _mapped(cones: Cones, kept: Sequence[int], form: Sequence[int]) -> Cones:
    """Forget the unknowns that are not kept, and set the level to the value of `form`."""

    def image(vector: Vector) -> Vector:
        return *map(operator.mul, vector, kept), sum(map(operator.mul, vector, form))

    merged: Cones = {}
    for rays, terms in cones.items():
        require_terms(len(terms) / 2)
        images = tuple(sorted(map(image, rays)))
        for vector, c in terms.items():
            if c:
                _add(merged, images, [image(vector)], c)
    return merged


def _along(vector: Vector, ray: Vector, times: int) -> Vector:
    return tuple(x + times * y for x, y in zip(vector, ray, strict=True))


def _multiples(vector: Vector, ray: Vector, count: int) -> Iterable[Vector]:
    require_terms(count)
    return (_along(vector, ray, k) for k in range(count))


def _replaced(rays: Rays, old: Vector, *new: Vector) -> Rays:
    i = rays.index(old)
    return tuple(sorted((*rays[:i], *rays[i + 1 :], *new)))


def _add(cones: Cones, rays: Rays, vectors: Iterable[Vector], coefficient: int) -> None:
    terms = cones.setdefault(rays, {})
    for vector in vectors:
        terms[vector] = terms.get(vector, 0) + coefficient
