import gc
import io
import itertools
import json
import os
import sys
from math import inf
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings
from support import COMPILED, METHODS, PLAIN

from umbral.cli.main import main
from umbral.proofs import solving
from umbral.proofs.proving import positive_seconds
from umbral.runtime.speed import slowness
from umbral.tasks import costs

settings.register_profile(
    "quick",
    max_examples=int(os.environ.get("UMBRAL_EXAMPLES", "40")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="a test that would skip fails")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"--no-skips: {report.longrepr[-1]}"
    return report


def pytest_make_parametrize_id(val):
    """pytest puts a test's name in the environment, where Windows limits the length."""
    return ascii(val[:50]) + "..." if isinstance(val, str | bytes) and len(val) > 1000 else None


def pytest_sessionstart(session):
    """A plan depends on which kernels are compiled, so all tests start with all of them."""
    if hasattr(session.config, "workerinput"):
        return
    if main(["compile"]):
        pytest.exit("the kernels could not be compiled")
    # Workers that timed the machine at once would each keep another figure for it.
    slowness()


def pytest_collection_finish():
    """The collector need not walk all that has been imported, nor run more often than in the
    command."""
    gc.freeze()
    gc.set_threshold(200_000)


@pytest.fixture(params=[PLAIN, COMPILED], ids=["plain", "compiled"])
def engine(request):
    """Resources that prefer the plain routes, or the compiled ones, wherever both exist."""
    return request.param


@pytest.fixture(params=METHODS)
def method(request):
    return request.param


@pytest.fixture(autouse=True)
def patient_searches(monkeypatch):
    """The default time of `solve` is lifted, so that a slow machine finds the same results."""
    monkeypatch.setattr(
        solving, "positive_seconds", lambda s: inf if s == solving.SECONDS else positive_seconds(s)
    )


@pytest.fixture
def short_searches(monkeypatch):
    """Fewer members for what no proof rests on: guesses, and the tests of a statement."""
    monkeypatch.setattr("umbral.proofs.deciding.hunt.FAR", 40)
    monkeypatch.setattr("umbral.proofs.sequence.MOST_NUMBERS", (30, 100))
    monkeypatch.setattr("umbral.proofs.sequence.MOST_FUNCTIONS", (16, 60))


@pytest.fixture
def small_samples(monkeypatch):
    """Then the product of a few steps is sampled and extrapolated as a large one is."""
    for name in ("QUICK_MATRIX", "SAMPLED_STEP", "SAMPLED_BLOCK"):
        monkeypatch.setattr(costs, name, getattr(costs, name) / 30)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main(list(map(str, words)))
        out, err = capsys.readouterr()
        return SimpleNamespace(
            status=status, out=out, err=err, rows=lambda: list(map(json.loads, out.splitlines()))
        )

    return run


@pytest.fixture
def without_recounting(monkeypatch):
    """The checker's rules alone. Its count of the first members would hide a fault in one."""
    monkeypatch.setattr("umbral.checker.certificates._count_first_members", lambda _: None)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that gains a second each time that it is read."""
    time = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr("umbral.runtime.clock.time", time)
