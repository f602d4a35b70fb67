"""What is asked of a family with gaps: a sum of weights, for some of its members."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from posets.errors import InputError
from posets.gaps.systems import Blocks, Constrained, Piece
from posets.poset import Poset
from posets.weights import parse_weight, show_weight
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial
from umbral.algebra.rational import Rational
from umbral.counting.marks import Marking
from umbral.gaps.steps import steps_if_any

Values = dict[int, Rational]


class Question(NamedTuple):
    """`images` are for variables of the weights. Only the series below q^`terms` is wanted."""

    family: Constrained
    ns: Sequence[int]
    largest: int | None
    images: Mapping[str, Monomial] = {}
    marking: Marking = Marking()
    terms: int | None = None

    def weighed(self, piece: Piece) -> Piece:
        weights = (monomials.substitute(weight, self.images) for weight in piece.weights)
        return piece._replace(weights=tuple(weights))

    def member(self, n: int) -> tuple[Piece, dict[str, str]]:
        """With the wanted variables in its weights, and what they stand for."""
        member = self.weighed(self.family.system(n))
        if self.marking == Marking():
            return member, {}
        own = dict(zip(member.names, map(show_weight, member.weights), strict=True))
        blocks = marked_blocks(self.family) if self.marking.catalytic else None
        outputs = blocks.marked(n) if blocks and blocks.marked and n >= blocks.first else None
        poset, legend = self.marking.on(Poset(elements=own, weights=own), outputs)
        return member._replace(weights=tuple(parse_weight(poset.weight(x)) for x in own)), legend

    def is_plain(self) -> bool:
        """Whether the whole function is wanted, with no bound."""
        return self.largest is None and self.terms is None and "q" not in self.images


def marked_blocks(family: Constrained) -> Blocks:
    """Those whose outputs the catalytic variables mark: the recurrence's, if it has one."""
    if not family.is_family:
        raise InputError("catalytic variables are for a family, and this is a single system")
    steps = steps_if_any(family)
    if not (blocks := steps.blocks if steps and steps.blocks.marked else family.some_blocks()):
        raise InputError(f"catalytic variables need a block, and {family.blocks(False)}")
    return blocks
