"""One job for another program: python benchmarks/peers.py JOB FILE.

FILE holds the size of a poset and its covers as JSON. This script does not import umbral, so it
can run in another environment. It prints a list of numbers, as strings, in JSON.
"""

import json
import sys


def normaliz(size: int, covers: list[list[int]]) -> list[object]:
    """The first 40 terms of the generating function, from its Hilbert series."""
    from PyNormaliz import Cone

    rows = [[(v == b) - (v == a) for v in range(size)] for a, b in covers]
    rows += [[int(v == u) for v in range(size)] for u in range(size)]
    numerator, denominator, _ = Cone(inequalities=rows, grading=[[1] * size]).HilbertSeries()
    series = (numerator + [0] * 40)[:40]
    for m in denominator:
        for i in range(m, 40):
            series[i] += series[i - m]
    return series


def sage(job: str, size: int, covers: list[list[int]]) -> list[object]:
    import passagemath_graphs  # noqa: F401
    from sage.combinat.posets.posets import Poset

    poset = Poset((list(range(size)), covers), cover_relations=True)
    if job == "sage-extensions":
        return [poset.linear_extensions().cardinality()]
    return list(poset.order_polynomial().list())


if __name__ == "__main__":
    with open(sys.argv[2]) as stream:
        poset = json.load(stream)
    found = normaliz(*poset) if sys.argv[1] == "normaliz" else sage(sys.argv[1], *poset)
    print(json.dumps(list(map(str, found))))
