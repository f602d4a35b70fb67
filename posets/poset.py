"""The Poset value type."""

import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from posets.diagram import Diagram, Pair, bits, mask_of, sort_topologically
from posets.drawing import notebook_svg
from posets.drawing.picture import Picture, laid_out
from posets.errors import InputError
from posets.integers import as_int, whole
from posets.limits import check_size
from posets.names import Label, display, excerpt
from posets.order import listing, partition_search, structure
from posets.weights import UNIT, Weight, copy_of_weight, parse_weight, show_weight

Relation = tuple[Label, Label]

_LONGEST_REPR = 30
# Frames from `_check_shorthand` up to the line that calls `Poset`.
_CALLER_OF_POSET = 4


class Poset:
    """A finite poset on hashable labels, with the strict relations and weights of its parts.

    A *P-partition* gives each element a part, an integer >= 0, so that part(a) <= part(b) whenever
    a is below b. Its weight is the product of each element's weight to the power of its part.

    Posets are immutable, and equal if their labels, relations and weights are. ``len(p)``,
    ``x in p`` and iteration refer to the elements.

    Parameters
    ----------
    relations : iterable of pairs, optional
        A pair (a, b) puts a below b. Implied and repeated pairs are fine. As in Sage, this may also
        be a dict from each element to a list of those above it, or the pair (elements, relations).
    elements : iterable, optional
        Adds isolated elements, and fixes the order of all that it lists as far as the relations
        allow.
    strict : iterable of pairs, optional
        A pair (a, b) puts a below b, and asks for part(a) < part(b).
    weights : dict, optional
        For an element, a monomial such as ``"q*t"``, or an integer w >= 0, which stands for q^w.
        The default is 1.

    Raises
    ------
    InputError
        If the relations hold a cycle. The message shows it.

    Examples
    --------
    >>> from umbral import Poset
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
        self._arrange(list(index), weak_pairs, strict_pairs)
        given = {self._locate(label): parse_weight(w) for label, w in (weights or {}).items()}
        self._weights: tuple[Weight, ...] = tuple(given.get(v, UNIT) for v in range(len(index)))

    def _arrange(self, labels: list[Label], weak: list[Pair], strict: list[Pair]) -> None:
        """Set up the order, from relations on the places of these labels."""
        check_size(len(labels))
        if any(u >= v for pairs in (weak, strict) for u, v in pairs):
            order = sort_topologically(range(len(labels)), weak + strict)
            if len(order) < len(labels):
                cycle = _find_cycle(weak + strict, set(order))
                shown = " < ".join(display(labels[v]) for v in cycle)
                raise InputError(f"the relations hold a cycle: {shown}")
            place, labels = {v: i for i, v in enumerate(order)}, [labels[v] for v in order]
            weak, strict = ([(place[u], place[v]) for u, v in pairs] for pairs in (weak, strict))
        self._elements = tuple(labels)
        self._index = {label: i for i, label in enumerate(labels)}
        self._diagram = Diagram.reduce([1] * len(labels), weak, strict)

    @classmethod
    def from_sets(cls, sets: Iterable[Iterable[int]]) -> "Poset":
        """The poset on 1..N that is given in Ekhad and Zeilberger's form, as a list of sets.

        Parameters
        ----------
        sets : iterable of sets of int
            Set i, counting from 1, holds elements of 1..i-1 that are below i. It need hold only
            those that i covers.

        Returns
        -------
        Poset
            With the elements 1, 2, ..., in that order.

        References
        ----------
        S. B. Ekhad and D. Zeilberger, *Using Rota's umbral calculus to enumerate Stanley's
        P-partitions* (2007).

        Examples
        --------
        >>> from umbral import Poset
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
        """The order in the form that `from_sets` reads, without strictness or weights.

        Returns
        -------
        list of sets of int
            For each of `elements`, numbered from 1, the numbers of all that are below it.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([("a", "b"), ("b", "c")]).to_sets()
        [set(), {1}, {1, 2}]
        """
        return [{u + 1 for u in bits(m) if u != v} for v, m in enumerate(self._diagram.down)]

    @property
    def elements(self) -> tuple[Label, ...]:
        """The elements.

        Returns
        -------
        tuple
            The labels, in the order of a linear extension.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([("b", "c"), ("a", "b")]).elements
        ('a', 'b', 'c')
        """
        return self._elements

    def weight(self, label: Label) -> int | str:
        """The weight of an element.

        Parameters
        ----------
        label : hashable
            An element.

        Returns
        -------
        int or str
            The integer w if the weight is q^w, and else the monomial.

        Examples
        --------
        >>> from umbral import Poset
        >>> p = Poset([("a", "b")], weights={"b": "q*t"})
        >>> p.weight("a"), p.weight("b")
        (1, 'q*t')
        """
        return show_weight(self._weights[self._locate(label)])

    def is_lequal(self, a: Label, b: Label) -> bool:
        """Whether a is below b or equal to it.

        Parameters
        ----------
        a, b : hashable
            Two elements.

        Returns
        -------
        bool
            False also if they are incomparable.

        Examples
        --------
        >>> from umbral import Poset
        >>> p = Poset([("a", "b"), ("a", "c")])
        >>> p.is_lequal("a", "b"), p.is_lequal("b", "b"), p.is_lequal("b", "c")
        (True, True, False)
        """
        return bool(self._diagram.down[self._locate(b)] >> self._locate(a) & 1)

    def cover_relations(self) -> list[Relation]:
        """The edges of the Hasse diagram.

        Returns
        -------
        list of pairs
            Each (a, b) such that a is below b and nothing lies between them.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([(1, 2), (2, 3), (1, 3)]).cover_relations()
        [(1, 2), (2, 3)]
        """
        return self._named(sorted(self._diagram.covers))

    def strict_relations(self) -> list[Relation]:
        """The strict relations that do not follow from others.

        Returns
        -------
        list of pairs
            Each (a, b) asks for part(a) < part(b). It need not be a cover.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([(2, 3)], strict=[(1, 2), (1, 3)]).strict_relations()
        [(1, 2)]
        """
        return self._named(sorted(self._diagram.strict))

    def upper_covers(self, label: Label) -> list[Label]:
        """The elements just above an element.

        Parameters
        ----------
        label : hashable
            An element.

        Returns
        -------
        list
            Those above it with nothing between.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([(1, 2), (1, 3), (3, 4)]).upper_covers(1)
        [2, 3]
        """
        return [self._elements[v] for v in self._diagram.upper[self._locate(label)]]

    def lower_covers(self, label: Label) -> list[Label]:
        """The elements just below an element.

        Parameters
        ----------
        label : hashable
            An element.

        Returns
        -------
        list
            Those below it with nothing between.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([(1, 2), (1, 3), (3, 4)]).lower_covers(4)
        [3]
        """
        return [self._elements[v] for v in self._diagram.lower[self._locate(label)]]

    def minimal_elements(self) -> list[Label]:
        """The elements with nothing below them.

        Returns
        -------
        list
            In the order of `elements`.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([("a", "c"), ("b", "c")]).minimal_elements()
        ['a', 'b']
        """
        return [label for label in self if not self.lower_covers(label)]

    def maximal_elements(self) -> list[Label]:
        """The elements with nothing above them.

        Returns
        -------
        list
            In the order of `elements`.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([("a", "c"), ("b", "c")]).maximal_elements()
        ['c']
        """
        return [label for label in self if not self.upper_covers(label)]

    def height(self) -> int:
        """The size of a longest chain.

        Returns
        -------
        int
            Its number of elements, not of edges. The empty poset has height 0.

        Examples
        --------
        >>> from umbral import Poset, named
        >>> named("2x3").height(), Poset().height()
        (4, 0)
        """
        return max(structure.levels(self._diagram), default=-1) + 1

    def width(self) -> int:
        """The size of a largest antichain.

        Returns
        -------
        int
            By Dilworth's theorem, also the least number of chains that cover the poset.

        Examples
        --------
        >>> from umbral import named
        >>> named("boolean:4").width()
        6
        """
        return len(structure.chain_cover(self._diagram))

    def dual(self) -> "Poset":
        """The reversed order.

        Returns
        -------
        Poset
            With the same labels and weights. Its P-partitions are the order-reversing ones of this
            poset, which are Stanley's.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([("a", "b")]).dual()
        Poset([('b', 'a')])
        """
        return Poset(
            [(b, a) for a, b in self.cover_relations()],
            elements=self,
            strict=[(b, a) for a, b in self.strict_relations()],
            weights=self._given_weights(),
        )

    def relabel(self, names: Mapping[Any, Label] | Callable[[Any], Label]) -> "Poset":
        """The same poset under new labels.

        Parameters
        ----------
        names : dict or callable
            Gives the new label for an old one. A dict may leave some out, which then stay.

        Returns
        -------
        Poset
            With the same order, strictness and weights.

        Raises
        ------
        InputError
            If two elements would get the same label.

        Examples
        --------
        >>> from umbral import Poset
        >>> p = Poset([("a", "b")])
        >>> p.relabel({"a": 0}), p.relabel(str.upper)
        (Poset([(0, 'b')]), Poset([('A', 'B')]))
        """
        new = {x: names.get(x, x) if isinstance(names, Mapping) else names(x) for x in self}
        if len(set(new.values())) < len(self):
            raise InputError("relabelling would give two elements the same label")
        return assemble([(self, new)])

    def subposet(self, labels: Iterable[Label]) -> "Poset":
        """The poset that is induced on some of the elements.

        Parameters
        ----------
        labels : iterable
            The elements to keep.

        Returns
        -------
        Poset
            With the order, strictness and weights that they inherit.

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset([(1, 2), (2, 3)]).subposet([1, 3])
        Poset([(1, 3)])
        """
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
        place = {v: i for i, v in enumerate(bits(chosen))}
        pairs = [(place[u], place[v], apart) for v in place for u, apart in nearest[v]]
        return _from_parts(
            {self._elements[v]: self._weights[v] for v in place},
            [(u, v) for u, v, apart in pairs if not apart],
            [(u, v) for u, v, apart in pairs if apart],
        )

    def with_weights(self, weights: Mapping[Any, int | str]) -> "Poset":
        """The same poset with some weights changed.

        Parameters
        ----------
        weights : dict
            For an element, a monomial such as ``"q*t"``, or an integer w >= 0, which stands for
            q^w.

        Returns
        -------
        Poset
            The other elements keep their weights.

        Examples
        --------
        >>> from umbral import Poset, generating_function
        >>> p = Poset([("a", "b")]).with_weights({"b": "t"})
        >>> generating_function(p)
        1 / ((1 - t)*(1 - q*t))
        """
        return Poset(
            self.cover_relations(),
            elements=self,
            strict=self.strict_relations(),
            weights={**self._given_weights(), **weights},
        )

    def with_labelling(self, omega: Mapping[Any, int]) -> "Poset":
        """The poset whose P-partitions are the (P, omega)-partitions of this one.

        Parameters
        ----------
        omega : dict
            A different integer for each element.

        Returns
        -------
        Poset
            It is also strict wherever a is below b and omega[a] > omega[b].

        Examples
        --------
        >>> from umbral import Poset
        >>> p = Poset([("a", "b"), ("a", "c")])
        >>> p.with_labelling({"a": 2, "b": 1, "c": 3}).strict_relations()
        [('a', 'b')]
        """
        if missing := [x for x in self if x not in omega]:
            raise InputError(f"the labelling leaves out {display(missing[0])}")
        omega = {x: as_int(omega[x]) for x in self}
        if len(set(omega.values())) < len(self):
            raise InputError("a labelling must give each element a different label")
        descents = [(a, b) for a, b in self.cover_relations() if omega[a] > omega[b]]
        return assemble([(self, {x: x for x in self})], strict=descents)

    def disjoint_union(self, other: "Poset") -> "Poset":
        """Two posets side by side. Also ``self + other``.

        Parameters
        ----------
        other : Poset
            The second poset.

        Returns
        -------
        Poset
            An element a of this poset is labelled (0, a), and an element b of the other (1, b).

        Examples
        --------
        >>> from umbral import Poset
        >>> p = Poset([("a", "b")])
        >>> p + p
        Poset([((0, 'a'), (0, 'b')), ((1, 'a'), (1, 'b'))])
        """
        return assemble(_tagged(self, other))

    def ordinal_sum(self, other: "Poset") -> "Poset":
        """One poset placed wholly above another.

        Parameters
        ----------
        other : Poset
            The poset that goes on top.

        Returns
        -------
        Poset
            An element a of this poset is labelled (0, a), and an element b of the other (1, b).

        Examples
        --------
        >>> from umbral import Poset
        >>> Poset(elements="a").ordinal_sum(Poset(elements="bc"))
        Poset([((0, 'a'), (1, 'b')), ((0, 'a'), (1, 'c'))])
        """
        tops, bottoms = self.maximal_elements(), other.minimal_elements()
        return assemble(_tagged(self, other), [((0, a), (1, b)) for a in tops for b in bottoms])

    def product(self, other: "Poset") -> "Poset":
        """The direct product, ordered in each coordinate. Also ``self * other``.

        Parameters
        ----------
        other : Poset
            The second factor. Its weights are not used.

        Returns
        -------
        Poset
            On the pairs (a, b), each with the weight of a.

        Examples
        --------
        >>> from umbral import Poset
        >>> chain = Poset([(0, 1)])
        >>> sorted((chain * chain).upper_covers((0, 0)))
        [(0, 1), (1, 0)]
        """
        check_size(len(self) * len(other))
        columns = [(self, {a: (a, b) for a in self}) for b in other]
        rows = [(other, {b: (a, b) for b in other}) for a in self]
        return assemble(columns + rows)

    __add__ = disjoint_union
    __mul__ = product

    def linear_extensions(self) -> Iterator[tuple[Label, ...]]:
        """Every linear extension, one at a time.

        Yields
        ------
        tuple
            All the elements, each after those that are below it.

        See Also
        --------
        count_extensions, random_linear_extension

        Examples
        --------
        >>> from umbral import Poset
        >>> ["".join(word) for word in Poset([("a", "b")], elements="abc").linear_extensions()]
        ['abc', 'acb', 'cab']
        """
        for word in listing.extensions(self._diagram):
            yield tuple(self._elements[v] for v in word)

    def ideals(self) -> Iterator[tuple[Label, ...]]:
        """Every order ideal, one at a time: a set that holds all that is below its members.

        Yields
        ------
        tuple
            An ideal, in the order of `elements`. The empty one comes first.

        See Also
        --------
        ideal_polynomial

        Examples
        --------
        >>> from umbral import Poset
        >>> ["".join(ideal) for ideal in Poset([("a", "b"), ("a", "c")]).ideals()]
        ['', 'a', 'ab', 'abc', 'ac']
        """
        for ideal in listing.ideals(self._diagram):
            yield tuple(self._elements[v] for v in ideal)

    def partitions(
        self, total: int | None = None, *, max_part: int | None = None
    ) -> Iterator[dict[Label, int]]:
        """Every P-partition of a number, or with bounded parts, one at a time.

        Parameters
        ----------
        total : int, optional
            The degree in q of their weight. With every weight 1, it is the sum of the parts.
        max_part : int, optional
            The largest part.

        Returns
        -------
        iterator of dict
            Each gives the part of every element.

        Raises
        ------
        InputError
            If there are infinitely many, as when a maximal element has no q in its weight.

        Examples
        --------
        >>> from umbral import Poset
        >>> list(Poset([("a", "b")]).partitions(2))
        [{'a': 0, 'b': 2}, {'a': 1, 'b': 1}]
        """
        diagram = weighted_by_degree(self)
        if max_part is not None or not self:
            bound = whole("the largest part", max_part or 0)
            found = listing.bounded_partitions(diagram, bound, as_int(total))
        elif total is None:
            raise InputError("there are infinitely many; give --total T or --max-part M")
        elif free := [x for x in self.maximal_elements() if not diagram.weights[self._index[x]]]:
            raise InputError(
                f"there are infinitely many: {display(free[0])} is maximal and has no q in "
                "its weight"
            )
        else:
            found = partition_search.partitions(diagram, as_int(total))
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
        weighted = zip(self, self._weights, strict=True)
        return {x: copy_of_weight(w) for x, w in weighted if w != UNIT}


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
    index: dict[Label, int] = {}
    weak, apart, weights = list[Pair](), list[Pair](), list[Weight]()
    for poset, name in pieces:
        places = [index.setdefault(name[x], len(index)) for x in poset._elements]
        weak += [(places[u], places[v]) for u, v in poset._diagram.covers]
        apart += [(places[u], places[v]) for u, v in poset._diagram.strict]
        for place, weight in zip(places, poset._weights, strict=True):
            if place == len(weights):
                weights.append(weight)
    weak += [(index[a], index[b]) for a, b in relations]
    apart += [(index[a], index[b]) for a, b in strict]
    return _from_parts(dict(zip(index, weights, strict=True)), weak, apart)


def _from_parts(weights: Mapping[Label, Weight], weak: list[Pair], strict: list[Pair]) -> Poset:
    """The parts come from posets, so nothing in them needs to be read or tested again."""
    poset = Poset.__new__(Poset)
    poset._arrange(list(weights), weak, strict)
    poset._weights = tuple(weights[label] for label in poset._elements)
    return poset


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
