"""The workbook to fill in: a small example to overwrite, and a sheet of help."""

from collections.abc import Iterator
from typing import Literal

from core.files import layout
from core.files.writing.book import Book
from core.files.writing.scenario import (
    add_scenario,
    described_columns,
    explanation,
    heading,
    is_in_words,
    sheet_name,
)
from core.files.writing.table import Field, Table
from core.language import LANGUAGES, _, lazy, speaking
from core.scenario import Scenario
from core.scenario.parsing import parse_scenario

_ABOUT = {
    "settings": lazy("Name the scenario and say when it starts. The rest may stay blank."),
    "ports": lazy(
        "A row for the hub and for each feeder port. Overwrite the example here and on every sheet."
    ),
    "sources": lazy("A row for each lot of export cargo that is trucked to a feeder port."),
    "vessels": lazy("A row for each type of vessel. The example's costs are assumptions."),
    "sailing": lazy("Optional: your own distances. Other legs are measured from the ports' positions."),
    "trucking": lazy("Optional: your own prices. A source that has rows here may use those lanes only."),
}
_ABOUT_WEEK = _ABOUT | {
    "settings": lazy("Name the scenario and say when it starts. Leave the row format as it is."),
    "sources": lazy(
        "A row for each booking: an export that is trucked to a port, or an import trucked from one."
    ),
    "vessels": lazy(
        "A row for each named barge, or for a type of several. The example's costs are assumptions."
    ),
    "trucking": lazy(
        "Optional: your own prices. A source that has rows here may use those lanes only. "
        "A lane to the hub is all the way by road."
    ),
    "calendar": lazy(
        "Optional: working hours and closures. A port with no rows works all the time. "
        "In the example, Rongqi works from 07:00 to 22:00 and Xiaolan from 08:00 to 18:00 every day, "
        "and Xiaolan is closed all Thursday. Day 1 is the day of the start."
    ),
}
_NAMES = {
    name: name
    for name in (
        lazy("Example", "example"), lazy("Example week", "example"), lazy("Nansha", "example"),
        lazy("Rongqi", "example"), lazy("Xiaolan", "example"), lazy("Mawan", "example"),
        lazy("Gaolan", "example"), lazy("Ronggui", "example"), lazy("Guzhen", "example"),
        lazy("Beijiao", "example"), lazy("Nantou", "example"), lazy("Dongfeng", "example"),
        lazy("Humen", "example"), lazy("Tanzhou", "example"), lazy("Chang'an", "example"),
    )
}  # fmt: skip


def template_workbook(rules: Literal["week", "round"] = "week") -> bytes:
    scenario = in_our_words(week_example() if rules == "week" else example())
    book = Book(_("Feederplan template"))
    book.add(_help(scenario))
    add_scenario(book, scenario)
    return book.close()


def every_example() -> Iterator[Scenario]:
    """Of either rules, in each language."""
    for language in LANGUAGES:
        with speaking(language):
            examples = in_our_words(example()), in_our_words(week_example())
        yield from examples


def in_our_words(english: Scenario) -> Scenario:
    """With its names in the language spoken."""
    draft = english.to_draft()
    for row in (draft["settings"], *draft["ports"], *draft["sources"]):
        row["name"] = f"{_NAMES[row['name']]}"
    return parse_scenario(draft)


def week_example() -> Scenario:
    """Monday to Sunday for two barges, with bookings both ways, day ports, a closure and the road."""
    # fmt: off
    return parse_scenario({
        "settings": {"name": "Example week", "currency": "CNY", "start": "2027-03-01T00:00", "rules": "week",
                     "direct_trucking": True, "split_cost": 200, "truck_cost_per_teu_km": 9},
        "ports": [
            {"id": "NSA", "name": "Nansha", "lat": 22.645, "lon": 113.686, "role": "hub", "close_h": 168,
             "teu_per_hour": 60, "call_hours": 2},
            {"id": "ROQ", "name": "Rongqi", "lat": 22.7829, "lon": 113.2876, "role": "feeder",
             "import_teu": 130, "import_tonnes": 300, "teu_per_hour": 30, "call_hours": 1, "call_fee": 400,
             "fee_per_teu": 45},
            {"id": "XAO", "name": "Xiaolan", "lat": 22.6679, "lon": 113.2779, "role": "feeder",
             "teu_per_hour": 25, "call_hours": 1, "call_fee": 350, "fee_per_teu": 40, "max_vessel_teu": 100},
        ],
        "sources": [
            {"id": "BK101", "name": "Ronggui", "lat": 22.7626, "lon": 113.2518, "teu": 150, "tonnes": 1350,
             "direction": "export", "ready_h": 8, "deadline_h": 84, "split_teu": 2},
            {"id": "BK102", "name": "Guzhen", "lat": 22.6152, "lon": 113.175, "teu": 46, "tonnes": 320,
             "direction": "export", "ready_h": 32, "deadline_h": 108, "split_teu": 2},
            {"id": "BK103", "name": "Beijiao", "lat": 22.9271, "lon": 113.1982, "teu": 84, "tonnes": 760,
             "direction": "export", "ready_h": 104, "deadline_h": 156, "port": "ROQ"},
            {"id": "BK104", "name": "Nantou", "lat": 22.7217, "lon": 113.2926, "teu": 4, "tonnes": 40,
             "direction": "export", "ready_h": 80, "deadline_h": 86, "split_teu": 0},
            {"id": "BK201", "name": "Dongfeng", "lat": 22.69, "lon": 113.2453, "teu": 38, "tonnes": 530,
             "direction": "import", "ready_h": 18, "deadline_h": 114},
        ],
        "vessels": [
            {"id": "Pearl 1", "capacity_teu": 96, "capacity_tonnes": 1500, "speed_knots": 8,
             "cost_per_nm": 45, "fixed_cost": 1200, "count": 1, "hire_cost": 9000},
            {"id": "Pearl 2", "capacity_teu": 150, "capacity_tonnes": 2300, "speed_knots": 9,
             "cost_per_nm": 60, "fixed_cost": 1600, "count": 1, "hire_cost": 13000, "ready_h": 48},
        ],
        "sailing": [{"from": "NSA", "to": "ROQ", "nm": 31, "allowed": True}],
        "trucking": [
            {"source": "BK102", "port": "XAO", "cost_per_teu": 180, "hours": 0.5},
            {"source": "BK102", "port": "NSA", "cost_per_teu": 750, "hours": 2},
        ],
        "calendar": [
            {"port": "ROQ", "from_h": 7, "to_h": 22, "every_h": 24},
            {"port": "XAO", "from_h": 8, "to_h": 18, "every_h": 24},
            {"port": "XAO", "from_h": 72, "to_h": 96, "closed": True},
        ],
    })
    # fmt: on


def example() -> Scenario:
    """One round."""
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


def _help(scenario: Scenario) -> Table:
    about = _ABOUT_WEEK if scenario.is_week else _ABOUT
    rows: list[tuple[str | None, ...]] = []
    for table, columns in described_columns(scenario.format).items():
        rows.append((sheet_name(table), None, None, about[table], None))
        rows += [
            (
                sheet_name(table),
                name,
                heading(column),
                explanation(column),
                column.blank or _("must be filled in"),
            )
            for name, column in columns.items()
        ]
    names = (
        (_("Name in CSV and JSON"), _("Column")) if is_in_words(scenario) else (_("Column"), _("What it is"))
    )
    fields = [Field(title) for title in (_("Sheet"), *names, _("How to fill it in"), _("Blank means"))]
    return Table(layout.HELP, fields, rows, grouped=True)
