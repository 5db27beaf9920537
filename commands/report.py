"""A scenario's totals and a plan's figures, for the terminal."""

from commands import console
from core import words
from core.network import Network
from core.reasons import explain_left
from core.scenario import Scenario
from core.schedule import Schedule


def show_scenario(scenario: Scenario) -> None:
    sizes = {"port": scenario.ports, "source": scenario.sources, "vessel type": scenario.vessels}
    counts = ", ".join(words.count(len(rows), noun) for noun, rows in sizes.items())
    imports = words.teu(sum(port.import_teu for port in scenario.ports))
    exports = words.teu(sum(source.teu for source in scenario.sources))
    console.say(f"{scenario.name}: {counts}; {imports} of imports, {exports} of exports")


def show_plan(network: Network, schedule: Schedule) -> None:
    settings = network.scenario.settings
    answer = [
        f"Cost {words.currency_sign(settings.currency)}{schedule.cost:,.2f}",
        words.count(len(schedule.voyages), "voyage"),
        f"{schedule.utilisation:.0%} utilisation",
        f"{words.teu(schedule.left_teu)} left behind",
    ]
    console.say(", ".join(answer), "bold")
    if schedule.voyages:
        kinds = schedule.costs.by_kind().items()
        console.say(", ".join(f"{kind} {words.money(cost, settings.currency)}" for kind, cost in kinds))
        console.say()
        rows = [
            (
                str(voyage.number),
                voyage.vessel.id,
                f"{words.number(voyage.peak_teu)}/{words.number(voyage.vessel.capacity_teu)}",
                words.clock(voyage.back_h, settings.start),
                words.money(voyage.costs.total, settings.currency),
                " > ".join(call.port.label for call in voyage.calls),
            )
            for voyage in schedule.voyages
        ]
        console.show_table(("Voyage", "Vessel", "TEU", "Back", "Cost", "Calls"), rows, (1, 3, 5))
    for left in explain_left(network, schedule):
        cargo = f"the imports for {left.label}" if left.kind == "port" else left.label
        console.warn(f"Left behind, {cargo} ({words.teu(left.teu)}): {left.reason}")
