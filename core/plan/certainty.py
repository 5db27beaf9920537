"""How far a plan's cost is from its proved bound, from another scenario's, and from another solver's.

Gap1 = (mip − cg) / mip and Gap2 = (two-stage − cg) / two-stage, so both are positive when `cg` is cheaper.
"""

import math
from dataclasses import dataclass

from core.language import _, in_context, words
from core.network import EPS
from core.plan import LOCKS_NOTE, OPTIMAL_GAP, SolverReport
from core.plan.schedule import Schedule
from core.workspace import SavedPlan, Totals

GAPS = {"Gap1": "mip", "Gap2": "two-stage"}  # the solver that each measures `cg` against
CLOSED_PCT = 100 * OPTIMAL_GAP

Figures = Schedule | Totals


def bound_in_words(
    cost: float,
    bound: float | None,
    left_teu: float = 0.0,
    locked: bool = False,
    optimal: bool = False,
    least_left_teu: float | None = None,
) -> str | None:
    """What is proved of the cargo left, and then of the cost, with the plans it covers. None if nothing is.

    `optimal` is the solver's word, which also says that no plan leaves less behind.
    """
    saving_pct, leaves = most_saving_pct(cost, bound), left_teu > EPS
    if optimal or (saving_pct == CLOSED_PCT and not leaves):
        return _optimal_in_words(left_teu, least_left_teu, locked)
    if saving_pct is None:
        is_proved = bound is None and leaves and (least_left_teu or 0.0) > EPS
        return left_in_words(left_teu, least_left_teu, locked) if is_proved else None
    cheaper = _cheaper_in_words(words.number(saving_pct), leaves, locked)
    return words.sentences([left_in_words(left_teu, least_left_teu, locked), cheaper]) if leaves else cheaper


def _cheaper_in_words(share: str, leaves: bool, locked: bool) -> str:
    if locked and leaves:
        return _(
            "No plan that keeps the locked voyages and leaves as little behind can be more than {share}% "
            "cheaper.",
            share=share,
        )
    if locked:
        return _("No plan that keeps the locked voyages can be more than {share}% cheaper.", share=share)
    if leaves:
        return _("No plan that leaves as little behind can be more than {share}% cheaper.", share=share)
    return _("No plan can be more than {share}% cheaper.", share=share)


def left_in_words(left_teu: float, least_left_teu: float | None, locked: bool = False) -> str:
    """Such as "No plan leaves less than 212 TEU behind.", for a plan that leaves some."""
    if not least_left_teu or not EPS < least_left_teu <= left_teu + EPS:
        return _("It is not proved that so much must stay behind.")
    least_teu = least_left(left_teu, least_left_teu)
    teu = words.teu(least_teu)
    if locked:
        least = _("No plan that keeps the locked voyages leaves less than {teu} behind.", teu=teu)
    else:
        least = _("No plan leaves less than {teu} behind.", teu=teu)
    if leaves_least(left_teu, least_left_teu):
        return least
    more = words.teu(math.ceil(round((left_teu - least_teu) * 100, 4)) / 100)
    return words.sentences(
        [least, _("One that carries up to {teu} more than this plan may exist.", teu=more)]
    )


def leaves_least(left_teu: float, least_left_teu: float | None) -> bool:
    return abs(left_teu - (least_left_teu or 0.0)) <= EPS


def least_left(left_teu: float, least_left_teu: float) -> float:
    """The figure to print: the plan's own if they meet, and else rounded down so that it stays true."""
    if leaves_least(left_teu, least_left_teu):
        return left_teu
    return math.floor(round(least_left_teu * 100, 4)) / 100


def is_settled(figures: Figures, report: SolverReport) -> bool:
    """Whether the cargo left is beyond doubt, so that only the cost may still be open."""
    return report.status == "optimal" or leaves_least(figures.left_teu, report.least_left_teu)


def _optimal_in_words(left_teu: float, least_left_teu: float | None, locked: bool) -> str:
    if left_teu <= EPS:
        return (
            _("Proved optimal among plans that keep the locked voyages.") if locked else _("Proved optimal.")
        )
    # A plan may be the best and not leave the least in all, where it carries higher priorities.
    by_priority = least_left_teu is not None and not leaves_least(left_teu, least_left_teu)
    if locked and by_priority:
        return _(
            "Proved optimal among plans that keep the locked voyages: none leaves less behind in order of "
            "priority, or as little at a lower cost."
        )
    if locked:
        return _(
            "Proved optimal among plans that keep the locked voyages: none leaves less behind, or as little "
            "at a lower cost."
        )
    if by_priority:
        return _(
            "Proved optimal: no plan leaves less behind in order of priority, or as little at a lower cost."
        )
    return _("Proved optimal: no plan leaves less behind, or as little at a lower cost.")


def proved(figures: Figures, report: SolverReport) -> str | None:
    """`bound_in_words` for a finished solve. A plan that breaks a rule has nothing proved of it."""
    if not _is_legal(figures):
        return None
    cost, optimal = figures.costs.total, report.status == "optimal"
    return bound_in_words(
        cost, report.bound, figures.left_teu, has_locks(report), optimal, report.least_left_teu
    )


def gap_in_short(figures: Figures, report: SolverReport) -> str | None:
    """For a table's cell: "0.8%" or _("Optimal"), and whether it covers fewer than all plans."""
    saving_pct, leaves = most_saving_pct(figures.costs.total, report.bound), figures.left_teu > EPS
    if not _is_legal(figures):
        return None
    scope = [_("with its locks")] * has_locks(report)
    if report.status == "optimal" or (saving_pct == CLOSED_PCT and not leaves):
        return words.clauses([_("Optimal"), *scope, *[_("with cargo left")] * leaves])
    if saving_pct is None:
        return None
    if leaves:
        scope.append(_("leaving the least") if is_settled(figures, report) else _("but less might be left"))
    return words.clauses([f"{words.number(saving_pct)}%", *scope])


def most_saving_pct(cost: float, bound: float | None) -> float | None:
    """The gap as a share of the cost, rounded up. None with no bound, or one that the cost contradicts."""
    if bound is None or not math.isfinite(bound) or bound > cost * (1 + EPS) + EPS:
        return None
    exact_pct = 100 * (1 - max(bound, 0.0) / cost) if cost > EPS else 0.0
    steps = 10 if exact_pct > 0.1 else 100
    return max(math.ceil(round(exact_pct * steps, 9)) / steps, CLOSED_PCT)


def has_locks(report: SolverReport) -> bool:
    """Whether its proof covers only plans that keep locked voyages. Older reports say so in a note alone."""
    return report.locked_voyages > 0 or LOCKS_NOTE in report.notes


def other_notes(report: SolverReport) -> list[str]:
    """Its notes, but for the one that `proved` says already."""
    return [note for note in report.notes if note != LOCKS_NOTE]


@dataclass(frozen=True)
class ProvedChange:
    """Each scenario's best cost lies between its bound and its plan's cost, and so their difference here."""

    least: float
    most: float
    currency: str
    leaves_cargo: bool  # then it covers only plans that leave as little behind
    both_optimal: bool

    @property
    def within_gaps(self) -> bool:
        """Whether the two scenarios' best plans may cost the same, or differ the other way."""
        return self.least <= EPS and self.most >= -EPS

    def in_words(self) -> str:
        if self.both_optimal and not self.within_gaps:
            return _("This difference is real: both plans are proved optimal.")
        least = words.money_at_least(self.least, self.currency, signed=True)
        most = words.money_at_most(self.most, self.currency, signed=True)
        if self.within_gaps:
            verdict = _("This difference lies within the plans' gaps, so it is not proved.")
        else:
            verdict = _("This difference is real.")
        if self.leaves_cargo:
            span = _(
                "With the best plans that leave as little behind it is between {least} and {most}.",
                least=least,
                most=most,
            )
        else:
            span = _("With the best plans it is between {least} and {most}.", least=least, most=most)
        return words.sentences([verdict, span])


def proved_change(before: SavedPlan, after: SavedPlan) -> ProvedChange | None:
    """None when the costs are equal, or unless both have a bound free of locks and leave the same behind."""
    old, new, reports = before.totals, after.totals, (before.result.report, after.result.report)
    old_bound, new_bound = (report.bound for report in reports)
    if old is None or new is None or old_bound is None or new_bound is None:
        return None
    if not (proved(old, reports[0]) and proved(new, reports[1])) or any(map(has_locks, reports)):
        return None
    if old.currency != new.currency or not carry_the_same(old, new):
        return None
    old_cost, new_cost = old.costs.total, new.costs.total
    if abs(new_cost - old_cost) < 0.005:
        return None
    return ProvedChange(
        min(new_bound, new_cost) - old_cost,
        new_cost - min(old_bound, old_cost),
        old.currency,
        old.left_teu > EPS,
        all(report.status == "optimal" for report in reports),
    )


def gap_pct(other: Figures | None, cg: Figures | None) -> float | None:
    """None where `why_no_gap` gives a reason."""
    if other is None or cg is None or why_no_gap(other, cg):
        return None
    saving = round(other.costs.total - cg.costs.total, 6)  # equal plans can sum in a different order
    return 100 * saving / other.costs.total if saving else 0.0


def why_no_gap(other: Figures | None, cg: Figures | None) -> str | None:
    if other is None or cg is None:
        return _("a solver has no plan")
    if not carry_the_same(other, cg):
        if abs(other.left_teu - cg.left_teu) <= EPS:
            return _("the plans carry different cargo, though as many TEU")
        return _("the plans carry different cargo")
    if not other.costs.total and cg.costs.total:
        return _("a plan costs nothing")
    return None


def carry_the_same(one: Figures, other: Figures) -> bool:
    """For two plans of one scenario. Leaving as many TEU behind is not enough: it must be the same cargo."""
    return _left_behind(one) == _left_behind(other) and abs(one.left_teu - other.left_teu) <= EPS


def caveat(report: SolverReport) -> str | None:
    """What weakens a comparison with this solve, in a few words. None if it ran its course."""
    if report.status == "declined":
        return in_context("solver", "declined")
    if report.status == "optimal":
        return None
    if report.status == "no_plan":
        return _("stopped before it had a plan") if report.stopped else _("no plan found in the time")
    if report.stopped:
        return _("stopped early")
    return _("ran out of time") if report.name == "mip" else None


def _is_legal(figures: Figures) -> bool:
    return not figures.broken_rules if isinstance(figures, Totals) else figures.is_legal


def _left_behind(figures: Figures) -> tuple[set[str], set[str]]:
    if isinstance(figures, Totals):
        return set(figures.left_ports), set(figures.left_sources)
    return {port.id for port in figures.left_ports}, {source.id for source in figures.left_sources}
