"""Time a whole process, and find its peak memory."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from typing import Any, NamedTuple

UMBRAL = [sys.executable, "-m", "umbral"]
# A command is repeated, for the median, until it has run this often or this long.
_REPEATS, _ENOUGH_SECONDS = 5, 12


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    status: int  # negative if it was stopped at its time limit
    output: str
    messages: str

    @property
    def rows(self) -> list[Any]:
        return [json.loads(line) for line in self.output.splitlines()]


def once(command: list[str], limit: float = 3600) -> Measurement:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        begun = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - begun
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return Measurement(seconds, peak, process.returncode, out.read(), err.read())


def median(command: list[str], limit: float = 3600, repeats: int = _REPEATS) -> Measurement:
    runs = [once(command, limit)]
    while len(runs) < repeats and sum(run.seconds for run in runs) < _ENOUGH_SECONDS:
        runs.append(once(command, limit))
    return runs[0]._replace(seconds=statistics.median(run.seconds for run in runs))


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
