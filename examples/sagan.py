"""Sagan: the hook product of a shifted shape, and his Figures 10 and 11."""

import umbral

shifted = umbral.named("shifted:4,2,1")
print(umbral.hook_lengths(shifted))
print(umbral.generating_function(shifted).factor())

parts = dict(zip(shifted, [1, 2, 2, 2, 3, 4, 4], strict=True))
pivots = umbral.hillman_grassl(shifted, parts)
print(pivots, umbral.inverse_hillman_grassl(shifted, pivots) == parts)

print(umbral.split_bounded([11, 6, 2], 2))
print(umbral.plane_partition_product(5, rows=2, trace=True).series(6))
