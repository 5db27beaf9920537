"""What the planner says of the present: the time, and which vessels are late or have broken down.

A draft holds it beside its tables, so that undo covers it and an adopted what-if keeps it.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from core.language import _, words
from core.language.names import in_every_language, numbered_vessel, vessel_name
from core.network import Network
from core.past import begin, broken_down, delayed
from core.plan import Plan
from core.plan.schedule import Schedule
from core.scenario import NOW, Draft


class Report(NamedTuple):
    vessel: str
    ship: int
    label: str
    late_h: float | None  # None for one that has broken down

    @property
    def text(self) -> str:
        if self.late_h is None:
            return _("{vessel} has broken down", vessel=self.label)
        return _("{vessel} is {hours} late", vessel=self.label, hours=words.hours(self.late_h))


def now_of(draft: Draft) -> float | None:
    hour: float | None = draft.get(NOW, {}).get("hour")
    return hour


def reports_of(draft: Draft) -> list[Report]:
    hires = {row.get("id"): row.get("hire_cost") for row in draft.get("vessels") or ()}
    stored = (Report(*cells) for cells in draft.get(NOW, {}).get("reports", ()))
    return [one._replace(label=_label(one, hires.get(one.vessel))) for one in stored]


def _label(report: Report, hire_cost: object) -> str:
    """A draft keeps only the words, in the language that the report was made in."""
    name = vessel_name(report.vessel, hire_cost)
    is_named = report.label in in_every_language(report.vessel, report.vessel)
    return name if is_named else numbered_vessel(name, report.ship)


def with_now(draft: Draft, now_h: float) -> Draft:
    return {**draft, NOW: {**draft.get(NOW, {}), "hour": now_h}}


def with_report(draft: Draft, report: Report) -> Draft:
    return {**draft, NOW: {**draft[NOW], "reports": [*draft[NOW].get("reports", ()), list(report)]}}


def news(baseline: Draft, draft: Draft) -> list[Report]:
    """The baseline's own reports are in its plan already."""
    return reports_of(draft)[len(reports_of(baseline)) :]


def describe(baseline: Draft, draft: Draft, start: datetime | None) -> list[str]:
    now_h = now_of(draft)
    moved = now_h is not None and now_h != now_of(baseline)
    times = [_("Now is {time}", time=words.clock(now_h or 0, start))] if moved else []
    return [*times, *(report.text for report in news(baseline, draft))]


def at_now(network: Network, schedule: Schedule, now_h: float, reports: Iterable[Report] = ()) -> Plan:
    plan = begin(network, schedule, now_h)
    for vessel, ship, _label, late_h in reports:
        plan = (
            broken_down(plan, vessel, ship)
            if late_h is None
            else delayed(network, plan, vessel, ship, late_h)
        )
    return plan
