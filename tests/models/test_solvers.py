"""Every solver against the known cases and the brute-force oracle."""

from functools import cache

import pytest

from core.evaluate import evaluate
from models.options import Options
from models.solve import solve
from tests.cases import EXPECTED, case_draft, case_network, network_of
from tests.oracle import best_outcome, tiny_draft

SEEDS = range(100, 160)


@cache
def tiny(seed):
    draft = tiny_draft(seed)
    return network_of(draft), best_outcome(draft)


def solved(network, solver):
    result = solve(network, Options(solver, seconds=120, iterations=2000, threads=1))
    schedule = evaluate(network, result.plan)
    assert schedule.is_legal
    return schedule, result.report


def assert_best(network, solver, left_teu, cost):
    schedule, report = solved(network, solver)
    assert schedule.left_teu == pytest.approx(left_teu, abs=1e-6)
    assert schedule.cost == pytest.approx(cost, abs=0.01, rel=1e-4 if solver == "mip" else 0)
    assert report.bound is None or report.bound <= cost + 0.01
    if solver == "mip":
        assert report.status == "optimal"


@pytest.mark.parametrize("name", EXPECTED)
def test_the_oracle_knows_the_cases(name):
    assert best_outcome(case_draft(name)) == pytest.approx(EXPECTED[name], abs=0.01)


def test_the_tiny_scenarios_are_of_both_kinds():
    overloaded = sum(tiny(seed)[1][0] > 0 for seed in SEEDS)
    assert len(SEEDS) / 4 < overloaded < len(SEEDS) * 3 / 4


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("solver", ["mip", "cg"])
def test_the_best_plan_of_each_case(solver, name):
    assert_best(case_network(name), solver, *EXPECTED[name])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("solver", ["mip", "cg"])
def test_the_best_plan_of_tiny_scenarios(solver, seed):
    network, best = tiny(seed)
    assert_best(network, solver, *best)


@pytest.mark.parametrize("name", EXPECTED)
def test_two_stage_plans_each_case_legally(name):
    schedule, _ = solved(case_network(name), "two-stage")
    assert schedule.left_teu >= EXPECTED[name][0] - 1e-6


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_two_stage_plans_tiny_scenarios_legally(seed):
    network, (left_teu, cost) = tiny(seed)
    schedule, _ = solved(network, "two-stage")
    assert schedule.left_teu > left_teu + 1e-6 or schedule.cost >= cost - 0.01
