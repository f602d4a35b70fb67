"""Steiner's count of the weighted ideals of a poset of dimension 2.

Number the elements by one of two realising orders. An ideal whose last element is k is the
principal ideal of k, with an ideal of the earlier elements that are not below k. In dimension 2
these sets are closed under the same split, so there are only m of them and O(m^2) additions.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from posets.diagram import Diagram, bits
from umbral.runtime.resources import current

T = TypeVar("T", bound=Any)


def complements(
    diagram: Diagram, order: Sequence[int], one: T, shift: Callable[[T, int], T]
) -> dict[int, T]:
    """For each element, the polynomial of the earlier ones not below it (equation 3)."""
    found: dict[int, T] = {}
    earlier = 0
    for k in order:
        outside = ~diagram.down[k]
        # Terms of equal weight are added first, and shifted once.
        by_weight: dict[int, T] = {0: one}
        for j in bits(earlier & outside):
            weight = diagram.weigh(diagram.down[j] & outside)
            by_weight[weight] = by_weight[weight] + found[j] if weight in by_weight else found[j]
        found[k] = sum((shift(value, w) for w, value in by_weight.items()), one - one)
        earlier |= 1 << k
        current().report("Steiner's recursion", len(found), len(order))
    return found


def weighted_ideals(
    diagram: Diagram, order: Sequence[int], one: T, shift: Callable[[T, int], T]
) -> T:
    """The sum over ideals of `one` shifted by their weights (equation 2)."""
    parts = complements(diagram, order, one, shift).items()
    total: T = sum((shift(value, diagram.weigh(diagram.down[k])) for k, value in parts), one)
    return total
