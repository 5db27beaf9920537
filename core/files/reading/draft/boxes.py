"""What a list of bookings leaves unsaid: that a 40 ft box cannot be halved, and that it weighs kilograms."""

from statistics import median

from core.files.reading.log import Log, quoted
from core.files.reading.tables.table import Table
from core.language import _
from core.scenario import Draft

_HEAVIEST_TONNES_PER_TEU = 100  # three times what a box may weigh


def keep_long_boxes_whole(draft: Draft, table: Table, log: Log) -> None:
    """A round splits nothing, but a list of single boxes may yet be planned as a week."""
    is_week = draft["settings"].get("rules") == "week"
    single = table.box_by_box and not {"direction", "tonnes"}.isdisjoint(table.fields)
    for row, long in zip(draft["sources"], table.long_boxes, strict=False):
        if long and "split_teu" not in row and (is_week or (single and row.get("teu") == 2)):
            row["split_teu"] = 2
            log.note(
                _(
                    "In {place}, cargo with 40 ft boxes splits only by 2 TEU, so no box is halved.",
                    place=table.label,
                )
            )


def weigh_in_tonnes(draft: Draft, table: Table, log: Log) -> None:
    name, volume = ("tonnes", "teu") if table.name == "sources" else ("import_tonnes", "import_teu")
    field = table.fields.get(name)
    for row, count in zip(draft[table.name], table.boxes_weighed, strict=False):
        if isinstance(row.get(name), int | float):
            row[name] = round(row[name] * count, 9)
    if field is None or field.unit.symbol or field.header == name:
        return
    rows = [row for row in draft[table.name] if isinstance(row.get(name), int | float)]
    each = [row[name] / teu for row in rows if isinstance(teu := row.get(volume), int | float) and teu > 0]
    if any(each) and median(filter(None, each)) > _HEAVIEST_TONNES_PER_TEU:
        for row in rows:
            row[name] /= 1000
        log.note(
            _(
                "In {place}, {header} is too heavy for tonnes, and was read as kg.",
                place=table.label,
                header=quoted(field.header),
            )
        )
