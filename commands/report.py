"""A scenario's totals and a plan's figures, for the terminal."""

import math

from commands import console
from core import gaps, words
from core.network import EPS, Network
from core.plan import SolverReport
from core.reasons import explain_left
from core.scenario import Scenario
from core.schedule import Schedule
from models.options import SOLVER_TITLES


def show_scenario(scenario: Scenario) -> None:
    sizes = {"port": scenario.ports, "source": scenario.sources, "vessel type": scenario.vessels}
    counts = ", ".join(words.count(len(rows), noun) for noun, rows in sizes.items())
    imports = words.teu(sum(port.import_teu for port in scenario.ports))
    exports = words.teu(sum(source.teu for source in scenario.sources))
    console.say(f"{scenario.name}: {counts}; {imports} of imports, {exports} of exports")


def outcome(report: SolverReport) -> str:
    took = f"{'before it was stopped at' if report.stopped else 'in'} {report.seconds:.1f} s"
    ending = {
        "optimal": f"proved optimal in {report.seconds:.1f} s",
        "feasible": f"best plan found {took}",
        "no_plan": f"no plan found {took}",
        "declined": "not attempted",
    }[report.status]
    return f"{SOLVER_TITLES[report.name]}: {ending}"


def show_outcome(network: Network, report: SolverReport, schedule: Schedule, proved: Schedule | None) -> None:
    """How the solve ended and what it proved. `proved` is the plan that it was asked to prove, if any."""
    currency = network.scenario.settings.currency
    if proved is not None:
        console.say(_fate_of(proved, schedule, currency))
    console.say(outcome(report))
    sentence = gaps.proved(schedule, report)
    if sentence and report.bound is not None and report.status != "optimal":
        bound = _exact(math.floor(report.bound * 100) / 100, currency)
        console.say(f"{sentence} The proved lower bound is {bound}.")
    elif sentence and (report.locked_voyages or schedule.left_teu > EPS):
        console.say(sentence)  # what "optimal" covers
    elif not sentence and proved is not None:
        console.say("No bound was proved.")


def _fate_of(start: Schedule, best: Schedule, currency: str) -> str:
    if not start.is_legal:
        return f"The start plan breaks {words.count(len(start.violations), 'rule')}. This is a repair of it."
    if not best.beats(start):
        return "No better plan than the start plan was met."
    gain = f"costs {_exact(start.cost - best.cost, currency)} less"
    if best.left_teu < start.left_teu - EPS or best.cost > start.cost - EPS:
        gain = "leaves less behind"
    return f"The proof met a plan that {gain} than the start plan. What follows is about that plan."


def _exact(amount: float, currency: str) -> str:
    return f"{words.currency_sign(currency)}{amount:,.2f}"


def show_plan(network: Network, schedule: Schedule) -> None:
    settings = network.scenario.settings
    answer = [
        f"Cost {_exact(schedule.cost, settings.currency)}",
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
