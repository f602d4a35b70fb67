"""What each command asks of the library."""

import json
import math
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import umbral
from posets.catalogue import CATALOGUE
from posets.drawing import FORMATS as DRAWING_FORMATS
from posets.gaps.systems import Constrained
from posets.names import Label, display
from umbral import Family, InfinitePoset, InputError, Poset
from umbral.cli import closed_forms
from umbral.cli.inputs import Loaded, Many, Subject
from umbral.cli.lines import json_lines, plan_text, quoted
from umbral.cli.ranks_and_ideals import list_ideals, show_ranks
from umbral.counting.subjects import finite
from umbral.values.output import Coefficients, Terms, export_all

# For each command that counts: the library function, and the flags that it takes by name.
_QUESTIONS = {
    "gf": ("generating_function", "catalytic", "mark", "at", "full", "max_part", "factor"),
    "series": ("series", "terms", "catalytic", "mark", "at", "max_part"),
    "extensions": ("count_extensions",),
    "partitions": ("count_partitions", "max_part", "total"),
    "eulerian": ("eulerian_polynomial",),
    "order-polynomial": ("order_polynomial",),
    "ideals": ("ideal_polynomial", "by_size"),
}
_SUFFIXES = {"gv": "dot", "tex": "tikz"}


class Output(NamedTuple):
    """Text or bytes, whole or in pieces, and the exit status. An iterator is read only once."""

    content: str | bytes | Iterable[str]
    status: int = 0


def execute(arguments: Namespace, subject: "Loaded | Many | str | None") -> Output:
    command = arguments.command
    if command == "compile":
        from umbral.cli.compiling import compile_kernels

        return Output(compile_kernels())
    if command == "verify":
        return Output(*closed_forms.verify(arguments))
    if subject is None:
        return _catalogue(arguments.format)
    if isinstance(subject, Many):
        return _each(arguments, subject)
    if isinstance(subject, str):
        function = umbral.inequalities(subject, full=arguments.full)
        return Output(
            (function.factor() if arguments.factor else function).export(arguments.format)
        )
    if command == "prove":
        return Output(*closed_forms.prove(arguments, _family(subject)))
    if command == "recurrence":
        return _recurrence(arguments, _family(subject))
    if not isinstance(subject, Subject):
        raise InputError("a stored recurrence can be given only to `recurrence` and `prove`")
    if command == "solve":
        return Output(closed_forms.solve(arguments, _family(subject)))
    if arguments.n == math.inf and command != "series":
        raise InputError("-n inf is for `series` only")
    if command == "show":
        return _show(arguments, subject)
    if command == "draw":
        return _draw(arguments, subject)
    if command == "partitions" and not arguments.count:
        return _partitions(arguments, subject)
    if command == "extensions" and (arguments.list or arguments.sample is not None):
        return _extensions(arguments, subject)
    if command == "ideals" and arguments.list:
        return Output(list_ideals(arguments, finite(subject, _one_member(arguments))))
    if command == "ranks":
        return Output(show_ranks(arguments, subject))
    return _count(arguments, subject)


def _each(arguments: Namespace, many: Many) -> Output:
    from umbral.cli.many import results

    def answer(subject: Subject) -> str | bytes | Iterable[str]:
        if arguments.command == "show":
            return _show(arguments, subject, is_one_of_many=True).content
        return execute(arguments, subject).content

    return Output(results(arguments, many, answer))


def _recurrence(arguments: Namespace, family: "Family | umbral.UmbralRecurrence") -> Output:
    from umbral.values.umbral_recurrence import recurrence_plan

    if arguments.dry_run:
        return Output(plan_text(arguments, recurrence_plan(family, steps=arguments.steps)))
    found = umbral.UmbralRecurrence.from_family(family, steps=arguments.steps)
    return Output(found.export(arguments.format))


def _show(arguments: Namespace, subject: Subject, *, is_one_of_many: bool = False) -> Output:
    from posets.exchange.writing import system_text, to_text

    if isinstance(subject, Constrained) and arguments.n is not None:
        return Output(system_text(subject.system(subject.number(_one_member(arguments)))))
    if not isinstance(subject, Family) or arguments.n is not None:
        subject = finite(subject, _one_member(arguments))
    return Output(to_text(subject, is_one_of_many=is_one_of_many))


def _count(arguments: Namespace, subject: Subject) -> Output:
    function, options = _question(arguments)
    options |= {"method": arguments.method, "check": arguments.check}
    n, listed = arguments.n, isinstance(arguments.n, range)
    shares = arguments.command in ("gf", "extensions", "partitions")
    if listed and not isinstance(subject, Constrained):
        finite(subject, n[-1])
    if arguments.dry_run:
        plan = umbral.plan(function, subject, n[-1] if listed and not shares else n, **options)
        return Output(plan_text(arguments, plan))
    if listed and shares:
        answers = function(subject, n, **options)
    else:
        answers = {
            member: function(subject, member, **options) for member in (n if listed else [n])
        }
    results = [(m if m != math.inf else None, _presented(arguments, x)) for m, x in answers.items()]
    return Output(export_all(results, arguments.format, listed, arguments.place))


def _question(arguments: Namespace) -> tuple[Callable[..., Any], dict[str, Any]]:
    """The library function, with the options of its own."""
    function, *names = _QUESTIONS[arguments.command]
    if getattr(arguments, "major_index", False):
        function = "euler_mahonian_polynomial"
    if getattr(arguments, "seed", None) is not None:
        raise InputError("--seed goes with --sample")
    return getattr(umbral, function), {name: getattr(arguments, name) for name in names}


def _presented(arguments: Namespace, answer: Any) -> Any:
    if arguments.command == "series":
        for key, derive in (
            ("exponents", umbral.euler_exponents),
            ("topological", umbral.topological_counts),
        ):
            if getattr(arguments, key):
                return Terms(derive(answer), key, answer)
        return Terms(answer)
    if arguments.command == "order-polynomial" and arguments.factor:
        return answer.factor()
    if arguments.command == "ideals" and set(answer.variables) <= {"q"}:
        return Coefficients(answer.numerator, "q", with_total=True)
    return answer


def _extensions(arguments: Namespace, subject: Subject) -> Output:
    if arguments.dry_run or arguments.check or arguments.format not in ("text", "json"):
        raise InputError("--list and --sample print text or json, without --dry-run or --check")
    poset = finite(subject, _one_member(arguments))
    words: Iterable[tuple[Label, ...]] = poset.linear_extensions()
    if arguments.sample is not None:
        endless = umbral.random_linear_extensions(poset, seed=arguments.seed)
        words = (next(endless) for _ in range(arguments.sample))
    if arguments.format == "json":
        return Output(json_lines(arguments, "extension", (list(map(display, w)) for w in words)))
    names = {label: quoted(label) for label in poset}
    return Output(" ".join(map(names.__getitem__, word)) + "\n" for word in words)


def _partitions(arguments: Namespace, subject: Subject) -> Output:
    if arguments.dry_run or arguments.check or arguments.format not in ("text", "json"):
        raise InputError("a listing is text or json, without --dry-run or --check; try --count")
    found: Iterable[Mapping[Any, int]]
    if isinstance(subject, Constrained):
        from umbral.gaps.members import solutions_of

        member = subject.system(subject.number(_one_member(arguments)))
        found = solutions_of(member, arguments.total, arguments.max_part)
    else:
        poset = finite(subject, _one_member(arguments))
        found = poset.partitions(arguments.total, max_part=arguments.max_part)
    if arguments.format == "json":
        rows = ({display(x): p for x, p in parts.items()} for parts in found)
        return Output(json_lines(arguments, "parts", rows))
    return Output(" ".join(f"{quoted(x)}={p}" for x, p in parts.items()) + "\n" for parts in found)


def _draw(arguments: Namespace, subject: Subject) -> Output:
    suffix = Path(arguments.output or "hasse.dot").suffix.lower().lstrip(".")
    format = arguments.format or _SUFFIXES.get(suffix, suffix)
    if format not in DRAWING_FORMATS:
        raise InputError("name the file .svg, .png, .dot or .tex, or give --format")
    if isinstance(subject, InfinitePoset):
        raise InputError("an infinite poset cannot be drawn")
    return Output(umbral.draw(subject, _one_member(arguments), format=format))


def _one_member(arguments: Namespace) -> int | None:
    if isinstance(arguments.n, range):
        raise InputError("this takes one n, not a range")
    n: int | None = arguments.n
    return n


def _family(subject: Loaded) -> Any:
    if isinstance(subject, Poset | InfinitePoset):
        raise InputError("this takes a family; a file needs `in:` and `out:`, or --graft K")
    return subject


def _catalogue(format: str) -> Output:
    width = max(map(len, CATALOGUE))
    if format == "json":
        rows = ({"name": name, "description": text} for name, text in CATALOGUE.items())
        return Output(json.dumps(row) + "\n" for row in rows)
    return Output(f"{name:{width}}  {text}\n" for name, text in CATALOGUE.items())
