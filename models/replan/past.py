"""A re-plan from now: the solver plans the remainder, and every plan of it is checked whole."""

import time
from collections.abc import Callable, Collection
from dataclasses import replace

from core.evaluate import evaluate
from core.evaluate.past import least_plan, least_voyage
from core.language import _
from core.network import Network
from core.plan import Improvement, Plan, Result, SolverReport, Voyage
from core.plan.schedule import Rule, Schedule
from models.options import Options
from models.replan.remainder import Remainder
from models.replan.resume import part_of, whole_of
from models.tracker import Progress

OnProgress = Callable[[Progress], None]
Solve = Callable[[Network, Options, OnProgress], Result]
_RETRY_SHARE = 0.5


def solve_from_now(
    network: Network, options: Options, on_progress: OnProgress | None, solve: Solve
) -> Result:
    """It always has a plan, and never a bound, since the remainder only comes close to the true problem."""
    start, began = options.start, time.perf_counter()
    assert start is not None
    history: list[Improvement] = []
    locked = [at for at, voyage in enumerate(start.voyages) if _is_locked(voyage, options.locked)]

    def attempt(plan: Plan, held: Collection[int], seconds: float) -> tuple[Schedule | None, SolverReport]:
        rest = Remainder(network, plan, held)
        part, places = part_of(rest)

        def whole(found: Plan) -> Schedule:
            return evaluate(network, whole_of(rest, found, options.locked))

        def tell(progress: Progress) -> None:
            told = Progress(progress.phase, time.perf_counter() - began)
            if progress.plan and (schedule := whole(progress.plan)).is_legal:
                history.append(Improvement(told.seconds, schedule.cost, schedule.left_teu))
                told = replace(told, plan=schedule.plan, cost=schedule.cost, left_teu=schedule.left_teu)
            if on_progress:
                on_progress(told)

        locks = tuple(voyage for voyage, at in zip(part.voyages, places, strict=True) if at in locked)
        own = replace(options, start=part, locked=locks, seconds=seconds, prove=False, as_published=False)
        result = solve(rest.network, own, tell)
        return whole(result.plan) if result.plan else None, result.report

    settled = _with_legal_voyages(network, start)
    begun = [at for at, voyage in enumerate(start.voyages) if voyage.sailed]
    held = [at for at in locked if at in begun and settled.voyages[at] == start.voyages[at]]
    # A repair may lose hold of the cargo aboard, so each further try starts from a safer plan.
    tries = [(start, held), (_without_broken(network, settled), held), (settled, begun)]
    for turn, (plan, held) in enumerate(tries[-1:] if options.solver == "mip" else tries):
        best, report = attempt(plan, held, options.seconds * (_RETRY_SHARE if turn else 1))
        if best and best.is_legal:
            break
    notes = list(report.notes)
    if held is begun and any(voyage.sailed and not voyage.sailed.is_homeward for voyage in start.voyages):
        notes.append(_("Voyages under way were kept as they were, or cut short where they broke a rule."))
    if best is None or not best.is_legal:
        best = evaluate(network, least_plan(network, start))
        notes.append(_("No new plan was found in the time."))
    if (as_it_was := evaluate(network, start)).is_legal and not best.beats(as_it_was):
        best = as_it_was
    report = SolverReport(
        report.name, "feasible", time.perf_counter() - began, None, report.stopped, tuple(notes),
        tuple(history), report.details,
    )  # fmt: skip
    return Result(best.plan, report)


def _is_locked(voyage: Voyage, locks: Collection[Voyage]) -> bool:
    """A lock may be from before the voyage began."""
    return voyage in locks or any(
        voyage.sailed
        and (lock.vessel, lock.ports, lock.sources) == (voyage.vessel, voyage.ports, voyage.sources)
        and lock.ship in (None, voyage.ship)
        for lock in locks
    )


def _with_legal_voyages(network: Network, plan: Plan) -> Plan:
    """Each begun voyage that breaks a rule, or carries cargo that does, is cut to the least it can do."""
    broken = evaluate(network, plan).violations
    numbers, places = {each.voyage for each in broken}, {each.place for each in broken if each.voyage is None}
    voyages = (
        least_voyage(network, voyage)
        if voyage.sailed and (number in numbers or places & {*voyage.sources, *voyage.ports})
        else voyage
        for number, voyage in enumerate(plan.voyages, start=1)
    )
    return replace(plan, voyages=tuple(voyages))


def _without_broken(network: Network, plan: Plan) -> Plan:
    """Voyages to come that break a rule keep their places, with no calls."""
    broken = evaluate(network, plan).violations
    numbers = {each.voyage for each in broken}
    voyages = (
        replace(voyage, calls=()) if number in numbers and not voyage.sailed else voyage
        for number, voyage in enumerate(plan.voyages, start=1)
    )
    late = {each.place for each in broken if each.rule is Rule.ROAD}
    return Plan(tuple(voyages), tuple(part for part in plan.trucked if part.source not in late), plan.past)
