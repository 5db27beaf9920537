"""Ways to take part of a plan out. Each queues what it removes.

The shares and sizes here were chosen by measurement; docs/methods.md says how.
"""

import math

from models.search.compiler import kernel
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.edits import is_idle, unlink_call
from models.search.kernels.queues import push
from models.search.kernels.records import HUB, NEAR_SOURCES, NONE, Search
from models.search.kernels.recreate import release_source, release_sources
from models.search.kernels.voyages import refresh

# Shares of the steps.
HOLD_VESSELS = 0.4  # no voyage changes its vessel until the end, so that its free room counts as paid for
SOURCES_ONLY = 0.4
OPEN_PORT, WHOLE_VOYAGE = 0.15, 0.2  # of the others; the rest remove strings
RELEASE_SOURCES = 0.3  # otherwise a removed call takes its sources along
THIN_OUT = 0.3

MOST_QUEUED, MOST_LEFT = 12.0, 8.0  # sources removed in one step, and pieces of left cargo tried
MOST_CALLS, MOST_PINNED_CALLS = 5.0, 17.0  # with sources to follow, fewer calls make as large a ruin
LONGEST_STRING = 10


@kernel
def ruin(search: Search) -> None:
    plan, dice = search.trial, search.dice
    search.ports_to_place.size = search.sources_to_place.size = 0
    if plan.totals.left_count > 0:
        queue_missing(search, min(0.9, MOST_LEFT / plan.totals.left_count))
    holding = chance(dice, HOLD_VESSELS)
    for index in range(plan.slots):
        plan.voyages[index].touched = False
        plan.voyages[index].held = holding and plan.voyages[index].first != HUB
    # Where cargo is left behind, even a pinned source has a choice.
    free_share = 1.0 if plan.totals.left_teu > 0 else search.problem.free_share
    if search.problem.lone_share > 0 and chance(dice, search.problem.lone_share):
        _remove_calls(search, 0.0)
        _break_up_calls(search, 1.0)
    elif search.problem.source_count > 0 and chance(dice, SOURCES_ONLY * free_share):
        _remove_related_sources(search, 2 + below(dice, MOST_QUEUED))
    else:
        _remove_calls(search, free_share)
    for index in range(plan.slots):
        if plan.voyages[index].touched:
            refresh(search, index)


@kernel
def queue_missing(search: Search, share: float) -> None:
    """Queue a random share of the cargo that no voyage carries."""
    problem, plan, dice = search.problem, search.trial, search.dice
    for port in range(1, problem.port_count):
        if plan.calls[port].voyage == NONE and problem.ports[port].import_teu > 0 and chance(dice, share):
            push(search.ports_to_place, port)
    for source in range(problem.source_count):
        if plan.shipments[source].port == NONE and problem.sources[source].lane_count and chance(dice, share):
            push(search.sources_to_place, source)


@kernel
def _remove_related_sources(search: Search, count: int) -> None:
    problem = search.problem
    seed = below(search.dice, float(problem.source_count))
    for rank in range(min(NEAR_SOURCES, problem.source_count)):
        source = problem.near_sources[seed, rank]
        if count > 0 and search.trial.shipments[source].port != NONE and chance(search.dice, 0.75):
            release_source(search, source)
            count -= 1


@kernel
def _remove_calls(search: Search, free_share: float) -> None:
    dice = search.dice
    seed, draw = 1 + below(dice, float(search.problem.port_count - 1)), uniform(dice)
    if draw < OPEN_PORT * free_share:
        _open_port(search, seed)
    elif draw > 1 - WHOLE_VOYAGE and search.trial.calls[seed].voyage != NONE:
        voyage = search.trial.voyages[search.trial.calls[seed].voyage]
        while voyage.first != HUB:
            _remove_call(search, voyage.first)
    else:
        most_calls = free_share * MOST_CALLS + (1 - free_share) * MOST_PINNED_CALLS
        _remove_strings(search, seed, 1 + below(dice, most_calls))
    if chance(dice, RELEASE_SOURCES * free_share):
        _break_up_calls(search, 0.5)
    if chance(dice, THIN_OUT * free_share):
        _thin_out(search, uniform(dice) / 2)


@kernel
def _break_up_calls(search: Search, drop_chance: float) -> None:
    """The removed calls release their sources. One that is left with nothing to handle may be dropped."""
    queue, kept = search.ports_to_place, 0
    for place in range(queue.size):
        port = queue.items[place]
        opening = is_idle(search, port)
        release_sources(search, port)
        if opening or not is_idle(search, port) or chance(search.dice, 1 - drop_chance):
            queue.items[kept], kept = port, kept + 1
    queue.size = kept


@kernel
def _remove_call(search: Search, port: int) -> None:
    unlink_call(search, port)
    push(search.ports_to_place, port)


@kernel
def _remove_strings(search: Search, seed: int, count: int) -> None:
    """Runs of calls from the voyages that pass nearest the seed (Christiaens and Vanden Berghe's SISR)."""
    plan, dice = search.trial, search.dice
    for rank in range(search.problem.port_count - 1):
        port = search.problem.near_ports[seed, rank]
        index = plan.calls[port].voyage
        if index == NONE or plan.voyages[index].touched:
            continue
        length = 1 + below(dice, float(min(plan.voyages[index].call_count, count, LONGEST_STRING)))
        for _ in range(below(dice, float(length))):
            if plan.calls[port].before != HUB:
                port = plan.calls[port].before
        while length > 0 and port != HUB:
            _remove_call(search, port)
            port, length, count = plan.calls[port].after, length - 1, count - 1
            while port != HUB and chance(dice, 0.1):  # a gap in the string
                port = plan.calls[port].after
        if count == 0:
            return


@kernel
def _open_port(search: Search, seed: int) -> None:
    """Call at an unused port near the seed, and free the sources that might prefer it."""
    problem, plan, dice = search.problem, search.trial, search.dice
    for rank in range(problem.port_count - 1):
        port = problem.near_ports[seed, rank]
        if plan.calls[port].voyage != NONE or not problem.ports[port].usable or not is_idle(search, port):
            continue
        push(search.ports_to_place, port)
        if chance(dice, 0.5):
            _remove_strings(search, port, 1 + below(dice, 3.0))
        for source in range(problem.source_count):
            home, cost = plan.shipments[source].port, problem.lanes[source, port].cost
            if home != NONE and cost < math.inf and search.sources_to_place.size < MOST_QUEUED:
                cheaper = cost < problem.lanes[source, home].cost
                if chance(dice, 0.8 if cheaper else 1 / problem.source_count):
                    release_source(search, source)
        return


@kernel
def _thin_out(search: Search, share: float) -> None:
    """Remove a share of the sources of each voyage touched so far."""
    plan = search.trial
    for source in range(search.problem.source_count):
        port = plan.shipments[source].port
        index = NONE if port == NONE else plan.calls[port].voyage
        if index != NONE and plan.voyages[index].touched and chance(search.dice, share):
            release_source(search, source)
