"""How much cheaper column generation is than another solver.

Gap1 = (mip − cg) / mip and Gap2 = (two-stage − cg) / two-stage, so both are positive when `cg` is cheaper.
"""

from core.network import EPS
from core.plan import SolverReport
from core.schedule import Schedule
from core.workspace import Totals

GAPS = {"Gap1": "mip", "Gap2": "two-stage"}  # the solver that each measures `cg` against

Figures = Schedule | Totals


def gap_pct(other: Figures | None, cg: Figures | None) -> float | None:
    """None where `why_no_gap` gives a reason."""
    if other is None or cg is None or why_no_gap(other, cg):
        return None
    saving = round(other.costs.total - cg.costs.total, 6)  # equal plans can sum in a different order
    return 100 * saving / other.costs.total if saving else 0.0


def why_no_gap(other: Figures | None, cg: Figures | None) -> str | None:
    if other is None or cg is None:
        return "a solver has no plan"
    if not carry_the_same(other, cg):
        as_much = abs(other.left_teu - cg.left_teu) <= EPS
        return f"the plans carry different cargo{', though as many TEU' if as_much else ''}"
    if not other.costs.total and cg.costs.total:
        return "a plan costs nothing"
    return None


def carry_the_same(one: Figures, other: Figures) -> bool:
    """For two plans of one scenario. Leaving as many TEU behind is not enough: it must be the same cargo."""
    return _left_behind(one) == _left_behind(other)


def caveat(report: SolverReport) -> str | None:
    """What weakens a comparison with this solve, in a few words. None if it ran its course."""
    if report.status == "declined":
        return "declined"
    if report.status == "optimal":
        return None
    if report.status == "no_plan":
        return "stopped before it had a plan" if report.stopped else "no plan found in the time"
    if report.stopped:
        return "stopped early"
    return "stopped on time" if report.name == "mip" else None


def _left_behind(figures: Figures) -> tuple[set[str], set[str]]:
    if isinstance(figures, Totals):
        return set(figures.left_ports), set(figures.left_sources)
    return {port.id for port in figures.left_ports}, {source.id for source in figures.left_sources}
