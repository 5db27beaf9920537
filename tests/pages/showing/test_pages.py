"""The Network and Plan pages in their empty, bad and awkward states."""

import pytest
from streamlit.testing.v1 import AppTest

from core.generator.samples import SAMPLES
from core.plan import Call, Plan, Voyage
from core.scenario.parsing import parse_scenario
from pages.parts.network.tables import distance_frame
from tests.cases import case_draft, network_of
from tests.pages.keeping.tabs import PATIENCE_S, SHELL, press, rerun, said
from tests.pages.showing.examples import HOSTILE_PLAN, PORTS, delta, hostile_draft, shuttles
from tests.work import CHEAP, DEAR, draft, result

TABS = (
    "Timeline",
    "Loads",
    "Ports by day",
    "Costs",
    "Schedule",
    "Delays",
    "Cargo",
    "Adjust by hand",
    "Search and history",
)


def visit(page, saved=None):
    app = AppTest.from_file(SHELL, default_timeout=PATIENCE_S)
    if saved:
        app.query_params["scenario"] = saved.id
    return rerun(app.switch_page(page))


def planned(workspace, scenario, plan, **report):
    saved = workspace.add(scenario)
    workspace.plans.save(saved.id, saved.inputs, result(plan, **report))
    return visit("plan.py", saved)


def figures(app):
    return {metric.label: said([metric]) for metric in app.metric}


def open_tab(app, name, key="plan.detail"):
    app.session_state[key] = name
    return rerun(app)


def test_the_first_screen_has_a_network_on_the_map():
    app = visit("network.py")
    assert said(app.title) == next(iter(SAMPLES.values())).title
    assert app.get("deck_gl_json_chart")
    assert figures(app)["Feeder ports"] == "11"


def test_one_click_plans_it(week, queue, workspace):
    app = press(visit("network.py", week), "Plan this network")
    queue.wait(queue.jobs(week.id)[-1].id, PATIENCE_S)
    assert figures(rerun(app.switch_page("plan.py")))["Total cost"] == "¥260"
    assert "See the plan" in [button.label for button in visit("network.py", week).button]


def test_an_overloaded_sample_says_so_before_any_solve():
    app = visit("network.py")
    rerun(app.button(key="open-sample-peak-season").click())
    assert "Not everything can be carried" in said(app.error)
    assert "230 TEU" in said(app.error)


def test_the_generator_opens_a_network_or_says_why_not():
    app = press(visit("network.py"), "Generate")
    assert figures(app)["Feeder ports"] == "14"
    assert "week" in said(app.title) and "with the road" in said(app.title)
    kind = app.selectbox(key="generator.kind")
    kind.select(next(option for option in kind.options if option.startswith("One round")))
    next(box for box in app.number_input if box.label == "Sources").set_value(900)
    assert "Ask for" in said(press(app, "Generate").error)
    assert figures(app)["Feeder ports"] == "14"


def test_the_scenario_s_tables_use_names(workspace):
    app = visit("network.py", workspace.add(parse_scenario(hostile_draft())))
    assert tuple(app.dataframe[0].value["Port"][1:]) == PORTS
    assert app.dataframe[0].value["Closes"][1] == "day 2, 06:00"
    for name, rows in (("Sources", 3), ("Vessels", 1), ("Distances", 10)):
        assert len(open_tab(app, name, "network.table").dataframe[0].value) == rows


def test_estimated_distances_come_first(workspace):
    cells = hostile_draft()
    cells["ports"][4] |= {"lat": 25, "lon": 118}
    cells["sailing"] = [{"from": "H", "to": "P0", "nm": 5}, {"from": "P0", "to": "H", "allowed": False}]
    bases = distance_frame(network_of(cells))["Basis"]
    assert list(bases[:4]) == ["Estimate"] * 4
    assert {"Your own", "Not allowed", "Along the waterways"} == set(bases[4:])
    assert "estimates" in said(visit("network.py", workspace.add(parse_scenario(cells))).warning)


@pytest.mark.parametrize("page", ["network.py", "plan.py"])
def test_a_wrong_cell_is_named(page, week, workspace):
    app = visit(page, workspace.add_variant(week.id, draft(import_teu=-1)))
    assert "ports, row 2, column import_teu" in said(app.error)
    assert not [button for button in app.button if button.label.startswith("Plan") and not button.disabled]


def test_an_unplanned_network_says_what_to_do(week):
    assert "Press **Plan**" in said(visit("plan.py", week).info)


def test_an_out_of_date_plan_is_marked(week, workspace):
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    workspace.edit(week.id, week.revision, draft(import_teu=30))
    app = visit("plan.py", week)
    assert "out of date" in said(app.warning)
    assert figures(app)["Utilisation"] == "5%"  # the 20 TEU that it was made for, one way


def test_cargo_left_behind_has_its_reason(workspace):
    app = planned(workspace, parse_scenario(hostile_draft()), HOSTILE_PLAN, bound=1)
    assert figures(app)["Left behind"] == "500 TEU"
    assert "Exports from www.a.example (500 TEU): " in said(app.warning)
    assert "No plan that leaves as little behind" in said(app.markdown)


@pytest.mark.parametrize(
    ("case", "plan", "complaint"),
    [
        ("nothing-to-carry", Plan(), ""),
        ("count-zero", Plan(), ""),
        (
            "ids-are-text",
            Plan((Voyage("gone", (Call("01"),)), Voyage("100", (Call("1", ("x",)),)))),
            "2 rules",
        ),
    ],
)
def test_every_tab_copes_with_an_empty_or_broken_plan(workspace, case, plan, complaint):
    app = planned(workspace, parse_scenario(case_draft(case)), plan, solver="hand")
    for name in TABS:
        open_tab(app, name)
        assert complaint in said(app.error)
        assert not {"nan", "None", "inf"} & set(said(app.metric, app.caption, app.markdown).split())


def test_focus_narrows_the_tables(workspace):
    app = planned(workspace, parse_scenario(hostile_draft()), HOSTILE_PLAN)
    assert "Tightest\\: " in app.radio[0].proto.captions[1]
    app.radio[0].set_value(2)
    assert list(open_tab(app, "Schedule").dataframe[0].value["Port"][1:3]) == ["@@=x", "001"]
    assert list(open_tab(app, "Cargo").dataframe[0].value["Voyage"]) == [2]


def test_a_large_plan_is_narrowed_by_picking(workspace):
    network, _ = delta(45, 40)
    app = planned(workspace, network.scenario, shuttles(network))
    assert len(app.radio[0].options) == 1 + 40
    assert "And 4 more voyages" in said(app.caption)
    next(box for box in app.selectbox if box.label == "Port").set_value(network.ports[44].id)
    assert list(open_tab(app, "Schedule").dataframe[0].value["Voyage"]) == [44]


def test_an_earlier_plan_can_be_brought_back(week, workspace):
    first = workspace.plans.save(week.id, week.inputs, result(CHEAP))
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    app = open_tab(visit("plan.py", week), "Search and history")
    next(box for box in app.selectbox if box.label == "Show another").set_value(first)
    assert figures(open_tab(app, "Search and history"))["Total cost"] == "¥260"
