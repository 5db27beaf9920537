"""A scenario's totals and a plan's figures, for the terminal."""

import math

from commands import console
from commands.sailings import show_sailings
from core.language import _, plural, words
from core.network import EPS, Network
from core.plan import SolverReport, certainty
from core.plan.schedule import Schedule
from core.reasons import Left, explain_left
from core.reasons.grouped import grouped
from core.reasons.round_rules import left_by_round_rules
from core.scenario import Scenario
from models.options import SOLVER_TITLES

_MOST_REASONS = 10
_MOST_NAMED = 8


def show_scenario(scenario: Scenario) -> None:
    counts = [
        plural("{count:,} port", "{count:,} ports", len(scenario.ports)),
        plural("{count:,} source", "{count:,} sources", len(scenario.sources)),
        plural("{count:,} vessel type", "{count:,} vessel types", len(scenario.vessels)),
    ]
    booked_teu = sum(source.teu for source in scenario.sources if source.is_import)
    imports = words.teu(sum(port.import_teu for port in scenario.ports) + booked_teu)
    exports = words.teu(sum(source.teu for source in scenario.sources if not source.is_import))
    fields = {"name": scenario.name, "counts": words.series(counts), "imports": imports, "exports": exports}
    if scenario.format == 1:
        console.say(_("{name}: {counts}; {imports} of imports, {exports} of exports", **fields))
    elif scenario.is_week:
        console.say(_("{name}: {counts}; {imports} of imports, {exports} of exports; a week", **fields))
    else:
        console.say(_("{name}: {counts}; {imports} of imports, {exports} of exports; one round", **fields))


def show_left(network: Network, schedule: Schedule) -> None:
    """Before all else that is said of a plan."""
    if schedule.left_teu <= EPS:
        return
    left_teu, total = words.number(schedule.left_teu), words.teu(network.total_teu)
    left = _("This plan leaves {left} of {total} behind.", left=left_teu, total=total)
    if (teu := left_by_round_rules(network, schedule)) > EPS:
        cause = _(
            "Only the rules of a round hold back {teu}: one call a port, one voyage a vessel, "
            "and nothing split. Add --rules week to carry that cargo.",
            teu=words.teu(teu),
        )
        left = words.sentences([left, cause])
    console.say(left, "bold yellow")


def outcome(report: SolverReport) -> str:
    fields = {"method": SOLVER_TITLES[report.name], "seconds": report.seconds}
    match report.status:
        case "optimal":
            return _("{method}: proved optimal in {seconds:.1f} s", **fields)
        case "feasible" if report.stopped:
            return _("{method}: best plan found before it was stopped at {seconds:.1f} s", **fields)
        case "feasible":
            return _("{method}: best plan found in {seconds:.1f} s", **fields)
        case "no_plan" if report.stopped:
            return _("{method}: no plan found before it was stopped at {seconds:.1f} s", **fields)
        case "no_plan":
            return _("{method}: no plan found in {seconds:.1f} s", **fields)
    return _("{method}: not attempted", method=fields["method"])


def show_outcome(network: Network, report: SolverReport, schedule: Schedule, proved: Schedule | None) -> None:
    """How the solve ended and what it proved. `proved` is the plan that it was asked to prove, if any."""
    currency = network.scenario.settings.currency
    if proved is not None:
        console.say(_fate_of(proved, schedule, currency))
    ending = outcome(report)
    if schedule.left_teu > EPS:
        ending = _("{outcome}, with {teu} left behind", outcome=ending, teu=words.teu(schedule.left_teu))
    console.say(ending)
    sentence = certainty.proved(schedule, report)
    if sentence and report.bound is not None and report.status != "optimal":
        bound = _exact(math.floor(report.bound * 100) / 100, currency)
        console.say(words.sentences([sentence, _("The proved lower bound is {bound}.", bound=bound)]))
    elif sentence and (report.locked_voyages or schedule.left_teu > EPS):
        console.say(sentence)  # what "optimal" covers
    elif not sentence and proved is not None:
        console.say(_("No bound was proved."))


def _fate_of(start: Schedule, best: Schedule, currency: str) -> str:
    if not start.is_legal:
        return plural(
            "The start plan breaks {count:,} rule. This is a repair of it.",
            "The start plan breaks {count:,} rules. This is a repair of it.",
            len(start.violations),
        )
    if not best.beats(start):
        return _("No better plan than the start plan was met.")
    if best.left_teu < start.left_teu - EPS or best.cost > start.cost - EPS:
        return _(
            "The proof met a plan that leaves less behind than the start plan. "
            "What follows is about that plan."
        )
    return _(
        "The proof met a plan that costs {saving} less than the start plan. What follows is about that plan.",
        saving=_exact(start.cost - best.cost, currency),
    )


def _exact(amount: float, currency: str) -> str:
    return f"{words.currency_sign(currency)}{amount:,.2f}"


def show_plan(network: Network, schedule: Schedule) -> None:
    currency, is_week = network.scenario.settings.currency, network.scenario.format > 1
    answer = [
        _("Cost {cost}", cost=_exact(schedule.cost, currency)),
        plural("{count:,} vessel", "{count:,} vessels", len(schedule.ships)) if is_week else "",
        plural("{count:,} voyage", "{count:,} voyages", len(schedule.voyages)),
        _("{share:.0%} utilisation", share=schedule.teu_mile_utilisation),
        _("{share:.0%} peak load", share=schedule.utilisation),
        _("{teu} left behind", teu=words.teu(schedule.left_teu)),
    ]
    console.say(words.clauses(answer), "bold")
    if is_week and network.total_teu:
        # Rounded down, so that 100% means all of it.
        share_pct = math.floor(100 * schedule.barge_teu / network.total_teu + EPS)
        barge, road = words.teu(schedule.barge_teu), words.teu(schedule.road_teu)
        console.say(
            _(
                "By barge {barge} ({percent}% of all cargo), by road {road}",
                barge=barge,
                percent=share_pct,
                road=road,
            )
        )
    if schedule.voyages or schedule.trucked:
        kinds = schedule.costs.by_kind().items()
        console.say(words.clauses([f"{kind} {words.money(cost, currency)}" for kind, cost in kinds]))
    if schedule.voyages:
        console.say()
        show_sailings(network, schedule)
    _show_reasons(network, schedule)


def _show_reasons(network: Network, schedule: Schedule) -> None:
    """Each reason once, with its cargo. The one that holds back the most comes first."""
    groups = grouped(explain_left(network, schedule))
    for group in groups[:_MOST_REASONS]:
        cargo = words.listing(list(map(_named, group.cargo)), _MOST_NAMED)
        fields = {"cargo": cargo, "reason": group.reason}
        if len(group.cargo) == 1:
            console.warn(_("Left behind, {cargo}: {reason}", **fields))
        else:
            console.warn(
                _("Left behind, {cargo}, {teu} in all: {reason}", **fields, teu=words.teu(group.teu))
            )
    if rest := groups[_MOST_REASONS:]:
        more = words.teu(sum(group.teu for group in rest))
        console.warn(
            _(
                "Left behind for other reasons, {teu} more. A plan's workbook or JSON lists them all.",
                teu=more,
            )
        )


def _named(left: Left) -> str:
    if left.kind == "port":
        return _("the imports for {port} ({teu})", port=left.label, teu=words.teu(left.teu))
    return _("{source} ({teu})", source=left.label, teu=words.teu(left.teu))
