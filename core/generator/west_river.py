"""One made-up operator's week between Nansha and the West River ports. Every figure is an assumption."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from core.generator.draw import HUB_TEU_PER_HOUR, START, Cells
from core.generator.week import WEEK_H
from core.geo import delta
from core.scenario import Draft


class _Feeder(NamedTuple):
    id: str
    teu_per_hour: int
    call_fee: int
    fee_per_teu: int
    hours: tuple[int, int] | None = None  # of each day; None for round the clock
    max_vessel_teu: int | None = None
    empty_teu: int = 0


_FEEDERS = (
    _Feeder("CNROQ", 40, 600, 50, empty_teu=120),
    _Feeder("CNZSN", 40, 600, 55, empty_teu=60),
    _Feeder("CNXAO", 30, 450, 45, (8, 22), 120, 60),
    _Feeder("CNBIJ", 30, 500, 50, (8, 20), 120),
    _Feeder("CNLUU", 30, 450, 50, (8, 18)),
    _Feeder("CNFRT", 35, 550, 55, (7, 22), 160),
    _Feeder("CNJUJ", 35, 500, 45, (8, 18), empty_teu=50),
    _Feeder("CNGOM", 35, 500, 45),
    _Feeder("CNGSH", 30, 450, 50, (8, 18)),
    _Feeder("CNWIH", 35, 500, 50, empty_teu=40),
    _Feeder("CNXIN", 30, 550, 45, (8, 20)),
)

_BARGE_COLUMNS = ("capacity_teu", "capacity_tonnes", "speed_knots", "fixed_cost", "cost_per_nm", "hire_cost")
_BARGES = {
    ("Egret", "Heron"): (96, 1500, 8, 1000, 40, 9000),
    ("Kapok", "Lychee"): (150, 2200, 9, 1300, 52, 12_500),
    ("Banyan", "Camphor"): (200, 2900, 10, 1600, 64, 15_500),
}

# By day: when an export is ready and its ship's cut-off; when an import is off its ship and is due.
_EXPORT_H = {"Mon": (12, 20), "Wed": (8, 66), "Fri": (40, 108), "Sat": (80, 138), "Sun": (104, 162)}
_IMPORT_H = {"Mon": (0, 66), "Tue": (30, 114), "Thu": (78, 162)}

# Town, goods, tonnes a TEU, `split_teu`, and each day's booking in TEU.
_Shipper = tuple[str, str, int, int, dict[str, int]]
_EXPORTERS: tuple[_Shipper, ...] = (
    ("Ronggui", "air conditioners", 8, 2, {"Wed": 84, "Fri": 72, "Sun": 96}),
    ("Beijiao", "appliances", 7, 2, {"Wed": 60, "Fri": 48, "Sat": 64}),
    ("Lecong", "furniture", 6, 2, {"Fri": 44, "Sun": 38}),
    ("Longjiang", "sofas", 6, 2, {"Wed": 30, "Sat": 36}),
    ("Leliu", "hardware", 18, 1, {"Wed": 12, "Fri": 22}),
    ("Nanzhuang", "tiles", 24, 1, {"Wed": 40, "Sat": 55}),
    ("Xiqiao", "textiles", 10, 2, {"Fri": 26, "Sun": 20}),
    ("Yanghe", "sanitary ware", 16, 1, {"Fri": 34, "Sun": 28}),
    ("Xiaolan", "locks", 17, 1, {"Wed": 18, "Sat": 24}),
    ("Guzhen", "lighting", 6, 2, {"Mon": 36, "Fri": 30, "Sun": 36}),
    ("Nantou", "televisions", 7, 2, {"Wed": 36, "Sat": 42}),
    ("Minzhong", "garments", 8, 0, {"Fri": 14, "Sun": 18}),
    ("Tangxia (Jiangmen)", "motorcycles", 9, 2, {"Wed": 28, "Sat": 34}),
    ("Shaping", "printed books", 15, 0, {"Fri": 16}),
    ("Huicheng", "sauces", 20, 1, {"Fri": 25, "Sun": 30}),
)
_IMPORTERS: tuple[_Shipper, ...] = (
    ("Ronggui", "copper", 22, 1, {"Mon": 24, "Thu": 30}),
    ("Beijiao", "plastics", 18, 1, {"Mon": 40, "Thu": 36}),
    ("Lecong", "steel coil", 24, 1, {"Tue": 45}),
    ("Longjiang", "timber", 13, 2, {"Mon": 56, "Tue": 40, "Thu": 62}),
    ("Xiqiao", "cotton", 11, 2, {"Tue": 30}),
    ("Yanghe", "kaolin", 23, 1, {"Tue": 28, "Thu": 22}),
    ("Nantou", "panels", 9, 2, {"Mon": 26, "Thu": 32}),
    ("Minzhong", "machinery", 14, 0, {"Tue": 10}),
    ("Duruan", "resin", 19, 1, {"Mon": 20, "Thu": 18}),
    ("Shuangshui", "paper pulp", 13, 2, {"Tue": 64, "Thu": 48}),
)


def west_river_week() -> Draft:
    """Sailing and trucking are left to be derived, so that edits to positions take effect."""
    hub = {"role": "hub", "teu_per_hour": HUB_TEU_PER_HOUR, "call_hours": 4, "close_h": WEEK_H}
    return {
        "format": 2,
        "settings": {
            "start": START,
            "rules": "week",
            "direct_trucking": True,
            "split_cost": 200,
            "truck_cost_per_teu_km": 7,
        },
        "ports": [_place("CNNSA") | hub, *map(_feeder, _FEEDERS)],
        "sources": [*_bookings("export", _EXPORTERS, _EXPORT_H), *_bookings("import", _IMPORTERS, _IMPORT_H)],
        "vessels": [
            {"id": name, "count": 1, **dict(zip(_BARGE_COLUMNS, figures, strict=True))}
            for names, figures in _BARGES.items()
            for name in names
        ],
        "calendar": [
            {"port": port.id, "from_h": port.hours[0], "to_h": port.hours[1], "every_h": 24}
            for port in _FEEDERS
            if port.hours
        ],
    }


def _place(port_id: str) -> Cells:
    port = next(port for port in delta.ports() if port.id == port_id)
    return {"id": port.id, "name": port.name, "lat": port.lat, "lon": port.lon}


def _feeder(port: _Feeder) -> Cells:
    cells = {
        "role": "feeder",
        "call_hours": 1,
        "import_teu": port.empty_teu,
        "import_tonnes": 2 * port.empty_teu,
    }
    given = ("teu_per_hour", "call_fee", "fee_per_teu", "max_vessel_teu")
    return _place(port.id) | cells | {column: getattr(port, column) for column in given}


def _bookings(
    direction: str, shippers: tuple[_Shipper, ...], times_h: dict[str, tuple[int, int]]
) -> Iterator[Cells]:
    towns, numbers = {town.name: town for town in delta.towns()}, count(1)
    for town, goods, tonnes_per_teu, split_teu, days in shippers:
        for day, teu in days.items():
            yield {
                "id": f"{direction[:2].upper()}{next(numbers):02}",
                "name": f"{town.partition(' (')[0]} {goods} ({day})",
                "lat": towns[town].lat,
                "lon": towns[town].lon,
                "direction": direction,
                "teu": teu,
                "tonnes": teu * tonnes_per_teu,
                "split_teu": split_teu,
                "ready_h": times_h[day][0],
                "deadline_h": times_h[day][1],
            }
