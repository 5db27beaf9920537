"""Distances, trucking prices and trucking times laid out as a matrix."""

import re
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from core.files.reading.log import Log, Spot, quoted
from core.files.reading.sheet import Cell, Sheet, as_text
from core.files.reading.tables.habits.captions import Caption, stated_units
from core.files.reading.tables.headers import is_header, is_remark
from core.files.reading.tables.markings import cell_as_seen, is_plain, note_hidden, struck_rows
from core.files.reading.tables.rows import is_sign_off
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.folding import fold
from core.files.reading.values.lookup import Lookup
from core.files.reading.values.units import Unit, unit_within
from core.language import _, lazy, plural
from core.scenario.columns import COLUMNS

_ROWS_SEARCHED = 15
_FIGURES = {
    "nm": lazy("distances", "matrix"),
    "cost_per_teu": lazy("trucking prices", "matrix"),
    "hours": lazy("trucking times", "matrix"),
}
_NOTHING = {"", "-", "--", "—", "–", "/", "\\", "n/a", "na", "无"}
_BARRED = {"x", "×", "✗", "no", "closed", "否", "禁航", "不通航"}
_TOTAL = re.compile(r"(?:.* )?(?:sub-?)?totals?:?|sum|average|.*[合总小]计|平均")
_TIME = re.compile(r"\b(?:times?|hours?|minutes|durations?)\b|时间|时长")
_PRICE = re.compile(r"\b(?:prices?|costs?|rates?)\b|费|价|成本")
# Words that end a title without being its unit, as in 2027年3月1日 or "This week".
_NO_MEASURE = ("", "d", "week", "s", "voyage", "vessel")
_DESTINATIONS_DOWN = re.compile(r"(?:to|destination|终点|目的港) ?[\\/].+")


@dataclass(frozen=True)
class Matrix:
    sheet: Sheet
    table: str
    column: str  # the one that its figures fill
    unit: Unit
    top_row: int
    across: dict[int, str]  # labels by column
    side: int
    down: dict[int, str]  # labels by row
    transposed: bool  # its rows are the destinations


def find_matrix(sheet: Sheet, hint: str | None, ports: Lookup, sources: Lookup) -> Matrix | None:
    """Known by its labels: ports against ports, or sources against ports."""
    kinds = [
        ("sailing", ports, ports, False),
        ("trucking", sources, ports, False),
        ("trucking", ports, sources, True),
    ]
    best, best_merit = None, (0.0, False)
    for row in islice(sheet.rows, _ROWS_SEARCHED):
        labels = {at: as_text(cell) for at, cell in enumerate(sheet.rows[row]) if cell != ""}
        for table, side_names, top_names, transposed in kinds:
            known = [at for at, label in labels.items() if at and top_names.find(label)]
            if len(known) < (1 if hint else 2) or 2 * (len(known) + 1) < len(labels):
                continue
            below = [number for number in sheet.rows if number > row]
            hits = {
                at: sum(bool(side_names.find(as_text(sheet.cell(number, at)))) for number in below)
                for at in range(max(known[0] - 4, 0), known[0])
            }
            side = max(hits, key=lambda at: hits[at])
            if 2 * hits[side] < len(below) or not hits[side] or not _holds_figures(sheet, below, known):
                continue
            merit = (hits[side] / len(below) + len(known) / sum(at > side for at in labels), table == hint)
            if merit > best_merit:
                across = {
                    at: label
                    for at, label in labels.items()
                    if at > side and (at in known or not (is_remark(label) or is_header(label)))
                }
                down = _side_labels(sheet, below, side, across, side_names)
                best = Matrix(sheet, table, "", Unit(), row, across, side, down, transposed)
                best_merit = merit
        if best:
            return _with_quantity(best, ports, sources)
    return None


def _holds_figures(sheet: Sheet, rows: list[int], columns: list[int]) -> bool:
    cells = [as_text(sheet.cell(row, at)) for row in rows[:50] for at in columns[:50]]
    filled = [cell for cell in cells if fold(cell) not in _NOTHING | _BARRED]
    return 2 * sum(bool(re.match(r"(?:[^\d\w]|HK|US|RMB|CNY){0,3}\d", cell)) for cell in filled) >= len(
        filled
    )


def _side_labels(
    sheet: Sheet, rows: list[int], side: int, across: dict[int, str], names: Lookup
) -> dict[int, str]:
    labels = {
        row: as_text(sheet.cell(row, side))
        for row in rows
        if any(sheet.cell(row, at) != "" or _is_covered(sheet, row, at, side) for at in across)
        and not is_sign_off(sheet, row, across)
    }
    return {
        row: label for row, label in labels.items() if names.find(label) or not _TOTAL.fullmatch(fold(label))
    }


def _is_covered(sheet: Sheet, row: int, at: int, side: int) -> bool:
    """By a figure that is merged over it, and not by a footnote."""
    return (span := sheet.span_at(row, at)) is not None and span.left > side


def _with_quantity(matrix: Matrix, ports: Lookup, sources: Lookup) -> Matrix | None:
    """What its figures are, from the corner, the titles, the footnotes and the sheet's name."""
    sheet = matrix.sheet
    corner = [cell for cell in sheet.rows[matrix.top_row][: matrix.side + 1] if isinstance(cell, str)]
    around = (cells for row, cells in sheet.rows.items() if row != matrix.top_row and row not in matrix.down)
    titles = [*corner, *(cell for cells in around for cell in cells if isinstance(cell, str) and cell)][:20]
    titles = [text for text in titles if not (ports.find(text) or sources.find(text))]
    titles.append(sheet.title.replace("_", " "))
    said = fold(" ".join(titles))
    times = bool(_TIME.search(said)) and not _PRICE.search(said)
    units = [unit for unit in map(unit_within, titles) if unit.currency or unit.symbol not in _NO_MEASURE]
    candidates = ["nm"] if matrix.table == "sailing" else ["hours"] if times else ["cost_per_teu", "hours"]
    stated = [unit for text in titles for subject, unit in stated_units(Caption(text[:200]))]
    columns = COLUMNS[matrix.table]
    fits = [(name, unit) for unit in (*units, *stated) for name in candidates if unit.factor(columns[name])]
    about_distance = re.search("distance|距离|里程", said)
    if not fits and (units or (times if matrix.table == "sailing" else about_distance)):
        return None  # sailing times, say, or road distances
    column, unit = fits[0] if fits else (candidates[0], Unit())
    flipped = matrix.table == "sailing" and any(_DESTINATIONS_DOWN.fullmatch(fold(text)) for text in corner)
    return replace(matrix, column=column, unit=unit, transposed=matrix.transposed or flipped)


def read_matrix(matrix: Matrix, ports: Lookup, log: Log) -> Table:
    sheet, sailing = matrix.sheet, matrix.table == "sailing"
    empty = _NOTHING if sailing else _NOTHING | _BARRED
    struck = struck_rows(sheet, matrix.down, [matrix.side], (), log)
    rows = [row for row in matrix.down if row not in struck]
    columns = [at for at in matrix.across if cell_as_seen(sheet, matrix.top_row, at, log) != ""]
    seen = sheet.cell if is_plain(sheet) else partial(cell_as_seen, sheet, log=log)
    cells = {
        (row, at): cell
        for row in rows
        for at in columns
        if not (isinstance(cell := seen(row, at), str) and cell.lower() in empty)
    }
    note_hidden(sheet, rows, columns, log)
    places = _without_mirror(matrix, cells, ports) if sailing else list(cells)

    def spot(index: int, row: int | None = None, at: int | None = None) -> Spot:
        row, at = places[index][0] if row is None else row, places[index][1] if at is None else at
        return sheet.spot(row, at, matrix.across.get(at, ""))

    whole = sheet.spot(matrix.top_row)
    down = Field("", [matrix.down[row] for row, at in places], partial(spot, at=matrix.side), whole)
    across = Field("", [matrix.across[at] for row, at in places], partial(spot, row=matrix.top_row), whole)
    ends = (across, down) if matrix.transposed else (down, across)
    fields = dict(zip(COLUMNS[matrix.table], ends, strict=False))
    figures = [cells[place] for place in places]
    barred = [isinstance(cell, str) and cell.lower() in _BARRED for cell in figures]
    if any(barred):
        figures = [("" if bar else cell) for cell, bar in zip(figures, barred, strict=True)]
        fields["allowed"] = Field("", [False if bar else "" for bar in barred], spot, whole)
        log.note(
            plural(
                "In {place}, {count:,} crossed-out leg may not be sailed.",
                "In {place}, {count:,} crossed-out legs may not be sailed.",
                sum(barred),
                place=sheet.label,
            )
        )
    fields[matrix.column] = Field(_("the matrix"), figures, spot, whole, matrix.unit)
    log.note(_how_read(matrix))
    return Table(matrix.table, sheet.label, len(places), whole, spot, fields, sheet.delimiter)


def _how_read(matrix: Matrix) -> str:
    what = _FIGURES[matrix.column]
    if not matrix.unit.symbol:
        what = _("{title} ({unit})", title=what, unit=COLUMNS[matrix.table][matrix.column].unit_title)
    facts = {"place": matrix.sheet.label, "figures": what}
    if matrix.transposed:
        return _("Read {place} as a matrix of {figures}, starting from the places of its columns.", **facts)
    return _("Read {place} as a matrix of {figures}, starting from the places of its rows.", **facts)


def _without_mirror(
    matrix: Matrix, cells: dict[tuple[int, int], Cell], ports: Lookup
) -> list[tuple[int, int]]:
    """A row serves both directions, so the diagonal and what only mirrors a later cell are left out."""
    ids = {
        label: (*ports.find(label), label)[0] for label in (*matrix.down.values(), *matrix.across.values())
    }
    legs = {place: (ids[matrix.down[place[0]]], ids[matrix.across[place[1]]]) for place in cells}
    last = {leg: place for place, leg in legs.items()}
    return [
        place
        for place, (origin, destination) in legs.items()
        if origin != destination
        and not ((mirror := last.get((destination, origin), place)) > place and cells[mirror] == cells[place])
    ]


def add_times(lanes: Table, times: Table, ports: Lookup, sources: Lookup, log: Log) -> None:
    """Give the lanes their hours from a second matrix."""

    def keys(table: Table) -> list[tuple[str, ...]]:
        pairs = zip(table.texts("source"), table.texts("port"), strict=True)
        return [
            (*(sources.find(source) or [source]), *(ports.find(port) or [port])) for source, port in pairs
        ]

    hours, index_of = times.fields["hours"], {key: index for index, key in enumerate(keys(times))}
    indices = [index_of.get(key) for key in keys(lanes)]
    cells = ["" if index is None else hours.cells[index] for index in indices]
    lanes.fields["hours"] = replace(hours, cells=cells, spot=lambda index: hours.spot(indices[index] or 0))
    if unused := sorted(index_of.keys() - set(keys(lanes))):
        first = quoted(_("{source} to {port}", source=unused[0][0], port=unused[0][-1]))
        log.note(
            _(
                "In {place}, passed over the times of lanes with no price, such as {lane}.",
                place=times.label,
                lane=first,
            )
        )
