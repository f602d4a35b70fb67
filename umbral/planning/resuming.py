"""A checkpoint names the route that wrote it, so that no change of plan leaves its work unused."""

from collections.abc import Sequence

from umbral.runtime.checkpoint import EDITION, fingerprint
from umbral.tasks.kinds import Task
from umbral.tasks.methods import AUTO, Context, Cost, Method


def in_order(methods: Sequence[Method], task: Task, context: Context) -> Sequence[Method]:
    """The method that was taken before is costed first."""
    saved = _saved(task, context)
    return sorted(methods, key=lambda method: _name(method) != saved) if saved else methods


def was_taken(method: Method, cost: Cost, task: Task, context: Context) -> bool:
    return cost.is_compiled and _saved(task, context) == _name(method)


def record(method: Method, cost: Cost, task: Task, context: Context) -> None:
    """Only a compiled route saves anything."""
    checkpoint = context.machine.checkpoint
    is_saving = cost.is_compiled and not cost.saves_nothing
    if not checkpoint or checkpoint.edition != EDITION:
        return
    if is_saving and not was_taken(method, cost, task, context):
        checkpoint.save(_piece(task), [_name(method)])


def _saved(task: Task, context: Context) -> bytes | None:
    checkpoint = context.machine.checkpoint
    if not checkpoint or context.method != AUTO:
        return None
    parts = checkpoint.load(_piece(task))
    return bytes(parts[0]) if parts else None


def _name(method: object) -> bytes:
    return str(getattr(method, "__name__", "")).rpartition(".")[2].encode()


def _piece(task: Task) -> str:
    diagram = task.diagram
    weights = list(map(hex, diagram.weights))
    return "route_" + fingerprint(
        (type(task).__name__, diagram.lower, sorted(diagram.strict), weights)
    )
