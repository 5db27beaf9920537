"""What writing and reading must agree on: the sheets of a plan workbook, and text in CSV.

Each table has its headers in row 1. In format 1, three sheets hold the decisions, and the rest is derived.

- `VOYAGES` gives each `VOYAGE` number its `VESSEL`.
- `SCHEDULE` has a row for each stop. A voyage calls at each `PORT` in the order of `CALL`. Its rows
  for the hub have no `CALL`.
- `ORDERS` sends each `SOURCE` to a `PORT`, where the voyage that calls there loads it. When a call's
  port has been overwritten, its hidden `EXPORTED_PORT` still names the old one, and the sources
  sent there follow the call.

In format 2 a port has several calls and a source several parts, so four sheets hold them.

- `VOYAGES` also gives the `SHIP` and `NOT_BEFORE`. A vessel sails its voyages in the order of their numbers.
- `TIMETABLE` is the schedule, vessel by vessel.
- `LOADS` has a row for each part that a call handles, and one for its share of the port's `OWN_IMPORTS`.
- `ROAD` has a row for each part that goes by road.

Each of their rows keeps what it said at first in a hidden `AS_EXPORTED` cell. That tells a planner's
change from a spreadsheet's rounding, and lets the rows that were not touched follow their voyage or call.

A port or source is written as its name where that is nobody's id and nobody else's name, and
otherwise as its id. So look it up among the ids first.
"""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

from core.language import ENGLISH, LANGUAGES, current, in_language, lazy, speaking
from core.language.text import figure
from core.scenario.columns import LARGEST_NUMBER, Place


@figure
def fixed_title(english: str, chinese: str) -> str:
    return chinese if current() == "zh" else english


def _title(english: str, chinese: str) -> str:
    """English until it is `said`. It is in no catalogue, where a correction would orphan older files."""
    with speaking(ENGLISH):
        return fixed_title(english, chinese)


def spellings(title: str) -> set[str]:
    """A file written in one language may be read in another."""
    return {in_language(language, title) for language in LANGUAGES}


SUMMARY = _title("Summary", "汇总")
VOYAGES = _title("Voyages", "航次")
SCHEDULE = _title("Schedule", "挂靠计划")
ORDERS = _title("Trucking orders", "拖车指令")
COSTS = _title("Costs", "费用")
LEFT = _title("Left behind", "甩货")
PLAN_SHEETS = (SUMMARY, VOYAGES, SCHEDULE, ORDERS, COSTS, LEFT)
TIMETABLE = _title("Timetable", "船期表")
LOADS = _title("Load list", "配载清单")
ROAD = _title("By road", "陆运直达")
SO_FAR = _title("So far", "已发生")  # only in a plan that has begun
WEEK_SHEETS = (SUMMARY, VOYAGES, TIMETABLE, LOADS, ORDERS, ROAD, COSTS, LEFT)
HELP = _title("Help", "填写说明")  # the template's, which holds no data

VOYAGE = _title("Voyage", "航次")
VESSEL = _title("Vessel", "船舶")
CALL = _title("Call", "挂靠顺序")
PORT = _title("Port", "港口")
SOURCE = _title("Source", "货源点")
EXPORTED_PORT = _title("Port as exported", "导出时的港口")
SHIP = _title("Vessel no.", "船舶序号")
NOT_BEFORE = _title("Not before", "最早装船")
TEU = "TEU"
AS_EXPORTED = _title("As exported", "导出时的值")
OWN_IMPORTS = _title("Port's own imports", "港口自身进口货")

OUT_OF_DATE = _title("OUT OF DATE", "已过期")
OUT_OF_DATE_WARNING = lazy(
    "The scenario was changed after this plan was made. The plan and its figures are for the scenario "
    "as it was before. Plan again before you act on it."
)
OUT_OF_DATE_NOTE = lazy(
    "This plan was out of date when it was exported. Its scenario is the one from before the change."
)
# Spreadsheets disagree on the days of 1900, and a date soon after cannot be told from a length of time.
FIRST_DATE = datetime(1910, 1, 1)

_FORMULA_LIKE = re.compile(r"['\s]*[=+\-@＝＋－＠]")


@dataclass(frozen=True)
class Exported:
    """What a row of a format 2 plan said when it was written. Ports, sources and vessels are ids."""

    voyage: float | None = None
    call: float | None = None
    port: str | None = None
    source: str | None = None
    teu: float | None = None  # as shown; of a call, the port's own imports
    whole: bool = False  # the plan takes all of that cargo, whatever its volume
    place: float = 0  # of a part among its call's
    vessel: str | None = None
    ship: float | None = None
    not_before_h: float | None = None

    @property
    def cell(self) -> str:
        given = {name: value for name, value in asdict(self).items() if value is not getattr(Exported, name)}
        return json.dumps(given, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def read(cls, cell: str) -> "Exported | None":
        """None for a row that the planner added, or whose cell was overwritten."""
        try:
            given = json.loads(cell)
            exported = cls(**given)
        except (ValueError, TypeError, RecursionError):
            return None
        return exported if all(_fits(name, value) for name, value in given.items()) else None


def _fits(name: str, value: object) -> bool:
    if name in ("port", "source", "vessel"):
        return isinstance(value, str)
    return isinstance(value, int | float) and 0 <= value <= LARGEST_NUMBER


def references(places: Sequence[Place]) -> dict[str, str]:
    """How the plan's sheets refer to each id."""
    uses = Counter(
        key for place in places for key in {*map(_key, (place.id, place.name or place.id, place.label))}
    )
    return {place.id: place.label if uses[_key(place.label)] == 1 else place.id for place in places}


def _key(text: str) -> str:
    return text.strip().casefold()


def guard(text: str) -> str:
    """CSV has no types, so an apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{text}" if _FORMULA_LIKE.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_LIKE.match(text) else text
