"""Upper bounds on what a route's sources can earn."""

import math

from models.proof.kernels.records import SLACK, Loading, Prices, Problem
from models.proof.kernels.route import could_load
from models.search.compiler import inlined, kernel

_TANGENTS = 12
_PRICE_ROUNDS = 10
_STEPS_A_PASS = 3  # what a pass over the sources, or a row of the knapsack, counts as


@kernel
def fractional_bound(problem: Problem, loading: Loading, enough: float) -> float:
    """For `best_lane`, with sources divisible. It is convex in the price of a TEU, which is left set."""
    capacity_teu = problem.vessels[loading.vessel].capacity_teu + SLACK
    price, bound = loading.teu_price, math.inf
    # The tangents on each side of the least. Taking nothing gives the first rising one.
    rising_base, rising_slope, falling_base, falling_slope = 0.0, capacity_teu, 0.0, 0.0
    for _ in range(_TANGENTS):
        loading.steps += _STEPS_A_PASS
        base, slope = 0.0, capacity_teu
        for source in range(problem.source_count):
            profit, teu = loading.best_lane[source], problem.teu[source]
            pays = profit > price * teu
            base += profit if pays else 0.0
            slope -= teu if pays else 0.0
        if base + price * slope < bound:
            bound, loading.teu_price = base + price * slope, price
        if bound <= enough or (slope >= 0 and price == 0):
            break
        if slope >= 0:
            rising_base, rising_slope = base, slope
        else:
            falling_base, falling_slope = base, slope
        crossing = 0.0
        if falling_slope:
            crossing = max((falling_base - rising_base) / (rising_slope - falling_slope), 0.0)
        if abs(crossing - price) <= 1e-9 * price:
            break
        price = crossing
    return bound


@kernel
def list_candidates(problem: Problem, prices: Prices, loading: Loading, margin: float) -> None:
    """The lanes that cost the fractional bound less than `margin`, most promising source first."""
    candidates, count = loading.candidates, 0
    unit_teu = problem.vessels[loading.vessel].unit_teu
    for source in range(problem.source_count):
        room_cost = loading.teu_price * problem.teu[source]
        least_profit = max(loading.best_lane[source], room_cost) - margin
        if loading.best_lane[source] <= least_profit:
            continue
        calls, surplus = 0, -math.inf
        for place in range(loading.call_count):
            port = loading.calls[place].port
            profit = prices.profit[port, source]
            # A source that loses money can still be needed, to give a call something to handle.
            wanted = profit > 0 or problem.ports[port].import_teu == 0
            if wanted and profit > least_profit and could_load(problem, loading, source, place):
                calls, surplus = calls | 1 << place, max(surplus, profit - room_cost)
        if calls:
            slot, count = count, count + 1
            while slot and candidates[slot - 1].surplus < surplus:
                earlier, later = candidates[slot - 1], candidates[slot]
                later.source, later.calls = earlier.source, earlier.calls
                later.units, later.surplus = earlier.units, earlier.surplus
                slot -= 1
            candidate = candidates[slot]
            candidate.source, candidate.calls, candidate.surplus = source, calls, surplus
            candidate.units = int(problem.teu[source] / unit_teu)
    loading.candidate_count = count


@inlined
def room_units(problem: Problem, loading: Loading, loaded_teu: float) -> int:
    vessel = problem.vessels[loading.vessel]
    return int((vessel.capacity_teu + 2 * SLACK - loaded_teu) / vessel.unit_teu)


@inlined
def priced_profit(problem: Problem, prices: Prices, loading: Loading, source: int, place: int) -> float:
    call = loading.calls[place]
    return prices.profit[call.port, source] - call.teu_price * problem.teu[source] - call.source_price


@kernel
def fill_knapsack(problem: Problem, prices: Prices, loading: Loading) -> float:
    """With whole sources, and the limits charged for and not enforced. Returns what the limits pay back."""
    refund = 0.0
    for place in range(loading.call_count):
        loading.calls[place].teu_price = loading.calls[place].source_price = 0.0
    for number in range(loading.limit_count):
        limit = loading.limits[number]
        refund += limit.price * limit.most
        for place in range(loading.call_count):
            loading.calls[place].teu_price += limit.price * limit.per_teu[place]
            loading.calls[place].source_price += limit.price * limit.per_source[place]

    loading.steps += _STEPS_A_PASS * loading.candidate_count
    levels = room_units(problem, loading, 0.0) + 1
    last_row = loading.knapsack[loading.candidate_count, :]
    for room in range(levels):
        last_row[room] = 0.0
    for number in range(loading.candidate_count - 1, -1, -1):
        candidate = loading.candidates[number]
        profit, units = -math.inf, min(candidate.units, levels)
        for place in range(loading.call_count):
            if candidate.calls >> place & 1:
                here = priced_profit(problem, prices, loading, candidate.source, place)
                if here > profit:
                    profit, candidate.best_call = here, place
        row, without = loading.knapsack[number, :], loading.knapsack[number + 1, :]
        for room in range(units):
            row[room] = without[room]
        # Slices, since numba vectorises only loops whose indices it knows are not negative.
        row_on, without_on = row[units:], without[units:]
        for room in range(levels - units):
            row_on[room] = max(without_on[room], without[room] + profit)
    return refund


@kernel
def price_limits(problem: Problem, prices: Prices, loading: Loading) -> None:
    """Subgradient steps that aim the knapsack's bound at the profit to beat. The best prices are left set."""
    units, least, pace = room_units(problem, loading, 0.0), math.inf, 1.0
    for _ in range(_PRICE_ROUNDS):
        bound = fill_knapsack(problem, prices, loading) + loading.knapsack[0, units]
        if bound < least:
            least = bound
            for number in range(loading.limit_count):
                loading.limits[number].best_price = loading.limits[number].price
        else:
            pace *= 0.6
        norm = _measure_excess(problem, loading, units)
        if least <= loading.profit or norm == 0:
            break
        for number in range(loading.limit_count):
            limit = loading.limits[number]
            limit.price = max(limit.price + 1.5 * pace * (bound - loading.profit) * limit.excess / norm, 0.0)
    for number in range(loading.limit_count):
        loading.limits[number].price = loading.limits[number].best_price


@kernel
def _measure_excess(problem: Problem, loading: Loading, room: int) -> float:
    """Of the knapsack's best choice over each limit. Returns the sum of squares."""
    for number in range(loading.limit_count):
        loading.limits[number].excess = -loading.limits[number].most
    for first in range(loading.candidate_count):
        if loading.knapsack[first, room] > loading.knapsack[first + 1, room]:
            candidate = loading.candidates[first]
            room -= candidate.units
            teu, place = problem.teu[candidate.source], candidate.best_call
            for number in range(loading.limit_count):
                limit = loading.limits[number]
                limit.excess += limit.per_teu[place] * teu + limit.per_source[place]
    norm = 0.0
    for number in range(loading.limit_count):
        limit = loading.limits[number]
        if limit.excess > 0 or limit.price > 0:
            norm += limit.excess**2
    return norm
