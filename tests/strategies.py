"""Random posets and families for Hypothesis."""

import itertools

from hypothesis import assume
from hypothesis import strategies as st

from umbral import Block, Family, InputError, Poset, named

WEIGHTS = {
    "unit": [1],
    "integer": [1, 1, 2, 3, 0],
    "monomial": [1, 1, 2, 0, "q*t", "q^2*s", "t"],
}
KINDS = st.sampled_from(list(WEIGHTS))


def converges(poset):
    """Every maximal element has q in its weight, so brute force is finite."""
    return all(poset.weight(x) not in (0, "t") for x in poset.maximal_elements())


@st.composite
def posets(draw, largest=7, weights=KINDS, strict=True, smallest=0):
    rng = draw(st.randoms(use_true_random=True))
    names = list("abcdefghijklmnop"[: rng.randint(smallest, largest)])
    rng.shuffle(names)
    density, strictness = rng.choice([0.2, 0.35, 0.6]), rng.choice([0, 0.3]) * strict
    pairs = [pair for pair in itertools.combinations(names, 2) if rng.random() < density]
    choices = WEIGHTS[weights if isinstance(weights, str) else draw(weights)]
    poset = Poset(
        pairs,
        elements=sorted(names),
        strict=[pair for pair in pairs if rng.random() < strictness],
        weights={x: rng.choice(choices) for x in names},
    )
    return poset.with_weights(
        {x: 1 for x in poset.maximal_elements() if poset.weight(x) in (0, "t")}
    )


def disguised(poset, rng):
    """The same order under random names, and numbered by a random linear extension."""
    names = dict(zip(poset, rng.sample(range(10 * len(poset)), len(poset)), strict=True))
    return Poset(poset.relabel(names).cover_relations(), elements=sorted(names.values()))


def _order(poset, side):
    return [
        (i, j)
        for i, j in itertools.permutations(range(len(side)), 2)
        if poset.is_lequal(side[i], side[j])
    ]


def _block(rng, entering, k, choices, strictness, leaving=None):
    """A block on the interface `entering` = (size, order). New elements may lie anywhere."""
    size, order = entering
    for _ in range(300):
        names = list(range(max(size + rng.randint(0, 3), k, 1)))
        line = list(Poset(order, elements=rng.sample(names, len(names))).elements)
        density = rng.choice([0.25, 0.5])
        pairs = order + [
            (a, b)
            for a, b in itertools.combinations(line, 2)
            if max(a, b) >= size and rng.random() < density
        ]
        poset = Poset(
            pairs,
            elements=names,
            strict=[pair for pair in pairs if rng.random() < strictness],
            weights={x: rng.choice(choices) for x in names},
        )
        inputs = names[:size]
        for _ in range(10):
            outputs = rng.sample(names, k)
            if _order(poset, inputs) == order and leaving in (None, _order(poset, outputs)):
                return Block(poset, inputs, outputs)
    return assume(False)


@st.composite
def families(draw, weights=KINDS, strict=True, widest=4, sections=True):
    """Interfaces of 0 to `widest` elements, in any order, which may overlap."""
    rng = draw(st.randoms(use_true_random=True))
    choices = WEIGHTS[weights if isinstance(weights, str) else draw(weights)]
    style = choices, rng.choice([0, 0, 0.25]) * strict
    k = rng.randint(0, widest)
    start = _block(rng, (0, []), k, *style)
    interface = k, _order(start.poset, start.outputs)
    cycle, entering = [], interface
    if sections and rng.random() < 0.3:
        cycle.append(_block(rng, entering, rng.randint(0, widest), *style))
        entering = len(cycle[0].outputs), _order(cycle[0].poset, cycle[0].outputs)
    cycle.append(_block(rng, entering, k, *style, leaving=interface[1]))
    end = _block(rng, interface, 0, *style) if sections and rng.random() < 0.3 else None
    return Family(cycle, start=start if sections and rng.random() < 0.5 else None, end=end)


@st.composite
def periodic_families(draw, reach=4):
    """Element i is below j if j - i >= reach, and at random if they are nearer."""
    rng = draw(st.randoms(use_true_random=True))
    weights, strictness = WEIGHTS[rng.choice(["unit", "integer"])], rng.choice([0, 0.1])
    length, last = rng.randint(1, 2), 2 * reach - 1
    near = {(i, d): rng.random() < 0.4 for i in range(length) for d in range(1, reach)}

    def block(i):
        elements = range(last + 1)
        pairs = [
            (a, b)
            for a, b in itertools.combinations(elements, 2)
            if near.get(((i + a) % length, b - a), True)
        ]
        strict = [pair for pair in pairs if rng.random() < strictness]
        poset = Poset(
            pairs, elements=elements, strict=strict, weights={last: rng.choice(weights) or 1}
        )
        return Block(poset, elements[:-1], elements[1:])

    cycle = [block(i) for i in range(length)]
    inputs = cycle[0].poset.subposet(range(last))
    ending = Poset([*inputs.cover_relations(), (last - 1, "z")], elements=inputs)
    family = Family(cycle, end=Block(ending, range(last)) if rng.random() < 0.4 else None)
    return family.dual() if rng.random() < 0.5 else family


def members(family, largest=9, most=4):
    """The first members that exist and are small enough for brute force."""
    found = {}
    for n in range(most + 1):
        try:
            poset = family.member(n)
        except InputError:
            continue
        if len(poset) <= largest:
            found[n] = poset
    return found


@st.composite
def hook_posets(draw):
    rng = draw(st.randoms(use_true_random=True))
    rows = sorted((rng.randint(1, 5) for _ in range(rng.randint(1, 4))), reverse=True)
    poset = rng.choice(
        [
            named("shape:" + ",".join(map(str, rows))),
            named("shifted:" + ",".join(map(str, dict.fromkeys(rows)))),
            Poset((rng.randrange(v), v) for v in range(1, 9)),
        ]
    )
    if rng.random() < 0.5:
        names = dict(zip(poset, rng.sample(range(100), len(poset)), strict=True))
        poset = Poset(poset.relabel(names).cover_relations(), elements=sorted(names.values()))
    return poset, rng
