"""Cargo that is left only because a round calls once, sails once and splits nothing."""

from dataclasses import replace

import numpy as np

from core.evaluate import evaluate
from core.network import EPS, Network
from core.plan.schedule import Schedule
from core.reasons.filling import fill

_MOST_WORK = 1500  # in voyages timed, so that a page does not wait


def left_by_round_rules(network: Network, schedule: Schedule) -> float:
    """TEU that this plan leaves under round rules, and that week rules would carry.

    It is what a legal week, built on the plan, carries beyond it. So a solver may carry more, never less.
    What the same steps add under round rules does not count.
    """
    if network.is_week or schedule.plan.past or schedule.left_teu <= EPS or not schedule.is_legal:
        return 0.0
    week = _as_week(network)
    witness = fill(week, _legal_part(week, schedule), _MOST_WORK)
    if not witness.is_legal or witness.left_teu >= schedule.left_teu - EPS:
        return 0.0
    gained_teu = fill(network, schedule, _MOST_WORK).left_teu - witness.left_teu
    return gained_teu if gained_teu > EPS else 0.0


def _as_week(network: Network) -> Network:
    settings = network.scenario.settings.model_copy(update={"rules": "week"})
    from_rows = np.zeros(0)
    scenario = replace(network.scenario, settings=settings)
    return replace(
        network, scenario=scenario, max_calls=from_rows, max_voyages=from_rows, split_teu=from_rows
    )


def _legal_part(week: Network, schedule: Schedule) -> Schedule:
    """A week's deadlines count the landing, so a voyage of the round may be late in it."""
    timed = evaluate(week, schedule.plan)
    late = {violation.voyage for violation in timed.violations}
    voyages = tuple(voyage for number, voyage in enumerate(timed.plan.voyages, 1) if number not in late)
    return evaluate(week, replace(timed.plan, voyages=voyages)) if late else timed
