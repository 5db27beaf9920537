"""`solve --now`: the start plan as it stands at that time, and what is said of such a plan."""

import json
import math
from datetime import datetime, timedelta
from pathlib import Path

from commands import console
from core.errors import InputError
from core.evaluate import evaluate
from core.files.past_json import as_exported
from core.files.reading import Choices, read_scenario
from core.files.reading.values.times import NamedDay, PlanDay, WrittenDate, read_time
from core.language import LANGUAGES, _, in_language, words
from core.network import EPS, Network, build_network
from core.past import wording
from core.past.reports import Report, at_now
from core.plan import Plan
from core.plan.schedule import Schedule, ship_label
from core.scenario.limits import YEAR_H
from core.whatif.difference import Side, difference
from core.whatif.identity import carry_plan


def hour_of(text: str, start: datetime | None) -> float:
    try:
        hour = float(text)
    except ValueError:
        hour = _since(start, text) / timedelta(hours=1)
    if not 0 <= hour <= YEAR_H:
        raise InputError(_("--now {time} is not within a year after the scenario's start", time=text))
    return hour


def _since(start: datetime | None, text: str) -> timedelta:
    time = read_time(text)
    start = start and start.replace(tzinfo=None)
    into_day = start - datetime.combine(start, datetime.min.time()) if start else timedelta()
    if isinstance(time, PlanDay):
        return time.since_first_midnight - into_day
    if start and isinstance(time, NamedDay) and time.weekday is not None and not time.weeks_later:
        return timedelta(days=(time.weekday - start.weekday()) % 7) + (time.clock or timedelta()) - into_day
    if start and isinstance(time, WrittenDate) and not time.ambiguous and time.zone is None:
        try:
            return time.moment(time.order, start.year) - start
        except (ValueError, OverflowError):
            pass
    raise InputError(
        _(
            "--now takes an hour such as 30, or 'day 2 06:00'. If the scenario has a start, it also takes "
            "'Tue 06:00' or '2027-03-02 06:00'. It cannot read {time}",
            time=text,
        )
    )


def start_at(
    network: Network, plan: Plan, path: Path, answers: Choices, now: str, late: list[str], broken: list[str]
) -> tuple[Plan, Side]:
    """With the plan as it was sent. The scenario may have changed since, so its own file times the past."""
    now_h, was = hour_of(now, network.scenario.settings.start), network
    if path.suffix.lower() == ".json":
        schedule = as_exported(evaluate(network, plan), json.loads(path.read_bytes()))
        loaded = (call for voyage in schedule.voyages for call in voyage.calls if call.start_h < now_h)
        if any(sum(o.teu for o in c.orders if not o.source.is_import) > c.on_teu + EPS for c in loaded):
            raise InputError(
                _(
                    "Cargo that is already loaded has grown. Give the plan's workbook as --start, "
                    "which holds the old volumes"
                )
            )
    else:
        was = build_network(read_scenario(path, answers).scenario)
        schedule = evaluate(was, plan)
    reports = [_late(was, text) for text in late] + [_report(was, name, None) for name in broken]
    begun = at_now(was, schedule, now_h, reports)
    named = {*plan.allocation, *(part.source for part in plan.trucked)}
    sent = Side("", was, at_now(was, schedule, now_h))
    return carry_plan(begun, {"sources": dict.fromkeys(named - set(network.source_index))}), sent


def _late(network: Network, text: str) -> Report:
    name, _sign, figure = text.rpartition("=")
    try:
        hours = float(figure)
    except ValueError:
        hours = math.nan
    if not name or not 0 < hours <= YEAR_H:
        raise InputError(_("--late takes VESSEL=HOURS, such as Egret=5 or V150#2=5, not {text}", text=text))
    return _report(network, name, hours)


def _report(network: Network, name: str, late_h: float | None) -> Report:
    id_, _sign, number = (name, "", "") if name in network.vessel_index else name.rpartition("#")
    if id_ not in network.vessel_index:
        shown = {in_language(one, v.label): v.id for v in network.vessels for one in LANGUAGES}
        id_ = shown.get(id_ or name, id_)
        number = number if "#" in name else ""
    if id_ in network.vessel_index:
        at = network.vessel_index[id_]
        ship = (
            int(number)
            if number.isdecimal() and len(number) < 7
            else int(not number and network.count[at] == 1)
        )
        if 1 <= ship <= network.count[at]:
            return Report(id_, ship, ship_label(network.vessels[at], ship), late_h)
    raise InputError(
        _(
            "The fleet has no vessel {name}. Give a named barge, or a type and a number such as V150#2",
            name=name,
        )
    )


def show_past(network: Network, schedule: Schedule) -> None:
    if schedule.plan.past:
        console.say(wording.state_of_play(network, schedule))
    for line in wording.facts(network, schedule):
        console.say(_("Fact: {text}", text=line), "yellow")


def show_choice(network: Network, sent: Side, quiet: Plan, cheapest: Plan) -> None:
    def figures(plan: Plan) -> str:
        changes = difference(sent, Side("", network, plan))
        return _(
            "{cost}, {teu} left behind, people to tell: {people:,}",
            cost=words.money(changes.after.cost, network.scenario.settings.currency),
            teu=words.teu(changes.after.left_teu),
            people=len(changes.people),
        )

    console.say(_("Quiet plan, given below: {figures}", figures=figures(quiet)))
    console.say(_("Cheapest plan, which --change-cost 0 seeks: {figures}", figures=figures(cheapest)))
