"""PyVRP as an outside yardstick. It does not allocate, so sources go to the nearest port with room.

It has no deadline for each load and no hub stay that depends on the load. The tightest deadline applies to
every voyage and each loads as if full, so that its plans are legal.
"""

import math
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from core.network import HUB, Network
from core.plan import Call, Plan, Voyage
from models.search.layout import Layout
from models.two_stage.allocation import nearest_with_room

SCALE = 10_000  # PyVRP counts in integers
NEVER = 2**44


def solve_with_pyvrp(network: Network, seconds: float, seed: int) -> Plan | None:
    allocation = nearest_with_room(Layout(network))
    sources_at = [np.flatnonzero(allocation == port) for port in range(len(network.ports))]
    called = [port for port, sources in enumerate(sources_at) if len(sources) or network.import_teu[port]]
    vessels = np.flatnonzero(network.count >= 1)
    due_h = min(network.close_h[HUB], network.deadline_h.min(initial=math.inf))

    clients, vehicle_types = [], []
    distances: list[Any] = []
    durations: list[Any] = []
    for port in called:
        sources, import_teu = sources_at[port], network.import_teu[port]
        export_teu = network.export_teu[sources].sum()
        ready_h = network.at_port_h[sources, port].max(initial=network.open_h[port])
        client = pyvrp.Client(
            port,
            delivery=[up(import_teu)],
            pickup=[up(export_teu)],
            service_duration=up(
                network.call_hours[port] + (import_teu + export_teu) * network.hours_per_teu[port]
            ),
            tw_early=min(up(ready_h), down(network.close_h[port])),
            tw_late=down(network.close_h[port]),
        )
        clients.append(client)
    for profile, vessel in enumerate(vessels):
        capacity_teu = network.capacity_teu[vessel]
        barred = ~network.allowed | (network.max_vessel_teu < capacity_teu)
        cost = np.where(barred, NEVER, np.rint(network.nm * network.cost_per_nm[vessel] * SCALE))
        hours = np.where(barred, NEVER, np.ceil(network.nm / network.speed_knots[vessel] * SCALE - 1e-6))
        distances.append((cost * ~np.eye(len(cost), dtype=bool)).astype(np.int64))
        durations.append((hours * ~np.eye(len(cost), dtype=bool)).astype(np.int64))
        vehicle_type = pyvrp.VehicleType(
            int(min(network.count[vessel], len(called))),
            capacity=[down(capacity_teu)],
            fixed_cost=up(network.fixed_cost[vessel]),
            tw_early=up(
                network.open_h[HUB] + network.call_hours[HUB] + capacity_teu * network.hours_per_teu[HUB]
            ),
            tw_late=down(due_h),
            profile=profile,
        )
        vehicle_types.append(vehicle_type)
    locations = [pyvrp.Location(0, 0) for _ in network.ports]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(HUB)], vehicle_types, distances, durations)
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best

    def call(port: int) -> Call:
        return Call(network.ports[port].id, tuple(network.sources[source].id for source in sources_at[port]))

    voyages = (
        Voyage(
            network.vessels[vessels[route.vehicle_type()]].id,
            tuple(call(called[visit.idx]) for visit in route if visit.is_client()),
        )
        for route in best.routes()
    )
    return Plan(tuple(voyages)) if best.is_feasible() else None


def up(value: float) -> int:
    return math.ceil(value * SCALE - 1e-4)


def down(value: float) -> int:
    return math.floor(min(value * SCALE + 1e-4, NEVER))
