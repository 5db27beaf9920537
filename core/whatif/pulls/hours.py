"""The levers that change the calendar: closures and working hours."""

from core.errors import InputError
from core.files.reading.values.working_hours import working_hours
from core.language import _, words
from core.scenario import Draft
from core.whatif.editing.cells import Cells, changed, figure, label, rows_of, with_rows
from core.whatif.editing.phrases import start_of
from core.whatif.pulls.pull import Pull

_LONGEST_BREAK_H = 4  # shifts no further apart make one working day


def close_for_a_period(pull: Pull) -> Draft:
    """With no target it closes every port, the hub too, as a typhoon does."""
    if pull.from_h is None or pull.to_h is None:
        raise InputError(_("Say when the closure begins and ends"))
    from_h, to_h = pull.period()
    ports = [pull.target] if pull.target else [row.get("id") for row in rows_of(pull.draft, "ports")]
    calendar = rows_of(pull.draft, "calendar")
    closures = (
        changed({"port": id_}, {"from_h": from_h, "to_h": to_h, "closed": True}) for id_ in ports if id_
    )
    return with_rows(pull.draft, "calendar", calendar + [row for row in closures if row not in calendar])


def set_working_hours(pull: Pull) -> Draft:
    """They take the place of the port's open rows. Its closures stay."""
    if not (pull.text or "").strip():
        raise InputError(_("Type the working hours, such as 08:00-18:00, Mon-Sat 07:00-22:00 or 24h"))
    try:
        shifts = working_hours(pull.text or "", start_of(pull.draft))
    except ValueError as error:
        raise InputError(error.args[0]) from error
    ports, calendar = [row["id"] for row in pull.rows() if "id" in row], rows_of(pull.draft, "calendar")
    new = [changed({"port": id_}, shift) for id_ in ports for shift in shifts]
    old = [row for row in calendar if row.get("port") in ports and not row.get("closed")]
    if new == old:
        return pull.draft
    return with_rows(pull.draft, "calendar", [row for row in calendar if row not in old] + new)


def shifts_of(draft: Draft) -> dict[str, list[Cells]]:
    """By port, its open rows that have both their times."""
    shifts: dict[str, list[Cells]] = {}
    for row in rows_of(draft, "calendar"):
        if not row.get("closed") and None not in (figure(row, "calendar", end) for end in ("from_h", "to_h")):
            shifts.setdefault(row.get("port", ""), []).append(row)
    return shifts


def move_shifts(draft: Draft, ports: list[Cells], opening_h: float, closing_h: float) -> Draft:
    """Each working day of these ports begins and ends so much later. Its breaks stay, unless all moves."""
    shifts, moved = shifts_of(draft), {}
    for port in ports:
        for row in (own := shifts.get(port.get("id", ""), [])):
            is_first = opening_h == closing_h or not any(_follows(row, other) for other in own)
            is_last = opening_h == closing_h or not any(_follows(other, row) for other in own)
            from_h, to_h = row["from_h"] + opening_h * is_first, row["to_h"] + closing_h * is_last
            if to_h <= from_h:
                raise InputError(
                    _(
                        "{port} has a shift of only {hours}: "
                        "change its working hours, or close it for a period",
                        port=label(port),
                        hours=words.hours(row["to_h"] - row["from_h"]),
                    )
                )
            moved[id(row)] = changed(row, {"from_h": round(from_h, 9), "to_h": round(to_h, 9)})
    if not moved:
        return draft
    return with_rows(draft, "calendar", [moved.get(id(row), row) for row in rows_of(draft, "calendar")])


def _follows(row: Cells, other: Cells) -> bool:
    gap_h, every_h = row["from_h"] - other["to_h"], figure(row, "calendar", "every_h")
    return row is not other and 0 <= (gap_h % every_h if every_h else gap_h) <= _LONGEST_BREAK_H
