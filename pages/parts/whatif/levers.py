"""Quick changes: choose what, of which, by how much, and apply."""

import streamlit as st

from core.errors import InputError
from core.whatif.editing.cells import figure, rows_of
from core.whatif.editing.phrases import Phrases
from core.whatif.levers import LEVERS, Lever, pull, targets
from core.whatif.variant import Variant
from pages.parts import text
from pages.parts.whatif.variant import opened_variant, save

GROUPS = {
    "Windows": ("opening", "closing", "shift_window", "widen_window"),
    "Fleet": ("add_vessels", "vessel_count", "vessel_size", "vessel_speed", "fixed_cost", "cost_per_nm"),
    "Ports": ("shut", "size_limit", "lift_size_limit"),
    "Cargo": ("volumes", "exports", "imports", "deadline", "trucking_prices", "pin"),
}
_NOUNS = {"ports": "Port", "sources": "Source", "vessels": "Vessel type"}
_ALL = {"ports": "All feeder ports", "sources": "All sources"}
# By unit: the amount's label, its first value and its step.
_AMOUNTS = {"h": ("Hours", 2.0, 1.0), "%": ("Per cent", 10.0, 5.0), "vessels": ("Vessels", 1.0, 1.0)}
_REFUSAL, _PORT = "whatif.refusal", "whatif.pin"
_NONE = ""  # no id is blank


def show_levers(variant: Variant) -> None:
    group = st.segmented_control(
        "What changes", list(GROUPS), default="Windows", required=True, key="whatif.group",
        label_visibility="collapsed", width="stretch", persist_state="session",
    )  # fmt: skip
    what, which = st.columns(2, gap="xsmall")
    kind = what.selectbox(
        "Change", GROUPS[group], format_func=lambda name: LEVERS[name].title, key=f"whatif.kind.{group}"
    )
    with which:
        target = _choose_target(variant, kind)
    form = st.form(f"whatif.lever.{kind}", border=False)
    with form.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        key = _ask_amount(variant, kind, target)
        st.form_submit_button("Apply", on_click=_apply, args=(kind, target, key), key="whatif-apply")
    if refusal := st.session_state.pop(_REFUSAL, None):
        st.warning(text.markdown(f"{refusal}."))
    elif target and (table := LEVERS[kind].table):
        st.caption(text.markdown(Phrases(variant.draft).standing(table, target, variant.start)))


def _choose_target(variant: Variant, kind: str) -> str | None:
    if (table := LEVERS[kind].table) is None:
        return None
    names = dict(sorted(targets(variant.draft, kind).items(), key=lambda item: item[1].casefold()))
    if table == "vessels":
        sizes = {row.get("id"): row.get("capacity_teu") for row in rows_of(variant.draft, table)}
        names = {id_: f"{id_} ({size} TEU)" if size else id_ for id_, size in sizes.items() if id_}
    if for_all := LEVERS[kind].for_all:
        names = {_NONE: _ALL[table], **names}
    choice = st.selectbox(
        _NOUNS[table], list(names), format_func=names.__getitem__, key=f"whatif.target.{table}.{for_all}"
    )
    return choice or None


def _ask_amount(variant: Variant, kind: str, target: str | None) -> str:
    """Returns the key of the amount's widget."""
    lever, key = LEVERS[kind], f"whatif.amount.{kind}"
    if kind == "pin":
        ports = {**targets(variant.draft, "shut"), _NONE: "Any port (lift the pin)"}
        st.selectbox("To port", list(ports), format_func=ports.__getitem__, key=_PORT)
    elif lever.sets and lever.table:
        row = next((row for row in rows_of(variant.draft, lever.table) if row.get("id") == target), {})
        now = figure(row, lever.table, lever.sets)
        key += f".{target}.{now}"
        st.number_input(
            f"{lever.title} ({lever.unit})", value=None if now is None else float(now), step=1.0, format="%g",
            placeholder="No limit", key=key,
        )  # fmt: skip
    elif lever.unit:
        title, first, step = _AMOUNTS[lever.unit]
        st.number_input(title, value=first, step=step, format="%g", key=key)
        ways = lever.ways[::-1] if lever.whole else lever.ways
        st.segmented_control(
            "Which way", ways, default=ways[0], required=True, key=f"{key}.way", label_visibility="collapsed",
            wrap=False,
        )  # fmt: skip
    return key


def _apply(kind: str, target: str | None, key: str) -> None:
    amount, port = st.session_state.get(key, 0), st.session_state.get(_PORT) or None
    sign = -1 if st.session_state.get(f"{key}.way") == LEVERS[kind].ways[1] else 1
    variant = opened_variant()
    try:
        if amount is None:
            raise InputError("Type a number first")
        draft = pull(variant.draft, Lever(kind, sign * amount, target, port), variant.start)
        if draft == variant.draft:
            raise InputError("That is how it is already")
    except InputError as error:
        st.session_state[_REFUSAL] = str(error)
    else:
        save(draft)
