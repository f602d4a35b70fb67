"""Statements checked by plain recursion modulo a prime. It shares no code with the package."""

import ast
import operator
import re
from fractions import Fraction
from functools import cache, reduce

import brute
from flint import nmod, nmod_poly

PRIME = 2**62 - 57
POINT = {name: nmod(pow(7, 100 + 13 * i * i, PRIME), PRIME) for i, name in enumerate("qts")}
ONE, PRECISION = nmod(1, PRIME), 200
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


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
        if node.func.id == "qp":
            a, b, length = (value(x) for x in node.args)
            js = range(*sorted((0, int(length))))
            return product(1 - residue(a) * residue(b) ** j for j in js) ** (
                -1 if length < 0 else 1
            )
        js = range(int(value(rest[1])), int(value(rest[2])) + 1)
        return product(residue(value(body, **{rest[0].id: j})) for j in js)
    a, b = value(node.left), value(node.right)
    if isinstance(node.op, ast.Pow):
        return a.pow_trunc(int(b), PRECISION) if isinstance(a, nmod_poly) else a ** int(b)
    if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
        a, b = residue(a), residue(b)
    if not isinstance(node.op, ast.Div):
        return OPERATORS[type(node.op)](a, b)
    if not isinstance(b, nmod_poly):
        return a * (1 / b)
    zeros = next(i for i, c in enumerate(b.coeffs()) if c != 0)
    return (a * b.right_shift(zeros).inverse_series_trunc(PRECISION)).right_shift(zeros)


class Oracle:
    def __init__(self, family, max_part=None):
        self.term = cache(lambda letter, n: term(family.member(n), letter, max_part))

    def excess(self, text, **names):
        letter = "".join(re.findall(r"\b([fWehic])_", text)[:1])
        source = re.sub(r"\b[fWehic]_", "term", text.replace("_n", "_(n)")).replace("^", "**")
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
