"""What can go wrong with saved work. Each message is written for the planner."""

import errno
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

MOVE_IT = "or set FEEDERPLAN_DATA to another folder"
_SPOILT = ("malformed JSON", "unsupported file format")  # damage that SQLite gives no code of its own
_FAILED_READS = (sqlite3.SQLITE_IOERR_READ, sqlite3.SQLITE_IOERR_SHORT_READ, sqlite3.SQLITE_IOERR_FSTAT)


class WorkspaceError(Exception):
    """The workspace could not be read or changed, and is as it was before."""


class Conflict(WorkspaceError):
    """A change was made to a revision that is no longer the latest."""


class Missing(WorkspaceError):
    """The scenario or plan has been deleted."""


class SetAside(WorkspaceError):
    """The file proved to be damaged, and an empty workspace has taken its place."""


class Vanished(WorkspaceError):
    """The file went while it was in use, and an empty workspace has taken its place."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} was deleted, moved or emptied while Feederplan was running, so a new workspace was "
            "started. To get your work back, give that file or a backup to: feederplan restore FILE"
        )


class Unreadable(WorkspaceError):
    """The disk failed to read a file that is not known to be damaged."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} could not be read just now, and has been left as it is. Try again. If this goes on, "
            "check the disk, and that you are allowed to read the folder."
        )


class Unwritable(WorkspaceError):
    """The disk is full or failing, or the folder is read-only."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"Nothing was saved, because {cause}. {remedy}, {MOVE_IT}.")
        self.cause = cause


class Damaged(Exception):
    """Stored data makes no sense. If a second look agrees, the file is set aside."""


@contextmanager
def explained(path: Path, reading: bool = False) -> Iterator[None]:
    """Turns the faults of SQLite and the system into these. With `reading`, none is put down to writing."""
    folder = path.parent
    full = f"the disk that holds {folder} is full", "Make room"
    shut = f"{folder} cannot be written to", "Allow writing"
    failing = f"the disk that holds {folder} is full or failing", "Check it"
    causes = {
        sqlite3.SQLITE_FULL: full,
        sqlite3.SQLITE_READONLY: shut,
        sqlite3.SQLITE_CANTOPEN: shut,
        sqlite3.SQLITE_PERM: shut,
        sqlite3.SQLITE_IOERR: failing,
    }
    try:
        yield
    except (zlib.error, UnicodeDecodeError) as error:
        raise Damaged from error
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0)
        kind = code & 0xFF
        if kind in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or str(error) in _SPOILT:
            raise Damaged from error
        if kind == sqlite3.SQLITE_BUSY:
            raise WorkspaceError(f"Another program is holding {path}. Close it and try again.") from error
        if kind not in causes:
            raise
        raise Unreadable(path) if reading or code in _FAILED_READS else Unwritable(*causes[kind]) from error
    except OSError as error:
        cause = {errno.ENOSPC: full, errno.EIO: failing, errno.ETIMEDOUT: failing}.get(error.errno or 0, shut)
        raise Unreadable(path) if reading else Unwritable(*cause) from error
