"""Proved bounds. One belongs to a scenario's cells and locks, so every plan that it covers may use it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.network import EPS
from core.plan import LOCKS_NOTE, OPTIMAL_GAP, Result, SolverReport, Tightening, Voyage
from core.plan.schedule import Schedule


@dataclass(frozen=True)
class Bound:
    """No legal plan that sails `locked` and leaves at most `left_teu` behind costs less than `cost`."""

    cost: float
    left_teu: float
    locked: tuple[Voyage, ...] = ()
    closed: bool = False  # its solve proved a plan optimal, so no plan leaves less behind either
    least_left_teu: float | None = None  # no legal plan that sails `locked` leaves less, at any cost
    left_by_priority: tuple[tuple[float, float], ...] = ()  # it covers no plan that leaves more of one

    @property
    def has_cost(self) -> bool:
        """A solve may have proved only how much must stay behind."""
        return self.cost > 0 or self.closed

    @property
    def least_teu(self) -> float | None:
        """An older proof of optimality did not record the least left, which is what its plan left."""
        is_implied = self.closed and self.least_left_teu is None and self.left_teu > EPS
        return self.left_teu if is_implied else self.least_left_teu

    def keeps_locks(self, schedule: Schedule, locked: Sequence[Voyage]) -> bool:
        return schedule.is_legal and set(self.locked) <= set(locked) & set(schedule.plan.voyages)

    def covers(self, schedule: Schedule, locked: Sequence[Voyage]) -> bool:
        """Whether it answers for this plan, when the planner has locked no more than `locked`."""
        most_teu = dict(self.left_by_priority)
        return (
            self.has_cost
            and self.keeps_locks(schedule, locked)
            and schedule.left_teu <= self.left_teu + EPS
            and all(
                teu <= most_teu.get(level, 0) + EPS
                for level, teu in schedule.left_by_priority.items()
                if most_teu
            )
            and self.cost <= schedule.cost * (1 + 1e-6) + EPS  # a later version may measure legs anew
        )

    def proves_optimal(self, schedule: Schedule) -> bool:
        return self.closed and schedule.cost - self.cost <= OPTIMAL_GAP * schedule.cost + EPS


def proved_by(
    result: Result,
    left_teu: float,
    locked: Sequence[Voyage],
    by_priority: Mapping[float, float] | None = None,
) -> list[Bound]:
    """The bound of a solve that was given these locks. None if it kept locks that are not known."""
    report = result.report
    if not _proves_anything(report) or result.plan is None:
        return []
    kept = tuple(voyage for voyage in result.plan.voyages if voyage in locked)
    if len(kept) < max(report.locked_voyages, LOCKS_NOTE in report.notes):
        return []
    closed, levels = report.status == "optimal", tuple(sorted((by_priority or {}).items()))
    return [Bound(report.bound or 0.0, left_teu, kept, closed, report.least_left_teu, levels)]


def _proves_anything(report: SolverReport) -> bool:
    return report.bound is not None or bool(report.least_left_teu)


def strongest(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
    """The tightest for each set of locks and amount left behind."""
    kept: dict[object, Bound] = {}
    for bound in sorted(bounds, key=lambda bound: bound.cost):
        scope = frozenset(bound.locked), round(bound.left_teu, 6), bound.left_by_priority
        weaker = kept.get(scope, bound)
        least_teu = _highest_least([weaker, bound])
        kept[scope] = replace(bound, closed=bound.closed or weaker.closed, least_left_teu=least_teu)
    return tuple(kept.values())


def is_known(report: SolverReport, known: Iterable[Bound]) -> bool:
    """False for a bound under locks that were not recorded, which cannot be ranked with the others."""
    if not _proves_anything(report) or not (report.locked_voyages or LOCKS_NOTE in report.notes):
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
    """The report with the tightest bounds that cover its plan. It had them from `at_s`, or by `steps`."""
    known = [bound for bound in known if bound.keeps_locks(schedule, locked)]
    tighter = _with_cost_bound(report, schedule, locked, known, steps, at_s)
    # Its words name one set of locks, so the least left must hold under those of the bound on its cost.
    has_cost = tighter.bound is not None
    holding = [
        bound
        for bound in known
        if (not has_cost or len(bound.locked) <= tighter.locked_voyages)
        and (bound.least_teu or 0.0) <= schedule.left_teu + EPS
    ]
    least_teu = _highest_least(holding)
    if least_teu is None:
        return (
            tighter
            if tighter.locked_voyages >= report.locked_voyages
            else replace(tighter, least_left_teu=None)
        )
    if not has_cost and least_teu:
        locks = min(len(bound.locked) for bound in holding if bound.least_teu == least_teu)
        tighter = replace(tighter, locked_voyages=locks)
    return replace(tighter, least_left_teu=least_teu)


def _highest_least(bounds: Iterable[Bound]) -> float | None:
    return max((teu for bound in bounds if (teu := bound.least_teu) is not None), default=None)


def _with_cost_bound(
    report: SolverReport,
    schedule: Schedule,
    locked: Sequence[Voyage],
    known: Iterable[Bound],
    steps: Sequence[Tightening],
    at_s: float,
) -> SolverReport:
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
