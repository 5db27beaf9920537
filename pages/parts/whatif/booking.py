"""A new booking: a place, a size and a date."""

import streamlit as st

from core.errors import InputError
from core.language import ENGLISH, _, in_context, in_language, words
from core.scenario.titles import choice_title
from core.whatif.editing.grammar import stopped
from core.whatif.pulls.booking import Booking, Place, add_booking, places
from core.whatif.variant import Variant
from pages.parts import text
from pages.parts.callbacks import once
from pages.parts.language import choose_one
from pages.parts.whatif.moments import ask_moment, midnight_h, moment_given
from pages.parts.whatif.variant import opened_variant, save

_KEY, _REFUSAL = "whatif.booking", "whatif.booking-refusal"
_BOX_TEU = {"20 ft": 1, "40 ft": 2}


def show_booking(variant: Variant) -> None:
    draft = variant.draft
    known = {in_language(ENGLISH, place.label): place for place in places(draft)}
    names = {key: place.label for key, place in known.items()}
    sizes = {"20 ft": _("20 ft"), "40 ft": _("40 ft")}
    ways = {way: words.capitalised(choice_title(way)) for way in ("export", "import")}
    with st.form(_KEY, border=False):
        st.selectbox(
            in_context("booking", "Place"),
            list(known),
            None,
            names.__getitem__,
            key=f"{_KEY}.place",
            placeholder=_("Type a town, port or source, or 厚街"),
        )
        boxes, size, way = st.columns([3, 4, 4], gap="xsmall")
        boxes.number_input(in_context("booking", "Boxes"), value=10, step=1, key=f"{_KEY}.boxes")
        size.selectbox(
            in_context("booking", "Size"),
            list(sizes),
            format_func=sizes.__getitem__,
            key=f"{_KEY}.size",
            placeholder=choose_one(),
        )
        way.selectbox(
            in_context("booking", "Direction"),
            list(ways),
            format_func=ways.__getitem__,
            key=f"{_KEY}.way",
            placeholder=choose_one(),
        )
        ask_moment(in_context("booking", "Ready"), draft, f"{_KEY}.ready")
        ask_moment(in_context("booking", "Due"), draft, f"{_KEY}.due", midnight_h(draft, 5) - 6)
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
            st.text_input(_("Name"), key=f"{_KEY}.name", placeholder=_("Optional"), max_chars=80)
            st.form_submit_button(_("Add booking"), on_click=once(_add, f"{_KEY}."), args=(known,))
    if refusal := st.session_state.pop(_REFUSAL, None):
        st.warning(text.markdown(stopped(refusal)))
    else:
        st.caption(_("An export is due at the hub, and an import at its place."))


def _add(known: dict[str, Place]) -> None:
    draft = opened_variant().draft
    place, boxes, size, way, name = (
        st.session_state[f"{_KEY}.{field}"] for field in ("place", "boxes", "size", "way", "name")
    )
    try:
        if place not in known:
            raise InputError(_("Choose a place first"))
        booking = Booking(
            known[place], (boxes or 0) * _BOX_TEU[size], moment_given(draft, f"{_KEY}.due"), way,
            moment_given(draft, f"{_KEY}.ready"), _BOX_TEU[size], name,
        )  # fmt: skip
        save(add_booking(draft, booking))
    except InputError as error:
        st.session_state[_REFUSAL] = str(error)
