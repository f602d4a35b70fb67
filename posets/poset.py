"""The Poset value type."""

import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from posets import listing, structure
from posets.diagram import Diagram, Pair, bits, mask_of, sort_topologically
from posets.drawing import notebook_svg
from posets.drawing.picture import Picture, laid_out
from posets.errors import InputError
from posets.integers import as_int
from posets.limits import check_size
from posets.names import Label, display, excerpt
from posets.weights import UNIT, Weight, parse_weight, show_weight

Relation = tuple[Label, Label]

_LONGEST_REPR = 30
# Frames from `_check_shorthand` up to the line that calls `Poset`.
_CALLER_OF_POSET = 4


class Poset:
    """A finite poset on hashable labels, with the strict relations and weights of its parts.

    A pair (a, b) puts a below b, so that part(a) <= part(b); a pair in `strict` also asks for
    part(a) < part(b). Implied and repeated pairs are fine. `elements` adds isolated elements,
    and fixes the order of all that it lists as far as the relations allow. A weight is an
    integer >= 0 or a monomial such as "q*t"; the default is 1.

    As in Sage, `relations` may also be a dict from each element to a list of those above it, or
    the pair (elements, relations).

    >>> p = Poset([("a", "b"), ("b", "c"), ("a", "c")], elements="abcz")
    >>> p.cover_relations(), p.width()
    ([('a', 'b'), ('b', 'c')], 2)
    >>> Poset({1: [2, 3], 4: []}) == Poset(([1, 2, 3, 4], [(1, 2), (1, 3)]))
    True
    """

    def __init__(
        self,
        relations: Iterable[Iterable[Any]] | Mapping[Any, Iterable[Label]] = (),
        *,
        elements: Iterable[Label] = (),
        strict: Iterable[Sequence[Label]] = (),
        weights: Mapping[Any, int | str] | None = None,
    ) -> None:
        index: dict[Label, int] = {}
        try:
            for label in elements:
                index.setdefault(label, len(index))
            weak_pairs, strict_pairs = _number(relations, index), _number(strict, index)
        except TypeError as error:
            raise InputError(f"a poset needs pairs of hashable labels: {error}") from None
        check_size(len(index))
        labels = list(index)
        order = sort_topologically(range(len(labels)), weak_pairs + strict_pairs)
        if len(order) < len(labels):
            cycle = _find_cycle(weak_pairs + strict_pairs, set(order))
            shown = " < ".join(display(labels[v]) for v in cycle)
            raise InputError(f"the relations hold a cycle: {shown}")
        place = {v: i for i, v in enumerate(order)}
        self._elements = tuple(labels[v] for v in order)
        self._index = {label: i for i, label in enumerate(self._elements)}
        self._diagram = Diagram.reduce(
            [1] * len(order),
            ((place[u], place[v]) for u, v in weak_pairs),
            ((place[u], place[v]) for u, v in strict_pairs),
        )
        given = {self._locate(label): parse_weight(w) for label, w in (weights or {}).items()}
        self._weights: tuple[Weight, ...] = tuple(given.get(v, UNIT) for v in range(len(order)))

    @classmethod
    def from_sets(cls, sets: Iterable[Iterable[int]]) -> "Poset":
        """Ekhad and Zeilberger's form: set i holds elements of 1..i-1 that are below i.

        >>> Poset.from_sets([{}, {1}, {1}, {1, 2, 3}]).cover_relations()
        [(1, 2), (1, 3), (2, 4), (3, 4)]
        """
        rows = list(sets)
        relations = [(j, i) for i, below in enumerate(rows, 1) for j in map(as_int, below)]
        for j, i in relations:
            if j not in range(1, i):
                raise InputError(
                    f"set {i} holds {excerpt(repr(j))}, but may hold only numbers from 1 "
                    f"that are less than {i}"
                )
        return cls(relations, elements=range(1, len(rows) + 1))

    def to_sets(self) -> list[set[int]]:
        """The form that `from_sets` reads, numbering `elements` from 1."""
        return [{u + 1 for u in bits(m) if u != v} for v, m in enumerate(self._diagram.down)]

    @property
    def elements(self) -> tuple[Label, ...]:
        """The elements, in the order of a linear extension."""
        return self._elements

    def weight(self, label: Label) -> int | str:
        return show_weight(self._weights[self._locate(label)])

    def is_lequal(self, a: Label, b: Label) -> bool:
        return bool(self._diagram.down[self._locate(b)] >> self._locate(a) & 1)

    def cover_relations(self) -> list[Relation]:
        return self._named(sorted(self._diagram.covers))

    def strict_relations(self) -> list[Relation]:
        """The strict relations that do not follow from others."""
        return self._named(sorted(self._diagram.strict))

    def upper_covers(self, label: Label) -> list[Label]:
        return [self._elements[v] for v in self._diagram.upper[self._locate(label)]]

    def lower_covers(self, label: Label) -> list[Label]:
        return [self._elements[v] for v in self._diagram.lower[self._locate(label)]]

    def minimal_elements(self) -> list[Label]:
        return [label for label in self if not self.lower_covers(label)]

    def maximal_elements(self) -> list[Label]:
        return [label for label in self if not self.upper_covers(label)]

    def height(self) -> int:
        """The number of elements in a longest chain."""
        return max(structure.levels(self._diagram), default=-1) + 1

    def width(self) -> int:
        """The number of elements in a largest antichain."""
        return len(structure.chain_cover(self._diagram))

    def dual(self) -> "Poset":
        """The reversed order. Its P-partitions are the order-reversing ones of this poset."""
        return Poset(
            [(b, a) for a, b in self.cover_relations()],
            elements=self,
            strict=[(b, a) for a, b in self.strict_relations()],
            weights=self._given_weights(),
        )

    def relabel(self, names: Mapping[Any, Label] | Callable[[Any], Label]) -> "Poset":
        """The same poset under new labels. A mapping may leave some out."""
        new = {x: names.get(x, x) if isinstance(names, Mapping) else names(x) for x in self}
        if len(set(new.values())) < len(self):
            raise InputError("relabelling would give two elements the same label")
        return assemble([(self, new)])

    def subposet(self, labels: Iterable[Label]) -> "Poset":
        """The order, strictness and weights that these elements inherit."""
        chosen = mask_of(map(self._locate, labels))
        diagram = self._diagram
        # For each element: the nearest chosen ones below it, and whether strictly.
        nearest: list[set[tuple[int, bool]]] = []
        for v, row in enumerate(diagram.neighbours):
            nearest.append(
                {
                    (t, apart or (u, v) in diagram.strict)
                    for u in row
                    if u < v
                    for t, apart in ({(u, False)} if chosen >> u & 1 else nearest[u])
                }
            )
        pairs = [(u, v, apart) for v in bits(chosen) for u, apart in nearest[v]]
        return Poset(
            self._named((u, v) for u, v, _ in pairs),
            elements=(self._elements[v] for v in bits(chosen)),
            strict=self._named((u, v) for u, v, apart in pairs if apart),
            weights={self._elements[v]: show_weight(self._weights[v]) for v in bits(chosen)},
        )

    def with_weights(self, weights: Mapping[Any, int | str]) -> "Poset":
        """The same poset with these weights changed."""
        return Poset(
            self.cover_relations(),
            elements=self,
            strict=self.strict_relations(),
            weights={**self._given_weights(), **weights},
        )

    def with_labelling(self, omega: Mapping[Any, int]) -> "Poset":
        """The poset of (P, omega)-partitions: also strict wherever the labels descend."""
        if missing := [x for x in self if x not in omega]:
            raise InputError(f"the labelling leaves out {display(missing[0])}")
        omega = {x: as_int(omega[x]) for x in self}
        if len(set(omega.values())) < len(self):
            raise InputError("a labelling must give each element a different label")
        descents = [(a, b) for a, b in self.cover_relations() if omega[a] > omega[b]]
        return assemble([(self, {x: x for x in self})], strict=descents)

    def disjoint_union(self, other: "Poset") -> "Poset":
        """Both posets side by side, labelled (0, a) and (1, b). Also `self + other`."""
        return assemble(_tagged(self, other))

    def ordinal_sum(self, other: "Poset") -> "Poset":
        """`other` placed wholly above this poset, labelled (0, a) and (1, b)."""
        tops, bottoms = self.maximal_elements(), other.minimal_elements()
        return assemble(_tagged(self, other), [((0, a), (1, b)) for a in tops for b in bottoms])

    def product(self, other: "Poset") -> "Poset":
        """The order on pairs (a, b), each with the weight of a. Also `self * other`."""
        check_size(len(self) * len(other))
        columns = [(self, {a: (a, b) for a in self}) for b in other]
        rows = [(other, {b: (a, b) for b in other}) for a in self]
        return assemble(columns + rows)

    __add__ = disjoint_union
    __mul__ = product

    def linear_extensions(self) -> Iterator[tuple[Label, ...]]:
        """Every linear extension, one at a time.

        >>> ["".join(word) for word in Poset([("a", "b")], elements="abc").linear_extensions()]
        ['abc', 'acb', 'cab']
        """
        for word in listing.extensions(self._diagram):
            yield tuple(self._elements[v] for v in word)

    def ideals(self) -> Iterator[tuple[Label, ...]]:
        """Every order ideal, one at a time: a set that holds all that is below its members.

        Each is a tuple in the order of `elements`, and the empty one comes first.

        >>> ["".join(ideal) for ideal in Poset([("a", "b"), ("a", "c")]).ideals()]
        ['', 'a', 'ab', 'abc', 'ac']
        """
        for ideal in listing.ideals(self._diagram):
            yield tuple(self._elements[v] for v in ideal)

    def partitions(self, total: int) -> Iterator[dict[Label, int]]:
        """Every P-partition whose weight has degree `total` in q, one at a time.

        >>> list(Poset([("a", "b")]).partitions(2))
        [{'a': 0, 'b': 2}, {'a': 1, 'b': 1}]
        """
        diagram = weighted_by_degree(self)
        for label in self.maximal_elements():
            if not diagram.weights[self._index[label]]:
                raise InputError(
                    f"there are infinitely many: {display(label)} is maximal and has no q in "
                    "its weight"
                )
        found = listing.partitions(diagram, as_int(total))
        return (dict(zip(self._elements, parts, strict=True)) for parts in found)

    def __len__(self) -> int:
        return len(self._elements)

    def __iter__(self) -> Iterator[Label]:
        return iter(self._elements)

    def __contains__(self, label: object) -> bool:
        return label in self._index

    def __eq__(self, other: object) -> bool:
        return self._value == other._value if isinstance(other, Poset) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value)

    def __repr__(self) -> str:
        covers = self.cover_relations()
        if max(len(self), len(covers)) > _LONGEST_REPR:
            return f"<Poset with {len(self)} elements and {len(covers)} cover relations>"
        parts = {
            "elements": [x for v, x in enumerate(self) if not self._diagram.neighbours[v]],
            "strict": self.strict_relations(),
            "weights": self._given_weights(),
        }
        return f"Poset({covers!r}{''.join(f', {k}={v!r}' for k, v in parts.items() if v)})"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._elements, self._diagram.lower, tuple(self._diagram.strict), self._weights

    def __setstate__(self, state: tuple[Any, ...] | dict[str, Any]) -> None:
        if isinstance(state, dict):
            vars(self).update(state)  # as the first release pickled it
            return
        self._elements, lower, strict, self._weights = state
        self._index = {label: i for i, label in enumerate(self._elements)}
        self._diagram = Diagram(lower, frozenset(strict), (1,) * len(lower))

    def _repr_svg_(self) -> str | None:
        return notebook_svg(partial(picture_of, self))

    @cached_property
    def _value(self) -> tuple[frozenset[object], ...]:
        weighted = zip(self._elements, self._weights, strict=True)
        return tuple(map(frozenset, (weighted, self.cover_relations(), self.strict_relations())))

    def _locate(self, label: Label) -> int:
        if label not in self._index:
            raise InputError(f"`{excerpt(display(label))}` is not an element of the poset")
        return self._index[label]

    def _named(self, pairs: Iterable[Pair]) -> list[Relation]:
        return [(self._elements[u], self._elements[v]) for u, v in pairs]

    def _given_weights(self) -> dict[Label, int | str]:
        return {x: show_weight(w) for x, w in zip(self, self._weights, strict=True) if w != UNIT}


# These four are how algorithms see a poset. They are not public.


def diagram_of(poset: Poset) -> Diagram:
    """The order, on the places of `poset.elements`, with every weight 1."""
    return poset._diagram


def weights_of(poset: Poset) -> tuple[Weight, ...]:
    return poset._weights


def places_of(poset: Poset, labels: Iterable[Label]) -> list[int]:
    return list(map(poset._locate, labels))


def weighted_by_degree(poset: Poset) -> Diagram:
    """The diagram in which a weight is its degree in q."""
    return poset._diagram.weighted(dict(w).get("q", 0) for w in poset._weights)


def picture_of(
    poset: Poset, blocks: Mapping[Label, int] | None = None, interface: Collection[Label] = ()
) -> Picture:
    """`blocks` numbers the repeated block that an element belongs to."""
    elements = [(x, poset.weight(x), (blocks or {}).get(x), x in interface) for x in poset]
    return laid_out(poset._diagram, elements)


def assemble(
    pieces: Iterable[tuple[Poset, Mapping[Label, Label]]],
    relations: Iterable[Relation] = (),
    strict: Iterable[Relation] = (),
) -> Poset:
    """The union of renamed posets. An element takes its weight from the first that holds it."""
    weak, apart = list(relations), list(strict)
    weights: dict[Label, Weight] = {}
    for poset, name in pieces:
        names = [name[x] for x in poset]
        weak += [(names[u], names[v]) for u, v in poset._diagram.covers]
        apart += [(names[u], names[v]) for u, v in poset._diagram.strict]
        for label, weight in zip(names, poset._weights, strict=True):
            weights.setdefault(label, weight)
    given = {x: show_weight(w) for x, w in weights.items() if w != UNIT}
    return Poset(weak, elements=weights, strict=apart, weights=given)


def _tagged(*posets: Poset) -> list[tuple[Poset, Mapping[Label, Label]]]:
    return [(poset, {x: (i, x) for x in poset}) for i, poset in enumerate(posets)]


def _number(relations: Any, index: dict[Label, int]) -> list[Pair]:
    """The relations as pairs of numbers. New labels are added to `index`."""
    if isinstance(relations, Mapping) or _is_two_collections(relations):
        # Few posets come in these forms, and a small job should not wait for the import.
        from posets.sage_forms import unpack

        elements, relations = unpack(relations)
        for label in elements:
            index.setdefault(label, len(index))
    numbered = []
    for pair in relations:
        if isinstance(pair, str):
            _check_shorthand(pair)
        elif isinstance(pair, set | frozenset) or len(pair) != 2:
            raise InputError(f"a relation is a pair (lower, upper), not {excerpt(repr(pair))}")
        lower = index.setdefault(pair[0], len(index))
        numbered.append((lower, index.setdefault(pair[1], len(index))))
    return numbered


def _is_two_collections(value: object) -> bool:
    """Whether this may be (elements, relations). Two tuples of two are two relations."""
    if not isinstance(value, tuple | list) or len(value) != 2:
        return False
    return not all(isinstance(item, tuple) and len(item) == 2 for item in value)


def _check_shorthand(text: str) -> None:
    """Let "ab" stand for ("a", "b"), with a warning. Any other string is likelier a name."""
    if len(text) != 2 or not (text.isalpha() or text.isdigit()):
        raise InputError(
            f"a relation is a pair (lower, upper), not the string {excerpt(repr(text))}; "
            "give lone elements in `elements=`"
        )
    warnings.warn(
        f"a string as a relation is deprecated: write {tuple(text)!r} for {text!r}",
        DeprecationWarning,
        stacklevel=_CALLER_OF_POSET,
    )


def _find_cycle(pairs: list[Pair], sorted_out: Collection[int]) -> list[int]:
    below = {v: u for u, v in pairs if u not in sorted_out}
    v = min(below)
    visited: dict[int, int] = {}
    while v not in visited:
        visited[v] = len(visited)
        v = below[v]
    return [v, *reversed(list(visited)[visited[v] :])]
