"""The number of linear extensions."""

import math
import operator
from collections.abc import Iterable, Sequence
from typing import overload

from flint import fmpz

from posets.diagram import Diagram
from posets.structure import levels
from umbral.algebra.dense import factorial, fold
from umbral.circuits import exact, primes
from umbral.circuits.layers import BYTES_PER_PLAIN_FILTER, extension_table
from umbral.circuits.unrolled import Unrolling
from umbral.classical.hooks import hooks_of
from umbral.counting.ranges import range_route
from umbral.counting.subjects import Subject, finite, solving
from umbral.planning import costs
from umbral.planning.choice import choose
from umbral.planning.dry_run import follow
from umbral.planning.evaluation import ON_FLINT, ON_KERNEL
from umbral.planning.lattice_size import lattice_size
from umbral.planning.members import Members
from umbral.planning.routes import Finder, Options, Route, Spot, by_formula
from umbral.planning.sources import umbral_source
from umbral.planning.splitting import split, split_route
from umbral.planning.units import show_count
from umbral.runtime.resources import Resources

_ADVICE = "try a smaller poset; counting linear extensions is #P-hard, and this one is too wide"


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
    options = Options(method, check)

    def single(n: int | None, options: Options) -> Route[int]:
        return count_route(finite(subject, n)._diagram.plain(), options)

    with solving(resources, subject, "extensions", n):
        if isinstance(n, range):
            return follow(
                range_route(subject, n, options, single, _circuits, _ADVICE, counting=True)
            )
        return follow(single(n, options))


def count_route(diagram: Diagram, options: Options, depth: int = 0) -> Route[int]:
    """For a plain diagram."""

    def hooks(_: float) -> Iterable[Route[list[int]]]:
        if (found := hooks_of(diagram) or hooks_of(diagram.dual())) is not None:
            yield by_formula(
                "the hook formula", lambda: [_factorial_over(len(diagram), map(fmpz, found))]
            )

    def pieces(_: float) -> Iterable[Route[list[int]]]:
        if not (found := split(diagram, depth)):
            return
        ordinal, parts = found

        def merge(counts: list[int]) -> list[int]:
            orders = (factorial(len(part)) for part in parts)
            shuffles = 1 if ordinal else _factorial_over(len(diagram), orders)
            return [int(fold(operator.mul, map(fmpz, counts), fmpz(1))) * shuffles]

        yield split_route(ordinal, parts, lambda p, o: count_route(p, o, depth + 1), merge)

    finders = [("formula", hooks), ("split", pieces), *_circuits(Members(diagram, counting=True))]
    return choose(finders, options, _ADVICE).then(operator.itemgetter(0))


def member_counts(members: Members) -> list[int]:
    """The count for each member, which bounds the coefficients of its numerator."""
    plain = members.plain()
    if len(members.sizes) == 1:
        return [count_route(plain.largest, Options()).run()]
    return choose(_circuits(plain), Options(), _ADVICE).run()


def count_bits(diagram: Diagram) -> float:
    """About the bits of the count: between those of ordering each level, and those of N!."""
    size, heights = len(diagram), levels(diagram)
    mean_level = size / (max(heights, default=0) + 1)
    if size < 3000 and mean_level < 12:
        lattice = lattice_size(diagram)
        return size * math.log2(max(lattice.covers / lattice.ideals, 1.1))
    return math.lgamma(size + 1) / math.log(2)


def _factorial_over(size: int, divisors: Iterable[fmpz]) -> int:
    return int(factorial(size) // fold(operator.mul, divisors, fmpz(1)))


def _circuits(members: Members) -> Sequence[Finder[list[int]]]:
    return [
        ("ideals", lambda _: _by_paths(members)),
        ("umbral", lambda rival: _by_steps(members, rival)),
    ]


def _by_paths(members: Members) -> Iterable[Route[list[int]]]:
    if (nest := members.nest()) is None:
        return
    diagram, taps = nest
    ideals, covers, widest = lattice_size(members.largest)
    degree = covers / ideals
    limbs = 1 + len(diagram) * math.log2(max(degree, 1.1)) / 60
    detail = f"paths in the ideal lattice of about {show_count(ideals)} ideals"

    def plainly() -> list[int]:
        table = extension_table(diagram)
        return [table[tap][0] for tap in taps]

    def streamed(prime: int = 0) -> list[int]:
        from umbral.kernels.paths import count_paths

        return count_paths(diagram.dual(), list(map(diagram.dual_set, taps)), int(ideals), prime)

    def agrees(counts: list[int]) -> bool:
        prime = next(primes.fresh_primes())
        return streamed(prime) == [count % prime for count in counts]

    seconds = costs.shared(covers * (costs.PATH_COVER + limbs / 2 * costs.PATH_LIMB), widest / 2e4)
    seconds += len(diagram) * costs.LAYER
    spot = Spot("a second walk, modulo a fresh prime", seconds + costs.startup(), agrees)
    yield Route(
        "ideals",
        detail,
        (ideals + covers / 3) * costs.PLAIN_FILTER * (1 + len(diagram) / 3000),
        ideals * (BYTES_PER_PLAIN_FILTER + len(diagram) / 3 + 8 * limbs),
        plainly,
        spot=spot,
    )
    memory = widest * (14 * limbs + 20 * degree + 50)
    yield Route("ideals", detail + ", streamed", seconds, memory, streamed, True, spot)


def _by_steps(members: Members, rival: float) -> Iterable[Route[list[int]]]:
    sizes = members.sizes
    bits = math.lgamma(sizes[-1] + 2) / math.log(2)
    vectors = math.ceil((bits + 1) / primes.BITS / costs.LANES)
    per_word = costs.shared(vectors * costs.KERNEL_WORD, vectors)
    source = umbral_source(members, Unrolling(leading=True), per_word, rival)

    def modularly() -> list[int]:
        from umbral.circuits import modular

        return modular.counts(source.build(True), sizes, math.factorial(sizes[-1]))

    def agrees(counts: list[int]) -> bool:
        from umbral.circuits import modular

        return modular.counts_agree_at_fresh_primes(source.build(True), sizes, counts)

    seconds = source.seconds(True) + source.words * per_word + sizes[-1] * costs.LAYER
    spot = Spot(source.detail + " at fresh primes", seconds + costs.startup(), agrees)
    yield Route(
        "umbral",
        source.detail + ON_FLINT,
        source.seconds(False) + source.words * costs.FLINT_CALL * (1 + bits / 300),
        source.memory(False) + source.slots * (150 + bits / 4),
        lambda: exact.counts(source.build(False), sizes),
        spot=spot,
    )
    memory = source.memory(True) + 8 * costs.LANES * source.slots
    yield Route("umbral", source.detail + ON_KERNEL, seconds, memory, modularly, True, spot)
