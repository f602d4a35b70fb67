"""Infinite posets, as in Knuth's "A note on solid partitions"."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from posets.errors import InputError
from posets.integers import as_int
from posets.limits import check_size
from posets.names import Label, display
from posets.poset import Poset


@dataclass(frozen=True, init=False)
class InfinitePoset:
    """An infinite poset, given by its minimal elements and two cover functions.

    Its P-partitions are order-reversing, since only finitely many parts may be positive. `series`
    counts them. The three arguments are kept as attributes.

    Parameters
    ----------
    minimal : iterable
        The minimal elements, of which there are finitely many.
    upper_covers : callable
        Gives the finitely many elements just above an element.
    lower_covers : callable
        Gives the finitely many elements just below an element.

    References
    ----------
    D. E. Knuth, *A note on solid partitions* (1970).

    Examples
    --------
    >>> from umbral import InfinitePoset, series
    >>> naturals = InfinitePoset([0], lambda i: [i + 1], lambda i: [i - 1] if i else [])
    >>> series(naturals, terms=7)
    [1, 1, 2, 3, 5, 7, 11]
    """

    minimal: tuple[Label, ...]
    upper_covers: Callable[[Any], Iterable[Label]]
    lower_covers: Callable[[Any], Iterable[Label]]

    def __init__(
        self,
        minimal: Iterable[Label],
        upper_covers: Callable[[Any], Iterable[Label]],
        lower_covers: Callable[[Any], Iterable[Label]],
    ) -> None:
        object.__setattr__(self, "minimal", tuple(minimal))
        object.__setattr__(self, "upper_covers", upper_covers)
        object.__setattr__(self, "lower_covers", lower_covers)

    def truncated(self, size: int) -> Poset:
        """The finite part of the poset that a partition of `size` can reach.

        Parameters
        ----------
        size : int
            The largest number of elements in an order ideal.

        Returns
        -------
        Poset
            The elements that lie in some order ideal of at most that size.

        Examples
        --------
        >>> from umbral import InfinitePoset
        >>> naturals = InfinitePoset([0], lambda i: [i + 1], lambda i: [i - 1] if i else [])
        >>> naturals.truncated(3).elements
        (0, 1, 2)
        """
        size = as_int(size)
        ideal: dict[Label, int] = {}
        relations: list[tuple[Label, Label]] = []
        # Each element comes with the lower cover that led to it, unless it is minimal.
        offered: list[tuple[Label, list[Label]]] = [(x, []) for x in self.minimal]
        for x, came_from in offered:
            below = list(self.lower_covers(x))
            agrees = came_from[0] in below if came_from else not below
            if not agrees:
                raise InputError(f"the minimal elements and covers disagree at {display(x)}")
            if x in ideal or any(y not in ideal for y in below):
                continue
            mask = 1 << len(ideal)
            for y in below:
                mask |= ideal[y]
            if mask.bit_count() <= size:
                ideal[x] = mask
                relations += [(y, x) for y in below]
                for y in self.upper_covers(x):
                    offered.append((y, [x]))
                    check_size(len(ideal), len(offered))
        elements: list[Any] = list(ideal)
        with suppress(TypeError):
            elements = sorted(elements)
        return Poset(relations, elements=elements)
