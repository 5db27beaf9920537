"""What `feederplan check --delays` adds."""

import math

from commands import console
from core.language import _, words
from core.network import Network
from core.plan.schedule import Schedule
from core.punctuality import delay_test, measure_slack, wording

_MOST_RISKS = 10


def show_delays(network: Network, schedule: Schedule) -> None:
    test, slacks = delay_test(network, schedule), measure_slack(network, schedule)
    console.say()
    console.say(words.sentences([wording.headline(test), wording.cargo_at_risk(test)]), "bold")
    console.say(wording.assumptions(network))
    late_chance = {risk.voyage: risk.late_chance for risk in test.risks}
    rows = [
        (
            str(voyage.number),
            voyage.ship_label,
            words.clock(voyage.depart_h, network.scenario.settings.start),
            ""
            if (slack := slacks[voyage.number]).has_begun
            else wording.leave_by(network, slack.leave_by_h, voyage.depart_h),
            words.hours(hours) if math.isfinite(hours := min(slack.hours)) else "",
            wording.chance(late_chance.get(voyage.number, 0)),
        )
        for voyage in schedule.voyages
    ]
    if rows:
        console.say()
        headers = [_("Voyage"), _("Vessel"), _("Leaves"), _("Leave by"), _("Least slack"), _("Chance late")]
        console.show_table(headers, rows, [1, 2, 3])
    if test.risks:
        console.say()
        console.say(_("The tightest voyages:"))
    for risk in test.risks[:_MOST_RISKS]:
        console.say(f"- {wording.why(network, risk)}")
