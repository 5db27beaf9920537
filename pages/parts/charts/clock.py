"""An axis in the scenario's hours, labelled with its days and clock times."""

import math
from datetime import datetime

from pages.parts import days

_STEPS_H = (0.25, 0.5, 1, 2, 3, 6, 12, 24)


def time_axis(start: datetime | None, first_h: float, last_h: float, ticks: int = 14) -> dict[str, object]:
    span_h = max(last_h - first_h, 1)
    step_h = next((step for step in _STEPS_H if span_h / step <= ticks), 24 * math.ceil(span_h / 24 / ticks))
    midnight_h = days.midnight_h(start)
    first = math.ceil((max(first_h, 0) - midnight_h) / step_h - 1e-9)
    last = math.floor((first_h + span_h - midnight_h) / step_h + 1e-9)
    hours = [midnight_h + step_h * step for step in range(first, last + 1)]
    labels, day_before = [], ""
    for hour in hours:
        day, time = days.day_name(days.day_of(hour, start), start), days.time_of_day(hour, start)
        labels.append(time if day == day_before else f"{time}<br><b>{day}</b>")
        day_before = day
    return {
        "range": [first_h - span_h / 100, first_h + span_h * 1.02],
        "tickvals": hours,
        "ticktext": labels,
        "tickangle": 0,
        "showgrid": True,
        "zeroline": False,
    }
