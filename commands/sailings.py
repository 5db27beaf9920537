"""What sails, as a table that fits a terminal: by voyage, or in a large week by vessel or by type."""

from collections import defaultdict
from collections.abc import Sequence

from commands import console
from core.files.writing.week.sailings import ports_called
from core.language import _, in_context, words
from core.network import Network
from core.plan.schedule import Schedule, TimedShip

_MOST_ROWS = 40
_MOST_PORTS = 4


def show_sailings(network: Network, schedule: Schedule) -> None:
    if network.scenario.format == 1:
        _show_round(network, schedule)
        return
    if len(schedule.voyages) <= _MOST_ROWS:
        _show_voyages(network, schedule)
        return
    fleets: dict[str, list[TimedShip]] = defaultdict(list)
    for ship in schedule.ships:
        fleets[ship.label if len(schedule.ships) <= _MOST_ROWS else ship.vessel.id].append(ship)
    rows = [_fleet_row(network, name, ships) for name, ships in fleets.items()]
    headers = (_("Vessel"), _("Voyages"), "TEU", _("Utilisation"), _("Last back"), _("Cost"), _("Ports"))
    console.show_table(headers, rows, (0, 4, 6))
    console.say(
        _(
            "A plan's workbook or JSON has each of the {count:,} voyages: see solve --out.",
            count=len(schedule.voyages),
        )
    )


def _show_round(network: Network, schedule: Schedule) -> None:
    settings = network.scenario.settings
    rows = [
        (
            str(voyage.number),
            voyage.vessel.id,
            f"{words.number(voyage.peak_teu)}/{words.number(voyage.vessel.capacity_teu)}",
            words.clock(voyage.back_h, settings.start),
            words.money(voyage.costs.total, settings.currency),
            " > ".join(ports_called(voyage)),
        )
        for voyage in schedule.voyages
    ]
    headers = (
        _("Voyage"),
        _("Vessel"),
        "TEU",
        in_context("at the hub", "Back"),
        _("Cost"),
        in_context("ports called", "Calls"),
    )
    console.show_table(headers, rows, (1, 3, 5))


def _show_voyages(network: Network, schedule: Schedule) -> None:
    settings = network.scenario.settings
    rows = [
        (
            ship.label,
            str(voyage.number),
            words.clock(voyage.depart_h, settings.start),
            words.clock(voyage.back_h, settings.start),
            words.number(voyage.import_teu),
            words.number(voyage.export_teu),
            words.money(voyage.costs.total, settings.currency),
            " > ".join(ports_called(voyage)),
        )
        for ship in schedule.ships
        for voyage in ship.voyages
    ]
    headers = (
        _("Vessel"),
        _("Voyage"),
        _("Leaves"),
        in_context("at the hub", "Back"),
        _("Imports"),
        _("Exports"),
        _("Cost"),
        in_context("ports called", "Calls"),
    )
    console.show_table(headers, rows, (0, 2, 3, 7))


def _fleet_row(network: Network, name: str, ships: Sequence[TimedShip]) -> tuple[str, ...]:
    """Its cost includes the hire."""
    settings, voyages = network.scenario.settings, [voyage for ship in ships for voyage in ship.voyages]
    offered = sum(voyage.vessel.capacity_teu * voyage.nm for voyage in voyages)
    cost = sum(voyage.costs.total for voyage in voyages) + sum(ship.hire for ship in ships)
    ports = list(dict.fromkeys(call.port.label for voyage in voyages for call in voyage.calls))
    return (
        name if len(ships) == 1 else f"{len(ships)} × {name}",
        str(len(voyages)),
        words.number(sum(voyage.import_teu + voyage.export_teu for voyage in voyages)),
        f"{sum(voyage.teu_nm for voyage in voyages) / offered if offered else 0:.0%}",
        words.clock(max(voyage.back_h for voyage in voyages), settings.start),
        words.money(cost, settings.currency),
        words.listing(ports, _MOST_PORTS),
    )
