"""The forms that `Poset` shares with Sage: a dict of upper covers, and (elements, relations)."""

import logging
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from typing import Any

from posets.errors import InputError
from posets.names import Label, excerpt

log = logging.getLogger("umbral")

Unpacked = tuple[Iterable[Label], Iterable[Any]]


def unpack(given: Mapping[Any, Any] | Sequence[Any]) -> Unpacked:
    """The elements and relations in a mapping, or in a sequence of two items."""
    if isinstance(given, Mapping):
        return ((), given) if _has_relations_as_keys(given) else _from_covers(given)
    first, second = given
    if _is_pair(first) and _is_pair(second):
        if not isinstance(first, str) and _relates_only(first, second):
            log.warning(
                "%s is taken for two relations; for (elements, relations), use `elements=`",
                excerpt(repr(given)),
            )
        return (), given
    if not _is_group(second) or (_is_pair(second) and not any(map(_is_group, second))):
        # A list of two relations, one of them faulty, which the caller reports.
        return (), given
    return _from_elements_and_relations(first, second)


def _is_group(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _is_pair(value: Any) -> bool:
    """Whether this can be one relation."""
    if not isinstance(value, Collection) or isinstance(value, Set | Mapping) or len(value) != 2:
        return False
    return not any(isinstance(end, list) for end in value)


def _relates_only(elements: Collection[Any], relations: Iterable[Any]) -> bool:
    known = set(elements)
    return all(isinstance(pair, tuple) and known.issuperset(pair) for pair in relations)


def _has_relations_as_keys(given: Mapping[Any, Any]) -> bool:
    """As in NetworkX's `graph.edges`, which maps each arc to its attributes."""
    if not all(isinstance(key, tuple) for key in given):
        return False
    for value in given.values():
        if isinstance(value, Mapping):
            if any(isinstance(inner, tuple) for inner in value):
                return False
        elif _is_group(value):
            return False
    return True


def _from_covers(covers: Mapping[Any, Any]) -> Unpacked:
    relations = []
    for lower, above in covers.items():
        if not _is_group(above) or _is_lone_label(lower, above):
            raise InputError(
                f"a dict gives each element a list of those above it, but {excerpt(repr(lower))} "
                f"has {excerpt(repr(above))}; write [{excerpt(repr(above))}] for one element"
            )
        if isinstance(above, Mapping) and not all(isinstance(v, Mapping) for v in above.values()):
            raise InputError("a dict of dicts of numbers may be a matrix; use `from_matrix`")
        relations += [(lower, upper) for upper in above]
    return covers, relations


def _is_lone_label(lower: Label, above: Any) -> bool:
    """In {(1, 1): (1, 2)} the value is surely a label, and not the elements 1 and 2."""
    if not isinstance(lower, tuple | frozenset) or type(above) is not type(lower):
        return False
    return not all(isinstance(upper, type(lower)) for upper in above)


def _from_elements_and_relations(elements: Any, relations: Iterable[Any]) -> Unpacked:
    if not _is_group(elements):
        raise InputError(
            f"(elements, relations) starts with a list of elements, not {excerpt(repr(elements))}"
        )
    known, pairs = dict.fromkeys(elements), list(relations)
    for pair in pairs:
        if not _is_group(pair):
            raise InputError(f"a relation is a pair (lower, upper), not {excerpt(repr(pair))}")
        for end in pair:
            if end not in known:
                raise InputError(
                    f"in (elements, relations), {excerpt(repr(end))} is not among the elements"
                )
    return known, pairs
