"""The Re-plan button, with its locks and options."""

import streamlit as st

from core.language import _, in_context, words
from core.plan import Plan, Voyage
from core.whatif.breaks import broken_locks
from core.whatif.by_hand import HandMoves, hand_moves
from core.whatif.editing.phrases import Phrases
from core.whatif.identity import with_record
from core.whatif.moves.voyages import locked_places
from core.whatif.variant import Variant
from models.jobs import what_if
from pages.parts import progress, state, text
from pages.parts.callbacks import once
from pages.parts.whatif.variant import opened_variant, save

VIEW = "whatif.view"
_ASKED = "whatif.baselines asked for"
_ASKING = "whatif.asking about moves"


def keep_going(variant: Variant) -> None:
    """Plan the baseline once if need be, and start a re-plan that was waiting for it."""
    asked = st.session_state.setdefault(_ASKED, set())
    if variant.baseline.plan:
        state.attempt(lambda: what_if.resume(state.workspace(), variant))
    elif (variant.baseline_id, variant.baseline.inputs.key) not in asked:
        asked.add((variant.baseline_id, variant.baseline.inputs.key))
        plan_baseline(variant)


def plan_baseline(variant: Variant) -> None:
    state.attempt(lambda: what_if.plan_baseline(state.workspace(), variant))


def show_controls(variant: Variant) -> None:
    saved = variant.saved
    notes = [_("{count} locked", count=len(saved.locked))] if saved.locked else []
    notes += [] if what_if.is_steady(variant) else [_("cheapest only")]
    with st.popover(
        _("Options: {notes}", notes=words.clauses(notes)) if notes else _("Locks and options"),
        icon=":material/lock:",
        key="whatif-options",
    ):
        _show_locks(variant)
        _show_settings(variant)
    hint = None if saved.parent_id else _("Make a change first.")
    if saved.inputs.faults:
        hint = _("Correct the cells named below first.")
    st.button(
        _("Re-plan"), type="primary", icon=":material/play_arrow:", on_click=once(_ask_or_replan), help=hint,
        disabled=bool(hint) or progress.running() or what_if.is_waiting(variant), key="whatif-replan",
    )  # fmt: skip


def ask_about_hand_moves(variant: Variant) -> None:
    """Once Re-plan has been pressed on a plan with moves by hand."""
    if st.session_state.get(_ASKING) != (variant.saved.id, variant.saved.revision):
        return
    if (moves := hand_moves(state.workspace(), variant)) is None:
        return
    say, network = Phrases(variant.draft), variant.saved.inputs.sound_network()
    broken = broken_locks([*variant.saved.locked, *moves.voyages.values()], network)
    lines = [
        _(
            "Voyage {number}: {voyage} (breaks a rule, so is not kept)",
            number=number,
            voyage=say.voyage(voyage),
        )
        if voyage in broken
        else _("Voyage {number}: {voyage}", number=number, voyage=say.voyage(voyage))
        for number, voyage in moves.voyages.items()
    ]
    with st.container(border=True):
        heading = _("This plan has your moves by hand")
        st.markdown(f":orange[:material/back_hand:] **{heading}**\n{text.bullets(lines)}")
        st.caption(
            _(
                "Keeping them starts from your plan and locks the voyages that you changed. "
                "Cargo that you sent by road or left behind can still be moved: pin a source to hold it."
            )
        )
        with st.container(horizontal=True):
            st.button(_("Keep my moves"), type="primary", on_click=once(_replan_keeping), args=(moves,))
            st.button(_("Re-plan without them"), on_click=once(_replan))
            st.button(_("Cancel"), type="tertiary", on_click=lambda: st.session_state.pop(_ASKING, None))


def voyage_titles(variant: Variant) -> dict[Voyage, str]:
    """Every voyage that can be locked: the baseline's, the what-if's own, and any locked earlier."""
    say, own = Phrases(variant.draft), state.plan()
    titles: dict[Voyage, str] = {}
    for whose, plan in (
        ("baseline", variant.start),
        ("own", own.plan if own and not own.out_of_date else None),
        ("lock", Plan(variant.saved.locked)),
    ):
        for number, voyage in enumerate(plan.voyages if plan else (), start=1):
            if voyage.calls:
                titles.setdefault(voyage, _title(whose, number, say.voyage(voyage)))
    return titles


def _title(whose: str, number: int, voyage: str) -> str:
    if whose == "own":
        return _("What-if voyage {number}: {voyage}", number=number, voyage=voyage)
    if whose == "lock":
        return _("Earlier lock {number}: {voyage}", number=number, voyage=voyage)
    return _("Voyage {number}: {voyage}", number=number, voyage=voyage)


def _show_locks(variant: Variant) -> None:
    titles = voyage_titles(variant)
    key = f"whatif.locks.{variant.saved.id}.{variant.saved.revision}"
    st.multiselect(
        _("Locked voyages"), list(titles), format_func=titles.__getitem__, key=key, width=440,
        placeholder=in_context("nothing picked", "None"),
        default=[voyage for voyage in titles if voyage in variant.saved.locked],
        # In the plan's order, whichever was picked first: a vessel sails its locks in theirs.
        on_change=lambda: save(locked=[voyage for voyage in titles if voyage in st.session_state[key]]),
    )  # fmt: skip
    st.caption(
        _("A locked voyage keeps its vessel, calls and cargo. To pin one source, use Cargo."), width=440
    )


def _show_settings(variant: Variant) -> None:
    prefix = f"whatif.{variant.saved.id}.{variant.saved.revision}"

    def keep(name: str) -> None:
        save(with_record(opened_variant().draft, "replan", name, st.session_state[f"{prefix}.{name}"]))

    steady = st.toggle(
        _("Change as little as possible"), what_if.is_steady(variant), key=f"{prefix}.steady",
        on_change=keep, args=("steady",), help=_("The cheapest plan is then offered beside the quiet one."),
    )  # fmt: skip
    currency = variant.baseline.network.scenario.settings.currency
    st.number_input(
        text.markdown(_("Unless a change saves more than ({currency})", currency=currency)),
        0.0, what_if.MOST_CHANGE_COST, what_if.change_cost(variant), 100.0, "%g",
        key=f"{prefix}.change_cost", on_change=keep, args=("change_cost",), disabled=not steady,
        help=_("Each moved source, new leg and changed vessel must save this much, unless a rule needs it."),
    )  # fmt: skip
    st.number_input(
        _("Seconds to search"), 1.0, 3600.0, what_if.seconds(variant), 1.0, "%g", key=f"{prefix}.seconds",
        on_change=keep, args=("seconds",),
    )  # fmt: skip


def _ask_or_replan() -> None:
    variant = opened_variant()
    if hand_moves(state.workspace(), variant):
        st.session_state[_ASKING] = variant.saved.id, variant.saved.revision
    else:
        _replan()


def _replan_keeping(moves: HandMoves) -> None:
    locks = [*state.opened().locked, *moves.voyages.values()]
    if state.edit(locked=list(dict.fromkeys([*locked_places(moves.plan, locks).values(), *locks]))):
        _replan(moves.plan)


def _replan(start: Plan | None = None) -> None:
    st.session_state.pop(_ASKING, None)
    st.session_state[VIEW] = "Difference"
    what_if.replan(state.workspace(), opened_variant(), start)
