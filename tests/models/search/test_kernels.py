"""The kernels' fast copy of the rules, held to the evaluator."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.evaluate import evaluate, evaluate_voyage
from core.generator import Recipe, generate
from core.network import build_network
from core.plan import Call, Plan, Voyage
from core.plan.schedule import Rule
from models.search.budget import Span
from models.search.kernels.restart import restart
from models.search.layout import Layout
from models.search.penalties import Stance
from models.search.searcher import Cooling, Searcher
from models.tracker import Tracker
from tests.cases import network_of
from tests.oracle import tiny_draft


def searched(network, seed, steps, stance=Stance.ADAPT):
    searcher = Searcher(Layout(network), seed)
    first = searcher.build()
    searcher.penalties.calibrate(first.cost)
    if not searcher.layout.size:
        return searcher, first
    found = searcher.improve(first.voyages, Span(steps), Cooling(1, 0.1), stance, Tracker(network, 600), id)
    return searcher, found


def assert_agrees(searcher, found):
    layout = searcher.layout
    schedule = evaluate(layout.network, layout.to_plan(found.voyages))
    assert schedule.is_legal
    assert found.cost == pytest.approx(schedule.cost, abs=1e-6)
    out_of_reach_teu = layout.network.total_teu - layout.stop_teu.sum()
    assert found.left_teu + out_of_reach_teu == pytest.approx(schedule.left_teu, abs=1e-6)

    columns = searcher.take_columns()
    for voyage, cost in zip(layout.to_plan(columns.to_stops()).voyages, columns.rows["cost"], strict=True):
        timed, violations = evaluate_voyage(layout.network, voyage)
        assert not violations
        assert cost == pytest.approx(timed.costs.total, abs=1e-6)


@given(seed=st.integers(0, 10**6), stance=st.sampled_from(Stance))
@settings(max_examples=80)
def test_every_plan_and_column_costs_what_the_evaluator_says(seed, stance):
    assert_agrees(*searched(network_of(tiny_draft(seed)), seed, 200, stance))


@pytest.mark.parametrize("costs", ["study", "market"])
def test_so_do_those_of_a_full_size_network(costs):
    searcher, found = searched(build_network(generate(Recipe(30, 80, seed=3, costs=costs))), 0, 3000)
    assert found.left_teu == 0
    assert_agrees(searcher, found)


@given(seed=st.integers(0, 10**6), data=st.data())
@settings(max_examples=150)
def test_a_penalty_is_charged_exactly_when_the_evaluator_finds_that_rule_broken(seed, data):
    """On one voyage with all the cargo, in any order, so that there is nothing left to place."""
    network = network_of(tiny_draft(seed))
    layout = Layout(network)
    loads = {port: [] for port in range(1, layout.port_count) if layout.import_teu[port]}
    for source, costs in enumerate(layout.lane_cost):
        if ports := [port for port, cost in enumerate(costs) if math.isfinite(cost)]:
            loads.setdefault(data.draw(st.sampled_from(ports)), []).append(network.sources[source].id)
    if not loads:
        return
    order = data.draw(st.permutations(sorted(loads)))
    voyage = Voyage("", tuple(Call(network.ports[port].id, tuple(loads[port])) for port in order))
    searcher, stops = Searcher(layout, 0), layout.to_stops(Plan((voyage,)))
    searcher.penalties.use(Stance.ADAPT)
    restart(searcher.box, stops.stops, stops.vessels, False)

    ours = searcher.record.trial.voyages[0]
    timed, violations = evaluate_voyage(
        network, replace(voyage, vessel=network.vessels[layout.vessels[ours.vessel]].id)
    )
    rules = {violation.rule for violation in violations}
    assert rules <= {Rule.CAPACITY, Rule.WINDOW, Rule.DEADLINE, Rule.LEG}
    assert ours.cost == pytest.approx(timed.costs.total, abs=1e-6)
    assert ours.over_teu == pytest.approx(max(-timed.spare_teu, 0), abs=1e-6)
    assert (ours.late_h > 0) == bool(rules - {Rule.CAPACITY})
