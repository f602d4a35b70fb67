"""What it costs to evaluate a circuit that is not yet built, on FLINT and on the modular kernel.

The modular kernel is imported only where it runs, since loading Numba outlasts a small job.
"""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly

from umbral.algebra.dense import polynomial_bytes
from umbral.algebra.rational import Rational
from umbral.circuits import exact
from umbral.circuits.bounds import Bounds, may_use_circle
from umbral.circuits.circuit import LANES, Circuit
from umbral.circuits.kernel import primes
from umbral.circuits.kronecker import Substitution
from umbral.tasks import costs
from umbral.tasks.kinds import Count, FirstTerms, Task
from umbral.tasks.methods import Context, Cost, QuickCheck

ON_FLINT, ON_KERNEL = " on FLINT", " on the modular kernel"
_LANE_BYTES = 8 * LANES
# The weight of the whole poset at the point of a check, which must fit a circuit's word.
_CHECK_DEGREE = 2**23


class CircuitEstimate(NamedTuple):
    """A circuit's estimated size, and how to build it: in plain Python, or compiled."""

    detail: str
    words: float
    slots: float
    plain_word: float  # seconds to build a word
    compiled_word: float | None  # None if there is no compiled builder
    build: Callable[[bool], Circuit]
    setup: float = 0.0
    live: float = 1.0  # the share of the words that the kernel runs
    build_for_check: Callable[[bool], Circuit] | None = None  # if `build` takes a shortcut

    def seconds(self, compiled: bool) -> float:
        return self.setup + self.words * ((compiled and self.compiled_word) or self.plain_word)

    def memory(self, compiled: bool) -> float:
        is_packed = compiled and self.compiled_word
        return self.words * (costs.WORD_BYTES if is_packed else costs.PLAIN_WORD_BYTES)

    def cost(
        self,
        suffix: str,
        seconds: float,
        memory: float,
        evaluate: Callable[[Circuit], list[Any]],
        compiled: bool = False,
        **fields: Any,
    ) -> Cost:
        """The cost of building, added to that of evaluating."""
        work = Evaluation(partial(self.build, compiled), evaluate)
        seconds, memory = seconds + self.seconds(compiled), memory + self.memory(compiled)
        return Cost(self.detail + suffix, seconds, memory, work, compiled, **fields)


class Evaluation(NamedTuple):
    """The work of a method that has a circuit."""

    build: Callable[[], Circuit]
    evaluate: Callable[[Circuit], list[Any]]


class Numerators(NamedTuple):
    """The numerators of a circuit's results. Their coefficients have about `bits` bits, and
    are provably at most `largest()` in size. For `passes`, see `exact.bounded`. With a
    `substitution`, the circuit is built on its compact weights, and `stand_in` is set to 1 last."""

    bounds: Sequence[Bounds]
    bits: float
    largest: Callable[[], Sequence[int]]
    passes: int = 0
    substitution: Substitution | None = None
    stand_in: str | None = None

    @property
    def unknowns(self) -> int:
        return max(known.unknowns for known in self.bounds)

    @property
    def primes(self) -> int:
        return math.ceil((self.bits + 1) / primes.BITS)

    @property
    def result_bytes(self) -> float:
        length = costs.capped(sum(known.degree + 1 for known in self.bounds))
        return costs.RESULT_COPIES * polynomial_bytes(length, max(self.bits, costs.WORD_BITS))

    @property
    def point_seconds(self) -> float:
        """Of interpolation, for each point and prime."""
        if may_use_circle(self.bounds):
            return costs.CIRCLE_POINT
        return costs.TRANSFORMED_POINT if self.substitution else costs.INTERPOLATED_POINT

    def kernel_word(self, context: Context) -> float:
        """What each word of the circuit costs the kernel, over all batches."""
        vectors = costs.capped(-(-self.unknowns // LANES) * self.primes)
        return context.on_threads(vectors * max(self.passes, 1) * costs.KERNEL_WORD, vectors)

    def on_flint(self, circuit: Circuit) -> list[Rational]:
        return self.rationals(exact.numerators(self._in_q(circuit), self.bounds))

    def on_kernel(self, circuit: Circuit) -> list[Rational]:
        from umbral.circuits.kernel import modular

        step = primes.TRANSFORM_STEP if self.substitution else 2
        return self.rationals(
            modular.numerators(self._in_q(circuit), self.bounds, self.largest(), self.passes, step)
        )

    def _in_q(self, circuit: Circuit) -> Circuit:
        change = self.substitution
        return change.applied(circuit, change.strides) if change else circuit

    def rationals(self, found: Iterable[list[fmpz]]) -> list[Rational]:
        """From the coefficients of each numerator."""
        if not self.substitution:
            return [
                Rational.in_q(fmpz_poly(w), b.denominator)
                for w, b in zip(found, self.bounds, strict=True)
            ]
        (image,) = found
        value = self.substitution.restored(image)
        if self.stand_in:
            return [value.substituted({self.stand_in: ()}).cancelled()]
        # In q alone, cancelling the repeated factors would take as long as all the rest.
        return [value.cancelled() if len(value.variables) > 1 else value]

    def check_at_a_point(
        self, task: Task, estimate: CircuitEstimate, compiled: bool
    ) -> QuickCheck | None:
        """The variables get powers of the point that have nothing to do with the strides."""
        if self.stand_in:
            return None

        def agrees(answer: object) -> bool:
            circuit = (estimate.build_for_check or estimate.build)(compiled)
            (p, g), powers = primes.fresh_point(), {"q": 1}
            if change := self.substitution:
                generator, most = random.Random(0), _CHECK_DEGREE // sum(change.totals) + 2
                powers = {name: generator.randrange(1, most) for name in change.variables}
                circuit = change.applied(circuit, list(powers.values()))
            if compiled:
                from umbral.circuits.kernel import modular

                values = modular.values_at(circuit, p, g, len(self.bounds), self.passes)
            else:
                values = exact.values_at(circuit, p, g)
            point = {name: pow(g, e, p) for name, e in powers.items()}
            return values == [f.residue(point, p) for f in task.results(answer)]

        word = costs.KERNEL_WORD * max(self.passes, 1) if compiled else costs.FLINT_CALL
        seconds = estimate.seconds(compiled) + estimate.words * word
        return QuickCheck(
            estimate.detail + " at a fresh prime and point", seconds, agrees, compiled
        )

    @property
    def restoring_seconds(self) -> float:
        return costs.capped(self.bounds[0].degree) * costs.RESTORED_TERM if self.substitution else 0


def flint_cost(task: Task, estimate: CircuitEstimate, wanted: Numerators) -> Cost:
    terms = costs.capped(wanted.unknowns)
    # The coefficients of the series outgrow those of its numerator.
    bits = wanted.bits + min(2 * math.sqrt(terms), 4 * len(wanted.bounds[-1].denominator))
    return estimate.cost(
        ON_FLINT,
        estimate.words * costs.series_word(terms, bits) + wanted.restoring_seconds,
        estimate.slots * polynomial_bytes(terms, bits) + wanted.result_bytes,
        wanted.on_flint,
        quick_check=wanted.check_at_a_point(task, estimate, compiled=False),
        assumes_bounds=True,
    )


def kernel_cost(
    task: Task, estimate: CircuitEstimate, wanted: Numerators, context: Context
) -> Cost:
    points = costs.capped(sum(known.unknowns for known in wanted.bounds)) * wanted.primes
    # For each vector of points, the kernel also makes a table, and multiplies by the denominator.
    table = costs.TABLE_WORDS * len(set(wanted.bounds[-1].denominator))
    words = estimate.words * estimate.live * costs.slowdown(estimate.slots) + table
    running = words * wanted.kernel_word(context) + wanted.restoring_seconds
    history = estimate.words * costs.HISTORY_SHARE if wanted.passes else 0
    return estimate.cost(
        ON_KERNEL,
        running + points * wanted.point_seconds,
        _LANE_BYTES * (estimate.slots + history) + wanted.result_bytes,
        wanted.on_kernel,
        compiled=True,
        quick_check=wanted.check_at_a_point(task, estimate, compiled=True),
        assumes_bounds=True,
    )


def numerator_costs(
    task: Task, estimate: CircuitEstimate, wanted: Numerators, context: Context
) -> list[Cost]:
    return [flint_cost(task, estimate, wanted), kernel_cost(task, estimate, wanted, context)]


def series_costs(task: FirstTerms, estimate: CircuitEstimate) -> list[Cost]:
    """Truncated series run on FLINT, whichever builder makes the circuit."""
    bits = costs.series_bits(len(task.diagram), task.terms)
    seconds = estimate.words * costs.series_word(task.terms, bits)
    memory = (estimate.slots + costs.RESULT_COPIES) * polynomial_bytes(task.terms, bits)
    suffix = f", cut at q^{task.terms},{ON_FLINT}"
    evaluate = partial(exact.series, terms=task.terms)
    builders = (False, True) if estimate.compiled_word else (False,)
    return [estimate.cost(suffix, seconds, memory, evaluate, compiled) for compiled in builders]


def count_word(task: Count, context: Context) -> float:
    """What each word costs the kernel in a count, where every lane has a prime of its own."""
    vectors = math.ceil((_factorial_bits(task) + 1) / primes.BITS / LANES)
    return context.on_threads(vectors * costs.KERNEL_WORD, vectors)


def count_costs(task: Count, estimate: CircuitEstimate, context: Context) -> list[Cost]:
    sizes, bits = task.sizes, _factorial_bits(task)

    def on_kernel(circuit: Circuit) -> list[int]:
        from umbral.circuits.kernel import modular

        return modular.counts(circuit, sizes, math.factorial(sizes[-1]))

    def agrees(answer: object) -> bool:
        from umbral.circuits.kernel import modular

        return modular.counts_agree_at_fresh_primes(
            estimate.build(True), sizes, task.results(answer)
        )

    seconds = estimate.words * count_word(task, context) + sizes[-1] * costs.LAYER
    check = QuickCheck(
        estimate.detail + " at fresh primes", estimate.seconds(True) + seconds, agrees, True
    )
    fractions = estimate.words * costs.FLINT_CALL * (1 + bits / costs.FRACTION_BITS)
    held = estimate.slots * (costs.FRACTION_BYTES + bits / 4)
    on_flint = partial(exact.counts, sizes=sizes)
    return [
        estimate.cost(ON_FLINT, fractions, held, on_flint, quick_check=check),
        estimate.cost(
            ON_KERNEL, seconds, _LANE_BYTES * estimate.slots, on_kernel, True, quick_check=check
        ),
    ]


def _factorial_bits(task: Count) -> float:
    return math.lgamma(len(task.diagram) + 2) / math.log(2)
