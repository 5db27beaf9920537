"""What the map draws, as rows of plain data."""

from collections import defaultdict
from typing import Any

import numpy as np

from core.arrays import Floats
from core.language import _, lazy, words
from core.network import HUB, Network
from core.plan.schedule import Schedule
from pages.parts import colours, text
from pages.parts.focus import Focus
from pages.parts.map import labels, tips, tracks
from pages.parts.map.ground.places import Places, places_of
from pages.parts.map.ground.view import View
from pages.parts.map.scene import MOST_LANES, Scene

_NO_POSITION = lazy("No position given: not drawn where it is")
_LONGEST_LABEL = 26
_MOST_MINGLED = 4  # vessels whose colours can be told apart in a crowd of sources
_MOST_ROADS = 12  # unless they are what is picked
_MOST_UNPLACED_LANES = 40


def _literal(label: str) -> str:
    """deck.gl runs a string that starts with @@, unless something invisible comes first."""
    return f"\u2060{label}" if label.startswith("@@") else label


def _tip(lines: list[str], is_true: bool = True) -> str:
    return _literal(words.joined("\n", lines if is_true else [*lines, _NO_POSITION]))


class Marks:
    """`rows` holds a list for each layer. The view holds the places of `frame` too."""

    def __init__(
        self,
        network: Network,
        schedule: Schedule | None,
        focus: Focus,
        size_px: tuple[int, int],
        ink: str,
        frame: Places | None = None,
    ) -> None:
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._network, self._places, self._ink = network, places_of(network), ink
        self._scene = scene = Scene(network, schedule, focus)

        legs = tracks.legs_of(network, self._places, scene.voyages)
        if focus and (legs or scene.journeys) and frame is None:
            held = [self._places.ports[:1], self._places.sources[list(scene.journeys)]]
            held += [leg.line for leg in legs]
        else:
            alike = [frame] if frame and frame.is_schematic == self._places.is_schematic else []
            held = [part for places in (self._places, *alike) for part in (places.ports, places.sources)]
            # A river may lead round outside its ports. Two maps side by side must keep the same view.
            held += [leg.line for leg in legs if frame is None]
        self.view = View.fitting(np.vstack(held), *size_px)
        self._ports_px = self.view.pixels(self._places.ports)
        self._sources_px = self.view.pixels(self._places.sources)
        self._ports_at = self.view.degrees(self._ports_px)
        self._sources_at = self.view.degrees(self._sources_px)
        # Marks shrink as the map fills up.
        shown_sources = len(scene.journeys) if focus else len(network.sources)
        self.scale = float(np.clip((50 / max(shown_sources, 1)) ** 0.35, 0.4, 1))
        if not scene.shows_direction:  # among many voyages, the sources step back
            self.scale = max(0.65 * self.scale, 0.4)
        self.track_px = float(np.clip(3 * (5 / max(len(scene.ships), 1)) ** 0.4, 1.4, 3))
        self._radii_px = self.scale * (
            2 + 5.5 * np.sqrt(network.source_teu / network.source_teu.max(initial=1))
        )

        self._add_flows(tracks.legs_of(network, self._places, scene.faded), colours.MUTED, 0.4, 2.5)
        if scene.is_traffic:
            self._add_flows(legs, colours.ACCENT, 1, 9)
            lines = [self.view.pixels(leg.line) for leg in legs]
        else:
            lines = self._add_tracks(legs)
        self._add_sources()
        self._add_lanes()
        self._add_ports()
        self._add_labels(np.vstack([self._sources_px, *lines]))

    def _add_flows(self, legs: list[tracks.Leg], colour: str, opacity: float, widest_px: float) -> None:
        flows = tracks.flows(legs)
        most = max((passages for _line, passages in flows), default=1)
        for line, passages in flows:
            tip = _("Passages by voyages: {count:,}", count=passages)
            if opacity < 1:
                tip = _("Passages by other voyages: {count:,}", count=passages)
            self.rows["flows"].append(
                {
                    "path": self.view.degrees(self.view.pixels(line)),
                    "colour": colours.rgba(colour, opacity),
                    "width": round(1 + (widest_px - 1) * (passages / max(most, 8)) ** 0.6, 1),
                    "tip": tip,
                }
            )

    def _add_tracks(self, legs: list[tracks.Leg]) -> list[Floats]:
        scene = self._scene
        drawn = tracks.side_by_side(legs, self.view, self.track_px, both_ways=not scene.shows_direction)
        for leg in drawn:
            colour = colours.rgba(scene.colours[leg.voyage.number])
            tip = _tip(tips.leg_tip(self._network, [leg.voyage, *leg.again], leg.index))
            self.rows["voyages"].append({"path": self.view.degrees(leg.line), "colour": colour, "tip": tip})
            for point, angle in tracks.arrows(leg) if scene.shows_direction else ():
                at = self.view.degrees(point[None])[0]
                arrow = {"at": at, "icon": "arrow", "angle": round(angle), "colour": colour}
                self.rows["arrows"].append(arrow)
        return [leg.line for leg in drawn]

    def _add_sources(self) -> None:
        scene, sources = self._scene, self._network.sources
        is_confetti = len(scene.journeys) > MOST_LANES and len(scene.ships) > _MOST_MINGLED
        for index, source in enumerate(sources):
            journeys, left_teu = scene.journeys.get(index, []), scene.left_sources.get(source.id)
            is_faded = bool(scene.focus) and not journeys
            if is_faded and left_teu is None and len(sources) > 200:
                continue
            colour = colours.IMPORT if source.is_import else colours.EXPORT
            if scene.is_plan:
                colour = scene.colour_of([journey.voyage for journey in journeys], self._ink)
                if is_confetti and any(journey.voyage for journey in journeys):
                    colour = colours.MUTED
            strength = 0.3 if is_faded else 1
            at, radius = self._sources_at[index], round(float(self._radii_px[index]), 1)
            is_true = self._places.is_schematic or bool(self._places.true_sources[index])
            tip = _tip(tips.source_tip(self._network, source, scene.parts.get(index, []), left_teu), is_true)
            row = {"at": at, "tip": tip}
            if source.is_import:
                paint = colours.rgba(colour, 0.7 * strength)
                self.rows["imports"].append(row | {"icon": "import", "size": 2.6 * radius, "colour": paint})
            else:
                fill, edge = colours.rgba(colour, 0.38 * strength), colours.rgba(colour, 0.85 * strength)
                self.rows["sources"].append(row | {"radius": radius, "colour": fill, "edge": edge})
            if left_teu is not None:
                self.rows["left"].append({"at": at, "radius": radius + 3})

    def _add_lanes(self) -> None:
        scene = self._scene
        every = [(index, journey) for index, journeys in scene.journeys.items() for journey in journeys]
        roads = [index for index, journey in every if journey.call is None]
        lanes = len(every) - len(roads)
        for index, (order, voyage, call) in every if lanes <= MOST_LANES else ():
            if voyage and call and (self._places.true_sources[index] or lanes <= _MOST_UNPLACED_LANES):
                path = [self._sources_at[index], self._ports_at[self._network.port_index[call.port.id]]]
                colour = colours.rgba(scene.colour_of([voyage], self._ink), 0.75 if lanes <= 40 else 0.3)
                tip = _tip(tips.lane_tip(order, call))
                self.rows["lanes"].append({"path": path, "colour": colour, "tip": tip})
        if len(roads) <= _MOST_ROADS or scene.focus.road:
            colour = colours.rgba(self._ink, 0.55 if scene.focus and len(roads) <= 40 else 0.3)
            for index in roads:
                dashes = tracks.dashes(self._sources_px[index], self._ports_px[HUB], 4000 // len(roads))
                self.rows["roads"] += [{"path": self.view.degrees(dash), "colour": colour} for dash in dashes]

    def _add_ports(self) -> None:
        scene = self._scene
        size_px = 11 if len(self._network.ports) <= 60 else 8
        for index, port in enumerate(self._network.ports):
            visits, left_teu = scene.visits.get(index, []), scene.left_ports.get(port.id, 0.0)
            is_idle = scene.is_plan and not visits and index != HUB
            colour = colours.MUTED if is_idle else self._ink
            if visits and not scene.is_traffic and len({scene.colours[v.number] for v, _ in visits}) == 1:
                colour = scene.colours[visits[0][0].number]
            is_true = self._places.is_schematic or bool(self._places.true_ports[index])
            self.rows["ports"].append(
                {
                    "at": self._ports_at[index],
                    "icon": "hub" if index == HUB else "idle" if is_idle else "port",
                    "size": 24 if index == HUB else size_px - 2 * is_idle,
                    "colour": colours.rgba(colour, 0.5 if is_idle and scene.focus else 1),
                    "tip": _tip(tips.port_tip(self._network, port, visits, left_teu), is_true),
                }
            )
            if not is_idle:
                rim = {"at": self._ports_at[index], "icon": "hub rim" if index == HUB else "port"}
                self.rows["rims"].append(rim | {"size": self.rows["ports"][index]["size"] + 3})
            if left_teu:
                self.rows["left"].append({"at": self._ports_at[index], "radius": 10})

    def _add_labels(self, busy_px: Floats) -> None:
        """The hub first, then badges, called ports, other ports and sources, as far as there is room."""
        scene, ports = self._scene, self._network.ports
        wanted = [index for index in range(1, len(ports)) if index in scene.visits or not scene.focus]
        wanted.sort(
            key=lambda at: (
                ports[at].id != scene.focus.port,
                -len(scene.visits.get(at, ())),
                -ports[at].import_teu,
            )
        )
        board = labels.Board(self._ports_px[[HUB, *wanted]], busy_px, self.view.size_px)
        hub_name = text.shortened(ports[HUB].label, _LONGEST_LABEL)
        board.cover(0, (11, 11))
        self._name(board, "hub name", HUB, hub_name, np.array([11.0, 11.0]))
        names = [text.shortened(ports[index].label, _LONGEST_LABEL) for index in wanted]
        for marker, index in enumerate(wanted, start=1):
            if badge := scene.badge(index):
                if board.cover(marker, (labels.width_px(badge) / 2 + 2, 8)):
                    paint = scene.colour_of([voyage for voyage, _ in scene.visits[index]], self._ink)
                    row = self.rows["ports"][index] | {"text": badge, "colour": colours.rgba(paint)}
                    self.rows["badges"].append(row)
                else:
                    names[marker - 1] = f"{badge} {names[marker - 1]}"
        for marker, index in enumerate(wanted, start=1):
            layer = "port names" if index in scene.visits or not scene.is_plan else "minor names"
            self._name(board, layer, index, names[marker - 1], board.half_size_px(marker))
        sources = list(scene.journeys) if scene.focus else range(len(self._network.sources))
        zooms = labels.ZOOMS if len(sources) <= 12 else labels.ZOOMS[2:]
        for index in sources if len(sources) <= 200 else ():
            name = text.shortened(self._network.sources[index].label, _LONGEST_LABEL)
            clear_px = np.full(2, self._radii_px[index])
            spot = board.place(self._sources_px[index], labels.width_px(name), clear_px, zooms)
            self._label("minor names", self._sources_at[index], name, spot)

    def _name(self, board: labels.Board, layer: str, port: int, name: str, clear_px: Floats) -> None:
        width = labels.width_px(name) * (1.3 if port == HUB else 1)
        most_called = 15 if layer == "minor names" else 60  # with more, the name waits for a closer zoom
        zooms = labels.ZOOMS if port == HUB or len(self._scene.visits) <= most_called else labels.ZOOMS[2:]
        spot = board.place(self._ports_px[port], width, clear_px, zooms)
        if port == HUB and not (spot and spot.zoom == 1):  # named even in a crowd, on the side with room
            is_east = self._ports_px[HUB, 0] > 0
            spot = labels.Spot(np.array([-14 if is_east else 14, 0]), "end" if is_east else "start", 1)
        self._label(layer, self._ports_at[port], name, spot)

    def _label(self, layer: str, at: list[float], name: str, spot: labels.Spot | None) -> None:
        if spot:
            offset = [round(spot.offset_px[0]), -round(spot.offset_px[1])]
            label = {"at": at, "text": _literal(name), "offset": offset, "anchor": spot.anchor}
            self.rows[layer].append(label | {"zoom": spot.zoom})
