"""What the edits break, at once and without solving."""

import streamlit as st

from core.language import words
from core.network import Network
from core.plan.schedule import Schedule
from core.whatif.breaks import Check, broken_locks, check_baseline, shifted_calls
from core.whatif.editing.phrases import Phrases
from core.whatif.variant import Variant
from models.jobs.what_if import is_waiting
from pages.parts import progress, state, text
from pages.parts.network.findings import messages
from pages.parts.whatif.replan import plan_baseline, voyage_titles
from pages.parts.whatif.variant import opened_variant

_MOST_LINES = 30
_IMPOSSIBLE = "No plan can carry everything"


def show_status(variant: Variant) -> Schedule | None:
    """Returns the baseline's plan on the edited network, when there are both."""
    network, plan = variant.saved.inputs.network, variant.baseline.plan
    if network is None:
        faults = variant.saved.inputs.faults
        lines = Phrases(variant.draft).faults(faults[:_MOST_LINES])
        _say("red", "error", f"{words.count(len(faults), 'thing')} to correct in the tables", lines)
    problems = messages(network, "problem") if network else []
    # What the baseline suffers from as well is no news, and comes last.
    is_news = not set(problems) <= set(messages(variant.baseline.network, "problem"))
    if is_news:
        _say("red", "block", _IMPOSSIBLE, problems)
    schedule = None
    if plan is None:
        _await_baseline(variant)
    elif network:
        check = check_baseline(plan.schedule, network, variant.renames)
        _show_check(variant, check, plan.schedule, network)
        _show_next_step(variant, check)
        schedule = check.schedule
    if problems and not is_news:
        _say("red", "block", _IMPOSSIBLE, problems)
    return schedule


def _show_check(variant: Variant, check: Check, baseline: Schedule, network: Network) -> None:
    currency = network.scenario.settings.currency
    cost = words.money(check.schedule.cost, currency)
    if broken := broken_locks(variant.saved.locked, network):
        titles = voyage_titles(variant)
        _say(
            "orange",
            "lock_open",
            f"Re-plan will release {words.count(len(broken), 'lock')}",
            [titles[voyage] for voyage in broken],
        )
    if check.breaks:
        title = f"The baseline plan breaks in {words.count(len(check.breaks), 'place')}"
        _say("orange", "warning", title, list(check.breaks))
    elif variant.edits:
        change = check.schedule.cost - baseline.cost
        by = words.money(change, currency, signed=True) if abs(change) >= 0.005 else "unchanged"
        title = f"The baseline plan still works, at {cost} ({by})"
        caveats = []
        if left_teu := check.schedule.left_teu:
            caveats.append(f"It still leaves {words.teu(left_teu)} behind")
        if shifts := shifted_calls(baseline, check.schedule):
            caveats.append(
                f"The times of {words.count(len(shifts), 'call')} shift, by up to {words.hours(max(shifts))}"
            )
        _say(*(("blue", "info") if caveats else ("green", "check_circle")), title, caveats)
    else:
        left = f", and leaves {words.teu(baseline.left_teu)} behind" if baseline.left_teu else ""
        vessels = words.count(len(baseline.ships), "vessel")
        _say("blue", "flag", f"The baseline plan costs {cost} with {vessels}{left}")
        st.caption(
            "Make a quick change or edit a table. What it breaks shows here, and Re-plan gives its cost."
        )


def _show_next_step(variant: Variant, check: Check) -> None:
    own = state.plan() if variant.saved.parent_id else None
    if own and own.totals and not own.out_of_date:
        cost = words.money(own.totals.costs.total, own.totals.currency)
        left = f" and leaves {words.teu(own.totals.left_teu)} behind" if own.totals.left_teu else ""
        _say("blue", "flag", f"The what-if's own plan costs {cost}{left}", ["see Difference"])
    elif variant.edits and not check.breaks:
        st.caption("Re-plan looks for a better one.")


def _await_baseline(variant: Variant) -> None:
    running = progress.running(variant.baseline_id)
    if running:
        then = "Your re-plan follows." if is_waiting(variant) else "You can make your changes meanwhile."
        st.caption(f"Planning the baseline, to compare with. {then}")
    progress.watch(variant.baseline_id, chart=False)
    if not running:
        if opened_variant().baseline.plan:  # it arrived while the page was being drawn
            st.rerun()
        st.button("Plan the baseline", on_click=plan_baseline, args=(variant,))


def _say(colour: str, icon: str, title: str, lines: list[str] | None = None) -> None:
    heading = f":{colour}[:material/{icon}:] **{text.markdown(title)}**"
    if lines and len(lines) == 1:
        st.markdown(f"{heading}: {text.markdown(lines[0])}")
    else:
        st.markdown(f"{heading}\n{text.bullets(lines or [], _MOST_LINES)}")
