"""A table of the scenario as a file has it: cells by column, each knowing where it stands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import timezone

from core.errors import Fault
from core.files.reading.limits import OverLimit
from core.files.reading.log import Spot
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.values.units import Unit
from core.language import _, lazy
from core.scenario.parsing import MOST_ROWS

# Stands in a cell whose fault has been reported some other way.
REPORTED = Broken("")
_ROWS = {
    "ports": lazy("ports", "after a number"),
    "sources": lazy("sources", "after a number"),
    "vessels": lazy("vessel types", "after a number"),
    "calendar": lazy("calendar rows", "after a number"),
}


@dataclass(eq=False)
class Field:
    header: str
    cells: list[Cell]
    spot: Callable[[int], Spot]  # of the cell at an index
    header_spot: Spot
    unit: Unit = field(default_factory=Unit)
    zone: timezone | None = None  # that of its times, if its header or a title names one
    hidden: bool = False
    merged: list[int] = field(default_factory=list)  # the indices of cells that are merged with the one above
    means: str | None = None  # its column, where that does not follow from its header

    @property
    def filled(self) -> bool:
        return self.cells.count("") < len(self.cells)

    def giving(self, column: str, cells: list[Cell]) -> "Field":
        """Another field, which is worked out from this one and so stands in the same place."""
        return replace(self, cells=cells, unit=Unit(), means=column)


@dataclass(eq=False)
class Table:
    name: str
    label: str  # how a note refers to it
    size: int
    header_spot: Spot
    row_spot: Callable[[int], Spot]
    fields: dict[str, Field] = field(default_factory=dict)
    delimiter: str = ""
    is_json: bool = False  # so its numbers are exactly what was meant
    from_1904: bool = False
    left_out: set[str] = field(default_factory=set)  # the ids and names of rows that were struck through
    long_boxes: list[bool] = field(default_factory=list)  # of bookings: whether each row has a 40 ft box
    boxes_weighed: list[int] = field(default_factory=list)  # each row's boxes, if its weight is that of one
    box_by_box: bool = False  # its rows give sizes, with no column that counts the boxes
    other_way: "Table | None" = None  # of sources: a second sheet, whose cargo goes the other way
    hours: Field | None = None  # of a calendar: working hours as typed, each cell giving several rows
    calendars: list["Table"] = field(
        default_factory=list
    )  # more rows for the calendar, found with this table
    kinds: frozenset[bool] = frozenset((False, True))  # of a calendar: whether it gives closures, or hours

    def spot(self, index: int | None, column: str | None) -> Spot:
        if column in self.fields:
            return self.fields[column].header_spot if index is None else self.fields[column].spot(index)
        return replace(self.header_spot if index is None else self.row_spot(index), header=column)

    def texts(self, column: str) -> list[str]:
        return list(map(as_text, self.fields[column].cells)) if column in self.fields else [""] * self.size

    def rows(self) -> list[dict[str, Cell]]:
        """Once its cells have been read, and the blank ones are None."""
        rows: list[dict[str, Cell]] = [{} for _ in range(self.size)]
        for name, own in self.fields.items():
            for row, cell in zip(rows, own.cells, strict=True):
                if cell is not None:
                    row[name] = cell
        return rows

    def only(self, indices: Sequence[int]) -> "Table":
        """With these rows, in this order."""

        def picked(whole: Field) -> Field:
            cells = [whole.cells[index] for index in indices]
            return replace(whole, cells=cells, spot=lambda index: whole.spot(indices[index]))

        return replace(
            self,
            size=len(indices),
            row_spot=lambda index: self.row_spot(indices[index]),
            fields={name: picked(whole) for name, whole in self.fields.items()},
            hours=self.hours and picked(self.hours),
        )


def check_row_count(table: str, rows: int, spot: Spot) -> None:
    if rows > MOST_ROWS.get(table, rows):
        message = _("has more than the limit of {most:,} {rows}", most=MOST_ROWS[table], rows=_ROWS[table])
        raise OverLimit(Fault(message, table, file=spot.file, sheet=spot.sheet))
