import pytest
import streamlit as st

from models.options import Options
from pages.parts import progress, state
from pages.parts.solver_form import solver_form
from tests.models.jobs.scripted import BOUNDS, LONG_S, Script
from tests.models.jobs.test_solve_queue import with_its_bound
from tests.pages.keeping.tabs import PATIENCE_S, press, rerun, said, tab
from tests.work import CHEAP, DEAR, draft, result, scenario


def page():
    options = st.session_state["options"] = solver_form()
    st.button("Plan", on_click=progress.start, args=(options,))
    progress.watch(preview=lambda network, schedule: st.text(f"Preview of {schedule.cost:.0f}"))


def solving(script, scenario_id):
    app = tab(page, scenario_id)
    app.number_input(key="solver.seed").set_value(int(script))
    return press(rerun(app), "Plan")


def test_a_new_tab_finds_the_solve_and_stops_it_and_no_other_scenario_sees_it(
    queue, workspace, week, monkeypatch
):
    monkeypatch.setattr(progress, "_CHART_AFTER_S", 0)
    solving(Script.UNTIL_STOPPED, week.id)
    (job,) = queue.jobs(week.id)
    with_its_bound(queue, job.id)
    assert not tab(page, workspace.add(scenario("Other")).id).get("progress")
    app = tab(page, week.id)
    assert "Best so far: **¥340** with 1 voyage" in said(app.markdown)
    assert "No plan can be more than 41.2% cheaper" in said(app.markdown)
    assert said(app.text) == "Preview of 340" and app.get("plotly_chart")
    press(app, "Stop")
    queue.wait(job.id, PATIENCE_S)
    assert not rerun(app).get("progress")
    assert workspace.plans.current(week.id).plan == DEAR


def proof_page():
    for seconds in (5, LONG_S):
        st.button(f"Prove {seconds}", on_click=progress.prove, args=(state.plan(), seconds))
    st.button("Take", on_click=state.take_better, args=(state.plan(),))
    progress.watch()


def test_a_proof_is_watched_and_stopped_and_its_better_plan_is_taken_only_when_asked(queue, workspace, week):
    plan_id = workspace.plans.save(week.id, week.inputs, result(DEAR, "two-stage"))
    app = press(tab(proof_page), f"Prove {LONG_S}")
    job_id = with_its_bound(queue, queue.jobs(week.id)[0].id)
    assert "No plan can be more than 41.2% cheaper" in said(rerun(app).markdown)
    press(app, "Stop")
    queue.wait(job_id, PATIENCE_S)
    assert workspace.plans.current(week.id).result.report.bound == BOUNDS[-1]
    press(rerun(app), "Prove 5")
    queue.wait(queue.jobs(week.id)[-1].id, PATIENCE_S)
    assert workspace.plans.current(week.id).id == plan_id
    press(rerun(app), "Take")
    taken = workspace.plans.current(week.id)
    assert (taken.plan, taken.result.report.status) == (CHEAP, "optimal")


@pytest.mark.parametrize(
    ("script", "message"),
    [(Script.NO_PLAN, "found no plan in the time"), (Script.RAISE, "best plan found before that is kept")],
)
def test_a_solve_that_came_to_nothing_says_so(queue, week, script, message):
    app = solving(script, week.id)
    queue.wait(queue.jobs(week.id)[0].id, PATIENCE_S)
    assert message in said(rerun(app).warning, app.error)


def test_a_scenario_with_a_wrong_cell_is_not_solved(queue, workspace, week):
    workspace.edit(week.id, week.revision, draft(import_teu=-1))
    assert "import_teu" in said(solving(Script.FINISH, week.id).warning)
    assert not queue.jobs(week.id)


def test_the_form_passes_locks_and_only_the_settings_of_its_solver(workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    app = tab(page)
    assert app.session_state["options"] == Options()
    workspace.edit(week.id, week.revision, locked=DEAR.voyages)
    app.checkbox(key="solver.start").check()
    app.checkbox(key="solver.published").check()
    assert rerun(app).session_state["options"] == Options(start=DEAR, locked=DEAR.voyages, as_published=True)
    app.selectbox(key="solver.name").select("two-stage")
    rerun(app).number_input(key="solver.gamma").set_value(0.0)
    assert rerun(app).session_state["options"] == Options(
        "two-stage", start=DEAR, locked=DEAR.voyages, gamma=0
    )


def test_a_solve_that_ends_while_the_page_is_drawn_is_not_missed(queue, week):
    def slow_page():
        st.text("Planned" if state.plan() else "Not planned")
        if not queue.jobs(week.id):
            progress.start(Options())
            queue.wait(queue.jobs(week.id)[0].id, PATIENCE_S)
        progress.watch()

    assert said(tab(slow_page).text) == "Planned"
