import pytest
from streamlit.testing.v1 import AppTest

from core.plan import Plan
from core.scenario.columns import COLUMNS
from core.whatif.editing.tables import TableEdit, edit_table
from core.whatif.levers import LEVERS, Lever, pull
from pages.parts.whatif import levers
from pages.parts.whatif.frames import Layout
from tests.pages.keeping.tabs import PATIENCE_S, SHELL, press, rerun, said, tab
from tests.pages.showing.examples import delta, shuttles
from tests.river import PLAN, river, voyage

SPLIT = Plan((voyage("V100", R="A"), voyage("V100", X="", Z="BC")))


def what_if(scenario_id):
    app = AppTest.from_file(SHELL, default_timeout=PATIENCE_S)
    app.query_params["scenario"] = scenario_id
    app.run().switch_page("what_if.py").query_params["scenario"] = scenario_id
    return rerun(app)


def pick(app, key, value):
    app.session_state[key] = value
    return rerun(app)


def open_rongqi_late(app):
    pick(app, "whatif.target.ports.True", "R").number_input(key="whatif.amount.opening").set_value(6)
    return press(app, "Apply")


def test_a_lever_opens_a_what_if_says_what_breaks_and_can_be_undone(workspace, planned):
    app = open_rongqi_late(what_if(planned.id))
    assert "Rongqi opens Mon 1 Mar 14:00, was 08:00" in said(app.markdown)
    assert "Voyage 1 reaches Xiaolan 2.5 h after it closes" in said(app.markdown)
    assert workspace.get(planned.id).inputs.key == planned.inputs.key
    assert "Rongqi opens" not in said(press(app, "Reset").markdown)
    assert "Rongqi opens" in said(press(app, "Undo").markdown)
    assert "Rongqi opens" not in said(press(app, "Undo").markdown)


def test_apply_takes_a_port_that_was_chosen_after_the_button_was_drawn(planned):
    app = what_if(planned.id)
    app.selectbox(key="whatif.target.ports.True").set_value("R")
    assert "Rongqi opens Mon 1 Mar 10:00, was 08:00" in said(press(app, "Apply").markdown)
    assert "Xiaolan opens" not in said(app.markdown)


def test_every_lever_is_offered_and_acts_or_says_why_not(workspace, planned):
    assert sorted(kind for kinds in levers.GROUPS.values() for kind in kinds) == sorted(LEVERS)
    app = what_if(planned.id)
    for group, kinds in levers.GROUPS.items():
        for kind in kinds:
            before = workspace.scenarios()[0].inputs.key
            app.session_state["whatif.group"] = group
            press(pick(app, f"whatif.kind.{group}", kind), "Apply")
            assert (workspace.scenarios()[0].inputs.key != before) != bool(app.warning), kind


def test_re_plan_waits_for_a_baseline_and_then_starts_from_it(unplanned, give_plan, asked):
    app = press(open_rongqi_late(what_if(unplanned.id)), "Re-plan")
    assert {request.scenario_id for request in asked} == {unplanned.id}
    give_plan(unplanned, PLAN)
    rerun(what_if(app.query_params["scenario"]))  # a reload, and one run more
    request, _ = (request for request in asked if request.scenario_id != unplanned.id)
    assert (request.options.start, request.inputs.network.open_h[1]) == (PLAN, 14)


def test_locks_and_the_price_of_change_reach_the_solver_after_a_reload(workspace, planned, asked):
    app = open_rongqi_late(what_if(planned.id))
    app.multiselect[0].set_value(app.multiselect[0].options)
    next(box for box in rerun(app).number_input if "saves more" in box.label).set_value(250)
    assert "release 1 lock**: Voyage 1: V200 to Rongqi → Xiaolan" in said(rerun(app).markdown)
    press(what_if(workspace.scenarios()[0].id), "Re-plan")
    assert [(request.options.locked, request.options.change_cost, request.purpose) for request in asked] == [
        (PLAN.voyages, 250, "plan"),
        (PLAN.voyages, None, "alternative"),
    ]


def test_the_difference_its_notes_and_a_better_baseline(workspace, planned, give_plan):
    variant = workspace.add_variant(planned.id, pull(river(), Lever("opening", 6, "R")))
    give_plan(variant, SPLIT, "A lock was released.")
    app = what_if(variant.id)
    assert (app.metric[0].value, said(app.warning)) == ("¥3\\,210", "A lock was released.")
    assert "B (70 TEU) trucks to Zhuhai" in said(app.markdown)
    assert "works without your changes too, and then saves ¥460" in said(app.markdown)
    press(app, "Make it the baseline plan")
    assert workspace.baseline(variant.id).plan.plan == SPLIT
    assert "own plan costs ¥3,210" in said(pick(what_if(variant.id), "whatif.view", "Tables").markdown)
    assert "Out of date" in said(open_rongqi_late(app).warning)


def test_the_impossible_is_flagged(workspace, planned):
    variant = workspace.add_variant(planned.id, pull(river(), Lever("exports", 300, "A")))
    assert "No plan can carry everything" in said(what_if(variant.id).markdown)


def test_every_view_copes_with_wrong_cells(workspace, planned):
    draft = edit_table(river(), TableEdit("ports", {1: {"close_h": -2}, 2: {"id": None}}, added=[{"lat": 5}]))
    draft = edit_table(draft, TableEdit("vessels", deleted=[0, 1]))
    draft = edit_table(draft, TableEdit("trucking", added=[{"port": "nowhere"}]))
    app = what_if(workspace.add_variant(planned.id, draft).id)
    assert "Ports, row 2 (Rongqi), column Closes: is before the scenario's start" in said(app.markdown)
    assert app.button(key="whatif-replan").disabled
    assert said(press(pick(app, "whatif.group", "Fleet"), "Apply").warning) == "Choose a vessel type."
    pick(app, "whatif.view", "Difference")
    pick(app, "whatif.view", "Tables")
    for table in COLUMNS:
        assert len(pick(app, "whatif.table", table).dataframe) == 1


def test_a_long_table_is_shown_a_port_at_a_time(workspace, planned):
    draft = river()
    draft["ports"] += [{"id": f"P{number}"} for number in range(66)]
    ids = [port["id"] for port in draft["ports"]]
    draft["sailing"] = [{"from": a, "to": b, "nm": 5} for at, a in enumerate(ids) for b in ids[:at]]
    app = pick(what_if(workspace.add_variant(planned.id, draft).id), "whatif.view", "Tables")
    assert len(pick(app, "whatif.table", "sailing").dataframe[0].value) == 69


@pytest.mark.parametrize(
    ("draft", "typed", "shown"),
    [(river(), "2027-03-02T01:30:00.000", "2027-03-01 08:00:00"), ({**river(), "settings": {}}, 25.5, "8.0")],
)
def test_times_are_dates_when_there_is_a_start(draft, typed, shown):
    layout = Layout(draft, "ports")
    assert str(layout.frame(draft["ports"])["open_h"][1]) == shown
    assert layout.cells({"open_h": typed, "close_h": None, "id": " 001 "}) == {
        "open_h": 25.5, "close_h": None, "id": "001",
    }  # fmt: skip


def adjusting():
    from pages.parts.whatif.adjust import adjust_panel

    adjust_panel()


def choose(app, label, value):
    next(box for box in app.selectbox if box.label == label).set_value(value)
    return rerun(app)


def test_a_hand_move_is_priced_applied_and_undone(workspace, planned):
    app = choose(tab(adjusting, planned.id), "Source", "A")
    assert app.dataframe[0].value.to_numpy().tolist()[0] == ["Xiaolan", "+¥120", "On voyage 1"]
    assert "¥3,790 (+¥120), and every rule holds" in said(choose(app, "To port", "X").success)
    press(app, "Apply move")
    assert workspace.plans.current(planned.id).plan.allocation["A"] == "X"
    press(tab(adjusting, planned.id), "Undo move")
    assert workspace.plans.current(planned.id).plan == PLAN


def test_a_hand_move_names_the_rules_that_it_breaks(planned):
    app = pick(tab(adjusting, planned.id), "adjust.move", "Move a call")
    choose(choose(app, "Call", "1.0"), "To voyage", "1")
    assert "Zhuhai, which takes vessels up to 100 TEU" in said(app.error)
    choose(choose(pick(app, "adjust.move", "Change a vessel"), "Voyage", "1"), "Vessel", "V100")
    assert "with 130 TEU on a vessel of 100 TEU" in said(app.error)
    assert "Xiaolan closes Mon 1 Mar 12:30" in app.dataframe[0].value.to_numpy()[0]


def test_a_large_what_if_is_mapped_a_few_voyages_at_a_time(workspace, give_plan):
    network, _ = delta(40, 40)
    baseline = workspace.add(network.scenario)
    give_plan(baseline, shuttles(network))
    give_plan(variant := workspace.add_variant(baseline.id), shuttles(network))
    groups = next(box for box in what_if(variant.id).selectbox if "Large plans" in box.label).options
    assert groups[0].startswith("Voyages 1, 2, 3, 4, 5, 6, 7 and 8 on") and groups[5:] == ["All voyages"]


def test_a_what_if_made_in_chinese_reads_in_english(workspace, planned):
    app = what_if(planned.id)
    app.query_params["lang"] = "zh"
    pick(app, "whatif.target.ports.True", "R").number_input(key="whatif.amount.opening").set_value(6)
    name = "Rongqi 开放时间为 3月1日周一 14:00"
    assert f"{name}，原为 08:00" in said(press(app, "应用").markdown)
    assert name in app.selectbox[0].options
    app.session_state["whatif.group"] = "Booking"
    assert "出口" in pick(app, "whatif.view", "Tables").selectbox(key="whatif.booking.way").options
    assert "Rongqi opens Mon 1 Mar 14:00" in what_if(workspace.scenarios()[0].id).selectbox[0].options
