"""Monomials in named variables."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from math import gcd

Monomial = tuple[tuple[str, int], ...]
"""Variables in alphabetical order, with their non-zero exponents. Weights have this form."""


def monomial(powers: Iterable[tuple[str, int]]) -> Monomial:
    """The product of these powers."""
    total: dict[str, int] = {}
    for name, exponent in powers:
        total[name] = total.get(name, 0) + exponent
    return tuple(sorted(item for item in total.items() if item[1]))


def variable(name: str, exponent: int = 1) -> Monomial:
    return ((name, exponent),) if exponent else ()


def power(base: Monomial, exponent: int) -> Monomial:
    return tuple((name, e * exponent) for name, e in base) if exponent else ()


def substitute(base: Monomial, images: Mapping[str, Monomial]) -> Monomial:
    return monomial((new, e * k) for name, e in base for new, k in images.get(name, ((name, 1),)))


def primitive(base: Monomial) -> tuple[Monomial, int]:
    """The m and the largest k for which the monomial is m^k."""
    k = gcd(*(e for _, e in base))
    return tuple((name, e // k) for name, e in base), k


def fresh_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or with a number after it if a variable is called that."""
    candidates = (name, *(f"{name}{i}" for i in range(1, len(taken) + 1)))
    return next(candidate for candidate in candidates if candidate not in taken)


def catalytic(count: int) -> tuple[str, ...]:
    return tuple(f"x{i}" for i in range(1, count + 1))


def ordered(names: Iterable[str]) -> tuple[str, ...]:
    """Variables in the order of printing: q, then the others, with x2 ahead of x10."""
    return tuple(sorted(set(names), key=_rank))


@lru_cache(maxsize=4096)
def _rank(name: str) -> tuple[bool, str, str]:
    return name != "q", re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name), name


def exponents(base: Monomial, variables: Sequence[str]) -> tuple[int, ...]:
    powers = dict(base)
    return tuple(powers.get(name, 0) for name in variables)


def from_exponents(vector: Iterable[int], variables: Sequence[str]) -> Monomial:
    return monomial(zip(variables, map(int, vector), strict=True))
