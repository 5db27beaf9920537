"""Files as planners make them, from grids of cells."""

import csv
import io
import json
import zipfile

import openpyxl
import pytest

from core.errors import InputError
from core.files.reading import Choices, read_files
from core.scenario.parsing import parse_scenario
from tests.cases import DATA

SAVED = DATA / "saved"
CLEAN = parse_scenario(json.loads((SAVED / "clean.json").read_text(encoding="utf-8")))

PORTS = [
    ["id", "name", "role", "lat", "lon", "import_teu"],
    ["H", "Hub", "hub", 22.6, 113.7, None],
    ["A", "Alder", "feeder", 22.8, 113.3, 10],
    ["B", "Birch", "feeder", 22.5, 113.2, 20],
]
SOURCES = [["id", "lat", "lon", "teu"], ["S1", 22.9, 113.1, 30], ["S2", 22.4, 113.0, 12]]
VESSELS = [["id", "capacity_teu", "speed_knots", "cost_per_nm"], ["V", 100, 8, 45]]
STARTED = [["start", "2027-03-01 08:00"]]


def xlsx(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def delimited(rows, delimiter=",", end="\r\n"):
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator=end).writerows(rows)
    return text.getvalue()


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(change=None, **sheets):
    """The small network, with the sheets given in place of its own. None leaves one out."""
    sheets = {"ports": PORTS, "sources": SOURCES, "vessels": VESSELS} | sheets
    return [("net.xlsx", xlsx({name: rows for name, rows in sheets.items() if rows is not None}, change))]


def csv_files(delimiter=",", encoding="utf-8", **tables):
    tables = {"ports": PORTS, "sources": SOURCES, "vessels": VESSELS} | tables
    return [(f"{name}.csv", delimited(rows, delimiter).encode(encoding)) for name, rows in tables.items()]


def plus(rows, header, *cells):
    """With one more column, blank below the cells given."""
    return [[*row, cell] for row, cell in zip(rows, [header, *cells, *[None] * len(rows)], strict=False)]


def read(files, into=None, **choices):
    return read_files(files, into, Choices(**choices))


def refusal(files, into=None, **choices):
    with pytest.raises(InputError) as caught:
        read(files, into, **choices)
    return caught.value


def only_fault(files, into=None, **choices):
    (fault,) = refusal(files, into, **choices).faults
    return str(fault)


def noted(reading):
    return "\n".join(reading.notes)
