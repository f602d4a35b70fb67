"""`ranks` and `ideals --list`."""

import itertools

import pytest
from hypothesis import given
from strategies import posets

from umbral import named

N = "1 < 3; 2 < 3; 2 < 4"
MANY = "{1: [2], 3: []}; {1: [], 2: [], 3: []}"


def test_ranks_as_json(cli):
    assert cli("ranks", "-", "--before", 1, 2, "--format", "json", stdin=N).rows() == [
        {"probability": "2/5"}
    ]
    assert cli("ranks", "antichain", "-n", 2, "--format", "json").rows() == [
        {
            "n": 2,
            "elements": ["a.1", "a.2"],
            "ranks": ["3/2", "3/2"],
            "before": [["0", "1/2"], ["1/2", "0"]],
        }
    ]


def test_ranks_of_a_range_of_members(cli):
    assert cli("ranks", "fence", "-n", "3..4", "--before", "a.1", "a.3").out == "3 1/2\n4 2/5\n"
    assert cli("ranks", "chain", "-n", "1..2").out == "1 rank a.1 1\n2 rank a.1 1\n2 rank a.2 2\n"
    assert cli("ranks", "2x2xn", "-n", "1..9", "--dry-run").out.startswith("method: ideals")


def test_many_posets(cli):
    assert cli("ranks", "-", "--before", 1, 3, stdin=MANY).out == "2/3\n1/2\n"
    assert cli("ranks", "-", stdin=MANY).out.count("# poset") == 2
    assert [row["poset"] for row in cli("ranks", "-", "--format", "json", stdin=MANY).rows()] == [
        1,
        2,
    ]
    rows = cli("ideals", "-", "--list", "--format", "json", stdin=MANY).rows()
    assert (len(rows), rows[1]) == (6 + 8, {"poset": 1, "line": 1, "ideal": ["1"]})


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ranks 2x2 --before 1.1 3.3", "`3.3` is not an element"),
        ("ranks fence", "say which member"),
        ("ranks solid", "infinite"),
        ("ranks 2x2 --format latex", "invalid choice"),
        ("ideals 2x2 --list --check", "without --dry-run or --check"),
        ("ideals fence -n 1..3 --list", "one n"),
    ],
)
def test_bad_input_is_explained(cli, words, cause):
    done = cli(*words.split())
    assert (done.status, cause in done.err) == (2, True)


@given(poset=posets(8))
def test_each_ideal_is_listed_once(poset):
    subsets = (s for k in range(len(poset) + 1) for s in itertools.combinations(poset, k))
    expected = [s for s in subsets if all(y in s for x in s for y in poset.lower_covers(x))]
    assert sorted(poset.ideals()) == sorted(expected)


def test_the_listing_has_dedekinds_number_and_is_lazy(cli):
    lines = cli("ideals", "boolean:4", "--list").out.splitlines()
    assert len(lines) == len(set(lines)) == 168
    assert len(list(itertools.islice(named("boolean:11").ideals(), 3000))) == 3000
