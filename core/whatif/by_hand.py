"""The planner's moves by hand, so that a re-plan can keep them."""

from dataclasses import dataclass

from core.plan import Plan, Voyage
from core.whatif.identity import NAMED_TABLES, Renames, backwards, now_called, renames
from core.whatif.moves.refit import refit
from core.whatif.moves.voyages import locked_places
from core.whatif.variant import Variant, draft_of
from core.workspace import SavedPlan, Workspace


@dataclass(frozen=True)
class HandMoves:
    plan: Plan  # carried over to the what-if's cells as they are now
    voyages: dict[int, Voyage]  # by number: those that the moves changed, and that are not locked


def is_by_hand(saved: SavedPlan) -> bool:
    return saved.result.report.name == "hand"


def hand_moves(workspace: Workspace, variant: Variant) -> HandMoves | None:
    """Those of the what-if's own plan, or of the baseline's while it has none."""
    own, network = workspace.plans.current(variant.saved.id), variant.saved.inputs.network
    saved = own or variant.baseline.plan
    if saved is None or network is None or not is_by_hand(saved):
        return None
    history = workspace.plans.history(saved.scenario_id)
    plans = (one for one in history if one.id < saved.id and one.totals)
    alike = [one for one in plans if one.inputs.fingerprint == saved.inputs.fingerprint]
    earlier = [one for one in alike if not is_by_hand(one)]
    if own is None:
        # A baseline that was never solved here came from a file, which is no move by hand.
        earlier = earlier or [min([saved, *alike], key=lambda one: one.id)]
        if any(one.plan == saved.plan for one in earlier):
            return None
    # The moves were made on whichever of them is most like the result.
    unmoved = max(
        (set(locked_places(saved.plan, one.plan.voyages)) for one in earlier), key=len, default=set()
    )
    names = _since(renames(draft_of(saved.inputs)), variant.renames) if own else variant.renames
    plan = refit(saved.schedule, network, names)
    kept = unmoved | locked_places(plan, variant.saved.locked).keys()
    moved = {at + 1: voyage for at, voyage in enumerate(plan.voyages) if voyage.calls and at not in kept}
    return HandMoves(plan, moved)


def _since(then: Renames, now: Renames) -> Renames:
    """From the ids of an earlier version of a what-if to those of a later one."""
    back = backwards(then)
    return {
        table: {
            **now.get(table, {}),
            **{id_: now_called(now, table, was or id_) for id_, was in back[table].items()},
        }
        for table in NAMED_TABLES
    }
