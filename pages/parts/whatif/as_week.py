"""The one click that plans the open scenario as a week.

as_week.button()       # wherever round rules leave cargo behind
"""

from typing import Literal

import streamlit as st

from core.language import ENGLISH, _, in_language, said
from core.scenario.parsing import parse_scenario
from core.whatif.identity import without_record
from core.whatif.levers import set_rules
from models.options import Options
from pages.parts import progress, state
from pages.parts.callbacks import once
from pages.parts.whatif.variant import renaming


def button(
    key: str = "as-week",
    label: str | None = None,
    type: Literal["primary", "secondary", "tertiary"] = "primary",
) -> None:
    st.button(
        said(label) or _("Plan it as a week"), icon=":material/date_range:", type=type, key=key,
        on_click=once(_plan_as_week),
        disabled=progress.running(),
        help=_("Ports may be called again, vessels may sail again, and cargo may be split."),
    )  # fmt: skip


def _plan_as_week() -> None:
    """A what-if takes it as one more edit. Any other scenario stays, and the week is saved beside it."""
    opened = state.opened()
    draft = set_rules(opened.inputs.draft(), "week")
    if opened.parent_id:
        with renaming():
            is_open = state.edit(draft)
    else:
        name = _("{name}, as a week", name=opened.name)
        draft["settings"]["name"] = english = in_language(ENGLISH, name)
        is_open = state.open_new(parse_scenario(without_record(draft)))
        if is_open and state.opened().name == english:
            state.workspace().rename(state.opened_id(), name)  # so that it keeps its facts
    if is_open:
        progress.start(Options(locked=state.opened().locked))
