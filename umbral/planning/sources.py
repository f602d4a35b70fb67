"""The two circuits, sized before they are built."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from posets.labelling import find_labelling
from posets.structure import chain_cover
from umbral.circuits.circuit import Circuit
from umbral.circuits.filters import plain_filter_circuit
from umbral.circuits.unrolled import (
    BYTES_PER_PLAIN_WORD,
    Builder,
    PlainBuilder,
    Sweep,
    Unrolling,
    advance,
    unroll,
)
from umbral.planning import costs
from umbral.planning.lattice_size import lattice_size, light_ideals
from umbral.planning.members import Members
from umbral.planning.routes import show_count
from umbral.runtime.resources import current
from umbral.transfer.ordering import layer_model, live_sets

# The words that a first probe may build, and the most for any probe.
_SMALL_PROBE, _LARGE_PROBE = 12_000, 5_000_000
# A closer look may take this share of a long job, if the first probe leaves the choice in doubt.
_PROBE_SHARE, _DOUBT, _LONG_JOB = 0.02, 8, 2.5
# The model of a layer overstates a large circuit by at most this power.
_MODEL_POWER = 0.6
_MOST_TABLE_SECONDS = 5.0


@dataclass(frozen=True)
class Source:
    """A circuit that can be built: in plain Python always, and compiled if `fast`."""

    method: str
    detail: str
    words: float
    slots: float
    plain_word: float
    fast_word: float | None
    build: Callable[[bool], Circuit]
    setup: float = 0.0

    def seconds(self, compiled: bool) -> float:
        return self.setup + self.words * (compiled and self.fast_word or self.plain_word)

    def memory(self, compiled: bool) -> float:
        fast = compiled and self.fast_word
        return self.words * (costs.BYTES_PER_WORD if fast else BYTES_PER_PLAIN_WORD)


def ideal_source(members: Members, cap: int | None = None) -> Source | None:
    """With `cap`, the circuit of a truncated series."""
    if (nest := members.nest()) is None:
        return None
    diagram, taps = nest
    labels = find_labelling(diagram) if cap is None else None
    if cap is None:
        ideals, covers, widest = lattice_size(diagram)
    else:
        ideals = light_ideals(diagram.dual(), cap)
        degree = min(1 + math.log2(ideals) / 2, len(chain_cover(diagram)))
        covers, widest = ideals * degree, ideals / 4

    def build(compiled: bool) -> Circuit:
        if compiled and labels is not None:
            from umbral.kernels.filters import filter_circuit

            return filter_circuit(diagram, labels, taps)
        return plain_filter_circuit(diagram, taps, cap)

    return Source(
        "ideals",
        f"the ideal lattice of about {show_count(ideals)} ideals",
        3 * covers + 2 * ideals,
        1.5 * widest * covers / ideals,
        costs.PLAIN_FILTER_WORD * (1 + len(diagram) / 2000),
        None if labels is None else costs.FILTER_WORD,
        build,
    )


class Interfaces(NamedTuple):
    """A thin order as the model sees it: nodes and states in all, and the most live elements."""

    nodes: float
    states: float
    widest: int

    @property
    def table_seconds(self) -> float:
        return self.states * (self.widest + 1) * costs.TABLE_MOVE


def interfaces(members: Members, cap: int | None = None) -> Interfaces:
    diagram = members.largest
    sets = live_sets(diagram, members.order)
    reach = cap or sum(diagram.weights)
    nodes = (layer_model(diagram, s, min(len(sets) - i, reach)) for i, s in enumerate(sets))
    # Steps that recur are tabulated once, and tend to have the same number of states.
    states = {layer_model(diagram, s, 0) for s in sets}
    widest = max((s.bit_count() for s in sets), default=0)
    return Interfaces(costs.bounded(sum(nodes)), costs.bounded(3 * sum(states)), widest)


def umbral_source(members: Members, unrolling: Unrolling, per_word: float, rival: float) -> Source:
    """`per_word` is what evaluating a word will cost, and `rival` the time to beat."""
    model = interfaces(members, unrolling.cap)
    per_word += costs.UNROLL_WORD
    words, slots, chosen = model.nodes + model.states, model.nodes / (members.sizes[-1] + 1), None
    floor = max(model.nodes**_MODEL_POWER, model.states)
    promising = floor * per_word < rival and current().budget.fits(floor * costs.BYTES_PER_WORD)
    if promising and 4 * model.table_seconds < min(rival / 3, _MOST_TABLE_SECONDS):
        first = min(max(_PROBE_SHARE * rival / 8 / costs.PLAIN_UNROLL_WORD, _SMALL_PROBE / 8), _SMALL_PROBE)
        probes = _probes(members.sweeps(), unrolling, first, compiled=False)
        seconds = probes[0].words * per_word
        allowance = min(_PROBE_SHARE * min(seconds, rival) / costs.UNROLL_WORD, _LARGE_PROBE)
        close = min(seconds, rival) > _LONG_JOB and seconds < _DOUBT * rival and not probes[0].whole
        if close and current().budget.fits(costs.startup_bytes() + 100 * allowance):
            finalists = [probe.sweep for probe in probes[:2]]
            probes = _probes(finalists, unrolling, allowance, compiled=True)
        words, slots, chosen, _ = probes[0]
    elif promising:
        words = math.sqrt(words * floor)

    def build(compiled: bool) -> Circuit:
        sweep = chosen or _probes(members.sweeps(), unrolling, _SMALL_PROBE, compiled=False)[0].sweep
        return unroll(sweep, _builder(unrolling, compiled))

    return Source(
        "umbral",
        f"the umbral circuit of about {show_count(words / 6)} nodes, "
        f"with interfaces of at most {model.widest}",
        words,
        min(slots, words),
        costs.PLAIN_UNROLL_WORD,
        costs.UNROLL_WORD,
        build,
        0 if chosen else 4 * model.table_seconds,
    )


class _Probe(NamedTuple):
    words: float
    slots: float
    sweep: Sweep
    whole: bool


def _probes(sweeps: Sequence[Sweep], unrolling: Unrolling, most: float, *, compiled: bool) -> list[_Probe]:
    found = (_probe(sweep, unrolling, _builder(unrolling, compiled), most) for sweep in sweeps)
    return sorted(found, key=lambda probe: probe.words)


def _probe(sweep: Sweep, unrolling: Unrolling, builder: Builder, most: float) -> _Probe:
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
        return _Probe(builder.words + 1, 1, sweep, True)
    end = len(built) - 1
    middle = next(i for i in range(end + 1) if 8 * built[i] >= built[end])
    middle, power = min(middle, max(end - 1, 0)), 1.0
    if middle < end:
        power = math.log(built[end] / built[middle]) / math.log(model[end] / model[middle])
    words = built[end] * (model[-1] / model[end]) ** min(max(power, _MODEL_POWER), 1)
    return _Probe(words, words * max(layers) / model[-1] / 3, sweep, len(built) == len(model))


def _builder(unrolling: Unrolling, compiled: bool) -> Builder:
    if not compiled:
        return PlainBuilder(unrolling)
    from umbral.kernels.unrolling import CompiledBuilder

    return CompiledBuilder(unrolling)
