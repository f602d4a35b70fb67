"""Posets for the benchmark, and files that hide their structure."""

import itertools
import random
from pathlib import Path

from umbral import Poset, named


def shuffled_file(poset: Poset, path: Path) -> str:
    """Write the relations in random order, under arbitrary names."""
    generator = random.Random(1)
    numbers = generator.sample(range(16**6), len(poset))
    name = {x: f"e{number:06x}" for x, number in zip(poset, numbers, strict=True)}
    lines = [f"{name[a]} < {name[b]}" for a, b in poset.cover_relations()]
    lines += [name[x] for x in poset if not poset.upper_covers(x) + poset.lower_covers(x)]
    generator.shuffle(lines)
    path.write_text("\n".join(lines) + "\n")
    return str(path)


def tree(size: int, seed: int) -> Poset:
    """A random tree with each edge turned at random."""
    generator = random.Random(seed)
    edges = ((v, generator.randrange(max(v - 8, 0), v)) for v in range(1, size))
    return Poset(edge[:: generator.choice((1, -1))] for edge in edges)


def sparse(size: int, relations: int, seed: int) -> Poset:
    pairs = list(itertools.combinations(range(size), 2))
    return Poset(random.Random(seed).sample(pairs, relations), elements=range(size))


def strip(rows: int, length: int) -> Poset:
    """The shifted strip of OEIS A181198."""
    cells = set(itertools.product(range(rows), range(length)))
    moves = [(0, 1), (1, 0), (1, -1)]
    return Poset(
        ((i, j), (i + a, j + b))
        for i, j in sorted(cells)
        for a, b in moves
        if (i + a, j + b) in cells
    )


def plane_order(size: int, seed: int) -> Poset:
    """A random poset of dimension 2."""
    rank = random.Random(seed).sample(range(size), size)
    pairs = itertools.combinations(range(size), 2)
    return Poset(((a, b) for a, b in pairs if rank[a] < rank[b]), elements=range(size))


def bipartite(size: int, seed: int) -> Poset:
    generator = random.Random(seed)
    pairs = itertools.product(range(size // 2), range(size // 2, size))
    return Poset((pair for pair in pairs if generator.random() < 0.3), elements=range(size))


def varied() -> dict[str, Poset]:
    return {
        "2x2x16": named("2x2x16"),
        "2x3x8": named("2x3x8"),
        "3x3x4": named("3x3x4"),
        "2x2x2x4": named("2x2x2x4"),
        "boolean:5": named("boolean:5"),
        "strip 4x20": strip(4, 20),
        "strip 6x10": strip(6, 10),
        "kreweras 30": named("kreweras").member(30),
        "fence 60": named("fence").member(60),
        "fence:2 12": named("fence:2").member(12),
        "fence:3 8": named("fence:3").member(8),
        "fence:4 6": named("fence:4").member(6),
        "crown 14": named("crown").member(14),
        "tree 30": tree(30, 1),
        "tree 60": tree(60, 2),
        "sparse 30": sparse(30, 45, 1),
        "sparse 36": sparse(36, 90, 2),
        "sparse 40": sparse(40, 48, 3),
        "sparse 50": sparse(50, 200, 4),
        "sparse 60": sparse(60, 62, 5),
        "sparse 60, denser": sparse(60, 330, 6),
    }
