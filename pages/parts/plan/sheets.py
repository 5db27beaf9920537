"""The plan's calls and cargo as tables, for what is in focus. A column with nothing to say stays blank."""

import math
from collections import Counter
from functools import partial
from typing import Any

from core.files.writing import Field, Table, moment
from core.language import _, in_context
from core.network import HUB, Network
from core.plan.schedule import Schedule
from core.punctuality.wording import latest_minute
from pages.parts.focus import WHOLE, Focus, vessel_name
from pages.parts.plan.slack import slacks


def calls_table(network: Network, schedule: Schedule, focus: Focus) -> Table:
    """With a port picked, its calls alone, in the order that they come."""
    when, hub = partial(moment, start=network.scenario.settings.start), network.ports[HUB].label
    weighs = bool(network.source_tonnes.any() or network.import_tonnes.any())
    fields = [
        Field(_("Voyage"), "count"), Field(_("Vessel")), Field(_("Port")), Field(_("Leg (nm)"), "number"),
        Field(_("Arrive"), "moment"), Field(_("Wait (h)"), "number"),
        Field(in_context("of work at a port", "Start"), "moment"), Field(_("Leave"), "moment"),
        Field(_("Leave by"), "moment"), Field(_("Slack (h)"), "number"),
        *(Field(title, "number") for title in (_("TEU off"), _("TEU on"), _("TEU aboard"))),
        Field(_("Tonnes aboard"), "count", hidden=not weighs), Field(_("Latest start"), "moment"),
        Field(_("Back by"), "moment"),
    ]  # fmt: skip
    rows: list[tuple[Any, ...]] = []
    slack_of = slacks(network, schedule.plan)
    for voyage in focus.voyages(network, schedule):
        slack = slack_of[voyage.number]
        *slack_hours, home_slack_hours = (hours if math.isfinite(hours) else None for hours in slack.hours)
        picked = focus.calls(network, voyage) if focus.port else voyage.calls
        stops: list[tuple[Any, ...]] = [
            (
                call.port.label, call.leg_nm, when(call.arrive_h), call.wait_h, when(call.start_h),
                when(call.leave_h), None, hours, call.off_teu, call.on_teu, call.aboard_teu,
                round(call.aboard_tonnes), when(call.port.close_h), None,
            )
            for call, hours in zip(voyage.calls, slack_hours, strict=True)
            if call in picked
        ]  # fmt: skip
        if not focus.port:
            imports = voyage.import_teu, voyage.import_teu, round(voyage.import_tonnes)
            leave_by = when(latest_minute(slack.leave_by_h, voyage.depart_h)) if slack.must_leave else None
            leaving = when(voyage.load_h), when(voyage.depart_h), leave_by
            out = hub, None, None, None, *leaving, None, None, *imports, None, None
            landing = voyage.land_h - voyage.back_h, when(voyage.land_h), when(voyage.end_h)
            home = hub, voyage.home_nm, when(voyage.back_h), *([None] * 3 if network.is_round else landing)
            landed = voyage.export_teu, None, 0, 0
            stops = [
                out,
                *stops,
                (*home, None, home_slack_hours, *landed, None, when(network.ports[HUB].close_h)),
            ]
        rows += [(voyage.number, vessel_name(network, voyage), *stop) for stop in stops]
    if focus.port:
        rows.sort(key=lambda row: row[4])
    return Table(_("Schedule"), fields, rows)


def cargo_table(network: Network, schedule: Schedule, focus: Focus) -> Table:
    """A row for each part, with a split source's parts together."""
    settings = network.scenario.settings
    when = partial(moment, start=settings.start)
    fields = [
        Field(_("Source")), Field(_("Direction"), hidden=not network.is_import.any()), Field("TEU", "number"),
        Field(_("Part")), Field(_("Tonnes"), "count"), Field(_("Through")), Field(_("Voyage"), "count"),
        Field(_("Vessel")), Field(_("At the port by"), "moment"), Field(_("At the hub"), "moment"),
        Field(_("Delivered"), "moment"), Field(_("Deadline"), "moment"),
        Field(_("Trucking ({currency})", currency=settings.currency), "money"),
    ]  # fmt: skip
    every = sorted(
        WHOLE.journeys(network, schedule),
        key=lambda journey: (network.source_index[journey.order.source.id], journey.done_h(network)),
    )
    picked = {id(journey.order) for journey in focus.journeys(network, schedule)}
    parts, seen = Counter(journey.order.source.id for journey in every), Counter[str]()
    rows = []
    for journey in every:
        order, voyage, call = journey
        source, done = order.source, when(journey.done_h(network))
        seen[source.id] += 1
        part = (
            _("{part} of {parts}", part=seen[source.id], parts=parts[source.id])
            if parts[source.id] > 1
            else None
        )
        if source.id in schedule.source_left_teu:
            part = _("{part}, and some is left", part=part) if part else _("The rest is left")
        if id(order) in picked:
            rows.append(
                (
                    source.label, _("Import") if source.is_import else _("Export"), order.teu, part,
                    round(order.tonnes) or None,
                    call.port.label if call else _("By road"), voyage.number if voyage else None,
                    vessel_name(network, voyage) if voyage else None,
                    when(call.start_h) if call and not source.is_import else None,
                    *((None, done) if source.is_import else (done, None)), when(source.deadline_h),
                    order.cost,
                )
            )  # fmt: skip
    return Table(_("Cargo"), fields, rows)
