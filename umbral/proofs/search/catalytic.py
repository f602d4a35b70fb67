"""Find a product for F_n: multiply out a recurrence of one term, or guess from a few members."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import count, islice

from posets.family import Family, has_blocks
from posets.gaps.systems import Constrained
from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import Monomial, monomial, power
from umbral.algebra.rational import Rational
from umbral.gaps.steps import steps_of, stepwise_with_gaps
from umbral.holonomic.factored import Factored
from umbral.holonomic.guessing.products import CONFIRMATIONS, guess_product
from umbral.holonomic.ring import Line, Ring, Undecided
from umbral.holonomic.spelling.products import Product
from umbral.holonomic.spelling.symbols import Progression
from umbral.holonomic.terms import Term
from umbral.proofs import sequence as sequences
from umbral.proofs.deciding.formulas import decide_formulas
from umbral.proofs.proof import Proof
from umbral.proofs.sources.gaps import has_plain_marks
from umbral.proofs.statement import Formulas, ring_for
from umbral.transfer.symbolic.matrices import Matrix, Rows
from umbral.transfer.symbolic.recurrences import Recurrence, multiplied
from umbral.transfer.symbolic.stepwise import stepwise_of

# Members at each point of the cycle from which a product is guessed.
_PRODUCT_MEMBERS = CONFIRMATIONS + 7
# With a wider interface, or more ways to sort it, the recurrence is too much work to look at.
_WIDEST, _MOST_STATES = 12, 24
# Work on a recurrence is counted in monomials, and each of its terms counts for so many.
_MOST_WORK, _TERM_WORK = 500_000, 150

Products = list[list[Product]]
"""For each point of a cycle and each state: a product."""


def proved_formulas(sequence: sequences.Sequence) -> Proof | None:
    """A product for F_n of its family, with the proof, if one is found."""

    def search() -> Proof | None:
        if not _is_narrow(sequence.family):
            return None
        if not (recurrence := _if_small(sequence.family)):
            return None
        if (plain := recurrence.without_auxiliary()).auxiliary:
            return None  # Induction cannot pass the pole at the elements of weight 0.
        for find in (_iterate_one_term, _guess):
            if (found := find(plain)) and (proof := _proved(recurrence, sequence.family, found)):
                return proof
        return None

    return sequence.remembered("formulas", search)


def guess_products(
    vectors: Iterable[Sequence[Rational]], ring: Ring, first: int, period: int
) -> Products | None:
    """From the values for n = first, first + 1, ..."""
    forms: list[list[factoring.Product]] = []
    for vector in vectors:
        row = [form for form in map(factoring.product_form, vector) if form]
        if len(row) < len(vector):
            return None
        forms.append(row)
    found = []
    for i in range(period):
        terms = [guess_product(column, ring) for column in zip(*forms[i::period], strict=True)]
        if not terms or not all(terms):
            return None
        found.append([Product(term, ring, Line(first + i, period)) for term in terms if term])
    return found


def _is_narrow(family: Family) -> bool:
    if isinstance(family, Constrained) and has_plain_marks(family):
        return len(steps_of(family).start[-1].matrix.targets) <= _MOST_STATES
    if not has_blocks(family):
        return False
    for block in family.repeat:
        orders = block.poset.subposet(block.inputs).linear_extensions()
        if len(block.inputs) > _WIDEST or next(islice(orders, _MOST_STATES, None), None):
            return False
    return True


def _if_small(family: Family) -> Recurrence | None:
    """Its recurrence, unless multiplying out the steps is too much work for a search."""
    work = 0

    def watch(step: Matrix, rows: Rows) -> None:
        nonlocal work
        sizes = [sum(_TERM_WORK + len(t.coefficient.numerator) for t in row) for row in rows]
        work += sum(sizes[term.source] for row in step.rows for term in row)
        if work > _MOST_WORK:
            raise Undecided

    try:
        if isinstance(family, Constrained):
            return multiplied(stepwise_with_gaps(family), watch)
        return multiplied(stepwise_of(family), watch)
    except Undecided:
        return None


def _proved(recurrence: Recurrence, family: Family, found: Products) -> Proof | None:
    rows = tuple(tuple(product.formula() for product in row) for row in found)
    latest = max(product.n.start for row in found for product in row)
    for start in range(recurrence.first, latest + len(rows) + 1):
        result = decide_formulas(Formulas(family, recurrence, rows, start), is_hunting=False)
        if result.status != "refuted":
            return result.proof
    return None


def _iterate_one_term(recurrence: Recurrence) -> Products | None:
    """F_n(x) = R(x) F_(n-1)(s(x)) gives F_n(x) = R(x) R(s(x)) R(s(s(x))) ... F_0(s^n(x))."""
    if any([len(row) for row in m.rows] != [1] for m in recurrence.matrices):
        return None
    first, length, ring = recurrence.first, len(recurrence.matrices), ring_for(recurrence)
    # If s permutes the x's, take several cycles at once, until it has s(s(x)) = s(x) but for q.
    for period in count(length, length):
        products = []
        for n, (initial,) in zip(range(first, first + period), recurrence.vectors(), strict=False):
            cycle = reduce(Matrix.__matmul__, map(recurrence.matrix, range(n + period, n, -1)))
            products.append(_iterated(cycle, initial, ring, Line(n, period)))
        if all(products):
            return [[product] for product in products if product]
    return None


def _iterated(cycle: Matrix, initial: Rational, ring: Ring, n: Line) -> Product | None:
    ((_, arguments, coefficient),) = cycle.rows[0]
    images = dict(zip(monomials.catalytic(len(arguments)), arguments, strict=True))

    def move(base: Monomial) -> Progression:
        """The monomial after m substitutions, if m >= 1."""
        once = monomials.substitute(base, images)
        step = monomial(monomials.substitute(once, images) + power(once, -1))
        return Progression(Progression(once, step).at(-1), step)

    moves = {x: move(monomials.variable(x)) for x in images}
    if any(x in images for moved in moves.values() for x, _ in moved.step):
        return None
    term = Term(Factored.monomial(ring), Factored.from_rational(ring, coefficient, move))
    if any(moved.start != monomials.variable(x) for x, moved in moves.items()):
        term = Term(Factored.from_rational(ring, coefficient), term.quotient, 1)
    return Product(term, ring, n, Factored.from_rational(ring, initial, move))


def _guess(recurrence: Recurrence) -> Products | None:
    period = len(recurrence.matrices)
    vectors = islice(recurrence.vectors(), period * _PRODUCT_MEMBERS)
    return guess_products(vectors, ring_for(recurrence), recurrence.first, period)
