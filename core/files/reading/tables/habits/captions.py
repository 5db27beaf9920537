"""Units and time zones that stand outside the header: above it, in the sheet's name, or in a column."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from core.files.reading.log import Log, quoted
from core.files.reading.sheet import Broken, Cell, Measured, Sheet, as_text
from core.files.reading.tables.habits.extras import Layout
from core.files.reading.tables.headers import is_header, meanings
from core.files.reading.tables.table import Field, Table
from core.files.reading.values.days import split_zone
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import read_number
from core.files.reading.values.units import Unit, unit_alone, unit_within
from core.language import _
from core.scenario.columns import COLUMNS, NUMERIC_KINDS, Column

_SAYS_UNIT = re.compile(r"单位|币种|币别|\bunits?\b|\bcurrency\b")
_UNIT_LABEL = re.compile(r"(?:计量|金额|货币)?单位 ?:?|units? ?:?|币[种别] ?:?|currency ?:?")
_UNIT_LINE = re.compile(r"\(?(?:(?:计量|金额)?单位|units?) ?[-:]")
_FIRM = re.compile(r"公司|集团|[部局处科厂]\b|中心|码头|\b(?:ltd|dept|department)\b")  # 单位 also means these
_NOTE = re.compile(r"^(?:(?:notes?|remarks?|nb|注|备注|说明) ?\d?:|[*※])")
_CLAUSE = re.compile(r"[;、。()\[\]]|(?<!\d),|,(?!\d)|\. |\band\b")  # 2,000 is one figure
_STATEMENT = re.compile(
    r"(.*?)(?:(?:单位|币种|币别)均?[为是]?:?|:|\bunits? ?[-–=]|\bin\b|均?为|以)(.+?)(?:计算?|为单位)?\.?"
)
# These end a title without being its unit, as in "This week", unless it says that they are.
_NO_MEASURE = ("d", "week", "s", "voyage", "vessel")


@dataclass(frozen=True)
class Caption:
    text: str
    columns: range | None = None  # of the sheet, if it stands over some only
    is_name: bool = False  # of the sheet or file


def captions(
    sheet: Sheet, header_rows: range, headers: Mapping[int, str], remarks: Iterable[int]
) -> list[Caption]:
    """The nearest to the figures first."""
    found = []
    above = [row for row in sheet.rows if row < header_rows[-1]]
    for row in (*reversed(above), *remarks):
        texts = {at: cell for at, cell in enumerate(sheet.rows[row]) if isinstance(cell, str) and cell}
        for at, other in pairwise(list(texts) if row not in header_rows else ()):  # "Unit:" and then "km"
            if _UNIT_LABEL.fullmatch(fold(texts.get(at, ""))) and len(texts) == 2:
                texts[at] = f"{texts[at].rstrip(':： ')}: {texts.pop(other)}"
        for at, text in texts.items():
            if row in header_rows and headers.get(at, "").startswith(text):
                continue
            columns = None
            if header_rows[0] - 1 <= row < header_rows[-1] and not _SAYS_UNIT.match(fold(text)):
                span = sheet.span_at(row, at)
                following = min((other for other in texts if other > at), default=max(headers) + 1)
                stop = (
                    span.right + 1 if span else at + 1 if unit_alone(text) and len(texts) > 1 else following
                )
                columns = range(at, stop)
            found.append(Caption(text[:200], columns))
    return [*found[:100], Caption(sheet.title.replace("_", " "), is_name=True)]


def apply_captions(table: Table, found: list[Caption], places: Mapping[int, Field], log: Log) -> None:
    """What a header says itself comes first."""
    columns = COLUMNS[table.name]
    for caption in found:
        under = {
            name: field
            for name, field in table.fields.items()
            if caption.columns is None
            or any(field.header_spot == places[at].header_spot for at in caption.columns if at in places)
        }
        stated = list(stated_units(caption))
        for subject, unit in stated:
            named = {meaning.column for meaning in meanings(subject, table.name)} & under.keys()
            fitting = [name for name in under if _takes(under[name], columns[name], unit)]
            fitting = [name for name in fitting if name in named] if named else fitting
            lengths = [name for name in fitting if columns[name].kind != "time"]
            for name in lengths or fitting:
                field = under[name]
                before, field.unit = field.unit, field.unit.within(unit)
                if field.filled and field.unit.factor(columns[name]) != before.factor(columns[name]):
                    facts = {
                        "place": table.label,
                        "header": quoted(field.header),
                        "text": quoted(caption.text),
                    }
                    log.note(_("In {place}, {header} takes its unit from {text}.", **facts))
        if _UNIT_LINE.match(fold(caption.text)) and not caption.is_name:
            _check_unit_line(table, caption, [unit for subject, unit in stated], log)
        if zone := split_zone(fold(caption.text))[1]:
            for field in under.values():
                field.zone = field.zone or zone


def _check_unit_line(table: Table, caption: Caption, units: list[Unit], log: Log) -> None:
    """A line that gives the unit must not be passed over in silence."""
    facts = {"place": table.label, "text": quoted(caption.text)}
    if not units and not _FIRM.search(fold(caption.text)):
        log.note(_("In {place}, {text} names no unit that is known here, and was passed over.", **facts))
    columns = {COLUMNS[table.name][name]: field for name, field in table.fields.items() if field.filled}
    if len(units) != 1 or any(units[0].factor(column) for column in columns if column.kind in NUMERIC_KINDS):
        return
    is_weight, is_rate = units[0].symbol in ("tonne", "kg"), bool(units[0].currency and units[0].symbol)
    for column, field in columns.items():
        # Tonnes would pass for TEU, and a price per tonne or per day for one per TEU or per week.
        mistaken = (is_weight and column.unit == "TEU") or (is_rate and column.kind == "money")
        own_unit = field.unit.symbol or field.means or re.search("teu|箱|_", fold(field.header))
        if mistaken and not own_unit:
            message = _(
                "cannot be in the unit of {text}: give its own unit in its header", text=quoted(caption.text)
            )
            log.fault(field.header_spot, message)
            return


def stated_units(caption: Caption) -> Iterator[tuple[str, Unit]]:
    """Each with what it is said of, if anything."""
    text = _NOTE.sub("", fold(caption.text))
    explicit = bool(_SAYS_UNIT.search(text))
    for clause in filter(None, map(str.strip, _CLAUSE.split(text))):
        parts = _STATEMENT.fullmatch(clause)
        subject, unit = (parts[1], unit_alone(parts[2])) if parts else ("", unit_alone(clause))
        if explicit and not unit:  # "单位：航速 节；固定成本 万元"
            subject, _space, last = clause.rpartition(":")[2].strip().rpartition(" ")
            unit = unit_alone(last) if is_header(subject) else None
        if caption.is_name and not unit:
            subject, unit = "", unit_within(clause)
        if unit and unit != Unit() and (explicit or unit.symbol not in _NO_MEASURE):
            yield subject, unit


def _takes(field: Field, column: Column, unit: Unit) -> bool:
    if column.kind not in NUMERIC_KINDS or column.unit == "°" or field.means or not unit.factor(column):
        return False
    if not unit.symbol:
        return column.kind == "money" and not field.unit.currency and field.unit.scale == 1
    # The template's headers, such as nm and call_hours, are their own units.
    return not field.unit.symbol and not (field.header == column.name and column.unit)


def read_unit_columns(layout: Layout) -> None:
    """A column of currencies is about every amount in its row, and one of units about the nearest figure."""
    columns = COLUMNS[layout.table.name]
    for units in (*layout.extras("currency"), *layout.extras("unit")):
        if not any(isinstance(cell, str) and unit_alone(cell) for cell in units.cells):
            continue
        at = layout.fields.index(units)
        nearest = [*reversed(layout.fields[:at]), *layout.fields[at + 1 :]]
        named = {field: columns[name] for field in nearest if (name := layout.column_of(field))}
        used = False
        for index, text in enumerate(units.cells):
            if isinstance(text, str) and (unit := unit_alone(text)):
                fitting = [field for field, column in named.items() if _measures(unit, column)]
                for field in fitting[:1] if unit.symbol else fitting:
                    field.cells[index], used = _with_unit(field.cells[index], unit, text), True
        if used:
            layout.drop([units])


def _measures(unit: Unit, column: Column) -> bool:
    fits = column.kind in NUMERIC_KINDS and bool(unit.factor(column))
    return fits and (bool(unit.symbol) or column.kind == "money")


def _with_unit(cell: Cell, unit: Unit, words: str) -> Cell:
    if isinstance(cell, str):
        return f"{cell} {words}" if (number := read_number(cell)) and number.unit == Unit() else cell
    if isinstance(cell, Broken | bool | Measured) or not isinstance(cell, int | float) or abs(cell) > 1e300:
        return cell
    return Measured(cell, unit, f"{as_text(cell)} {words}")
