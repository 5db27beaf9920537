"""The data that exact pricing works on. A route is a vessel type and its calls; a voyage adds the sources."""

from typing import Annotated

from core.network import EPS
from core.scenario.parsing import MOST_ROWS
from models.search.compiler import Record, Table
from models.search.kernels.clock import Clock

MOST_PORTS = 63  # a set of ports is the bits of one integer
MOST_SOURCES = 400
MOST_VESSELS = MOST_ROWS["vessels"]
MOST_LIMITS = 48
MOST_TRIPLES = 256
MOST_FOUND = 2048
FOUND_USES = 48 * MOST_FOUND
CEILINGS = 3
# The grids of the tables. Amounts are rounded in the voyage's favour, so a coarse grid only prunes less.
LOAD_LEVELS, IMPORT_LEVELS, TIME_LEVELS = 256, 40, 32
SLACK = 1.001 * EPS  # a little more than the evaluator allows, so that rounding loses no legal voyage


class Port(Record):
    import_teu: float
    open_h: float
    close_h: float
    stay_hours: float  # with no exports
    hours_per_teu: float


class Vessel(Record):
    capacity_teu: float
    unit_teu: float  # of the knapsack's grid
    leg_hours: Annotated[Table[float], MOST_PORTS, MOST_PORTS]
    out_hours: Annotated[Table[float], MOST_PORTS]  # the fastest way from the hub


class Problem(Record):
    port_count: int
    source_count: int
    vessel_count: int
    first_h: float  # of the grid of times
    unit_hours: float
    ports: Annotated[Table[Port], MOST_PORTS]
    vessels: Annotated[Table[Vessel], MOST_VESSELS]
    teu: Annotated[Table[float], MOST_SOURCES]
    deadline_h: Annotated[Table[float], MOST_SOURCES]
    at_port_h: Annotated[Table[float], MOST_PORTS, MOST_SOURCES]


class LegPrices(Record):
    """By destination and origin, since routes grow backwards. A closed leg costs infinity."""

    cost: Annotated[Table[float], MOST_PORTS, MOST_PORTS]
    origins: Annotated[Table[int], MOST_PORTS, MOST_PORTS]  # by destination, cheapest first


class Ceiling(Record):
    """No route's sources earn more than `base` and the `by_port` of its calls."""

    base: float
    by_port: Annotated[Table[float], MOST_PORTS]


class Prices(Record):
    """Costs less the master's duals."""

    legs: Annotated[Table[LegPrices], MOST_VESSELS]
    profit: Annotated[Table[float], MOST_PORTS, MOST_SOURCES]  # of a lane; minus infinity if it is closed
    ceilings: Annotated[Table[Ceiling], MOST_VESSELS, CEILINGS]
    triple_count: int
    triple_ports: Annotated[Table[int], MOST_TRIPLES]
    triple_fee: Annotated[Table[float], MOST_TRIPLES]  # for calling at two or more of the three


class Call(Record):
    port: int
    leg_hours: float  # to the next stop
    earliest_h: float  # to start work, with no exports on the route
    leave_by_h: float
    room_teu: float  # for exports on leaving
    # as the sources are chosen
    loaded_teu: float
    ready_h: float
    first_candidate: int  # at a call with no imports
    # what the limits' prices charge here
    teu_price: float
    source_price: float


class Limit(Record):
    """A linear rule that every legal loading of the route obeys, by call."""

    per_teu: Annotated[Table[float], MOST_PORTS]
    per_source: Annotated[Table[float], MOST_PORTS]
    most: float
    price: float
    best_price: float
    excess: float


class Candidate(Record):
    """A source that may be worth loading."""

    source: int
    calls: int  # where, as bits
    units: int
    surplus: float
    best_call: int  # under the limits' prices
    aboard: int


class Pick(Record):
    """One level of the search for a loading: the source that it has loaded, and the totals with it."""

    candidate: int
    call: int
    own_call: int  # at a level that chooses a call's first source
    ready_before_h: float
    teu: float
    due_h: float
    profit: float
    priced_profit: float


class Loading(Record):
    """One route, and the search for its most profitable sources."""

    vessel: int
    call_count: int
    calls: Annotated[Table[Call], MOST_PORTS]
    back_h: float  # with no exports
    teu_price: float  # of the fractional knapsack; the last route's is a good guess for the next
    best_lane: Annotated[Table[float], MOST_SOURCES]
    limit_count: int
    limits: Annotated[Table[Limit], MOST_LIMITS]
    candidate_count: int
    candidates: Annotated[Table[Candidate], MOST_SOURCES]
    knapsack: Annotated[Table[float], MOST_SOURCES + 1, LOAD_LEVELS + 8]  # by first candidate and room
    picks: Annotated[Table[Pick], MOST_SOURCES + 2]
    steps: int  # of all the pricing so far, each about as long as trying one leg
    clock: Clock
    # the result
    profit: float  # of the best loading, or the profit to beat while there is none
    chosen_count: int  # NONE while there is none
    chosen_sources: Annotated[Table[int], MOST_SOURCES]
    chosen_ports: Annotated[Table[int], MOST_SOURCES]


class Step(Record):
    """The end of a route, from this port on."""

    port: int
    tried: int  # of the ports that may come before
    ports: int  # as bits
    last_step: int  # at which to give up on it
    import_teu: float
    latest_h: float  # to start work
    cost: float
    most_profit: Annotated[Table[float], CEILINGS]  # under each ceiling


class Way(Record):
    """The least that the start of a route can cost, by the time that it must end and its imports.

    The ceiling on its calls' profit is taken off.
    """

    cost: Annotated[Table[float], TIME_LEVELS, IMPORT_LEVELS + 1]


class Found(Record):
    """Voyages as the legs and lanes that they use, numbered as in `models.proof.uses`."""

    count: int
    ends: Annotated[Table[int], MOST_FOUND + 1]
    uses: Annotated[Table[int], FOUND_USES]


class Pricer(Record):
    problem: Problem
    prices: Prices
    loading: Loading
    ways: Annotated[Table[Way], CEILINGS, MOST_PORTS]
    tolerance: float  # a voyage is of no interest unless its reduced cost is below minus this
    most_steps: int  # for one vessel type and last port
    most_loading_steps: int  # for one route
    # where the search stands
    vessel: int
    last_port: int
    depth: int
    path: Annotated[Table[Step], MOST_PORTS + 1]
    bar: float  # the reduced cost to beat
    # the result
    least: Annotated[Table[float], MOST_PORTS]  # by last port: no voyage has a lower reduced cost
    found: Found
    cut_short: bool
