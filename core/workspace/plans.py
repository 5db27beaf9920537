"""The plans of saved scenarios."""

import json
import sqlite3
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from core.language import _
from core.plan import LOCKS_NOTE, Result, Tightening, Voyage
from core.plan.schedule import Schedule
from core.serial import to_data
from core.workspace import bounds, drafts
from core.workspace.database import Database, change
from core.workspace.errors import Missing
from core.workspace.inputs import Inputs
from core.workspace.records import Proof, Purpose, SavedPlan, Totals, stored_json, stored_time
from core.workspace.results import Stored, best_rival, proved_for, rewrite

MOST_PLANS = 30  # of one scenario, besides its current plan, baselines and the latest of each solver

_PLANS = """
    SELECT plans.*, scenarios.name, scenarios.locked, made_for.fingerprint,
        made_for.fingerprint IS NOT now.fingerprint AS out_of_date
    FROM plans JOIN scenarios ON scenarios.id = plans.scenario
    JOIN drafts AS made_for ON made_for.key = plans.draft JOIN drafts AS now ON now.key = scenarios.draft
    WHERE NOT unfinished"""
_CHOSEN_THEN_BEST = """chosen DESC, round(json_extract(totals, '$.left_teu'), 6),
    (SELECT round(sum(value), 6) FROM json_each(totals, '$.costs')), plans.id"""
_NEXT_CHOICE = "(SELECT coalesce(max(chosen), 0) + 1 FROM plans)"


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
        keep_better: bool = False,
    ) -> int:
        """Keep a result for `inputs`, which need no longer be the scenario's own, and return its id.

        An `unfinished` one stays out of sight until it is replaced or `recover` is called. Unless it is
        for a comparison, it gains any tighter bound already proved for the same cells and `locked`.
        With `keep_better` it becomes the current plan only if it improves on the one for those cells.
        """
        network = inputs.sound_network()
        schedule = inputs.schedule(result.plan) if result.plan else None
        totals = to_data(Totals.of(network, schedule)) if schedule else None
        stored = Stored(result.plan, result.report)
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
                raise Missing(_("{name} has been deleted, so its plan was not saved.", name=inputs.name))
            drafts.store(db, inputs)
            if schedule:
                own = bounds.proved_by(result, schedule.left_teu, locked, schedule.left_by_priority)
                stored = replace(stored, proved=bounds.strongest([*proved_for(db, inputs.fingerprint), *own]))
                if purpose == "plan" and bounds.is_known(result.report, stored.proved):
                    report = bounds.tightened(result.report, schedule, locked, stored.proved)
                    stored = replace(stored, report=report)
            values["result"] = stored.zipped()
            db.execute("DELETE FROM plans WHERE id = ? AND scenario = ?", (replacing, scenario_id))
            is_chosen = purpose == "plan"
            if keep_better and schedule and (held_id := current_id(db, scenario_id, inputs.key)):
                is_chosen &= _improves(schedule, self._record(_row(db, held_id)).schedule, locked)
            added = db.execute(
                f"""INSERT INTO plans (chosen, {", ".join(values)})
                VALUES ({_NEXT_CHOICE if is_chosen else 0}, :{", :".join(values)})""",
                values,
            )
            if result.report.bound is not None and not unfinished:
                self._tighten_current(db, scenario_id, but=added.lastrowid)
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
        best = inputs.schedule(result.plan or saved.plan)
        own = bounds.proved_by(result, best.left_teu, locked, best.left_by_priority)
        with self._database.transaction(write=True) as db:
            stored = Stored.of(_row(db, plan_id))
            before = stored.proof or Proof(0.0)
            began_s = stored.ended_s - counted_s
            proved = bounds.strongest([*proved_for(db, inputs.fingerprint), *own])
            steps = [Tightening(began_s + step.seconds, step.bound) for step in report.bound_history]
            if report.bound is not None:
                steps.append(Tightening(began_s + report.seconds, report.bound))
            proof = Proof(
                before.seconds - counted_s + report.seconds,
                report.stopped,
                tuple(note for note in report.notes if note != LOCKS_NOTE),
                best_rival(saved, locked, [before.better, result]),
            )
            report = bounds.tightened(stored.report, schedule, locked, proved, steps, began_s)
            rewrite(db, plan_id, Stored(stored.plan, report, proved, proof))
            self._tighten_current(db, saved.scenario_id, but=plan_id)

    def get(self, plan_id: int) -> SavedPlan:
        with self._database.transaction() as db:
            return self._record(_row(db, plan_id))

    def current(self, scenario_id: str) -> SavedPlan | None:
        """The plan to show: the last one chosen for the present cells, or else one that is out of date.

        Saving a plan chooses it, unless it is for a comparison: the best of those only fills a gap.
        """
        with self._database.transaction() as db:
            plan_id = current_id(db, scenario_id)
            return None if plan_id is None else self._record(_row(db, plan_id))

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
            db.execute(f"UPDATE plans SET chosen = {_NEXT_CHOICE} WHERE id = ?", (plan_id,))
            self._tighten_current(db, _row(db, plan_id)["scenario"])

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

    def _tighten_current(self, db: sqlite3.Connection, scenario_id: str, but: int | None = None) -> None:
        """Give the plan that the planner chose whatever other solves have proved of its cells."""
        if (plan_id := current_id(db, scenario_id)) is None or plan_id == but:
            return
        row = _row(db, plan_id)
        saved, stored = self._record(row), Stored.of(row)
        proved = bounds.strongest(proved_for(db, row["fingerprint"]))
        if row["chosen"] and proved and bounds.is_known(stored.report, proved):
            locked = stored_json(tuple[Voyage, ...], row["locked"])
            report = bounds.tightened(stored.report, saved.schedule, locked, proved, at_s=stored.ended_s)
            rewrite(db, plan_id, replace(stored, report=report, proved=proved))

    def _record(self, row: sqlite3.Row) -> SavedPlan:
        stored = Stored.of(row)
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


def _improves(new: Schedule, held: Schedule, locked: Sequence[Voyage]) -> bool:
    """A plan that breaks a rule, or a lock that the new one keeps, has no claim to stay."""
    kept = set(locked) & set(new.plan.voyages)
    return new.beats(held) or not held.is_legal or not kept <= set(held.plan.voyages)


def _row(db: sqlite3.Connection, plan_id: int) -> sqlite3.Row:
    row: sqlite3.Row | None = db.execute(f"{_PLANS} AND plans.id = ?", (plan_id,)).fetchone()
    if row is None:
        raise Missing(_("That plan has been deleted."))
    return row


def _drop_old(db: sqlite3.Connection, scenario_id: str) -> None:
    db.execute(
        """DELETE FROM plans WHERE scenario = :scenario AND id IS NOT :current AND NOT unfinished
        AND id NOT IN (SELECT id FROM plans WHERE scenario = :scenario ORDER BY id DESC LIMIT :most)
        AND id NOT IN (SELECT max(id) FROM plans WHERE scenario = :scenario GROUP BY solver, purpose)
        AND id NOT IN (SELECT baseline_plan FROM scenarios WHERE baseline_plan IS NOT NULL)""",
        {"scenario": scenario_id, "current": current_id(db, scenario_id), "most": MOST_PLANS},
    )
    drafts.drop_unused(db)
