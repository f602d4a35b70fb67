"""The wheel works away from the checkout, on the kernel, with nowhere to write beside it."""

import json
import os
import subprocess
import sys
import zipfile

import published
from support import COMMAND, ROOT


def test_the_wheel_runs_from_a_folder_that_cannot_be_written(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, capture_output=True, check=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("umbral_posets-*.whl"))).extractall(site)
    assert all((site / package / "py.typed").exists() for package in ("umbral", "posets"))
    # A file in the cache folder's place stops root too, as permissions would not.
    for folder in ("", "circuits", "lattice", "transfer"):
        (site / "umbral" / folder / "__pycache__").touch()
    home = tmp_path / "home"
    settings = {"PYTHONPATH": str(site), "HOME": str(home), "XDG_CACHE_HOME": str(home)}
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | settings
    words = [
        "gf",
        "2x2xn",
        "-n",
        "13",
        "--method",
        "umbral",
        "--engine",
        "compiled",
        "--format",
        "json",
    ]
    done = subprocess.run(
        [*COMMAND, *words], cwd=tmp_path, env=environment, capture_output=True, check=True
    )
    assert sum(map(int, json.loads(done.stdout)["numerator"])) == published.by_n("A114714")[13]
    assert list(home.rglob("circuits.machine-run-*.nbc"))
