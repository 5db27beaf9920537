"""Proved bounds. One belongs to a scenario's cells and locks, so every plan that it covers may use it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from core.network import EPS
from core.plan import LOCKS_NOTE, OPTIMAL_GAP, Result, SolverReport, Tightening, Voyage
from core.schedule import Schedule


@dataclass(frozen=True)
class Bound:
    """No legal plan that sails `locked` and leaves at most `left_teu` behind costs less than `cost`."""

    cost: float
    left_teu: float
    locked: tuple[Voyage, ...] = ()
    closed: bool = False  # its solve proved a plan optimal, so no plan leaves less behind either

    def covers(self, schedule: Schedule, locked: Sequence[Voyage]) -> bool:
        """Whether it answers for this plan, when the planner has locked no more than `locked`."""
        return (
            schedule.is_legal
            and schedule.left_teu <= self.left_teu + EPS
            and set(self.locked) <= set(locked) & set(schedule.plan.voyages)
            and self.cost <= schedule.cost * (1 + 1e-6) + EPS  # a later version may measure legs anew
        )

    def proves_optimal(self, schedule: Schedule) -> bool:
        return self.closed and schedule.cost - self.cost <= OPTIMAL_GAP * schedule.cost + EPS


def proved_by(result: Result, left_teu: float, locked: Sequence[Voyage]) -> list[Bound]:
    """The bound of a solve that was given these locks. None if it kept locks that are not known."""
    report = result.report
    if report.bound is None or result.plan is None:
        return []
    kept = tuple(voyage for voyage in result.plan.voyages if voyage in locked)
    if len(kept) < max(report.locked_voyages, LOCKS_NOTE in report.notes):
        return []
    return [Bound(report.bound, left_teu, kept, report.status == "optimal")]


def strongest(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
    """The tightest for each set of locks and amount left behind."""
    kept: dict[object, Bound] = {}
    for bound in sorted(bounds, key=lambda bound: bound.cost):
        scope = frozenset(bound.locked), round(bound.left_teu, 6)
        kept[scope] = replace(bound, closed=True) if scope in kept and kept[scope].closed else bound
    return tuple(kept.values())


def is_known(report: SolverReport, known: Iterable[Bound]) -> bool:
    """False for a bound under locks that were not recorded, which cannot be ranked with the others."""
    if report.bound is None or not (report.locked_voyages or LOCKS_NOTE in report.notes):
        return True
    return any(len(bound.locked) == report.locked_voyages > 0 for bound in known)


def tightened(
    report: SolverReport,
    schedule: Schedule,
    locked: Sequence[Voyage],
    known: Iterable[Bound],
    steps: Sequence[Tightening] = (),
    at_s: float = 0.0,
) -> SolverReport:
    """The report with the tightest bound that covers its plan. It had that from `at_s`, or by `steps`."""
    covering = [bound for bound in known if bound.covers(schedule, locked)]
    if not covering:
        return report
    # A proof of optimality that needs no locks says more than a slightly higher figure that does.
    best = max(
        covering,
        key=lambda bound: (
            bound.proves_optimal(schedule) and 1 / (1 + len(bound.locked)),
            bound.cost,
            -len(bound.locked),
        ),
    )
    is_optimal = best.proves_optimal(schedule)
    stated = report.bound, report.locked_voyages, report.status == "optimal"
    if stated == (best.cost, len(best.locked), is_optimal):
        return report
    # What was proved under more locks does not lead up to this bound.
    earlier = report.bound_history if report.locked_voyages <= len(best.locked) else ()
    if not any(step.bound >= best.cost - EPS for step in steps):
        steps = [Tightening(at_s, best.cost)]
    notes = tuple(note for note in report.notes if note != LOCKS_NOTE)
    return replace(
        report,
        status="optimal" if is_optimal else "feasible",
        bound=best.cost,
        bound_history=_rising([*earlier, *steps], best.cost),
        locked_voyages=len(best.locked),
        notes=(*notes, LOCKS_NOTE) if best.locked else notes,
    )


def _rising(steps: Iterable[Tightening], most: float) -> tuple[Tightening, ...]:
    kept: list[Tightening] = []
    for step in sorted(steps, key=lambda step: step.seconds):
        if step.bound <= most + EPS and (not kept or step.bound > kept[-1].bound):
            kept.append(step)
    return tuple(kept)
