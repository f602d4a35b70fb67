"""Each argument about a sequence, with an attempt to prove something false by it."""

from dataclasses import replace

import pytest
from support import example

from umbral import Block, Family, InputError, Poset, TooLargeError, parse, prove, solve
from umbral.holonomic.ring import PRIME, Undecided
from umbral.notation.formulas import tree
from umbral.proofs import summation
from umbral.proofs.deciding import hunt, limits
from umbral.proofs.rules import equations
from umbral.proofs.rules.limits import by_limit
from umbral.proofs.search import systems
from umbral.proofs.sequence import Sequence
from umbral.proofs.sources import periodic
from umbral.proofs.sources.cited import shapes
from umbral.proofs.sources.reductions import components

FIBONACCI = example("rogers_ramanujan")
COUNTS = "e_n = e_(n-1) + e_(n-2)"
SCHUR = "W_n = W_(n-1) + q^(n+2)*W_(n-2)"
MACMAHON = "f_n = 1/(qp(q,q,n)*qp(q^2,q,n))"
SECANT = "sum(f_(2*n)*z^n, n) = 1/sum((-1)^k*q^(k*(k-1))*z^k/qp(q,q,2*k), k)"
COSINE = "sum(e_(2*n)*z^(2*n)/prod(j,j,1,2*n), n) = 1/sum((-1)^k*z^(2*k)/prod(j,j,1,2*k), k)"
TWO_ROWS = "a < b < d; a < c < d; in: a b; out: c d"
FAR, Q = hunt.FAR, tree.name("q")
pytestmark = pytest.mark.usefixtures("short_searches")
# This is 0 for n = 0..12, and not for 13.
LATE = "*".join(f"(n-{i})" for i in range(13))


@pytest.fixture
def arguments_alone(monkeypatch):
    """Without any second line of defence."""
    monkeypatch.setattr(hunt, "FAR", 0)
    monkeypatch.setattr(summation.Summation, "failure_at_a_point", lambda *_: None)
    monkeypatch.setattr(limits, "compare_series", lambda *_: None)


@pytest.mark.parametrize(
    ("family", "statement"),
    [
        (FIBONACCI, "e_(n+2) - e_(n+1) = e_n"),
        (FIBONACCI, "e_n = 3*e_(n-2) - e_(n-4) if n = 1 mod 2"),
        (FIBONACCI, "n*2^n*(e_n - e_(n-1)) = 2^(n+1)*n*e_(n-2)/2"),
        (FIBONACCI, "W_n(q) = (1 + q^(n+2))*W_(n-2)(q) + q^(n+1)*W_(n-3)"),
        (FIBONACCI, "sum(e_(2*n)*z^n, n) = (3 - z)/(1 - 3*z + z^2)"),
        ("2xn", "(1-q^n)*(1-q^(n+1))*f_n = f_(n-1)"),
        ("2xn", "W_n = qp(q,q,2*n)/(qp(q,q,n)*qp(q^2,q,n))"),
        ("2xn", "f_inf = (1-q)/prod(1-q^j, j, 1, inf)^2"),
        ("2xn", "i_n = qp(q^(n+1),q,2)/qp(q,q,2)"),
        ("antichain", "f_n = (1-q)^-n"),
        ("diamonds", "F_n(x) = qp(-x*q^2, q^3, n) / qp(x*q, q, 3*n+1)"),
        ("fence", SECANT),
        ("fence", COSINE),
        ("fence", "sum(f_(2*n+2)*z^n, n) = (1/sum((-1)^k*q^(k*(k-1))*z^k/qp(q,q,2*k), k) - 1)/z"),
    ],
)
def test_true_statements_are_proved(family, statement):
    verdict = prove(family, statement)
    assert verdict.status == "proved", verdict


@pytest.mark.parametrize(
    ("family", "statement"),
    [
        (FIBONACCI, f"{COUNTS} + prod(n-j, j, 0, 200)"),
        (FIBONACCI, f"{COUNTS}*(n-201)/(n-201)"),
        (FIBONACCI, f"{SCHUR} + 1/qp(q, q, n-201)"),
    ],
)
def test_a_statement_that_holds_only_up_to_200(family, statement, monkeypatch):
    monkeypatch.setattr(hunt, "FAR", FAR)
    verdict = prove(family, statement)
    assert (verdict.status, verdict.n) == ("refuted", 201)


@pytest.mark.parametrize(
    ("family", "statement", "n"),
    [
        (FIBONACCI, f"{COUNTS} + {LATE}", 13),
        (FIBONACCI, f"{COUNTS}*(1 + {LATE})", 13),
        (FIBONACCI, f"{COUNTS}*(qp(q,q,-1)*(n-50))^0", 50),
        (FIBONACCI, f"{COUNTS} + " + "*".join(f"(2^n-2^{i})" for i in range(20)), 20),
        (FIBONACCI, f"{SCHUR} + qp(q^(n-20), q, 21)", 21),
        (FIBONACCI, f"{SCHUR}*(1 + qp(q^(n-20), q, 21))", 21),
        (FIBONACCI, f"{SCHUR}*(q^n-q^21)/(q^n-q^21)", 21),
        (FIBONACCI, "sum(e_n*z^n, n) = (3 + 2*z)/(1 - z - z^2) + z^150", 150),
        (FIBONACCI, "sum(e_n*z^n, n) = (3 + 2*z)/(1 - z - z^2 + z^40)", 40),
        ("2xn", "W_n = qp(q^(n+1),q,n)/qp(q^2,q,n)*(1 + qp(q^(n-9), q, 10))", 10),
        ("diamonds", "f_n = qp(-q^2,q^3,n)/qp(q,q,3*n+1)*(1 + qp(q^(n-9), q, 10))", 10),
        ("fence", "i_n = i_(n-1) + q*i_(n-2) if n = 0 mod 2", 2),
    ],
)
def test_the_arguments_look_far_enough(family, statement, n, arguments_alone):
    verdict = prove(family, statement)
    assert (verdict.status, verdict.n) == ("refuted", n)


@pytest.mark.parametrize(
    ("family", "statement"),
    [
        (FIBONACCI, f"{COUNTS} + 0^(50-n)"),
        ("fence", SECANT + " + z^500"),
        ("fence", SECANT.replace("z^k", "z^k*(1 + qp(q^(k-12), q, 13))")),
        ("fence", SECANT.replace("z^k", "z^k*(q^k-q^20)/(q^k-q^20)")),
        ("fence", SECANT.replace("z^n", "z^n*2^n")),
        ("fence", COSINE.replace("z^(2*k)", "z^(2*k)*(k-40)/(k-40)")),
        ("fence", COSINE.replace("z^(2*n)", f"z^(2*n)*(1 + {LATE})")),
        ("2xn", "f_inf = (1-q)*(1-q^900)/qp(q,q,inf)^2"),
        ("2xn", "f_inf = 1/qp(q,q,inf)^2"),
        ("2xn", f"{MACMAHON}*qp(q^-20, q, n)/qp(q^-20, q, n)"),
        (FIBONACCI, "f_inf = (1-q^900)/(qp(q,q,inf)*qp(q,q^5,inf)*qp(q^4,q^5,inf))"),
    ],
)
def test_what_no_argument_gives_is_not_proved(family, statement, arguments_alone):
    assert prove(family, statement).status == "unknown"


@pytest.mark.parametrize(
    ("family", "statement"),
    [
        (FIBONACCI, "f_inf = 1/(qp(q,q,inf)*qp(q,q^5,inf)*qp(q^4,q^5,inf))"),
        ("kreweras", "e_n = prod(6*(3*j-2)*(3*j-1)/((2*j+1)*(j+1)), j, 1, n)"),
    ],
)
def test_what_only_a_citation_gives_says_so(family, statement):
    verdict = prove(family, statement)
    assert verdict.status == "proved"
    assert "which is cited here" in verdict.report


def test_a_divisor_that_is_0_only_modulo_the_prime_refutes_nothing():
    assert prove(FIBONACCI, f"{COUNTS}*{PRIME}/{PRIME}").status == "proved"
    divisor = f"({PRIME}*q)"
    assert prove(FIBONACCI, f"{SCHUR}*{divisor}/{divisor}").status == "proved"


def test_a_divisor_that_is_0_only_as_a_series_is_not_cancelled():
    zero = "(sum(z^k, k) - 1/(1 - z))"
    assert prove("fence", f"{SECANT}*{zero}/{zero}").status == "unknown"


def test_an_infinite_product_is_expanded_as_far_as_it_matters():
    limit = "f_inf = (1-q)/qp(q,q,inf)^2"
    assert prove("2xn", f"{limit}*prod(1+q^(j-100),j,101,inf)/qp(-q,q,inf)").status == "proved"
    assert prove("2xn", f"{limit} + q^-70*(qp(q^70,q,inf) - 1)").status == "refuted"
    assert prove("2xn", f"{limit} + q^-70*(qp(q^140,q,inf) - 1)").status == "unknown"


def test_a_limit_needs_a_product_for_every_class_of_n():
    """Each odd member has one more element, of its own, so f_n has no limit."""
    (link,) = parse("a < b; in: a; out: b").repeat
    ends = [Block(Poset(elements=elements), "a") for elements in ("a", "ax")]
    family = Family([link, link], end=ends)
    even = prove(family, "f_n = 1/qp(q,q,n+1) if n = 0 mod 2")._results[0].proof
    limit = replace(even.statement, left=tree.term("f", tree.INFINITY), modulus=1)
    limit = replace(limit, right=tree.quotient([], [tree.call("qp", Q, Q, tree.INFINITY)]))
    with pytest.raises(Undecided, match="no product for f_n is proved"):
        by_limit(limit, [even])


def late_change(block, changed):
    """A family that is like that of the block until its eighth step."""
    return Family([*[block] * 7, changed])


@pytest.mark.parametrize(
    "changed",
    [
        "a < b < d; a << c < d; in: a b; out: c d",
        f"{TWO_ROWS}; weight: d=2",
        "c < d < b; c < a < b; in: a b; out: c d",
        "a < b < c < d; in: a b; out: c d",
    ],
)
def test_only_rectangles_get_macmahons_product(changed, arguments_alone):
    family = late_change(*parse(TWO_ROWS).repeat, *parse(changed).repeat)
    assert systems.by_source(shapes.system, Sequence.of(family, "f"), 0, 8) is None
    assert prove(family, "f_n = 1/(qp(q,q,n+1)*qp(q^2,q,n+1))").n == 8


def test_parts_that_meet_late_are_not_components(arguments_alone):
    apart, joined = (
        parse(f"a < b; c < d; {more} in: a c; out: b d") for more in ("", "a < e; c < e;")
    )
    family = late_change(*apart.repeat, *joined.repeat)
    assert [len(components.split(f, 0, len(f.repeat))) for f in (apart, family)] == [2, 1]
    verdict = prove(family, "f_n = 1/qp(q,q,n+1)^2")
    assert (verdict.status, verdict.n) == ("refuted", 8)


def test_an_element_beside_all_the_blocks_is_counted(arguments_alone):
    (link,) = parse("a < b; in: a; out: b").repeat
    family = Family(link, start=Block(Poset(elements="ax"), (), "a"))
    assert prove(family, "e_n = 2*e_(n-1) - e_(n-2)").status == "proved"
    assert prove(family, "e_n = e_(n-1)", start=30).n == 30


def test_members_before_the_blocks_are_compared():
    family = Family(FIBONACCI.repeat, before=[Poset()] * 20)
    assert prove(family, COUNTS, start=21).n == 21
    assert prove(family, COUNTS, start=22).status == "proved"
    assert prove(family, "e_n = 1").n == 20


def test_a_statement_with_early_exceptions_is_pointed_out():
    verdict = prove(Family(FIBONACCI.repeat, before=[Poset()] * 2), COUNTS)
    assert (verdict.status, verdict.n) == ("refuted", 2)
    assert "It is proved for every n >= 4: give --from 4" in verdict.report
    assert "--from" not in prove(FIBONACCI, "e_n = 2*e_(n-1)").report


def test_the_second_line_of_defence_stops_a_broken_bound(monkeypatch):
    monkeypatch.setattr(equations, "_order_of_constant", lambda *_: 1)
    assert prove(FIBONACCI, f"{COUNTS} + {LATE}").n == 13
    monkeypatch.setattr(hunt, "FAR", 0)
    assert prove(FIBONACCI, f"{COUNTS} + {LATE}").status == "proved"


def test_a_wrong_system_proves_nothing(monkeypatch):
    def doubled(question):
        proof = periodic.system(question)
        system = replace(proof.system, divisor=2 * proof.system.divisor)
        return replace(proof, statement=replace(proof.statement, system=system))

    monkeypatch.setattr(systems, "SOURCES", [systems.Source(doubled, "e")])
    assert "failed its test at a point" in prove(FIBONACCI, COUNTS).report


def test_what_is_out_of_reach_is_refused():
    with pytest.raises(TooLargeError, match="smaller --from"):
        prove("chain", "1/qp(q*x, q, n)", start=100_000)
    assert "more than 1000 states" in solve("fence", max_part=10**6).report


def test_a_bare_formula_that_fits_f_is_pointed_out():
    verdict = prove("2xn", MACMAHON[6:])
    assert verdict.status == "refuted"
    assert f"this one is proved: write `{MACMAHON}`" in verdict.report
    assert "f_n" not in prove("2xn", "1/qp(q,q,n)").report


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("e_n = f_n", "about one of"),
        ("1 = 1", "none of them"),
        (" ; ", "empty"),
        ("e_n*e_(n-1) = 1", "linear"),
        ("1/e_n = 1", "linear"),
        ("e_(2*n) = 1", "n plus or minus"),
        ("e_n(n+1) = 1", "write \\* to multiply"),
        ("c_n = 1", "--max-part"),
        ("e_n = 1 if n = 0 mod 0", "at least 1"),
        ("e_n = 1; e_n = 2", "one statement at a time"),
        ("e_inf = 1", "only f_n has a limit"),
        ("f_inf = q^inf", "last argument"),
        ("sum(e_n, n) = 1", "a sum is written"),
        ("sum(e_n*z^n, n) = n", "outside a sum"),
        ("F_n[2] = 1", "out of order"),
        ("F_n = 2*F_(n-1)", "not a recurrence"),
    ],
)
def test_bad_statements(statement, message):
    with pytest.raises(InputError, match=message):
        prove("chain", statement)
