"""Collect legal voyages as columns for the master."""

from models.search.compiler import kernel
from models.search.kernels.records import HUB, NONE, POOL_COLUMNS, POOL_STOPS, Search, Voyage
from models.search.kernels.voyages import SLACK


@kernel
def collect_touched(search: Search, plan_value: float) -> None:
    for index in range(search.trial.slots):
        if search.trial.voyages[index].touched:
            collect(search, search.trial.voyages[index], plan_value)


@kernel
def collect(search: Search, voyage: Voyage, plan_value: float) -> None:
    """Add a voyage of the trial plan, unless it is illegal, known, or the pool is full."""
    problem, plan, pool = search.problem, search.trial, search.pool
    room = POOL_STOPS - pool.stop_count - problem.port_count - problem.source_count
    if (
        voyage.first == HUB
        or voyage.over_teu + voyage.late_h > 0
        or pool.column_count == POOL_COLUMNS
        or room < 0
    ):
        return
    key, end, port = voyage.vessel, pool.stop_count, voyage.first
    while port != HUB:
        pool.stops[end] = port
        key, end, source = key + problem.stop_keys[port], end + 1, plan.calls[port].first_source
        while source != NONE:
            pool.stops[end] = problem.port_count + source
            key, end = key + problem.stop_keys[problem.port_count + source], end + 1
            source = plan.shipments[source].next_source
        port = plan.calls[port].after

    bucket = key % (2 * POOL_COLUMNS)
    while pool.buckets[bucket] and pool.columns[pool.buckets[bucket] - 1].key != key:
        bucket = (bucket + 1) % (2 * POOL_COLUMNS)
    if not pool.buckets[bucket]:
        column = pool.columns[pool.column_count]
        column.key, column.vessel, column.cost, column.plan_value = (
            key,
            voyage.vessel,
            voyage.cost,
            plan_value,
        )
        column.start, column.end, pool.stop_count = pool.stop_count, end, end
        pool.column_count = pool.buckets[bucket] = pool.column_count + 1
        return
    column = pool.columns[pool.buckets[bucket] - 1]
    column.plan_value = min(column.plan_value, plan_value)
    if voyage.cost < column.cost - SLACK:
        column.cost = voyage.cost
        for offset in range(column.end - column.start):
            pool.stops[column.start + offset] = pool.stops[pool.stop_count + offset]
