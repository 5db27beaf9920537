"""Settling numbers: the decimal mark, units and the currency."""

from collections.abc import Iterable, Sequence

from core.files.reading.draft.cells import Series
from core.files.reading.log import Log, quoted
from core.files.reading.result import DecimalMark, Question
from core.files.reading.sheet import Broken, Cell
from core.files.reading.tables.table import REPORTED
from core.files.reading.values.folding import squeeze
from core.files.reading.values.numbers import Number
from core.files.reading.values.units import CURRENCY_OF, SHARED_SIGNS, Unit
from core.language import _, lazy
from core.scenario.columns import NUMERIC_KINDS
from core.scenario.titles import unit_title

# Others are shown by their symbols.
_UNIT_NAMES = {
    "nm/h": lazy("knots", "unit"),
    "mi": lazy("statute miles", "unit"),
    "mi/h": lazy("mph", "unit"),
    "d": lazy("days", "unit"),
    "week": lazy("week", "unit"),
    "min": lazy("min", "unit"),
    "km": lazy("km", "unit"),
    "kg": lazy("kg", "unit"),
    "feu": "FEU",
}


def settle_currency(everything: Sequence[Series], stated: str | None, log: Log) -> str | None:
    """Nothing is converted, so all amounts must be in one currency. Returns it if only they name it."""
    amounts = [series for series in everything if series.column.kind == "money"]
    signs = [sign for series in amounts for sign in _currencies(series)]
    if not signs:
        return None
    sign = CURRENCY_OF.get(squeeze(stated), stated.upper()) if stated else None
    sign = sign or next((code for code in signs if code in SHARED_SIGNS.get(signs[0], ())), signs[0])

    def clash(other: str) -> str:
        if not other or SHARED_SIGNS.get(other, {other}) & SHARED_SIGNS.get(sign, {sign}):
            return ""
        return _(
            "is in {other}, but the scenario's costs are in {currency}: use one currency",
            other=other,
            currency=stated or sign,
        )

    for series in amounts:
        if message := clash(series.field.unit.currency):
            log.fault(series.field.header_spot, message)
        for index, cell in enumerate(series.field.cells):
            if isinstance(cell, Number) and (message := clash(cell.unit.currency)):
                series.field.cells[index] = Broken(message, cause=message)
    if stated or sign in ("CNY", "¥", "元"):
        return None
    if sign == "$":
        log.note(
            _('Amounts have "$", which does not say whose dollar. They show as CNY until a currency is set.')
        )
        return None
    log.note(_("The currency is taken as {currency}, which the amounts are marked with.", currency=sign))
    return sign


def _currencies(series: Series) -> list[str]:
    units = [series.field.unit, *(cell.unit for cell in series.field.cells if isinstance(cell, Number))]
    return list(dict.fromkeys(unit.currency for unit in units if unit.currency))


def settle_numbers(everything: Sequence[Series], log: Log) -> None:
    numeric = [series for series in everything if series.column.kind in NUMERIC_KINDS]
    marks = {series: _marks(series) for series in numeric}
    for series in numeric:
        # 1,250 is read as its own column writes decimals, or else as its table or the other tables do.
        kin = [other for other in numeric if other.table.delimiter == series.table.delimiter]
        circles = [series], [other for other in kin if other.table is series.table], kin
        seen = next(filter(None, (_union(marks[other] for other in circle) for circle in circles)), set())
        _settle(series, log.choices.decimal or _mark(seen, series), log)


def _marks(series: Series) -> set[DecimalMark]:
    return {cell.mark for cell in series.field.cells if isinstance(cell, Number) and cell.mark}


def _union(marks: Iterable[set[DecimalMark]]) -> set[DecimalMark]:
    return set[DecimalMark]().union(*marks)


def _mark(seen: set[DecimalMark], series: Series) -> DecimalMark | None:
    if len(seen) == 1:
        return next(iter(seen))
    # Semicolons suggest a decimal comma, without proving one.
    return None if seen or series.table.delimiter == ";" else "point"


def _settle(series: Series, mark: DecimalMark | None, log: Log) -> None:
    cells, asked, noted = series.field.cells, False, False
    converts = series.field.unit.factor(series.column) != 1
    for index, cell in enumerate(cells):
        if type(cell) is Number:
            value = cell.comma if cell.point is None else cell.point
            if cell.mark is None and cell.point != cell.comma:
                if mark is None:
                    cells[index], asked = REPORTED if asked else _ask(cell, log), True
                    continue
                value = cell.point if mark == "point" else cell.comma
                if not noted and (mark == "comma" or "," in cell.digits):
                    log.note(
                        _(
                            "In {place}, {header} has {text}, which was read as {value:g}.",
                            **series.where,
                            text=quoted(cell.digits),
                            value=value,
                        )
                    )
                    noted = True
            cells[index] = _converted(value, _unit_of(cell.unit, series.field.unit), series, log)
        elif converts and type(cell) in (int, float):
            cells[index] = _converted(cell, series.field.unit, series, log)


def _unit_of(own: Unit, of_column: Unit) -> Unit:
    """Under a header in 万元, "¥2" is 20,000 and "500元" is 500."""
    if own.symbol or own.scale != 1 or own.currency == "元":
        return Unit(own.symbol or of_column.symbol, scale=own.scale)
    return of_column


def _ask(number: Number, log: Log) -> Broken:
    text, point, comma = quoted(number.digits), f"{number.point:g}", f"{number.comma:g}"
    options = {
        "point": _("{value} (a decimal point)", value=point),
        "comma": _("{value} (a decimal comma)", value=comma),
    }
    log.ask(Question("decimal", _("What is {text}, and numbers like it?", text=text), options))
    return Broken(
        _(
            "{text} could be {point} or {comma}: say which decimal mark is used",
            text=text,
            point=point,
            comma=comma,
        )
    )


def _converted(value: Cell, unit: Unit, series: Series, log: Log) -> Cell:
    factor = unit.factor(series.column) or 1
    if factor == 1 or abs(value) > 1e300:
        return value
    given = _UNIT_NAMES.get(unit.symbol) or unit_title(unit.symbol)
    if unit.symbol.startswith("/"):
        given = _("per {unit}", unit=_UNIT_NAMES.get(unit.symbol[1:], unit.symbol[1:]))
    if unit.scale != 1:
        log.note(
            _(
                "In {place}, {header} has figures in {scale:,.0f}s, which were multiplied out.",
                **series.where,
                scale=unit.scale,
            )
        )
    if factor != unit.scale:
        log.note(
            _(
                "In {place}, {header} was converted from {given} to {own}.",
                **series.where,
                given=given,
                own=series.column.unit_title,
            )
        )
    return float(f"{value * factor:.12g}")  # without the last digits, which only the conversion made
