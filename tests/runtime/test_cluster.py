"""Dask clusters on this machine that lack the package, lack workers, or go away."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from support import COMMAND, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

WITHOUT = "import sys; sys.modules['umbral'] = None; "
LOCAL = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


@pytest.fixture
def launch(tmp_path):
    with ExitStack() as stack:

        def start(*command):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            process = stack.enter_context(
                subprocess.Popen(command, cwd=tmp_path, text=True, **pipes)
            )
            stack.callback(process.kill)
            return process

        yield start


def dask(launch, role, *words, prelude=""):
    script = f"{prelude}from distributed.cli.dask_{role} import main; main()"
    return launch(
        sys.executable, "-c", script, "--scheduler-file", "scheduler.json", *LOCAL, *words
    )


def job(launch, tmp_path):
    """The command, started once the scheduler listens."""
    file = tmp_path / "scheduler.json"
    while not (file.exists() and file.read_text().endswith("}")):
        time.sleep(0.05)
    address = json.loads(file.read_text())["address"]
    return launch(*COMMAND, "gf", "2x2xn", "-n", "12", "--scheduler", address)


def failure(process):
    out, err = process.communicate(timeout=120)
    assert (process.returncode, out) == (4, "")
    assert "Traceback" not in err
    return err


def test_a_scheduler_without_the_package(launch, tmp_path):
    dask(launch, "scheduler", "--port", "0", prelude=WITHOUT)
    assert "the scheduler and each worker need" in failure(job(launch, tmp_path))


def test_no_workers_and_then_no_scheduler(launch, tmp_path):
    scheduler = dask(launch, "scheduler", "--port", "0")
    process = job(launch, tmp_path)
    assert "no workers" in process.stderr.readline()
    os.kill(scheduler.pid, signal.SIGKILL)
    assert "scheduler was lost" in failure(process)


@pytest.mark.parametrize("prelude", [WITHOUT, "import sys; sys.path.insert(0, 'other'); "])
def test_a_worker_without_the_same_code(launch, tmp_path, prelude):
    shutil.copytree(ROOT / "umbral", tmp_path / "other/umbral")
    with open(tmp_path / "other/umbral/circuits/circuit.py", "a") as source:
        source.write("ADD, SUBTRACT = SUBTRACT, ADD\n")
    dask(launch, "scheduler", "--port", "0")
    worker = dask(launch, "worker", "--no-nanny", "--nthreads", "1", prelude=prelude)
    assert any("Registered to" in line for line in worker.stderr)
    assert "need this same version" in failure(job(launch, tmp_path))
