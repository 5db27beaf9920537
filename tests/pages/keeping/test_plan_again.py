"""Planning again keeps the better plan, the voyage numbers and the locks, and says what it did."""

from core.plan import Call, Plan, Voyage
from core.scenario.parsing import parse_scenario
from models.jobs import Request
from models.options import Options
from pages.parts.plan.again import locked_numbers
from tests.pages.keeping.tabs import PATIENCE_S, press, rerun, said
from tests.pages.showing.test_pages import figures, visit
from tests.work import CHEAP, DEAR, draft, result


def plan_again(app, queue, saved):
    press(app, "Plan again")
    queue.wait(queue.jobs(saved.id)[-1].id, PATIENCE_S)
    return rerun(app)


def solver_box(app):
    return app.selectbox(key="solver.name")


def test_a_dearer_plan_does_not_replace_the_current_one_unless_it_is_chosen(workspace, queue):
    cells = draft()
    cells["vessels"][0] |= {"fixed_cost": 0, "cost_per_nm": 0}
    cells["vessels"].append(cells["vessels"][0] | {"id": "own", "count": 1})
    cells["vessels"][0] |= {"fixed_cost": 1000}
    saved, best = workspace.add(parse_scenario(cells)), Plan((Voyage("own", (Call("A"),)),))
    workspace.plans.save(saved.id, saved.inputs, result(best, status="optimal"))
    app = visit("plan.py", saved)
    solver_box(app).set_value("two-stage")
    plan_again(app, queue, saved)
    extra = 260 - saved.inputs.schedule(best).cost
    assert f"Two-stage found none better. Its plan costs ¥{extra:.0f} more" in said(app.markdown)
    assert (workspace.plans.current(saved.id).plan, solver_box(app).value) == (best, "cg")

    press(app, "Use the new plan")
    assert (figures(app)["Total cost"], solver_box(app).value) == ("¥260", "two-stage")


def test_moves_by_hand_are_not_dropped_in_silence(week, workspace, queue):
    workspace.plans.save(week.id, week.inputs, result(DEAR, "hand"))
    app = plan_again(visit("plan.py", week), queue, week)
    assert "does not keep its moves.** It costs ¥80 less (23.5%)" in said(app.markdown)
    press(app, "Go back to it")
    assert workspace.plans.current(week.id).plan == DEAR


def test_unchanged_voyages_keep_their_numbers(week, workspace):
    one, two, three, other = (Voyage("V100", (Call(port),)) for port in "ABCD")
    request = Request(workspace, week.id, week.inputs, Options(), follows=Plan((one, two, three)))
    assert request.renumbered(result(Plan((three, one, other)))).plan == Plan((one, other, three))


def test_a_voyage_that_cannot_keep_its_number_is_named(week, workspace, queue):
    idle = Voyage("V100", ())
    workspace.plans.save(week.id, week.inputs, result(Plan((idle, idle, *CHEAP.voyages))))
    assert "Numbers change: voyage 3 becomes 1." in said(
        plan_again(visit("plan.py", week), queue, week).markdown
    )


def test_locked_voyages_are_marked_and_a_missing_one_is_told_of(week, workspace):
    workspace.edit(week.id, week.revision, locked=CHEAP.voyages)
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    app = visit("plan.py", week)
    assert "Locked" in app.radio[0].options[1]
    workspace.plans.save(week.id, week.inputs, result(DEAR, "hand"))
    assert "Locked voyages that this plan does not sail: 1 of 1" in said(rerun(app).warning)
    assert locked_numbers(Plan(CHEAP.voyages * 2), CHEAP.voyages) == {1}
