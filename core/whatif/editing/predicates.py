"""What a cell says of its port, source or vessel type, such as "opens Mon 1 Mar 08:00"."""

from core.language import _, lazy
from core.whatif.editing.cells import Cells

_WHEN_BLANK = {
    "close_h": lazy("never closes"),
    "deadline_h": lazy("has no deadline"),
    "ready_h": lazy("is at the port from the start"),
    "teu": lazy("has no volume"),
    "max_vessel_teu": lazy("takes any vessel"),
    "port": lazy("may use any port"),
    "count": lazy("has as many as needed"),
    "capacity_teu": lazy("has no capacity"),
    "speed_knots": lazy("has no speed"),
    "until_h": lazy("may be back at any time"),
    "capacity_tonnes": lazy("has no weight limit"),
}


def predicate(table: str, column: str, row: Cells, value: str | None) -> str | None:
    """`value` is the cell in words, or None for a blank. None for a column that has no verb of its own."""
    is_import = row.get("direction") == "import"
    if value is None:
        return _("is at the hub already") if column == "ready_h" and is_import else _WHEN_BLANK.get(column)
    match column:
        case "open_h":
            return _("opens {time}", time=value)
        case "close_h":
            return _("closes {time}", time=value)
        case "deadline_h":
            return _("is due {time}", time=value)
        case "ready_h" if table == "vessels":
            return _("is free from {time}", time=value)
        case "ready_h" if is_import:
            return _("is at the hub {time}", time=value)
        case "ready_h":
            return _("is ready {time}", time=value)
        case "until_h":
            return _("must be back by {time}", time=value)
        case "teu" if not is_import:
            return _("exports {teu}", teu=value)
        case "teu" | "import_teu":
            return _("imports {teu}", teu=value)
        case "max_vessel_teu":
            return _("takes vessels up to {teu}", teu=value)
        case "port":
            return _("is pinned to {port}", port=value)
        case "count":
            return _("has {number} in the fleet", number=value)
        case "capacity_teu":
            return _("holds {teu}", teu=value)
        case "speed_knots":
            return _("sails at {speed}", speed=value)
        case "capacity_tonnes":
            return _("carries up to {weight}", weight=value)
        case "tonnes":
            return _("weighs {weight}", weight=value)
        case "direction":
            return _("is an {direction}", direction=value)
    return None


def shared_time(column: str, rows: str, time: str) -> str | None:
    """Of many `rows`, such as "7 ports". `time` is a moment, or how much later or earlier."""
    match column:
        case "open_h":
            return _("{rows} open {time}", rows=rows, time=time)
        case "close_h":
            return _("{rows} close {time}", rows=rows, time=time)
        case "deadline_h":
            return _("{rows} are due {time}", rows=rows, time=time)
        case "ready_h":
            return _("{rows} are ready {time}", rows=rows, time=time)
        case "until_h":
            return _("{rows} must be back {time}", rows=rows, time=time)
    return None
