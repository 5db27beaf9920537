"""A new booking from a place, a size and a date."""

from dataclasses import dataclass
from itertools import count
from typing import Literal

from core.errors import InputError
from core.geo import delta
from core.geo.sphere import as_points, great_circle_km
from core.language import ENGLISH, _, in_language, lazy
from core.language.names import known_place
from core.language.text import plain
from core.scenario import Draft
from core.scenario.columns import LARGEST_NUMBER
from core.whatif.editing.cells import Cells, changed, is_hub, labels, position, rows_of, with_rows
from core.whatif.editing.grammar import NOUNS, remarked
from core.whatif.editing.tables import TableEdit, edit_table

_NEAR_KM = 400  # of the hub, for a place of the built-in list to be offered
_KINDS = {"town": lazy("town", "kind of place"), "port": NOUNS["ports"], "source": NOUNS["sources"]}


@dataclass(frozen=True)
class Place:
    kind: Literal["town", "port", "source"]
    name: str
    name_zh: str = ""
    position: tuple[float, float] | None = None
    id: str | None = None  # of the scenario's own port or source

    @property
    def label(self) -> str:
        """With both names, so that either can be typed."""
        return remarked(f"{self.name} {self.name_zh}".strip(), _KINDS[self.kind])


@dataclass(frozen=True)
class Booking:
    place: Place
    teu: float
    due_h: float | None
    direction: Literal["export", "import"] = "export"
    ready_h: float | None = None
    box_teu: int = 1  # 2 for 40 ft boxes, which a week may not split further
    name: str | None = None


def places(draft: Draft) -> list[Place]:
    """The delta's towns and ports near the hub, the scenario's feeder ports, and where its sources are."""
    ports, sources = rows_of(draft, "ports"), rows_of(draft, "sources")
    hub = position(next(filter(is_hub, ports), {}))
    chinese = {key: known.name_zh for known in delta.ports() for key in (known.id, known.name)}
    names = {id_: in_language(ENGLISH, name) for id_, name in labels(ports).items()}
    own = [
        Place("port", names[id_], chinese.get(id_) or chinese.get(names[id_], ""), position(row), id_)
        for row in ports
        if (id_ := row.get("id")) and not is_hub(row)
    ]
    taken = {*names, *names.values()}
    known = [Place("town", town.name, town.name_zh, (town.lat, town.lon)) for town in delta.towns()]
    known += [
        Place("port", port.name, port.name_zh, (port.lat, port.lon))
        for port in delta.ports()
        if not {port.id, port.name} & taken
    ]
    km = great_circle_km(as_points([hub])[0], as_points(place.position for place in known))
    near = [place for place, apart in zip(known, km.tolist(), strict=True) if apart <= _NEAR_KM]
    names = labels(sources)
    shippers = [
        Place("source", in_language(ENGLISH, name), _chinese(name), position(row), row["id"])
        for row in sources
        if (name := names.get(row.get("id", "")))
    ]
    return sorted([*near, *own], key=lambda place: place.name.casefold()) + shippers


def _chinese(name: str) -> str:
    """Nothing for a name that the planner typed."""
    chinese = in_language("zh", name)
    return "" if chinese == in_language(ENGLISH, name) else chinese


def find_places(draft: Draft, text: str) -> list[Place]:
    """Those of this English or Chinese name, or else those with it in their names."""
    wanted = "".join(text.casefold().split())
    named = [
        (place, {"".join(n.casefold().split()) for n in (place.name, place.name_zh)})
        for place in places(draft)
    ]
    exact = [place for place, names in named if wanted and wanted in names]
    return exact or [place for place, names in named if wanted and any(wanted in name for name in names)]


def add_booking(draft: Draft, booking: Booking) -> Draft:
    """At another source it takes that one's lanes and pin. At a port it needs no lorry."""
    place = booking.place
    if not 0 < booking.teu <= LARGEST_NUMBER:
        raise InputError(_("A booking needs at least one box"))
    if any(hour is not None and hour < 0 for hour in (booking.due_h, booking.ready_h)):
        raise InputError(_("That date is before the scenario starts"))
    if booking.due_h is not None and booking.due_h <= (booking.ready_h or 0):
        raise InputError(_("A booking must be due after it is ready, and after the scenario starts"))
    sources = rows_of(draft, "sources")
    taken = {text for row in sources for text in (row.get("id"), row.get("name"))}
    where = known_place(place.name, place.name_zh or place.name)
    # The id stands in for a name, and like a typed one it stays in the language that it was given in.
    ids = (plain(_("{place} booking {number}", place=where, number=number)) for number in count(1))
    id_ = next(id_ for id_ in ids if id_ not in taken)
    lat, lon = place.position or (None, None)
    is_week = rows_of(draft, "settings")[0].get("rules") == "week"
    row: Cells = {
        "id": id_, "name": (booking.name or "").strip(), "lat": lat, "lon": lon, "teu": booking.teu,
        "deadline_h": booking.due_h, "ready_h": booking.ready_h,
        "direction": "import" if booking.direction == "import" else None,
        "split_teu": booking.box_teu if is_week and booking.box_teu > 1 else None,
    }  # fmt: skip
    lanes = rows_of(draft, "trucking")
    if place.kind == "source":
        row["port"] = next((one.get("port") for one in sources if one.get("id") == place.id), None)
        lanes += [changed(lane, {"source": id_}) for lane in lanes if lane.get("source") == place.id]
    elif place.id and (place.position is None or lanes):
        lanes.append({"source": id_, "port": place.id, "cost_per_teu": 0})
    return edit_table(with_rows(draft, "trucking", lanes), TableEdit("sources", added=[row]))
