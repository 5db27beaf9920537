"""The open scenario as a what-if, and the way to change it."""

from collections.abc import Sequence

from core.plan import Voyage
from core.scenario import Draft
from core.whatif.identity import without_record
from core.whatif.variant import Variant, draft_of
from pages.parts import state


def opened_variant() -> Variant:
    return Variant.of(state.workspace(), state.opened_id())


def save(draft: Draft | None = None, locked: Sequence[Voyage] | None = None) -> None:
    """One undo step. The first opens a what-if, so the baseline is never changed."""
    if state.opened().parent_id or state.open_what_if():
        state.edit(draft, locked)


def reset() -> None:
    save(without_record(draft_of(opened_variant().baseline.inputs)), locked=())
