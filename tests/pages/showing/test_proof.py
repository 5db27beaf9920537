"""The bound on the Plan, What-if and Compare pages."""

import pytest

from core.plan import LOCKS_NOTE, Plan, Tightening
from tests.pages.keeping.tabs import PATIENCE_S, compare_tab, press, rerun, said
from tests.pages.showing.test_pages import figures, open_tab, planned, visit
from tests.pages.whatif import test_what_if
from tests.work import CHEAP, DEAR, draft, result, scenario


def labels(app):
    return {button.label for button in app.button}


def finish(queue, *scenarios):
    return [queue.wait(job.id, PATIENCE_S) for saved in scenarios for job in queue.jobs(saved.id)]


@pytest.mark.parametrize(
    ("report", "verdict", "detail"),
    [
        ({"status": "optimal", "solver": "mip"}, "Proved optimal.", "MIP found this plan in 1 s."),
        ({"bound": 247}, "No plan can be more than 5% cheaper.", "None costs less than ¥247."),
        ({"bound": 256.6}, "No plan can be more than 1.4% cheaper.", "None costs less than ¥256."),
        ({"bound": 247, "notes": (LOCKS_NOTE,)}, "No plan that keeps the locked voyages can", "¥247."),
        ({"stopped": True}, "Not proved optimal.", "before it was stopped, after 1 s."),
        ({"solver": "hand", "notes": ("A note.",)}, "It keeps every rule.", "A note."),
    ],
)
def test_the_outcome_in_plain_words(workspace, report, verdict, detail):
    app = planned(workspace, scenario(), CHEAP, **report)
    told = said(app.markdown, app.caption)
    assert verdict in told and detail in told and LOCKS_NOTE not in told
    assert ("Prove it" in labels(app)) == ("status" not in report)


def test_only_a_legal_plan_for_the_open_inputs_can_be_proved(workspace, week):
    workspace.plans.save(week.id, week.inputs, result(Plan(CHEAP.voyages * 2), "hand"))
    assert "Prove it" not in labels(app := visit("plan.py", week))
    workspace.plans.save(week.id, week.inputs, result(CHEAP, "hand"))
    assert "Prove it" in labels(rerun(app))
    workspace.edit(week.id, week.revision, draft(import_teu=30))
    assert "Prove it" not in labels(rerun(app))


def test_a_proof_bounds_a_hand_made_plan_and_offers_the_cheaper_one_it_met(queue, workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR, "hand"))
    press(visit("plan.py", week), "Prove it")
    assert finish(queue, week)[0].request.options.seconds == 60
    app = open_tab(visit("plan.py", week), "Search and history")  # as after a reload
    assert figures(app)["Total cost"] == "¥340"
    assert "No plan can be more than 23.6% cheaper." in said(app.markdown)
    assert "It costs ¥260, which saves ¥80." in said(app.markdown)
    assert "Proved lower bound" in app.get("plotly_chart")[0].proto.spec
    press(app, "Use the cheaper plan")
    assert figures(app)["Total cost"] == "¥260" and "Proved optimal." in said(app.markdown)


def test_a_proof_that_gave_no_bound_says_why(workspace, week):
    plan_id = workspace.plans.save(week.id, week.inputs, result(CHEAP))
    workspace.plans.add_proof(plan_id, result(CHEAP, notes=("The network is too large.",)))
    assert "The network is too large." in said(visit("plan.py", week).caption)


@pytest.fixture
def what_if(workspace, week):
    """¥80 dearer than its baseline, with bounds that allow both to cost ¥250."""
    history = (Tightening(1, 250),)
    workspace.plans.save(week.id, week.inputs, result(CHEAP, bound=250, bound_history=history))
    variant = workspace.add_variant(week.id, draft(import_teu=30))
    workspace.plans.save(variant.id, variant.inputs, result(DEAR, bound=240))
    return variant


def test_compare_says_when_a_difference_lies_within_the_gaps(what_if):
    app = compare_tab(what_if.id, compare="Scenarios")
    table = app.dataframe[0].value
    assert list(table["Could save at most"]) == ["3.9%", "29.5%"] and table["Note"][1] == "Too close to call"
    assert "30 TEU" in table["Changes"][1]
    assert "lies within the plans' gaps" in said(app.markdown)
    assert "between -¥20 and +¥90" in said(app.markdown)


def test_a_what_if_and_its_baseline_are_proved_together(queue, workspace, week, what_if):
    app = test_what_if.what_if(what_if.id)
    assert "lies within the plans' gaps" in said(app.markdown)
    press(app, "Prove both")
    assert len(finish(queue, week, what_if)) == 2
    assert workspace.plans.current(what_if.id).plan == DEAR
    press(rerun(app), "Use the cheaper plan")
    assert workspace.plans.current(what_if.id).plan == CHEAP
    assert "gaps" not in said(app.markdown)
