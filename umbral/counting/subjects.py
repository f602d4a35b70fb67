"""From what a caller passes to posets, and from a range of members to routes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from posets.block import Block
from posets.catalogue import named
from posets.errors import InputError
from posets.family import Family
from posets.infinite import InfinitePoset
from posets.limits import check_size
from posets.poset import Poset
from umbral.planning import costs
from umbral.planning.members import Range
from umbral.planning.routes import Finder, Options, Route, Spot, choose, combine
from umbral.runtime.resources import Resources, require, running
from umbral.transfer.compiler import Weighing

T = TypeVar("T")

Subject = Poset | Family | InfinitePoset | str
"""A poset, a family, or a name from the catalogue."""

_BYTES_PER_ELEMENT = 2500


def resolve(subject: Subject) -> Poset | Family | InfinitePoset:
    found = named(subject) if isinstance(subject, str) else subject
    if not isinstance(found, Poset | Family | InfinitePoset):
        hint = "; wrap it in Family(...)" if isinstance(found, Block) else ""
        raise InputError(f"expected a poset, a family or a name, not {type(found).__name__}{hint}")
    return found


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
    with running(resources, (identity(subject), *question) if saved else None):
        yield


def range_route(
    subject: Subject,
    ns: range,
    options: Options,
    single: Callable[[int, Options], Route[T]],
    shared: Callable[[Range], Sequence[Finder[list[T]]]],
    advice: str,
    counting: bool = False,
) -> Route[dict[int, T]]:
    """Members that end at the same point of the cycle share a circuit, if that is quicker."""
    family = resolve(subject)
    if not ns:
        raise InputError("the range of n is empty")
    finite(family, max(ns[0], ns[-1]))
    assert isinstance(family, Family)
    check_size(0, abs(ns[-1] - ns[0]))
    weighing = Weighing(plain=True) if counting else Weighing.of(family._posets())
    groups: dict[int, list[int]] = {}
    for n in sorted(ns):
        depth = family._depth(n)
        groups.setdefault(depth if depth < 0 else depth % len(family.repeat), []).append(n)

    def group_route(group: list[int]) -> Route[list[T]]:
        if len(group) == 1:
            return single(group[0], options).then(lambda answer: [answer])
        sizes = list(map(family._size, group))

        def apart(_: float) -> list[Route[list[T]]]:
            last = single(group[-1], options.unchecked())
            share = sum((size / max(sizes[-1], 1)) ** 3 for size in sizes)
            seconds = last.seconds * share + sum(sizes) * costs.MEMBER_ELEMENT * 3

            def run(chosen: Options) -> list[T]:
                return [single(n, chosen).run() for n in group]

            spot = Spot("a check of each member", seconds, lambda found: run(options) == found)
            detail = f"each member by itself; the largest by {last.detail}"
            return [
                Route(
                    "members",
                    detail,
                    seconds,
                    last.memory * share**0.5,
                    lambda: run(options.unchecked()),
                    last.compiled,
                    spot,
                    inner=last.core,
                )
            ]

        together = shared(Range(family, group, weighing))
        return choose([(options.method, apart), *together], options, advice)

    routes = list(map(group_route, groups.values()))

    def merge(answers: list[list[T]]) -> dict[int, T]:
        pairs = zip(groups.values(), answers, strict=True)
        found = {n: x for group, row in pairs for n, x in zip(group, row, strict=True)}
        return {n: found[n] for n in ns}

    return combine(max(routes, key=lambda route: route.seconds).method, "", routes, merge)
