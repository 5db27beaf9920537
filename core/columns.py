"""The one declaration of each column. Validation, files, editors and the docs derive from it.

Hours count from `Settings.start`. A blank cell takes the default, and a row remembers which of its
cells were blank, so that it is written back as it came.
"""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

# A `time` is a moment, stored as hours from the start; `hours` is a length of time.
Kind = Literal["id", "text", "role", "number", "money", "count", "time", "hours", "flag", "date"]

# Far above any real figure, and low enough that sums stay exact for the solvers.
LARGEST_NUMBER = 1e9
NUMERIC_KINDS = ("number", "money", "count", "time", "hours")
_LEG_HEADERS = {"origin": "from", "destination": "to"}


@dataclass(frozen=True)
class Column:
    kind: Kind
    title: str
    help: str
    unit: str = ""
    default: Any = None
    required: bool = False
    blank: str = ""  # what a blank cell means, in words
    low: float = 0
    high: float = LARGEST_NUMBER
    positive: bool = False  # zero itself is refused
    refers_to: str | None = None  # the table whose ids this column holds
    spellings: tuple[str, ...] = ()  # headers that mean this column, besides its name and title
    name: str = ""


def _column(kind: Kind, title: str, help: str, spellings: str = "", **details: Any) -> Any:
    column = Column(kind, title, help, spellings=tuple(filter(None, spellings.split("|"))), **details)
    limits: dict[str, Any] = {}
    if kind in NUMERIC_KINDS:
        limits = {"gt" if column.positive else "ge": column.low, "le": column.high}
    field = Field(... if column.required else column.default, **limits)
    field.metadata.append(column)
    return field


def _id(of: str, spellings: str) -> Any:
    return _column("id", "Id", f"A short text that no other {of} has.", spellings, required=True)


def _name(spellings: str) -> Any:
    return _column("text", "Name", "Shown on maps and in plans.", spellings, blank="the id")


def _degrees(title: str, spellings: str, limit: float) -> Any:
    return _column(
        "number", title, "Decimal degrees, WGS 84.", spellings,
        unit="°", low=-limit, high=limit, blank="no position",
    )  # fmt: skip


class Row(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Settings(Row):
    name: str | None = _column(
        "text", "Name", "What the scenario is called.", "scenario|名称", blank="the file's name"
    )
    currency: str = _column(
        "text", "Currency", "The currency of every cost.", "货币|币种", default="CNY", blank="CNY"
    )
    start: datetime | None = _column(
        "date", "Start", "The date and time of hour 0.", "start time|开始时间|起始时间",
        blank='times shown as "day 2, 14:30"',
    )  # fmt: skip
    truck_cost_per_teu_km: float = _column(
        "money", "Trucking rate", "Prices the lanes of sources with no trucking rows.", "拖车单价",
        unit="per TEU-km", default=5.0, blank="5",
    )  # fmt: skip
    truck_kmh: float = _column(
        "number", "Truck speed", "Times the lanes of sources with no trucking rows.", "拖车速度",
        unit="km/h", default=45.0, positive=True, blank="45",
    )  # fmt: skip
    road_factor: float = _column(
        "number", "Road factor", "Road distance over straight-line distance.", "公路系数",
        default=1.3, positive=True, blank="1.3",
    )  # fmt: skip
    water_factor: float = _column(
        "number", "Water factor", "Sailing over straight-line distance, away from known waterways.",
        "水路系数", default=1.3, positive=True, blank="1.3",
    )  # fmt: skip


class Place(Row):
    """What ports and sources share."""

    id: str
    name: str | None
    lat: float | None
    lon: float | None

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def position(self) -> tuple[float, float] | None:
        """Latitude and longitude."""
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)


class Port(Place):
    id: str = _id("port", "code|port id|编号|代码")
    name: str | None = _name("port name|名称")
    lat: float | None = _degrees("Latitude", "纬度", 90)
    lon: float | None = _degrees("Longitude", "lng|long|经度", 180)
    role: Literal["hub", "feeder"] = _column(
        "role", "Role", "Exactly one port is the hub; the others are feeders.", "type|类型",
        default="feeder", blank="feeder",
    )  # fmt: skip
    import_teu: float = _column(
        "number", "Imports", "Containers to bring here from the hub.", "import|卸箱量|进口箱量",
        unit="TEU", default=0.0, blank="0",
    )  # fmt: skip
    open_h: float = _column(
        "time", "Opens", "Work starts no earlier. At the hub, loading starts then.", "open|时间窗开始",
        unit="h", default=0.0, blank="hour 0",
    )  # fmt: skip
    close_h: float | None = _column(
        "time", "Closes", "Work must start by then. At the hub, vessels must be back by then.",
        "close|时间窗结束", unit="h", blank="never closes",
    )  # fmt: skip
    teu_per_hour: float | None = _column(
        "number", "Handling rate", "Containers landed or loaded in an hour.", "装卸效率",
        unit="TEU/h", positive=True, blank="no handling time",
    )  # fmt: skip
    call_hours: float = _column(
        "hours", "Call time", "Time a stay takes besides handling.", "靠泊时间",
        unit="h", default=0.0, blank="0",
    )  # fmt: skip
    call_fee: float = _column(
        "money", "Call fee", "Paid for a call at this feeder port.", "靠泊费", default=0.0, blank="0"
    )
    max_vessel_teu: float | None = _column(
        "number", "Largest vessel", "Larger vessels may not call at this feeder port. 0 shuts it.",
        "最大船型", unit="TEU", blank="any vessel",
    )  # fmt: skip


class Source(Place):
    id: str = _id("source", "code|source id|编号|代码")
    name: str | None = _name("source name|名称")
    lat: float | None = _degrees("Latitude", "纬度", 90)
    lon: float | None = _degrees("Longitude", "lng|long|经度", 180)
    teu: float = _column(
        "number", "Exports", "Containers to take to the hub. They travel together.", "volume|箱量",
        unit="TEU", required=True,
    )  # fmt: skip
    deadline_h: float | None = _column(
        "time", "Deadline", "The cargo must be at the hub by then.", "due|截止时间", unit="h", blank="none"
    )
    ready_h: float | None = _column(
        "time", "Ready", "The trucks leave the source then.", "备货时间",
        unit="h", blank="already at the port",
    )  # fmt: skip
    port: str | None = _column(
        "id", "Pinned port", "The only port that this source may use.", "指定港口",
        refers_to="ports", blank="free choice",
    )  # fmt: skip


class Vessel(Row):
    id: str = _id("vessel type", "vessel|编号|船型")
    capacity_teu: float = _column(
        "number", "Capacity", "The most it carries at once.", "容量",
        unit="TEU", required=True, positive=True,
    )  # fmt: skip
    speed_knots: float = _column(
        "number", "Speed", "Its average speed under way.", "航速", unit="knots", required=True, positive=True
    )
    cost_per_nm: float = _column(
        "money", "Cost per mile", "Paid for each nautical mile sailed.", "每海里成本",
        unit="per nm", required=True,
    )  # fmt: skip
    fixed_cost: float = _column(
        "money", "Fixed cost", "Paid once for each voyage.", "固定成本", default=0.0, blank="0"
    )
    count: int | None = _column(
        "count", "Count", "Vessels of this type. Each sails one voyage.", "数量", blank="as many as needed"
    )


class Leg(Row):
    """A row of `sailing`. It serves both directions unless the reverse has its own row."""

    # `from` is a keyword of Python.
    model_config = ConfigDict(alias_generator=lambda name: _LEG_HEADERS.get(name, name))

    origin: str = _column("id", "From", "The port left.", "origin|起点", required=True, refers_to="ports")
    destination: str = _column(
        "id", "To", "The port reached.", "destination|终点", required=True, refers_to="ports"
    )
    nm: float | None = _column(
        "number", "Distance", "Nautical miles between the two.", "距离",
        unit="nm", blank="measured or estimated",
    )  # fmt: skip
    allowed: bool = _column(
        "flag", "Allowed", "Whether vessels may sail this leg.", "通航", default=True, blank="yes"
    )


class Lane(Row):
    """A row of `trucking`. A source that has rows may use those lanes only."""

    source: str = _column(
        "id", "Source", "Where the trucks load.", "货源点", required=True, refers_to="sources"
    )
    port: str = _column("id", "Port", "Where they deliver.", "港口", required=True, refers_to="ports")
    cost_per_teu: float = _column(
        "money", "Price", "The price of trucking one TEU.", "每TEU运费", unit="per TEU", required=True
    )
    hours: float = _column(
        "hours", "Trucking time", "Time on the road.", "运输时间", unit="h", default=0.0, blank="0"
    )


def _declared(row: type[Row]) -> dict[str, Column]:
    return {
        field.alias or name: replace(column, name=field.alias or name)
        for name, field in row.model_fields.items()
        for column in field.metadata
        if isinstance(column, Column)
    }


# The five tables, in the order of a workbook's sheets.
TABLES: dict[str, type[Row]] = {
    "ports": Port,
    "sources": Source,
    "vessels": Vessel,
    "sailing": Leg,
    "trucking": Lane,
}
COLUMNS = {"settings": _declared(Settings)} | {table: _declared(row) for table, row in TABLES.items()}
