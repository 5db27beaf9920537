"""A week's search keeps the evaluator's rules and costs, repeats, avoids changes, and knows its limits."""

from functools import cache

import pytest

from core.evaluate import evaluate
from core.generator import Recipe, generate
from core.scenario.limits import MOST_VOYAGES
from core.whatif.matching import work_of
from models.cg.week.master import Master
from models.options import Options
from models.search.budget import Deadline, Span
from models.search.runs import Cooling
from models.solve import solve
from models.tracker import Tracker
from models.week.layout import Layout
from models.week.loads import NO_LOADS, cross, to_plan
from models.week.searcher import WeekSearcher
from tests.cases import network_of, week_draft
from tests.week_oracle import tiny_week


@cache
def draft():
    return generate(Recipe(ports=8, sources=60, seed=3, rules="week")).to_draft()


def annealed(searcher, loads=NO_LOADS, steps=1500):
    searcher.calibrate(searcher.build())
    tracker = Tracker(searcher.layout.network, 1e9)
    return searcher.improve(loads, Span(steps), Cooling(0.3, 0.01), tracker, lambda found: None)


def assert_true_to_the_evaluator(layout, found):
    schedule = evaluate(layout.network, to_plan(layout, found.voyages))
    assert schedule.violations == ()
    assert (found.cost, found.left_teu) == pytest.approx((schedule.cost, schedule.left_teu), abs=1e-4)


@pytest.mark.parametrize("seed", range(200, 260))
def test_its_plans_are_legal_and_cost_what_it_says(seed):
    layout = Layout(network_of(tiny_week(seed)))
    searcher = WeekSearcher(layout, seed)
    assert_true_to_the_evaluator(layout, annealed(searcher, steps=400) if layout.size else searcher.build())


def test_children_and_dives_are_mended_into_legal_plans():
    layout = Layout(network_of(draft()))
    searcher = WeekSearcher(layout, 0)
    mother, father = annealed(searcher), annealed(searcher)
    child = cross(layout, mother.voyages, father.voyages, searcher.random)
    assert_true_to_the_evaluator(layout, searcher.build(child))

    deadline = Deadline(Tracker(layout.network, 1e9), 1e9)
    master = Master(layout, searcher.columns_of(mother), searcher.prices.left_price)
    relaxation = master.relax(deadline)
    # Each part pays for a split in the master, the first too.
    assert relaxation.value - layout.split_cost.sum() <= mother.cost + 0.01
    dived = searcher.build(master.dive(deadline, searcher.random))
    assert_true_to_the_evaluator(layout, dived)
    assert dived.cost <= mother.cost + 0.01

    priced = searcher.price(mother, 1.2 * relaxation.worth, 500, 1e9)
    assert priced.costs_beyond(1.2 * relaxation.worth, layout.teu).min() < 0
    assert searcher.build(mother.voyages).cost <= mother.cost + 0.01  # the true prices are back


def planned(scenario, **options):
    network = network_of(scenario)
    result = solve(network, Options(**{"seconds": 600, "iterations": 2500, **options}))
    return evaluate(network, result.plan), result.report


def test_a_run_with_a_cap_repeats_on_two_threads():
    assert planned(draft())[0].plan == planned(draft())[0].plan


def test_a_change_cost_keeps_the_voyages_that_a_cancellation_does_not_touch():
    before, _ = planned(draft())
    gone = before.plan.voyages[0].sources[0]
    edited = {
        **draft(),
        "sources": [row for row in draft()["sources"] if row["id"] != gone],
        "trucking": [row for row in draft()["trucking"] if row["source"] != gone],
    }
    after, _ = planned(edited, start=before.plan, change_cost=1e5, seed=1)
    untouched = {(v.vessel, v.ship, work_of(v)) for v in before.plan.voyages if gone not in v.sources}
    assert untouched <= {(v.vessel, v.ship, work_of(v)) for v in after.plan.voyages}


def test_a_vessel_of_one_teu_fills_the_largest_plan_and_says_so():
    scenario = week_draft("imports-exceed-a-vessel")
    scenario["vessels"] = [{**scenario["vessels"][0], "capacity_teu": 1, "count": None}]
    scenario["ports"] = [
        port | {"import_teu": 5000} if port.get("import_teu") else port for port in scenario["ports"]
    ]
    schedule, report = planned(scenario, iterations=0, threads=1)
    assert len(schedule.voyages) == MOST_VOYAGES and schedule.left_teu > 0
    assert any("as large as one may be" in note for note in report.notes)
