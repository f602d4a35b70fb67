"""The flags of `solve` and `prove`, and what the two commands print."""

import argparse
import math
import sys
from collections.abc import Callable, Iterator
from typing import Any

import umbral

FORMATS = ("text", "json", "latex")
# These repeat the library's, which is not loaded just to show the help.
_TOPICS, _DEGREE, _SECONDS = ("gf", "extensions", "eulerian", "ideals"), 12, 20


def add_flags(
    solve: argparse.ArgumentParser, prove: argparse.ArgumentParser, whole: Callable[[str], int]
) -> None:
    solve.add_argument("--for", dest="about", choices=_TOPICS, help="default: all but ideals")
    solve.add_argument("-n", type=_infinity, metavar="inf", help="only the limit of f_n")
    limits = solve.add_argument_group("limits of the search")
    limits.add_argument(
        "--order", type=whole, metavar="K", help="default: 6, or more where a linear system allows"
    )
    limits.add_argument(
        "--degree",
        type=whole,
        default=_DEGREE,
        metavar="D",
        help=f"in n or q^n; default: {_DEGREE}",
    )
    limits.add_argument(
        "--seconds", type=float, default=_SECONDS, metavar="S", help=f"default: {_SECONDS}"
    )
    prove.add_argument(
        "formula",
        nargs="+",
        metavar="STATEMENT",
        help="an equation in f_n, W_n, e_n, h_n, i_n or c_n, such as `e_n = 2*e_(n-1)`; or a "
        "formula for F_n in each state. qp(a, b, m) is (1-a)(1-ab)...(1-ab^(m-1))",
    )
    prove.add_argument("--from", dest="start", type=whole, metavar="N", help="only for n >= N")
    for command in (solve, prove):
        command.add_argument(
            "--max-part", type=whole, metavar="M", help="only parts up to M; c_n counts those"
        )


def prove(arguments: argparse.Namespace, family: Any) -> tuple[str, int]:
    """What to print, and the exit status."""
    verdict = umbral.prove(
        family, arguments.formula, start=arguments.start, max_part=arguments.max_part
    )
    return verdict.export(arguments.format), int(verdict.status == "refuted")


def solve(arguments: argparse.Namespace, family: Any) -> str | Iterator[str]:
    """Text comes a result at a time, and the other formats at the end."""
    from umbral.proofs import solving

    search = solving.search_with(arguments.order, arguments.degree)
    results = solving.findings(
        family, arguments.about, arguments.max_part, arguments.n, arguments.seconds, search
    )

    def paragraphs() -> Iterator[str]:
        gap = ""
        for verdict in results:
            yield gap + verdict.export()
            # The text has been written by now, and the next may be long in coming.
            sys.stdout.flush()
            gap = "\n"
        if not gap:
            yield solving.summary([], search).export()
        else:
            yield from (f"\n{paragraph}\n" for paragraph in solving.afterword(search))

    if arguments.format == "text":
        return paragraphs()
    return solving.summary(list(results), search).export(arguments.format)


def _infinity(text: str) -> float:
    if text.strip().lower() not in ("inf", "infinity", "∞"):
        raise argparse.ArgumentTypeError("solve is for every n; only `inf` may be given")
    return math.inf
