"""Ids, positions and references."""

from functools import partial
from statistics import median

from core.files.reading.draft.cells import NO_VALUE
from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken
from core.files.reading.tables.table import REPORTED, Table
from core.files.reading.values.folding import fold
from core.files.reading.values.lookup import Lookup, delta_port
from core.language import _, words
from core.language.names import place_name
from core.scenario import Draft
from core.scenario.columns import COLUMNS

# In degrees: a network is about this wide, and a place this far from the rest is a slip.
_NEAR, _FAR = 5, 15


def lookup(draft: Draft, table: str) -> Lookup:
    rows = [(row.get("id"), row.get("name")) for row in draft[table]]
    texts = ((id_, name if isinstance(name, str) else "") for id_, name in rows if isinstance(id_, str))
    return Lookup(texts, ports=table == "ports")


def names_as_ids(draft: Draft, table: Table, log: Log) -> None:
    for row in draft[table.name]:
        if "id" not in row and "name" in row:
            row["id"] = row["name"] if isinstance(row["name"], str) else REPORTED
            log.note(_("In {place}, a row with no id has its name as its id.", place=table.label))


def place_delta_ports(draft: Draft, log: Log) -> None:
    centre, found = _centre(draft), []
    for port in draft["ports"]:
        texts = [text for text in (port.get("id"), port.get("name")) if isinstance(text, str)]
        known = None if "lat" in port or "lon" in port else next(filter(None, map(delta_port, texts)), None)
        # There is a Taiping in Malaysia too.
        if known and (centre is None or _apart((known.lat, known.lon), centre) < _NEAR):
            found.append((port, known, texts[-1]))
    if centre is None and draft["sailing"] and 2 * len(found) <= len(draft["ports"]):
        return  # a schematic network, with its own distances, that shares a name or two with the delta
    for port, known, label in found:
        port |= {"lat": known.lat, "lon": known.lon}
        name = place_name(known.id, known.name)
        shown = label if fold(label) == fold(name) else _("{written} ({name})", written=label, name=name)
        log.note_among(_placed_from_list, shown)


def _placed_from_list(ports: str) -> str:
    return _("Positions came from the built-in list of delta ports for {ports}.", ports=ports)


def check_swapped_positions(draft: Draft, table: Table) -> None:
    """One fault that says so, also where the swapped latitude is within 90 degrees."""
    centre = _centre(draft)
    for row in draft[table.name]:
        if position := _position(row):
            lat, lon = position
            stray = centre and _apart((lon, lat), centre) < 1 and _apart(position, centre) > _FAR
            if stray or (90 < abs(lat) <= 180 and abs(lon) <= 90):
                row["lat"] = Broken(
                    _("latitude {lat:g} and longitude {lon:g} seem to be swapped", lat=lat, lon=lon)
                )


def _position(row: dict[str, object]) -> tuple[float, float] | None:
    lat, lon = row.get("lat"), row.get("lon")
    if isinstance(lat, int | float) and isinstance(lon, int | float) and abs(lat) <= 360 >= abs(lon):
        return lat, lon
    return None


def _centre(draft: Draft) -> tuple[float, float] | None:
    rows = (*draft["ports"], *draft["sources"])
    positions = [position for position in map(_position, rows) if position and abs(position[0]) <= 90]
    return (median(p[0] for p in positions), median(p[1] for p in positions)) if positions else None


def _apart(a: tuple[float, float], b: tuple[float, float]) -> float:
    return max(abs(a[0] - b[0]), abs(a[1] - b[1]))


def resolve_references(draft: Draft, table: Table, lookups: dict[str, Lookup], log: Log) -> None:
    """What cannot be found is left for validation, which suggests the nearest."""
    for name, column in COLUMNS[table.name].items():
        if (target := column.refers_to) is None:
            continue
        names, example = lookups[target], ""
        found: dict[str, list[str]] = {}
        for row in draft[table.name]:
            if not isinstance(text := row.get(name), str) or text in names.ids:
                continue
            ids = found[text] = found[text] if text in found else names.find(text)
            if len(ids) == 1:
                row[name] = ids[0]
                example = example or _("{text} for {id}", text=quoted(text), id=ids[0])
            elif ids:
                row[name] = _ambiguous(text, ids, target)
            elif not column.required and fold(text) in NO_VALUE:
                del row[name]
                log.note(
                    _(
                        "In {place}, {text} was read as blank: {meaning}.",
                        place=table.label,
                        text=quoted(text),
                        meaning=column.blank,
                    )
                )
        if example:
            log.note_among(partial(_matched_by_name, table.label, target), example)


def _ambiguous(text: str, ids: list[str], table: str) -> Broken:
    facts = {"text": quoted(text), "ids": words.alternatives(ids[:5])}
    if table == "ports":
        return Broken(_("{text} could be {ids}: use the port's id", **facts))
    return Broken(_("{text} could be {ids}: use the source's id", **facts))


def _matched_by_name(place: str, table: str, examples: str) -> str:
    if table == "ports":
        return _(
            "In {place}, ports were matched by name, such as {examples}.", place=place, examples=examples
        )
    return _("In {place}, sources were matched by name, such as {examples}.", place=place, examples=examples)


def drop_rows_of_the_struck(
    draft: Draft, tables: dict[str, Table], lookups: dict[str, Lookup], log: Log
) -> None:
    """The distances, prices and hours of a port or source that is struck through go with it."""
    gone = {name: tables[name].left_out - lookups[name].ids - {""} for name in lookups if name in tables}
    for name in ("sailing", "trucking", "calendar") if any(gone.values()) else ():
        references = {c.name: gone.get(c.refers_to, ()) for c in COLUMNS[name].values() if c.refers_to}
        rows = draft[name] if name in tables else []
        kept = [
            at for at, row in enumerate(rows) if not any(row.get(c) in ids for c, ids in references.items())
        ]
        if len(kept) < len(rows):
            draft[name], tables[name] = [rows[at] for at in kept], tables[name].only(kept)
            log.note(
                _(
                    "In {place}, what belongs to a row that is struck through was left out.",
                    place=tables[name].label,
                )
            )
