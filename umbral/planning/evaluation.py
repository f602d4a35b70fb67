"""Routes that evaluate a circuit, on FLINT and on the modular kernel."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import fmpz_poly

from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.circuits import exact
from umbral.circuits.numerator import Numerator
from umbral.circuits.primes import BITS as PRIME_BITS
from umbral.planning import costs
from umbral.planning.routes import Route, Spot
from umbral.planning.sources import Source

ON_FLINT, ON_KERNEL, FRESH = " on FLINT", " on the modular kernel", " at a fresh prime and point"
# A result is held densely, then by its terms, and then printed.
_RESULT_COPIES = 5


@dataclass(frozen=True)
class Wanted:
    """Numerators whose coefficients have about `bits` bits, and provably at most `bounds()`.

    `passes` is not 0 for bounded parts: see `umbral.circuits.exact.bounded`.
    """

    shapes: Sequence[Numerator]
    bits: float
    bounds: Callable[[], Sequence[int]]
    passes: int = 0

    @property
    def unknowns(self) -> int:
        return max(shape.unknowns for shape in self.shapes)

    @property
    def primes(self) -> int:
        return math.ceil((self.bits + 1) / PRIME_BITS)

    @property
    def vectors(self) -> float:
        return costs.bounded(-(-self.unknowns // costs.LANES) * self.primes)

    @property
    def kernel_word(self) -> float:
        """What each word of the circuit costs the kernel, over all batches."""
        runs = self.vectors * max(self.passes, 1)
        return costs.shared(runs * costs.KERNEL_WORD, self.vectors)

    @property
    def result_bytes(self) -> float:
        length = costs.bounded(sum(shape.degree + 1 for shape in self.shapes))
        return _RESULT_COPIES * polynomial_bytes(length, max(self.bits, 62))

    def rationals(self, numerators: Sequence[fmpz_poly]) -> list[Rational]:
        return [
            Rational.in_q(w, s.denominator) for w, s in zip(numerators, self.shapes, strict=True)
        ]


def numerator_routes(source: Source | None, wanted: Wanted) -> list[Route[list[Rational]]]:
    return [_on_flint(source, wanted), on_kernel(source, wanted)] if source else []


def series_word(terms: float, bits: float) -> float:
    """What a word costs on FLINT. One in five is a division, which takes several doublings."""
    return costs.flint_seconds(terms, bits) * (1 + math.log2(terms + 1) / 6)


def on_kernel(source: Source, wanted: Wanted) -> Route[list[Rational]]:
    def run() -> list[Rational]:
        from umbral.circuits import modular

        bounds = wanted.bounds()
        return wanted.rationals(
            modular.numerators(source.build(True), wanted.shapes, bounds, wanted.passes)
        )

    points = costs.bounded(sum(shape.unknowns for shape in wanted.shapes)) * wanted.primes
    seconds = source.seconds(
        True
    ) + source.words * source.live * wanted.kernel_word * costs.slowdown(source.slots)
    rows = source.slots + source.words / 10 * bool(wanted.passes)
    return Route(
        source.method,
        source.detail + ON_KERNEL,
        seconds + points * costs.INTERPOLATED_POINT,
        source.memory(True) + 8 * costs.LANES * rows + wanted.result_bytes,
        run,
        compiled=True,
        spot=_spot(source, wanted, compiled=True),
        assumes_bounds=True,
    )


def _on_flint(source: Source, wanted: Wanted) -> Route[list[Rational]]:
    terms = costs.bounded(wanted.unknowns)
    # The coefficients of the series outgrow those of its numerator.
    bits = wanted.bits + min(2 * math.sqrt(terms), 4 * len(wanted.shapes[-1].denominator))
    return Route(
        source.method,
        source.detail + ON_FLINT,
        source.seconds(False) + source.words * series_word(terms, bits),
        source.memory(False) + source.slots * polynomial_bytes(terms, bits) + wanted.result_bytes,
        lambda: wanted.rationals(exact.numerators(source.build(False), wanted.shapes)),
        spot=_spot(source, wanted, compiled=False),
        assumes_bounds=True,
    )


def _spot(source: Source, wanted: Wanted, compiled: bool) -> Spot:
    def agrees(answers: list[Rational]) -> bool:
        if not compiled:
            return exact.agrees_at_a_fresh_point(source.build(False), answers)
        from umbral.circuits import modular

        # Another route may have cancelled factors, or kept others.
        below = [sorted(m for ((_, m),) in answer.denominator.elements()) for answer in answers]
        circuit = source.without_symmetry() if source.without_symmetry else source.build(True)
        shapes = [Numerator(tuple(factors), 0) for factors in below]
        return modular.agrees_at_fresh_points(
            circuit, shapes, [a.dense() for a in answers], wanted.passes
        )

    word = costs.KERNEL_WORD * max(wanted.passes, 1) if compiled else costs.FLINT_CALL
    seconds = source.seconds(compiled) + source.words * word + costs.startup() * compiled
    return Spot(source.detail + FRESH, seconds, agrees)
