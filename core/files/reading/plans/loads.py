"""The cargo of a format 2 plan, from Load list and By road."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from core.files import layout
from core.files.layout import Exported
from core.files.reading.plans.cells import CellReader, Row
from core.files.reading.plans.sailings import Load, Sailings, Stop
from core.files.reading.values.folding import squeeze
from core.language import _, words

_OWN = set(map(squeeze, layout.spellings(layout.OWN_IMPORTS)))
_ROAD = {squeeze(text) for text in (*layout.spellings(layout.ROAD), "road", "陆运")}
_TOTAL = {"total", "totals", "sum", "合计", "总计"}
_ADDED = Exported()


class Loads:
    """Puts each row's cargo on one of the stops, or in `trucked`."""

    def __init__(self, cells: CellReader, sailings: Sailings) -> None:
        self._cells, self._log, self._sailings = cells, cells.log, sailings
        self._ports, self._sources = cells.labels[layout.PORT], cells.labels[layout.SOURCE]
        self._port_teu = {port.id: port.import_teu for port in cells.scenario.ports}
        self._source_teu = {source.id: source.teu for source in cells.scenario.sources}
        self.trucked: list[Load] = []
        self._at_port: dict[str, list[Stop]] = defaultdict(list)
        self._of_voyage: dict[float | None, list[Stop]] = defaultdict(list)
        self._as_exported: dict[tuple[float | None, float | None], Stop] = {}
        for stop in sailings.stops:
            self._at_port[stop.port].append(stop)
            self._of_voyage[stop.voyage].append(stop)
            if was := stop.exported:
                # Of a row and its copies, the one that still says the same is the call.
                is_same = (stop.voyage, stop.order, stop.port) == (was.voyage, was.call, was.port)
                if is_same or (was.voyage, was.call) not in self._as_exported:
                    self._as_exported[was.voyage, was.call] = stop

    def read(self, load_list: Iterable[Row], road: Iterable[Row], orders: Iterable[Row]) -> None:
        for row in filter(self._is_cargo, road):
            if (source := self._cells.id_in(row, layout.SOURCE)) and (load := self._load(row, source)):
                self.trucked.append(load)
        for row in filter(self._is_cargo, load_list):
            self._add(row)
        for row in orders:
            self._refuse_change(row)

    def _is_cargo(self, row: Row) -> bool:
        text = row.text(layout.SOURCE)
        if not text:
            return bool(row.text(layout.TEU) and row.text(layout.PORT))
        return squeeze(text) not in _TOTAL or text in self._sources

    def _add(self, row: Row) -> None:
        cells, text, port_text = self._cells, row.text(layout.SOURCE), row.text(layout.PORT)
        was_own = bool(row.exported and row.exported.source is None)
        is_own = squeeze(text) in _OWN and (was_own or text not in self._sources)
        if (source := None if is_own else cells.id_in(row, layout.SOURCE)) == "":
            return
        if not port_text:
            name = self._sources[source] if source else text
            self._log.note_among(
                lambda rows: _("Left behind, since the load list gives no port: {rows}.", rows=rows),
                _("{cargo} in row {row}", cargo=name, row=row.number),
            )
            return
        says_road = squeeze(port_text) in _ROAD and not cells.lookups[layout.PORT].find(port_text)
        port = cells.hub if says_road else cells.id_in(row, layout.PORT)
        if is_own and port and port != (row.exported.port if was_own and row.exported else port):
            self._log.fault(row.spot(layout.PORT), _("a port's own imports can only be landed at that port"))
        elif is_own and port == cells.hub:
            self._log.fault(row.spot(layout.PORT), _("a port's own imports cannot go by road"))
        elif port and (load := self._load(row, source, port)):
            if port == cells.hub:
                self.trucked.append(replace(load, place=None))
            elif stop := self._stop(row, port):
                self._put(row, load, port, stop)

    def _load(self, row: Row, source: str | None, port: str = "") -> Load | None:
        """None for a row that carries nothing."""
        whole_teu = self._port_teu[port] if source is None else self._source_teu[source]
        was = row.exported if row.exported and row.exported.source == source else None
        if not row.text(layout.TEU):
            if was:
                self._log.fault(row.spot(layout.TEU), _("is blank: give the TEU, or 0 to leave them behind"))
                return None
            name = self._ports[port] if source is None else self._sources[source]
            self._log.note_among(
                lambda names: _("A row with no TEU was read as all the cargo of {names}.", names=names), name
            )
            return Load(source, whole_teu, True, None)
        if (teu := self._cells.amount(row, layout.TEU)) is None:
            return None
        # A spreadsheet saves 15 digits, and in a CSV file only those that it shows.
        if was and was.teu is not None and math.isclose(teu, was.teu, rel_tol=1e-8, abs_tol=1e-7):
            return Load(source, whole_teu if was.whole else was.teu, was.whole, was.place)
        is_whole = math.isclose(teu, whole_teu, rel_tol=1e-9)
        return Load(source, teu, is_whole, None) if teu or is_whole else None

    def _stop(self, row: Row, port: str) -> Stop | None:
        """The call that a row means. The cells that the planner changed count before the others."""
        faults, was = len(self._log.faults), row.exported or _ADDED
        number, order = self._cells.amount(row, layout.VOYAGE), self._cells.number(row, layout.CALL)
        if len(self._log.faults) > faults:
            return None
        its_call = self._as_exported.get((was.voyage, was.call))
        if its_call and (number, order, port) == (was.voyage, was.call, was.port):
            return its_call
        voyage = self._sailings.voyage_of(row, number)
        stops = self._of_voyage[voyage]
        numbered = [stop for stop in stops if stop.order == order]
        if (number, port) == (was.voyage, was.port) and order != was.call and len(numbered) == 1:
            return numbered[0]
        there = [stop for stop in stops if stop.port == port]
        if not there and (number is None or (number == was.voyage and port != was.port)):
            there = self._at_port[port] if len(self._at_port[port]) == 1 else []
        if len(there) > 1:
            there = [stop for stop in there if stop.order == order] or there
        if len(there) == 1:
            return there[0]
        self._no_such_call(row, voyage, port, there)
        return None

    def _no_such_call(self, row: Row, voyage: float | None, port: str, there: list[Stop]) -> None:
        name = self._ports[port]
        others = words.listing(
            [f"{number:g}" for number in sorted({s.voyage for s in self._at_port[port]})], 8
        )
        if there:
            calls = words.listing([f"{stop.order:g}" for stop in there])
            why = _(
                "voyage {number:g} calls at {port} more than once: say which of its calls {calls} this is",
                number=voyage,
                port=name,
                calls=calls,
            )
            self._log.fault(row.spot(layout.CALL), why)
        elif not others:
            why = _(
                "no voyage calls at {port}: add a call in {sheet}, or use another port",
                port=name,
                sheet=row.sheet_called(layout.TIMETABLE),
            )
            self._log.fault(row.spot(layout.PORT), why)
        else:
            why = _(
                "must be a voyage that calls at {port} ({voyages}), or else add a call to the timetable",
                port=name,
                voyages=others,
            )
            self._log.fault(row.spot(layout.VOYAGE), why)

    def _put(self, row: Row, load: Load, port: str, stop: Stop) -> None:
        was = row.exported or _ADDED
        if stop is not self._as_exported.get((was.voyage, was.call)):
            load = replace(load, place=None)
        if stop.port != port:
            moved = {"number": stop.voyage, "old": self._ports[port], "new": self._ports[stop.port]}
            if load.source is None:
                self._log.note(_("Voyage {number:g} lands none of the imports for {old} at {new}.", **moved))
                return
            self._log.note(
                _("On voyage {number:g}, cargo listed at {old} goes with its call to {new}.", **moved)
            )
        stop.loads.append(load)

    def _refuse_change(self, row: Row) -> None:
        """In a format 1 workbook this sheet is where cargo is moved, so a change here must not be lost."""
        if not (was := row.exported) or was.port not in self._ports or was.teu is None:
            return
        if was.port not in self._cells.lookups[layout.PORT].find(row.text(layout.PORT)):
            header = layout.PORT
        elif isinstance(teu := row.cell(layout.TEU), int | float) and abs(teu - was.teu) > 0.01:
            header = layout.TEU
        else:
            return
        sheet = row.sheet_called(layout.LOADS)
        why = _("was changed, but this sheet is not read: undo that, and change it in {sheet}", sheet=sheet)
        self._log.fault(row.spot(header), why)
