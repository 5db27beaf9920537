"""The key under the map, as HTML."""

from html import escape

from core import words
from core.geo import delta
from core.schedule import Schedule
from pages.parts import colours, text
from pages.parts.map.marks import SOURCE
from pages.parts.map.places import Places

_MOST_VOYAGES = 20


def legend(schedule: Schedule | None, focus: tuple[int, ...], with_voyages: bool) -> str:
    keys = [_key("hub", "Hub")]
    if schedule is None:
        keys += [_key("port", "Feeder port"), _key("source", "Source, sized by TEU", SOURCE)]
        return _row(keys)
    voyages = [voyage for voyage in schedule.voyages if not focus or voyage.number in focus]
    number = voyages[0].number if voyages else 1
    keys += [
        f"<span>{badge(number, f'{number}.1')} Voyage {number}, call 1</span>",
        _key("idle", "Other port" if focus else "Not called", colours.MUTED),
        _key("source", "Source, sized by TEU", colours.MUTED),
        _key("lane", "Trucking", colours.MUTED),
    ]
    if schedule.left_ports or schedule.left_sources:
        keys.append(_key("left", "Left behind", colours.BAD))
    if not with_voyages:
        return _row(keys)
    names = [
        f"<span>{badge(voyage.number)} {escape(text.shortened(voyage.vessel.id, 16))}</span>"
        for voyage in voyages[:_MOST_VOYAGES]
    ]
    if more := voyages[_MOST_VOYAGES:]:
        names.append(f"<span>and {words.count(len(more), 'more voyage')}</span>")
    return _row(names) + _row(keys)


def small_print(places: Places, streets: bool) -> str:
    """What is not to scale, and whose the geography is."""
    notes = []
    ports, sources = int((~places.true_ports).sum()), int((~places.true_sources).sum())
    if places.is_schematic:
        notes.append("Schematic: ports are spaced by sailing distance. Give them positions for a map.")
    elif ports or sources:
        counts = [
            words.count(amount, noun) for amount, noun in ((ports, "port"), (sources, "source")) if amount
        ]
        notes.append(f"No position for {words.listing(counts)}: placed by distances and lanes.")
    if places.in_delta:
        notes.append(delta.CREDIT)
    if streets:
        notes.append("Street map © CARTO, © OpenStreetMap contributors; it needs the internet.")
    return f'<div class="fp-small">{escape(" ".join(notes))}</div>'


def badge(number: int, label: str | None = None) -> str:
    """A voyage's number on its colour."""
    return f'<b class="fp-badge" style="background:{colours.voyage(number)}">{label or number}</b>'


def _key(shape: str, label: str, colour: str = "inherit") -> str:
    return f'<span><i class="fp-{shape}" style="color:{colour}"></i> {label}</span>'


def _row(keys: list[str]) -> str:
    return f'<div class="fp-legend">{"".join(keys)}</div>'
