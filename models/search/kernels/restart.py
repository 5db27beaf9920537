"""How plans enter and leave the search."""

import math

from core.arrays import Ints
from models.search.compiler import Table, entry, kernel
from models.search.kernels.edits import attach_source, is_idle
from models.search.kernels.plans import copy_plan, keep_if_best, settle, value_of
from models.search.kernels.pool import collect_touched
from models.search.kernels.queues import push
from models.search.kernels.records import HUB, ZERO, Search
from models.search.kernels.recreate import place_ports, place_sources
from models.search.kernels.ruin import queue_missing
from models.search.kernels.stops import add_voyage, clear, unload_voyage, write_voyage
from models.search.kernels.voyages import fleet_penalty


@entry
def restart(box: Table[Search], stops: Ints, vessels: Ints, legal_only: bool) -> None:
    """Begin again from these voyages, or only from the legal ones, placing whatever they leave out."""
    search, start = box[0], ZERO
    clear(search)
    search.best.totals.left_teu = search.best.totals.cost = math.inf
    for vessel in vessels:
        start = add_voyage(search, stops, start, vessel)
    settle(search)
    while legal_only and _drop_illegal_voyage(search):
        settle(search)
    keep_if_best(search)
    _place_the_rest(search, 0.0)
    search.current.slots = search.problem.port_count  # so that the copy overwrites every voyage
    copy_plan(search.problem, search.trial, search.current)
    if len(vessels) == 0:
        # Calls placed for their imports alone share too few vessels to take heavy exports.
        clear(search)
        _place_the_rest(search, search.problem.vessels[0].capacity_teu)
        if value_of(search.trial.totals, search.weights) < value_of(search.current.totals, search.weights):
            copy_plan(search.problem, search.trial, search.current)
        else:
            copy_plan(search.problem, search.current, search.trial)
    collect_touched(search, value_of(search.trial.totals, search.weights))


@kernel
def _place_the_rest(search: Search, bundle_teu: float) -> None:
    """Up to `bundle_teu` of exports are sent to each port first, and placed together with its call."""
    problem, calls, queue = search.problem, search.trial.calls, search.sources_to_place
    search.ports_to_place.size = queue.size = 0
    queue_missing(search, 1.0)
    queued, queue.size = queue.size, 0
    for source in queue.items[:queued]:
        for port in problem.lane_order[source, : problem.sources[source].lane_count]:
            if calls[port].export_teu + problem.sources[source].teu < bundle_teu:
                if is_idle(search, port):
                    push(search.ports_to_place, port)
                attach_source(search, source, port)
                break
        else:
            push(queue, source)
    place_ports(search, 0.0)
    place_sources(search)
    settle(search)
    keep_if_best(search)


@kernel
def _drop_illegal_voyage(search: Search) -> bool:
    for index in range(search.trial.slots):
        voyage = search.trial.voyages[index]
        if voyage.first == HUB:
            continue
        if voyage.over_teu + voyage.late_h + fleet_penalty(search, voyage, voyage.vessel) > 0:
            unload_voyage(search, index)
            return True
    return False


@entry
def write_best(box: Table[Search], stops: Ints, vessels: Ints) -> tuple[int, int]:
    """Returns the numbers of stops and of voyages written."""
    problem, best, stop_count, voyage_count = box[0].problem, box[0].best, ZERO, 0
    for index in range(best.slots):
        if best.voyages[index].first != HUB:
            stop_count = write_voyage(problem, best, best.voyages[index], stops, stop_count)
            vessels[voyage_count] = best.voyages[index].vessel
            voyage_count += 1
    return stop_count, voyage_count
