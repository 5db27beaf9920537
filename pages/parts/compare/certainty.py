"""Whether the difference between two scenarios' costs is real, or may come from the search."""

from collections.abc import Callable

import streamlit as st

from core.language import _
from core.plan import certainty
from core.workspace import SavedPlan
from pages.parts import progress, state, text
from pages.parts.plan import proof


def show_certainty(
    before: SavedPlan, after: SavedPlan, take: Callable[[SavedPlan], object] = state.take_better
) -> None:
    """`take` adopts a better plan that a proof has met."""
    if change := certainty.proved_change(before, after):
        icon = ":orange[:material/help:]" if change.within_gaps else ":green[:material/verified:]"
        unproved = [plan for plan in (before, after) if proof.can_prove(plan)]
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"{icon} {text.markdown(change.in_words())}", width="stretch")
            if change.within_gaps and unproved:
                st.button(
                    _("Prove both") if len(unproved) > 1 else _("Prove it"), key="difference.prove",
                    disabled=any(progress.running(plan.scenario_id) for plan in unproved),
                    on_click=proof.prove, args=unproved,
                    help=_(
                        "Spends more time on the bounds, to narrow this range. The plans stay as they are."
                    ),
                )  # fmt: skip
    for plan in (before, after):
        proof.offer_better(plan, plan.inputs.name, take)
