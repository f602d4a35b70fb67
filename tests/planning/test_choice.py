"""The choice among methods."""

import subprocess
import sys

import pytest
from hypothesis import given
from strategies import posets
from support import COMPILED, PLAIN, ROOT

import umbral
from umbral import named
from umbral.counting.reductions import by_members
from umbral.counting.tables import METHODS, TABLES
from umbral.runtime.clock import OutOfTime
from umbral.tasks import costs
from umbral.transfer.circuit import by_unrolling
from umbral.transfer.circuit.probing import Unrollings


def test_the_planner_falls_back_when_a_circuit_outgrows_its_estimate(monkeypatch):
    best = Unrollings.best
    monkeypatch.setattr(Unrollings, "best", lambda *a: best(*a)._replace(words=10, slots=1))
    # Nothing may keep the umbral circuit from being costed.
    for constant in ("FLOOR_POWER", "QUICK", "TABLE_MOVE", "ORDERED_ELEMENT"):
        monkeypatch.setattr(costs, constant, 0)
    poset = named("2x2x40").subposet(named("2x2x40").elements[1:-1])
    assert umbral.plan(umbral.count_extensions, poset).method == "umbral"
    assert umbral.count_extensions(poset) == umbral.count_extensions("2x2x40", method="ideals")


def test_a_refusal_keeps_its_class_when_there_is_no_route_to_fall_back_on():
    def progress(*_):
        raise OutOfTime("the time ran out")

    resources = umbral.Resources(progress=progress)
    with pytest.raises(OutOfTime):
        umbral.ideal_polynomial("3x3", method="steiner", resources=resources)


def test_a_circuit_that_a_late_probe_finds_too_large_is_never_built(monkeypatch):
    """With no time for its tables, the plan has only the model."""
    best = Unrollings.best
    monkeypatch.setattr(Unrollings, "best", lambda *a: best(*a)._replace(words=1e15))
    monkeypatch.setattr(by_unrolling, "_MOST_TABLE_SECONDS", 0)
    monkeypatch.setattr(by_unrolling, "unroll", None)
    with pytest.raises(umbral.TooLargeError, match=r"outgrown|would need"):
        umbral.count_extensions("fence", 30, method="umbral")


@pytest.mark.parametrize(
    ("name", "n", "method"), [("fence", 400, "tree"), ("shape:9,9,9,8,8/2,1", None, "formula")]
)
def test_a_method_that_saves_nothing_yields_to_a_checkpoint(name, n, method, tmp_path):
    saving = umbral.Resources(checkpoint=tmp_path)
    assert umbral.plan(umbral.count_extensions, name, n).method == method
    assert umbral.plan(umbral.count_extensions, name, n, resources=saving).method != method
    asked = umbral.count_extensions(name, n, method=method, resources=saving)
    assert asked == umbral.count_extensions(name, n, resources=saving)


QUESTIONS = [
    (umbral.generating_function, {}),
    (umbral.generating_function, {"max_part": 2}),
    (umbral.series, {"terms": 5}),
    (umbral.count_extensions, {}),
    (umbral.eulerian_polynomial, {}),
    (umbral.ideal_polynomial, {}),
    (umbral.ranks, {}),
]


@pytest.mark.parametrize(("function", "options"), QUESTIONS)
@given(poset=posets(8))
def test_the_method_of_a_plan_can_be_asked_for(function, options, poset):
    method = umbral.plan(function, poset, **options).method
    assert function(poset, method=method, **options) == function(poset, **options)


def test_a_method_that_does_not_apply_is_refused():
    assert set(METHODS) >= {"auto", "umbral", "ideals", "steiner", "formula"}
    assert umbral.plan(umbral.series, "infxinf", terms=5, method="formula").method == "formula"
    with pytest.raises(umbral.TooLargeError, match="formula finds no route"):
        umbral.count_extensions("fence", 9, method="formula")
    with pytest.raises(umbral.InputError, match="must be one of"):
        umbral.count_extensions("fence", 9, method="any")


def test_every_method_module_is_in_a_table_and_answers_three_things():
    listed = {
        by_members,
        *(m for table in TABLES.values() for m in (*table.methods, *table.sharing)),
    }
    assert {m.__name__.rpartition(".")[2] for m in listed} == {
        path.stem for path in ROOT.glob("umbral/**/by_*.py")
    }
    assert all(
        callable(getattr(m, name)) for m in listed for name in ("applies", "costs_of", "run")
    )


def test_a_plan_depends_on_its_arguments_alone():
    call = "umbral.plan(umbral.generating_function, '2x2xn', 8)"
    script = f"import umbral; print({call})"
    cold = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    umbral.generating_function("2x2xn", 8, resources=COMPILED)
    assert cold.stdout == f"{eval(call)}\n"
    for resources, engine in ((PLAIN, "on FLINT"), (COMPILED, "along 4 chains")):
        for n in (3, 20):
            found = umbral.plan(umbral.generating_function, "2x2xn", n, resources=resources)
            assert found.detail.endswith(engine)


def test_an_estimate_in_many_variables_counts_only_the_true_poles():
    # F_3 has 33 poles among 113 weights of filters, and takes 34 MB as JSON.
    family = umbral.parse(
        "elements: T(i,j) for i in 1..4, j in 1..n; T(i,j) < T(i,j+1); T(1,j) < T(2,j+1);"
        "T(2,j) < T(3,j+2); T(3,j) < T(4,j+2); T(4,j) < T(1,j+2)"
    )
    plan = umbral.plan(umbral.generating_function, family, 3, catalytic=True)
    assert 10**7 < plan.answer_size < 2 * 10**8
    assert "refused" not in str(plan)
