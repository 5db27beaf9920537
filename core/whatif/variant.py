"""A saved scenario seen as a what-if: its cells against its baseline's."""

from dataclasses import dataclass
from functools import lru_cache

from core.language import per_language
from core.past import reports
from core.plan import Plan
from core.plan.schedule import Schedule
from core.scenario import Draft
from core.whatif.editing.edits import describe_edits
from core.whatif.editing.phrases import start_of
from core.whatif.identity import Renames, carry_plan, renames
from core.whatif.moves.refit import refit
from core.workspace import Baseline, SavedScenario, Workspace
from core.workspace.inputs import Inputs


@dataclass(frozen=True)
class Variant:
    """Until its first edit, a what-if is the baseline itself."""

    saved: SavedScenario
    baseline: Baseline

    @classmethod
    def of(cls, workspace: Workspace, scenario_id: str) -> "Variant":
        saved = workspace.get(scenario_id)
        if (baseline := workspace.baseline(scenario_id)) is None:
            plan = workspace.plans.current(scenario_id)
            baseline = Baseline(saved.inputs, None if plan is None or plan.out_of_date else plan)
        return cls(saved, baseline)

    @property
    def baseline_id(self) -> str:
        return self.saved.parent_id or self.saved.id

    @property
    def draft(self) -> Draft:
        return draft_of(self.saved.inputs)

    @property
    def renames(self) -> Renames:
        return renames(self.draft)

    @property
    def edits(self) -> list[str]:
        return edits_between(self.baseline.inputs, self.saved.inputs)

    @property
    def so_far(self) -> Schedule | None:
        """The baseline's plan on its own network, with what has happened by the what-if's now."""
        plan = self.baseline.plan
        return _so_far(plan.inputs, plan.plan, self.saved.inputs) if plan else None

    @property
    def start(self) -> Plan | None:
        """The baseline's plan in the edited ids, under its own numbers, and fitted to the edited volumes."""
        plan = self.baseline.plan
        return _carried(plan.inputs, plan.plan, self.saved.inputs) if plan else None


@lru_cache(maxsize=2)
def _carried(baseline: Inputs, plan: Plan, edited: Inputs) -> Plan:
    names = renames(draft_of(edited))
    schedule = _so_far(baseline, plan, edited)
    return refit(schedule, edited.network, names) if edited.network else carry_plan(schedule.plan, names)


@lru_cache(maxsize=2)
def _so_far(baseline: Inputs, plan: Plan, edited: Inputs) -> Schedule:
    schedule, before, draft = baseline.schedule(plan), draft_of(baseline), draft_of(edited)
    if (now_h := reports.now_of(draft)) is None:
        return schedule
    now_h = max(now_h, plan.past.now_h if plan.past else 0)
    return baseline.schedule(
        reports.at_now(baseline.sound_network(), schedule, now_h, reports.news(before, draft))
    )


@lru_cache(maxsize=4)
def draft_of(inputs: Inputs) -> Draft:
    """Shared between runs, which is safe since no edit changes a draft in place."""
    return inputs.draft()


@per_language(8)
def edits_between(baseline: Inputs, edited: Inputs) -> list[str]:
    if baseline.key == edited.key:
        return []
    before, draft = draft_of(baseline), draft_of(edited)
    return [*reports.describe(before, draft, start_of(draft)), *describe_edits(before, draft)]
