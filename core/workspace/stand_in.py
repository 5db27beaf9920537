"""The workspace in memory, for as long as its file cannot be written."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class StandIn:
    """It has one connection, so its user takes care that threads take turns."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        self.write_count: bytes | None = None  # of the file that it is a copy of
        self.db = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        self.db.row_factory = sqlite3.Row
        self.db.execute("PRAGMA foreign_keys = ON")

    @contextmanager
    def begin(self) -> Iterator[sqlite3.Connection]:
        self.db.execute("SAVEPOINT work")  # which, unlike BEGIN, may be nested
        try:
            yield self.db
        except BaseException:
            self.db.execute("ROLLBACK TO work")
            raise
        finally:
            self.db.execute("RELEASE work")


def write_count(path: Path) -> bytes:
    """The counter in an SQLite file's header, which every committed change moves on."""
    with path.open("rb") as file:
        return file.read(28)[24:]


def copy_database(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    """In one transaction. Python's own `backup` would wait for ever on a file that another program holds."""

    def give_up_if_held(status: int, *_: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            error = sqlite3.OperationalError("database is locked")
            error.sqlite_errorcode = sqlite3.SQLITE_BUSY
            raise error

    source.backup(target, progress=give_up_if_held)
