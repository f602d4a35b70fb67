"""The exports in other algebra systems. `make test-systems` installs those, and runs this.

Mathics3 stands in for Mathematica, Giac in its Maple mode for Maple, and passagemath for Sage.
Each runner takes jobs, which are a program and a list of expressions, and returns the value of
each expression as text. A system takes seconds to start, so a test gives it all its jobs at once.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest
import sympy
from awkward import AWKWARD, GAPS, POLE, TIES
from strategies import members
from support import example, q, same

import umbral
from umbral import UmbralRecurrence

FAMILIES = ["diamonds", "2xn", "fence", "crown", "antichain", "kreweras"]
FAMILIES += [example("schmidt"), AWKWARD, POLE, TIES, GAPS]
MARK = "value:"
SAGE = f"""
import json, sys
from sage.repl.preparse import preparse, preparse_file

for program, expressions in json.load(sys.stdin):
    names = {{}}
    exec("from passagemath_singular import *", names)
    exec(preparse_file(program), names)
    for expression in expressions:
        print("{MARK}", eval(preparse(expression), names))
"""


def output_of(command, folder, stdin="", **settings):
    done = subprocess.run(
        command, input=stdin, cwd=folder, env=os.environ | settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def in_mathics(jobs, folder):
    script = ""
    for program, expressions in jobs:
        script += f"ClearAll[f];\n{program}"
        script += "".join(f'Print["{MARK}", InputForm[{e}]];\n' for e in expressions)
    (folder / "jobs.m").write_text(script, "utf-8")
    command = [sys.executable, "-m", "mathics", "--quiet", "--file", "jobs.m"]
    lines = output_of(command, folder, MATHICS_MAX_RECURSION_DEPTH="100000").splitlines()
    assert [line for line in lines if line and not line.startswith(MARK)] == []
    return [line.removeprefix(MARK).replace("{", "[").replace("}", "]") for line in lines if line]


def in_giac(jobs, folder):
    values = []
    for program, expressions in jobs:
        # Giac shows the value of each statement, so ours come last.
        (folder / "job.mpl").write_text(program + f"[{', '.join(expressions)}];\n", "utf-8")
        last = output_of(["giac", "job.mpl"], folder, GIAC_MAPLE="1").strip().splitlines()[-1]
        values += map(str, sympy.sympify(last))
    return values


def in_passagemath(jobs, folder):
    lines = output_of([sys.executable, "-c", SAGE], folder, json.dumps(jobs)).splitlines()
    return [line.removeprefix(MARK) for line in lines]


# For each format: its runner, whether the system is here, and how f(n) and result n are written.
SYSTEMS = {
    "mathematica": (in_mathics, find_spec("mathics"), "f[{}]", "f[{}]"),
    "maple": (in_giac, shutil.which("giac"), "f({})", "f[{}]"),
    "sage": (in_passagemath, find_spec("passagemath_singular"), "f({})", "f_{}"),
}


@pytest.fixture(params=SYSTEMS)
def format(request):
    if not SYSTEMS[request.param][1]:
        pytest.skip(f"needs a system that runs {request.param}; see `make test-systems`")
    return request.param


def run(format, jobs, folder):
    return list(map(sympy.sympify, SYSTEMS[format][0](jobs, folder)))


@pytest.mark.parametrize("steps", [False, True])
def test_recurrences(format, steps, tmp_path):
    jobs, expected = [], []
    for family in FAMILIES:
        posets = members(umbral.named(family) if isinstance(family, str) else family, 7, 4)
        program = UmbralRecurrence.from_family(family, steps=steps).export(format)
        if format == "maple" and family is GAPS:
            # Giac 1.9.0 changes the value of f(2) when it simplifies it; see docs/exports.md.
            program = program.replace("normal(", "(")
        jobs.append((program, [SYSTEMS[format][2].format(n) for n in posets]))
        expected += [(family, n, umbral.generating_function(p)) for n, p in posets.items()]
    for (family, n, function), value in zip(expected, run(format, jobs, tmp_path), strict=True):
        assert same(function.substitute(f="w1", **{"lambda": "w2"}), value), (family, n)


def test_results(format, cli, tmp_path):
    commands = {
        "gf 2x2xn -n 2": umbral.generating_function("2x2xn", 2),
        "gf diamonds -n 2 --factor": umbral.generating_function("diamonds", 2),
        "gf 2xn -n 2 --catalytic": umbral.generating_function("2xn", 2, catalytic=True),
        # A sum of more than 200 terms is written in another way.
        "gf 3x4 --max-part 20": umbral.generating_function("3x4", max_part=20),
        "order-polynomial 2x2": umbral.order_polynomial("2x2"),
        "order-polynomial 2x3 --factor": umbral.order_polynomial("2x3"),
        "eulerian fence -n 6": umbral.eulerian_polynomial("fence", 6),
        "extensions antichain -n 30": sympy.factorial(30),
    }

    def job(command, *expressions):
        return cli(*command.split(), "--format", format).out, expressions

    jobs = [job(command, "f") for command in commands]
    jobs.append(job("gf chain -n 1..2", *map(SYSTEMS[format][3].format, (1, 2))))
    jobs.append(job("series solid --terms 6", "f"))
    *values, series = run(format, jobs, tmp_path)
    chains = [1 / (1 - q), 1 / ((1 - q) * (1 - q**2))]
    for expected, value in zip([*commands.values(), *chains], values, strict=True):
        assert same(expected, value), expected
    assert series == [1, 1, 4, 10, 26, 59]


@pytest.mark.skipif(not find_spec("mathics"), reason="needs Mathics3; see `make test-systems`")
def test_mathematica_recurses_past_its_usual_limit(tmp_path):
    # The block has no new element, so only the depth grows with n.
    family = umbral.parse("a; in: a; out: a")
    program = UmbralRecurrence.from_family(family, steps=True).export("mathematica")
    (value,) = run("mathematica", [(program, ["f[300]"])], tmp_path)
    assert same(1 / (1 - q), value)
