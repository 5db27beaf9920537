"""The rules of one voyage: the kernels' fast copy of the evaluator, with penalties for breaking them."""

import math
from typing import NamedTuple

from core.network import EPS
from models.search.compiler import inlined, kernel
from models.search.kernels.records import HUB, NONE, Search, Voyage

# Half the evaluator's allowance, so that rounding never makes the two disagree on a legal plan.
SLACK = EPS / 2


class Change(NamedTuple):
    """A voyage as it would be with a call at `port`, between `before` and `after`, added or altered."""

    port: int
    before: int
    after: int
    call_export_teu: float
    call_ready_h: float
    nm: float
    import_teu: float
    peak_teu: float
    limit_teu: float
    due_h: float


@inlined
def late_hours(search: Search, voyage: Voyage, change: Change, vessel: int) -> float:
    """Total lateness. A late vessel is put back on time, so one delay counts once (Vidal's time warp)."""
    problem, calls = search.problem, search.trial.calls
    hours_per_nm, hub = problem.vessels[vessel].hours_per_nm, problem.ports[HUB]
    clock_h = hub.open_h + hub.call_hours + change.import_teu * hub.hours_per_teu
    late_h, here = 0.0, HUB
    port = change.port if change.before == HUB else voyage.first
    while port != HUB:
        leg = problem.legs[here, port]
        clock_h += leg.nm * hours_per_nm
        here, terminal, call = port, problem.ports[port], calls[port]
        if here == change.port:
            export_teu, ready_h, port = change.call_export_teu, change.call_ready_h, change.after
        else:
            export_teu, ready_h = call.export_teu, call.ready_h
            port = change.port if here == change.before else call.after
        clock_h = max(clock_h, ready_h)
        late_h += leg.closed_h + max(clock_h - terminal.close_h, 0.0)
        stay_h = terminal.call_hours + (terminal.import_teu + export_teu) * terminal.hours_per_teu
        clock_h = min(clock_h, terminal.close_h) + stay_h
    home = problem.legs[here, HUB]
    late_h += home.closed_h + max(clock_h + home.nm * hours_per_nm - change.due_h, 0.0)
    return late_h if late_h > SLACK else 0.0


@inlined
def overload_teu(peak_teu: float, capacity_teu: float) -> float:
    return peak_teu - capacity_teu if peak_teu > capacity_teu + SLACK else 0.0


@inlined
def fleet_penalty(search: Search, voyage: Voyage, vessel: int) -> float:
    """For giving this voyage a vessel of that type when the others have taken them all."""
    others = search.trial.used[vessel] - (voyage.vessel == vessel)
    return search.weights.extra_vessels if others >= search.problem.vessels[vessel].count else 0.0


@inlined
def best_vessel(search: Search, voyage: Voyage, change: Change, cutoff: float) -> tuple[float, int, float]:
    """The least vessel cost with penalties, its type and its lateness; NONE if none is below `cutoff`.

    Miles and loads are priced in constant time, and the voyage is timed only for a type that could win.
    """
    problem, weights = search.problem, search.weights
    first, end = (voyage.vessel, voyage.vessel + 1) if voyage.held else (0, problem.vessel_count)
    best, best_late_h = NONE, 0.0
    for vessel in range(first, end):
        kind = problem.vessels[vessel]
        if kind.capacity_teu > change.limit_teu:
            break
        value = kind.fixed_cost + change.nm * kind.cost_per_nm + fleet_penalty(search, voyage, vessel)
        value += weights.over_teu * overload_teu(change.peak_teu, kind.capacity_teu)
        if value < cutoff:
            late_h = late_hours(search, voyage, change, vessel) if problem.timed else 0.0
            if value + weights.late_h * late_h < cutoff:
                cutoff, best, best_late_h = value + weights.late_h * late_h, vessel, late_h
    return cutoff, best, best_late_h


@inlined
def vessel_value(search: Search, voyage: Voyage) -> float:
    """What `best_vessel` would say of the voyage as it stands."""
    if voyage.vessel == NONE:
        return 0.0
    penalties = search.weights.over_teu * voyage.over_teu + search.weights.late_h * voyage.late_h
    return voyage.cost - voyage.charges + penalties + fleet_penalty(search, voyage, voyage.vessel)


@kernel
def refresh(search: Search, index: int) -> None:
    """Work out a voyage again after its calls or sources changed, and give it the best vessel."""
    plan = search.trial
    voyage = plan.voyages[index]
    _add_up(search, voyage)
    vessel, voyage.cost, voyage.over_teu, voyage.late_h = NONE, 0.0, 0.0, 0.0
    voyage.held = voyage.held and voyage.call_count > 0
    if voyage.call_count > 0:
        as_it_is = Change(
            NONE, NONE, NONE, 0.0, 0.0,
            voyage.nm, voyage.import_teu, voyage.peak_teu, voyage.limit_teu, voyage.due_h,
        )  # fmt: skip
        _, vessel, voyage.late_h = best_vessel(search, voyage, as_it_is, math.inf)
        kind = search.problem.vessels[vessel]
        voyage.cost = kind.fixed_cost + voyage.nm * kind.cost_per_nm + voyage.charges
        voyage.over_teu = overload_teu(voyage.peak_teu, kind.capacity_teu)
    _set_vessel(search, voyage, vessel)
    voyage.touched = True


@kernel
def hold_vessel(search: Search, index: int, vessel: int) -> bool:
    """Give a voyage this type for the rest of the step, if its ports take it."""
    voyage = search.trial.voyages[index]
    if (
        vessel == NONE
        or voyage.first == HUB
        or search.problem.vessels[vessel].capacity_teu > voyage.limit_teu
    ):
        return False
    _set_vessel(search, voyage, vessel)
    voyage.held = True
    refresh(search, index)
    return True


@kernel
def _set_vessel(search: Search, voyage: Voyage, vessel: int) -> None:
    if voyage.vessel != NONE:
        search.trial.used[voyage.vessel] -= 1
    if vessel != NONE:
        search.trial.used[vessel] += 1
    voyage.vessel = vessel


@inlined
def _add_up(search: Search, voyage: Voyage) -> None:
    problem, calls = search.problem, search.trial.calls
    call_count, nm, charges, import_teu, export_teu, rise_teu = 0, 0.0, 0.0, 0.0, 0.0, 0.0
    limit_teu, due_h = math.inf, problem.ports[HUB].close_h
    here, port = HUB, voyage.first
    while port != HUB:
        leg, call = problem.legs[here, port], calls[port]
        call_count += 1
        nm += leg.nm
        charges += leg.fee + call.trucking
        import_teu += problem.ports[port].import_teu
        export_teu += call.export_teu
        call.rise_before_teu, call.rise_after_teu = rise_teu, export_teu - import_teu
        rise_teu = max(rise_teu, call.rise_after_teu)
        limit_teu = min(limit_teu, problem.ports[port].max_vessel_teu)
        due_h = min(due_h, call.due_h)
        here, port = port, call.after
    voyage.nm = nm + problem.legs[here, HUB].nm
    voyage.charges = charges + problem.legs[here, HUB].fee
    voyage.call_count, voyage.limit_teu, voyage.due_h = call_count, limit_teu, due_h
    voyage.import_teu, voyage.export_teu, voyage.peak_teu = import_teu, export_teu, import_teu + rise_teu
    rise_teu = -math.inf
    while here != HUB:
        rise_teu = calls[here].rise_after_teu = max(rise_teu, calls[here].rise_after_teu)
        here = calls[here].before
