"""The smallest changes to the trial plan. The caller refreshes the voyages concerned afterwards."""

import math

from models.search.compiler import kernel
from models.search.kernels.records import HUB, NONE, Search


@kernel
def link_call(search: Search, port: int, index: int, before: int) -> None:
    plan = search.trial
    call, voyage = plan.calls[port], plan.voyages[index]
    call.voyage, call.before = index, before
    if before == HUB:
        call.after, voyage.first = voyage.first, port
    else:
        call.after, plan.calls[before].after = plan.calls[before].after, port
    plan.calls[call.after].before = port  # the hub's own record is a scratch pad
    plan.slots = max(plan.slots, index + 1)
    voyage.touched = True


@kernel
def unlink_call(search: Search, port: int) -> None:
    plan = search.trial
    call = plan.calls[port]
    voyage = plan.voyages[call.voyage]
    if call.before == HUB:
        voyage.first = call.after
    else:
        plan.calls[call.before].after = call.after
    plan.calls[call.after].before = call.before
    call.voyage, voyage.touched = NONE, True


@kernel
def drop_call(search: Search, port: int) -> None:
    """Unlink a call and leave its sources behind."""
    source = search.trial.calls[port].first_source
    while source != NONE:
        search.trial.shipments[source].port = NONE
        source = search.trial.shipments[source].next_source
    empty_call(search, port)
    unlink_call(search, port)


@kernel
def attach_source(search: Search, source: int, port: int) -> None:
    call, shipment = search.trial.calls[port], search.trial.shipments[source]
    shipment.port, shipment.next_source, call.first_source = port, call.first_source, source
    _count_in(search, source, port)


@kernel
def detach_source(search: Search, source: int) -> None:
    plan = search.trial
    port = plan.shipments[source].port
    other = plan.calls[port].first_source
    empty_call(search, port)
    while other != NONE:
        following = plan.shipments[other].next_source
        if other != source:
            attach_source(search, other, port)
        other = following
    plan.shipments[source].port = NONE
    if plan.calls[port].voyage != NONE:
        plan.voyages[plan.calls[port].voyage].touched = True


@kernel
def empty_call(search: Search, port: int) -> None:
    call = search.trial.calls[port]
    call.first_source, call.export_teu, call.trucking = NONE, 0.0, 0.0
    call.ready_h, call.due_h = search.problem.ports[port].open_h, math.inf


@kernel
def _count_in(search: Search, source: int, port: int) -> None:
    call, cargo, lane = (
        search.trial.calls[port],
        search.problem.sources[source],
        search.problem.lanes[source, port],
    )
    call.export_teu += cargo.teu
    call.trucking += lane.cost
    call.ready_h = max(call.ready_h, lane.at_port_h)
    call.due_h = min(call.due_h, cargo.deadline_h)


@kernel
def unused_voyage(search: Search) -> int:
    index = 0
    while search.trial.voyages[index].first != HUB:
        index += 1
    return index


@kernel
def is_idle(search: Search, port: int) -> bool:
    """Whether a call there would have nothing to handle."""
    return search.problem.ports[port].import_teu == 0 and search.trial.calls[port].first_source == NONE
