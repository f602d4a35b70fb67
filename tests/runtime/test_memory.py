"""The memory budget."""

import pickle
import random
import subprocess
import sys
import tracemalloc
from math import comb, prod

import pytest
from support import COMMAND

import umbral
from posets.errors import with_advice
from umbral import Resources, TooLargeError, count_extensions
from umbral.algebra.dense import bytes_of
from umbral.algebra.rational import ring
from umbral.notation.long_sums import spelled_terms
from umbral.runtime import memory
from umbral.runtime.resources import running
from umbral.tasks.methods import NoRoute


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


GB = 10**9
V2 = {
    "a/b/memory.max": "max",
    "a/b/memory.current": 2 * GB,
    "a/memory.max": 100 * GB,
    "a/memory.current": 90 * GB,
    "a/memory.stat": f"anon 1\nactive_file {5 * GB}\ninactive_file {20 * GB}",
}
# In a container, the group that /proc names is mounted as the root.
V1 = {
    "memory/memory.limit_in_bytes": 100 * GB,
    "memory/memory.usage_in_bytes": 90 * GB,
    "memory/memory.stat": f"inactive_file {GB}\ntotal_inactive_file {20 * GB}",
}


def room_in(root, groups, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return memory._container_room(root)


@pytest.mark.parametrize(
    ("groups", "files"), [("0::/a/b", V2), ("5:cpu:/a\n4:memory:/docker/a\n0::/", V1)]
)
def test_a_containers_room_counts_other_processes_but_no_inactive_files(tmp_path, groups, files):
    assert room_in(tmp_path, groups, files) == [30 * GB]


def test_a_container_without_statistics(tmp_path):
    (room,) = room_in(tmp_path, "0::/", {"memory.max": 100 * GB})
    assert 50 * GB < room < 100 * GB
    assert room_in(tmp_path, "0::/", {"memory.current": 90 * GB}) == [10 * GB]


@pytest.mark.parametrize(
    "words",
    [
        "series antichain -n 200 --terms 100000",
        "series chain -n 20 --terms 1000000",
        "series 3xinf --terms 500000",
        "series chain -n 3 --terms 1000000 --max-part 5",
        "ideals antichain -n 15000",
    ],
)
def test_a_dry_run_counts_the_answer(cli, words):
    (plan,) = cli(*words.split(), "--dry-run", "--format", "json").rows()
    assert plan["memory"] > 20 * 10**6


def test_a_series_is_refused_by_its_size():
    small = Resources(memory=50 * 10**6)
    with pytest.raises(TooLargeError, match="try fewer terms"):
        umbral.plan(umbral.series, "antichain", 200, terms=100_000, resources=small)
    assert umbral.series("antichain", 200, terms=2000, resources=small)[-1] == comb(2198, 199)
    assert umbral.series("chain", 2, terms=100_000, resources=small)[-1] == 50_000


@pytest.mark.parametrize(
    ("step", "what"),
    [
        (lambda: umbral.named("300x300"), "the poset"),
        (lambda: umbral.euler_exponents([1, *[2**800] * 20_000]), "the series"),
        (lambda: umbral.topological_counts([2**100] * 10_000), "the next polynomial"),
        (lambda: umbral.Polynomial((2**8000,) * 1000, "t").export("json"), "printing"),
    ],
    ids=["building", "converting", "multiplying", "printing"],
)
def test_the_steps_around_a_count_keep_to_the_budget(step, what):
    with running(Resources(memory=2 * 10**6)), pytest.raises(TooLargeError, match=what):
        step()


def test_each_cause_of_a_refusal_has_its_class():
    def refusal(function, *args, **options):
        with pytest.raises(TooLargeError) as caught:
            function(*args, **options)
        # As it would come back from a cluster.
        return pickle.loads(pickle.dumps(caught.value))

    assert type(refusal(umbral.named, "boolean:100")) is TooLargeError
    assert type(refusal(count_extensions, "fence", 9, method="formula")) is NoRoute
    with running(Resources(memory=2 * 10**6)):
        spent = refusal(umbral.named, "300x300")
    assert type(spent) is memory.OutOfMemory
    assert str(spent).endswith("; try a smaller case or a larger --memory")
    assert str(with_advice(spent, "wait")) == str(spent).partition("; ")[0] + "; wait"


def test_a_spent_budget_stays_spent():
    budget = memory.Budget(10**6)
    held = b"x" * (4 * 10**7)
    assert not budget.fits(len(held))
    assert not budget.fits(1)


def test_writing_terms_in_many_variables_holds_little():
    # Its 4,096 terms share few words, so remembering them all would take 27 MB.
    variables = ring(50).gens()
    polynomial = prod(1 + variables[k] * variables[25 + k] for k in range(12))
    tracemalloc.start()
    terms = sum(run.count("+") for run in spelled_terms(polynomial, "+", "*x{}^{}".format))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert terms == 2**12
    assert peak < 12 * 10**6


def test_the_size_of_a_polynomial_counts_its_exponents():
    few, many = (sum(ring(count).gens()[:2]) ** 30 for count in (2, 400))
    assert bytes_of(many) > bytes_of(few) + 390 * len(many)
