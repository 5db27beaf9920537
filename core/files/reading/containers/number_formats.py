"""What a cell's number format adds to its number: a unit, leading zeros, or that it is a date."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import lru_cache

from core.files.reading.sheet import Cell, Measured, as_text
from core.files.reading.values.numbers import read_number
from core.files.reading.values.units import SHARE, Unit, unit_alone

# The built-in formats of percentages, dates and times. From 27 to 58 are those of Chinese Excel and WPS.
BUILT_IN_FORMATS = {
    **dict.fromkeys((14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 55, 56), "h:mm"),
    9: "0%",
    10: "0.00%",
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm",
}

# Quoted text, an escaped sign, a currency in brackets, other brackets, padding, and a bare sign.
_PIECE = re.compile(r'"([^"]*)"|[\\!](.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$¥￥€£\u3400-\u9fff])')
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_DAY_MS = 86_400_000


@dataclass(frozen=True)
class NumberFormat:
    has_date: bool = False
    has_clock: bool = False
    elapsed: bool = False  # such as [h]:mm
    digits: int = 0  # 000 shows the number 1 as the id 001
    unit: Unit | None = None
    words: str = ""  # those that give the unit

    def number(self, value: float) -> Cell:
        if self.digits and value.is_integer():
            return f"{value:0{self.digits}.0f}"
        return Measured(value, self.unit, f"{as_text(value)} {self.words}") if self.unit else value

    def moment(self, days: float, from_1904: bool) -> Cell:
        """A date has a time only if its format or its value shows one."""
        span = timedelta(milliseconds=round(days * _DAY_MS))
        if self.elapsed or days < 0 or (not self.has_date and 1 <= days < 20_000):
            return span
        if span < timedelta(days=1):
            return (datetime.min + span).time()
        # Spreadsheets count a 29 February 1900, which never was.
        moment = span + (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30))
        return moment if self.has_clock or moment.time() != time() else moment.date()


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    first = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', code[:255])[0]
    signs = re.sub("general|g/通用格式", "0", first, flags=re.IGNORECASE)
    literal = "".join("".join(piece) for piece in _PIECE.findall(signs))
    signs = _PIECE.sub("", signs).lower()
    if (elapsed := bool(_ELAPSED.search(first))) or (re.search("[ydhms]", signs) and "0" not in signs[:1]):
        has_clock = elapsed or bool(re.search("[hs]", signs))
        return NumberFormat(bool(re.search("[yd]", signs)) or not has_clock, has_clock, elapsed)
    if re.fullmatch("0{2,20}", code):
        return NumberFormat(digits=len(code))
    if "%" in signs:
        return NumberFormat(unit=SHARE)
    words = literal.strip(" ().-")
    unit = unit_alone(words) if words else None
    # 0.0,"万" and 0"."0000"万" only show a figure in a larger unit than it is in.
    if unit and (re.search(r"[0#],+\s*$", signs) or "." in literal.rstrip(".")):
        unit = Unit(unit.symbol, unit.currency)
    return NumberFormat(unit=unit, words=words) if unit and unit != Unit() else NumberFormat()


def as_displayed(value: float, text: str) -> Cell:
    """The number with the unit of the text that a spreadsheet shows for it."""
    if not (shown := read_number(text)) or shown.unit == Unit():
        return value
    if shown.unit.symbol == "%" and not math.isclose(shown.point or shown.comma or 0, value, rel_tol=0.5):
        return Measured(value, SHARE, text)
    figures = [figure for figure in (shown.point, shown.comma) if figure is not None]
    same = any(math.isclose(figure, value, abs_tol=0.5) for figure in figures)
    return Measured(value, shown.unit if same else Unit(shown.unit.symbol, shown.unit.currency), text)
