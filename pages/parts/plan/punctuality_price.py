"""The price of punctuality: cost against the chance of being on time, for a few margins."""

import plotly.graph_objects as go
import streamlit as st

from core.language import _, plural, words
from core.network import EPS, Network
from core.plan import Result
from core.punctuality import DelayTest, wording
from core.scenario import Draft
from core.scenario.parsing import parse_scenario
from core.serial import from_data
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

_LEAST_SECONDS, _MOST_SECONDS, _SOURCES_A_SECOND = 4.0, 60.0, 25  # for each margin
_LABEL_WIDTH, _LABEL_HEIGHT = 0.15, 0.08  # as shares of the chart's


def show_price(plan: SavedPlan, test: DelayTest, may_change: bool) -> None:
    st.markdown(f"**{_('The price of punctuality')}**")
    if plan.out_of_date:
        st.caption(_("This plan is out of date. Plan again, then see what margins would cost."))
        return
    studies = background.saved_studies()
    saved = next((each for each in _own(studies) if _is_current(each, plan.network)), None)
    record = saved.record() if saved else None
    with st.container():
        if saved and saved.is_running:
            runs.watch(saved, _("Planning with each margin"))
        elif not (record and record.is_complete and not record.failed):
            if saved and (error := saved.error()):
                st.error(text.markdown(error))
            _offer_to_start(plan, is_busy=any(each.is_running for each in studies))
        for row in record.rows if record else ():
            if "cost" not in row:
                st.warning(text.markdown(_("{margins}: {trouble}", margins=_name(row), trouble=row["note"])))
    if saved and record and (rows := [row for row in record.rows if "cost" in row]):
        _choose(plan, test, rows, f"plan.price.{saved.folder.name}", may_change)


def _offer_to_start(plan: SavedPlan, is_busy: bool) -> None:
    if is_busy:
        st.caption(_("Another study is running. Wait for it, or stop it on the Studies page."))
    else:
        st.caption(_("Plans with a few margins for delay, and tests each plan. Yours stays as it is."))
    st.button(
        _("Show the price of punctuality"), icon=":material/query_stats:", type="primary", disabled=is_busy,
        on_click=once(_start), args=(plan,),
    )  # fmt: skip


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
    for former in _own(background.saved_studies()):
        former.delete()
    seconds = min(max(len(plan.network.sources) / _SOURCES_A_SECOND, _LEAST_SECONDS), _MOST_SECONDS)
    study = Punctuality(_bare_cells(plan.network), seconds, plan.plan, tuple(state.opened().locked))
    background.start(study, state.opened()).give_way_to(shared_queue())


def _margins(row: Row) -> tuple[float, float]:
    return row["sailing_margin_pct"], row["call_margin_h"]


def _name(row: Row) -> str:
    return wording.margins(*_margins(row))


def _choose(plan: SavedPlan, test: DelayTest, rows: list[Row], key: str, may_change: bool) -> None:
    points = {_margins(row): row for row in rows}

    def pick_on_chart() -> None:
        for point in st.session_state[f"{key}.chart"].selection.points:
            if point["curve_number"] == 0:
                st.session_state[key] = list(points)[point["point_index"]]

    st.plotly_chart(
        _chart(plan, test, rows, points.get(st.session_state.get(key, ()))), key=f"{key}.chart",
        on_select=pick_on_chart, selection_mode="points", config={"displayModeBar": False},
        alt=_("The cost of the best plan found with each margin, against its chance of being on time"),
    )  # fmt: skip
    picked = st.segmented_control(
        _("Pick a point, or its margins on sailing and on each stay"), list(points), key=key,
        format_func=lambda margins: wording.margins(*margins),
    )  # fmt: skip
    if picked is None:
        return
    row = points[picked]
    for warning in _warnings(plan, row):
        st.warning(text.markdown(warning), icon=":material/warning:")
    st.markdown(text.markdown(words.sentences(_about(plan, row))))
    with st.container(horizontal=True):
        apply, what_if = _("Apply to this scenario"), _("Open as a what-if")
        st.button(apply, type="primary", disabled=not may_change, on_click=once(_apply), args=(row,))
        st.button(what_if, icon=":material/tune:", on_click=once(_open_what_if), args=(row,))


def _more_left_teu(plan: SavedPlan, row: Row) -> float:
    return float(more) if (more := row["left_teu"] - plan.schedule.left_teu) > EPS else 0.0


def _warnings(plan: SavedPlan, row: Row) -> list[str]:
    warnings = []
    if more_teu := _more_left_teu(plan, row):
        warnings.append(
            _("With these margins, {teu} more stay behind than in your plan.", teu=words.teu(more_teu))
        )
    if released := row["released_locks"]:
        warnings.append(
            plural(
                "{count:,} locked voyage does not keep these margins, and is planned anew.",
                "{count:,} locked voyages do not keep these margins, and are planned anew.",
                released,
            )
        )
    return warnings


def _about(plan: SavedPlan, row: Row) -> list[str]:
    more, cost = row["cost"] - plan.schedule.cost, words.money(row["cost"], row["currency"])
    change = [words.money(more, row["currency"], signed=True)]
    change += [f"{more / plan.schedule.cost:+.1%}"] if plan.schedule.cost else []
    return [
        _(
            "The best plan found costs {cost} ({change} against yours).",
            cost=cost,
            change=words.clauses(change),
        )
        if abs(more) > EPS
        else _("The best plan found costs {cost}, as yours does.", cost=cost),
        _("The chance that all goes to time is {chance}.", chance=wording.chance(row["on_time_chance"])),
        _("On average {teu} miss a cut-off.", teu=wording.mean_teu(row["missed_teu"])),
    ]


def _chart(plan: SavedPlan, test: DelayTest, rows: list[Row], picked: Row | None) -> go.Figure:
    tips = ([_name(row), *_warnings(plan, row), *_about(plan, row)] for row in rows)
    chances = {"tickformat": ".0%", "range": [-0.15, 1.08], "tickvals": [0, 0.25, 0.5, 0.75, 1]}
    chart = charts.figure(
        280,
        xaxis=chances | {"title": _("Chance that all goes to time"), "fixedrange": True, "zeroline": False},
        yaxis=charts.money_axis(plan.network.scenario.settings.currency) | {"fixedrange": True},
        hovermode="closest",
    )
    undimmed = {"marker": {"opacity": 1}, "textfont": {"color": colours.ink()}}
    chart.add_scatter(
        x=[row["on_time_chance"] for row in rows], y=[row["cost"] for row in rows],
        name=_("Best plan found with each margin"), mode="lines+markers+text", text=_labels(plan, rows),
        textposition=["top left"] * (len(rows) - 1) + ["top center"],
        textfont=undimmed["textfont"], cliponaxis=False, unselected=undimmed,
        hovertext=["<br>".join(map(text.plotly, tip)) for tip in tips], hoverinfo="text",
        line={"color": colours.MUTED, "width": 1},
        marker={
            "size": [18 if row is picked else 11 for row in rows], "opacity": 1,
            "color": [colours.BAD if _more_left_teu(plan, row) else colours.ACCENT for row in rows],
        },
    )  # fmt: skip
    chart.add_scatter(
        x=[test.on_time_chance], y=[plan.schedule.cost], name=_("Your plan"), mode="markers",
        marker={"symbol": "diamond-open", "size": 20, "color": colours.ink()}, unselected=undimmed,
        hoverinfo="skip",
    )  # fmt: skip
    return chart


def _labels(plan: SavedPlan, rows: list[Row]) -> list[str]:
    """Of points that all but coincide, only the last has a label."""
    cost_span = max(row["cost"] for row in rows) - min(row["cost"] for row in rows)
    labels = []
    for place, row in enumerate(rows):
        is_covered = any(
            abs(row["on_time_chance"] - later["on_time_chance"]) < _LABEL_WIDTH
            and abs(row["cost"] - later["cost"]) <= _LABEL_HEIGHT * cost_span
            for later in rows[place + 1 :]
        )
        label = _name(row)
        if more_teu := _more_left_teu(plan, row):
            label = _("{margins}: leaves {teu} more", margins=label, teu=words.teu(more_teu))
        labels.append("" if is_covered else text.plotly(label))
    return labels


def _draft_of(row: Row) -> Draft:
    return with_margins(state.opened().inputs.draft(), *_margins(row))


def _apply(row: Row) -> None:
    if state.edit(_draft_of(row)):
        state.save_plan(from_data(Result, row["result"]))


def _open_what_if(row: Row) -> None:
    name = _("Margins of {margins}", margins=_name(row)) if any(_margins(row)) else _name(row)
    state.open_what_if(_draft_of(row), name, from_data(Result, row["result"]))
