from datetime import datetime

import numpy as np
import pytest

from core.evaluate import evaluate
from core.plan import Improvement, Tightening
from pages.parts.charts import costs
from pages.parts.charts.clock import time_axis
from pages.parts.charts.convergence import convergence
from pages.parts.charts.loads import loads
from pages.parts.charts.ports import by_day
from pages.parts.charts.timeline import timeline
from pages.parts.charts.timeline.drawing import WINDOW
from pages.parts.charts.timeline.spans import AT_HUB, HANDLING, SAILING, WAITING
from pages.parts.focus import Focus
from tests.cases import case_network, network_of
from tests.pages.showing.examples import HOSTILE_PLAN, delta, hostile_draft, shuttles


@pytest.fixture(scope="module")
def planned():
    network, plan = delta(12, 25)
    return network, evaluate(network, plan)


def traces(chart):
    return {trace.name: trace for trace in chart.data}


def test_costs_add_up(planned):
    network, schedule = planned
    assert sum(costs.by_kind(network, schedule).data[0].x) == pytest.approx(schedule.cost)
    chart = costs.by_vessel(network, schedule)
    stacked = np.sum([trace.y for trace in chart.data], axis=0)
    assert stacked == pytest.approx([voyage.costs.total for voyage in schedule.voyages])
    assert chart.layout.xaxis.tickvals == chart.data[0].x


def test_loads_are_the_evaluators(planned):
    network, schedule = planned
    chart = loads(network, schedule, schedule.voyages)
    aboard = [teu for v in schedule.voyages for teu in (v.import_teu, *(call.aboard_teu for call in v.calls))]
    assert np.add(chart.data[0].y, chart.data[1].y) == pytest.approx(aboard)
    assert traces(chart)["Capacity"].y[::3] == tuple(v.vessel.capacity_teu for v in schedule.voyages)
    assert "Overloaded" not in traces(chart)


def test_the_timeline_accounts_for_every_hour(planned):
    network, schedule = planned
    chart = timeline(network, schedule)
    bars = [trace for trace in chart.data if trace.type == "bar" and trace.base]
    assert {trace.legendgroup for trace in bars} == {WINDOW, SAILING, WAITING, HANDLING, AT_HUB}
    for row, voyage in enumerate(schedule.voyages):
        hours = [x for trace in bars for x, y in zip(trace.x, trace.y, strict=True) if y == row]
        assert sum(hours) == pytest.approx(voyage.back_h - voyage.load_h, abs=0.3)
    assert "Late" not in traces(chart)


def test_broken_rules_are_marked():
    late, full = case_network("deadline-out-of-reach"), case_network("source-too-large")
    assert "Late" in traces(timeline(late, evaluate(late, shuttles(late))))
    schedule = evaluate(full, shuttles(full))
    assert "Overloaded" in traces(loads(full, schedule, schedule.voyages))


def test_names_are_escaped():
    network = network_of(hostile_draft())
    schedule = evaluate(network, HOSTILE_PLAN)
    charts = [loads(network, schedule, schedule.voyages[:count]) for count in (1, 2)]
    charts += [timeline(network, schedule, focus) for focus in (Focus(), Focus((1,)))]
    for chart in [*charts, costs.by_vessel(network, schedule), by_day(network, schedule.voyages)]:
        spec = str(chart.to_dict()["data"]) + str(chart.layout.to_plotly_json())
        assert "&lt;" in spec
        assert "<b>x" not in spec
        assert "<i>" not in spec


def test_convergence_keeps_partial_plans_off_the_line():
    history = [Improvement(0.1, 50, 20), Improvement(0.2, 120, 0), Improvement(1, 100, 0)]
    line, partial = convergence(history, "CNY", seconds=5).data
    _, bound = convergence(history, "CNY", bound=90).data
    assert (line.x, line.y) == ((0.2, 1, 5), (120, 100, 100))
    assert partial.y == (50,)
    assert bound.name == "Proved lower bound, ¥90"


def test_a_weak_early_bound_or_plan_does_not_flatten_the_chart():
    history = [Improvement(0.1, 2000, 0), Improvement(1, 1000, 0)]
    bounds = [Tightening(0.5, 100), Tightening(2, 980), Tightening(8, 990.9)]
    chart = convergence(history, "CNY", seconds=5, bounds=bounds)
    line, bound = chart.data
    assert (bound.x, bound.y, line.x[-1]) == ((0.5, 2, 8, 8), (100, 980, 990.9, 990.9), 8)
    assert bound.name == "Proved lower bound, ¥990"
    low, high = chart.layout.yaxis.range
    assert 970 < low < 990 and 1000 < high < 1060


def test_the_time_axis_ticks_at_round_clock_times():
    axis = time_axis(datetime(2027, 3, 1, 7, 30), 0, 24, ticks=4)
    assert axis["tickvals"] == [4.5, 10.5, 16.5, 22.5]
    assert axis["ticktext"] == ["12:00<br><b>Mon 1 Mar</b>", "18:00", "00:00<br><b>Tue 2 Mar</b>", "06:00"]
    assert time_axis(None, 0, 1e9)["ticktext"][0] == "00:00<br><b>Day 1</b>"
