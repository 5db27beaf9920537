"""The key under the map, as HTML."""

from collections.abc import Iterator, Sequence
from html import escape

from core.geo import delta
from core.language import _, plural, words
from core.network import Network
from core.plan.schedule import Schedule
from pages.parts import colours, text
from pages.parts.focus import Focus, vessel_name
from pages.parts.map.ground.places import Places
from pages.parts.map.ground.streets import CREDIT as STREETS_CREDIT
from pages.parts.map.ground.water import SEAS_CREDIT
from pages.parts.map.scene import MOST_LANES, Scene

_MOST_VESSELS = 20


def symbols(shown: Sequence[tuple[Network, Schedule | None, Focus]]) -> str:
    """For the maps of these plans or networks: only the marks that they have."""
    scenes, networks = [Scene(*each) for each in shown], [each[0] for each in shown]
    directions = {source.direction for network in networks for source in network.sources}
    journeys = [journey for scene in scenes for parts in scene.journeys.values() for journey in parts]
    scene, keys = scenes[-1], [_key("hub", _("Hub"))]
    if any("." in scene.badge(port) for port in scene.visits):
        number = scene.voyages[0].number
        meaning = _("Voyage {number}, call 1", number=number)
        keys.append(f"<span>{badge(f'{number}.1', scene.colours[number])} {meaning}</span>")
    else:
        keys.append(_key("port", _("Called") if scene.is_plan else _("Feeder port")))
    if any(
        each.is_plan and len(each.visits) < len(network.ports) - 1
        for each, network in zip(scenes, networks, strict=True)
    ):
        keys.append(_key("idle", _("Other port") if scene.focus else _("Not called"), colours.MUTED))
    if any(scene.is_traffic for scene in scenes):
        keys.append(_key("flow", _("Traffic"), colours.ACCENT))
    if "export" in directions:
        label = _("Export") if "import" in directions else _("Source, sized by TEU")
        keys.append(_key("source", label, colours.MUTED if scene.is_plan else colours.EXPORT))
    if "import" in directions:
        keys.append(
            _key("import", _("Import, sized by TEU"), colours.MUTED if scene.is_plan else colours.IMPORT)
        )
    if 0 < sum(journey.call is not None for journey in journeys) <= MOST_LANES * len(scenes):
        keys.append(_key("lane", _("Trucking"), colours.MUTED))
    if any(journey.call is None for journey in journeys):
        keys.append(f'<span><i class="fp-source"></i><i class="fp-road"></i> {_("By road")}</span>')
    if any(scene.left_ports or scene.left_sources for scene in scenes):
        keys.append(_key("left", _("Left behind"), colours.BAD))
    return _row(keys)


def vessel_keys(network: Network, schedule: Schedule, focus: Focus) -> str:
    """Each vessel's colour: on its voyage's number in a round, and beside its name in a week."""
    scene = Scene(network, schedule, focus)
    if scene.is_traffic:
        return ""
    names = []
    for voyage in {voyage.ship_label: voyage for voyage in scene.voyages}.values():
        name, colour = escape(text.shortened(vessel_name(network, voyage), 20)), scene.colours[voyage.number]
        in_round = f"<span>{badge(str(voyage.number), colour)} {name}</span>"
        names.append(in_round if network.is_round else _key("flow", name, colour))
    if more := names[_MOST_VESSELS:]:
        rest = plural("and {count:,} more vessel", "and {count:,} more vessels", len(more))
        names[_MOST_VESSELS:] = [f"<span>{rest}</span>"]
    if scene.faded and scene.voyages:
        share = _("({shown:,} of {count:,} voyages)", shown=len(scene.voyages), count=len(schedule.voyages))
        names.append(f"<span>{share}</span>")
    return _row(names)


def small_print(drawn: Sequence[Places], streets: bool) -> str:
    """How to zoom, what is not to scale, and whose the geography is."""
    notes = [_("Ctrl + scroll to zoom."), *dict.fromkeys(note for places in drawn for note in _notes(places))]
    if streets:
        notes.append(STREETS_CREDIT)
    return f'<div class="fp-small">{escape(words.sentences(notes))}</div>'


def _notes(places: Places) -> Iterator[str]:
    unplaced = text.places(int((~places.true_ports).sum()), int((~places.true_sources).sum()))
    if places.is_schematic:
        yield _("Schematic: ports are spaced by sailing distance. Give them positions for a map.")
    elif unplaced:
        yield _("No position for {places}: placed by distances and lanes.", places=unplaced)
    if places.in_delta:
        yield f"{delta.CREDIT} · {SEAS_CREDIT}"
    elif not places.is_schematic:
        yield _("Courses are only sketched. {credit}.", credit=SEAS_CREDIT)


def badge(label: str, colour: str) -> str:
    return f'<b class="fp-badge" style="background:{colour}">{label}</b>'


def _key(shape: str, label: str, colour: str = "inherit") -> str:
    return f'<span><i class="fp-{shape}" style="color:{colour}"></i> {label}</span>'


def _row(keys: list[str]) -> str:
    return f'<div class="fp-legend">{"".join(keys)}</div>'
