"""What the edits break, at once and without solving."""

import streamlit as st

from core.language import _, in_context, lazy, plural, words
from core.network import Network
from core.past.wording import facts
from core.plan.schedule import Schedule
from core.whatif.breaks import Check, broken_locks, check_baseline, shifted_calls
from core.whatif.editing.phrases import Phrases
from core.whatif.variant import Variant
from models.jobs.what_if import is_waiting
from pages.parts import progress, state, text
from pages.parts.network.findings import messages
from pages.parts.whatif.now import show_facts
from pages.parts.whatif.replan import plan_baseline, voyage_titles
from pages.parts.whatif.variant import opened_variant

_MOST_LINES = 30
_IMPOSSIBLE = lazy("No plan can carry everything")


def show_status(variant: Variant) -> Schedule | None:
    """Returns the baseline's plan on the edited network, when there are both."""
    network, plan = variant.saved.inputs.network, variant.baseline.plan
    if network is None:
        faults = variant.saved.inputs.faults
        lines = Phrases(variant.draft).faults(faults[:_MOST_LINES])
        title = plural(
            "{count:,} thing to correct in the tables",
            "{count:,} things to correct in the tables",
            len(faults),
        )
        _say("red", "error", title, lines)
    problems = messages(network, "problem") if network else []
    # What the baseline suffers from as well is no news, and comes last.
    is_news = not set(problems) <= set(messages(variant.baseline.network, "problem"))
    if is_news:
        _say("red", "block", _IMPOSSIBLE, problems)
    schedule = None
    if plan is None:
        _await_baseline(variant)
    elif network:
        check = check_baseline(variant.so_far or plan.schedule, network, variant.renames)
        show_facts(facts(network, check.schedule))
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
            plural(
                "Re-plan will release {count:,} lock", "Re-plan will release {count:,} locks", len(broken)
            ),
            [titles[voyage] for voyage in broken],
        )
    if check.breaks:
        title = plural(
            "The baseline plan breaks in {count:,} place",
            "The baseline plan breaks in {count:,} places",
            len(check.breaks),
        )
        _say("orange", "warning", title, list(check.breaks))
    elif variant.edits:
        change = check.schedule.cost - baseline.cost
        by = (
            words.money(change, currency, signed=True)
            if abs(change) >= 0.005
            else in_context("cost", "unchanged")
        )
        title = _("The baseline plan still works, at {cost} ({change})", cost=cost, change=by)
        caveats = []
        if left_teu := check.schedule.left_teu:
            caveats.append(_("It still leaves {teu} behind", teu=words.teu(left_teu)))
        if shifts := shifted_calls(baseline, check.schedule):
            caveats.append(
                plural(
                    "The times of {count:,} call shift, by up to {hours}",
                    "The times of {count:,} calls shift, by up to {hours}",
                    len(shifts),
                    hours=words.hours(max(shifts)),
                )
            )
        _say(*(("blue", "info") if caveats else ("green", "check_circle")), title, caveats)
    else:
        vessels = plural("{count:,} vessel", "{count:,} vessels", len(baseline.ships))
        if baseline.left_teu:
            title = _(
                "The baseline plan costs {cost} with {vessels}, and leaves {teu} behind",
                cost=cost,
                vessels=vessels,
                teu=words.teu(baseline.left_teu),
            )
        else:
            title = _("The baseline plan costs {cost} with {vessels}", cost=cost, vessels=vessels)
        _say("blue", "flag", title)
        st.caption(
            _("Make a quick change or edit a table. What it breaks shows here, and Re-plan gives its cost.")
        )


def _show_next_step(variant: Variant, check: Check) -> None:
    own = state.plan() if variant.saved.parent_id else None
    if own and own.totals and not own.out_of_date:
        cost = words.money(own.totals.costs.total, own.totals.currency)
        if left_teu := own.totals.left_teu:
            title = _(
                "The what-if's own plan costs {cost} and leaves {teu} behind",
                cost=cost,
                teu=words.teu(left_teu),
            )
        else:
            title = _("The what-if's own plan costs {cost}", cost=cost)
        _say("blue", "flag", title, [_("see Difference")])
    elif variant.edits and not check.breaks:
        st.caption(_("Re-plan looks for a better one."))


def _await_baseline(variant: Variant) -> None:
    running = progress.running(variant.baseline_id)
    if running:
        then = (
            _("Your re-plan follows.") if is_waiting(variant) else _("You can make your changes meanwhile.")
        )
        st.caption(words.sentences([_("Planning the baseline, to compare with."), then]))
    progress.watch(variant.baseline_id, chart=False)
    if not running:
        if opened_variant().baseline.plan:  # it arrived while the page was being drawn
            st.rerun()
        st.button(_("Plan the baseline"), on_click=plan_baseline, args=(variant,))


def _say(colour: str, icon: str, title: str, lines: list[str] | None = None) -> None:
    heading = f":{colour}[:material/{icon}:] **{text.markdown(title)}**"
    if lines and len(lines) == 1:
        st.markdown(_("{who}: {value}", who=heading, value=text.markdown(lines[0])))
    else:
        st.markdown(f"{heading}\n{text.bullets(lines or [], _MOST_LINES)}")
