"""Headers that are no column of a scenario, and yet hold what goes into one."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from core.files.reading.log import Log
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.boxes import box_size
from core.files.reading.values.days import split_zone
from core.files.reading.values.folding import fold, terms, words_in
from core.files.reading.values.units import split_terms
from core.files.reading.values.working_hours import only_days

_POSITION = (
    "position|coordinates|coords|gps|lat/lon|lat/long|lat/lng|lat lon|lat long|lat lng|latitude/longitude"
    "|latitude longitude|lon/lat|long/lat|lng/lat|lon lat|lng lat|longitude/latitude|longitude latitude"
    "|经纬度|坐标|座标|经纬度坐标|经度/纬度|纬度/经度|经度纬度|纬度经度"
)
_PLACES = {"position": _POSITION, "place": "location|位置|地理位置"}
_HOURS = (
    "working hours|work hours|working time|working times|operating hours|operation hours|business hours"
    "|hours of operation|opening times|gate hours|port hours|shifts|hours"
    "|作业时间|作业时段|工作时间|工作时段|营业时间|运营时间|开放时段"
)
_CLOSURE = (
    "closure|closures|closed|closure dates|closure period|closed period|closed dates|closed on|shutdown"
    "|封港|封港时间|封港日期|封港时段|封港期间|停工时间|停航时间"
)
_CLOSED = {
    "closed from": "closed from|closure from|closure start|closure starts|closure begins|shut from"
    "|封港开始|封港开始时间|封港开始日期|封港起|封港起始",
    "closed to": "closed to|closed until|closure to|closure until|closure end|closure ends|reopens|shut until"
    "|封港结束|封港结束时间|封港结束日期|封港止|封港截止|解封|解封时间|复工时间",
}
_SHIFTS = {
    "hours": _HOURS,
    "works from": "works from|work starts|working from|作业开始|作业开始时间|上班|上班时间|开工时间",
    "works to": "works to|works until|work ends|working until|作业结束|作业结束时间|下班|下班时间|收工时间",
    "break": "lunch|lunch break|lunch hour|break|breaks|meal break|午休|午休时间|休息时间|休息时段",
}
_BESIDE_FIGURES = {"unit": "unit|units|uom|单位|计量单位", "currency": "currency|ccy|币种|币别|货币"}
_EXTRAS = {
    "ports": {
        **_PLACES,
        "window": "window|time window|berth window|berthing window|时间窗|时间窗口|窗口|靠泊窗口",
        **_SHIFTS,
        "days": "days|working days|work days|operating days|open days|days open|工作日|作业日|营业日",
        "days off": "days off|day off|rest day|rest days|closed days|休息日",
        "closure": _CLOSURE,
        **_CLOSED,
    },
    "sources": {
        **_PLACES,
        "box weight": "weight per box|weight per container|weight each|unit weight|weight/box"
        "|weight/container|单箱重量|单箱毛重|单箱重|单箱货重|每箱重量|每箱毛重",
        "size": "size|box size|container size|box type|container type|size/type|size type|equipment"
        "|equipment type|iso code|iso type|type|箱型|尺寸|箱尺寸|箱型尺寸|尺码|箱型箱量|箱型/箱量",
        "boxes": "boxes|containers|units|number of boxes|number of containers|no of boxes|no of containers"
        "|box count|count|自然箱|自然箱数",
        "container": "container|container no|container number|container id|container #|cntr no|box|box no"
        "|box number|box id|箱号|集装箱号|货箱号",
        "booking": "booking|booking no|booking number|booking id|booking #|booking ref|b/l|b/l no|bl no"
        "|订舱号|订舱单号|提单号|单号",
        "customer": "customer|consignee|客户|客户名称|发货人|收货人|托运人",
        "feeder": "feeder|feeder port|barge port|terminal|喂给港|驳船港|支线港|码头",
        "loading": "pol|load port|loading port|port of loading|装货港|装港|起运港",
        "discharge": "pod|discharge port|port of discharge|卸货港|卸港|目的港",
    },
    "calendar": {
        **_SHIFTS,
        "opens": "opens|open|opening|开放|开门|开闸",
        "closes": "closes|close|closing|关门|关闸",
        "days": "days|day|weekday|weekdays|working days|星期|工作日|作业日",
        "closure": f"{_CLOSURE}|period|dates|date|when|time|日期|时间|时段|期间|起止时间|起止日期",
        **_CLOSED,
    },
}
_BRACKET = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_FILLERS = terms("/|time|date|local|lt|时间|日期")


@lru_cache(maxsize=4096)
def extra(header: str, table: str) -> str | None:
    """Which one the header is, perhaps in two languages."""
    if table == "sources" and box_size(header):
        return "of one size"
    if table in ("ports", "calendar") and (days := days_in_header(header)):
        rest = fold(header).replace(days, " ")
        # "Weekday" may as well head the days themselves.
        if extra(rest, table) == "hours" if words_in(rest) else not terms(header) & _vocabulary(table).keys():
            return "hours"
    vocabulary = _vocabulary(table)
    found = split_terms(words_in(_BRACKET.sub(" ", split_zone(fold(header[:100]))[0])), vocabulary, _FILLERS)
    meant = {vocabulary.get(term) for term, _ in found if len(found) == 1 or term not in _FILLERS}
    return meant.pop() if len(meant) == 1 else None


@lru_cache(maxsize=4096)
def days_in_header(header: str) -> str:
    """Of "Mon-Fri", "Working hours (Sat)" or "周末作业时间"."""
    text = fold(header[:100])
    days = re.sub(rf"{_HOURS}|[()]", " ", text).strip()
    return days if days in text and only_days(days) else ""


@cache
def _vocabulary(table: str) -> dict[str, str]:
    extras = {} if table == "settings" else _BESIDE_FIGURES | _EXTRAS.get(table, {})
    return {term: name for name, listed in extras.items() for term in terms(listed)}


@dataclass
class Layout:
    """The fields of a table while habits are undone, before they are given their columns."""

    table: Table
    fields: list[Field]
    column_of: Callable[[Field], str | None]
    is_chosen: Callable[[Field], bool]  # the planner has said what it is
    log: Log

    def column(self, name: str) -> Field | None:
        named = [field for field in self.fields if self.column_of(field) == name]
        return min(named, key=lambda field: (not field.filled, field.hidden), default=None)

    def extras(self, name: str) -> list[Field]:
        return [
            field
            for field in self.fields
            if not field.means and extra(field.header, self.table.name) == name and not self.is_chosen(field)
        ]

    def unknown(self) -> list[Field]:
        return [f for f in self.fields if f.filled and not self.column_of(f) and not self.is_chosen(f)]

    def extra(self, name: str) -> Field | None:
        return next((field for field in self.extras(name) if field.filled), None)

    def column_like(self, name: str, like: Field) -> Field:
        """That column, which is added blank if the table has none."""
        if not ((field := self.column(name)) and field.filled):
            self.drop([field])
            self.fields.append(field := like.giving(name, [""] * self.table.size))
        return field

    def drop(self, fields: Sequence[Field | None]) -> None:
        self.fields = [field for field in self.fields if field not in fields]

    @property
    def label(self) -> str:
        return self.table.label
