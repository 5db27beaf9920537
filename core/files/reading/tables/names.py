"""What the tables are called."""

from core.files.reading.values.folding import squeeze, terms, words_in
from core.files.reading.values.units import split_terms
from core.scenario.titles import TABLE_TITLES, translations

_HOURS = "working hours|opening hours|operating hours|port hours|作业时间|工作时间|开放时间|营业时间"
_CLOSURES = "closures|closure|port closures|typhoon|typhoons|封港|封港时间|封港计划|停工|停航|封航|台风"
TABLE_NAMES = {
    "settings": "settings|setting|parameters|config|设置|设定|参数|参数设置",
    "ports": "ports|port|terminals|港口|码头",
    "sources": "sources|source|cargo|exports|bookings|boxes|containers|货源点|货源|出口货源|订舱|订舱单|箱单",
    "vessels": "vessels|vessel|vessel types|fleet|ships|barges|船型|船舶|船队|驳船",
    "sailing": "sailing|distances|distance|legs|航程|航距|距离|里程|航段",
    "trucking": "trucking|trucks|lanes|haulage|drayage|拖车|拖车费|陆运|集卡",
    "calendar": f"calendar|calendars|日历|{_HOURS}|{_CLOSURES}",
}
_TABLE_OF = {term: table for table, listed in TABLE_NAMES.items() for term in terms(listed)}
_ENDINGS = terms("list|table|sheet|data|matrix|csv|表|列表|清单|数据|资料|信息|矩阵")
# "Port distances" and "Trucking from sources" are not the ports or the sources.
_PRECEDENCE = ("calendar", "trucking", "sailing", "settings", "vessels", "sources", "ports")


def table_called(name: str) -> tuple[str | None, bool]:
    """The table that a sheet's or file's name suggests, and whether it says nothing else."""
    if table := _TABLE_OF.get(squeeze(name)):
        return table, True
    for table, title in () if name.isascii() else TABLE_TITLES.items():
        if name in translations(title):
            return table, True
    found = [term for term, _ in split_terms(words_in(name[:100]), _TABLE_OF, _ENDINGS)]
    tables = {_TABLE_OF[term] for term in found if term in _TABLE_OF}
    exact = len(tables) == 1 and all(term in _TABLE_OF or term in _ENDINGS for term in found)
    return min(tables, key=_PRECEDENCE.index, default=None), exact


def calendar_kinds(name: str) -> frozenset[bool]:
    """Whether a calendar of this name gives closures (True), working hours (False) or both."""
    kinds = dict.fromkeys(terms(_HOURS), False) | dict.fromkeys(terms(_CLOSURES), True)
    found = frozenset(kinds[term] for term, known in split_terms(words_in(name[:100]), kinds) if known)
    return found or frozenset((False, True))
