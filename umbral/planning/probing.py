"""Size an umbral circuit by building its first layers. No formula is close enough."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from umbral.circuits.unrolled import Builder, PlainBuilder, Sweep, Unrolling, advance
from umbral.planning import costs
from umbral.runtime.resources import current

# A circuit grows at least like this power of the model.
_LEAST_POWER = 0.6
# The words of the first probe, of a short one, and the most of any.
_FIRST, _SHORT, _MOST = 1500, 20_000, 5_000_000
# A closer look may take this share of the job, unless the other circuit is this much quicker.
_SHARE, _DOUBT = 0.1, 6
# Only a job longer than this can pay for loading the compiled builder.
_LONG_JOB = 2.0


class Probe(NamedTuple):
    words: float
    slots: float
    sweep: Sweep
    whole: bool


def best_sweep(
    sweeps: Sequence[Sweep], unrolling: Unrolling, nodes: float, per_word: float, rival: float
) -> Probe:
    """Probe ever further, with fewer candidates, while that is cheap beside the job.

    `nodes` is the model's count. The other arguments are those of `umbral_source`.
    """
    most, compiled = _FIRST, False
    while True:
        probes = sorted(
            (_probe(sweep, unrolling, builder_for(unrolling, compiled), most) for sweep in sweeps),
            key=lambda probe: probe.words,
        )
        best, most = probes[0], 4 * most
        if not best.whole and 2 * nodes > best.words > most:
            # The first layers of an irregular poset are its thinnest, so after a short probe
            # meet the model halfway.
            excess = (2 * nodes / best.words) ** min(math.sqrt(_SHORT / most), 0.5)
            best = best._replace(words=best.words * excess, slots=best.slots * excess)
        sweeps = [probe.sweep for probe in probes[: max(len(probes) // 2, 2)]]
        seconds = min(
            best.words * (per_word + costs.PLAIN_UNROLL_WORD),
            best.words * per_word + costs.startup(),
        )
        compiled = min(seconds, rival) > _LONG_JOB
        cost = (
            most * len(sweeps) * (10 * costs.UNROLL_WORD if compiled else costs.PLAIN_UNROLL_WORD)
        )
        affordable = cost < _SHARE * min(seconds, rival) and most <= _MOST
        if best.whole or not affordable or best.words * per_word > _DOUBT * rival:
            return best
        if not current().budget.fits(100 * most + costs.startup_bytes() * compiled):
            return best


def _probe(sweep: Sweep, unrolling: Unrolling, builder: Builder, most: float) -> Probe:
    """Build the first layers, and extrapolate from how they follow the model."""
    layers, undone = [], 0
    for table in sweep.trunk:
        k = len(table.step.keep)
        reach = min(undone, (unrolling.cap or undone) * max(k, 1) // 2)
        layers.append(costs.bounded(math.comb(reach + k, k) * sum(map(len, table.moves))) + 1)
        undone += table.step.weight is not None
    model = list(accumulate(layers))
    built = []
    for _ in advance(sweep, builder):
        built.append(max(builder.words, 1))
        if builder.words > most:
            break
    if not built:
        return Probe(builder.words + 1, 1, sweep, True)
    end = len(built) - 1
    middle = next(i for i in range(end + 1) if 8 * built[i] >= built[end])
    middle, power = min(middle, max(end - 1, 0)), 1.0
    if middle < end:
        power = math.log(built[end] / built[middle]) / math.log(model[end] / model[middle])
    # The less is built, the less its growth is trusted over the model's.
    trust = math.log(built[end] + 1) / math.log(model[-1] + built[end])
    power = min(max(power, _LEAST_POWER), 1) * trust + (1 - trust)
    words = built[end] * (model[-1] / model[end]) ** power
    return Probe(words, words * max(layers) / model[-1] / 3, sweep, len(built) == len(model))


def builder_for(unrolling: Unrolling, compiled: bool) -> Builder:
    if not compiled:
        return PlainBuilder(unrolling)
    from umbral.kernels.unrolling import CompiledBuilder

    return CompiledBuilder(unrolling)
