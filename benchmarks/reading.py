"""Time one process on a file of 3,000 random posets of 8 elements.

python benchmarks/reading.py
"""

import itertools
import random
import tempfile
from pathlib import Path

from measure import UMBRAL, heading, median, row, time_of

POSETS, SIZE = 3000, 8
_DENSITIES = (0.15, 0.3, 0.5)
_BITS = 6

Arcs = list[tuple[int, int]]


def random_arcs(generator: random.Random) -> Arcs:
    order, density = generator.sample(range(SIZE), SIZE), generator.choice(_DENSITIES)
    return [pair for pair in itertools.combinations(order, 2) if generator.random() < density]


def as_digraph6(arcs: Arcs) -> str:
    bits = "".join(str(int(pair in arcs)) for pair in itertools.product(range(SIZE), repeat=2))
    groups = [int(bits[i : i + _BITS].ljust(_BITS, "0"), 2) for i in range(0, len(bits), _BITS)]
    return "&" + "".join(chr(ord("?") + value) for value in [SIZE, *groups])


def as_dict(arcs: Arcs) -> str:
    return str({a: [b for lower, b in arcs if lower == a] for a in range(SIZE)})


def main() -> None:
    generator = random.Random(1)
    posets = [random_arcs(generator) for _ in range(POSETS)]
    heading(f"{POSETS:,} posets of {SIZE} elements", "form", "command", "time", "results")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "posets.txt"
        for form, spell in (("digraph6", as_digraph6), ("dicts", as_dict)):
            path.write_text("".join(spell(arcs) + "\n" for arcs in posets))
            for command in ("extensions", "gf"):
                done = median([*UMBRAL, command, str(path), "--format", "json"], repeats=3)
                row(form, f"`{command}`", time_of(done), len(done.rows))


if __name__ == "__main__":
    main()
