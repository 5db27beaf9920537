"""Two kinds of network that PyVRP states exactly, and PyVRP on as many cores as `cg` has."""

from concurrent.futures import ProcessPoolExecutor
from itertools import groupby
from multiprocessing import get_context
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.pyvrp_baseline import SCALE, down, solve_with_pyvrp, up
from core.evaluate import evaluate
from core.network import HUB, Network
from core.plan import Call, Plan, Voyage
from models.options import Options


def best_of_threads(network: Network, options: Options) -> Plan | None:
    """It has no threads of its own, so each core runs one seed, and the best plan counts."""
    is_choice = network.is_round and not network.import_teu.any() and _has_groups(network)
    solver = _trips if network.is_week else _groups if is_choice else solve_with_pyvrp
    seeds = range(options.seed * options.threads, (options.seed + 1) * options.threads)
    with ProcessPoolExecutor(options.threads, get_context("spawn")) as pool:
        runs = [pool.submit(solver, network, options.seconds, seed) for seed in seeds]
    plans = [plan for run in runs if (plan := run.result())]
    return min(plans, key=lambda plan: evaluate(network, plan).cost, default=None)


def _has_groups(network: Network) -> bool:
    """Each port serves one source at most, and some source has a choice."""
    usable = np.isfinite(network.lane_cost)
    return bool(usable.sum(axis=0).max() == 1 and usable.sum(axis=1).max() > 1)


def _trips(network: Network, seconds: float, seed: int) -> Plan | None:
    """One type of vessel that sails again, and whole imports with a port each and a time of release."""
    ports = network.lane_cost.argmin(axis=1).tolist()
    clients = [
        pyvrp.Client(
            port,
            delivery=[up(network.source_teu[source])],
            service_duration=up(network.call_hours[port]),
            tw_early=up(network.open_h[port]),
            tw_late=down(network.close_h[port]),
            release_time=up(network.ready_h[source]),
        )
        for source, port in enumerate(ports)
    ]
    fleet = {"reload_depots": [0], "tw_late": down(network.close_h[HUB])}
    return _solve(network, clients, list(enumerate(ports)), fleet, [], seconds, seed)


def _groups(network: Network, seconds: float, seed: int) -> Plan | None:
    """Each source's ports are a group, of which one is called."""
    lanes = [(int(source), int(port)) for source, port in np.argwhere(np.isfinite(network.lane_cost))]
    clients = [
        pyvrp.Client(port, pickup=[up(network.source_teu[source])], required=False, group=source)
        for source, port in lanes
    ]
    groups = [
        pyvrp.ClientGroup([at for at, lane in enumerate(lanes) if lane[0] == source])
        for source in range(len(network.sources))
    ]
    return _solve(network, clients, lanes, {}, groups, seconds, seed)


def _solve(
    network: Network,
    clients: list[Any],
    lanes: list[tuple[int, int]],
    fleet: dict[str, Any],
    groups: list[Any],
    seconds: float,
    seed: int,
) -> Plan | None:
    vessel = pyvrp.VehicleType(
        int(min(network.count[0], len(clients))), capacity=[down(network.capacity_teu[0])], **fleet
    )
    cost, hours = (
        np.rint(network.nm * rate * SCALE).astype(np.int64)
        for rate in (network.cost_per_nm[0], 1 / network.speed_knots[0])
    )
    locations = [pyvrp.Location(0, 0) for _ in network.ports]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(HUB)], [vessel], [cost], [hours], groups)
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    voyages = []
    for ship, route in enumerate(best.routes(), start=1):
        for is_trip, visits in groupby(route, key=lambda visit: visit.is_client()):
            stops = (lanes[visit.idx] for visit in visits if is_trip)
            calls = tuple(
                Call(network.ports[port].id, (network.sources[source].id,)) for source, port in stops
            )
            voyages += [Voyage(network.vessels[0].id, calls, ship)] if calls else []
    return Plan(tuple(voyages)) if best.is_feasible() else None
