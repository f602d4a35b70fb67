"""Proofs about families with gaps, attempts at false ones, and their certificates."""

import json
import pickle

import pytest
from hypothesis import given, settings
from random_gaps import strips
from support import example

import umbral
from umbral.checker.algebra.quotients import Quotient, Ring
from umbral.checker.members.gap_families import read_family
from umbral.proofs.views.certificate import _family

pytestmark = pytest.mark.usefixtures("short_searches")

ROW = "elements: a(i) for i in 1..n\n"
GORDON = "(1-q^n) f_n = q^n f_(n-1) + q^(2n-2) f_(n-2) - q^(3n-4) f_(n-3) for n >= 3"
HARDIN = "Empirical: a(n) = n^6/180 + n^5/20 + 13n^4/72 - 67n^2/360 + 19n/20."
UNDOING, STEP = ("undoing the blocks",), ("umbral step with gaps",)


def certificate(family, statement, **options):
    verdict = umbral.prove(family, statement, **options)
    assert verdict.status == "proved"
    return json.loads(verdict.export("certificate"))


def verified(fields):
    (outcome,) = umbral.verify(json.dumps(fields))
    return outcome


@pytest.mark.parametrize(
    ("name", "statement", "assumes"),
    [
        ("gap2", "f_n = q^(n^2) / (q;q)_n", UNDOING),
        ("gap2", "F_n = q^(n^2) x1^(2n-1) / qp(q*x1, q, n)", STEP),
        ("small_steps", "f_n = (-q;q)_(n-1) / (1 - q^n) for n >= 1", UNDOING),
        ("gordon", GORDON, UNDOING),
        ("steps3", HARDIN, ()),
    ],
)
def test_known_statements_are_proved_and_verified(name, statement, assumes):
    outcome = verified(certificate(example(f"gaps/{name}"), statement))
    assert outcome and tuple(outcome.assumes) == assumes


@pytest.mark.parametrize(
    ("name", "status", "text"),
    [
        ("gap2", "proved", "f_n = q^(n^2) / qp(q, q, n)"),
        ("small_steps", "proved", "f_n = qp(q^2, q^2, n-1) / qp(q, q, n)"),
        ("steps3", "proved", "c_n = (2*n^6+18*n^5+65*n^4-67*n^2+342*n)/360"),
        ("gordon", "proved", "q^n*f_(n-1) + q^(2*n-2)*f_(n-2) - q^(3*n-4)*f_(n-3)"),
        ("lecture_hall", "conjecture", "f_n = 1 / qp(q, q^2, n)"),
    ],
)
def test_solve_finds_them(name, status, text, monkeypatch):
    monkeypatch.setattr("umbral.proofs.sequence.MOST_FUNCTIONS", (9, 60))
    verdict = umbral.solve(example(f"gaps/{name}"))
    assert [x.status for x in verdict.statements if x.text.endswith(text)] == [status]
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert "elements: " in verdict.export("latex")


def test_blocks_that_alternate():
    family = umbral.parse(ROW + "a(2i) + 3 <= a(2i+1); a(2i-1) + 1 <= a(2i) <= a(2i-1) + 2")
    statement = "(1 - q^n) f_n = q^(4n-7) (1 + q^(n-1)) f_(n-2)"
    assert verified(certificate(family, statement))
    assert umbral.prove(family, statement.replace("4n-7", "4n-6")).status == "refuted"


def test_points_must_move_as_they_were_guessed_to(monkeypatch):
    """With a wrong guess, the cycle does not lead to the next points, and there is no system."""
    monkeypatch.setattr("umbral.proofs.sources.gaps._moving", lambda now, later, start: start)
    assert umbral.prove(example("gaps/gap2"), "f_n = q^(n^2) / (q;q)_n").status == "unknown"


def test_a_bound_takes_any_block():
    """Chains in which each part is at least twice the last. From n = 3 on, a step adds a 0."""
    family = umbral.parse("elements: a b; 2a <= b; in: a; out: b")
    outcome = verified(certificate(family, "c_n = 10", max_part=4, start=2))
    assert outcome and not outcome.assumes


@pytest.mark.parametrize(
    ("relations", "statement", "options", "n"),
    [
        # Each is true until a link of the pattern first applies.
        ("a(i) + 2 <= a(i+1); a(12) >= 23", "f_n = q^(n^2-n) / (q;q)_n", {}, 12),
        ("a(i) <= a(i+1) <= a(i) + 1; a(1) = 0; a(11) >= 1", "a(n) = 2^(n-1)", {}, 11),
        ("a(i) <= a(i+1) <= 1; a(11) = 0", "a(n) = n + 1", {}, 11),
        # Or until the parts meet their bound.
        ("a(i) <= a(i+1) <= a(i) + 1; a(1) = 0", "a(n) = 2^(n-1)", {"max_part": 9}, 11),
        ("a(i) <= a(i+1) <= a(i) + 1; a(1) = 0; a(i) <= 9", "a(n) = 2^(n-1)", {}, 11),
        ("a(i) + 2 <= a(i+1)", "F_n = q^(n^2-n) x1^(2n-2) / qp(q*x1^2, q, n)", {}, 1),
    ],
)
def test_false_statements_are_refuted(relations, statement, options, n):
    verdict = umbral.prove(umbral.parse(ROW + relations), statement, **options)
    assert (verdict.status, verdict.n) == ("refuted", n)


def test_nothing_is_proved_without_a_system():
    verdict = umbral.prove(example("gaps/lecture_hall"), "f_n = 1/(q;q^2)_n")
    assert verdict.status == "unknown"
    assert "no argument here gives a finite system" in verdict.report
    # The bound bites only at n = 41, and no block repeats.
    late = umbral.parse(ROW + "a(i) = 1; a(i) <= 41 - i")
    assert umbral.prove(late, "a(n) = 1").status == "unknown"
    # Member 9 is the first with infinitely many solutions.
    endless = umbral.parse(ROW + "a(i) = 0 for i in 1..8")
    with pytest.raises(umbral.InputError, match="infinitely many"):
        umbral.prove(endless, "a(n) = 1")


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("gap2", "f_n = q^(n^2) / (q;q)_n"),
        ("gap2", "F_n = q^(n^2) x1^(2n-1) / qp(q*x1, q, n)"),
        ("gordon", GORDON),
        ("steps3", HARDIN),
    ],
)
def test_a_certificate_for_other_blocks_is_rejected(name, statement):
    fields = certificate(example(f"gaps/{name}"), statement)
    assert verified(fields)
    fields["family"]["repeat"][0]["constraints"][0][1] -= 1
    assert not verified(fields)


def test_rules_do_not_pass_between_the_kinds():
    """Without its constraints, this family would have the counts of an antichain."""
    antichain = umbral.parse("a; b; in: a; out: b")
    fields = certificate(antichain, "c_n = 2^(n+1)", max_part=1)
    for block in (fields["family"]["start"], *fields["family"]["repeat"]):
        block["constraints"] = []
    fields["family"]["kind"] = "gaps"
    assert "for posets" in verified(fields).export()
    fields["family"]["kind"] = "poset"
    assert verified(fields)
    fields["proof"]["premises"][0]["proof"]["rule"] = "undoing the blocks"
    assert not verified(fields)


@settings(max_examples=settings().max_examples // 4)
@given(strips())
def test_the_checkers_brute_force(strip):
    family, n, ring = umbral.parse(strip.text()), 4 // len(strip.weights), Ring(["q"])
    own = read_family(json.loads(json.dumps(_family(family))))
    assert own.total(n, "c", 2, ring).integer() == sum(1 for _ in strip.solutions(n, 2))
    q, value = ring.variable("q"), own.total(n, "f", None, ring)
    known = sum((q**k * c for k, c in enumerate(strip.series(n, 9))), q * 0)
    assert not Quotient((value - known).above % (q**9).above)
