"""What can be claimed: a statement about a sequence, a system for it, or something about F_n."""

import operator
from typing import NamedTuple

from umbral.checker.algebra.formulas import Evaluation, line_of, text_of
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.algebra.terms import Terms, hypergeometric, rational
from umbral.checker.members.counting import Row, brute_force, dot
from umbral.checker.members.families import Family
from umbral.checker.members.gap_families import Condition, GapFamily, read_conditions
from umbral.checker.reading import MOST_MEMBERS, Json, NotReplayed, items, name, need, whole

# For each sequence: the variables that it must have, or None if those of the weights come too.
_LETTERS = {"f": None, "i": None, "W": ["q"], "e": ["q"], "c": ["q"], "h": ["t"]}
_LONGEST_STEP = 10_000
SIGNS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}


class Sequence:
    """Its terms come from the systems that have been checked, and else from brute force."""

    def __init__(self, family: Family, fields: Json) -> None:
        self.family, self.letter = family, fields["sequence"]
        self.ring, self.systems = read_ring(fields), list["System"]()
        self.max_part = whole(fields["max_part"]) if "max_part" in fields else None
        need(_LETTERS[self.letter] in (None, self.ring.variables), "the variables are not its own")
        letters = "fc" if self.max_part is not None or isinstance(family, GapFamily) else "fWeih"
        need(self.letter in letters, "the bound does not go with the sequence")
        weights = (weight for block in family.blocks for weight in block.poset.weights)
        need(self.letter != "W" or all(w == {"q": 1} for w in weights), "W_n needs weights 1")
        self.bound = 1 if self.letter == "i" else self.max_part

    def is_like(self, other: "Sequence") -> bool:
        own, others = ((s.family, s.letter, s.max_part, s.ring.variables) for s in (self, other))
        return own == others

    def term(self, n: int) -> Quotient:
        for system in self.systems:
            if n >= system.first and system.covers(n):
                return system.term((n - system.first) // system.step)
        return brute_force(self.family, n, self.letter, self.bound, self.ring)

    def counted(self, n: int) -> Quotient:
        """By brute force alone, for a test. Raises NotReplayed unless that is quick."""
        if self.family.size(n) > (200 if self.letter in "ech" else 60 // self.ring.size):
            raise NotReplayed
        return brute_force(self.family, n, self.letter, self.bound, self.ring, most_states=3000)


class Statement:
    """An equation, a sum over n, a limit or a growth rate."""

    def __init__(self, family: Family, fields: Json) -> None:
        self.type, self.sequence = fields["type"], Sequence(family, fields)
        self.left, self.right = fields["left"], fields["right"]
        self.difference = ["+", self.left, ["-", self.right]]
        letter = self.sequence.letter
        self.text = f"{text_of(self.left, letter)} = {text_of(self.right, letter)}"
        if self.type == "equation":
            self.start = whole(fields["from"])
            self.modulus = whole(fields["modulus"], 1, _LONGEST_STEP)
            self.residue = whole(fields["residue"], 0, self.modulus - 1)
            self.text += f" if n = {self.residue} mod {self.modulus}" if self.modulus > 1 else ""
            self.text += f" for n >= {self.start}"
        if self.sequence.max_part is not None:
            self.text += f", with parts up to {self.sequence.max_part}"

    def members(self, start: int, stop: int) -> range:
        return range(start + (self.residue - start) % self.modulus, stop, self.modulus)

    def holds_at(self, n: int, is_test: bool = False) -> bool:
        """With `is_test`, on terms from brute force."""
        sequence, ring = self.sequence, self.sequence.ring
        values = sequence.counted if is_test else sequence.term
        evaluation = Evaluation(ring, lambda index: rational(ring, values(line_of(index)[0])))
        return not evaluation(self.difference, n=ring.one * n).parts

    def along(self, first: int, step: int) -> Terms:
        """The left side less the right at n = first + step * m, with the terms left open."""
        ring = self.sequence.ring

        def term(index: Quotient) -> Terms:
            start, slope = line_of(index)
            if slope != step:
                raise NotReplayed
            return Terms(ring, {(ring.one, start - first): ring.one})

        return Evaluation(ring, term)(self.difference, n=ring.m * step + first)


class System:
    """Term first + step * m is output . v_m, where v_(m+1) = matrix v_m."""

    def __init__(self, family: Family, fields: Json) -> None:
        self.type, self.text, self.sequence = "system", "", Sequence(family, fields)
        self.first = whole(fields["first"], family.first)
        self.step = whole(fields["step"], 1, _LONGEST_STEP)
        need(self.step % family.period == 0, "a step is not a whole number of cycles")
        family.blocks_of(self.first)
        ring, self.size = self.sequence.ring, len(items(fields["matrix"]))

        def row(entries: Json) -> Row:
            found = {whole(j, 0, self.size - 1): ring.read(entry) for j, entry in items(entries)}
            need(len(found) == len(entries), "a row has one place twice")
            return found

        self.matrix, self.output = list(map(row, fields["matrix"])), row(fields["output"])
        self.divisor = ring.read(fields["divisor"])
        self.output_divisor = ring.read(fields["output_divisor"])
        self.initial = list(map(ring.read, items(fields["initial"], self.size)))
        self.initial_divisor = ring.one
        for divisor in items(fields["initial_divisors"]):
            self.initial_divisor *= ring.read(divisor)
        for value in (*self.initial, self.initial_divisor):
            need(value.is_constant(), "an initial value depends on m")
        for divisor in (self.divisor, self.output_divisor, self.initial_divisor):
            need(divisor and not divisor.past_zeros(), "a divisor can be 0")
        self._terms = list[Quotient]()
        self._vector = self.initial
        self._scale = self.initial_divisor

    def covers(self, n: int) -> bool:
        return (n - self.first) % self.step == 0

    def is_constant(self) -> bool:
        entries = (entry for row in (self.output, *self.matrix) for entry in row.values())
        return all(x.is_constant() for x in (self.divisor, self.output_divisor, *entries))

    def term(self, m: int) -> Quotient:
        need(m <= MOST_MEMBERS, "too many members would have to be compared")
        one = self.sequence.ring.one
        for k in range(len(self._terms), m + 1):
            if k:
                self._vector = [dot(row_at(row, k - 1), self._vector, one) for row in self.matrix]
                self._scale *= self.divisor.at(k - 1)
            above = dot(row_at(self.output, k), self._vector, one)
            self._terms.append(above / (self._scale * self.output_divisor.at(k)))
        return self._terms[m]

    def as_term(self, first: int) -> Terms:
        """A system of size 1 as a hypergeometric term, whose m = 0 is this member."""
        need(first >= self.first and self.covers(first), "a premise is about other members")
        if self.size != 1 or not self.output or not self.matrix[0]:
            raise NotReplayed
        skipped, output = (first - self.first) // self.step, self.output[0] / self.output_divisor
        step = self.matrix[0][0] / self.divisor * output.at(1, 1) / output
        if output.past_zeros() > skipped:
            raise NotReplayed
        return hypergeometric(self.sequence.ring, self.term(skipped), step.at(skipped, 1), 0)


class Sorting(NamedTuple):
    """A state of F_n: places of the interface, with the signs between their parts."""

    order: list[int]
    signs: list[str]
    conditions: tuple[Condition, ...] = ()  # in a family with gaps, they alone define it

    @classmethod
    def read(cls, fields: Json, width: int, family: Family) -> "Sorting":
        if isinstance(family, GapFamily):
            return cls(list(range(width)), [], read_conditions(fields, width))
        order, signs = items(fields["order"], width), items(fields["signs"], max(width - 1, 0))
        need(sorted(map(whole, order)) == list(range(width)), "a state does not list each place")
        need(all(sign in SIGNS for sign in signs), "a state has an unknown sign")
        return cls(order, signs)

    def text(self) -> str:
        if self.conditions:
            return ", ".join(map(Condition.text, self.conditions))
        between = ["", *(f" {sign} " for sign in self.signs)]
        return "".join(f"{sign}a{i + 1}" for sign, i in zip(between, self.order, strict=False))


class Catalytic:
    """Formulas for F_n, or its recurrence. `states` has a list for each point of the cycle."""

    def __init__(self, family: Family, fields: Json) -> None:
        self.type = fields["type"]
        self.family = family
        self.fields = fields
        self.ring = read_ring(fields)
        given = zip(items(fields["states"], family.period), family.repeat, strict=True)
        self.states = [
            [Sorting.read(s, len(b.inputs), family) for s in items(own)] for own, b in given
        ]
        used = {v for block in family.blocks for weight in block.poset.weights for v in weight}
        widest = max(len(block.inputs) for block in family.repeat)
        self.marks, self.text, self.recurrence = marks(widest), "", self
        need(not used & set(self.marks), "a weight has the name of a catalytic variable")
        if self.type == "formulas":
            self.start, self.rows = whole(fields["from"], family.first), items(fields["formulas"])
            need(self.rows and not len(self.rows) % family.period, "the formulas fill no cycle")
            self.text = "; ".join(self._lines()) + f" for n >= {self.start}"

    def phase(self, n: int) -> int:
        return (n - self.family.first) % self.family.period

    def row(self, n: int) -> list[Json]:
        formulas = self.rows[(n - self.family.first) % len(self.rows)]
        return items(formulas, len(self.states[self.phase(n)]))

    def _lines(self) -> list[str]:
        lines, period = [], len(self.rows)
        for n in range(self.family.first, self.family.first + period):
            for state, formula in zip(self.states[self.phase(n)], self.row(n), strict=True):
                label = f"[{state.text()}]" if state.signs or state.conditions else ""
                arguments = f"({', '.join(marks(len(state.order)))})" if state.order else ""
                when = f" if n = {n % period} mod {period}" if period > 1 else ""
                lines.append(f"F_n{label}{arguments} = {text_of(formula, 'F')}{when}")
        return lines


Claim = Statement | System | Catalytic


def read_claim(family: Family, fields: Json) -> Claim:
    if fields["type"] in ("formulas", "recurrence"):
        return Catalytic(family, fields)
    if fields["type"] == "system":
        return System(family, fields)
    need(fields["type"] in ("equation", "series", "limit", "growth"), "a claim has an unknown type")
    return Statement(family, fields)


def read_ring(fields: Json) -> Ring:
    variables = list(map(name, items(fields["variables"])))
    need("n" not in variables, "a variable is called n")
    return Ring(variables)


def marks(count: int) -> list[str]:
    return [f"x{i + 1}" for i in range(count)]


def row_at(row: Row, start: int, slope: int = 0) -> Row:
    return {j: entry.at(start, slope) for j, entry in row.items()}
