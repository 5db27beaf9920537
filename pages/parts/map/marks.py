"""What the map draws, as rows of plain data."""

from collections import defaultdict
from typing import Any

import numpy as np

from core.arrays import Floats
from core.network import HUB, Network
from core.schedule import Schedule
from pages.parts import colours, text
from pages.parts.map import labels, tips, tracks
from pages.parts.map.places import Places, places_of
from pages.parts.map.view import View

SOURCE = "#c98f2c"
_NO_POSITION = "No position given: not drawn where it is"
_LONGEST_LABEL = 26


def _literal(words: str) -> str:
    """deck.gl runs a string that starts with @@, unless something invisible comes first."""
    return f"\u2060{words}" if words.startswith("@@") else words


def _tip(lines: list[str], is_true: bool = True) -> str:
    return _literal("\n".join(lines if is_true else [*lines, _NO_POSITION]))


class Marks:
    """`rows` holds a list for each layer. The view holds the places of `frame` too."""

    def __init__(
        self,
        network: Network,
        schedule: Schedule | None,
        focus: tuple[int, ...],
        size_px: tuple[int, int],
        ink: str,
        frame: Places | None = None,
    ) -> None:
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._network, self._places, self._ink = network, places_of(network), ink
        self._is_plan, self._is_focused = schedule is not None, bool(focus)
        voyages = [v for v in schedule.voyages if not focus or v.number in focus] if schedule else []
        visits = [(voyage, call) for voyage in voyages for call in voyage.calls]
        self._calls = {network.port_index[call.port.id]: (voyage, call) for voyage, call in visits}
        self._loads = {
            network.source_index[order.source.id]: (voyage, call)
            for voyage, call in visits
            for order in call.orders
        }
        self._left_ports = {port.id for port in schedule.left_ports} if schedule else set()
        self._left_sources = {source.id for source in schedule.left_sources} if schedule else set()

        legs = tracks.legs_of(network, self._places, voyages)
        if self._is_focused and legs and frame is None:
            held = [self._places.sources[list(self._loads)], *(leg.line for leg in legs)]
        else:
            alike = [frame] if frame and frame.is_schematic == self._places.is_schematic else []
            held = [part for places in (self._places, *alike) for part in (places.ports, places.sources)]
        self.view = View.fitting(np.vstack(held), *size_px)
        self._ports_px = self.view.pixels(self._places.ports)
        self._sources_px = self.view.pixels(self._places.sources)
        self._ports_at = self.view.degrees(self._ports_px)
        self._sources_at = self.view.degrees(self._sources_px)
        # Marks shrink as the map fills up.
        shown_sources = len(self._loads) if focus else len(network.sources)
        self.scale = float(np.clip((50 / max(shown_sources, 1)) ** 0.35, 0.45, 1))
        self.track_px = float(np.clip(3 * (5 / max(len(voyages), 1)) ** 0.4, 0.9, 3))
        self._radii_px = self.scale * (
            2 + 5.5 * np.sqrt(network.export_teu / network.export_teu.max(initial=1))
        )

        drawn = tracks.side_by_side(legs, self.view, self.track_px)
        self._add_tracks(drawn, with_every_arrow=len(voyages) <= 25)
        self._add_sources()
        self._add_ports()
        self._add_labels(np.vstack([self._sources_px, *(leg.line for leg in drawn)]))

    def _add_tracks(self, legs: list[tracks.Leg], with_every_arrow: bool) -> None:
        for leg in legs:
            colour = colours.rgba(colours.voyage(leg.voyage.number))
            tip = _tip(tips.leg_tip(self._network, leg.voyage, leg.index))
            self.rows["voyages"].append({"path": self.view.degrees(leg.line), "colour": colour, "tip": tip})
            arrows = tracks.arrows(leg)
            if not with_every_arrow:  # only the one nearest the first call, away from the crowded hub
                arrows = arrows[-1:] if leg.index == 0 else []
            for point, angle in arrows:
                at = self.view.degrees(point[None])[0]
                arrow = {"at": at, "icon": "arrow", "angle": round(angle), "colour": colour}
                self.rows["arrows"].append(arrow)

    def _add_sources(self) -> None:
        for index, source in enumerate(self._network.sources):
            visit, is_left = self._loads.get(index), source.id in self._left_sources
            colour = colours.MUTED if self._is_plan else SOURCE
            colour = colours.voyage(visit[0].number) if visit else colour
            if self._is_focused and not (visit or is_left) and len(self._network.sources) > 200:
                continue
            strength = 0.3 if self._is_focused and not visit else 1
            at, radius = self._sources_at[index], round(float(self._radii_px[index]), 1)
            is_true = self._places.is_schematic or bool(self._places.true_sources[index])
            tip = _tip(tips.source_tip(self._network, source, visit, is_left), is_true)
            fill, edge = colours.rgba(colour, 0.38 * strength), colours.rgba(colour, 0.85 * strength)
            self.rows["sources"].append(
                {"at": at, "radius": radius, "colour": fill, "edge": edge, "tip": tip}
            )
            if is_left:
                self.rows["left"].append({"at": at, "radius": radius + 3})
            if visit:
                port_at = self._ports_at[self._network.port_index[visit[1].port.id]]
                opacity = 0.75 if len(self._loads) <= 150 else 0.25
                lane = {"path": [at, port_at], "colour": colours.rgba(colour, opacity), "tip": tip}
                self.rows["lanes"].append(lane)

    def _add_ports(self) -> None:
        size_px = 11 if len(self._network.ports) <= 60 else 8
        for index, port in enumerate(self._network.ports):
            visit, is_left = self._calls.get(index), port.id in self._left_ports
            is_idle = self._is_plan and not visit and index != HUB
            colour = colours.voyage(visit[0].number) if visit else colours.MUTED if is_idle else self._ink
            is_true = self._places.is_schematic or bool(self._places.true_ports[index])
            self.rows["ports"].append(
                {
                    "at": self._ports_at[index],
                    "icon": "hub" if index == HUB else "idle" if is_idle else "port",
                    "size": 24 if index == HUB else size_px - 2 * is_idle,
                    "colour": colours.rgba(colour, 0.5 if is_idle and self._is_focused else 1),
                    "tip": _tip(tips.port_tip(self._network, port, visit, is_left), is_true),
                }
            )
            if not is_idle:
                rim = {"at": self._ports_at[index], "icon": "hub rim" if index == HUB else "port"}
                self.rows["rims"].append(rim | {"size": self.rows["ports"][index]["size"] + 3})
            if is_left:
                self.rows["left"].append({"at": self._ports_at[index], "radius": 10})

    def _add_labels(self, busy_px: Floats) -> None:
        """The hub first, then badges, called ports, other ports and sources, as far as there is room."""
        ports = self._network.ports
        wanted = [index for index in range(1, len(ports)) if index in self._calls or not self._is_focused]
        wanted.sort(key=lambda index: (index not in self._calls, -ports[index].import_teu))
        board = labels.Board(self._ports_px[[HUB, *wanted]], busy_px, self.view.size_px)
        hub_name = text.shortened(ports[HUB].label, _LONGEST_LABEL)
        board.cover(0, (11, 11))
        self._name(board, "hub name", HUB, hub_name, np.array([11.0, 11.0]))
        names = [text.shortened(ports[index].label, _LONGEST_LABEL) for index in wanted]
        for marker, index in enumerate(wanted, start=1):
            if visit := self._calls.get(index):
                badge = f"{visit[0].number}.{visit[0].calls.index(visit[1]) + 1}"
                if len(self._calls) <= 60 and board.cover(marker, (labels.width_px(badge) / 2 + 2, 8)):
                    self.rows["badges"].append(self.rows["ports"][index] | {"text": badge})
                else:
                    names[marker - 1] = f"{badge} {names[marker - 1]}"
        for marker, index in enumerate(wanted, start=1):
            layer = "port names" if index in self._calls or not self._is_plan else "minor names"
            self._name(board, layer, index, names[marker - 1], board.half_size_px(marker))
        sources = list(self._loads) if self._is_focused else range(len(self._network.sources))
        zooms = labels.ZOOMS if len(sources) <= 12 else labels.ZOOMS[2:]
        for index in sources if len(sources) <= 200 else ():
            name = text.shortened(self._network.sources[index].label, _LONGEST_LABEL)
            clear_px = np.full(2, self._radii_px[index])
            spot = board.place(self._sources_px[index], labels.width_px(name), clear_px, zooms)
            self._label("minor names", self._sources_at[index], name, spot)

    def _name(self, board: labels.Board, layer: str, port: int, name: str, clear_px: Floats) -> None:
        width = labels.width_px(name) * (1.2 if port == HUB else 1)
        zooms = labels.ZOOMS if port == HUB or len(self._calls) <= 60 else labels.ZOOMS[2:]
        spot = board.place(self._ports_px[port], width, clear_px, zooms)
        if port == HUB and not (spot and spot.zoom == 1):  # named even in a crowd
            spot = labels.Spot(np.array([14, 0]), "start", 1)
        self._label(layer, self._ports_at[port], name, spot)

    def _label(self, layer: str, at: list[float], name: str, spot: labels.Spot | None) -> None:
        if spot:
            offset = [round(spot.offset_px[0]), -round(spot.offset_px[1])]
            label = {"at": at, "text": _literal(name), "offset": offset, "anchor": spot.anchor}
            self.rows[layer].append(label | {"zoom": spot.zoom})
