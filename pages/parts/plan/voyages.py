"""Beside the map: the pickers that set the focus, and the list of voyages that they leave."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import groupby
from typing import TypeVar

import streamlit as st

from core.language import _, words
from core.network import EPS, Network
from core.plan.schedule import Schedule, TimedVoyage
from core.punctuality.wording import leave_by
from core.whatif.why import tightest
from pages.parts import colours, text
from pages.parts.days import day_name, day_of
from pages.parts.focus import Focus, Journey, vessel_name
from pages.parts.plan.slack import slacks

MOST_LISTED = 40
_PICKER_ROW_PX = 46
_ROAD = ""  # no id is blank

T = TypeVar("T")


def choose_focus(
    network: Network, schedule: Schedule, key: str, height: int, locked: Collection[int] = ()
) -> Focus:
    """`locked` has the numbers of the locked voyages."""
    if not schedule.voyages and not schedule.trucked:
        st.info("No vessel sails in this plan.", icon=":material/info:")
        return Focus()
    with st.container(gap="xsmall"):
        focus, rows = _pick(network, schedule, key)
        with st.container(height=height - rows * _PICKER_ROW_PX, key="fp-voyages"):
            if focus.source or focus.road:
                _show_cargo(network, schedule, focus)
            number = _choose_voyage(network, schedule, focus, f"{key}.{focus}", locked)
    return Focus((number,)) if number else focus


def _pick(network: Network, schedule: Schedule, key: str) -> tuple[Focus, int]:
    """With the number of rows that the pickers take. A small round needs none for vessels and days."""

    def pick(label: str, titles: Mapping[T, str], placeholder: str) -> T | None:
        return st.selectbox(
            label, list(titles), None, titles.__getitem__, f"{key}.{label}", placeholder=placeholder,
            label_visibility="collapsed",
        )  # fmt: skip

    start, voyages = network.scenario.settings.start, schedule.voyages
    ship, day, rows = None, None, 1
    if not network.is_round or len(voyages) > MOST_LISTED:
        ships = {
            (each.vessel.id, each.number): f"{each.voyages[0].number} · {each.vessel.id}"
            if network.is_round
            else each.label
            for each in schedule.ships
        }
        days = sorted({day_of(hour, start) for voyage in voyages for hour in (voyage.load_h, voyage.end_h)})
        days = list(range(days[0], days[-1] + 1)) if days and days[-1] - days[0] < 400 else days
        left, right = st.columns(2, gap="xsmall")
        with left:
            ship = pick("Vessel", ships, "Any vessel")
        with right:
            day, rows = pick("Day", {day: day_name(day, start) for day in days}, "Any day"), 2
    called = {call.port.id: call.port.label for voyage in voyages for call in voyage.calls}
    left, right = st.columns(2, gap="xsmall")
    with left:
        port = pick("Port", dict(sorted(called.items(), key=lambda each: each[1])), "Any port")
    with right:
        cargo = pick("Cargo", _cargo_titles(network, schedule), "Any cargo")
    return Focus((), ship, port, day, cargo or None, cargo == _ROAD), rows


def _cargo_titles(network: Network, schedule: Schedule) -> dict[str, str]:
    """The road first, then the split sources."""
    parts = Counter(journey.order.source.id for journey in Focus().journeys(network, schedule))
    titles = {_ROAD: "All that goes by road"} if schedule.trucked else {}
    for source in sorted(network.sources, key=lambda source: (parts[source.id] < 2, source.label)):
        if count := parts[source.id]:
            titles[source.id] = f"{source.label} · {count} parts" if count > 1 else source.label
    return titles


def _show_cargo(network: Network, schedule: Schedule, focus: Focus) -> None:
    journeys = focus.journeys(network, schedule)
    teu = words.teu(sum(journey.order.teu for journey in journeys))
    if focus.source:
        source = network.sources[network.source_index[focus.source]]
        heading = f"{source.label}: {words.teu(source.teu)} of {source.direction}s"
    else:
        cost = sum(journey.order.cost for journey in journeys)
        heading = f"{teu} by road, for {words.money(cost, network.scenario.settings.currency)}"
    lines = [_part(network, journey, named=focus.road) for journey in journeys]
    if left_teu := schedule.source_left_teu.get(focus.source or ""):
        lines.append(f"{words.teu(left_teu)} left behind")
    st.markdown(f"**{text.markdown(heading)}**\n{text.bullets(lines, MOST_LISTED)}")


def _part(network: Network, journey: Journey, named: bool) -> str:
    order, voyage, call = journey
    way = f"through {call.port.label} on voyage {voyage.number}" if voyage and call else "by road"
    if named:
        way = f"{'to' if order.source.is_import else 'from'} {order.source.label}"
    end = "delivered" if order.source.is_import else "at the hub"
    when = words.clock(journey.done_h(network), network.scenario.settings.start)
    return f"{words.teu(order.teu)} {way}, {end} {when}"


def _choose_voyage(
    network: Network, schedule: Schedule, focus: Focus, key: str, locked: Collection[int]
) -> int:
    """0 for all that are in focus."""
    picked = focus.voyages(network, schedule)
    if not picked:
        if not focus.journeys(network, schedule):
            st.caption("No voyage matches all that is picked.")
        return 0
    if network.is_week:
        picked.sort(key=lambda voyage: voyage.load_h)
    voyages = {voyage.number: voyage for voyage in picked[:MOST_LISTED]}
    broken = {violation.voyage for violation in schedule.violations}
    paints = colours.by_vessel(network, schedule)

    def heading(number: int) -> str:
        if not number:
            return f"**{words.count(len(picked), 'voyage')} picked**" if focus else "**The whole plan**"
        paint = f'foreground="#ffffff" background="{paints[number]}"'
        marks = " :gray-badge[:material/lock: Locked]" * (number in locked)
        marks += " :red-badge[Breaks a rule]" * (number in broken)
        return (
            f":color[**&nbsp;{number}&nbsp;**]{{{paint}}} **{text.markdown(_route(voyages[number]))}**{marks}"
        )

    slack_of = slacks(network, schedule.plan)
    details = (_details(network, each, slack_of[each.number].leave_by_h) for each in voyages.values())
    captions = ["Pick a voyage to see it alone.", *details]
    chosen = st.radio(
        "Voyage", [0, *voyages], format_func=heading, captions=captions, key=key,
        label_visibility="collapsed", width="stretch",
    )  # fmt: skip
    if more := picked[MOST_LISTED:]:
        st.caption(
            f"And {words.count(len(more), 'more voyage')}. Pick a vessel, a day or a port to list them."
        )
    return chosen


def _route(voyage: TimedVoyage) -> str:
    runs = ((name, len(list(calls))) for name, calls in groupby(call.port.label for call in voyage.calls))
    return " → ".join(text.shortened(name, 30) + f" ({times} calls)" * (times > 1) for name, times in runs)


def _details(network: Network, voyage: TimedVoyage, leave_by_h: float) -> str:
    settings, name = network.scenario.settings, vessel_name(network, voyage)
    cost, back = (
        words.money(voyage.costs.total, settings.currency),
        words.clock(voyage.back_h, settings.start),
    )
    spare = f"{words.teu(abs(voyage.spare_teu))} {'over' if voyage.spare_teu < -EPS else 'spare'}"
    lines = [f"{name} · {cost} · {spare} · back {back}"]
    if not network.is_round:
        loads = f"{words.number(voyage.import_teu)} TEU out, {words.number(voyage.export_teu)} back"
        if tonnes := max([voyage.import_tonnes, *(call.aboard_tonnes for call in voyage.calls)]):
            loads += f" · up to {words.tonnes(round(tonnes))}"
        lines = [
            f"{name} · {words.clock(voyage.depart_h, settings.start)} to {back}",
            f"{loads} · {spare} · {cost}",
        ]
    if 0 <= leave_by_h < math.inf:
        lines.append(_("Leave by {time}", time=leave_by(network, leave_by_h)))
    if margin := tightest(network, voyage):
        slack = f"{words.hours(abs(margin.hours))} {'late' if margin.hours < -EPS else 'in hand'}"
        lines.append(f"Tightest: {margin.limit}, {slack}")
    return "  \n".join(map(text.markdown, lines))
