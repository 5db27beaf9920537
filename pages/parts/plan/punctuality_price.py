"""The price of punctuality: cost against the chance of being on time, for a few margins."""

import plotly.graph_objects as go
import streamlit as st

from core import words
from core.network import EPS, Network
from core.plan import Result
from core.punctuality import DelayTest, wording
from core.serial import from_data
from core.validate import parse_scenario
from core.workspace import SavedPlan
from models.jobs import shared_queue
from models.studies import background
from models.studies.background import SavedStudy
from models.studies.punctuality import Punctuality, with_margins
from models.studies.study import Row
from models.studies.task import Cells, cells_of
from pages.parts import charts, colours, state, text
from pages.parts.caching import per_network
from pages.parts.callbacks import once
from pages.parts.studies import runs

TITLE = "The price of punctuality"
_LEAST_SECONDS, _MOST_SECONDS = 4.0, 60.0  # for each margin


def show_price(plan: SavedPlan, test: DelayTest, may_change: bool) -> None:
    st.markdown(f"**{TITLE}**")
    if plan.out_of_date:
        st.caption("This plan is out of date. Plan again, then see what margins would cost.")
        return
    studies = background.saved_studies()
    saved = next((each for each in _own(studies) if _is_current(each, plan.network)), None)
    record = saved.record() if saved else None
    if saved and saved.is_running:
        runs.watch(saved, "Planning with each margin")
    elif not (record and record.is_complete and not record.failed):
        if saved and (error := saved.error()):
            st.error(text.markdown(error))
        is_busy = any(each.is_running for each in studies)
        st.caption(
            "Another study is running. Wait for it, or stop it on the Studies page."
            if is_busy
            else "Plans the scenario with a few margins for delay, and tests each plan. Your plan stays as it is."
        )
        st.button(
            "Show the price of punctuality", icon=":material/query_stats:", type="primary", disabled=is_busy,
            on_click=once(_start), args=(plan,),
        )  # fmt: skip
    rows = record.rows if record else []
    for row in (row for row in rows if "cost" not in row):
        st.warning(text.markdown(f"{row['margins']}: {row['note']}"))
    if saved and (points := {row["margins"]: row for row in rows if "cost" in row}):
        _choose(plan, test, points, f"plan.price.{saved.folder.name}", may_change)


def _own(studies: list[SavedStudy]) -> list[SavedStudy]:
    wanted = Punctuality.kind, state.opened_id()
    return [each for each in studies if (each.about.kind, each.about.scenario_id) == wanted]


@per_network
def _bare_cells(network: Network) -> Cells:
    """With no margins, so that the chart outlives the choice of one."""
    return cells_of(parse_scenario(with_margins(network.scenario.to_draft(), 0, 0), like=network.scenario))


def _is_current(saved: SavedStudy, network: Network) -> bool:
    try:
        study = saved.study
    except (OSError, ValueError):  # its folder is damaged
        return False
    locked = tuple(state.opened().locked)
    return isinstance(study, Punctuality) and (study.cells, study.locked) == (_bare_cells(network), locked)


def _start(plan: SavedPlan) -> None:
    opened, seconds = state.opened(), min(max(len(plan.network.sources) / 50, _LEAST_SECONDS), _MOST_SECONDS)
    for former in _own(background.saved_studies()):
        former.delete()
    study = Punctuality(_bare_cells(plan.network), seconds, plan.plan, tuple(opened.locked))
    background.start(study, opened).give_way_to(shared_queue())


def _choose(plan: SavedPlan, test: DelayTest, points: dict[str, Row], key: str, may_change: bool) -> None:
    def pick_on_chart() -> None:
        for point in st.session_state[f"{key}.chart"].selection.points:
            if point["curve_number"] == 0:
                st.session_state[key] = list(points)[point["point_index"]]

    st.plotly_chart(
        _chart(plan, test, points, st.session_state.get(key)), key=f"{key}.chart", on_select=pick_on_chart,
        selection_mode="points", config={"displayModeBar": False},
        alt="The cost of the best plan found with each margin, against its chance of being on time",
    )  # fmt: skip
    name = st.segmented_control("Pick the margins, on sailing and on each stay", list(points), key=key)
    if name is None:
        return
    row = points[name]
    for warning in _warnings(plan, row):
        st.warning(text.markdown(warning), icon=":material/warning:")
    st.markdown(text.markdown(_about(plan, row)))
    with st.container(horizontal=True):
        st.button(
            "Apply to this scenario",
            type="primary",
            disabled=not may_change,
            on_click=once(_apply),
            args=(row,),
        )
        st.button("Open as a what-if", icon=":material/tune:", on_click=once(_open_what_if), args=(row,))


def _warnings(plan: SavedPlan, row: Row) -> list[str]:
    warnings = []
    if (more_teu := row["left_teu"] - plan.schedule.left_teu) > EPS:
        warnings.append(f"With these margins, {words.teu(more_teu)} more stay behind than in your plan.")
    if released := row["released_locks"]:
        warnings.append(
            f"These margins rule out {words.count(released, 'locked voyage')}, planned anew here."
        )
    return warnings


def _about(plan: SavedPlan, row: Row) -> str:
    cost, more = row["cost"], row["cost"] - plan.schedule.cost
    change = words.money(more, row["currency"], signed=True)
    change += f", {more / plan.schedule.cost:+.1%}" if plan.schedule.cost else ""
    return (
        f"The best plan found costs {words.money(cost, row['currency'])} ({change} against yours). The chance "
        f"that all goes to time is {wording.chance(row['on_time_chance'])}."
    )


def _chart(plan: SavedPlan, test: DelayTest, points: dict[str, Row], picked: str | None) -> go.Figure:
    currency, rows = plan.network.scenario.settings.currency, list(points.values())
    leaves_more = [row["left_teu"] > plan.schedule.left_teu + EPS for row in rows]
    tips = [
        text.plotly(f"{row['margins']}. {' '.join([*_warnings(plan, row), _about(plan, row)])}")
        for row in rows
    ]
    chart = charts.figure(
        280,
        xaxis={
            "title": "Chance that all goes to time",
            "tickformat": ".0%",
            "range": [-0.08, 1.08],
            "fixedrange": True,
        },
        yaxis=charts.money_axis(currency) | {"title": "Cost", "fixedrange": True},
        hovermode="closest",
    )
    chart.add_scatter(
        x=[row["on_time_chance"] for row in rows], y=[row["cost"] for row in rows], name="With margins",
        mode="lines+markers+text", text=_labels(rows, leaves_more), textposition="top left", cliponaxis=False,
        hovertext=[tip.replace(". ", ".<br>") for tip in tips], hoverinfo="text",
        line={"color": colours.MUTED, "width": 1}, unselected={"marker": {"opacity": 1}},
        marker={
            "size": [18 if name == picked else 11 for name in points], "opacity": 1,
            "color": [colours.BAD if more else colours.ACCENT for more in leaves_more],
        },
    )  # fmt: skip
    chart.add_scatter(
        x=[test.on_time_chance], y=[plan.schedule.cost], name="Your plan", mode="markers", hoverinfo="skip",
        marker={"symbol": "diamond-open", "size": 20, "color": colours.ink()}, unselected={"marker": {"opacity": 1}},
    )  # fmt: skip
    return chart


def _labels(rows: list[Row], leaves_more: list[bool]) -> list[str]:
    """Of points that all but coincide, only the last has a label."""
    cost_span = max(row["cost"] for row in rows) - min(row["cost"] for row in rows)
    labels = []
    for place, row in enumerate(rows):
        is_covered = any(
            abs(row["on_time_chance"] - later["on_time_chance"]) < 0.17
            and abs(row["cost"] - later["cost"]) <= 0.08 * cost_span
            for later in rows[place + 1 :]
        )
        left = f": leaves {words.teu(row['left_teu'])}" if leaves_more[place] else ""
        labels.append("" if is_covered else text.plotly(row["margins"] + left))
    return labels


def _apply(row: Row) -> None:
    if state.edit(
        with_margins(state.opened().inputs.draft(), row["sailing_margin_pct"], row["call_margin_h"])
    ):
        state.save_plan(from_data(Result, row["result"]))


def _open_what_if(row: Row) -> None:
    opened = state.opened()
    draft = with_margins(opened.inputs.draft(), row["sailing_margin_pct"], row["call_margin_h"])
    has_margins = row["sailing_margin_pct"] or row["call_margin_h"]
    name = f"Margins of {row['margins']}" if has_margins else row["margins"]
    state.open_what_if(draft, name, from_data(Result, row["result"]))
