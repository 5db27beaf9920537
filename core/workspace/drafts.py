"""Drafts in the database: cut into chunks, compressed, and each chunk stored once."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Iterator

from core.language import _
from core.workspace.errors import Damaged, Missing
from core.workspace.inputs import Inputs, key_of

_BETWEEN_ROWS = b"},{"
_MEAN_ROWS_A_CHUNK = 256


def store(db: sqlite3.Connection, inputs: Inputs) -> None:
    if db.execute("SELECT 1 FROM drafts WHERE key = ?", (inputs.key,)).fetchone():
        return
    chunks = [_store_chunk(db, chunk) for chunk in _cut(inputs.text)]
    db.execute("INSERT INTO drafts VALUES (?, ?, ?)", (inputs.key, inputs.fingerprint, json.dumps(chunks)))


def load(db: sqlite3.Connection, key: str) -> bytes:
    rows = db.execute(
        """SELECT zipped FROM drafts, json_each(drafts.chunks) AS part
        LEFT JOIN chunks ON chunks.id = part.value WHERE drafts.key = ? ORDER BY part.key""",
        (key,),
    ).fetchall()
    if not rows:
        raise Missing(_("That version of the scenario has been deleted."))
    text = _BETWEEN_ROWS.join(zlib.decompress(row["zipped"] or b"") for row in rows)
    if key_of(text) != key:  # with a chunk gone, the rest could pass for a smaller scenario
        raise Damaged
    return text


def drop_unused(db: sqlite3.Connection) -> None:
    dropped = db.execute(
        """DELETE FROM drafts WHERE key NOT IN (
            SELECT draft FROM scenarios UNION SELECT draft FROM undo_steps UNION SELECT draft FROM plans
            UNION SELECT baseline_draft FROM scenarios WHERE baseline_draft IS NOT NULL)"""
    )
    if dropped.rowcount:
        db.execute("DELETE FROM chunks WHERE id NOT IN (SELECT value FROM drafts, json_each(drafts.chunks))")


def _cut(text: bytes) -> Iterator[bytes]:
    """A row's own content decides whether a chunk ends there, so adding a row moves no other cut."""
    rows, first = text.split(_BETWEEN_ROWS), 0
    for end, row in enumerate(rows, start=1):
        if zlib.crc32(row) % _MEAN_ROWS_A_CHUNK == 0 or end == len(rows):
            yield _BETWEEN_ROWS.join(rows[first:end])
            first = end


def _store_chunk(db: sqlite3.Connection, chunk: bytes) -> int:
    digest = hashlib.sha256(chunk).digest()[:16]
    if known := db.execute("SELECT id FROM chunks WHERE digest = ?", (digest,)).fetchone():
        return int(known["id"])
    added = db.execute("INSERT INTO chunks (digest, zipped) VALUES (?, ?)", (digest, zlib.compress(chunk)))
    return added.lastrowid or 0
