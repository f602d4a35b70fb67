"""Progress, interruption, checkpoints, executors and the memory budget."""

import errno
import itertools
import logging
import multiprocessing
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import published
import pytest
from support import COMMAND, ROOT

import umbral
from umbral import InputError, Resources, TooLargeError, count_extensions, generating_function
from umbral.circuits import modular
from umbral.runtime import memory

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
COUNTS = published.by_n("A114714") | published.by_n("2x2xn extensions")


@pytest.fixture
def batches(monkeypatch):
    """Make the batches small, and record those that run."""
    ran, evaluate = [], modular._at_points
    monkeypatch.setattr(modular, "_BATCH_WORDS", 1)
    monkeypatch.setattr(modular, "_at_points", lambda *a: ran.append(a[1:]) or evaluate(*a))
    return ran


def pieces(directory):
    return {
        path.name: (path.stat().st_ino, path.stat().st_mtime_ns)
        for path in directory.glob("*.piece")
    }


def wait_for(condition, process):
    while process.poll() is None and not condition():
        time.sleep(0.01)


def test_progress_reaches_its_total():
    calls = []
    generating_function("2x2xn", 16, resources=Resources(progress=lambda *call: calls.append(call)))
    assert all(0 <= done <= total for _, done, total in calls)
    assert calls[-1][0] == "evaluating"
    assert calls[-1][1] == calls[-1][2]


@pytest.mark.parametrize("function", [generating_function, count_extensions])
def test_a_call_after_an_interruption_is_right(function):
    ticks = itertools.count()

    def interrupt(*_):
        if next(ticks) == 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        function("2x2xn", 26, resources=Resources(progress=interrupt, jobs=2), method="umbral")
    assert (
        sum(generating_function("2x2xn", 18).numerator)
        == count_extensions("2x2xn", 18)
        == COUNTS[18]
    )


@posix
def test_ctrl_c_exits_with_130_and_the_bar_shows_only_on_a_terminal():
    import fcntl
    import pty
    import struct
    import termios

    reader, writer = pty.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen(
        [*COMMAND, "gf", "2x2xn", "-n", "45"], stderr=writer, stdout=subprocess.PIPE
    ) as process:
        os.close(writer)
        shown = b""
        while b"left" not in shown:
            shown += os.read(reader, 1000)
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stdout.read()) == (130, b"")
    os.close(reader)
    assert b"Traceback" not in shown


@posix
@pytest.mark.parametrize("words", ["gf 2x2xn -n 32", "extensions 2x2xn -n 1..130"])
def test_a_killed_run_resumes_to_the_same_bytes(words, tmp_path):
    command, generator = [*COMMAND, *words.split(), "--jobs", "1"], random.Random(0)
    unbroken = subprocess.run(command, capture_output=True, check=True)
    assert unbroken.stderr == b""
    command += ["--checkpoint", tmp_path]
    for _ in range(2):
        saved = pieces(tmp_path)
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as process:
            wait_for(
                lambda saved=saved: len(pieces(tmp_path)) > 2 and pieces(tmp_path) != saved, process
            )
            time.sleep(generator.random() / 10)
            process.kill()
    saved = pieces(tmp_path)
    resumed = subprocess.run(command, capture_output=True, check=True)
    assert resumed.stdout == unbroken.stdout
    assert b"resuming" in resumed.stderr
    assert all(
        pieces(tmp_path)[name] == stamp for name, stamp in saved.items() if "layer" not in name
    )
    assert len(list(tmp_path.iterdir())) == len(pieces(tmp_path))


def test_a_count_resumes_from_its_last_layer(tmp_path, monkeypatch):
    monkeypatch.setattr("umbral.kernels.paths._SAVING_SECONDS", 0)
    monkeypatch.setattr("umbral.kernels.paths._SAVING_SHARE", 1e9)
    seen = []

    def run(stop):
        def progress(_, done, __):
            seen.append(done)
            if len(seen) == stop:
                raise KeyboardInterrupt

        return count_extensions(
            "2x2xn",
            range(1, 31),
            method="ideals",
            resources=Resources(checkpoint=tmp_path, progress=progress),
        )

    with pytest.raises(KeyboardInterrupt):
        run(70)
    assert run(None) == {n: COUNTS[n] for n in range(1, 31)}
    assert len(seen) == 121


def test_only_damaged_pieces_are_redone(tmp_path, batches, caplog):
    options = {"method": "umbral", "resources": Resources(checkpoint=tmp_path)}
    expected = generating_function("2x2xn", 9, **options)
    first, second, third = sorted(tmp_path.glob("*-*-*-1.piece"))[:3]
    first.write_bytes(first.read_bytes()[:-1])
    second.write_bytes(third.read_bytes())
    (tmp_path / "problem.piece").write_bytes(b"")
    batches.clear()
    assert generating_function("2x2xn", 9, **options) == expected
    assert len(batches) == caplog.text.count("damaged") == 2


def test_another_problems_checkpoint_is_left_untouched(cli, tmp_path):
    assert cli("gf", "2x2xn", "-n", 12, "--checkpoint", "saved").status == 0
    before = pieces(tmp_path / "saved")
    for words in ("gf 2x2xn -n 13", "extensions 2x2xn -n 12", "gf 2x2xn -n 12 --max-part 3"):
        done = cli(*words.split(), "--checkpoint", "saved")
        assert (done.status, pieces(tmp_path / "saved")) == (2, before)
        assert "another problem" in done.err


def test_the_first_checkpoint_format_still_opens(cli, tmp_path, caplog):
    shutil.copytree(ROOT / "tests/stored/checkpoints/paths", tmp_path / "saved")
    before = pieces(tmp_path / "saved")
    with caplog.at_level(logging.INFO):
        done = cli(
            "extensions", "2x2xn", "-n", "1..30", "--method", "ideals", "--checkpoint", "saved"
        )
    assert done.out.split()[-1] == str(COUNTS[30])
    assert "resuming" in done.err
    assert set(before) <= set(pieces(tmp_path / "saved"))


def test_a_full_disk_leaves_the_checkpoint_usable(tmp_path, batches, monkeypatch):
    options, writes = (
        {"method": "umbral", "resources": Resources(checkpoint=tmp_path)},
        itertools.count(),
    )

    def fsync(_):
        if next(writes) >= 5:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fsync)
        with pytest.raises(InputError, match="No space left"):
            generating_function("2x2xn", 9, **options)
    assert len(list(tmp_path.iterdir())) == 5
    assert sum(generating_function("2x2xn", 9, **options).numerator) == COUNTS[9]


def test_any_executor(monkeypatch):
    monkeypatch.setattr(modular, "_BATCH_WORDS", 10**6)
    expected = generating_function("2x2xn", 14, resources=Resources(jobs=1))
    for pool in (
        ThreadPoolExecutor(3),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        submitted, submit = [], pool.submit
        pool.submit = lambda *a, log=submitted, submit=submit: log.append(a) or submit(*a)
        with pool:
            assert generating_function("2x2xn", 14, resources=Resources(executor=pool)) == expected
        assert submitted


@posix
def test_a_dask_cluster_that_loses_a_worker(cli, monkeypatch):
    from distributed import Client, LocalCluster

    monkeypatch.setattr(modular, "_BATCH_WORDS", 10**6)
    expected, sent = cli("gf", "2x2xn", "-n", 22).out, []
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=2, processes=True, **settings) as cluster,
        Client(cluster) as client,
    ):
        assert (
            cli("gf", "2x2xn", "-n", 22, "--scheduler", cluster.scheduler_address).out == expected
        )
        victims = list(client.run(os.getpid).values())[:1]

        def kill(stage, done, total):
            if stage == "evaluating" and done > total // 3 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        submit = client.submit
        monkeypatch.setattr(
            client, "submit", lambda f, *a, **k: sent.append(a[0]) or submit(f, *a, **k)
        )
        found = generating_function(
            "2x2xn", 22, resources=Resources(executor=client, progress=kill)
        )
    assert (f"{found}\n", victims) == (expected, [])
    assert sum(isinstance(argument, modular._Program) for argument in sent) == 1 < len(sent)


def bipartite():
    generator = random.Random(1)
    return "\n".join(
        f"a{i} < b{j}" for i in range(50) for j in range(50) if generator.random() < 0.3
    )


@pytest.mark.parametrize(
    "words",
    [
        "extensions boolean:8",
        "gf 9x9x9",
        "gf 2x2xn -n 30 --full",
        "extensions -",
        "gf -",
        "eulerian -",
        "ideals -",
        "gf antichain -n 3000 --max-part 9999",
    ],
)
def test_hopeless_jobs_are_refused(cli, words, monkeypatch):
    monkeypatch.setattr("umbral.counting.ideals._MOST_SEARCH_SECONDS", 0.1)
    done = cli(*words.split(), "--memory", "4G", stdin=bipartite())
    assert (done.status, done.out) == (3, "")
    assert "would" in done.err
    assert "try" in done.err


def test_the_budget_follows_cost_and_not_size():
    small = Resources(memory=50 * 10**6)
    assert count_extensions("chain", 3000, resources=small) == 1
    with pytest.raises(TooLargeError, match="would need about"):
        count_extensions("boolean:6", resources=small)
    with pytest.raises(TooLargeError, match="limit"):
        umbral.generating_function("2x2xn", 10**9)


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_an_address_space_limit_is_respected():
    script = 'ulimit -v 2000000; exec "$@"'
    done = subprocess.run(
        ["sh", "-c", script, "sh", *COMMAND, "extensions", "2x3xn", "-n", "90"],
        capture_output=True,
        check=False,
    )
    assert done.returncode == 3
    assert b"budget leaves" in done.stderr


def test_a_containers_limit_is_found(tmp_path):
    for name, text in (
        ("proc/self/cgroup", "0::/a/b\n"),
        ("sys/fs/cgroup/a/b/memory.max", "max\n"),
        ("sys/fs/cgroup/a/memory.max", f"{2**40}\n"),
    ):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    (room,) = memory._container_room(tmp_path)
    assert 2**39 < room < 2**40
