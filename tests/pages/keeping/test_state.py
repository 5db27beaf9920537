import sqlite3
from contextlib import closing

import streamlit as st

from core.generator.samples import SAMPLES
from core.workspace import Workspace, data_folder
from pages.parts import state
from pages.parts.callbacks import once
from pages.parts.whatif import as_week
from tests import disks
from tests.pages.keeping.tabs import press, rerun, said, tab
from tests.work import DEAR, draft, imports_of, scenario


def page():
    st.text(state.opened().name)
    for teu in (30, 40):
        st.button(f"Set {teu}", on_click=state.edit, args=(draft(import_teu=teu),))
    st.button("Undo", on_click=state.undo)
    st.button("Upload", on_click=state.open_new, args=(scenario("Uploaded"), DEAR))
    st.button("Branch", on_click=state.open_what_if, args=(draft(import_teu=150), "More", DEAR))
    st.button("Delete", on_click=state.delete, args=(state.opened(),))


def test_a_first_visit_opens_the_first_sample_once(workspace):
    first, second = tab(page), tab(page)
    (saved,) = workspace.scenarios()
    assert saved.inputs.scenario == next(iter(SAMPLES.values())).load()
    assert first.query_params == second.query_params == {"scenario": saved.id}


def test_a_link_wins_over_the_last_opened_and_outlasts_a_page_switch(workspace, week):
    other = workspace.add(scenario("Other"))
    app = tab(page, week.id)
    tab(page, other.id)
    app.query_params.clear()
    assert (said(rerun(app).text), app.query_params) == ("Week", {"scenario": week.id})
    assert said(tab(page).text) == "Other"


def test_a_click_that_carries_the_url_from_before_stays_on_the_new_scenario(workspace, week):
    app = press(tab(page, week.id), "Branch")
    variant_id = app.query_params["scenario"]
    app.query_params["scenario"] = week.id
    assert press(app, "Set 30").query_params == {"scenario": variant_id}
    assert imports_of(workspace.get(press(app, "Set 40").query_params["scenario"])) == 40
    assert imports_of(workspace.get(week.id)) == 20


def test_a_dead_link_says_so(week):
    app = tab(page, "'; <b>gone</b>")
    assert "has been deleted" in said(app.warning)
    assert app.query_params == {"scenario": week.id}
    assert not rerun(app).warning


def test_edits_in_a_row_all_land(workspace, week):
    app = press(press(press(tab(page), "Set 30"), "Set 40"), "Undo")
    assert not app.warning
    assert imports_of(workspace.get(week.id)) == 30


def test_the_second_of_two_tabs_is_told_and_can_keep_its_version(workspace, week):
    one, other = tab(page), tab(page)
    press(one, "Set 30")
    assert "your last change was not saved" in said(press(other, "Set 40").warning)
    press(other, "Keep my version as a copy")
    assert {saved.name: imports_of(saved) for saved in workspace.scenarios()} == {
        "Week": 30,
        "Copy of Week": 40,
    }
    assert said(other.text) == "Copy of Week"


def test_a_tab_that_has_caught_up_may_edit(workspace, week):
    one, other = tab(page), tab(page)
    press(one, "Set 30")
    assert "changed in another tab" in said(rerun(other).warning)
    assert not press(other, "Set 40").warning
    assert imports_of(workspace.get(week.id)) == 40


def test_an_edit_to_a_scenario_deleted_in_another_tab_lands_nowhere_else(workspace, week):
    kept = workspace.add(scenario("Kept"))
    app = tab(page, week.id)
    workspace.delete(week.id)
    assert "deleted" in said(press(app, "Set 30").warning)
    assert imports_of(workspace.get(kept.id)) == 20


def test_an_upload_and_a_what_if_open_with_their_plans(workspace, week):
    app = press(tab(page), "Upload")
    uploaded = app.query_params["scenario"]
    assert workspace.plans.current(uploaded).result.report.name == "hand"
    variant = workspace.get(press(app, "Branch").query_params["scenario"])
    assert (variant.name, variant.parent_id) == ("More", uploaded)
    assert workspace.plans.current(variant.id).totals.broken_rules
    assert said(press(app, "Delete").text) == "Uploaded"
    assert not app.warning


def test_a_damaged_workspace_is_announced():
    data_folder().mkdir()
    (data_folder() / "workspace.sqlite").write_text("not a workspace" * 20)
    app = tab(page)
    assert "workspace-damaged-" in said(app.warning) and app.text


def test_damage_met_by_an_open_tab_is_announced_once_and_the_page_goes_on(workspace, week):
    app = tab(page)
    workspace.database.path.write_text("not a workspace" * 20)
    warning = said(rerun(app).warning)
    assert warning.count("damaged,") == 1 and str(workspace.database.set_aside) in warning
    assert "deleted" not in warning and app.text and not app.error


def test_on_a_full_disk_edits_stay_under_a_warning_until_they_are_saved(workspace, week, monkeypatch):
    monkeypatch.setattr("core.workspace.database.RETRY_S", 1e6)
    app = tab(page)
    with disks.full():
        press(press(press(app, "Set 30"), "Set 40"), "Undo")
    assert "Changes are not being saved" in said(app.error) and not app.warning
    assert imports_of(workspace.get(week.id)) == 30
    assert workspace.database.write_out() and not rerun(app).error
    assert imports_of(Workspace(data_folder()).get(week.id)) == 30


def test_a_newer_workspace_stops_the_page_with_a_message(workspace):
    with closing(sqlite3.connect(workspace.database.path)) as db:
        db.execute("PRAGMA user_version = 99")
    app = tab(page)
    assert "newer Feederplan" in said(app.error) and not app.text


def test_any_action_on_a_what_if_that_another_tab_deleted_leads_to_its_baseline(workspace, week):
    def careless():
        st.text(state.opened().name)
        st.button("Look", on_click=lambda: state.opened().inputs)

    variant = workspace.add_variant(week.id)
    app = tab(careless, variant.id)
    workspace.mark_opened(workspace.add(scenario("Other")).id)
    workspace.delete(variant.id)
    assert said(press(app, "Look").warning) == (
        "Your last change was not made. "
        "That scenario has been deleted, or was never saved here. This is Week."
    )


def test_a_fragment_that_meets_deleted_work_shows_no_traceback(workspace, week):
    @st.fragment
    def careless():
        if state.opened().parent_id:
            state.workspace().delete(state.opened_id())
        st.text(state.opened().name)

    assert said(tab(careless, workspace.add_variant(week.id).id).text) == "Week"


def test_a_button_acts_once_until_the_page_has_answered(week):
    done = []

    def act():
        done.append(len(done))

    def twice():
        st.button("Apply", on_click=lambda: (once(act)(), once(act)()))

    press(press(tab(twice), "Apply"), "Apply")
    assert done == [0, 1]


def test_a_press_with_other_values_is_no_double_click(week):
    done = []

    def act(which):
        done.append((which, st.session_state["form.hours"]))

    def presses():
        for which, hours in [("A", 2), ("A", 2), ("A", 3), ("B", 3), ("B", 3), ("A", 2)]:
            st.session_state["form.hours"] = hours
            st.session_state["elsewhere"] = object()
            once(act, "form.")(which)

    press(tab(lambda: st.button("Apply", on_click=presses)), "Apply")
    assert done == [("A", 2), ("A", 3), ("B", 3), ("A", 2)]


def test_one_click_plans_a_round_as_a_week_and_keeps_the_round(workspace, week, queue):
    app = press(tab(as_week.button, week.id), "Plan it as a week")
    made = workspace.get(app.query_params["scenario"])
    (job,) = queue.jobs(made.id)
    queue.stop(job.id)
    assert (made.name, job.request.inputs.network.is_week) == ("Week, as a week", True)
    assert not workspace.get(week.id).inputs.network.is_week
