"""MacMahon's product for plane partitions, by rows and trace, from section 5 of Sagan's paper."""

from collections import Counter

from posets.integers import whole
from umbral.algebra.rational import Rational
from umbral.values.generating_function import GeneratingFunction


def plane_partition_product(
    degree: int, *, rows: int | None = None, trace: bool = False
) -> GeneratingFunction:
    """The product that counts plane partitions, with its factors up to q^degree (Theorems 6, 7).

    `rows` bounds the number of rows. With `trace`, t marks the sum of the diagonal.

    >>> plane_partition_product(5).series(6)
    [1, 1, 3, 6, 13, 24]
    """
    degree = whole("the degree", degree)
    rows = None if rows is None else whole("the number of rows", rows)
    marks = (("t", 1),) * trace
    counts = {(("q", h), *marks): h if rows is None else min(h, rows) for h in range(1, degree + 1)}
    one = Rational.of({(): 1}, variables=("q", "t")[: 1 + trace])
    return GeneratingFunction(Rational(one.variables, one.numerator, +Counter(counts)))
