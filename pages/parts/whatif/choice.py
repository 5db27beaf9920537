"""The quiet plan beside the cheapest, and making the chosen one the baseline."""

import json

import streamlit as st

from core.language import _, in_context, plural, words
from core.network import Network
from core.plan import Plan
from core.whatif.by_hand import is_by_hand
from core.whatif.difference import Difference, Side, difference
from core.whatif.identity import renames
from core.whatif.naming import as_baseline
from core.whatif.variant import Variant, draft_of
from core.workspace import SavedPlan
from models.jobs import what_if
from pages.parts import progress, state, text
from pages.parts.caching import per_network
from pages.parts.callbacks import once
from pages.parts.whatif.variant import baseline_name, opened_variant

ADOPTED = "whatif.adopted"


def difference_of(base: SavedPlan, own: SavedPlan) -> Difference:
    names = json.dumps(renames(draft_of(own.inputs)))
    return _difference(own.network, own.plan, base.network, base.plan, names)


@per_network
def _difference(network: Network, plan: Plan, base: Network, base_plan: Plan, names: str) -> Difference:
    return difference(Side("", base, base_plan), Side("", network, plan), json.loads(names))


def show_choices(variant: Variant, base: SavedPlan, own: SavedPlan) -> None:
    offers = list(what_if.offers(state.workspace(), variant).values())
    # Each is named after what it turned out to be, whichever search found it.
    offers.sort(key=lambda plan: (len(difference_of(base, plan).people), plan.id != own.id))
    choices: dict[str, SavedPlan | None] = {_("Re-planned"): next(iter(offers), None)}
    if len(offers) == 2:
        quiet, other = offers
        if other.schedule.beats(quiet.schedule):
            carries_more = other.schedule.leaves_less_than(quiet.schedule)
            choices = {
                _("Quiet plan"): quiet,
                _("Carries most") if carries_more else _("Cheapest plan"): other,
            }
        elif own.id == other.id:
            choices = {_("Quiet and cheapest"): quiet, _("Other plan"): other}
        else:
            st.caption(_("Of the two plans found, the one with fewer people to tell is also the cheapest."))
    history = state.workspace().plans.history(variant.saved.id)
    choices[_("Your moves by hand")] = next((p for p in history if is_by_hand(p) and not p.out_of_date), None)
    shown = {title: plan for title, plan in choices.items() if plan}
    if len(shown) > 1:
        for column, (title, plan) in zip(st.columns(len(shown), border=True), shown.items(), strict=True):
            with column:
                _show_choice(title, plan, len(difference_of(base, plan).people), plan.id == own.id)


def _show_choice(title: str, plan: SavedPlan, people: int, is_chosen: bool) -> None:
    schedule, currency = plan.schedule, plan.network.scenario.settings.currency
    facts = [words.money(schedule.cost, currency), people_to_tell(people)]
    faults = [_("{teu} left behind", teu=words.teu(schedule.left_teu))] if schedule.left_teu else []
    faults += [] if schedule.is_legal else [_("breaks rules")]
    line = " · ".join([*(f":red[{text.markdown(fault)}]" for fault in faults), *map(text.markdown, facts)])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{title}**  \n{line}", width="stretch")
        if is_chosen:
            st.badge(_("Chosen"), icon=":material/check:", color="blue")
        else:
            st.button(
                in_context("a plan", "Choose"),
                key=f"whatif-choose-{plan.id}",
                on_click=once(_choose),
                args=(plan.id,),
            )


def people_to_tell(people: int) -> str:
    return (
        plural("{count:,} person to tell", "{count:,} people to tell", people)
        if people
        else _("nobody to tell")
    )


def show_adopt(variant: Variant, own: SavedPlan) -> None:
    hint = _("Re-plan first.") if own.out_of_date else None
    if not own.schedule.is_legal:
        hint = _("A plan that breaks rules cannot be adopted.")
    st.button(
        _("Adopt as the plan"),
        icon=":material/flag:",
        key="whatif-adopt",
        on_click=once(_adopt),
        args=(own.id,),
        disabled=bool(hint) or progress.running(),
        help=hint
        or text.markdown(
            _("Later what-ifs start from this one. {name} is kept as it is.", name=baseline_name(variant))
        ),
    )


def _choose(plan_id: int) -> None:
    state.workspace().plans.choose(plan_id)


def _adopt(plan_id: int) -> None:
    variant, own = opened_variant(), state.plan()
    if variant.saved.parent_id is None:
        return
    if own is None or own.id != plan_id:
        state.notify(_("The plan changed in another tab, so it was not adopted."))
    elif state.adopt(*as_baseline(variant)):
        st.session_state[ADOPTED] = variant.saved.id, baseline_name(variant)


def tell_of_adoption(variant: Variant) -> None:
    adopted, former = st.session_state.get(ADOPTED, (None, ""))
    if adopted == variant.saved.id:
        st.success(
            text.markdown(
                _(
                    "{name} is now the baseline, and your next change starts from its plan. "
                    "{former} is kept among your saved scenarios.",
                    name=variant.saved.name,
                    former=former,
                )
            ),
            icon=":material/flag:",
        )
