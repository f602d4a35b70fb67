"""The memory budget."""

import random
import subprocess
import sys

import pytest
from support import COMMAND

import umbral
from umbral import Resources, TooLargeError, count_extensions
from umbral.runtime import memory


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
    monkeypatch.setattr("umbral.tasks.costs.LONGEST_SEARCH", 0.1)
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
