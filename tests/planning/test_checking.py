"""Mutation tests: break a bound or a shortcut, see a wrong answer, and see `--check` catch it."""

import shlex
from dataclasses import replace

import pytest

from umbral.circuits import bounds, kronecker
from umbral.circuits.kernel import primes
from umbral.counting.questions import descents, series
from umbral.counting.reductions import by_small_bounds
from umbral.estimates import numerators, poles
from umbral.infinite import settling
from umbral.lattice.circuit import filters_compiled
from umbral.lattice.connected import by_connected
from umbral.lattice.paths import by_paths
from umbral.lattice.ranks import by_precedence
from umbral.lattice.sweep import by_sweep
from umbral.planning import checking
from umbral.products.hook_lengths import by_box, by_hooks
from umbral.products.skew import by_determinant
from umbral.products.splitting import by_splitting, pieces
from umbral.products.trees import by_tree
from umbral.tasks import costs
from umbral.tasks.methods import Context

WEIGHTED = "a < c; b < c; b < d; weight: a=2 d=3"
FREE = "a < c; b < c; b < d; e < d; weight: b=0 e=0"
TWO_PIECES = "a < c; b < c; b < d; e < g; f < g; f < h; h < i"


def wrap(monkeypatch, modules, name, change):
    right = getattr(modules[0], name)
    for module in modules:
        monkeypatch.setattr(module, name, lambda *a, **k: change(right(*a, **k)))


def shape(**changes):
    def mutate(monkeypatch):
        def change(found):
            return replace(found, **{key: new(getattr(found, key)) for key, new in changes.items()})

        wrap(monkeypatch, [bounds, numerators], "bounds_of", change)

    return mutate


def result(modules, name, change):
    return lambda monkeypatch: wrap(monkeypatch, modules, name, change)


def tighter(module, name):
    """The last argument is a number of terms; make it one too few."""
    right = getattr(module, name)
    return lambda monkeypatch: monkeypatch.setattr(
        module, name, lambda *a: right(*a[:-1], a[-1] - 1)
    )


def swap(module, name, wrong):
    return lambda monkeypatch: monkeypatch.setattr(module, name, wrong)


def narrower(digit):
    return digit._replace(stride=digit.stride // 4)


LOW_DEGREE = shape(degree=lambda degree: degree - 1)
FALSE_MIRROR = shape(mirror=lambda mirror: -mirror or 1)
MUTATIONS = [
    (LOW_DEGREE, "gf fence -n 5"),
    (LOW_DEGREE, "gf fence -n 6"),
    (LOW_DEGREE, "gf fence -n 4..7"),
    (LOW_DEGREE, "gf fence -n 44"),
    (LOW_DEGREE, f"gf {WEIGHTED!r}"),
    (LOW_DEGREE, f"gf {TWO_PIECES!r}"),
    (LOW_DEGREE, "eulerian fence -n 6"),
    (LOW_DEGREE, "eulerian fence -n 44"),
    (LOW_DEGREE, f"eulerian {TWO_PIECES!r}"),
    (LOW_DEGREE, "order-polynomial fence -n 7"),
    (LOW_DEGREE, "gf fence -n 5 --max-part 11"),
    (FALSE_MIRROR, "gf fence -n 5"),
    (FALSE_MIRROR, f"gf {TWO_PIECES!r}"),
    (FALSE_MIRROR, f"eulerian {TWO_PIECES!r}"),
    (result([numerators], "filter_weights", lambda found: found[:-1]), f"gf {WEIGHTED!r}"),
    (result([by_hooks], "hooks_of", lambda h: h and [h[0] + 1, *h[1:]]), "gf shape:3,2"),
    (result([by_hooks], "hooks_of", lambda h: h and [1, *h[1:]]), "extensions shape:3,2"),
    (swap(by_box, "rectangle_hooks", lambda _: [1, 1, 2, 2]), "gf 2x2 --max-part 2"),
    (
        result([by_small_bounds], "binomials", lambda product: product.left_shift(1)),
        "gf fence -n 5 --max-part 11",
    ),
    (tighter(series, "_light_part"), "series chain -n 9 --terms 6"),
    (tighter(series, "_light_part"), "series solid --terms 6"),
    (
        result([settling], "settling", lambda s: s._replace(start=s.start // 4)),
        "series chain -n inf --terms 9",
    ),
    (swap(settling, "vanishes", lambda _: True), "series chain -n inf --terms 4"),
]
ON_THE_KERNEL = [
    (LOW_DEGREE, "gf fence -n 9 --catalytic"),
    (LOW_DEGREE, f"gf {FREE!r}"),
    (FALSE_MIRROR, "gf 2x2xn -n 2 --mark x3"),
    (
        result([primes], "enough_primes", lambda found: found[:1]),
        "gf fence -n 24 --catalytic --method umbral",
    ),
    (
        result([kronecker], "_digits", lambda found: [*found[:-1], narrower(found[-1])]),
        "gf fence -n 9 --catalytic",
    ),
    (result([poles], "connected_filters", lambda found: found[:-1]), "gf fence -n 9 --catalytic"),
    (result([Context], "solve", lambda count: 1), "gf 2x2xn -n 12"),
    (result([primes], "enough_primes", lambda found: found[:1]), "gf 2x2xn -n 12"),
    (result([primes], "enough_primes", lambda found: found[:1]), "extensions fence -n 70"),
    (
        result([primes], "enough_primes", lambda found: found[:1]),
        "gf 2x2xn -n 9 --max-part 18 --method ideals",
    ),
    (
        swap(filters_compiled, "automorphisms", lambda d: [[0, 2, 1, *range(3, len(d))]]),
        "gf 2x3x2 --method ideals",
    ),
]


@pytest.fixture
def assert_caught(cli, monkeypatch):
    def assert_caught(mutate, command, engine, by_itself=True):
        """With `by_itself`, also if no other method counts as quick enough to check it."""
        words = [*shlex.split(command), "--engine", engine]
        stdin = words[1] if "<" in words[1] else ""
        words[1] = "-" if stdin else words[1]
        right = cli(*words, stdin=stdin)
        mutate(monkeypatch)
        wrong = cli(*words, stdin=stdin)
        assert (right.status, wrong.status) == (0, 0)
        assert wrong.out != right.out
        checks = [cli(*words, "--check", stdin=stdin)]
        if by_itself:
            monkeypatch.setattr(checking, "check_allowance", lambda _: -1e9)
            checks.append(cli(*words, "--check", stdin=stdin))
        for checked in checks:
            assert (checked.status, checked.out) == (1, "")
            assert "check failed" in checked.err

    return assert_caught


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize(("mutate", "command"), MUTATIONS)
def test_a_broken_bound_or_shortcut_is_caught(assert_caught, mutate, command, engine):
    assert_caught(mutate, command, engine)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_a_check_of_the_major_index_does_without_the_bound(cli, monkeypatch, engine):
    """Every method would share the bound on the descents, so none could catch it."""
    words = ["eulerian", "fence", "-n", 5, "--major-index", "--engine", engine]
    right = cli(*words).out
    # A check might also come by a marked top, which is the other way to this polynomial.
    monkeypatch.setattr(descents, "quickest", lambda ways, _: ways[0]())
    LOW_DEGREE(monkeypatch)
    assert cli(*words).out != right
    checked = cli(*words, "--check")
    assert (checked.out, "check passed" in checked.err) == (right, True)


@pytest.mark.parametrize(("mutate", "command"), ON_THE_KERNEL)
def test_a_broken_kernel_shortcut_is_caught(assert_caught, mutate, command):
    assert_caught(mutate, command, "compiled")


def transposed(before):
    return [list(column) for column in zip(*before, strict=True)]


# Four chains of three, which is not its own dual.
LADDER = "a<b<c; d<e<f; g<h<i; j<k<l; c<f; b<d<h; e<g<k; h<j"
SKEW = "shape:9,9,9,8,8,7/2,1"
ONE_PRIME = result([primes], "enough_primes", lambda found: found[:1])
IRREGULAR = [
    (result([by_sweep], "_shuffles", lambda _: 1), "extensions 2x2xn -n 40 --method sweep"),
    (swap(by_sweep, "twin_chain", lambda *_: 1), "extensions 2x3x4 --method sweep"),
    (swap(by_sweep, "twin_chain", lambda *_: 1), "gf 2x3x4 --method sweep"),
    (
        swap(by_sweep, "mirror_chains", lambda _: (3, 2, 1, 0)),
        f"extensions {LADDER!r} --method sweep",
    ),
    (LOW_DEGREE, "gf 2x2xn -n 3..4 --method sweep"),
    (ONE_PRIME, "gf 2x2xn -n 12 --method sweep"),
    (
        result([by_connected], "most_extensions", lambda _: 1),
        f"extensions {SKEW} --method connected",
    ),
    (swap(by_tree, "run", lambda *_: 7), "extensions fence -n 9 --method tree"),
    (LOW_DEGREE, "order-polynomial fence -n 9 --method tree"),
    (FALSE_MIRROR, "eulerian fence -n 8 --method tree"),
    (
        result([by_determinant], "count_tableaux", lambda e: e + 1),
        f"extensions {SKEW} --method formula",
    ),
    (result([by_determinant], "count_tableaux", lambda _: 1), f"gf {SKEW} --method formula"),
    (
        result([by_determinant], "bounds_of", lambda b: replace(b, degree=b.degree - 1)),
        "gf shape:4,3,3/1 --method formula",
    ),
    (result([Context], "solve", lambda count: 1), "ranks 2x2x9 --method ideals"),
    (result([by_precedence], "_compiled", transposed), "ranks 2x3 --method ideals"),
    (ONE_PRIME, "ranks 2x2x9 --before 1.1.2 2.1.1 --method connected"),
    (result([by_connected], "run", lambda e: e + 1), "ranks 2x3 --method connected"),
]


@pytest.mark.parametrize(("mutate", "command"), IRREGULAR)
def test_a_broken_method_for_irregular_posets_is_caught(assert_caught, mutate, command):
    assert_caught(mutate, command, "compiled")


def false_copies(monkeypatch):
    monkeypatch.setattr(costs, "MEMBER_ELEMENT", 1e7)
    wrap(
        monkeypatch,
        [by_paths],
        "nesting_of",
        lambda found: found._replace(filters=found.filters[::-1]),
    )


@pytest.mark.parametrize(
    ("mutate", "command"),
    [
        (result([by_splitting], "accumulate", lambda sums: [0 for _ in sums]), "gf diamonds -n 2"),
        (
            result([pieces], "unexpanded_product", lambda f: f.pieces()[0]),
            "gf diamonds -n 2 --catalytic --factor",
        ),
        (false_copies, "extensions 3xn -n 1..4 --method ideals"),
    ],
)
@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_a_broken_reduction_is_caught_by_another_method(assert_caught, mutate, command, engine):
    assert_caught(mutate, command, engine, by_itself=False)


def test_a_series_from_a_wrong_whole_function_is_caught(assert_caught, cli):
    command = "series fence -n 16 --terms 3000"
    assert "the whole function" in cli(*command.split(), "--engine", "plain", "--dry-run").out
    assert_caught(LOW_DEGREE, command, "plain", by_itself=False)
