"""Saved scenarios and their what-if variants."""

import json
import secrets
import sqlite3
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from core.errors import InputError
from core.language import ENGLISH, _, in_language
from core.language.names import scenario_name
from core.plan import Voyage
from core.scenario import Draft, Scenario
from core.serial import to_data
from core.workspace import drafts, plans, sent
from core.workspace.database import Database, change, data_folder
from core.workspace.errors import Conflict, Missing, WorkspaceError
from core.workspace.inputs import Inputs, RecentInputs
from core.workspace.names import facts_of, name_of
from core.workspace.records import Baseline, SavedScenario, stored_json, stored_time

MOST_UNDO_STEPS = 100
LONGEST_NAME = 120

_SCENARIOS = """
    SELECT scenarios.*, fingerprint,
        (SELECT count(*) FROM undo_steps WHERE scenario = scenarios.id) AS undo_steps
    FROM scenarios JOIN drafts ON drafts.key = scenarios.draft"""


class Workspace:
    """Every method is one transaction, and safe from any thread. Any may raise WorkspaceError.

    A change names the `revision` that it was made to, and raises Conflict if that is not the latest.
    """

    def __init__(self, folder: Path, carry_on: bool = False) -> None:
        """With `carry_on`, changes that the disk refuses are held in memory: see `Database`."""
        self.database = Database(folder, carry_on)
        self._recent = RecentInputs(self._load)
        self.plans = plans.Plans(self.database, self._recent.stored)
        with suppress(WorkspaceError):  # a read-only workspace still opens
            self.plans.recover()

    def scenarios(self) -> list[SavedScenario]:
        """All of them, variants included, the last changed first."""
        with self.database.transaction() as db:
            rows = db.execute(f"{_SCENARIOS} ORDER BY changed_at DESC").fetchall()
            return [self._record(row) for row in rows]

    def get(self, scenario_id: str) -> SavedScenario:
        with self.database.transaction() as db:
            return self._record(_row(db, scenario_id))

    def last_opened(self) -> SavedScenario | None:
        with self.database.transaction() as db:
            row = db.execute(f"{_SCENARIOS} ORDER BY opened_at DESC, changed_at DESC LIMIT 1").fetchone()
            return self._record(row) if row else None

    @change
    def mark_opened(self, scenario_id: str) -> None:
        with self.database.transaction(write=True) as db:
            db.execute("UPDATE scenarios SET opened_at = ? WHERE id = ?", (time.time(), scenario_id))

    @change
    def add(self, scenario: Scenario, reuse: bool = False) -> SavedScenario:
        """Save a new scenario. With `reuse`, one with the same cells and name is returned if there is one."""
        inputs = self._checked(scenario, _tidy(scenario.name) or "Untitled")
        with self.database.transaction(write=True) as db:
            if reuse:
                alike = db.execute(f"{_SCENARIOS} WHERE parent IS NULL AND draft = ?", (inputs.key,))
                for row in alike.fetchall():
                    if inputs.name in (row["name"], row["name"].rpartition(" (")[0]):
                        return self._record(row)
            return self._insert(db, inputs, inputs.name)

    @change
    def add_variant(
        self, parent_id: str, content: Scenario | Draft | None = None, name: str | None = None
    ) -> SavedScenario:
        """A what-if with the parent's locks, and its cells unless `content` is given."""
        parent = self.get(parent_id)
        given = name if name and _tidy(name) else _("{name}: what-if", name=parent.name)
        name = _tidy(in_language(ENGLISH, given))
        inputs = None if content is None else self._checked(content, name, parent.inputs)
        with self.database.transaction(write=True) as db:
            parent = self._record(_row(db, parent_id))
            if parent.fingerprint is None:
                raise InputError(parent.inputs.faults)
            added = self._insert(
                db, inputs or parent.inputs, name, parent=parent_id, locked=_locks_json(parent.locked),
                baseline_draft=parent.inputs.key,
                baseline_plan=plans.current_id(db, parent_id, parent.inputs.key),
            )  # fmt: skip
            facts = facts_of(given, _row(db, added.id)["name"])
            db.execute("UPDATE scenarios SET name_facts = ? WHERE id = ?", (facts, added.id))
            return self._record(_row(db, added.id))

    @change
    def copy(self, scenario_id: str, content: Scenario | Draft | None = None) -> SavedScenario:
        """A copy with its plans, and with `content` for cells if given. A variant's copy is its sibling."""
        name = _tidy(_("Copy of {name}", name=self.get(scenario_id).name))
        inputs = None if content is None else self._checked(content, name)
        with self.database.transaction(write=True) as db:
            row = _row(db, scenario_id)
            kept = {column: row[column] for column in ("parent", "locked", "baseline_draft", "baseline_plan")}
            copy = self._insert(db, inputs or self._record(row).inputs, name, **kept)
            plans.copy_all(db, scenario_id, copy.id)
            return copy

    @change
    def edit(
        self,
        scenario_id: str,
        revision: int,
        content: Scenario | Draft | None = None,
        locked: Sequence[Voyage] | None = None,
    ) -> SavedScenario:
        """Change the cells, the locks or both, as one undo step. The cells may be wrong; the name stays."""
        former = self.get(scenario_id).inputs
        inputs = None if content is None else self._checked(content, former.name, former)
        with self.database.transaction(write=True) as db:
            row = _row(db, scenario_id, revision)
            draft, locks = row["draft"], row["locked"] if locked is None else _locks_json(locked)
            if inputs:
                drafts.store(db, inputs)
                draft = inputs.key
            if (draft, locks) == (row["draft"], row["locked"]):
                return self._record(row)
            db.execute(
                "INSERT INTO undo_steps (scenario, draft, locked) VALUES (?, ?, ?)",
                (scenario_id, row["draft"], row["locked"]),
            )
            db.execute(
                """DELETE FROM undo_steps WHERE id IN (
                SELECT id FROM undo_steps WHERE scenario = ? ORDER BY id DESC LIMIT -1 OFFSET ?)""",
                (scenario_id, MOST_UNDO_STEPS),
            )
            return self._revise(db, scenario_id, draft, locks)

    @change
    def undo(self, scenario_id: str, revision: int) -> SavedScenario:
        """Take back the last edit, if there is one."""
        with self.database.transaction(write=True) as db:
            row = _row(db, scenario_id, revision)
            step = db.execute(
                "SELECT * FROM undo_steps WHERE scenario = ? ORDER BY id DESC LIMIT 1", (scenario_id,)
            ).fetchone()
            if step is None:
                return self._record(row)
            db.execute("DELETE FROM undo_steps WHERE id = ?", (step["id"],))
            return self._revise(db, scenario_id, step["draft"], step["locked"])

    @change
    def rename(self, scenario_id: str, name: str) -> SavedScenario:
        given = name
        if not (name := _tidy(in_language(ENGLISH, given))):
            raise InputError(_("A name cannot be blank."))
        with self.database.transaction(write=True) as db:
            if name != _row(db, scenario_id)["name"] and name != _unused_name(db, name):
                raise InputError(_("Another scenario is already called {name}.", name=name))
            db.execute(
                "UPDATE scenarios SET name = ?, name_facts = ? WHERE id = ?",
                (name, facts_of(given, name), scenario_id),
            )
            return self._record(_row(db, scenario_id))

    @change
    def delete(self, scenario_id: str) -> None:
        """With its plans, its variants and theirs."""
        with self.database.transaction(write=True) as db:
            db.execute("DELETE FROM scenarios WHERE id = ?", (scenario_id,))
            drafts.drop_unused(db)

    def baseline(self, scenario_id: str) -> Baseline | None:
        """None for a scenario that is not a variant."""
        with self.database.transaction() as db:
            row = _row(db, scenario_id)
            if row["parent"] is None:
                return None
            inputs = self._recent.stored(row["baseline_draft"], _row(db, row["parent"])["name"])
            plan_id = row["baseline_plan"] or plans.current_id(db, row["parent"], inputs.key)
            return Baseline(inputs, None if plan_id is None else self.plans.get(plan_id))

    @change
    def refresh_baseline(self, scenario_id: str) -> None:
        """Measure a variant against the plan that its parent now has for the baseline's cells."""
        with self.database.transaction(write=True) as db:
            row = _row(db, scenario_id)
            plan_id = plans.current_id(db, row["parent"], row["baseline_draft"])
            db.execute("UPDATE scenarios SET baseline_plan = ? WHERE id = ?", (plan_id, scenario_id))

    @change
    def adopt(self, scenario_id: str, revision: int, content: Draft, name: str) -> SavedScenario:
        """Make a variant a scenario of its own, with its plans and locks. Its parent stays as it is.

        `content` is its cells without what tied them to the parent's. Its undo steps go with that.
        """
        given, name = name, in_language(ENGLISH, name)
        inputs = self._checked(content, name)
        if inputs.faults:
            raise InputError(inputs.faults)
        with self.database.transaction(write=True) as db:
            row = _row(db, scenario_id, revision)
            drafts.store(db, inputs)
            name = row["name"] if _tidy(name) == row["name"] else _unused_name(db, _tidy(name))
            db.execute("DELETE FROM undo_steps WHERE scenario = ?", (scenario_id,))
            sent.keep_lineage(db, scenario_id)
            db.execute(
                """UPDATE scenarios SET name = ?, name_facts = ?, parent = NULL, baseline_draft = NULL,
                baseline_plan = NULL WHERE id = ?""",
                (name, facts_of(given, name), scenario_id),
            )
            return self._revise(db, scenario_id, inputs.key, row["locked"])

    def _checked(self, content: Scenario | Draft, name: str, former: Inputs | None = None) -> Inputs:
        """Checking a large draft is slow, so it is done before the transaction, which holds up others."""
        inputs = self._recent.shared(Inputs.of(content, name))
        if former:
            inputs.check_beside(former)
        _ = inputs.fingerprint
        return inputs

    def _insert(self, db: sqlite3.Connection, inputs: Inputs, name: str, **columns: object) -> SavedScenario:
        drafts.store(db, inputs)
        scenario_id = secrets.token_hex(5)
        columns.update(id=scenario_id, name=_unused_name(db, name), draft=inputs.key, changed_at=time.time())
        db.execute(f"INSERT INTO scenarios ({', '.join(columns)}) VALUES (:{', :'.join(columns)})", columns)
        return self._record(_row(db, scenario_id))

    def _revise(self, db: sqlite3.Connection, scenario_id: str, draft: str, locked: str) -> SavedScenario:
        db.execute(
            """UPDATE scenarios SET draft = ?, locked = ?, changed_at = ?, revision = revision + 1
            WHERE id = ?""",
            (draft, locked, time.time(), scenario_id),
        )
        drafts.drop_unused(db)
        return self._record(_row(db, scenario_id))

    def _load(self, key: str) -> bytes:
        with self.database.transaction() as db:
            return drafts.load(db, key)

    def _record(self, row: sqlite3.Row) -> SavedScenario:
        return SavedScenario(
            id=row["id"],
            name=name_of(row),
            parent_id=row["parent"],
            revision=row["revision"],
            inputs=self._recent.stored(row["draft"], row["name"]),
            fingerprint=row["fingerprint"],
            locked=stored_json(tuple[Voyage, ...], row["locked"]),
            undo_steps=row["undo_steps"],
            changed_at=stored_time(row["changed_at"]),
        )


_opening = threading.Lock()
_shared: dict[Path, Workspace] = {}


def open_workspace(carry_on: bool = False) -> Workspace:
    """The workspace in the user's data folder, shared by the whole process."""
    with _opening:
        if (folder := data_folder()) not in _shared:
            _shared.clear()
            _shared[folder] = Workspace(folder, carry_on)
        _shared[folder].database.carry_on |= carry_on
        return _shared[folder]


def _row(db: sqlite3.Connection, scenario_id: str, revision: int | None = None) -> sqlite3.Row:
    row: sqlite3.Row | None = db.execute(f"{_SCENARIOS} WHERE id = ?", (scenario_id,)).fetchone()
    if row is None:
        raise Missing(_("That scenario has been deleted."))
    if revision not in (None, row["revision"]):
        raise Conflict(
            _(
                "{name} was changed in another tab, so your last change was not saved.",
                name=scenario_name(row["name"]),
            )
        )
    return row


def _locks_json(locked: Sequence[Voyage]) -> str:
    return json.dumps([to_data(voyage) for voyage in locked])


def _tidy(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME]


def _unused_name(db: sqlite3.Connection, name: str) -> str:
    taken = {row["name"] for row in db.execute("SELECT name FROM scenarios")}
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)
