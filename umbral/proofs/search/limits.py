"""Find a product for f_inf: from one for f_n, from Borodin's, or from its first terms."""

from collections import Counter
from collections.abc import Sequence
from math import gcd

from flint import fmpz

from umbral.algebra.dense import euler_exponents
from umbral.algebra.factoring import divisors
from umbral.algebra.monomials import variable
from umbral.holonomic.ring import Line
from umbral.holonomic.spelling.products import Product
from umbral.holonomic.spelling.symbols import Progression, Symbol, Symbols, quotient_of
from umbral.notation.formulas import tree
from umbral.notation.formulas.tree import Expr
from umbral.proofs import sequence as sequences
from umbral.proofs.deciding.limits import MOST_TERMS, decide_limit, first_terms
from umbral.proofs.proof import Proof
from umbral.proofs.result import Result, conjectured
from umbral.proofs.sources.cited.cylinders import cylinder_of, exponents_of
from umbral.proofs.statement import Statement

# The exponents must show a period this many times.
_REPEATS = 4
_LIMIT = tree.term("f", tree.INFINITY)


def find_limit(
    sequence: sequences.Sequence, products: list[tuple[Proof, Product]]
) -> Result | None:
    """`products` are proved for f_n. Raises InputError if the series has no limit."""
    proofs = [proof for proof, _ in products]
    for _, product in products[:1]:
        formula = product.limit()
        if product.is_only_symbols() and sequence.ring.variables == ("q",):
            formula = _tidiest(product.symbols.limit())
        if not formula.mentions("n"):
            result = decide_limit(Statement(sequence, _LIMIT, formula), proofs)
            if result.proof:
                return result
    if cylinder := cylinder_of(sequence):
        exponents = exponents_of(cylinder.profile)
        formula = periodic_product([0, *exponents], len(exponents))
        return decide_limit(Statement(sequence, _LIMIT, formula), [])
    coefficients = first_terms(sequence, MOST_TERMS)
    if coefficients[:1] != [1] or len(sequence.ring.variables) > 1:
        return None
    exponents = euler_exponents(coefficients)
    if not (guess := _period_of(exponents)):
        return None
    statement = Statement(sequence, _LIMIT, periodic_product(exponents[: guess[0] + 1], guess[1]))
    result = decide_limit(statement, proofs)
    if result.status != "unknown":
        return result if result.proof else None
    checked = f"checked up to q^{len(coefficients) - 1}"
    return conjectured(statement, f"{checked} and fitted only to the exponents up to q^{guess[0]}")


def periodic_product(exponents: Sequence[int], period: int) -> Expr:
    """The product of (1 - q^k)^-exponents[k], where the last so many go on repeating."""
    last = {(k - 1) % period + 1: exponents[k] for k in range(len(exponents))[-period:]}
    common, symbols = min(last.values(), key=abs), Symbols(is_infinite=True)
    symbols.symbols[Symbol(variable("q"), variable("q"))] = -common
    for r, exponent in last.items() if period > 1 else ():
        symbols.symbols[Symbol(variable("q", r), variable("q", period))] = common - exponent
    for k, exponent in enumerate(exponents[1:], 1):
        symbols.binomials[Progression(variable("q", k))] = last[(k - 1) % period + 1] - exponent
    return _tidiest(symbols.tidied())


def _period_of(exponents: Sequence[int]) -> tuple[int, int] | None:
    """If the exponents end in a period: the last one that it rests on, and the period."""
    for fitted in range(1, len(exponents) // 2):
        for period in range(1, min(fitted, (len(exponents) - 1 - fitted) // (_REPEATS - 1)) + 1):
            if all(
                exponents[k] == exponents[k - period] for k in range(fitted + 1, len(exponents))
            ):
                return fitted, period
    return None


def _tidiest(symbols: Symbols) -> Expr:
    """An eta quotient if it is one, unless symbols such as qp(-q, q^2, inf) say it more briefly."""
    own, eta = symbols.spelled(Line(0, 1)), _eta_quotient(symbols)
    if eta is None:
        return quotient_of(own)
    has_plus = any(symbol.sign < 0 for symbol, e in symbols.symbols.items() if e)
    other = eta.spelled(Line(0, 1))
    return quotient_of(own if has_plus and len(own) < len(other) else other)


def _eta_quotient(symbols: Symbols) -> Symbols | None:
    """It is one if the exponent of 1 - q^k depends only on the gcd of k and the period."""
    runs = Counter[tuple[int, int]]()
    for symbol, e in symbols.symbols.items():
        start, stride = (dict(base).get("q", 0) for base in symbol[:2])
        runs[start, stride] += symbol.sign * e
        if symbol.sign < 0:
            runs[2 * start, 2 * stride] += e
    singles = Counter({dict(base.start).get("q", 0): e for base, e in symbols.binomials.items()})
    period = 1
    for _, stride in runs:
        period *= stride // gcd(period, stride)

    def exponent(k: int) -> int:
        return singles[k] + sum(e for (a, b), e in runs.items() if k >= a and (k - a) % b == 0)

    reach = period + max([0, *singles, *(start for start, _ in runs)])
    if any(exponent(k) != exponent(gcd(k, period)) for k in range(1, reach + 1)):
        return None
    found = Symbols(is_infinite=True)
    for d in divisors(period):
        power = sum(int(fmpz(d // k).moebius_mu()) * exponent(k) for k in divisors(d))
        found.symbols[Symbol(variable("q", d), variable("q", d))] = power
    return found
