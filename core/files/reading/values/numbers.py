"""Numbers and positions written as text."""

import re
from dataclasses import dataclass

from core.files.reading.result import DecimalMark
from core.files.reading.values.folding import fold
from core.files.reading.values.units import Unit, unit_alone

_PLAIN = re.compile(r"\d+|\d+\.(?:\d\d?|\d{4,})|0\.\d+", re.ASCII)
_PARTS = re.compile(
    r"([-+]?)([^\d.,+\-()]*?)([-+]?) ?((?:\d[\d.,' ]*)?\d\.?|[.,]\d+)(e[-+]?\d+)?([^\d.,+()]*)"
)
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?"),
    "comma": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?"),
}
_NO_UNIT = Unit()
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "。": "."})

_FIGURE = r"(\d+(?:[.,]\d+)?) ?"
_DEGREES = re.compile(rf"(-?){_FIGURE}(?:[°o度 ] ?(?:{_FIGURE}['′分 ]? ?(?:{_FIGURE}(?:\"|′′|''|秒)?)?)?)?")
_HEMISPHERES = {
    "lat": {"n": 1, "北纬": 1, "s": -1, "南纬": -1},
    "lon": {"e": 1, "东经": 1, "w": -1, "西经": -1},
}


@dataclass(frozen=True, slots=True)
class Number:
    """A text's value with a decimal point and with a decimal comma. None where it cannot have that."""

    digits: str
    point: float | None
    comma: float | None
    unit: Unit = _NO_UNIT

    @property
    def mark(self) -> DecimalMark | None:
        """The decimal mark that it shows to be in use."""
        return "point" if self.comma is None else "comma" if self.point is None else None


def read_number(text: str) -> Number | None:
    if _PLAIN.fullmatch(text):
        return Number(text, float(text), None if "." in text else float(text))
    text = fold(text[:100]).translate(_SIGNS)
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    if not (parts := _PARTS.fullmatch(text)):
        return None
    sign, before, inner_sign, digits, exponent, after = parts.groups("")
    unit = unit_alone(f"{before} {after}") if f"{before}{after}".strip() else Unit()
    if unit is None or (sign and inner_sign) or re.search(r"[<>≤≥~≈?=]|-$", before + after):
        return None
    point, comma = (
        float(sign + inner_sign + re.sub(f"[{groups}' ]", "", digits).replace(",", ".") + exponent)
        if form.fullmatch(digits)
        else None
        for form, groups in ((_FORMS["point"], ","), (_FORMS["comma"], "."))
    )
    return None if point is None and comma is None else Number(digits, point, comma, unit)


def read_degrees(text: str, column: str) -> float | None:
    """Such as 22.645, 22,645 N or 22°38'42"N. Degrees have no thousands, so either mark is decimal."""
    text, side = fold(text[:100]).translate(_SIGNS).replace("”", '"'), 1
    for name, sign in _HEMISPHERES[column].items():
        if text.startswith(name) or text.endswith(name):
            text, side = text.removeprefix(name).removesuffix(name).strip(), sign
    if not (parts := _DEGREES.fullmatch(text.removeprefix("+"))):
        return None
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts.groups("0")[1:])
    if minutes >= 60 or seconds >= 60:
        return None
    value = round(degrees + minutes / 60 + seconds / 3600, 9) if minutes or seconds else degrees
    return -value if parts[1] or side < 0 else value
