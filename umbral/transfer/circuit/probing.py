"""Size an umbral circuit by building its first layers. No formula is close enough.

The first layers of an irregular poset say little about the rest. So an estimate is also held
within a fixed factor of the upper bound from `envelopes`.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from posets.family import Family
from umbral.algebra.packing import Weighing
from umbral.tasks import costs
from umbral.tasks.kinds import Count, Task
from umbral.tasks.methods import Context
from umbral.transfer.circuit.envelopes import most_words
from umbral.transfer.circuit.unrolling import Builder, PlainBuilder, Pruning, Schedule, advance
from umbral.transfer.compiler import compile_family, whole_steps
from umbral.transfer.ordering import mirrored, upward
from umbral.transfer.steps import tabulate

# A circuit grows at least like this power of the model.
_LEAST_POWER = 0.6
# The words of the first probe, of a short one, and the most of any.
_FIRST, _SHORT, _MOST = 1500, 20_000, 5_000_000
# A closer look may take this share of the job, unless the other circuit is this much quicker.
_SHARE, _DOUBT = 0.1, 6
# Only a job longer than this can pay for loading the compiled builder.
_LONG_JOB, _BUILDER = 2.0, ["transfer.circuit.unrolling_compiled"]
# The usual ratio of the upper bound to the truth, and that of the closer bound.
_SLACK, _CLOSE_SLACK = 3, 1.7


class Probe(NamedTuple):
    words: float
    slots: float
    schedule: Schedule
    whole: bool


class Unrollings(NamedTuple):
    """The ways to unroll a task's steps. `nodes` is the model's count for this order of the
    elements, and `word` is what building and evaluating a word will cost."""

    task: Task
    order: Sequence[int]
    pruning: Pruning
    nodes: float
    word: float

    def best(self, context: Context) -> Probe:
        """The smallest circuit found. Its size is never far below the upper bound on it."""
        probe = self._smallest(context)
        if probe.whole or self.task.members or probe.words * self.word > context.time_to_beat:
            return probe
        if self.pruning.cap and set(self.task.diagram.weights) != {1}:
            # Heavy exponents soon reach the cap and merge, which the bound does not see.
            return probe
        words = costs.capped(most_words(probe.schedule, self.pruning, by_zeros=False)) / _SLACK
        moves = sum(len(row) for table in probe.schedule.trunk for row in table.moves)
        seconds = min(max(words, probe.words) * self.word, context.time_to_beat)
        if moves * costs.CLOSE_ENVELOPE_MOVE < min(_SHARE * seconds, _LONG_JOB):
            words = costs.capped(most_words(probe.schedule, self.pruning, True)) / _CLOSE_SLACK
        shortfall = max(words / probe.words, 1)
        return probe._replace(words=probe.words * shortfall, slots=probe.slots * shortfall)

    def _smallest(self, context: Context) -> Probe:
        """Probe ever further, with fewer candidates, while that is cheap beside the job."""
        schedules, most, compiled, to_beat = self._schedules(), _FIRST, False, context.time_to_beat
        while True:
            probes = [_probe(schedule, self.pruning, compiled, most) for schedule in schedules]
            probes.sort(key=lambda probe: probe.words)
            best, most = probes[0], 4 * most
            if not best.whole and 2 * self.nodes > best.words > most:
                # The first layers of an irregular poset are its thinnest, so after a short probe
                # meet the model halfway.
                shortfall = (2 * self.nodes / best.words) ** min(math.sqrt(_SHORT / most), 0.5)
                best = best._replace(words=best.words * shortfall, slots=best.slots * shortfall)
            schedules = [probe.schedule for probe in probes[: max(len(probes) // 2, 2)]]
            building = min(best.words * costs.PLAIN_UNROLL_WORD, context.startup)
            seconds = min(best.words * self.word + building, to_beat)
            compiled = seconds > _LONG_JOB + context.compiling(_BUILDER) / _SHARE
            each = 10 * costs.UNROLL_WORD if compiled else costs.PLAIN_UNROLL_WORD
            affordable = most * len(schedules) * each < _SHARE * seconds and most <= _MOST
            if best.whole or not affordable or best.words * self.word > _DOUBT * to_beat:
                return best
            loading = costs.STARTUP_BYTES if compiled else 0
            if not context.machine.budget.fits(100 * most + loading):
                return best

    def _schedules(self) -> list[Schedule]:
        """The ways to unroll the steps. Their sizes differ greatly. A count may use the dual."""
        diagram, members = self.task.diagram, self.task.members
        is_count = isinstance(self.task, Count)
        if members and members.weighing:
            families = [members.family, *([members.family.dual()] if is_count else [])]
            return [_shared(family, members.ns, members.weighing) for family in families]
        ways = [(diagram, self.order)]
        if is_count:
            ways.append((diagram.dual(), [len(diagram) - 1 - v for v in self.order]))
        ways += [(d, mirrored(d, order)) for d, order in ways]
        ways += [(d, up) for d, order in ways if (up := upward(d, order)) and up != order]
        chains = (tabulate(whole_steps(*way)) for way in ways)
        return [Schedule(tables[::-1], [len(tables)]) for tables in chains]


def _shared(family: Family, ns: Sequence[int], weighing: Weighing) -> Schedule:
    compiled = compile_family(family, weighing)
    period, depths = len(family.repeat), [n - family.first for n in ns]
    trunk = list(reversed(compiled.end[depths[-1] % period] or ()))
    positions = [len(trunk)]
    for i in reversed(range(depths[-1])):
        trunk += reversed(compiled.repeat[i % period])
        positions.append(len(trunk))
    return Schedule(trunk, [positions[depth] for depth in depths], compiled.start[::-1])


def _probe(schedule: Schedule, pruning: Pruning, compiled: bool, most: float) -> Probe:
    """Build the first layers, and extrapolate from how they follow the model."""
    layers, undone = [], 0
    for table in schedule.trunk:
        k = len(table.step.keep)
        reach = min(undone, (pruning.cap or undone) * max(k, 1) // 2)
        layers.append(costs.capped(math.comb(reach + k, k) * sum(map(len, table.moves))) + 1)
        undone += table.step.weight is not None
    model = list(accumulate(layers))
    built, builder = [], builder_for(pruning, compiled)
    for _ in advance(schedule, builder):
        built.append(max(builder.words, 1))
        if builder.words > most:
            break
    if not built:
        return Probe(builder.words + 1, 1, schedule, True)
    end = len(built) - 1
    middle = next(i for i in range(end + 1) if 8 * built[i] >= built[end])
    middle, power = min(middle, max(end - 1, 0)), 1.0
    if middle < end:
        power = math.log(built[end] / built[middle]) / math.log(model[end] / model[middle])
    # The less is built, the less its growth is trusted over the model's.
    trust = math.log(built[end] + 1) / math.log(model[-1] + built[end])
    power = min(max(power, _LEAST_POWER), 1) * trust + (1 - trust)
    words = built[end] * (model[-1] / model[end]) ** power
    return Probe(words, words * max(layers) / model[-1] / 3, schedule, len(built) == len(model))


def builder_for(pruning: Pruning, compiled: bool) -> Builder:
    if not compiled:
        return PlainBuilder(pruning)
    from umbral.transfer.circuit.unrolling_compiled import CompiledBuilder

    return CompiledBuilder(pruning)
