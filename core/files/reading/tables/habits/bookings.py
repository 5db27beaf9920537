"""A list of bookings, which counts boxes and not TEU, and may have no ids."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from core.files.reading.log import quoted
from core.files.reading.sheet import Broken, Cell, as_text
from core.files.reading.tables.habits.extras import Layout
from core.files.reading.tables.headers import unit_in_brackets
from core.files.reading.tables.table import REPORTED, Field
from core.files.reading.values.boxes import box_size, counted_boxes, teu_of
from core.files.reading.values.choices import read_choice
from core.files.reading.values.folding import fold
from core.files.reading.values.numbers import read_number
from core.files.reading.values.units import Unit
from core.language import _, lazy
from core.scenario.columns import COLUMNS

_BLANKS = ("", "-", "—", "–", "/")
_SIZELESS = Broken(lazy("has no box size, so its TEU are not known"))
_SHARED = lazy("is merged down several rows, and could be for each or for all: give each row its own figure")
_BOX_NUMBER = re.compile(r"[a-z]{3}u ?\d{6}[ -]?\d")
Boxes = Counter[int] | Broken | None  # of a row: how many of each length. None if it does not say


def read_bookings(layout: Layout) -> None:
    _find_directions(layout)
    volume = layout.column("teu")
    in_teu = [field for field in layout.fields if layout.column_of(field) == "teu" and _says_teu(field)]
    stated = next((field for field in in_teu if field.filled), None)
    counts = [f for f in layout.fields if layout.column_of(f) == "teu" and f not in in_teu and f.filled]
    count = next(iter(counts), None) or layout.extra("boxes")
    sizes = next(filter(_holds_sizes, layout.extras("size")), None)
    sizes = sizes or (None if stated else next(filter(_holds_only_sizes, layout.unknown()), None))
    by_size = [field for field in layout.extras("of one size") if field.filled]

    volume = volume or count
    _refuse_merged([layout.column("tonnes"), *by_size, *([stated] if sizes else [])])
    origin: Field
    if sizes:
        numbers = _numbers_of_boxes(layout, count)
        origin, rows = count or sizes, list(map(_boxes, sizes.cells, numbers))
    elif by_size:
        origin, rows = by_size[0], [_by_size(by_size, index) for index in range(layout.table.size)]
    elif volume and any(isinstance(cell, str) and counted_boxes(cell) for cell in volume.cells):
        origin, stated = volume, None
        rows = [counted_boxes(cell) if isinstance(cell, str) else None for cell in volume.cells]
        count = volume
        if not _says_teu(volume):
            rows = [
                row or (None if cell == "" else _SIZELESS)
                for row, cell in zip(rows, volume.cells, strict=True)
            ]
    else:
        _find_ids(layout, boxes=None)
        return

    given = stated or count
    teus = [
        _teu(boxes, given.cells[index] if given else "", is_teu=bool(stated))
        for index, boxes in enumerate(rows)
    ]
    layout.drop([sizes, count, stated, *(() if sizes else by_size)])
    layout.fields.append(replace(stated, cells=teus) if stated else origin.giving("teu", teus))
    layout.table.long_boxes = [isinstance(row, Counter) and any(row[s] for s in (40, 45)) for row in rows]
    layout.table.box_by_box = bool(sizes) and not count
    _find_box_weights(layout, rows)
    if not stated:
        layout.log.note(_how_counted(layout.label, count, rows))
    _find_ids(layout, boxes=origin)
    _find_ports(layout)


def _refuse_merged(fields: Sequence[Field | None]) -> None:
    for field in filter(None, fields):
        merged = set(field.merged)
        for index in field.merged:
            if index - 1 not in merged and field.cells[index] != "":
                field.cells[index - 1] = Broken(_SHARED, cause=_SHARED)
            field.cells[index] = field.cells[index] and REPORTED


def _numbers_of_boxes(layout: Layout, count: Field | None) -> list[Cell]:
    """A row with a container's number is that one box, whether its count is the booking's or its TEU."""
    if count is None:
        return [None] * layout.table.size
    numbers = layout.extra("container")
    single = {
        i for i, c in enumerate(numbers.cells if numbers else ()) if _BOX_NUMBER.fullmatch(fold(as_text(c)))
    }
    booking = layout.extra("booking")
    lots = list(map(as_text, booking.cells)) if booking else [""] * layout.table.size
    listed = Counter(lots[index] for index in single)
    merged = {*count.merged, *(index - 1 for index in count.merged)}
    sizes = layout.extra("size")
    for index in single:
        if isinstance(number := _count(count.cells[index]), Broken) or number < 2:
            continue
        is_teu = number == 2 and sizes is not None and box_size(as_text(sizes.cells[index])) in (40, 45)
        # Otherwise the number is more likely the first of many.
        if is_teu or index in merged or (lots[index] and listed[lots[index]] == number):
            count.cells[index] = 1
            layout.log.note(
                _(
                    "In {place}, a row with a container's number is one box, whatever {header} says.",
                    place=layout.label,
                    header=quoted(count.header),
                )
            )
    count.merged = [index for index in count.merged if not {index, index - 1} <= single]
    _refuse_merged([count])
    return count.cells


def _find_box_weights(layout: Layout, rows: Sequence[Boxes]) -> None:
    each, whole = layout.extra("box weight"), layout.column("tonnes")
    counted = [row.total() for row in rows if isinstance(row, Counter)]
    if each and not (whole and whole.filled) and len(counted) == len(rows):
        unit = unit_in_brackets(each.header)
        if unit.factor(COLUMNS["sources"]["tonnes"]):
            each.means, each.unit, layout.table.boxes_weighed = "tonnes", unit, counted
            layout.log.note(
                _(
                    "In {place}, {header} was multiplied by each row's boxes.",
                    place=layout.label,
                    header=quoted(each.header),
                )
            )


def _how_counted(place: str, count: Field | None, rows: Sequence[Boxes]) -> str:
    if any(isinstance(row, Counter) and row[45] > 0 for row in rows):
        rule = _("a 20 ft box is 1 TEU, and a 40 ft or 45 ft box is 2")
    else:
        rule = _("a 20 ft box is 1 TEU, and a 40 ft box is 2")
    if count:
        return _(
            "In {place}, {header} counts boxes: {rule}.", place=place, header=quoted(count.header), rule=rule
        )
    return _("In {place}, the boxes were counted by their sizes: {rule}.", place=place, rule=rule)


def _says_teu(field: Field) -> bool:
    return any(word in fold(field.header) for word in ("teu", "feu", "标箱", "标准箱"))


def _holds_sizes(field: Field) -> bool:
    """A column headed "Type" could be anything."""
    texts = [as_text(cell) for cell in field.cells if cell != ""]
    return bool(texts) and 2 * sum(bool(box_size(text) or counted_boxes(text)) for text in texts) >= len(
        texts
    )


def _holds_only_sizes(field: Field) -> bool:
    """Whatever it is headed. A bare 20 or 40 could be anything."""
    return all(isinstance(cell, str) and not cell.isdecimal() and box_size(cell) for cell in field.cells)


def _find_directions(layout: Layout) -> None:
    """If such a column were passed over, imports would be planned as exports."""
    column = COLUMNS["sources"]["direction"]
    for field in () if layout.column("direction") else layout.unknown():
        texts = {as_text(cell) for cell in field.cells} - {""}
        said = {read_choice(text, column) if len(text.encode()) > 2 else None for text in texts}
        if "import" in said and None not in said:
            field.means = "direction"
            layout.log.note(
                _(
                    "In {place}, {header} says which cargo is an import, and was read as its direction.",
                    place=layout.label,
                    header=quoted(field.header),
                )
            )
            return


def _boxes(size: Cell, number: Cell) -> Boxes:
    """`number` is None if the table has no column for it."""
    if isinstance(size, Broken):
        return size
    if (text := as_text(size)) in _BLANKS:
        return _SIZELESS
    if counted := counted_boxes(text):
        agrees = number in (None, "") or _count(number) in (counted.total(), teu_of(counted))
        return counted if agrees else Broken(_("does not agree with the boxes {text}", text=quoted(text)))
    if not (length := box_size(text)):
        return Broken(_("the box size must be such as 20, 40 or 40HQ, not {text}", text=quoted(text)))
    if number == "" or (isinstance(number, str) and "teu" in fold(number)):
        return None
    count = 1 if number is None else _count(number)
    return count if isinstance(count, Broken) else Counter({length: count})


def _by_size(fields: Sequence[Field], index: int) -> Boxes:
    boxes: Counter[int] = Counter()
    for field in fields:
        if as_text(cell := field.cells[index]) not in _BLANKS:
            if isinstance(count := _count(cell), Broken):
                return Broken(_("under {header}, {fault}", header=quoted(field.header), fault=count.why))
            boxes[box_size(field.header) or 0] += count
    return boxes if len(boxes) else None


def _count(cell: Cell) -> int | Broken:
    if isinstance(cell, Broken):
        return cell
    number = read_number(as_text(cell).removesuffix("个"))
    value = number.point if number and number.unit in (Unit(), Unit("teu")) else None
    if value is not None and 0 <= value < 1e9 and value.is_integer():
        return int(value)
    return Broken(_("must be a whole number of boxes, not {text}", text=quoted(as_text(cell))))


def _teu(boxes: Boxes, given: Cell, is_teu: bool) -> Cell:
    if boxes is None or (is_teu and given != ""):
        return given
    return boxes if isinstance(boxes, Broken) else teu_of(boxes)


def _find_ids(layout: Layout, boxes: Field | None) -> None:
    """A box goes by its own number, or else by its booking or shipper, which other boxes may share."""
    own, name = layout.column("id"), layout.column("name")
    numbers = [layout.extra("container"), layout.extra("booking")]
    if boxes is None and (own or name or not any(numbers)):
        return
    if not name and (customer := layout.extra("customer")):
        name, customer.means = customer, "name"
    fields = [field for field in (own, *numbers, name) if field and field.filled]
    rows = zip(*(field.cells for field in fields), [""] * layout.table.size, strict=True)
    labels = [next((cell for cell in row if as_text(cell) not in _BLANKS), "") for row in rows]
    # A container's number is its own, so a second row with it is a slip that validation will name.
    unique = set(map(as_text, numbers[0].cells)) if numbers[0] else set()
    uses, seen = Counter(map(as_text, labels)), Counter[str]()
    for index, label in enumerate(labels):
        text = as_text(label)
        if not isinstance(label, Broken) and (not text or (uses[text] > 1 and text not in unique)):
            seen[text] += 1
            labels[index] = f"{text}-{seen[text]}" if text else f"Box {index + 1}"  # English
            facts = {"place": layout.label, "id": quoted(f"{text}-1" if text else "Box 1")}  # English
            if text:
                layout.log.note(
                    _("In {place}, a row that shares its id with another was numbered, as in {id}.", **facts)
                )
            else:
                layout.log.note(_("In {place}, a row that has no id was numbered, as in {id}.", **facts))
    first = next(iter(fields), boxes)
    assert first is not None
    layout.drop([own, *numbers])
    layout.fields.append(first.giving("id", labels))


def _find_ports(layout: Layout) -> None:
    """Bookings name their port where other sources have a position."""
    if layout.column("port") or layout.column("lat"):
        return
    if feeder := layout.extra("feeder"):
        feeder.means = "port"
        layout.log.note(
            _(
                "In {place}, each booking is pinned to its {header}.",
                place=layout.label,
                header=quoted(feeder.header),
            )
        )
        return
    ends = {"export": layout.extra("loading"), "import": layout.extra("discharge")}
    if (first := ends["export"] or ends["import"]) is None:
        return
    directions = layout.column("direction")
    ports = []
    for index in range(layout.table.size):
        said = directions and read_choice(as_text(directions.cells[index]), COLUMNS["sources"]["direction"])
        end = ends[str(said or "export")]
        ports.append(end.cells[index] if end else "")
    layout.drop(list(ends.values()))
    layout.fields.append(first.giving("port", ports))
    layout.log.note(
        _(
            "In {place}, an export is pinned to its port of loading, and an import to its port of discharge.",
            place=layout.label,
        )
    )
