"""Beside the map: the pickers that set the focus, and the list of voyages that they leave."""

from collections import Counter
from collections.abc import Collection, Mapping
from itertools import groupby
from typing import TypeVar

import streamlit as st

from core.language import _, plural, words
from core.network import EPS, Network
from core.plan.schedule import Schedule, TimedVoyage
from core.punctuality import Slack
from core.punctuality.wording import leave_by
from core.whatif.why import tightest
from pages.parts import colours, text
from pages.parts.days import day_name, day_of
from pages.parts.focus import Focus, Journey, cargo_of, vessel_name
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
        st.info(_("No vessel sails in this plan."), icon=":material/info:")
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

    def pick(name: str, label: str, titles: Mapping[T, str], placeholder: str) -> T | None:
        return st.selectbox(
            label, list(titles), None, titles.__getitem__, f"{key}.{name}", placeholder=placeholder,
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
            ship = pick("vessel", _("Vessel"), ships, _("Any vessel"))
        with right:
            day, rows = pick("day", _("Day"), {day: day_name(day, start) for day in days}, _("Any day")), 2
    called = {call.port.id: call.port.label for voyage in voyages for call in voyage.calls}
    left, right = st.columns(2, gap="xsmall")
    with left:
        port = pick("port", _("Port"), dict(sorted(called.items(), key=lambda each: each[1])), _("Any port"))
    with right:
        cargo = pick("cargo", _("Cargo"), _cargo_titles(network, schedule), _("Any cargo"))
    return Focus((), ship, port, day, cargo or None, cargo == _ROAD), rows


def _cargo_titles(network: Network, schedule: Schedule) -> dict[str, str]:
    """The road first, then the split sources."""
    parts = Counter(journey.order.source.id for journey in Focus().journeys(network, schedule))
    titles = {_ROAD: _("All that goes by road")} if schedule.trucked else {}
    for source in sorted(network.sources, key=lambda source: (parts[source.id] < 2, source.label)):
        if count := parts[source.id]:
            titles[source.id] = (
                _("{source} · {count} parts", source=source.label, count=count) if count > 1 else source.label
            )
    return titles


def _show_cargo(network: Network, schedule: Schedule, focus: Focus) -> None:
    journeys = focus.journeys(network, schedule)
    teu = words.teu(sum(journey.order.teu for journey in journeys))
    if focus.source:
        source = network.sources[network.source_index[focus.source]]
        heading = _("{source}: {cargo}", source=source.label, cargo=cargo_of(source))
    else:
        cost = sum(journey.order.cost for journey in journeys)
        heading = _(
            "{teu} by road, for {cost}", teu=teu, cost=words.money(cost, network.scenario.settings.currency)
        )
    lines = [_part(network, journey, named=focus.road) for journey in journeys]
    if left_teu := schedule.source_left_teu.get(focus.source or ""):
        lines.append(_("{teu} left behind", teu=words.teu(left_teu)))
    st.markdown(f"**{text.markdown(heading)}**\n{text.bullets(lines, MOST_LISTED)}")


def _part(network: Network, journey: Journey, named: bool) -> str:
    source, teu = journey.order.source, words.teu(journey.order.teu)
    when = words.clock(journey.done_h(network), network.scenario.settings.start)
    if source.is_import:
        way = _("{teu} to {source}", teu=teu, source=source.label) if named else journey.in_words()
        return words.clauses([way, _("delivered {time}", time=when)])
    way = _("{teu} from {source}", teu=teu, source=source.label) if named else journey.in_words()
    return words.clauses([way, _("at the hub {time}", time=when)])


def _choose_voyage(
    network: Network, schedule: Schedule, focus: Focus, key: str, locked: Collection[int]
) -> int:
    """0 for all that are in focus."""
    picked = focus.voyages(network, schedule)
    if not picked:
        if not focus.journeys(network, schedule):
            st.caption(_("No voyage matches all that is picked."))
        return 0
    if network.is_week:
        picked.sort(key=lambda voyage: voyage.load_h)
    voyages = {voyage.number: voyage for voyage in picked[:MOST_LISTED]}
    broken = {violation.voyage for violation in schedule.violations}
    paints = colours.by_vessel(network, schedule)

    def heading(number: int) -> str:
        if not number:
            some = plural("{count:,} voyage picked", "{count:,} voyages picked", len(picked))
            return f"**{some if focus else _('The whole plan')}**"
        paint = f'foreground="#ffffff" background="{paints[number]}"'
        marks = f" :gray-badge[:material/lock: {_('Locked')}]" * (number in locked)
        marks += f" :red-badge[{_('Breaks a rule')}]" * (number in broken)
        return (
            f":color[**&nbsp;{number}&nbsp;**]{{{paint}}} **{text.markdown(_route(voyages[number]))}**{marks}"
        )

    slack_of = slacks(network, schedule.plan)
    details = (_details(network, each, slack_of[each.number]) for each in voyages.values())
    captions = [_("Pick a voyage to see it alone."), *details]
    chosen = st.radio(
        _("Voyage"), [0, *voyages], format_func=heading, captions=captions, key=key,
        label_visibility="collapsed", width="stretch",
    )  # fmt: skip
    if more := picked[MOST_LISTED:]:
        st.caption(
            plural(
                "And {count:,} more voyage. Pick a vessel, a day or a port to list them.",
                "And {count:,} more voyages. Pick a vessel, a day or a port to list them.",
                len(more),
            )
        )
    return chosen


def _route(voyage: TimedVoyage) -> str:
    stops = []
    for label, calls in groupby(call.port.label for call in voyage.calls):
        name, times = text.shortened(label, 30), len(list(calls))
        stops.append(_("{port} ({count} calls)", port=name, count=times) if times > 1 else name)
    return " → ".join(stops)


def _details(network: Network, voyage: TimedVoyage, slack: Slack) -> str:
    settings, name = network.scenario.settings, vessel_name(network, voyage)
    cost, back = (
        words.money(voyage.costs.total, settings.currency),
        words.clock(voyage.back_h, settings.start),
    )
    teu = words.teu(abs(voyage.spare_teu))
    spare = _("{teu} over", teu=teu) if voyage.spare_teu < -EPS else _("{teu} spare", teu=teu)
    lines = [[name, cost, spare, _("back {time}", time=back)]]
    if not network.is_round:
        out, home = words.number(voyage.import_teu), words.number(voyage.export_teu)
        loads = [_("{out} TEU out, {home} back", out=out, home=home)]
        if tonnes := max([voyage.import_tonnes, *(call.aboard_tonnes for call in voyage.calls)]):
            loads.append(_("up to {tonnes}", tonnes=words.tonnes(round(tonnes))))
        away = _("{begin} to {end}", begin=words.clock(voyage.depart_h, settings.start), end=back)
        lines = [[name, away], [*loads, spare, cost]]
    if slack.must_leave:
        lines.append([_("Leave by {time}", time=leave_by(network, slack.leave_by_h, voyage.depart_h))])
    if margin := tightest(network, voyage):
        hours = words.hours(abs(margin.hours))
        if margin.hours < -EPS:
            lines.append([_("Tightest: {limit}, {hours} late", limit=margin.limit, hours=hours)])
        else:
            lines.append([_("Tightest: {limit}, {hours} in hand", limit=margin.limit, hours=hours)])
    return "  \n".join(text.markdown(words.joined(" · ", line)) for line in lines)
