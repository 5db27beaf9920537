"""Put back what a ruin took out, each piece where it costs least. When the time is up, the rest is left."""

import math

from models.search.compiler import kernel
from models.search.kernels.clock import is_late
from models.search.kernels.dice import chance, uniform
from models.search.kernels.edits import attach_source, detach_source, is_idle, link_call, unused_voyage
from models.search.kernels.insertion import BLINK, best_position, price_loading
from models.search.kernels.queues import push, sort_by_rank
from models.search.kernels.records import HUB, NONE, Search
from models.search.kernels.voyages import SLACK, refresh

LARGEST_FIRST = 0.6  # the share of steps that place sources by size, not at random
PORTS_TRIED, PORTS_TRIED_IN_NEED = 2, 12


@kernel
def place_ports(search: Search, alone_chance: float) -> None:
    """By chance the first port gets a voyage of its own, which greed alone would seldom do."""
    problem, queue, order = search.problem, search.ports_to_place, uniform(search.dice)
    for place in range(queue.size):
        port = queue.items[place]
        if order < 0.4:
            queue.ranks[place] = uniform(search.dice)
        elif order < 0.7:
            queue.ranks[place] = max(problem.ports[port].import_teu, search.trial.calls[port].export_teu)
        else:
            queue.ranks[place] = problem.legs[HUB, port].nm * (1 if order < 0.92 else -1)
    sort_by_rank(queue)
    for place in range(queue.size):
        port = queue.items[place]
        if is_late(search.clock):
            release_sources(search, port)
        elif place == 0 and chance(search.dice, alone_chance):
            _call_at(search, port, unused_voyage(search), HUB)
        elif not _place_port(search, port):
            release_sources(search, port)
            if not is_idle(search, port):
                _place_port(search, port)
    queue.size = 0


@kernel
def _place_port(search: Search, port: int) -> bool:
    teu = search.problem.ports[port].import_teu + search.trial.calls[port].export_teu
    # A port with nothing to handle is being opened on trial, for the sources that follow.
    cutoff = math.inf if is_idle(search, port) else search.weights.left_teu * teu
    _, index, before = best_position(search, port, cutoff)
    if index != NONE:
        _call_at(search, port, index, before)
    return index != NONE


@kernel
def _call_at(search: Search, port: int, index: int, before: int) -> None:
    link_call(search, port, index, before)
    refresh(search, index)


@kernel
def release_sources(search: Search, port: int) -> None:
    while search.trial.calls[port].first_source != NONE:
        release_source(search, search.trial.calls[port].first_source)


@kernel
def release_source(search: Search, source: int) -> None:
    detach_source(search, source)
    push(search.sources_to_place, source)


@kernel
def place_sources(search: Search) -> None:
    """The queue keeps its sources, for the swaps that follow."""
    queue, by_size = search.sources_to_place, chance(search.dice, LARGEST_FIRST)
    for place in range(queue.size):
        noise = uniform(search.dice)
        queue.ranks[place] = (
            search.problem.sources[queue.items[place]].teu * (2 + noise) if by_size else noise
        )
    sort_by_rank(queue)
    for place in range(queue.size):
        if not is_late(search.clock):
            _place_source(search, queue.items[place])


@kernel
def _place_source(search: Search, source: int) -> None:
    problem, calls = search.problem, search.trial.calls
    lane_count = problem.sources[source].lane_count
    least = search.weights.left_teu * problem.sources[source].teu + SLACK
    best_port, best_index, best_before = NONE, NONE, HUB
    for rank in range(lane_count):
        port = problem.lane_order[source, rank]
        if problem.lanes[source, port].cost >= least:
            break
        if calls[port].voyage != NONE:
            value = price_loading(search, source, port, least)
            if value < least and (best_port == NONE or not chance(search.dice, BLINK)):
                least, best_port = value, port
    # Opening a port means trying every place for it, so only a few are tried when there is no need.
    tries, skip = (PORTS_TRIED_IN_NEED, 0.0) if best_port == NONE else (PORTS_TRIED, 0.5)
    for rank in range(lane_count):
        port = problem.lane_order[source, rank]
        offset = problem.lanes[source, port].cost
        if tries == 0 or offset >= least:
            break
        if calls[port].voyage == NONE and not chance(search.dice, skip):
            tries -= 1
            offset -= search.weights.left_teu * problem.ports[port].import_teu
            attach_source(search, source, port)
            value, index, before = best_position(search, port, least - offset)
            detach_source(search, source)
            if index != NONE:
                least, best_port, best_index, best_before = value + offset, port, index, before
    if best_port != NONE:
        attach_source(search, source, best_port)
        if best_index != NONE:
            link_call(search, best_port, best_index, best_before)
        refresh(search, calls[best_port].voyage)
