"""Order ideals, counted by weight."""

from umbral.algebra.packing import Weighing
from umbral.counting.asking import ask
from umbral.counting.subjects import Subject, finite
from umbral.lattice.size import require_closure
from umbral.runtime.resources import Resources
from umbral.tasks.kinds import Ideals
from umbral.tasks.methods import Context, Route
from umbral.values.generating_function import GeneratingFunction


def ideal_polynomial(
    subject: Subject,
    n: int | None = None,
    *,
    by_size: bool = False,
    method: str = "auto",
    check: bool = False,
    resources: Resources | None = None,
) -> GeneratingFunction:
    """The sum of the weights of the order ideals; with `by_size`, every weight is taken as 1.

    >>> ideal_polynomial("2x2")
    1 + q + 2*q^2 + q^3 + q^4
    """
    return ask(ideals_route, "ideals", (subject, n, by_size), method, check, resources)


def ideals_route(
    context: Context, subject: Subject, n: int | None, by_size: bool
) -> Route[GeneratingFunction]:
    poset = finite(subject, n)
    weighing = Weighing(plain=True) if by_size else Weighing.of([poset])
    diagram = weighing.diagram(poset)
    require_closure(diagram)
    return context.route(Ideals(diagram, weighing.variables)).then(GeneratingFunction)
