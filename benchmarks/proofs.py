"""Time `solve` and `prove` on published results, each as a whole process.

    python benchmarks/proofs.py [WORD ...]

With words, only the jobs that hold one of them run. Every statement that `solve` finds is given
back to `prove`. The exit status is 1 if a result is missing or a process is too slow.
"""

import shlex
import sys
from pathlib import Path
from typing import NamedTuple

from measure import UMBRAL, Measurement, heading, once, row, time_of

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
TARGET_SECONDS, LIMIT_SECONDS = 30, 120


class Job(NamedTuple):
    """The results that `solve` must give, each as the start of its text, and those it must not."""

    family: str
    proved: tuple[str, ...] = ()
    conjectured: tuple[str, ...] = ()
    absent: tuple[str, ...] = ()
    flags: str = ""


JOBS = [
    Job("strip5", ("e_n = 24*e_(n-1) - 40*e_(n-2) - 8*e_(n-3)",)),
    Job("strip7", ("e_n = 720*e_(n-1) - 84448*e_(n-2) + 1503360*e_(n-3)",)),
    Job("strip8", ("e_n = 5040*e_(n-1)",)),
    Job(
        "cylindric21",
        ("W_n = (1 + q^(2*n+2) + q^(2*n+3))*W_(n-1) - q^(4*n+3)*W_(n-2)",),
        ("f_inf = 1 / (qp(q, q, inf)*qp(q, q^5, inf)*qp(q^4, q^5, inf))",),
    ),
    Job("cylindric22", ("W_n = ",)),
    Job("cylindric111", ("(1 + q^(3*n-1))*W_n = ", "e_n = 8*e_(n-1)")),
    Job("snake", ("h_n = (1 + t)*h_(n-1) + t*h_(n-2)",)),
    Job("schmidt_falling", ("f_n = qp(-q, q, n)^2 / ", "f_inf = ")),
    Job("fence", ("c_n = 2*c_(n-1) + c_(n-2) - c_(n-3)",), flags="--max-part 2"),
    Job("fence", ("sum(f_(2*n)*z^n, n) = 1 / sum(", "sum(e_(2*n)*z^(2*n) / ")),
    Job("rogers_ramanujan", ("W_n = W_(n-1) + q^(n+2)*W_(n-2)",)),
    Job("broken_diamonds", ("f_n = qp(-q^2, q^3, n)*qp(-q^4, q^3, n) / ", "f_inf = ")),
    *(Job(f"{k}xn", ("f_n = 1 / (qp(q, q, n)*qp(q^2, q, n)", "f_inf = ")) for k in range(2, 6)),
    Job("three_rows", conjectured=("(7*n-6)*(2*n+1)*(n+1)^2*e_n = ",)),
    Job("four_rows", conjectured=("3*n*(2*n+1)*(3*n+2)*(3*n+1)*(7*n^2-14*n+6)*(n+1)^3*e_n = ",)),
    Job("kreweras", conjectured=("e_n = prod(",)),
    Job("2x2xn", absent=("f_n", "W_n", "e_n")),
]
# Each holds for n <= 200 only.
MUTATIONS = [
    ("rogers_ramanujan", "e_n = e_(n-1) + e_(n-2) + prod(n-j, j, 0, 200)"),
    ("rogers_ramanujan", "W_n = W_(n-1) + q^(n+2)*W_(n-2) + 1/qp(q, q, n-201)"),
    ("2xn", "f_n = (1 + qp(q^(n-200), q, 201)) / (qp(q, q, n)*qp(q^2, q, n))"),
]


def run(command: str, family: str, *words: str) -> Measurement:
    path = EXAMPLES / f"{family}.poset"
    subject = str(path) if path.exists() else family
    return once([*UMBRAL, command, subject, *words, "--format", "json"], LIMIT_SECONDS)


def answer(done: Measurement) -> dict:
    """Empty if the process printed nothing, or was too slow."""
    return done.rows[0] if done.rows and done.seconds <= TARGET_SECONDS else {}


def has_results(job: Job, statements: list[dict]) -> bool:
    def is_found(status: str, start: str) -> bool:
        return any(s["status"] == status and s["text"].startswith(start) for s in statements)

    return (
        all(is_found("proved", start) for start in job.proved)
        and all(is_found("conjecture", start) for start in job.conjectured)
        and not any(name in s["text"] for s in statements for name in job.absent)
    )


def time_job(job: Job) -> bool:
    flags = shlex.split(job.flags)
    solved = run("solve", job.family, *flags)
    statements = answer(solved).get("statements", [])
    is_met = bool(answer(solved)) and has_results(job, statements)
    proofs = []
    for statement in statements:
        done = run("prove", job.family, statement["text"], "--from", str(statement["from"]), *flags)
        expected = "proved" if statement["status"] == "proved" else "unknown"
        is_met &= answer(done).get("status") == expected
        proofs.append(done)
    slowest = time_of(max(proofs, key=lambda done: done.seconds)) if proofs else ""
    statuses = [statement["status"] for statement in statements]
    name = f"{job.family} {job.flags}".strip()
    counts = statuses.count("proved"), statuses.count("conjecture")
    row(f"`{name}`", time_of(solved), *counts, slowest, "yes" if is_met else "NO")
    return is_met


def time_mutation(family: str, statement: str) -> bool:
    done = run("prove", family, statement)
    row(f"`{family}`", f"`{statement}`", time_of(done), answer(done).get("n", "NO"))
    return answer(done).get("n") == 201


def main(words: list[str]) -> int:
    def is_chosen(family: str) -> bool:
        return not words or any(word in family for word in words)

    heading("Solving", "family", "`solve`", "proved", "conjectured", "slowest `prove`", "met")
    met = [time_job(job) for job in JOBS if is_chosen(job.family)]
    heading("Refuting", "family", "statement", "`prove`", "first failure")
    met += [time_mutation(family, text) for family, text in MUTATIONS if is_chosen(family)]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
