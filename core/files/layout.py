"""What writing and reading must agree on: the sheets of a plan workbook, and text in CSV.

Each table has its headers in row 1. Three sheets hold the decisions; every other cell is derived.

- `VOYAGES` gives each `VOYAGE` number its `VESSEL`.
- `SCHEDULE` has a row for each stop. A voyage calls at each `PORT` in the order of `CALL`. Its rows
  for the hub have no `CALL`.
- `ORDERS` sends each `SOURCE` to a `PORT`, where the voyage that calls there loads it. When a call's
  port has been overwritten, its hidden `EXPORTED_PORT` still names the old one, and the sources
  sent there follow the call.

A port or source is written as its name where that is nobody's id and nobody else's name, and
otherwise as its id. So look it up among the ids first.
"""

import re
from collections import Counter
from collections.abc import Sequence

from core.columns import Place

SUMMARY = "Summary"
VOYAGES = "Voyages"
SCHEDULE = "Schedule"
ORDERS = "Trucking orders"
COSTS = "Costs"
LEFT = "Left behind"
PLAN_SHEETS = (SUMMARY, VOYAGES, SCHEDULE, ORDERS, COSTS, LEFT)
HELP = "Help"  # the template's, which holds no data

VOYAGE = "Voyage"
VESSEL = "Vessel"
CALL = "Call"
PORT = "Port"
SOURCE = "Source"
EXPORTED_PORT = "Port as exported"

_FORMULA_LIKE = re.compile(r"['\s]*[=+\-@＝＋－＠]")


def references(places: Sequence[Place]) -> dict[str, str]:
    """How the plan's sheets refer to each id."""
    uses = Counter(key for place in places for key in {_key(place.id), _key(place.label)})
    return {place.id: place.label if uses[_key(place.label)] == 1 else place.id for place in places}


def _key(text: str) -> str:
    return text.strip().casefold()


def guard(text: str) -> str:
    """CSV has no types, so an apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{text}" if _FORMULA_LIKE.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_LIKE.match(text) else text
