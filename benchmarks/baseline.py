"""The baseline: W(q) by a layer-by-layer walk of the ideal lattice (Stembridge's method).

Usage: python benchmarks/baseline.py NAME N. It prints the coefficients of W as JSON.

It uses FLINT for all arithmetic, holds two layers at a time, and keeps running sums, so that it
makes a few additions for each cover of the lattice, not one for each pair of covers.
"""

import json
import sys
from bisect import bisect
from itertools import accumulate

from flint import fmpz_poly

from posets import Poset, named


def w_polynomial(poset: Poset) -> fmpz_poly:
    """The major index over the linear extensions of the dual, which keeps early degrees low."""
    poset = poset.dual()
    index = {label: v for v, label in enumerate(poset.elements)}
    needs = [sum(1 << index[u] for u in poset.lower_covers(x)) for x in poset.elements]
    uppers = [[index[u] for u in poset.upper_covers(x)] for x in poset.elements]
    # For each ideal: the elements that may come next, and a polynomial for each last element.
    layer = {0: ([v for v, need in enumerate(needs) if not need], {-1: fmpz_poly([1])})}
    for place in range(len(poset)):
        following = {}
        for ideal, (ready, by_last) in layer.items():
            lasts = sorted(by_last)
            sums = list(accumulate(by_last[u] for u in lasts))
            for v in ready:
                grown = ideal | 1 << v
                if grown not in following:
                    freed = [u for u in uppers[v] if needs[u] & grown == needs[u]]
                    following[grown] = ([u for u in ready if u != v] + freed, {})
                ascents = bisect(lasts, v)
                if ascents == len(lasts):
                    value = sums[-1]
                elif ascents:
                    value = sums[ascents - 1] + (sums[-1] - sums[ascents - 1]).left_shift(place)
                else:
                    value = sums[-1].left_shift(place)
                following[grown][1][v] = value
        layer = following
    ((_, by_last),) = layer.values()
    return sum(by_last.values(), fmpz_poly())


if __name__ == "__main__":
    numerator = w_polynomial(named(sys.argv[1]).member(int(sys.argv[2])))
    print(json.dumps({"numerator": [str(c) for c in numerator.coeffs()]}))
