"""The delay test in sentences, for the pages and the command line."""

import math

from core.language import _, words
from core.network import EPS, Network
from core.punctuality.delays import DelayTest, Risk
from core.punctuality.stays import Kind, Limit


def chance(share: float) -> str:
    """Never rounded to all or to nothing."""
    if 0 < share < 0.01:
        return _("under 1%")
    return _("over 99%") if 0.99 < share < 1 else f"{share:.0%}"


def whole_minute(hour: float) -> float:
    """Rounded down, so that a latest time stays true on the clock."""
    return math.floor((hour + EPS) * 60) / 60


def latest_minute(by_h: float, depart_h: float) -> float:
    """Never before a departure that is in time, which is rounded to the nearest minute."""
    return max(whole_minute(by_h), round(depart_h * 60) / 60 if depart_h <= by_h + EPS else -math.inf)


def leave_by(network: Network, by_h: float, depart_h: float) -> str:
    if by_h == math.inf:
        return _("any time")
    if by_h < -EPS:
        return _("too late")
    return words.clock(latest_minute(by_h, depart_h), network.scenario.settings.start)


def headline(test: DelayTest) -> str:
    if test.on_time_chance == 1:
        return _("With the assumed delays, all goes to time in each of {draws:,} draws.", draws=test.draws)
    if not test.on_time_chance:
        return _("With the assumed delays, something is late in each of {draws:,} draws.", draws=test.draws)
    return _(
        "With the assumed delays, the chance that all goes to time is {chance}.",
        chance=chance(test.on_time_chance),
    )


def mean_teu(teu: float) -> str:
    return _("under 0.1 TEU") if 0 < teu < 0.1 else words.teu(round(teu, 1 if teu < 10 else 0))


def cargo_at_risk(test: DelayTest) -> str:
    if not test.missed_teu:
        return _("No cargo misses a cut-off in any draw.")
    if not test.bad_week_teu:
        return _("On average {teu} miss a cut-off.", teu=mean_teu(test.missed_teu))
    return _(
        "On average {teu} miss a cut-off, and at least {bad_teu} in one draw of ten.",
        teu=mean_teu(test.missed_teu),
        bad_teu=words.teu(test.bad_week_teu),
    )


def assumptions(network: Network) -> str:
    settings = network.scenario.settings
    return _(
        "Assumed, not measured: each voyage is 0 to {percent}% slower, and each stay takes 0 to {hours} "
        "longer. Lorries keep their times.",
        percent=words.number(settings.sailing_delay_pct),
        hours=words.hours(settings.call_delay_h),
    )


def margins(sailing_pct: float, call_hours: float) -> str:
    if not sailing_pct and not call_hours:
        return _("No margins")
    return _("{percent}%, {hours} h", percent=words.number(sailing_pct), hours=words.number(call_hours))


def why(network: Network, risk: Risk) -> str:
    """How often the voyage is late, for what, and what makes it so."""
    late = _(
        "Voyage {number} is late in {chance} of draws.", number=risk.voyage, chance=chance(risk.late_chance)
    )
    sentences = [late, _limit(network, risk.limit)]
    if (hours := risk.in_hand_hours) < -EPS:
        sentences.append(_("The timetable is {hours} late already.", hours=words.hours(-hours)))
    else:
        sentences.append(_("The timetable has {hours} in hand.", hours=words.hours(whole_minute(hours))))
    if risk.knock_on_share >= 0.5:
        sentences.append(_("It is mostly held up by its vessel's earlier voyages."))
    if risk.paused_at:
        sentences.append(_("A delay runs into hours when {port} does not work.", port=risk.paused_at))
    return words.sentences(sentences)


def _limit(network: Network, limit: Limit) -> str:
    name, time = limit.name, words.clock(limit.by_h, network.scenario.settings.start)
    match limit.kind:
        case Kind.WINDOW:
            return _("Work at {port} must start by {time}.", port=name, time=time)
        case Kind.DELIVERY:
            return _("The imports for {source} must be ashore by {time}.", source=name, time=time)
        case Kind.DEADLINE:
            return _("The exports of {source} are due at the hub by {time}.", source=name, time=time)
        case Kind.HUB_CLOSES:
            return _("Vessels must be back at {port} by {time}.", port=name, time=time)
        case Kind.VESSEL_DUE:
            return _("{vessel} must be back by {time}.", vessel=name, time=time)
        case Kind.WORKING_TIME:
            return _("{port} does not work after {time}.", port=name, time=time)
