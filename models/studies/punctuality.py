"""The price of punctuality: the best plan under each of a few margins, with its chance of being on time."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from core.evaluate import evaluate
from core.files.writing.table import Kind
from core.language import _
from core.plan import Plan, Voyage
from core.plan.schedule import Schedule
from core.punctuality import delay_test, leave_early, wording
from core.scenario import Draft
from core.serial import to_data
from core.workspace import Totals
from models.options import Options
from models.studies.study import BOUNDS, FIGURES, Outcomes, Row, Standing, figures
from models.studies.task import Cells, Outcome, Task, cells_of, network_of

SHARES = (0, 0.25, 0.5, 0.75, 1)  # of the largest assumed delays. With all of them, no draw is late


def with_margins(draft: Draft, sailing_pct: float, call_hours: float) -> Draft:
    """A margin of 0 is left blank, so that a scenario with nothing else new stays in format 1."""
    margins = {"sailing_margin_pct": sailing_pct, "call_margin_h": call_hours}
    settings = (draft.get("settings") or {}) | margins
    return draft | {
        "settings": {name: cell for name, cell in settings.items() if cell or name not in margins}
    }


@dataclass(frozen=True)
class Punctuality:
    cells: Cells
    seconds: float = 4.0
    start: Plan | None = None
    locked: tuple[Voyage, ...] = ()
    seed: int = 0

    kind: ClassVar[str] = "punctuality"
    columns: ClassVar[dict[str, Kind]] = {
        "margins": "text",
        "sailing_margin_pct": "exact",
        "call_margin_h": "exact",
        "on_time_chance": "percent",
        "missed_teu": "number",
        **FIGURES,
        **BOUNDS,
    }

    @property
    def title(self) -> str:
        return _("{name}: the price of punctuality", name=network_of(self.cells).scenario.name)

    def advance(self, outcomes: Outcomes) -> Standing:
        """A plan that keeps a margin keeps every smaller one, so the points borrow from each other."""
        options = Options(seconds=self.seconds, seed=self.seed, start=self._early_start, locked=self.locked)
        tasks = {margins: Task(cells, options) for margins, cells in self._points.items()}
        done = {margins: outcomes[task.key] for margins, task in tasks.items() if task.key in outcomes}
        plans = [plan for plan in (self._early_start, *(outcome.plan for outcome in done.values())) if plan]
        return Standing(
            [self._row(margins, own, plans) for margins, own in done.items()], list(tasks.values())
        )

    @cached_property
    def _points(self) -> dict[tuple[float, float], Cells]:
        settings, draft = network_of(self.cells).scenario.settings, json.loads(self.cells)
        delays = settings.sailing_delay_pct, settings.call_delay_h
        points = ((round(share * delays[0], 9), round(share * delays[1], 9)) for share in SHARES)
        return {margins: cells_of(with_margins(draft, *margins)) for margins in points}

    @cached_property
    def _early_start(self) -> Plan | None:
        """A timetable that leaves late has used up what the margins need."""
        return self.start and leave_early(self.start, self.locked)

    def _row(self, margins: tuple[float, float], own: Outcome, plans: list[Plan]) -> Row:
        network = network_of(self._points[margins])
        row: Row = {
            "margins": wording.margins(*margins),
            "sailing_margin_pct": margins[0],
            "call_margin_h": margins[1],
        }
        if own.plan is None:
            return row | figures(own)
        best: Schedule = evaluate(network, own.plan)
        locks = set(self.locked) & set(own.plan.voyages)
        for other in (evaluate(network, plan) for plan in plans if locks <= set(plan.voyages)):
            best = other if other.is_legal and other.beats(best) else best
        outcome = (
            own if best.plan == own.plan else own.elsewhere(Totals.of(network, best)).with_bound_of([own])
        )
        test = delay_test(network, best)
        row |= {
            "on_time_chance": test.on_time_chance,
            "missed_teu": test.missed_teu,
            "result": to_data(outcome.result),
        }
        return row | figures(outcome) | {"released_locks": len(set(self.locked) - locks)}
