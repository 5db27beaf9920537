import pytest

from core.plan import Plan
from core.scenario.parsing import parse_scenario
from pages.parts.charts.gaps import GapBar, gap_chart
from tests.pages.keeping.tabs import PATIENCE_S, compare_tab, press, rerun, said
from tests.work import CHEAP, DEAR, draft, result


@pytest.fixture
def compared(workspace, week):
    def compared(mip):
        for found in (result(CHEAP), result(DEAR, "two-stage"), mip):
            workspace.plans.save(week.id, week.inputs, found, "compare", 10)
        return compare_tab(week.id)

    return compared


def finish(queue, scenario_id):
    return [queue.wait(job.id, PATIENCE_S) for job in queue.jobs(scenario_id)]


def test_all_three_run_cold_with_the_locks_and_leave_the_plan_alone(queue, workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR, "hand"))
    workspace.edit(week.id, week.revision, locked=CHEAP.voyages)
    app = press(compare_tab(week.id), "Run all three")
    asked = [job.request.options for job in finish(queue, week.id)]
    assert [(each.solver, each.start, each.locked) for each in asked] == [
        (solver, None, CHEAP.voyages) for solver in ("cg", "two-stage", "mip")
    ]
    assert said(rerun(app).metric).split() == ["¥260"] * 3
    assert workspace.plans.current(week.id).plan == DEAR
    press(app, "Use this plan")
    assert workspace.plans.current(week.id).plan == CHEAP


@pytest.mark.parametrize(
    ("mip", "badge", "sentence"),
    [
        (result(CHEAP, "mip", "optimal"), "Proved optimal", "Gap1: column generation is level."),
        (result(DEAR, "mip"), "Ran out of time", "is 23.53% cheaper (MIP: ran out of time)."),
        (result(Plan(), "mip"), "Leaves 20 TEU behind", "No Gap1: the plans carry different cargo"),
        (result(None, "mip", "no_plan"), "No plan found in the time", "No Gap1: a solver has no plan"),
        (result(None, "mip", "declined", notes=("Too large.",)), "Did not attempt it", "Too large."),
    ],
)
def test_each_outcome_of_the_mip_is_marked(compared, mip, badge, sentence):
    app = compared(mip)
    assert badge in said(app.markdown) and sentence in said(app.caption)
    assert "Gap2: column generation is 23.53% cheaper." in said(app.caption)
    assert len(app.get("deck_gl_json_chart")) == 2


def test_a_comparison_is_marked_once_the_scenario_changes(compared, workspace, week):
    app = compared(result(DEAR, "mip"))
    workspace.edit(week.id, week.revision, draft(import_teu="wrong"))
    assert "out of date" in said(rerun(app).warning) and "import_teu" in said(app.error)
    assert app.button(key="compare.start").disabled


def test_one_scenario_alone_says_what_to_do(week):
    assert "nothing to compare" in said(compare_tab(week.id, compare="Scenarios").info)


def test_scenarios_in_a_table_and_two_in_full(queue, workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    variant = workspace.add_variant(week.id, name="<b>x</b>")
    workspace.plans.save(variant.id, variant.inputs, result(DEAR))
    workspace.edit(variant.id, variant.revision, draft(import_teu=150))
    app = compare_tab(variant.id, compare="Scenarios")
    table = app.dataframe[0].value
    assert list(table["Scenario"]) == ["Week", "<b>x</b>"]
    assert table["Note"][1] == "Plan out of date" and list(table["Cost (CNY)"].isna()) == [False, True]
    press(app, "Plan 1 scenario")
    finish(queue, variant.id)
    assert rerun(app).dataframe[0].value["Against the first"][1] == -80
    assert len(app.get("deck_gl_json_chart")) == 2


def test_a_chosen_scenario_that_is_deleted_leaves_the_table(workspace, week):
    gone, _ = (workspace.add_variant(week.id, name=name) for name in ("Gone", "Kept"))
    app = compare_tab(week.id, compare="Scenarios", among=["Gone", "Kept"])
    assert list(app.dataframe[0].value["Scenario"]) == ["Gone", "Kept"]
    workspace.delete(gone.id)
    assert list(rerun(app).dataframe[0].value["Scenario"]) == ["Kept"]


def test_costs_in_different_currencies_are_not_subtracted(workspace, week):
    cells = draft("Abroad")
    cells["settings"]["currency"] = "EUR"
    for saved in (week, workspace.add(parse_scenario(cells))):
        workspace.plans.save(saved.id, saved.inputs, result(DEAR))
    table = compare_tab(week.id, compare="Scenarios").dataframe[0].value
    assert list(table["Currency"]) == ["CNY", "EUR"] and "Against the first" not in table


def test_the_gap_chart_hatches_caveats_and_leaves_missing_gaps_out_of_the_mean():
    chart = gap_chart(
        [GapBar("001", 4), GapBar("001", -1, "stopped on time"), GapBar("<b>x</b>", None, "declined")]
    )
    plain, hatched, missing, mean = chart.data
    assert (plain.y, hatched.y, hatched.marker.pattern.shape) == ((4,), (-1,), "/")
    assert (missing.x, mean.name) == ((2,), "Mean 1.50%")
    assert chart.layout.xaxis.ticktext == ("001", "001", "&lt;b&gt;x&lt;/b&gt;")
