"""A saved scenario seen as a what-if: its cells against its baseline's."""

from dataclasses import dataclass
from functools import lru_cache

from core.language import per_language
from core.plan import Plan
from core.scenario import Draft
from core.whatif.editing.edits import describe_edits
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
    def start(self) -> Plan | None:
        """The baseline's plan in the edited ids, under its own numbers, and fitted to the edited volumes."""
        plan = self.baseline.plan
        return _carried(plan.inputs, plan.plan, self.saved.inputs) if plan else None


@lru_cache(maxsize=2)
def _carried(baseline: Inputs, plan: Plan, edited: Inputs) -> Plan:
    names = renames(draft_of(edited))
    return (
        refit(baseline.schedule(plan), edited.network, names) if edited.network else carry_plan(plan, names)
    )


@lru_cache(maxsize=4)
def draft_of(inputs: Inputs) -> Draft:
    """Shared between runs, which is safe since no edit changes a draft in place."""
    return inputs.draft()


@per_language(8)
def edits_between(baseline: Inputs, edited: Inputs) -> list[str]:
    return [] if baseline.key == edited.key else describe_edits(draft_of(baseline), draft_of(edited))
