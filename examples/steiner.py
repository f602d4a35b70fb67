"""Steiner: restricted partitions, counted as the weighted ideals of a poset of dimension 2."""

from umbral import Poset, ideal_polynomial, realiser


def half_square(n: int) -> Poset:
    """Row j of an ideal is a part: 1, then alternately 3 and 5 more, so 1 or 4 modulo 8."""
    weights = {
        (i, j): 1 if i == j else 3 if (i + j) % 2 else 5 for i in range(n) for j in range(i + 1)
    }
    steps = [((i, j), above) for i, j in weights for above in ((i + 1, j), (i, j + 1))]
    return Poset([step for step in steps if step[1] in weights], weights=weights)


print(ideal_polynomial(half_square(4)))  # the sum of the last column of his Table 1, plus 1
print(realiser(half_square(3)))

# Partitions into distinct parts that are 1 or 4 modulo 8.
print(ideal_polynomial(half_square(12)).series(40))
