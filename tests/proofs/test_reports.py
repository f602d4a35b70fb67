"""What `solve` and `prove` print."""

import pickle
import shutil
import subprocess

import pytest
from support import example

from umbral import Family, parse, prove, solve


def test_json_lists_statements_that_prove_accepts(cli):
    (row,) = cli("solve", "fence", "--max-part", 2, "--format", "json").rows()
    assert row["statements"][0] == {
        "status": "proved",
        "text": "c_n = 2*c_(n-1) + c_(n-2) - c_(n-3)",
        "from": 3,
        "initial": {"0": "1", "1": "3", "2": "6"},
        "max_part": 2,
    }
    for found in row["statements"]:
        done = cli("prove", "fence", found["text"], "--from", found["from"], "--max-part", 2)
        assert (done.status, done.out[:7]) == (0, "proved:")


def test_the_command_prints_the_librarys_report(cli):
    assert cli("solve", "fence", "--for", "ideals").out == solve("fence", about="ideals").export()
    assert cli("solve", "fence", "-n", 3).status == 2
    assert cli("prove", "diamonds", "e_n = e_(n-1)", "--from", 0).status == 2
    assert cli("prove", "diamonds", "e_n = e_(n-1)").status == 1


def test_formulas_for_several_states_and_blocks_are_accepted_as_printed():
    cycle = Family([*parse("a < b; in: a; out: b").repeat, *parse("a << b; in: a; out: b").repeat])
    for family, part in ((parse("a; b; in: a b; out: a b"), "F_n[2](x1, x2)"), (cycle, "mod 2")):
        found = solve(family, about="gf").statements[0]
        assert found.text.startswith("F_n")
        assert part in found.text
        assert prove(family, found.text, start=found.start).status == "proved"


def test_latex(cli):
    shown = cli("solve", "2xn", "--for", "gf", "--format", "latex").out
    assert r"f_{n} = \frac{1}{(q; q)_{n}\,(q^{2}; q)_{n}} \qquad (n \ge 0)" in shown
    assert r"(q; q)_{\infty}" in shown
    notebook = solve("fence", max_part=2)._repr_latex_()
    assert r"c_{n} = 2\,c_{n - 1} + c_{n - 2} - c_{n - 3}" in notebook
    assert r"\sum_{n \ge 0} c_{n}\,z^{n} = \frac{" in notebook


def test_latex_of_a_statement_that_leaves_out_each_star():
    shown = prove("diamonds", "2e_n = 4e_(n-1)").export("latex")
    assert "where $e_{n}$ counts the linear extensions of member $n$,\nstarting from" in shown
    assert r"\term{2\,e_{n} = 4\,e_{n - 1} \qquad (n \ge 1)}" in shown
    assert r"\term{e_{0} = 1}" in shown


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    verdict = solve(parse("a < b < d; a < c < d; in: a; out: d; weight: b=q*my_u"), about="gf")
    (tmp_path / "v.tex").write_text(verdict.export("latex"))
    done = subprocess.run(["pdflatex", "-halt-on-error", "v"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_note_keeps_within_its_margins(tmp_path):
    """Its sum has a denominator that is wider than the page."""
    (tmp_path / "v.tex").write_text(solve(example("strip7"), about="extensions").export("latex"))
    done = subprocess.run(["pdflatex", "-halt-on-error", "v"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, b"Overfull" in done.stdout) == (0, False)


def test_a_note_shows_its_system():
    shown = prove("diamonds", "f_n = (-q^2;q^3)_n / (q;q)_(3n+1)").export("latex")
    assert r"(1 - q^{3\,n + 2})\,(1 - q^{3\,n + 3})\,v_{n + 1}^{(1)} = " in shown


def test_a_users_name_stays_text_in_latex():
    family = parse("a < b; in: a; out: b; weight: a=my_input b=my_input")
    verdict = prove(family, "f_n = 1/qp(my_input, my_input, n+1)")
    assert verdict.status == "proved"
    assert "my_input" not in verdict.export("latex") + verdict._repr_latex_()


def test_statements_survive_pickling():
    verdict = solve("fence", max_part=1)
    loaded = pickle.loads(pickle.dumps(verdict))
    assert loaded.export("json") == verdict.export("json")


def test_a_note_lists_two_members_without_dots():
    note = prove("diamonds", "e_n = 2*e_(n-1)").export("latex")
    assert "exactly for $n = 1, 2$" in note
    assert r"$n = 0 , \dots, 2$" in prove("diamonds", "e_n = 2^n").export("latex")
