"""Stage 1: send each source to a port, with no thought for the voyages."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyomo.environ as pyo

from core.arrays import Ints
from core.network import EPS, HUB
from models.highs import solve_pyomo
from models.search.budget import Deadline
from models.search.layout import Layout
from models.search.penalties import left_teu_price

NO_PORT = -1
_MOST_LANES = 6000  # beyond this, each source keeps only its cheapest, so that the model stays small
_MOST_NODES = 200


def allocate(layout: Layout, gamma: float, seed: int, deadline: Deadline) -> Ints:
    """The port of each source, or NO_PORT. A greedy allocation stands in if the time runs out."""
    ports = nearest_with_room(layout)
    if not layout.lane_count.any() or not deadline.remaining_s():
        return ports
    model = _build(layout, gamma, ports)
    settings = {"mip_max_nodes": _MOST_NODES}
    if (
        solve_pyomo(model, deadline.remaining_s, seed=seed, warm_start=True, settings=settings).values
        is not None
    ):
        ports[:] = NO_PORT
        for (source, port), send in model.send.items():
            if send.value > 0.5:
                ports[source] = port
    return ports


def nearest_with_room(layout: Layout) -> Ints:
    """The largest source first, each to the cheapest port with room."""
    teu, room_teu = layout.network.export_teu, layout.largest_teu.copy()
    ports = np.full(len(teu), NO_PORT)
    for source in np.argsort(-teu, kind="stable"):
        cost = np.where(room_teu + EPS >= teu[source], layout.lane_cost[source], np.inf)
        if np.isfinite(cost.min()):
            ports[source] = cost.argmin()
            room_teu[ports[source]] -= teu[source]
    return ports


def _build(layout: Layout, gamma: float, start: Ints) -> Any:
    network, teu = layout.network, layout.network.export_teu
    lanes_each = max(_MOST_LANES // layout.source_count, 8)
    ports_of, sources_of = defaultdict(list), defaultdict(list)
    for source, costs in enumerate(layout.lane_cost):
        cheapest = np.argsort(costs, kind="stable")[: min(lanes_each, layout.lane_count[source])]
        for port in sorted({*cheapest.tolist(), int(start[source])} - {NO_PORT}):
            ports_of[source].append(port)
            sources_of[port].append(source)
    # A port with imports is in use whatever is decided, so only the others have a price.
    reach_cost = network.nm[HUB] * network.cost_per_nm[layout.vessels].min() * (network.import_teu == 0)

    model = pyo.ConcreteModel()
    lanes = [(source, port) for source, ports in ports_of.items() for port in ports]
    model.send = pyo.Var(
        lanes, within=pyo.Binary, initialize=lambda _, source, port: int(start[source] == port)
    )
    model.leave = pyo.Var(list(ports_of), bounds=(0, 1))
    model.use = pyo.Var(list(sources_of), within=pyo.Binary, initialize=lambda _, port: int(port in start))

    def one_port(model: Any, source: int) -> Any:
        return sum(model.send[source, port] for port in ports_of[source]) + model.leave[source] == 1

    def fits_largest_vessel(model: Any, port: int) -> Any:
        exports = sum(teu[source] * model.send[source, port] for source in sources_of[port])
        return exports <= layout.largest_teu[port] * model.use[port]

    def only_ports_in_use(model: Any, source: int, port: int) -> Any:
        return model.send[source, port] <= model.use[port] if reach_cost[port] else pyo.Constraint.Skip

    model.one_port = pyo.Constraint(list(ports_of), rule=one_port)
    model.fits_largest_vessel = pyo.Constraint(list(sources_of), rule=fits_largest_vessel)
    model.only_ports_in_use = pyo.Constraint(lanes, rule=only_ports_in_use)
    model.cost = pyo.Objective(
        expr=gamma * sum(layout.lane_cost[lane] * model.send[lane] for lane in lanes)
        + (1 - gamma) * sum(reach_cost[port] * model.use[port] for port in sources_of)
        + left_teu_price(layout) * sum(teu[source] * model.leave[source] for source in ports_of)
    )
    return model
