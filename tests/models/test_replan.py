from dataclasses import replace

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.plan import Call, Plan, Voyage
from models.options import Options
from models.solve import solve
from tests.cases import case_draft, case_network, network_of

QUICK = Options(seconds=120, iterations=2000, threads=1)
SOLVERS = ["cg", "two-stage", "mip"]


@pytest.fixture
def draft():
    """Best is one voyage A, B with S at A, for 410. S at B costs 50 more, and two voyages 200 more."""
    return {
        "ports": [{"id": "H", "role": "hub"}, {"id": "A", "import_teu": 10}, {"id": "B", "import_teu": 10}],
        "sources": [{"id": "S", "teu": 10}],
        "vessels": [
            {"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 10, "fixed_cost": 100}
        ],
        "sailing": [{"from": a, "to": b, "nm": 10} for a, b in ("HA", "HB", "AB")],
        "trucking": [
            {"source": "S", "port": "A", "cost_per_teu": 1},
            {"source": "S", "port": "B", "cost_per_teu": 6},
        ],
    }


VIA_B = Voyage("V", (Call("A"), Call("B", ("S",))))
ONLY_B = Voyage("V", (Call("B", ("S",)),))


def replanned(draft, **options):
    network = network_of(draft)
    result = solve(network, replace(QUICK, **options))
    schedule = evaluate(network, result.plan)
    assert schedule.is_legal
    return schedule, result.report


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_locked_voyage_sails_as_it_is(draft, solver):
    schedule, report = replanned(draft, solver=solver, locked=(ONLY_B,))
    assert ONLY_B in schedule.plan.voyages
    assert (schedule.cost, schedule.left_teu) == (660, 0)
    assert report.bound in (None, pytest.approx(660, abs=0.1))


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_locked_voyage_takes_its_vessel_from_the_fleet(draft, solver):
    draft["vessels"][0]["count"] = 1
    schedule, _ = replanned(draft, solver=solver, locked=(ONLY_B,))
    assert (schedule.plan.voyages, schedule.left_teu) == ((ONLY_B,), 10)


def test_an_impossible_lock_is_released_and_reported(draft):
    draft["ports"][2]["close_h"] = 1.5
    schedule, report = replanned(draft, locked=(VIA_B,))
    assert (schedule.cost, schedule.left_teu) == (410, 0)
    assert report.notes == (
        "The locked voyage to A – B cannot sail, and was planned anew. It reaches B 0.5 h after it closes.",
    )


@pytest.mark.parametrize("solver", ["cg", "mip"])
@pytest.mark.parametrize(("change_cost", "port"), [(49, "A"), (51, "B")])
def test_a_source_moves_only_if_that_saves_enough(draft, solver, change_cost, port):
    schedule, report = replanned(draft, solver=solver, start=Plan((VIA_B,)), change_cost=change_cost)
    assert schedule.plan.allocation == {"S": port}
    assert schedule.plan.voyages[0].ports == ("A", "B")
    assert (report.status, report.bound) == ("feasible", None)


@pytest.mark.parametrize(("change_cost", "vessel"), [(29, "cheap"), (31, "V")])
def test_a_vessel_changes_only_if_that_saves_enough(draft, change_cost, vessel):
    draft["vessels"].append(draft["vessels"][0] | {"id": "cheap", "fixed_cost": 70})
    draft["trucking"].pop(0)
    schedule, _ = replanned(draft, start=Plan((VIA_B,)), change_cost=change_cost)
    assert schedule.plan.voyages == (replace(VIA_B, vessel=vessel),)


def test_a_needed_change_is_made_whatever_it_costs(draft):
    draft["trucking"].pop()
    schedule, _ = replanned(draft, start=Plan((VIA_B,)), change_cost=1e6)
    assert schedule.plan.voyages == (Voyage("V", (Call("A", ("S",)), Call("B"))),)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_start_that_no_longer_fits_is_repaired(solver):
    start = Plan(
        (Voyage("sold", (Call("gone", ("S1",)), Call("A", ("S1", "lost")), Call("A"))), Voyage("V100", ()))
    )
    network = case_network("cargo-not-ready")
    schedule = evaluate(network, solve(network, replace(QUICK, solver=solver, start=start)).plan)
    assert (schedule.is_legal, schedule.cost, schedule.left_teu) == (True, 500, 0)


def test_relaxing_never_gives_a_worse_plan():
    draft = generate(Recipe(15, 30, seed=2)).to_draft()
    baseline, _ = replanned(draft, iterations=5000)
    for port in draft["ports"][1:]:
        port["close_h"] += 5
    relaxed, _ = replanned(draft, start=baseline.plan, iterations=10)
    assert relaxed.left_teu == 0
    assert relaxed.cost <= baseline.cost


def test_nothing_to_carry_is_proved_at_once():
    schedule, report = replanned(case_draft("nothing-to-carry"))
    assert (schedule.plan, report.status) == (Plan(), "optimal")
