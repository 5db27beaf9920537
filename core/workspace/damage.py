"""Telling a damaged workspace from a disk that failed to read it, which SQLite reports in the same words."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from core.plan import Voyage
from core.workspace import drafts, schema
from core.workspace.errors import Damaged, Missing, explained
from core.workspace.records import Totals, stored_json, stored_time


def connect(path: Path | str, wait_s: float = 0.0, uri: bool = False) -> sqlite3.Connection:
    db = sqlite3.connect(path, timeout=wait_s, isolation_level=None, uri=uri)
    db.row_factory = sqlite3.Row
    db.text_factory = bytes.decode  # so that spoilt text raises an error that can be told from others
    return db


@contextmanager
def in_memory(image: bytes) -> Iterator[sqlite3.Connection]:
    """A copy of a workspace from the bytes of its file."""
    if image[18:20] == b"\2\2":  # some tool has switched it to WAL, which a copy in memory cannot use
        image = image[:18] + b"\1\1" + image[20:]
    with closing(connect(":memory:")) as db:
        if image:
            db.deserialize(image)
        yield db


def is_damaged(path: Path, wait_s: float) -> bool:
    """True only if a fresh connection finds damage, and so does a copy that was read without a fault.

    Raises WorkspaceError if the file cannot be looked at.
    """
    with explained(path), closing(connect(path, wait_s)) as db:
        db.execute("BEGIN")
        if is_whole(db, path):
            return False
    with explained(path, reading=True):
        with suppress(FileNotFoundError):  # without its journal, half a save would look like damage
            Path(f"{path}-journal").read_bytes()
        with in_memory(path.read_bytes()) as db:
            return not is_whole(db, path)


def is_whole(db: sqlite3.Connection, path: Path) -> bool:
    """Reads every row, so it is too slow for each start. Of a newer version, nothing is known to be wrong."""
    with suppress(Damaged, Missing), explained(path):
        if (version := schema.version_of(db)) > len(schema.STEPS):
            return True
        if not schema.is_sound(db):
            return False
        if version:
            _read_everything(db)
        return True
    return False


def _read_everything(db: sqlite3.Connection) -> None:
    for row in db.execute("SELECT * FROM drafts").fetchall():
        drafts.load(db, row["key"])
    for row in db.execute("SELECT * FROM scenarios"):
        stored_json(tuple[Voyage, ...], row["locked"])
        stored_time(row["changed_at"])
    for row in db.execute("SELECT * FROM undo_steps"):
        stored_json(tuple[Voyage, ...], row["locked"])
    for row in db.execute("SELECT * FROM plans"):
        zlib.decompress(row["result"])
        stored_time(row["saved_at"])
        if row["totals"]:
            stored_json(Totals, row["totals"])
