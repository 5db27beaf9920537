"""The plan in an exported workbook, with a planner's changes. `core.files.layout` has the rules."""

from collections.abc import Sequence

from core.files import layout
from core.files.reading.log import Log, Spot, quoted
from core.files.reading.plans import round as of_round
from core.files.reading.plans import week as of_week
from core.files.reading.plans.cells import as_in, header_row
from core.files.reading.sheet import Sheet
from core.files.reading.values.folding import fold
from core.language import _, said, words
from core.plan import Plan
from core.scenario import Scenario


def plan_sheets(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """By name, if two of those that hold decisions are there. "Schedule" alone could be anything."""
    names = {
        fold(spelt): name
        for name in (*layout.PLAN_SHEETS, *layout.WEEK_SHEETS, layout.SO_FAR)
        for spelt in layout.spellings(name)
    }
    found = {names[fold(sheet.title)]: sheet for sheet in sheets if fold(sheet.title) in names}
    headers, ours = _layout_of(found)
    known = [name for name in headers if name in found and header_row(found[name], headers[name])]
    return {name: sheet for name, sheet in found.items() if name in ours} if len(known) > 1 else {}


def read_plan_sheets(sheets: dict[str, Sheet], scenario: Scenario, log: Log) -> Plan:
    wanted, some = _layout_of(sheets)[0], next(iter(sheets.values()))
    for name, headers in wanted.items():
        if name not in sheets:
            why = _("the plan's sheet {sheet} is missing", sheet=quoted(as_in(some, name)))
            log.fault(Spot("", file=some.file), why)
        elif not header_row(sheet := sheets[name], headers):
            columns = words.series([as_in(sheet, header) for header in headers])
            log.fault(sheet.spot(1), _("the plan needs the columns {columns} here", columns=columns))
    if log.faults:
        return Plan()
    summary = sheets.get(layout.SUMMARY)
    stamps = layout.spellings(layout.OUT_OF_DATE)
    if summary and any(stamp in cells[:1] for cells in summary.rows.values() for stamp in stamps):
        log.note(said(layout.OUT_OF_DATE_NOTE))
    return (of_week.read_week if wanted is of_week.HEADERS else of_round.read_round)(sheets, scenario, log)


def _layout_of(sheets: dict[str, Sheet]) -> tuple[dict[str, tuple[str, ...]], tuple[str, ...]]:
    """The headers of the sheets that hold decisions, and the names of all the plan's sheets."""
    if layout.SCHEDULE not in sheets and (layout.TIMETABLE in sheets or layout.LOADS in sheets):
        return of_week.HEADERS, (*layout.WEEK_SHEETS, layout.SO_FAR)
    return of_round.HEADERS, layout.PLAN_SHEETS
