"""What has happened, as JSON data, and the times that a plan's own file gave it."""

import math
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import ValidationError

from core.plan import Lorry, Past, Sailed
from core.plan.schedule import Schedule, TimedCall, TimedVoyage
from core.scenario.columns import LARGEST_NUMBER
from core.serial import from_data

Record = TypeVar("Record", Lorry, Past, Sailed)


def read_record(kind: type[Record], data: Any) -> Record | None:
    """None unless it is whole, as `to_data` wrote it."""
    try:
        record: Record | None = from_data(kind, data) if _is_in_range(data) else None
    except (ValidationError, RecursionError):
        return None
    return record if _has_amounts(record) else None


def _has_amounts(record: object) -> bool:
    calls = [*(call for call, _ in record.calls), *record.to_land] if isinstance(record, Sailed) else []
    return all(len(call.source_teu) == len(call.sources) for call in calls)


def _is_in_range(data: Any) -> bool:
    if isinstance(data, dict | list):
        return all(map(_is_in_range, data.values() if isinstance(data, dict) else data))
    return not isinstance(data, int | float) or -1e-3 <= data <= LARGEST_NUMBER


def as_exported(schedule: Schedule, data: dict[str, Any]) -> Schedule:
    """With the times and loads in the plan's JSON, which are from before any edit of its scenario."""
    voyages = tuple(_voyage(timed, data["voyages"][timed.number - 1]) for timed in schedule.voyages)
    trucked = schedule.trucked
    if len(entries := data.get("trucked") or []) == len(schedule.plan.trucked):
        by_source = {
            entry["id"]: entry for entry in entries if isinstance(entry, dict) and entry.get("whole")
        }
        trucked = tuple(
            replace(order, **_figures(order, by_source.get(order.source.id), "teu", "delivered_h"))
            for order in trucked
        )
    return replace(schedule, voyages=voyages, trucked=trucked)


def _voyage(timed: TimedVoyage, entry: dict[str, Any]) -> TimedVoyage:
    if len(timed.calls) != len(entry["calls"]):
        return timed
    calls = tuple(map(_call, timed.calls, entry["calls"]))
    timed = replace(timed, calls=calls, import_teu=sum(call.off_teu for call in calls))
    figures = _figures(timed, entry, "load_h", "depart_h", "back_h", "land_h", "end_h")
    if "land_h" not in entry and "back_h" in figures:
        shift_h = figures["back_h"] - timed.back_h
        figures |= {"land_h": timed.land_h + shift_h, "end_h": timed.end_h + shift_h}
    if (sailed := entry.get("sailed")) is not None:
        figures["import_teu"] = sailed["loading"]["aboard_teu"]
    return replace(timed, **figures)


def _call(call: TimedCall, entry: dict[str, Any]) -> TimedCall:
    cargo = entry["cargo"] if isinstance(entry.get("cargo"), list) else []
    by_source = {str(each.get("id")): each for each in cargo if isinstance(each, dict)}
    orders = tuple(replace(o, **_figures(o, by_source.get(o.source.id), "teu")) for o in call.orders)
    names = "arrive_h", "start_h", "leave_h", "off_teu", "on_teu", "aboard_teu", "aboard_tonnes"
    call = replace(call, orders=orders, **_figures(call, entry, *names))
    if entry.get("import_teu") is None and not any(order.source.is_import for order in orders):
        return replace(call, import_teu=min(call.import_teu, call.off_teu))
    return call


def _figures(of: object, entry: dict[str, Any] | None, *names: str) -> dict[str, Any]:
    """Those that differ by more than their rounding."""
    given: dict[str, Any] = {
        name: value for name in names if type(value := (entry or {}).get(name)) in (int, float)
    }
    return {
        name: float(value)
        for name, value in given.items()
        if 0 <= value <= LARGEST_NUMBER and not math.isclose(value, getattr(of, name), abs_tol=1e-6)
    }
