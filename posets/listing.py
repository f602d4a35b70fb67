"""Lazy listings of linear extensions, of ideals and of P-partitions."""

from collections.abc import Iterator

from posets.diagram import Diagram, bits, mask_of
from posets.structure import least_parts


def extensions(diagram: Diagram) -> Iterator[tuple[int, ...]]:
    """Every linear extension, in lexicographic order."""
    waiting = [len(row) for row in diagram.lower]
    ready = {v for v, count in enumerate(waiting) if not count}
    word: list[int] = []
    tried = -1
    while True:
        if len(word) == len(diagram):
            yield tuple(word)
        v = min((v for v in ready if v > tried), default=None)
        if v is not None:
            word.append(v)
            ready.remove(v)
            for u in diagram.upper[v]:
                waiting[u] -= 1
                if not waiting[u]:
                    ready.add(u)
            tried = -1
        elif word:
            tried = word.pop()
            ready.add(tried)
            for u in diagram.upper[tried]:
                waiting[u] += 1
                ready.discard(u)
        else:
            return


def ideals(diagram: Diagram) -> Iterator[tuple[int, ...]]:
    """Every order ideal, in increasing order of its elements, and these in lexicographic order.

    Without its last element an ideal is still one. So each is reached once, and no branch dies.
    """
    waiting = [len(row) for row in diagram.lower]
    ready = mask_of(v for v, count in enumerate(waiting) if not count)
    ideal: list[int] = []
    tried = -1
    yield ()
    while True:
        if later := ready >> tried + 1:
            tried += 1 + next(bits(later))
            ideal.append(tried)
            for u in diagram.upper[tried]:
                waiting[u] -= 1
                ready |= (not waiting[u]) << u
            yield tuple(ideal)
        elif ideal:
            tried = ideal.pop()
            for u in diagram.upper[tried]:
                waiting[u] += 1
                ready &= ~(1 << u)
        else:
            return


def partitions(diagram: Diagram, total: int) -> Iterator[tuple[int, ...]]:
    """Every P-partition of weight `total`. Maximal elements must have positive weight."""
    floor = least_parts(diagram, diagram.strict)
    slack = total - sum(w * part for w, part in zip(diagram.weights, floor, strict=True))
    # Each entry fixes the parts before v and holds the least parts of the rest, so a
    # branch is left as soon as it is too heavy.
    stack = [(0, floor, slack)] if slack >= 0 else []
    while stack:
        v, parts, slack = stack.pop()
        if not slack or v == len(diagram):
            if not slack and not any(w == 0 for w in diagram.weights[v:]):
                yield tuple(parts)
                continue
            if v == len(diagram):
                continue
        raised, cost = _raise_part(diagram, parts, v)
        if cost <= slack:
            stack.append((v, raised, slack - cost))
        stack.append((v + 1, parts, slack))


def _raise_part(diagram: Diagram, parts: list[int], v: int) -> tuple[list[int], int]:
    """Add 1 at v and whatever that forces above; also give the weight added."""
    raised, cost = parts.copy(), 0
    for u in bits(diagram.up[v]):
        forced = (raised[t] + ((t, u) in diagram.strict) for t in diagram.neighbours[u] if t < u)
        raised[u] = max([parts[u] + (u == v), *forced])
        cost += diagram.weights[u] * (raised[u] - parts[u])
    return raised, cost
