"""What can go wrong with saved work. Each message is written for the planner."""

import errno
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.language import _

MOVE_IT = "or set FEEDERPLAN_DATA to another folder"  # English, and a released name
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
            _(
                "{file} was deleted, moved or emptied while Feederplan was running, so a new workspace was "
                "started. To get your work back, give that file or a backup to: feederplan restore FILE",
                file=path,
            )
        )


class Unreadable(WorkspaceError):
    """The disk failed to read a file that is not known to be damaged."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            _(
                "{file} could not be read just now, and has been left as it is. Try again. If this goes on, "
                "check the disk, and that you are allowed to read the folder.",
                file=path,
            )
        )


class Unwritable(WorkspaceError):
    """The disk is full or failing, or the folder is read-only."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(
            _(
                "Nothing was saved, because {cause}. {remedy}, or set FEEDERPLAN_DATA to another folder.",
                cause=cause,
                remedy=remedy,
            )
        )
        self.cause = cause


class Damaged(Exception):
    """Stored data makes no sense. If a second look agrees, the file is set aside."""


def _full(folder: Path) -> Unwritable:
    return Unwritable(_("the disk that holds {folder} is full", folder=folder), _("Make room"))


def _shut(folder: Path) -> Unwritable:
    return Unwritable(_("{folder} cannot be written to", folder=folder), _("Allow writing"))


def _failing(folder: Path) -> Unwritable:
    return Unwritable(_("the disk that holds {folder} is full or failing", folder=folder), _("Check it"))


_SQLITE_CAUSES = {
    sqlite3.SQLITE_FULL: _full,
    sqlite3.SQLITE_READONLY: _shut,
    sqlite3.SQLITE_CANTOPEN: _shut,
    sqlite3.SQLITE_PERM: _shut,
    sqlite3.SQLITE_IOERR: _failing,
}
_SYSTEM_CAUSES = {errno.ENOSPC: _full, errno.EIO: _failing, errno.ETIMEDOUT: _failing}


@contextmanager
def explained(path: Path, reading: bool = False) -> Iterator[None]:
    """Turns the faults of SQLite and the system into these. With `reading`, none is put down to writing."""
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
            message = _("Another program is holding {file}. Close it and try again.", file=path)
            raise WorkspaceError(message) from error
        if kind not in _SQLITE_CAUSES:
            raise
        raise (
            Unreadable(path) if reading or code in _FAILED_READS else _SQLITE_CAUSES[kind](path.parent)
        ) from error
    except OSError as error:
        cause = _SYSTEM_CAUSES.get(error.errno or 0, _shut)
        raise Unreadable(path) if reading else cause(path.parent) from error
