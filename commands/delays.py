"""What `feederplan check --delays` adds."""

import math

from commands import console
from core import words
from core.network import Network
from core.punctuality import delay_test, measure_slack, wording
from core.schedule import Schedule

_MOST_RISKS = 10


def show_delays(network: Network, schedule: Schedule) -> None:
    test, slacks = delay_test(network, schedule), measure_slack(network, schedule)
    start, late_chance = (
        network.scenario.settings.start,
        {risk.voyage: risk.late_chance for risk in test.risks},
    )
    console.say()
    console.say(f"Delay test. {wording.headline(test)} {wording.cargo_at_risk(test)}", "bold")
    console.say(wording.assumptions(network))
    rows = []
    for voyage in schedule.voyages:
        by_h, least_hours = slacks[voyage.number].leave_by_h, min(slacks[voyage.number].hours)
        unlimited = "any time" if by_h > 0 else "too late"
        rows.append(
            (
                str(voyage.number),
                voyage.ship_label,
                words.clock(voyage.depart_h, start),
                words.clock(wording.whole_minute(by_h), start) if 0 <= by_h < math.inf else unlimited,
                words.hours(least_hours) if math.isfinite(least_hours) else "",
                wording.chance(late_chance.get(voyage.number, 0)),
            )
        )
    if rows:
        console.say()
        console.show_table(
            ["Voyage", "Vessel", "Leaves", "Leave by", "Least slack", "Late in"], rows, [1, 2, 3]
        )
    if test.risks:
        console.say()
        console.say("The tightest voyages:")
    for risk in test.risks[:_MOST_RISKS]:
        console.say(f"- {wording.lateness(risk)} {wording.why(network, risk)}")
