"""Writing expressions whose exponents depend on n, in the language that `prove` reads."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm

from umbral.algebra import monomials
from umbral.closed.factored import Factored, Vector
from umbral.export.notation import TEXT

Index = Sequence[int | Fraction]
"""A polynomial in an index, from its constant term up."""


def fresh_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or with a number after it if a variable is called that."""
    candidates = (name, *(f"{name}{i}" for i in range(1, len(taken) + 1)))
    return next(candidate for candidate in candidates if candidate not in taken)


def spell_index(index: Index, name: str) -> str:
    scale = lcm(*(c.denominator for c in index))
    terms = [(c * scale, TEXT.power(name, k) * (k > 0)) for k, c in enumerate(index) if c]
    text = TEXT.sum(terms[::-1]).replace(" ", "")
    return text if scale == 1 else f"({text})/{scale}" if len(terms) > 1 else f"{text}/{scale}"


def spell_monomial(powers: Mapping[str, Index], name: str) -> str:
    """Empty for the monomial 1."""
    factors = []
    for variable in monomials.ordered(powers):
        exponent = spell_index(powers[variable], name)
        if exponent != "0":
            bracketed = exponent if exponent.isalnum() else f"({exponent})"
            factors.append(variable if exponent == "1" else f"{variable}^{bracketed}")
    return "*".join(factors)


def spell_factored(value: Factored, variables: Sequence[str], name: str) -> str:
    """A rational function of the variables and of their powers `name`."""

    def word(vector: Iterable[int]) -> str:
        exponents: Vector = tuple(map(int, vector))
        pairs = zip(exponents, exponents[len(variables) :], strict=False)
        return spell_monomial(dict(zip(variables, pairs, strict=False)), name)

    front = TEXT.sum([(value.scale, word(value.shift))])
    sides: tuple[list[str], list[str]] = [front] * (front != "1"), []
    for polynomial, exponent in value.factors.values():
        terms = [(c, word(vector)) for vector, c in polynomial.terms()]
        sides[exponent < 0].append(TEXT.power(f"({TEXT.sum(terms[::-1])})", abs(exponent)))
    return TEXT.quotient(*sides)
