import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import pytest

from core.workspace import SetAside, Workspace, WorkspaceError, schema
from core.workspace.database import Database
from tests.cases import DATA
from tests.work import CHEAP, DEAR, draft, imports_of, result, scenario

VERSION_1 = DATA / "formats" / "workspace-1.sqlite"
BULKY = draft(import_teu=30) | {"filler": random.Random(0).randbytes(100_000).hex()}


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def test_a_workspace_of_version_1_opens(tmp_path):
    shutil.copy(VERSION_1, tmp_path / "workspace.sqlite")
    workspace = Workspace(tmp_path)
    variant, week = workspace.scenarios()
    assert (week.inputs.scenario, variant.name, variant.parent_id) == (scenario(), "南沙 what-if", week.id)
    assert (imports_of(variant), variant.locked) == ("many", CHEAP.voyages)
    assert workspace.baseline(variant.id).plan.plan == DEAR
    assert workspace.plans.current(variant.id).out_of_date
    variant = workspace.undo(variant.id, variant.revision)
    plan = workspace.plans.current(variant.id)
    assert (plan.out_of_date, plan.schedule.cost, plan.totals.costs.total) == (False, 260, 260)
    # Stored fingerprints are compared with new ones, so the way to compute them is part of the format.
    assert variant.fingerprint == variant.inputs.fingerprint


def test_a_migration_keeps_the_work_and_a_backup(week, tmp_path, monkeypatch):
    version = len(schema.STEPS)
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ("ALTER TABLE scenarios ADD COLUMN note TEXT",)])
    assert Workspace(tmp_path).get(week.id).inputs.scenario == scenario()
    assert execute(tmp_path / "workspace.sqlite", "SELECT name, note FROM scenarios") == [("Week", None)]
    assert execute(tmp_path / f"workspace-version-{version}.sqlite", "PRAGMA user_version") == [(version,)]


def test_a_migration_that_fails_changes_nothing(week, tmp_path, monkeypatch):
    before = (tmp_path / "workspace.sqlite").read_bytes()
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ("DROP TABLE undo_steps", "NOT SQL")])
    with pytest.raises(sqlite3.OperationalError):
        Workspace(tmp_path)
    assert (tmp_path / "workspace.sqlite").read_bytes() == before


def test_a_newer_workspace_is_refused_untouched(workspace, week, tmp_path):
    path = workspace.database.path
    execute(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    for use in (lambda: Workspace(tmp_path), lambda: workspace.rename(week.id, "Changed")):
        with pytest.raises(WorkspaceError, match="newer Feederplan"):
            use()
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


DAMAGE = {
    "not a database": lambda whole: b"Dear all," * 100,
    "cut short": lambda whole: whole[: len(whole) // 2],
    "pages overwritten": lambda whole: whole[:4096] + b"\xff" * 8192 + whole[12288:],
    "another program's": lambda whole: whole[:68] + b"ELSE" + whole[72:],
}


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_workspace_is_set_aside_each_time(week, tmp_path, damage):
    path, kept = tmp_path / "workspace.sqlite", {}
    for _ in range(2):
        path.write_bytes(damaged := damage(path.read_bytes()))
        workspace = Workspace(tmp_path)
        kept[workspace.database.set_aside] = damaged
        assert workspace.scenarios() == []
        workspace.add(scenario())
    assert len(kept) == 2 and all(path.read_bytes() == damaged for path, damaged in kept.items())


SPOILT = {
    "cells garbled": "UPDATE chunks SET zipped = x'00ff00ff'",
    "cells gone": "DELETE FROM chunks",
    "another version's cells": "UPDATE drafts SET chunks = '[1]'",
    "list of cells garbled": "UPDATE drafts SET chunks = '[1,'",
    "plan garbled": "UPDATE plans SET result = substr(result, 9)",
    "totals garbled": "UPDATE plans SET totals = replace(totals, 'currency', 'currancy')",
    "locks garbled": "UPDATE scenarios SET locked = '[{'",
    "name not text": "UPDATE scenarios SET name = CAST(x'57ff' AS TEXT)",
    "date out of range": "UPDATE scenarios SET changed_at = 1e300",
    "row gone": "DELETE FROM drafts",
    "table gone": "DROP TABLE undo_steps",
    "column gone": "ALTER TABLE plans DROP COLUMN limit_s",
    "version lost": "PRAGMA user_version = 0",
}


@pytest.mark.parametrize("statement", SPOILT.values(), ids=SPOILT)
def test_damage_within_a_sound_file_is_set_aside_when_it_is_met(workspace, week, tmp_path, statement):
    week = workspace.edit(week.id, week.revision, draft(import_teu=30))
    workspace.plans.save(week.id, week.inputs, result(DEAR))
    execute(workspace.database.path, statement)
    damaged = workspace.database.path.read_bytes()
    workspace = Workspace(tmp_path)
    with suppress(SetAside):
        for saved in workspace.scenarios():
            assert workspace.plans.current(saved.id).schedule
    assert workspace.database.set_aside.read_bytes() == damaged
    assert workspace.add(scenario()).name == "Week"


def test_no_flipped_bit_gives_anything_but_a_message(tmp_path):
    shutil.copy(VERSION_1, tmp_path / "workspace.sqlite")
    whole, dice = Workspace(tmp_path).database.path.read_bytes(), random.Random(0)  # needs no migration
    for place in dice.sample([place for place, byte in enumerate(whole) if byte], 60):
        (folder := tmp_path / str(place)).mkdir()
        flipped = bytearray(whole)
        flipped[place] ^= 1 << dice.randrange(8)
        (folder / "workspace.sqlite").write_bytes(flipped)
        with suppress(WorkspaceError):
            workspace = Workspace(folder)
            for saved in workspace.scenarios():
                assert imports_of(saved) and all(plan.schedule for plan in workspace.plans.history(saved.id))
        assert flipped in [path.read_bytes() for path in folder.iterdir()]


@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: path.write_bytes(b"")])
def test_a_workspace_removed_while_running_says_so_and_starts_again(workspace, week, lose):
    lose(workspace.database.path)
    with pytest.raises(WorkspaceError, match=r"workspace.sqlite was deleted, moved or emptied.*restore"):
        workspace.scenarios()
    assert workspace.scenarios() == []


@pytest.mark.parametrize(
    ("pragma", "message"), [("max_page_count = 1", "is full"), ("query_only = ON", "cannot be written to")]
)
def test_a_full_or_read_only_disk_says_so_and_can_still_be_read(week, tmp_path, monkeypatch, pragma, message):
    connect = Database._connect

    def limited(self):  # SQLite then fails with the same codes as on such a disk
        db = connect(self)
        db.execute(f"PRAGMA {pragma}")
        return db

    monkeypatch.setattr(Database, "_connect", limited)
    workspace = Workspace(tmp_path)
    with pytest.raises(WorkspaceError, match=f"{message}.*FEEDERPLAN_DATA"):
        workspace.edit(week.id, week.revision, BULKY)
    assert imports_of(workspace.get(week.id)) == 20
    assert workspace.database.set_aside is None


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(WorkspaceError, match="below cannot be written to"):
        Workspace(tmp_path / "file" / "below")


def test_a_workspace_held_by_another_program_is_not_taken_for_damaged(week, tmp_path, monkeypatch):
    monkeypatch.setattr("core.workspace.database.BUSY_WAIT_S", 0)
    with closing(sqlite3.connect(tmp_path / "workspace.sqlite")) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(WorkspaceError, match="Another program"):
            Workspace(tmp_path)
    assert Workspace(tmp_path).get(week.id).name == "Week"


HALF_A_SAVE = """
import pathlib, sys
from core.workspace import SetAside, Workspace, workspace
from tests.core.workspace.test_database import BULKY

def hang(db):
    db.execute("PRAGMA cache_size = 1")
    db.execute("UPDATE chunks SET zipped = zeroblob(200000)")  # spills into the file
    print("saving", flush=True)
    input()

workspace.drafts.drop_unused = hang
Workspace(pathlib.Path(sys.argv[1])).edit(sys.argv[2], 1, BULKY)
"""


def test_a_kill_in_the_middle_of_a_save_leaves_it_whole(week, tmp_path):
    path = tmp_path / "workspace.sqlite"
    before = path.read_bytes()
    command = [sys.executable, "-c", HALF_A_SAVE, str(tmp_path), week.id]
    with subprocess.Popen(
        command, cwd=DATA.parents[1], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as saver:
        assert saver.stdout.readline().strip() == b"saving"
        saver.kill()
    assert path.read_bytes() != before
    workspace = Workspace(tmp_path)
    saved = workspace.get(week.id)
    assert (saved.inputs.scenario, saved.revision, workspace.database.set_aside) == (scenario(), 1, None)
