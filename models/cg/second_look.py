"""Other ways to a plan that leaves less than the one on which the search keeps settling."""

from importlib import import_module

import numpy as np

from core.evaluate import evaluate_voyage
from core.network import HUB, Network
from core.plan import Call, Plan, Voyage
from core.plan.schedule import Schedule
from models.options import Options
from models.tracker import Tracker

_SHARE = 0.35  # of the time left
_LEAST_S = 0.7  # the MIP has to load and build first
_DRAWS = 30


def detour_for_left(network: Network, best: Schedule, random: np.random.Generator) -> Plan:
    """A legal voyage of a round, drawn at random, that takes some of the cargo left by way of other ports.

    The search adds one port at a time, and so misses a port that can be reached only between two others.
    """
    usable = np.isfinite(network.lane_cost)
    wanted: list[tuple[int, int | None]] = [(network.port_index[port.id], None) for port in best.left_ports]
    for source in (network.source_index[source.id] for source in best.left_sources):
        wanted += [(port, source) for port in np.flatnonzero(usable[source]).tolist()]
    wanted = [
        pair for pair in wanted if not (network.allowed[HUB, pair[0]] and network.allowed[pair[0], HUB])
    ]
    for _ in range(_DRAWS if wanted else 0):
        loads = dict([wanted[random.integers(len(wanted))]])
        ports = list(loads)
        for legs in (network.allowed.T, network.allowed):  # back to the hub, and then on to it
            ports.reverse()
            while not legs[ports[-1], HUB] and (
                onward := [p for p in np.flatnonzero(legs[ports[-1]]).tolist() if p not in ports]
            ):
                ports.append(onward[random.integers(len(onward))])
        for port in ports:
            free = [
                source for source in np.flatnonzero(usable[:, port]).tolist() if source not in loads.values()
            ]
            if port not in loads and free and not network.import_teu[port]:
                loads[port] = free[random.integers(len(free))]
        ids = {port: (network.sources[at].id,) for port, at in loads.items() if at is not None}
        calls = tuple(Call(network.ports[port].id, ids.get(port, ())) for port in ports)
        voyage = Voyage(network.vessels[random.integers(len(network.vessels))].id, calls)
        if not evaluate_voyage(network, voyage)[1]:
            return Plan((voyage,))
    return Plan()


def look_again(tracker: Tracker) -> None:
    """With the MIP, which may also prove that none does. It declines a large network at once."""
    seconds = _SHARE * tracker.remaining_s
    if tracker.best is None or seconds < _LEAST_S:
        return
    aside = Tracker(tracker.network, seconds, tracker.stop)
    aside.offer(tracker.best.plan)
    import_module("models.mip.solver").run(tracker.network, Options(start=tracker.best.plan), aside)
    if aside.best is None:
        return
    tracker.offer(aside.best.plan)
    tracker.must_leave(aside.least_left_teu or 0.0)
    if tracker.wants_bound and aside.bound is not None:
        tracker.tighten(aside.bound, aside.best.left_teu)
        tracker.conclude(aside.proved or tracker.leaves_least)
