"""Find a closed form: first by proof, then by guessing."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import count, islice
from typing import Any

from posets.errors import InputError, TooLargeError
from posets.family import Family, end_fits, member_size
from umbral.algebra import factoring, monomials
from umbral.algebra.monomials import Monomial, fresh_name, monomial, power
from umbral.algebra.rational import Rational
from umbral.counting.extensions import count_extensions
from umbral.counting.partitions import generating_function
from umbral.counting.plans import plan
from umbral.counting.subjects import resolve
from umbral.proofs import guessing
from umbral.proofs.induction import Claim
from umbral.proofs.pochhammer import CONFIRMATIONS, Moving, Product, guess_product
from umbral.runtime.resources import Resources, running
from umbral.transfer.matrices import Matrix
from umbral.transfer.recurrences import Recurrence, recurrence_of
from umbral.values.generating_function import rational_in
from umbral.values.verdict import Verdict

# Members at each point of the cycle from which a product is guessed.
_PRODUCT_MEMBERS = CONFIRMATIONS + 7
# How many members to ask for, if that takes at most this long, and W stays this small.
_FUNCTIONS, _COUNTS, _DATA_SECONDS, _MOST_ELEMENTS = 32, 100, 6.0, 140
# A conjecture must have held while each block of the cycle was added this many times.
_LEAST_CYCLES = 2

Found = list[list[tuple[Product, int]]]
"""For each point of a cycle and each state: a product, and the n at which its index is 0."""


def solve(family: Family | str, *, resources: Resources | None = None) -> Verdict:
    """A closed form for F_n, proved; else a conjecture for f_n, W_n or the counts; else neither.

    >>> solve("chain").formulas
    ('1 / qp(q*x1, q, n)',)
    """
    found = resolve(family)
    if not isinstance(found, Family):
        raise InputError("only a family can be solved; a file needs `in:` and `out:`")
    with running(resources):
        tried: list[str] = []
        verdict = (
            _from_recurrence(found, tried)
            or _from_functions(found, tried)
            or _from_counts(found, tried)
        )
    return verdict or Verdict(
        "unknown", "\n".join(["nothing fits. These were tried:", *(f"  - {t}" for t in tried)])
    )


def _from_recurrence(family: Family, tried: list[str]) -> Verdict | None:
    try:
        recurrence = recurrence_of(family)
        for find in (_iterate_one_term, _guess_catalytic):
            if (found := find(recurrence.without_auxiliary())) and (
                verdict := _proved(recurrence, found)
            ):
                return verdict
    except TooLargeError:
        tried.append("the recurrence, which is too large")
    else:
        tried.append("a product for F_n, in each state of the recurrence")
    return None


def _proved(recurrence: Recurrence, found: Found) -> Verdict | None:
    period, j = len(found), fresh_name("j", recurrence.parameters())
    rows = [[product.spelled(origin, period, j) for product, origin in row] for row in found]
    latest = max(origin for row in found for _, origin in row)
    corollaries = []
    if period == 1 and not recurrence.has_end():
        total = " + ".join(p.spelled(origin, 1, j, unmarked=True) for p, origin in found[0])
        corollaries.append(f"    f_n(q) = {total}")
    for start in range(recurrence.first, latest + period + 1):
        verdict = Claim(recurrence, rows, start).decide(corollaries)
        if verdict.status == "proved":
            return verdict
        if verdict.status == "unknown":
            break
    return None


def _iterate_one_term(recurrence: Recurrence) -> Found | None:
    """F_n(x) = R(x) F_(n-1)(s(x)) gives F_n(x) = R(x) R(s(x)) R(s(s(x))) ... F_0(s^n(x))."""
    if recurrence.auxiliary or any(
        [len(row) for row in m.rows] != [1] for m in recurrence.matrices
    ):
        return None
    first, length = recurrence.first, len(recurrence.matrices)
    # If s permutes the x's, take several cycles at once, until it has s(s(x)) = s(x) but for q.
    for period in count(length, length):
        cycles = [
            reduce(Matrix.__matmul__, map(recurrence.matrix, range(n + period, n, -1)))
            for n in range(first, first + period)
        ]
        products = list(map(_iterated, cycles, islice(recurrence.vectors(), period)))
        if all(products):
            return [[(product, n)] for n, product in enumerate(products, first) if product]
    return None


def _iterated(cycle: Matrix, initial: Sequence[Rational]) -> Product | None:
    ((_, arguments, coefficient),) = cycle.rows[0]
    images = dict(zip(monomials.catalytic(len(arguments)), arguments, strict=True))

    def move(base: Monomial, skip: int) -> Moving:
        """The monomial after j + skip substitutions, if j + skip >= 1."""
        once = monomials.substitute(base, images)
        step = monomial(monomials.substitute(once, images) + power(once, -1))
        return Moving(Moving(once, step).at(skip - 1), step)

    moves = {x: move(monomials.variable(x), 0) for x in images}
    if any(x in images for moved in moves.values() for x, _ in moved.step):
        return None
    skip = any(moved.start != monomials.variable(x) for x, moved in moves.items())
    product = Product()
    if skip:
        product.times(coefficient, Moving)
    product.times_run(coefficient, lambda base: move(base, skip), -skip)
    product.times(initial[0], lambda base: move(base, 0))
    return product


def _guess_catalytic(recurrence: Recurrence) -> Found | None:
    period = len(recurrence.matrices)
    vectors = islice(recurrence.vectors(), period * _PRODUCT_MEMBERS)
    return _guess_products(
        (list(map(recurrence.finished, v)) for v in vectors), recurrence.first, period
    )


def _guess_products(vectors: Iterator[list[Rational]], first: int, period: int) -> Found | None:
    forms: list[list[factoring.Product]] = []
    for vector in vectors:
        row = [form for form in map(factoring.product_form, vector) if form]
        if len(row) < len(vector):
            return None
        forms.append(row)
    found = []
    for i in range(period):
        guesses = [guess_product(column) for column in zip(*forms[i::period], strict=True)]
        if not guesses or not all(guesses):
            return None
        found.append([(guess[0], first + i + period * guess[1]) for guess in guesses if guess])
    return found


def _affordable(function: Callable[..., Any], family: Family, most: int, size: float) -> range:
    """As many members as are quick. If the end block fits only at times, it is those members."""
    length = len(family.repeat)
    fitting = list(filter(partial(end_fits, family), range(length)))
    start = family.first + fitting[0]
    step = 1 if len(fitting) == length else length
    most = max(most, (_LEAST_CYCLES + 1) * length // step)
    ns = range(start, start + most * step, step)
    while len(ns) > 3:
        with suppress(TooLargeError):
            if (
                member_size(family, ns[-1]) <= size
                and plan(function, family, ns).seconds <= _DATA_SECONDS
            ):
                break
        ns = ns[: len(ns) * 7 // 8]
    return ns


def _from_functions(family: Family, tried: list[str]) -> Verdict | None:
    ns = _affordable(generating_function, family, _FUNCTIONS, _MOST_ELEMENTS)
    functions = {n: rational_in(f) for n, f in generating_function(family, ns).items()}
    span = f"n = {ns[0]}..{ns[-1]}"
    for period in sorted({1, len(family.repeat)}) if ns.step == 1 else ():
        if found := _guess_products(([value] for value in functions.values()), ns[0], period):
            formulas = tuple(row[0][0].spelled(row[0][1], period) for row in found)
            lines = [
                f"    f_n(q) = {text}" + f"    if n = {n % period} mod {period}" * (period > 1)
                for n, text in enumerate(formulas, ns[0])
            ]
            checked = range(max(row[0][1] for row in found), ns[-1] + 1)
            fitted = f"n = {ns[-1] + 1 - 3 * period}..{ns[-1]}"
            if verdict := _conjecture(family, lines, formulas, checked, fitted):
                return verdict
    tried.append(f"a product for f_n(q), on {span}")
    if any(value.used_variables() not in ((), ("q",)) for value in functions.values()):
        return None
    sequences = {"f": functions}
    if all(
        f.denominator.total() == len(f.denominator) == member_size(family, n)
        for n, f in functions.items()
    ):
        sequences = {
            "W": {n: Rational(f.variables, f.numerator) for n, f in functions.items()},
            **sequences,
        }
    for name, values in sequences.items():
        if guess := guessing.guess_in_q(values, ns, name):
            meaning = ["where W_n is the numerator of f_n(q), over a factor for each element."] * (
                name == "W"
            )
            lines, fitted = [f"    {guess.equation}", *meaning], f"n <= {guess.fitted}"
            if verdict := _conjecture(family, lines, (guess.equation,), guess.checked, fitted):
                return verdict
        tried.append(
            f"a linear recurrence for {name}_n(q) of order <= {guessing.HIGHEST_ORDER}, of "
            f"degree <= {guessing.HIGHEST_DEGREE_IN_Q} in q and <= {guessing.HIGHEST_DEGREE} in "
            f"q^n, as far as {span} can confirm"
        )
    return None


def _from_counts(family: Family, tried: list[str]) -> Verdict | None:
    ns = _affordable(count_extensions, family, _COUNTS, 10 * _MOST_ELEMENTS)
    if guess := guessing.guess_for_counts(count_extensions(family, ns), ns):
        lines = [f"    {guess.equation}", "where e_n counts the linear extensions of member n."]
        fitted = f"n <= {guess.fitted}"
        if verdict := _conjecture(family, lines, (guess.equation,), guess.checked, fitted):
            return verdict
    tried.append(
        f"a linear recurrence for the counts of order <= {guessing.HIGHEST_ORDER}, of degree "
        f"<= {guessing.HIGHEST_DEGREE} in n, as far as n = {ns[0]}..{ns[-1]} can confirm"
    )
    return None


def _conjecture(
    family: Family, lines: Sequence[str], formulas: tuple[str, ...], checked: range, fitted: str
) -> Verdict | None:
    """None if the members checked are too few to show what each block of the cycle does."""
    if checked[-1] - checked[0] < _LEAST_CYCLES * len(family.repeat):
        return None
    span = f"n = {checked[0]}..{checked[-1]}"
    if checked.step > 1:
        span += f" with n = {checked[0] % checked.step} mod {checked.step}"
    head = f"not proved, but checked for {span} and fitted only to {fitted}:"
    return Verdict("conjecture", "\n".join([head, *lines]), formulas)
