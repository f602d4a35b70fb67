"""Time whole commands, and test each answer. Run it on an idle machine.

    python benchmarks/run.py [SECTION ...] [--against COMMIT] [--peers PYTHON] [--plot FILE]

Machines differ by a factor of three, so every target is a ratio of two times from this one run.
The exit status is 1 if an answer is wrong or a target is missed.
"""

import argparse
import json
import math
import os
import platform
import sys
import tempfile
from functools import partial
from pathlib import Path

import choices
import earlier
import samples
from answers import counts_agree, is_checked, starts_with, sums_to_count
from caps import caps
from gaps import gaps
from jobs import INPUTS, usual_jobs
from measure import (
    UMBRAL,
    Measurement,
    command,
    failures,
    heading,
    in_turn,
    median,
    once,
    row,
    shortened,
    time_of,
    verdict,
)

import umbral

HERE = Path(__file__).parent
FOLDER = Path(tempfile.mkdtemp(prefix="umbral-benchmark-"))
# Beside an earlier commit, a job may take this many times as long, and this much more.
NOISE_RATIO, NOISE_SECONDS = 1.25, 0.1


def jobs(before: earlier.Commit | None) -> None:
    heading("Usual jobs", "command", "time", "memory", *["earlier"] * bool(before), "answer")
    for words, check in usual_jobs(FOLDER):
        shown, met, cells = shortened(words), True, []
        if not before:
            found = median(command(words))
        else:
            found, theirs = before.beside_ours(words)
            # `solve` uses the time that it is allowed, and a later commit may look for more.
            is_comparable = not words.startswith("solve")
            met = found.seconds <= NOISE_RATIO * theirs.seconds + NOISE_SECONDS or not is_comparable
            cells.append(time_of(theirs))
        answer = verdict(shown, found.status == 0 and check(found.rows), met)
        row(f"`{shown}`", time_of(found), f"{found.megabytes:.0f} MB", *cells, answer)


def baseline() -> None:
    heading("Against the baseline", "command", "umbral", "baseline", "ratio", "target", "answer")
    for name, n, target in (("fence:2", 16, 20), ("2x2xn", 30, 50)):
        plain = [sys.executable, str(HERE / "baseline.py"), name, str(n)]
        ours, theirs = in_turn(partial(once, command(f"gf {name} -n {n}")), partial(once, plain))
        ratio = theirs.seconds / ours.seconds
        right = ours.rows[0]["numerator"] == theirs.rows[0]["numerator"]
        answer = verdict(name, right and sums_to_count(name, n)(ours.rows), ratio >= target)
        row(f"`gf {name} -n {n}`", time_of(ours), time_of(theirs), f"{ratio:.0f}", target, answer)


def shuffled() -> None:
    heading("From shuffled relations", "job", "by name", "from a file", "answer")
    jobs = [("gf", "2x2xn", 30), ("gf", "2x2xn", 50), ("gf", "fence:2", 40), ("gf", "fence", 200)]
    jobs += [
        ("extensions", *member)
        for member in (("2x2xn", 300), ("2x3xn", 45), ("fence:2", 70), ("fence", 2000))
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
    heading("The planner on irregular posets", "poset", "job", "auto", "umbral", "ideals", "answer")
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


def ratios() -> None:
    heading("One command beside another", "command", "time", "beside", "its time", "limit", "")
    small, patterns = "gf 2x2xn -n 3", HERE.parent / "tests/files/patterns"
    for words, other, limit in (
        (f"gf {patterns}/box.poset -n 30", "gf 2x2xn -n 30", 1.25),
        ("gf 2x2xn -n 30 --at x1=q,x2=q,x3=q^2,x4=q^3", "gf 2x2xn -n 30", 3),
        (f"gf {INPUTS}/five_weights.poset", small, 15),
    ):
        ours, theirs = in_turn(partial(once, command(words)), partial(once, command(other)))
        shown, is_right = shortened(words), is_checked(words)(ours.rows)
        answer = verdict(shown, is_right, ours.seconds <= limit * theirs.seconds)
        row(f"`{shown}`", time_of(ours), f"`{other}`", time_of(theirs), f"{limit} times", answer)


def refusals() -> None:
    heading("Refusals under a 4 GB budget", "command", "time", "answer")
    file = samples.shuffled_file(samples.bipartite(100, 1), FOLDER / "bipartite-100.poset")
    jobs = ["extensions boolean:8", "gf 9x9x9", "gf 2x2xn -n 1000000000", "gf 2x2xn -n 30 --full"]
    jobs += ["extensions 30x30x30 --sample 1", "extensions 3x3x3000 --sample 1"]
    jobs.append(f"inequalities {INPUTS}/hopeless_system.txt")
    for words in (*jobs, f"extensions {file}", f"gf {file}"):
        found = once(command(f"{words} --memory 4G"), 60)
        shown = shortened(words)
        row(
            f"`{shown}`",
            f"{found.seconds:.2g} s",
            verdict(shown, found.status == 3, found.seconds <= 10),
        )


def growth(plot: str | None) -> None:
    heading("Growth in n", "job", "n", "time", "memory", "answer")
    curves: dict[str, dict[int, float]] = {}
    for job, name, ns in (
        ("gf", "2x2xn", (10, 20, 30, 40, 50, 60)),
        ("gf", "fence:2", (20, 40, 60, 80)),
        ("gf", "fence", (50, 100, 200, 300)),
        ("extensions", "2x2xn", (50, 100, 200, 300, 400, 500)),
    ):
        for n in ns:
            found = median(command(f"{job} {name} -n {n}"), repeats=3)
            check = sums_to_count(name, n) if job == "gf" else counts_agree(name)
            answer = verdict(f"{job} {name} {n}", check(found.rows))
            row(f"`{job} {name}`", n, time_of(found), f"{found.megabytes:.0f} MB", answer)
            curves.setdefault(f"{job} {name}", {})[n] = found.seconds
    if plot:
        from plotting import draw_growth

        draw_growth(curves, plot)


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
    """Past the published values, an answer is tested by --check alone."""
    heading("Records", "command", "time", "memory", "answer")
    for words, check in (
        ("extensions 2x2xn -n 1..500 --check", counts_agree("2x2xn")),
        ("extensions 2x3xn -n 1..80 --check", counts_agree("2x3xn")),
        ("extensions 2x2xn -n 1000 --check", bool),
        ("extensions 2x3xn -n 110 --check", bool),
        ("eulerian 2x2xn -n 200 --check", bool),
        ("gf 2x2xn -n 100 --check", sums_to_count("2x2xn", 100)),
        ("series solid --terms 56", starts_with("A000293")),
        ("series 2xinfxinf --terms 77", starts_with("A002835")),
    ):
        found = once(command(words), limit=4 * 3600)
        right = ("--check" in words) == ("check passed" in found.messages) and check(found.rows)
        row(f"`{words}`", time_of(found), f"{found.megabytes:.0f} MB", verdict(words, right))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help="by default jobs, baseline, shuffled, planner, ratios, refusals, gaps and peers;\n"
        "also caps, choices, growth, records and, with --against, gains",
    )
    parser.add_argument("--against", metavar="COMMIT", help="time this earlier commit as well")
    parser.add_argument(
        "--peers",
        default=sys.executable,
        metavar="PYTHON",
        help="a Python that has PyNormaliz or passagemath-graphs",
    )
    parser.add_argument("--plot", metavar="FILE", help="draw the growth here; needs Matplotlib")
    arguments = parser.parse_args()
    before = earlier.Commit(arguments.against, FOLDER) if arguments.against else None
    usual = {
        "jobs": partial(jobs, before),
        **{
            section.__name__: section for section in (baseline, shuffled, planner, ratios, refusals)
        },
        "gaps": partial(gaps, FOLDER),
        "peers": partial(peers, arguments.peers),
    }
    sections = {**usual, "growth": partial(growth, arguments.plot), "records": records}
    sections["choices"] = partial(choices.compare, FOLDER)
    sections["caps"] = caps
    if before:
        sections["gains"] = partial(earlier.gains, before)
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {min(unknown)}")
    print(
        f"umbral {umbral.__version__}, Python {platform.python_version()}, "
        f"{platform.machine()}, {os.cpu_count()} cores"
    )
    once([*UMBRAL, "compile"])
    for name in arguments.sections or usual:
        sections[name]()
    if failures:
        sys.exit(f"\nwrong or missed: {'; '.join(failures)}")


if __name__ == "__main__":
    main()
