"""A draft's rows and cells as a planner would say them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.errors import Fault
from core.language import ENGLISH, _, in_context, in_language, lazy, said, words
from core.language.names import numbered_vessel
from core.plan import Plan, Voyage
from core.scenario import Draft
from core.scenario.columns import CHOICES, COLUMNS
from core.scenario.titles import choice_title, table_title
from core.whatif.editing.cells import Cells, is_hub, label, labels, rows_of, value_of
from core.whatif.editing.grammar import against, all_of, remarked, statement, stopped
from core.whatif.editing.periods import before_the_start, closures_in_words, hours_in_words
from core.whatif.editing.predicates import predicate, shared_time
from core.whatif.identity import NAMED_TABLES
from core.whatif.matching import ships_of

_SETTINGS = {
    ("rules", "week"): lazy("It is planned as a week"),
    ("rules", "round"): lazy("It is planned as a round"),
    ("direct_trucking", True): lazy("Cargo may go by road"),
    ("direct_trucking", False): lazy("No cargo may go by road"),
}
_MOST_SAID = 8  # of one row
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
    (new_day, _new_time), (old_day, old_time) = (
        in_language(ENGLISH, one).rsplit(" ", 1) for one in (new, old)
    )
    return new, old_time if new_day == old_day else old


def later_or_earlier(by_h: float) -> str:
    hours = words.hours(abs(by_h))
    return _("{hours} later", hours=hours) if by_h > 0 else _("{hours} earlier", hours=hours)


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
        if table not in ("sailing", "trucking"):
            return self.value(table, "port", row.get("port")) if table == "calendar" else ""
        origin, destination = (
            self.value(table, column.name, row.get(column.name))
            for column in COLUMNS[table].values()
            if column.refers_to
        )
        return in_context("leg or lane", "{origin} to {destination}", origin=origin, destination=destination)

    def voyage(self, voyage: Voyage) -> str:
        row = next((row for row in rows_of(self._draft, "vessels") if row.get("id") == voyage.vessel), {})
        ship = label(row) if row else voyage.vessel
        if voyage.ship is not None and (row.get("count"), voyage.ship) != (1, 1):
            ship = numbered_vessel(ship, voyage.ship)
        route = words.joined(" → ", [self._names["ports"].get(id_, id_) for id_ in voyage.ports])
        return _("{ship} to {route}", ship=ship, route=route)

    def new_vessel(self, row: Cells) -> str:
        """With the times and the hire that it has."""
        terms = [self._does("vessels", name, row) for name in ("ready_h", "until_h") if row.get(name)]
        if not terms or self._brief:
            return _("New vessel type {name}", name=label(row))
        if row.get("hire_cost"):
            terms.append(_("is hired for {cost}", cost=self.value("vessels", "hire_cost", row["hire_cost"])))
        return _("New vessel type {name}, which {terms}", name=label(row), terms=all_of(terms))

    def standing(self, table: str, id_: str, plan: Plan | None) -> str:
        """How things are now with a port, source or vessel type, as far as levers change them."""
        row = next((row for row in rows_of(self._draft, table) if row.get("id") == id_), {})
        if row.get("max_vessel_teu") == 0:
            return stopped(_("{who} is shut", who=label(row)))
        periods = [
            one for one in rows_of(self._draft, "calendar") if table == "ports" and one.get("port") == id_
        ]
        names = [*_STANDING[table], *(name for name in ("ready_h", "until_h") if row.get(name))]
        if periods or (table == "ports" and rows_of(self._draft, "settings")[0].get("rules") == "week"):
            parts = [_("works {hours}", hours=hours_in_words(periods, self._start))]
            parts += [
                _("is closed {period}", period=closure) for closure in closures_in_words(periods, self._start)
            ]
            parts += [self._does(table, name, row) for name in names if row.get(name)]
        else:
            parts = [self._does(table, name, row) for name in names]
        if len(parts) > _MOST_SAID:
            parts[_MOST_SAID - 1 :] = [_("{more} more", more=len(parts) - _MOST_SAID + 1)]
        sentence = stopped(statement(label(row), all_of(parts)))
        if table != "vessels" or not plan:
            return sentence
        ships = [ship for ship in ships_of(plan) if ship[0] == id_]
        used = len(set(ships))
        sails = (
            _("The baseline plan sails {used}, on {voyages} voyages.", used=used, voyages=len(ships))
            if len(ships) > used
            else _("The baseline plan sails {used}.", used=used)
        )
        return words.sentences([sentence, sails])

    def _does(self, table: str, name: str, row: Cells) -> str:
        value = value_of(row, table, name)
        return (
            said(predicate(table, name, row, None if value is None else self.value(table, name, value))) or ""
        )

    def value(self, table: str, name: str, value: Any) -> str:
        column = COLUMNS[table][name]
        if value is None:
            return said(column.blank) or in_context("cell", "blank")
        if column.refers_to:
            return self._names[column.refers_to].get(value, str(value))
        if isinstance(value, bool) and name == "allowed":
            return _("allowed") if value else _("not allowed")
        if isinstance(value, bool) or value in CHOICES.get(column.kind, ()):
            return choice_title(value)
        if not isinstance(value, int | float):
            return str(value).replace("T", " ")[:16] if column.kind == "date" else str(value)
        if column.kind == "time":
            return words.clock(value, self._start) if value >= 0 else before_the_start(value)
        figure = words.money(value, self._currency) if column.kind == "money" else words.number(value, 4)
        return words.joined("" if column.unit in ("", "°") else " ", [figure, column.unit_title])

    def change(self, table: str, name: str, old: Cells, new: Cells) -> str:
        before, after = value_of(old, table, name), value_of(new, table, name)
        was, now = self.value(table, name, before), self.value(table, name, after)
        column, who = COLUMNS[table][name], self.row(table, new)
        if column.kind == "time" and all(isinstance(h, int | float) and h >= 0 for h in (before, after)):
            now, was = clock_change(after, before, self._start)
        if table == "settings":
            news = _("{setting} is {value}", setting=column.title, value=now)
            return said(_SETTINGS.get((name, after))) or self._against(news, was)
        if name == "name" or (name == "id" and after and "name" not in old and "name" not in new):
            return _("{old} is renamed {new}", old=label(old), new=who)
        if name == "max_vessel_teu" and after == 0:
            return _("{who} is shut", who=who)
        if name == "max_vessel_teu" and before == 0:
            return _("{who} is open again, for {size}", who=who, size=now)
        if name == "port" and table == "sources" and after in self._hubs:
            news = _("{who} goes by road only", who=who)
        elif does := predicate(table, name, new, None if after is None else now):
            news = statement(who, does)
        elif name == "allowed":
            news = _("{who}: {value}", who=who, value=now)
        else:
            news = _("{who}: {column} {value}", who=who, column=words.lowered(column.title), value=now)
        return self._against(news, was)

    def _against(self, news: str, was: str) -> str:
        return news if self._brief else against(news, was)

    def summary(self, table: str, name: str, rows: str, way: str, amount: Any) -> str:
        """One change to many `rows`: by "hours", by "percent", or to one "value"."""
        title = COLUMNS[table][name].title
        if way == "percent":
            share = words.number(abs(amount))
            if amount > 0:
                return _("{column} of {rows} up {share}%", column=title, rows=rows, share=share)
            return _("{column} of {rows} down {share}%", column=title, rows=rows, share=share)
        value = later_or_earlier(amount) if way == "hours" else self.value(table, name, amount)
        timed = None if amount is None else shared_time(name, rows, value)
        return timed or _("{column} of {rows}: {value}", column=title, rows=rows, value=value)

    def total(self, table: str, name: str, rows: str, before: float, after: float) -> str:
        """Unlike changes to many `rows`, by what the whole column adds up to."""
        now, was = (self.value(table, name, round(figure, 1)) for figure in (after, before))
        share = f"{100 * (after / before - 1):+.1f}%".replace(".0%", "%") if before else ""
        title = COLUMNS[table][name].title
        if self._brief:
            return remarked(_("{column} of {rows}", column=title, rows=rows), share)
        news = _("{column} changed for {rows}: {total} in all", column=title, rows=rows, total=now)
        return remarked(against(news, was), share)

    def faults(self, faults: Iterable[Fault]) -> list[str]:
        """Each placed by the names that the editor shows."""
        lines = []
        for fault in faults:
            if (table := fault.table) not in COLUMNS:
                lines.append(str(fault))
                continue
            place, rows = table_title(table), rows_of(self._draft, table)
            if fault.index is not None and fault.index < len(rows):
                row = remarked(
                    _("row {row}", row=words.number(fault.index + 1)), self.row(table, rows[fault.index])
                )
                place = words.clauses([place, row])
            column = COLUMNS[table].get(fault.column or "")
            lines.append(
                str(replace(fault, table=place, index=None, header=column.title if column else None))
            )
        return lines
