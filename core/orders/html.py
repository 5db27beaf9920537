"""Pages as HTML files that need no other file, no network and no script."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from core.language import _, current
from core.orders.marks import Page

if TYPE_CHECKING:
    from jinja2 import Environment


@dataclass(frozen=True)
class Notice:
    text: str
    tone: Literal["alarm", "change", "plain"]
    details: Sequence[str] = ()


@dataclass(frozen=True)
class Entry:
    """A page, in the list of contents."""

    title: str
    files: Sequence[str]
    changes: str


def page_html(page: Page, dates: Sequence[str], notices: Sequence[Notice]) -> bytes:
    marks = {"new": _("NEW"), "changed": _("CHANGED"), "cancelled": _("CANCELLED")}
    return _render("page.html", page.title, dates, notices, page=page, marks=marks, was=_("was"))


def contents_html(
    title: str, dates: Sequence[str], notices: Sequence[Notice], entries: Sequence[Entry]
) -> bytes:
    advice = _("This list is for the office. Send each reader only their own files.")
    return _render("contents.html", title, dates, notices, entries=entries, advice=advice)


def _render(template: str, title: str, dates: Sequence[str], notices: Sequence[Notice], **more: Any) -> bytes:
    fields = {"language": current(), "title": title, "dates": dates, "notices": notices, **more}
    return _templates().get_template(template).render(fields).encode(errors="replace")


@cache
def _templates() -> "Environment":
    # Imported here, since whoever opens a workspace imports this package.
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    return Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
