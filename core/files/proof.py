"""What a plan's files say of its bound. It is written for the reader, and never read back."""

import math
from dataclasses import dataclass

from core.language import _, words
from core.network import EPS
from core.plan import SolverReport, certainty
from core.plan.schedule import Schedule


@dataclass(frozen=True)
class Proof:
    bound: float
    gap_pct: float
    sentence: str
    left_teu: float  # it covers the plans that leave as little behind
    keeps_locks: bool  # and then only those that keep the locked voyages

    @property
    def covers(self) -> str:
        teu, leaves_cargo = words.teu(self.left_teu), self.left_teu > EPS
        if self.keeps_locks and leaves_cargo:
            return _(
                "All plans that keep the voyages that were locked and leave as little behind ({teu}), "
                "for the scenario exactly as it was exported.",
                teu=teu,
            )
        if self.keeps_locks:
            return _(
                "All plans that keep the voyages that were locked and carry all the cargo, "
                "for the scenario exactly as it was exported."
            )
        if leaves_cargo:
            return _(
                "All plans that leave as little behind ({teu}), for the scenario exactly as it was exported.",
                teu=teu,
            )
        return _("All plans that carry all the cargo, for the scenario exactly as it was exported.")

    def rounded_bound(self, decimals: int) -> float:
        """Downwards, so that it stays true."""
        scale = 10.0**decimals
        return math.floor(round(self.bound * scale, 3)) / scale


def least_left_of(schedule: Schedule, report: SolverReport) -> float | None:
    """The TEU that no plan gets below. None if that is unproved, or says nothing of this plan."""
    least_teu = report.least_left_teu
    if least_teu is None or not schedule.is_legal or not EPS < least_teu <= schedule.left_teu + EPS:
        return None
    return round(certainty.least_left(schedule.left_teu, least_teu), 6)


def proof_of(schedule: Schedule, report: SolverReport) -> Proof | None:
    """None with no bound, and for a plan that breaks a rule or costs less than the bound."""
    sentence, gap_pct = (
        certainty.proved(schedule, report),
        certainty.most_saving_pct(schedule.cost, report.bound),
    )
    if report.bound is None or sentence is None or gap_pct is None:
        return None
    bound = min(report.bound, schedule.cost)
    return Proof(bound, gap_pct, sentence, schedule.left_teu, certainty.has_locks(report))
