"""What looks wrong in a network."""

import streamlit as st

from core.language import _, words
from core.network import Network
from core.reasons.findings import Level, diagnose
from pages.parts import text
from pages.parts.caching import per_network

_diagnose = per_network(diagnose)


def show_rules(network: Network) -> None:
    """What kind of plan this will be, and the closures that it must work around."""
    settings = network.scenario.settings
    rules = [_("One round: each port is called once, each vessel sails once, and nothing is split.")]
    if network.is_week:
        rules = [_("A week: ports may be called again, vessels may sail again, and cargo may be split.")]
    elif not network.is_round:
        rules = [
            _(
                "One round: one call a port, one voyage a vessel and no splitting, "
                "unless a row says otherwise."
            )
        ]
    if settings.split_cost:
        rules.append(_("A split costs {cost}.", cost=words.money(settings.split_cost, settings.currency)))
    if settings.direct_trucking:
        rules.append(_("Cargo may go by road."))
    if network.has_margins:
        rules.append(
            _(
                "Plans must still hold with each leg {percent}% longer and each stay {hours} longer.",
                percent=words.number(settings.sailing_margin_pct),
                hours=words.hours(settings.call_margin_h),
            )
        )
    if closed := {row.port for row in network.scenario.calendar if row.closed}:
        names = words.listing([port.label for port in network.ports if port.id in closed], 3)
        rules.append(_("There are closures at {ports}.", ports=names))
    st.caption(text.markdown(words.sentences(rules)))


def show_problems(network: Network) -> None:
    if problems := messages(network, "problem"):
        heading = _("Not everything can be carried.")
        st.error(f"**{heading}**\n{text.bullets(problems, 4)}", icon=":material/error:")


def show_warnings(network: Network) -> None:
    warnings = messages(network, "warning")
    if len(warnings) == 1:
        st.warning(text.markdown(warnings[0]), icon=":material/warning:")
    elif warnings:
        heading = _("{count:,} things worth checking", count=len(warnings))
        st.expander(f":orange[:material/warning: **{heading}**]").markdown(text.bullets(warnings, 20))


def show_notes(network: Network) -> None:
    for note in messages(network, "note"):
        st.caption(f":material/info: {text.markdown(note)}")


def messages(network: Network, level: Level) -> list[str]:
    return [finding.message for finding in _diagnose(network) if finding.level == level]
