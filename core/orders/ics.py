"""A vessel's timetable as an iCalendar file (RFC 5545), with an event for each stop."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from datetime import UTC, datetime

from core.language import _, said, words
from core.orders.facts import Orders, Sailing, Stop
from core.orders.pages import cargo_in_words

# A line has up to 75 bytes with its leading space, and UTF-8's bytes 80 to BF continue a character.
_PIECE = re.compile(rb".{1,74}(?![\x80-\xbf])")
_SEQUENCE_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)
_LINE_BREAK = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def vessel_calendar(
    ship: Hashable, name: str, orders: Orders, sent: Orders | None, issued: datetime, warning: str = ""
) -> bytes | None:
    """None with no start, since its events would have no date. `warning` heads every event's title."""
    if orders.start is None:
        return None
    stamp = issued.astimezone(UTC)
    # A calendar takes the version with the higher sequence, and the time of issue only rises.
    sequence = max(int((stamp - _SEQUENCE_EPOCH).total_seconds()), 0)
    lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//Feederplan//Orders//EN",
        f"X-WR-CALNAME:{_text(name)}",
    ]
    now = dict(_events(ship, orders))
    gone = {uid: event for uid, event in _events(ship, sent) if uid not in now} if sent else {}
    for uid, (sailing, stop, begin, end) in (now | gone).items():
        title = _title(sailing, stop)
        if flag := _("CANCELLED") if uid in gone else warning:
            title = _("{flag}: {title}", flag=flag, title=title)
        lines += [
            "BEGIN:VEVENT",
            f"UID:{uid}",
            f"DTSTAMP:{_date(stamp)}",
            f"SEQUENCE:{sequence}",
            f"DTSTART:{_date(begin)}",
            *([f"DTEND:{_date(end)}"] if end > begin else []),
            f"SUMMARY:{_text(title)}",
            f"LOCATION:{_text(stop.port_name)}",
            *([] if uid in gone else [f"DESCRIPTION:{_text(_details(stop, orders.start))}"]),
            f"STATUS:{'CANCELLED' if uid in gone else 'TENTATIVE' if warning else 'CONFIRMED'}",
            "END:VEVENT",
        ]
    return b"".join(map(_folded, [*lines, "END:VCALENDAR"])) if now or gone else None


def _events(ship: Hashable, orders: Orders) -> Iterator[tuple[str, tuple[Sailing, Stop, datetime, datetime]]]:
    """An event is "this vessel's second call at this port in this week", whatever its time or voyage."""
    start, visits = orders.start, Counter[tuple[str, str]]()
    for sailing in orders.sailings:
        if start is None or (sailing.vessel, sailing.ship) != ship:
            continue
        for stop in sailing.stops:
            visits[place := (stop.kind, stop.port)] += 1
            identity = json.dumps([orders.hub, start.isoformat(), ship, place, visits[place]])
            uid = f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}@feederplan"
            with suppress(OverflowError):  # past the year 9999
                begin, end = words.moment(stop.hour, start), words.moment(stop.end_h or stop.hour, start)
                yield uid, (sailing, stop, begin, end)


def _title(sailing: Sailing, stop: Stop) -> str:
    fields = {"vessel": sailing.ship_name, "port": stop.port_name, "number": sailing.number}
    if stop.kind == "load":
        return _("{vessel} sets out from {port}, voyage {number}", **fields)
    if stop.kind == "land":
        return _("{vessel} is back at {port}, voyage {number}", **fields)
    return _("{vessel} calls at {port}, voyage {number}", **fields)


def _details(stop: Stop, start: datetime) -> str:
    lines = []
    if stop.start_h is not None:
        lines.append(_("Work starts {time}.", time=words.clock(stop.start_h, start)))
    if stop.leave_by_h is not None:
        lines.append(_("Leave by {time}.", time=words.clock(stop.leave_by_h, start)))
    for title, cargo in ((_("Boxes off"), stop.off), (_("Boxes on"), stop.on)):
        if cargo:
            total = words.teu(sum(part.teu for part in cargo))
            lines.append(_("{cargo}: {amount}", cargo=title, amount=total))
            lines += [f"- {cargo_in_words(part, stop.kind != 'call')}" for part in cargo]
    return "\n".join(lines)


def _date(when: datetime) -> str:
    """With no zone it floats: every phone shows the clock time of the page."""
    zone = "Z" if when.tzinfo else ""
    when = when.astimezone(UTC) if when.tzinfo else when
    return f"{when.year:04}{when:%m%dT%H%M%S}{zone}"


def _text(text: str) -> str:
    return _CONTROL.sub(" ", _LINE_BREAK.sub(r"\\n", re.sub(r"[\\;,]", r"\\\g<0>", said(text))))


def _folded(line: str) -> bytes:
    return b"\r\n ".join(_PIECE.findall(line.encode(errors="replace"))) + b"\r\n"
