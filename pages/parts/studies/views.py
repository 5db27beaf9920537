"""The results of each kind of study: the answer, the charts, then the table."""

from statistics import fmean

import streamlit as st

from core.files.writing import Field, Table
from core.files.writing.table import Kind
from core.language import _, words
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
from pages.parts.studies import charts, opening
from pages.parts.tables import show_table

_OUTCOMES = {
    "optimal": "Proved optimal",
    "feasible": "Ran out of time",
    "no_plan": "No plan in the time",
    "declined": "Too large to try",
    "failed": "Failed",
}
_FIGURES = {
    "vessels": "Vessels",
    "voyages": "Voyages",
    "fleet_used": "Fleet used",
    "road_teu": "By road (TEU)",
}
_FIGURES |= {"left_teu": "Left (TEU)", "note": "Note"}
_BOUND = {"bound": "No plan costs less than", "gap_pct": "May be above the best by (%)"}
_CERTAINTY = {PROVED: "Proved", WITHIN_GAP: "May be luck", NO_BOUND: "Not proved"}
_WHISKERS = "A whisker reaches down to the proved bound: the best possible cost lies on it."
_HEADLINES = {
    "Gap1, mean": "gap1_pct",
    "Gap2, mean": "gap2_pct",
    "MIP proved optimal": "mip_status",
    "Column generation's time, mean": "cg_seconds",
}
_GAP1 = (
    "Gap1 is how much cheaper column generation, the usual solver, is than the MIP, which puts the whole "
    "problem to a general solver. It is near zero where the MIP has the time to prove its plan, and grows "
    "where a hatched bar shows that it had not."
)
_GAP2 = (
    "Gap2 is how much cheaper it is than choosing ports first and routing after. The dearer trucking is, "
    "the less is gained by sending cargo to a farther port, so it is smaller under market costs."
)


def experiment_view(record: Record, saved: SavedStudy | None) -> None:
    rows: list[Row] = [row | {"mip_status": _OUTCOMES.get(row.get("mip_status", ""))} for row in record.rows]
    ours = experiment.summary(record.rows)
    with st.container(horizontal=True):
        for figure, column in _HEADLINES.items():
            known = sum(row.get(column) is not None for row in rows)
            share = f"over {known} of {len(rows)} networks" if 0 < known < len(rows) else None
            st.metric(
                figure, ours[figure] or "–", share, delta_color="off", delta_arrow="off",
                help={"gap1_pct": _GAP1, "gap2_pct": _GAP2}.get(column),
            )  # fmt: skip
    _say_proofs(record.rows)
    gaps, table, time, sets, published = st.tabs(
        ["Gaps", "Table", "Time", "Rounds and weeks", "Beside the study"]
    )
    with gaps:
        for title, column, meaning in (("Gap1", "gap1_pct", _GAP1), ("Gap2", "gap2_pct", _GAP2)):
            bars = [GapBar(_short_name(row), row.get(column), _mark(row, column)) for row in rows]
            show(gap_chart(bars, title), f"studies.{column}", f"{title} by network")
            st.caption(meaning)
    with table:
        titles = {"name": "Network", "ports": "Ports", "sources": "Sources", "mip_cost": "MIP"}
        titles |= {
            "mip_status": "MIP's outcome",
            "two_stage_cost": "Two-stage",
            "cg_cost": "Column generation",
        }
        titles |= {"gap1_pct": "Gap1 (%)", "gap2_pct": "Gap2 (%)"}
        titles |= {"cg_bound": _BOUND["bound"], "cg_gap_pct": _BOUND["gap_pct"]}
        titles |= {"mip_bound": "MIP's bound", "mip_seconds": "MIP (s)"}
        titles |= {"two_stage_seconds": "Two-stage (s)", "cg_seconds": "Column generation (s)"}
        _table(record, rows, titles | {"currency": "Currency", "note": "Note"})
    with time:
        show(charts.time_by_size(rows), "studies.time", "Each solver's time against the network's size")
    with sets:
        _side_by_side({"These results": record} if saved else {})
    with published:
        st.caption(experiment.published_note(record.rows))
        beside = experiment.beside_published(record.rows)
        show_table(Table("", [Field("Figure"), Field("Here"), Field("Published")], beside))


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
    records = own | {f"Recorded: {record.title}": record for record in recorded("experiment").values()}
    fields = [Field(title) for title in ("Networks", "Gap1, mean", "Gap2, mean", "MIP proved optimal")]
    summaries = {title: experiment.summary(record.rows) for title, record in records.items()}
    rows = [[title, *(ours[field.title] for field in fields[1:])] for title, ours in summaries.items()]
    show_table(Table("", fields, rows))


def _short_name(row: Row) -> str:
    generated = row["name"].endswith(size := f"p{row['ports']}-s{row['sources']}")
    return size if generated else str(row["name"])


def _mark(row: Row, column: str) -> str | None:
    if row.get(column) is None:
        return row.get("note") or "not solved yet"
    is_cut_short = column == "gap1_pct" and row["mip_status"] == _OUTCOMES["feasible"]
    return "The MIP ran out of time" if is_cut_short else None


def fleet_mix_view(record: Record, saved: SavedStudy | None) -> None:
    alone = [row for row in record.rows if row["fleet"] != MIXED]
    with st.container(horizontal=True):
        for fleet in list(dict.fromkeys(row["fleet"] for row in alone))[:5]:
            own = [row for row in alone if row["fleet"] == fleet]
            saves = [row["mixed_saves_pct"] for row in comparisons(own)]
            st.metric(
                text.markdown(f"Mixed saves against {fleet}"), percent(fmean(saves)) if saves else "–",
                _how_often_cheaper(own), delta_color="off", delta_arrow="off",
            )  # fmt: skip
    show(charts.fleet_costs(record.rows), "studies.fleets", "The cost of each fleet")
    _verdict(record, has_whiskers=True)
    mixed_left = {row["name"]: row.get("left_teu", 0) for row in record.rows if row["fleet"] == MIXED}
    if any(row.get("left_teu", 0) > mixed_left[row["name"]] for row in alone):
        st.caption("A hatched fleet leaves more cargo behind than the mixed one, so its cost covers less.")
    titles = {"name": "Network", "fleet": "Fleet", "cost": _in_currency("Cost", record)}
    titles |= {"mixed_saves_pct": "Mixed saves (%)", "certainty": "That difference"}
    _table(record, record.rows, titles | _BOUND | _FIGURES)
    if not (saved and saved.about.scenario_id):
        st.caption("On its own nine instances, the study found the mixed fleet cheaper than each type alone.")


def _how_often_cheaper(own: list[Row]) -> str:
    if not (compared := comparisons(own)):
        return "Not the same cargo"
    if len(own) == 1:
        return "Proved" if is_proved(own[0]) else "Not proved"
    cheaper = [row for row in compared if row["mixed_saves_pct"] > 0]
    return f"Cheaper on {len(cheaper)} of {len(compared)}, proved on {sum(map(is_proved, cheaper))}"


def sweep_view(record: Record, saved: SavedStudy | None) -> None:
    if planned := [row for row in record.rows if "cost" in row]:
        lever = LEVERS[planned[0]["lever"]["kind"]]
        axis = f"{lever.title} ({lever.unit})"
        show(charts.sweep_line(record.rows, "cost", "Cost", axis, 250), "studies.cost", "Cost at each point")
        _verdict(record, has_whiskers=True)
        if any(row["left_teu"] for row in planned):
            st.caption("A hollow red point leaves cargo behind, so its cost covers less.")
        lines = {"vessels": "Vessels used", "left_teu": "TEU left behind"}
        for place, (column, title) in zip(st.columns(2), lines.items(), strict=True):
            with place:
                show(charts.sweep_line(record.rows, column, title, axis, 170), f"studies.{column}", title)
    opening.open_row(record, saved, planned, "setting")
    titles = {
        "setting": "Setting",
        "cost": _in_currency("Cost", record),
        "certainty": "Step from the row above",
    }
    _table(record, record.rows, titles | _BOUND | _FIGURES)


def savings_view(record: Record, saved: SavedStudy | None) -> None:
    tried = words.count(len(record.rows), "concession")
    if gains := savings.gains(record.rows):
        best = gains[0]
        st.subheader(text.markdown(f"{best['concession']}: {savings.as_claimed(best)}"), anchor=False)
        baseline = words.money(best["baseline_cost"], best["currency"])
        st.caption(
            text.markdown(f"{len(gains)} of {tried} gained on a baseline of {baseline}. They do not add up.")
        )
        show(charts.savings_bars(gains), "studies.savings", "What each concession gains")
    else:
        st.subheader(f"No gain found from {tried}", anchor=False)
        kinds = (row["lever"]["kind"] for row in record.rows)
        st.markdown(f"Each of these was tried by itself:\n{text.bullets(concessions.tried(kinds), 10)}")
        st.caption(
            "A limit costs money only where it rules out a better plan. To try larger changes, run a Sweep."
        )
    _verdict(record)
    opening.offer_baseline(record, saved)
    opening.open_row(record, saved, [row for row in record.rows if "cost" in row], "concession")
    titles = {"concession": "Concession", "saving": _in_currency("Saves", record)}
    if any(row.get("more_teu") for row in record.rows):
        titles["more_teu"] = "Carries more (TEU)"
    titles |= {"certainty": "That difference", "cost": _in_currency("Cost", record)}
    _table(record, record.rows, titles | _BOUND | _FIGURES)


def _verdict(record: Record, has_whiskers: bool = False) -> None:
    drawn = has_whiskers and any((row.get("gap_pct") or 0) > CLOSED_PCT for row in record.rows)
    if said := f"{record.verdict} {_WHISKERS if drawn else ''}".strip():
        st.markdown(text.markdown(said))


def _in_currency(title: str, record: Record) -> str:
    currency = next((row["currency"] for row in record.rows if "currency" in row), None)
    return f"{title} ({currency})" if currency else title


def _table(record: Record, rows: list[Row], titles: dict[str, str]) -> None:
    rows = [row | {"certainty": _CERTAINTY.get(row.get("certainty", ""))} for row in rows]
    kinds: dict[str, Kind] = {name: record.columns[name] for name in titles if name in record.columns}
    fields = [Field(titles[name], kind) for name, kind in kinds.items()]
    show_table(Table(record.kind, fields, [list(map(row.get, kinds)) for row in rows]))
