"""Find a thin chain of grafts: an order of adding elements that keeps few of them live."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from posets.diagram import Diagram, bits, mask_of, sort_topologically
from posets.order.structure import breadth_first, candidate_orders
from umbral.estimates.size import require_closure
from umbral.tasks import costs
from umbral.tasks.remembering import remembered

# The beam holds about this many partial orders over all its levels, for each unit of effort.
_PARTIAL_ORDERS, _HARD = 600, 12
_WIDEST_BEAM = 16
# Up to this size any element may come next, not only a neighbour of a live one.
_SMALL = 64
_MOST_CANDIDATES = 32
# How many steps a wide interface is expected to last.
_LOOKAHEAD = 3
# An element with several relations still to come will widen the interface before it leaves.
# The wide beam of a small poset sees that for itself.
_PENDING_FACTOR, _MOST_PENDING = 2.0, 3
# With more live elements than this, the states alone outgrow any memory.
HOPELESS = 40


class _Partial(NamedTuple):
    rank: float
    cost: float
    placed: int
    live: int
    last: int
    parent: "_Partial | None"


def layer_model(diagram: Diagram, live: int, remaining: int) -> float:
    """About how many nodes a circuit has where these are live and so many elements remain."""
    k = live.bit_count()
    if k > HOPELESS:
        return 1e150 * k
    # The hook formula, which is exact for forests, stands in for the number of states.
    members = list(bits(live))
    hooks = max(
        math.prod([(closure[v] & live).bit_count() for v in members])
        for closure in (diagram.down, diagram.up)
    )
    return float(math.factorial(k) / hooks * math.comb(remaining + k, k))


def layer_models(diagram: Diagram, order: Sequence[int], cap: float = math.inf) -> list[float]:
    """The model of each layer, where exponents stop at `cap`."""
    sets = live_sets(diagram, order)
    return [layer_model(diagram, live, int(min(len(sets) - i, cap))) for i, live in enumerate(sets)]


class Interfaces(NamedTuple):
    """A thin order as the model sees it: nodes and states in all, and the most live elements."""

    nodes: float
    states: float
    widest: int

    @property
    def table_seconds(self) -> float:
        return self.states * (self.widest + 1) * costs.TABLE_MOVE


def interfaces(diagram: Diagram, order: Sequence[int], cap: int | None = None) -> Interfaces:
    sets, nodes = live_sets(diagram, order), layer_models(diagram, order, cap or math.inf)
    # Steps that recur are tabulated once, and tend to have the same number of states.
    states = {layer_model(diagram, s, 0) for s in sets}
    widest = max((s.bit_count() for s in sets), default=0)
    return Interfaces(costs.capped(sum(nodes)), costs.capped(3 * sum(states)), widest)


@remembered
def usual_order(diagram: Diagram) -> list[int]:
    require_closure(diagram)
    return thin_order(diagram)


def quick_order(diagram: Diagram) -> list[int]:
    """The best of a few plain sweeps, with no search."""
    require_closure(diagram)
    return _thinnest(diagram, candidate_orders(diagram))


def search_harder(diagram: Diagram) -> list[int]:
    """Spend about a second on a thinner order."""
    return _thinnest(diagram, [usual_order(diagram), thin_order(diagram, effort=_HARD)])


def _thinnest(diagram: Diagram, orders: Iterable[list[int]]) -> list[int]:
    return min(orders, key=lambda order: sum(layer_models(diagram, order)))


def thin_order(
    diagram: Diagram, inputs: Sequence[int] = (), outputs: Sequence[int] = (), effort: int = 1
) -> list[int]:
    """An order of all elements but `inputs`, by beam search. The `outputs` stay live."""
    size = len(diagram)
    adjacent = [mask_of(row) for row in diagram.neighbours]
    everything, pinned, given = (1 << size) - 1, mask_of(outputs), mask_of(inputs)
    width = max(2, min(effort * _PARTIAL_ORDERS // max(size, 1), effort * _WIDEST_BEAM))
    caution = 1.0 if size <= _SMALL else _PENDING_FACTOR
    beam = [_Partial(0, 0, given, given, -1, None)]
    for remaining in reversed(range(size - len(inputs))):
        found: dict[int, _Partial] = {}
        for partial in beam:
            waiting = everything ^ partial.placed
            for v in _candidates(diagram, adjacent, partial.live, waiting):
                placed = partial.placed | 1 << v
                if placed in found:
                    continue
                live, pending = partial.live | 1 << v, 0
                for u in bits(live & ~pinned):
                    if unmet := (adjacent[u] & ~placed).bit_count():
                        pending += min(unmet, _MOST_PENDING) - 1
                    else:
                        live ^= 1 << u
                # The remainder is padded so that the last steps, too, count as if in the middle.
                layer = layer_model(diagram, live, remaining + size // 4)
                cost = partial.cost + layer
                rank = cost / size + _LOOKAHEAD * layer * caution ** min(pending, HOPELESS)
                found[placed] = _Partial(rank, cost, placed, live, v, partial)
        beam = sorted(found.values(), key=lambda partial: partial.rank)[:width]
        if beam[0].live.bit_count() > HOPELESS + len(outputs):
            break
    order, node = [], beam[0]
    while node.parent:
        order.append(node.last)
        node = node.parent
    order = order[::-1] + list(bits(everything ^ beam[0].placed))
    if inputs or outputs:
        return order
    # A narrow beam can be led astray, so it must beat the plain sweeps.
    return _thinnest(diagram, [order, *candidate_orders(diagram)])


def mirrored(diagram: Diagram, order: Sequence[int]) -> list[int]:
    """The same chain of grafts from its other end: an element now enters where it used to leave."""
    time = {v: i for i, v in enumerate(order)}
    return sorted(order, key=lambda v: max(time[u] for u in (v, *diagram.neighbours[v])))[::-1]


def upward(diagram: Diagram, order: Sequence[int]) -> list[int] | None:
    """The linear extension nearest to this order, unless it has wider interfaces."""
    extension = sort_topologically(order, diagram.covers)
    before, after = (
        max(map(int.bit_count, live_sets(diagram, o)), default=0) for o in (order, extension)
    )
    return extension if after <= before else None


def live_sets(diagram: Diagram, order: Sequence[int]) -> list[int]:
    """The live elements after each step of a whole poset."""
    time = {v: i for i, v in enumerate(order)}
    leaving = [0] * len(order)
    for v in order:
        leaving[max(time[u] for u in (v, *diagram.neighbours[v]))] |= 1 << v
    sets, live = [], 0
    for v, gone in zip(order, leaving, strict=True):
        live = (live | 1 << v) ^ gone
        sets.append(live)
    return sets


def _candidates(diagram: Diagram, adjacent: list[int], live: int, waiting: int) -> list[int]:
    near = 0
    for u in bits(live):
        near |= adjacent[u] & waiting
    if len(diagram) <= _SMALL:
        return list(bits(near)) + [
            v for v in bits(waiting ^ near) if not near or len(diagram.neighbours[v]) < 2
        ]
    if near:
        return [v for v, _ in zip(bits(near), range(_MOST_CANDIDATES), strict=False)]
    # Begin a component at either of its far ends.
    end = breadth_first(diagram, next(bits(waiting)))[-1]
    ends = [v for v in (end, breadth_first(diagram, end)[-1]) if waiting >> v & 1]
    return ends or [next(bits(waiting))]
