"""A disk that the system itself refuses to write to, and the work that goes on in memory meanwhile."""

import shutil
import sqlite3
import threading
from contextlib import closing

import pytest

from core.workspace import Conflict, Workspace, WorkspaceError, database
from tests import disks
from tests.core.workspace.test_database import BULKY
from tests.work import CHEAP, DEAR, draft, imports_of, result, scenario

REFUSALS = {
    "full": (lambda folder: disks.full(), "is full"),
    "fills up in mid-save": (
        lambda folder: disks.full(at_bytes=(folder / "workspace.sqlite").stat().st_size + 5000),
        "is full",
    ),
    "read-only": (disks.read_only, "cannot be written to"),
}
refusals = pytest.mark.parametrize(("refusing", "cause"), REFUSALS.values(), ids=REFUSALS)


@pytest.fixture(autouse=True)
def no_tries_but_the_test_s(monkeypatch):
    monkeypatch.setattr(database, "RETRY_S", 1e6)


@pytest.fixture
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("folder")


@pytest.fixture
def workspace(folder):
    return Workspace(folder, carry_on=True)


@refusals
def test_a_program_is_told_and_the_file_stays_whole(folder, week, refusing, cause):
    with refusing(folder):
        workspace = Workspace(folder)
        with pytest.raises(WorkspaceError, match=f"Nothing was saved.*{cause}.*FEEDERPLAN_DATA"):
            workspace.edit(week.id, week.revision, BULKY)
        assert imports_of(workspace.get(week.id)) == 20
    assert [path.name for path in folder.iterdir()] == ["workspace.sqlite"]


@refusals
def test_the_dashboard_works_on_and_saves_it_all_later(folder, workspace, week, refusing, cause):
    with refusing(folder):
        edited = workspace.edit(week.id, week.revision, BULKY)
        plan_id = workspace.plans.save(week.id, edited.inputs, result(DEAR))
        workspace.plans.add_proof(plan_id, result(CHEAP, bound=250))
        variant = workspace.add_variant(week.id, draft(import_teu=40))
        with pytest.raises(Conflict):
            workspace.edit(week.id, week.revision, draft(import_teu=50))
        assert not workspace.database.write_out()
        assert cause in workspace.database.unsaved_because
        assert imports_of(workspace.get(week.id)) == 30
        assert [imports_of(saved) for saved in Workspace(folder).scenarios()] == [20]
    assert workspace.database.write_out() and workspace.database.unsaved_because is None
    reopened = Workspace(folder)
    assert [imports_of(saved) for saved in reopened.scenarios()] == [40, 30]
    assert reopened.baseline(variant.id).plan.result.report.bound == 250
    assert [path.name for path in folder.iterdir()] == ["workspace.sqlite"]


CHANGES = {
    "mark_opened": lambda workspace, week, plan: workspace.mark_opened(week.id),
    "add": lambda workspace, week, plan: workspace.add(scenario("New")),
    "add_variant": lambda workspace, week, plan: workspace.add_variant(week.id),
    "copy": lambda workspace, week, plan: workspace.copy(week.id),
    "undo": lambda workspace, week, plan: workspace.undo(week.id, week.revision),
    "rename": lambda workspace, week, plan: workspace.rename(week.id, "New"),
    "delete": lambda workspace, week, plan: workspace.delete(week.id),
    "save": lambda workspace, week, plan: workspace.plans.save(week.id, week.inputs, result(CHEAP)),
    "add_proof": lambda workspace, week, plan: workspace.plans.add_proof(plan, result(DEAR, bound=1)),
    "choose": lambda workspace, week, plan: workspace.plans.choose(plan),
    "retire_comparison": lambda workspace, week, plan: workspace.plans.retire_comparison(week.id),
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_any_change_can_be_the_first_that_is_refused(workspace, week, change):
    week = workspace.edit(week.id, week.revision, draft(import_teu=30))
    plan = workspace.plans.save(week.id, week.inputs, result(DEAR), "compare")
    with disks.full():
        change(workspace, week, plan)
    assert workspace.database.unsaved_because


def test_with_a_file_in_the_folder_s_place_work_is_saved_by_itself_once_that_goes(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "RETRY_S", 0.01)
    (folder := tmp_path / "data").touch()
    others = set(threading.enumerate())
    workspace = Workspace(folder, carry_on=True)
    (trying,) = set(threading.enumerate()) - others
    week = workspace.add(scenario())
    assert workspace.database.unsaved_because == f"{folder} cannot be written to"
    folder.unlink()
    trying.join(60)
    assert Workspace(folder).get(week.id).inputs.scenario == scenario()


def test_a_file_that_changed_meanwhile_is_not_written_over(folder, workspace, week, tmp_path):
    with disks.full():
        workspace.rename(week.id, "Mine")
    Workspace(folder).rename(week.id, "Theirs")
    assert workspace.database.write_out()
    shutil.copy(workspace.database.saved_apart, tmp_path / "workspace.sqlite")
    assert (workspace.get(week.id).name, Workspace(tmp_path).get(week.id).name) == ("Theirs", "Mine")


def test_a_file_that_another_program_is_reading_is_written_later(folder, workspace, week, monkeypatch):
    monkeypatch.setattr(database, "BUSY_WAIT_S", 0)
    with disks.full():
        workspace.rename(week.id, "Mine")
    with closing(sqlite3.connect(workspace.database.path, isolation_level=None)) as other:
        other.execute("BEGIN")
        other.execute("SELECT * FROM scenarios").fetchall()
        assert not workspace.database.write_out()
    assert workspace.database.write_out() and Workspace(folder).get(week.id).name == "Mine"
