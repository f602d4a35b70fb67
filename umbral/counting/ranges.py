"""The route to a range of a family's members."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from posets.errors import InputError
from posets.family import Family
from posets.limits import check_size
from umbral.counting.subjects import Subject, finite, resolve
from umbral.planning import costs
from umbral.planning.choice import choose
from umbral.planning.members import Range
from umbral.planning.routes import Finder, Options, Route, Spot, combine
from umbral.transfer.compiler import Weighing

T = TypeVar("T")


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
                    assumes_bounds=last.assumes_bounds,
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
