"""The orders that were sent. A scenario, its what-ifs and their adopted successors share one record.

The orders themselves are kept, not their plan, so no later edit or deletion changes what was said.
"""

import json
import sqlite3
import time
import zlib
from dataclasses import dataclass
from datetime import datetime

from core.language import _
from core.orders.facts import Orders
from core.serial import to_data
from core.workspace.database import Database, change
from core.workspace.errors import Missing
from core.workspace.records import stored_json, stored_time

MOST_KEPT = 10


@dataclass(frozen=True)
class Sending:
    id: int
    sent_at: datetime
    orders: Orders


class Sent:
    def __init__(self, database: Database) -> None:
        self._database = database

    def last(self, scenario_id: str) -> Sending | None:
        with self._database.transaction() as db:
            return next(iter(_latest(db, scenario_id, 1)), None)

    def before(self, scenario_id: str, orders: Orders) -> Sending | None:
        """What `orders` replace, whether or not they have been sent yet."""
        with self._database.transaction() as db:
            return next(
                (sending for sending in _latest(db, scenario_id, 2) if sending.orders != orders), None
            )

    @change
    def add(self, scenario_id: str, orders: Orders) -> None:
        """Sending the same orders again changes nothing."""
        zipped = zlib.compress(json.dumps(to_data(orders)).encode())
        with self._database.transaction(write=True) as db:
            lineage = _lineage(db, scenario_id)
            if any(sending.orders == orders for sending in _latest(db, scenario_id, 1)):
                return
            db.execute(
                "INSERT INTO sent (lineage, sent_at, orders) VALUES (?, ?, ?)", (lineage, time.time(), zipped)
            )
            db.execute(
                """DELETE FROM sent WHERE id IN (
                SELECT id FROM sent WHERE lineage = ? ORDER BY id DESC LIMIT -1 OFFSET ?)""",
                (lineage, MOST_KEPT),
            )

    @change
    def take_back(self, sending_id: int) -> None:
        """For orders that were downloaded and then not sent after all."""
        with self._database.transaction(write=True) as db:
            db.execute("DELETE FROM sent WHERE id = ?", (sending_id,))


def keep_lineage(db: sqlite3.Connection, scenario_id: str) -> None:
    """For a variant that is about to lose its parent."""
    db.execute("UPDATE scenarios SET lineage = ? WHERE id = ?", (_lineage(db, scenario_id), scenario_id))


def _lineage(db: sqlite3.Connection, scenario_id: str) -> str:
    root = db.execute(
        """WITH RECURSIVE above(id) AS (
            VALUES (?) UNION SELECT parent FROM scenarios JOIN above USING (id))
        SELECT coalesce(lineage, id) FROM scenarios JOIN above USING (id) WHERE parent IS NULL""",
        (scenario_id,),
    ).fetchone()
    if root is None:
        raise Missing(_("That scenario has been deleted."))
    return str(root[0])


def _latest(db: sqlite3.Connection, scenario_id: str, most: int) -> list[Sending]:
    rows = db.execute(
        "SELECT * FROM sent WHERE lineage = ? ORDER BY id DESC LIMIT ?", (_lineage(db, scenario_id), most)
    )
    return [
        Sending(
            row["id"],
            stored_time(row["sent_at"]),
            stored_json(Orders, zlib.decompress(row["orders"]).decode()),
        )
        for row in rows.fetchall()
    ]
