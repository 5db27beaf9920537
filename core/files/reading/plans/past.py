"""What had happened when a plan was made, from the hidden cells of its sheet."""

import json
from collections.abc import Iterable
from dataclasses import replace

from core.files import layout
from core.files.past_json import read_record
from core.files.reading.log import Log
from core.files.reading.plans.cells import Row
from core.language import _
from core.plan import Lorry, Past, Sailed


def read_past(rows: Iterable[Row], log: Log) -> tuple[Past | None, dict[str, Sailed]]:
    """With each begun voyage's record, by its number."""
    past, lorries, sailed = None, list[Lorry](), {}
    rows = [row for row in rows if row.text(layout.AS_EXPORTED)]
    for row in rows:
        try:
            ((kind, data),) = json.loads(row.text(layout.AS_EXPORTED)).items()
        except (ValueError, AttributeError, RecursionError):
            kind = data = None
        if kind == "past" and (now := read_record(Past, data)):
            past = now
        elif kind == "sailed" and (record := read_record(Sailed, data)):
            sailed[row.voyage] = record
        elif kind == "lorry" and (lorry := read_record(Lorry, data)):
            lorries.append(lorry)
        else:
            log.fault(row.spot(layout.AS_EXPORTED), _("must stay as Feederplan wrote it"))
    if rows and past is None and not log.faults:
        log.fault(rows[0].spot(layout.AS_EXPORTED), _("the row that gives the time is missing"))
    return past and replace(past, lorries=tuple(lorries)), sailed
