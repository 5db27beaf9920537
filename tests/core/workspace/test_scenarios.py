from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import numpy as np
import pytest

from core.errors import InputError
from core.scenario.parsing import parse_scenario
from core.workspace import Conflict, Missing, Workspace, data_folder, open_workspace
from core.workspace import workspace as module
from tests.cases import EXPECTED, case_draft
from tests.work import CHEAP, DEAR, draft, imports_of, result, scenario


def rows(workspace, table):
    with workspace.database.transaction() as db:
        return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_every_case_comes_back_as_it_was_saved(workspace, tmp_path):
    cases = [parse_scenario({**case_draft(name), "settings": {"name": name}}) for name in EXPECTED]
    ids = [workspace.add(case).id for case in cases]
    reopened = Workspace(tmp_path)
    assert [reopened.get(id_).inputs.scenario for id_ in ids] == cases


def test_the_setting_moves_the_workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("FEEDERPLAN_DATA", str(tmp_path / "南沙 ?#%" / "work"))
    open_workspace().add(scenario())
    assert (tmp_path / "南沙 ?#%" / "work" / "workspace.sqlite").is_file()
    monkeypatch.setenv("FEEDERPLAN_DATA", "")
    assert data_folder().name == "feederplan"


@pytest.mark.parametrize("name", ["'; DROP TABLE scenarios; --", "=2+3", "001", "南沙 },{ <b>x</b>"])
def test_a_name_stays_text(workspace, week, tmp_path, name):
    workspace.rename(week.id, name)
    assert Workspace(tmp_path).get(week.id).inputs.scenario.name == name


def test_names_are_neither_blank_nor_shared(workspace, week):
    other = workspace.add(scenario())
    assert other.name == other.inputs.scenario.name == "Week (2)"
    for name in ("  ", "Week"):
        with pytest.raises(InputError):
            workspace.rename(other.id, name)
    assert workspace.rename(week.id, " Week ").name == "Week"


def test_opening_the_same_scenario_again_adds_nothing(workspace, week):
    changed = workspace.add(scenario(import_teu=30), reuse=True)
    assert changed.id != week.id
    assert workspace.add(scenario(), reuse=True).id == week.id
    assert workspace.add(scenario(import_teu=30), reuse=True).id == changed.id
    assert workspace.add(scenario("Another week"), reuse=True).id != week.id


def test_the_last_opened_is_remembered(workspace, week):
    workspace.mark_opened(week.id)
    workspace.add(scenario("Later"))
    assert workspace.last_opened().id == week.id


@pytest.mark.parametrize(
    ("cell", "kept"), [("many", "many"), (np.int64(-3), -3), (datetime(2027, 3, 1), "2027-03-01T00:00:00")]
)
def test_a_wrong_cell_stays_to_be_corrected(workspace, week, tmp_path, cell, kept):
    workspace.edit(week.id, week.revision, draft(import_teu=cell) | {"whatif": {"a": 1}})
    saved = Workspace(tmp_path).get(week.id)
    assert (imports_of(saved), saved.inputs.draft()["whatif"]) == (kept, {"a": 1})
    assert saved.fingerprint is saved.inputs.scenario is saved.inputs.network is None
    assert [(fault.index, fault.column) for fault in saved.inputs.faults] == [(1, "import_teu")]
    with pytest.raises(InputError):
        workspace.add_variant(week.id)


def test_undo_takes_back_cells_and_locks_but_not_the_name(workspace, week):
    saved = workspace.edit(week.id, week.revision, draft("Ignored", 30))
    saved = workspace.edit(saved.id, saved.revision, locked=DEAR.voyages)
    assert (saved.name, saved.locked, saved.undo_steps) == ("Week", DEAR.voyages, 2)
    workspace.rename(saved.id, "Renamed")
    saved = workspace.undo(saved.id, saved.revision)
    assert (imports_of(saved), saved.locked) == (30, ())
    saved = workspace.undo(saved.id, saved.revision)
    assert (imports_of(saved), saved.inputs.scenario.name) == (20, "Renamed")
    assert workspace.undo(saved.id, saved.revision).revision == saved.revision


def test_an_edit_that_changes_nothing_is_no_step(workspace, week):
    saved = workspace.edit(week.id, week.revision, week.inputs.draft(), locked=())
    assert (saved.revision, saved.undo_steps) == (week.revision, 0)


def test_old_undo_steps_go_with_their_drafts(workspace, week, monkeypatch):
    monkeypatch.setattr(module, "MOST_UNDO_STEPS", 3)
    for teu in range(1, 8):
        week = workspace.edit(week.id, week.revision, draft(import_teu=teu))
    assert (week.undo_steps, rows(workspace, "drafts")) == (3, 4)


def test_a_stale_revision_overwrites_nothing(workspace, week):
    workspace.edit(week.id, week.revision, draft(import_teu=30))
    with pytest.raises(Conflict, match="another tab"):
        workspace.edit(week.id, week.revision, draft(import_teu=40))
    with pytest.raises(Conflict):
        workspace.undo(week.id, week.revision)
    assert imports_of(workspace.get(week.id)) == 30


def test_of_edits_made_at_once_exactly_one_wins(week, tmp_path):
    def edit(teu):
        try:
            return imports_of(Workspace(tmp_path).edit(week.id, week.revision, draft(import_teu=teu)))
        except Conflict:
            return None

    with ThreadPoolExecutor(6) as pool:
        winners = list(filter(None, pool.map(edit, range(1, 7))))
    assert winners == [imports_of(Workspace(tmp_path).get(week.id))]


def test_a_variant_keeps_the_baseline_that_it_branched_from(workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    variant = workspace.add_variant(week.id, draft(import_teu=30))
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    workspace.edit(week.id, week.revision, draft(import_teu=50))
    baseline = workspace.baseline(variant.id)
    assert (baseline.inputs.scenario, baseline.plan.plan) == (scenario(), DEAR)
    workspace.refresh_baseline(variant.id)
    assert workspace.baseline(variant.id).plan.plan == CHEAP
    assert workspace.baseline(week.id) is None


def test_a_baseline_takes_a_later_plan_only_if_it_is_for_the_same_cells(workspace, week):
    variant = workspace.add_variant(week.id)
    edited = workspace.edit(week.id, week.revision, draft(import_teu=50))
    workspace.plans.save(week.id, edited.inputs, result(DEAR))
    assert workspace.baseline(variant.id).plan is None
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    assert workspace.baseline(variant.id).plan.plan == CHEAP


def test_a_copy_has_the_plans_and_goes_its_own_way(workspace, week):
    variant = workspace.add_variant(week.id, draft(import_teu=30), "Late")
    workspace.plans.save(variant.id, variant.inputs, result(CHEAP))
    copy = workspace.copy(variant.id)
    workspace.delete(variant.id)
    assert (copy.name, copy.parent_id, imports_of(copy)) == ("Copy of Late", week.id, 30)
    assert workspace.plans.current(copy.id).plan == CHEAP


def test_deleting_takes_variants_and_plans_and_leaves_nothing(workspace, week):
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    variant = workspace.add_variant(workspace.add_variant(week.id, draft(import_teu=30)).id)
    workspace.edit(variant.id, variant.revision, draft(import_teu=40))
    workspace.delete(week.id)
    with pytest.raises(Missing):
        workspace.get(variant.id)
    assert {rows(workspace, table) for table in ("plans", "undo_steps", "drafts", "chunks")} == {0}


def test_edits_to_a_large_scenario_store_little(workspace, week, tmp_path):
    ids, lengths = [f"P{number}" for number in range(110)], np.random.default_rng(0)
    cells = draft()
    cells["ports"] = [{"id": id_, "role": "feeder" if id_ != "P0" else "hub"} for id_ in ids]
    cells["sailing"] = [
        {"from": one, "to": other, "nm": lengths.uniform(1, 99)}
        for one in ids
        for other in ids
        if one < other
    ]
    empty = workspace.database.path.stat().st_size
    week = workspace.edit(week.id, week.revision, cells)
    once = workspace.database.path.stat().st_size - empty
    assert once < len(week.inputs.text) / 3
    for _ in range(5):
        cells["sailing"].insert(3000, cells["sailing"].pop(0))
        week = workspace.edit(week.id, week.revision, cells)
    assert workspace.database.path.stat().st_size - empty < 2 * once
    assert Workspace(tmp_path).get(week.id).inputs.draft() == cells


def test_a_network_is_built_once_and_only_so_many_are_kept(workspace, week, monkeypatch):
    network = week.inputs.network
    assert workspace.get(week.id).inputs.network is network
    monkeypatch.setattr("core.workspace.inputs.RecentInputs.MOST_BYTES", 0)
    for teu in range(1, 6):
        workspace.add(scenario(import_teu=teu))
    assert workspace.get(week.id).inputs.network is not network
