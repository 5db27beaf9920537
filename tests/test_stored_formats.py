"""What planners stored with any release must open whole. Never rewrite these files: add the next format's."""

import io
import json
import shutil

import openpyxl
import pytest

from core.evaluate import evaluate
from core.files import layout, writing
from core.files.plan_json import plan_json
from core.files.reading import read_plan, read_scenario
from core.files.writing import scenario_json
from core.network import build_network
from core.orders import orders_of
from core.workspace import Workspace
from core.workspace.sent import Sent
from tests.cases import DATA
from tests.core.files.reading.making import unzipped

FORMATS = DATA / "formats"
SCENARIO = json.loads((FORMATS / "scenario-1.json").read_text(encoding="utf-8"))
PLAN = json.loads((FORMATS / "plan-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["scenario-1.json", "scenario-1.xlsx", "plan-1.xlsx", "plan-1.zip"])
def test_a_stored_scenario_opens_with_every_cell(name):
    assert read_scenario(FORMATS / name).scenario.to_draft() == SCENARIO


@pytest.mark.parametrize("name", ["plan-1.json", "plan-1.xlsx", "plan-1.zip"])
def test_a_stored_plan_opens_at_its_cost(name):
    network = build_network(read_scenario(FORMATS / "scenario-1.json").scenario)
    schedule = evaluate(network, read_plan(FORMATS / name))
    assert schedule.is_legal
    assert schedule.cost == pytest.approx(PLAN["cost"]["total"], abs=0.01)
    assert [source.id for source in schedule.left_sources] == [
        left["id"] for left in PLAN["unserved"]["sources"]
    ]


def format_2(stem):
    return json.loads((FORMATS / f"{stem}-2.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["scenario-2.json", "scenario-2.xlsx", "plan-2.xlsx", "plan-2.zip"])
def test_a_stored_week_opens_with_every_cell(name):
    assert read_scenario(FORMATS / name).scenario.to_draft() == format_2("scenario")


@pytest.mark.parametrize("name", ["plan-2.json", "plan-2.xlsx", "plan-2.zip"])
def test_a_stored_weeks_plan_opens_with_its_cost_and_times(name):
    network, stored = build_network(read_scenario(FORMATS / "scenario-2.json").scenario), format_2("plan")
    schedule = evaluate(network, read_plan(FORMATS / name))
    assert schedule.is_legal
    assert (schedule.cost, schedule.left_teu) == pytest.approx((stored["cost"]["total"], stored["left_teu"]))
    assert [v.end_h for v in schedule.voyages] == pytest.approx([v["end_h"] for v in stored["voyages"]])


def test_a_stored_workspace_keeps_its_week_and_the_orders_that_were_sent(tmp_path):
    shutil.copy(FORMATS / "workspace-2.sqlite", tmp_path / "workspace.sqlite")
    workspace = Workspace(tmp_path)
    (saved,) = workspace.scenarios()
    plan = workspace.plans.current(saved.id)
    assert saved.inputs.scenario.to_draft() == format_2("scenario")
    assert plan.plan == read_plan(FORMATS / "plan-2.json")
    assert Sent(workspace.database).last(saved.id).orders == orders_of(plan.network, plan.schedule)


# What version 0.1.0 wrote at commit ec32a8d: a scenario, and a what-if of it with Shilong shut.
RELEASE = FORMATS / "ec32a8d"
BASE, WHAT_IF = "113e038755", "12872819a5"
FINGERPRINTS = {BASE: "f25a4d0a81f7722cd0e466dd", WHAT_IF: "376b70d5bd2aaa5dca189e8d"}
PLANS = {"plan-proved": (BASE, 2), "plan-left": (WHAT_IF, 3)}  # the scenario and id of each in the workspace


def released_json(stem):
    return json.loads((RELEASE / f"{stem}.json").read_text(encoding="utf-8"))


@pytest.fixture
def workspace(tmp_path):
    shutil.copy(RELEASE / "workspace.sqlite", tmp_path)
    return Workspace(tmp_path)


@pytest.mark.parametrize(
    "name", ["scenario.json", "scenario.xlsx", "scenario.zip", "plan-proved.xlsx", "plan-proved.zip"]
)
def test_a_released_scenario_keeps_its_cells_its_fingerprint_and_its_json(name):
    scenario = read_scenario(RELEASE / name).scenario
    assert scenario.to_draft() == released_json("scenario")
    assert scenario.fingerprint == FINGERPRINTS[BASE]
    assert scenario_json(scenario) == (RELEASE / "scenario.json").read_bytes()


def test_the_released_template_opens_as_its_example():
    assert read_scenario(RELEASE / "template.xlsx").scenario.fingerprint == "de8ecea87d2e36714b6b3be3"


@pytest.mark.parametrize("suffix", ["json", "xlsx", "zip"])
@pytest.mark.parametrize("stem", PLANS)
def test_a_released_plan_opens_with_its_cost_and_what_it_left(stem, suffix):
    scenario = read_scenario(RELEASE / f"{stem}.{suffix.replace('json', 'zip')}").scenario
    assert scenario.fingerprint == FINGERPRINTS[PLANS[stem][0]]
    stored, plan = released_json(stem), read_plan(RELEASE / f"{stem}.{suffix}")
    schedule = evaluate(build_network(scenario), plan)
    assert plan == read_plan(RELEASE / f"{stem}.json")
    assert schedule.is_legal
    assert (schedule.cost, schedule.left_teu) == pytest.approx((stored["cost"]["total"], stored["left_teu"]))
    for kind, left in (("ports", schedule.left_ports), ("sources", schedule.left_sources)):
        assert [one.id for one in left] == [one["id"] for one in stored["unserved"][kind]]


@pytest.mark.parametrize("stem", PLANS)
def test_a_released_plan_is_written_as_the_same_json(workspace, stem):
    saved = workspace.plans.get(PLANS[stem][1])
    assert plan_json(saved.network, saved.result) == (RELEASE / f"{stem}.json").read_bytes()


def contents(workbook):
    """Each sheet's cells, and the help and checks on them."""
    return {
        sheet.title: (
            list(sheet.values),
            [(rule.sqref, rule.prompt, rule.error) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(io.BytesIO(workbook))
    }


def test_format_1_workbooks_are_written_as_the_release_wrote_them(workspace):
    saved = workspace.plans.get(PLANS["plan-proved"][1])
    written = {
        "template": writing.template_workbook("round"),
        "scenario": writing.scenario_workbook(saved.network.scenario),
    }
    for stem, workbook in written.items():
        assert contents(workbook) == contents((RELEASE / f"{stem}.xlsx").read_bytes()), stem


def test_a_format_1_plan_keeps_every_cell_of_its_own_sheets_in_its_place(workspace):
    saved = workspace.plans.get(PLANS["plan-proved"][1])
    written = contents(writing.plan_workbook(saved.network, saved.result))
    released = contents((RELEASE / "plan-proved.xlsx").read_bytes())
    stops, checks = written[layout.SCHEDULE]
    written[layout.SCHEDULE] = [row[:-2] for row in stops], checks  # without the latest start and the vessel
    assert list(written) == list(released)
    assert [written[name] for name in layout.PLAN_SHEETS] == [released[name] for name in layout.PLAN_SHEETS]
    as_csv = writing.plan_csv(saved.network, saved.result)
    assert unzipped(as_csv) == unzipped((RELEASE / "plan-proved.zip").read_bytes())


def test_a_released_workspace_keeps_its_plans_and_bounds(workspace):
    assert workspace.database.set_aside is None
    found = {
        saved.id: (
            saved.result.report.name,
            saved.purpose,
            saved.result.report.status,
            round(saved.schedule.cost, 2),
            saved.schedule.left_teu,
            saved.result.report.bound and round(saved.result.report.bound, 2),
            saved.result.report.locked_voyages,
        )
        for scenario_id in FINGERPRINTS
        for saved in workspace.plans.history(scenario_id)
        if not saved.out_of_date and saved.totals.costs.total == pytest.approx(saved.schedule.cost)
    }
    assert found == {
        1: ("two-stage", "compare", "feasible", 73_808.22, 0, None, 0),
        2: ("mip", "plan", "optimal", 73_808.22, 0, 73_808.22, 0),
        3: ("cg", "plan", "optimal", 73_653.86, 78, 73_653.86, 1),
        4: ("hand", "plan", "feasible", 77_593.85, 78, 73_653.86, 1),
    }
    assert [workspace.plans.current(scenario_id).id for scenario_id in FINGERPRINTS] == [2, 4]
    assert workspace.plans.get(3).proof.seconds > 0


def test_a_released_workspace_keeps_its_what_if_with_its_baseline_locks_and_edits(workspace):
    for saved in workspace.scenarios():
        assert saved.fingerprint == saved.inputs.scenario.fingerprint == FINGERPRINTS[saved.id]
    base, what_if, baseline = workspace.get(BASE), workspace.last_opened(), workspace.baseline(WHAT_IF)
    assert base.inputs.scenario.to_draft() == released_json("scenario")
    assert (what_if.name, what_if.parent_id, what_if.undo_steps) == ("Shilong shut", BASE, 3)
    assert (baseline.plan.id, baseline.inputs.fingerprint) == (2, base.fingerprint)
    assert what_if.locked == baseline.plan.plan.voyages[:1]
    for _ in range(3):
        what_if = workspace.undo(WHAT_IF, what_if.revision)
    assert (what_if.fingerprint, what_if.locked) == (base.fingerprint, ())
