"""The voyages of good plans, kept as columns for the master."""

import numpy as np

from models.search.compiler import Table, inlined, kernel
from models.search.kernels.records import NONE
from models.week.kernels.records import POOL_COLUMNS, POOL_LOADS, Load, Search, State
from models.week.kernels.ships import voyage_cost

_TIMES_APART = 40  # in the horizon: twins that start closer together than one of these are one column


@inlined
def write_voyage(plan: State, index: int, loads: Table[Load], count: int) -> int:
    """From that row on. Returns the row after its last."""
    voyage = plan.voyages[index]
    call = voyage.first_call
    while call != NONE:
        part = plan.calls[call].first_part
        while part != NONE:
            load = loads[count]
            load.ship, load.vessel, load.voyage = voyage.ship, plan.ships[voyage.ship].vessel, index
            load.call, load.port, load.origin = call, plan.calls[call].port, voyage.origin
            load.cargo, load.teu = plan.parts[part].cargo, plan.parts[part].teu
            load.load_h, load.end_h = max(voyage.free_h, voyage.ready_h), voyage.end_h
            count, part = count + 1, plan.parts[part].after
        call = plan.calls[call].after
    return count


@kernel
def collect(search: Search, index: int, plan_value: float) -> None:
    """Of twins the cheapest stays, or else the shortest."""
    problem, plan, pool = search.problem, search.trial, search.pool
    voyage = plan.voyages[index]
    kind, load_h = plan.ships[voyage.ship].vessel, max(voyage.free_h, voyage.ready_h)
    key = _scatter(int(load_h * problem.timed * _TIMES_APART / problem.horizon_h) * 1009 + kind)
    cost, size, call = voyage_cost(problem.vessels[kind], voyage), 0, voyage.first_call
    while call != NONE:
        at = plan.calls[call].first_part
        while at != NONE:
            part = plan.parts[at]
            key += _scatter((part.cargo + 1 << 32) + int(part.teu * 64))
            cost += part.teu * problem.lanes[part.lane].price + problem.cargo[part.cargo].split_cost
            size, at = size + 1, part.after
        call = plan.calls[call].after
    if pool.column_count == POOL_COLUMNS or pool.load_count + size > POOL_LOADS:
        return
    bucket = key & 4 * POOL_COLUMNS - 1
    while pool.buckets[bucket] and pool.columns[pool.buckets[bucket] - 1].key != key:
        bucket = bucket + 1 & 4 * POOL_COLUMNS - 1
    if not pool.buckets[bucket]:
        pool.column_count += 1
        pool.buckets[bucket] = pool.column_count
        column = pool.columns[pool.column_count - 1]
        column.key, column.cost, column.plan_value = key, np.inf, plan_value
    column = pool.columns[pool.buckets[bucket] - 1]
    if (cost < column.cost - 1e-6) or (cost < column.cost + 1e-6 and plan_value < column.plan_value):
        if cost < column.cost - 1e-6:
            column.start = pool.load_count
            column.end = pool.load_count = write_voyage(plan, index, pool.loads, pool.load_count)
        column.vessel, column.cost, column.load_h, column.end_h = kind, cost, load_h, voyage.end_h
    column.plan_value = min(column.plan_value, plan_value)


@inlined
def _scatter(number: int) -> int:
    bits = np.uint64(number) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
    return int(np.int64(bits ^ bits >> np.uint64(32)))
