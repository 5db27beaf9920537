"""The data that the kernels work on."""

from typing import Annotated, cast

import numpy as np

from core.scenario.parsing import MOST_ROWS
from models.search.compiler import Record, Table
from models.search.kernels.clock import Clock

MOST_PORTS, MOST_SOURCES, MOST_VESSELS = MOST_ROWS["ports"], MOST_ROWS["sources"], MOST_ROWS["vessels"]
MOST_STOPS = MOST_PORTS + MOST_SOURCES
NEAR_SOURCES = 40
POOL_COLUMNS = 1 << 16
POOL_STOPS = 32 * POOL_COLUMNS

# As numpy numbers, since numba compiles a kernel afresh for each Python constant that it is passed.
HUB = ZERO = cast(int, np.int64(0))
NONE = cast(int, np.int64(-1))

# Outside the kernels a voyage is a sequence of stops: a port, then the sources loaded there, and so on.
# Ports are numbered as in the network, and sources follow them. In a plan, the hub ends each voyage.


class Port(Record):
    import_teu: float  # 0 where no voyage can call
    open_h: float
    close_h: float
    call_hours: float
    hours_per_teu: float
    max_vessel_teu: float
    usable: bool


class Source(Record):
    teu: float
    deadline_h: float
    least_cost: float  # of its cheapest lane
    lane_count: int


class Vessel(Record):
    capacity_teu: float
    hours_per_nm: float
    cost_per_nm: float
    fixed_cost: float
    count: int


class Leg(Record):
    nm: float
    fee: float
    closed_h: float  # a closed leg counts as lateness, so that one penalty serves both


class Lane(Record):
    cost: float
    at_port_h: float


class Problem(Record):
    port_count: int
    source_count: int
    vessel_count: int
    timed: bool  # whether any voyage can be late
    free_share: float  # of the sources, those with a choice of ports
    lone_share: float  # of the ports, those that are only one source's choice, with no imports
    least_cost_per_nm: float
    ports: Annotated[Table[Port], MOST_PORTS]
    sources: Annotated[Table[Source], MOST_SOURCES]
    vessels: Annotated[Table[Vessel], MOST_VESSELS]  # smallest first
    legs: Annotated[Table[Leg], MOST_PORTS, MOST_PORTS]
    lanes: Annotated[Table[Lane], MOST_SOURCES, MOST_PORTS]
    lane_order: Annotated[Table[int], MOST_SOURCES, MOST_PORTS]  # a source's ports, cheapest first
    near_ports: Annotated[Table[int], MOST_PORTS, MOST_PORTS]  # feeders, nearest first
    near_sources: Annotated[Table[int], MOST_SOURCES, NEAR_SOURCES]
    stop_keys: Annotated[Table[int], MOST_STOPS]  # random numbers that sum to a column's key


class Call(Record):
    """A port's place in the plan. Out of every voyage, it may still hold sources that move with it."""

    voyage: int
    before: int
    after: int
    first_source: int
    export_teu: float
    ready_h: float
    due_h: float
    trucking: float
    # The most aboard, over what left the hub: up to arriving here, and from leaving here.
    rise_before_teu: float
    rise_after_teu: float


class Shipment(Record):
    """A source's place in the plan: a link in its port's list."""

    port: int
    next_source: int


class Voyage(Record):
    first: int  # HUB while the voyage is unused
    call_count: int
    vessel: int  # NONE while the voyage is unused
    nm: float
    import_teu: float
    export_teu: float
    peak_teu: float
    limit_teu: float  # the largest vessel that all its ports take
    due_h: float
    charges: float  # fees and trucking
    cost: float
    over_teu: float
    late_h: float
    held: bool  # keeps its vessel type for the rest of this step
    touched: bool  # changed in this step


class Totals(Record):
    cost: float
    left_teu: float
    left_count: int  # ports and sources
    over_teu: float
    late_h: float
    extra_vessels: float


class State(Record):
    """A whole plan, which may break the rules on capacity, time and fleet size."""

    totals: Totals
    slots: int  # no voyage at or past this index is in use
    used: Annotated[Table[int], MOST_VESSELS]
    calls: Annotated[Table[Call], MOST_PORTS]
    shipments: Annotated[Table[Shipment], MOST_SOURCES]
    voyages: Annotated[Table[Voyage], MOST_PORTS]


class Weights(Record):
    """What a unit of each of the `Totals` adds to a plan's value."""

    left_teu: float
    over_teu: float
    late_h: float
    extra_vessels: float


class Queue(Record):
    size: int
    items: Annotated[Table[int], MOST_STOPS]
    ranks: Annotated[Table[float], MOST_STOPS]


class Column(Record):
    key: int
    vessel: int
    cost: float
    plan_value: float  # of the best plan that it was seen in
    start: int  # of its stops
    end: int


class Pool(Record):
    """Legal voyages met on the way: the cheapest for each vessel type and set of ports and sources."""

    column_count: int
    stop_count: int
    columns: Annotated[Table[Column], POOL_COLUMNS]
    buckets: Annotated[Table[int], 2 * POOL_COLUMNS]  # a column's index + 1, by its key
    stops: Annotated[Table[np.int16], POOL_STOPS]


class Dice(Record):
    state: np.uint64


class Search(Record):
    """All that one thread needs."""

    problem: Problem
    trial: State  # the plan being changed
    current: State
    best: State  # the best legal plan since the last restart
    weights: Weights
    broken_steps: Totals  # how many steps of this stretch ended with each rule broken
    ports_to_place: Queue
    sources_to_place: Queue
    pool: Pool
    dice: Dice
    clock: Clock
    steps_taken: int  # in the last stretch, which the clock may have cut short
