"""The method that unrolls the umbral steps into a circuit. It is small if the poset is thin."""

import math
from functools import partial
from typing import Any

from umbral.circuits import evaluation
from umbral.circuits.circuit import Circuit
from umbral.circuits.evaluation import CircuitEstimate, Evaluation
from umbral.estimates.numerators import function_numerators, is_in_q_alone, substituted_numerators
from umbral.runtime.resources import require
from umbral.runtime.units import show_count
from umbral.tasks import costs
from umbral.tasks.kinds import Count, FirstTerms, Task
from umbral.tasks.methods import Context, Cost
from umbral.transfer.circuit.probing import Unrollings, builder_for
from umbral.transfer.circuit.unrolling import Pruning, Schedule, outgrown, unroll
from umbral.transfer.ordering import interfaces, quick_order, search_harder, usual_order

NAME = "umbral"
KERNELS = (
    "circuits.circuit",
    "circuits.kernel.machine",
    "circuits.kernel.residues",
    "transfer.circuit.unrolling_compiled",
)

# Working out the steps for each way to unroll them may take this long, and this share of the job.
_MOST_TABLE_SECONDS, _TABLE_SHARE, _WAYS = 5.0, 0.1, 4
# The search for an order of the elements may take this share of the best time so far. If it would
# take up to twice that, a quick order is used.
_ORDER_SHARE = 0.02
# A thinner order is worth seeking for a long job on a small poset that is not plainly hopeless.
_LONG_JOB, _IRREGULAR_SIZE, _WIDEST = 8.0, 200, 11


def applies(task: Task) -> bool:
    if isinstance(task, Count | FirstTerms):
        return all(task.diagram.weights)
    return is_in_q_alone(task) or not task.members


def costs_of(task: Task, context: Context) -> list[Cost]:
    if not _may_search(task, context, 2 * _ORDER_SHARE):
        return []
    if isinstance(task, Count):
        word = evaluation.count_word(task, context)
        estimate = _estimate(task, Pruning(leading=True), word, context)
        return evaluation.count_costs(task, estimate, context)
    if isinstance(task, FirstTerms):
        word = costs.series_word(task.terms, costs.series_bits(len(task.diagram), task.terms))
        estimate = _estimate(task, Pruning(cap=task.terms), word, context)
        return evaluation.series_costs(task, estimate)
    found = (
        (task, function_numerators(task, context))
        if is_in_q_alone(task)
        else substituted_numerators(task, context, zero_is_allowed=False)
    )
    if not found:
        return []
    built, wanted = found
    estimate = _estimate(built, Pruning(), wanted.kernel_word(context), context)
    return evaluation.numerator_costs(task, estimate, wanted, context)


def run(task: Task, work: Evaluation) -> Any:
    return task.answer(work.evaluate(work.build()))


def _may_search(task: Task, context: Context, share: float) -> bool:
    ordering = len(task.diagram) * costs.ORDERED_ELEMENT
    return ordering <= share * context.time_to_beat or not context.is_by_time_alone


def _estimate(task: Task, pruning: Pruning, word: float, context: Context) -> CircuitEstimate:
    """`word` is what evaluating a word will cost. The size is probed only if that may pay."""
    diagram, to_beat = task.diagram, context.time_to_beat
    order = (usual_order if _may_search(task, context, _ORDER_SHARE) else quick_order)(diagram)
    model, word = interfaces(diagram, order, pruning.cap), word + costs.UNROLL_WORD
    is_irregular = len(diagram) <= _IRREGULAR_SIZE and not task.members and model.widest <= _WIDEST
    if is_irregular and min(to_beat, model.nodes * word) > _LONG_JOB:
        order = search_harder(diagram)
        model = interfaces(diagram, order, pruning.cap)
    ways, tables = Unrollings(task, order, pruning, model.nodes, word), _WAYS * model.table_seconds
    words, slots, schedule = model.nodes + model.states, model.nodes / (len(diagram) + 1), None
    floor = max(model.nodes**costs.FLOOR_POWER, model.states)
    if floor * word < to_beat and context.machine.budget.fits(floor * costs.WORD_BYTES):
        if tables < min(to_beat * _TABLE_SHARE, _MOST_TABLE_SECONDS):
            words, slots, schedule, _ = ways.best(context)
        else:
            words *= 2
    return CircuitEstimate(
        f"the umbral circuit of about {show_count(words / costs.WORDS_PER_NODE)} nodes, "
        f"with interfaces of at most {model.widest}",
        words,
        min(slots, words),
        costs.PLAIN_UNROLL_WORD,
        costs.UNROLL_WORD * (1 + math.log2(1 + slots / costs.BUILT_SLOTS)),
        partial(_build, ways, schedule, words, context),
        setup=0 if schedule else tables,
    )


def _build(
    ways: Unrollings, schedule: Schedule | None, words: float, context: Context, compiled: bool
) -> Circuit:
    """If the circuit outgrows `words` and the time to beat, the planner falls back on that."""
    to_beat = context.time_to_beat
    each = ways.word if compiled else ways.word + costs.PLAIN_UNROLL_WORD
    most_words = max(to_beat / each, 2 * words)
    if schedule is None:
        # The plan had only the model. What the probe shows is acted on before anything is built.
        probe = ways.best(context._replace(time_to_beat=math.inf))
        if probe.words > most_words:
            raise outgrown()
        require(probe.words * costs.WORD_BYTES, "the umbral circuit")
        schedule = probe.schedule
    circuit = unroll(schedule, builder_for(ways.pruning, compiled), most_words)
    running = (ways.word - costs.UNROLL_WORD) * costs.slowdown(circuit.slots)
    if len(circuit.code) > 2 * words and len(circuit.code) * running > to_beat:
        raise outgrown()
    return circuit
