"""Which what-if is open, and its edits so far with undo and reset."""

import streamlit as st

from core.language import ENGLISH, _, in_context, in_language, said
from core.whatif.variant import Variant
from pages.parts import library, state, text
from pages.parts.callbacks import callback
from pages.parts.language import choose_one
from pages.parts.whatif.variant import baseline_name, reset, undo

_MOST_EDITS = 12


def show_choice(variant: Variant) -> None:
    """The baseline stands for a new what-if, since the first edit of it opens one."""
    saved = variant.saved
    names = {other.id: said(other.name) for other in state.variants(variant.baseline_id)}
    names[variant.baseline_id] = _("New what-if on {name}", name=baseline_name(variant))
    key = f"whatif.open.{saved.id}.{in_language(ENGLISH, saved.name)}"
    with st.container(horizontal=True, vertical_alignment="center", gap="small", wrap=False):
        st.selectbox(
            in_context("one of them", "What-if"), list(names), list(names).index(saved.id),
            names.__getitem__, key, on_change=callback(lambda: state.open_saved(st.session_state[key])),
            label_visibility="collapsed", placeholder=choose_one(),
        )  # fmt: skip
        if st.button(_("Rename"), type="tertiary", disabled=not saved.parent_id):
            library.rename_dialog(saved)
        if st.button(_("Delete what-if"), type="tertiary", disabled=not saved.parent_id):
            library.delete_dialog(saved)


def offer_newer_baseline(variant: Variant) -> None:
    pinned, latest = variant.baseline.plan, state.plan(variant.baseline_id)
    if pinned and latest and latest.plan != pinned.plan and latest.inputs.key == variant.baseline.inputs.key:
        st.button(
            _("Compare with the baseline's newer plan"), icon=":material/sync:", width="stretch",
            on_click=callback(lambda: state.workspace().refresh_baseline(variant.saved.id)),
        )  # fmt: skip


def show_edits(variant: Variant) -> None:
    saved, edits = variant.saved, variant.edits
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(_("**Your changes**"), width="stretch")
        st.button(
            _("Undo"), icon=":material/undo:", type="tertiary", on_click=callback(undo),
            disabled=not (saved.parent_id and saved.undo_steps),
        )  # fmt: skip
        st.button(
            _("Reset"), icon=":material/restart_alt:", type="tertiary", on_click=reset,
            help=_("Takes back all of this what-if's changes and locks. Undo brings them back."),
            disabled=not (saved.parent_id and (edits or saved.locked)),
        )  # fmt: skip
    if not edits:
        st.caption(_("None yet. Changes are saved as you make them, and the baseline stays as it is."))
        return
    with st.container(
        height=300 if len(edits) > _MOST_EDITS else "content", border=False, key="whatif-edits"
    ):
        st.markdown(text.bullets(edits, len(edits)))
