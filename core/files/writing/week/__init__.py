"""A format 2 plan's sheets from Voyages to Costs. `core.files.layout` says which cells are read back."""

from core.files.writing.table import Table
from core.files.writing.week import cargo, costs, past, sailings
from core.network import Network
from core.plan.schedule import Schedule


def week_tables(network: Network, schedule: Schedule) -> list[Table]:
    tables = (sailings.voyages, sailings.timetable, cargo.load_list, cargo.orders, cargo.by_road, costs.costs)
    so_far = [past.so_far(network, schedule, schedule.plan.past)] if schedule.plan.past else []
    return [*(table(network, schedule) for table in tables), *so_far]
