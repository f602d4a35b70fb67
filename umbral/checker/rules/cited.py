"""Steps that are taken on trust. Their hypotheses are tested on the blocks, and their algebra is
checked where it is about single products."""

from itertools import combinations, count, pairwise
from math import factorial

from umbral.checker.algebra.formulas import Evaluation
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import Terms, hypergeometric, rational, run
from umbral.checker.claims import Catalytic, Statement, System
from umbral.checker.members.counting import weight_of
from umbral.checker.reading import MOST_ELEMENTS, Json, NotReplayed, flag, need
from umbral.checker.rules.equations import lowest_power
from umbral.checker.rules.induction import applied
from umbral.checker.rules.rows import Rows, height_of


def hook_formula(system: System, data: Json) -> str:
    sequence, ring, is_shifted = system.sequence, system.sequence.ring, flag(data["shifted"])
    height = height_of(data)
    firsts = [r if is_shifted else 0 for r in range(height)]
    arcs = [(r, r + 1, 0) for r in range(height - 1)]
    lengths = Rows.of(system, data, firsts, arcs).lengths()
    for (a, b), (c, d) in pairwise(lengths):
        need(a >= c + is_shifted and b >= d, "a row outgrows the one above")
    letters = "e" if flag(data["dual"]) else "fec"
    need(sequence.letter in letters, "the theorem is about something else")
    posets = [block.poset for block in sequence.family.blocks[sequence.family.first :]]
    is_weak = all(poset.is_weak() for poset in posets)
    need(sequence.letter == "e" or is_weak, "a relation is strict")
    base = ring.one
    if sequence.letter == "f":
        base, *others = {weight_of([weight], ring) for poset in posets for weight in poset.weights}
        need(not others and base != 1, "the weights differ, or are 0")

    def factorial_of(a: int, b: int) -> Terms:
        formula = ["factorial", "a"] if base == 1 else ["qp", "b", "b", "a"]
        return Evaluation(ring)(formula, a=ring.m * b + a, b=base)

    def number(a: int, b: int) -> Terms:
        """a + b m itself, or its analogue 1 - base^(a + b m)."""
        return factorial_of(a, b).times(factorial_of(a - 1, b).power(-1))

    # A pair (a, b) is a + b m. `lines` are the first hooks of the rows.
    if (bound := sequence.max_part) is not None:
        need(len(set(lengths)) == 1 and not is_shifted, "the members are no rectangles")
        (a, b), theorem = lengths[0], "MacMahon's box formula"
        above = [factorial_of(a + bound + r, b).times(factorial_of(r, 0)) for r in range(height)]
        below = [factorial_of(a + r, b).times(factorial_of(bound + r, 0)) for r in range(height)]
    else:
        theorem = "the hook formula" + (" for shifted shapes" if is_shifted else "")
        size = sum(a for a, _ in lengths), sum(b for _, b in lengths)
        lines = [(a + (0 if is_shifted else height - 1 - r), b) for r, (a, b) in enumerate(lengths)]
        above = [number(a - c, b - d) for (a, b), (c, d) in combinations(lines, 2)]
        above += [factorial_of(*size)] if base == 1 else []
        below = [factorial_of(*line) for line in lines]
        below += [number(a + c, b + d) for (a, b), (c, d) in combinations(lines, 2) if is_shifted]
    need_product(system, [*above, *(factor.power(-1) for factor in below)])
    return theorem


def numerators(system: System, _: Json, functions: System) -> None:
    ring, own, other = system.sequence.ring, system.sequence, functions.sequence
    is_alike = own.family is other.family and other.ring.variables == ["q"]
    has_letters = (own.letter, other.letter, other.max_part) == ("W", "f", None)
    need(is_alike and has_letters, "a premise is about something else")
    size, gain = own.family.size_and_gain(system.first, system.step)
    factors = Evaluation(ring)(["qp", "q", "q", "a"], a=ring.m * gain + size)
    need_product(system, [_term(functions, system), factors])


def catalytic_product(system: System, _: Json, formulas: Catalytic) -> None:
    sequence, recurrence = system.sequence, formulas.recurrence
    is_alike = (sequence.family, sequence.letter, sequence.bound) == (formulas.family, "f", None)
    need(is_alike, "a premise is about something else")
    is_covered = system.first >= formulas.start and system.step % len(formulas.rows) == 0
    need(is_covered, "a premise is about other members")
    end = recurrence.fields["ends"][formulas.phase(system.first)]
    total = applied(formulas, end, system.first, system.step)
    if len(total.parts) != 1 or total.valid_from():
        raise NotReplayed
    # The arguments have taken the place of the x's, so the term is one in the sequence's ring.
    ring, (((kernel, _), front),) = sequence.ring, total.parts.items()
    names = formulas.ring.variables
    need(set(names) <= {*ring.variables, *formulas.marks}, "a variable is missing")
    exponents = [[int(v == own) for own in ring.variables] for v in names]
    images = [ring.monomial(e, index) for index in range(3) for e in exponents]
    kernel, front = (x.substituted([*images, ring.m]) for x in (kernel, front))
    need_product(system, [hypergeometric(ring, ring.one, kernel, 0), rational(ring, front)])


def reversal(system: System, _: Json, other: System) -> str:
    need_product(system, [_term(other, system)])
    return "reversal"


def q_tends_to_one(system: System, data: Json, functions: System) -> str | None:
    """With q = exp(-u), keep the first term in u of each side of the quotient of successive f_n."""
    own, other, ring = system.sequence, functions.sequence, system.sequence.ring
    has_letters = (own.letter, other.letter, other.max_part) == ("e", "f", None)
    need(has_letters and other.ring.variables == ["q"], "a premise is about something else")
    is_plain = all(block.poset.is_plain() for block in other.family.blocks)
    need(is_plain, "the weights are not 1, or a relation is strict")
    size, gain = own.family.size_and_gain(system.first, system.step)
    need(size <= MOST_ELEMENTS, "a member passes the limit on elements")

    def limit(value: Quotient, poles: int) -> Quotient:
        (a, above), (b, below) = (_first_term(Quotient(side), ring) for side in value.sides())
        need(b - a == poles, "a pole at q = 1 has the wrong order")
        if above.past_zeros() or below.past_zeros():
            raise NotReplayed
        return above / below

    (((kernel, _), front),) = _term(functions, system).parts.items()
    step = limit(kernel * front.at(1, 1) / front, gain) * run(ring.m, size + 1, gain, gain)
    first = limit(front.at(0), size) * factorial(size)
    need_product(system, [hypergeometric(ring, first, step, 0)])
    return None if own.family is other.family else "the same counts for the plain or dual family"


def limit(claim: Statement, _: Json, *products: Statement) -> str:
    """Only tested: with q times a number for each variable, the formula must agree with the proved
    product, as far as a further cycle changes neither."""
    need(claim.left == ["term", "inf"], "the left side is no limit")
    own, ring = claim.sequence.ring, Ring(["#"])
    images = {v: ring.variable("#") * (i + 1) for i, v in enumerate(own.variables)}
    for known in products:
        is_alike = known.sequence.is_like(claim.sequence) and known.left == ["term", "n"]
        need(is_alike, "a premise is about something else")
        n = known.members(known.start + 8, known.start + 8 + known.modulus)[0]
        a, b = (
            Evaluation(ring)(known.right, **images, n=ring.one * k).quotient()
            for k in (n, n + known.modulus)
        )
        try:
            c, d = (
                Evaluation(ring)(claim.right, **{**images, "inf": ring.one * k}).quotient()
                for k in (n, n + 1)
            )
        except ZeroDivisionError:
            continue  # A product that is cut before its start may have no value.
        # Nothing shows yet in a product whose factors have not begun to tend to 1.
        if all(lowest_power(x - y) > lowest_power(x) for x, y in ((a, b), (c, d))):
            settled = min(lowest_power(a - b), lowest_power(c - d))
            need(lowest_power(a - c) >= settled, "the first terms of the limit differ")
    return "limit of a product"


def need_product(system: System, factors: list[Terms]) -> None:
    """The terms of the system must be this product."""
    total = factors[0]
    for factor in factors[1:]:
        total = total.times(factor)
    difference = total.minus(system.as_term(system.first))
    need(not difference.parts, "the system is not the product that its rule gives")
    if difference.valid_from():
        raise NotReplayed


def _term(premise: System, system: System) -> Terms:
    own, other = (claim.sequence.ring.variables for claim in (system, premise))
    need(own == other and premise.step == system.step, "a premise is about other members")
    return premise.as_term(system.first)


def _first_term(polynomial: Quotient, ring: Ring) -> tuple[int, Quotient]:
    """The least power of u that it has at q = exp(-u), with its coefficient."""
    terms = [
        (ring.m * -int(e[1]) - int(e[0]), ring.m ** int(e[-2]) * int(c))
        for e, c in polynomial.above.terms()
    ]
    for order in count():
        need(order <= 3000 and terms, "a pole at q = 1 has too high an order")
        if total := sum((value for _, value in terms), ring.one * 0):
            break
        terms = [(rate, rate * value) for rate, value in terms]
    return order, total / factorial(order)
