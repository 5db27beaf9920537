"""Quick changes: choose what, of which, by how much, and apply."""

import streamlit as st

from core.errors import InputError
from core.language import _, in_context, lazy, said
from core.whatif.editing.cells import figure, is_hub, rows_of
from core.whatif.editing.grammar import stopped
from core.whatif.editing.phrases import Phrases
from core.whatif.levers import LEVERS, Lever, pull, targets
from core.whatif.variant import Variant
from pages.parts import text
from pages.parts.callbacks import once
from pages.parts.language import choose_one
from pages.parts.whatif.booking import show_booking
from pages.parts.whatif.moments import ask_moment, midnight_h, moment_given
from pages.parts.whatif.variant import opened_variant, save

GROUPS = {
    "Windows": ("opening", "closing", "shift_window", "widen_window", "working_hours"),
    "Fleet": (
        "add_vessels", "take_out", "hire", "low_water", "vessel_count", "vessel_size", "vessel_speed",
        "fixed_cost", "cost_per_nm",
    ),
    "Ports": ("closure", "shut", "size_limit", "lift_size_limit"),
    "Cargo": (
        "volumes", "exports", "imports", "sources", "deadline", "trucking_prices", "pin", "road", "no_road",
        "week",
    ),
}  # fmt: skip
_BOOKING = "Booking"
_GROUP_TITLES = {
    "Windows": lazy("Windows", "levers"), "Fleet": lazy("Fleet", "levers"), "Ports": lazy("Ports", "levers"),
    "Cargo": lazy("Cargo", "levers"), _BOOKING: lazy("Booking", "levers"),
}  # fmt: skip
_NOUNS = {"ports": lazy("Port"), "sources": lazy("Source"), "vessels": lazy("Vessel type")}
_ALL = {"ports": lazy("All feeder ports"), "sources": lazy("All sources")}
# By unit: the amount's label, its first value and its step.
_AMOUNTS = {
    "h": (lazy("Hours", "amount"), 2.0, 1.0),
    "%": (lazy("Per cent", "amount"), 10.0, 5.0),
    "vessels": (lazy("Vessels", "amount"), 1.0, 1.0),
}
_WAYS = {
    "later": lazy("later", "way"), "earlier": lazy("earlier", "way"),
    "longer": lazy("longer", "way"), "less": lazy("less", "way"),
    "more": lazy("more", "way"), "fewer": lazy("fewer", "way"),
    "up": lazy("up", "way"), "down": lazy("down", "way"),
}  # fmt: skip
_REFUSAL, _PORT = "whatif.refusal", "whatif.pin"
_NONE = ""  # no id is blank


def show_levers(variant: Variant) -> None:
    usual = "Ports" if variant.baseline.network.is_week else "Windows"
    groups = {group: said(title) for group, title in _GROUP_TITLES.items()}
    group = st.segmented_control(
        _("What changes"), list(groups), format_func=groups.__getitem__, default=usual, required=True,
        key="whatif.group", label_visibility="collapsed", width="stretch", persist_state="session",
    )  # fmt: skip
    if group == _BOOKING:
        show_booking(variant)
        return
    what, which = st.columns(2, gap="xsmall")
    kinds = {kind: said(LEVERS[kind].title) for kind in GROUPS[group]}
    kind = what.selectbox(
        in_context("lever", "Change"),
        list(kinds),
        format_func=kinds.__getitem__,
        key=f"whatif.kind.{group}",
        placeholder=choose_one(),
    )
    with which:
        target = _choose_target(variant, kind)
    form = st.form(f"whatif.lever.{kind}", border=False)
    if LEVERS[kind].takes == "period":
        with form:
            ask_moment(
                in_context("period", "From"), variant.draft, f"whatif.{kind}.from", _first_h(variant, kind, 1)
            )
    with form.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        key = _ask_amount(variant, kind, target)
        fields = (key, f"whatif.{kind}.", _target_key(kind), _PORT)
        st.form_submit_button(_("Apply"), on_click=once(_apply, fields), args=(kind, key), key="whatif-apply")
    if refusal := st.session_state.pop(_REFUSAL, None):
        st.warning(text.markdown(stopped(refusal)))
    elif target and (table := LEVERS[kind].table):
        st.caption(text.markdown(Phrases(variant.draft).standing(table, target, variant.start)))
    if LEVERS[kind].takes == "period" and kind != "closure":
        st.caption(_("Leave From or Until blank for the start or the end of the plan."))


def _first_h(variant: Variant, kind: str, day: int) -> float | None:
    """A closure needs both its ends, so it starts out as the second day."""
    return midnight_h(variant.draft, day) if kind == "closure" else None


def _target_key(kind: str) -> str:
    return f"whatif.target.{LEVERS[kind].table}.{LEVERS[kind].for_all}"


def _choose_target(variant: Variant, kind: str) -> str | None:
    if (table := LEVERS[kind].table) is None:
        return None
    names = dict(sorted(targets(variant.draft, kind).items(), key=lambda item: item[1].casefold()))
    if table == "vessels":
        sizes = {row.get("id"): row.get("capacity_teu") for row in rows_of(variant.draft, table)}
        shown = {id_: names.get(id_) or str(id_) for id_ in sizes if id_}
        names = {id_: f"{name} ({sizes[id_]} TEU)" if sizes[id_] else name for id_, name in shown.items()}
    if LEVERS[kind].for_all:
        names = {_NONE: _("All, and the hub") if kind == "closure" else said(_ALL[table]), **names}
    choice = st.selectbox(
        said(_NOUNS[table]),
        list(names),
        format_func=names.__getitem__,
        key=_target_key(kind),
        placeholder=choose_one(),
    )
    return choice or None


def _ask_amount(variant: Variant, kind: str, target: str | None) -> str:
    """Returns the key of the amount's widget."""
    lever, key = LEVERS[kind], f"whatif.amount.{kind}"
    if kind == "pin":
        ports = {**targets(variant.draft, "shut"), _NONE: _("Any port (lift the pin)")}
        if rows_of(variant.draft, "settings")[0].get("direct_trucking"):
            ports |= {
                row.get("id", ""): _("By road") for row in rows_of(variant.draft, "ports") if is_hub(row)
            }
        st.selectbox(
            _("To port"), list(ports), format_func=ports.__getitem__, key=_PORT, placeholder=choose_one()
        )
    elif lever.takes == "period":
        ask_moment(
            in_context("period", "Until"), variant.draft, f"whatif.{kind}.to", _first_h(variant, kind, 2)
        )
    elif lever.takes == "text":
        st.text_input(
            in_context("hours", "Works"), placeholder=_("Mon-Sat 07:00-22:00, or 24h"), key=f"{key}.text"
        )
    elif kind == "low_water":
        st.number_input(_("Per cent less capacity"), value=25.0, step=5.0, format="%g", key=key)
    elif lever.sets and lever.table:
        row = next((row for row in rows_of(variant.draft, lever.table) if row.get("id") == target), {})
        now = figure(row, lever.table, lever.sets)
        key += f".{target}.{now}"
        st.number_input(
            _("{title} ({unit})", title=lever.title, unit=lever.unit_title),
            value=None if now is None else float(now), step=1.0, format="%g",
            placeholder=_("No limit"), key=key,
        )  # fmt: skip
    elif lever.unit:
        title, first, step = _AMOUNTS[lever.unit]
        st.number_input(said(title), value=first, step=step, format="%g", key=key)
        ways = lever.ways[::-1] if lever.whole else lever.ways
        titles = {way: said(_WAYS[way]) for way in ways}
        st.segmented_control(
            _("Which way"), ways, format_func=titles.__getitem__, default=ways[0], required=True,
            key=f"{key}.way", label_visibility="collapsed", wrap=False,
        )  # fmt: skip
    return key


def _apply(kind: str, key: str) -> None:
    # Read now, since the planner may have chosen another after the button was drawn.
    target = st.session_state.get(_target_key(kind)) or None
    amount, port = st.session_state.get(key, 0), st.session_state.get(_PORT) or None
    sign = -1 if st.session_state.get(f"{key}.way") == LEVERS[kind].ways[1] else 1
    variant = opened_variant()
    try:
        if amount is None:
            raise InputError(_("Type a number first"))
        from_h, to_h = (moment_given(variant.draft, f"whatif.{kind}.{end}") for end in ("from", "to"))
        lever = Lever(kind, sign * amount, target, port, from_h, to_h, st.session_state.get(f"{key}.text"))
        draft = pull(variant.draft, lever, variant.start)
        if draft == variant.draft:
            raise InputError(_("That is how it is already"))
    except InputError as error:
        st.session_state[_REFUSAL] = str(error)
    else:
        save(draft)
