"""What several test files need."""

import sys
from pathlib import Path

import sympy

import umbral

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "umbral"]
PLAIN, COMPILED = (umbral.Resources(engine=name) for name in ("plain", "compiled"))
q = sympy.Symbol("q")


def example(name):
    return umbral.load(ROOT / "examples" / f"{name}.poset")


def qp(a, b, m):
    return sympy.prod(1 - a * b**j for j in range(m))


def same(ours, expression):
    """Compare two rational functions exactly."""
    ours = ours.to_sympy() if hasattr(ours, "to_sympy") else ours
    (a, b), (c, d) = (sympy.fraction(sympy.together(f)) for f in (ours, expression))
    names = sorted({q} | a.free_symbols | b.free_symbols | c.free_symbols | d.free_symbols, key=str)
    ring = sympy.QQ[tuple(names)]
    return ring(a) * ring(d) == ring(b) * ring(c)


def run_python(script):
    namespace = {}
    exec(script, namespace)
    return namespace
