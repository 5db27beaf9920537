"""Which column a header means, and in which unit."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache, lru_cache

from core.files.reading.values.days import split_zone
from core.files.reading.values.folding import fold, squeeze, terms, words_in
from core.files.reading.values.units import UNIT_TERMS, Unit, split_terms
from core.scenario.columns import COLUMNS, NUMERIC_KINDS, Column
from core.scenario.titles import translations

_FILLERS = terms("in|of|the|required|optional|avg|average|wgs 84|必填|选填|可选|平均|单位")
_KIND_FILLERS = {
    "time": terms("time|date|at|by|and|from start|after start|local|lt|时间|日期|时刻|当地时间"),
    "date": terms("time|date|at|and|时间|日期"),
    "money": terms("cost|rate|price|成本|费用|费率|单价|运费"),
}
_ALL_FILLERS = _FILLERS.union(*_KIND_FILLERS.values())

# What a header may begin with, as in "Vessel capacity".
_SUBJECTS = {
    "settings": terms("scenario|plan"),
    "ports": terms("port|terminal|港口|码头"),
    "sources": terms("source|cargo|货源|货源点|货物"),
    "vessels": terms("vessel|ship|barge|船舶|驳船|船"),
    "sailing": terms("sailing|leg|航行"),
    "trucking": terms("trucking|truck|lane|拖车"),
    "calendar": terms("calendar|日历"),
}

# A header that is only a unit, such as "km" or "cost per km", means the column that it measures.
_NAMED_BY_UNIT = {
    "settings": ("truck_cost_per_teu_km",),
    "ports": ("import_teu", "teu_per_hour"),
    "sources": ("teu", "tonnes"),
    "vessels": ("capacity_teu", "speed_knots", "cost_per_nm", "capacity_tonnes"),
    "sailing": ("nm",),
    "trucking": ("hours", "cost_per_teu"),
    "calendar": (),
}
_WEIGHT_OF = {"ports": ("import_teu", "import_tonnes"), "vessels": ("capacity_teu", "capacity_tonnes")}
_REMARKS = terms(
    "remark|remarks|note|notes|comment|comments|description|status|contact|phone|email|address|city|country"
    "|no|#|row|index|unnamed|unnamed 0|total|reason"
    "|备注|原因|附注|说明|序号|状态|联系人|电话|地址|城市|合计|总计"
)
_BRACKET = re.compile(r"[(\[（【][^()\[\]（）【】]*[)\]）】]")
_DATE_FORMAT = re.compile(
    r"\b(?:[dmy]{1,4}[-/.][dmy]{1,4}[-/.][dmy]{1,4}|\[?hh?\]?:mm(?::ss)?)", re.IGNORECASE
)
_WEIGHT = re.compile(r"\b(?:wg?t|g\.?w)\b", re.IGNORECASE)
_LONGEST_HEADER = 100
_UNIT_RANK = 99


@dataclass(frozen=True)
class Meaning:
    column: str
    rank: int  # 0 for the column's own name, then its title, then its spellings in their order
    unit: Unit


@lru_cache(maxsize=16384)
def meanings(header: str, table: str) -> tuple[Meaning, ...]:
    if len(header) > _LONGEST_HEADER:
        return ()
    header = _WEIGHT.sub("weight", _DATE_FORMAT.sub(" ", header))
    rest, zone = split_zone(fold(header))
    if zone:
        return tuple(m for m in meanings(rest, table) if COLUMNS[table][m.column].kind in ("time", "date"))
    if ranks := _vocabulary(table, header.isascii()).get(squeeze(header)):
        return tuple(Meaning(column, rank, Unit()) for column, rank in ranks.items())
    if found := _compound(header, table):
        return found
    # A bracket may explain, but for a quantity it could as well be a unit unknown here.
    unit = unit_in_brackets(header)
    return tuple(
        Meaning(meaning.column, meaning.rank, unit if column.kind == "time" else Unit())
        for meaning in _compound(_BRACKET.sub(" ", header), table)
        if (column := COLUMNS[table][meaning.column]).kind not in NUMERIC_KINDS
        or (column.kind == "time" and unit.factor(column))
    )


def _compound(header: str, table: str) -> tuple[Meaning, ...]:
    """A header made of a column's names, perhaps in two languages, a unit and words that add nothing."""
    vocabulary = _vocabulary(table, header.isascii())
    found = split_terms(words_in(header), vocabulary, UNIT_TERMS, _ALL_FILLERS, _SUBJECTS[table])
    if not all(known for _, known in found):
        return ()
    unit = Unit.of([term for term, _ in found if term in UNIT_TERMS])
    others = [term for term, _ in found if term not in UNIT_TERMS and term not in _FILLERS]
    if len(others) > 1 and others[0] in _SUBJECTS[table] and others[1] in vocabulary:
        del others[0]
    result = []
    for name, column in COLUMNS[table].items():
        ranks = [vocabulary[term][name] for term in others if name in vocabulary.get(term, ())]
        fillers = _KIND_FILLERS.get(column.kind, ())
        if any(name not in vocabulary.get(term, ()) and term not in fillers for term in others):
            continue
        by_unit = (
            name in _NAMED_BY_UNIT[table] and unit.symbol != "" and not (others and column.kind != "money")
        )
        if (ranks or by_unit) and unit.factor(column):
            result.append(Meaning(name, min(ranks, default=_UNIT_RANK), unit))
    # "Capacity (t)" is the weight that goes with the capacity.
    weighs = _WEIGHT_OF.get(table)
    if not result and weighs and unit.symbol and unit.factor(COLUMNS[table][weighs[1]]):
        named = others and all(weighs[0] in vocabulary.get(term, ()) for term in others)
        return (Meaning(weighs[1], _UNIT_RANK, unit),) if named else ()
    return tuple(result)


def unit_in_brackets(header: str) -> Unit:
    found = split_terms(words_in(" ".join(_BRACKET.findall(header))), UNIT_TERMS)
    return Unit.of([term for term, known in found if known])


def is_header(text: str) -> bool:
    return text[:1] not in "0123456789" and any(meanings(text, table) for table in COLUMNS)


def is_remark(header: str) -> bool:
    """Whether it plainly heads something that no scenario holds."""
    return all(known for _, known in split_terms(words_in(header[:_LONGEST_HEADER]), _REMARKS))


def likeness(header: str, table: str, column: str) -> float:
    """From 0 to 1: how nearly the header, without its unit, spells the column."""
    header = header[:_LONGEST_HEADER]
    keys = {squeeze(header), squeeze(_BRACKET.sub(" ", header))}
    vocabulary = _vocabulary(table, header.isascii())
    spellings = [spelling for spelling, ranks in vocabulary.items() if column in ranks]
    return max(resemblance(key, spelling) for key in keys for spelling in spellings)


def resemblance(key: str, spelling: str) -> float:
    """At least 0.8 for what is probably a slip of the finger."""
    ratio = SequenceMatcher(None, key, spelling).ratio()
    swapped_letters = sorted(key) == sorted(spelling)
    return max(ratio, 0.8) if ratio >= 0.75 and (swapped_letters or not key.isascii()) else ratio


def stated_date_format(header: str) -> str:
    """Such as "dd/mm/yyyy", or nothing."""
    return found[0] if (found := _DATE_FORMAT.search(fold(header))) else ""


def title(column: Column) -> str:
    return column.heading


@cache
def _vocabulary(table: str, for_ascii: bool) -> dict[str, dict[str, int]]:
    """From each spelling to the columns that have it, and its rank there. English needs no catalogue."""
    vocabulary: dict[str, dict[str, int]] = {}
    for name, column in COLUMNS[table].items():
        translated = [] if for_ascii else translations(column.title)
        for rank, spelling in enumerate((name, column.title, *column.spellings, *translated)):
            vocabulary.setdefault(squeeze(spelling), {}).setdefault(name, rank)
    return vocabulary
