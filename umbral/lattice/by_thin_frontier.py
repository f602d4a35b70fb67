"""`by_frontier` with no search, so that a long thin poset does not wait for Steiner's realiser."""

from umbral.lattice import by_frontier
from umbral.lattice.by_steiner import incomparable_pairs
from umbral.tasks import costs
from umbral.tasks.kinds import Ideals
from umbral.tasks.methods import Context, Cost

NAME, run = by_frontier.NAME, by_frontier.run


def applies(task: Ideals) -> bool:
    return incomparable_pairs(task.diagram) > costs.MANY_PAIRS


def costs_of(task: Ideals, context: Context) -> list[Cost]:
    return by_frontier.costs_of(task, context._replace(time_to_beat=0))
