"""The open scenario seen as a what-if: its cells against its baseline's, and the way to change them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from core.plan import Plan, Voyage
from core.scenario import Draft
from core.whatif.editing.edits import describe_edits
from core.whatif.identity import Renames, carry_plan, renames, without_record
from core.workspace import Baseline, SavedScenario
from core.workspace.inputs import Inputs
from pages.parts import state


@dataclass(frozen=True)
class Variant:
    """Until its first edit, a what-if is the baseline itself."""

    saved: SavedScenario
    baseline: Baseline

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
        """The baseline's plan in the edited ids, under its own numbers."""
        return carry_plan(self.baseline.plan.plan, self.renames) if self.baseline.plan else None


def opened_variant() -> Variant:
    saved = state.opened()
    if (baseline := state.baseline()) is None:
        plan = state.plan()
        baseline = Baseline(saved.inputs, None if plan is None or plan.out_of_date else plan)
    return Variant(saved, baseline)


def save(draft: Draft | None = None, locked: Sequence[Voyage] | None = None) -> None:
    """One undo step. The first opens a what-if, so the baseline is never changed."""
    if state.opened().parent_id or state.open_what_if():
        state.edit(draft, locked)


def callback(change: Callable[[], object]) -> Callable[[], None]:
    """For a widget: makes a change to the workspace, and has the next run say so if it is refused."""

    def run() -> None:
        state.attempt(change)

    return run


def reset() -> None:
    save(without_record(draft_of(opened_variant().baseline.inputs)), locked=())


@lru_cache(maxsize=4)
def draft_of(inputs: Inputs) -> Draft:
    """Shared between runs, which is safe since no edit changes a draft in place."""
    return inputs.draft()


@lru_cache(maxsize=4)
def edits_between(baseline: Inputs, edited: Inputs) -> list[str]:
    return [] if baseline.key == edited.key else describe_edits(draft_of(baseline), draft_of(edited))
