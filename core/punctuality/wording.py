"""The delay test in sentences, for the pages and the command line."""

import math

from core import words
from core.network import EPS, Network
from core.punctuality.delays import DelayTest, Risk
from core.punctuality.stays import Kind

_LIMITS = {
    Kind.WINDOW: "Work at {name} must start by {when}.",
    Kind.DELIVERY: "The imports for {name} must be ashore by {when}.",
    Kind.DEADLINE: "The exports of {name} are due at the hub by {when}.",
    Kind.HUB_CLOSES: "The hub {name} closes at {when}.",
    Kind.VESSEL_DUE: "{name} must be back by {when}.",
    Kind.WORKING_TIME: "{name} does not work after {when}.",
}


def chance(share: float) -> str:
    """Never rounded to all or to nothing."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def whole_minute(hour: float) -> float:
    """Rounded down, so that a latest time stays true on the clock."""
    return math.floor((hour + EPS) * 60) / 60


def headline(test: DelayTest) -> str:
    if not test.risks and test.on_time_chance:
        return f"Everything goes to time in all {test.draws:,} draws."
    if not test.on_time_chance:
        return f"Something is late in all {test.draws:,} draws."
    return f"The chance that everything goes to time is {chance(test.on_time_chance)}."


def mean_teu(teu: float) -> str:
    return "under 0.1 TEU" if 0 < teu < 0.1 else words.teu(round(teu, 1 if teu < 10 else 0))


def cargo_at_risk(test: DelayTest) -> str:
    if not test.missed_teu:
        return "No cargo misses a cut-off in any draw."
    mean = mean_teu(test.missed_teu)
    if not test.bad_week_teu:
        return f"On average {mean} miss a cut-off."
    return (
        f"On average {mean} miss a cut-off, and at least {words.teu(test.bad_week_teu)} in one draw of ten."
    )


def assumptions(network: Network) -> str:
    settings = network.scenario.settings
    return (
        f"Assumed, not measured: each voyage is 0 to {words.number(settings.sailing_delay_pct)}% slower, and "
        f"each stay takes 0 to {words.hours(settings.call_delay_h)} longer. Lorries keep their times."
    )


def margins(sailing_pct: float, call_hours: float) -> str:
    if not sailing_pct and not call_hours:
        return "No margins"
    return f"{words.number(sailing_pct)}% and {words.number(call_hours)} h"


def lateness(risk: Risk) -> str:
    return f"Voyage {risk.voyage} is late in {chance(risk.late_chance)} of draws."


def why(network: Network, risk: Risk) -> str:
    limit, in_hand = risk.limit, risk.in_hand_hours
    when = words.clock(limit.by_h, network.scenario.settings.start)
    sentences = [_LIMITS[limit.kind].format(name=limit.name, when=when)]
    if in_hand < -EPS:
        sentences.append(f"The timetable is {words.hours(-in_hand)} late already.")
    else:
        sentences.append(f"The timetable has {words.hours(whole_minute(in_hand))} in hand.")
    if risk.knock_on_share >= 0.5:
        sentences.append("It is mostly held up by its vessel's earlier voyages.")
    if risk.paused_at:
        sentences.append(f"A delay runs into hours when {risk.paused_at} does not work.")
    return " ".join(sentences)
