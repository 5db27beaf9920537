import math
from dataclasses import replace

import pytest

from core.evaluate import evaluate, evaluate_voyage
from core.generator import Recipe, generate
from core.network import build_network
from models.cg import published
from models.cg.generation import Generation
from models.cg.master import Master
from models.cg.pricing import find_columns
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Layout
from models.search.searcher import Searcher
from models.tracker import Tracker


@pytest.fixture
def searcher():
    searcher = Searcher(Layout(build_network(generate(Recipe(10, 15, seed=4)))), seed=0)
    searcher.penalties.calibrate(searcher.build().cost)
    return searcher


@pytest.fixture
def no_hurry(searcher):
    return Deadline(Tracker(searcher.layout.network, 600), math.inf)


@pytest.mark.parametrize("warm", [False, True])
def test_pricing_returns_legal_voyages_of_negative_reduced_cost(searcher, no_hurry, warm):
    layout = searcher.layout
    master = Master(layout, carry_all=False, capacity_row=False)
    master.add(searcher.columns_of(searcher.build()))
    relaxation = master.relax(no_hurry)
    relaxation.duals.by_vessel[:] = [-10, -20, -30]
    columns = find_columns(searcher, relaxation.duals, relaxation.basis, no_hurry, 1000, warm)
    assert len(columns) > 5
    assert (relaxation.duals.reduced_costs(columns) < 0).all()
    for voyage, cost in zip(layout.to_plan(columns.to_stops()).voyages, columns.rows["cost"], strict=True):
        timed, violations = evaluate_voyage(layout.network, voyage)
        assert (violations, timed.costs.total) == ([], pytest.approx(cost))


def test_pricing_and_the_master_alone_improve_a_greedy_plan(searcher, no_hurry):
    greedy = searcher.build()
    generation = Generation(searcher, greedy, Columns.none(), replace(published.EFFORT, pricing_steps=2000))
    generation.relax(no_hurry)
    chosen = generation.choose(no_hurry)
    schedule = evaluate(searcher.layout.network, searcher.layout.to_plan(chosen.voyages))
    assert (schedule.is_legal, schedule.left_teu) == (True, 0)
    assert generation.relaxation.value - 1e-6 <= schedule.cost < greedy.cost
