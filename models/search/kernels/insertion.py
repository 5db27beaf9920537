"""What it would cost to add a source to a call, or a call to a voyage."""

from models.search.compiler import inlined, kernel
from models.search.kernels.dice import chance
from models.search.kernels.edits import unused_voyage
from models.search.kernels.records import HUB, NONE, Search
from models.search.kernels.voyages import Change, best_vessel, vessel_value

BLINK = 0.015  # the chance of overlooking a better place, which keeps the search from repeating itself


@inlined
def price_loading(search: Search, source: int, port: int, cutoff: float) -> float:
    """The added value of loading a source at a port that is called, or `cutoff` if it is no less."""
    call, cargo, lane = (
        search.trial.calls[port],
        search.problem.sources[source],
        search.problem.lanes[source, port],
    )
    voyage = search.trial.voyages[call.voyage]
    peak_teu = voyage.import_teu + max(call.rise_before_teu, call.rise_after_teu + cargo.teu)
    change = Change(
        port, call.before, call.after, call.export_teu + cargo.teu, max(call.ready_h, lane.at_port_h),
        voyage.nm, voyage.import_teu, peak_teu, voyage.limit_teu, min(voyage.due_h, cargo.deadline_h),
    )  # fmt: skip
    offset = lane.cost - vessel_value(search, voyage)
    value, vessel, _ = best_vessel(search, voyage, change, cutoff - offset)
    return cutoff if vessel == NONE else value + offset


@kernel
def price_call(search: Search, port: int, index: int, before: int, cutoff: float) -> float:
    """The added value of calling at a port, with the sources it holds, next after `before`.

    Trucking is left out. Returns `cutoff` if it is no less.
    """
    problem, calls, voyage = search.problem, search.trial.calls, search.trial.voyages[index]
    call, import_teu = calls[port], problem.ports[port].import_teu
    after = voyage.first if before == HUB else calls[before].after
    into, onward, skipped = problem.legs[before, port], problem.legs[port, after], problem.legs[before, after]
    # The legs up to the new call carry its imports, and those after it its exports.
    peak_up_to_teu = voyage.peak_teu if after == HUB else voyage.import_teu + calls[after].rise_before_teu
    peak_on_from_teu = voyage.peak_teu if before == HUB else voyage.import_teu + calls[before].rise_after_teu
    change = Change(
        port, before, after, call.export_teu, call.ready_h,
        voyage.nm + into.nm + onward.nm - skipped.nm,
        voyage.import_teu + import_teu,
        max(peak_up_to_teu + import_teu, peak_on_from_teu + call.export_teu),
        min(voyage.limit_teu, problem.ports[port].max_vessel_teu),
        min(voyage.due_h, call.due_h),
    )  # fmt: skip
    offset = into.fee + onward.fee - skipped.fee - vessel_value(search, voyage)
    value, vessel, _ = best_vessel(search, voyage, change, cutoff - offset)
    return cutoff if vessel == NONE else value + offset


@kernel
def best_position(search: Search, port: int, cutoff: float) -> tuple[float, int, int]:
    """The added value, voyage (NONE if none beats `cutoff`) and call before, of the cheapest place."""
    problem, plan = search.problem, search.trial
    legs, best_index, best_before = problem.legs, NONE, HUB
    unused = unused_voyage(search)
    value = price_call(search, port, unused, HUB, cutoff)
    if value < cutoff:
        cutoff, best_index = value, unused
    for index in range(plan.slots):
        voyage = plan.voyages[index]
        if voyage.first == HUB:
            continue
        # The detour alone rules out most places, unless it may also cure a late voyage.
        relief = search.weights.late_h * voyage.late_h
        before, after = HUB, voyage.first
        for _ in range(voyage.call_count + 1):
            into, onward, skipped = legs[before, port], legs[port, after], legs[before, after]
            detour = (into.nm + onward.nm - skipped.nm) * problem.least_cost_per_nm
            if detour + into.fee + onward.fee - skipped.fee - relief < cutoff:
                value = price_call(search, port, index, before, cutoff)
                if value < cutoff and not chance(search.dice, BLINK):
                    cutoff, best_index, best_before = value, index, before
            before, after = after, plan.calls[after].after
    return cutoff, best_index, best_before
