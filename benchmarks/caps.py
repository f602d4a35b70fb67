"""Large jobs under small caps on memory: each must stay within its cap, or exit with 3.

    python benchmarks/caps.py [SEED [ROUNDS]]

draws another sample than the one that `run.py caps` does.
"""

import random
import sys
from collections.abc import Iterator

from measure import UMBRAL, failures, heading, once, row

# A job that still runs after so many seconds of CPU is stopped, and judged by its peak so far.
_SECONDS = 8
# In megabytes. Python and FLINT take about 50, and the kernels 130 more.
_BUDGETS, _ADDRESS_SPACES = (80, 100, 150, 250, 400), (300, 500, 800, 1200)
# So that a job which ignores --memory does no harm.
_BACKSTOP = 3000
_OUTCOMES = {0: "answered", 3: "refused", -9: "stopped"}
_FORMATS = ("text", "json", "latex", "python")
# These need about half of their budgets, and must not be refused.
_FITTING = {
    "series antichain -n 60 --terms 60000": 300,
    "series chain -n 6 --terms 500000 --format json": 300,
    "series chain -n 3 --terms 1000 --catalytic": 200,
    "gf 20x20 --format latex": 450,
    "gf diamonds -n 15 --full --format json": 120,
    "gf diamonds -n 16 --full --format json": 200,
    "ideals 40x40": 80,
    "extensions 300x300": 300,
}


def large_jobs(generator: random.Random) -> Iterator[str]:
    """One job of each kind, with sizes that lie on both sides of the caps."""

    def size(low: int, high: int) -> int:
        return round(low * (high / low) ** generator.random())

    def either(*choices: str) -> str:
        return generator.choice(choices)

    def thin(low: int, high: int) -> str:
        return f"{either('fence', 'diamonds', '2xn', 'crown', 'chain')} -n {size(low, high)}"

    def square(low: int, high: int) -> str:
        return f"{size(low, high)}x{size(low, high)}"

    derived, marked = either("--exponents", "--topological"), either("--catalytic", "--mark x1")
    a, b, c = (size(30, 3000) for _ in range(3))
    formatted = [
        f"series antichain -n {size(20, 2000)} --terms {size(10_000, 1_000_000)}",
        f"series {thin(5, 60)} --terms {size(30_000, 1_000_000)}",
        f"series {square(3, 30)} --terms {size(20_000, 1_000_000)}",
        f"series {either('chain', 'diamonds', '2xn')} -n inf --terms {size(2000, 50_000)}",
        f"series {either('infxinf', '3xinf')} --terms {size(5000, 1_000_000)}",
        f"series solid --terms {size(30, 60)}",
        f"series {thin(3, 30)} --terms {size(10_000, 1_000_000)} {derived}",
        f"series {thin(3, 30)} --terms {size(100, 5000)} {marked}",
        f"series {thin(3, 30)} --terms {size(10_000, 1_000_000)} --max-part {size(3, 10_000)}",
        f"series antichain -n 3 --terms {size(50_000, 500_000)} --max-part {size(1000, 50_000)}",
        f"gf {thin(100, 3000)}",
        f"gf diamonds -n {size(13, 17)} --full",
        f"gf {thin(300, 30_000)} --factor",
        f"gf {square(10, 60)}",
        f"gf antichain -n {size(100, 2000)}",
        f"gf {either('2x2xn', 'fence:2', 'kreweras')} -n {size(20, 100)}",
        f"gf {either('chain', 'antichain', 'diamonds', '2xn')} -n 1..{size(50, 1000)}",
        f"gf {either('2x2xn', '3xn', 'diamonds', 'fence:2')} -n {size(3, 30)} {marked}",
        f"gf {thin(6, 40)} --full {either('', '--factor')}",
        f"gf {thin(3, 100)} --max-part {size(100, 100_000)}",
        f"gf {square(2, 40)} --max-part {size(100, 300_000)}",
        f"gf antichain -n {size(10, 3000)} --max-part {size(10, 3000)}",
        f"extensions {either(thin(3000, 50_000), square(100, 310))}",
        f"extensions {either('antichain', 'diamonds', '2xn')} -n 1..{size(1000, 20_000)}",
        f"extensions {either('2x3xn', '3x3xn', '2x2x2xn')} -n {size(8, 80)}",
        f"eulerian {thin(300, 20_000)}",
        f"eulerian antichain -n {size(500, 10_000)}",
        f"eulerian {thin(15, 150)} --major-index",
        f"order-polynomial {thin(500, 20_000)} {either('', '--factor')}",
        f"order-polynomial antichain -n {size(500, 20_000)}",
        f"ideals {thin(5000, 50_000)}",
        f"ideals antichain -n {size(5000, 100_000)}",
        f"ideals {either(square(60, 300), '6x6x6', '10x10x10', 'boolean:7')}",
        f"recurrence {either('2x2xn', '2x3xn', '5xn', 'fence:4')} {either('', '--steps')}",
        f"inequalities {a}*a+{b}*b<={c}*c+{size(1000, 1_000_000)} {either('', '--full')}",
        f"inequalities {a}*a+{b}*b<={c}*c+{a + 1}*d {either('', '--factor')}",
    ]
    for words in formatted:
        yield f"{words} --format {either(*_FORMATS)}"
    yield f"ranks {either('chain', 'antichain', 'fence', '2xn')} -n {size(100, 2000)}"
    yield f"extensions {either(thin(1000, 50_000), square(8, 60), '4x4x4')} --sample 2"
    yield f"{either('extensions', 'ideals')} {thin(10_000, 100_000)} --list"
    yield f"partitions {thin(3000, 50_000)} --total {size(2, 1_000_000)}"
    yield f"partitions {square(2, 200)} --total {size(1000, 10**9)}"


def caps(seed: int = 1, rounds: int = 2) -> None:
    """Each kind of job is capped by --memory in one round, and by `ulimit -v` in the next."""
    heading("Large jobs under small caps", "command", "cap", "peak", "time", "outcome")
    generator = random.Random(seed)
    for turn in range(rounds):
        for place, words in enumerate(list(large_jobs(generator))):
            if (turn + place) % 2:
                _judge(words.split(), generator.choice(_ADDRESS_SPACES), by_ulimit=True)
            else:
                _judge(words.split(), generator.choice(_BUDGETS), by_ulimit=False)
    for words, megabytes in _FITTING.items():
        _judge(words.split(), megabytes, by_ulimit=False, fits=True)


def _judge(words: list[str], megabytes: int, by_ulimit: bool, fits: bool = False) -> None:
    if by_ulimit:
        address_space, cap = megabytes, f"ulimit -v {megabytes}M"
    else:
        address_space, cap = _BACKSTOP, f"--memory {megabytes}M"
        words = [*words, *cap.split()]
    limits = f"ulimit -v {address_space * 10**6 // 1024}; ulimit -t {_SECONDS}; ulimit -c 0"
    shell = ["sh", "-c", f'{limits}; exec "$@" > /dev/null', "sh"]
    found = once([*shell, *UMBRAL, *words], 10 * _SECONDS)
    outcome = _OUTCOMES.get(found.status)
    if outcome is None:
        outcome = f"FAILED with status {found.status}"
    elif found.megabytes > megabytes:
        outcome += ", but OVER THE CAP"
    elif fits and outcome == "refused":
        outcome += ", though it FITS"
    shown = " ".join(words).removesuffix(f" {cap}")
    if outcome not in _OUTCOMES.values():
        failures.append(f"{shown} under {cap}")
    row(f"`{shown}`", f"`{cap}`", f"{found.megabytes:.0f} MB", f"{found.seconds:.2g} s", outcome)


if __name__ == "__main__":
    caps(*map(int, sys.argv[1:]))
    sys.exit(bool(failures))
