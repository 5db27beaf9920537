"""The data that the kernels work on. Lists are linked by index, and NONE ends them."""

from typing import Annotated

import numpy as np

from core.network import EPS
from core.scenario.limits import MOST_CALLS, MOST_PARTS, MOST_REPEATS, MOST_VOYAGES
from core.scenario.parsing import MOST_ROWS
from models.search.compiler import Record, Table
from models.search.kernels.clock import Clock
from models.search.kernels.records import Dice

MOST_PORTS = MOST_ROWS["ports"]
MOST_CARGO = MOST_PORTS + MOST_ROWS["sources"]
MOST_LANES = MOST_CARGO * MOST_PORTS
MOST_VESSELS = MOST_ROWS["vessels"] + 2 * MOST_VOYAGES  # locks add one for each gap in a ship's week
MOST_SPANS = MOST_REPEATS + 4 * MOST_ROWS["calendar"] + 4 * MOST_PORTS
NEAR_CARGO = 48
POOL_COLUMNS, POOL_LOADS = 2**15, 2**18
WATCH_H, WATCHES = 8.0, 1100  # a port's spans are indexed by the watch, for a year

SLACK = EPS / 2  # half the evaluator's allowance, so that rounding never makes the two disagree
FAR_H = 1e14  # stands for no limit, so that what takes for ever is still too late

FRESH, TORN = -2, -3  # imports that are still at the hub, and cargo that cannot travel together
ORIGIN_BITS = 62
MOVES = SKELETON, OPENING, RELATED, VOYAGE, RESEAT, RETYPE, SHIP, THIN, STRINGS = range(9)


class Span(Record):
    from_h: float
    to_h: float


class Port(Record):
    open_h: float
    last_start_h: float  # the last working moment of its window
    call_hours: float
    hours_per_teu: float
    max_vessel_teu: float
    least_fee: float
    max_calls: int
    own_cargo: int  # its imports, where they must land if it is called; else NONE
    first_user: int  # in `Problem.users`
    user_count: int
    last_span: int  # NONE if it always works


class Cargo(Record):
    """A source, or a port's own imports."""

    teu: float
    split_teu: float
    tonnes_per_teu: float
    bare_tonnes: float  # of a source of 0 TEU
    ready_h: float
    deadline_h: float
    split_cost: float
    worth: float  # a TEU of it that is left counts as so many; 1 at the lowest priority
    road_price: float  # a TEU; infinite where it may not go by road
    first_lane: int
    lane_count: int
    aboard: int  # the vessel that has it aboard already, on its first voyage; else NONE
    is_import: bool


class Lane(Record):
    port: int
    price: float  # a TEU, with handling
    ready_h: float  # an export is at the port
    due_h: float  # an import's call must end
    # In a re-plan that avoids changes: a bit for each `origin` that it used, and the price of any other.
    origins: int
    stray_price: float


class Vessel(Record):
    kind: int  # its own index
    capacity_teu: float
    capacity_tonnes: float
    hours_per_nm: float
    cost_per_nm: float
    fixed_cost: float
    hire_cost: float
    favour: float  # the share of these costs that a young search is let off
    free_h: float
    home_by_h: float
    empty_by_h: float
    count: int
    max_voyages: int


class Leg(Record):
    nm: float
    fee: float
    closed_h: float  # infinite for a leg that is not allowed


class Origin(Record):
    """A voyage of the plan that a re-plan stays close to."""

    ship: int
    vessel: int
    earliest_end_h: float
    latest_end_h: float


class Problem(Record):
    port_count: int
    cargo_count: int
    vessel_count: int
    horizon_h: float
    lands_by_deadline: int
    timed: int  # whether any voyage can be late
    lands_imports: int  # whether any port has an `own_cargo`
    has_aboard: int  # whether any cargo has an `aboard`
    change_cost: float
    least_fixed_cost: float
    least_cost_per_nm: float
    ports: Annotated[Table[Port], MOST_PORTS]
    cargo: Annotated[Table[Cargo], MOST_CARGO]
    vessels: Annotated[Table[Vessel], MOST_VESSELS]
    origins: Annotated[Table[Origin], MOST_VOYAGES]
    legs: Annotated[Table[Leg], MOST_PORTS, MOST_PORTS]
    near_ports: Annotated[Table[int], MOST_PORTS, MOST_PORTS]  # feeders, nearest first
    near_cargo: Annotated[Table[int], MOST_CARGO, NEAR_CARGO]
    watch_spans: Annotated[Table[int], MOST_PORTS, WATCHES]  # the first span that has not ended by then
    spans: Annotated[Table[Span], MOST_SPANS]  # each port's between two infinite ones
    lanes: Annotated[Table[Lane], MOST_LANES]  # each cargo's, cheapest first
    users: Annotated[Table[int], MOST_LANES]  # each port's cargo, whichever likes it best first


class Part(Record):
    teu: float
    cargo: int
    lane: int
    call: int
    after: int  # in its call, or among the unused
    sibling: int  # of the same cargo


class Fate(Record):
    """How a cargo travels. What is in no part goes by road if it may, and is otherwise left."""

    rest_teu: float
    cost: float
    first_part: int
    part_count: int


class Call(Record):
    voyage: int
    port: int
    before: int
    after: int  # in its voyage, or among the unused
    sibling: int  # at the same port
    first_part: int
    stale: int  # it has lost a part since these were added up
    handled_teu: float
    off_teu: float
    off_tonnes: float
    gain_tonnes: float
    export_count: int
    tied: int
    ready_h: float
    due_h: float
    hub_ready_h: float
    hub_due_h: float
    leave_h: float  # infinite once a rule on time is broken
    latest_h: float  # to arrive, for the rest of the ship's week to hold
    # The most aboard up to arriving, and from leaving.
    teu_before: float
    teu_after: float
    tonnes_before: float
    tonnes_after: float


class Voyage(Record):
    ship: int  # NONE while unused
    before: int
    after: int  # on its ship, or among the unused
    first_call: int
    last_call: int
    call_count: int
    export_count: int
    origin: int  # the voyage of the former plan that it stands for, or NONE
    tied: int  # by what it carries: NONE, FRESH, TORN, or the vessel whose first voyage it must be
    timed_for: int  # the vessel for which its times hold
    nm: float
    fees: float
    import_teu: float
    export_teu: float
    peak_teu: float
    peak_tonnes: float
    limit_teu: float  # the largest vessel that all its ports take
    ready_h: float  # its imports are at the hub
    due_h: float
    free_h: float
    depart_h: float
    end_h: float
    latest_free_h: float
    latest_depart_h: float
    latest_back_h: float
    latest_end_h: float
    stale: bool  # its calls or parts have changed since it was added up


class Ship(Record):
    vessel: int  # NONE while unused
    first_voyage: int
    voyage_count: int
    cost: float
    rebate: float
    stale: bool
    broken: bool


class Berth(Record):
    """The calls at one port."""

    first_call: int
    call_count: int


class Totals(Record):
    cost: float
    rebate: float  # of hire, while the search is young
    left_teu: float
    left_count: int
    # Of each table, the rows ever used, and the first of those that is free again.
    part_slots: int
    call_slots: int
    voyage_slots: int
    ship_slots: int
    free_part: int
    free_call: int
    free_voyage: int


class State(Record):
    """A whole plan. Between steps it breaks no rule."""

    totals: Totals
    used: Annotated[Table[int], MOST_VESSELS]
    berths: Annotated[Table[Berth], MOST_PORTS]
    fates: Annotated[Table[Fate], MOST_CARGO]
    ships: Annotated[Table[Ship], MOST_VOYAGES]
    voyages: Annotated[Table[Voyage], MOST_VOYAGES]
    calls: Annotated[Table[Call], MOST_CALLS]
    parts: Annotated[Table[Part], MOST_PARTS]


class Marks(Record):
    """A set of indices, in the order of their coming."""

    size: int
    items: Annotated[Table[int], MOST_PARTS]
    has: Annotated[Table[np.uint8], MOST_PARTS]


class Changes(Record):
    """The rows in which the trial plan may differ from the current one."""

    berths: Marks
    fates: Marks
    ships: Marks
    voyages: Marks
    calls: Marks
    parts: Marks


class Weights(Record):
    left_teu: float
    left_count: float  # for each cargo of which something is left
    rebate: float  # a ship of n voyages is let off this share of its hire, to the power n
    slope: float  # an empty voyage is let off this share of its fixed cost, and a fuller one less
    haste: float  # with a fleet that is short of time, sailing counts this share dearer


class Mix(Record):
    """The moves that suit a network."""

    up_to: Annotated[Table[float], len(MOVES)]  # the moves' shares, added up
    size: float  # the cargo that one takes out, on average
    keep: float  # the share of steps that keep emptied calls open
    seat: float  # the share after which changed voyages look for a cheaper ship
    economises: int  # whether changed ships look for a cheaper type


class Place(Record):
    """Where some cargo could go: into a call, or a new one, on a voyage, or a new one, of a ship."""

    rate: float  # cost a TEU
    teu: float
    lane: int
    call: int
    before: int  # the call, or for a new voyage the voyage, that it follows
    voyage: int
    ship: int
    vessel: int


class Quest(Record):
    """The search for one cargo's place."""

    cargo: int
    teu: float
    size_teu: float  # the same, but never 0
    least_teu: float  # of a piece
    odd_teu: float  # over a whole number of units
    least_price: float
    split_cost: float
    whole_rate: float  # of the best place for all of it
    hope: float  # the share of a new voyage's cost that this cargo is to bear, at least
    best: Place


class Listed(Record):
    """A voyage that may have a place for the quest's cargo."""

    voyage: int
    vessel: int
    room_teu: float  # at most


class Load(Record):
    """One part, as plans are exchanged. Rows of one ship, voyage and call are together and in order."""

    ship: int
    vessel: int
    voyage: int
    call: int
    port: int
    cargo: int
    teu: float
    origin: int
    load_h: float  # the voyage's loading may start
    end_h: float


class Column(Record):
    """A voyage of a good plan, at the time it sailed there."""

    key: int  # equal for voyages that carry the same on the same type, at about the same time
    start: int  # in `Pool.loads`
    end: int
    vessel: int
    cost: float  # with its lanes
    load_h: float
    end_h: float
    plan_value: float  # of the best plan that it was seen in


class Pool(Record):
    column_count: int
    load_count: int
    buckets: Annotated[Table[int], 4 * POOL_COLUMNS]  # by key; a column's index and 1, or 0
    columns: Annotated[Table[Column], POOL_COLUMNS]
    loads: Annotated[Table[Load], POOL_LOADS]


class Search(Record):
    """All that one thread needs."""

    trial: State  # the plan being changed
    current: State
    best: State  # since the last restart
    changes: Changes
    queue: Marks  # the cargo to be placed
    ranks: Annotated[Table[float], MOST_CARGO]
    resting: Marks  # the current plan's cargo that is not all afloat, and some that was
    ruined: Marks  # voyages
    quest: Quest
    listed: Annotated[Table[Listed], MOST_VOYAGES + 1]
    place: Place  # the one being tried
    blank: Voyage  # stands for a new voyage while its times are tried
    weights: Weights
    mix: Mix
    dice: Dice
    clock: Clock
    steps_taken: int
    short_steps: int  # of this stretch, those that ended leaving more than the best plan
    pool: Pool
    problem: Problem
