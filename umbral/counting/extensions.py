"""The number of linear extensions."""

from typing import overload

from umbral.algebra.packing import Weighing
from umbral.counting.asking import ask
from umbral.counting.ranges import members_route
from umbral.counting.subjects import Subject, finite
from umbral.runtime.resources import Resources
from umbral.tasks.kinds import Count
from umbral.tasks.methods import Context, Route


@overload
def count_extensions(
    subject: Subject,
    n: int | None = None,
    *,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> int: ...
@overload
def count_extensions(
    subject: Subject,
    n: range,
    *,
    method: str = ...,
    check: bool = ...,
    resources: Resources | None = ...,
) -> dict[int, int]: ...
def count_extensions(
    subject: Subject,
    n: int | range | None = None,
    *,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> int | dict[int, int]:
    """The number of linear extensions. Weights and strictness play no part.

    >>> count_extensions("2x2x2"), count_extensions("fence", range(3, 7))
    (48, {3: 2, 4: 5, 5: 16, 6: 61})
    """
    return ask(count_route, "extensions", (subject, n), method, check, resources)


def count_route(
    context: Context, subject: Subject, n: int | range | None
) -> Route[int | dict[int, int]]:
    plain = Weighing(plain=True)
    return members_route(
        context, subject, n, lambda m: Count(plain.diagram(finite(subject, m))), plain
    )
