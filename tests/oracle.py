"""Statements checked by plain recursion modulo a prime. It shares no code with the package."""

import ast
import math
import operator
import re
from fractions import Fraction
from functools import cache, reduce

import brute
import sympy
from flint import nmod, nmod_poly

PRIME = 2**62 - 57
POINT = {name: nmod(pow(7, 100 + 13 * i * i, PRIME), PRIME) for i, name in enumerate("qts")}
ONE, PRECISION = nmod(1, PRIME), 200
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


class Series(dict):
    """The first Taylor coefficients of SymPy's function with a name."""

    def __contains__(self, name):
        return name in ("exp", "sin", "cos", "tan", "sec", "sinh", "cosh")

    def __missing__(self, name):
        z = sympy.Symbol("z")
        self[name] = sympy.Poly(getattr(sympy, name)(z).series(z, 0, 24).removeO(), z).all_coeffs()[
            ::-1
        ]
        return self[name]


SERIES = Series()


def filters(poset):
    """All of them, as masks, the smaller first."""
    rules, found = brute.relations(poset), [0]
    for v in reversed(range(len(poset))):
        above = sum({1 << b for a, b, _ in rules if a == v})
        found += [u | 1 << v for u in found if u & above == above]
    return sorted(found, key=int.bit_count)


def term(poset, letter, max_part=None):
    """A P-partition is the chain of filters on which it is at least 1, 2, 3, ..."""
    lattice, size = filters(poset), len(poset)
    strict = [1 << a | 1 << b for a, b, is_strict in brute.relations(poset) if is_strict]
    own = [product(POINT[v] ** e for v, e in brute.powers(poset.weight(x)).items()) for x in poset]
    weight = {u: product(w for v, w in enumerate(own) if u >> v & 1) for u in lattice}
    if letter == "i":
        return sum(weight[lattice[-1]] / weight[u] for u in lattice)
    values = {0: ONE}
    if letter == "e":
        for u in lattice[1:]:
            values[u] = sum(values.get(u ^ 1 << v, 0) for v in range(size) if u >> v & 1)
        return values[lattice[-1]]
    if letter in "hc":
        weight = dict.fromkeys(lattice, POINT["t"] if letter == "h" else ONE)
    inside = {
        u: [v for v in lattice if not v & ~u and all(pair & u & ~v != pair for pair in strict)]
        for u in lattice
    }
    if max_part is not None:
        for _ in range(max_part + 1):
            values = {u: sum(values.get(v, 0) * weight[v] for v in inside[u]) for u in lattice}
        return values[lattice[-1]] * ONE
    for u in lattice[1:]:
        values[u] = sum(values[v] * weight[v] for v in inside[u] if v != u) / (1 - weight[u])
    if letter == "h":
        return values[lattice[-1]] * (1 - POINT["t"]) ** size / (POINT["t"] if size else 1)
    return values[lattice[-1]] * product(
        1 - POINT["q"] ** k for k in range(1, size + 1) if letter == "W"
    )


def product(factors):
    return reduce(operator.mul, factors, ONE)


def power(base, exponent):
    return 1 / base**-exponent if exponent < 0 else base**exponent


def residue(value):
    return ONE * value.numerator / value.denominator if isinstance(value, Fraction) else value


def evaluate(node, names, sequence):
    """Indices are fractions, series in z are polynomials, and the rest are residues."""

    def value(child, **more):
        return evaluate(child, names | {k: Fraction(v) for k, v in more.items()}, sequence)

    if isinstance(node, ast.Constant):
        return Fraction(node.value)
    if isinstance(node, ast.Name):
        return names[node.id]
    if isinstance(node, ast.UnaryOp):
        return -value(node.operand)
    if isinstance(node, ast.Call):
        body, *rest = node.args
        if node.func.id == "term":
            return sequence(int(value(body)))
        if node.func.id == "sum":
            return sum(residue(value(body, n=n)) for n in range(names["terms"]))
        if node.func.id == "factorial":
            return signed_product(lambda j: ONE * j, 1, int(value(body)) + 1)
        if node.func.id == "binomial":
            return ONE * math.comb(int(value(body)), int(value(rest[0])))
        if node.func.id in SERIES:
            z = value(body)
            return sum(
                (z**k * (ONE * c.p / c.q) for k, c in enumerate(SERIES[node.func.id])), 0 * z
            )
        if node.func.id == "qp":
            a, b, length = (value(x) for x in node.args)
            return signed_product(lambda j: 1 - residue(a) * power(residue(b), j), 0, int(length))
        low, high = int(value(rest[1])), int(value(rest[2]))
        return signed_product(lambda j: residue(value(body, **{rest[0].id: j})), low, high + 1)
    a, b = value(node.left), value(node.right)
    if isinstance(node.op, ast.Pow):
        return a.pow_trunc(int(b), PRECISION) if isinstance(a, nmod_poly) else power(a, int(b))
    if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
        a, b = residue(a), residue(b)
    if not isinstance(node.op, ast.Div):
        return OPERATORS[type(node.op)](a, b)
    if not isinstance(b, nmod_poly):
        return a * (1 / b)
    zeros = next(i for i, c in enumerate(b.coeffs()) if c != 0)
    return (a * b.right_shift(zeros).inverse_series_trunc(PRECISION)).right_shift(zeros)


def residue_of(value, variables):
    """A value of the package, which is only read, at the point."""
    point = [POINT[name] for name in variables]

    def monomial(exponents):
        return product(x ** int(e) for x, e in zip(point, exponents, strict=False))

    found = monomial(value.shift) * int(value.scale.p) / int(value.scale.q)
    for factor, exponent in value.factors.items():
        found *= sum(monomial(e) * int(c) for e, c in factor.polynomial.terms()) ** exponent
    return found


class Infinite:
    """The inverse of 0, as a product of negative length may be."""

    def __mul__(self, other):
        return self if other is self or other != 0 else 1 / 0

    def __rtruediv__(self, other):
        return other * 0

    def __pow__(self, exponent):
        return self if exponent > 0 else ONE * (exponent == 0)

    def __add__(self, other):
        raise ZeroDivisionError

    __rmul__, __truediv__, __radd__, __sub__, __rsub__ = __mul__, __mul__, __add__, __add__, __add__


INFINITE = Infinite()


def signed_product(factor, low, stop):
    whole = reduce(operator.mul, map(factor, range(*sorted((low, stop)))), ONE)
    return whole if low <= stop else INFINITE if whole == 0 else 1 / whole


@cache
def value_of(text, n):
    """Of a formula for F_n. None if it has none."""
    tree = ast.parse(text.replace("^", "**"), mode="eval").body
    try:
        return 0 + residue(evaluate(tree, POINT | {"x": POINT["s"], "n": Fraction(n)}, None))
    except ZeroDivisionError:
        return None


class Oracle:
    def __init__(self, family, max_part=None):
        self.term = cache(lambda letter, n: term(family.member(n), letter, max_part))

    def excess(self, text, **names):
        letter = "".join(re.findall(r"\b([fWehic])_", text)[:1])
        source = re.sub(r"\b[fWehic]_", "term", text.replace("_n", "_(n)")).replace("^", "**")
        source = re.sub(r"(\w+|\([^()]*\))!", r"factorial(\1)", source)
        left, right = source.split(" if ")[0].split(" = ")
        tree = ast.parse(f"{left} - ({right})", mode="eval").body
        return residue(evaluate(tree, POINT | names, lambda n: self.term(letter, n)))

    def holds(self, text, n):
        condition = re.search(r"if n = (\d+) mod (\d+)", text)
        is_exempt = condition and n % int(condition[2]) != int(condition[1])
        return is_exempt or self.excess(text, n=Fraction(n)) == 0

    def sum_holds(self, text, terms):
        """The sums on the right are taken further than the one on the left, which is compared."""
        z = nmod_poly([0, 1], PRIME)
        left, right = text.split(" = ")
        known = self.excess(f"{left} = 0", z=z, terms=terms) * z**0
        claimed = self.excess(f"0 = {right}", z=z, terms=terms + 4)
        return (known + claimed).truncate(known.degree() + 1).is_zero()
