"""`backup` and `restore`, with a workspace open beside them as the dashboard has it."""

import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from typer.testing import CliRunner

from commands.app import app
from core.workspace import Conflict, Workspace, backup, data_folder, schema
from models.studies.background import saved_studies
from tests import disks
from tests.cases import DATA
from tests.work import CHEAP, DEAR, draft, imports_of, result, scenario


def feederplan(line, status=0):
    done = CliRunner().invoke(app, line, catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output


def files_of(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("core.workspace.database.RETRY_S", 1e6)
    shutil.copytree(DATA / "formats" / "studies-1", data_folder() / "studies")
    return Workspace(data_folder(), carry_on=True)


@pytest.fixture
def week(workspace):
    """With a plan, and backed up in b.zip."""
    week = workspace.add(scenario())
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    assert "Backed up 1 scenario, 1 plan and 4 studies" in feederplan("backup b.zip")
    return week


def test_a_backup_brings_everything_to_a_new_folder(week, tmp_path, monkeypatch):
    monkeypatch.setenv("FEEDERPLAN_DATA", str(tmp_path / "新 #1" / "below"))
    assert "kept as" not in feederplan("restore b.zip")
    assert Workspace(data_folder()).plans.current(week.id).schedule.cost == 260
    assert files_of(data_folder() / "studies") == files_of(DATA / "formats" / "studies-1")
    feederplan("backup")
    assert [backup.read(path).studies for path in tmp_path.glob("feederplan-backup-*.zip")] == [4]


def test_restoring_under_an_open_dashboard_keeps_what_it_replaces(workspace, week):
    edited = workspace.edit(week.id, week.revision, draft(import_teu=30))
    later_plan = workspace.plans.save(week.id, edited.inputs, result(DEAR))
    studies = data_folder() / "studies"
    shutil.rmtree(studies / "sweep")
    (studies / "savings" / "record.json").write_bytes(b'{"kind": ')
    (studies / "experiment" / "solves.jsonl").write_bytes(b"further on")

    former = feederplan("restore b.zip").split("kept as ")[1].strip().removesuffix(".")
    assert (imports_of(workspace.get(week.id)), len(workspace.plans.history(week.id))) == (20, 1)
    assert [bool(saved.record()) for saved in saved_studies()] == [True] * 4
    assert (studies / "experiment" / "solves.jsonl").read_bytes() == b"further on"
    for revision in (week.revision, edited.revision):
        with pytest.raises(Conflict):
            workspace.edit(week.id, revision, draft(import_teu=40))
    assert workspace.plans.save(week.id, week.inputs, result(DEAR)) > later_plan

    feederplan(["restore", former])
    assert imports_of(workspace.get(week.id)) == 30


@pytest.mark.parametrize("state", ["no folder", "no file", "empty file", "no scenario", "damaged", "garbled"])
def test_a_good_backup_is_never_replaced_by_a_bad_one(workspace, week, state):
    path, good = workspace.database.path, Path("b.zip").read_bytes()
    {
        "no folder": lambda: shutil.rmtree(path.parent),
        "no file": path.unlink,
        "empty file": lambda: path.write_bytes(b""),
        "no scenario": lambda: workspace.delete(week.id),
        "damaged": lambda: path.write_bytes(path.read_bytes()[:9000]),
        "garbled": lambda: execute(path, "UPDATE chunks SET zipped = x'00'"),
    }[state]()
    before = files_of(path.parent)
    assert str(path.parent) in feederplan("backup b.zip", status=2)
    assert (Path("b.zip").read_bytes(), files_of(path.parent)) == (good, before)
    assert path.parent.exists() == (state != "no folder")


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement)


@pytest.mark.parametrize("is_file_kept", [True, False])
def test_half_a_save_reaches_neither_a_backup_nor_a_restored_workspace(workspace, week, is_file_kept):
    path, journal = workspace.database.path, data_folder() / "workspace.sqlite-journal"
    workspace.rename(week.id, "Later")
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.executescript("""PRAGMA cache_size = 1; BEGIN; UPDATE scenarios SET name = 'Half';
            UPDATE chunks SET zipped = zeroblob(200000)""")
        as_killed = {file: file.read_bytes() for file in (path, journal)}

    for line in ("backup later.zip", "restore b.zip"):
        for file, data in as_killed.items():
            file.write_bytes(data)
        if line.startswith("restore") and not is_file_kept:
            path.unlink()
        feederplan(line)
    assert Workspace(data_folder()).get(week.id).name == "Week" and not journal.exists()
    feederplan("restore later.zip")
    assert (workspace.get(week.id).name, imports_of(workspace.get(week.id))) == ("Later", 20)


def test_a_damaged_workspace_is_kept_aside_by_a_restore(workspace, week):
    workspace.database.path.write_bytes(b"Dear all," * 100)
    assert "workspace-damaged-" in feederplan("restore b.zip")
    assert workspace.get(week.id).name == "Week"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing.zip", "cannot read"),
        ("cut.zip", "is damaged"),
        ("scenario.zip", "holds no workspace.sqlite"),
        ("cut.sqlite", "is damaged"),
        ("newer.sqlite", "newer Feederplan"),
    ],
)
def test_what_is_no_sound_backup_changes_nothing(workspace, week, name, message):
    shutil.copy(DATA / "formats" / "ec32a8d" / "scenario.zip", ".")
    execute(shutil.copy(workspace.database.path, "newer.sqlite"), "PRAGMA user_version = 99")
    Path("cut.zip").write_bytes(Path("b.zip").read_bytes()[:-200])
    Path("cut.sqlite").write_bytes(workspace.database.path.read_bytes()[:9000])
    before = files_of(data_folder())
    assert message in feederplan(f"restore {name}", status=2)
    assert files_of(data_folder()) == before


def test_a_backup_writes_nothing_but_studies_beside_the_workspace(week, tmp_path):
    with zipfile.ZipFile("b.zip", "a") as archive:
        for name in ("../stray.json", "studies/../stray.json", "studies/a/../../../stray.json"):
            archive.writestr(name, "{}")
    feederplan("restore b.zip")
    assert list(tmp_path.rglob("stray.json")) == []


def test_a_workspace_of_the_release_is_upgraded_as_it_is_restored(workspace, monkeypatch):
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ("ALTER TABLE scenarios ADD COLUMN note TEXT",)])
    released = DATA / "formats" / "ec32a8d" / "workspace.sqlite"
    assert "2 scenarios, 4 plans" in feederplan(["restore", str(released)])
    with workspace.database.transaction() as db:
        assert [row["note"] for row in db.execute("SELECT note FROM scenarios")] == [None, None]


def test_a_workspace_that_another_program_holds_is_left_alone(workspace, week, monkeypatch):
    monkeypatch.setattr("core.workspace.database.BUSY_WAIT_S", 0)
    with closing(sqlite3.connect(workspace.database.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        for line in ("backup b.zip", "restore b.zip"):
            assert "Another program is holding" in feederplan(line, status=2)


def test_the_dashboard_s_backup_has_the_work_that_the_disk_refused(workspace, week, tmp_path):
    with disks.full():
        workspace.rename(week.id, "In memory")
        made = backup.of_database(workspace.database)
    backup.restore(made, tmp_path / "other")
    assert (Workspace(tmp_path / "other").get(week.id).name, made.studies) == ("In memory", 4)
