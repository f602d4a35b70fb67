"""The command line, run in this process and as a process."""

import ast
import itertools
import math
import shlex
import subprocess
import sys

import pytest
from support import COMMAND, ROOT

import posets
import umbral
from umbral.circuits import exact
from umbral.circuits.kernel import modular
from umbral.cli.arguments import parser

DIAMOND = "a < b < d\na < c < d\nin: a\nout: d\n"


@pytest.mark.parametrize(
    ("words", "row"),
    [
        ("gf 2x2xn -n 1", {"n": 1, "numerator": ["1", "0", "1"], "denominator": [1, 2, 3, 4]}),
        ("gf 2x2 --factor", {"numerator": ["1"], "denominator": [1, 2, 2, 3]}),
        ("gf chain -n 2 --max-part 1", {"n": 2, "numerator": ["1", "1", "1"], "denominator": []}),
        ("gf fence -n 3 --reversing", {"n": 3, "numerator": ["1", "1"], "denominator": [1, 2, 3]}),
        ("gf 2x2xn -n 0", {"n": 0, "numerator": ["1"], "denominator": []}),
        ("extensions 2x2x2", {"count": "48"}),
        ("series chain -n inf --terms 4", {"coefficients": ["1", "1", "2", "3"]}),
        (
            "series solid --terms 3 --exponents",
            {"exponents": ["0", "1", "3"], "coefficients": ["1", "1", "4"]},
        ),
        ("eulerian fence -n 4", {"n": 4, "coefficients": ["1", "3", "1"]}),
        ("order-polynomial chain -n 2", {"n": 2, "coefficients": ["0", "1/2", "1/2"]}),
        ("ideals 2x2", {"coefficients": ["1", "1", "2", "1", "1"], "count": "6"}),
        ("inequalities a<b", {"numerator": ["0", "1"], "denominator": [1, 2]}),
        ("inequalities a<a", {"numerator": ["0"], "denominator": []}),
        ("partitions chain -n 1 --total 2", {"n": 1, "parts": {"a.1": 2}}),
    ],
)
def test_json(cli, words, row):
    done = cli(*words.split(), "--format", "json")
    assert (done.status, done.rows(), done.err) == (0, [row], "")


def test_counts_are_bare_or_numbered(cli):
    assert cli("extensions", "fence", "-n", 5).out == "16\n"
    assert cli("extensions", "fence", "-n", "4..5").out == "4 5\n5 16\n"
    assert cli("extensions", "fence", "-n", "5..5", "--format", "bfile").out == "5 16\n"
    assert cli("series", "solid", "--terms", 3, "--format", "bfile").out == "0 1\n1 1\n2 4\n"


def test_every_digit_is_printed(cli):
    assert cli("extensions", "chain", "-n", 20_000).out == "1\n"
    digits = cli("extensions", "antichain", "-n", 5000).out.strip()
    assert int(digits[:4000]) == math.factorial(5000) // 10 ** (len(digits) - 4000)
    assert len(digits) == 16326


def test_files_and_standard_input(cli, tmp_path):
    (tmp_path / "d.poset").write_text(DIAMOND)
    by_name = cli("gf", "diamonds", "-n", "0..3").out
    assert cli("gf", "d.poset", "-n", "0..3").out == by_name
    assert cli("gf", "-", "-n", "0..3", stdin=DIAMOND).out == by_name
    assert cli("gf", "-", "-n", "0..3", "--graft", 1, stdin="[{},{1},{1},{1,2,3}]").out == by_name


def test_a_stored_recurrence_is_read_back(cli):
    assert cli("recurrence", "diamonds", "--format", "json", "-o", "r.json").status == 0
    assert cli("recurrence", "r.json").out == cli("recurrence", "diamonds").out
    assert cli("prove", "r.json", "qp(-x*q^2, q^3, n) / qp(x*q, q, 3*n+1)").out.startswith("proved")


def test_a_refuted_formula_exits_with_1(cli):
    done = cli("prove", "chain", "1/qp(q, q, n)", "--format", "json")
    assert (done.status, done.rows()[0]["status"], done.rows()[0]["n"]) == (1, "refuted", 1)


@pytest.mark.parametrize(
    ("words", "stdin", "message"),
    [
        ("gf -", "a < b < c < a", "cycle: a < b < c < a"),
        ("gf - -n 2", "a < b\nc\nd\nin: a b\nout: c d", "add the line `c < d`"),
        ("gf fance -n 2", "", "did you mean `fence`"),
        ("gf missing.poset", "", "no file"),
        ("gf fence", "", "give n"),
        ("gf fence -n -1", "", "integer >= 0"),
        ("gf fence -n 5..2", "", "empty"),
        ("gf fence -n inf", "", "`series` only"),
        ("gf 2x2 -n 3", "", "single poset"),
        ("gf solid", "", "infinite"),
        ("gf -", "a < b\nweight: b=0", "b has weight 0"),
        ("gf 2x2 --catalytic", "", "for a family"),
        ("gf 2x2 --jobs 0", "", "jobs"),
        ("gf 2x2 --memory lots", "", "size such as"),
        ("gf 2x2 --format bfile", "", "b-file"),
        ("gf 2x2 -o nowhere/f.txt", "", "cannot write"),
        ("series fence -n inf --terms 3", "", "no limit"),
        ("recurrence 2x2", "", "takes a family"),
        ("inequalities a*b<=1", "", "not linear"),
        ("draw 2x2 -o d.jpeg", "", "--format"),
        ("frobnicate", "", "invalid choice"),
    ],
)
def test_bad_input_gives_one_message_and_2(cli, words, stdin, message):
    done = cli(*words.split(), stdin=stdin)
    assert (done.status, done.out, done.err.count("umbral: ")) == (2, "", 1)
    assert message in done.err


def test_dry_run_shows_the_choice(cli):
    for name, method in (("fence:2", "umbral"), ("2x3xn", "sweep")):
        (row,) = cli("extensions", name, "-n", "1..40", "--dry-run", "--format", "json").rows()
        assert row["method"] == method
        assert row["seconds"] > 0 < row["memory"]


def test_check_says_which_route_it_used(cli):
    assert (
        "agrees with the umbral circuit"
        in cli("gf", "2x2xn", "-n", 4, "--method", "ideals", "--check").err
    )
    assert "agrees with the umbral circuit" in cli("gf", "2x2xn", "-n", 4, "--check").err
    assert "fresh prime" in cli("gf", "fence", "-n", 70, "--check").err


@pytest.mark.parametrize(
    "words", ["gf fence -n 6", "gf fence -n 70", "extensions fence -n 6", "extensions fence -n 70"]
)
def test_check_catches_a_wrong_answer(cli, monkeypatch, words):
    errors = itertools.count(1)

    def spoiled(value):
        if isinstance(value, list):  # the coefficients of a numerator
            return [spoiled(value[0]), *value[1:]]
        return value + next(errors)

    for module in (exact, modular):
        for name in ("numerators", "counts"):
            right = getattr(module, name)
            monkeypatch.setattr(
                module,
                name,
                lambda *a, right=right, **k: list(map(spoiled, right(*a, **k))),
            )
    done = cli(*words.split(), "--check")
    assert (done.status, done.out) == (1, "")
    assert "check failed" in done.err


@pytest.mark.parametrize("error", [KeyError("x"), SystemExit(1), AssertionError()])
def test_an_internal_error_has_a_status_of_its_own(cli, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(exact, "numerators", fail)
    done = cli("gf", "fence", "-n", 5, "--method", "umbral")
    assert (done.status, done.out) == (5, "")
    assert "internal error" in done.err


def test_listing_and_sampling(cli):
    assert (
        cli("extensions", "-", "--list", stdin='a < "b c"\nd').out
        == 'a "b c" d\na d "b c"\nd a "b c"\n'
    )
    first, second, third = (
        cli("extensions", "3x3", "--sample", 4, "--seed", seed).out for seed in (1, 1, 2)
    )
    assert first == second != third
    assert len(first.splitlines()) == 4


def test_help_has_an_example_that_runs(cli):
    (commands,) = (action.choices for action in parser()._actions if action.choices)
    # That of `verify` reads the file that the one of `solve` writes. `conftest` runs `compile`.
    for name in commands:
        words = shlex.split(cli(name, "--help").out.split("example:\n")[1])[1:]
        assert words == ["compile"] or cli(*words).status == 0
    assert cli("--version").out == f"umbral {umbral.__version__}\n"


def test_output_replaces_a_file_only_on_success(cli, tmp_path):
    target = tmp_path / "out.txt"
    target.write_text("a < b")
    assert cli("gf", "nonsense", "-o", target).status == cli("gf", target, "-o", target).status == 2
    assert target.read_text() == "a < b"
    assert cli("extensions", "2x2", "-o", target).out == ""
    assert [path.read_text() for path in tmp_path.iterdir()] == ["2\n"]


def test_a_small_job_imports_nothing_heavy():
    script = "from umbral.cli.main import main; main('gf 2x2xn -n 3'.split())\n"
    script += "import sys; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert {"numba", "numpy", "sympy"}.isdisjoint(done.stdout.split())


def test_a_closed_pipe_ends_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "extensions", "6x6", "--list"], **pipes) as process:
        assert process.stdout.readline().startswith(b"1.1 1.2")
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (0, b"")


def test_every_public_name_exists():
    assert all(getattr(umbral, name) for name in umbral.__all__)
    assert sorted(umbral._HOME_OF) == sorted(set(umbral.__all__) - set(posets.__all__))
    stub = ast.parse((ROOT / "umbral/__init__.pyi").read_text())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    typed = {alias.asname: node.module for node in imports for alias in node.names if alias.asname}
    assert typed == {name: f"umbral.{home}" for name, home in umbral._HOME_OF.items()}
