"""The command on a file of many posets, and what it says of the file."""

import subprocess
import sys

import pytest
from support import COMMAND

TWO = "# a vee and a chain\n&BW?\n&BP?\n"


def test_one_result_for_each(cli):
    assert cli("extensions", "-", stdin=TWO).out == "2\n1\n"
    assert cli("extensions", "-", "--format", "json", stdin=TWO).rows() == [
        {"poset": 1, "line": 2, "count": "2"},
        {"poset": 2, "line": 3, "count": "1"},
    ]
    listed = cli("extensions", "-", "--list", "--reversing", stdin=TWO).out
    assert listed == "# poset 1, line 2\n1 2 0\n2 1 0\n# poset 2, line 3\n2 1 0\n"


def test_what_show_prints_is_many_posets_again(cli):
    shown = cli("show", "-", stdin=TWO + "&?\n").out
    assert cli("extensions", "-", stdin=shown).out == "2\n1\n1\n"


@pytest.mark.parametrize("output", [[], ["-o", "out.txt"]])
def test_a_faulty_poset_loses_nothing_before_it(cli, tmp_path, output):
    done = cli("extensions", "-", *output, stdin=TWO + "&AW\n&BW?")
    assert (done.status, done.out) == (2, "2\n1\n")
    assert "poset 3, line 4: the relations hold a cycle" in done.err
    assert list(tmp_path.iterdir()) == []


def test_output_to_a_file(cli, tmp_path):
    assert cli("extensions", "-", "-o", "out.txt", stdin=TWO).out == ""
    assert (tmp_path / "out.txt").read_text() == "2\n1\n"


@pytest.mark.parametrize(
    "words", ["gf - --format latex", "gf - --checkpoint saved", "draw -", "solve - --graft 1"]
)
def test_what_takes_only_one_poset(cli, words):
    done = cli(*words.split(), stdin=TWO)
    assert (done.status, done.out) == (2, "")
    assert "many" in done.err


def test_results_are_streamed(tmp_path):
    # Listing the extensions of the second poset, an antichain of 30, would never end.
    (tmp_path / "two.d6").write_text("&BP?\n&]" + "?" * 150)
    command = [*COMMAND, "extensions", tmp_path / "two.d6", "--list"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        lines = [process.stdout.readline() for _ in range(2)]
        process.kill()
    assert lines == [b"# poset 1, line 1\n", b"0 1 2\n"]


def test_a_terminal_is_told_what_was_read(cli, monkeypatch):
    assert cli("extensions", "-", stdin="{1: [2, 3]}").err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    told = cli("extensions", "-", stdin="{1: [2, 3]}").err
    assert told == "umbral: read as a dict of upper covers: 3 elements and 2 cover relations\n"
