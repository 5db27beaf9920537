"""The tables. A released step is never edited: a change to the schema is a new step at the end."""

import sqlite3
from contextlib import closing

APPLICATION_ID = 0x46504C4E  # "FPLN"

_VERSION_1 = (
    # Drafts are cut into chunks, each stored once, so an edit to a large one adds little.
    "CREATE TABLE chunks (id INTEGER PRIMARY KEY, digest BLOB NOT NULL UNIQUE, zipped BLOB NOT NULL)",
    """CREATE TABLE drafts (
        key TEXT PRIMARY KEY,
        fingerprint TEXT,  -- null for a draft with faults
        chunks TEXT NOT NULL
    )""",
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        revision INTEGER NOT NULL DEFAULT 1,
        draft TEXT NOT NULL REFERENCES drafts,
        locked TEXT NOT NULL DEFAULT '[]',
        parent TEXT REFERENCES scenarios ON DELETE CASCADE,
        baseline_draft TEXT REFERENCES drafts,
        baseline_plan INTEGER REFERENCES plans ON DELETE SET NULL,
        changed_at REAL NOT NULL,
        opened_at REAL NOT NULL DEFAULT 0
    )""",
    """CREATE TABLE undo_steps (
        id INTEGER PRIMARY KEY,
        scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
        draft TEXT NOT NULL REFERENCES drafts,
        locked TEXT NOT NULL
    )""",
    """CREATE TABLE plans (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
        draft TEXT NOT NULL REFERENCES drafts,
        solver TEXT NOT NULL,
        purpose TEXT NOT NULL,
        limit_s REAL,
        chosen INTEGER NOT NULL,  -- rises each time a plan is chosen; 0 for one that never was
        unfinished INTEGER NOT NULL,  -- the best so far of a running solve
        saved_at REAL NOT NULL,
        totals TEXT,  -- null when the solve found no plan
        result BLOB NOT NULL
    )""",
    "CREATE INDEX undo_steps_by_scenario ON undo_steps (scenario)",
    "CREATE INDEX plans_by_scenario ON plans (scenario)",
    f"PRAGMA application_id = {APPLICATION_ID}",
)

_VERSION_2 = (
    # A scenario's lineage is its own id, unless it was adopted in another's place. A variant has its root's.
    "ALTER TABLE scenarios ADD COLUMN lineage TEXT",
    """CREATE TABLE sent (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        lineage TEXT NOT NULL,
        sent_at REAL NOT NULL,
        orders BLOB NOT NULL
    )""",
    """CREATE TRIGGER forget_sent AFTER DELETE ON scenarios BEGIN
        DELETE FROM sent WHERE lineage NOT IN (SELECT coalesce(lineage, id) FROM scenarios);
    END""",
)

_VERSION_3 = ("ALTER TABLE scenarios ADD COLUMN name_facts TEXT",)  # null for a name that was typed

# Step n takes a workspace from version n to n + 1.
STEPS: list[tuple[str, ...]] = [_VERSION_1, _VERSION_2, _VERSION_3]


def version_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def is_sound(db: sqlite3.Connection) -> bool:
    """Whether the file is ours or empty, has the tables of its version, and holds together."""
    with closing(sqlite3.connect(":memory:")) as model:
        for step in STEPS[: max(version_of(db), 0)]:
            for statement in step:
                model.execute(statement)
        wanted, found = _layout(model), _layout(db)
    is_ours = db.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID
    return (
        (is_ours and bool(wanted) and wanted <= found if found else version_of(db) == 0)
        and db.execute("PRAGMA integrity_check(1)").fetchall()[0][0] == "ok"
        and not db.execute("PRAGMA foreign_key_check").fetchall()
    )


def _layout(db: sqlite3.Connection) -> set[tuple[object, ...]]:
    """Every column with its default, and every reference."""
    tables = "FROM sqlite_master AS t, {}(t.name) AS part WHERE t.type = 'table'"
    columns = db.execute(f"SELECT t.name, part.* {tables.format('pragma_table_info')}").fetchall()
    keys = db.execute(f"SELECT t.name, part.* {tables.format('pragma_foreign_key_list')}").fetchall()
    return set(map(tuple, columns + keys))


def migrate(db: sqlite3.Connection) -> None:
    """Bring the schema up to date, inside the caller's transaction."""
    for version in range(version_of(db), len(STEPS)):
        for statement in STEPS[version]:
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {version + 1}")
