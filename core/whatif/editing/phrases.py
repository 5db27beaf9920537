"""A draft's rows and cells as a planner would say them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.errors import Fault
from core.language import _, words
from core.plan import Plan, Voyage
from core.scenario import Draft
from core.scenario.columns import COLUMNS
from core.whatif.editing.cells import Cells, is_hub, label, labels, rows_of, value_of
from core.whatif.editing.periods import closures_in_words, hours_in_words
from core.whatif.identity import NAMED_TABLES
from core.whatif.matching import ships_of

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
    "until_h": ("must be back by {}", "may be back at any time"),
    "capacity_tonnes": ("carries up to {}", "has no weight limit"),
    "tonnes": ("weighs {}", ""),
    "direction": ("is an {}", ""),
}
# Where a vessel type or an import source says it otherwise.
_VESSEL_VERBS = {"ready_h": ("is free from {}", "")}
_IMPORT_VERBS = {
    "teu": ("imports {}", "has no volume"),
    "ready_h": ("is at the hub {}", "is at the hub already"),
}
_SETTINGS = {
    ("rules", "week"): "It is planned as a week",
    ("rules", "round"): "It is planned as a round",
    ("direct_trucking", True): "Cargo may go by road",
    ("direct_trucking", False): "No cargo may go by road",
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


def _verbs(table: str, row: Cells) -> dict[str, tuple[str, str]]:
    is_import = row.get("direction") == "import"
    return _VERBS | (_VESSEL_VERBS if table == "vessels" else _IMPORT_VERBS if is_import else {})


class Phrases:
    def __init__(self, draft: Draft, brief: bool = False) -> None:
        """With `brief`, a change is told without how things were."""
        self._draft, self._brief = draft, brief
        self._start = start_of(draft)
        self._currency = str(value_of(rows_of(draft, "settings")[0], "settings", "currency"))
        self._names = {table: labels(rows_of(draft, table)) for table in NAMED_TABLES}
        self._hubs = {row.get("id", "") for row in rows_of(draft, "ports") if is_hub(row)}

    def row(self, table: str, row: Cells) -> str:
        if table in NAMED_TABLES:
            return label(row)
        ends = [column.name for column in COLUMNS[table].values() if column.refers_to]
        return " to ".join(self.value(table, end, row.get(end)) for end in ends)

    def voyage(self, voyage: Voyage) -> str:
        row = next((row for row in rows_of(self._draft, "vessels") if row.get("id") == voyage.vessel), {})
        is_named = voyage.ship is None or (row.get("count"), voyage.ship) == (1, 1)
        ship = voyage.vessel if is_named else f"{voyage.vessel} no. {voyage.ship}"
        return f"{ship} to {' → '.join(self._names['ports'].get(id_, id_) for id_ in voyage.ports)}"

    def vessel(self, row: Cells) -> str:
        """What follows the name of a new vessel type: the times and the hire that it has."""
        parts = [self._does("vessels", name, row) for name in ("ready_h", "until_h") if row.get(name)]
        if parts and row.get("hire_cost"):
            parts.append(f"is hired for {self.value('vessels', 'hire_cost', row['hire_cost'])}")
        return f", which {words.listing(parts)}" if parts else ""

    def standing(self, table: str, id_: str, plan: Plan | None) -> str:
        """How things are now with a port, source or vessel type, as far as levers change them."""
        row = next((row for row in rows_of(self._draft, table) if row.get("id") == id_), {})
        if row.get("max_vessel_teu") == 0:
            return f"{label(row)} is shut."
        periods = [
            one for one in rows_of(self._draft, "calendar") if table == "ports" and one.get("port") == id_
        ]
        names = [*_STANDING[table], *(name for name in ("ready_h", "until_h") if row.get(name))]
        if periods or (table == "ports" and rows_of(self._draft, "settings")[0].get("rules") == "week"):
            parts = [f"works {hours_in_words(periods, self._start)}"]
            parts += [f"is closed {closure}" for closure in closures_in_words(periods, self._start)]
            parts += [self._does(table, name, row) for name in names if row.get(name)]
        else:
            parts = [self._does(table, name, row) for name in names]
        sentence = f"{label(row)} {words.listing(parts, most=8)}."
        if table == "vessels" and plan:
            ships = [ship for ship in ships_of(plan) if ship[0] == id_]
            again = f", on {len(ships)} voyages" if len(ships) > len(set(ships)) else ""
            sentence += f" The baseline plan sails {len(set(ships))}{again}."
        return sentence

    def _does(self, table: str, name: str, row: Cells) -> str:
        (valued, blank), value = _verbs(table, row)[name], value_of(row, table, name)
        return blank if value is None else valued.format(self.value(table, name, value))

    def value(self, table: str, name: str, value: Any) -> str:
        column = COLUMNS[table][name]
        if value is None:
            return column.blank or "blank"
        if column.refers_to:
            return self._names[column.refers_to].get(value, str(value))
        if isinstance(value, bool):
            return ("no", "yes")[value] if name != "allowed" else "allowed" if value else "not allowed"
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
            return _SETTINGS.get((name, after)) or self._against(f"{column.title} is {now}", was)
        if name == "name" or (name == "id" and after and "name" not in old and "name" not in new):
            return f"{label(old)} is renamed {who}"
        if name == "max_vessel_teu" and 0 in (before, after):
            return f"{who} is shut" if after == 0 else f"{who} is open again, for {now}"
        if name == "port" and table == "sources" and after in self._hubs:
            return self._against(f"{who} goes by road only", was)
        if name in (verbs := _verbs(table, new)):
            valued, blank = verbs[name]
            return self._against(f"{who} {blank if after is None else valued.format(now)}", was)
        return self._against(f"{who}: {'' if name == 'allowed' else column.title.lower() + ' '}{now}", was)

    def _against(self, news: str, was: str) -> str:
        return news if self._brief else _("{news}, was {was}", news=news, was=was)

    def summary(self, table: str, name: str, rows: str, way: str, amount: Any) -> str:
        """One change to many `rows`: by "hours", by "percent", or to one "value"."""
        title = COLUMNS[table][name].title
        verb = {
            "open_h": "open", "close_h": "close", "deadline_h": "are due", "ready_h": "are ready",
            "until_h": "must be back",
        }.get(name)  # fmt: skip
        if verb and way == "value" and amount is not None:
            return f"{rows} {verb} {self.value(table, name, amount)}"
        if way == "hours":
            return f"{rows} {verb} {words.hours(abs(amount))} {'later' if amount > 0 else 'earlier'}"
        if way == "percent":
            return f"{title} of {rows} {'up' if amount > 0 else 'down'} {words.number(abs(amount))}%"
        return f"{title} of {rows}: {self.value(table, name, amount)}"

    def total(self, table: str, name: str, rows: str, before: float, after: float) -> str:
        """Unlike changes to many `rows`, by what the whole column adds up to."""
        now, was = (self.value(table, name, round(figure, 1)) for figure in (after, before))
        share = f" ({100 * (after / before - 1):+.1f}%)".replace(".0%", "%") if before else ""
        if self._brief:
            return f"{COLUMNS[table][name].title} of {rows}{share}"
        return f"{COLUMNS[table][name].title} changed for {rows}: {now} in all, was {was}{share}"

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
