import pytest

from core.evaluate import evaluate
from models.options import Options
from models.solve import solve
from tests.cases import case_draft, network_of


def planned(draft, gamma=None):
    network = network_of(draft)
    result = solve(network, Options("two-stage", 600, iterations=2000, threads=1, gamma=gamma))
    return evaluate(network, result.plan), result.report


@pytest.mark.parametrize(("gamma", "port"), [(1, "far"), (0.1, "near")])
def test_gamma_weighs_trucking_against_sailing(gamma, port):
    draft = {
        "ports": [{"id": "H", "role": "hub"}, {"id": "near"}, {"id": "far"}],
        "sources": [{"id": "S", "teu": 10}],
        "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 10}],
        "sailing": [
            {"from": a, "to": b, "nm": nm}
            for a, b, nm in (("H", "near", 5), ("H", "far", 50), ("near", "far", 45))
        ],
        "trucking": [
            {"source": "S", "port": "near", "cost_per_teu": 9},
            {"source": "S", "port": "far", "cost_per_teu": 1},
        ],
    }
    assert planned(draft, gamma)[0].plan.allocation == {"S": port}


def test_a_lane_that_no_voyage_could_serve_in_time_is_left_out():
    schedule, report = planned(case_draft("cargo-not-ready"))
    assert schedule.plan.allocation == {"S1": "B"}
    assert "sources_moved_in_repair" not in report.details


def test_an_allocation_that_cannot_be_routed_is_repaired():
    """Each source fits at A alone, but the late one would make the urgent one miss its deadline."""
    draft = case_draft("cargo-not-ready")
    del draft["ports"][1]["close_h"]
    draft["sources"].append({"id": "urgent", "teu": 10, "deadline_h": 3, "port": "A"})
    draft["trucking"].append({"source": "urgent", "port": "A", "cost_per_teu": 1})
    schedule, report = planned(draft)
    assert (schedule.left_teu, schedule.plan.allocation) == (0, {"S1": "B", "urgent": "A"})
    assert report.details["sources_moved_in_repair"] == 1
