"""A format 1 plan from its sheets."""

from dataclasses import dataclass, field

from core.files import layout
from core.files.reading.log import Log
from core.files.reading.plans.cells import CellReader, Row, rows_of
from core.files.reading.sheet import Sheet
from core.language import _
from core.plan import Call, Plan, Voyage
from core.scenario import Scenario

HEADERS = {
    layout.VOYAGES: (layout.VOYAGE, layout.VESSEL),
    layout.SCHEDULE: (layout.VOYAGE, layout.CALL, layout.PORT),
    layout.ORDERS: (layout.SOURCE, layout.PORT),
}


def read_round(sheets: dict[str, Sheet], scenario: Scenario, log: Log) -> Plan:
    reader = _RoundReader(scenario, log)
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
            log.note(_("Voyage {number} has no calls in the schedule, and was left out.", number=number))
    return Plan(tuple(voyages))


@dataclass
class _Stop:
    voyage: str
    order: float
    port: str
    exported_port: str | None
    sources: list[str] = field(default_factory=list)


class _RoundReader(CellReader):
    def vessels(self, sheet: Sheet) -> dict[str, str]:
        vessels: dict[str, str] = {}
        for row in rows_of(sheet, HEADERS[layout.VOYAGES]):
            number = row.voyage
            if not row.text(layout.VESSEL) and not number.isdecimal():
                continue  # a planner's totals or remark
            if not number or number in vessels:
                self.log.fault(row.spot(layout.VOYAGE), _("needs a number that no other voyage has"))
            vessels[number] = self.id_in(row, layout.VESSEL)
        return vessels

    def stops(self, sheet: Sheet, vessels: dict[str, str]) -> list[_Stop]:
        stops = []
        last_order: dict[str, float] = {}
        for row in rows_of(sheet, HEADERS[layout.SCHEDULE]):
            voyage, call = row.voyage, row.text(layout.CALL)
            if not row.text(layout.PORT) and not call:
                continue
            if (port := self.id_in(row, layout.PORT)) == self.hub and not call:
                continue
            if voyage not in vessels:
                why = _("must be the number of a voyage in {sheet}", sheet=row.sheet_called(layout.VOYAGES))
                self.log.fault(row.spot(layout.VOYAGE), why)
            # A call added with no number comes after the row above it.
            order = self.number(row, layout.CALL)
            last_order[voyage] = order = last_order.get(voyage, 0.0) if order is None else order
            exported = self.lookups[layout.PORT].find(row.text(layout.EXPORTED_PORT))
            stops.append(_Stop(voyage, order, port, exported[0] if exported else None))
        return stops

    def load(self, sheet: Sheet, stops: list[_Stop]) -> None:
        for row in rows_of(sheet, HEADERS[layout.ORDERS]):
            if not row.text(layout.SOURCE):
                continue
            source = self.id_in(row, layout.SOURCE)
            if source and not row.text(layout.PORT):
                name = self.labels[layout.SOURCE][source]
                self.log.note(_("{source} has no port in the plan, so it is left behind.", source=name))
            elif (port := self.id_in(row, layout.PORT)) and source:
                self.send(source, port, row, stops)

    def send(self, source: str, port: str, row: Row, stops: list[_Stop]) -> None:
        ports = self.labels[layout.PORT]
        there = [stop for stop in stops if stop.port == port]
        there = there or [stop for stop in stops if stop.exported_port == port]
        if not there:
            message = _("no voyage calls at {port}: add a call there, or use another port", port=ports[port])
            self.log.fault(row.spot(layout.PORT), message)
            return
        stop = next((stop for stop in there if stop.voyage == row.voyage), there[0])
        stop.sources.append(source)
        if stop.port != port:
            old, new = ports[port], ports[stop.port]
            self.log.note(
                _("The call at {old} is now at {new}, and its sources go there too.", old=old, new=new)
            )
