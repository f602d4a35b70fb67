"""For each kind of task, the methods that can solve it. A new method needs a line here.

Methods are costed in this order, and only until one is final or quick, so the cheap ones go first.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from umbral.counting.editions import able_to_resume
from umbral.counting.reductions import (
    by_members,
    by_pairs,
    by_shifting,
    by_small_bounds,
    by_whole_function,
)
from umbral.infinite import by_search
from umbral.lattice.circuit import by_filters, by_light_filters
from umbral.lattice.connected import by_connected
from umbral.lattice.descents import by_descents
from umbral.lattice.ideals import by_frontier, by_listing, by_steiner
from umbral.lattice.paths import by_narrow_paths, by_paths
from umbral.lattice.ranks import by_precedence
from umbral.lattice.sweep import by_sweep
from umbral.planning.choice import choose
from umbral.products.hook_lengths import by_box, by_hooks
from umbral.products.skew import by_determinant
from umbral.products.splitting import by_splitting
from umbral.products.trees import by_tree
from umbral.tasks.kinds import (
    BoundedParts,
    Count,
    Eulerian,
    Expansion,
    FirstTerms,
    Function,
    Ideals,
    Pairs,
    Task,
)
from umbral.tasks.methods import ANY, AUTO, Context, Method, Route
from umbral.transfer.circuit import by_unrolling
from umbral.transfer.direct import by_arrays, by_steps, by_truncation


class Table(NamedTuple):
    methods: Sequence[Method]
    advice: str  # for when no method is feasible
    sharing: Sequence[Method] = ()  # those that serve a range of members with one circuit


TABLES: dict[type[Task], Table] = {
    Count: Table(
        [
            by_narrow_paths,
            by_hooks,
            by_splitting,
            by_determinant,
            by_tree,
            by_sweep,
            by_paths,
            by_connected,
            by_unrolling,
        ],
        "try a smaller poset; counting linear extensions is #P-hard, and this one is too wide",
        sharing=[by_narrow_paths, by_sweep, by_paths, by_unrolling],
    ),
    Pairs: Table([by_precedence, by_pairs], "try a smaller poset, or one pair with --before"),
    Function: Table(
        [
            by_hooks,
            by_determinant,
            by_splitting,
            by_shifting,
            by_sweep,
            by_filters,
            by_descents,
            by_unrolling,
            by_steps,
        ],
        "try a smaller poset, --factor if it is a product, `series` for the first terms, or "
        "`extensions` for the count",
        sharing=[by_shifting, by_sweep, by_descents, by_filters, by_unrolling],
    ),
    FirstTerms: Table(
        [
            by_splitting,
            by_shifting,
            by_filters,
            by_search,
            by_unrolling,
            by_truncation,
            by_whole_function,
        ],
        "try fewer terms",
    ),
    Expansion: Table(
        [by_light_filters, by_truncation, by_whole_function], "try fewer terms, or fewer variables"
    ),
    BoundedParts: Table(
        [by_small_bounds, by_box, by_splitting, by_shifting, by_filters, by_arrays],
        "try a smaller poset or bound, or `order-polynomial` for the counts alone",
    ),
    Eulerian: Table(
        [by_splitting, by_shifting, by_tree, by_sweep, by_descents, by_filters, by_arrays],
        "try a smaller poset, or `gf --max-part` with a small bound",
    ),
    Ideals: Table(
        [by_splitting, by_frontier, by_steiner, by_listing],
        "try a smaller poset; this one is wide, and its dimension is above 2",
    ),
}
_NAMES = {method.NAME for table in TABLES.values() for method in table.methods}
METHODS = (AUTO, *sorted(_NAMES - {AUTO, ANY}, reverse=True))
"""What `method=` and `--method` take."""


def route_to(task: Task, context: Context) -> Route[Any]:
    methods, advice, sharing = TABLES[type(task)]
    if task.members:
        methods = [by_members, *(sharing if task.members.weighing else ())]
    return choose(able_to_resume(methods, task, context), advice, task, context)
