"""What to say first of a plan that has begun."""

from core.language import _, words
from core.network import EPS, Network
from core.plan import Plan
from core.plan.schedule import Schedule, ship_label


def state_of_play(network: Network, schedule: Schedule) -> str:
    """Empty for a plan with no past."""
    if (past := schedule.plan.past) is None:
        return ""
    begun = [timed for timed in schedule.voyages if schedule.plan.voyages[timed.number - 1].sailed]
    finished = sum(timed.end_h <= past.now_h + EPS for timed in begun)
    return _(
        "Now is {time}. Voyages finished: {finished:,}; under way: {under_way:,}; to come: {to_come:,}.",
        time=words.clock(past.now_h, network.scenario.settings.start),
        finished=finished,
        under_way=len(begun) - finished,
        to_come=len(schedule.voyages) - len(begun),
    )


def facts(network: Network, schedule: Schedule) -> list[str]:
    """What is wrong, and is past mending by a re-plan."""
    if (past := schedule.plan.past) is None:
        return []
    lines = [fact.message for fact in schedule.facts]
    for timed in schedule.voyages:
        if (teu := timed.calls[-1].aboard_teu - timed.export_teu) > EPS:
            text = _(
                "Voyage {number} brings {teu} to the hub that were cancelled or could not be landed",
                number=timed.number,
                teu=words.teu(teu),
            )
            lines.append(text)
    for hold in past.holds:
        if hold.until_h is None and hold.vessel in network.vessel_index:
            text = _(
                "{vessel} has broken down and loads nothing more. Any cargo aboard is assumed to arrive",
                vessel=ship_label(network.vessels[network.vessel_index[hold.vessel]], hold.ship),
            )
            lines.append(text)
    return lines


def starts_from_now(network: Network, start: Plan | None) -> tuple[str, ...]:
    """A note for whatever is planned from `start`, if that has begun."""
    if start is None or start.past is None:
        return ()
    note = _(
        "Every plan here starts from now, {time}. What has happened stays, and the costs include it.",
        time=words.clock(start.past.now_h, network.scenario.settings.start),
    )
    return (note,)
