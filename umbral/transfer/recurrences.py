"""The umbral recurrence of a family: its matrices, with the initial vector."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from posets.errors import InputError
from posets.family import Family, all_posets, end_fits
from posets.names import display
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial, catalytic
from umbral.algebra.packing import Weighing, check_convergence
from umbral.algebra.rational import ONE, Rational
from umbral.transfer import compiler
from umbral.transfer.matrices import Matrix, check_names, multiply_out, run_forward, stand_in
from umbral.transfer.steps import tabulate


class Recurrence(NamedTuple):
    """F_n = U F_(n-1) for n > `first`, where U runs through `matrices` in turn."""

    matrices: tuple[Matrix, ...]
    first: int
    initial: tuple[Rational, ...]
    # For each interface: the matrix that gives f_n (None if no member ends there), and the
    # names of the elements. Interface i comes after i blocks, counted round the cycle.
    ends: tuple[Matrix | None, ...]
    interfaces: tuple[tuple[str, ...], ...]
    before: tuple[Rational, ...]
    # A variable kept on the elements of weight 0, to be set to 1 last.
    auxiliary: str | None

    def at(self, n: int) -> list[Rational]:
        return list(map(self.finished, next(islice(self.vectors(), n - self.first, None))))

    def member_function(self, n: int) -> Rational:
        if n < self.first:
            return self.before[n]
        if (product := self.ends[self.phase(n)]) is None:
            raise InputError(f"the family has no member {n}: its end block does not fit there")
        for m in range(n, self.first, -1):
            product @= self.matrix(m)
        return self.finished(product.apply(self.initial)[0])

    def phase(self, n: int) -> int:
        return (n - self.first) % len(self.matrices)

    def matrix(self, n: int) -> Matrix:
        """The matrix that gives F_n."""
        return self.matrices[self.phase(n - 1)]

    def vectors(self) -> Iterator[list[Rational]]:
        vector, n = list(self.initial), self.first
        while True:
            yield vector
            n += 1
            vector = self.matrix(n).apply(vector)

    def operators(self) -> list[Matrix]:
        return [*self.matrices, *(end for end in self.ends if end)]

    def functions(self) -> list[Rational]:
        """Every rational function that appears."""
        terms = [term for matrix in self.operators() for row in matrix.rows for term in row]
        arguments = {base for term in terms for base in term.arguments}
        coefficients = [term.coefficient for term in terms]
        return [
            *self.initial,
            *self.before,
            *coefficients,
            *(Rational.of({m: 1}) for m in arguments),
        ]

    def parameters(self) -> tuple[str, ...]:
        """The variables other than x1..xk."""
        used = {name for function in self.functions() for name in function.used_variables()}
        return monomials.ordered({"q", *used} - set(catalytic(max(map(len, self.interfaces)))))

    def has_end(self) -> bool:
        """Whether f_n is more than the sum of the states at x = 1."""
        return any(
            end is None
            or [(t.source, any(t.arguments), t.coefficient) for t in end.rows[0]]
            != [(source, False, ONE) for source in range(len(end.sources))]
            for end in self.ends
        )

    def finished(self, value: Rational) -> Rational:
        try:
            return value.substituted({self.auxiliary: ()}).cancelled() if self.auxiliary else value
        except ZeroDivisionError:
            raise InputError("the series diverges: a maximal element has weight 0") from None

    def without_auxiliary(self) -> "Recurrence":
        """With the auxiliary variable set to 1, unless a term has a pole there."""
        images: dict[str, Monomial] = {self.auxiliary: ()} if self.auxiliary else {}
        try:
            return self._replace(
                matrices=tuple(matrix.substituted(images) for matrix in self.matrices),
                initial=tuple(value.substituted(images).cancelled() for value in self.initial),
                ends=tuple(end and end.substituted(images) for end in self.ends),
                auxiliary=None,
            )
        except ZeroDivisionError:
            return self


def recurrence_of(family: Family) -> Recurrence:
    posets, period = all_posets(family), len(family.repeat)
    plain = Weighing.of(posets)
    check_names(plain.variables)
    weighing = Weighing.of(posets, stand_in(plain.variables))
    variables = weighing.variables
    if variables != plain.variables:
        # By this member, every element that will ever be maximal has appeared.
        settled = period * (max(len(block.inputs) for block in family.repeat) + 1)
        for depth in filter(partial(end_fits, family), range(settled, settled + period)):
            check_convergence(family.member(family.first + depth))
    compiled = compiler.compile_family(family, weighing)
    rankings = compiled.rankings
    start = multiply_out(compiled.start, variables, (), rankings[0])
    kept = Recurrence(
        tuple(
            multiply_out(tables, variables, rankings[i], rankings[(i + 1) % period])
            for i, tables in enumerate(compiled.repeat)
        ),
        family.first,
        tuple(start.apply([ONE])),
        tuple(
            multiply_out(tables, variables, ranking, ()) if tables else None
            for tables, ranking in zip(compiled.end, rankings, strict=True)
        ),
        tuple(tuple(map(display, family.repeat[i - 1].outputs)) for i in range(period)),
        tuple(
            run_forward(tabulate(compiler.whole_steps(plain.diagram(poset))), plain.variables)
            for poset in family.before
        ),
        weighing.zero[0][0] if variables != plain.variables else None,
    )
    # A factor in the x's alone would vanish when the recurrence is unrolled at x = 1.
    simpler = kept.without_auxiliary()
    factors = (base for function in simpler.functions() for base in function.denominator)
    return simpler if all(set(dict(base)) & set(variables) for base in factors) else kept
