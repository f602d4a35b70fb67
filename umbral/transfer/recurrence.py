"""The umbral recurrence of a family: its matrices, with the initial vector."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from posets.catalogue import named
from posets.errors import InputError
from posets.family import Family
from posets.integers import whole
from posets.names import display
from umbral.algebra import monomials
from umbral.algebra.monomials import Monomial, catalytic
from umbral.algebra.rational import ONE, Rational
from umbral.algebra.results import GeneratingFunction
from umbral.runtime.resources import Resources, running
from umbral.transfer import compiler
from umbral.transfer.compiler import Weighing
from umbral.transfer.forward import run_forward
from umbral.transfer.matrix import UmbralMatrix, check_names, multiply_out, stand_in
from umbral.transfer.steps import tabulate


@dataclass(frozen=True, repr=False)
class UmbralRecurrence:
    """F_n = U F_(n-1) for n > `first`, where U runs through `matrices` in turn.

    F_n has one function for each state. It counts member n without its end block, and xi marks
    the part of the i-th `out` element on top of its weight.

    >>> recurrence = UmbralRecurrence.from_family("diamonds")
    >>> recurrence.matrices[0]
    G(x1) = (1 + q^2*x1) / ((1 - q*x1)*(1 - q^2*x1)*(1 - q^3*x1)) * F(q^3*x1)
    >>> recurrence.at(0)
    [1 / (1 - q*x1)]
    """

    matrices: tuple[UmbralMatrix, ...]
    first: int
    _initial: tuple[Rational, ...]
    # For each interface: the matrix that gives f_n (None if no member ends there), and the
    # names of the elements. Interface i comes after i blocks, counted round the cycle.
    _ends: tuple[UmbralMatrix | None, ...]
    _interfaces: tuple[tuple[str, ...], ...]
    _before: tuple[Rational, ...]
    # A variable kept on the elements of weight 0, to be set to 1 last.
    _auxiliary: str | None

    @classmethod
    def from_family(
        cls, family: Family | str, *, resources: Resources | None = None
    ) -> "UmbralRecurrence":
        found = named(family) if isinstance(family, str) else family
        if not isinstance(found, Family):
            raise InputError("only a family has a recurrence; a file needs `in:` and `out:`")
        with running(resources):
            return _compile(found)

    @classmethod
    def from_json(cls, text: str) -> "UmbralRecurrence":
        """Read what `export("json")` wrote."""
        from umbral.export.stored import read_recurrence

        return read_recurrence(text)

    def at(self, n: int) -> list[GeneratingFunction]:
        """F_n(q; x1..xk), for each state in turn."""
        n = whole("n", n)
        if n < self.first:
            raise InputError(f"the recurrence starts at n = {self.first}")
        with running(None):
            vector = next(v for i, v in enumerate(self._vectors(), self.first) if i == n)
            return [GeneratingFunction(self._finished(value)) for value in vector]

    def generating_function(self, n: int) -> GeneratingFunction:
        """f_n(q), from the recurrence alone. `umbral.generating_function` is much faster."""
        n = whole("n", n)
        if n < self.first:
            return GeneratingFunction(self._before[n])
        product = self._ends[self._phase(n)]
        if product is None:
            raise InputError(f"the family has no member {n}: its end block does not fit there")
        with running(None):
            for m in range(n, self.first, -1):
                product @= self._matrix(m)
            return GeneratingFunction(self._finished(product._apply(self._initial)[0]))

    def export(self, format: str = "text") -> str:
        """The recurrence as text, latex, python, sage, maple, mathematica or json."""
        from umbral.export.recurrences import export_recurrence

        return export_recurrence(self, format)

    def __str__(self) -> str:
        return self.export().rstrip("\n")

    def __repr__(self) -> str:
        from umbral.export.recurrences import recurrence_summary

        return recurrence_summary(self)

    def _repr_latex_(self) -> str:
        from umbral.export.latex import notebook_recurrence

        return notebook_recurrence(self)

    def _phase(self, n: int) -> int:
        return (n - self.first) % len(self.matrices)

    def _matrix(self, n: int) -> UmbralMatrix:
        """The matrix that gives F_n."""
        return self.matrices[self._phase(n - 1)]

    def _vectors(self) -> Iterator[list[Rational]]:
        vector, n = list(self._initial), self.first
        while True:
            yield vector
            n += 1
            vector = self._matrix(n)._apply(vector)

    def _operators(self) -> list[UmbralMatrix]:
        return [*self.matrices, *(end for end in self._ends if end)]

    def _functions(self) -> list[Rational]:
        """Every rational function that appears."""
        terms = [term for matrix in self._operators() for row in matrix._rows for term in row]
        arguments = {base for term in terms for base in term.arguments}
        coefficients = [term.coefficient for term in terms]
        return [
            *self._initial,
            *self._before,
            *coefficients,
            *(Rational.of({m: 1}) for m in arguments),
        ]

    def _parameters(self) -> tuple[str, ...]:
        """The variables other than x1..xk."""
        used = {name for function in self._functions() for name in function.used_variables()}
        return monomials.ordered({"q", *used} - set(catalytic(max(map(len, self._interfaces)))))

    def _has_end(self) -> bool:
        """Whether f_n is more than the sum of the states at x = 1."""
        return any(
            end is None
            or [(t.source, any(t.arguments), t.coefficient) for t in end._rows[0]]
            != [(source, False, ONE) for source in range(len(end.sources))]
            for end in self._ends
        )

    def _finished(self, value: Rational) -> Rational:
        try:
            return (
                value.substituted({self._auxiliary: ()}).cancelled() if self._auxiliary else value
            )
        except ZeroDivisionError:
            raise InputError("the series diverges: a maximal element has weight 0") from None

    def _without_auxiliary(self) -> "UmbralRecurrence":
        """With the auxiliary variable set to 1, unless a term has a pole there."""
        images: dict[str, Monomial] = {self._auxiliary: ()} if self._auxiliary else {}
        try:
            return replace(
                self,
                matrices=tuple(matrix._substituted(images) for matrix in self.matrices),
                _initial=tuple(value.substituted(images).cancelled() for value in self._initial),
                _ends=tuple(end and end._substituted(images) for end in self._ends),
                _auxiliary=None,
            )
        except ZeroDivisionError:
            return self


def _compile(family: Family) -> UmbralRecurrence:
    posets, period = family._posets(), len(family.repeat)
    plain = Weighing.of(posets)
    check_names(plain.variables)
    weighing = Weighing.of(posets, stand_in(plain.variables))
    variables = weighing.variables
    if variables != plain.variables:
        # By this member, every element that will ever be maximal has appeared.
        settled = period * (max(len(block.inputs) for block in family.repeat) + 1)
        for depth in filter(family._ends, range(settled, settled + period)):
            compiler.check_convergence(family.member(family.first + depth))
    compiled = compiler.compile_family(family, weighing)
    rankings = compiled.rankings
    start = multiply_out(compiled.start, variables, (), rankings[0])
    kept = UmbralRecurrence(
        tuple(
            multiply_out(tables, variables, rankings[i], rankings[(i + 1) % period])
            for i, tables in enumerate(compiled.repeat)
        ),
        family.first,
        tuple(start._apply([ONE])),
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
    simpler = kept._without_auxiliary()
    factors = (base for function in simpler._functions() for base in function.denominator)
    return simpler if all(set(dict(base)) & set(variables) for base in factors) else kept
