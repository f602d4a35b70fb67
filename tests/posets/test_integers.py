"""Integers of other types, such as Sage's and NumPy's."""

import io

import numpy as np
import pytest

import umbral
from umbral import Block, InputError, Poset, draw, from_matrix, graft, named, parse


class Index:
    def __init__(self, value):
        self._value = value

    def __index__(self):
        return self._value


CHAIN = Poset([(1, 2)])
CALLS = [
    lambda z: graft(CHAIN, CHAIN, k=z(1)),
    lambda z: graft(CHAIN, CHAIN, CHAIN, k=[z(1), z(0)]),
    lambda z: Block.from_graft(CHAIN, z(1)),
    lambda z: Poset.from_sets([[], [z(1)]]),
    lambda z: list(CHAIN.partitions(z(3))),
    lambda z: CHAIN.with_labelling({1: z(2), 2: z(-1)}),
    lambda z: CHAIN.with_weights({1: z(2)}),
    lambda z: [named("crown").member(z(n)) for n in range(4)],
    lambda z: named("solid").truncated(z(2)),
    lambda z: draw(named("fence"), z(3), format="dot"),
    lambda z: parse("a < b", graft=z(1)),
    lambda z: umbral.load(io.BytesIO(b"a < b"), graft=z(1)),
    lambda z: from_matrix([[z(0), z(1)], [z(0), z(0)]]),
]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("integer", [np.int64, np.int8, Index])
def test_any_integer_gives_what_an_int_gives(call, integer):
    assert repr(call(integer)) == repr(call(int))


@pytest.mark.parametrize("value", [True, 2.0, -1, "2"])
def test_other_values_are_refused(value):
    with pytest.raises(InputError, match="n must be an integer >= 0"):
        named("fence").member(value)
    with pytest.raises(InputError, match="n must be an integer >= 0"):
        draw(named("fence"), value, format="dot")


def test_a_graft_along_a_float_is_refused():
    with pytest.raises(InputError, match="k must be an integer >= 0"):
        graft(CHAIN, CHAIN, k=1.5)
