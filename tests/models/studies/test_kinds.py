from dataclasses import replace

import pytest

from core.errors import InputError
from models.studies import experiment, networks, savings
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.savings import Savings
from models.studies.sweep import Sweep, amounts_between
from models.studies.task import network_of
from tests.models.studies.helpers import APART, ONLY_A, answering, cells, run, two_ports


def test_the_experiment_has_45_sizes_and_nine_of_25_ports():
    assert (len(set(networks.SIZES.values())), networks.OF_25_PORTS) == (45, tuple(range(28, 37)))
    scenario = network_of(Networks((2,), "market").cells[0]).scenario
    assert (scenario.name, len(scenario.ports), len(scenario.sources)) == ("market-p10-s15", 10, 15)


def test_gaps_are_the_share_that_column_generation_saves(tmp_path):
    study = Experiment(Networks(own=(cells(two_ports(close_h=9)),)))
    (row,) = run(study, tmp_path, answering(APART, lambda task: task.options.solver == "two-stage")).rows
    assert (row["mip_cost"], row["two_stage_cost"], row["cg_cost"]) == (1025, 2040, 1025)
    assert (row["mip_status"], row["gap1_pct"]) == ("optimal", 0)
    assert row["gap2_pct"] == pytest.approx(100 * 1015 / 2040)
    summary = experiment.summary([row])
    assert (summary["Gap2, mean"], summary["MIP proved optimal"]) == ("49.75%", "1 of 1")


def test_no_gap_between_plans_that_carry_different_cargo(tmp_path):
    study = Experiment(Networks(own=(cells(two_ports()),)))
    (row,) = run(study, tmp_path, answering(ONLY_A, lambda task: task.options.solver == "mip")).rows
    assert (row["gap1_pct"], row["gap2_pct"], row["mip_left_teu"]) == (None, 0, 10)
    assert "different cargo" in row["note"]


def test_fleet_mix_compares_only_fleets_that_carry_the_same(tmp_path):
    draft = two_ports(import_teu=80)
    draft["vessels"].append(
        draft["vessels"][0] | {"id": "Big", "capacity_teu": 100, "fixed_cost": 1500, "count": 1}
    )
    study = FleetMix(Networks(own=(cells(draft),)))
    mixed, small, big = run(study, tmp_path).rows
    assert (mixed["cost"], mixed["fleet_used"]) == (2540, "1 × V, 1 × Big")
    assert (small["left_teu"], small["mixed_saves_pct"]) == (80, None)
    assert (big["cost"], big["mixed_saves_pct"]) == (3040, pytest.approx(100 * 500 / 3040))
    assert run(replace(study, keep_counts=True), tmp_path).rows[2]["left_teu"] == 10


def test_a_sweep_gives_each_point_its_cost_or_the_reason_it_has_none(tmp_path):
    rows = run(Sweep(cells(two_ports()), "closing", (-2, -0.5, 0, 0.5), "B"), tmp_path).rows
    assert [(row.get("cost"), row.get("left_teu")) for row in rows] == [
        (None, None), (1020, 10), (2040, 0), (1025, 0),
    ]  # fmt: skip
    assert "before the scenario starts" in rows[0]["note"]


def test_an_unlucky_search_never_makes_a_looser_setting_dearer(tmp_path):
    def is_loose(task):
        return network_of(task.cells).close_h[2] > 2

    rows = run(
        Sweep(cells(two_ports()), "closing", (1, 2, 3, 4), "B"), tmp_path, answering(APART, is_loose)
    ).rows
    assert [row["cost"] for row in rows] == [1025] * 4


def test_a_sweep_that_can_change_nothing_is_refused(tmp_path):
    with pytest.raises(InputError, match="No source has a deadline"):
        run(Sweep(cells(two_ports()), "deadline", (0, 2)), tmp_path)


def test_amounts_include_the_last_despite_rounding():
    assert amounts_between(0, 0.3, 0.1) == (0, 0.1, 0.2, 0.3)
    for span in ((0, 100, 1), (0, 1, 0), (0, 1e308, 1e-308)):
        with pytest.raises(InputError):
            amounts_between(*span)


def test_savings_are_ranked_and_put_in_words(tmp_path):
    record = run(Savings(cells(two_ports(max_vessel_teu=60))), tmp_path)
    assert [(row["concession"], row["saving"]) for row in record.rows] == [
        ("A closes 4 h later", 1015), ("B closes 4 h later", 1015), ("B takes any vessel", 0),
    ]  # fmt: skip
    assert [savings.in_words(row) for row in savings.gains(record.rows)] == ["saves ¥1,015"] * 2
    assert record.is_complete


def test_a_gain_that_needs_no_concession_becomes_the_baseline(tmp_path):
    unlucky = answering(APART, lambda task: task.options.start is None)
    record = run(Savings(cells(two_ports(close_h=9))), tmp_path, unlucky)
    assert len(record.baseline.plan.voyages) == 1
    assert [(row["saving"], row["baseline_cost"]) for row in record.rows] == [(0, 1025)] * 2


def test_carrying_more_is_a_gain_even_at_a_cost(tmp_path):
    draft = two_ports(close_h=0.9, max_vessel_teu=60)
    (row,) = savings.gains(run(Savings(cells(draft)), tmp_path).rows)
    assert savings.in_words(row) == "carries 10 TEU more, for ¥5 more"
