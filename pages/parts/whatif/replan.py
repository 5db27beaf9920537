"""Re-plan from the baseline's plan, which is made first if there is none."""

from dataclasses import replace

import streamlit as st

from core.plan import Plan, Voyage
from core.whatif.editing.phrases import Phrases
from core.whatif.identity import recorded, with_record
from models.jobs import Request, shared_queue
from models.options import Options
from pages.parts import progress, state, text
from pages.parts.whatif.variant import Variant, opened_variant, save

VIEW = "whatif.view"
_ASKED, _WAITING = "whatif.baselines asked for", "whatif.waiting"
_QUICK_PORTS, _QUICK_S = 30, 2
_BASELINE_FACTOR = 3  # a cold solve needs longer, and every difference is measured from it


def keep_going(variant: Variant) -> None:
    """Plan the baseline once if need be, and start a re-plan that was waiting for it."""
    if variant.baseline.plan is None:
        asked = st.session_state.setdefault(_ASKED, set())
        if (variant.baseline_id, variant.baseline.inputs.key) not in asked:
            asked.add((variant.baseline_id, variant.baseline.inputs.key))
            plan_baseline(variant)
    elif st.session_state.pop(_WAITING, None) == variant.saved.id and variant.saved.inputs.network:
        _start(variant)


def is_waiting(variant: Variant) -> bool:
    return bool(st.session_state.get(_WAITING) == variant.saved.id)


def plan_baseline(variant: Variant) -> None:
    if not progress.running(variant.baseline_id):
        options = Options(seconds=_BASELINE_FACTOR * _usual_seconds(variant))
        request = Request(state.workspace(), variant.baseline_id, variant.baseline.inputs, options, "plan")
        state.attempt(lambda: shared_queue().submit(request))


def show_controls(variant: Variant) -> None:
    saved, settings = variant.saved, _settings(variant)
    notes = [f"{len(saved.locked)} locked"] if saved.locked else []
    notes += ["few changes"] if settings.get("steady") else []
    with st.popover(
        f"Options: {', '.join(notes)}" if notes else "Locks and options",
        icon=":material/lock:",
        key="whatif-options",
    ):
        _show_locks(variant)
        _show_settings(variant)
    hint = None if saved.parent_id else "Make a change first."
    if saved.inputs.faults:
        hint = "Correct the cells named below first."
    st.button(
        "Re-plan", type="primary", icon=":material/play_arrow:", on_click=_replan, help=hint,
        disabled=bool(hint) or progress.running(), key="whatif-replan",
    )  # fmt: skip


def voyage_titles(variant: Variant) -> dict[Voyage, str]:
    """Every voyage that can be locked: the baseline's, the what-if's own, and any locked earlier."""
    say, own = Phrases(variant.draft), state.plan()
    titles: dict[Voyage, str] = {}
    for name, plan in (
        ("Voyage", variant.start),
        ("What-if voyage", own.plan if own and not own.out_of_date else None),
        ("Earlier lock", Plan(variant.saved.locked)),
    ):
        for number, voyage in enumerate(plan.voyages if plan else (), start=1):
            if voyage.calls:
                titles.setdefault(voyage, f"{name} {number}: {say.voyage(voyage)}")
    return titles


def _show_locks(variant: Variant) -> None:
    voyages = {title: voyage for voyage, title in voyage_titles(variant).items()}
    key = f"whatif.locks.{variant.saved.id}.{variant.saved.revision}"
    st.multiselect(
        "Locked voyages", list(voyages), key=key, placeholder="None", width=440,
        default=[title for title, voyage in voyages.items() if voyage in variant.saved.locked],
        on_change=lambda: save(locked=[voyages[title] for title in st.session_state[key]]),
    )  # fmt: skip
    st.caption(
        "A locked voyage keeps its vessel, calls and sources. To pin one source, use Cargo.", width=440
    )


def _show_settings(variant: Variant) -> None:
    settings, prefix = _settings(variant), f"whatif.{variant.saved.id}.{variant.saved.revision}"

    def keep(name: str) -> None:
        save(with_record(opened_variant().draft, "replan", name, st.session_state[f"{prefix}.{name}"]))

    steady = st.toggle(
        "Change as little as possible", bool(settings.get("steady")), key=f"{prefix}.steady",
        on_change=keep, args=("steady",),
    )  # fmt: skip
    currency = variant.baseline.network.scenario.settings.currency
    st.number_input(
        text.markdown(f"Unless a change saves more than ({currency})"),
        0.0, 1e9, _change_cost(variant), 100.0, "%g",
        key=f"{prefix}.change_cost", on_change=keep, args=("change_cost",), disabled=not steady,
        help="Each moved source, new leg and changed vessel must save this much, unless a rule needs it.",
    )  # fmt: skip
    st.number_input(
        "Seconds to search", 1.0, 3600.0, _seconds(variant), 1.0, "%g", key=f"{prefix}.seconds",
        on_change=keep, args=("seconds",),
    )  # fmt: skip


def _replan() -> None:
    variant = opened_variant()
    st.session_state[VIEW] = "Difference"
    if variant.baseline.plan:
        _start(variant)
    else:
        st.session_state[_WAITING] = variant.saved.id
        plan_baseline(variant)


def _start(variant: Variant) -> None:
    start = variant.start or Plan()
    options = Options(
        seconds=_seconds(variant),
        start=replace(start, voyages=tuple(voyage for voyage in start.voyages if voyage.calls)),
        locked=variant.saved.locked,
        change_cost=_change_cost(variant) if _settings(variant).get("steady") else None,
    )
    progress.start(options)


def _settings(variant: Variant) -> dict[str, float]:
    return recorded(variant.draft, "replan")


def _seconds(variant: Variant) -> float:
    return float(_settings(variant).get("seconds", _usual_seconds(variant)))


def _usual_seconds(variant: Variant) -> int:
    return max(round(_QUICK_S * len(variant.baseline.network.ports) / _QUICK_PORTS), _QUICK_S)


def _change_cost(variant: Variant) -> float:
    """By default a round sum near 2% of a voyage's cost, which suits any currency."""
    plan = variant.baseline.plan
    share = 0.02 * plan.schedule.cost / len(plan.plan.voyages) if plan and plan.plan.voyages else 500
    return float(_settings(variant).get("change_cost", min(float(f"{share:.1g}"), 1e9)))
