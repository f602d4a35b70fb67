"""The planner's choice on seeded families, beside every method by name.

    python benchmarks/choices.py [FIRST [STOP]]

runs only those seeds. The last column compares each method's time with its estimate, which shows
which methods to give to fit.py.
"""

import random
import statistics
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from flint import fmpz
from measure import command, failures, heading, once, row, time_of, verdict

import umbral
from umbral.counting.tables import METHODS

_FAMILIES, _SECONDS, _LONGEST = 100, 1.5, 90
# Whether a method applies is asked of a member no longer than this.
_LONGEST_PLANNED = 300
# `auto` must be within the first ratio of the best on this share of jobs, and the second on all.
_NEAR, _NEAR_SHARE, _FAR = 2, 0.95, 5
_FUNCTIONS = {
    "gf": umbral.generating_function,
    "extensions": umbral.count_extensions,
    "eulerian": umbral.eulerian_polynomial,
}


def _narrow(rng: random.Random) -> tuple[int, list[str]]:
    rows = rng.randint(1, 4)
    if rows == 1:
        least = rng.randint(2, 4)
        return 1, [f"T(1,j) < T(1,j+{least + i})" for i in range(least)]
    links = [
        f"T({i},j) < T({i % rows + 1},j+{rng.randint(i == rows, 2)})" for i in range(1, rows + 1)
    ]
    return rows, ["T(i,j) < T(i,j+1)", *links]


def _thin(rng: random.Random) -> tuple[int, list[str]]:
    rows, signs = rng.choice([1, 1, 2]), ["<", ">", *rng.choices("<>", k=rng.randint(0, 2))]
    k = len(signs)
    links = [f"T(i,{k}j+{r}) {sign} T(i,{k}j+{r + 1})" for r, sign in enumerate(signs)]
    return rows, [*links, *(["T(1,j) < T(2,j)"] if rows == 2 else [])]


def _box(rng: random.Random) -> tuple[int, list[str]]:
    rows, pairs = rng.choice(
        [(4, "12 13 24 34"), (3, "12 13"), (3, "13 23"), (4, "13 23 24"), (5, "12 13 24 34 45")]
    )
    return rows, ["T(i,j) < T(i,j+1)", *(f"T({a},j) < T({b},j)" for a, b in pairs.split())]


def _draw(seed: int) -> tuple[str, str, str, dict[str, Any]]:
    """A description, a pattern, a command and its options."""
    rng = random.Random(seed)
    shape = (_narrow, _thin, _box)[seed % 3]
    (rows, links), options = shape(rng), {}
    kind = rng.choice(["plain", "strict", "weighted", "marked"])
    job = rng.choice(list(_FUNCTIONS)) if kind == "plain" else "gf"
    if kind == "strict":
        i, job = rng.randrange(len(links)), rng.choice(["gf", "eulerian"])
        links[i] = links[i].replace("<", "<<").replace(">", ">>")
    elif kind == "weighted":
        links.append(f"weight: {rng.choice(['T(1,j)=2', 'T(i,2j)=2', 'T(1,j)=q*t', 'T(1,1)=3'])}")
    elif kind == "marked":
        options = rng.choice([{"catalytic": True}, {"mark": "x1"}])
    text = "\n".join([f"elements: T(i,j) for i in 1..{rows}, j in 1..n", *links])
    return f"{shape.__name__[1:]}, {kind}", text, job, options


def _sizes() -> Iterator[int]:
    n = 3
    while n < 25_000:
        yield n
        n += 1 + n // 6


def compare(folder: Path, seeds: range = range(_FAMILIES)) -> None:
    heading("The planner's choice", "seed", "family", "job", "auto", "others", "ratio", "answer")
    ratios, errors = [], defaultdict[str, list[float]](list)
    for seed in seeds:
        kind, text, job, options = _draw(seed)
        (file := folder / "drawn.poset").write_text(text)
        family = umbral.parse(text)

        @cache
        def planned(n: int, method: str = "auto") -> umbral.Plan | None:
            try:
                return umbral.plan(_FUNCTIONS[job], family, n, method=method, **options)  # noqa: B023
            except umbral.TooLargeError:
                return None

        n = _size_of(planned)
        flags = "".join(f" --{k}" if v is True else f" --{k} {v}" for k, v in options.items())
        words, chosen = f"{job} {file} -n {n}{flags}", planned(n)
        auto = once(command(words), _LONGEST)
        errors[chosen.method].append(auto.seconds / chosen.seconds)
        # A method that has not finished by then is no better.
        rivals = {
            method: once(command(f"{words} --method {method}"), auto.seconds)
            for method in METHODS[1:]
            if method != chosen.method and planned(min(n, _LONGEST_PLANNED), method)
        }
        finished = [found for found in (auto, *rivals.values()) if found.status == 0]
        ratios.append(auto.seconds / min((x.seconds for x in finished), default=auto.seconds))
        is_right = auto.status == 0 and len({_value(found.rows[0]) for found in finished}) == 1
        others = ", ".join(f"{method} {time_of(found)}" for method, found in rivals.items())
        answer = verdict(f"seed {seed}", is_right, ratios[-1] <= _FAR)
        shown = f"`{job} -n {n}{flags}`", f"{chosen.method} {time_of(auto)}"
        row(seed, kind, *shown, others, f"{ratios[-1]:.1f}", answer)
    near = sum(ratio <= _NEAR for ratio in ratios)
    print(
        f"\nWithin {_NEAR} times the best on {near} of {len(ratios)}; at worst {max(ratios):.1f}."
    )
    verdict("the planner's choices", True, near >= _NEAR_SHARE * len(ratios))
    heading("Time over estimate", "method", "jobs", "least", "median", "most")
    for method, found in errors.items():
        figures = min(found), statistics.median(found), max(found)
        row(method, len(found), *(f"{figure:.2f}" for figure in figures))


def _size_of(planned: Any) -> int:
    """The first n whose job is estimated to take a few seconds, or the last that is feasible."""
    sizes = list(_sizes())
    coarse = next(
        (i for i in range(0, len(sizes), 4) if _is_long(planned(sizes[i]))), len(sizes) - 1
    )
    i = next((i for i in range(max(coarse - 3, 0), coarse) if _is_long(planned(sizes[i]))), coarse)
    is_short = planned(sizes[i]) and planned(sizes[i]).seconds < 5 * _SECONDS
    return sizes[i if is_short else max(i - 1, 0)]


def _is_long(plan: umbral.Plan | None) -> bool:
    return plan is None or plan.seconds >= _SECONDS


def _value(fields: dict[str, Any], prime: int = 2**61 - 1) -> int:
    """At a point, since with uneven weights the denominator depends on the method."""

    def power(exponents: list[int]) -> int:
        return pow(3, sum(e * 1000003**i for i, e in enumerate(exponents)), prime)

    if "numerator_terms" in fields:
        above = sum(int(c) * power(exponents) for c, exponents in fields["numerator_terms"])
        poles = fields["denominator_monomials"]
    else:
        above, poles = 0, [[m] for m in fields.get("denominator", [])]
        for c in reversed(
            fields.get("numerator") or fields.get("coefficients") or [fields["count"]]
        ):
            above = (3 * above + int(fmpz(c) % prime)) % prime
    for exponents in poles:
        above = above * pow(1 - power(exponents), -1, prime) % prime
    return above % prime


if __name__ == "__main__":
    first = int(sys.argv[1]) if sys.argv[1:] else 0
    stop = int(sys.argv[2]) if sys.argv[2:] else _FAMILIES
    compare(Path(tempfile.mkdtemp(prefix="umbral-benchmark-")), range(first, stop))
    sys.exit(f"\nwrong or missed: {'; '.join(failures)}" if failures else 0)
