"""One random draw of a week, and a plan that carries all of it. Every figure is an assumption."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

import numpy as np

from core.evaluate import evaluate
from core.generator.draw import HUB_TEU_PER_HOUR, START, Cells, port_places, scenario_name, source_places
from core.generator.recipe import Recipe
from core.geo.sphere import great_circle_km
from core.network import HUB, Network, build_network
from core.plan import Part, Plan, Voyage
from core.reasons.cargo import Cargo, cargo_left
from core.reasons.filling import fill
from core.scenario import Draft, Scenario
from core.scenario.parsing import parse_scenario

WEEK_H = 168
_COLUMNS = ("id", "capacity_teu", "capacity_tonnes", "speed_knots", "fixed_cost", "cost_per_nm", "hire_cost")
VESSELS: tuple[Cells, ...] = tuple(
    dict(zip(_COLUMNS, row, strict=True))
    for row in (
        ("V100", 100, 1500, 8, 1000, 40, 9000),
        ("V150", 150, 2200, 9, 1300, 52, 12_500),
        ("V200", 200, 2900, 10, 1600, 64, 15_500),
    )
)

_TEU_PER_SET = 900  # in the busier direction, for one vessel of each type
_SHORT_SHARE = 0.4
_DAY_PORT_SHARE = {"tight": 0.9, "normal": 0.5, "loose": 0.1}
_IMPORTS_LAND_H = (0, 26, 58, 84)
_CUT_OFFS_H = (66, 90, 114, 138, 162)
_NEAREST_PORTS = 5
_MOST_IN_A_REGION = 200
_LANE_PRICE = {"market": (60, 5), "study": (1.5, 0.12)}  # for a TEU, and for each of its kilometres
_ROAD_FACTOR, _TRUCK_KMH = 1.3, 45


def draw_week(recipe: Recipe, random: Random) -> Draft:
    """Takes the same random numbers whatever the costs, windows, road and fleet, so those vary one thing."""
    hub, *places = port_places(recipe, random)
    sources = [place | _booking(random) for place in islice(source_places(random), recipe.sources)]
    feeders = [place | _feeder(random) for place in places]
    calendar = [row for port in feeders for row in _hours(port["id"], recipe, random)]
    hub |= {"role": "hub", "teu_per_hour": HUB_TEU_PER_HOUR, "call_hours": 2, "close_h": WEEK_H}
    export_teu = sum(source["teu"] for source in sources if source["direction"] == "export")
    import_teu = sum(row.get("teu", 0) + row.get("import_teu", 0) for row in sources + feeders) - export_teu
    sets = max(export_teu, import_teu) / _TEU_PER_SET
    count = max(round(sets * _SHORT_SHARE) if recipe.short_fleet else math.ceil(sets), 1)
    return {
        "format": 2,
        "settings": {
            "name": scenario_name(recipe, hub["name"]),
            "start": START,
            "rules": "week",
            "direct_trucking": recipe.allows_road,
            "split_cost": 200,
        },
        "ports": [hub, *feeders],
        "sources": sources,
        "vessels": [vessel | {"count": count} for vessel in VESSELS],
        "trucking": list(_lanes(recipe, sources, [hub, *feeders])),
        "calendar": calendar,
    }


def with_week_witness(draft: Draft) -> tuple[Scenario, Plan]:
    """The draft, eased where the witness needs that: more vessels, or more time for a booking."""
    network = build_network(parse_scenario(draft))
    unlimited = replace(network, count=np.full(len(network.vessels), np.inf))
    empty = evaluate(unlimited, Plan())
    voyages: list[Voyage] = []
    trucked: list[Part] = []
    sailing: Counter[str] = Counter()
    for region in _regions(network, cargo_left(network, empty)):
        filled = fill(unlimited, empty, only=region)
        voyages += [replace(v, ship=sailing[v.vessel] + (v.ship or 1)) for v in filled.plan.voyages]
        trucked += filled.plan.trucked
        sailing.update(ship.vessel.id for ship in filled.ships)
    plan = Plan(tuple(voyages), tuple(trucked))
    if (schedule := evaluate(unlimited, plan)).left_teu:
        return with_week_witness(_eased(draft, set(schedule.source_left_teu)))
    vessels = [row | {"count": max(row["count"], sailing[row["id"]])} for row in draft["vessels"]]
    is_enough = vessels == draft["vessels"]
    return network.scenario if is_enough else parse_scenario(draft | {"vessels": vessels}), plan


def _regions(network: Network, cargo: list[Cargo]) -> Iterator[list[Cargo]]:
    """Cargo for the same ports, in lots that get vessels of their own, so that time grows only linearly."""

    def nearest_nm(one: Cargo) -> float:
        return float(network.nm[HUB, np.isfinite(one.port_cost)].min())

    by_road = [one for one in cargo if one.source is not None and network.can_truck[one.source]]
    by_barge = sorted(set(cargo) - set(by_road), key=lambda one: (nearest_nm(one), one.id))
    lots = math.ceil(len(by_barge) / _MOST_IN_A_REGION)
    yield from (
        by_barge[len(by_barge) * lot // lots : len(by_barge) * (lot + 1) // lots] for lot in range(lots)
    )
    yield by_road


def _eased(draft: Draft, left: set[str]) -> Draft:
    """Those bookings get the whole week. If that is no help, the ports work without a break."""
    whole_week = {"ready_h": 0, "deadline_h": WEEK_H}
    sources = [row | whole_week if row["id"] in left else row for row in draft["sources"]]
    return draft | ({"sources": sources} if sources != draft["sources"] else {"calendar": []})


def _booking(random: Random) -> Cells:
    teu = min(max(round(random.lognormvariate(math.log(22), 0.8)), 2), 240)
    tonnes, split_teu = teu * random.randint(6, 24), random.choice((0, 1, 2, 2))
    if not split_teu and (teu > VESSELS[0]["capacity_teu"] or tonnes > VESSELS[0]["capacity_tonnes"]):
        split_teu = 2
    if random.random() < 0.4:
        direction, ready_h = "import", random.choice(_IMPORTS_LAND_H)
        deadline_h = ready_h + random.randint(60, 96)
    else:
        direction, deadline_h = "export", random.choice(_CUT_OFFS_H)
        ready_h = max(deadline_h - random.randint(54, 90), 0)
    cargo = {"direction": direction, "teu": teu, "tonnes": tonnes, "split_teu": split_teu}
    return cargo | {"ready_h": ready_h, "deadline_h": deadline_h}


def _feeder(random: Random) -> Cells:
    cells = {
        "role": "feeder",
        "teu_per_hour": random.randint(25, 45),
        "call_hours": 1,
        "call_fee": random.randrange(300, 901, 50),
        "fee_per_teu": random.randrange(40, 81, 10),
    }
    if random.random() < 0.2:
        cells["max_vessel_teu"] = random.choice((100, 150))
    if random.random() < 0.4:
        empties = random.randint(20, 120)
        cells |= {"import_teu": empties, "import_tonnes": 2 * empties}
    return cells


def _hours(port: str, recipe: Recipe, random: Random) -> Iterator[Cells]:
    by_day, from_h, to_h = random.random(), random.choice((7, 8)), random.choice((18, 20, 22, 24))
    if by_day < _DAY_PORT_SHARE[recipe.windows]:
        yield {"port": port, "from_h": from_h, "to_h": to_h, "every_h": 24}
    if random.random() < 0.15:
        from_h = random.randint(24, 120)
        yield {"port": port, "from_h": from_h, "to_h": from_h + random.randint(8, 24), "closed": True}


def _lanes(recipe: Recipe, sources: list[Cells], ports: list[Cells]) -> Iterator[Cells]:
    """The hub's lane is always priced, so that allowing the road later has an effect."""
    base, per_km = _LANE_PRICE[recipe.costs]
    points = np.array([(port["lat"], port["lon"]) for port in ports])
    for source in sources:
        road_km = great_circle_km(np.array([source["lat"], source["lon"]]), points) * _ROAD_FACTOR
        for port in [*(road_km[1:].argsort(kind="stable")[:_NEAREST_PORTS] + 1), 0]:
            km = float(road_km[port])
            price, hours = round(base + per_km * km, 1), round(1 + km / _TRUCK_KMH, 1)
            yield {"source": source["id"], "port": ports[port]["id"], "cost_per_teu": price, "hours": hours}
