"""The SQLite file: where it is, transactions on it, and what to do when it is unusable."""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from platformdirs import user_data_path

from core.language import _
from core.workspace import schema
from core.workspace.damage import connect, is_damaged
from core.workspace.errors import (
    Damaged,
    SetAside,
    Unreadable,
    Unwritable,
    Vanished,
    WorkspaceError,
    explained,
)
from core.workspace.files import has_content, move_aside, stamp, unused_path
from core.workspace.stand_in import StandIn, copy_database, write_count

FILE_NAME = "workspace.sqlite"
BUSY_WAIT_S = 10.0
RETRY_S = 3.0  # between tries at writing out what is held in memory
_OPENING_TRIES = 3

P = ParamSpec("P")
T = TypeVar("T")


def data_folder() -> Path:
    setting = os.environ.get("FEEDERPLAN_DATA")
    return Path(setting).expanduser().resolve() if setting else user_data_path("feederplan", appauthor=False)


class _NowInMemory(WorkspaceError):
    pass


def change(method: Callable[P, T]) -> Callable[P, T]:
    """For a method that writes in one transaction: if the disk refuses that, it is made again in memory."""

    @wraps(method)
    def changed(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return method(*args, **kwargs)
        except _NowInMemory:
            return method(*args, **kwargs)

    return changed


class Database:
    """Each transaction has its own connection, so any thread or process may start one.

    The journal is SQLite's default, not WAL: at rest the workspace is then a single file, which can be
    copied for a backup and read from a read-only folder.

    With `carry_on`, a file that cannot be written is no error. Work goes on in a copy in memory, which
    `unsaved_because` owns up to, and which is written out as soon as it can be.
    """

    def __init__(self, folder: Path, carry_on: bool = False) -> None:
        self.path = folder / FILE_NAME
        self.set_aside: Path | None = None  # where a damaged file went
        self.saved_apart: Path | None = None  # where work in memory went, if the file had changed meanwhile
        self.vanished_at: datetime | None = None  # when the file was last found to have gone
        self.carry_on = carry_on
        self._stand_in: StandIn | None = None
        self._lock = threading.RLock()
        self._depth = 0
        with suppress(_NowInMemory), self._recovering(write=True):
            self._start()

    @property
    def unsaved_because(self) -> str | None:
        stand_in = self._stand_in
        return stand_in.cause if stand_in else None

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All of it happens or none. Raises WorkspaceError for any fault of the file or the disk."""
        with self._lock:
            if self._stand_in is None:
                self._replace_if_vanished()
            begin = self._stand_in.begin() if self._stand_in else self._begin(write)
            with self._recovering(write), begin as db:
                self._refuse_newer(db)
                yield db

    def write_out(self) -> bool:
        """Try to save what is held in memory. Returns whether everything is now on disk."""
        with self._lock, suppress(WorkspaceError, Damaged), explained(self.path):
            if stand_in := self._stand_in:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if self._is_as_left(stand_in):
                    with closing(self._connect()) as file:
                        copy_database(stand_in.db, file)
                else:
                    self.saved_apart = self._back_up(stand_in.db, f"unsaved-{stamp()}")
                self._stand_in = None
                stand_in.db.close()
                self._start()
        return self._stand_in is None

    def _is_as_left(self, stand_in: StandIn) -> bool:
        """Whether writing over the file would lose nothing that another program has put there."""
        if not self._has_file():
            return True
        with suppress(Damaged), explained(self.path), self._begin(write=False) as db:
            schema.version_of(db)  # any reading rolls back what a failed try left behind
        return not self._has_file() or write_count(self.path) == stand_in.write_count

    @contextmanager
    def _recovering(self, write: bool) -> Iterator[None]:
        """Only the outermost acts, once no connection is open: Windows renames no open file."""
        self._depth += 1
        try:
            with explained(self.path):
                yield
        except Damaged as error:
            if self._depth > 1:
                raise
            if not self._replace_if_damaged():
                raise Unreadable(self.path) from error
            raise SetAside(
                _(
                    "The workspace was damaged. It is kept as {file}, and a new one was started.",
                    file=self.set_aside,
                )
            ) from error
        except Unwritable as error:
            if self._depth == 1 and write and self.carry_on and self._move_into_memory(error.cause):
                raise _NowInMemory(str(error)) from error
            raise
        finally:
            self._depth -= 1

    def _move_into_memory(self, cause: str) -> bool:
        """False if there is a file that cannot even be read."""
        with suppress(WorkspaceError, Damaged), explained(self.path):
            stand_in = StandIn(cause)
            if self._has_file():
                self._checked_version()
                stand_in.write_count = write_count(self.path)
                with closing(self._connect()) as file:
                    copy_database(file, stand_in.db)
            with stand_in.begin() as db:
                schema.migrate(db)
            self._stand_in = stand_in
            threading.Thread(target=self._keep_trying, args=(stand_in,), daemon=True).start()
        return self._stand_in is not None

    def _keep_trying(self, stand_in: StandIn) -> None:
        while self._stand_in is stand_in:
            time.sleep(RETRY_S)
            self.write_out()

    def _has_file(self) -> bool:
        return has_content(self.path)

    def _start(self) -> None:
        """Open the file, or a new one in its place if it is damaged."""
        for tries_left in reversed(range(_OPENING_TRIES)):
            try:
                with explained(self.path):
                    return self._open()
            except Damaged as error:
                with suppress(Unreadable):
                    if self._replace_if_damaged():
                        return None
                if not tries_left:
                    raise Unreadable(self.path) from error
            except Unreadable:
                if not tries_left:
                    raise
        return None

    def _replace_if_damaged(self) -> bool:
        if not is_damaged(self.path, BUSY_WAIT_S):
            return False
        try:
            with explained(self.path):
                self.set_aside = move_aside(self.path)
                self._stand_in = None
                self._open()
        except Damaged as error:
            message = _("No workspace can be started in {folder}.", folder=self.path.parent)
            raise WorkspaceError(message) from error
        return True

    def _replace_if_vanished(self) -> None:
        was_there = True
        with suppress(_NowInMemory), self._recovering(write=True):
            if not (was_there := self._has_file()):
                self.vanished_at = datetime.now()
                self._start()
        if not was_there:
            raise Vanished(self.path)

    def _open(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if (version := self._checked_version()) < len(schema.STEPS):
            if version:
                with closing(self._connect()) as db:
                    self._back_up(db, f"version-{version}")
            with self._begin(write=True) as db:
                schema.migrate(db)

    def _checked_version(self) -> int:
        with self._begin(write=False) as db:
            self._refuse_newer(db)
            if not schema.is_sound(db):
                raise Damaged
            return schema.version_of(db)

    def _refuse_newer(self, db: sqlite3.Connection) -> None:
        if (version := schema.version_of(db)) > len(schema.STEPS):
            raise WorkspaceError(
                _(
                    "{file} was saved by a newer Feederplan (workspace version {version}; this one reads "
                    "up to {newest}) and has been left as it is. Upgrade Feederplan, or set FEEDERPLAN_DATA "
                    "to another folder.",
                    file=self.path,
                    version=version,
                    newest=len(schema.STEPS),
                )
            )

    def _connect(self) -> sqlite3.Connection:
        return connect(self.path, BUSY_WAIT_S)

    @contextmanager
    def _begin(self, write: bool) -> Iterator[sqlite3.Connection]:
        with closing(self._connect()) as db:  # closing rolls back whatever is not committed
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")

    def _back_up(self, db: sqlite3.Connection, label: str) -> Path:
        target = unused_path(self.path, label)
        try:
            with closing(sqlite3.connect(target)) as copy:
                copy_database(db, copy)
        except sqlite3.Error:
            target.unlink(missing_ok=True)
            raise
        return target
