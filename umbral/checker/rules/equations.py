"""From systems to an equation, and from an equation to a sum over n.

In a class of n, the difference of an equation's sides is the output of one system, which is made of
copies of the premises, each times a hypergeometric term. Past the last zero of its leading
coefficient, a recurrence of order r for it leaves only r members to be compared.
"""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from umbral.checker.algebra.formulas import Evaluation, line_of
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import Terms, rational
from umbral.checker.claims import Statement, System, row_at
from umbral.checker.members.counting import Row
from umbral.checker.reading import MOST_MEMBERS, Json, NotReplayed, items, need, spend, whole
from umbral.checker.rules.systems import combined

# So many members of each statement are counted by brute force, if that is quick.
_TESTED = 6


class _Copy(NamedTuple):
    """A system times the product of a kernel, with the coefficient of each term n + k."""

    kernel: Quotient
    system: System | None
    coefficients: dict[int, Quotient]


def equation(claim: Statement, data: Json, *systems: System) -> None:
    """By the recurrence that the data gives for a class of n, or else by Cayley and Hamilton."""
    for system in systems:
        need(system.sequence.is_like(claim.sequence), "a premise is about something else")
    claim.sequence.systems, step = list(systems), whole(data["step"], 1, 10**6)
    periods = [claim.modulus, *(system.step for system in systems)]
    need(all(step % period == 0 for period in periods), "the step is too short")
    need(step <= MOST_MEMBERS * claim.modulus, "there are too many classes of n")
    operators = {whole(x["n"]) % step: x for x in items(data["operators"])}
    last = max(claim.start, *(system.first for system in systems))
    try:
        for residue in claim.members(0, step):
            last = max(last, _last_needed(claim, residue, step, operators.get(residue)))
    finally:
        # Even a step that is not replayed has its first members compared.
        need(last - claim.start <= 2 * MOST_MEMBERS, "too many members would have to be compared")
        for n in claim.members(claim.start, last + 1):
            need(claim.holds_at(n), f"the statement is false at n = {n}")


def _last_needed(claim: Statement, residue: int, step: int, operator: Json) -> int:
    """The last n of this class that must be compared, for the recurrence to give all the rest."""
    difference, ring = claim.along(residue, step), claim.sequence.ring
    copies = dict[tuple[Quotient, int], _Copy]()
    first = max(claim.start, residue + step * difference.valid_from())
    for (kernel, shift), coefficient in difference.parts.items():
        system = None
        if shift is not None:
            system = next((s for s in claim.sequence.systems if s.covers(residue + shift)), None)
            need(system, "a premise is missing")
            first = max(first, system.first - shift) if system else first
        copy = copies.setdefault((kernel, id(system)), _Copy(kernel, system, {}))
        copy.coefficients[shift or 0] = coefficient
    first = max(first + (residue - first) % step, operator["n"] if operator else 0)
    if not operator:
        return first + step * (_order(list(copies.values()), ring) - 1)
    skipped = (first - residue) // step
    late = (first - operator["n"]) // step
    coefficients = [ring.read(c).at(late, 1) for c in items(operator["coefficients"])]
    need(0 < len(coefficients) <= 200, "a recurrence is empty or too long")
    need(coefficients[-1], "a recurrence has the leading coefficient 0")
    for copy in copies.values():
        need(not _applied(coefficients, copy, first, step, skipped), "a recurrence does not hold")
    return first + step * (coefficients[-1].past_zeros() + len(coefficients) - 2)


def _order(copies: list[_Copy], ring: Ring) -> int:
    """With constant systems, n^d b^n times a system of size D obeys a monic recurrence of order
    (d + 1) D. The denominators are not 0 where the formula is valid."""
    common, order = ring.one, 0
    for coefficient in (c for copy in copies for c in copy.coefficients.values()):
        common *= Quotient((coefficient * common).below)
    for kernel, system, coefficients in copies:
        is_constant = kernel.is_constant() and (not system or system.is_constant())
        need(is_constant, "a recurrence is missing")
        degrees = defaultdict[tuple[int, ...], int](int)
        for powers in (p for c in coefficients.values() for p in (c * common).above.monoms()):
            growth = tuple(map(int, powers[ring.size : 2 * ring.size]))
            degrees[growth] = max(degrees[growth], int(powers[-2]))
        order += (system.size if system else 1) * sum(degree + 1 for degree in degrees.values())
    return order


def _applied(operator: list[Quotient], copy: _Copy, first: int, step: int, skipped: int) -> Row:
    """The operator on one copy, as a row that multiplies its vector at the earliest member."""
    kernel, system, coefficients = copy
    multiples, scale = dict[int, Quotient](), kernel**0
    for i, factor in enumerate(operator):
        for shift, coefficient in coefficients.items():
            n = first + step * i + shift
            multiples[n] = factor * scale * coefficient.at(skipped + i, 1) + multiples.get(n, 0)
        scale *= kernel.at(skipped + i, 1)
    if not system:
        return combined((multiple, {0: kernel**0}) for multiple in multiples.values())
    # Horner's rule, from the latest member down.
    row, speed = Row(), step // system.step
    for n in range(max(multiples), min(multiples) - 1, -system.step):
        m = (n - system.first) // system.step
        divisor, output_divisor = (x.at(m, speed) for x in (system.divisor, system.output_divisor))
        summands = [(c / divisor, row_at(system.matrix[j], m, speed)) for j, c in row.items()]
        if n in multiples:
            summands.append((multiples[n] / output_divisor, row_at(system.output, m, speed)))
        row = combined(summands)
    return row


def coefficients(claim: Statement, _: Json, premise: Statement) -> None:
    """A rational sum. Times its denominator, its coefficients are the premise, from some n on."""
    need(premise.sequence.is_like(claim.sequence), "a premise is about something else")
    sequence, own = premise.sequence, premise.sequence.ring
    ring = Ring([*own.variables, _z(own)])
    z, (head, body, index) = ring.variable(_z(own)), claim.left
    need(head == "sum" and index not in ring.variables, "the left side is no sum")
    if any(head == "sum" for head in _heads(claim.right)):
        raise NotReplayed
    members: list[tuple[int, int]] = []

    def term(subscript: Quotient) -> Terms:
        members.append(line_of(subscript))
        return Terms(ring, {(ring.one, 0): ring.one})

    summand = Evaluation(ring, term)(body, **{index: ring.m})
    if len(members) != 1 or list(summand.parts) != [(ring.one, 0)] or summand.valid_from():
        raise NotReplayed
    (first, step), factor = members[0], summand.parts[ring.one, 0]
    if factor.at(1, 1) != factor * z:
        raise NotReplayed
    right = Evaluation(ring)(claim.right).quotient() / factor.at(0)
    above, below = (_by_power(Quotient(side), own) for side in right.sides())
    need(step > 0 and 0 in below, "the right side is no power series")
    is_covered = not step % premise.modulus and first % premise.modulus == premise.residue
    need(is_covered, "a premise is about other members")
    # The premise must be the recurrence that the denominator gives, up to a constant factor.
    wanted = Terms(own, {(own.one, -step * k): c for k, c in below.items()})
    known = premise.along(first % step, step)
    ratio = known.parts.get((own.one, 0), own.one * 0) / below[0]
    difference = known.minus(wanted.times(rational(own, ratio)))
    need(
        ratio and ratio.is_constant() and not difference.parts, "the premise is another recurrence"
    )
    regular = max(premise.start, first % step + step * known.valid_from())
    for n in range(max(max(above, default=0) + 1, max(below), -((first - regular) // step))):
        summands = (c * sequence.term(first + step * (n - k)) for k, c in below.items() if k <= n)
        total = sum(summands, own.one * 0)
        spend(len(below) / 20)
        need(total == above.get(n, 0), f"the sum is wrong at member {first + step * n}")


def count_first_members(claim: Statement) -> None:
    """A second test, which no rule rests on."""
    with suppress(NotReplayed):
        if claim.type == "equation":
            for n in claim.members(claim.start, claim.start + _TESTED * claim.modulus):
                need(claim.holds_at(n, is_test=True), f"the statement is false at n = {n}")
        elif claim.type == "series":
            _expand_series(claim)


def _expand_series(claim: Statement) -> None:
    """With numbers for the variables, and each series cut after some terms. The sides must agree
    as far as further terms change neither."""
    own, ring = claim.sequence.ring, Ring([_z(claim.sequence.ring)])
    numbers = [ring.one * (2 * i + 2) for i in range(own.size)]

    def term(index: Quotient) -> Terms:
        return rational(ring, claim.sequence.counted(line_of(index)[0]).substituted(numbers))

    def expanded(side: Json, cut: int) -> Quotient:
        given = dict(zip(own.variables, numbers, strict=True))
        return Evaluation(ring, term, cut)(side, **given).quotient()

    right = expanded(claim.right, 2 * _TESTED)
    reach = lowest_power(right - expanded(claim.right, 2 * _TESTED + 2))
    for cut in range(2, _TESTED + 1):
        left = expanded(claim.left, cut)
        settled = min(reach, int(left.above.degrees()[0]) + 1)
        need(lowest_power(left - right) >= settled, "the first terms of the two sides differ")


def lowest_power(series: Quotient) -> float:
    """Of the first variable."""
    above, below = (
        min((int(p[0]) for p in side.monoms()), default=float("inf")) for side in series.sides()
    )
    return above - below


def _z(ring: Ring) -> str:
    names = ["z", *(f"z{i + 1}" for i in range(ring.size))]
    return next(z for z in names if z not in ring.variables)


def _heads(formula: Json) -> list[str]:
    if isinstance(formula, str):
        return []
    return [formula[0], *(head for part in formula[1:] for head in _heads(part))]


def _by_power(polynomial: Quotient, ring: Ring) -> dict[int, Quotient]:
    found: dict[int, Quotient] = {}
    for powers, c in polynomial.above.terms():
        power = int(powers[ring.size])
        found[power] = ring.monomial(map(int, powers[: ring.size])) * int(c) + found.get(power, 0)
    return found
