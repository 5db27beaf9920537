"""A latitude and a longitude in one cell."""

import re

from core.files.reading.log import quoted
from core.files.reading.sheet import Broken, as_text
from core.files.reading.tables.habits.extras import Layout
from core.files.reading.tables.table import REPORTED, Field
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import read_degrees, split_position
from core.language import _


def split_positions(layout: Layout) -> None:
    lat, lon = layout.column("lat"), layout.column("lon")
    both = layout.extra("position") or next(filter(_holds_positions, layout.extras("place")), None)
    if both and not (lat and lat.filled) and any(re.search(r"\d.+\d", as_text(c)) for c in both.cells):
        layout.drop([both])
        lat, lon = layout.column_like("lat", both), layout.column_like("lon", both)
        for index, cell in enumerate(both.cells):
            if as_text(cell).strip("-—–/") != "":
                _split(layout, both, index, lat, lon)
    elif lat and lon:  # typed into the first of the two columns, or merged across them
        for index, pair in enumerate(zip(lat.cells, lon.cells, strict=True)):
            field, name = (lat, "lat") if pair[0] != "" else (lon, "lon")
            text = field.cells[index]
            alone = isinstance(text, str) and set(pair) <= {text, ""}
            if alone and read_degrees(text, name) is None and split_position(text, lon_first=False):
                _split(layout, field, index, lat, lon)


def _holds_positions(field: Field) -> bool:
    """A column headed "Location" more often holds addresses, or berths such as 3/4."""
    texts = [as_text(cell) for cell in field.cells if cell != ""]
    return bool(texts) and all(re.search(r"[.°度]", text) and split_position(text, False) for text in texts)


def _split(layout: Layout, field: Field, index: int, lat: Field, lon: Field) -> None:
    cell = field.cells[index]
    order = re.findall("lat|lon|lng|[经纬]", fold(field.header))
    lon_first = order[0] not in ("lat", "纬") if len(order) > 1 else None
    if position := split_position(as_text(cell), lon_first):
        lat.cells[index], lon.cells[index] = position
        layout.log.note(
            _(
                "In {place}, {header} holds both latitude and longitude, and was split.",
                place=layout.label,
                header=quoted(field.header),
            )
        )
    else:
        why = _(
            "{text} is not clearly a latitude and a longitude: give each a column", text=quoted(as_text(cell))
        )
        lat.cells[index], lon.cells[index] = cell if isinstance(cell, Broken) else Broken(why), REPORTED
