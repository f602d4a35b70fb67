"""Time posets that are neither narrow nor thin. Exit with 1 on a wrong answer or a missed target.

python benchmarks/irregular.py

irregular.json holds nine seeded random posets. Their counts and times are those of lecount (Kangas,
Hankala, Niinimäki and Koivisto), on one core. The times are scaled to this machine by a baseline.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from flint import fmpz
from measure import UMBRAL, Measurement, failures, heading, median, once, row, time_of, verdict
from samples import shuffled_file, tree

from umbral import Poset, named

HERE = Path(__file__).parent
BASELINE = [sys.executable, str(HERE / "baseline.py"), "2x2xn", "20"]
# What the baseline took on the machine that timed lecount.
BASELINE_SECONDS = 7.0
# We may take this much longer than lecount on one poset, and must be this much quicker overall.
SLACK_SECONDS, LEAST_GAIN = 1.0, 2.0
LIMIT_SECONDS, REPEATS = 120, 3


def band(rows: int, width: int, step: int) -> Poset:
    """A skew shape whose rows have one length, each `step` to the left of the one before."""
    inner = [step * i for i in reversed(range(rows))]
    outer = [start + width for start in inner]
    return named(f"shape:{','.join(map(str, outer))}/{','.join(map(str, inner))}")


def timed(*words: str) -> Measurement:
    return median([*UMBRAL, *words, "--format", "json"], LIMIT_SECONDS, REPEATS)


def against_lecount(folder: Path, scale: float) -> None:
    heading(f"Beside lecount, its times scaled by {scale:.2f}", "poset", "lecount", "umbral", "")
    gains = []
    for name, case in json.loads((HERE / "irregular.json").read_text()).items():
        path = shuffled_file(Poset(dict(enumerate(case["upper_covers"]))), folder / "poset.txt")
        done, theirs = timed("extensions", path), scale * case["lecount_seconds"]
        is_right = done.rows == [{"count": case["count"]}]
        answer = verdict(name, is_right, done.seconds <= theirs + SLACK_SECONDS)
        gains.append(theirs / done.seconds)
        row(name, f"{theirs:.3g} s", time_of(done), answer)
    gain = statistics.geometric_mean(gains)
    answer = verdict("the mean gain", True, gain >= LEAST_GAIN)
    row("geometric mean", "", f"{gain:.2f} times as fast", answer)


def trees_and_shapes(folder: Path, scale: float) -> None:
    """An answer is right if `--check` passes it. W(1) must also be the count.

    The targets are for the machine that timed lecount.
    """
    heading("Trees and skew shapes", "poset", "command", "target", "umbral", "")
    for name, poset, command, target in (
        ("tree of 2,000", tree(2000, 1), "extensions", 5),
        ("800 cells in 20 rows", band(20, 40, 1), "extensions", 1),
        ("800 cells in 200 rows", band(200, 4, 1), "extensions", 1),
        ("150 cells in 10 rows", band(10, 15, 1), "gf", 10),
        ("150 cells in 30 rows", band(30, 5, 1), "gf", 10),
    ):
        path = shuffled_file(poset, folder / "poset.txt")
        done = timed(command, path)
        checked = once([*UMBRAL, command, path, "--format", "json", "--check"], LIMIT_SECONDS)
        is_right = done.status == checked.status == 0 and done.rows == checked.rows
        if is_right and command == "gf":
            count = sum(map(fmpz, done.rows[0]["numerator"]))
            is_right = timed("extensions", path).rows == [{"count": str(count)}]
        answer = verdict(name, is_right, done.seconds <= scale * target)
        row(name, f"`{command}`", f"{scale * target:.2g} s", time_of(done), answer)


def main() -> int:
    once([*UMBRAL, "compile"])
    scale = median(BASELINE, repeats=REPEATS).seconds / BASELINE_SECONDS
    with tempfile.TemporaryDirectory() as folder:
        against_lecount(Path(folder), scale)
        trees_and_shapes(Path(folder), scale)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
