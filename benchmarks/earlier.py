"""An earlier commit, to be timed in the same run, and what we gain on the first release."""

import compileall
import io
import os
import subprocess
import tarfile
import tempfile
from pathlib import Path

import samples
from jobs import EXAMPLES
from measure import Measurement, command, heading, median, once, row, shortened, time_of, verdict

from umbral import Poset

# Between them, these compile the kernels of any commit.
_WARM_UP = [
    "gf 2x2xn -n 16",
    "gf fence -n 80",
    "extensions 2x2xn -n 100",
    "extensions fence -n 600",
    "series solid --terms 22",
]


class Commit:
    """Its source, in a folder of its own and with a kernel cache of its own."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name, self.source = name, folder / "earlier"
        archive = subprocess.check_output(["git", "archive", name], cwd=EXAMPLES.parent)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(self.source, filter="data")
        compileall.compile_dir(self.source, quiet=1)
        self._settings = os.environ | {"NUMBA_CACHE_DIR": str(folder / "earlier-kernels")}
        for words in _WARM_UP:
            once(command(words), cwd=self.source, env=self._settings)

    def timed(self, words: str) -> Measurement:
        return median(command(words), cwd=self.source, env=self._settings)


def gains(before: Commit, folder: Path) -> None:
    """The targets are for the first release, 578d38a."""
    _same_jobs(before, folder)
    _larger_jobs(before)


def _same_jobs(before: Commit, folder: Path) -> None:
    heading(f"Times faster than {before.name}", "command", "now", "then", "ratio", "target", "")
    size = 10_000
    thin = Poset((i, i + step) for step in (2, 3) for i in range(size - step))
    cold = "gf 2x2xn -n 12"
    for words, target in (
        ("extensions 2x2xn -n 300", 12),
        ("extensions 2x2xn -n 1..300", 8),
        ("extensions 2x3xn -n 1..60", 4),
        ("gf 2x2xn -n 60", 2),
        (cold, 4),
        (f"extensions {samples.shuffled_file(thin, folder / 'thin.poset')}", 5),
    ):
        if words == cold:
            ours, theirs = _cold(words, None), _cold(words, before.source)
        else:
            ours, theirs = median(command(words)), before.timed(words)
        ratio, shown = theirs.seconds / ours.seconds, shortened(words)
        is_light = not words.startswith("gf") or ours.megabytes <= theirs.megabytes
        is_right = ours.status == 0 and ours.rows == theirs.rows
        cells = (f"{time_of(found)}, {found.megabytes:.0f} MB" for found in (ours, theirs))
        answer = verdict(shown, is_right, ratio >= target and is_light)
        row(f"`{shown}`" + ", cold" * (words == cold), *cells, f"{ratio:.1f}", target, answer)


def _cold(words: str, source: Path | None) -> Measurement:
    with tempfile.TemporaryDirectory() as empty:
        return once(command(words), cwd=source, env=os.environ | {"NUMBA_CACHE_DIR": empty})


def _larger_jobs(before: Commit) -> None:
    """The earlier commit cannot do these, so an answer is right if `--check` passes it."""
    heading(f"Larger jobs than {before.name}'s", "command", "time", "limit", "from", "")
    rows, upper = (f"gf {EXAMPLES / name}.poset -n" for name in ("weighted_rows", "upper_row"))
    box, smaller = "gf 2x2xn -n 4 --catalytic", dict[str, float]()
    for words, times, other in (
        ("gf fence -n 100 --catalytic", 2, "gf fence -n 50 --catalytic"),
        (f"{rows} 14", 1, f"{rows} 10"),
        (f"{upper} 60", 1, f"{upper} 30"),
        ("gf 2x2xn -n 12 --mark x4", 2, box),
        ("gf diamonds -n 1000 --catalytic --factor", 1, box),
        ("gf diamonds -n 100 --full --factor", 1, box),
        ("recurrence 3x3xn --steps", 2, "recurrence 2x3xn"),
    ):
        if other not in smaller:
            smaller[other] = before.timed(other).seconds
        ours, limit = median(command(words)), times * smaller[other]
        is_right = ours.status == 0
        if words.startswith("gf"):
            checked = once(command(words + " --check"))
            is_right = is_right and checked.status == 0 and checked.output == ours.output
        answer = verdict(shortened(words), is_right, ours.seconds <= limit)
        source = f"{times} x `{shortened(other)}`"
        row(f"`{shortened(words)}`", time_of(ours), f"{limit:.3g} s", source, answer)
