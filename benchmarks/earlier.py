"""An earlier commit, to be timed in the same run, and what we gain on it."""

import compileall
import io
import os
import subprocess
import tarfile
from functools import partial
from pathlib import Path

from jobs import EXAMPLES, INPUTS
from measure import (
    UMBRAL,
    Measurement,
    command,
    heading,
    in_turn,
    once,
    row,
    shortened,
    time_of,
    verdict,
)


class Commit:
    """Its source, in a folder of its own and with a kernel cache of its own."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name, self.source = name, folder / "earlier"
        archive = subprocess.check_output(["git", "archive", name], cwd=EXAMPLES.parent)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(self.source, filter="data")
        compileall.compile_dir(self.source, quiet=1)
        self._settings = os.environ | {"NUMBA_CACHE_DIR": str(folder / "earlier-kernels")}
        once([*UMBRAL, "compile"], cwd=self.source, env=self._settings)

    def beside_ours(self, words: str) -> list[Measurement]:
        """Our measurement of a command, and then this commit's."""
        ours = partial(once, command(words))
        return in_turn(ours, partial(ours, cwd=self.source, env=self._settings))


def gains(before: Commit) -> None:
    """The targets are for e76941a: how many times faster, and in what share of its memory."""
    heading(f"Times faster than {before.name}", "command", "now", "then", "ratio", "target", "")
    for words, target, share in (
        (f"gf {EXAMPLES}/rogers_ramanujan.poset -n 600", 5, None),
        (f"gf {EXAMPLES}/cylindric21.poset -n 300", 5, None),
        (f"gf {EXAMPLES}/strip5.poset -n 120", 4, None),
        (f"gf {EXAMPLES}/cylindric21.poset -n 60 --catalytic", 4, None),
        (f"extensions {EXAMPLES}/strip8.poset -n 5000", 4, None),
        (f"gf {INPUTS}/strict_box.poset -n 39", 2.5, None),
        ("gf 2xn -n 30 --catalytic", 2, None),
        ("gf 2x2xn -n 5 --catalytic", 1.5, 0.5),
        ("eulerian 2x2xn -n 80", 1.5, 0.5),
        ("extensions 3x3xn -n 18", 1.4, 0.6),
    ):
        ours, theirs = before.beside_ours(words)
        ratio, shown = theirs.seconds / ours.seconds, shortened(words)
        is_light = share is None or ours.megabytes <= share * theirs.megabytes
        is_right = ours.status == 0 and ours.output == theirs.output
        cells = (f"{time_of(found)}, {found.megabytes:.0f} MB" for found in (ours, theirs))
        wanted = f"{target}, in {share:.0%} of the memory" if share else target
        answer = verdict(shown, is_right, ratio >= target and is_light)
        row(f"`{shown}`", *cells, f"{ratio:.1f}", wanted, answer)
