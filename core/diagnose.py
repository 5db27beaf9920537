"""What looks wrong in a network, found without solving. One function for each kind of finding."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core import words
from core.arrays import Flags
from core.columns import Place
from core.distances import Basis
from core.network import EPS, HUB, Network
from core.reasons.impossible import NO_FLEET, Impossibilities

# problem: no plan can carry everything. warning: probably not what was meant. note: worth knowing.
Level = Literal["problem", "warning", "note"]

_MOST_NAMED = 8  # past this many impossible ports or sources, the rest share one finding


@dataclass(frozen=True)
class Finding:
    level: Level
    message: str  # sentences with the planner's names in them, so show it as plain text
    table: str  # where to look
    ids: tuple[str, ...] = ()  # of the rows of `ports`, `sources` or `vessels` that it is about


def diagnose(network: Network) -> list[Finding]:
    """Problems first, then warnings, then notes."""
    impossible = Impossibilities(network)
    return [
        *_impossible_cargo(network, impossible),
        *_fleet_too_small(network, impossible),
        *_ports_too_few(network, impossible),
        *_pins_overfill_a_port(network, impossible),
        *_ignored_hub_cells(network),
        *_ignored_rows(network),
        *_ports_without_lanes(network),
        *_estimated_distances(network),
        *_sources_at_their_port(network),
        *_idle_ports(network, impossible),
        *_idle_vessels(network, impossible),
        *_empty_cargo(network),
    ]


def _impossible_cargo(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    if not (network.count >= 1).any():
        yield Finding("problem", NO_FLEET, "vessels")
        return
    ports = np.flatnonzero((network.import_teu > 0) & ~impossible.can_call.any(axis=0))
    sources = np.flatnonzero((network.export_teu > 0) & ~impossible.can_load.any(axis=(0, 2)))
    for table, rows, teu, indices, explain, cargo in (
        ("ports", network.ports, network.import_teu, ports, impossible.of_port, "The imports for"),
        ("sources", network.sources, network.export_teu, sources, impossible.of_source, "The exports of"),
    ):
        for index in indices[:_MOST_NAMED]:
            message = f"{cargo} {rows[index].label} ({words.teu(teu[index])}) cannot be carried."
            yield Finding("problem", f"{message} {explain(index)}", table, (rows[index].id,))
        if rest := [rows[index] for index in indices[_MOST_NAMED:]]:
            total = words.teu(teu[indices[_MOST_NAMED:]].sum())
            message = f"{cargo} {_names(rest)} ({total}) cannot be carried either."
            yield Finding("problem", message, table, _ids(rest))


def _fleet_too_small(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    useful = impossible.can_call.any(axis=1)
    fleet_teu = (network.count * network.capacity_teu)[useful].sum()
    fleet = "The fleet holds" if (useful | (network.count == 0)).all() else "The vessels that can call hold"
    for cargo, teu, possible in (
        ("imports", network.import_teu, impossible.can_call.any(axis=0)),
        ("exports", network.export_teu, impossible.can_load.any(axis=(0, 2))),
    ):
        if teu[possible].sum() > fleet_teu + EPS:
            # Cargo that is impossible anyway has its own finding, and stays behind on top of this.
            others = " that could be carried" if teu[~possible].any() else ""
            message = (
                f"{fleet} {words.teu(fleet_teu)}, and the {cargo}{others} come to "
                f"{words.teu(teu[possible].sum())}: at least {words.teu(teu[possible].sum() - fleet_teu)} "
                "of them must stay behind."
            )
            yield Finding("problem", message, "vessels")


def _ports_too_few(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    loads_there = impossible.can_load.any(axis=1)
    most_teu = (network.capacity_teu[:, None] * loads_there).max(axis=0).sum()
    export_teu = network.export_teu[impossible.can_load.any(axis=(0, 2))].sum()
    if loads_there.any(axis=0).sum() > 1 and export_teu > most_teu + EPS:
        message = (
            f"A port is called only once, so even with the largest vessels the feeder ports can load "
            f"{words.teu(most_teu)}, and {words.teu(export_teu)} of exports need them."
        )
        yield Finding("problem", message, "ports")


def _pins_overfill_a_port(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    usable = impossible.can_load.any(axis=0)
    bound_here = usable & (usable.sum(axis=1) == 1)[:, None]
    bound_teu = network.export_teu @ bound_here
    most_teu = (network.capacity_teu[:, None] * impossible.can_call).max(axis=0)
    for port in np.flatnonzero(bound_teu > most_teu + EPS):
        sources = _chosen(network.sources, bound_here[:, port])
        message = (
            f"{_names(sources)} can use only {network.ports[port].label} and come to "
            f"{words.teu(bound_teu[port])}, but its one call loads at most {words.teu(most_teu[port])}."
        )
        yield Finding("problem", message, "sources", _ids(sources))


def _ignored_hub_cells(network: Network) -> Iterator[Finding]:
    hub = network.ports[HUB]
    for cell, given in (("call fee", hub.call_fee > 0), ("size limit", hub.max_vessel_teu is not None)):
        if given:
            message = f"The {cell} of {hub.label} is ignored: only feeder ports have one, and it is the hub."
            yield Finding("warning", message, "ports", (hub.id,))


def _ignored_rows(network: Network) -> Iterator[Finding]:
    scenario, hub = network.scenario, network.ports[HUB]
    to_hub = {lane.source for lane in scenario.trucking if lane.port == hub.id}
    if sources := [source for source in network.sources if source.id in to_hub]:
        message = (
            f"Trucking from {_names(sources)} straight to {hub.label} is ignored: "
            "exports reach the hub by way of a feeder port."
        )
        yield Finding("warning", message, "trucking", _ids(sources))
    looped = {leg.origin for leg in scenario.sailing if leg.origin == leg.destination and leg.nm}
    if ports := [port for port in network.ports if port.id in looped]:
        message = f"The distance from a port to itself is ignored, at {_names(ports)}."
        yield Finding("warning", message, "sailing", _ids(ports))


def _ports_without_lanes(network: Network) -> Iterator[Finding]:
    with_rows = {lane.source for lane in network.scenario.trucking}
    by_road = any(source.id not in with_rows and source.port is None for source in network.sources)
    if by_road and (ports := [port for port in network.ports[1:] if port.position is None]):
        message = f"Without a position, {_names(ports)} cannot be used by sources that have no trucking rows."
        yield Finding("warning", message, "ports", _ids(ports))


def _estimated_distances(network: Network) -> Iterator[Finding]:
    pairs = len(network.ports) * (len(network.ports) - 1) // 2
    estimated, measured = (_pairs_of(network, basis) for basis in (Basis.ESTIMATE, Basis.WATERWAY))
    if estimated.any():
        factor = words.number(network.scenario.settings.water_factor)
        message = (
            f"Sailing distances are estimates, at {factor} times the straight line, for "
            f"{_share(estimated, pairs)}: {_pair_names(network, estimated)}. "
            "Add sailing rows to correct them."
        )
        ports = _chosen(network.ports, np.asarray((estimated | estimated.T).any(axis=0)))
        yield Finding("warning", message, "sailing", _ids(ports))
    if measured.any():
        message = (
            f"Sailing distances are measured along the built-in waterways for {_share(measured, pairs)}. "
            "These tend to run about 10% short; your own sailing rows replace them."
        )
        yield Finding("note", message, "sailing")


def _pairs_of(network: Network, basis: Basis) -> Flags:
    legs = (network.basis == basis) & network.allowed
    return np.asarray(np.triu(legs | legs.T, k=1))


def _share(chosen: Flags, pairs: int) -> str:
    return "every pair of ports" if chosen.sum() == pairs else f"{chosen.sum():,} of {pairs:,} pairs of ports"


def _pair_names(network: Network, chosen: Flags) -> str:
    """By port where all of a port's legs are meant, which is the usual case: it lies off the waterways."""
    all_legs = (chosen | chosen.T).sum(axis=0) == len(network.ports) - 1
    if not chosen[np.ix_(~all_legs, ~all_legs)].any():
        return f"those to and from {_names(_chosen(network.ports, all_legs))}"
    labels = [port.label for port in network.ports]
    return words.listing([f"{labels[a]} to {labels[b]}" for a, b in np.argwhere(chosen)], most=4)


def _sources_at_their_port(network: Network) -> Iterator[Finding]:
    with_rows = {lane.source for lane in network.scenario.trucking}
    sources = [
        source
        for source in network.sources
        if source.port is not None
        and source.id not in with_rows
        and None in (source.position, network.ports[network.port_index[source.port]].position)
    ]
    if sources:
        message = (
            f"The cargo of {_names(sources)} is taken to be at its pinned port, with no trucking cost: "
            "there are no positions or trucking rows to price it by."
        )
        yield Finding("note", message, "sources", _ids(sources))


def _idle_ports(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    if not (network.count >= 1).any():
        return
    idle = np.flatnonzero((network.import_teu == 0) & ~impossible.can_call.any(axis=0))[1:]  # not the hub
    for port in idle[:_MOST_NAMED]:
        message = f"No plan can call at {network.ports[port].label}. {impossible.of_port(port)}"
        yield Finding("note", message, "ports", (network.ports[port].id,))
    if rest := [network.ports[port] for port in idle[_MOST_NAMED:]]:
        yield Finding("note", f"No plan can call at {_names(rest)} either.", "ports", _ids(rest))


def _idle_vessels(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    useful = impossible.can_call.any(axis=1)
    ids = [network.vessels[vessel].id for vessel in np.flatnonzero(~useful & (network.count >= 1))]
    if ids and useful.any():
        message = f"No port can be served by {words.listing(ids)}, given sizes, windows and closed legs."
        yield Finding("note", message, "vessels", tuple(ids))


def _empty_cargo(network: Network) -> Iterator[Finding]:
    if not network.total_teu:
        yield Finding("note", "There is nothing to carry: no imports and no exports.", "sources")
    elif sources := _chosen(network.sources, network.export_teu == 0):
        message = f"There are 0 TEU at {_names(sources)}, so no vessel needs to call for that."
        yield Finding("note", message, "sources", _ids(sources))


def _chosen(places: Sequence[Place], flags: Flags) -> list[Place]:
    return [place for place, chosen in zip(places, flags, strict=True) if chosen]


def _names(places: Sequence[Place]) -> str:
    return words.listing([place.label for place in places])


def _ids(places: Sequence[Place]) -> tuple[str, ...]:
    return tuple(place.id for place in places)
