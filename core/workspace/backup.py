"""Backups: a zip of the workspace and the studies. Making and restoring one are safe beside a dashboard."""

import io
import json
import re
import sqlite3
import zipfile
import zlib
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from core.errors import InputError
from core.language import _
from core.workspace import database, schema
from core.workspace.damage import connect, in_memory, is_damaged, is_whole
from core.workspace.database import FILE_NAME, Database
from core.workspace.errors import Damaged, Unreadable, WorkspaceError, explained
from core.workspace.files import has_content, move_aside, stamp, unused_path, write_whole
from core.workspace.stand_in import copy_database

_STUDY_FILE = re.compile(r"studies/[\w-]+/[\w-]+\.(?:json|jsonl|txt)")
_SQLITE = b"SQLite format 3\0"
_MOST_BYTES = 1 << 30  # unpacked; it is all held in memory


@dataclass(frozen=True)
class Backup:
    """One that has been checked."""

    workspace: bytes  # the SQLite file
    study_files: dict[str, bytes]  # by their path in the data folder
    scenarios: int  # with the what-ifs
    plans: int

    @property
    def studies(self) -> int:
        return len({name.split("/")[1] for name in self.study_files})

    def zipped(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in {FILE_NAME: self.workspace, **self.study_files}.items():
                archive.writestr(name, data)
        return packed.getvalue()


def file_name() -> str:
    return f"feederplan-backup-{datetime.now():%Y-%m-%d-%H%M%S}.zip"


def of_folder(folder: Path) -> Backup:
    """It makes no workspace where there is none, and neither upgrades one nor sets it aside."""
    path = folder / FILE_NAME
    try:
        with explained(path, reading=True):
            if not has_content(path):
                raise WorkspaceError(
                    _(
                        "There is no workspace in {folder}. If yours is elsewhere, "
                        "set FEEDERPLAN_DATA to it.",
                        folder=folder,
                    )
                )
            address = f"{path.absolute().as_uri()}?mode=rw"
            with closing(connect(address, database.BUSY_WAIT_S, uri=True)) as db:
                db.execute("BEGIN")
                image = _image(db)
            return _checked(image, _study_files(folder), path)
    except Damaged as error:
        raise _damaged(path) if is_damaged(path, database.BUSY_WAIT_S) else Unreadable(path) from error


def of_database(open_now: Database) -> Backup:
    """With any work that is held in memory because the disk refuses it."""
    with open_now.transaction() as db:
        image = _image(db)
    with explained(open_now.path, reading=True):
        return _checked(image, _study_files(open_now.path.parent), open_now.path)


def read(path: Path) -> Backup:
    """From a backup's zip, or from a bare workspace file."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError(_("{file} is too large to be a backup.", file=path))
        data = path.read_bytes()
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise InputError(_("cannot read {file}: {reason}", file=path, reason=reason)) from error
    if data.startswith(_SQLITE):
        return _checked(data, {}, path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
                raise InputError(_("{file} is too large to be a backup.", file=path))
            if FILE_NAME not in archive.namelist():
                raise InputError(
                    _("{file} is not a backup, since it holds no {name}.", file=path, name=FILE_NAME)
                )
            studies = {name: archive.read(name) for name in archive.namelist() if _STUDY_FILE.fullmatch(name)}
            image = archive.read(FILE_NAME)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(_("{file} is damaged, or is not a backup.", file=path)) from error
    return _checked(image, studies, path)


def restore(backup: Backup, folder: Path) -> Path | None:
    """Put it in the workspace's place, and add its studies. Returns where the former workspace is kept."""
    path, former = folder / FILE_NAME, None
    try:
        with explained(path), in_memory(backup.workspace) as restored:
            schema.migrate(restored)  # a running dashboard does that only as it starts
            restored.execute("UPDATE plans SET unfinished = 0")
            folder.mkdir(parents=True, exist_ok=True)
            _restore_studies(backup, folder)
            if has_content(path) and is_damaged(path, database.BUSY_WAIT_S):
                former = move_aside(path)
            # Through SQLite, which waits for other programs and first settles any journal that it finds.
            with closing(connect(path, database.BUSY_WAIT_S)) as db:
                # This lock is held until the file is closed, so no save slips in after the copy is kept.
                db.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
                if version := schema.version_of(db):
                    former = unused_path(path, f"before-restore-{stamp()}")
                    write_whole(former, _image(db))
                if 0 < version <= len(schema.STEPS):
                    _follow_on(db, restored)
                copy_database(restored, db)
    except Damaged as error:
        raise Unreadable(path) from error
    return former


def _follow_on(former: sqlite3.Connection, restored: sqlite3.Connection) -> None:
    """Open tabs and running solves hold revisions and plan ids, which must not come to mean other things."""
    restored.executemany(
        """UPDATE scenarios SET revision = max(revision, :revision) + 1
        WHERE id = :id AND (draft, locked, revision) != (:draft, :locked, :revision)""",
        map(dict, former.execute("SELECT id, revision, draft, locked FROM scenarios")),
    )
    for name, last in former.execute("SELECT name, seq FROM sqlite_sequence"):
        raised = restored.execute("UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?", (last, name))
        if not raised.rowcount:
            restored.execute("INSERT INTO sqlite_sequence VALUES (?, ?)", (name, last))


def _restore_studies(backup: Backup, folder: Path) -> None:
    """A study only gains results, and may be running, so what is there stays unless it is spoilt."""
    for name in sorted(backup.study_files, reverse=True):  # `about.json`, which lists a study, comes last
        target = folder / name
        with suppress(FileNotFoundError, ValueError):
            present = target.read_bytes()
            if present and (target.suffix != ".json" or json.loads(present)):
                continue
        target.parent.mkdir(parents=True, exist_ok=True)
        write_whole(target, backup.study_files[name])


def _study_files(folder: Path) -> dict[str, bytes]:
    """Each is replaced whole, or only added to, so a study may be running."""
    found = {}
    for path in sorted(folder.glob("studies/*/*")):
        if _STUDY_FILE.fullmatch(name := path.relative_to(folder).as_posix()):
            with suppress(FileNotFoundError):  # deleted just now
                found[name] = path.read_bytes()
    return found


def _image(db: sqlite3.Connection) -> bytes:
    """Not by `serialize` alone, which puts zeros for a page that the disk fails to read."""
    schema.version_of(db)  # takes the lock
    with closing(connect(":memory:")) as copy:
        copy_database(db, copy)
        return copy.serialize()


def _checked(image: bytes, study_files: dict[str, bytes], path: Path) -> Backup:
    with in_memory(image) as db:
        if not is_whole(db, path):
            raise _damaged(path)
        if (version := schema.version_of(db)) > len(schema.STEPS):
            raise WorkspaceError(
                _("{file} was saved by a newer Feederplan. Upgrade Feederplan first.", file=path)
            )
        count = "SELECT (SELECT count(*) FROM scenarios), (SELECT count(*) FROM plans)"
        scenarios, plans = db.execute(count).fetchone() if version else (0, 0)
    if not scenarios:
        raise WorkspaceError(_("{file} holds no scenario, so nothing was written.", file=path))
    return Backup(image, study_files, scenarios, plans)


def _damaged(path: Path) -> WorkspaceError:
    return WorkspaceError(_("{file} is damaged, so nothing was written.", file=path))
