"""What `solve` proves is verified, and `assumes` names just what is taken on trust."""

import math

import forging
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import families, periodic_families
from support import ROOT, example

from umbral import parse, prove, solve, verify

pytestmark = pytest.mark.usefixtures("short_searches")
HOOKS, LIMIT, ITERATION = "the hook formula", "limit of a product", "Bousquet-Melou's iteration"
BORODIN = "Borodin's product"


# benchmarks/proofs.py has the slow ones too, such as strip8 and the h* of strip7.
@pytest.mark.parametrize(
    ("name", "options", "assumes"),
    [
        ("strip5", {"about": "extensions"}, []),
        ("cylindric21", {}, [BORODIN]),
        ("cylindric22", {"about": "gf"}, [BORODIN]),
        ("rogers_ramanujan", {"about": "gf"}, [BORODIN]),
        ("snake", {"about": "eulerian"}, []),
        ("diamonds", {}, [LIMIT]),
        ("diamonds_down", {"about": "gf"}, [LIMIT]),
        ("schmidt_falling", {"about": "gf"}, [LIMIT]),
        ("broken_diamonds", {"n": math.inf}, ["disjoint union", LIMIT]),
        ("weighted_rows", {"about": "extensions"}, [HOOKS]),
        ("3xn", {"about": "gf"}, [HOOKS, LIMIT]),
        ("shifted:n+1,n", {"about": "extensions"}, [f"{HOOKS} for shifted shapes"]),
        ("fence", {"about": "extensions"}, [ITERATION]),
        ("fence", {"max_part": 2}, []),
        ("fence", {"about": "ideals"}, []),
    ],
)
def test_what_solve_proves_is_verified(name, options, assumes):
    family = example(name) if (ROOT / f"examples/{name}.poset").exists() else name
    verdict = solve(family, **options)
    found = verify(verdict.export("certificate"))
    assert [v.status for v in found] == ["verified" for s in verdict.statements if s.proof]
    assert list(dict.fromkeys(x for v in found for x in v.assumes)) == assumes
    assert all(v.statement.startswith("f_inf") for v in found if {LIMIT, BORODIN} & set(v.assumes))


def test_hardins_recurrence_for_seven_columns_assumes_nothing():
    first = solve(example("strip7"), about="extensions").statements[0]
    (found,) = verify(first.export("certificate"))
    assert (found.status, found.assumes) == ("verified", ())
    assert found.statement.endswith("+ 65536*e_(n - 9) for n >= 9")


@pytest.mark.parametrize("name", sorted(set(forging.GENUINE) - {"limit"}))
def test_the_judge_of_forgeries_tells_true_from_false(name):
    fields = forging.genuine(name)
    found = forging.checked(fields)
    assert found
    assert forging.is_true(fields, found.statement, members=5)
    assert not forging.is_true(fields, found.statement.replace(" = ", " = 1 + ", 1), members=5)


@settings(max_examples=6)
@given(family=periodic_families(reach=3), letter=st.sampled_from("efh"))
def test_random_periodic_lattices_are_rebuilt(family, letter):
    (found,) = verify(prove(family, f"{letter}_n = {letter}_n").export("certificate"))
    assert (found.status, found.assumes) == ("verified", ())


def outline(poset):
    """Its names are numbers, which a file gives as text."""
    names = poset.relabel(lambda label: str(label).replace("'", ""))
    weights = {x: names.weight(x) for x in names}
    return weights, set(names.cover_relations()), set(names.strict_relations())


@settings(max_examples=15)
@given(family=families(widest=3))
def test_the_blocks_are_rebuilt_and_printed_as_they_were_given(family):
    step, first = len(family.repeat), family.first
    verdict = prove(family, f"f_n = f_n if n = {first} mod {step}", max_part=1)
    (found,) = verify(verdict.export("certificate"))
    assert (found.status, found.assumes) == ("verified", ())
    again = parse(found.family)
    for n in range(first, first + 2 * step + 1, step):
        assert outline(again.member(n)) == outline(family.member(n))


@pytest.mark.parametrize(
    ("family", "statement"),
    [
        ("a < b < c; in: a b; out: a c", "e_n = 1"),
        ("a << b < c; a << c; in: a b; out: a c", "W_n = q^(n+1)"),
        ("b < a; b << top; a < top; in: a top; out: b top", "h_n = h_(n-1) for n > 1"),
        ("x < a < b; y << a; in: x y a; out: y x b; weight: x=2", "h_n = h_n"),
        ("a; b; in: a b; out: a b", "1/(1-q*x2)/(1-q^2*x1*x2); q*x1/(1-q*x1)/(1-q^2*x1*x2)"),
        ("a < b; in: a; out: b; weight: a=z b=z", "f_n = 1/qp(z, z, n+1)"),
    ],
)
def test_lasting_elements_several_states_and_other_variables(family, statement):
    (found,) = verify(prove(parse(family), statement).export("certificate"))
    assert (found.status, found.assumes) == ("verified", ())


def test_a_limit_whose_product_starts_late():
    verdict = prove("chain", "f_inf = prod(1/(1 - q^(j-30)), j, 31, inf)")
    assert [found.assumes for found in verify(verdict.export("certificate"))] == [(LIMIT,)]


def test_stored_certificates_of_version_1_still_hold():
    found = verify(ROOT / "tests/stored/certificates/version1.jsonl")
    assert [v.status for v in found] == ["verified"] * 11
    assert found[0].statement == "e_n = e_(n - 1) + e_(n - 2) for n >= 2"
    assert not any(v.assumes for v in found[:9])
