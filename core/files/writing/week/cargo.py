"""Where the cargo goes: each call's load list, the trucks to and from it, and the road."""

from collections.abc import Iterator
from functools import partial

from core.files import layout
from core.files.layout import Exported
from core.files.pairing import with_orders, with_stays, with_voyages
from core.files.writing.rows import EXPORTED, Cells, changes, laid_out, without_unused
from core.files.writing.table import Field, Table, moment, money_field
from core.language import _, lazy
from core.network import HUB, Network
from core.plan import Call, Part
from core.plan.schedule import Schedule, TimedCall, TruckingOrder

_IMPORT, _EXPORT = lazy("Import"), lazy("Export")
_NAME = Field(lazy("Name"), widest=28)
_DIRECTION = Field(lazy("Direction"))
_OF = Field(lazy("Of (TEU)"), "number")
_TONNES = Field(lazy("Tonnes"), "number")
_DEADLINE = Field(lazy("Deadline"), "moment")


def load_list(network: Network, schedule: Schedule) -> Table:
    fields = {
        "voyage": Field(layout.VOYAGE, "exact", editable=True),
        "vessel": Field(layout.VESSEL),
        "call": Field(layout.CALL, "exact", editable=True),
        "port": Field(layout.PORT, editable=True),
        "start": Field(_("Work starts"), "moment"),
        "direction": _DIRECTION,
        "source": Field(layout.SOURCE),
        "name": _NAME,
        "teu": Field(layout.TEU, "exact", editable=True),
        "of": _OF,
        "tonnes": _TONNES,
        "deadline": _DEADLINE,
        "exported": EXPORTED,
    }
    start, names = network.scenario.settings.start, layout.references(network.ports)
    rows = []
    for number, planned, voyage in with_voyages(schedule):
        for place, call, stay in with_stays(planned, voyage):
            at_call = {
                "voyage": number,
                "vessel": voyage.ship_label if voyage else planned.vessel,
                "call": place,
                "port": names.get(call.port, call.port),
                "start": moment(stay.start_h, start) if stay else None,
            }
            loads = sorted(_loads(network, number, place, call, stay), key=_is_export)  # landed first
            rows += [{**at_call, **load} for load in loads]
    shown = without_unused(fields, rows, "name", "of", "tonnes", "deadline")
    return Table(
        layout.LOADS, *laid_out(shown, rows), ruled_rows=changes(rows, "voyage", "call"), filtered=True
    )


def _is_export(load: Cells) -> bool:
    return load.get("direction") != _IMPORT


def _loads(network: Network, voyage: int, place: int, call: Call, stay: TimedCall | None) -> Iterator[Cells]:
    exported = partial(Exported, voyage, place, call.port)
    if own_teu := stay.import_teu if stay else call.import_teu:
        row = {"source": layout.OWN_IMPORTS, "direction": _IMPORT, "teu": own_teu}
        if stay and (whole_teu := stay.port.import_teu):
            row["of"] = None if own_teu == whole_teu else whole_teu
            row["tonnes"] = round(stay.port.import_tonnes * own_teu / whole_teu, 1) or None
        yield row | {"exported": exported(teu=own_teu, whole=call.import_teu is None).cell}
    for index, (part, order) in enumerate(with_orders(call.parts, stay.orders if stay else ())):
        cargo = _cargo(network, part, order)
        yield {**cargo, "exported": exported(part.source, cargo["teu"], part.teu is None, index).cell}


def _cargo(network: Network, part: Part, order: TruckingOrder | None) -> Cells:
    """A source is written as its id, which is the booking's number where many share a name."""
    if order is None:
        return {"source": part.source, "teu": part.teu}
    source = order.source
    return {
        "source": source.id,
        "name": None if source.label == source.id else source.label,
        "direction": _IMPORT if source.is_import else _EXPORT,
        "teu": order.teu,
        "of": None if order.teu == source.teu else source.teu,
        "tonnes": round(order.tonnes, 1) or None,
        "deadline": moment(source.deadline_h, network.scenario.settings.start),
        "hours": order.hours,
        "cost": order.cost,
    }


def orders(network: Network, schedule: Schedule) -> Table:
    """Exports to their ports, and imports on from theirs."""
    fields = {
        "voyage": Field(layout.VOYAGE, "exact"),
        "direction": _DIRECTION,
        "source": Field(layout.SOURCE),
        "name": _NAME,
        "teu": Field(layout.TEU, "number"),
        "tonnes": _TONNES,
        "port": Field(layout.PORT),
        "pick_up": Field(_("Ready for pick-up"), "moment"),
        "hours": Field(_("Trucking time (h)"), "number"),
        "deliver": Field(_("Deliver by"), "moment"),
        "to": Field(_("Deliver to"), widest=28),
        "cost": _cost(network),
        "exported": EXPORTED,
    }
    when, names = partial(moment, start=network.scenario.settings.start), layout.references(network.ports)
    rows = []
    for voyage in schedule.voyages:
        for call in voyage.calls:
            for order in call.orders:
                source = order.source
                trip = {"pick_up": when(source.ready_h), "deliver": when(call.start_h), "to": call.port.label}
                if source.is_import:
                    trip = {
                        "pick_up": when(call.leave_h),
                        "deliver": when(source.deadline_h),
                        "to": source.label,
                    }
                exported = Exported(port=call.port.id, teu=order.teu)
                at_call = {"voyage": voyage.number, "port": names[call.port.id], "exported": exported.cell}
                rows.append({**_cargo(network, Part(source.id), order), **at_call, **trip})
    shown = without_unused(fields, rows, "name", "tonnes")
    return Table(layout.ORDERS, *laid_out(shown, rows), grouped=True, filtered=True)


def by_road(network: Network, schedule: Schedule) -> Table:
    fields = {
        "source": Field(layout.SOURCE, editable=True),
        "name": _NAME,
        "direction": _DIRECTION,
        "teu": Field(layout.TEU, "exact", editable=True),
        "of": _OF,
        "tonnes": _TONNES,
        "pick_up": Field(_("Ready for pick-up"), "moment"),
        "hours": Field(_("Trucking time (h)"), "number"),
        "deliver": Field(_("Deliver by"), "moment"),
        "to": Field(_("Deliver to"), widest=28),
        "cost": _cost(network),
        "exported": EXPORTED,
    }
    when, hub = partial(moment, start=network.scenario.settings.start), network.ports[HUB]
    rows = []
    for index, (part, order) in enumerate(with_orders(schedule.plan.trucked, schedule.trucked)):
        row = dict(_cargo(network, part, order))
        row["exported"] = Exported(
            source=part.source, teu=row["teu"], whole=part.teu is None, place=index
        ).cell
        if order:
            source = order.source
            limits_h = [source.deadline_h] if source.is_import else [source.deadline_h, hub.close_h]
            row["pick_up"], row["to"] = when(source.ready_h), (source if source.is_import else hub).label
            row["deliver"] = when(min((hour for hour in limits_h if hour is not None), default=None))
        rows.append(row)
    shown = without_unused(fields, rows, "name", "of", "tonnes")
    total = {"direction": _("Total"), "teu": round(schedule.road_teu, 6), "cost": schedule.costs.road}
    return Table(
        layout.ROAD, *laid_out(shown, rows), list(map(total.get, shown)), filtered=True, printed=bool(rows)
    )


def _cost(network: Network) -> Field:
    return money_field(_("Cost"), network.scenario.settings.currency)
