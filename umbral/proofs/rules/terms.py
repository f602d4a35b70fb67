"""The values that a proof compares, and how two sides differ."""

from collections.abc import Iterable, Iterator

from umbral.holonomic.factored import Factored
from umbral.holonomic.ring import Ring
from umbral.holonomic.symbolic import exact_evaluator
from umbral.holonomic.systems import System
from umbral.notation.formulas import tree
from umbral.notation.formulas.text import text_of
from umbral.proofs.proof import Refuted
from umbral.proofs.sequence import Sequence
from umbral.proofs.statement import Statement
from umbral.runtime.resources import current


class Terms:
    """They come from the systems' own initial vectors. Only earlier members are counted."""

    def __init__(self, sequence: Sequence, systems: Iterable[System] = ()) -> None:
        self._sequence = sequence
        self._runs: list[tuple[System, Iterator[Factored], list[Factored]]]
        self._runs = [(system, system.terms(), []) for system in systems]

    def __call__(self, n: int) -> Factored:
        for system, terms, known in self._runs:
            if n >= system.first and system.covers(n):
                m = (n - system.first) // system.step
                while len(known) <= m:
                    current().report("running the system", len(known), m + 1)
                    known.append(next(terms))
                return known[m]
        return self._sequence.value(n)

    def prepare(self, ns: range) -> None:
        firsts = (system.first for system, _, _ in self._runs)
        self._sequence.prepare(range(ns.start, min(ns.stop, max(firsts, default=ns.stop)), ns.step))


def compare(statement: Statement, ns: range, terms: Terms) -> None:
    """Raises Refuted at the first of these n at which an equation fails."""
    sequence = statement.sequence
    evaluator = exact_evaluator(sequence.ring, terms)
    for members in statement.terms(ns) if ns else ():
        terms.prepare(members)
    for done, n in enumerate(ns):
        current().report("comparing members", done, len(ns))
        try:
            difference = evaluator(statement.difference, n=n)
        except ZeroDivisionError:
            raise Refuted(n, "it divides by 0") from None
        if difference:
            amount, word = lowest_term(difference, sequence.ring)
            where = "" if sequence.is_numbers and not word else f" in the {coefficient_of(word)}"
            raise Refuted(n, f"the left side less the right is {amount}{where}")


def lowest_term(value: Factored, ring: Ring) -> tuple[str, str]:
    """The coefficient and the monomial with which its series starts. The monomial 1 is empty."""
    scale, vector = value.lowest_term()
    word = tree.monomial_in({v: [e] for v, e in zip(ring.variables, vector, strict=False)})
    return str(scale), "" if word == tree.ONE else text_of(word)


def coefficient_of(word: str) -> str:
    return f"coefficient of {word}" if word else "constant term"
