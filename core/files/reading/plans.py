"""The plan in an exported workbook, with a planner's changes. `core.files.layout` has the rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice

from core.files import layout
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.sheet import Broken, Sheet, as_text
from core.files.reading.values.folding import fold
from core.files.reading.values.lookup import Lookup
from core.files.reading.values.numbers import read_number
from core.plan import Call, Plan, Voyage
from core.scenario import Scenario

_HEADERS = {
    layout.VOYAGES: (layout.VOYAGE, layout.VESSEL),
    layout.SCHEDULE: (layout.VOYAGE, layout.CALL, layout.PORT),
    layout.ORDERS: (layout.SOURCE, layout.PORT),
}
_ROWS_SEARCHED = 10


def plan_sheets(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """By name, if two of the three that hold decisions are there. "Schedule" alone could be anything."""
    names = {fold(name): name for name in layout.PLAN_SHEETS}
    found = {names[fold(sheet.title)]: sheet for sheet in sheets if fold(sheet.title) in names}
    ours = [name for name in _HEADERS if name in found and _header_row(found[name], _HEADERS[name])]
    return found if len(ours) > 1 else {}


def read_plan_sheets(sheets: dict[str, Sheet], scenario: Scenario, log: Log) -> Plan:
    for name, headers in _HEADERS.items():
        if name not in sheets:
            log.fault(
                Spot("", file=next(iter(sheets.values())).file), f"the plan's sheet {quoted(name)} is missing"
            )
        elif not _header_row(sheets[name], headers):
            log.fault(sheets[name].spot(1), f"the plan needs the columns {', '.join(headers)} here")
    if log.faults:
        return Plan()
    reader = _PlanReader(scenario, log)
    vessels = reader.vessels(sheets[layout.VOYAGES])
    stops = reader.stops(sheets[layout.SCHEDULE], vessels)
    if not log.faults:
        reader.load(sheets[layout.ORDERS], stops)
    voyages = []
    for number, vessel in vessels.items():
        own = sorted((stop for stop in stops if stop.voyage == number), key=lambda stop: stop.order)
        if own:
            voyages.append(Voyage(vessel, tuple(Call(stop.port, tuple(stop.sources)) for stop in own)))
        else:
            log.note(f"Voyage {number} has no calls in the schedule, and was left out.")
    return Plan(tuple(voyages))


@dataclass(frozen=True)
class _Row:
    sheet: Sheet
    number: int
    columns: dict[str, int]  # by folded header

    def cell(self, header: str) -> object:
        return (
            self.sheet.cell(self.number, self.columns[fold(header)]) if fold(header) in self.columns else ""
        )

    def text(self, header: str) -> str:
        return as_text(self.cell(header))

    @property
    def voyage(self) -> str:
        """Some programs save 1 as 1.0."""
        return re.sub(r"^(\d+)[.,]0+$", r"\1", self.text(layout.VOYAGE))

    def spot(self, header: str) -> Spot:
        return self.sheet.spot(self.number, self.columns[fold(header)], header)


@dataclass
class _Stop:
    voyage: str
    order: float
    port: str
    exported_port: str | None
    sources: list[str] = field(default_factory=list)


def _header_row(sheet: Sheet, headers: Sequence[str]) -> int | None:
    wanted = set(map(fold, headers))
    rows = islice(sheet.rows.items(), _ROWS_SEARCHED)
    return next((row for row, cells in rows if wanted <= {fold(as_text(cell)) for cell in cells}), None)


def _rows(sheet: Sheet, name: str) -> Iterator[_Row]:
    top = _header_row(sheet, _HEADERS[name]) or 0
    columns = {fold(as_text(cell)): at for at, cell in reversed(list(enumerate(sheet.rows[top])))}
    return (_Row(sheet, number, columns) for number in sheet.rows if number > top)


class _PlanReader:
    def __init__(self, scenario: Scenario, log: Log) -> None:
        self.log, self.hub = log, scenario.hub.id
        self.labels = {
            layout.PORT: {port.id: port.label for port in scenario.ports},
            layout.SOURCE: {source.id: source.label for source in scenario.sources},
            layout.VESSEL: {vessel.id: vessel.id for vessel in scenario.vessels},
        }
        self.lookups = {kind: Lookup(ids.items(), kind == layout.PORT) for kind, ids in self.labels.items()}

    def id_in(self, row: _Row, header: str) -> str:
        """Blank after a fault."""
        text, cell = row.text(header), row.cell(header)
        if len(ids := self.lookups[header].find(text)) == 1:
            return ids[0]
        if isinstance(cell, Broken) or not text:
            message = cell.why if isinstance(cell, Broken) else "is blank, and needs a value"
        elif ids:
            message = f"{quoted(text)} could be {' or '.join(ids[:5])}: use the id"
        else:
            near = get_close_matches(text, [*self.labels[header], *self.labels[header].values()], 1, 0.5)
            message = f"unknown {header.lower()} {quoted(text)}" + (
                f": did you mean {near[0]}?" if near else ""
            )
        self.log.fault(row.spot(header), message)
        return ""

    def vessels(self, sheet: Sheet) -> dict[str, str]:
        vessels: dict[str, str] = {}
        for row in _rows(sheet, layout.VOYAGES):
            number = row.voyage
            if not row.text(layout.VESSEL) and not number.isdecimal():
                continue  # a planner's totals or remark
            if not number or number in vessels:
                self.log.fault(row.spot(layout.VOYAGE), "needs a number that no other voyage has")
            vessels[number] = self.id_in(row, layout.VESSEL)
        return vessels

    def stops(self, sheet: Sheet, vessels: dict[str, str]) -> list[_Stop]:
        stops = []
        last_order: dict[str, float] = {}
        for row in _rows(sheet, layout.SCHEDULE):
            voyage, call = row.voyage, row.text(layout.CALL)
            if not row.text(layout.PORT) and not call:
                continue
            if (port := self.id_in(row, layout.PORT)) == self.hub and not call:
                continue
            if voyage not in vessels:
                self.log.fault(
                    row.spot(layout.VOYAGE), f"must be the number of a voyage in {quoted(layout.VOYAGES)}"
                )
            # A call added with no number comes after the row above it.
            order = last_order.get(voyage, 0.0)
            if number := read_number(call):
                order = (number.comma or 0.0) if number.point is None else number.point
            elif call:
                self.log.fault(row.spot(layout.CALL), f"must be a number, not {quoted(call)}")
            last_order[voyage] = order
            exported = self.lookups[layout.PORT].find(row.text(layout.EXPORTED_PORT))
            stops.append(_Stop(voyage, order, port, exported[0] if exported else None))
        return stops

    def load(self, sheet: Sheet, stops: list[_Stop]) -> None:
        for row in _rows(sheet, layout.ORDERS):
            if not row.text(layout.SOURCE):
                continue
            source = self.id_in(row, layout.SOURCE)
            if source and not row.text(layout.PORT):
                self.log.note(
                    f"{self.labels[layout.SOURCE][source]} has no port in the plan, so it is left behind."
                )
            elif (port := self.id_in(row, layout.PORT)) and source:
                self.send(source, port, row, stops)

    def send(self, source: str, port: str, row: _Row, stops: list[_Stop]) -> None:
        ports = self.labels[layout.PORT]
        there = [stop for stop in stops if stop.port == port]
        there = there or [stop for stop in stops if stop.exported_port == port]
        if not there:
            message = f"no voyage calls at {ports[port]}: add a call there, or use another port"
            self.log.fault(row.spot(layout.PORT), message)
            return
        stop = next((stop for stop in there if stop.voyage == row.voyage), there[0])
        stop.sources.append(source)
        if stop.port != port:
            self.log.note(
                f"The call at {ports[port]} is now at {ports[stop.port]}, and its sources go there too."
            )
