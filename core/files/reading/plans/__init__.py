"""The plan in an exported workbook, with a planner's changes. `core.files.layout` has the rules."""

from collections.abc import Sequence

from core.files import layout
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.plans import round as of_round
from core.files.reading.plans import week as of_week
from core.files.reading.plans.cells import header_row
from core.files.reading.sheet import Sheet
from core.files.reading.values.folding import fold
from core.plan import Plan
from core.scenario import Scenario


def plan_sheets(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """By name, if two of those that hold decisions are there. "Schedule" alone could be anything."""
    names = {fold(name): name for name in (*layout.PLAN_SHEETS, *layout.WEEK_SHEETS)}
    found = {names[fold(sheet.title)]: sheet for sheet in sheets if fold(sheet.title) in names}
    headers, ours = _layout_of(found)
    known = [name for name in headers if name in found and header_row(found[name], headers[name])]
    return {name: sheet for name, sheet in found.items() if name in ours} if len(known) > 1 else {}


def read_plan_sheets(sheets: dict[str, Sheet], scenario: Scenario, log: Log) -> Plan:
    wanted, _ = _layout_of(sheets)
    for name, headers in wanted.items():
        if name not in sheets:
            whole = Spot("", file=next(iter(sheets.values())).file)
            log.fault(whole, f"the plan's sheet {quoted(name)} is missing")
        elif not header_row(sheets[name], headers):
            log.fault(sheets[name].spot(1), f"the plan needs the columns {', '.join(headers)} here")
    if log.faults:
        return Plan()
    summary = sheets.get(layout.SUMMARY)
    if summary and any(layout.OUT_OF_DATE in cells[:1] for cells in summary.rows.values()):
        log.note(layout.OUT_OF_DATE_NOTE)
    return (of_week.read_week if wanted is of_week.HEADERS else of_round.read_round)(sheets, scenario, log)


def _layout_of(sheets: dict[str, Sheet]) -> tuple[dict[str, tuple[str, ...]], tuple[str, ...]]:
    """The headers of the sheets that hold decisions, and the names of all the plan's sheets."""
    if layout.SCHEDULE not in sheets and (layout.TIMETABLE in sheets or layout.LOADS in sheets):
        return of_week.HEADERS, layout.WEEK_SHEETS
    return of_round.HEADERS, layout.PLAN_SHEETS
