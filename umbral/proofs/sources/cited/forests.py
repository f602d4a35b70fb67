"""The hook formula for forests. It is cited, not derived.

If each element covers at most one other, and nothing is strict, then f is the product of
1 / (1 - h), where the *hook* h of an element is the weight of all that is at least it.

Whether a pair is a cover is settled in the blocks that hold both, so one long member shows that all
are forests. In these, a track is on a spine that goes on from cycle to cycle, or in a branch of
bounded size. So outside a margin at each end, the exponents of a hook are affine in the cycle and
in the number of cycles; within it they are affine in that number. docs/counts.md has the argument.
"""

from collections import Counter

from posets.family import all_posets
from umbral.algebra.monomials import Monomial, monomial, power
from umbral.holonomic.ring import Line
from umbral.holonomic.spelling.products import from_binomials
from umbral.holonomic.spelling.symbols import Progression
from umbral.holonomic.systems import System
from umbral.holonomic.terms import Term
from umbral.notation.formulas.tree import N
from umbral.proofs.proof import HasSystem, Proof
from umbral.proofs.prose import say
from umbral.proofs.sources.question import Question
from umbral.proofs.sources.structure.cycles import Cycles
from umbral.proofs.sources.structure.tracks import tracks_of

_THEOREM = "the hook formula of Knuth and Stanley for forests"
_MOST_ELEMENTS = 20_000


def system(question: Question) -> Proof | None:
    sequence, residue, step, *_ = question
    cycles, ring = Cycles(sequence.family, residue, step), sequence.ring
    if any(poset.strict_relations() for poset in all_posets(sequence.family)):
        return None
    margin = cycles.age * (cycles.width + 2) + 1
    count = 2 * margin + 2
    if cycles.turns > 1 or not 0 < count * cycles.width <= _MOST_ELEMENTS:
        return None
    if not _hooks(cycles, 2 * cycles.age + 2):
        return None
    if any(bundle.turns > 1 for bundle in tracks_of(cycles).bundles):
        return None
    if (changes := _changes(cycles, margin, count)) is None:
        return None

    def counted(count: int) -> Counter[Progression]:
        return Counter(map(Progression, _hooks(cycles, count) or ()))

    # Shorter members are taken too, for as long as their hooks change in the same way.
    while count and _hooks(cycles, count - 1) is not None:
        expected = counted(count)
        for hook, times in changes.items():
            expected[Progression(hook.at(count - 1))] -= times
        if expected != counted(count - 1) or not all(hook.at(count - 1) for hook in changes):
            break
        count -= 1
    later = Counter(
        {Progression(hook.at(count), hook.step): -times for hook, times in changes.items()}
    )
    term = Term(from_binomials(counted(count), ring) ** -1, from_binomials(later, ring))
    reason = say(
        "The blocks show that member {} is a forest. Apply {}, which is cited here.", N, _THEOREM
    )
    found = System.of_term(ring, term, Line(cycles.first + count * step, step))
    return Proof("forest", HasSystem(sequence, found), reason, cites=_THEOREM)


def _hooks(cycles: Cycles, count: int) -> list[Monomial] | None:
    """None unless the member is a forest whose series converges."""
    member = cycles.member(count)
    hooks, covers = list(member.weights), cycles.covers(member)
    for lower, upper in reversed(covers):
        hooks[lower] = monomial(hooks[lower] + hooks[upper])
    return hooks if len({upper for _, upper in covers}) == len(covers) and all(hooks) else None


def _changes(cycles: Cycles, margin: int, count: int) -> Counter[Progression] | None:
    """The hooks that a member with m cycles gains when it gets another, less those that it loses.
    None if those of a track do not slide along themselves, as then there is no end of them."""
    own, longer, width = _hooks(cycles, count), _hooks(cycles, count + 1), cycles.width
    if not (own and longer):
        return None
    first, found = len(own) - (count - margin) * width, Counter[Progression]()

    def change(hook: Monomial, growth: Monomial, times: int) -> None:
        """`hook` is its value at m = count."""
        found[Progression(Progression(hook, growth).at(-count), growth)] += times

    for x in (*range(first), *range(len(own) - margin * width, len(own))):
        growth = _ratio(longer[x if x < first else x + width], own[x])
        change(own[x], growth, -1)
        change(monomial(own[x] + growth), growth, 1)
    for x in range(first, first + width):
        by_cycle, by_length = _ratio(own[x + width], own[x]), _ratio(longer[x], own[x])
        slide = dict(by_length).get(by_cycle[0][0], 0) // by_cycle[0][1] if by_cycle else 0
        if monomial(power(by_cycle, slide)) != by_length:
            return None
        # Along by_cycle, the hooks at 0 <= i < k become those at slide <= i <= slide + k.
        for start, stop, growth, times in (
            (0, slide, by_length, -1),
            (count - 2 * margin, count - 2 * margin + slide + 1, monomial(by_length + by_cycle), 1),
        ):
            for i in range(min(start, stop), max(start, stop)):
                change(
                    Progression(own[x], by_cycle).at(i), growth, times if start < stop else -times
                )
    return Counter({hook: times for hook, times in found.items() if times})


def _ratio(a: Monomial, b: Monomial) -> Monomial:
    return monomial(a + power(b, -1))
