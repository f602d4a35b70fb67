"""The cache of compiled kernels never gives stale or damaged code. Each test has its own copy."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import COMMAND, ROOT

from umbral.runtime.kernel_folder import compiled_modules, kernel_folder
from umbral.tasks import costs

# Runs the circuit 1 + 1 - 1 + 1, whose words are read by the constants of another file.
SCRIPT = """
import numpy as np
from umbral.circuits.circuit import ADD, OUTPUT, SUBTRACT
from umbral.circuits import machine, residues
code, out = np.array([ADD, ADD, SUBTRACT, ADD, OUTPUT], np.uint32), machine.rows(1)
machine.run(code, machine.rows(1), np.full(32, 101.0), machine.rows(1), machine.rows(0), out)
square = residues.times(np.full(1, 7.0), np.full(1, 7.0), 101.0)
print(int(out[0, 0]), int(square[0]), sum(machine.run.stats.cache_hits.values()))
"""


@pytest.fixture
def site(tmp_path):
    for package in ("umbral", "posets"):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, tmp_path / package, ignore=ignored)
    return tmp_path


def start(site, *prefix):
    settings = {"NUMBA_CACHE_DIR": str(site / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.Popen(
        [*prefix, sys.executable, "-c", SCRIPT],
        cwd=site,
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def run(site):
    out, err = start(site).communicate()
    assert not err
    return out.strip()


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_changes_damage_and_processes_that_compile_at_once(site):
    both = [start(site), start(site)]
    assert [process.communicate()[0][:4] for process in both] == ["2 49"] * 2
    assert run(site) == "2 49 1"
    edit(site / "umbral/circuits/circuit.py", "ADD, SUBTRACT = 0, 1", "SUBTRACT, ADD = 0, 1")
    assert run(site) == "2 49 0"
    edit(
        site / "umbral/circuits/lanes.py", "builder.fmul(*values[:2])", "builder.fadd(*values[:2])"
    )
    edit(site / "umbral/circuits/lanes.py", ", low)", ", high.type(None))")
    assert run(site) == "2 14 0"
    first, second = (site / "cache").rglob("*.nbc")
    first.write_bytes(first.read_bytes()[:1000])
    data = bytearray(second.read_bytes())
    data[len(data) // 3] ^= 1
    second.write_bytes(data)
    assert run(site) == "2 14 0"


@pytest.mark.skipif(sys.platform == "win32", reason="needs ulimit")
def test_a_cache_that_cannot_be_written(site):
    out, err = start(site, "sh", "-c", 'ulimit -f 8; exec "$@"', "sh").communicate()
    assert (out, err.count("\n")) == ("2 49 0\n", 1)
    assert "cannot be saved" in err
    assert not [path for path in (site / "cache").rglob("*") if path.is_file()]


def test_numba_disable_jit_gives_one_message():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    small, large = (
        subprocess.run([*COMMAND, "gf", "2x2xn", "-n", n], env=environment, capture_output=True)
        for n in ("3", "30")
    )
    assert (small.returncode, large.returncode, large.stderr.count(b"\n")) == (0, 2, 1)
    assert b"unset NUMBA_DISABLE_JIT" in large.stderr


def test_the_compile_command_builds_every_kernel():
    """`conftest` has run it."""
    built = {path.name.rpartition("-")[0] for path in kernel_folder().glob("*.nbc")}
    kernels = {
        f"{'.'.join(path.relative_to(ROOT / 'umbral').with_suffix('').parts)}-{name}"
        for path in (ROOT / "umbral").rglob("*.py")
        for name in re.findall(r"@kernel\ndef (\w+)", path.read_text("utf-8"))
    }
    assert len(kernels) > 20
    assert kernels - built == set()
    assert set(costs.COMPILING) <= compiled_modules()


def test_a_cold_cache_is_counted_in_the_plan_and_announced(tmp_path):
    def run(*words):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.run([*COMMAND, *words], env=environment, capture_output=True, text=True)

    job = ["extensions", "2x2xn", "-n", "32"]
    cold = run(*job)
    assert (cold.returncode, cold.stderr, list(tmp_path.rglob("*.nbc"))) == (0, "", [])
    forced = run(*job, "--method", "sweep")
    assert (forced.stdout, forced.stderr.count("compiling")) == (cold.stdout, 1)
    assert "method: sweep" in run(*job, "--dry-run").stdout
    assert run(*job).stderr == ""


def test_compile_says_when_it_cannot(cli, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    done = cli("compile")
    assert (done.status, done.err.count("\n"), "NUMBA_DISABLE_JIT" in done.err) == (2, 1, True)
