"""Time a whole process, and find its peak memory."""

import json
import os
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

UMBRAL = [sys.executable, "-m", "umbral"]
# A command is repeated, for the median, until it has run this often or this long.
_REPEATS, _ENOUGH_SECONDS = 7, 30

failures: list[str] = []


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    status: int  # negative if it was stopped at its time limit
    output: str
    messages: str

    @property
    def rows(self) -> list[Any]:
        return [json.loads(line) for line in self.output.splitlines()]


def once(command: list[str], limit: float = 3600, **place: Any) -> Measurement:
    """A child starts out with its parent's peak memory, so a small launcher stands between.

    `place` may give its `cwd` and `env`.
    """
    launcher = [sys.executable, __file__, str(limit), *command]
    done = subprocess.run(launcher, capture_output=True, text=True, check=True, **place)
    messages, _, figures = done.stderr.rpartition("\0")
    return Measurement(*json.loads(figures), done.stdout, messages)


def _launch(limit: float, command: list[str]) -> None:
    begun = time.perf_counter()
    process = subprocess.Popen(command)
    timer = threading.Timer(limit, process.kill)
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - begun
    timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    sys.stderr.write("\0" + json.dumps([seconds, peak, process.returncode]))


def in_turn(*runners: Callable[[], Measurement], repeats: int = _REPEATS) -> list[Measurement]:
    """The median of each. They take turns, so that a slow spell of the machine falls on all."""
    runs: list[list[Measurement]] = [[] for _ in runners]
    for _ in range(repeats):
        for runner, own in zip(runners, runs, strict=True):
            if sum(run.seconds for run in own) < _ENOUGH_SECONDS:
                own.append(runner())
    return [own[0]._replace(seconds=statistics.median(run.seconds for run in own)) for own in runs]


def median(command: list[str], limit: float = 3600, repeats: int = _REPEATS) -> Measurement:
    return in_turn(partial(once, command, limit), repeats=repeats)[0]


def command(words: str) -> list[str]:
    return [*UMBRAL, *words.split(), "--format", "json"]


def shortened(words: str) -> str:
    """Without the folders of its files, and without most of a very long name."""
    names = (os.path.basename(word) if os.path.isabs(word) else word for word in words.split())
    return " ".join(name if len(name) < 30 else name[:12] + "..." for name in names)


def verdict(name: str, right: bool, met: bool = True) -> str:
    if not (right and met):
        failures.append(name)
    return "WRONG" if not right else "right" if met else "right, but MISSED"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def time_of(measurement: Measurement) -> str:
    if measurement.status < 0:
        return f"over {measurement.seconds:.0f} s"
    return "refused" if measurement.status == 3 else f"{measurement.seconds:.3g} s"


if __name__ == "__main__":
    _launch(float(sys.argv[1]), sys.argv[2:])
