"""SQLite reports a read that the disk failed as damage. A healthy workspace must outlive that."""

import errno
import itertools
import sqlite3
import zlib
from pathlib import Path

import pytest

from core.workspace import Workspace, WorkspaceError, drafts, schema
from tests.work import CHEAP, imports_of, result

CODES = {"EIO": sqlite3.SQLITE_CORRUPT, "ETIMEDOUT": sqlite3.SQLITE_IOERR_READ}


def fail_statements(monkeypatch, fails, code=sqlite3.SQLITE_CORRUPT):
    """`fails` is asked before each statement on a file."""

    class Failing(sqlite3.Connection):
        def execute(self, *args):
            if fails():
                error = sqlite3.DatabaseError("a read failed")
                error.sqlite_errorcode = code
                raise error
            return super().execute(*args)

    def connect(path, *args, **kwargs):
        return real(path, *args, factory=sqlite3.Connection if path == ":memory:" else Failing, **kwargs)

    real = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", connect)


def assert_untouched(folder, before):
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"workspace.sqlite": before}


@pytest.mark.parametrize("code", CODES.values(), ids=CODES)
def test_one_failed_read_at_any_moment_costs_only_a_second_try(workspace, week, tmp_path, monkeypatch, code):
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    before, messages = workspace.database.path.read_bytes(), set()
    for moment in itertools.count():
        statements = itertools.count()
        with monkeypatch.context() as patch:
            fail_statements(patch, lambda: next(statements) == moment, code)  # noqa: B023
            opened = Workspace(tmp_path, carry_on=True)
            try:
                assert opened.plans.current(week.id).schedule.cost == 260
            except WorkspaceError as error:
                messages.add(str(error).partition(",")[0])
            assert opened.database.unsaved_because is None
        assert imports_of(opened.get(week.id)) == 20
        assert_untouched(tmp_path, before)
        if next(statements) <= moment:
            break
    assert messages == {f"{workspace.database.path} could not be read just now"}


@pytest.mark.parametrize("is_copied", [True, False])
def test_a_disk_that_goes_on_failing_sets_nothing_aside(workspace, week, tmp_path, monkeypatch, is_copied):
    def refuse(_):
        raise OSError(errno.EIO, "Input/output error")

    def is_in_memory(db):
        return not db.execute("PRAGMA database_list").fetchone()["file"].endswith("workspace.sqlite")

    before, is_sound = workspace.database.path.read_bytes(), schema.is_sound
    with monkeypatch.context() as patch:
        patch.setattr(schema, "is_sound", lambda db: is_in_memory(db) and is_sound(db))
        if not is_copied:
            patch.setattr(Path, "read_bytes", refuse)
        with pytest.raises(WorkspaceError, match="could not be read"):
            Workspace(tmp_path)
    assert_untouched(tmp_path, before)


def test_cells_that_come_garbled_once_set_nothing_aside(workspace, week, tmp_path, monkeypatch):
    def garbled_once(*_):
        monkeypatch.setattr(drafts, "load", load)
        raise zlib.error

    before, load, reopened = workspace.database.path.read_bytes(), drafts.load, Workspace(tmp_path)
    monkeypatch.setattr(drafts, "load", garbled_once)
    with pytest.raises(WorkspaceError, match="could not be read"):
        imports_of(reopened.get(week.id))
    assert imports_of(reopened.get(week.id)) == 20
    assert_untouched(tmp_path, before)
