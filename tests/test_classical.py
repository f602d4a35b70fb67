"""Knuth, Sagan, Steiner and the five guidelines."""

import itertools
import math
import operator
import random
import threading
import time
from collections import Counter

import brute
import published
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from strategies import posets
from support import q, same

import umbral
from umbral import InputError, Poset, generating_function, inequalities, named
from umbral.classical import knuth, steiner
from umbral.counting.ideals import _steiner
from umbral.transfer.compiler import Weighing


@given(poset=posets(9, "unit", strict=False), terms=st.integers(1, 8))
def test_knuths_search_matches_brute_force(poset, terms):
    found = knuth.reversing_series(poset.dual()._diagram, terms)
    assert brute.series_terms(found) == brute.series(poset, terms)


def test_knuths_search_past_the_exact_range_of_doubles():
    found = knuth.reversing_series(named("2xinf").truncated(40)._diagram, 41)
    assert umbral.euler_exponents(found) == [0, 1, *[2] * 39]
    poset = named("antichain").member(10)
    assert knuth.reversing_series(poset._diagram, 301)[-1] == math.comb(309, 9) > 2**53


@given(poset=posets(9, "unit", strict=False), terms=st.integers(1, 9), size=st.integers(1, 3))
def test_knuths_search_in_many_batches(poset, terms, size, monkeypatch):
    monkeypatch.setattr(knuth, "_BATCH", size)
    monkeypatch.setattr(knuth, "_FIRST_POOL", 64)
    found = knuth.reversing_series(poset.dual()._diagram, terms)
    assert brute.series_terms(found) == brute.series(poset, terms)


def test_knuths_search_resumes_from_its_batches(tmp_path, monkeypatch):
    ran, count = [], knuth._count_batch
    monkeypatch.setattr(knuth, "_BATCH", 1000)
    monkeypatch.setattr(knuth, "_count_batch", lambda *a: ran.append(a) or count(*a))
    totals = []

    def run(stop):
        def progress(stage, done, total):
            if stage == "searching":
                totals.append(total)
                if done == stop:
                    raise KeyboardInterrupt

        resources = umbral.Resources(checkpoint=tmp_path, progress=progress, jobs=1)
        return umbral.series("solid", terms=29, method="ideals", resources=resources)

    with pytest.raises(KeyboardInterrupt):
        run(4)
    saved = sorted(tmp_path.glob("*-*.piece"))
    saved[0].write_bytes(saved[0].read_bytes()[:-1])
    while any(thread.name.startswith("umbral") for thread in threading.enumerate()):
        time.sleep(0.01)
    ran.clear()
    assert run(None) == published.values("Knuth c")
    assert (len(saved), len(ran)) == (4, totals[0] - 3)


def test_an_infinite_poset_from_cover_functions():
    tree = umbral.InfinitePoset([""], lambda w: [w + "a", w + "b"], lambda w: [w[:-1]] if w else [])
    assert brute.series_terms(umbral.series(tree, terms=6)) == brute.series(
        tree.truncated(5).dual(), 6
    )
    for name, rows in (("infxinf", 20), ("3xinf", 3), ("infx1", 1), ("0xinf", 0)):
        for method in ("auto", "ideals"):
            found = umbral.series(name, terms=20, method=method)
            assert umbral.euler_exponents(found) == [min(n, rows) for n in range(20)]
    with pytest.raises(InputError, match="disagree"):
        umbral.series(umbral.InfinitePoset([0], lambda i: [i + 1], lambda i: []), terms=5)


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


@given(drawn=hook_posets())
def test_hook_products_agree_with_the_engine(drawn):
    poset, _ = drawn
    hooks = tuple(sorted(umbral.hook_lengths(poset).values()))
    general = generating_function(poset, method="ideals")
    assert umbral.plan(generating_function, poset).method == "formula"
    assert generating_function(poset).numerator == general.numerator
    assert (general.factor().numerator, general.factor().denominator) == ((1,), hooks)
    assert (
        umbral.count_extensions(poset)
        == umbral.count_extensions(poset.dual())
        == sum(general.numerator)
    )


@given(drawn=hook_posets())
def test_hillman_grassl_is_a_bijection_that_keeps_weight(drawn):
    poset, rng = drawn
    hooks, parts = umbral.hook_lengths(poset), {}
    for x in poset:
        parts[x] = max((parts[y] for y in poset.lower_covers(x)), default=0) + rng.choice(
            [0, 0, 1, 2]
        )
    pivots = umbral.hillman_grassl(poset, parts)
    assert sum(map(hooks.get, pivots)) == sum(parts.values())
    assert umbral.inverse_hillman_grassl(poset, pivots) == parts
    chosen = rng.choices(poset.elements, k=6)
    assert Counter(
        umbral.hillman_grassl(poset, umbral.inverse_hillman_grassl(poset, chosen))
    ) == Counter(chosen)


def test_sagans_figures():
    shifted, pivots = named("shifted:4,2,1"), [(1, 1), (1, 1), (2, 3), (2, 2), (3, 3)]
    stages = ["1222344", "1111233", "0000123", "0000112", "0000001", "0000000"]
    for i, stage in enumerate(stages):
        parts = dict(zip(shifted, map(int, stage), strict=True))
        assert umbral.hillman_grassl(shifted, parts) == pivots[i:]
        assert umbral.inverse_hillman_grassl(shifted, pivots[i:]) == parts
    assert umbral.split_bounded([11, 6, 2], 2) == ([1, 1, 1], [3, 4, 4, 5])
    assert umbral.join_bounded([1, 1, 1], [3, 4, 4, 5], 2) == [11, 6, 2]
    hooks = umbral.hook_lengths(named("shape:4,2,2,1"))
    assert (hooks[1, 3], hooks[2, 1]) == (2, 4)


def test_factor_finds_hook_lengths_on_other_posets():
    tailed = Poset(map(tuple, ["ab", "bc", "cd", "ce", "df", "ef", "fg", "gh"]))
    with pytest.raises(InputError, match="not a shape"):
        umbral.hook_lengths(tailed)
    found = generating_function(tailed).factor()
    assert (found.numerator, found.denominator) == ((1,), (1, 2, 3, 4, 4, 5, 6, 7))


def test_a_shape_of_two_thousand_cells():
    name = "shape:" + ",".join(["50"] * 40)
    hooks = sorted(i + j + 1 for i in range(40) for j in range(50))
    assert umbral.count_extensions(name) == math.factorial(2000) // math.prod(hooks)
    assert list(generating_function(name).denominator) == hooks


@given(parts=st.lists(st.integers(1, 12), max_size=5), bound=st.integers(0, 5))
def test_bounded_partitions_round_trip(parts, bound):
    parts.sort(reverse=True)
    rest, hooks = umbral.split_bounded(parts, bound)
    assert max(rest, default=0) <= bound
    assert sum(rest) + sum(hooks) == sum(parts)
    assert all(bound < hook <= bound + len(parts) for hook in hooks)
    assert umbral.join_bounded(rest, hooks, bound) == parts


@given(pivots=st.lists(st.tuples(st.integers(1, 4), st.integers(1, 4)), max_size=6))
def test_plane_partitions_round_trip(pivots):
    rows = umbral.plane_partition_from_pivots(pivots)
    assert sum(map(sum, rows)) == sum(i + j - 1 for i, j in pivots)
    assert sum(row[i] for i, row in enumerate(rows) if i < len(row)) == len(pivots)
    assert len(rows) == max((i for i, _ in pivots), default=0)
    assert umbral.plane_partition_pivots(rows) == sorted(
        pivots, key=lambda cell: (-cell[1], cell[0])
    )


@pytest.mark.parametrize("rows", [2, None])
def test_plane_partitions_by_rows_and_trace(rows):
    box = named(f"{rows or 6}x6")
    traced = box.with_weights({cell: "q*t" for cell in box if cell[0] == cell[1]}).dual()
    found = umbral.plane_partition_product(6, rows=rows, trace=True).series(7)
    assert brute.series_terms(found) == brute.series(traced, 7)


def test_steiners_table():
    cells = [(i, j) for i in range(4) for j in range(i + 1)]
    pairs = [(a, b) for a, b in itertools.combinations(cells, 2) if a[1] <= b[1]]
    weights = [1 if i == j else 3 if (i + j) % 2 else 5 for i, j in cells]
    poset = Poset(pairs, elements=cells, weights=dict(zip(cells, weights, strict=True)))
    diagram = poset._diagram.weighted(weights)
    assert [diagram.weigh(ideal) for ideal in diagram.down] == [1, 4, 5, 9, 13, 14, 12, 21, 25, 26]
    found = steiner.complements(
        diagram, range(10), sympy.Integer(1), lambda f, w: sympy.expand(f * q**w)
    )
    assert list(found.values()) == [1, 1, 1, 1 + q, 1, 1, 1 + q + q**4 + q**5, 1 + q, 1, 1]
    degrees = [0, 1, 4, 5, 9, 10, 13, 14, 12, 13, 16, 17, 21, 22, 25, 26]
    assert same(umbral.ideal_polynomial(poset), sum(q**d for d in degrees))


@given(
    rank=st.permutations(range(24)), weights=st.lists(st.sampled_from([0, 1, 2, "t"]), max_size=24)
)
def test_steiner_agrees_with_the_general_count(rank, weights):
    pairs = [(a, b) for a, b in itertools.combinations(range(24), 2) if rank[a] < rank[b]]
    poset = Poset([*pairs, *((v, "top") for v in range(24))], weights=dict(enumerate(weights)))
    order = [poset.elements.index(x) for x in umbral.realiser(poset)[0]]
    weighing = Weighing.of([poset])
    found = _steiner(weighing.diagram(poset), weighing.variables, order)
    assert umbral.GeneratingFunction(found) == umbral.ideal_polynomial(poset, method="umbral")


def test_ideals_takes_steiners_route_by_itself():
    rank = random.Random(0).sample(range(150), 150)
    poset = Poset((a, b) for a, b in itertools.combinations(range(150), 2) if rank[a] < rank[b])
    assert "Steiner" in umbral.plan(umbral.ideal_polynomial, poset).detail


SIGNS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "=": operator.eq}
CONSTRAINTS = st.tuples(
    st.lists(st.integers(-3, 3), min_size=3, max_size=3),
    st.sampled_from(list(SIGNS)),
    st.integers(-3, 4),
)
ARCS = st.tuples(st.permutations([1, -1, 0]), st.sampled_from(["<=", "<=", "<", "="]), st.just(0))


@given(
    system=st.lists(CONSTRAINTS, min_size=1, max_size=3) | st.lists(ARCS, min_size=1, max_size=4)
)
def test_inequalities_match_brute_force(system):
    text = ", ".join(f"{a}*a + {b}*b + {c}*c {sign} {k}" for (a, b, c), sign, k in system)
    points = [
        point
        for point in itertools.product(range(10), repeat=3)
        if sum(point) < 10
        and all(SIGNS[s](sum(map(operator.mul, row, point)), k) for row, s, k in system)
    ]
    assert inequalities(text).series(10) == [sum(sum(p) == m for p in points) for m in range(10)]
    graded = inequalities(text, full=True).substitute(a="q*a", b="q*b", c="q*c")
    marks = Poset(elements="abc", weights={v: f"q*{v}" for v in "abc"})
    assert brute.series_terms(graded.series(10)) == brute.weigh(marks, points)


def test_digraphs_cycles_and_empty_systems():
    assert same(inequalities("a <= b <= a, b < c"), q / ((1 - q) * (1 - q**3)))
    assert (
        inequalities("a < b <= a")
        == inequalities("2*a = 2*b + 1")
        == inequalities("a + 1 <= 0")
        == 0
    )
    assert inequalities("2a + 3b = 12").numerator == (0, 0, 0, 0, 1, 1, 1)
    fence = ", ".join(f"x{i} {'<=' if i % 2 else '>='} x{i + 1}" for i in range(1, 30))
    assert inequalities(fence) == generating_function("fence", 30)


@given(
    equations=st.lists(st.tuples(*[st.integers(-3, 3)] * 5), min_size=1, max_size=3),
    limit=st.tuples(*[st.integers(-1, 2)] * 4, st.integers(0, 8)),
)
def test_systems_of_equations_match_brute_force(equations, limit):
    rows = [(*row, "=") for row in equations] + [(*limit, "<=")]
    text = ", ".join(f"{a}*a + {b}*b + {c}*c + {d}*d {sign} {k}" for a, b, c, d, k, sign in rows)
    sums = Counter(
        sum(point)
        for point in itertools.product(range(9), repeat=4)
        if all(SIGNS[s](sum(map(operator.mul, row, point)), k) for *row, k, s in rows)
    )
    assert inequalities(text).series(9) == [sums[m] for m in range(9)]


def test_large_constants():
    assert inequalities("a + b <= 10000").numerator == tuple(range(1, 10002))
    assert inequalities("a + b + c = 10000").numerator == (*[0] * 10000, math.comb(10002, 2))
    with pytest.raises(umbral.TooLargeError, match="50,015,001 terms"):
        inequalities("a + b <= 10000", full=True)
    with pytest.raises(umbral.TooLargeError, match="budget"):
        inequalities("2a + 3b + 5c <= 10000", resources=umbral.Resources(memory=10**8))


def test_magic_squares_with_progress():
    stages = {}
    resources = umbral.Resources(progress=lambda stage, *counts: stages.update({stage: counts}))
    system = "a+i=2*e, b+h=2*e, c+g=2*e, d+f=2*e, a+b+c=3*e, a+d+g=3*e"
    assert same(inequalities(system, resources=resources), (1 + q**9) ** 2 / (1 - q**9) ** 3)
    assert {"constraint 1 of 6", "adding the cones"} < stages.keys()
    assert all(done == total for done, total in stages.values())


def test_an_unknown_may_be_called_q():
    assert same(
        inequalities("2*q <= p", full=True),
        1 / ((1 - q * sympy.Symbol("p") ** 2) * (1 - sympy.Symbol("p"))),
    )


@pytest.mark.parametrize("text", ["a*b <= 3", "a^2 <= b", "1/a <= b", "2^a <= b", "f(a) <= b"])
def test_a_term_that_is_not_linear_is_an_error(text):
    with pytest.raises(InputError, match="not linear"):
        inequalities(text)
