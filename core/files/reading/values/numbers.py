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
_QUALIFIED = re.compile(r"[<>≤≥~≈?=±×*&|]|-$")  # then the figure is not the whole of what is said
_LONGEST = 100
_NO_UNIT = Unit()
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "。": "."})

_FIGURE = r"(\d+(?:[.,]\d+)?) ?"
_DEGREES = re.compile(
    rf"(-?){_FIGURE}(?:[°o度]|[-°o度: ] ?{_FIGURE}(?:['′分]|[-'′分: ] ?{_FIGURE}(?:\"|′′|''|秒)?)?)?"
)
_RUN_TOGETHER = re.compile(r"(\d{2,3})([0-5]\d(?:\.\d+)?)")  # 2250.4N, as a ship's instruments write it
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
    if len(text) > _LONGEST:
        return None
    text = fold(text).translate(_SIGNS)
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    if not (parts := _PARTS.fullmatch(text)):
        return None
    sign, before, inner_sign, digits, exponent, after = parts.groups("")
    unit = unit_alone(f"{before} {after}") if f"{before}{after}".strip() else Unit()
    if unit is None or (sign and inner_sign) or _QUALIFIED.search(before + after):
        return None
    if (first := unit_alone(before)) and (second := unit_alone(after)) and first.clashes(second):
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
    text, side = fold(text).translate(_SIGNS).replace("”", '"'), 0
    for name, sign in _HEMISPHERES[column].items():
        if not side and (text.startswith(name) or text.endswith(name)):
            text, side = text.removeprefix(name).removesuffix(name).strip(), sign
    if side and (together := _RUN_TOGETHER.fullmatch(text)):
        text = " ".join(together.groups())
    if len(text) > _LONGEST or not (parts := _DEGREES.fullmatch(text.removeprefix("+"))):
        return None
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts.groups("0")[1:])
    # Only the last figure can have a fraction: "22.5-23" is a range.
    fraction_within = (parts[3] and not parts[2].isdecimal()) or (parts[4] and not parts[3].isdecimal())
    if minutes >= 60 or seconds >= 60 or fraction_within or (parts[1] and side > 0):
        return None
    value = round(degrees + minutes / 60 + seconds / 3600, 9) if minutes or seconds else degrees
    return -value if parts[1] or side < 0 else value


def split_position(text: str, lon_first: bool | None = None) -> tuple[float, float] | None:
    """The latitude and longitude in one text. Its letters or its figures tell which is which, or else
    `lon_first`. None if it is not two such numbers, or if nothing tells."""
    text = fold(text).strip("()[] ")
    found = set()
    for gap in re.finditer(
        r" ?[,;/、|] ?| |(?<=[nsew])(?=\d)|(?<=[^a-z ])(?=[nsew]|[东西]经|[南北]纬)", text[:_LONGEST]
    ):
        first, second = text[: gap.start()], text[gap.end() :]
        for lat, lon, swapped in ((first, second, False), (second, first, True)):
            north, east = read_degrees(lat, "lat"), read_degrees(lon, "lon")
            if north is not None and east is not None and abs(north) <= 90 and abs(east) <= 180:
                found.add((north, east, swapped))
    if len({place[:2] for place in found}) > 1:
        found = {place for place in found if place[2] == lon_first}
    if len(places := {place[:2] for place in found}) != 1:
        return None
    return places.pop()
