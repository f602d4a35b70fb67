"""Knuth's Table 1: solid partitions, and those in at most two planes."""

from umbral import euler_exponents, series, topological_counts

counts = [series(name, terms=29) for name in ("solid", "2xinfxinf")]
columns = [*counts, *map(topological_counts, counts), *map(euler_exponents, counts)]
for row in [("n", "c", "c'", "d", "d'", "e", "e'"), *zip(range(29), *columns, strict=True)]:
    print("".join(f"{entry:>11}" for entry in row))
