"""The SQLite file: where it is, transactions on it, and what to do when it is unusable."""

import errno
import os
import sqlite3
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from core.workspace import schema
from core.workspace.errors import WorkspaceError

FILE_NAME = "workspace.sqlite"
BUSY_WAIT_S = 10.0
_MOVE_IT = "or set FEEDERPLAN_DATA to another folder"


def data_folder() -> Path:
    setting = os.environ.get("FEEDERPLAN_DATA")
    return Path(setting).expanduser().resolve() if setting else user_data_path("feederplan", appauthor=False)


class _Damaged(Exception):
    pass


class Database:
    """Each transaction has its own connection, so any thread or process may start one.

    The journal is SQLite's default, not WAL: at rest the workspace is then a single file, which can be
    copied for a backup and read from a read-only folder.
    """

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self.set_aside: Path | None = None  # where a damaged file went
        self._lock = threading.RLock()
        self._open()

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All of it happens or none. Raises WorkspaceError for any fault of the file or the disk."""
        with self._lock:
            try:
                with self._explained():
                    if not self.path.exists() or not self.path.stat().st_size:
                        self._open()
                    with self._begin(write) as db:
                        self._refuse_newer(db)
                        yield db
            except _Damaged as error:
                self._open(damaged=True)
                raise WorkspaceError(
                    f"The workspace was damaged. It is kept as {self.set_aside}, and a new one was started."
                ) from error

    def _open(self, damaged: bool = False) -> None:
        try:
            with self._explained():
                if damaged:
                    self._move_aside()
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if (version := self._checked_version()) < len(schema.STEPS):
                    if version:
                        self._back_up(self._unused_path(f"version-{version}"))
                    with self._begin(write=True) as db:
                        schema.migrate(db)
        except _Damaged as error:
            if damaged:
                raise WorkspaceError(f"No workspace can be started in {self.path.parent}.") from error
            self._open(damaged=True)

    def _checked_version(self) -> int:
        with self._begin(write=False) as db:
            self._refuse_newer(db)
            is_ours = db.execute("PRAGMA application_id").fetchone()[0] == schema.APPLICATION_ID
            is_empty = not db.execute("SELECT 1 FROM sqlite_master").fetchone()
            if not (is_ours or is_empty) or db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise _Damaged
            return schema.version_of(db)

    def _refuse_newer(self, db: sqlite3.Connection) -> None:
        if (version := schema.version_of(db)) > len(schema.STEPS):
            raise WorkspaceError(
                f"{self.path} was saved by a newer Feederplan (workspace version {version}; this one reads "
                f"up to {len(schema.STEPS)}) and has been left as it is. Upgrade Feederplan, {_MOVE_IT}."
            )

    def _connect(self) -> sqlite3.Connection:
        db = sqlite3.connect(self.path, timeout=BUSY_WAIT_S, isolation_level=None)
        db.row_factory = sqlite3.Row
        return db

    @contextmanager
    def _begin(self, write: bool) -> Iterator[sqlite3.Connection]:
        with closing(self._connect()) as db:  # closing rolls back whatever is not committed
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")

    def _back_up(self, target: Path) -> None:
        with closing(self._connect()) as db, closing(sqlite3.connect(target)) as copy:
            db.backup(copy)

    def _move_aside(self) -> None:
        target = self._unused_path(f"damaged-{datetime.now():%Y%m%d-%H%M%S}")
        for suffix in ("", "-journal"):
            if (file := Path(f"{self.path}{suffix}")).exists():
                file.rename(f"{target}{suffix}")
        self.set_aside = target

    def _unused_path(self, label: str) -> Path:
        labels = (label if number == 1 else f"{label}-{number}" for number in count(1))
        paths = (self.path.with_stem(f"{self.path.stem}-{label}") for label in labels)
        return next(path for path in paths if not path.exists())

    @contextmanager
    def _explained(self) -> Iterator[None]:
        folder = self.path.parent
        full = f"Nothing was saved, because the disk that holds {folder} is full. Make room, {_MOVE_IT}."
        shut = f"Nothing can be saved, because {folder} cannot be written to. Allow writing, {_MOVE_IT}."
        messages = {
            sqlite3.SQLITE_FULL: full,
            sqlite3.SQLITE_READONLY: shut,
            sqlite3.SQLITE_CANTOPEN: shut,
            sqlite3.SQLITE_PERM: shut,
            sqlite3.SQLITE_IOERR: f"The disk that holds {folder} is full or failing. Check it, {_MOVE_IT}.",
            sqlite3.SQLITE_BUSY: f"Another program is holding {self.path}. Close it and try again.",
        }
        try:
            yield
        except zlib.error as error:
            raise _Damaged from error
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # the low byte is the kind
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise _Damaged from error
            if code in messages:
                raise WorkspaceError(messages[code]) from error
            raise
        except OSError as error:
            raise WorkspaceError(full if error.errno == errno.ENOSPC else shut) from error
