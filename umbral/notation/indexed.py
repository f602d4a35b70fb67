"""Writing expressions whose exponents depend on n, in the language that `prove` reads."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from umbral.algebra import monomials
from umbral.notation.printing import TEXT

Index = Sequence[int | Fraction]
"""A polynomial in an index, from its constant term up."""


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
