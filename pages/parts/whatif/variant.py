"""The open scenario as a what-if, and the way to change it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from core.plan import Voyage
from core.scenario import Draft
from core.whatif.identity import without_record
from core.whatif.naming import is_named_after_changes, name_after_changes
from core.whatif.variant import Variant, draft_of
from pages.parts import state


def opened_variant() -> Variant:
    return Variant.of(state.workspace(), state.opened_id())


def baseline_name(variant: Variant) -> str:
    """With its facts, which the name among its inputs lacks."""
    return state.workspace().get(variant.baseline_id).name


def save(draft: Draft | None = None, locked: Sequence[Voyage] | None = None) -> None:
    """One undo step. The first opens a what-if, so the baseline is never changed."""
    if state.opened().parent_id or state.open_what_if():
        with renaming():
            state.edit(draft, locked)


def undo() -> None:
    with renaming():
        state.undo()


@contextmanager
def renaming() -> Iterator[None]:
    """Around a change: the what-if's name follows it, unless the planner gave the name."""
    before = opened_variant()
    follows = before.saved.parent_id is None or is_named_after_changes(before)
    yield
    if follows and (after := opened_variant()).saved.parent_id:
        name_after_changes(state.workspace(), after)


def reset() -> None:
    save(without_record(draft_of(opened_variant().baseline.inputs)), locked=())
