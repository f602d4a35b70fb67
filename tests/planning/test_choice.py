"""The choice among methods."""

import umbral
from umbral import named
from umbral.tasks import costs
from umbral.transfer.probing import Search


def test_the_planner_falls_back_when_a_circuit_outgrows_its_estimate(monkeypatch):
    best = Search.best
    monkeypatch.setattr(Search, "best", lambda *a: best(*a)._replace(words=10, slots=1))
    monkeypatch.setattr(costs, "FLOOR_POWER", 0)
    monkeypatch.setattr(costs, "QUICK", 0)
    monkeypatch.setattr(costs, "TABLE_MOVE", 0)
    poset = named("2x2x40").subposet(named("2x2x40").elements[1:-1])
    assert umbral.plan(umbral.count_extensions, poset).method == "umbral"
    assert umbral.count_extensions(poset) == umbral.count_extensions("2x2x40", method="ideals")
