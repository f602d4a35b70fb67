"""The commands, their flags and their help."""

import argparse
import math
import re
from collections.abc import Callable, Sequence
from typing import NoReturn

from posets import reading
from posets.drawing import FORMATS as DRAWING_FORMATS
from posets.errors import InputError
from posets.limits import MAX_DIGITS
from posets.names import excerpt
from umbral import __version__
from umbral.cli import closed_forms
from umbral.counting.tables import METHODS
from umbral.runtime.resources import ENGINES
from umbral.values.output import FORMATS

_WHOLE = rf"[0-9]{{1,{MAX_DIGITS}}}"
_POSET_HELP = "a file, - for standard input, or a name from `umbral list`"

_NewCommand = Callable[[str, str, str], argparse.ArgumentParser]
"""From a name, a summary and an example, the parser of a new command."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


class _Joined(argparse.Action):
    """A flag that is given twice adds to its list."""

    def __call__(self, _: object, given: argparse.Namespace, text: object, __: object = 0) -> None:
        earlier = getattr(given, self.dest)
        setattr(given, self.dest, text if earlier is None else f"{earlier},{text}")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="umbral",
        description="Exact enumeration of P-partitions. Parts are >= 0 and rise with the order.",
        epilog="example:\n  umbral gf 2x2xn -n 3\n\n"
        "exit status: 0 done, 1 refuted or check failed, 2 bad input, 3 too large,\n"
        "  4 the cluster failed, 5 internal error, 130 interrupted",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"umbral {__version__}")
    # In a file of many posets: the keys that tell which one a row of JSON belongs to.
    top.set_defaults(place={})
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, example: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=summary[0].upper() + summary[1:] + ".",
            epilog=f"example:\n  umbral {name} {example}".rstrip(),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    _add_counting(command)
    _add_for_families(command)
    _add_others(command)
    return top


def _add_counting(command: _NewCommand) -> None:
    gf = command("gf", "the generating function", "diamonds -n 2 --factor")
    _factor(gf)
    gf.add_argument("--full", action="store_true", help="a variable for each element")

    series = command(
        "series",
        "the first coefficients of the generating function",
        "solid --terms 12 --exponents",
    )
    series.add_argument("--terms", type=_whole, required=True, metavar="T", help="q^0 to q^(T-1)")
    for marked in (gf, series):
        marked.add_argument("--catalytic", action="store_true", help="a family's F_n(q; x1..xk)")
        marked.add_argument(
            "--mark", metavar="x4,x2", help="like --catalytic, with the other x's set to 1"
        )
        marked.add_argument(
            "--at",
            action=_Joined,
            metavar="x1=q^2,x3=1",
            help="like --catalytic, with monomials for these x's",
        )
        marked.add_argument("--max-part", type=_whole, metavar="M", help="only parts up to M")
    column = series.add_mutually_exclusive_group()
    column.add_argument(
        "--exponents", action="store_true", help="the e(n) in the product of (1 - q^n)^-e(n)"
    )
    column.add_argument(
        "--topological", action="store_true", help="Knuth's d(n): the series times (1-q)(1-q^2)..."
    )

    extensions = command("extensions", "the number of linear extensions", "2x2xn -n 1..10")
    words = extensions.add_mutually_exclusive_group()
    words.add_argument("--list", action="store_true", help="print them all, one to a line")
    words.add_argument("--sample", type=_whole, metavar="K", help="print K, each exactly uniform")
    extensions.add_argument("--seed", type=int, metavar="S", help="make --sample repeatable")

    partitions = command("partitions", "list the P-partitions, or count them", "2x2 --total 3")
    partitions.add_argument("--total", type=_whole, metavar="T", help="only those of this weight")
    partitions.add_argument("--max-part", type=_whole, metavar="M", help="only parts up to M")
    partitions.add_argument("--count", action="store_true", help="print only how many there are")

    eulerian = command("eulerian", "linear extensions by descents: the h*-polynomial", "fence -n 6")
    eulerian.add_argument("--major-index", action="store_true", help="by major index (q) as well")
    order = command("order-polynomial", "the number of maps into 1..m", "2x2x2")
    order.add_argument("--factor", action="store_true", help="factor it over the rationals")
    ideals = command("ideals", "order ideals by weight", "boolean:4")
    ideals.add_argument("--by-size", action="store_true", help="take every weight as 1")
    ideals.add_argument("--list", action="store_true", help="print them all, one to a line")
    ranks = command(
        "ranks", "expected ranks, and the chance that one element comes before another", "2x3"
    )
    ranks.add_argument("--before", nargs=2, metavar=("A", "B"), help="only that A is before B")
    for counting in (gf, series, extensions, partitions, eulerian, order, ideals, ranks):
        _subject(counting, "POSET", members=True)
        _output(counting, ("text", "json") if counting is ranks else FORMATS)
        _planning(counting)
        _long_runs(counting)


def _add_for_families(command: _NewCommand) -> None:
    recurrence = command(
        "recurrence", "the umbral recurrence and its initial value", "diamonds --format latex"
    )
    solve = command(
        "solve",
        "closed forms and recurrences, proved or conjectured",
        "diamonds --certificate proofs.jsonl",
    )
    prove = command(
        "prove",
        "check a statement, for every n",
        'diamonds "qp(-x*q^2, q^3, n) / qp(x*q, q, 3*n+1)"',
    )
    for family in (recurrence, solve, prove):
        _subject(family, "FAMILY", members=False)
        _output(
            family,
            [f for f in FORMATS if f != "bfile"] if family is recurrence else closed_forms.FORMATS,
        )
    recurrence.add_argument(
        "--steps", action="store_true", help="one element at a time, not multiplied out"
    )
    recurrence.add_argument(
        "--dry-run", action="store_true", help="show the size, with time and memory, and stop"
    )
    closed_forms.add_flags(solve, prove, _whole)
    _long_runs(solve)

    verify = command("verify", "check certificates, with a checker of their own", "proofs.jsonl")
    verify.add_argument("file", metavar="FILE", help="what --certificate wrote, or -")
    _output(verify, ("text", "json"))


def _add_others(command: _NewCommand) -> None:
    system = command(
        "inequalities", "the generating function of linear inequalities", '"2*a <= b, 3*b <= 2*c"'
    )
    system.add_argument(
        "system",
        metavar="SYSTEM",
        help="constraints on integers >= 0, in which < is strict; or a file, or -",
    )
    _factor(system)
    system.add_argument("--full", action="store_true", help="let each unknown mark itself")
    _output(system, FORMATS)
    _long_runs(system)

    draw = command("draw", "the Hasse diagram", "diamonds -n 3 -o diamonds.svg")
    _subject(draw, "POSET", members=True)
    _output(draw, DRAWING_FORMATS, default=None)

    show = command("show", "what was read, in our own text format", "diamonds")
    _subject(show, "POSET", members=True)
    _output(show, ("text",))

    compiling = command("compile", "build every kernel now, so that no later job has to wait", "")
    compiling.add_argument(
        "--jobs", type=_whole, metavar="N", help="processes; default: every core"
    )
    _output(compiling, ("text",))

    _output(command("list", "the catalogue of names", ""), ("text", "json"))


def _factor(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--factor", action="store_true", help="lowest terms, as a product if it is one"
    )


def _subject(command: argparse.ArgumentParser, name: str, *, members: bool) -> None:
    command.add_argument("poset", metavar=name, help=_POSET_HELP)
    if members:
        command.add_argument(
            "-n", type=_members, help="a family's member: 7, 1..30 or, for series, inf"
        )
    command.add_argument(
        "--reversing", action="store_true", help="parts fall as the order rises, as in Stanley"
    )
    group = command.add_argument_group("reading a file")
    group.add_argument(
        "--input",
        choices=reading.FORMATS,
        metavar="FORMAT",
        help=f"its format, if that is in doubt: {', '.join(reading.FORMATS)}",
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table's first row is a header",
    )
    group.add_argument(
        "--graft", type=_whole, metavar="K", help="glue copies, the last K elements to the first K"
    )
    group.add_argument("--encoding", help="its code page, such as cp1251, if it is not Unicode")


def _output(
    command: argparse.ArgumentParser, formats: Sequence[str], default: str | None = "text"
) -> None:
    command.add_argument(
        "--format",
        choices=formats,
        default=default,
        help=f"default: {default or 'from the name of FILE, else dot'}",
    )
    command.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
    command.add_argument(
        "--memory",
        type=_size,
        metavar="SIZE",
        help="the budget, such as 4G; default: most of what is free",
    )


def _planning(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("choice of method")
    group.add_argument(
        "--method", choices=METHODS, default="auto", help="default: auto, the quickest"
    )
    group.add_argument(
        "--engine", choices=ENGINES, default="auto", help="prefer plain Python, or the kernels"
    )
    group.add_argument(
        "--dry-run", action="store_true", help="show the choice, with time and memory, and stop"
    )
    group.add_argument("--check", action="store_true", help="verify by an independent route")


def _long_runs(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("long runs")
    group.add_argument(
        "--jobs", type=_whole, metavar="N", help="threads; default: every usable core"
    )
    group.add_argument(
        "--checkpoint", metavar="DIR", help="save finished work here, and resume from it"
    )
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="run the batches on this Dask cluster"
    )


def _whole(text: str) -> int:
    if not re.fullmatch(_WHOLE, text.strip()):
        raise argparse.ArgumentTypeError(f"expected an integer >= 0, not `{excerpt(text)}`")
    return int(text)


def _members(text: str) -> float | range:
    if text.strip().lower() in ("inf", "infinity", "∞"):
        return math.inf
    match = re.fullmatch(rf"\s*({_WHOLE})\s*(?:\.\.\s*({_WHOLE})\s*)?", text)
    if not match:
        raise argparse.ArgumentTypeError(
            f"expected an integer >= 0, a range such as 1..30, or inf, not `{excerpt(text)}`"
        )
    if match[2] and int(match[2]) < int(match[1]):
        raise argparse.ArgumentTypeError(f"the range {excerpt(text)} is empty")
    return range(int(match[1]), int(match[2]) + 1) if match[2] else int(match[1])


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,30}(?:\.[0-9]+)?)\s*(?:([kmgt])(i?))?b?", text.strip().lower())
    if not match or not float(match[1]):
        raise argparse.ArgumentTypeError(
            f"expected a size such as 500M or 4G, not `{excerpt(text)}`"
        )
    return int(float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " "))
