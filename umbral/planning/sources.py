"""The two circuits, sized before they are built."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from posets.errors import TooLargeError
from posets.labelling import find_labelling
from posets.structure import chain_cover
from posets.symmetry import automorphisms
from umbral.circuits.circuit import Circuit
from umbral.circuits.filters import plain_filter_circuit
from umbral.circuits.unrolled import (
    BYTES_PER_PLAIN_WORD,
    OUTGROWN,
    Unrolling,
    unroll,
)
from umbral.planning import costs
from umbral.planning.lattice_size import lattice_size, light_ideals
from umbral.planning.members import Members
from umbral.planning.probing import best_sweep, builder_for
from umbral.planning.units import show_count
from umbral.runtime.resources import current
from umbral.transfer.ordering import layer_model, layer_models, live_sets

# No circuit that we have met has fewer words than the model has nodes to this power.
_FLOOR_POWER = 0.8
_MOST_TABLE_SECONDS = 5.0
_SYMMETRY_MATTERS = 200_000
# A thinner order is worth seeking for a long job on a small poset that is not plainly hopeless.
_LONG_JOB, _IRREGULAR_SIZE, _WIDEST = 8.0, 200, 11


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
    live: float = 1.0  # the share of the words that the kernel runs
    without_symmetry: Callable[[], Circuit] | None = None  # for a check

    def seconds(self, compiled: bool) -> float:
        return self.setup + self.words * ((compiled and self.fast_word) or self.plain_word)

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

    def build(compiled: bool, symmetric: bool = True) -> Circuit:
        if compiled and labels is not None:
            from umbral.kernels.filters import filter_circuit

            return filter_circuit(diagram, labels, taps, symmetric)
        return plain_filter_circuit(diagram, taps, cap)

    return Source(
        "ideals",
        f"the ideal lattice of about {show_count(ideals)} ideals",
        3 * covers + 2 * ideals,
        widest * covers / ideals / (4 if labels is not None else 1),
        costs.PLAIN_FILTER_WORD * (1 + len(diagram) / 2000),
        None if labels is None else costs.FILTER_WORD,
        build,
        live=0.55 if labels and _SYMMETRY_MATTERS < ideals < 1e10 and automorphisms(diagram) else 1,
        without_symmetry=lambda: build(True, symmetric=False),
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
    nodes = layer_models(diagram, members.order, cap or math.inf)
    # Steps that recur are tabulated once, and tend to have the same number of states.
    states = {layer_model(diagram, s, 0) for s in sets}
    widest = max((s.bit_count() for s in sets), default=0)
    return Interfaces(costs.bounded(sum(nodes)), costs.bounded(3 * sum(states)), widest)


def umbral_source(members: Members, unrolling: Unrolling, per_word: float, rival: float) -> Source:
    """`per_word` is what evaluating a word will cost, and `rival` the time to beat."""
    model = interfaces(members, unrolling.cap)
    per_word += costs.UNROLL_WORD
    irregular = members.sizes[-1] <= _IRREGULAR_SIZE and len(members.sizes) == 1
    if irregular and min(rival, model.nodes * per_word) > _LONG_JOB and model.widest <= _WIDEST:
        members.search_harder()
        model = interfaces(members, unrolling.cap)
    words, slots, chosen = model.nodes + model.states, model.nodes / (members.sizes[-1] + 1), None
    floor = max(model.nodes**_FLOOR_POWER, model.states)
    promising = floor * per_word < rival and current().budget.fits(floor * costs.BYTES_PER_WORD)
    if promising and 4 * model.table_seconds < min(rival / 10, _MOST_TABLE_SECONDS):
        words, slots, chosen, _ = best_sweep(
            members.sweeps(), unrolling, model.nodes, per_word, rival
        )
    elif promising:
        words *= 2

    def build(compiled: bool) -> Circuit:
        sweep = (
            chosen or best_sweep(members.sweeps(), unrolling, model.nodes, per_word, math.inf).sweep
        )
        # If the circuit turns out to cost what its rival does, the planner falls back on that.
        each = per_word if compiled else per_word + costs.PLAIN_UNROLL_WORD
        circuit = unroll(sweep, builder_for(unrolling, compiled), max(rival / each, 2 * words))
        remaining = (
            len(circuit.code) * (per_word - costs.UNROLL_WORD) * costs.slowdown(circuit.slots)
        )
        if len(circuit.code) > 2 * words and remaining > rival:
            raise TooLargeError(OUTGROWN)
        return circuit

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
