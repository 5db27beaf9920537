"""Units and currencies, in a header or after a number."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import lru_cache

from core.files.reading.values.folding import terms, words_in
from core.geo import KM_PER_NM
from core.scenario.columns import Column

_KM_PER_MILE = 1.609344


def _boxes(feet: int, chinese: str) -> list[str]:
    """What a price may be per."""
    return [chinese, *(f"{feet}{kind}" for kind in ("", "ft", "gp", "hq", "hc", "尺", "尺箱", "英尺"))]


_SYMBOLS = {
    "/": "/|per|每",
    "nm": "nm|nmi|nmile|nmiles|nautical mile|nautical miles|海里|浬|海浬",
    "mile": "mile|miles",  # at sea, the nautical one
    "mi": "mi|statute mile|statute miles|land miles|英里|哩",
    "km": "km|kms|kilometre|kilometres|kilometer|kilometers|公里|千米",
    "m": "m|metre|metres|meter|meters|米|公尺",
    "nm/h": "kn|kt|kts|knot|knots|节",
    "km/h": "kmh|kph|kmph",
    "mi/h": "mph",
    "s": "s|sec|secs|second|seconds|秒",
    "min": "min|mins|minute|minutes|分|分钟",
    "h": "h|hr|hrs|hour|hours|小时|时|个小时",
    "d": "d|day|days|天|日",
    "week": "week|weeks|周",
    "teu": "teu|teus|标箱|标准箱|箱",
    "feu": "feu|feus",
    "/teu": "|".join(f"{per}{box}" for per in ("/", "per ", "每") for box in _boxes(20, "小箱")),
    "/feu": "|".join(f"{per}{box}" for per in ("/", "per ", "每") for box in _boxes(40, "大箱")),
    "°": "°|deg|degree|degrees|decimal degrees|度",
    "voyage": "voyage|trip|call|航次|次",
    "vessel": "vessels|艘",
    "tonne": "t|mt|ton|tons|tonne|tonnes|metric tons|dwt|吨|公吨",
    "kg": "kg|kgs|kilogram|kilograms|公斤|千克",
    "lb": "lb|lbs|磅",
    "%": "%",
}
_CURRENCIES = {
    "CNY": "cny|rmb|yuan|人民币",
    "HKD": "hkd|hk$|港币|港元",
    "USD": "usd|us$|美元|美金",
    "EUR": "eur|€|euro|euros|欧元",
    "GBP": "gbp|£|英镑",
    "MOP": "mop|mop$|澳门元",
    "TWD": "twd|nt$|新台币",
    "SGD": "sgd|s$",
    "¥": "¥|cn¥",
    "$": "$",
    "元": "元",
}
SHARED_SIGNS = {
    "¥": {"CNY", "JPY"},
    "$": {"USD", "HKD", "MOP", "TWD", "SGD", "AUD", "CAD", "NZD"},
    "元": {"CNY", "HKD", "MOP", "TWD"},
}
_SCALES = {"k": 1e3, "000": 1e3, "thousand": 1e3, "thousands": 1e3, "千": 1e3, "万": 1e4}
_SCALES |= {"million": 1e6, "millions": 1e6, "百万": 1e6, "千万": 1e7, "亿": 1e8}

_SYMBOL_OF = {term: symbol for symbol, listed in _SYMBOLS.items() for term in terms(listed)}
CURRENCY_OF = {term: code for code, listed in _CURRENCIES.items() for term in terms(listed)}
UNIT_TERMS = frozenset({*_SYMBOL_OF, *CURRENCY_OF, *_SCALES})

_NM = {"nm": 1, "mile": 1, "km": 1 / KM_PER_NM, "m": 0.001 / KM_PER_NM, "mi": _KM_PER_MILE / KM_PER_NM}
_HOURS = {"h": 1, "min": 1 / 60, "s": 1 / 3600, "d": 24, "week": 168}
_TEU = {"teu": 1, "feu": 2}

# For each declared unit, what a figure in another is multiplied by.
_FACTORS: dict[str, dict[str, float]] = {
    "nm": _NM,
    "t": {"tonne": 1, "kg": 0.001, "lb": 0.00045359237},
    "h": _HOURS,
    "TEU": {**_TEU},
    "knots": {f"{length}/h": factor for length, factor in _NM.items()} | {"m/s": 3.6 / KM_PER_NM},
    "km/h": {"km/h": 1, "mi/h": _KM_PER_MILE, "nm/h": KM_PER_NM, "m/s": 3.6},
    "TEU/h": {f"{box}/{time}": teu / hours for box, teu in _TEU.items() for time, hours in _HOURS.items()},
    "per nm": {f"/{length}": 1 / factor for length, factor in _NM.items()},
    "per TEU": {"/teu": 1, "/feu": 0.5},
    "per TEU-km": {
        f"/{box}{joint}{length}": 1 / (teu * km)
        for box, teu in _TEU.items()
        for joint in ("", "/")
        for length, km in (("km", 1), ("mi", _KM_PER_MILE), ("mile", _KM_PER_MILE))
    }
    | {"/km": 1, "/km/teu": 1},
    "°": {"°": 1},
    "%": {"%": 1},
    "": {"/voyage": 1, "vessel": 1, "/vessel": 1},
}


@dataclass(frozen=True)
class Unit:
    symbol: str = ""
    currency: str = ""  # a code, or a sign that several currencies share
    scale: float = 1

    @staticmethod
    def of(unit_terms: Sequence[str]) -> "Unit":
        symbol = "".join(_SYMBOL_OF.get(term, "") for term in unit_terms).rstrip("/")
        half = symbol[: len(symbol) // 2]
        currencies = [CURRENCY_OF[term] for term in unit_terms if term in CURRENCY_OF]
        return Unit(
            half if symbol == half * 2 else symbol,  # a header in two languages gives its unit twice
            max(currencies, key=len, default=""),
            max((_SCALES.get(term, 1) for term in unit_terms), default=1),
        )

    def clashes(self, other: "Unit") -> bool:
        """Whether the two, said of one figure, contradict each other: "¥5 USD"."""
        mine, theirs = (SHARED_SIGNS.get(unit.currency, {unit.currency}) for unit in (self, other))
        return bool(self.currency and other.currency and not mine & theirs)

    def within(self, wider: "Unit") -> "Unit":
        """With what it does not say itself taken from a header or title above it."""
        money = self if self.currency or self.scale != 1 else wider
        return Unit(self.symbol or wider.symbol, money.currency or wider.currency, money.scale)

    def factor(self, column: Column) -> float | None:
        """What brings a figure to the column's unit, or None if this measures something else."""
        if self.currency and column.kind != "money":
            return None
        factors = {"": 1} | _FACTORS[column.unit]
        factor = factors.get(self.symbol) or factors.get(self.symbol.lstrip("/"))
        return None if factor is None else factor * self.scale


SHARE = Unit("share")  # of a cell that holds 0.1 and shows 10%


def split_terms(words: Sequence[str], *vocabularies: Container[str]) -> list[tuple[str, bool]]:
    """Join words into the longest known terms. Each comes with whether it is known."""
    found, at = [], 0
    while at < len(words):
        for end in range(min(len(words), at + 8), at, -1):
            term = "".join(words[at:end])
            if known := any(term in vocabulary for vocabulary in vocabularies):
                break
        found.append((term, known))
        at = end
    return found


@lru_cache(maxsize=1024)
def unit_alone(text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    found = split_terms(words_in(text), UNIT_TERMS)
    return Unit.of([term for term, _ in found]) if found and all(known for _, known in found) else None


def unit_within(text: str) -> Unit:
    """The unit that ends a title, or a bracket in it: "Distances in km"."""
    for part in reversed(text[:200].replace("）", ")").split(")")):
        found = split_terms(words_in(part), UNIT_TERMS)
        last_other = max((at for at, (_, known) in enumerate(found) if not known), default=-1)
        if (unit := Unit.of([term for term, _ in found[last_other + 1 :]])) != Unit():
            return unit
    return Unit()
