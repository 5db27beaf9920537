"""What a planner must know before trusting a plan."""

from collections import defaultdict

import streamlit as st

from core.evaluate import evaluate
from core.language import _, words
from core.network import EPS, Network
from core.plan import Plan
from core.plan.schedule import Rule
from core.reasons import Left, explain_left
from core.reasons.round_rules import left_by_round_rules
from core.workspace import SavedPlan
from pages.parts import text
from pages.parts.caching import per_network
from pages.parts.whatif import as_week

_MOST_SHOWN = 3
_MOST_NAMED = 25


def show_round_rules(plan: SavedPlan) -> None:
    """It goes above the answer, since the answer is then to another question than the planner's."""
    if plan.out_of_date or not (teu := _left_by_rules(plan.network, plan.plan)):
        return
    amount = words.teu(teu) if teu >= plan.schedule.left_teu - EPS else f"At least {words.teu(teu)}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(
            f"**{amount} is left behind only because this is planned as one round.** In a week, ports are "
            "called again, vessels sail again and cargo may be split.",
            icon=":material/inventory_2:",
        )
        as_week.button()


def show_out_of_date(plan: SavedPlan) -> None:
    if plan.out_of_date:
        st.warning(
            "**This plan is out of date.** The scenario has changed since it was made, so it is shown "
            "with the inputs that it was made for. Plan again to bring it up to date.",
            icon=":material/history:",
        )


def show_warnings(plan: SavedPlan) -> None:
    """They go above the proof, so that "optimal" is read after what it leaves out."""
    if broken := [violation.message for violation in plan.schedule.violations]:
        heading = f"**This plan cannot be sailed: it breaks {words.count(len(broken), 'rule')}.**"
        if all(violation.rule is Rule.MARGIN for violation in plan.schedule.violations):
            heading = f"**{_('This plan keeps every rule, but not with the margins that you have set.')}**"
        st.error(f"{heading}\n{text.bullets(broken[:_MOST_SHOWN])}", icon=":material/error:")
        _show_rest(broken[_MOST_SHOWN:], "broken rule")
    if left := reasons(plan.network, plan.plan):
        heading = f"**{words.teu(plan.schedule.left_teu)} left behind**"
        st.warning(f"{heading}\n{text.bullets(left[:_MOST_SHOWN])}", icon=":material/inventory_2:")
        _show_rest(left[_MOST_SHOWN:], "reason")


@per_network
def reasons(network: Network, plan: Plan) -> list[str]:
    """Each reason once, with the cargo that it holds back. The most TEU first."""
    alike = defaultdict(list)
    for left in explain_left(network, evaluate(network, plan)):
        alike[left.reason].append(left)
    groups = sorted(alike.values(), key=lambda group: -sum(left.teu for left in group))
    return [_sentence(network, group) for group in groups]


@per_network
def _left_by_rules(network: Network, plan: Plan) -> float:
    return 0.0 if network.is_week else left_by_round_rules(network, evaluate(network, plan))


def _sentence(network: Network, group: list[Left]) -> str:
    first = group[0]
    if len(group) == 1:
        is_import = first.kind == "port" or network.is_import[network.source_index[first.id]]
        return f"{'Imports for' if is_import else 'Exports from'} {_named(network, first)}: {first.reason}"
    names = words.listing([_named(network, left) for left in group], _MOST_NAMED)
    teu = words.teu(sum(left.teu for left in group))
    return f"{teu} in {len(group):,} lots: {first.reason} They are {names}."


def _named(network: Network, left: Left) -> str:
    if left.kind == "port":
        whole_teu = float(network.import_teu[network.port_index[left.id]])
    else:
        whole_teu = float(network.source_teu[network.source_index[left.id]])
    part = f"{words.number(left.teu)} of its " if left.teu < whole_teu - EPS else ""
    return f"{left.label} ({part}{words.teu(whole_teu)})"


def _show_rest(lines: list[str], noun: str) -> None:
    if lines:
        with st.expander(words.count(len(lines), f"more {noun}"), type="compact"):
            st.markdown(text.bullets(lines, 200))
