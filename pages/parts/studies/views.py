"""The results of each kind of study: the answer, the charts, then the table."""

from statistics import fmean

import streamlit as st

from core.files.writing import Field, Table
from core.files.writing.table import Kind
from core.language import _, lazy, plural, said, words
from core.plan.certainty import CLOSED_PCT
from core.whatif.levers import LEVERS
from models.studies import concessions, experiment, savings
from models.studies.background import SavedStudy
from models.studies.certainty import NO_BOUND, PROVED, WITHIN_GAP, is_proved
from models.studies.fleet_mix import MIXED, comparisons
from models.studies.record import Record, recorded
from models.studies.study import Row
from pages.parts import text
from pages.parts.charts import show
from pages.parts.charts.gaps import GapBar, gap_chart, percent
from pages.parts.language import tabs
from pages.parts.studies import charts, opening
from pages.parts.tables import show_table

_OUTCOMES = {
    "optimal": lazy("Proved optimal"),
    "feasible": lazy("Best found in the time"),
    "no_plan": lazy("No plan in the time"),
    "declined": lazy("Too large to try"),
    "failed": lazy("Failed"),
}
_FIGURES = {
    "vessels": lazy("Vessels"),
    "voyages": lazy("Voyages"),
    "fleet_used": lazy("Fleet used"),
    "road_teu": lazy("By road (TEU)"),
    "left_teu": lazy("Left (TEU)"),
    "note": lazy("Note"),
}
_BOUND = {"bound": lazy("No plan costs less than"), "gap_pct": lazy("May be above the best by (%)")}
_CERTAINTY = {PROVED: lazy("Proved"), WITHIN_GAP: lazy("May be luck"), NO_BOUND: lazy("Not proved")}
_WHISKERS = lazy("A whisker reaches down to the proved bound: the best possible cost lies on it.")
_HEADLINES = {
    lazy("Gap1, mean"): "gap1_pct",
    lazy("Gap2, mean"): "gap2_pct",
    lazy("MIP proved optimal"): "mip_status",
    lazy("Column generation's time, mean"): "cg_seconds",
}
_GAP1 = lazy(
    "Gap1 is how much cheaper column generation, the usual solver, is than the MIP, which puts the whole "
    "problem to a general solver. It is near zero where the MIP has the time to prove its plan, and grows "
    "where a hatched bar shows that it had not."
)
_GAP2 = lazy(
    "Gap2 is how much cheaper it is than choosing ports first and routing after. The dearer trucking is, "
    "the less is gained by sending cargo to a farther port, so it is smaller under market costs."
)


def experiment_view(record: Record, saved: SavedStudy | None) -> None:
    rows: list[Row] = [row | {"mip_status": _OUTCOMES.get(row.get("mip_status", ""))} for row in record.rows]
    ours = experiment.summary(record.rows)
    with st.container(horizontal=True):
        for figure, column in _HEADLINES.items():
            known = sum(row.get(column) is not None for row in rows)
            share = (
                _("over {some} of {all} networks", some=known, all=len(rows))
                if 0 < known < len(rows)
                else None
            )
            st.metric(
                said(figure), ours[figure] or "–", share, delta_color="off", delta_arrow="off",
                help=said({"gap1_pct": _GAP1, "gap2_pct": _GAP2}.get(column)),
            )  # fmt: skip
    _say_proofs(record.rows)
    gaps, table, time, sets, published = tabs(
        [_("Gaps"), _("Table"), _("Time"), _("Rounds and weeks"), _("Beside the study")], "studies.tabs"
    )
    with gaps:
        for title, column, meaning in (("Gap1", "gap1_pct", _GAP1), ("Gap2", "gap2_pct", _GAP2)):
            bars = [GapBar(_short_name(row), row.get(column), _mark(row, column)) for row in rows]
            show(gap_chart(bars, title), f"studies.{column}", _("{gap} by network", gap=title))
            st.caption(said(meaning))
    with table:
        titles = {"name": _("Network"), "ports": _("Ports"), "sources": _("Sources"), "mip_cost": _("MIP")}
        titles |= {
            "mip_status": _("MIP's outcome"),
            "two_stage_cost": _("Two-stage"),
            "cg_cost": _("Column generation"),
        }
        titles |= {"gap1_pct": _("Gap1 (%)"), "gap2_pct": _("Gap2 (%)")}
        titles |= {"cg_bound": _BOUND["bound"], "cg_gap_pct": _BOUND["gap_pct"]}
        titles |= {"mip_bound": _("MIP's bound"), "mip_seconds": _("MIP (s)")}
        titles |= {"two_stage_seconds": _("Two-stage (s)"), "cg_seconds": _("Column generation (s)")}
        _table(record, rows, titles | {"currency": _("Currency"), "note": _("Note")})
    with time:
        show(charts.time_by_size(rows), "studies.time", _("Each solver's time against the network's size"))
    with sets:
        _side_by_side({_("These results"): record} if saved else {})
    with published:
        st.caption(experiment.published_note(record.rows))
        beside = experiment.beside_published(record.rows)
        show_table(Table("", [Field(_("Figure")), Field(_("Here")), Field(_("Published"))], beside))


def _say_proofs(rows: list[Row]) -> None:
    tried = [row["cg_status"] for row in rows if "cg_status" in row]
    if gaps := [row["cg_gap_pct"] for row in rows if row.get("cg_gap_pct") is not None]:
        proved = _(
            "Column generation proved {proved} of its {tried} plans the best possible. "
            "The {bounded} that have a bound cost at most {mean} above the best on average, "
            "and {worst} at worst.",
            proved=tried.count("optimal"), tried=len(tried), bounded=len(gaps),
            mean=percent(fmean(gaps)), worst=percent(max(gaps)),
        )  # fmt: skip
        st.caption(text.markdown(proved))


def _side_by_side(own: dict[str, Record]) -> None:
    records = own | {
        _("Recorded: {title}", title=record.title): record for record in recorded("experiment").values()
    }
    figures = list(_HEADLINES)[:3]
    fields = [Field(_("Networks")), *(Field(said(figure)) for figure in figures)]
    summaries = {title: experiment.summary(record.rows) for title, record in records.items()}
    rows = [[title, *(ours[figure] for figure in figures)] for title, ours in summaries.items()]
    show_table(Table("", fields, rows))


def _short_name(row: Row) -> str:
    generated = row["name"].endswith(size := f"p{row['ports']}-s{row['sources']}")
    return size if generated else str(row["name"])


def _mark(row: Row, column: str) -> str | None:
    if row.get(column) is None:
        return said(row.get("note")) or _("not solved yet")
    is_cut_short = column == "gap1_pct" and row["mip_status"] == _OUTCOMES["feasible"]
    return _("The MIP ran out of time") if is_cut_short else None


def fleet_mix_view(record: Record, saved: SavedStudy | None) -> None:
    alone = [row for row in record.rows if row["fleet"] != MIXED]
    with st.container(horizontal=True):
        for fleet in list(dict.fromkeys(row["fleet"] for row in alone))[:5]:
            own = [row for row in alone if row["fleet"] == fleet]
            saves = [row["mixed_saves_pct"] for row in comparisons(own)]
            st.metric(
                text.markdown(_("Mixed saves against {fleet}", fleet=fleet)),
                percent(fmean(saves)) if saves else "–",
                _how_often_cheaper(own),
                delta_color="off",
                delta_arrow="off",
            )
    show(charts.fleet_costs(record.rows), "studies.fleets", _("The cost of each fleet"))
    _verdict(record, has_whiskers=True)
    mixed_left = {row["name"]: row.get("left_teu", 0) for row in record.rows if row["fleet"] == MIXED}
    if any(row.get("left_teu", 0) > mixed_left[row["name"]] for row in alone):
        st.caption(_("A hatched fleet leaves more cargo behind than the mixed one, so its cost covers less."))
    titles = {"name": _("Network"), "fleet": _("Fleet"), "cost": _in_currency(_("Cost"), record)}
    titles |= {"mixed_saves_pct": _("Mixed saves (%)"), "certainty": _("That difference")}
    _table(record, record.rows, titles | _BOUND | _FIGURES)
    if not (saved and saved.about.scenario_id):
        st.caption(
            _("On its own nine instances, the study found the mixed fleet cheaper than each type alone.")
        )


def _how_often_cheaper(own: list[Row]) -> str:
    if not (compared := comparisons(own)):
        return _("Not the same cargo")
    if len(own) == 1:
        return _("Proved") if is_proved(own[0]) else _("Not proved")
    cheaper = [row for row in compared if row["mixed_saves_pct"] > 0]
    return _(
        "Cheaper on {some} of {all}, proved on {proved}",
        some=len(cheaper),
        all=len(compared),
        proved=sum(map(is_proved, cheaper)),
    )


def sweep_view(record: Record, saved: SavedStudy | None) -> None:
    if planned := [row for row in record.rows if "cost" in row]:
        lever = LEVERS[planned[0]["lever"]["kind"]]
        axis = _("{title} ({unit})", title=lever.title, unit=lever.unit_title)
        show(
            charts.sweep_line(record.rows, "cost", _("Cost"), axis, 250),
            "studies.cost",
            _("Cost at each point"),
        )
        _verdict(record, has_whiskers=True)
        if any(row["left_teu"] for row in planned):
            st.caption(_("A hollow red point leaves cargo behind, so its cost covers less."))
        lines = {"vessels": _("Vessels used"), "left_teu": _("TEU left behind")}
        for place, (column, title) in zip(st.columns(2), lines.items(), strict=True):
            with place:
                show(charts.sweep_line(record.rows, column, title, axis, 170), f"studies.{column}", title)
    opening.open_row(record, saved, planned, "setting")
    titles = {
        "setting": _("Setting"),
        "cost": _in_currency(_("Cost"), record),
        "certainty": _("Step from the row above"),
    }
    _table(record, record.rows, titles | _BOUND | _FIGURES)


def savings_view(record: Record, saved: SavedStudy | None) -> None:
    tried = plural("{count:,} concession", "{count:,} concessions", len(record.rows))
    if gains := savings.gains(record.rows):
        best = gains[0]
        headline = _("{concession}: {gain}", concession=best["concession"], gain=savings.as_claimed(best))
        st.subheader(text.markdown(headline), anchor=False)
        baseline = words.money(best["baseline_cost"], best["currency"])
        st.caption(
            text.markdown(
                _(
                    "{some} of {tried} gained on a baseline of {cost}. They do not add up.",
                    some=len(gains),
                    tried=tried,
                    cost=baseline,
                )
            )
        )
        show(charts.savings_bars(gains), "studies.savings", _("What each concession gains"))
    else:
        st.subheader(_("No gain found from {tried}", tried=tried), anchor=False)
        kinds = (row["lever"]["kind"] for row in record.rows)
        lines = text.bullets(concessions.tried(kinds), 10)
        st.markdown(words.joined("\n", [_("Each of these was tried by itself:"), lines]))
        st.caption(
            _(
                "A limit costs money only where it rules out a better plan. To try larger changes, run a "
                "Sweep."
            )
        )
    _verdict(record)
    opening.offer_baseline(record, saved)
    opening.open_row(record, saved, [row for row in record.rows if "cost" in row], "concession")
    titles = {"concession": _("Concession"), "saving": _in_currency(_("Saves"), record)}
    if any(row.get("more_teu") for row in record.rows):
        titles["more_teu"] = _("Carries more (TEU)")
    titles |= {"certainty": _("That difference"), "cost": _in_currency(_("Cost"), record)}
    _table(record, record.rows, titles | _BOUND | _FIGURES)


def _verdict(record: Record, has_whiskers: bool = False) -> None:
    drawn = has_whiskers and any((row.get("gap_pct") or 0) > CLOSED_PCT for row in record.rows)
    if verdict := words.sentences([record.verdict, _WHISKERS if drawn else ""]):
        st.markdown(text.markdown(verdict))


def _in_currency(title: str, record: Record) -> str:
    currency = next((row["currency"] for row in record.rows if "currency" in row), None)
    return _("{title} ({unit})", title=title, unit=currency) if currency else title


def _table(record: Record, rows: list[Row], titles: dict[str, str]) -> None:
    rows = [row | {"certainty": _CERTAINTY.get(row.get("certainty", ""))} for row in rows]
    kinds: dict[str, Kind] = {name: record.columns[name] for name in titles if name in record.columns}
    fields = [Field(said(titles[name]), kind) for name, kind in kinds.items()]
    show_table(Table(record.kind, fields, [[said(row.get(name)) for name in kinds] for row in rows]))
