"""One of each public value. Release 578d38a wrote pickles/ from this table."""

import umbral


def values():
    poset = umbral.parse("a < c; b < c; b << d; weight: c=q*t d=2")
    # These fill the caches that a pickle then carries along.
    hash(poset), poset.width(), poset.is_lequal("a", "c")
    pole = umbral.parse("a < m < b; in: a b; out: a b; weight: m=0")
    return {
        "Poset": poset,
        "Block": umbral.Block(poset, ["a"], ["d"]),
        "Family": umbral.named("crown"),
        "InfinitePoset": umbral.named("2xinfxinf"),
        "GeneratingFunction": [
            umbral.generating_function("2x2xn", 2),
            umbral.generating_function("2x3", factor=True),
            umbral.generating_function("2xn", 2, catalytic=True),
        ],
        "Polynomial": umbral.order_polynomial("2x2"),
        "UmbralMatrix": umbral.UmbralMatrix.from_block(umbral.named("kreweras").repeat[0]),
        "UmbralRecurrence": list(map(umbral.UmbralRecurrence.from_family, ("crown", pole))),
        "Verdict": umbral.Verdict("refuted", "it fails", ("1",), 2),
        "Plan": umbral.Plan("umbral", "one", 1.5, 2e6, (umbral.Plan("ideals", "two", 3.0, 1e9),)),
        "Resources": umbral.Resources(jobs=2, memory=10**9, checkpoint="saved"),
    }
