"""Results in each output format."""

import json
import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz_mpoly, fmpz_poly

from posets.errors import InputError
from posets.names import latex_text
from umbral.algebra import monomials
from umbral.algebra.dense import bytes_of
from umbral.algebra.irreducibles import Irreducibles
from umbral.algebra.rational import Rational
from umbral.algebra.unexpanded import Unexpanded
from umbral.export.systems import SYSTEMS
from umbral.notation.long_sums import numerals, spelled_terms
from umbral.notation.printing import LATEX, TEXT, Notation, Piece, decimal
from umbral.runtime.resources import require

FORMATS = ("text", "json", "latex", *SYSTEMS, "bfile")
_LONGEST_BFILE_LINE = 1000
# JSON lists the factors of a product whose numerator may have more terms than this.
_MOST_EXPANDED = 10**7
# Writing holds so many bytes for each number, term and power in a term.
_NUMBER_BYTES, _TERM_BYTES, _POWER_BYTES, _LATEX_POWER_BYTES = 80, 60, 60, 180
# Its copies of the digits take a byte for each bit, or this many times what FLINT holds.
_COPIES = 5
# Writing a polynomial as a stream holds so many copies of it. A list is written in runs so long.
_STREAM_COPIES, _RUN = 2, 500


class Function(NamedTuple):
    """value / divisor. The legend says what each variable marks."""

    value: Rational
    factored: bool
    divisor: int
    legend: dict[str, str]


class Coefficients(NamedTuple):
    """A polynomial in one variable, which may be shown factored, or with its coefficients' sum."""

    values: Sequence[int | Fraction]
    variable: str
    with_total: bool = False
    factors: Irreducibles | None = None

    def spelled(self, notation: Notation) -> str:
        if self.factors is None:
            return notation.univariate(self.values, self.variable)
        return notation.bare(notation.irreducibles(self.factors, self.variable))


class Terms(NamedTuple):
    """A list of numbers from index 0, or of functions. JSON also has the `series` that they
    were derived from."""

    values: Sequence[Any]
    key: str = "coefficients"
    series: Sequence[int] | None = None


Result = int | Terms | Coefficients | Function
Results = Sequence[tuple[int | None, Result]]
"""Each result with its n, which is None for a single poset."""


@dataclass(frozen=True)
class Document:
    """A text that is read in pieces, as often as is needed, and is never held whole."""

    pieces: Sequence[Piece]

    def __iter__(self) -> Iterator[str]:
        for piece in self.pieces:
            yield from [piece] if isinstance(piece, str) else piece()


def export_results(results: Results, format: str) -> str:
    """The whole text of `document`."""
    require(sum(_printing_bytes(result, format) for _, result in results), "printing the result")
    return "".join(document(results, format))


def document(
    results: Results, format: str, listed: bool = False, place: dict[str, int] | None = None
) -> Document:
    """With `listed`, the results are a range, and each is shown with its n. In JSON, each starts
    with the keys of `place`. Whatever may be refused is done here, before any of it is read."""
    if format not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}")
    require(sum(_held_bytes(result, format) for _, result in results), "printing the result")
    pieces: list[Piece] = []
    if format == "json":
        for n, result in results:
            fields = (place or {}) | ({} if n is None else {"n": n}) | _fields(result)
            pieces += [*_json(fields), "\n"]
    elif format == "bfile":
        lines = [f"{i} {decimal(value)}" for i, value in _sequence(results)]
        _warn_of_long_lines(lines)
        pieces += _with_newlines(lines)
    elif format == "text":
        for n, result in results:
            pieces += [f"{n} " if listed else "", *_pieces(result, TEXT, "{}"), "\n"]
            pieces += _with_newlines(f"# {note}" for note in _notes(result))
    elif format == "latex":
        from umbral.export.recurrence.latex import formula

        for n, result in results:
            pieces += _with_newlines(f"% {latex_text(note)}" for note in _notes(result))
            if isinstance(result, Function) and result.value.denominator:
                sides = LATEX.parts(result.value, result.factored, result.divisor)
            elif isinstance(result, Coefficients) and result.factors:
                sides = LATEX.irreducibles(result.factors, result.variable), []
            else:
                sides = [_spell(result, LATEX, "{}")], []
            pieces += [formula(f"f_{{{n}}} = " if listed else "", *sides), "\n"]
    else:
        pieces = _program(results, format, listed)
    return Document(pieces)


def _with_newlines(lines: Iterable[str]) -> list[str]:
    return [line + "\n" for line in lines]


def _held_bytes(result: Result, format: str) -> float:
    if format in ("text", "json") and isinstance(result, Function) and not result.factored:
        return _STREAM_COPIES * result.value.size()
    return _printing_bytes(result, format)


def _printing_bytes(result: Result | Fraction, format: str) -> float:
    if isinstance(result, Terms | Coefficients):
        values = [*result.values]
        if isinstance(result, Terms) and format == "json":
            values += result.series or ()
        return sum(_printing_bytes(value, format) for value in values)
    if isinstance(result, Function):
        value = result.value
        pieces = value.pieces() if isinstance(value, Unexpanded) else [value]
        power = _LATEX_POWER_BYTES if format == "latex" else _POWER_BYTES
        each = _TERM_BYTES + power * len(value.variables)
        return sum(each * len(f.numerator) + _COPIES * bytes_of(f.numerator) for f in pieces)
    bits = result.numerator.bit_length() + result.denominator.bit_length()
    return _NUMBER_BYTES + bits


def _json(value: Any) -> Iterator[Piece]:
    """The text of `json.dumps`. A callable stands for a long list, and gives runs of its items."""
    if callable(value):
        yield from ("[", partial(_with_commas, value), "]")
    elif isinstance(value, dict):
        yield "{"
        for number, (key, item) in enumerate(value.items()):
            yield f"{', ' if number else ''}{json.dumps(key)}: "
            yield from _json(item)
        yield "}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, item in enumerate(value):
            yield ", " if number else "["
            yield from _json(item)
        yield "]"
    else:
        yield json.dumps(value)


def _with_commas(runs: Callable[[], Iterator[str]]) -> Iterator[str]:
    for number, run in enumerate(runs()):
        yield ", " + run if number else run


def _term_runs(numerator: fmpz_mpoly, divisor: int) -> Iterator[str]:
    last = numerator.context().nvars() - 1

    def power(i: int, exponent: int) -> str:
        return ('", [' if i == 0 else ", ") + str(exponent) + ("]]" if i == last else "")

    return (run.removeprefix(", ") for run in spelled_terms(numerator, ', ["', power, divisor))


def _coefficient_runs(numerator: fmpz_poly, divisor: int) -> Iterator[str]:
    length = max(len(numerator), 1)
    for start in range(0, length, _RUN):
        run = [numerator[i] for i in range(start, min(start + _RUN, length))]
        yield '"' + '", "'.join(numerals(run, divisor)) + '"'


def _rational_fields(value: Rational, divisor: int) -> dict[str, Any]:
    """A function of several variables: monomials are lists of exponents."""
    variables = value.variables
    return {
        "variables": list(variables),
        "numerator_terms": partial(_term_runs, value.numerator, divisor),
        "denominator_monomials": sorted(
            list(monomials.exponents(base, variables)) for base in value.denominator.elements()
        ),
    }


def _factored_fields(product: Irreducibles) -> dict[str, Any]:
    powers = [[list(map(decimal, factor)), exponent] for factor, exponent in product.powers]
    return {"constant": decimal(product.constant), "powers": powers}


def _fields(result: Result) -> dict[str, Any]:
    if isinstance(result, int):
        return {"count": decimal(result)}
    if isinstance(result, Coefficients):
        count = {"count": decimal(sum(result.values))} if result.with_total else {}
        factored = {"factored": _factored_fields(result.factors)} if result.factors else {}
        return {"coefficients": list(map(decimal, result.values)), **count, **factored}
    if isinstance(result, Terms):
        fields = {result.key: [_spell(v, TEXT, "") for v in result.values]}
        if result.series is not None:
            fields["coefficients"] = list(map(decimal, result.series))
        return fields
    legend = {"legend": result.legend} if result.legend else {}
    if isinstance(result.value, Unexpanded) and result.value.most_terms() > _MOST_EXPANDED:
        pieces = (piece.embedded(result.value.variables) for piece in result.value.pieces())
        return {"factors": [_rational_fields(piece, 1) for piece in pieces]} | legend
    if set(result.value.used_variables()) <= {"q"} and not legend:
        numerator = partial(_coefficient_runs, result.value.dense(), result.divisor)
        return {"numerator": numerator, "denominator": result.value.powers_of_q()}
    return _rational_fields(result.value, result.divisor) | legend


def _sequence(results: Results) -> list[tuple[int, int]]:
    """The indexed integers of a b-file."""
    if all(n is not None and isinstance(result, int) for n, result in results):
        return [(n, result) for n, result in results if n is not None and isinstance(result, int)]
    values: Sequence[object] = [None]
    if len(results) == 1:
        result = results[0][1]
        if isinstance(result, Coefficients | Terms):
            values = result.values
        elif isinstance(result, Function) and not result.value.denominator:
            is_whole = set(result.value.used_variables()) <= {"q"} and result.divisor == 1
            values = list(map(int, result.value.dense().coeffs())) if is_whole else values
    integers = [value for value in values if isinstance(value, int)]
    if len(integers) < len(values):
        raise InputError(
            "a b-file holds one sequence of integers: the counts of a family's members, or the "
            "coefficients of one series or polynomial"
        )
    return list(enumerate(integers))


def _warn_of_long_lines(lines: Sequence[str]) -> None:
    if long := [line for line in lines if len(line) > _LONGEST_BFILE_LINE]:
        logging.getLogger("umbral").warning(
            "the OEIS takes b-file lines of at most %s characters; the first that is longer has "
            "the index %s",
            f"{_LONGEST_BFILE_LINE:,}",
            long[0].split()[0],
        )


def _notes(result: Result) -> list[str]:
    if isinstance(result, Function):
        return [f"{variable} {meaning}" for variable, meaning in result.legend.items()]
    return (
        [f"{decimal(sum(result.values))} in all"]
        if isinstance(result, Coefficients) and result.with_total
        else []
    )


def _pieces(result: Result, notation: Notation, brackets: str) -> list[Piece]:
    if isinstance(result, Function):
        return notation.pieces(result.value, result.factored, result.divisor)
    return [_spell(result, notation, brackets)]


def _spell(result: Result | Fraction, notation: Notation, brackets: str) -> str:
    if isinstance(result, Terms):
        return brackets.format(", ".join(_spell(value, notation, "") for value in result.values))
    if isinstance(result, Coefficients):
        return result.spelled(notation)
    if isinstance(result, Function):
        return notation.function(result.value, result.factored, result.divisor)
    return notation.number(result)


def _variables(result: Result) -> Sequence[str]:
    if isinstance(result, Terms):
        return [name for value in result.values for name in _variables(value)]
    if isinstance(result, Coefficients):
        return [result.variable]
    return result.value.used_variables() if isinstance(result, Function) else []


def _program(results: Results, format: str, listed: bool) -> list[Piece]:
    """Assignments to f, or to one name for each n."""
    variables = monomials.ordered(name for _, result in results for name in _variables(result))
    system, lines = SYSTEMS[format].naming(variables)
    names = system.identifiers(variables)
    if variables and format == "python":
        lines += ["from sympy import Add, Rational, symbols", "", f'{names}, = symbols("{names},")']
    elif format == "python" and any(getattr(result, "divisor", 1) > 1 for _, result in results):
        lines += ["from sympy import Rational", ""]
    elif variables and format == "sage":
        lines.append(f"R.<{names}> = QQ[]")
    pieces: list[Piece] = [*_with_newlines(lines)]
    for n, result in results:
        pieces += _with_newlines(map(system.remark, _notes(result)))
        value = _pieces(result, system.notation, "{{{}}}" if format == "mathematica" else "[{}]")
        before, _, after = system.assignment.rpartition("{}")
        pieces += [before.format(system.member.format(n) if listed else "f"), *value, after + "\n"]
    return pieces
