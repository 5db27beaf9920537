"""A scenario's totals and a plan's figures, for the terminal."""

import math

from commands import console
from commands.sailings import show_sailings
from core.language import words
from core.network import EPS, Network
from core.plan import SolverReport, certainty
from core.plan.schedule import Schedule
from core.reasons import explain_left
from core.reasons.grouped import grouped
from core.reasons.round_rules import left_by_round_rules
from core.scenario import Scenario
from models.options import SOLVER_TITLES

_MOST_REASONS = 10
_MOST_NAMED = 8


def show_scenario(scenario: Scenario) -> None:
    sizes = {"port": scenario.ports, "source": scenario.sources, "vessel type": scenario.vessels}
    counts = ", ".join(words.count(len(rows), noun) for noun, rows in sizes.items())
    booked_teu = sum(source.teu for source in scenario.sources if source.is_import)
    imports = words.teu(sum(port.import_teu for port in scenario.ports) + booked_teu)
    exports = words.teu(sum(source.teu for source in scenario.sources if not source.is_import))
    rules = "" if scenario.format == 1 else "; a week" if scenario.is_week else "; one round"
    console.say(f"{scenario.name}: {counts}; {imports} of imports, {exports} of exports{rules}")


def show_left(network: Network, schedule: Schedule) -> None:
    """Before all else that is said of a plan."""
    if schedule.left_teu <= EPS:
        return
    left = f"This plan leaves {words.number(schedule.left_teu)} of {words.teu(network.total_teu)} behind."
    if (teu := left_by_round_rules(network, schedule)) > EPS:
        cause = (
            f"Only the rules of a round hold back {words.teu(teu)}: one call a port, one voyage a vessel, "
            "and nothing split. Add --rules week to carry that cargo."
        )
        left = f"{left} {cause}"
    console.say(left, "bold yellow")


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
    left = f", with {words.teu(schedule.left_teu)} left behind" if schedule.left_teu > EPS else ""
    console.say(outcome(report) + left)
    sentence = certainty.proved(schedule, report)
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
    currency, is_week = network.scenario.settings.currency, network.scenario.format > 1
    answer = [
        f"Cost {_exact(schedule.cost, currency)}",
        *[words.count(len(schedule.ships), "vessel")] * is_week,
        words.count(len(schedule.voyages), "voyage"),
        f"{schedule.teu_mile_utilisation:.0%} utilisation",
        f"{schedule.utilisation:.0%} peak load",
        f"{words.teu(schedule.left_teu)} left behind",
    ]
    console.say(", ".join(answer), "bold")
    if is_week and network.total_teu:
        # Rounded down, so that 100% means all of it.
        share_pct = math.floor(100 * schedule.barge_teu / network.total_teu + EPS)
        by_barge = f"By barge {words.teu(schedule.barge_teu)} ({share_pct}% of all cargo)"
        console.say(f"{by_barge}, by road {words.teu(schedule.road_teu)}")
    if schedule.voyages or schedule.trucked:
        kinds = schedule.costs.by_kind().items()
        console.say(", ".join(f"{kind} {words.money(cost, currency)}" for kind, cost in kinds))
    if schedule.voyages:
        console.say()
        show_sailings(network, schedule)
    _show_reasons(network, schedule)


def _show_reasons(network: Network, schedule: Schedule) -> None:
    """Each reason once, with its cargo. The one that holds back the most comes first."""
    groups = grouped(explain_left(network, schedule))
    for group in groups[:_MOST_REASONS]:
        names = [
            f"{'the imports for ' * (left.kind == 'port')}{left.label} ({words.teu(left.teu)})"
            for left in group.cargo
        ]
        in_all = f", {words.teu(group.teu)} in all" if len(names) > 1 else ""
        console.warn(f"Left behind, {words.listing(names, _MOST_NAMED)}{in_all}: {group.reason}")
    if rest := groups[_MOST_REASONS:]:
        more = words.teu(sum(group.teu for group in rest))
        console.warn(f"Left behind for other reasons, {more} more. A plan's workbook or JSON lists them all.")
