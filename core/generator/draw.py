"""One random draw of a recipe. TEU ranges and vessel sizes are the study's; the rest are assumptions."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import islice, pairwise
from random import Random
from typing import Any

import numpy as np

from core.generator.recipe import Recipe, find_hub, hubs
from core.geo import delta
from core.geo.sphere import Position, great_circle_km
from core.scenario import Draft

START = "2027-03-01T00:00:00"  # a Monday
SOURCE_TEU = (10, 45)
IMPORT_TEU = (15, 55)
DEADLINE_H = (48, 96)
OPEN_H = (0, 30)
READY_H = (2, 18)
WINDOW_HOURS = {"tight": (4, 12), "normal": (8, 24), "loose": (16, 48)}
TRUCK_COST_PER_TEU_KM = {"market": 5, "study": 0.12}
HUB_TEU_PER_HOUR = 60
VESSELS: tuple[dict[str, Any], ...] = (
    {"id": "V100", "capacity_teu": 100, "speed_knots": 8, "fixed_cost": 3000, "cost_per_nm": 45},
    {"id": "V150", "capacity_teu": 150, "speed_knots": 9, "fixed_cost": 4200, "cost_per_nm": 60},
    {"id": "V200", "capacity_teu": 200, "speed_knots": 10, "fixed_cost": 5300, "cost_per_nm": 74},
)

_USUAL_HUBS = ("CNNSA", "CNSHK", "HKHKG")
_PORTS_PER_VESSEL = {"V150": 3.75, "V200": 6}  # the market fleet; the smallest type is never short
_MARKET_COLUMNS = ("call_hours", "call_fee", "max_vessel_teu", "ready_h")
_TOWN_SPREAD_DEGREES = 0.02

Cells = dict[str, Any]


def draw(recipe: Recipe, random: Random) -> Draft:
    """Takes the same random numbers whatever the costs, hub and windows, so those vary one thing."""
    # Imported here, since scipy is slow to load and a recipe alone does not need it.
    from core.geo.waterways import waterways_between

    places = port_places(recipe, random)
    from_hub_nm = waterways_between(tuple((place["lat"], place["lon"]) for place in places)).nm[0]
    feeders = [
        place | _feeder(recipe, float(nm), random)
        for place, nm in zip(places[1:], from_hub_nm[1:], strict=True)
    ]
    sources = list(islice(_sources(random), recipe.sources))
    vessels = [dict(vessel) for vessel in VESSELS]
    if recipe.costs == "market":
        for vessel in vessels:
            if vessel["id"] in _PORTS_PER_VESSEL:
                vessel["count"] = max(int(recipe.ports / _PORTS_PER_VESSEL[vessel["id"]]), 1)
    else:
        for row in (*feeders, *sources):
            for column in _MARKET_COLUMNS:
                row.pop(column, None)
    return {
        "format": 1,
        "settings": {
            "name": scenario_name(recipe, places[0]["name"]),
            "start": START,
            "truck_cost_per_teu_km": TRUCK_COST_PER_TEU_KM[recipe.costs],
        },
        "ports": [places[0] | {"role": "hub", "teu_per_hour": HUB_TEU_PER_HOUR}, *feeders],
        "sources": sources,
        "vessels": vessels,
    }


def port_places(recipe: Recipe, random: Random) -> list[Cells]:
    """The hub first."""
    usual_hub = random.choice(_USUAL_HUBS)
    hub = find_hub(recipe.hub or usual_hub)
    assert hub is not None
    return [_cells(hub), *islice(_feeder_places(hub, random), recipe.ports - 1)]


def source_places(random: Random) -> Iterator[Cells]:
    """Every town has a source before any has a second."""
    number = 0
    while True:
        for town in random.sample(delta.towns(), len(delta.towns())):
            number += 1
            north, east = (random.uniform(-1, 1) * _TOWN_SPREAD_DEGREES for _ in range(2))
            lat, lon = round(town.lat + north, 4), round(town.lon + east, 4)
            yield {"id": f"S{number}", "name": f"{town.name} {number}", "lat": lat, "lon": lon}


def scenario_name(recipe: Recipe, hub: str) -> str:
    """English, as it is stored. `core.language.names` knows this form, and shows it in Chinese."""
    parts = [f"{hub} week" if recipe.rules == "week" else hub]
    parts += [f"{recipe.ports} ports", f"{recipe.sources} sources"]
    parts += ["short fleet"] if recipe.short_fleet else ["with the road"] if recipe.road else []
    parts += ["study costs"] if recipe.costs == "study" else []
    parts += [f"{recipe.windows} windows"] if recipe.windows != "normal" else []
    return ", ".join([*parts, f"seed {recipe.seed}"])


def _cells(place: delta.KnownPlace) -> Cells:
    return {"id": place.id, "name": place.name, "lat": place.lat, "lon": place.lon}


def _feeder_places(hub: delta.KnownPlace, random: Random) -> Iterator[Cells]:
    """The delta's feeder ports in random order, then its other hubs, then made-up wharves."""
    feeders = [port for port in delta.ports() if not port.is_hub]
    random.shuffle(feeders)
    yield from map(_cells, [*feeders, *(other for other in hubs() if other != hub)])
    reaches, lengths_km = _river_reaches()
    number = 0
    while True:
        number += 1
        (lat, lon), (end_lat, end_lon) = random.choices(reaches, lengths_km)[0]
        share = random.random()
        lat, lon = round(lat + share * (end_lat - lat), 4), round(lon + share * (end_lon - lon), 4)
        yield {"id": f"W{number}", "name": f"Wharf {number}", "lat": lat, "lon": lon}


@cache
def _river_reaches() -> tuple[list[tuple[Position, Position]], list[float]]:
    """Rivers only: a wharf on a sea channel would stand in open water."""
    rivers = (feature for feature in delta.channels()["features"] if feature["properties"]["traced"])
    lines = ([(lat, lon) for lon, lat in river["geometry"]["coordinates"]] for river in rivers)
    reaches = [reach for line in lines for reach in pairwise(line)]
    ends = np.array(reaches)
    return reaches, great_circle_km(ends[:, 0], ends[:, 1]).tolist()


def _feeder(recipe: Recipe, from_hub_nm: float, random: Random) -> Cells:
    import_teu = random.randint(*IMPORT_TEU) * (random.random() >= 0.2)
    open_h = random.randint(*OPEN_H)
    shortest, longest = WINDOW_HOURS[recipe.windows]
    window_hours = round(random.uniform(shortest, longest))
    direct_h = import_teu / HUB_TEU_PER_HOUR + from_hub_nm / min(v["speed_knots"] for v in VESSELS)
    cells = {
        "role": "feeder",
        "import_teu": import_teu,
        "open_h": open_h,
        "close_h": max(open_h + window_hours, math.ceil(direct_h + 0.5)),
        "teu_per_hour": random.randint(20, 40),
        "call_hours": 0.5,
        "call_fee": random.randrange(300, 901, 50),
    }
    if random.random() < 0.2:
        cells["max_vessel_teu"] = random.choice((100, 150))
    return cells


def _sources(random: Random) -> Iterator[Cells]:
    for place in source_places(random):
        cells = place | {"teu": random.randint(*SOURCE_TEU), "deadline_h": random.randint(*DEADLINE_H)}
        if random.random() < 0.3:
            cells["ready_h"] = random.randint(*READY_H)
        yield cells
