"""Two plans side by side: what the difference costs, whom to tell, and both maps."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.language import _, in_context, lazy, plural, said, words
from core.network import EPS
from core.scenario.titles import unit_title
from core.whatif.difference import Difference, Figure, Side, Topic
from core.whatif.editing.grammar import remarked
from core.whatif.sheet import difference_workbook
from pages.parts import state, text
from pages.parts.downloads import MEDIA_TYPES, file_name
from pages.parts.map.pair import show_pair

_WHOM = {
    Topic.LEFT: lazy("tell the customers"),
    Topic.VOYAGE: lazy("tell the masters"),
    Topic.SOURCE: lazy("tell the shippers and truckers"),
    Topic.TIME: lazy("tell the ports"),
    Topic.LOAD: lazy("tell the ports and masters"),
}
_LINES_IN_SIGHT, _MOST_LINES = 10, 300  # the download has them all


def show_headline(
    before: Side, after: Side, found: Difference, key: str, edits: Sequence[str] = (), stale: bool = False
) -> None:
    """`edits` go into the download, which is withheld while the plan is `stale`."""
    figures = {figure.name: figure for figure in found.figures}
    same_cargo = abs(figures["Cargo left behind"].change) <= EPS
    judged = "Total cost" if same_cargo else "Cargo left behind"  # carrying less is no saving
    with st.container(horizontal=True, vertical_alignment="center", key=f"{key}-answer"):
        for name in ("Total cost", "Vessels", "Cargo left behind"):
            was, now, change = _in_words(figures[name], before, after)
            st.metric(
                said(figures[name].name), text.markdown(now),
                text.markdown(change).replace("\\-", "-", 1) or in_context("no change", "same"),
                delta_color="inverse" if change and name == judged else "off",
                delta_arrow="auto" if change else "off",
                delta_description=text.markdown(_("was {before}", before=was)) if was != now else None,
            )  # fmt: skip
        scenario = after.network.scenario.named(state.opened().name)
        st.download_button(
            _("Download changes"), lambda: difference_workbook(before, after, found, edits),
            file_name(_("{name} changes", name=scenario.name), "xlsx"), MEDIA_TYPES["xlsx"],
            icon=":material/download:", on_click="ignore", key=f"{key}-download", disabled=stale,
        )  # fmt: skip
    kinds = {kind: _in_words(figures[kind], before, after)[2] for kind in found.after.costs.by_kind()}
    if moved := [f"{kind} {change}" for kind, change in kinds.items() if change]:
        st.markdown(text.markdown(" · ".join(moved)))
    if _currency(before) != _currency(after):
        st.caption(_("The two are priced in different currencies, so their costs are not subtracted."))
    elif not same_cargo:
        st.caption(_("The two plans carry different cargo, so the cheaper one need not be the better one."))


def show_changes(found: Difference) -> None:
    if kinds := Counter(str(party.kind) for party in found.people):
        whom = {
            "master": plural("{count:,} master", "{count:,} masters", kinds["master"]),
            "port": plural("{count:,} port", "{count:,} ports", kinds["port"]),
            "source": plural("{count:,} shipper", "{count:,} shippers", kinds["source"]),
        }
        st.markdown(
            _("**To tell:** {people}", people=words.listing([whom[kind] for kind in whom if kinds[kind]]))
        )
    if found.renumbering:
        st.markdown(text.markdown(found.renumbering))
    for topic in Topic:
        if lines := [change.text for change in found.changes if change.topic is topic]:
            many = f" ({len(lines):,})" if len(lines) > _LINES_IN_SIGHT else ""
            st.markdown(f"**{topic.heading}{many}** :gray[· {_WHOM[topic]}]")
            with st.container(height=260 if many else "content"):
                st.markdown(text.bullets(lines, _MOST_LINES))
    if not found.changes:
        st.markdown(_("**Nobody needs telling:** the voyages, their loads and their times are the same."))


def show_maps(before: Side, after: Side, found: Difference, key: str) -> None:
    """With the figures by kind under them."""
    for column, side, schedule in zip(
        st.columns(2), (before, after), (found.before, found.after), strict=True
    ):
        cost = words.money(schedule.cost, _currency(side))
        column.markdown(f"**{text.markdown(side.title)}** :gray[· {text.markdown(cost)}]")
    show_pair((before.network, found.before), (after.network, found.after), key)
    rows = [(said(figure.name), *_in_words(figure, before, after)) for figure in found.figures]
    titles = {"before": said(before.title), "after": said(after.title), "change": _("Difference")}
    st.dataframe(
        pd.DataFrame(rows, columns=["figure", *titles]), hide_index=True, height="content",
        width=720, key=f"{key}-figures",
        column_config={
            "figure": "",
            **{name: st.column_config.TextColumn(title, alignment="right") for name, title in titles.items()},
        },
    )  # fmt: skip


def _currency(side: Side) -> str:
    return side.network.scenario.settings.currency


def _in_words(figure: Figure, before: Side, after: Side) -> tuple[str, str, str]:
    """Before, after, and the change, which is empty when there is none to speak of."""

    def say(value: float, side: Side) -> str:
        if figure.kind == "money":
            return words.money(value, _currency(side))
        if figure.kind == "nm":
            return f"{words.number(value, 0)} {unit_title('nm')}"
        return words.teu(value) if figure.kind == "teu" else words.number(value)

    change = ""
    comparable = figure.kind != "money" or _currency(before) == _currency(after)
    if comparable and say(abs(figure.change), after) != say(0, after):
        change = ("+" if figure.change > 0 else "-") + say(abs(figure.change), after)
        if figure.name == "Total cost" and figure.before:
            change = remarked(change, f"{words.number(100 * abs(figure.change) / figure.before, 1)}%")
    return say(figure.before, before), say(figure.after, after), change
