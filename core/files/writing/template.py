"""The workbook to fill in: a small example to overwrite, and a sheet of help."""

from core.columns import COLUMNS
from core.files import layout
from core.files.writing.book import Book
from core.files.writing.scenario import add_scenario, explanation, heading
from core.files.writing.table import Field, Table
from core.scenario import Scenario
from core.validate import parse_scenario

_ABOUT = {
    "settings": "Name the scenario and say when it starts. The rest may stay blank.",
    "ports": "A row for the hub and for each feeder port. Overwrite the example here and on every sheet.",
    "sources": "A row for each lot of export cargo that is trucked to a feeder port.",
    "vessels": "A row for each type of vessel. The example's costs are assumptions.",
    "sailing": "Optional: your own distances. Other legs are measured from the ports' positions.",
    "trucking": "Optional: your own prices. A source that has rows here may use those lanes only.",
    "calendar": "Optional: working hours and closures. A port with no rows works all the time.",
}


def template_workbook() -> bytes:
    book = Book("Feederplan template")
    book.add(_help())
    add_scenario(book, example())
    return book.close()


def example() -> Scenario:
    # fmt: off
    return parse_scenario({
        "settings": {"name": "Example", "currency": "CNY", "start": "2027-03-01T08:00"},
        "ports": [
            {"id": "NSA", "name": "Nansha", "lat": 22.645, "lon": 113.686, "role": "hub", "teu_per_hour": 60},
            {"id": "MWN", "name": "Mawan", "lat": 22.487, "lon": 113.86, "role": "feeder", "import_teu": 40,
             "open_h": 4, "close_h": 20, "teu_per_hour": 30, "call_hours": 0.5, "call_fee": 600},
            {"id": "GLN", "name": "Gaolan", "lat": 21.935, "lon": 113.212, "role": "feeder", "import_teu": 35,
             "open_h": 8, "close_h": 32, "teu_per_hour": 25, "call_fee": 400, "max_vessel_teu": 150},
        ],
        "sources": [
            {"id": "S1", "name": "Humen", "lat": 22.819, "lon": 113.6731, "teu": 30, "deadline_h": 60},
            {"id": "S2", "name": "Tanzhou", "lat": 22.2475, "lon": 113.465, "teu": 42, "deadline_h": 72,
             "ready_h": 6},
            {"id": "S3", "name": "Chang'an", "lat": 22.8065, "lon": 113.8028, "teu": 18, "port": "MWN"},
        ],
        "vessels": [
            {"id": "V100", "capacity_teu": 100, "speed_knots": 8, "cost_per_nm": 45, "fixed_cost": 3000},
            {"id": "V200", "capacity_teu": 200, "speed_knots": 10, "cost_per_nm": 74, "fixed_cost": 5300,
             "count": 1},
        ],
        "sailing": [{"from": "NSA", "to": "MWN", "nm": 14.5, "allowed": True}],
        "trucking": [
            {"source": "S2", "port": "GLN", "cost_per_teu": 280, "hours": 1.25},
            {"source": "S2", "port": "MWN", "cost_per_teu": 410, "hours": 2},
        ],
    })
    # fmt: on


def _help() -> Table:
    rows: list[tuple[str | None, ...]] = []
    for table, columns in COLUMNS.items():
        rows.append((table, None, None, _ABOUT[table], None))
        rows += [
            (table, name, heading(column), explanation(column), column.blank or "must be filled in")
            for name, column in columns.items()
        ]
    fields = [Field(title) for title in ("Sheet", "Column", "What it is", "How to fill it in", "Blank means")]
    return Table(layout.HELP, fields, rows, grouped=True)
