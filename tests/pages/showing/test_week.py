"""What the pages show of a week, and of a round that should be one."""

import json
from datetime import datetime

import pytest

from core.evaluate import evaluate
from core.plan import Call, Part, Plan, Voyage
from core.scenario.columns import Period
from core.scenario.parsing import parse_scenario
from pages.parts import colours, days
from pages.parts.charts.ports import handled
from pages.parts.charts.timeline import timeline
from pages.parts.charts.timeline.spans import CLOSED, HANDLING, spans_of
from pages.parts.focus import Focus
from pages.parts.map import map_deck
from pages.parts.network.tables import hours_table
from pages.parts.plan.warnings import reasons
from tests.cases import network_of, week_draft, week_network, week_plan
from tests.pages.keeping.tabs import PATIENCE_S, compare_tab, press, said
from tests.pages.showing.test_pages import TABS, figures, open_tab, planned
from tests.work import result


def case(name):
    network = week_network(name)
    return network, evaluate(network, week_plan(name))


def carrying(teu, cells):
    return Plan((Voyage(cells["vessels"][0]["id"], (Call.of("A", [Part("S1", teu)]),)),))


def test_a_vessel_s_voyages_share_a_row_and_a_colour():
    network, schedule = case("second-voyage")
    assert len(timeline(network, schedule).layout.yaxis.ticktext) == 1
    paints = colours.by_vessel(network, schedule)
    assert paints[1] == paints[2]
    assert len(set(colours.by_vessel(*case("unloading-delays-next-voyage")).values())) == 2


def test_work_is_drawn_as_pausing_overnight():
    network, schedule = case("work-spans-two-days")
    stay = [span for span in spans_of(network, schedule.voyages[0]) if span.stop == 1][-3:]
    assert [span.kind for span in stay] == [HANDLING, CLOSED, HANDLING]
    assert (stay[1].from_h, stay[1].to_h) == (18, 32)


def test_a_closure_shows_even_where_the_plan_keeps_clear_of_it():
    cells = week_draft("unloading-delays-next-voyage")
    cells["calendar"] = [{"port": "A", "from_h": 0, "to_h": 0.5, "closed": True}]
    network = network_of(cells)
    chart = timeline(network, evaluate(network, week_plan("unloading-delays-next-voyage")))
    assert chart.layout.yaxis.ticktext[0] == "Closures"
    assert any("Closed: A" in tip for trace in chart.data for tip in trace.hovertext or ())


def test_working_hours_and_closures_are_said_as_people_write_them():
    rows = hours_table(week_network("typhoon")).rows
    assert rows[1] == ("A", "08:00–18:00 daily", "day 2, 04:00 to day 3, 04:00")
    assert rows[3] == ("C", "Day and night", None)
    tuesday = datetime(2027, 3, 2, 6)
    shifts = [Period(port="A", from_h=1 + 24 * day, to_h=18 + 24 * day, every_h=168) for day in (0, 1, 2, 5)]
    assert days.working_hours(shifts, tuesday) == "Tue–Thu, Sun 07:00–24:00"


def test_a_port_a_day_or_a_source_picks_its_voyages():
    network, schedule = case("split-across-ports")

    def numbers(**picked):
        return [voyage.number for voyage in Focus(**picked).voyages(network, schedule)]

    assert numbers(port="B") == [2]
    assert numbers(source="S1") == numbers(day=0) == numbers(ship=("V100", 1)) == [1, 2]
    assert numbers(day=1) == numbers(road=True) == []
    assert {key: list(teu) for key, teu in handled(network, schedule.voyages).items()} == {
        (0, 0): [150, 0], (1, 0): [0, 100], (2, 0): [0, 50],
    }  # fmt: skip
    assert days.day_name(0, None) == "Day 1"


def test_the_map_fades_what_is_not_picked_and_can_draw_any_letter():
    network, schedule = case("split-across-ports")
    deck = json.loads(map_deck(network, schedule.plan, Focus(port="B")).to_json())
    layers = {layer["id"]: layer for layer in deck["layers"]}
    assert all(row["tip"].startswith("Voyage 2") for row in layers["voyages"]["data"])
    assert all(row["colour"][3] < 128 for row in layers["flows"]["data"])
    texts = [layer for layer in layers.values() if layer["@@type"] == "TextLayer"]
    assert len(texts) > 1 and {layer["characterSet"] for layer in texts} == {"auto"}


def test_the_road_and_each_part_of_a_split_source_are_shown(workspace):
    app = planned(workspace, parse_scenario(week_draft("overflow-by-road")), week_plan("overflow-by-road"))
    assert (figures(app)["By barge"], figures(app)["Utilisation"]) == ("83%", "50%")
    for name in TABS:
        open_tab(app, name)
    assert all(
        kind in open_tab(app, "Costs").get("plotly_chart")[0].proto.spec for kind in ("Splitting", "By road")
    )
    parts = open_tab(app, "Cargo").dataframe[0].value
    assert sorted(zip(parts["TEU"], parts["Through"], strict=True)) == [(20, "By road"), (100, "A")]


def test_one_reason_is_said_once_with_all_whom_it_holds_back():
    cells = week_draft("overflow-by-road")
    cells["sources"] = [{"id": f"S{number}", "teu": 200, "split_teu": 0} for number in range(20)]
    cells["trucking"] = [{"source": row["id"], "port": "A", "cost_per_teu": 1} for row in cells["sources"]]
    (said_once,) = reasons(network_of(cells), Plan())
    assert said_once.startswith("4,000 TEU in 20 lots") and "S19 (200 TEU)" in said_once


@pytest.mark.parametrize("page", ["plan", "compare"])
def test_cargo_left_by_round_rules_is_said_first_and_one_click_plans_a_week(page, workspace, queue):
    cells = week_draft("imports-exceed-a-vessel")
    cells["settings"]["rules"] = "round"
    scenario = parse_scenario(cells)
    if page == "plan":
        app = planned(workspace, scenario, Plan(), status="optimal", bound=0)
    else:
        saved = workspace.add(scenario)
        workspace.plans.save(saved.id, saved.inputs, result(Plan(), status="optimal", bound=0), "compare")
        app = compare_tab(saved.id)
    read = [said([each]) for each in app.main if each.type in ("warning", "metric", "markdown")]
    assert "**5 TEU is left behind only because this is planned as one round" in read[0]
    (proof,) = (at for at, text in enumerate(read) if "Proved optimal" in text)
    assert "no plan leaves less behind" in read[proof]
    assert any("5 TEU" in text for text in read[1:proof])

    press(app, "Plan it as a week")
    (week,) = (each for each in workspace.scenarios() if each.inputs.network.is_week)
    (job,) = queue.jobs(week.id)
    queue.wait(job.id, PATIENCE_S)


@pytest.mark.parametrize(
    ("teu", "sentence"),
    [(100, "Gap2: column generation is level."), (80, "No Gap2: the plans carry different cargo")],
)
def test_weeks_have_a_gap_only_if_they_leave_the_same_part(workspace, teu, sentence):
    cells = week_draft("overflow-by-road")
    saved = workspace.add(parse_scenario(cells))
    for found in (result(carrying(100, cells)), result(carrying(teu, cells), "two-stage")):
        workspace.plans.save(saved.id, saved.inputs, found, "compare")
    assert sentence in said(compare_tab(saved.id).caption)


def test_a_plan_that_only_lacks_its_margins_is_not_called_unsailable(workspace):
    cells = week_draft("second-voyage")
    cells["settings"]["sailing_margin_pct"] = 50
    app = planned(workspace, parse_scenario(cells), week_plan("second-voyage"))
    assert "keeps every rule, but not with the margins" in said(app.error)
