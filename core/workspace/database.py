"""The SQLite file: where it is, transactions on it, and what to do when it is unusable."""

import errno
import os
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from functools import wraps
from itertools import count
from pathlib import Path
from typing import ParamSpec, TypeVar

from platformdirs import user_data_path

from core.workspace import schema
from core.workspace.errors import MOVE_IT, Damaged, SetAside, Unwritable, WorkspaceError
from core.workspace.stand_in import StandIn, copy_database, write_count

FILE_NAME = "workspace.sqlite"
BUSY_WAIT_S = 10.0
RETRY_S = 3.0  # between tries at writing out what is held in memory
_SPOILT = ("malformed JSON", "unsupported file format")  # damage that SQLite gives no code of its own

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
        self.carry_on = carry_on
        self._stand_in: StandIn | None = None
        self._lock = threading.RLock()
        self._depth = 0
        with suppress(_NowInMemory), self._recovering(write=True):
            self._open()

    @property
    def unsaved_because(self) -> str | None:
        stand_in = self._stand_in
        return stand_in.cause if stand_in else None

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All of it happens or none. Raises WorkspaceError for any fault of the file or the disk."""
        with self._lock:
            if self._stand_in is None:
                with suppress(_NowInMemory), self._recovering(write=True):
                    if not self._has_file():
                        self._open()
            begin = self._stand_in.begin() if self._stand_in else self._begin(write)
            with self._recovering(write), begin as db:
                self._refuse_newer(db)
                yield db

    def write_out(self) -> bool:
        """Try to save what is held in memory. Returns whether everything is now on disk."""
        with self._lock, suppress(WorkspaceError, Damaged), self._explained():
            if stand_in := self._stand_in:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if self._is_as_left(stand_in):
                    with closing(self._connect()) as file:
                        copy_database(stand_in.db, file)
                else:
                    self.saved_apart = self._back_up(stand_in.db, f"unsaved-{_now()}")
                self._stand_in = None
                stand_in.db.close()
                self._open()
        return self._stand_in is None

    def _is_as_left(self, stand_in: StandIn) -> bool:
        """Whether writing over the file would lose nothing that another program has put there."""
        if not self._has_file():
            return True
        with suppress(Damaged), self._explained(), self._begin(write=False) as db:
            schema.version_of(db)  # any reading rolls back what a failed try left behind
        return not self._has_file() or write_count(self.path) == stand_in.write_count

    @contextmanager
    def _recovering(self, write: bool) -> Iterator[None]:
        """Only the outermost acts, once no connection is open: Windows renames no open file."""
        self._depth += 1
        try:
            with self._explained():
                yield
        except Damaged as error:
            if self._depth > 1:
                raise
            self._stand_in = None
            self._open(damaged=True)
            raise SetAside(
                f"The workspace was damaged. It is kept as {self.set_aside}, and a new one was started."
            ) from error
        except Unwritable as error:
            if self._depth == 1 and write and self.carry_on and self._move_into_memory(error.cause):
                raise _NowInMemory(str(error)) from error
            raise
        finally:
            self._depth -= 1

    def _move_into_memory(self, cause: str) -> bool:
        """False if there is a file that cannot even be read."""
        with suppress(WorkspaceError, Damaged), self._explained():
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
        return self.path.is_file() and self.path.stat().st_size > 0

    def _open(self, damaged: bool = False) -> None:
        try:
            with self._explained():
                if damaged:
                    self._move_aside()
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if (version := self._checked_version()) < len(schema.STEPS):
                    if version:
                        with closing(self._connect()) as db:
                            self._back_up(db, f"version-{version}")
                    with self._begin(write=True) as db:
                        schema.migrate(db)
        except Damaged as error:
            if damaged:
                raise WorkspaceError(f"No workspace can be started in {self.path.parent}.") from error
            self._open(damaged=True)

    def _checked_version(self) -> int:
        with self._begin(write=False) as db:
            self._refuse_newer(db)
            if not schema.is_sound(db):
                raise Damaged
            return schema.version_of(db)

    def _refuse_newer(self, db: sqlite3.Connection) -> None:
        if (version := schema.version_of(db)) > len(schema.STEPS):
            raise WorkspaceError(
                f"{self.path} was saved by a newer Feederplan (workspace version {version}; this one reads "
                f"up to {len(schema.STEPS)}) and has been left as it is. Upgrade Feederplan, {MOVE_IT}."
            )

    def _connect(self) -> sqlite3.Connection:
        db = sqlite3.connect(self.path, timeout=BUSY_WAIT_S, isolation_level=None)
        db.row_factory = sqlite3.Row
        db.text_factory = bytes.decode  # so that spoilt text raises an error that can be told from others
        return db

    @contextmanager
    def _begin(self, write: bool) -> Iterator[sqlite3.Connection]:
        with closing(self._connect()) as db:  # closing rolls back whatever is not committed
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")

    def _back_up(self, db: sqlite3.Connection, label: str) -> Path:
        target = self._unused_path(label)
        try:
            with closing(sqlite3.connect(target)) as copy:
                copy_database(db, copy)
        except sqlite3.Error:
            target.unlink(missing_ok=True)
            raise
        return target

    def _move_aside(self) -> None:
        target = self._unused_path(f"damaged-{_now()}")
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
        full = f"the disk that holds {folder} is full", "Make room"
        shut = f"{folder} cannot be written to", "Allow writing"
        causes = {
            sqlite3.SQLITE_FULL: full,
            sqlite3.SQLITE_READONLY: shut,
            sqlite3.SQLITE_CANTOPEN: shut,
            sqlite3.SQLITE_PERM: shut,
            sqlite3.SQLITE_IOERR: (f"the disk that holds {folder} is full or failing", "Check it"),
        }
        try:
            yield
        except (zlib.error, UnicodeDecodeError) as error:
            raise Damaged from error
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # the low byte is the kind
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or str(error) in _SPOILT:
                raise Damaged from error
            if code == sqlite3.SQLITE_BUSY:
                raise WorkspaceError(
                    f"Another program is holding {self.path}. Close it and try again."
                ) from error
            if code in causes:
                raise Unwritable(*causes[code]) from error
            raise
        except OSError as error:
            raise Unwritable(*(full if error.errno == errno.ENOSPC else shut)) from error


def _now() -> str:
    return f"{datetime.now():%Y%m%d-%H%M%S}"
