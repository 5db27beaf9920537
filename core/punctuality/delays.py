"""The delay test: a plan sailed many times over with random delays, all the draws at once.

In a draw each voyage is slower by one share, and each stay is longer by hours of its own. Both are drawn
evenly from zero to the scenario's assumptions. Lorries keep their times, and nobody changes the plan.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats
from core.evaluate.plan_rules import road_late_h
from core.network import EPS, Network
from core.plan.schedule import Schedule
from core.punctuality.stays import Course, Kind, Limit, courses_by_ship

DRAWS = 2000  # so a chance has a standard error of at most 1.1 points
_TELLING_PAUSE_H = 1.0


@dataclass(frozen=True)
class Risk:
    """Of one voyage that is late in some draw."""

    voyage: int
    late_chance: float
    missed_teu: float  # the mean over all draws
    limit: Limit  # the one missed most often
    in_hand_hours: float  # of that limit, as timetabled
    knock_on_share: float  # of its late draws, those due only to the vessel's earlier voyages
    paused_at: str | None  # a port whose closed hours add most to the delay, if any do


@dataclass(frozen=True)
class DelayTest:
    on_time_chance: float  # that no limit at all is missed
    missed_teu: float  # that miss a cut-off: the mean over all draws
    bad_week_teu: float  # one draw in ten misses at least so many
    risks: tuple[Risk, ...]  # the likeliest first
    draws: int


class _Times(NamedTuple):
    """Of one stay, by draw."""

    arrive: Floats
    start: Floats
    end: Floats
    paused_hours: Floats  # for want of working time
    unfinished: Flags


def delay_test(network: Network, schedule: Schedule, draws: int = DRAWS, seed: int = 0) -> DelayTest:
    settings, risks = network.scenario.settings, []
    by_road = [order for order in schedule.trucked if road_late_h(network, order) > EPS]
    late, missed_teu = (
        np.full(draws, bool(by_road)),
        np.full(draws, sum((order.teu for order in by_road), 0.0)),
    )
    random = np.random.default_rng(seed)
    for courses in courses_by_ship(network, schedule):
        free_h = np.zeros(draws)
        for course in courses:
            slower = 1 + random.uniform(0, settings.sailing_delay_pct / 100, draws)
            longer_hours = random.uniform(0, settings.call_delay_h, (len(course.stays), draws))
            times = _sail(network, course, free_h, slower, longer_hours)
            free_h = times[-1].end
            if misses := list(_misses(network, course, times)):
                alone = _sail(network, course, np.full(draws, course.voyage.free_h), slower, longer_hours)
                risks.append(_risk(network, course, times, misses, list(_misses(network, course, alone))))
                late |= _any(misses, draws)
                missed_teu += _missed_teu(course, misses)
    risks.sort(key=lambda risk: (-risk.late_chance, -risk.missed_teu, risk.voyage))
    bad_week_teu = float(np.quantile(missed_teu, 0.9, method="lower"))
    return DelayTest(float((~late).mean()), float(missed_teu.mean()), bad_week_teu, tuple(risks), draws)


def _sail(
    network: Network, course: Course, clock_h: Floats, slower: Floats, longer_hours: Floats
) -> list[_Times]:
    """As the evaluator does, the clock runs on through a stay that can never finish."""
    times = []
    for stay, extra_hours in zip(course.stays, longer_hours, strict=True):
        arrive_h = start_h = ready_h = clock_h = clock_h + stay.sailing_hours * slower
        hours, unfinished = np.zeros(len(clock_h)), np.zeros(len(clock_h), dtype=bool)
        if stay.ends_h is not None:
            arrive_h = start_h = ready_h = clock_h = np.full(len(clock_h), stay.ends_h)
        elif stay.work_hours is not None:
            ready_h, hours = np.maximum(arrive_h, stay.ready_h), stay.work_hours + extra_hours
            start_h, clock_h = network.working[stay.port].stays(ready_h, hours)
            unfinished = np.isinf(clock_h)
            start_h, clock_h = (
                np.where(unfinished, ready_h, start_h),
                np.where(unfinished, ready_h + hours, clock_h),
            )
        times.append(_Times(arrive_h, start_h, clock_h, clock_h - ready_h - hours, unfinished))
    return times


class _Miss(NamedTuple):
    stay: int
    limit: Limit
    draws: Flags


def _misses(network: Network, course: Course, times: list[_Times]) -> Iterator[_Miss]:
    """Only of limits that some draw misses."""
    for place, (stay, its_times) in enumerate(zip(course.stays, times, strict=True)):
        if its_times.unfinished.any():
            last_h = float(network.working[stay.port].spans[:, 1].max(initial=0))
            name, parts = network.ports[stay.port].label, tuple(range(len(course.part_teu)))
            yield _Miss(place, Limit(Kind.WORKING_TIME, name, "end", last_h, parts), its_times.unfinished)
        for limit in stay.limits:
            if (draws := getattr(its_times, limit.moment) > limit.by_h + EPS).any():
                yield _Miss(place, limit, draws)


def _any(misses: list[_Miss], draws: int) -> Flags:
    return np.asarray(np.any([np.zeros(draws, dtype=bool), *(miss.draws for miss in misses)], axis=0))


def _missed_teu(course: Course, misses: list[_Miss]) -> Floats:
    """By draw. A part counts once, however many limits it misses."""
    missed = np.zeros((len(course.part_teu), len(misses[0].draws)), dtype=bool)
    for miss in misses:
        missed[list(miss.limit.parts)] |= miss.draws
    return np.asarray(np.array(course.part_teu) @ missed)


def _risk(
    network: Network, course: Course, times: list[_Times], misses: list[_Miss], misses_alone: list[_Miss]
) -> Risk:
    place, limit, draws = max(misses, key=lambda miss: (miss.draws.sum(), -miss.limit.by_h))
    late, late_alone = _any(misses, len(draws)), _any(misses_alone, len(draws))
    free_h, no_delays = np.array([course.voyage.free_h]), np.zeros((len(course.stays), 1))
    timetabled = _sail(network, course, free_h, np.ones(1), no_delays)
    before_limit = range(place + (limit.moment != "arrive"))
    pauses_h = [times[at].paused_hours[draws].mean() - timetabled[at].paused_hours[0] for at in before_limit]
    paused_at = network.ports[course.stays[int(np.argmax(pauses_h))].port].label
    return Risk(
        voyage=course.voyage.number,
        late_chance=float(late.mean()),
        missed_teu=float(_missed_teu(course, misses).mean()),
        limit=limit,
        in_hand_hours=limit.by_h - float(getattr(timetabled[place], limit.moment)[0]),
        knock_on_share=float((late & ~late_alone).sum() / late.sum()),
        paused_at=paused_at if max(pauses_h) >= _TELLING_PAUSE_H else None,
    )
