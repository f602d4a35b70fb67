"""Print the tables of docs/performance.md, checking each answer. Run it on an idle machine.

    python benchmarks/run.py [SECTION ...] [--peers PYTHON]

The exit status is 1 if an answer is wrong or a target is missed.
"""

import argparse
import json
import math
import os
import platform
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import samples
from measure import UMBRAL, Measurement, heading, median, once, row, time_of

import umbral

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent / "tests"))
import published  # noqa: E402

sys.set_int_max_str_digits(0)
Check = Callable[[list[Any]], bool]
FOLDER = Path(tempfile.mkdtemp(prefix="umbral-benchmark-"))
failures: list[str] = []


def command(words: str) -> list[str]:
    return [*UMBRAL, *words.split(), "--format", "json"]


def verdict(name: str, right: bool, met: bool = True) -> str:
    if not (right and met):
        failures.append(name)
    return "WRONG" if not right else "right" if met else "right, but MISSED"


def known_counts(name: str) -> dict[int, int]:
    tables = {
        "2x2xn": ["A114714", "2x2xn extensions"],
        "2x3xn": ["A114716"],
        "fence:2": ["fence:2 extensions"],
        "fence": ["A000111"],
    }
    return {n: count for table in tables[name] for n, count in published.by_n(table).items()}


def zigzag(n: int) -> int:
    """Euler's numbers by Seidel's triangle."""
    line = [1]
    for _ in range(n):
        total, line = 0, [0, *reversed(line)]
        line = [total := total + entry for entry in line]
    return line[-1]


def count_of(name: str, n: int) -> int:
    """A published count if there is one; else ours, by two routes."""
    if name == "fence":
        return zigzag(n)
    return known_counts(name).get(n) or umbral.count_extensions(name, n, check=True)


def sums_to_count(name: str, n: int, key: str = "numerator") -> Check:
    return lambda rows: sum(map(int, rows[0][key])) == count_of(name, n)


def counts_agree(name: str) -> Check:
    def check(rows: list[Any]) -> bool:
        counts = {row["n"]: int(row["count"]) for row in rows}
        residues = published.values("extensions modulo 2^61-1")
        tests = [counts[n] == count for n, count in known_counts(name).items() if n in counts]
        for n, count in counts.items():
            if residue := residues.get(name.replace("n", str(n))):
                tests.append(count % (2**61 - 1) == residue)
        return all(tests or [counts[n] == count_of(name, n) for n in counts])

    return check


def bounded_maps(n: int) -> Check:
    """Omega(2) counts the ideals of 2x2xn, and the top coefficient gives the extensions."""

    def check(rows: list[Any]) -> bool:
        coefficients = list(map(Fraction, rows[0]["coefficients"]))
        ideals = (n + 2) ** 2 * ((n + 2) ** 2 - 1) // 12
        at_two = sum(c * 2**i for i, c in enumerate(coefficients))
        return at_two == ideals and coefficients[-1] * math.factorial(4 * n) == count_of("2x2xn", n)

    return check


def starts_with(table: str, key: str = "coefficients", skip: int = 0) -> Check:
    def check(rows: list[Any]) -> bool:
        found = list(map(int, rows[0][key]))[skip:]
        return all(a == b for a, b in zip(found, published.values(table), strict=False))

    return check


def is_diamond_limit(rows: list[Any]) -> bool:
    """Andrews, Paule and Riese: the product of (1 + q^(3j-1)) / (1 - q^j)."""
    series = [1] + [0] * 1999
    for j in range(1, 2000):
        for i in range(j, 2000):
            series[i] += series[i - j]
        for i in reversed(range(3 * j - 1, 2000)):
            series[i] += series[i - 3 * j + 1]
    return list(map(int, rows[0]["coefficients"])) == series


def is_lecture_hall(rows: list[Any]) -> bool:
    return rows[0] == {"numerator": ["1"], "denominator": list(range(1, 16, 2))}


def targets() -> None:
    hall = FOLDER / "lecture_hall.txt"
    hall.write_text(" <= ".join(f"a{i}/{i}" for i in range(1, 9)))
    plane = samples.plane_order(1000, 1)
    # The antichains of a plane order are the decreasing subsequences of its permutation.
    ending: dict[Any, int] = {}
    for b in sorted(plane):
        ending[b] = 1 + sum(count for a, count in ending.items() if not plane.is_lequal(a, b))
    shape = "shape:" + ",".join(["50"] * 40)
    hooks = math.prod(i + j + 1 for i in range(40) for j in range(50))
    cases: list[tuple[str, float, float, Check]] = [
        ("gf 2x2xn -n 3", 0.4, math.inf, starts_with("W of 2x2x3", "numerator")),
        ("gf fence:2 -n 40", 15, math.inf, sums_to_count("fence:2", 40)),
        ("gf fence -n 200", 15, math.inf, sums_to_count("fence", 200)),
        ("gf 2x2xn -n 20 --method umbral", 10, 1000, sums_to_count("2x2xn", 20)),
        (
            "gf 2x2xn -n 4 --catalytic",
            5,
            math.inf,
            lambda r: len(r[0]["numerator_terms"]) == 405_418,
        ),
        ("gf 2x2xn -n 50", 90, 2000, sums_to_count("2x2xn", 50)),
        ("extensions 2x2xn -n 1..180", 20, 2000, counts_agree("2x2xn")),
        ("extensions 2x3xn -n 1..45", 40, math.inf, counts_agree("2x3xn")),
        ("extensions fence:2 -n 70", 3, math.inf, counts_agree("fence:2")),
        ("extensions fence -n 2000", 5, math.inf, counts_agree("fence")),
        ("order-polynomial 2x2xn -n 12", 1.5, math.inf, bounded_maps(12)),
        ("order-polynomial 2x2xn -n 40", 10, math.inf, bounded_maps(40)),
        ("eulerian fence -n 200", 5, math.inf, sums_to_count("fence", 200, "coefficients")),
        (
            "gf 2x2xn -n 20 --max-part 20",
            5,
            math.inf,
            lambda r: sum(map(int, r[0]["numerator"])) == umbral.order_polynomial("2x2xn", 20)(21),
        ),
        ("series diamonds -n inf --terms 2000", 5, math.inf, is_diamond_limit),
        ("series solid --terms 29 --exponents", 5, math.inf, starts_with("Knuth e", "exponents")),
        (
            "series 2xinfxinf --terms 29 --exponents",
            5,
            math.inf,
            starts_with("Knuth e'", "exponents"),
        ),
        ("series infxinfxinfxinf --terms 19", 10, math.inf, starts_with("A000334", skip=1)),
        (
            f"extensions {shape}",
            1,
            math.inf,
            lambda r: int(r[0]["count"]) * hooks == math.factorial(2000),
        ),
        (
            f"ideals {samples.shuffled_file(plane, FOLDER / 'dimension-2.poset')}",
            10,
            math.inf,
            lambda r: int(r[0]["count"]) == 1 + sum(ending.values()),
        ),
        (f"inequalities {hall} --factor", 10, math.inf, is_lecture_hall),
        *(
            (f"solve {name}", 5, math.inf, lambda r: r[0]["status"] == "proved")
            for name in ("elongated:2", HERE.parent / "examples/diamonds_down.poset")
        ),
        ("solve 2x2xn", 60, math.inf, lambda r: r[0]["status"] == "unknown"),
    ]
    heading("Targets", "command", "time", "target", "memory", "answer")
    for words, seconds, megabytes, check in cases:
        found = median(command(words))
        shown = " ".join(
            Path(word).name for word in words.replace(shape, "shape:50,...,50").split()
        )
        met = found.seconds <= seconds and found.megabytes <= megabytes
        answer = verdict(shown, found.status == 0 and check(found.rows), met)
        row(f"`{shown}`", time_of(found), f"{seconds:g} s", f"{found.megabytes:.0f} MB", answer)


def baseline() -> None:
    heading("Against the baseline", "command", "umbral", "baseline", "ratio", "target", "answer")
    for name, n, target in (("fence:2", 16, 20), ("2x2xn", 30, 50)):
        ours = median(command(f"gf {name} -n {n}"))
        theirs = once([sys.executable, str(HERE / "baseline.py"), name, str(n)])
        ratio, right = (
            theirs.seconds / ours.seconds,
            ours.rows[0]["numerator"] == theirs.rows[0]["numerator"],
        )
        answer = verdict(name, right and sums_to_count(name, n)(ours.rows), ratio >= target)
        row(f"`gf {name} -n {n}`", time_of(ours), time_of(theirs), f"{ratio:.0f}", target, answer)


def shuffled() -> None:
    heading("From shuffled relations", "job", "by name", "from a file", "answer")
    jobs = [("gf", "2x2xn", 30), ("gf", "2x2xn", 50), ("gf", "fence:2", 40), ("gf", "fence", 200)]
    jobs += [
        ("extensions", *member)
        for member in (("2x2xn", 180), ("2x3xn", 45), ("fence:2", 70), ("fence", 2000))
    ]
    for job, name, n in jobs:
        file = samples.shuffled_file(umbral.named(name).member(n), FOLDER / "shuffled.poset")
        by_name, from_file = (
            median(command(w), repeats=3) for w in (f"{job} {name} -n {n}", f"{job} {file}")
        )
        right = by_name.rows[0] == {"n": n, **from_file.rows[0]}
        answer = verdict(name, right, from_file.seconds <= 2 * by_name.seconds + 1)
        row(f"`{job} {name} -n {n}`", time_of(by_name), time_of(from_file), answer)


def planner() -> None:
    heading("The planner's choice", "poset", "job", "auto", "umbral", "ideals", "answer")
    for name, poset in samples.varied().items():
        file = samples.shuffled_file(poset, FOLDER / "varied.poset")
        for job in ("gf", "extensions"):
            auto = median(command(f"{job} {file}"), 120, repeats=3)
            # A method that has not finished by this time cannot be the better one.
            limit = math.ceil(auto.seconds + 3)
            rivals = [
                once(command(f"{job} {file} --method {m}"), limit) for m in ("umbral", "ideals")
            ]
            finished = [rival for rival in rivals if rival.status == 0]
            right = auto.status == 0 and all(rival.rows == auto.rows for rival in finished)
            met = all(auto.seconds <= 2 * rival.seconds + 0.5 for rival in finished)
            row(name, job, *map(time_of, (auto, *rivals)), verdict(f"{job} {name}", right, met))


def refusals() -> None:
    heading("Refusals under a 4 GB budget", "command", "time", "answer")
    file = samples.shuffled_file(samples.bipartite(100, 1), FOLDER / "bipartite-100.poset")
    jobs = ["extensions boolean:8", "gf 9x9x9", "gf 2x2xn -n 1000000000", "gf 2x2xn -n 30 --full"]
    for words in (*jobs, f"extensions {file}", f"gf {file}"):
        found = once(command(f"{words} --memory 4G"), 60)
        shown = words.replace(f"{FOLDER}{os.sep}", "")
        row(
            f"`{shown}`",
            f"{found.seconds:.2g} s",
            verdict(shown, found.status == 3, found.seconds <= 10),
        )


def growth() -> None:
    heading("Growth in n", "job", "n", "time", "memory", "answer")
    for name, ns in (
        ("2x2xn", (10, 20, 30, 40, 50, 60)),
        ("fence:2", (20, 40, 60, 80)),
        ("fence", (100, 200, 300, 400)),
    ):
        for n in ns:
            found = once(command(f"gf {name} -n {n}"))
            answer = verdict(f"{name} {n}", sums_to_count(name, n)(found.rows))
            row(f"`gf {name}`", n, time_of(found), f"{found.megabytes:.0f} MB", answer)


def peers(python: str) -> None:
    heading("Against other programs", "job", "umbral", "peer", "its time", "ratio", "answer")
    jobs = [("normaliz", "gf", "2x2xn", n) for n in (3, 4, 5)] + [("normaliz", "gf", "fence", 14)]
    jobs += [("sage-order", "order-polynomial", "2x2xn", n) for n in (4, 12)]
    jobs += [
        ("sage-extensions", "extensions", *m) for m in (("2x2xn", 5), ("2x2xn", 40), ("fence", 26))
    ]
    for job, ours, name, n in jobs:
        peer, module = (
            ("Normaliz", "PyNormaliz") if job == "normaliz" else ("Sage", "passagemath_graphs")
        )
        if once([python, "-c", f"import {module}"]).status:
            row(f"`{ours} {name} -n {n}`", "", peer, "not installed", "", "")
            continue
        poset = umbral.named(name).member(n)
        place = {x: i for i, x in enumerate(poset)}
        file = FOLDER / "peer.json"
        file.write_text(
            json.dumps([len(poset), [[place[a], place[b]] for a, b in poset.cover_relations()]])
        )
        mine = median(command(f"{ours} {name} -n {n}"))
        theirs = median([python, str(HERE / "peers.py"), job, str(file)], 60, repeats=3)
        ratio = "over " * (theirs.status < 0) + f"{theirs.seconds / mine.seconds:.3g}"
        answer = (
            ""
            if theirs.status < 0
            else verdict(job, theirs.status == 0 and theirs.rows[0] == _comparable(mine))
        )
        row(f"`{ours} {name} -n {n}`", time_of(mine), peer, time_of(theirs), ratio, answer)


def _comparable(found: Measurement) -> list[str]:
    (fields,) = found.rows
    if "numerator" not in fields:
        return fields.get("coefficients") or [fields["count"]]
    series = [*map(int, fields["numerator"]), *[0] * 40][:40]
    for m in fields["denominator"]:
        for i in range(m, 40):
            series[i] += series[i - m]
    return list(map(str, series))


def records() -> None:
    heading("Records", "command", "time", "memory", "answer")
    for name, n in (("2x2xn", 300), ("2x3xn", 60)):
        words = f"extensions {name} -n 1..{n} --check"
        found = once(command(words))
        right = "check passed" in found.messages and counts_agree(name)(found.rows)
        row(f"`{words}`", time_of(found), f"{found.megabytes:.0f} MB", verdict(words, right))
    reach("solid", "A000293", 55, growth=1.32, aim=40)
    reach("2xinfxinf", "A002835", 76, growth=1.16, aim=50)


def reach(name: str, table: str, n: int, growth: float, aim: int) -> None:
    """The largest n done in five minutes, given how the time grows from one n to the next."""
    best = None
    while best is None or n > best[0]:
        found = once(command(f"series {name} --terms {n + 1}"), 300)
        if found.status == 0:
            best = n, found
            n += int(math.log(300 / found.seconds, growth))
        else:
            n -= 1
    n, found = best
    answer = verdict(name, starts_with(table)(found.rows), n >= aim)
    row(f"`series {name}` to n = {n}", time_of(found), f"{found.megabytes:.0f} MB", answer)


def warm_up() -> None:
    """Fill the kernel cache."""
    for words in (
        "gf 2x2xn -n 16 --check",
        "extensions 2x2xn -n 60",
        "extensions fence -n 600",
        "series solid --terms 22",
    ):
        once(command(words))


if __name__ == "__main__":
    usual = {f.__name__: f for f in (targets, baseline, shuffled, planner, refusals, peers)}
    sections = {**usual, "growth": growth, "records": records}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"of {', '.join(sections)}; by default all but the last two",
    )
    parser.add_argument(
        "--peers",
        default=sys.executable,
        metavar="PYTHON",
        help="a Python that has PyNormaliz or passagemath-graphs",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {min(unknown)}")
    print(
        f"umbral {umbral.__version__}, Python {platform.python_version()}, "
        f"{platform.machine()}, {os.cpu_count()} cores"
    )
    warm_up()
    for section in arguments.sections or usual:
        sections[section](*[arguments.peers] * (section == "peers"))
    if failures:
        sys.exit(f"\nwrong or missed: {'; '.join(failures)}")
