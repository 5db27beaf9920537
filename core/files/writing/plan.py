"""A plan as a workbook to send to a colleague, or as CSV files. Both carry the scenario too."""

from dataclasses import replace
from functools import partial
from typing import Any

from core.evaluate import evaluate
from core.files import layout
from core.files.pairing import with_voyages
from core.files.plan_json import format_of_plan, plan_of
from core.files.writing.book import Book, Sheet
from core.files.writing.left import left_behind
from core.files.writing.scenario import add_scenario, id_range, scenario_tables
from core.files.writing.summary import round_summary, week_summary
from core.files.writing.table import Field, Table, moment, money_field, tables_csv
from core.files.writing.week import week_tables
from core.language import _, in_context
from core.network import HUB, Network
from core.plan import Result
from core.plan.schedule import Schedule

_LONGEST_LIST = 255  # characters in a drop-down that is written out


def plan_workbook(network: Network, result: Result, out_of_date: bool = False) -> bytes:
    """`out_of_date` is for a plan whose scenario has changed since. `network` is the one it was made for."""
    book = Book(network.scenario.name, layout.OUT_OF_DATE if out_of_date else "")
    for table in plan_tables(network, result, out_of_date, plain=True):
        _add_choices(book.add(table), table, network)
    add_scenario(book, network.scenario, plain=True, printed=False)
    return book.close()


def plan_csv(network: Network, result: Result, out_of_date: bool = False) -> bytes:
    """A zip with a file for each sheet of the workbook."""
    return tables_csv([*plan_tables(network, result, out_of_date), *scenario_tables(network.scenario)])


def plan_tables(
    network: Network, result: Result, out_of_date: bool = False, plain: bool = False
) -> list[Table]:
    """`plain` is for people. Without it, a round has exactly the columns of format 1, for other programs."""
    schedule = evaluate(network, plan_of(result))
    in_parts = format_of_plan(network, schedule.plan) > 1
    left = left_behind(network, schedule, in_parts, plain)
    if in_parts:
        summary = week_summary(network, schedule, result.report, out_of_date)
        return [summary, *week_tables(network, schedule), left]
    summary, calls = (
        round_summary(network, schedule, result.report, out_of_date),
        _calls(network, schedule, plain),
    )
    calls = _with_vessels(calls, schedule) if plain else calls
    return [
        summary,
        _voyages(network, schedule),
        calls,
        _orders(network, schedule),
        _costs(network, schedule),
        left,
    ]


def _with_vessels(calls: Table, schedule: Schedule) -> Table:
    """As the last column, so that the others stay where formulas and programs look for them."""
    vessels = {
        number: voyage.ship_label if voyage else planned.vessel
        for number, planned, voyage in with_voyages(schedule)
    }
    rows = [(*row, vessels[row[0]]) for row in calls.rows]
    return replace(calls, fields=[*calls.fields, Field(layout.VESSEL)], rows=rows)


def _add_choices(sheet: Sheet, table: Table, network: Network) -> None:
    lists = {
        layout.VESSEL: id_range("vessels"),
        layout.PORT: _port_choices(network),
        layout.SOURCE: id_range("sources"),
    }
    for column, field in enumerate(table.fields):
        if field.editable and field.title in lists and table.rows:
            # A name will do as well as an id, so the list only suggests.
            choices = {"validate": "list", "source": lists[field.title], "show_error": False}
            sheet.data_validation(1, column, len(table.rows), column, choices)


def _port_choices(network: Network) -> str | list[str]:
    """As the plan's sheets name them. The sheet of ports has no translated names, so those are listed."""
    names = layout.references(network.ports)
    if all(names[port.id] == port.name for port in network.ports):
        return id_range("ports", "name")
    is_translated = any(names[port.id] not in (port.id, port.name) for port in network.ports)
    listed = list(names.values())
    fits = len(",".join(listed)) <= _LONGEST_LIST and not any({",", '"'} & set(name) for name in listed)
    return listed if is_translated and fits else id_range("ports")


def _voyages(network: Network, schedule: Schedule) -> Table:
    when = partial(moment, start=network.scenario.settings.start)
    fields = [
        Field(layout.VOYAGE, "count"),
        Field(layout.VESSEL, editable=True),
        Field(_("Route"), widest=26),
        *(Field(title, "moment") for title in (_("Leaves hub"), _("Back at hub"), _("Due back"))),
        Field(_("Distance (nm)"), "number"),
        *(Field(title, "number") for title in (_("Imports (TEU)"), _("Exports (TEU)"), _("Capacity (TEU)"))),
        Field(_("Peak load"), "percent"),
        money_field(_("Cost"), network.scenario.settings.currency),
    ]
    timed = {voyage.number: voyage for voyage in schedule.voyages}
    rows: list[tuple[Any, ...]] = []
    for number, planned in enumerate(schedule.plan.voyages, start=1):
        if (voyage := timed.get(number)) is None:
            rows.append((number, planned.vessel, *[None] * (len(fields) - 2)))
            continue
        route = " → ".join(call.port.label for call in voyage.calls)
        times = when(voyage.depart_h), when(voyage.back_h), when(voyage.due_h)
        capacity_teu = voyage.vessel.capacity_teu
        loads = voyage.import_teu, voyage.export_teu, capacity_teu, voyage.peak_teu / capacity_teu
        rows.append((number, voyage.vessel.id, route, *times, voyage.nm, *loads, voyage.costs.total))
    return Table(layout.VOYAGES, fields, rows)


def _calls(network: Network, schedule: Schedule, plain: bool) -> Table:
    when = partial(moment, start=network.scenario.settings.start)
    names = layout.references(network.ports)
    fields = [
        Field(layout.VOYAGE, "count"),
        Field(layout.CALL, "exact"),
        Field(layout.PORT, editable=True),
        Field(_("Leg (nm)"), "number"),
        Field(_("Arrive"), "moment"),
        Field(_("Wait (h)"), "number"),
        Field(in_context("of work", "Start"), "moment"),
        Field(_("Leave"), "moment"),
        *(Field(title, "number") for title in (_("TEU off"), _("TEU on"), _("TEU aboard"))),
        Field(_("Port closes"), "moment", hidden=plain),
        Field(layout.EXPORTED_PORT, hidden=True),
    ]
    hub = names[network.ports[HUB].id]
    timed = {voyage.number: voyage for voyage in schedule.voyages}
    rows: list[tuple[Any, ...]] = []
    for number, planned in enumerate(schedule.plan.voyages, start=1):
        voyage = timed.get(number)
        calls = {call.port.id: call for call in voyage.calls} if voyage else {}
        if voyage:
            loading = when(voyage.load_h), when(voyage.depart_h), None, voyage.import_teu, voyage.import_teu
            rows.append((number, None, hub, None, None, None, *loading, None, None))
        for place, port in enumerate(planned.ports, start=1):
            figures: tuple[Any, ...] = (None,) * 9
            if call := calls.get(port):
                times = when(call.arrive_h), call.wait_h, when(call.start_h), when(call.leave_h)
                loads = call.off_teu, call.on_teu, call.aboard_teu
                figures = call.leg_nm, *times, *loads, when(call.port.close_h)
            rows.append((number, place, names.get(port, port), *figures, names.get(port, port)))
        if voyage:
            landing = voyage.export_teu, None, 0, when(network.ports[HUB].close_h)
            rows.append((number, None, hub, voyage.home_nm, when(voyage.back_h), *[None] * 3, *landing, None))
    if plain:  # work may run on past it, so people get a truer title, and formulas keep their column
        fields.append(Field(_("Latest start (hub: back by)"), "moment"))
        rows = [(*row, row[-2]) for row in rows]
    at_hub = frozenset(index for index, row in enumerate(rows) if row[1] is None)
    return Table(layout.SCHEDULE, fields, rows, grouped=True, fixed_rows=at_hub)


def _orders(network: Network, schedule: Schedule) -> Table:
    when = partial(moment, start=network.scenario.settings.start)
    ports, sources = layout.references(network.ports), layout.references(network.sources)
    fields = [
        Field(layout.VOYAGE, "count"),
        Field(layout.SOURCE),
        Field("TEU", "number"),
        Field(layout.PORT, editable=True),
        Field(_("Cargo ready"), "moment"),
        Field(_("Trucking time (h)"), "number"),
        Field(_("Be at port by"), "moment"),
        Field(_("Deadline at hub"), "moment"),
        money_field(_("Cost"), network.scenario.settings.currency),
    ]
    timed = {
        (voyage.number, call.port.id, order.source.id): (call, order)
        for voyage in schedule.voyages
        for call in voyage.calls
        for order in call.orders
    }
    rows: list[tuple[Any, ...]] = []
    for number, voyage in enumerate(schedule.plan.voyages, start=1):
        for port, id_ in ((call.port, id_) for call in voyage.calls for id_ in call.sources):
            teu: float | None = None
            figures: tuple[Any, ...] = (None,) * 5
            if found := timed.get((number, port, id_)):
                call, order = found
                ready, deadline = when(order.source.ready_h), when(order.source.deadline_h)
                teu, figures = (
                    order.source.teu,
                    (ready, order.hours, when(call.start_h), deadline, order.cost),
                )
            rows.append((number, sources.get(id_, id_), teu, ports.get(port, port), *figures))
    return Table(layout.ORDERS, fields, rows, grouped=True)


def _costs(network: Network, schedule: Schedule) -> Table:
    currency = network.scenario.settings.currency
    amounts = [money_field(kind, currency) for kind in (*schedule.costs.by_kind(), _("Total"))]
    rows = [
        (voyage.number, *voyage.costs.by_kind([schedule.costs]).values(), voyage.costs.total)
        for voyage in schedule.voyages
    ]
    total = (_("Total"), *schedule.costs.by_kind().values(), schedule.cost)
    return Table(layout.COSTS, [Field(layout.VOYAGE, "count"), *amounts], rows, total)
