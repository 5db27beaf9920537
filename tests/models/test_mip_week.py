"""The week's MIP against the cases and the oracle, and both MIPs at extreme costs."""

import threading
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from core.evaluate import evaluate
from models.mip import solver
from models.mip.week import proof
from models.mip.week.layout import is_quick
from models.options import Options
from models.solve import solve
from models.tracker import Tracker
from tests import oracle
from tests.cases import WEEK_EXPECTED, network_of, week_draft, week_network, week_plan
from tests.week_oracle import best_outcome, tiny_week, with_margins, with_priorities

MIP = Options("mip", seconds=120, threads=1)
MONEY = {"cost_per_nm", "fixed_cost", "hire_cost", "call_fee", "fee_per_teu", "cost_per_teu", "split_cost"}


def proved(network, options=MIP):
    tracker = Tracker(network.padded, options.seconds)
    solver.run(tracker.network, options, tracker)
    schedule = evaluate(network, tracker.best.plan)
    assert tracker.proved and schedule.is_legal
    assert tracker.least_left_teu == pytest.approx(schedule.left_teu) or network.has_priorities
    return schedule.left_teu, schedule.cost


def about(outcome):
    return pytest.approx(outcome, rel=1e-4, abs=2e-6)


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_each_case_is_proved_and_known_to_be_quick(name):
    assert is_quick(week_network(name))
    assert proved(week_network(name)) == about(WEEK_EXPECTED[name])


@pytest.mark.parametrize("seed", range(20, 32))
def test_a_tiny_week_has_the_oracles_optimum(seed):
    draft = tiny_week(seed) if seed % 2 else with_margins(tiny_week(seed), seed)
    assert proved(network_of(draft)) == about(best_outcome(draft))


@pytest.mark.parametrize("seed", range(40, 48))
def test_priorities_are_proved_level_by_level(seed):
    draft = with_priorities(tiny_week(seed), seed)
    assert proved(network_of(draft)) == about(best_outcome(draft))


def test_a_higher_priority_goes_though_more_is_left_for_it():
    draft = {
        "ports": [{"id": "H", "role": "hub"}, {"id": "A"}],
        "sources": [{"id": "S", "teu": 100, "port": "A"}, {"id": "T", "teu": 1, "port": "A", "priority": 1}],
        "vessels": [{"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1}],
        "sailing": [{"from": "H", "to": "A", "nm": 10}],
    }
    result = solve(network_of(draft), MIP)
    assert (result.plan.allocation, result.report.status) == ({"T": "A"}, "optimal")
    assert result.report.least_left_teu <= 1


@pytest.mark.parametrize("name", ["second-voyage", "same-port-out-and-back", "two-sailings-apart"])
def test_a_cap_that_is_too_low_grows(name, monkeypatch):
    monkeypatch.setattr(proof.Proof, "relax", lambda *_: None)  # which leaves one call a port
    assert proved(week_network(name)) == about(WEEK_EXPECTED[name])


@pytest.mark.parametrize("seed", range(50, 54))
def test_a_start_from_another_week_changes_no_optimum(seed):
    draft, start = tiny_week(seed), solve(network_of(tiny_week(seed + 10)), MIP).plan
    assert proved(network_of(draft), replace(MIP, start=start)) == about(best_outcome(draft))


def test_it_reads_a_changed_network():
    network = replace(week_network("second-voyage"), count=np.ones(1))
    left_teu, cost = proved(network)
    first, second = evaluate(network, week_plan("second-voyage")).voyages
    assert proved(replace(network, leg_fee=network.leg_fee + 10)) == about((left_teu, cost + 40))
    assert proved(replace(network, empty_by_h=np.array([first.end_h])))[0] > left_teu
    late = replace(network, free_h=np.array([second.end_h]), empty_by_h=np.array([second.end_h]))
    assert proved(late) == (network.total_teu, 0)


def test_stop_keeps_the_start_and_claims_no_proof():
    stop, start = threading.Event(), week_plan("split-saves-a-voyage")
    tracker = Tracker(
        week_network("split-saves-a-voyage"), 120, stop, lambda _, better: better and stop.set()
    )
    solver.run(tracker.network, replace(MIP, start=start), tracker)
    assert (tracker.best.plan, tracker.proved) == (start, False)


def test_a_large_week_is_declined():
    draft = week_draft("second-voyage")
    draft["ports"][1]["import_teu"] = 100_000
    result = solve(network := network_of(draft), MIP)
    assert (result.plan, result.report.status, is_quick(network)) == (None, "declined", False)
    assert "12,000" in result.report.notes[0]


def test_cargo_that_is_aboard_already_is_declined():
    network = network_of(week_draft("second-voyage"))
    result = solve(replace(network, aboard=np.zeros(max(len(network.sources), 1), dtype=np.int64)), MIP)
    assert (result.plan, result.report.status) == (None, "declined")
    assert "already aboard" in result.report.notes[0]


def priced(draft, factor, one_fee=None):
    draft = deepcopy(draft)
    for row in (draft["settings"], *draft["ports"], *draft["vessels"], *draft["trucking"]):
        row |= {column: min(row[column] * factor, 1e9) for column in MONEY & set(row)}
    if one_fee:
        draft["vessels"].append(draft["vessels"][0] | {"id": "dear", "cost_per_nm": one_fee, "count": 1})
    return draft


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("factor", "one_fee"), [(1e-8, None), (1e7, None), (1e-6, 1e9)])
def test_no_false_optimum_at_extreme_costs(seed, factor, one_fee):
    for tiny, best in ((oracle.tiny_draft, oracle.best_outcome), (tiny_week, best_outcome)):
        draft = priced(tiny(seed), factor, one_fee)
        assert proved(network_of(draft)) == about(best(draft))
