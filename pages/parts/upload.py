"""Uploading a scenario, some of its tables or a plan, and seeing what was read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from core.errors import Fault, InputError
from core.files.reading import SUFFIXES, Choices, Question, Reading, Unreadable, read_files
from core.files.reading.limits import MB, MOST_FILE_BYTES
from core.files.reading.summary import what_was_read
from core.files.reading.superseding import superseded
from core.language import _, in_context, plural, said, words
from core.scenario.titles import table_in_words
from pages.parts import state, text
from pages.parts.callbacks import callback

# Keys of the session state
_ROUND = "upload.round"  # counts the uploads taken, since only a new key empties the uploader
_PENDING = "upload.pending"
_TAKEN = "upload.taken"


@dataclass
class _Pending:
    """The files in the uploader. They are read again only when they, the answers or the scenario change."""

    file_ids: tuple[str, ...]
    replaced: frozenset[str]  # the ids of those that a later file has taken the place of
    questions: dict[str, Question] = field(default_factory=dict)  # by widget key, answered ones included
    read_with: object = None
    outcome: Reading | InputError | None = None


def upload_panel() -> None:
    uploads = st.file_uploader(
        _("A whole scenario, one table for the open scenario, or a plan"),
        type=list(SUFFIXES),
        accept_multiple_files=True,
        max_upload_size=MOST_FILE_BYTES // MB,
        key=f"upload.files.{st.session_state.get(_ROUND, 0)}",
        help=_("Excel, WPS, LibreOffice, CSV, JSON or a zip, with headers in English or Chinese."),
    )
    if not uploads:
        st.session_state.pop(_PENDING, None)
        _show_taken()
        return
    pending = _read(uploads)
    if replaced := [upload.name for upload in uploads if upload.file_id in pending.replaced]:
        st.caption(
            text.markdown(_("A later file takes the place of {files}.", files=words.listing(replaced)))
        )
    if isinstance(pending.outcome, Reading):
        _offer(pending.outcome, pending)
    elif pending.outcome:
        faults = pending.outcome.faults
        st.error(
            plural(
                "{count:,} thing to put right. The open scenario is as it was.",
                "{count:,} things to put right. The open scenario is as it was.",
                len(faults),
            )
        )
        _ask(pending)
        _show_faults(faults)


def _read(uploads: Sequence[UploadedFile]) -> _Pending:
    # A corrected file takes the place of the one with its name.
    latest = {upload.name: upload for upload in uploads}
    file_ids = tuple(upload.file_id for upload in latest.values())
    pending: _Pending | None = st.session_state.get(_PENDING)
    if pending is None or pending.file_ids != file_ids:
        pending = st.session_state[_PENDING] = _Pending(file_ids, _replaced(list(latest.values()), pending))
    opened, choices = state.opened(), _choices(pending)
    if pending.read_with != (read_with := (choices, opened.id, opened.revision)):
        files = _files(upload for upload in latest.values() if upload.file_id not in pending.replaced)
        try:
            with st.spinner(_("Reading…")):
                pending.outcome = read_files(files, opened.inputs.scenario, choices)
        except InputError as error:
            pending.outcome = error
        pending.read_with = read_with
        for question in (
            pending.outcome.questions if isinstance(pending.outcome, Reading | Unreadable) else ()
        ):
            pending.questions.setdefault(f"upload.{file_ids[-1]}.{question.topic}.{question.key}", question)
    return pending


def _replaced(uploads: list[UploadedFile], before: _Pending | None) -> frozenset[str]:
    if before is None:
        return frozenset()
    earlier = [upload for upload in uploads if upload.file_id in before.file_ids]
    later = [upload for upload in uploads if upload.file_id not in before.file_ids]
    if not later:  # a file was taken out, perhaps the one that replaced the others
        return frozenset()
    names = superseded(_files(earlier), _files(later), state.opened().inputs.scenario)
    return before.replaced | {upload.file_id for upload in earlier if upload.name in names}


def _files(uploads: Iterable[UploadedFile]) -> list[tuple[str, bytes]]:
    return [(upload.name, upload.getvalue()) for upload in uploads]


def _choices(pending: _Pending) -> Choices:
    answers: dict[str, Any] = {"columns": {}}
    for key, question in pending.questions.items():
        if (answer := st.session_state.get(key)) and question.topic == "columns":
            answers["columns"][question.key] = answer
        elif answer:
            answers[question.topic] = answer
    return Choices(**answers)


def _ask(pending: _Pending) -> None:
    for key, question in pending.questions.items():
        st.selectbox(
            text.markdown(question.text),
            list(question.options),
            index=None,
            format_func={answer: said(shown) for answer, shown in question.options.items()}.__getitem__,
            placeholder=_("Choose") if question.needed else _("Passed over, unless you choose"),
            key=key,
        )


def _show_faults(faults: Sequence[Fault]) -> None:
    several_files = len({fault.file for fault in faults}) > 1

    def where(fault: Fault) -> str:
        file = (
            said(fault.file).rpartition("/")[2] if fault.file and (several_files or not fault.sheet) else None
        )
        table = fault.sheet or (fault.table and table_in_words(fault.table))
        return words.clauses(
            [file or "", table or "", replace(fault, file=None, sheet=None, table=None).place]
        )

    with st.container(height=330 if len(faults) > 4 else "content", border=False):
        st.table(
            [
                {_("Where"): text.markdown(where(f)), _("What is wrong"): text.markdown(f.message)}
                for f in faults
            ],
            border="horizontal",
            hide_index=True,
        )


def _offer(reading: Reading, pending: _Pending) -> None:
    """A whole scenario with nothing to ask opens at once. Anything else waits for a click."""
    replaces = reading.merged and bool(reading.tables)
    if replaces or pending.questions:
        _ask(pending)
        name = text.markdown(text.shortened(state.opened().name, 30))
        label = (
            _("Replace the {tables} of {scenario}", tables=_tables(reading), scenario=name)
            if replaces
            else _("Open this scenario")
        )
        st.button(label, type="primary", key="upload.take", on_click=_take, args=(reading,))
        _show_reading(reading)
    else:
        _take(reading)
        st.rerun()


def _tables(reading: Reading) -> str:
    return words.listing(list(map(table_in_words, reading.tables)))


def _take(reading: Reading) -> None:
    if not reading.merged:
        taken = state.open_new(reading.scenario, reading.plan)
    else:
        taken = not reading.tables or state.edit(reading.scenario)
        taken = taken and (reading.plan is None or state.save_plan(reading.plan))
    if taken:
        st.session_state[_TAKEN] = (state.opened_id(), state.opened().revision, reading)
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def _show_taken() -> None:
    """For as long as the open scenario is what was read."""
    scenario_id, revision, reading = st.session_state.get(_TAKEN, (None, None, None))
    opened = state.opened()
    if (scenario_id, revision) != (opened.id, opened.revision):
        return
    name = text.markdown(opened.name)
    if not reading.merged:
        st.success(_("Opened {scenario}.", scenario=name))
    elif reading.tables:
        st.success(_("Replaced the {tables} of {scenario}.", tables=_tables(reading), scenario=name))
        st.button(_("Undo"), icon=":material/undo:", key="upload.undo", on_click=callback(state.undo))
    if reading.plan is not None:
        _show_plan()
    _show_reading(reading)


def _show_plan() -> None:
    if (plan := state.plan()) is None:
        return
    schedule = plan.schedule
    cost = words.money(schedule.cost, plan.network.scenario.settings.currency)
    voyages = len(schedule.voyages)
    if schedule.left_teu:
        figures = plural(
            "The plan has {count:,} voyage, costs {cost}, and leaves {teu} behind.",
            "The plan has {count:,} voyages, costs {cost}, and leaves {teu} behind.",
            voyages,
            cost=cost,
            teu=words.teu(schedule.left_teu),
        )
    else:
        figures = plural(
            "The plan has {count:,} voyage, costs {cost}.",
            "The plan has {count:,} voyages, costs {cost}.",
            voyages,
            cost=cost,
        )
    if broken := [violation.message for violation in schedule.violations]:
        verdict = plural("It breaks {count:,} rule:", "It breaks {count:,} rules:", len(broken))
        st.warning(f"{words.sentences([text.markdown(figures), verdict])}\n{text.bullets(broken)}")
    else:
        st.info(words.sentences([text.markdown(figures), _("It breaks no rule.")]))


def _show_reading(reading: Reading) -> None:
    if lines := what_was_read(reading):
        st.markdown(f"**{_('What was understood')}**\n{text.bullets(lines, most=len(lines))}")
    if reading.notes:
        with st.container(height=420 if len(reading.notes) > 12 else "content", border=False):
            notes = text.bullets(list(reading.notes), most=len(reading.notes))
            st.markdown(f"**{in_context('of the reader', 'Assumptions')}**\n{notes}")
