"""The method that counts ideals by listing them, a layer at a time.

It is seldom the quickest. It is here as the witness that `--check` needs, since it shares nothing
with the others.
"""

from collections import Counter

from umbral.algebra.packing import unpack
from umbral.algebra.rational import Rational
from umbral.estimates.size import lattice_size
from umbral.lattice.layers import filter_layers
from umbral.runtime.units import show_count
from umbral.tasks import costs
from umbral.tasks.kinds import Ideals
from umbral.tasks.methods import Context, Cost

NAME = "ideals"


def applies(task: Ideals) -> bool:
    return True


def costs_of(task: Ideals, context: Context) -> list[Cost]:
    ideals, covers, widest = lattice_size(task.diagram)
    memory = costs.LAYERS_HELD * widest * (costs.PLAIN_FILTER_BYTES + len(task.diagram) / 2)
    detail = f"listing about {show_count(ideals)} ideals"
    return [Cost(detail, covers * costs.PLAIN_FILTER / 2, memory)]


def run(task: Ideals, _: None) -> Rational:
    dual = task.diagram.dual()
    weights = Counter(dual.weigh(ideal) for layer in filter_layers(dual) for ideal in layer)
    return Rational.of({unpack(w, task.variables): count for w, count in weights.items()})
