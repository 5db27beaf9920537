"""The voyages and calls of a format 2 plan, from Voyages and Timetable."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from core.files import layout
from core.files.layout import Exported
from core.files.reading.plans.cells import CellReader, Row
from core.files.reading.values.folding import fold
from core.language import _
from core.language.names import in_every_language

# V150 no. 2, V150 #2, V150 第 2 艘 or V150 2 号
_SHIP_LABEL = re.compile(
    r"(.+?)(?:\s*(?:no\.?|#|第)\s*|\s+(?=\d+\s*号))(\d{1,6})\s*(?:号船?|艘)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Load:
    """A part, or with no source some of a port's own imports."""

    source: str | None
    teu: float
    whole: bool
    place: float | None  # among the parts that were exported with it; None once it is changed or moved


@dataclass
class Sailing:
    number: float
    vessel: str
    ship: int | None
    not_before_h: float | None
    exported: Exported | None


@dataclass
class Stop:
    voyage: float
    order: float
    port: str
    exported: Exported | None
    loads: list[Load] = field(default_factory=list)


class Sailings:
    def __init__(self, cells: CellReader, voyages: Iterable[Row], timetable: Iterable[Row]) -> None:
        self._cells, self._log = cells, cells.log
        self.voyages: dict[float, Sailing] = {}
        self.stops: list[Stop] = []
        for row in voyages:
            self._add_voyage(row)
        self._settle_named_barges()
        # A copied row has its original's hidden cell, and the original comes first.
        self._renumbered = {
            voyage.exported.voyage: number
            for number, voyage in reversed(self.voyages.items())
            if voyage.exported
        }
        self._renumbered |= {
            number: number
            for number, voyage in self.voyages.items()
            if voyage.exported and voyage.exported.voyage == number
        }
        self._last_order: dict[float, float] = {}
        self._unknown: set[float | None] = set()
        for row in timetable:
            self._add_stop(row)

    def voyage_of(self, row: Row, number: float | None) -> float | None:
        """A row that still has its exported number follows its voyage to a new one."""
        return (
            self._renumbered.get(number, number) if row.exported and row.exported.voyage == number else number
        )

    def _add_voyage(self, row: Row) -> None:
        if not row.text(layout.VESSEL) and not row.voyage.isdecimal():
            return  # a planner's totals or remark
        faults = len(self._log.faults)
        number = self._cells.amount(row, layout.VOYAGE)
        if len(self._log.faults) == faults and (number is None or number in self.voyages):
            self._log.fault(row.spot(layout.VOYAGE), _("needs a number that no other voyage has"))
        vessel, ship = self._vessel(row)
        exported_h = row.exported.not_before_h if row.exported else None
        not_before_h = self._cells.hour(row, layout.NOT_BEFORE, exported_h)
        if number is not None:
            self.voyages.setdefault(number, Sailing(number, vessel, ship, not_before_h, row.exported))

    def _vessel(self, row: Row) -> tuple[str, int | None]:
        """A vessel may be typed as the timetable shows it: V150 no. 2."""
        find, text = self._cells.lookups[layout.VESSEL].find, row.text(layout.VESSEL)
        if not find(text) and (label := _SHIP_LABEL.fullmatch(text)) and len(ids := find(label[1])) == 1:
            return ids[0], int(label[2])
        vessel, ship = self._cells.id_in(row, layout.VESSEL), self._cells.amount(row, layout.SHIP)
        if ship is not None and ship % 1:
            self._log.fault(
                row.spot(layout.SHIP), _("must be a whole number, which counts the vessels of a type")
            )
        return vessel, None if ship is None else int(ship)

    def _settle_named_barges(self) -> None:
        """A voyage that is given to a type with one vessel sails on that one, whatever its old number was."""
        by_vessel = defaultdict(list)
        for voyage in self.voyages.values():
            by_vessel[voyage.vessel].append(voyage)
        for vessel in self._cells.scenario.vessels:
            voyages = by_vessel[vessel.id]
            kept = [
                v
                for v in voyages
                if v.exported and (v.exported.voyage, v.exported.vessel) == (v.number, v.vessel)
            ]
            if vessel.count == 1 and len(kept) < len(voyages):
                ship = next((voyage.ship for voyage in kept if voyage.ship is not None), 1)
                for voyage in voyages:
                    voyage.ship = None if len(voyages) == 1 and voyage.ship is None else ship

    def _add_stop(self, row: Row) -> None:
        cells, call = self._cells, row.text(layout.CALL)
        if not row.text(layout.PORT) and not call:
            return
        if (port := cells.id_in(row, layout.PORT)) == cells.hub:
            if call:
                self._log.fault(row.spot(layout.PORT), _("is the hub, where a voyage only starts and ends"))
            return
        faults = len(self._log.faults)
        voyage = self.voyage_of(row, cells.amount(row, layout.VOYAGE))
        if voyage is None or voyage not in self.voyages:
            if len(self._log.faults) == faults and voyage not in self._unknown:
                why = _("must be the number of a voyage in {sheet}", sheet=row.sheet_called(layout.VOYAGES))
                self._log.fault(row.spot(layout.VOYAGE), why)
            self._unknown.add(voyage)
            return
        if self.voyages[voyage].vessel:
            self._refuse_other_vessel(row, self.voyages[voyage])
        # A call added with no number comes after the row above it.
        order = cells.number(row, layout.CALL)
        self._last_order[voyage] = order = self._last_order.get(voyage, 0.0) if order is None else order
        self.stops.append(Stop(voyage, order, port, row.exported))

    def _refuse_other_vessel(self, row: Row, voyage: Sailing) -> None:
        """The timetable only repeats a voyage's vessel, so a change there must not be lost in silence."""
        shown = fold(row.text(layout.VESSEL))
        if not shown or not row.exported or not row.exported.vessel:
            return
        label = _SHIP_LABEL.fullmatch(shown)
        names = {
            fold(name) for id_ in (row.exported.vessel, voyage.vessel) for name in in_every_language(id_, id_)
        }
        if not {shown, label and label[1]} & names:
            why = _(
                "is not read here: give voyage {number:g} its vessel in {sheet}",
                number=voyage.number,
                sheet=row.sheet_called(layout.VOYAGES),
            )
            self._log.fault(row.spot(layout.VESSEL), why)
