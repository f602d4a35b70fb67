"""Integers of other libraries, and arithmetic that leaves the integers."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from support import q, same

import umbral
from umbral import InputError, Poset, generating_function, named


class Foreign:
    """An integer that offers nothing but its value."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


F = generating_function("diamonds", 1)
MARKED = generating_function("chain", 2, catalytic=True)
RECURRENCE = umbral.UmbralRecurrence.from_family("diamonds")
SHAPE = named("shape:2,1")
CALLS = [
    lambda i: F.series(i(8)),
    lambda i: (F + i(1), F - i(1), F * i(2), i(1) + F, i(1) - F, i(2) * F),
    lambda i: (i(1) == F - F + 1, i(1) == F),
    lambda i: MARKED.substitute(x1=i(1)),
    lambda i: generating_function("2xn", i(2), max_part=i(3), catalytic=True),
    lambda i: umbral.series("fence", i(4), terms=i(5)),
    lambda i: umbral.series("chain", i(6000), terms=i(5)),
    lambda i: umbral.count_extensions("2x2xn", i(3)),
    lambda i: umbral.eulerian_polynomial("fence", i(5)),
    lambda i: umbral.euler_mahonian_polynomial("fence", i(4)),
    lambda i: umbral.ideal_polynomial("fence", i(5)),
    lambda i: umbral.order_polynomial("2x2xn", i(9))(i(100)),
    lambda i: umbral.eulerian_polynomial("fence", 40)(i(100)),
    lambda i: umbral.Polynomial((i(1), i(2)), "t"),
    lambda i: umbral.random_linear_extension("2x2xn", i(3), seed=i(7)),
    lambda i: umbral.euler_exponents([i(1), i(1), i(3)]),
    lambda i: umbral.topological_counts([i(1), i(1), i(3)]),
    lambda i: (RECURRENCE.at(i(2)), RECURRENCE.generating_function(i(2))),
    lambda i: RECURRENCE.matrices[0].entry(i(0), i(0)),
    lambda i: RECURRENCE.matrices[0].apply([i(1)]),
    lambda i: umbral.hillman_grassl(SHAPE, dict.fromkeys(SHAPE, i(2))),
    lambda i: umbral.plane_partition_product(i(4), rows=i(2)),
    lambda i: umbral.plane_partition_pivots([[i(3), i(1)], [i(2)]]),
    lambda i: umbral.plane_partition_from_pivots([(i(1), i(2))]),
    lambda i: umbral.split_bounded([i(11), i(6), i(2)], i(2)),
    lambda i: umbral.join_bounded([i(1)], [i(3), i(4)], i(2)),
    lambda i: umbral.Resources(jobs=i(2), memory=i(10**9)),
    lambda i: umbral.plan(umbral.count_extensions, "fence", i(30)).method,
]


@pytest.mark.parametrize("integer", [Foreign, np.int64, sympy.Integer])
@pytest.mark.parametrize("call", CALLS)
def test_any_integer_gives_the_same(call, integer):
    assert repr(call(integer)) == repr(call(int))


def test_a_checkpoint_does_not_depend_on_the_type_of_n(tmp_path):
    resources = umbral.Resources(checkpoint=tmp_path)
    counts = {umbral.count_extensions("fence", n, resources=resources) for n in (5, np.int64(5))}
    assert counts == {16}


@pytest.mark.parametrize("terms", [2.0, True, -1, "3", Fraction(1, 2)])
def test_other_numbers_are_refused(terms):
    with pytest.raises(InputError, match="must be an integer >= 0"):
        F.series(terms)


def power(weight):
    return 1 - generating_function(Poset(elements="a", weights={"a": weight}), max_part=1) + 1


def test_a_substitution_may_give_fractions():
    ratio = power("t") * generating_function(Poset(elements="a", weights={"a": "t^2"}))
    half = ratio.substitute(t=1)
    assert (half, str(half), hash(half)) == (Fraction(1, 2), "1/2", hash(Fraction(1, 2)))
    assert half + half == 2 * half == 1 != half
    value = (ratio * F).substitute(t=1)
    assert value == half * F == F - value == pickle.loads(pickle.dumps(value))
    assert value.series(3) == [Fraction(1, 2), Fraction(1, 2), Fraction(3, 2)]
    assert json.loads(value.export("json"))["numerator"] == ["1/2", "0", "1/2"]
    assert RECURRENCE.matrices[0].apply([half]) == [half * RECURRENCE.matrices[0].apply([1])[0]]
    for shown in (half, value, value.factor(), -3 * value, half * MARKED, half * power(2)):
        namespace = {}
        exec(shown.export("python"), namespace)
        assert same(shown, namespace["f"])
        assert same(shown, sympy.sympify(str(shown)))
    assert same(1 - F, 1 - (1 + q**2) / sympy.prod(1 - q**m for m in range(1, 5)))
