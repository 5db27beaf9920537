"""One sending of orders: its pages as HTML, the vessels' calendars and a list of them, in a zip."""

import io
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import count

from core.language import _, plural, said, words
from core.language.names import scenario_name
from core.network import EPS, Network
from core.orders.facts import Orders, orders_of
from core.orders.html import Entry, Notice, contents_html, page_html
from core.orders.ics import vessel_calendar
from core.orders.marks import Page
from core.orders.pages import pages_of
from core.plan.schedule import Schedule

CONTENTS = "index.html"
_LONGEST_STEM = 40


@dataclass(frozen=True)
class Dispatch:
    network: Network
    schedule: Schedule
    issued: datetime
    sent: Orders | None = None  # changes are marked against these
    sent_at: datetime | None = None
    changes_only: bool = False
    out_of_date: bool = False

    @cached_property
    def orders(self) -> Orders:
        return orders_of(self.network, self.schedule)

    @cached_property
    def every_page(self) -> list[Page]:
        return pages_of(self.orders, self.sent)

    @property
    def changed_pages(self) -> list[Page]:
        return [page for page in self.every_page if page.marks]

    @property
    def pages(self) -> list[Page]:
        """Those in the zip."""
        return [page.only_changes() for page in self.changed_pages] if self.changes_only else self.every_page


def orders_zip(dispatch: Dispatch) -> bytes:
    files: dict[str, bytes] = {}
    entries, dates = [], _dates(dispatch)
    for page, stem in _named(dispatch.pages):
        notices = [*_alarms(dispatch, page), *_about_changes(dispatch, page), *_about_days(dispatch)]
        files[f"{stem}.html"] = page_html(page, dates, [*notices, *_about_leave_by(page)])
        if page.reader == "vessel" and (calendar := _calendar(dispatch, page)):
            files[f"{stem}.ics"] = calendar
        links = [name for name in (f"{stem}.html", f"{stem}.ics") if name in files]
        entries.append(Entry(page.title, links, changes_in_words(page) if dispatch.sent else ""))
    title = _("Orders for {scenario}", scenario=scenario_name(dispatch.network.scenario.name))
    contents = contents_html(title, dates, [*_alarms(dispatch), *_for_the_office(dispatch)], entries)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in {CONTENTS: contents, **files}.items():
            archive.writestr(name, data)
    return packed.getvalue()


def changes_in_words(page: Page) -> str:
    marks = Counter(page.marks)
    counts = (
        marks["cancelled"] and _("{count} cancelled", count=marks["cancelled"]),
        marks["changed"] and _("{count} changed", count=marks["changed"]),
        marks["new"] and _("{count} new", count=marks["new"]),
    )
    return words.clauses([text for text in counts if text]) if marks else _("no change")


def left_in_words(schedule: Schedule) -> str:
    """Nothing if all is carried."""
    if schedule.left_teu <= EPS:
        return ""
    names = dict.fromkeys(place.label for place in (*schedule.left_ports, *schedule.left_sources))
    return _(
        "This plan leaves {teu} behind, and nobody has orders for it: cargo of {names}.",
        teu=words.teu(schedule.left_teu),
        names=words.listing(list(names)),
    )


def _named(pages: list[Page]) -> Iterator[tuple[Page, str]]:
    """Names that any system accepts, and that differ in more than their case."""
    taken = set()
    for page in pages:
        name = re.sub(r"\W+", "-", unicodedata.normalize("NFKC", page.name))[:_LONGEST_STEM]
        stem = page.reader if page.reader == "hauliers" else f"{page.reader}-{name.strip('-')}".rstrip("-")
        stems = (stem if number == 1 else f"{stem}-({number})" for number in count(1))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken.add(stem.casefold())
        yield page, stem


def _calendar(dispatch: Dispatch, page: Page) -> bytes | None:
    warning = _("OUT OF DATE") if dispatch.out_of_date else _("CHECK") if _broken(dispatch, page) else ""
    return vessel_calendar(page.key, page.name, dispatch.orders, dispatch.sent, dispatch.issued, warning)


def _dates(dispatch: Dispatch) -> list[str]:
    orders = dispatch.orders
    lines = [_("Hub: {hub}", hub=orders.hub_name)]
    if orders.start:
        lines.append(_("Plan from {day}", day=words.day(orders.start, year=True)))
        if orders.start.tzinfo:
            lines.append(_("Times are {zone}", zone=f"UTC{orders.start:%z}"))
    return [*lines, _("Issued {time}", time=words.day_and_time(dispatch.issued, year=True))]


def _broken(dispatch: Dispatch, page: Page | None) -> list[str]:
    """The office sees every rule and a master his own. Others would learn of cargo that is not theirs."""
    return [
        said(broken.message)
        for broken in dispatch.schedule.violations
        if page is None or (page.reader == "vessel" and broken.voyage in page.voyages)
    ]


def _alarms(dispatch: Dispatch, page: Page | None = None) -> Iterator[Notice]:
    if dispatch.out_of_date:
        yield Notice(_("OUT OF DATE. Do not act on these orders: the plan no longer holds."), "alarm")
    if broken := len(dispatch.schedule.violations):
        text = plural(
            "This plan breaks {count} rule. Check with the planner before you act on it.",
            "This plan breaks {count} rules. Check with the planner before you act on it.",
            broken,
        )
        yield Notice(text, "alarm", _broken(dispatch, page))


def _about_changes(dispatch: Dispatch, page: Page) -> Iterator[Notice]:
    if dispatch.sent is None:
        return
    changes = changes_in_words(page)
    if dispatch.sent_at:
        time = words.day_and_time(dispatch.sent_at)
        text = _("Since the orders of {time}: {changes}.", time=time, changes=changes)
    else:
        text = _("Since the last orders: {changes}.", changes=changes)
    if dispatch.changes_only:
        text = words.sentences([text, _("Only the changes are here. Everything else stands.")])
    yield Notice(text, "change" if page.marks else "plain")


def _about_days(dispatch: Dispatch) -> Iterator[Notice]:
    if dispatch.orders.start is None:
        yield Notice(_("This plan has no dates. Times count from its start, which is day 1, 00:00."), "plain")


def _about_leave_by(page: Page) -> Iterator[Notice]:
    if any("leave_by" in section.used_columns for section in page.sections):
        text = _(
            "Keep to these times, since ports and hauliers expect them. "
            '"Leave by" is the latest departure from the hub that still meets every deadline.'
        )
        yield Notice(text, "plain")


def _for_the_office(dispatch: Dispatch) -> Iterator[Notice]:
    if left := left_in_words(dispatch.schedule):
        yield Notice(left, "alarm")
    if dispatch.orders.start is None:
        yield Notice(no_calendars(), "plain")
    if dispatch.changes_only:
        yield Notice(_("Only those whose orders have changed have a page here."), "change")


def no_calendars() -> str:
    return _("The scenario has no start date, so the orders have no dates and no calendar files.")
