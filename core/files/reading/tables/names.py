"""What the tables are called."""

from core.files.reading.values.folding import squeeze, terms, words_in
from core.files.reading.values.units import split_terms

TABLE_NAMES = {
    "settings": "settings|setting|parameters|config|设置|设定|参数|参数设置",
    "ports": "ports|port|terminals|港口|码头",
    "sources": "sources|source|cargo|exports|bookings|货源点|货源|出口货源",
    "vessels": "vessels|vessel|vessel types|fleet|ships|barges|船型|船舶|船队|驳船",
    "sailing": "sailing|distances|distance|legs|航程|航距|距离|里程|航段",
    "trucking": "trucking|trucks|lanes|haulage|drayage|拖车|拖车费|陆运|集卡",
    "calendar": "calendar|日历",
}
_TABLE_OF = {term: table for table, listed in TABLE_NAMES.items() for term in terms(listed)}
_ENDINGS = terms("list|table|sheet|data|matrix|csv|表|列表|清单|数据|资料|信息|矩阵")
# "Port distances" and "Trucking from sources" are not the ports or the sources.
_PRECEDENCE = ("calendar", "trucking", "sailing", "settings", "vessels", "sources", "ports")


def table_called(name: str) -> tuple[str | None, bool]:
    """The table that a sheet's or file's name suggests, and whether it says nothing else."""
    if table := _TABLE_OF.get(squeeze(name)):
        return table, True
    found = [term for term, _ in split_terms(words_in(name[:100]), _TABLE_OF, _ENDINGS)]
    tables = {_TABLE_OF[term] for term in found if term in _TABLE_OF}
    exact = len(tables) == 1 and all(term in _TABLE_OF or term in _ENDINGS for term in found)
    return min(tables, key=_PRECEDENCE.index, default=None), exact
