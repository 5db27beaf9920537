"""A draft's rows and cells as a planner would say them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from core import words
from core.columns import COLUMNS
from core.errors import Fault
from core.plan import Plan, Voyage
from core.scenario import Draft
from core.whatif.editing.cells import Cells, label, labels, rows_of, value_of
from core.whatif.identity import NAMED_TABLES

# By column: what a row does with a value, and with a blank.
_VERBS = {
    "open_h": ("opens {}", ""),
    "close_h": ("closes {}", "never closes"),
    "deadline_h": ("is due {}", "has no deadline"),
    "ready_h": ("is ready {}", "is at the port from the start"),
    "import_teu": ("imports {}", ""),
    "teu": ("exports {}", "has no volume"),
    "max_vessel_teu": ("takes vessels up to {}", "takes any vessel"),
    "port": ("is pinned to {}", "may use any port"),
    "count": ("has {} in the fleet", "has as many as needed"),
    "capacity_teu": ("holds {}", "has no capacity"),
    "speed_knots": ("sails at {}", "has no speed"),
}
_STANDING = {
    "ports": ("open_h", "close_h", "max_vessel_teu"),
    "sources": ("teu", "deadline_h", "port"),
    "vessels": ("count",),
}


def start_of(draft: Draft) -> datetime | None:
    """Hour 0 as a local time, if the draft has a readable one."""
    with suppress(ValueError):
        return datetime.fromisoformat(str(rows_of(draft, "settings")[0].get("start"))).replace(tzinfo=None)
    return None


def clock_change(new_h: float, old_h: float, start: datetime | None) -> tuple[str, str]:
    """Both times, the old one without its day when that is the same."""
    new, old = words.clock(new_h, start), words.clock(old_h, start)
    return new, old[-5:] if new[:-5] == old[:-5] else old


class Phrases:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._start = start_of(draft)
        self._currency = str(value_of(rows_of(draft, "settings")[0], "settings", "currency"))
        self._names = {table: labels(rows_of(draft, table)) for table in NAMED_TABLES}

    def row(self, table: str, row: Cells) -> str:
        if table in NAMED_TABLES:
            return label(row)
        ends = [column.name for column in COLUMNS[table].values() if column.refers_to]
        return " to ".join(self.value(table, end, row.get(end)) for end in ends)

    def voyage(self, voyage: Voyage) -> str:
        return f"{voyage.vessel} to {' → '.join(self._names['ports'].get(id_, id_) for id_ in voyage.ports)}"

    def standing(self, table: str, id_: str, plan: Plan | None) -> str:
        """How things are now with a port, source or vessel type, as far as levers change them."""
        row = next((row for row in rows_of(self._draft, table) if row.get("id") == id_), {})
        if row.get("max_vessel_teu") == 0:
            return f"{label(row)} is shut."
        parts = []
        for name in _STANDING[table]:
            (valued, blank), value = _VERBS[name], value_of(row, table, name)
            parts.append(blank if value is None else valued.format(self.value(table, name, value)))
        sentence = f"{label(row)} {words.listing(parts)}."
        if table == "vessels" and plan:
            sentence += f" The baseline plan sails {sum(voyage.vessel == id_ for voyage in plan.voyages)}."
        return sentence

    def value(self, table: str, name: str, value: Any) -> str:
        column = COLUMNS[table][name]
        if value is None:
            return column.blank or "blank"
        if column.refers_to:
            return self._names[column.refers_to].get(value, str(value))
        if isinstance(value, bool):
            return "allowed" if value else "not allowed"
        if not isinstance(value, int | float):
            return str(value).replace("T", " ")[:16] if column.kind == "date" else str(value)
        if column.kind == "time":
            return (
                words.clock(value, self._start) if value >= 0 else f"{words.hours(-value)} before the start"
            )
        if column.kind == "money":
            return f"{words.money(value, self._currency)} {column.unit}".strip()
        return f"{words.number(value, 4)} {column.unit}".strip().replace(" °", "°")

    def change(self, table: str, name: str, old: Cells, new: Cells) -> str:
        before, after = value_of(old, table, name), value_of(new, table, name)
        was, now = self.value(table, name, before), self.value(table, name, after)
        column, who = COLUMNS[table][name], self.row(table, new)
        if column.kind == "time" and all(isinstance(h, int | float) and h >= 0 for h in (before, after)):
            now, was = clock_change(after, before, self._start)
        if table == "settings":
            return f"{column.title} is {now}, was {was}"
        if name == "name" or (name == "id" and after and "name" not in old and "name" not in new):
            return f"{label(old)} is renamed {who}"
        if name == "max_vessel_teu" and 0 in (before, after):
            return f"{who} is shut" if after == 0 else f"{who} is open again, for {now}"
        if name in _VERBS:
            valued, blank = _VERBS[name]
            return f"{who} {blank if after is None else valued.format(now)}, was {was}"
        return f"{who}: {'' if name == 'allowed' else column.title.lower() + ' '}{now}, was {was}"

    def summary(self, table: str, name: str, rows: str, way: str, amount: Any) -> str:
        """One change to many `rows`: by "hours", by "percent", or to one "value"."""
        title = COLUMNS[table][name].title
        verb = {"open_h": "open", "close_h": "close", "deadline_h": "are due", "ready_h": "are ready"}.get(
            name
        )
        if verb and way == "value" and amount is not None:
            return f"{rows} {verb} {self.value(table, name, amount)}"
        if way == "hours":
            return f"{rows} {verb} {words.hours(abs(amount))} {'later' if amount > 0 else 'earlier'}"
        if way == "percent":
            return f"{title} of {rows} {'up' if amount > 0 else 'down'} {words.number(abs(amount))}%"
        return f"{title} of {rows}: {self.value(table, name, amount)}"

    def faults(self, faults: Iterable[Fault]) -> list[str]:
        """Each placed by the names that the editor shows."""
        lines = []
        for fault in faults:
            if (table := fault.table) not in COLUMNS:
                lines.append(str(fault))
                continue
            place, rows = table.capitalize(), rows_of(self._draft, table)
            if fault.index is not None and fault.index < len(rows):
                place += f", row {fault.index + 1:,} ({self.row(table, rows[fault.index])})"
            column = COLUMNS[table].get(fault.column or "")
            lines.append(
                str(replace(fault, table=place, index=None, header=column.title if column else None))
            )
        return lines
