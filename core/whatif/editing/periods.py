"""The calendar in words: "Rongqi works Mon–Sat 07:00–22:00, was around the clock"."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import groupby

from core.language import _, in_context, plural, words
from core.scenario import Draft
from core.whatif.editing.cells import Cells, figure, labels, rows_of
from core.whatif.editing.grammar import against
from core.whatif.identity import Renames, now_called

_DAY_H, _WEEK_H = 24, 168
_A_MONDAY = date(2001, 1, 1)


def describe_periods(
    baseline: Draft, draft: Draft, names: Renames, start: datetime | None, brief: bool = False
) -> Iterator[str]:
    """Ports with the same change share a line."""
    ports = labels(rows_of(draft, "ports"))
    old = _by_port((now_called(names, "ports", row["port"]), row) for row in rows_of(baseline, "calendar"))
    new = _by_port((row.get("port"), row) for row in rows_of(draft, "calendar"))
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for id_, name in ports.items():
        if old[id_] == new[id_]:
            continue
        was, now = hours_in_words(old[id_], start), hours_in_words(new[id_], start)
        if was != now:
            alike["hours", now if brief else against(now, was)].append(name)
        before, after = closures_in_words(old[id_], start), closures_in_words(new[id_], start)
        for closure in after:
            if closure not in before:
                alike["closed", closure].append(name)
        for closure in before:
            if closure not in after:
                alike["reopened", closure].append(name)
    for (news, when), who in alike.items():
        subject = _("All ports and the hub") if len(who) == len(ports) > 2 else words.listing(who)
        yield _sentence(news, subject, len(who), when)
    if unplaced := sum(len(rows) for id_, rows in new.items() if id_ not in ports):
        yield plural(
            "The calendar has {count:,} row with no known port",
            "The calendar has {count:,} rows with no known port",
            unplaced,
        )


def _sentence(news: str, ports: str, count: int, when: str) -> str:
    if news == "hours":
        return plural("{ports} works {when}", "{ports} work {when}", count, ports=ports, when=when)
    if news == "closed":
        return plural("{ports} is closed {when}", "{ports} are closed {when}", count, ports=ports, when=when)
    return plural(
        "{ports} is no longer closed {when}",
        "{ports} are no longer closed {when}",
        count,
        ports=ports,
        when=when,
    )


def before_the_start(hour: float) -> str:
    return _("{hours} before the start", hours=words.hours(-hour))


def hours_in_words(rows: Iterable[Cells], start: datetime | None) -> str:
    """When a port with these rows of the calendar works, its closures aside."""
    shifts = [row for row in rows if not row.get("closed")]
    return words.listing(_in_words(shifts, start)) if shifts else _("around the clock")


def closures_in_words(rows: Iterable[Cells], start: datetime | None) -> list[str]:
    return _in_words([row for row in rows if row.get("closed")], start)


def _by_port(rows: Iterable[tuple[str | None, Cells]]) -> dict[str | None, list[Cells]]:
    by_port = defaultdict(list)
    for port, row in rows:
        by_port[port].append(row | {"port": port})
    return by_port


def _in_words(rows: Sequence[Cells], start: datetime | None) -> list[str]:
    daily, others = [], []
    weekly: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        from_h, to_h, every_h = (figure(row, "calendar", name) for name in ("from_h", "to_h", "every_h"))
        if from_h is None or to_h is None:
            others.append(_("at a time yet to be given"))
            continue
        day, begins = _day_and_time(from_h, start)
        times = f"{begins}–{_day_and_time(to_h, start)[1].replace('00:00', '24:00')}"
        if every_h == _DAY_H and to_h - from_h <= _DAY_H:
            daily.append(times)
        elif every_h == _WEEK_H and start and to_h - from_h <= _DAY_H:
            weekly[times].append(day)
        else:
            span = _("from {begins} to {ends}", begins=_when(from_h, start), ends=_when(to_h, start))
            others.append(
                _("{span}, every {hours}", span=span, hours=words.hours(every_h)) if every_h else span
            )
    lines = [_("{times} daily", times=words.listing(sorted(daily)))] if daily else []
    by_day = sorted(weekly.items(), key=lambda item: (min(item[1]), item[0]))
    return [*lines, *(words.joined(" ", [_days(days), times]) for times, days in by_day), *others]


def _day_and_time(hour: float, start: datetime | None) -> tuple[int, str]:
    """The day of the week from Monday, and the clock."""
    offset = (start.weekday() * _DAY_H + start.hour) * 60 + start.minute if start else 0
    day, minute = divmod(round(hour * 60) + offset, _DAY_H * 60)
    return day % 7, f"{minute // 60:02}:{minute % 60:02}"


def _days(days: list[int]) -> str:
    runs = groupby(enumerate(sorted(set(days))), key=lambda pair: pair[1] - pair[0])
    names = ([words.weekday(_A_MONDAY + timedelta(day)) for _, day in run] for _, run in runs)
    return words.series([run[0] if len(run) == 1 else day_span(run[0], run[-1]) for run in names])


def day_span(first: str, last: str) -> str:
    return in_context("days", "{first}–{last}", first=first, last=last)


def _when(hour: float, start: datetime | None) -> str:
    is_datable = hour >= 0 or (start is not None and start.year > 1 and hour > -_WEEK_H * 52)
    return words.clock(hour, start) if is_datable else before_the_start(hour)
