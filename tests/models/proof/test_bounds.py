"""The bound that `cg` reports: never above the optimum, and up to it given enough work."""

import threading
from dataclasses import replace

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import build_network
from core.plan import Plan
from models.cg.epochs import Epochs
from models.options import Options
from models.proof import prover
from models.solve import solve
from tests.cases import EXPECTED, case_network, network_of
from tests.oracle import best_outcome, tiny_draft

ENOUGH = Options(seconds=600, iterations=10**6, threads=1)
PROVE = replace(ENOUGH, start=Plan(), prove=True)


@pytest.fixture(autouse=True)
def no_search_first(monkeypatch):
    """So that the tree has to find the optimum from a greedy plan, and cannot just confirm it."""
    monkeypatch.setattr(Epochs, "glance", lambda epochs: None)


@pytest.fixture(scope="module")
def network():
    return build_network(generate(Recipe(9, 16, seed=3)))


@pytest.fixture(scope="module")
def optimum(network):
    result = solve(network, Options("mip", seconds=600, threads=1))
    assert result.report.status == "optimal"
    return evaluate(network, result.plan)


@pytest.mark.parametrize("seed", range(200, 300))
def test_the_bound_meets_the_brute_force_optimum(seed):
    draft = tiny_draft(seed)
    network, (left_teu, cost) = network_of(draft), best_outcome(draft)
    result = solve(network, PROVE)
    schedule, report = evaluate(network, result.plan), result.report
    assert report.bound <= cost + 1e-6
    if schedule.left_teu == pytest.approx(left_teu, abs=1e-6):
        assert report.bound == pytest.approx(cost, rel=1e-4, abs=1e-6)
        assert schedule.cost == pytest.approx(cost, abs=0.01)
        assert left_teu or report.status == "optimal"
    else:
        assert report.status == "feasible"


@pytest.mark.parametrize("name", EXPECTED)
def test_the_bound_of_each_case(name):
    assert solve(case_network(name), ENOUGH).report.bound == pytest.approx(
        EXPECTED[name][1], rel=1e-4, abs=0.01
    )


def test_the_bound_rises_to_the_optimum_and_never_passes_it(network, optimum):
    bounds = [solve(network, replace(PROVE, iterations=cap)).report.bound for cap in range(0, 4000, 500)]
    report = solve(network, PROVE).report
    known = [bound for bound in [*bounds, report.bound] if bound is not None]
    assert bounds[0] is None
    assert len(set(known)) > 2
    assert known == sorted(known)
    assert optimum.cost * (1 - 2e-4) <= report.bound <= optimum.cost
    assert (report.status, report.bound_history[-1].bound) == ("optimal", report.bound)
    assert report.details["proof_nodes"] > 1


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_timed_solve_stops_once_it_is_proved(network, optimum, threads):
    result = solve(network, Options(seconds=10**6, threads=threads))
    assert result.report.status == "optimal"
    assert result.report.bound <= optimum.cost
    assert evaluate(network, result.plan).cost == pytest.approx(optimum.cost, rel=1e-4)


def test_stop_keeps_the_bound_so_far(network):
    stop, shown = threading.Event(), []

    def stop_at_first_bound(progress):
        if progress.bound is not None:
            shown.append(progress.bound)
            stop.set()

    report = solve(network, PROVE, stop_at_first_bound, stop).report
    assert (report.status, report.stopped, report.bound) == ("feasible", True, shown[0])


def test_with_a_lock_the_bound_covers_the_plans_that_keep_it(network, optimum):
    locked = solve(network, Options("two-stage", iterations=200, seconds=600)).plan.voyages[:1]
    by_mip = solve(network, Options("mip", seconds=600, threads=1, locked=locked))
    report = solve(network, replace(PROVE, locked=locked)).report
    assert report.bound == pytest.approx(evaluate(network, by_mip.plan).cost, rel=2e-4)
    assert report.bound > optimum.cost
    assert report.locked_voyages == 1


def test_a_plan_from_the_proof_takes_a_free_source_of_no_teu(network):
    draft = network.scenario.to_draft()
    draft["sources"].append(draft["sources"][0] | {"id": "empty", "teu": 0})
    with_empty = network_of(draft)
    result = solve(with_empty, PROVE)
    assert len(result.report.history) > 1
    assert not evaluate(with_empty, result.plan).left_sources


def test_a_replan_that_avoids_changes_has_no_bound(network, optimum):
    report = solve(network, replace(PROVE, start=optimum.plan, change_cost=100)).report
    assert (report.status, report.bound) == ("feasible", None)
    assert "avoids changes" in report.notes[0]


def test_a_round_too_large_to_price_gets_the_relaxations_bound():
    network = build_network(generate(Recipe(66, 80, seed=1)))
    result = solve(network, replace(PROVE, iterations=1000))
    assert 0 < result.report.bound <= evaluate(network, result.plan).cost
    assert "proof_nodes" not in result.report.details


def test_the_mip_gives_the_bound_where_pricing_cannot(network, optimum, monkeypatch):
    monkeypatch.setattr(prover, "MOST_PORTS", 5)
    monkeypatch.setattr(prover, "_RELAXED_AFTER", 0)
    report = solve(network, replace(PROVE, start=optimum.plan, iterations=None)).report
    assert report.status == "optimal"
    assert "proof_nodes" not in report.details
    assert report.bound == pytest.approx(optimum.cost, rel=2e-4)
