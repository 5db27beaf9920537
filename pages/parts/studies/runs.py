"""Start a study, watch it, and choose which results to show."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.language import _, plural, words
from models.jobs import shared_queue
from models.studies import background
from models.studies.background import SavedStudy
from models.studies.experiment import Experiment
from models.studies.record import Record, recorded
from pages.parts import state, text
from pages.parts.downloads import file_name
from pages.parts.language import choose_one
from pages.parts.studies.forms import Order

REFRESH_S = 1.0
_REDRAWS = 12  # of the charts, in the course of a study

# Draws results. The saved study is None for recorded ones.
View = Callable[[Record, SavedStudy | None], None]


def run_button(order: Order | None, is_busy: bool) -> None:
    def start() -> None:
        assert order
        saved = background.start(order.build(), order.of)
        saved.give_way_to(shared_queue())
        st.session_state[f"studies.shown.{saved.about.kind}"] = saved.folder.name

    if st.button(_("Run"), type="primary", icon=":material/play_arrow:", disabled=is_busy or not order):
        state.attempt(start)
        st.rerun()


def watch(running: SavedStudy, title: str) -> None:
    record = running.record()
    _live(running, title, _stage(record))


@st.fragment(run_every=REFRESH_S)
def _live(running: SavedStudy, title: str, drawn_stage: int) -> None:
    record = running.record()
    if not running.is_running or _stage(record) != drawn_stage:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        share = record.done / max(record.total, 1) if record else 0
        progress = record.progress if record else _("Getting ready")
        st.progress(share, text.markdown(f"{title} · {progress}"))
        # A callback, so that the rerun above cannot swallow the click.
        st.button(_("Stop"), icon=":material/stop_circle:", key="studies.stop", on_click=running.stop)


def _stage(record: Record | None) -> int:
    return record.done * _REDRAWS // max(record.total, 1) if record else 0


def show_results(kind: str, studies: list[SavedStudy], view: View, empty: str) -> None:
    """The open scenario's studies and those of generated networks, then the recorded ones."""
    about_open = (None, state.opened().id)
    own = {s.folder.name: s for s in studies if s.about.kind == kind and s.about.scenario_id in about_open}
    shipped = recorded(kind)
    labels = {key: f"{saved.about.title} · {_when(saved)}" for key, saved in own.items()}
    labels |= {key: _("Recorded: {title}", title=record.title) for key, record in shipped.items()}
    if not labels:
        st.info(empty, icon=":material/science:")
        return
    bar = st.container(horizontal=True, vertical_alignment="center")
    key = bar.selectbox(
        _("Results"),
        list(labels),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        key=f"studies.shown.{kind}",
        persist_state="session",
        placeholder=choose_one(),
    )
    saved = own.get(key)
    record = saved.record() if saved else shipped[key]
    with bar:
        if record and record.rows:
            _downloads(record)
        if saved:
            _delete(saved)
    with st.container():
        if not (saved and saved.about.scenario_id):
            _say_whose(saved)
        for note in record.notes if record else ():
            st.warning(text.markdown(note))
        if saved:
            _show_state(saved, record, is_busy=any(study.is_running for study in studies))
    if record and record.rows:
        view(record, saved)
    if record and not saved:
        origin = _(
            "Recorded on {date} ({hardware}) by: {command}",
            date=record.date,
            hardware=record.hardware,
            command=record.command,
        )
        st.caption(text.markdown(origin))


def _say_whose(saved: SavedStudy | None) -> None:
    name = text.shortened(state.opened().name, 60)
    if saved is None:
        whose = _(
            "These results came with Feederplan. They are of generated networks, not of {name}.", name=name
        )
    elif isinstance(saved.study, Experiment) and saved.study.networks.own:
        whose = _("These results are of the scenarios that the table names, as they were then.")
    else:
        whose = _("These results are of generated networks, not of {name}.", name=name)
    st.markdown(f":material/info: {text.markdown(whose)}")


def _when(saved: SavedStudy) -> str:
    started = saved.about.started
    return f"{words.day(started, weekday=False)} {started:%H:%M:%S}"


def _show_state(saved: SavedStudy, record: Record | None, is_busy: bool) -> None:
    if saved.about.scenario_id and saved.about.fingerprint != state.opened().fingerprint:
        st.warning(
            _("The scenario has changed since this study. Run it again for the scenario as it is now.")
        )
    if saved.is_running:
        st.caption(
            _("These results are not final.") if record and record.rows else _("Results appear as they come.")
        )
        return
    if error := saved.error():
        st.error(text.markdown(error))
    if record and record.is_complete and not record.failed:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if record and record.is_complete:
            st.markdown(
                plural(
                    "{count:,} solve failed. The table says why.",
                    "{count:,} solves failed. The table says why.",
                    record.failed,
                )
            )
        elif record:
            st.markdown(
                _(
                    "Stopped after {done} of {total} solves, so these results are not final.",
                    done=record.done,
                    total=record.total,
                )
            )
        elif not error:
            st.markdown(_("Stopped before its first solve."))
        label = _("Try again") if error or (record and record.is_complete) else _("Resume")
        if st.button(label, icon=":material/resume:", disabled=is_busy):
            if state.attempt(saved.resume):
                saved.give_way_to(shared_queue())
            st.rerun()


def _downloads(record: Record) -> None:
    with st.popover(_("Download"), icon=":material/download:"):
        for label, suffix, build in (
            (_("Workbook (xlsx)"), "xlsx", Record.to_workbook),
            (_("Table (CSV)"), "csv", Record.to_csv),
        ):
            st.download_button(
                label, partial(build, record), file_name(f"{record.kind} {record.title}", suffix),
                on_click="ignore", icon=":material/download:", type="tertiary",
            )  # fmt: skip


def _delete(saved: SavedStudy) -> None:
    with st.popover(_("Delete results"), icon=":material/delete:", key=f"studies.delete.{saved.folder.name}"):
        if st.button(_("Delete these results for good")):
            saved.delete()
            st.rerun()
