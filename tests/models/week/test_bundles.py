"""A list with one row a box is planned as well as the same cargo in consignments."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.boxes import in_boxes
from core.evaluate import evaluate
from core.generator import Recipe, generate
from models.options import Options
from models.solve import solve
from models.week.bundles import make_bundles
from models.week.layout import Layout
from models.week.loads import NO_LOADS, to_plan
from models.week.searcher import WeekSearcher
from tests.cases import network_of


@cache
def consignments():
    return generate(Recipe(ports=6, sources=24, seed=2, rules="week")).to_draft()


@cache
def boxes():
    return network_of(in_boxes(consignments()))


def solved(network, solver="cg", **options):
    result = solve(
        network, Options(solver, **{"seconds": 120, "iterations": 20_000, "threads": 1, **options})
    )
    schedule = evaluate(network, result.plan)
    assert schedule.is_legal and not schedule.left_teu
    return schedule


def test_consignments_are_not_bundled():
    assert make_bundles(Layout(network_of(consignments()))) is None


def test_a_plan_of_bundles_is_one_of_boxes_at_the_same_cost():
    layout = Layout(boxes())
    bundles = make_bundles(layout)
    assert bundles.size < layout.size / 4
    found = WeekSearcher(bundles, 0).build()
    loads = bundles.unpack(found.voyages)
    schedule = evaluate(layout.network, to_plan(layout, loads))
    assert schedule.is_legal
    assert (schedule.cost, schedule.left_teu) == pytest.approx((found.cost, found.left_teu))
    assert sorted(bundles.pack(loads).tolist()) == sorted(found.voyages.tolist())
    assert not len(bundles.pack(NO_LOADS)) and not len(bundles.unpack(NO_LOADS))


def test_priorities_keep_apart():
    layout = Layout(replace(boxes(), priority=np.arange(len(boxes().sources)) % 2.0))
    bundles = make_bundles(layout)
    assert bundles.teu @ bundles.worth == pytest.approx(layout.teu @ layout.worth)


@pytest.mark.parametrize("solver", ["cg", "two-stage"])
def test_boxes_cost_no_more_than_their_consignments(solver):
    whole = solved(network_of(consignments()), solver)
    assert solved(boxes(), solver).cost <= 1.002 * whole.cost


def test_a_short_search_of_boxes_from_a_plan_is_no_dearer():
    network = boxes()
    first = solved(network, iterations=4000)
    assert solved(network, iterations=300, start=first.plan).cost <= first.cost
