"""What is proved of a plan's cost, and the buttons that prove more."""

from collections.abc import Callable

import streamlit as st

from core.language import _, said, words
from core.network import EPS
from core.plan import certainty
from core.workspace import SavedPlan
from pages.parts import progress, state, text
from pages.parts.callbacks import callback
from pages.parts.solver_form import MOST_SECONDS, solver_title

FIRST_PROOF_S = 60


def show_proof(plan: SavedPlan, running: bool) -> None:
    """The line under the answer, with any notes and a better plan below it."""
    report, proved = plan.result.report, certainty.proved(plan.schedule, plan.result.report)
    about = _origin(plan)
    if proved and report.bound and report.status != "optimal":
        least = words.money_at_least(report.bound, _currency(plan))
        if plan.schedule.left_teu > EPS:
            about = words.sentences(
                [_("None that leaves as little costs less than {cost}.", cost=least), about]
            )
        else:
            about = words.sentences([_("None costs less than {cost}.", cost=least), about])
    if plan.proof and proved:
        ran = _("The proof ran for {seconds} s.", seconds=words.number(plan.proof.seconds, 1))
        about = words.sentences([about, ran])
    if proved:
        is_sure = report.bound is not None or report.status == "optimal"
        is_sure &= certainty.is_settled(plan.schedule, report)
        icon = ":green[:material/verified:]" if is_sure else ":orange[:material/help:]"
        verdict = f"{icon} **{text.markdown(proved)}**"
    else:
        verdict = f"**{_('Not proved optimal.')}**" if plan.schedule.is_legal else ""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="fp-proof"):
        st.markdown(f"{verdict} :gray[:small[{text.markdown(about)}]]", width="content")
        if can_prove(plan):
            st.button(
                _("Prove further") if plan.proof and proved else _("Prove it"), key="plan.prove",
                disabled=running, on_click=prove, args=(plan,),
                help=_(
                    "Spends up to {seconds:,} s on how much cheaper any plan could be. "
                    "Your plan stays as it is, and Stop keeps what is proved by then.",
                    seconds=proof_seconds(plan),
                ),
            )  # fmt: skip
    if notes := _notes(plan):
        st.caption(text.markdown(words.sentences(notes)))
    offer_better(plan)


def can_prove(plan: SavedPlan) -> bool:
    return not plan.out_of_date and plan.schedule.is_legal and plan.result.report.status != "optimal"


def proof_seconds(plan: SavedPlan) -> int:
    """A proof starts afresh, so it needs longer than all that went before to get further."""
    report = plan.result.report
    spent_s = plan.proof.seconds if plan.proof else report.seconds * (report.bound is not None)
    return min(max(FIRST_PROOF_S, 10 * round(spent_s / 5)), MOST_SECONDS)


def prove(*plans: SavedPlan) -> None:
    for plan in plans:
        progress.prove(plan, proof_seconds(plan))


def offer_better(
    plan: SavedPlan, whose: str = "", take: Callable[[SavedPlan], object] = state.take_better
) -> None:
    """A plan that the proof met on its way. It is never taken unasked."""
    better = plan.proof.better if plan.proof else None
    if better is None or better.plan is None or plan.out_of_date:
        return
    schedule = plan.inputs.schedule(better.plan)
    cost = words.money(schedule.cost, _currency(plan))
    saving = words.money(plan.schedule.cost - schedule.cost, _currency(plan))
    found, take_it = _("The proof met a better plan."), _("Use the better plan")
    found_for = _("The proof met a better plan for {scenario}.", scenario=whose)
    if (more_teu := plan.schedule.left_teu - schedule.left_teu) > EPS:
        gain = _("It carries {teu} more, and costs {cost}.", teu=words.teu(more_teu), cost=cost)
    elif schedule.leaves_less_than(plan.schedule):
        gain = _("It carries more cargo of a higher priority, and costs {cost}.", cost=cost)
    else:
        found, take_it = _("The proof met a cheaper plan."), _("Use the cheaper plan")
        found_for = _("The proof met a cheaper plan for {scenario}.", scenario=whose)
        gain = _("It costs {cost}, which saves {saving}.", cost=cost, saving=saving)
    news = text.headed(text.markdown(found_for if whose else found), text.markdown(gain))
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":blue[:material/lightbulb:] {news}", width="stretch")
        st.button(
            take_it, key=f"plan.better.{plan.id}", on_click=callback(lambda: take(plan)),
            help=_("The plan that it replaces is kept under Search and history, on the Plan page."),
        )  # fmt: skip


def _origin(plan: SavedPlan) -> str:
    report = plan.result.report
    if report.name == "hand":
        verdict = _("It keeps every rule.") if plan.schedule.is_legal else ""
        return words.sentences([_("Made by hand or read from a file."), verdict])
    solver, seconds = solver_title(report.name), words.number(report.seconds, 1)
    if report.stopped:
        return _(
            "{solver} found this plan before it was stopped, after {seconds} s.",
            solver=solver,
            seconds=seconds,
        )
    return _("{solver} found this plan in {seconds} s.", solver=solver, seconds=seconds)


def _notes(plan: SavedPlan) -> list[str]:
    """The solve's, and what came of a proof that gave no bound."""
    notes = certainty.other_notes(plan.result.report)
    if plan.proof and plan.result.report.bound is None and not plan.proof.better:
        seconds = words.number(plan.proof.seconds, 0)
        notes += plan.proof.notes or [_("The proof found no bound in {seconds} s.", seconds=seconds)]
    return list(dict.fromkeys(map(said, notes)))


def _currency(plan: SavedPlan) -> str:
    return plan.network.scenario.settings.currency
