"""The levers that open and close the road."""

from core.errors import InputError
from core.language import _
from core.scenario import Draft
from core.whatif.editing.cells import changed, is_hub, position, rows_of, with_rows
from core.whatif.editing.newcomers import with_road_lanes
from core.whatif.pulls.pull import Pull


def allow_road(pull: Pull) -> Draft:
    """A source with trucking rows and none to the hub gets one, priced by distance like the table's."""
    if pull.rows()[0].get("direct_trucking"):
        raise InputError(_("The road is allowed already"))
    draft = with_road_lanes(pull.update(lambda _row: {"direct_trucking": True}))
    hub = next(filter(is_hub, rows_of(draft, "ports")), {})
    free = [row for row in rows_of(draft, "sources") if "port" not in row]
    if not free:
        raise InputError(_("Nothing could go by road: pinned sources and the ports' own imports never do"))
    reach = {lane.get("source") for lane in rows_of(draft, "trucking") if lane.get("port") == hub.get("id")}
    if not any(row.get("id") in reach or (position(row) and position(hub)) for row in free):
        raise InputError(_("The road has no price: add trucking rows to the hub, or give positions"))
    return draft


def bar_road(pull: Pull) -> Draft:
    """A pin to the hub is lifted with it."""
    if not pull.rows()[0].get("direct_trucking"):
        raise InputError(_("The road is not allowed as it is"))
    draft = pull.update(lambda _row: {"direct_trucking": None})
    hubs = {row.get("id", "") for row in rows_of(draft, "ports") if is_hub(row)}
    sources = rows_of(draft, "sources")
    return with_rows(
        draft,
        "sources",
        [changed(row, {"port": None}) if row.get("port") in hubs else row for row in sources],
    )
