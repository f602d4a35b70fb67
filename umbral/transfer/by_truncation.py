"""The method that runs the umbral steps on series in several variables, cut at a power of q."""

from typing import Any

from umbral.algebra.packing import degree_in_q, ranked_by_degree
from umbral.algebra.rational import Rational, coefficients_in_q
from umbral.algebra.shifts import truncated_shifts
from umbral.circuits import exact
from umbral.lattice.poles import truncated_terms
from umbral.tasks import costs
from umbral.tasks.kinds import Expansion
from umbral.tasks.methods import Context, Cost
from umbral.transfer.by_arrays import arrays_for
from umbral.transfer.compiler import whole_steps
from umbral.transfer.ordering import interfaces, usual_order
from umbral.transfer.steps import tabulate
from umbral.transfer.unrolling import PlainBuilder, Pruning, Schedule, unroll

NAME = "umbral"


def applies(task: Expansion) -> bool:
    """Without a bound, each geometric series must have a power of q in its ratio."""
    return task.bound is not None or all(map(degree_in_q, task.diagram.weights))


def costs_of(task: Expansion, context: Context) -> list[Cost]:
    """On a circuit; or, for bounded parts, on arrays."""
    diagram, terms = task.diagram, truncated_terms(task)
    word, value_bytes = costs.truncated_word(terms), terms * costs.TRUNCATED_TERM_BYTES
    if task.bound is not None:
        entries, largest, detail = arrays_for(diagram, [task.bound])
        seconds = costs.ARRAY_COPIES * entries * word + costs.NUMPY_STARTUP
        memory = costs.ARRAY_COPIES * largest * value_bytes
    else:
        model = interfaces(diagram, usual_order(diagram), task.terms)
        words = model.nodes * costs.WORDS_PER_NODE
        detail = f"the umbral circuit, with interfaces of at most {model.widest}"
        seconds = model.table_seconds + words * (costs.PLAIN_UNROLL_WORD + word)
        memory = words * costs.PLAIN_WORD_BYTES + model.nodes / (len(diagram) + 1) * value_bytes
    return [Cost(f"{detail}, cut at q^{task.terms}", seconds, memory)]


def run(task: Expansion, _: Any) -> list[Rational]:
    diagram, order = task.diagram, usual_order(task.diagram)
    shifts = truncated_shifts(task.variables, task.terms)
    if task.bound is not None:
        from umbral.transfer.arrays import bounded_sum

        value = bounded_sum(diagram, order, task.bound, shifts.one, shifts.shift)
    else:
        weights, cap = ranked_by_degree(diagram.weights, task.terms, task.variables)
        tables = tabulate(whole_steps(diagram.weighted(weights), order))
        circuit = unroll(Schedule(tables[::-1], [len(tables)]), PlainBuilder(Pruning(cap)))
        value = exact.truncated(circuit, shifts, task.terms)
    return coefficients_in_q(shifts.finish(value), task.terms)
