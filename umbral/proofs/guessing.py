"""Guess a linear recurrence with polynomial coefficients. It must hold on terms not fitted."""

import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from umbral.algebra.monomials import variable
from umbral.algebra.rational import Rational, total
from umbral.notation.indexed import spell_index, spell_monomial
from umbral.notation.printing import TEXT

HIGHEST_ORDER = 6
HIGHEST_DEGREE = 12
HIGHEST_DEGREE_IN_Q = 24
_HELD_OUT = 4
# The first members of a family are often exceptions.
_SKIPPED = 2
_PRIME = 2**61 - 1


class Guess(NamedTuple):
    equation: str
    checked: range  # the n at which it holds
    fitted: int  # the last n that it was fitted to


def guess_for_counts(counts: Mapping[int, int], ns: range) -> Guess | None:
    """Coefficients that are polynomials in n."""
    for order, degree, fitted in _shapes(ns):
        rows = [
            [counts[n - i * ns.step] * n**j for i in range(order + 1) for j in range(degree + 1)]
            for n in fitted
        ]
        if nmod_mat(rows, _PRIME).rank() == len(rows[0]):
            continue
        basis, nullity = fmpz_mat(rows).nullspace()
        if not nullity:
            continue
        found = [
            fmpz_poly([basis[i * (degree + 1) + j, 0] for j in range(degree + 1)])
            for i in range(order + 1)
        ]
        if not found[0]:
            continue
        content = fmpz_poly([c for p in found for c in p.coeffs()]).content()
        found = [p / (content if found[0].leading_coefficient() > 0 else -content) for p in found]
        residues = {
            n: sum(p(n) * counts[n - i * ns.step] for i, p in enumerate(found)) for n in ns[order:]
        }
        if checked := _confirmed({n: not r for n, r in residues.items()}, ns[order:], fitted):
            return Guess(
                _equation("e", list(map(_spell_in_n, found)), ns.step), checked, fitted[-1]
            )
    return None


def guess_in_q(values: Mapping[int, Rational], ns: range, name: str) -> Guess | None:
    """Coefficients that are polynomials in q and q^n."""
    generator = random.Random(0)
    points = [generator.randrange(2, _PRIME) for _ in range(2 * HIGHEST_DEGREE_IN_Q + 2)]
    samples = {n: _sampled(values[n], points) for n in ns}

    def solution(order: int, degree: int, height: int, fitted: range) -> list[int] | None:
        rows = [
            [
                samples[n - i * ns.step][at] * pow(q, n * j + k, _PRIME) % _PRIME
                for i in range(order + 1)
                for j in range(degree + 1)
                for k in range(height + 1)
            ]
            for at, q in enumerate(points[: 2 * height + 2])
            for n in fitted
        ]
        basis, nullity = nmod_mat(rows, _PRIME).nullspace()
        return [int(basis[i, 0]) for i in range(len(rows[0]))] if nullity else None

    for order, degree, fitted in _shapes(ns):
        # At a single value of q the coefficients are polynomials in q^n alone: a quick test.
        rows = [
            [
                samples[n - i * ns.step][0] * pow(points[0], n * j, _PRIME)
                for i in range(order + 1)
                for j in range(degree + 1)
            ]
            for n in fitted
        ]
        if nmod_mat(rows, _PRIME).rank() == len(rows[0]):
            continue
        heights = range(HIGHEST_DEGREE_IN_Q + 1)
        if not (
            vector := next(
                filter(None, (solution(order, degree, h, fitted) for h in heights)), None
            )
        ):
            continue
        whole, height = _integers(vector), len(vector) // (order + 1) // (degree + 1)
        found = [
            {
                (j, k): c
                for j in range(degree + 1)
                for k in range(height)
                if (c := whole[(i * (degree + 1) + j) * height + k])
            }
            for i in range(order + 1)
        ]
        holds = {
            n: not total(
                Rational.of({variable("q", n * j + k): c}) * values[n - i * ns.step]
                for i, terms in enumerate(found)
                for (j, k), c in terms.items()
            )
            for n in ns[order:]
        }
        if found[0] and (checked := _confirmed(holds, ns[order:], fitted)):
            return Guess(
                _equation(name, list(map(_spell_in_q, found)), ns.step), checked, fitted[-1]
            )
    return None


def _shapes(ns: range) -> Iterator[tuple[int, int, range]]:
    """Each order and degree that the data overdetermine, with the n to fit at."""
    for order in range(1, HIGHEST_ORDER + 1):
        fitted = ns[order + _SKIPPED : -_HELD_OUT]
        for degree in range(min(len(fitted) // (order + 1), HIGHEST_DEGREE + 1)):
            yield order, degree, fitted


def _confirmed(holds: Mapping[int, bool], ns: range, fitted: range) -> range | None:
    """The n from which the equation holds to the end, if that takes in all that were fitted."""
    checked = ns[max((i + 1 for i, n in enumerate(ns) if not holds[n]), default=0) :]
    return checked if fitted[0] in checked else None


def _sampled(value: Rational, points: Sequence[int]) -> list[int]:
    numerator = nmod_poly(value.dense(), _PRIME)
    found = []
    for q in points:
        sample = numerator(q)
        for ((_, m),) in value.denominator.elements():
            sample /= 1 - pow(q, m, _PRIME)
        found.append(int(sample))
    return found


def _integers(residues: Sequence[int]) -> list[int]:
    """Small integers in proportion to these residues, the first that is not 0 positive."""
    inverse = pow(next(filter(None, residues)), -1, _PRIME)
    fractions = []
    for residue in residues:
        # r / p is close to a fraction k / d exactly if d r is small modulo p.
        d = Fraction(residue * inverse % _PRIME, _PRIME).limit_denominator(2**29).denominator
        fractions.append(Fraction((residue * inverse * d + _PRIME // 2) % _PRIME - _PRIME // 2, d))
    scale = lcm(*(f.denominator for f in fractions))
    return [int(f * scale) for f in fractions]


def _spell_in_n(polynomial: fmpz_poly) -> tuple[int, list[str]]:
    content, factors = polynomial.factor()
    words = [(spell_index(list(map(int, f.coeffs())), "n"), e) for f, e in factors]
    return int(content), [TEXT.power(w if w == "n" else f"({w})", e) for w, e in words]


def _spell_in_q(terms: Mapping[tuple[int, int], int]) -> tuple[int, list[str]]:
    words = [(c, spell_monomial({"q": [k, j]}, "n")) for (j, k), c in sorted(terms.items())]
    if len(words) < 2:
        return (words[0][0], [words[0][1]] * bool(words[0][1])) if words else (0, [])
    sign = 1 if words[0][0] > 0 else -1
    return sign, [f"({TEXT.sum((sign * c, word) for c, word in words)})"]


def _equation(name: str, coefficients: Sequence[tuple[int, list[str]]], step: int) -> str:
    left, *right = (
        (-c if i else c, "*".join([*factors, f"{name}_(n-{i * step})" if i else f"{name}_n"]))
        for i, (c, factors) in enumerate(coefficients)
        if c
    )
    return f"{TEXT.sum([left])} = {TEXT.sum(right)}"
