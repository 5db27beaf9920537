"""The Delays tab, with the study's solves made in the test's own process."""

import pytest

from core.scenario.parsing import parse_scenario
from models.studies import background
from tests.models.studies.helpers import run
from tests.models.studies.test_punctuality import TOGETHER, tight
from tests.pages.keeping.tabs import press, rerun, said
from tests.pages.showing.test_pages import figures, open_tab, planned


@pytest.fixture
def app(workspace, monkeypatch):
    def resume(saved):
        (saved.folder / "record.json").write_bytes(run(saved.study, saved.folder).to_json())

    monkeypatch.setattr(background.SavedStudy, "resume", resume)
    return open_tab(planned(workspace, parse_scenario(tight()), TOGETHER), "Delays")


def pressed(app, label):
    app.session_state["plan.detail"] = "Delays"
    return open_tab(press(app, label), "Delays")


def pick(app, margins):
    (saved,) = background.saved_studies()
    app.session_state[f"plan.price.{saved.folder.name}"] = margins
    return open_tab(app, "Delays")


def test_a_point_sets_the_margins_and_brings_its_plan(app, workspace):
    assert "the chance that all goes to time is 2" in said(app.caption)
    app = pick(pressed(app, "Show the price of punctuality"), (20, 2))
    assert "20 TEU more stay behind" in said(app.warning)
    app = pressed(pick(app, (10, 1)), "Apply to this scenario")
    assert (figures(app)["Total cost"], figures(app)["Margins"]) == ("¥2,040", "10%, 1 h")

    app = pressed(app, "Leave as late as the margins allow")
    (saved,) = workspace.scenarios()
    assert [voyage.not_before_h for voyage in workspace.plans.current(saved.id).plan.voyages] == [0.75, 0.75]
    pressed(pick(app, (0, 0)), "Open as a what-if")
    assert (workspace.scenarios()[0].parent_id, workspace.scenarios()[0].name) == (saved.id, "No margins")


def test_other_assumptions_keep_the_plan_current(app, workspace):
    next(box for box in app.number_input if box.label.startswith("A stay")).set_value(0.5)
    assert figures(pressed(app, "Save and test again"))["All goes to time"] == "100%"
    assert not workspace.plans.current(workspace.scenarios()[0].id).out_of_date


def test_the_schedule_has_leave_by_and_slack(app):
    table = open_tab(rerun(app), "Schedule").dataframe[0].value
    assert (table["Leave by"][0], list(table["Slack (h)"][1:3])) == ("day 1, 01:30", [1.5, 1.5])
    assert table["Latest start"][1] == "day 1, 03:00"
