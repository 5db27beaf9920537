import pytest

from core.plan import Call, Plan, Result, Voyage
from core.serial import from_data
from models.studies.punctuality import Punctuality, with_margins
from tests.models.studies.helpers import APART, answering, cells, run, two_ports

TOGETHER = Plan((Voyage("V", (Call("A"), Call("B"))),))


def tight():
    """One voyage reaches its second port at 1.5 h, with 1.5 h in hand. Two voyages have 2 h in hand."""
    draft = two_ports(close_h=3)
    draft["ports"][1]["close_h"] = 3
    return draft


def test_margins_cost_a_second_voyage_and_then_the_cargo(tmp_path):
    rows = run(Punctuality(cells(tight()), start=TOGETHER), tmp_path).rows
    assert [row["margins"] for row in rows] == [
        "No margins",
        "5%, 0.5 h",
        "10%, 1 h",
        "15%, 1.5 h",
        "20%, 2 h",
    ]
    assert [(row["cost"], row["left_teu"]) for row in rows] == [
        (1025, 0),
        (1025, 0),
        (2040, 0),
        (2040, 0),
        (0, 20),
    ]
    assert [row["on_time_chance"] for row in rows[:4]] == pytest.approx([0.23, 0.23, 0.9, 0.9], abs=0.03)


def test_a_point_borrows_a_better_plan_and_claims_no_proof_of_it(tmp_path):
    unlucky = answering(APART, lambda task: "margin" not in task.cells)
    first = run(Punctuality(cells(tight())), tmp_path, unlucky).rows[0]
    assert (first["cost"], from_data(Result, first["result"]).report.status) == (1025, "feasible")


def test_locks_are_kept_until_a_margin_rules_them_out(tmp_path):
    rows = run(Punctuality(cells(tight()), locked=APART.voyages[:1]), tmp_path).rows
    assert [(row["cost"], row["released_locks"]) for row in rows] == [(2040, 0)] * 4 + [(0, 1)]


def test_no_margins_leave_a_scenario_as_it_was():
    assert with_margins(with_margins(tight(), 10, 1), 0, 0) == tight()
