"""The voyages, and each vessel's timetable."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from itertools import groupby
from typing import Any

from core.evaluate import ship_numbers
from core.files import layout
from core.files.layout import Exported
from core.files.pairing import with_stays, with_voyages
from core.files.writing.rows import EXPORTED, Cells, laid_out, without_unused
from core.files.writing.table import Field, Figure, Table, moment, money_field
from core.language import _, in_context, words
from core.network import EPS, HUB, Network
from core.plan import Voyage
from core.plan.schedule import Schedule, TimedVoyage


def voyages(network: Network, schedule: Schedule) -> Table:
    start = network.scenario.settings.start
    fields = {
        "voyage": Field(layout.VOYAGE, "exact", editable=True),
        "vessel": Field(layout.VESSEL, editable=True),
        "ship": Field(layout.SHIP, "exact", editable=True),
        "not_before": Field(layout.NOT_BEFORE, "moment", editable=True),
        "route": Field(_("Route"), widest=34),
        "depart": Field(_("Leaves hub"), "moment"),
        "back": Field(_("Back at hub"), "moment"),
        "nm": Field(_("Distance (nm)"), "number"),
        "imports": Field(_("Imports (TEU)"), "number"),
        "exports": Field(_("Exports (TEU)"), "number"),
        "capacity": Field(_("Capacity (TEU)"), "number"),
        "utilisation": Field(_("Utilisation"), "percent"),
        "peak": Field(_("Peak load"), "percent"),
        "cost": money_field(_("Voyage cost"), network.scenario.settings.currency),
        "exported": EXPORTED,
    }
    rows = []
    for number, planned, voyage in with_voyages(schedule):
        exported = Exported(
            number, vessel=planned.vessel, ship=planned.ship, not_before_h=planned.not_before_h
        )
        row = {"voyage": number, "vessel": planned.vessel, "ship": planned.ship, "exported": exported.cell}
        row["not_before"] = _not_before(planned.not_before_h, start)
        if voyage:
            capacity_teu = voyage.vessel.capacity_teu
            row |= {
                "route": " → ".join(ports_called(voyage)),
                "depart": moment(voyage.depart_h, start),
                "back": moment(voyage.back_h, start),
                "nm": voyage.nm,
                "imports": voyage.import_teu,
                "exports": voyage.export_teu,
                "capacity": capacity_teu,
                "utilisation": voyage.teu_nm / (capacity_teu * voyage.nm) if voyage.nm else None,
                "peak": voyage.peak_teu / capacity_teu,
                "cost": voyage.costs.total,
            }
        rows.append(row)
    return Table(layout.VOYAGES, *laid_out(fields, rows), filtered=True)


def ports_called(voyage: TimedVoyage) -> list[str]:
    """Calls that follow one another at a port are named once."""
    runs = ((port.label, len(list(calls))) for port, calls in groupby(call.port for call in voyage.calls))
    return [
        name if calls == 1 else _("{port} ({calls} calls)", port=name, calls=calls) for name, calls in runs
    ]


def _not_before(hour: float | None, start: datetime | None) -> Any:
    """It is read back, so it is never a length of time, which each spreadsheet saves in its own way."""
    if hour is None:
        return None
    if start is None:
        return words.clock(hour, None)
    when = moment(hour, start)
    return when if isinstance(when, datetime) else Figure(hour, "exact")


def timetable(network: Network, schedule: Schedule) -> Table:
    """A vessel's voyages stand together."""
    fields = {
        "voyage": Field(layout.VOYAGE, "exact", editable=True),
        "vessel": Field(layout.VESSEL),
        "call": Field(layout.CALL, "exact", editable=True),
        "port": Field(layout.PORT, editable=True),
        "nm": Field(_("Leg (nm)"), "number"),
        "arrive": Field(_("Arrive"), "moment"),
        "wait": Field(_("Wait (h)"), "number"),
        "start": Field(in_context("of work", "Start"), "moment"),
        "pause": Field(_("Work pauses (h)"), "number"),
        "leave": Field(in_context("of work", "Finish"), "moment"),
        "off": Field(_("TEU off"), "number"),
        "on": Field(_("TEU on"), "number"),
        "aboard": Field(_("TEU aboard"), "number"),
        "tonnes": Field(_("Tonnes aboard"), "number"),
        "exported": EXPORTED,
    }
    ships, names = ship_numbers(schedule.plan), layout.references(network.ports)

    def by_vessel(entry: tuple[int, Voyage, TimedVoyage | None]) -> tuple[int, int]:
        return network.vessel_index.get(entry[1].vessel, len(network.vessels)), ships[entry[0] - 1]

    rows = [
        {"voyage": number, "vessel": voyage.ship_label if voyage else planned.vessel, **stop}
        for number, planned, voyage in sorted(with_voyages(schedule), key=by_vessel)
        for stop in _stops(network, names, number, planned, voyage)
    ]
    return Table(
        layout.SCHEDULE,
        *laid_out(without_unused(fields, rows, "pause", "tonnes"), rows),
        grouped=True,
        fixed_rows=frozenset(index for index, row in enumerate(rows) if "call" not in row),
        sheet=layout.TIMETABLE,
    )


def _stops(
    network: Network, names: dict[str, str], number: int, planned: Voyage, voyage: TimedVoyage | None
) -> Iterator[Cells]:
    when, hub = partial(moment, start=network.scenario.settings.start), names[network.ports[HUB].id]

    def work(port: int, start_h: float, end_h: float) -> Cells:
        pause_h = sum(to_h - from_h for from_h, to_h in network.working[port].idle_between(start_h, end_h))
        return {"start": when(start_h), "pause": pause_h if pause_h > EPS else None, "leave": when(end_h)}

    if voyage:
        loads = {
            "on": voyage.import_teu,
            "aboard": voyage.import_teu,
            "tonnes": round(voyage.import_tonnes, 1),
        }
        yield {"port": hub, **work(HUB, voyage.load_h, voyage.depart_h), **loads}
    for place, call, stay in with_stays(planned, voyage):
        own_teu = stay.import_teu if stay else call.import_teu
        exported = Exported(
            number, place, call.port, teu=own_teu, whole=call.import_teu is None, vessel=planned.vessel
        )
        row = {"call": place, "port": names.get(call.port, call.port), "exported": exported.cell}
        if stay:
            row |= {"nm": stay.leg_nm, "arrive": when(stay.arrive_h), "wait": stay.wait_h}
            row |= work(network.port_index[call.port], stay.start_h, stay.leave_h)
            row |= {"off": stay.off_teu, "on": stay.on_teu, "aboard": _tidy(stay.aboard_teu, 6)}
            row["tonnes"] = _tidy(stay.aboard_tonnes, 1)
        yield row
    if voyage:
        row = {"port": hub, "nm": voyage.home_nm, "arrive": when(voyage.back_h), "aboard": 0, "tonnes": 0}
        if voyage.end_h > voyage.back_h:
            row |= {"wait": voyage.land_h - voyage.back_h, **work(HUB, voyage.land_h, voyage.end_h)}
        yield row | {"off": voyage.export_teu}


def _tidy(load: float, decimals: int) -> float:
    """A running sum may end just below zero."""
    return round(load, decimals) + 0.0
