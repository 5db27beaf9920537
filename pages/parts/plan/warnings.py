"""What a planner must know before trusting a plan."""

import streamlit as st

from core.evaluate import evaluate
from core.language import _, plural, words
from core.network import EPS, Network
from core.past import wording
from core.plan import Plan
from core.plan.schedule import Rule
from core.reasons import Left, explain_left
from core.reasons.grouped import Group, grouped
from core.reasons.round_rules import left_by_round_rules
from core.workspace import SavedPlan
from pages.parts import text
from pages.parts.caching import per_network
from pages.parts.whatif import as_week
from pages.parts.whatif.now import show_facts

_MOST_SHOWN = 3
_MOST_NAMED = 25


def show_round_rules(plan: SavedPlan) -> None:
    """It goes above the answer, since the answer is then to another question than the planner's."""
    if plan.out_of_date or not (teu := _left_by_rules(plan.network, plan.plan)):
        return
    heading = _("{teu} is left behind only because this is planned as one round.", teu=words.teu(teu))
    if teu < plan.schedule.left_teu - EPS:
        heading = _(
            "At least {teu} is left behind only because this is planned as one round.", teu=words.teu(teu)
        )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(
            text.headed(
                heading, _("In a week, ports are called again, vessels sail again and cargo may be split.")
            ),
            icon=":material/inventory_2:",
        )
        as_week.button()


def show_out_of_date(plan: SavedPlan) -> None:
    if plan.out_of_date:
        st.warning(
            text.headed(
                _("This plan is out of date."),
                _(
                    "The scenario has changed since it was made, so it is shown with the inputs that it was "
                    "made for. Plan again to bring it up to date."
                ),
            ),
            icon=":material/history:",
        )


def show_warnings(plan: SavedPlan) -> None:
    """They go above the proof, so that "optimal" is read after what it leaves out."""
    if plan.plan.past:
        st.caption(text.markdown(wording.state_of_play(plan.network, plan.schedule)))
        show_facts(wording.facts(plan.network, plan.schedule))
    if broken := [violation.message for violation in plan.schedule.violations]:
        heading = plural(
            "This plan cannot be sailed: it breaks {count:,} rule.",
            "This plan cannot be sailed: it breaks {count:,} rules.",
            len(broken),
        )
        if all(violation.rule is Rule.MARGIN for violation in plan.schedule.violations):
            heading = _("This plan keeps every rule, but not with the margins that you have set.")
        st.error(f"**{heading}**\n{text.bullets(broken[:_MOST_SHOWN])}", icon=":material/error:")
        if rest := broken[_MOST_SHOWN:]:
            _fold(plural("{count:,} more broken rule", "{count:,} more broken rules", len(rest)), rest)
    if left := reasons(plan.network, plan.plan):
        heading = _("{teu} left behind", teu=words.teu(plan.schedule.left_teu))
        st.warning(f"**{heading}**\n{text.bullets(left[:_MOST_SHOWN])}", icon=":material/inventory_2:")
        if rest := left[_MOST_SHOWN:]:
            _fold(plural("{count:,} more reason", "{count:,} more reasons", len(rest)), rest)
        if own := _own_reasons(plan.network, plan.plan):
            _fold(_("The figures for each lot"), own)


def reasons(network: Network, plan: Plan) -> list[str]:
    """Each reason once, with the cargo that it holds back. The most TEU first."""
    return [_sentence(network, group) for group in _groups(network, plan)]


def _own_reasons(network: Network, plan: Plan) -> list[str]:
    """Of the cargo whose figures a shared reason leaves out."""
    detailed = (group for group in _groups(network, plan) if group.has_details)
    return [_about_one(network, left) for group in detailed for left in group.cargo]


@per_network
def _groups(network: Network, plan: Plan) -> list[Group]:
    return grouped(explain_left(network, evaluate(network, plan)))


@per_network
def _left_by_rules(network: Network, plan: Plan) -> float:
    return 0.0 if network.is_week else left_by_round_rules(network, evaluate(network, plan))


def _sentence(network: Network, group: Group) -> str:
    if len(group.cargo) == 1:
        return _about_one(network, group.cargo[0])
    return _(
        "{teu} in {count:,} lots: {reason} They are {names}.",
        teu=words.teu(group.teu),
        count=len(group.cargo),
        reason=group.reason,
        names=words.listing([_named(network, left) for left in group.cargo], _MOST_NAMED),
    )


def _about_one(network: Network, left: Left) -> str:
    if left.kind == "port" or network.is_import[network.source_index[left.id]]:
        return _("Imports for {place}: {reason}", place=_named(network, left), reason=left.reason)
    return _("Exports from {place}: {reason}", place=_named(network, left), reason=left.reason)


def _named(network: Network, left: Left) -> str:
    if left.kind == "port":
        whole_teu = float(network.import_teu[network.port_index[left.id]])
    else:
        whole_teu = float(network.source_teu[network.source_index[left.id]])
    whole = words.teu(whole_teu)
    if left.teu < whole_teu - EPS:
        return _("{name} ({part} of its {teu})", name=left.label, part=words.number(left.teu), teu=whole)
    return _("{name} ({teu})", name=left.label, teu=whole)


def _fold(title: str, lines: list[str]) -> None:
    with st.expander(title, type="compact"):
        st.markdown(text.bullets(lines, 200))
