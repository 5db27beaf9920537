"""Some tables into the open scenario, whose other tables stay."""

from collections.abc import Collection

from core.files.reading.log import Log
from core.language import _, plural, words
from core.scenario import Draft, Scenario
from core.scenario.columns import COLUMNS, TABLES
from core.scenario.titles import table_in_words


def tidy_kept_tables(draft: Draft, into: Scenario, read: Collection[str], log: Log) -> None:
    """Distances, prices and hours of what is gone go with it. A pin to a port that is gone is a fault."""
    if kept := [table for table in TABLES if table not in read and draft[table]]:
        tables = words.listing(list(map(table_in_words, kept)))
        log.note(_("The {tables} stay as they were in {scenario}.", tables=tables, scenario=into.name))
    for table in ("sailing", "trucking", "calendar"):
        if table in read:
            continue
        before = len(draft[table])
        for name, column in COLUMNS[table].items():
            if column.refers_to:
                ids = {row.get("id") for row in draft[column.refers_to]}
                draft[table] = [row for row in draft[table] if row[name] in ids]
        if dropped := before - len(draft[table]):
            log.note(
                plural(
                    "Removed {count:,} {table} row of ports or sources that are gone.",
                    "Removed {count:,} {table} rows of ports or sources that are gone.",
                    dropped,
                    table=table_in_words(table),
                )
            )
    if "sources" in read and "trucking" not in read:
        _note_prices(draft, into, log)
    old, new = into.settings.start, draft["settings"].get("start")
    if kept and "settings" in read and old and new not in (old, into.to_draft()["settings"]["start"]):
        log.note(_("The times that stay count from the new start, so they move with it."))


def _note_prices(draft: Draft, into: Scenario, log: Log) -> None:
    priced = {lane["source"] for lane in draft["trucking"]}
    old = {source.id: source.position for source in into.sources}
    rows = [row for row in draft["sources"] if isinstance(row.get("id"), str)]
    moved = [
        row["id"]
        for row in rows
        if row["id"] in priced and "lat" in row and old[row["id"]] not in (None, (row["lat"], row.get("lon")))
    ]
    if moved:
        log.note(
            _(
                "The trucking prices of {sources} stay, though the position has changed.",
                sources=words.listing(moved),
            )
        )
    if into.trucking and (
        new := [row["id"] for row in rows if row["id"] not in priced and row["id"] not in old]
    ):
        log.note(
            _(
                "There are no trucking rows for {sources}, so prices come from the distance.",
                sources=words.listing(new),
            )
        )
