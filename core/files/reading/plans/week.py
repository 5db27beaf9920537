"""A format 2 plan from its sheets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.files import layout
from core.files.reading.log import Log
from core.files.reading.plans.cells import CellReader, Row, rows_of
from core.files.reading.plans.loads import Loads
from core.files.reading.plans.past import read_past
from core.files.reading.plans.sailings import Load, Sailings, Stop
from core.files.reading.sheet import Sheet
from core.language import _
from core.plan import Call, Part, Plan, Voyage
from core.scenario import Scenario

HEADERS = {
    layout.VOYAGES: (layout.VOYAGE, layout.VESSEL, layout.SHIP, layout.NOT_BEFORE),
    layout.TIMETABLE: (layout.VOYAGE, layout.CALL, layout.PORT),
    layout.LOADS: (layout.VOYAGE, layout.CALL, layout.PORT, layout.SOURCE, layout.TEU),
    layout.ROAD: (layout.SOURCE, layout.TEU),
}


def read_week(sheets: dict[str, Sheet], scenario: Scenario, log: Log) -> Plan:
    def rows(name: str) -> Iterator[Row]:
        return rows_of(sheets[name], HEADERS.get(name, (layout.PORT,))) if name in sheets else iter(())

    cells = CellReader(scenario, log)
    sailings = Sailings(cells, rows(layout.VOYAGES), rows(layout.TIMETABLE))
    if log.faults:
        return Plan()
    loads = Loads(cells, sailings)
    loads.read(rows(layout.LOADS), rows(layout.ROAD), rows(layout.ORDERS))

    so_far = sheets.get(layout.SO_FAR)
    past, sailed = read_past(rows_of(so_far, (layout.VOYAGE, layout.AS_EXPORTED)) if so_far else (), log)

    import_teu = {port.id: port.import_teu for port in scenario.ports}
    calls = defaultdict(list)
    for stop in sorted(sailings.stops, key=lambda stop: stop.order):
        own_teu = _own_imports(stop, import_teu[stop.port], scenario.is_week)
        calls[stop.voyage].append(Call.of(stop.port, _parts(stop.loads), own_teu))
    voyages: list[Voyage] = []
    for number, sailing in sorted(sailings.voyages.items()):
        if not calls[number]:
            log.note(_("Voyage {number:g} has no calls in the timetable, and was left out.", number=number))
            continue
        record = sailed.pop(f"{number:g}", None)
        voyages.append(
            Voyage(sailing.vessel, tuple(calls[number]), sailing.ship, sailing.not_before_h, record)
        )
        if len(voyages) != number:
            log.note_among(
                lambda changes: _("Voyages are numbered from 1 with no gaps, so {changes}.", changes=changes),
                _("{old:g} is now {new}", old=number, new=len(voyages)),
            )
    if so_far and sailed:
        log.fault(
            so_far.spot(1), _("voyage {number} has begun, and is missing from the plan", number=min(sailed))
        )
    return Plan(tuple(voyages), tuple(_parts(loads.trucked)), past)


def _parts(loads: Iterable[Load]) -> list[Part]:
    """In their exported order. Cargo that was moved here joins its source's part, if there is one."""
    parts: list[Part] = []
    teu: list[float] = []
    index_of: dict[str, int] = {}
    for load in sorted(loads, key=lambda load: (load.place is None, load.place)):
        if load.source is None:
            continue
        if load.place is None and (index := index_of.get(load.source)) is not None:
            teu[index] += load.teu
            parts[index] = Part(load.source, teu[index])
        else:
            index_of[load.source] = len(parts)
            parts.append(Part(load.source, None if load.whole else load.teu))
            teu.append(load.teu)
    return parts


def _own_imports(stop: Stop, import_teu: float, is_week: bool) -> float | None:
    """As `Call.import_teu`."""
    if own := [load for load in stop.loads if load.source is None]:
        return None if len(own) == 1 and own[0].whole else sum(load.teu for load in own)
    if (was := stop.exported) and was.port == stop.port:
        # With no row to show it, only the call knows whether it would land imports that the port is given.
        return None if was.whole and not was.teu else 0
    return 0 if is_week and import_teu else None  # a round's call lands them all
