"""`cg` and `two-stage` on weeks, against the known cases and the brute-force oracle."""

import pytest

from core.errors import InputError
from core.evaluate import evaluate
from models.options import Options
from models.solve import solve
from tests.cases import WEEK_EXPECTED, network_of, week_network
from tests.week_oracle import best_outcome, tiny_week, with_margins, with_priorities


def solved(network, solver="cg", **options):
    result = solve(network, Options(solver, **{"seconds": 120, "iterations": 6000, "threads": 1, **options}))
    schedule = evaluate(network, result.plan)
    assert schedule.is_legal
    return schedule, result.report


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_the_best_plan_of_each_case(name):
    schedule, report = solved(week_network(name))
    assert (schedule.left_teu, schedule.cost) == pytest.approx(WEEK_EXPECTED[name], abs=0.01)
    assert report.bound is None or report.bound <= schedule.cost + 0.01


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_two_stages_carry_as_much(name):
    schedule, _ = solved(week_network(name), "two-stage")
    assert schedule.left_teu == pytest.approx(WEEK_EXPECTED[name][0], abs=0.01)
    assert schedule.cost >= WEEK_EXPECTED[name][1] - 0.01


@pytest.mark.parametrize("seed", range(60))
def test_the_best_plan_of_tiny_weeks(seed):
    draft = tiny_week(seed)
    draft = [draft, draft, with_margins(draft, seed), with_priorities(draft, seed)][seed % 4]
    schedule, _ = solved(network_of(draft))
    assert (schedule.left_teu, schedule.cost) == pytest.approx(best_outcome(draft), abs=0.01)


def test_the_method_as_published_refuses_a_week_and_says_why():
    with pytest.raises(InputError, match="plans one round of sailings"):
        solve(week_network(next(iter(WEEK_EXPECTED))), Options(as_published=True))
