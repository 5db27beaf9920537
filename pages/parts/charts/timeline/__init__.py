"""Each vessel's sailing, waiting and handling, against working hours, windows and deadlines."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import plotly.graph_objects as go

from core.language import _, words
from core.network import HUB, Network
from core.plan.schedule import Schedule, TimedShip, TimedVoyage
from pages.parts import colours, text
from pages.parts.charts import figure
from pages.parts.charts.clock import time_axis
from pages.parts.charts.timeline.drawing import DUE, DUE_LATER, LATE, NIGHT, SHUT, WINDOW, Bar, Drawing
from pages.parts.charts.timeline.spans import CLOSURE, SAILING, idle_spans, lateness, spans_of
from pages.parts.focus import WHOLE, Focus

_ROW_PX, _THIN_ROW_PX = 44, 26
_MOST_TALL_ROWS = 32
_MOST_FADED_ROWS = 12  # with more vessels, those that are not picked are left out
_MOST_CLOSURE_ROWS = 4
_CLOSURE_NAME_PX = 90
_MOST_BANDS = 120
_PLOT_PX = 1150  # on a laptop
_FADED = 0.2
_NOW = "#808495"  # reads on light and on dark


def timeline(network: Network, schedule: Schedule, focus: Focus = WHOLE) -> go.Figure:
    """A row a vessel. One voyage alone gets a row for each stop, where its windows stand apart."""
    voyages = focus.voyages(network, schedule)
    numbers = {voyage.number for voyage in voyages}
    if len(voyages) == 1:
        return _Timeline(network, schedule, voyages).by_stop(voyages[0])
    ships = list(schedule.ships)
    if not network.is_week:
        ships.sort(key=lambda ship: ship.voyages[0].number)
    picked = [ship for ship in ships if any(voyage.number in numbers for voyage in ship.voyages)]
    ships = picked + [ship for ship in ships if len(ships) <= _MOST_FADED_ROWS and ship not in picked]
    return _Timeline(network, schedule, voyages).by_vessel(ships)


class _Timeline:
    def __init__(self, network: Network, schedule: Schedule, voyages: Sequence[TimedVoyage]) -> None:
        self._network, self._schedule, self._start = network, schedule, network.scenario.settings.start
        self._picked = {voyage.number for voyage in voyages}
        called = {network.port_index[call.port.id] for voyage in voyages for call in voyage.calls}
        is_whole = len(voyages) == len(schedule.voyages)
        self._ports = range(len(network.ports)) if is_whole else [HUB, *sorted(called)]  # with closures shown
        self._colours = colours.by_vessel(network, schedule)
        self._first_h = min((voyage.load_h for voyage in voyages), default=0)
        last_h = max((voyage.end_h for voyage in voyages), default=1)
        # Several deadlines in one row could not be told apart.
        self._has_deadlines = len(voyages) == 1 or len(schedule.ships) == len(schedule.voyages)
        if self._has_deadlines:
            # A distant deadline would squeeze the voyages into a corner, so it is only pointed at.
            horizon_h = last_h + (last_h - self._first_h) * 0.6
            last_h = max([last_h, *(voyage.due_h for voyage in voyages if voyage.due_h <= horizon_h)])
        self._last_h = last_h + (last_h - self._first_h) / 40
        self._drawing = Drawing((self._last_h - self._first_h) / _PLOT_PX)

    def by_stop(self, voyage: TimedVoyage) -> go.Figure:
        network = self._network
        ports = [HUB, *(network.port_index[call.port.id] for call in voyage.calls), HUB]
        for row, port in enumerate(ports):
            self._add_idle_hours(port, row, 0.8)
        self._add_voyage(voyage, range(len(ports)), is_first=True)
        for stop in range(1, len(ports) - 1):
            self._add_window(voyage, stop, stop, 0.8, 0.3)
        return self._chart([network.ports[port].label for port in ports], _ROW_PX)

    def by_vessel(self, ships: Sequence[TimedShip]) -> go.Figure:
        network, is_tall = self._network, len(ships) <= _MOST_TALL_ROWS
        names = self._add_closure_rows()
        first_row, rows = len(names), len(names) + len(ships)
        self._add_idle_hours(HUB, (rows - 1) / 2, rows + 0.2)
        for row, ship in enumerate(ships, start=first_row):
            names.append(f"{ship.voyages[0].number} · {ship.vessel.id}" if network.is_round else ship.label)
            for voyage in ship.voyages:
                self._add_voyage(voyage, [row] * (len(voyage.calls) + 2), voyage is ship.voyages[0])
                if voyage.number in self._picked:
                    self._name(voyage, row, is_tall)
                for stop in range(1, len(voyage.calls) + 1) if len(ship.voyages) == 1 and is_tall else ():
                    under = row + 0.25 + 0.09 * ((stop - 1) % 3)  # staggered, since windows overlap
                    self._add_window(voyage, stop, under, 0.06)
        return self._chart(names, _ROW_PX if is_tall else _THIN_ROW_PX)

    def _chart(self, names: list[str], row_px: int) -> go.Figure:
        rows = {
            "tickvals": list(range(len(names))),
            "ticktext": [text.plotly(text.shortened(name, 24)) for name in names],
            "range": [len(names) - (0.2 if self._schedule.plan.past else 0.4), -0.7],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        }
        hours = time_axis(self._start, self._first_h, self._last_h, ticks=16)
        chart = figure(100 + row_px * len(names), xaxis=hours, yaxis=rows, barmode="overlay")
        if row_px * len(names) > 440:  # the foot of so tall a chart is off the screen
            legend = {"yref": "container", "yanchor": "top"}
            chart.update_layout(xaxis_side="top", legend=legend, margin_t=72)
        if (past := self._schedule.plan.past) and self._first_h <= past.now_h <= self._last_h:
            chart.add_vline(
                past.now_h,
                line_width=2,
                line_color=_NOW,
                annotation_text=_("Now"),
                annotation_position="bottom right",  # the first row's labels are at the top
            )
        return self._drawing.draw_on(chart)

    def _add_voyage(self, voyage: TimedVoyage, rows: Sequence[int], is_first: bool) -> None:
        """`rows` has the row of each stop."""
        is_picked, drawing = voyage.number in self._picked, self._drawing
        for span in spans_of(self._network, voyage, is_first):
            tip = f"<b>{_('Voyage {number}', number=voyage.number)}</b> · {text.plotly(span.what)}<br>"
            drawing.bars[span.kind].append(
                Bar(
                    rows[span.stop], span.from_h, span.to_h, 0.14 if span.kind == SAILING else 0.38,
                    tip + self._when(span.from_h, span.to_h), self._colours[voyage.number],
                    1 if is_picked else _FADED,
                )
            )  # fmt: skip
        for stop, hour, message in lateness(self._schedule, voyage):
            drawing.marks[LATE].append((hour, rows[stop], text.plotly(message)))
        if is_picked and self._has_deadlines and math.isfinite(voyage.due_h):
            whose = _("The hub closes")
            if voyage.due_source:
                whose = _("Deadline of {source}", source=voyage.due_source.label)
            tip = f"<b>{text.plotly(whose)}</b><br>{words.clock(voyage.due_h, self._start)}"
            kind = DUE if voyage.due_h <= self._last_h else DUE_LATER
            drawing.marks[kind].append((min(voyage.due_h, self._last_h), rows[-1], tip))

    def _name(self, voyage: TimedVoyage, row: int, with_calls: bool) -> None:
        labels = self._drawing.labels[row - (0.36 if with_calls else 0.42)]
        if not self._network.is_round:
            labels.append((voyage.load_h, str(voyage.number)))
        if with_calls:
            clear_h = voyage.load_h + 22 * self._drawing.hours_per_px * (not self._network.is_round)
            firsts = (next(calls) for _port, calls in groupby(voyage.calls, lambda call: call.port.id))
            labels += [(max(call.start_h, clear_h), f"{call.port.label} ") for call in firsts]

    def _add_window(
        self, voyage: TimedVoyage, stop: int, row: float, thickness: float, strength: float = 1
    ) -> None:
        port = voyage.calls[stop - 1].port
        if voyage.number not in self._picked or (port.close_h is None and port.open_h <= voyage.load_h):
            return
        hours = [_("Opens {time}", time=words.clock(port.open_h, self._start))]
        if port.close_h is not None:
            hours.append(_("work starts by {time}", time=words.clock(port.close_h, self._start)))
        tip = f"<b>{text.plotly(port.label)}</b><br>{words.clauses(hours)}"
        close_h = min(math.inf if port.close_h is None else port.close_h, max(2 * self._last_h, port.open_h))
        self._drawing.bars[WINDOW].append(Bar(row, port.open_h, close_h, thickness, tip, strength=strength))

    def _add_idle_hours(self, port: int, row: float, thickness: float) -> None:
        idle = idle_spans(self._network, port, self._first_h, self._last_h)
        for kind, from_h, to_h in idle if len(idle) <= _MOST_BANDS else ():
            self._drawing.bars[SHUT if kind == CLOSURE else NIGHT].append(
                Bar(row, from_h, to_h, thickness, "")
            )

    def _add_closure_rows(self) -> list[str]:
        """On top, in as few rows as hold them, so that a closure shows even where the plan keeps clear."""
        closed: dict[tuple[float, float], list[str]] = defaultdict(list)
        for index in self._ports:
            port, working = self._network.ports[index], self._network.working[index]
            for closure in working.closures_between(self._first_h, self._last_h)[:_MOST_BANDS]:
                closed[closure].append(port.label)
        free_h: list[float] = []  # by row
        for (from_h, to_h), ports in sorted(closed.items()):
            row = next((row for row, hour in enumerate(free_h) if hour <= from_h), len(free_h))
            row = min(row, _MOST_CLOSURE_ROWS - 1)  # where they may overlap
            free_h[row : row + 1] = [max(to_h, from_h + _CLOSURE_NAME_PX * self._drawing.hours_per_px)]
            which = _("Closed: {ports}", ports=words.listing(ports, 8))
            tip = f"<b>{text.plotly(which)}</b><br>{self._when(from_h, to_h)}"
            self._drawing.bars[CLOSURE].append(Bar(row, from_h, to_h, 0.3, tip))
            name = (
                ports[0]
                if len(ports) == 1
                else _("{names} and {more} more", names=ports[0], more=len(ports) - 1)
            )
            self._drawing.labels[row - 0.38].append((from_h, f"{name} "))
        return [_("Closures") * (row == 0) for row in range(len(free_h))]

    def _when(self, from_h: float, to_h: float) -> str:
        begin, end = words.clock(from_h, self._start), words.clock(to_h, self._start)
        return _("{begin} to {end} ({hours})", begin=begin, end=end, hours=words.hours(to_h - from_h))
