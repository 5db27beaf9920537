"""The master of a full fleet."""

import itertools
import math

import numpy as np
import pytest

from core.evaluate import evaluate, evaluate_voyage
from core.generator import Recipe, generate
from core.plan import Call, Voyage
from models.cg.kernels.partition import Partition, choose
from models.cg.master import Duals
from models.cg.packing import Packer, routes_of
from models.options import Options
from models.search.budget import Deadline
from models.search.columns import Columns
from models.search.layout import Layout
from models.search.searcher import Searcher
from models.solve import solve
from models.tracker import Tracker
from tests.cases import network_of


def overloaded(ports, sources, counts, scale=1):
    draft = generate(Recipe(ports, sources, seed=2)).to_draft()
    draft["vessels"] = [row | {"count": count} for row, count in zip(draft["vessels"], counts, strict=True)]
    draft["sources"] = [row | {"teu": round(row["teu"] * scale, 6)} for row in draft["sources"]]
    return network_of(draft)


@pytest.mark.parametrize("seed", range(40))
def test_the_choice_is_the_best_of_all_sets_of_columns(seed):
    random = np.random.default_rng(seed)
    room, rents = np.array([1] * 7 + [2]), random.choice([0, 1, 5, 30], 8).astype(float)
    columns = [sorted(random.choice(8, random.integers(1, 4), replace=False)) for _ in range(10)]
    costs = np.sort(random.uniform(0, 6, len(columns)))

    def value(chosen):
        used = np.bincount([row for at in chosen for row in columns[at]], minlength=len(room))
        return costs[list(chosen)].sum() + (room - used) @ rents if (used <= room).all() else math.inf

    box = Partition.boxed()
    tree = box[0]
    tree.row_count, tree.below = len(room), 1000
    tree.rows["room"][: len(room)], tree.rows["rent"][: len(room)] = room, rents
    choose(box, np.concatenate(columns), np.cumsum([0, *map(len, columns)]), costs, 10**6)
    sets = (chosen for size in range(9) for chosen in itertools.combinations(range(len(columns)), size))
    assert value(tree.chosen[: tree.chosen_count]) == pytest.approx(min(map(value, sets)))


@pytest.mark.parametrize("scale", [1, 1.1, 1.003])
def test_a_routes_loadings_are_legal_and_none_is_below_its_floor(scale):
    network = overloaded(5, 9, (1, 1, 0), scale)
    layout = Layout(network)
    searcher = Searcher(layout, seed=0)
    routes = routes_of(layout, searcher.columns_of(searcher.build()))
    duals, deadline = Duals(1000 * layout.stop_teu, np.zeros(2)), Deadline(Tracker(network, 600), math.inf)
    columns, floors = Packer(searcher).load(routes, Columns.none(), duals, 1.0, deadline)
    assert len(columns) > 10
    for voyage, cost in zip(layout.to_plan(columns.to_stops()).voyages, columns.rows["cost"], strict=True):
        timed, violations = evaluate_voyage(network, voyage)
        assert (violations, timed.costs.total) == ([], pytest.approx(cost))

    for route, floor in zip(layout.to_plan(routes.to_stops()).voyages, floors, strict=True):
        for sources in itertools.combinations([source.id for source in network.sources], 3):
            calls = (*route.calls[:-1], Call(route.calls[-1].port, sources))
            timed, violations = evaluate_voyage(network, Voyage(route.vessel, calls))
            if not violations:
                handled = sum(call.on_teu + call.off_teu for call in timed.calls)
                assert timed.costs.total - 1000 * handled >= floor - 1e-6


def test_a_full_fleet_is_filled_exactly_and_the_run_repeats():
    network = overloaded(10, 28, (2, 1, 1))
    first, again = (solve(network, Options(seconds=600, iterations=6000)) for _ in range(2))
    schedule = evaluate(network, first.plan)
    assert schedule.left_teu == network.export_teu.sum() - 550 == first.report.least_left_teu
    assert first.plan == again.plan and first.report.details["master_improvements"] > 0
