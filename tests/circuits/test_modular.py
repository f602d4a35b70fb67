"""The arithmetic of the modular kernel."""

import numpy as np
from flint import nmod_poly
from hypothesis import given
from hypothesis import strategies as st

from umbral.circuits import primes, residues
from umbral.circuits.bounds import Bounds
from umbral.circuits.interpolation import interpolate

P = next(primes.primes_below())
RESIDUES = st.integers(-P + 1, P - 1) | st.sampled_from([P - 1, 1 - P, P // 2, P // 2 + 1])


@given(pairs=st.lists(st.tuples(RESIDUES, RESIDUES), min_size=1, max_size=40))
def test_products_of_doubles_are_exact(pairs):
    a, b = (np.array(side, np.float64) for side in zip(*pairs, strict=True))
    for (x, y), product in zip(pairs, residues.times(a, b, float(P)), strict=True):
        assert (x * y - int(product)) % P == 0
        assert abs(product) < 0.7 * P


@given(
    half=st.lists(st.integers(0, P - 1), min_size=1, max_size=70),
    mirror=st.sampled_from([0, 1, -1]),
    odd=st.booleans(),
)
def test_interpolation(half, mirror, odd):
    coefficients = (
        half + [5 * (mirror > 0)] * odd + [mirror * c % P for c in half[::-1]] if mirror else half
    )
    shape, g = Bounds((), len(coefficients) - 1, mirror), primes.primitive_root(P)
    values = [int(nmod_poly(coefficients, P)(pow(g, 2 * j + 1, P))) for j in range(shape.unknowns)]
    assert (
        interpolate(np.array(values, np.float64), shape, g, P).tolist()
        == coefficients[: shape.unknowns]
    )
