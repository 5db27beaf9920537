"""The one declaration of each column. Validation, files, editors and the docs derive from it.

Hours count from `Settings.start`. A blank cell takes the default, and a row remembers which of its
cells were blank, so that it is written back as it came.
"""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from core.language import _, lazy, said
from core.language.names import place_name, vessel_name
from core.scenario.titles import CHOICE_TITLES, unit_title

# A `time` is a moment, stored as hours from the start; `hours` is a length of time.
Kind = Literal[
    "id", "text", "role", "rules", "direction", "number", "money", "count", "time", "hours", "flag", "date"
]
# The kinds that hold one of a few words.
CHOICES = {"role": ("hub", "feeder"), "rules": ("round", "week"), "direction": ("export", "import")}

# Far above any real figure, and low enough that sums stay exact for the solvers.
LARGEST_NUMBER = 1e9
NUMERIC_KINDS = ("number", "money", "count", "time", "hours")
_LEG_HEADERS = {"origin": "from", "destination": "to"}


@dataclass(frozen=True)
class Column:
    """`title`, `help` and `blank` are English until they are `said`. `unit` is a key: show `unit_title`."""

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
    since: int = 1  # the format that brought it

    @property
    def heading(self) -> str:
        return self.heading_in("")

    @property
    def unit_title(self) -> str:
        return unit_title(self.unit)

    def heading_in(self, currency: str) -> str:
        """Such as "Price (CNY per TEU)"."""
        unit = self.unit_in(currency)
        return _("{title} ({unit})", title=self.title, unit=unit) if unit else said(self.title)

    def unit_in(self, currency: str) -> str:
        if self.kind != "money" or not currency:
            return self.unit_title
        return (
            _("{currency} {per_unit}", currency=currency, per_unit=self.unit_title) if self.unit else currency
        )


def _column(kind: Kind, title: str, help: str, spellings: str = "", **details: Any) -> Any:
    column = Column(kind, title, help, spellings=tuple(filter(None, spellings.split("|"))), **details)
    limits: dict[str, Any] = {}
    if kind in NUMERIC_KINDS:
        limits = {"gt" if column.positive else "ge": column.low, "le": column.high}
    field = Field(... if column.required else column.default, **limits)
    field.metadata.append(column)
    return field


def _id(help: str, spellings: str) -> Any:
    return _column("id", lazy("Id", "column"), help, spellings, required=True)


def _name(spellings: str) -> Any:
    return _column(
        "text",
        lazy("Name", "column"),
        lazy("Shown on maps and in plans."),
        spellings,
        blank=lazy("the id", "blank"),
    )


def _degrees(title: str, spellings: str, limit: float) -> Any:
    return _column(
        "number", title, lazy("Decimal degrees, WGS 84."), spellings,
        unit="°", low=-limit, high=limit, blank=lazy("no position", "blank"),
    )  # fmt: skip


class Row(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Settings(Row):
    name: str | None = _column(
        "text", lazy("Name", "column"), lazy("What the scenario is called."),
        "scenario|scenario name|title|名称|方案|方案名称|场景名称", blank=lazy("the file's name", "blank"),
    )  # fmt: skip
    currency: str = _column(
        "text", lazy("Currency", "column"), lazy("The currency of every cost."), "货币|币种|币别",
        default="CNY", blank="CNY",
    )  # fmt: skip
    start: datetime | None = _column(
        "date", lazy("Start", "column"), lazy("The date and time of hour 0."),
        "starts|plan start|开始|起始|计划开始|起算时间", blank=lazy('times shown as "day 2, 14:30"', "blank"),
    )  # fmt: skip
    truck_cost_per_teu_km: float = _column(
        "money", lazy("Trucking rate", "column"), lazy("Prices the lanes of sources with no trucking rows."),
        "truck cost|truck rate|trucking cost|拖车单价|拖车费率|拖车运价|拖车成本", unit="per TEU-km",
        default=5.0, blank="5",
    )  # fmt: skip
    truck_kmh: float = _column(
        "number", lazy("Truck speed", "column"), lazy("Times the lanes of sources with no trucking rows."),
        "trucking speed|拖车速度|卡车速度|车速", unit="km/h", default=45.0, positive=True, blank="45",
    )  # fmt: skip
    road_factor: float = _column(
        "number", lazy("Road factor", "column"), lazy("Road distance over straight-line distance."),
        "公路系数|道路系数|陆路系数", default=1.3, positive=True, blank="1.3",
    )  # fmt: skip
    water_factor: float = _column(
        "number", lazy("Water factor", "column"),
        lazy("Sailing over straight-line distance, away from known waterways."), "水路系数|航道系数",
        default=1.3, positive=True, blank="1.3",
    )  # fmt: skip
    rules: Literal["round", "week"] = _column(
        "rules", lazy("Rules", "column"),
        lazy("In a week, ports are called again, vessels sail again and cargo may be split."),
        "planning rules|规则|计划规则|计划类型", default="round", blank=CHOICE_TITLES["round"], since=2,
    )  # fmt: skip
    direct_trucking: bool = _column(
        "flag", lazy("By road", "column"),
        lazy("Whether cargo may go by road between its source and the hub."),
        "road allowed|allow road|陆运直达|允许陆运|直拖", default=False, blank=CHOICE_TITLES[False], since=2,
    )  # fmt: skip
    split_cost: float = _column(
        "money", lazy("Split cost", "column"),
        lazy("Paid for each part of a source that is carried beyond its first."),
        "splitting cost|split fee|拆单费|拆单成本", default=0.0, blank="0", since=2,
    )  # fmt: skip
    sailing_margin_pct: float = _column(
        "number", lazy("Sailing margin", "column"),
        lazy("A plan must also keep every rule with each leg this much longer."),
        "航行余量|航行裕量|航行时间余量", unit="%", default=0.0, high=1000, blank="0", since=2,
    )  # fmt: skip
    call_margin_h: float = _column(
        "hours", lazy("Call margin", "column"), lazy("And with each stay, the hub's too, this much longer."),
        "stay margin|挂靠余量|挂靠裕量|在港余量", unit="h", default=0.0, high=1000, blank="0", since=2,
    )  # fmt: skip
    sailing_delay_pct: float = _column(
        "number", lazy("Assumed sailing delay", "column"),
        lazy("An assumption of the delay test: a voyage is up to this much slower."),
        "sailing delay|航行延误|假设航行延误", unit="%", default=20.0, high=1000, blank="20", since=2,
    )  # fmt: skip
    call_delay_h: float = _column(
        "hours", lazy("Assumed call delay", "column"),
        lazy("An assumption of the delay test: a stay is up to this much longer."),
        "call delay|挂靠延误|假设挂靠延误", unit="h", default=2.0, high=1000, blank="2", since=2,
    )  # fmt: skip


class Place(Row):
    """What ports and sources share."""

    id: str
    name: str | None
    lat: float | None
    lon: float | None

    @property
    def label(self) -> str:
        return place_name(self.id, self.name) if self.name else self.id

    @property
    def position(self) -> tuple[float, float] | None:
        """Latitude and longitude."""
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)


class Port(Place):
    id: str = _id(
        lazy("A short text that no other port has."),
        "port id|code|port code|un/locode|locode|编号|代码|代号|编码|港口编号|港口代码|port|港口|码头",
    )
    name: str | None = _name("port name|名称|港口名称|码头名称|港名|port|terminal|港口|码头")
    lat: float | None = _degrees(lazy("Latitude", "column"), "纬度", 90)
    lon: float | None = _degrees(lazy("Longitude", "column"), "lng|long|经度", 180)
    role: Literal["hub", "feeder"] = _column(
        "role", lazy("Role", "column"), lazy("Exactly one port is the hub; the others are feeders."),
        "type|port type|kind|hub|is hub|类型|港口类型|类别|角色", default="feeder",
        blank=CHOICE_TITLES["feeder"],
    )  # fmt: skip
    import_teu: float = _column(
        "number", lazy("Imports", "column"), lazy("Containers to bring here from the hub."),
        "import|import volume|discharge|inbound|卸箱量|进口箱量|进口量|进口|卸货量", unit="TEU", default=0.0,
        blank="0",
    )  # fmt: skip
    open_h: float = _column(
        "time", lazy("Opens", "column"), lazy("Work starts no earlier. At the hub, loading starts then."),
        "open|opening|window start|window open|window opens|earliest|时间窗开始|开始|开放|开港|最早",
        unit="h", default=0.0, blank=lazy("hour 0", "blank"),
    )  # fmt: skip
    close_h: float | None = _column(
        "time", lazy("Closes", "column"),
        lazy("Work must start by then. At the hub, vessels must be back by then."),
        "close|closing|window end|window close|window closes|latest|时间窗结束|结束|关闭|关港|最晚|最迟",
        unit="h", blank=lazy("never closes", "blank"),
    )  # fmt: skip
    teu_per_hour: float | None = _column(
        "number", lazy("Handling rate", "column"), lazy("Containers landed or loaded in an hour."),
        "handling|productivity|crane rate|装卸效率|装卸速度|装卸速率|作业效率", unit="TEU/h", positive=True,
        blank=lazy("no handling time", "blank"),
    )  # fmt: skip
    call_hours: float = _column(
        "hours", lazy("Call time", "column"), lazy("Time a stay takes besides handling."),
        "berthing time|berth time|靠泊时间|靠泊时长|挂靠时间|停靠时间", unit="h", default=0.0, blank="0",
    )  # fmt: skip
    call_fee: float = _column(
        "money", lazy("Call fee", "column"), lazy("Paid for a call at this feeder port."),
        "port fee|port dues|call cost|berthing fee|靠泊费|挂靠费|停靠费|停泊费|港口费|港使费", default=0.0,
        blank="0",
    )  # fmt: skip
    max_vessel_teu: float | None = _column(
        "number", lazy("Largest vessel", "column"),
        lazy("Larger vessels may not call at this feeder port. 0 shuts it."),
        "max vessel|max vessel size|maximum vessel|vessel limit|最大船型|船型限制|最大船舶|最大船舶容量",
        unit="TEU", blank=lazy("any vessel", "blank"),
    )  # fmt: skip
    max_calls: int | None = _column(
        "count", lazy("Most calls", "column"), lazy("The most calls at this feeder port in the plan."),
        "maximum calls|call limit|最多挂靠次数|挂靠次数上限|挂靠次数",
        blank=lazy("1 in a round, no limit in a week", "blank"), since=2,
    )  # fmt: skip
    import_tonnes: float = _column(
        "number", lazy("Import weight", "column"), lazy("The weight of the port's imports."),
        "进口重量|进口毛重|卸箱重量", unit="t", default=0.0, blank="0", since=2,
    )  # fmt: skip
    fee_per_teu: float = _column(
        "money", lazy("Handling fee", "column"),
        lazy("Paid for each TEU landed or loaded at this feeder port."),
        "handling charge|handling cost|装卸费|装卸单价", unit="per TEU", default=0.0, blank="0", since=2,
    )  # fmt: skip


class Source(Place):
    id: str = _id(
        lazy("A short text that no other source has."),
        "source id|code|source code|编号|代码|代号|编码|货源编号|货源点编号|source|货源点|货源",
    )
    name: str | None = _name("source name|名称|货源名称|货源点名称|source|货源点|货源|shipper|货主")
    lat: float | None = _degrees(lazy("Latitude", "column"), "纬度", 90)
    lon: float | None = _degrees(lazy("Longitude", "column"), "lng|long|经度", 180)
    teu: float = _column(
        "number", lazy("Volume", "column"),
        lazy("Containers to take to the hub, or for an import to bring from it."),
        "exports|export|export volume|quantity|qty|箱量|出口箱量|出口量|货量|装箱量|箱数|货箱数量|数量",
        unit="TEU", required=True,
    )  # fmt: skip
    deadline_h: float | None = _column(
        "time", lazy("Deadline", "column"),
        lazy("An export must be at the hub by then, and an import at this place."),
        "due|due by|cut-off|cy cut-off|latest arrival|"
        "截止时间|截止|截关|截港|最晚到达|最迟到达|最后期限|期限",
        unit="h", blank=lazy("none", "blank"),
    )  # fmt: skip
    ready_h: float | None = _column(
        "time", lazy("Ready", "column"),
        lazy("An export's trucks leave the source then. An import is at the hub then."),
        "cargo ready|available|备妥时间|备货时间|备货|备妥|货好|就绪", unit="h",
        blank=lazy("already at the port", "blank"),
    )  # fmt: skip
    port: str | None = _column(
        "id", lazy("Pinned port", "column"), lazy("The only port that this source may use."),
        "fixed port|assigned port|指定港口|指定港|固定港口|港口", refers_to="ports",
        blank=lazy("free choice", "blank"),
    )  # fmt: skip
    direction: Literal["export", "import"] = _column(
        "direction", lazy("Direction", "column"),
        lazy("An export goes to the hub, and an import from the hub to this place."),
        "import/export|export/import|imp/exp|exp/imp|i/e|e/i|方向|进出口|进口/出口|出口/进口|进/出口|流向",
        default="export", blank=CHOICE_TITLES["export"], since=2,
    )  # fmt: skip
    split_teu: float | None = _column(
        "number", lazy("Splits by", "column"),
        lazy("It may be divided in multiples of this: 2 for 40 ft boxes. 0 keeps it whole."),
        "split|split unit|拆单|拆单单位|拆分单位", unit="TEU",
        blank=lazy("whole in a round, 1 in a week", "blank"), since=2,
    )  # fmt: skip
    tonnes: float = _column(
        "number", lazy("Weight", "column"), lazy("Its whole weight."),
        "gross weight|vgm|毛重|重量|总重|货重|箱重", unit="t", default=0.0, blank="0", since=2,
    )  # fmt: skip
    priority: float = _column(
        "number", lazy("Priority", "column"),
        lazy("When cargo must stay behind, a higher priority is carried first."), "优先级|优先度|优先等级",
        default=0.0, low=-LARGEST_NUMBER, blank=lazy("0, as for the ports' imports", "blank"), since=2,
    )  # fmt: skip

    @property
    def is_import(self) -> bool:
        return self.direction == "import"


class Vessel(Row):
    id: str = _id(
        lazy("A short text that no other vessel type has."),
        "vessel id|code|编号|代码|代号|船型编号|vessel type|vessel|type|船型|name|名称|船名",
    )
    capacity_teu: float = _column(
        "number", lazy("Capacity", "column"), lazy("The most it carries at once."),
        "size|容量|载箱量|箱位|舱位|运力|载量", unit="TEU", required=True, positive=True,
    )  # fmt: skip
    speed_knots: float = _column(
        "number", lazy("Speed", "column"), lazy("Its average speed under way."), "航速|速度|船速",
        unit="knots", required=True, positive=True,
    )  # fmt: skip
    cost_per_nm: float = _column(
        "money", lazy("Cost per mile", "column"), lazy("Paid for each nautical mile sailed."),
        "sailing cost|variable cost|每海里成本|航行成本|变动成本|可变成本", unit="per nm", required=True,
    )  # fmt: skip
    fixed_cost: float = _column(
        "money", lazy("Fixed cost", "column"), lazy("Paid once for each voyage."),
        "fixed|cost per voyage|固定成本|固定费用|航次成本", default=0.0, blank="0",
    )  # fmt: skip
    count: int | None = _column(
        "count", lazy("Count", "column"), lazy("Vessels of this type: 1 for a named barge."),
        "number of vessels|available|quantity|qty|数量|艘数|船舶数量|可用数量",
        blank=lazy("as many as needed", "blank"),
    )  # fmt: skip
    max_voyages: int | None = _column(
        "count", lazy("Most voyages", "column"), lazy("The most voyages that each of them sails."),
        "maximum voyages|voyage limit|最多航次|航次上限|最大航次数",
        blank=lazy("1 in a round, no limit in a week", "blank"), since=2,
    )  # fmt: skip
    hire_cost: float = _column(
        "money", lazy("Hire", "column"), lazy("Paid once for each vessel that sails."),
        "charter|charter cost|租金|船舶租金|租船费", default=0.0, blank="0", since=2,
    )  # fmt: skip
    ready_h: float = _column(
        "time", lazy("Free from", "column"), lazy("It is free at the hub from then."),
        "available from|可用时间|可用开始|起租时间", unit="h", default=0.0, blank=lazy("hour 0", "blank"),
        since=2,
    )  # fmt: skip
    until_h: float | None = _column(
        "time", lazy("Back by", "column"), lazy("It must be back at the hub by then."),
        "until|available until|可用截止|可用结束|还船时间", unit="h", blank=lazy("no limit", "blank"),
        since=2,
    )  # fmt: skip
    capacity_tonnes: float | None = _column(
        "number", lazy("Weight limit", "column"), lazy("The most weight aboard."),
        "deadweight|dwt|载重吨|载重|载重量", unit="t", blank=lazy("no limit", "blank"), since=2,
    )  # fmt: skip

    @property
    def label(self) -> str:
        return vessel_name(self.id, self.hire_cost)


class Leg(Row):
    """A row of `sailing`. It serves both directions unless the reverse has its own row."""

    # `from` is a keyword of Python.
    model_config = ConfigDict(alias_generator=lambda name: _LEG_HEADERS.get(name, name))

    origin: str = _column(
        "id", lazy("From", "column"), lazy("The port left."),
        "origin|from port|起点|起点港|起运港|出发港|始发港|从", required=True, refers_to="ports",
    )  # fmt: skip
    destination: str = _column(
        "id", lazy("To", "column"), lazy("The port reached."),
        "destination|to port|终点|终点港|目的港|到达港|到|至", required=True, refers_to="ports",
    )  # fmt: skip
    nm: float | None = _column(
        "number", lazy("Distance", "column"), lazy("Nautical miles between the two."),
        "dist|sailing distance|距离|航程|航距|里程", unit="nm", blank=lazy("measured or estimated", "blank"),
    )  # fmt: skip
    allowed: bool = _column(
        "flag", lazy("Allowed", "column"), lazy("Whether vessels may sail this leg."),
        "navigable|通航|是否通航|可通航|允许|是否允许", default=True, blank=CHOICE_TITLES[True],
    )  # fmt: skip


class Lane(Row):
    """A row of `trucking`. A source that has rows may use those lanes only."""

    source: str = _column(
        "id", lazy("Source", "column"), lazy("Where the trucks load."),
        "source id|source name|货源点|货源|货源编号|货源点编号|from|origin|起点", required=True,
        refers_to="sources",
    )  # fmt: skip
    port: str = _column(
        "id", lazy("Port", "column"), lazy("Where they deliver. The hub means all the way by road."),
        "port id|port code|port name|港口|港口编号|港口代码|喂给港|码头|to|destination|终点|目的港",
        required=True, refers_to="ports",
    )  # fmt: skip
    cost_per_teu: float = _column(
        "money", lazy("Price", "column"), lazy("The price of trucking one TEU."),
        "cost|rate|trucking cost|trucking price|每TEU运费|运费|运价|单价|价格|拖车费", unit="per TEU",
        required=True,
    )  # fmt: skip
    hours: float = _column(
        "hours", lazy("Trucking time", "column"), lazy("Time on the road."),
        "time|trucking hours|travel time|transit time|duration|运输时间|拖车时间|行驶时间|时间|时长",
        unit="h", default=0.0, blank="0",
    )  # fmt: skip


class Period(Row):
    """A row of `calendar`. A port works during its open rows, or always if it has none, unless closed."""

    port: str = _column(
        "id", lazy("Port", "column"), lazy("A feeder port or the hub. It may have several rows."),
        "port id|port code|port name|港口|港口编号|港口代码|码头", required=True, refers_to="ports", since=2,
    )  # fmt: skip
    from_h: float = _column(
        "time", lazy("From", "column of a period"), lazy("When the working time or the closure begins."),
        "start|begins|开始|开始时间|起", unit="h", required=True, low=-LARGEST_NUMBER, since=2,
    )  # fmt: skip
    to_h: float = _column(
        "time", lazy("To", "column of a period"), lazy("When it ends."), "end|ends|until|结束|结束时间|止",
        unit="h", required=True, low=-LARGEST_NUMBER, since=2,
    )  # fmt: skip
    every_h: float | None = _column(
        "hours", lazy("Repeats every", "column"),
        lazy("It repeats for a year, and backwards too: 24 for daily hours."),
        "every|repeat|repeats|重复周期|周期|重复", unit="h", low=1, blank=lazy("once", "blank"), since=2,
    )  # fmt: skip
    closed: bool = _column(
        "flag", lazy("Closed", "column"), lazy("Whether this is a closure, such as a typhoon or a holiday."),
        "closure|shut|封港|是否封港|停工", default=False, blank=CHOICE_TITLES[False], since=2,
    )  # fmt: skip


def _declared(row: type[Row]) -> dict[str, Column]:
    return {
        field.alias or name: replace(column, name=field.alias or name)
        for name, field in row.model_fields.items()
        for column in field.metadata
        if isinstance(column, Column)
    }


# The tables, in the order of a workbook's sheets.
TABLES: dict[str, type[Row]] = {
    "ports": Port,
    "sources": Source,
    "vessels": Vessel,
    "sailing": Leg,
    "trucking": Lane,
    "calendar": Period,
}
COLUMNS = {"settings": _declared(Settings)} | {table: _declared(row) for table, row in TABLES.items()}


def columns_in(version: int) -> dict[str, dict[str, Column]]:
    """`COLUMNS` as a format has them, without the tables that came later."""
    tables = {
        table: {name: column for name, column in columns.items() if column.since <= version}
        for table, columns in COLUMNS.items()
    }
    return {table: columns for table, columns in tables.items() if columns}
