"""The transfer matrix for bounded parts, and for ideals. It is valid for every family.

A state gives a part from 0 to M to each element of an interface. A block sees the earlier ones
only through its inputs, so the weights of the maps in each state go through a cycle of blocks
by a matrix that does not depend on n. An ideal is an order-reversing map to 0 and 1.
"""

from functools import cache

from posets.block import Block
from posets.errors import TooLargeError
from posets.family import end_after
from posets.names import display
from posets.poset import diagram_of, places_of, weights_of
from umbral.algebra.rational import multiply
from umbral.holonomic.ring import Polynomial
from umbral.holonomic.systems import System
from umbral.notation.formulas import tree
from umbral.proofs.proof import HasSystem, Proof
from umbral.proofs.prose import say
from umbral.proofs.sequence import Sequence
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.structure.interfaces import MOST_STATES, Parts, states_and_matrix
from umbral.runtime.resources import require

_BYTES_PER_ENTRY = 400
_TOO_MANY = f"the transfer matrix has more than {MOST_STATES} states"

Weights = dict[Parts, Polynomial]


def system(question: Question) -> Proof:
    sequence, residue, step, *_ = question
    if (sequence.max_part or 1) >= MOST_STATES:
        raise TooLargeError(_TOO_MANY)
    family, one, period = sequence.family, sequence.ring.one, sequence.period
    depth = (residue - family.first) % step

    @cache
    def crossing(phase: int, parts: Parts) -> Weights:
        return _cross(sequence, family.repeat[phase], parts)

    def through(numbers: range, weights: Weights) -> Weights:
        for number in numbers:
            found: Weights = {}
            for parts, weight in weights.items():
                for after, factor in crossing(number % period, parts).items():
                    found[after] = multiply(weight, factor) + found.get(after, 0)
            weights = found
        return weights

    start = through(range(depth), _cross(sequence, family.start, ()))
    cycle = range(depth, depth + step)
    if not (closed := states_and_matrix(start, lambda parts: through(cycle, {parts: one}))):
        raise TooLargeError(_TOO_MANY)
    states, matrix = closed
    end = end_after(family, depth)
    ends = (_cross(sequence, end, parts).get(()) if end else one for parts in states)
    found = System(
        sequence.ring,
        family.first + depth,
        step,
        matrix,
        one,
        {j: weight for j, weight in enumerate(ends) if weight is not None},
        one,
        [start.get(parts, 0 * one) for parts in states],
    )
    recorded = "the parts on an interface"
    if sequence.letter == "i":
        recorded = "which elements of an interface lie in the ideal (1) and which do not (0)"
    interface = ", ".join(map(display, family.repeat[depth % period].inputs))
    legend = say(
        "A state lists {}, which are {} in turn. Its entry of {} sums what has those, up to the "
        "last repeated block.",
        recorded,
        interface or "none",
        tree.name("v"),
    )
    names = tuple((", ".join(map(str, parts)) or "none",) for parts in states)
    reason = say("A transfer matrix records {}.", recorded)
    data = {"states": list(map(list, states))}
    return Proof("transfer matrix", HasSystem(sequence, found, legend, names), reason, data)


def _cross(sequence: Sequence, block: Block, entering: Parts) -> Weights:
    """For these parts on the inputs: the weight of the new elements, by those on the outputs."""
    poset, is_ideal = block.poset, sequence.letter == "i"
    diagram = diagram_of(poset)
    largest = 1 if sequence.max_part is None else sequence.max_part
    given = dict(zip(places_of(poset, block.inputs), entering, strict=True))
    outputs, live = places_of(poset, block.outputs), list[int]()
    weights: Weights = {(): sequence.ring.one}
    for v, weight in enumerate(weights_of(poset)):
        # The place of each live element below v, and by how much its part is less.
        below = [
            (live.index(u), int((u, v) in diagram.strict)) for u in diagram.neighbours[v] if u < v
        ]
        factor = sequence.ring.monomial(() if v in given or sequence.is_numbers else weight)
        live = [*live, v]
        kept = [
            i
            for i, u in enumerate(live)
            if u in outputs or max(diagram.neighbours[u], default=0) > v
        ]
        require(len(weights) * (largest + 1) * _BYTES_PER_ENTRY, "the transfer matrix")
        found: Weights = {}
        for parts, value in weights.items():
            if is_ideal:
                allowed = range(min((parts[i] for i, _ in below), default=1) + 1)
            else:
                allowed = range(max((parts[i] + gap for i, gap in below), default=0), largest + 1)
            for part in allowed:
                if given.get(v, part) == part:
                    key = tuple((*parts, part)[i] for i in kept)
                    found[key] = value * factor**part + found.get(key, 0)
        live, weights = [live[i] for i in kept], found
    return {tuple(parts[live.index(v)] for v in outputs): w for parts, w in weights.items()}
