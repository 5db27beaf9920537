"""The re-planned what-if beside its baseline."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.language import _, in_context, words
from core.network import EPS
from core.past.wording import facts
from core.plan import Result, SolverReport, certainty
from core.whatif.breaks import better_baseline
from core.whatif.difference import Side
from core.whatif.identity import renames
from core.whatif.variant import Variant, draft_of, edits_between
from core.workspace import SavedPlan
from pages.parts import progress, state, text
from pages.parts.callbacks import callback
from pages.parts.compare.certainty import show_certainty
from pages.parts.whatif.choice import difference_of, show_adopt, show_choices, tell_of_adoption
from pages.parts.whatif.difference import show_changes, show_headline, show_maps
from pages.parts.whatif.now import show_facts
from pages.parts.whatif.status import show_status


def show_outcome(variant: Variant, below: DeltaGenerator) -> None:
    """The maps go `below`, where they have the page's full width."""
    own, base = None, variant.baseline.plan
    tell_of_adoption(variant)
    if variant.saved.parent_id:
        running = progress.running() and not progress.proving()
        awaits_baseline = progress.proving(variant.baseline_id) and not progress.running()
        progress.watch(variant.baseline_id if awaits_baseline else None, chart=False)
        if running and progress.running():
            return
        own = state.plan()
    if own is None or base is None or own.out_of_date:
        with st.container(border=True):
            show_status(variant)
    if own is None or base is None:
        if base and variant.saved.parent_id and not variant.saved.inputs.faults:
            st.info(_("Press **Re-plan** to see what your changes cost, and whom to tell."))
        return
    if own.out_of_date:
        st.warning(_("**Out of date:** the plan below was made before your last changes. Press **Re-plan**."))
    for note in certainty.other_notes(own.result.report):
        st.warning(text.markdown(note))
    if not own.out_of_date:
        show_facts(facts(own.network, own.schedule))
    if broken := [violation.message for violation in own.schedule.violations]:
        heading = _("This plan breaks rules")
        st.error(f"**{heading}**\n{text.bullets(broken)}")

    before = Side(_("Baseline"), base.network, base.plan)
    after = Side(in_context("one of them", "What-if"), own.network, own.plan)
    found = difference_of(base, own)
    notices = st.container()
    if not own.out_of_date:
        show_choices(variant, base, own)
    edits = edits_between(variant.baseline.inputs, own.inputs)
    show_headline(before, after, found, "whatif", edits, stale=own.out_of_date)
    if not own.out_of_date:
        show_certainty(base, own, take=partial(_take_better, variant))
    with st.container(horizontal=True, vertical_alignment="center"):
        show_adopt(variant, own)
        st.page_link(
            "plan.py",
            label=_("See this plan in full, adjust it or download it"),
            icon=":material/directions_boat:",
        )
    show_changes(found)
    with notices:
        _offer_better_baseline(variant, base, own)
    with below:
        show_maps(before, after, found, "whatif")


def _take_better(variant: Variant, plan: SavedPlan) -> None:
    if state.take_better(plan) and plan.scenario_id == variant.baseline_id:
        state.attempt(lambda: state.workspace().refresh_baseline(variant.saved.id))


def _offer_better_baseline(variant: Variant, base: SavedPlan, own: SavedPlan) -> None:
    better = better_baseline(base.network, base.schedule, own.plan, renames(draft_of(own.inputs)))
    if better is None:
        return

    def adopt() -> None:
        # A bound or a proof for the what-if says nothing of the baseline.
        result = Result(
            better.plan, SolverReport(own.result.report.name, "feasible", own.result.report.seconds)
        )
        state.workspace().plans.save(variant.baseline_id, base.inputs, result)
        state.workspace().refresh_baseline(variant.saved.id)

    if (carried := base.schedule.left_teu - better.left_teu) > EPS:
        news = _(
            "This plan works without your changes too, and then carries {teu} more.", teu=words.teu(carried)
        )
    else:
        saving = words.money(base.schedule.cost - better.cost, base.network.scenario.settings.currency)
        news = _(
            "This plan works without your changes too, and then saves {cost}.", cost=text.markdown(saving)
        )
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(news, width="stretch")
        st.button(_("Make it the baseline plan"), on_click=callback(adopt))
