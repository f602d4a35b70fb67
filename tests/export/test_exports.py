"""Every export."""

import json
import pickle
import subprocess
import sys

import pytest
import sympy
from awkward import AWKWARD, POLE
from hypothesis import assume, given, settings
from strategies import converges, families, members
from support import ROOT, example, q, run_python, same, typeset

from umbral import (
    Block,
    Family,
    InputError,
    UmbralRecurrence,
    generating_function,
)

FAMILIES = [
    "diamonds",
    "2xn",
    "fence",
    "crown",
    "antichain",
    "kreweras",
    example("schmidt"),
    AWKWARD,
    POLE,
]


def test_the_python_scripts_run_without_this_package(tmp_path):
    families = [*FAMILIES, "2x2xn"]
    scripts = [tmp_path / f"recurrence{i}.py" for i in range(len(families))]
    for family, script in zip(families, scripts, strict=True):
        # SymPy takes seconds over the box's next member.
        members = 3 if family == "2x2xn" else 4
        report = f"\nprint([f(n) for n in range({members})])\nassert q == symbols('q')\n"
        script.write_text(UmbralRecurrence.from_family(family).export("python") + report, "utf-8")
    run_each = (
        "import runpy, sys\nsys.modules.update(umbral=None, posets=None, flint=None)\n"
        "for script in sys.argv[1:]: runpy.run_path(script, run_name='__main__')"
    )
    lines = subprocess.check_output([sys.executable, "-c", run_each, *scripts], text=True)
    for family, line in zip(families, lines.splitlines(), strict=True):
        for n, value in enumerate(sympy.sympify(line)):
            expected = generating_function(family, n)
            assert same(expected.substitute(f="w1", **{"lambda": "w2"}), value)


@settings(max_examples=15)
@given(family=families(widest=2))
def test_random_recurrences_export_and_load(family):
    try:
        recurrence = UmbralRecurrence.from_family(family)
    except InputError:
        assume(False)
    loaded = UmbralRecurrence.from_json(recurrence.export("json"))
    assert loaded == recurrence == pickle.loads(pickle.dumps(recurrence))
    assert hash(loaded) == hash(recurrence)
    f = run_python(recurrence.export("python"))["f"]
    for n, poset in members(family, 6, 2).items():
        if converges(poset):
            assert loaded.generating_function(n) == generating_function(poset)
            assert same(generating_function(poset), f(n))


def test_the_first_stored_format_still_loads():
    loaded = UmbralRecurrence.from_json((ROOT / "tests/stored/crown.recurrence.json").read_text())
    assert loaded.generating_function(5) == generating_function("crown", 5)


@pytest.mark.parametrize(
    "change", [{"version": 2}, {"format": "x"}, {"initial": []}, {"cycle": 3}, {"first": 1}]
)
def test_damaged_json_is_refused(change):
    fields = json.loads(UmbralRecurrence.from_family("diamonds").export("json"))
    with pytest.raises(InputError, match="not a stored recurrence"):
        UmbralRecurrence.from_json(json.dumps(fields | change))


@pytest.mark.parametrize(
    "format", ["text", "latex", "python", "sage", "maple", "mathematica", "json"]
)
@pytest.mark.parametrize("steps", [False, True])
def test_every_export_explains_itself(format, steps):
    text = UmbralRecurrence.from_family("kreweras", steps=steps).export(format)
    assert "the part of c in the last block" in text
    assert "State 2 counts those with" in text


@pytest.mark.parametrize("steps", [False, True])
def test_names_cannot_end_a_comment(steps):
    recurrence = UmbralRecurrence.from_family(AWKWARD, steps=steps)
    reversed_roles = Family(Block(AWKWARD.repeat[0].poset, *[AWKWARD.repeat[0].inputs] * 2))
    for found in (recurrence, UmbralRecurrence.from_family(reversed_roles, steps=steps)):
        comments = [line for line in found.export("mathematica").splitlines() if "(*" in line]
        assert all(line.index("*)") == len(line) - 2 for line in comments)
        assert "\\input" not in found.export("latex")


def test_a_long_line_of_a_b_file_gets_a_warning(cli):
    # An antichain has n! linear extensions: 447! has 993 digits, 448! has 995, and 449! has 998.
    fitting, too_long = (
        cli("extensions", "antichain", "-n", f"447..{last}", "--format", "bfile")
        for last in (448, 450)
    )
    assert [len(line) <= 1000 for line in too_long.out.splitlines()] == [True, True, False, False]
    assert (fitting.err, too_long.status) == ("", 0)
    assert too_long.err.count("\n") == 1
    assert "1,000 characters" in too_long.err
    assert "index 449" in too_long.err


def test_the_mathematica_program_says_what_the_text_says():
    from sympy.parsing.mathematica import parse_mathematica

    program = UmbralRecurrence.from_family("2xn").export("mathematica")
    body = program.split("Together[\n")[1].split("];")[0]
    n, x, y = sympy.symbols("n x1 x2")
    f = sympy.Function("F")
    first = f(n - 1, 1, q * x, q * y) / ((1 - q * x) * (1 - q * y))
    second = q * x * f(n - 1, 1, 1, q**2 * x * y) / ((1 - q * x) * (1 - q**2 * x * y))
    assert sympy.simplify(parse_mathematica(" ".join(body.split())) - first + second) == 0


@pytest.mark.parametrize("family", ["2x2xn", "crown", "fence:2", "diamonds:5", AWKWARD, POLE])
def test_latex_compiles_and_fits_the_page(family, tmp_path):
    log = typeset(
        UmbralRecurrence.from_family(family).export("latex"), tmp_path, "amsmath", "geometry"
    )
    assert b"Overfull" not in log
    assert b"(1 page" in log


def test_long_results_break_across_lines(cli, tmp_path):
    jobs = ["gf 2x2xn -n 1..9", "series solid --terms 20", "order-polynomial 3x3", "gf 2x3 --full"]
    jobs += ["order-polynomial 6x6 --factor", "order-polynomial fence -n 20 --factor"]
    body = "".join(cli(*job.split(), "--format", "latex").out for job in jobs)
    page = r"\documentclass{article}\usepackage{amsmath}\begin{document}%s\end{document}"
    log = typeset(page % body, tmp_path, "amsmath")
    assert b"Overfull" not in log
