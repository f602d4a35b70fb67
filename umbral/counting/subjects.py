"""From what a caller passes to posets."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from posets.block import Block
from posets.catalogue import named
from posets.errors import InputError
from posets.family import Family
from posets.infinite import InfinitePoset
from posets.integers import as_int, whole
from posets.limits import check_size
from posets.poset import Poset
from umbral.runtime.resources import Resources, require, running

Subject = Poset | Family | InfinitePoset | str
"""A poset, a family, or a name from the catalogue."""

_BYTES_PER_ELEMENT = 2500


def resolve(subject: Subject) -> Poset | Family | InfinitePoset:
    found = named(subject) if isinstance(subject, str) else subject
    if not isinstance(found, Poset | Family | InfinitePoset):
        hint = "; wrap it in Family(...)" if isinstance(found, Block) else ""
        raise InputError(f"expected a poset, a family or a name, not {type(found).__name__}{hint}")
    return found


def member_number(n: Any) -> Any:
    """A plain int for n, unless it is None or a range."""
    return n if n is None or isinstance(n, range) else whole("n", n)


def finite(subject: Subject, n: Any) -> Poset:
    """The one finite poset that is meant."""
    found = resolve(subject)
    if isinstance(found, InfinitePoset):
        raise InputError("this poset is infinite, so only `series` applies to it")
    if isinstance(found, Poset):
        if n is not None:
            raise InputError("n is for families, and this is a single poset")
        return found
    if n is None:
        raise InputError("this is a family, so say which member: give n, as in -n 5")
    n = whole("n", n)
    check_size(found._size(n))
    require(_BYTES_PER_ELEMENT * found._size(n), "the poset")
    return found.member(n)


def identity(subject: Subject) -> object:
    """A value whose `repr` fixes the problem, whatever the labels."""
    found = resolve(subject)
    if isinstance(found, InfinitePoset):
        return identity(found.truncated(12))
    if isinstance(found, Poset):
        return found._diagram.lower, sorted(found._diagram.strict), found._weights
    blocks = [found.start, *found.repeat, found.end or Block(Poset())]
    sides = [[list(map(b.poset._locate, side)) for side in (b.inputs, b.outputs)] for b in blocks]
    return [identity(b.poset) for b in blocks], sides, list(map(identity, found.before))


@contextmanager
def solving(resources: Resources | None, subject: Subject, *question: object) -> Iterator[None]:
    saved = resources is not None and resources.checkpoint is not None
    # An integer from any library names the same problem.
    plain = [x if isinstance(x, bool) else as_int(x) for x in question]
    with running(resources, (identity(subject), *plain) if saved else None):
        yield
