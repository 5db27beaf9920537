"""The sources of two sheets as one table."""

from dataclasses import replace
from functools import partial

from core.files.reading.log import Log, Spot, quoted
from core.files.reading.tables.table import Field, Table, check_row_count
from core.language import _
from core.scenario import Draft


def join_sources(draft: Draft, first: Table, more: Draft, second: Table, log: Log) -> Table:
    """Adds the rows of `more` to the draft. Returns a table that is in step with it."""
    rows = draft["sources"]
    taken = {id_ for row in rows if isinstance(id_ := row.get("id"), str)}
    # Prices go by id, so with them a shared id stays, for validation to name.
    for row in () if draft["trucking"] else more["sources"]:
        if isinstance(id_ := row.get("id"), str) and id_ in taken:
            row["id"] = f"{id_}-{row.get('direction', 'export')}"
            log.note_among(partial(_renamed, second.label), quoted(row["id"]))
    rows += more["sources"]
    check_row_count("sources", len(rows), second.header_spot)

    def spot(column: str | None, at: int) -> Spot:
        return first.spot(at, column) if at < first.size else second.spot(at - first.size, column)

    fields = {
        name: Field(own.header, [row.get(name) for row in rows], partial(spot, name), own.header_spot)
        for name, own in (second.fields | first.fields).items()
    }
    left_out = first.left_out | second.left_out
    return replace(first, size=len(rows), row_spot=partial(spot, None), fields=fields, left_out=left_out)


def _renamed(place: str, ids: str) -> str:
    return _("In {place}, an id that the other sheet has too got its direction: {ids}.", place=place, ids=ids)
