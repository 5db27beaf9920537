"""Ways to take part of a plan out. Each queues what it removes."""

from models.search.compiler import kernel
from models.search.kernels.dice import below, chance, uniform
from models.search.kernels.edits import is_idle, unlink_call
from models.search.kernels.queues import push
from models.search.kernels.records import HUB, NEAR_SOURCES, NONE, Search
from models.search.kernels.recreate import release_source, release_sources
from models.search.kernels.voyages import hold_vessel, refresh


@kernel
def ruin(search: Search) -> int:
    plan, dice, knob = search.trial, search.dice, search.knob
    _queue_left_cargo(search)
    free_share = search.problem.free_share if plan.totals.left_teu == 0 else 1.0
    holding = chance(dice, knob[7] if free_share > 0 else knob[8])
    for index in range(plan.slots):
        plan.voyages[index].touched = False
        plan.voyages[index].held = holding and plan.voyages[index].first != HUB
    seed = _called_port(search)
    if seed == NONE:
        return 0
    if chance(dice, knob[9] * free_share):
        op = 1
        if chance(dice, knob[10]):
            _remove_related_sources(search, 2 + below(dice, knob[11]))
        else:
            op = 2
            for _ in range(2 + below(dice, 2.0)):
                _touch_near(search, seed)
            _thin_out(search, knob[12] * (0.5 + uniform(dice)))
    else:
        op = _remove_calls(search, seed, free_share)
    for index in range(plan.slots):
        if plan.voyages[index].touched:
            refresh(search, index)
    if holding and chance(dice, knob[13]):
        _resize(search, seed, free_share)
        op += 10
    return op if holding else op + 20


@kernel
def _remove_calls(search: Search, seed: int, free_share: float) -> int:
    dice, knob = search.dice, search.knob
    size = knob[14] + (1 - free_share) * knob[15]
    draw = uniform(dice)
    if draw < knob[16] * free_share:
        op = 3
        _open_port(search)
    elif draw < knob[16] * free_share + knob[17]:
        op = 4
        _remove_voyage(search, search.trial.calls[seed].voyage)
    elif chance(dice, knob[18]):
        op = 5
        _remove_related_ports(search, seed, 1 + below(dice, size))
    else:
        op = 6
        _remove_strings(search, seed, 1 + below(dice, size))
    queue, together = search.ports_to_place, chance(dice, knob[19])
    kept = 0
    for place in range(queue.size):
        port = queue.items[place]
        was_idle = is_idle(search, port)
        if not together:
            _release_free_sources(search, port)
        if was_idle or not is_idle(search, port) or chance(dice, knob[20]):
            queue.items[kept] = port
            kept += 1
    queue.size = kept
    if chance(dice, knob[21] * free_share):
        _thin_out(search, knob[22] * uniform(dice))
    return op


@kernel
def _queue_left_cargo(search: Search) -> None:
    """All of it if it is little, and otherwise a random part."""
    search.ports_to_place.size = search.sources_to_place.size = 0
    if search.trial.totals.left_count > 0:
        queue_missing(search, min(0.9, 8 / search.trial.totals.left_count))


@kernel
def queue_missing(search: Search, share: float) -> None:
    problem, plan = search.problem, search.trial
    for port in range(1, problem.port_count):
        if (
            plan.calls[port].voyage == NONE
            and problem.ports[port].import_teu > 0
            and chance(search.dice, share)
        ):
            push(search.ports_to_place, port)
    for source in range(problem.source_count):
        if (
            plan.shipments[source].port == NONE
            and problem.sources[source].lane_count > 0
            and chance(search.dice, share)
        ):
            push(search.sources_to_place, source)


@kernel
def _called_port(search: Search) -> int:
    feeders = search.problem.port_count - 1
    for _ in range(4 * feeders):
        port = 1 + below(search.dice, float(feeders))
        if search.trial.calls[port].voyage != NONE:
            return port
    return NONE


@kernel
def _voyage_near(search: Search, seed: int) -> int:
    """A voyage that calls near the seed, or NONE."""
    feeders = search.problem.port_count - 1
    rank = int(min(feeders, search.knob[23]) * uniform(search.dice) ** 2)
    return search.trial.calls[search.problem.near_ports[seed, rank]].voyage


@kernel
def _touch_near(search: Search, seed: int) -> None:
    index = _voyage_near(search, seed)
    if index != NONE:
        search.trial.voyages[index].touched = True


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
def _thin_out(search: Search, share: float) -> None:
    """Remove a share of the sources of each voyage touched so far."""
    plan = search.trial
    for source in range(search.problem.source_count):
        port = plan.shipments[source].port
        index = NONE if port == NONE else plan.calls[port].voyage
        if index != NONE and plan.voyages[index].touched and chance(search.dice, share):
            release_source(search, source)


@kernel
def _release_free_sources(search: Search, port: int) -> None:
    """A source with no other lane stays with its port, unless cargo has to be left."""
    source, any_choice = search.trial.calls[port].first_source, search.trial.totals.left_teu > 0
    while source != NONE:
        any_choice |= search.problem.sources[source].lane_count > 1
        source = search.trial.shipments[source].next_source
    if any_choice:
        release_sources(search, port)


@kernel
def _remove_call(search: Search, port: int) -> None:
    unlink_call(search, port)
    push(search.ports_to_place, port)


@kernel
def _remove_related_ports(search: Search, seed: int, count: int) -> None:
    for rank in range(search.problem.port_count - 1):
        port = search.problem.near_ports[seed, rank]
        if search.trial.calls[port].voyage != NONE and (rank == 0 or chance(search.dice, 0.7)):
            _remove_call(search, port)
            count -= 1
            if count == 0:
                return


@kernel
def _remove_strings(search: Search, seed: int, count: int) -> None:
    """Runs of calls from voyages that pass near the seed (Christiaens and Vanden Berghe's SISR)."""
    plan, dice = search.trial, search.dice
    for rank in range(search.problem.port_count - 1):
        port = search.problem.near_ports[seed, rank]
        index = plan.calls[port].voyage
        if index == NONE or plan.voyages[index].touched:
            continue
        length = 1 + below(dice, float(min(plan.voyages[index].call_count, count, 10)))
        for _ in range(below(dice, float(length))):
            if plan.calls[port].before != HUB:
                port = plan.calls[port].before
        while length > 0 and port != HUB:
            _remove_call(search, port)
            port, length, count = plan.calls[port].after, length - 1, count - 1
            while port != HUB and chance(dice, search.knob[24]):
                port = plan.calls[port].after
        if count == 0:
            return


@kernel
def _remove_voyage(search: Search, index: int) -> None:
    while search.trial.voyages[index].first != HUB:
        _remove_call(search, search.trial.voyages[index].first)


@kernel
def _open_port(search: Search) -> None:
    """Call at a port without imports, and free the sources that might prefer it."""
    problem, plan, dice = search.problem, search.trial, search.dice
    start = 1 + below(dice, float(problem.port_count - 1))
    for rank in range(problem.port_count - 1):
        port = problem.near_ports[start, rank]
        if plan.calls[port].voyage != NONE or not problem.ports[port].usable or not is_idle(search, port):
            continue
        push(search.ports_to_place, port)
        for source in range(problem.source_count):
            home, cost = plan.shipments[source].port, problem.lanes[source, port].cost
            if (
                home != NONE
                and cost < 1e300
                and (cost < problem.lanes[source, home].cost or chance(dice, 1.5 / problem.source_count))
            ):
                if search.sources_to_place.size < 10 and chance(dice, 0.8):
                    release_source(search, source)
        if chance(dice, 0.5):
            _remove_related_ports(search, port, 1 + below(dice, 3.0))
        return


@kernel
def _resize(search: Search, seed: int, free_share: float) -> None:
    """Step one vessel down, or one up, or both, so that the cargo has to be packed differently."""
    plan, dice = search.trial, search.dice
    down, up = _voyage_near(search, seed), _voyage_near(search, seed)
    if up != NONE and up != down and chance(dice, search.knob[25]):
        if plan.voyages[up].vessel + 1 < search.problem.vessel_count:
            hold_vessel(search, up, plan.voyages[up].vessel + 1)
    if (
        down == NONE
        or not chance(dice, search.knob[26])
        or not hold_vessel(search, down, plan.voyages[down].vessel - 1)
    ):
        return
    voyage = plan.voyages[down]
    for _ in range(2 * voyage.call_count + 4):
        if voyage.over_teu == 0:
            return
        port = voyage.first
        for _ in range(below(dice, float(voyage.call_count))):
            port = plan.calls[port].after
        source = plan.calls[port].first_source
        if voyage.import_teu > search.problem.vessels[voyage.vessel].capacity_teu or free_share == 0:
            _remove_call(search, port)
            _release_free_sources(search, port)
        elif source != NONE:
            release_source(search, source)
        refresh(search, down)
