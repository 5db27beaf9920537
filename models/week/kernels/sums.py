"""What a call and a voyage carry, added up from their parts."""

import math

from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, NONE
from models.week.kernels.marks import mark
from models.week.kernels.records import FAR_H, FRESH, TORN, Call, Part, Problem, Search, Voyage


@inlined
def tie_of(problem: Problem, cargo: int) -> int:
    aboard = problem.cargo[cargo].aboard
    return FRESH if aboard == NONE and problem.cargo[cargo].is_import else aboard


@inlined
def both_ties(one: int, other: int) -> int:
    return other if one == NONE else one if other in (NONE, one) else TORN


@inlined
def clear_sums(problem: Problem, call: Call) -> None:
    call.handled_teu = call.off_teu = call.off_tonnes = call.gain_tonnes = call.hub_ready_h = 0.0
    call.ready_h, call.due_h, call.hub_due_h = problem.ports[call.port].open_h, FAR_H, FAR_H
    call.export_count, call.tied, call.stale = 0, NONE, 0


@inlined
def add_to_sums(problem: Problem, call: Call, part: Part, teu: float) -> None:
    cargo, lane = problem.cargo[part.cargo], problem.lanes[part.lane]
    tonnes = teu * cargo.tonnes_per_teu + cargo.bare_tonnes
    call.handled_teu += teu
    if cargo.is_import:
        call.off_teu += teu
        call.off_tonnes += tonnes
        call.gain_tonnes -= tonnes
        call.hub_ready_h, call.due_h = max(call.hub_ready_h, cargo.ready_h), min(call.due_h, lane.due_h)
    else:
        call.export_count += 1
        call.gain_tonnes += tonnes
        call.ready_h, call.hub_due_h = max(call.ready_h, lane.ready_h), min(call.hub_due_h, cargo.deadline_h)
    if problem.has_aboard:
        call.tied = both_ties(call.tied, tie_of(problem, part.cargo))


@kernel
def add_up(search: Search, voyage: Voyage) -> None:
    problem, plan = search.problem, search.trial
    nm = fees = import_teu = import_tonnes = export_teu = 0.0
    ready_h, due_h, limit_teu, export_count, tied = problem.ports[HUB].open_h, FAR_H, math.inf, 0, NONE
    here, at, last = HUB, voyage.first_call, NONE
    while at != NONE:
        call = plan.calls[at]
        mark(search.changes.calls, at)
        if call.stale:
            clear_sums(problem, call)
            index = call.first_part
            while index != NONE:
                add_to_sums(problem, call, plan.parts[index], plan.parts[index].teu)
                index = plan.parts[index].after
        import_teu, export_teu = import_teu + call.off_teu, export_teu + call.handled_teu - call.off_teu
        import_tonnes, export_count = import_tonnes + call.off_tonnes, export_count + call.export_count
        ready_h, due_h = max(ready_h, call.hub_ready_h), min(due_h, call.hub_due_h)
        nm, fees = nm + problem.legs[here, call.port].nm, fees + problem.legs[here, call.port].fee
        limit_teu, tied = min(limit_teu, problem.ports[call.port].max_vessel_teu), both_ties(tied, call.tied)
        here, last, at = call.port, at, call.after
    voyage.nm, voyage.fees = nm + problem.legs[here, HUB].nm, fees + problem.legs[here, HUB].fee
    voyage.import_teu, voyage.export_teu, voyage.export_count = import_teu, export_teu, export_count
    voyage.ready_h, voyage.due_h, voyage.limit_teu, voyage.last_call = ready_h, due_h, limit_teu, last
    voyage.tied, voyage.timed_for, voyage.stale = tied, NONE, False
    _find_peaks(search, voyage, import_tonnes)


@inlined
def _find_peaks(search: Search, voyage: Voyage, tonnes: float) -> None:
    calls = search.trial.calls
    teu, at = voyage.import_teu, voyage.first_call
    peak_teu, peak_tonnes = teu, tonnes
    while at != NONE:
        call = calls[at]
        call.teu_before, call.tonnes_before = peak_teu, peak_tonnes
        teu, tonnes = teu + call.handled_teu - 2 * call.off_teu, tonnes + call.gain_tonnes
        call.teu_after, call.tonnes_after = teu, tonnes
        peak_teu, peak_tonnes, at = max(peak_teu, teu), max(peak_tonnes, tonnes), call.after
    voyage.peak_teu, voyage.peak_tonnes = peak_teu, peak_tonnes
    at = voyage.last_call
    while at != NONE:
        call = calls[at]
        call.teu_after = teu = max(teu, call.teu_after)
        call.tonnes_after = tonnes = max(tonnes, call.tonnes_after)
        at = call.before
