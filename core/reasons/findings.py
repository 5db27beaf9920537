"""What looks wrong in a network, found without solving. One function for each kind of finding."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from core.arrays import Flags
from core.language import _, lazy, said, words
from core.network import EPS, HUB, Network
from core.network.distances import Basis
from core.reasons.impossible import Impossibilities
from core.reasons.reach import can_sail
from core.reasons.shortage import Shortages
from core.scenario.columns import Place
from core.scenario.limits import MOST_VOYAGES

# problem: no plan can carry everything. warning: probably not what was meant. note: worth knowing.
Level = Literal["problem", "warning", "note"]

_MOST_NAMED = 8  # past this many impossible ports or sources, the rest share one finding
_MANY_VOYAGES, _VOYAGES_A_CARGO = 50, 5  # past both, a capacity or a volume is probably mistyped
_MARGINS = lazy(
    "The times of what cannot be carried include the margins for delay. Smaller margins may help."
)


@dataclass(frozen=True)
class Finding:
    level: Level
    message: str  # sentences with the planner's names in them, so show it as plain text
    table: str  # where to look
    ids: tuple[str, ...] = ()  # of the rows of `ports`, `sources` or `vessels` that it is about


def diagnose(network: Network) -> list[Finding]:
    """Problems first, then warnings, then notes."""
    has_margins, network = network.has_margins, network.padded
    impossible = Impossibilities(network)
    shortages = Shortages(network, impossible)
    findings = [
        *_impossible_cargo(network, impossible),
        *(Finding("problem", *shortage) for shortage in shortages.find()),
        *_tiny_vessels(network, shortages),
        *_ports_that_never_work(network),
        *_ignored_hub_cells(network),
        *_ignored_rows(network),
        *_ports_without_lanes(network),
        *_estimated_distances(network),
        *_sources_at_their_port(network),
        *_idle_ports(network, impossible),
        *_idle_vessels(network, impossible),
        *_empty_cargo(network),
    ]
    if has_margins and any(finding.level == "problem" for finding in findings):
        findings.append(Finding("warning", said(_MARGINS), "settings"))
    return sorted(findings, key=lambda finding: get_args(Level).index(finding.level))


def _impossible_cargo(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    if impossible.no_fleet and not network.can_truck.any():
        yield Finding("problem", impossible.no_fleet, "vessels")
        return
    ports = (network.import_teu > 0) & ~impossible.can_land.any(axis=0)
    sources = (network.source_teu > 0) & ~impossible.can_load.any(axis=(0, 2)) & ~network.can_truck
    if _never_works(network, HUB) and (ports.any() or sources.any()):
        message = _(
            "No vessel can sail, so {teu} cannot be carried: {hub} has no working time between its opening "
            "and its closing.",
            teu=words.teu(network.import_teu[ports].sum() + network.source_teu[sources].sum()),
            hub=network.ports[HUB].label,
        )
        yield Finding("problem", message, "calendar", (network.ports[HUB].id,))
        return
    for table, rows, teu, stuck, explain, is_import in (
        ("ports", network.ports, network.import_teu, ports, impossible.of_port, True),
        (
            "sources",
            network.sources,
            network.source_teu,
            sources & network.is_import,
            impossible.of_source,
            True,
        ),
        (
            "sources",
            network.sources,
            network.source_teu,
            sources & ~network.is_import,
            impossible.of_source,
            False,
        ),
    ):
        indices = np.flatnonzero(stuck)
        for index in indices[:_MOST_NAMED]:
            never = _(
                "{cargo} ({teu}) cannot be carried.",
                cargo=_cargo_of([rows[index]], is_import),
                teu=words.teu(teu[index]),
            )
            yield Finding("problem", words.sentences([never, explain(index) or ""]), table, (rows[index].id,))
        if rest := [rows[index] for index in indices[_MOST_NAMED:]]:
            total = words.teu(teu[indices[_MOST_NAMED:]].sum())
            message = _(
                "{cargo} ({teu}) cannot be carried either.", cargo=_cargo_of(rest, is_import), teu=total
            )
            yield Finding("problem", message, table, _ids(rest))


def _cargo_of(places: Sequence[Place], is_import: bool) -> str:
    if is_import:
        return _("The imports for {places}", places=_names(places))
    return _("The exports of {places}", places=_names(places))


def _tiny_vessels(network: Network, shortages: Shortages) -> Iterator[Finding]:
    pieces = len(network.sources) + int((network.import_teu > 0).sum())
    if max(_MANY_VOYAGES, _VOYAGES_A_CARGO * pieces) < shortages.least_voyages <= MOST_VOYAGES:
        largest = words.teu(network.capacity_teu[can_sail(network)].max())
        message = _(
            "The largest vessel holds {teu}, so the cargo needs at least {voyages:,} voyages. Check the "
            "volumes and the capacities.",
            teu=largest,
            voyages=shortages.least_voyages,
        )
        yield Finding("warning", message, "vessels")


def _never_works(network: Network, port: int) -> bool:
    return not network.working[port].between(network.open_h[port] - EPS, network.close_h[port] + EPS)


def _ports_that_never_work(network: Network) -> Iterator[Finding]:
    if ports := [port for index, port in enumerate(network.ports) if _never_works(network, index)]:
        message = _(
            "There is no working time at {ports}: the working hours, less the closures, never overlap the "
            "time from opening to closing.",
            ports=_names(ports),
        )
        yield Finding("warning", message, "calendar", _ids(ports))


def _ignored_hub_cells(network: Network) -> Iterator[Finding]:
    hub = network.ports[HUB]
    for cell, given in (
        (_("call fee"), hub.call_fee > 0),
        (_("size limit"), hub.max_vessel_teu is not None),
        (_("handling fee"), hub.fee_per_teu > 0),
        (_("limit on calls"), hub.max_calls is not None),
    ):
        if given:
            message = _(
                "The {cell} of {hub} is ignored: only feeder ports have one, and it is the hub.",
                cell=cell,
                hub=hub.label,
            )
            yield Finding("warning", message, "ports", (hub.id,))


def _ignored_rows(network: Network) -> Iterator[Finding]:
    scenario, hub = network.scenario, network.ports[HUB]
    to_hub = {lane.source for lane in scenario.trucking if lane.port == hub.id}
    sources = [] if scenario.settings.direct_trucking else [s for s in network.sources if s.id in to_hub]
    if sources and network.is_week:
        message = _("The road is not allowed, so the trucking lanes to {hub} are not used.", hub=hub.label)
        yield Finding("note", message, "trucking", _ids(sources))
    elif sources:
        message = _(
            "Trucking from {sources} straight to {hub} is ignored: exports reach the hub by way of a feeder "
            "port.",
            sources=_names(sources),
            hub=hub.label,
        )
        yield Finding("warning", message, "trucking", _ids(sources))
    looped = {leg.origin for leg in scenario.sailing if leg.origin == leg.destination and leg.nm}
    if ports := [port for port in network.ports if port.id in looped]:
        message = _("The distance from a port to itself is ignored, at {ports}.", ports=_names(ports))
        yield Finding("warning", message, "sailing", _ids(ports))


def _ports_without_lanes(network: Network) -> Iterator[Finding]:
    with_rows = {lane.source for lane in network.scenario.trucking}
    by_road = any(source.id not in with_rows and source.port is None for source in network.sources)
    if by_road and (ports := [port for port in network.ports[1:] if port.position is None]):
        message = _(
            "Without a position, {ports} cannot be used by sources that have no trucking rows.",
            ports=_names(ports),
        )
        yield Finding("warning", message, "ports", _ids(ports))


def _estimated_distances(network: Network) -> Iterator[Finding]:
    pairs = len(network.ports) * (len(network.ports) - 1) // 2
    estimated, measured = (_pairs_of(network, basis) for basis in (Basis.ESTIMATE, Basis.WATERWAY))
    if estimated.any():
        factor = words.number(network.scenario.settings.water_factor)
        message = _(
            "Sailing distances are estimates, at {factor} times the straight line, for {share}: {pairs}. "
            "Add sailing rows to correct them.",
            factor=factor,
            share=_share(estimated, pairs),
            pairs=_pair_names(network, estimated),
        )
        ports = _chosen(network.ports, np.asarray((estimated | estimated.T).any(axis=0)))
        yield Finding("warning", message, "sailing", _ids(ports))
    if measured.any():
        message = _(
            "Sailing distances are measured along the built-in waterways for {share}. These tend to run "
            "about 10% short; your own sailing rows replace them.",
            share=_share(measured, pairs),
        )
        yield Finding("note", message, "sailing")


def _pairs_of(network: Network, basis: Basis) -> Flags:
    legs = (network.basis == basis) & network.allowed
    return np.asarray(np.triu(legs | legs.T, k=1))


def _share(chosen: Flags, pairs: int) -> str:
    return (
        _("every pair of ports")
        if chosen.sum() == pairs
        else _("{some:,} of {pairs:,} pairs of ports", some=chosen.sum(), pairs=pairs)
    )


def _pair_names(network: Network, chosen: Flags) -> str:
    """By port where all of a port's legs are meant, which is the usual case: it lies off the waterways."""
    all_legs = (chosen | chosen.T).sum(axis=0) == len(network.ports) - 1
    if not chosen[np.ix_(~all_legs, ~all_legs)].any():
        return _("those to and from {ports}", ports=_names(_chosen(network.ports, all_legs)))
    labels = [port.label for port in network.ports]
    return words.listing(
        [
            _("{origin} to {destination}", origin=labels[a], destination=labels[b])
            for a, b in np.argwhere(chosen)
        ],
        most=4,
    )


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
        message = _(
            "The cargo of {sources} is taken to be at its pinned port, with no trucking cost: there are no "
            "positions or trucking rows to price it by.",
            sources=_names(sources),
        )
        yield Finding("note", message, "sources", _ids(sources))


def _idle_ports(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    if impossible.no_fleet:
        return
    idle = np.flatnonzero((network.import_teu == 0) & ~impossible.can_call.any(axis=0))[1:]  # not the hub
    for port in idle[:_MOST_NAMED]:
        never = _("No plan can call at {port}.", port=network.ports[port].label)
        message = words.sentences([never, impossible.of_port(port) or ""])
        yield Finding("note", message, "ports", (network.ports[port].id,))
    if rest := [network.ports[port] for port in idle[_MOST_NAMED:]]:
        yield Finding(
            "note", _("No plan can call at {ports} either.", ports=_names(rest)), "ports", _ids(rest)
        )


def _idle_vessels(network: Network, impossible: Impossibilities) -> Iterator[Finding]:
    useful = impossible.can_call.any(axis=1)
    ids = [network.vessels[vessel].label for vessel in np.flatnonzero(~useful & (network.count >= 1))]
    if ids and useful.any():
        message = _(
            "No port can be served by {vessels}, given sizes, times and closed legs.",
            vessels=words.listing(ids),
        )
        yield Finding("note", message, "vessels", tuple(ids))


def _empty_cargo(network: Network) -> Iterator[Finding]:
    if not network.total_teu:
        yield Finding("note", _("There is nothing to carry: no imports and no exports."), "sources")
    elif sources := _chosen(network.sources, network.source_teu == 0):
        message = _(
            "There are 0 TEU at {sources}, so no vessel needs to call for that.", sources=_names(sources)
        )
        yield Finding("note", message, "sources", _ids(sources))


def _chosen(places: Sequence[Place], flags: Flags) -> list[Place]:
    return [place for place, chosen in zip(places, flags, strict=True) if chosen]


def _names(places: Sequence[Place]) -> str:
    return words.listing([place.label for place in places])


def _ids(places: Sequence[Place]) -> tuple[str, ...]:
    return tuple(place.id for place in places)
