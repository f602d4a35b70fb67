"""What `Poset` takes for its relations."""

import numpy as np
import pytest
from spelling import pairs

from umbral import InputError, Poset, to_networkx

VEE = Poset([("x1", "x2"), ("x1", "x3")])


@pytest.mark.parametrize(
    "relations",
    [
        {"x1": ["x2", "x3"]},
        {"x1": {"x2", "x3"}, "x2": ()},
        {"x1": {"x2": {}, "x3": {}}},
        (["x1", "x2", "x3"], [["x1", "x2"], ["x1", "x3"]]),
        [iter(VEE), iter(VEE.cover_relations())],
        (("x1", "x2"), ("x1", "x3")),
        [["x1", "x2"], ["x1", "x3"]],
        np.array(VEE.cover_relations()),
        list(np.array(VEE.cover_relations())),
        to_networkx(VEE).edges,
        dict.fromkeys(VEE.cover_relations(), 0.5),
    ],
)
def test_forms(relations):
    assert Poset(relations) == VEE


def test_tuples_as_labels():
    a, b, c = (1, 1), (1, 2), (2, 1)
    for relations in (
        ((a, b), (a, c)),
        [[a, b], [a, c]],
        {a: [b, c]},
        ([a, b, c], [(a, b), (a, c)]),
    ):
        assert Poset(relations).cover_relations() == [(a, b), (a, c)]
    assert Poset(([a, b], [(a, b)])) == Poset([(a, b)])
    assert Poset(([a, b], [])) == Poset(elements=[a, b])


def test_a_string_is_not_split():
    assert Poset({"ab": ["cd"]}).elements == Poset(strict={"ab": ["cd"]}).elements == ("ab", "cd")
    assert Poset((["ab", "cd"], [])).elements == ("ab", "cd")


@pytest.mark.parametrize(
    ("relations", "message"),
    [
        ({"a": "bc"}, "a list of those above"),
        ({(1, 1): (1, 2)}, "a list of those above"),
        ({"a": {"b": 0}}, "from_matrix"),
        ((["a", "b", "c"], ["ab"]), "a relation is a pair"),
        ((["a", "b", "c"], ["ab", "bc"]), "a relation is a pair"),
        (("abc", [("a", "b")]), "list of elements"),
        (([1, 2, 3], [(1, 4)]), "4 is not among"),
        (["x1"], "not the string 'x1'"),
        (["abc"], "not the string"),
    ],
)
def test_errors(relations, message):
    with pytest.raises(InputError, match=message):
        Poset(relations)


def test_the_deprecated_shorthand():
    with pytest.warns(DeprecationWarning) as caught:
        assert Poset(["ac", "bc"], strict=["12"]) == Poset(pairs("ac bc"), strict=pairs("12"))
    assert "write ('a', 'c') for 'ac'" in str(caught[0].message)
    assert [warning.filename for warning in caught] == [__file__] * 3
