from dataclasses import replace

import pytest

from core.plan import Call, Plan, Result, SolverReport, Voyage
from core.serial import from_data, to_data
from models.studies import experiment, savings
from models.studies.certainty import NO_BOUND, PROVED, WITHIN_GAP, certainty
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.savings import Savings
from models.studies.sweep import Sweep
from models.studies.task import Outcome, Task, legal_totals, network_of
from tests.models.studies.helpers import APART, ONLY_A, answering, cells, exactly, run, two_ports

TOGETHER = Plan((Voyage("V", (Call("A"), Call("B"))),))  # 1,025, where APART costs 2,040
LOOSE = cells(two_ports(close_h=9))


def solved(plan, bound=None, status="feasible"):
    return Outcome(Result(plan, SolverReport("cg", status, 1, bound)), legal_totals(network_of(LOOSE), plan))


def loosely(share):
    """Workers that find the best plan, but prove only this share of its cost unless asked for a proof."""

    def perform(data):
        outcome = from_data(Outcome, exactly(data))
        if data["options"]["prove"]:
            return to_data(outcome)
        report = replace(outcome.result.report, status="feasible", bound=share * outcome.totals.costs.total)
        return to_data(replace(outcome, result=Result(outcome.plan, report)))

    return perform


@pytest.mark.parametrize(
    ("one", "other", "said"),
    [
        (solved(TOGETHER), solved(APART, 1026), PROVED),
        (solved(TOGETHER, 1025), solved(APART, 1025), WITHIN_GAP),
        (solved(TOGETHER, 1025), solved(APART), NO_BOUND),
        (solved(APART, 2040), solved(APART, 2040), PROVED),
        (solved(APART, 2040), solved(APART, 2000), WITHIN_GAP),
        (solved(APART), solved(ONLY_A, 1020), NO_BOUND),
        (solved(APART), solved(ONLY_A, 1020, "optimal"), PROVED),
        (solved(APART), Outcome(), None),
    ],
)
def test_a_difference_is_proved_only_beyond_the_worse_sides_bound(one, other, said):
    assert certainty(one, other) == certainty(other, one) == said


def test_a_bound_passes_only_to_a_plan_that_leaves_as_little_behind():
    assert solved(APART, 900).with_bound_of([solved(TOGETHER, 1000)]).bound == 1000
    assert solved(ONLY_A).with_bound_of([solved(TOGETHER, 1000)]).bound is None


@pytest.mark.parametrize(
    ("share", "said", "verdict"),
    [(0.9, PROVED, "The step is proved"), (0.5, WITHIN_GAP, "The step is not proved")],
)
def test_a_step_of_a_sweep_within_the_gap_is_not_certain(tmp_path, share, said, verdict):
    record = run(Sweep(cells(two_ports()), "closing", (0, 1), "B"), tmp_path, loosely(share))
    assert [(row["bound"], row["certainty"]) for row in record.rows] == [
        (2040 * share, None), (1025 * share, said),
    ]  # fmt: skip
    assert record.verdict.startswith(verdict)
    assert record.to_csv().decode().splitlines()[2].endswith(f",{1025 * share},{100 - 100 * share:g},{said}")


def test_a_plan_from_another_point_leaves_its_bound_there(tmp_path):
    unlucky = answering(APART, lambda task: network_of(task.cells).close_h[2] > 2)
    rows = run(Sweep(cells(two_ports()), "closing", (1, 2), "B"), tmp_path, unlucky).rows
    assert [(row["cost"], row["bound"]) for row in rows] == [(1025, 1025), (1025, None)]
    assert rows[1]["result"]["report"]["status"] == "feasible"


def test_the_mixed_fleet_takes_a_single_types_plan_but_not_its_bound(tmp_path):
    draft = two_ports(close_h=9)
    draft["vessels"].append(draft["vessels"][0] | {"id": "Dear", "fixed_cost": 1500})
    unlucky = answering(APART, lambda task: len(network_of(task.cells).vessels) == 2)
    mixed, same, dear = run(FleetMix(Networks(own=(cells(draft),))), tmp_path, unlucky).rows
    assert (mixed["cost"], mixed["bound"], same["bound"]) == (1025, None, 1025)
    assert (same["certainty"], dear["certainty"]) == (NO_BOUND, PROVED)


def test_a_gain_is_not_proved_until_the_baseline_is_bounded_above_it(tmp_path):
    study, asked = Savings(cells(two_ports())), []

    def no_proof(data):
        asked.append(from_data(Task, data).options.prove)
        return 1 / 0 if asked[-1] else loosely(0.5)(data)

    claims = [savings.as_claimed(row) for row in run(study, tmp_path, no_proof).rows]
    assert (claims, asked[-1]) == (["saves ¥1,015 (not proved)"] * 2, True)
    record = run(study, tmp_path, loosely(0.5))
    assert [savings.as_claimed(row) for row in record.rows] == ["saves ¥1,015"] * 2
    assert record.baseline.report.bound == record.rows[0]["baseline_bound"] == 2040


def test_no_gain_is_explained_by_conceding_everything_at_once(tmp_path):
    record = run(Savings(LOOSE), tmp_path, loosely(0.5))
    assert "proved that there is none" in record.verdict
    assert {(row["bound"], row["baseline_bound"], row["certainty"]) for row in record.rows} == {
        (1025, 1025, PROVED)
    }
    # One voyage needs both a later closing and the vessel that is too large for B.
    draft = two_ports(max_vessel_teu=60, import_teu=45)
    draft["vessels"].append(draft["vessels"][0] | {"id": "Big", "capacity_teu": 100})
    record = run(Savings(cells(draft)), tmp_path)
    assert (savings.gains(record.rows), record.verdict) == ([], "With all 3 at once, a plan saves ¥1,015.")
    assert {row["bound"] for row in record.rows} == {2040}


def test_the_experiment_has_each_solvers_own_gap(tmp_path):
    (row,) = run(Experiment(Networks(own=(LOOSE,))), tmp_path, loosely(0.98)).rows
    assert (row["cg_bound"], row["cg_gap_pct"], row["cg_status"]) == (1004.5, 2, "feasible")
    assert ("Its gap to its own bound, mean", "2.00%", "") in experiment.beside_published([row])
