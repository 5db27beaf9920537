"""The most profitable sources for one route, under all the rules."""

import math

from models.proof.kernels.knapsack import (
    fill_knapsack,
    fractional_bound,
    list_candidates,
    price_limits,
    priced_profit,
    room_units,
)
from models.proof.kernels.records import Loading, Pick, Prices, Problem
from models.proof.kernels.route import is_legal, time_route, write_limits
from models.search.compiler import inlined, kernel
from models.search.kernels.clock import is_late
from models.search.kernels.records import HUB, NONE, ZERO

_FIRST_STEPS = 400  # most routes are settled in these, with no need to price their limits


@kernel
def load_route(problem: Problem, prices: Prices, loading: Loading, to_beat: float, most_steps: int) -> float:
    """Looks for a loading that earns more than `to_beat`. Returns a profit that no loading exceeds."""
    loading.profit, loading.chosen_count = to_beat, NONE
    best_lane, first_row = loading.best_lane, prices.profit[loading.calls[0].port, :]
    for source in range(problem.source_count):
        best_lane[source] = first_row[source]
    for place in range(1, loading.call_count):
        row = prices.profit[loading.calls[place].port, :]
        for source in range(problem.source_count):
            best_lane[source] = max(best_lane[source], row[source])
    bound = fractional_bound(problem, loading, to_beat)
    if bound <= to_beat:
        return to_beat

    time_route(problem, loading)
    list_candidates(problem, prices, loading, bound - to_beat)
    loading.limit_count = 0
    if _search(problem, prices, loading, loading.steps + _FIRST_STEPS) <= loading.profit:
        return loading.profit
    write_limits(problem, loading)
    price_limits(problem, prices, loading)
    return _search(problem, prices, loading, loading.steps + most_steps)


@kernel
def _search(problem: Problem, prices: Prices, loading: Loading, last_step: int) -> float:
    """Depth first, a source at each level, pruned by the knapsack. Returns a bound on the profit.

    A call must handle something, so the first levels choose the first source of each call with no imports.
    """
    refund = fill_knapsack(problem, prices, loading)
    picks, depth, first_sources = loading.picks, 1, _clear(problem, loading)
    root = picks[0]
    root.teu, root.profit, root.priced_profit, root.due_h = 0.0, 0.0, refund, problem.ports[HUB].close_h
    if not first_sources:
        _keep_if_best(loading, ZERO)
    picks[1].candidate, picks[1].call = 0, NONE
    while depth and loading.steps < last_step and not is_late(loading.clock):
        if _pick_next(problem, prices, loading, picks[depth - 1], picks[depth], depth <= first_sources):
            if depth >= first_sources:
                _keep_if_best(loading, depth)
            picks[depth + 1].candidate = picks[depth].candidate + 1 if depth > first_sources else 0
            picks[depth + 1].call = NONE
            depth += 1
        else:
            depth -= 1
            if depth:
                _unload(problem, loading, picks[depth])
    root_bound = refund + loading.knapsack[0, room_units(problem, loading, 0.0)]
    return max(root_bound if depth else -math.inf, loading.profit)


@inlined
def _clear(problem: Problem, loading: Loading) -> int:
    """Unload everything, and give each call with no imports a level. Returns how many those are."""
    for number in range(loading.candidate_count):
        loading.candidates[number].aboard = 0
    levels = 0
    for place in range(loading.call_count):
        call = loading.calls[place]
        call.loaded_teu, call.ready_h, call.first_candidate = 0.0, 0.0, NONE
        if problem.ports[call.port].import_teu == 0:
            levels += 1
            loading.picks[levels].own_call = place
    return levels


@inlined
def _pick_next(
    problem: Problem, prices: Prices, loading: Loading, before: Pick, pick: Pick, is_first: bool
) -> bool:
    """Move this level on to its next lane that is legal and may lead to a better loading."""
    room, needed = room_units(problem, loading, before.teu), loading.profit - before.priced_profit
    open_calls = 1 << pick.own_call if is_first else -1
    while pick.candidate < loading.candidate_count:
        if not is_first and loading.knapsack[pick.candidate, room] <= needed:
            return False
        candidate = loading.candidates[pick.candidate]
        loading.steps += 1
        if candidate.units <= room and not candidate.aboard:
            # After a first source, any candidate may still follow.
            rest = loading.knapsack[0 if is_first else pick.candidate + 1, room - candidate.units]
            for place in range(pick.call + 1, loading.call_count):
                profit = priced_profit(problem, prices, loading, candidate.source, place)
                if (
                    (candidate.calls & open_calls) >> place & 1
                    and profit + rest > needed
                    and (is_first or pick.candidate > loading.calls[place].first_candidate)
                ):
                    pick.call, pick.priced_profit = place, before.priced_profit + profit
                    _load(problem, prices, loading, before, pick)
                    if is_legal(problem, loading, pick.due_h):
                        if is_first:
                            loading.calls[place].first_candidate = pick.candidate
                        return True
                    _unload(problem, loading, pick)
        pick.candidate, pick.call = pick.candidate + 1, NONE
    return False


@inlined
def _load(problem: Problem, prices: Prices, loading: Loading, before: Pick, pick: Pick) -> None:
    call, candidate = loading.calls[pick.call], loading.candidates[pick.candidate]
    source = candidate.source
    pick.teu = before.teu + problem.teu[source]
    pick.profit = before.profit + prices.profit[call.port, source]
    pick.due_h, pick.ready_before_h = min(before.due_h, problem.deadline_h[source]), call.ready_h
    call.loaded_teu += problem.teu[source]
    call.ready_h = max(call.ready_h, problem.at_port_h[call.port, source])
    candidate.aboard = 1


@inlined
def _unload(problem: Problem, loading: Loading, pick: Pick) -> None:
    call, candidate = loading.calls[pick.call], loading.candidates[pick.candidate]
    call.loaded_teu -= problem.teu[candidate.source]
    call.ready_h, candidate.aboard = pick.ready_before_h, 0


@kernel
def _keep_if_best(loading: Loading, depth: int) -> None:
    if loading.picks[depth].profit > loading.profit:
        loading.profit, loading.chosen_count = loading.picks[depth].profit, depth
        for level in range(depth):
            pick = loading.picks[level + 1]
            loading.chosen_sources[level] = loading.candidates[pick.candidate].source
            loading.chosen_ports[level] = loading.calls[pick.call].port
