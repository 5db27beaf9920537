"""The key under the map, as HTML."""

from collections.abc import Iterator, Sequence
from html import escape

from core import words
from core.geo import delta
from core.schedule import Schedule
from pages.parts import colours, text
from pages.parts.map.marks import SOURCE
from pages.parts.map.places import Places
from pages.parts.map.streets import CREDIT as STREETS_CREDIT

_MOST_VOYAGES = 20


def symbols(schedules: Sequence[Schedule], focus: tuple[int, ...]) -> str:
    """For the maps of these plans or, with none, of a network."""
    keys = [_key("hub", "Hub")]
    if not schedules:
        return _row([*keys, _key("port", "Feeder port"), _key("source", "Source, sized by TEU", SOURCE)])
    number = focus[0] if focus else 1
    keys += [
        f"<span>{badge(number, f'{number}.1')} Voyage {number}, call 1</span>",
        _key("idle", "Other port" if focus else "Not called", colours.MUTED),
        _key("source", "Source, sized by TEU", colours.MUTED),
        _key("lane", "Trucking", colours.MUTED),
    ]
    if any(schedule.left_ports or schedule.left_sources for schedule in schedules):
        keys.append(_key("left", "Left behind", colours.BAD))
    return _row(keys)


def voyage_keys(schedule: Schedule, focus: tuple[int, ...]) -> str:
    voyages = [voyage for voyage in schedule.voyages if not focus or voyage.number in focus]
    names = [
        f"<span>{badge(voyage.number)} {escape(text.shortened(voyage.vessel.id, 16))}</span>"
        for voyage in voyages[:_MOST_VOYAGES]
    ]
    if more := voyages[_MOST_VOYAGES:]:
        names.append(f"<span>and {words.count(len(more), 'more voyage')}</span>")
    if len(voyages) < len(schedule.voyages):
        names.append(f"<span>({len(voyages):,} of {len(schedule.voyages):,} voyages)</span>")
    return _row(names)


def small_print(drawn: Sequence[Places], streets: bool) -> str:
    """How to zoom, what is not to scale, and whose the geography is."""
    notes = ["Ctrl + scroll to zoom.", *dict.fromkeys(note for places in drawn for note in _notes(places))]
    if streets:
        notes.append(STREETS_CREDIT)
    return f'<div class="fp-small">{escape(" ".join(notes))}</div>'


def _notes(places: Places) -> Iterator[str]:
    unplaced = {"port": int((~places.true_ports).sum()), "source": int((~places.true_sources).sum())}
    if places.is_schematic:
        yield "Schematic: ports are spaced by sailing distance. Give them positions for a map."
    elif counts := [words.count(amount, noun) for noun, amount in unplaced.items() if amount]:
        yield f"No position for {words.listing(counts)}: placed by distances and lanes."
    if places.in_delta:
        yield delta.CREDIT


def badge(number: int, label: str | None = None) -> str:
    """A voyage's number on its colour."""
    return f'<b class="fp-badge" style="background:{colours.voyage(number)}">{label or number}</b>'


def _key(shape: str, label: str, colour: str = "inherit") -> str:
    return f'<span><i class="fp-{shape}" style="color:{colour}"></i> {label}</span>'


def _row(keys: list[str]) -> str:
    return f'<div class="fp-legend">{"".join(keys)}</div>'
