"""Hook products."""

import math

import pytest
from hypothesis import given
from strategies import hook_posets

import umbral
from umbral import InputError, Poset, generating_function


@given(drawn=hook_posets())
def test_hook_products_agree_with_the_engine(drawn):
    poset, _ = drawn
    hooks = tuple(sorted(umbral.hook_lengths(poset).values()))
    general = generating_function(poset, method="ideals")
    assert umbral.plan(generating_function, poset).method == "formula"
    assert generating_function(poset).numerator == general.numerator
    assert (general.factor().numerator, general.factor().denominator) == ((1,), hooks)
    assert (
        umbral.count_extensions(poset)
        == umbral.count_extensions(poset.dual())
        == sum(general.numerator)
    )


def test_factor_finds_hook_lengths_on_other_posets():
    tailed = Poset(map(tuple, ["ab", "bc", "cd", "ce", "df", "ef", "fg", "gh"]))
    with pytest.raises(InputError, match="not a shape"):
        umbral.hook_lengths(tailed)
    found = generating_function(tailed).factor()
    assert (found.numerator, found.denominator) == ((1,), (1, 2, 3, 4, 4, 5, 6, 7))


def test_a_shape_of_two_thousand_cells():
    name = "shape:" + ",".join(["50"] * 40)
    hooks = sorted(i + j + 1 for i in range(40) for j in range(50))
    assert umbral.count_extensions(name) == math.factorial(2000) // math.prod(hooks)
    assert list(generating_function(name).denominator) == hooks
