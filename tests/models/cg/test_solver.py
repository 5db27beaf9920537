import threading
from dataclasses import replace

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.network import build_network
from core.plan import Plan
from models.options import Options
from models.solve import solve
from tests.cases import EXPECTED, case_network


@pytest.fixture(scope="module")
def network():
    return build_network(generate(Recipe(15, 30, seed=5)))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("solver", ["cg", "two-stage"])
def test_a_seed_and_a_cap_repeat_a_run_exactly(network, solver, threads):
    first, again = (solve(network, Options(solver, 600, 7, 1500, threads)) for _ in range(2))
    assert first.plan == again.plan
    assert (first.report.details, first.report.bound) == (again.report.details, again.report.bound)


def test_the_default_method_prices_and_solves_the_master(network):
    report = solve(network, Options(seconds=600, iterations=3000)).report
    assert min(report.details[count] for count in ("pricing_rounds", "columns_priced", "master_rounds")) > 0


def test_a_small_network_settles_long_before_its_cap():
    report = solve(case_network("fleet-too-small"), Options(seconds=600, iterations=10**9, threads=1)).report
    assert report.details["steps"] < 10**6


@pytest.mark.parametrize("as_published", [False, True])
def test_stop_keeps_the_best_plan(network, as_published):
    stop, shown = threading.Event(), []

    def stop_at_first_plan(progress):
        if progress.plan:
            shown.append(progress.plan)
            stop.set()

    result = solve(network, Options(seconds=600, as_published=as_published), stop_at_first_plan, stop)
    assert result.report.stopped
    assert result.plan == shown[-1]
    assert evaluate(network, result.plan).is_legal


# The second look is one of the additions.
@pytest.mark.parametrize("name", [name for name in EXPECTED if name != "overload-needs-a-second-look"])
def test_the_published_method_finds_the_best_plan_of_each_case(name):
    network = case_network(name)
    plan = solve(network, Options(seconds=600, iterations=1000, threads=1, as_published=True)).plan
    schedule = evaluate(network, plan)
    assert (schedule.left_teu, schedule.cost) == pytest.approx(EXPECTED[name])


def test_a_proof_first_mends_a_poor_plan(network):
    options = Options(seconds=600, iterations=0, threads=1, start=Plan(), prove=True)
    greedy, mended = (solve(network, replace(options, iterations=cap)) for cap in (0, 1000))
    assert mended.report.details["proof_nodes"] == 1
    assert evaluate(network, mended.plan).cost < 0.98 * evaluate(network, greedy.plan).cost
