"""A family whose members are ordinal sums: each part lies wholly below the next.

Then e_n is the product of the parts' counts. It is valid if no block glues an element of one part
to one of another, and if a long member is such a sum. That says that each maximal element of a part
is covered by each minimal one of the next, and a long member has each kind of such a pair.
"""

import operator
from functools import reduce
from math import prod

from posets.family import member_pieces
from posets.names import Label
from posets.poset import diagram_of
from umbral.proofs.proof import HasSystem, Proof
from umbral.proofs.prose import say
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.reductions.components import MOST_STATES, Gluing, Place
from umbral.proofs.sources.structure.cycles import Cycles
from umbral.proofs.sources.structure.rows import long_count


def system(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    cycles, gluing = Cycles(sequence.family, residue, step), Gluing(sequence.family, residue, step)
    count = long_count(cycles)
    if cycles.turns > 1 or len(layers := _layers(cycles, gluing, count)) < 2:
        return None
    while count and _layers(cycles, gluing, count - 1) == layers:
        count -= 1
    premises = []
    for layer in layers:
        if not (premise := question.system_of(sequence.of_family(gluing.part(layer)))):
            return None
        premises.append(premise)
    if prod(len(premise.system) for premise in premises) > MOST_STATES:
        return None
    whole = reduce(operator.mul, (premise.system for premise in premises))
    whole = whole.later(max(count - (whole.first - cycles.first) // step, 0))
    reason = say(
        "Each member is a stack of {} parts, whose counts multiply. Take each in turn.", len(layers)
    )
    return Proof("ordinal sum", HasSystem(sequence, whole), reason, premises=tuple(premises))


def _layers(cycles: Cycles, gluing: Gluing, count: int) -> list[set[Place]]:
    """The parts of the member with so many cycles, from the lowest up, as unions of classes."""
    n = cycles.first + count * cycles.step
    class_of = {place: own for own in gluing.classes() for place in own}
    places: dict[Label, set[Place]] = {}
    for i, (block, name) in enumerate(member_pieces(cycles.family, n)):
        # Its place among the blocks of the gluing: the start, one of the cycle, or the end.
        number = (i - 1) % cycles.step + 1 if i else 0
        if i > n - cycles.family.first:
            number = cycles.step + 1
        places |= {name[x]: class_of[number, x] for x in block.poset}
    poset = cycles.family.member(n)
    order, below = [places[x] for x in poset], [0] * len(poset)
    for a, b in sorted(diagram_of(poset).covers):
        below[b] |= below[a] | 1 << a
    layers = [set[Place]()]
    for x, own in enumerate(order):
        is_above_all = all(lower & (1 << x) - 1 == (1 << x) - 1 for lower in below[x:])
        if x and is_above_all and not any(later <= layers[-1] for later in order[x:]):
            layers.append(set())
        layers[-1] |= own
    return layers
