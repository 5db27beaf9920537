"""The plans of saved scenarios."""

import json
import sqlite3
import time
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.plan import Plan, Result, SolverReport, Tightening, Voyage
from core.serial import from_data, to_data
from core.workspace import bounds, drafts
from core.workspace.bounds import Bound
from core.workspace.database import Database, change
from core.workspace.errors import Missing
from core.workspace.inputs import Inputs
from core.workspace.records import Proof, Purpose, SavedPlan, Totals, stored_json, stored_time

MOST_PLANS = 30  # of one scenario, besides its current plan, baselines and the latest of each solver

_PLANS = """
    SELECT plans.*, scenarios.name, made_for.fingerprint IS NOT now.fingerprint AS out_of_date
    FROM plans JOIN scenarios ON scenarios.id = plans.scenario
    JOIN drafts AS made_for ON made_for.key = plans.draft JOIN drafts AS now ON now.key = scenarios.draft
    WHERE NOT unfinished"""
_CHOSEN_THEN_BEST = """chosen DESC, round(json_extract(totals, '$.left_teu'), 6),
    (SELECT round(sum(value), 6) FROM json_each(totals, '$.costs')), plans.id"""
_NEXT_CHOICE = "(SELECT coalesce(max(chosen), 0) + 1 FROM plans)"


@dataclass(frozen=True)
class _Stored:
    """The `result` column. Keys are only ever added, with defaults, so it needs no migration."""

    plan: Plan | None
    report: SolverReport
    proved: tuple[Bound, ...] = ()  # all that was known for these cells, under any locks
    proof: Proof | None = None

    @classmethod
    def of(cls, row: sqlite3.Row) -> "_Stored":
        return from_data(cls, json.loads(zlib.decompress(row["result"])))

    @property
    def result(self) -> Result:
        return Result(self.plan, self.report)

    def zipped(self) -> bytes:
        return zlib.compress(json.dumps(to_data(self)).encode())


def current_id(db: sqlite3.Connection, scenario_id: str, draft: str | None = None) -> int | None:
    """The scenario's plan; with `draft`, its plan for those cells only."""
    row = db.execute(
        f"""{_PLANS} AND scenario = :scenario AND totals IS NOT NULL
        AND (:draft IS NULL OR made_for.fingerprint = (SELECT fingerprint FROM drafts WHERE key = :draft))
        ORDER BY out_of_date, {_CHOSEN_THEN_BEST} LIMIT 1""",
        {"scenario": scenario_id, "draft": draft},
    ).fetchone()
    return int(row["id"]) if row else None


def copy_all(db: sqlite3.Connection, scenario_id: str, to_id: str) -> None:
    columns = "draft, solver, purpose, limit_s, chosen, unfinished, saved_at, totals, result"
    db.execute(
        f"""INSERT INTO plans (scenario, {columns})
        SELECT ?, {columns} FROM plans WHERE scenario = ? AND NOT unfinished ORDER BY id""",
        (to_id, scenario_id),
    )


class Plans:
    def __init__(self, database: Database, inputs_for: Callable[[str, str], Inputs]) -> None:
        self._database = database
        self._inputs_for = inputs_for

    @change
    def save(
        self,
        scenario_id: str,
        inputs: Inputs,
        result: Result,
        purpose: Purpose = "plan",
        limit_s: float | None = None,
        unfinished: bool = False,
        replacing: int | None = None,
        locked: Sequence[Voyage] = (),
    ) -> int:
        """Keep a result for `inputs`, which need no longer be the scenario's own, and return its id.

        An `unfinished` one stays out of sight until it is replaced or `recover` is called. Unless it is
        for a comparison, it gains any tighter bound already proved for the same cells and `locked`.
        """
        network = inputs.sound_network()
        schedule = inputs.schedule(result.plan) if result.plan else None
        totals = to_data(Totals.of(network, schedule)) if schedule else None
        stored = _Stored(result.plan, result.report)
        values = {
            "scenario": scenario_id,
            "draft": inputs.key,
            "solver": result.report.name,
            "purpose": purpose,
            "limit_s": limit_s,
            "unfinished": unfinished,
            "saved_at": time.time(),
            "totals": totals and json.dumps(totals),
        }
        with self._database.transaction(write=True) as db:
            if not db.execute("SELECT 1 FROM scenarios WHERE id = ?", (scenario_id,)).fetchone():
                raise Missing(f"{inputs.name} has been deleted, so its plan was not saved.")
            drafts.store(db, inputs)
            if schedule:
                own = bounds.proved_by(result, schedule.left_teu, locked)
                stored = replace(stored, proved=bounds.strongest([*_proved(db, inputs), *own]))
                # A bound of its own under locks that are not known cannot be ranked with the others.
                if purpose == "plan" and (own or result.report.bound is None):
                    report = bounds.tightened(result.report, schedule, locked, stored.proved)
                    stored = replace(stored, report=report)
            values["result"] = stored.zipped()
            db.execute("DELETE FROM plans WHERE id = ? AND scenario = ?", (replacing, scenario_id))
            added = db.execute(
                f"""INSERT INTO plans (chosen, {", ".join(values)})
                VALUES ({_NEXT_CHOICE if purpose == "plan" else 0}, :{", :".join(values)})""",
                values,
            )
            _drop_old(db, scenario_id)
        return added.lastrowid or 0

    @change
    def add_proof(
        self, plan_id: int, result: Result, locked: Sequence[Voyage] = (), counted_s: float = 0.0
    ) -> None:
        """Give a plan the bound that a proof reached. Its voyages stay, and a better plan is kept beside it.

        A running proof may be added again and again: `counted_s` is how far it had come the last time.
        """
        saved, report = self.get(plan_id), result.report
        inputs, schedule = saved.inputs, saved.schedule
        left_teu = inputs.schedule(result.plan or saved.plan).left_teu
        with self._database.transaction(write=True) as db:
            stored = _Stored.of(_row(db, plan_id))
            before = stored.proof or Proof(0.0)
            began_s = stored.report.seconds + before.seconds - counted_s
            proved = bounds.strongest([*_proved(db, inputs), *bounds.proved_by(result, left_teu, locked)])
            steps = [Tightening(began_s + step.seconds, step.bound) for step in report.bound_history]
            if report.bound is not None:
                steps.append(Tightening(began_s + report.seconds, report.bound))
            proof = Proof(
                before.seconds - counted_s + report.seconds,
                report.stopped,
                tuple(note for note in report.notes if note != bounds.LOCKS_NOTE),
                _best_rival(saved, locked, [before.better, result]),
            )
            report = bounds.tightened(stored.report, schedule, locked, proved, steps, began_s)
            stored = _Stored(stored.plan, report, proved, proof)
            db.execute("UPDATE plans SET result = ? WHERE id = ?", (stored.zipped(), plan_id))

    def get(self, plan_id: int) -> SavedPlan:
        with self._database.transaction() as db:
            return self._record(_row(db, plan_id))

    def current(self, scenario_id: str) -> SavedPlan | None:
        """The plan to show: the last one chosen for the present cells, or else one that is out of date.

        Saving a plan chooses it, unless it is for a comparison: the best of those only fills a gap.
        """
        with self._database.transaction() as db:
            plan_id = current_id(db, scenario_id)
        return None if plan_id is None else self.get(plan_id)

    def history(self, scenario_id: str) -> list[SavedPlan]:
        """Newest first, with the solves that found no plan."""
        with self._database.transaction() as db:
            rows = db.execute(f"{_PLANS} AND scenario = ? ORDER BY plans.id DESC", (scenario_id,))
            return [self._record(row) for row in rows.fetchall()]

    def latest_by_solver(self, scenario_id: str, purpose: Purpose | None = None) -> dict[str, SavedPlan]:
        """Each solver's newest result, an up-to-date one if there is any."""
        latest: dict[str, SavedPlan] = {}
        for saved in sorted(self.history(scenario_id), key=lambda saved: saved.out_of_date):
            if purpose in (None, saved.purpose):
                latest.setdefault(saved.result.report.name, saved)
        return latest

    @change
    def choose(self, plan_id: int) -> None:
        """Make this its scenario's current plan."""
        with self._database.transaction(write=True) as db:
            if not db.execute(f"UPDATE plans SET chosen = {_NEXT_CHOICE} WHERE id = ?", (plan_id,)).rowcount:
                raise Missing("That plan has been deleted.")

    @change
    def retire_comparison(self, scenario_id: str) -> None:
        """Turn a comparison's plans into ordinary ones, so that they are not mixed up with the next's."""
        with self._database.transaction(write=True) as db:
            db.execute("UPDATE plans SET purpose = 'plan' WHERE scenario = ?", (scenario_id,))

    @change
    def recover(self) -> None:
        """Bring out the best plans of solves that were running when the server went down."""
        with self._database.transaction() as db:
            any_unfinished = db.execute("SELECT 1 FROM plans WHERE unfinished").fetchone()
        if any_unfinished:
            with self._database.transaction(write=True) as db:
                db.execute("UPDATE plans SET unfinished = 0")

    def _record(self, row: sqlite3.Row) -> SavedPlan:
        stored = _Stored.of(row)
        return SavedPlan(
            id=row["id"],
            scenario_id=row["scenario"],
            result=stored.result,
            inputs=self._inputs_for(row["draft"], row["name"]),
            totals=stored_json(Totals, row["totals"]) if row["totals"] else None,
            out_of_date=bool(row["out_of_date"]),
            purpose=row["purpose"],
            limit_s=row["limit_s"],
            saved_at=stored_time(row["saved_at"]),
            proof=stored.proof,
        )


def _row(db: sqlite3.Connection, plan_id: int) -> sqlite3.Row:
    row: sqlite3.Row | None = db.execute(f"{_PLANS} AND plans.id = ?", (plan_id,)).fetchone()
    if row is None:
        raise Missing("That plan has been deleted.")
    return row


def _proved(db: sqlite3.Connection, inputs: Inputs) -> list[Bound]:
    """Every bound kept for these cells, in any scenario."""
    rows = db.execute(
        """SELECT result, json_extract(totals, '$.left_teu') AS left_teu FROM plans
        WHERE totals IS NOT NULL AND draft IN (SELECT key FROM drafts WHERE fingerprint = ?)""",
        (inputs.fingerprint,),
    )
    found: list[Bound] = []
    for row in rows.fetchall():
        stored = _Stored.of(row)
        found += stored.proved or bounds.proved_by(stored.result, row["left_teu"], ())  # 0.1.0 kept no list
    return found


def _best_rival(saved: SavedPlan, locked: Sequence[Voyage], results: list[Result | None]) -> Result | None:
    """The best of those that keep the locks, if it beats the saved plan. Of equals, the last."""
    best, to_beat = None, saved.schedule
    for result in reversed(results):
        if result and result.plan and set(locked) <= set(result.plan.voyages):
            schedule = saved.inputs.schedule(result.plan)
            if schedule.beats(to_beat) or not to_beat.is_legal:
                best, to_beat = result, schedule
    return best


def _drop_old(db: sqlite3.Connection, scenario_id: str) -> None:
    db.execute(
        """DELETE FROM plans WHERE scenario = :scenario AND id IS NOT :current AND NOT unfinished
        AND id NOT IN (SELECT id FROM plans WHERE scenario = :scenario ORDER BY id DESC LIMIT :most)
        AND id NOT IN (SELECT max(id) FROM plans WHERE scenario = :scenario GROUP BY solver, purpose)
        AND id NOT IN (SELECT baseline_plan FROM scenarios WHERE baseline_plan IS NOT NULL)""",
        {"scenario": scenario_id, "current": current_id(db, scenario_id), "most": MOST_PLANS},
    )
    drafts.drop_unused(db)
