"""The mixed fleet against each vessel type alone."""

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from core.files.writing.table import Kind
from core.language import _, lazy, words
from core.language.names import scenario_name
from core.plan.certainty import gap_pct
from core.scenario import Draft
from models.options import Options
from models.studies.certainty import certainty
from models.studies.networks import Networks
from models.studies.study import BOUNDS, FIGURES, Outcomes, Row, Standing, best_of, figures
from models.studies.task import Task, cells_of

MIXED = lazy("Mixed")


@dataclass(frozen=True)
class FleetMix:
    networks: Networks
    seconds: float = 5.0
    keep_counts: bool = False  # otherwise every fleet has as many vessels as it needs
    seed: int = 0

    kind: ClassVar[str] = "fleet-mix"
    columns: ClassVar[dict[str, Kind]] = {
        "name": "text",
        "fleet": "text",
        "cost": "money",
        "mixed_saves_pct": "number",
        **FIGURES,
        **BOUNDS,
    }

    @property
    def title(self) -> str:
        subject = self._work[0][0] if len(self.networks.own) == 1 else self.networks.title
        counts = _("with its counts") if self.keep_counts else _("as many vessels as needed")
        return words.clauses([subject, counts, _("{seconds} s a solve", seconds=words.number(self.seconds))])

    def advance(self, outcomes: Outcomes) -> Standing:
        rows: list[Row] = []
        for name, fleets in self._work:
            done = {fleet: outcomes[task.key] for fleet, task in fleets.items() if task.key in outcomes}
            if MIXED not in done:
                continue
            mixed = done[MIXED]
            if mixed.totals:  # whatever one type can sail, the mixed fleet can
                borrowed = (outcome.elsewhere(outcome.totals) for outcome in done.values())
                mixed = done[MIXED] = best_of([mixed, *borrowed]).with_bound_of([mixed])
            for fleet, outcome in done.items():
                row = {"name": name, "fleet": fleet, **figures(outcome)}
                if fleet != MIXED and outcome.totals and mixed.totals:
                    row["mixed_saves_pct"] = saved = gap_pct(outcome.totals, mixed.totals)
                    row["note"] = _("It carries other cargo than the mixed fleet.") if saved is None else None
                    row["certainty"] = None if saved is None else certainty(outcome, mixed)
                rows.append(row)
        return Standing(rows, [task for _name, fleets in self._work for task in fleets.values()])

    @cached_property
    def _work(self) -> list[tuple[str, dict[str, Task]]]:
        drafts = map(json.loads, self.networks.cells)
        return [
            (scenario_name(draft["settings"].get("name", "Untitled")), self._fleets(draft))
            for draft in drafts
        ]

    def _fleets(self, draft: Draft) -> dict[str, Task]:
        vessels = [vessel if self.keep_counts else vessel | {"count": None} for vessel in draft["vessels"]]
        fleets = {MIXED: vessels} | {
            _("{vessels} only", vessels=words.listing([vessel["id"] for vessel in alike], 3)): alike
            for alike in classes(vessels)
        }
        options = Options(seconds=self.seconds, seed=self.seed)
        return {name: Task(cells_of(draft | {"vessels": fleet}), options) for name, fleet in fleets.items()}


def classes(vessels: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """Named barges that differ in nothing else are one type."""
    alike = defaultdict(list)
    for vessel in vessels:
        alike[json.dumps(vessel | {"id": None, "count": None}, sort_keys=True)].append(vessel)
    return list(alike.values())


def comparisons(rows: list[Row]) -> list[Row]:
    """The single types that carry what the mixed fleet does."""
    return [row for row in rows if row.get("mixed_saves_pct") is not None]
