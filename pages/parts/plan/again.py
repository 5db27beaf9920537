"""What planning again does to the plan that was there: to its cost, its locks and its moves by hand."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from core.language import _, plural, words
from core.network import EPS
from core.plan import Plan, Voyage
from core.whatif.matching import work_of
from core.whatif.numbers import renumbering
from core.workspace import Missing, SavedPlan
from models.jobs import shared_queue
from models.options import SOLVER_TITLES
from pages.parts import state, text
from pages.parts.callbacks import callback

_SETTLED = "plan.settled"  # the ids of the solves whose outcome this tab has answered


def locked_numbers(plan: Plan, locked: Sequence[Voyage]) -> set[int]:
    """A lock holds one voyage, though a week may sail the same twice. One that is exactly it comes first."""
    wanted = Counter((voyage.vessel, work_of(voyage)) for voyage in locked)
    numbers = set()
    for number, voyage in sorted(enumerate(plan.voyages, start=1), key=lambda each: each[1] not in locked):
        if wanted[key := (voyage.vessel, work_of(voyage))]:
            wanted[key] -= 1
            numbers.add(number)
    return numbers


def what_it_keeps(plan: SavedPlan, locked: Sequence[Voyage]) -> str:
    """For the button's help."""
    kept = [] if plan.out_of_date else [_("This plan stays unless the new one is better.")]
    kept.append(_("Voyages keep their numbers where they can, and the page lists any that cannot."))
    if locked:
        kept.append(
            plural("It keeps {count:,} locked voyage.", "It keeps {count:,} locked voyages.", len(locked))
        )
    if _is_by_hand(plan):
        kept.append(_("A new plan does not keep moves made by hand, unless their voyages are locked."))
    return words.sentences(kept)


def show_locks(plan: SavedPlan, locked: Sequence[Voyage]) -> None:
    if not plan.out_of_date and (missing := len(locked) - len(locked_numbers(plan.plan, locked))):
        heading = _(
            "Locked voyages that this plan does not sail: {missing:,} of {count:,}.",
            missing=missing,
            count=len(locked),
        )
        rest = _("Planning again keeps each lock that the rules allow. Locks are set on the What-if page.")
        st.warning(text.headed(heading, rest), icon=":material/lock_open:")


def show_outcome(plan: SavedPlan) -> None:
    """After a solve: the choice between the plan shown and the one that it kept out or replaced."""
    jobs = [job for job in shared_queue().jobs(plan.scenario_id) if job.request.keep_better]
    if not jobs or not (job := jobs[-1]).plan_id or not job.rival_id:
        return
    if job.id in st.session_state.get(_SETTLED, ()) or plan.id not in (job.plan_id, job.rival_id):
        return
    with suppress(Missing):
        new, old = map(state.workspace().plans.get, (job.plan_id, job.rival_id))
        if not new.totals or new.out_of_date:
            return
        is_kept = plan.id == old.id
        heading, rest = _kept(new, old) if is_kept else _replaced(new, old)
        other = None if old.out_of_date or new.plan == old.plan else new if is_kept else old
        if not is_kept and (numbers := renumbering(old.plan, new.plan)):
            heading, rest = heading or _("This plan replaces the last."), words.sentences([rest, numbers])
        if heading:
            _offer(job.id, heading, rest, _("Use the new plan") if is_kept else _("Go back to it"), other)


def _kept(new: SavedPlan, old: SavedPlan) -> tuple[str, str]:
    solver = SOLVER_TITLES.get(new.result.report.name, new.result.report.name)
    if new.plan == old.plan:
        return _("Your plan stays."), _("{solver} found the same one again.", solver=solver)
    found = _("{solver} found none better. Its plan {differs}.", solver=solver, differs=_difference(new, old))
    if numbers := renumbering(old.plan, new.plan):
        found = words.sentences([found, _("If you use it: {news}", news=numbers)])
    return _("Your plan stays."), found


def _replaced(new: SavedPlan, old: SavedPlan) -> tuple[str, str]:
    """Nothing where the plan replaced was a solver's, and for other inputs."""
    if not _is_by_hand(old):
        return (
            ("", "")
            if old.out_of_date
            else (_("This plan replaces the last."), _("It {differs}.", differs=_difference(new, old)))
        )
    heading = _("This plan replaces the one made by hand or read from a file, and does not keep its moves.")
    if old.out_of_date:
        return heading, _("That one was for the earlier inputs.")
    return heading, _("It {differs}.", differs=_difference(new, old))


def _difference(new: SavedPlan, old: SavedPlan) -> str:
    extra, more_teu = new.schedule.cost - old.schedule.cost, new.schedule.left_teu - old.schedule.left_teu
    money = words.money(abs(extra), new.network.scenario.settings.currency)
    share = 100 * abs(extra) / old.schedule.cost if old.schedule.cost else 0
    cost = _("costs {money} more", money=money) if extra > 0 else _("costs {money} less", money=money)
    if abs(extra) < 0.005:
        cost = _("costs the same")
    elif share >= 0.05:
        cost = _("{change} ({percent}%)", change=cost, percent=words.number(share, 1))
    ways, teu = [cost], words.teu(abs(more_teu))
    if more_teu > EPS:
        ways.insert(0, _("leaves {teu} more behind", teu=teu))
    elif more_teu < -EPS:
        ways.insert(0, _("leaves {teu} less behind", teu=teu))
    if new.network.has_priorities and not new.schedule.leaves_no_more_than(old.schedule):
        if new.schedule.leaves_less_than(old.schedule):
            ways.insert(0, _("carries more of the cargo with a higher priority"))
        elif more_teu <= EPS:
            ways.insert(0, _("carries less of the cargo with a higher priority"))
    if new.schedule.is_legal and not old.schedule.is_legal:
        ways.insert(0, _("keeps every rule"))
    return words.listing(ways)


def _is_by_hand(plan: SavedPlan) -> bool:
    return plan.result.report.name == "hand"


def _offer(job_id: int, heading: str, rest: str, label: str, other: SavedPlan | None) -> None:
    def settle(chosen: SavedPlan | None) -> None:
        if chosen:
            state.workspace().plans.choose(chosen.id)
        st.session_state.setdefault(_SETTLED, set()).add(job_id)

    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False, key="fp-again"):
        st.markdown(f":blue[:material/info:] **{heading}** {text.markdown(rest)}", width="stretch")
        if other:
            st.button(label, key="plan.other", on_click=callback(lambda: settle(other)))
        st.button(_("Close"), key="plan.settle", type="tertiary", on_click=callback(lambda: settle(None)))
