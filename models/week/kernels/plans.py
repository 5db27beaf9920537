"""Whole plans: their values and their copies."""

from models.search.compiler import inlined, kernel
from models.week.kernels.edits import is_waiting
from models.week.kernels.marks import clear, mark
from models.week.kernels.records import SLACK, Problem, Search, State, Totals, Weights


@inlined
def value_of(totals: Totals, weights: Weights) -> float:
    left = weights.left_teu * totals.left_teu + weights.left_count * totals.left_count
    return totals.cost - totals.rebate + left


@kernel
def end_step(search: Search, accepted: bool) -> None:
    """Make the trial and the current plan alike again, by copying only the rows that were changed."""
    origin, target = (search.trial, search.current) if accepted else (search.current, search.trial)
    changes = search.changes
    for place in range(changes.parts.size):
        target.parts[changes.parts.items[place]] = origin.parts[changes.parts.items[place]]
    for place in range(changes.calls.size):
        target.calls[changes.calls.items[place]] = origin.calls[changes.calls.items[place]]
    for place in range(changes.voyages.size):
        target.voyages[changes.voyages.items[place]] = origin.voyages[changes.voyages.items[place]]
    for place in range(changes.ships.size):
        target.ships[changes.ships.items[place]] = origin.ships[changes.ships.items[place]]
    for place in range(changes.berths.size):
        target.berths[changes.berths.items[place]] = origin.berths[changes.berths.items[place]]
    for place in range(changes.fates.size):
        cargo = changes.fates.items[place]
        target.fates[cargo] = origin.fates[cargo]
        if accepted and is_waiting(origin.fates[cargo]) and search.problem.cargo[cargo].lane_count:
            mark(search.resting, cargo)
    for vessel in range(search.problem.vessel_count):
        target.used[vessel] = origin.used[vessel]
    target.totals = origin.totals
    clear(changes.parts)
    clear(changes.calls)
    clear(changes.voyages)
    clear(changes.ships)
    clear(changes.berths)
    clear(changes.fates)
    clear(search.queue)
    clear(search.ruined)


@kernel
def keep_if_best(search: Search) -> bool:
    trial, best = search.trial.totals, search.best.totals
    margin = SLACK if trial.left_count < best.left_count else -SLACK  # a source of 0 TEU goes if it is free
    if trial.left_teu > best.left_teu + SLACK:
        return False
    if trial.left_teu > best.left_teu - SLACK and trial.cost > best.cost + margin * max(1, 1e-6 * best.cost):
        return False
    _copy_decisions(search.problem, search.trial, search.best)
    return True


@kernel
def _copy_decisions(problem: Problem, origin: State, target: State) -> None:
    target.totals = origin.totals
    for index in range(origin.totals.ship_slots):
        target.ships[index] = origin.ships[index]
    for index in range(origin.totals.voyage_slots):
        target.voyages[index] = origin.voyages[index]
    for index in range(origin.totals.call_slots):
        target.calls[index] = origin.calls[index]
    for index in range(origin.totals.part_slots):
        target.parts[index] = origin.parts[index]
