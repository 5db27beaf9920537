"""How late each thing may be, worked backwards from the limits through a vessel's voyages."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan import Plan, Voyage
from core.plan.schedule import Schedule
from core.punctuality.stays import Course, courses_by_ship

_STEP_H = 0.25  # a late timetable loads on the quarter hour


@dataclass(frozen=True)
class Slack:
    """Of one voyage, with the vessel's later voyages counted. Infinite where nothing would be late."""

    leave_by_h: float  # from the hub, with the margins kept
    # At each call and then the hub: how much later than timetabled it may arrive. The margins are part of it.
    hours: tuple[float, ...]
    has_begun: bool = False

    @property
    def must_leave(self) -> bool:
        """Whether there is a time to tell it to leave by."""
        return not self.has_begun and 0 <= self.leave_by_h < math.inf


def measure_slack(network: Network, schedule: Schedule) -> dict[int, Slack]:
    """By voyage number. A figure is negative, or minus infinity, where a limit is missed as it is."""
    slacks = {}
    for plain, padded in zip(
        *(courses_by_ship(each, schedule) for each in (network, network.padded)), strict=True
    ):
        free_by_h = padded_free_by_h = math.inf
        for course, padded_course in zip(reversed(plain), reversed(padded), strict=True):
            free_by_h, *arrive_by_h = _latest_h(network, course, free_by_h)
            padded_free_by_h, first_call_by_h, *_ = _latest_h(network, padded_course, padded_free_by_h)
            arrive_h = [*(call.arrive_h for call in course.voyage.calls), course.voyage.back_h]
            slacks[course.voyage.number] = Slack(
                course.voyage.depart_h
                if course.has_begun
                else first_call_by_h - padded_course.stays[1].sailing_hours,
                tuple(by_h - hour for by_h, hour in zip(arrive_by_h, arrive_h, strict=True)),
                course.has_begun,
            )
    return dict(sorted(slacks.items()))


def leave_late(network: Network, plan: Plan, kept: Collection[Voyage] = ()) -> Plan:
    """A legal plan with each loading as late as the margins allow, but for the `kept` voyages.

    A voyage that no limit holds only sheds its waiting, and ends no later than it did.
    """
    padded = evaluate(network.padded, plan)
    load_h = {voyage.number: voyage.load_h for voyage in evaluate(network, plan).voyages}
    voyages = list(plan.voyages)
    for courses in courses_by_ship(network.padded, padded):
        free_by_h = math.inf
        for course in reversed(courses):
            number = course.voyage.number
            if course.has_begun or voyages[number - 1] in kept:
                free_by_h = load_h[number]
                continue
            if (free_by_h := _latest_h(network, course, free_by_h)[0]) == math.inf:
                free_by_h = _latest_h(network, course, course.voyage.end_h)[0]
            if (free_by_h := _on_the_step(network, free_by_h)) > load_h[number] + EPS:
                voyages[number - 1] = replace(voyages[number - 1], not_before_h=free_by_h)
    return replace(plan, voyages=tuple(voyages))


def leave_early(plan: Plan, kept: Collection[Voyage] = ()) -> Plan:
    """With each loading as soon as it may be, but for the `kept` voyages."""
    now_h = plan.past.now_h if plan.past else None
    voyages = (
        each if each.sailed or each in kept else replace(each, not_before_h=now_h) for each in plan.voyages
    )
    return replace(plan, voyages=tuple(voyages))


def _on_the_step(network: Network, hour: float) -> float:
    """Rounded down, on the clock."""
    if not math.isfinite(hour):
        return hour
    start = network.scenario.settings.start
    offset_h = start.minute / 60 + start.second / 3600 if start else 0
    return math.floor((hour + offset_h + EPS / 100) / _STEP_H) * _STEP_H - offset_h


def _latest_h(network: Network, course: Course, end_by_h: float) -> list[float]:
    """By stay, the latest that the vessel may be there for it."""
    latest_h = []
    for stay in reversed(course.stays):
        if stay.ends_h is not None:
            end_by_h = math.inf
        there_by_h = end_by_h = min(end_by_h, stay.by_h("end"))
        if stay.work_hours is not None:
            there_by_h = network.working[stay.port].latest_start(
                stay.by_h("start"), end_by_h, stay.work_hours
            )
        latest_h.append(min(there_by_h, stay.by_h("arrive")))
        end_by_h = latest_h[-1] - stay.sailing_hours
    return latest_h[::-1]
