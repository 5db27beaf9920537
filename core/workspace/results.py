"""A solve's result in the database, with what has been proved of it since."""

import json
import sqlite3
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from core.plan import Plan, Result, SolverReport, Voyage
from core.serial import from_data, to_data
from core.workspace import bounds
from core.workspace.bounds import Bound
from core.workspace.records import Proof, SavedPlan


@dataclass(frozen=True)
class Stored:
    """The `result` column. Keys are only ever added, with defaults, so it needs no migration."""

    plan: Plan | None
    report: SolverReport
    proved: tuple[Bound, ...] = ()  # all that was known for these cells, under any locks
    proof: Proof | None = None

    @classmethod
    def of(cls, row: sqlite3.Row) -> "Stored":
        return from_data(cls, json.loads(zlib.decompress(row["result"])))

    @property
    def result(self) -> Result:
        return Result(self.plan, self.report)

    @property
    def ended_s(self) -> float:
        """The clock of its bound's history, which runs on through each proof."""
        return self.report.seconds + (self.proof.seconds if self.proof else 0.0)

    def zipped(self) -> bytes:
        return zlib.compress(json.dumps(to_data(self)).encode())


def rewrite(db: sqlite3.Connection, plan_id: int, stored: Stored) -> None:
    db.execute("UPDATE plans SET result = ? WHERE id = ?", (stored.zipped(), plan_id))


def proved_for(db: sqlite3.Connection, fingerprint: str | None) -> list[Bound]:
    """Every bound kept for these cells, in any scenario."""
    rows = db.execute(
        """SELECT result, json_extract(totals, '$.left_teu') AS left_teu FROM plans
        WHERE totals IS NOT NULL AND draft IN (SELECT key FROM drafts WHERE fingerprint = ?)""",
        (fingerprint,),
    )
    found: list[Bound] = []
    for row in rows.fetchall():
        stored = Stored.of(row)
        found += stored.proved or bounds.proved_by(stored.result, row["left_teu"], ())  # 0.1.0 kept no list
    return found


def best_rival(saved: SavedPlan, locked: Sequence[Voyage], results: list[Result | None]) -> Result | None:
    """The best of those that keep the locks, if it beats the saved plan. Of equals, the last."""
    best, to_beat = None, saved.schedule
    for result in reversed(results):
        if result and result.plan and set(locked) <= set(result.plan.voyages):
            schedule = saved.inputs.schedule(result.plan)
            if schedule.beats(to_beat) or not to_beat.is_legal:
                best, to_beat = result, schedule
    return best
