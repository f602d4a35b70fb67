"""Cited products: Kreweras's, the hook formula for forests, and Borodin's."""

from collections import Counter
from math import lcm, prod

from umbral.checker.algebra.formulas import Evaluation
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.claims import Statement, System
from umbral.checker.members.counting import weight_of
from umbral.checker.members.families import Family, members_of
from umbral.checker.reading import MOST_MEMBERS, Json, NotReplayed, items, need, spend, whole
from umbral.checker.rules.cited import need_product
from umbral.checker.rules.rows import Rows

Runs = Counter[tuple[int, int]]
"""The exponent of (q^a; q^b)_inf for each a and b."""


def kreweras(system: System, data: Json) -> str:
    ring = system.sequence.ring
    (a, b), *others = set(Rows.of(system, data, [0] * 3, [(0, 1, 0), (0, 2, 0)]).lengths())
    need(system.sequence.letter == "e" and not others, "the theorem is about something else")
    length, value = ring.m * b + a, Evaluation(ring)
    top, *below = (value(["factorial", "a"], a=x) for x in (length * 3, length + 1, length * 2 + 1))
    need_product(system, [value(["^", "4", "a"], a=length), top, *(x.power(-1) for x in below)])
    return "Kreweras's formula"


def forest(system: System, _: Json) -> str:
    """Away from a margin at each end, a hook is affine in its cycle and in the member's length."""
    sequence, family, ring = system.sequence, system.sequence.family, system.sequence.ring
    is_weak = all(block.poset.is_weak() for block in family.blocks[family.first :])
    is_function = sequence.letter == "f" and sequence.bound is None
    need(is_function and is_weak, "the theorem does not fit")
    _, width = family.size_and_gain(system.first, system.step)
    margin = family.ages(system.first, system.step)[0] * (width + 2) + 1
    least = (system.first - family.first) // system.step
    count = max(2 * margin + 2, least)
    need(
        system.size == 1 and system.output == {0: system.output_divisor}, "the system is no product"
    )
    step = system.matrix[0][0] / system.divisor

    def hooks(cycles: int) -> list[Quotient]:
        return _hooks(family, system.first + (cycles - least) * system.step, system.step, ring)

    def function(gained: Counter[Quotient]) -> Quotient:
        return prod(
            ((ring.one - hook) ** -times for hook, times in gained.items() if times), start=ring.one
        )

    # Short members are compared one by one.
    own = hooks(least)
    need(system.term(0) == function(Counter(own)), "the first member is not the hook product")
    for m in range(count - least + 1):
        shorter, own = own, hooks(least + m + 1)
        (gained := Counter(own)).subtract(shorter)
        need(step.at(m) == function(gained), "a member is not the hook product")
    # From here on, m counts the cycles beyond `count`.
    gained, first = Counter[Quotient](), len(shorter) - (count - margin) * width

    def powers(hook: Quotient) -> Quotient:
        """The monomial to the power m."""
        above, below = (side.monomial(0)[: ring.size] for side in hook.sides())
        return ring.monomial((int(a - b) for a, b in zip(above, below, strict=True)), 1)

    # Each hook within a margin is replaced by the one that it becomes.
    for x in (*range(first), *range(len(shorter) - margin * width, len(shorter))):
        later = own[x if x < first else x + width]
        gained.update({shorter[x] * powers(later / shorter[x]): -1})
        gained.update({later * powers(later / shorter[x]): 1})
    # Along a track they slide by a whole number of places, so only those at its ends change.
    for x in range(first, first + width):
        hook, by_cycle, by_length = shorter[x], shorter[x + width] / shorter[x], own[x] / shorter[x]
        need(shorter[x + 2 * width] == hook * by_cycle**2, "a hook is not affine")
        slides = sorted(range(-count * width, count * width + 1), key=abs)
        if (slide := next((k for k in slides if by_cycle**k == by_length), None)) is None:
            raise NotReplayed
        for i in range(min(slide, 0), max(slide, 0)):
            gained[hook * by_cycle**i * powers(by_length)] -= 1 if slide > 0 else -1
        for i in range(min(slide + 1, 0), max(slide + 1, 0)):
            last = hook * by_cycle ** (count - 2 * margin + i)
            gained[last * powers(by_length * by_cycle)] += 1 if slide >= 0 else -1
    need(step.at(count - least, 1) == function(gained), "the system is not the hook product")
    return "the hook formula for forests"


def _hooks(family: Family, n: int, step: int, ring: Ring) -> list[Quotient]:
    weights, below, _ = family.member(n, step).poset
    down, changed = list(below), True
    while changed:
        changed = False
        for order in (range(len(down)), reversed(range(len(down)))):
            for x in order:
                before = down[x]
                for lower in members_of(below[x]):
                    down[x] |= down[lower]
                changed |= down[x] != before
        spend(len(down))
    hooks = [weight_of([weight], ring) for weight in weights]
    for x in sorted(range(len(down)), key=lambda x: -down[x].bit_count()):
        if below[x]:
            parent = max(members_of(below[x]), key=lambda lower: down[lower].bit_count())
            need(down[x] == down[parent] | 1 << parent, "a member is no forest")
            hooks[parent] *= hooks[x]
    return hooks


def borodin(claim: Statement, data: Json) -> str:
    sequence, family = claim.sequence, claim.sequence.family
    step = whole(data["step"], 1, MOST_MEMBERS)
    is_plain = all(block.poset.is_plain() for block in family.blocks[family.first :])
    about = claim.left, sequence.letter, sequence.bound, sequence.ring.variables
    need(is_plain and about == (["term", "inf"], "f", None, ["q"]), "the theorem does not fit")
    need(step % family.period == 0, "a step is not a whole number of cycles")
    missing = {n % step for n in range(family.first, family.first + step) if family.has_member(n)}
    for fields in items(data["classes"]):
        first, profile = whole(fields["first"], family.first), items(fields["profile"])
        arcs = [(r, (r + 1) % len(profile), whole(gap, 0, 1000)) for r, gap in enumerate(profile)]
        rows = Rows(family, first, step, {**fields, "dual": True}, [0] * len(profile), arcs)
        need(any(profile) and all(slope for _, slope in rows.lengths()), "a row does not grow")
        # Round the rim: each step to the next row, with each step along one that is m places on.
        rim = [is_across for gap in profile for is_across in (True, *[False] * gap)]
        spend(len(rim) ** 2 / 10)
        runs, front = _infinite(claim.right, sequence.ring)
        runs[len(rim), len(rim)] += 1
        for m in range(1, len(rim)):
            runs[m, len(rim)] += sum(
                a and not b for a, b in zip(rim, rim[m:] + rim[:m], strict=True)
            )
        need(_is_one(runs, front, sequence.ring), "the formula is not Borodin's product")
        missing.discard(first % step)
    need(not missing, "a class of n is missing")
    return "Borodin's product"


def _infinite(formula: Json, ring: Ring) -> tuple[Runs, Quotient]:
    """A product of symbols (+-q^a; q^b)_inf, and of a rational function."""
    if not _mentions_infinity(formula):
        return Runs(), Evaluation(ring)(formula).quotient()
    head, *parts = formula
    runs, front, q = Runs(), ring.one, ring.variable("q")
    if head == "qp" and parts[2] == "inf":
        start, base = (Evaluation(ring)(part).quotient() for part in parts[:2])
        a, b = (int(x.above.degrees()[0]) for x in (start, base))
        if min(a, b) < 1 or base != q**b or start**2 != q ** (2 * a):
            raise NotReplayed
        return Runs({(a, b): 1} if start == q**a else {(2 * a, 2 * b): 1, (a, b): -1}), front
    exponent = Evaluation(ring)(parts.pop()).quotient().integer() if head == "^" else 1
    if head not in ("*", "/", "^") or exponent is None:
        raise NotReplayed
    for own, rational in (_infinite(part, ring) for part in parts):
        times = -1 if head == "/" else exponent
        runs.update({key: e * times for key, e in own.items()})
        front *= rational**times
    return runs, front


def _is_one(runs: Runs, front: Quotient, ring: Ring) -> bool:
    """The exponent of 1 - q^k must be 0 throughout a period, and the earlier factors must
    cancel."""
    settled, period = max(a for a, _ in runs), lcm(*(b for _, b in runs))
    spend((settled + period) * len(runs))
    for k in range(1, settled + period):
        exponent = sum(e for (a, b), e in runs.items() if k >= a and (k - a) % b == 0)
        if exponent and k >= settled:
            return False
        front *= (ring.one - ring.variable("q") ** k) ** exponent
    return front == 1


def _mentions_infinity(formula: Json) -> bool:
    return (
        formula == "inf" if isinstance(formula, str) else any(map(_mentions_infinity, formula[1:]))
    )
