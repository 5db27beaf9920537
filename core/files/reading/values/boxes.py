"""Sizes of containers, and numbers of them: 40HQ, or 2x40GP + 1x20GP."""

import re
from collections import Counter

from core.files.reading.values.folding import fold

_KINDS = (
    "gp|dc|dv|dry|st|std|hq|hc|hr|rf|rh|rq|re|nor|ot|fr|tk|fl|high cube|reefer|standard"
    "|普箱|平箱|高箱|干箱|冻箱|冷箱|冷藏箱|开顶箱|框架箱|重箱|空箱|箱|高"
)
_SIZE = (
    rf"(?:20|40|45) ?(?:['’′\"]|ft\.?|feet|foot|英?[尺呎])?[ -]?(?:{_KINDS})?"
    "|[24l][0-9][bghprtuv][0-9]|[小大高]箱"
)
_ALONE = re.compile(_SIZE)
_COUNTED = (
    re.compile(rf"(?P<count>\d{{1,6}}) ?[x×*个] ?(?P<size>{_SIZE})"),
    re.compile(rf"(?P<size>{_SIZE}) ?[x×*] ?(?P<count>\d{{1,6}})"),
)


def box_size(text: str) -> int | None:
    """Its length in feet."""
    if not _ALONE.fullmatch(text := fold(text[:40])):
        return None
    if re.fullmatch(r"..[a-z]\d", text):  # ISO 6346, where 45G1 is a high box of 40 ft
        return {"2": 20, "4": 40, "l": 45}[text[0]]
    return int(text[:2]) if text[0].isdigit() else 20 if text[0] == "小" else 40


def counted_boxes(text: str) -> Counter[int] | None:
    """How many there are of each length, if the text says both."""
    boxes: Counter[int] = Counter()
    for part in re.split(r" ?[+,;/&、] ?", fold(text[:200])):
        readings = {
            (size, int(parts["count"]))
            for form in _COUNTED
            if (parts := form.fullmatch(part)) and (size := box_size(parts["size"]))
        }
        if len(readings) != 1:  # 20x40 could be either
            return None
        size, count = readings.pop()
        boxes[size] += count
    return boxes


def teu_of(boxes: Counter[int]) -> int:
    return sum(count * (1 if size == 20 else 2) for size, count in boxes.items())
