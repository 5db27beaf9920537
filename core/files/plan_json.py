"""A plan as JSON. Only the decisions are read back: the rest is there for other programs."""

import json
from dataclasses import replace
from typing import Any

from core.errors import Fault, InputError
from core.evaluate import evaluate
from core.files import layout
from core.files.pairing import with_orders
from core.files.past_json import read_record
from core.files.proof import Proof, least_left_of, proof_of
from core.language import ENGLISH, _, in_language, said
from core.network import Network
from core.past.wording import facts
from core.plan import Call, Part, Past, Plan, Result, Sailed, Voyage
from core.plan.schedule import COST_KINDS, ROUND_COSTS, Costs, Schedule, TimedVoyage, TruckingOrder
from core.reasons import explain_left
from core.scenario import Scenario, format_refusal
from core.scenario.columns import LARGEST_NUMBER
from core.serial import to_data

FORMAT = 2  # the newest

_PART = '{"id": "S7", "teu": 12}'
_CALL_FIGURES = ("arrive_h", "wait_h", "start_h", "leave_h", "off_teu", "on_teu", "aboard_teu")
_VOYAGE_FIGURES = ("depart_h", "back_h", "nm")
_WEEK_CALL_FIGURES = (*_CALL_FIGURES, "aboard_tonnes")
_WEEK_VOYAGE_FIGURES = ("load_h", "depart_h", "back_h", "land_h", "end_h", "nm", "peak_teu", "teu_nm")


def plan_of(result: Result) -> Plan:
    if result.plan is None:
        raise InputError(_("there is no plan to write"))
    return result.plan


def format_of_plan(network: Network, plan: Plan) -> int:
    """The format of the plan's files."""
    return max(network.scenario.format, plan.format)


def staleness(out_of_date: bool) -> dict[str, Any]:
    """The keys that open the JSON and GeoJSON of a plan whose scenario has changed since."""
    warning = _("OUT OF DATE. {warning}", warning=layout.OUT_OF_DATE_WARNING)
    return {"out_of_date": True, "warning": warning} if out_of_date else {}


def plan_json(network: Network, result: Result, out_of_date: bool = False) -> bytes:
    plan, report = plan_of(result), result.report
    schedule, version = evaluate(network, plan), format_of_plan(network, plan)
    timed = {voyage.number: voyage for voyage in schedule.voyages}
    unserved: dict[str, list[Any]] = {"ports": [], "sources": []}
    for left in explain_left(network, schedule):
        unserved[f"{left.kind}s"].append({"id": left.id, "teu": left.teu, "reason": said(left.reason)})
    data = {
        **staleness(out_of_date),
        "format": version,
        "scenario": network.scenario.name,
        **(_week(network, schedule) if version > 1 else {}),
        "voyages": [_voyage(voyage, timed.get(at), version) for at, voyage in enumerate(plan.voyages, 1)],
        **({"trucked": _trucked(schedule)} if version > 1 else {}),
        **({"past": to_data(plan.past), "facts": facts(network, schedule)} if plan.past else {}),
        "unserved": unserved,
        "left_teu": _rounded(schedule.left_teu),
        "cost": _costs(schedule.costs, version) | {"currency": network.scenario.settings.currency},
        "broken_rules": [said(violation.message) for violation in schedule.violations],
        "solver": {
            "name": report.name,
            "status": report.status,
            "seconds": round(report.seconds, 3),
            **_bound(proof_of(schedule, report), network.scenario),
            **_given(least_left_teu=least_left_of(schedule, report)),
            "stopped": report.stopped,
            "notes": list(map(said, report.notes)),
        },
    }
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode()


def _week(network: Network, schedule: Schedule) -> dict[str, Any]:
    settings = network.scenario.settings
    return {
        "rules": settings.rules,
        "start": settings.start and settings.start.isoformat(),
        **_figures(schedule, ("barge_teu", "road_teu", "teu_mile_utilisation")),
        "peak_load": _rounded(schedule.utilisation),
        "ships": [
            {
                "vessel": ship.vessel.id,
                "ship": ship.number,
                "name": in_language(ENGLISH, ship.label),
                "voyages": [voyage.number for voyage in ship.voyages],
                "hire": ship.hire,
            }
            for ship in schedule.ships
        ],
    }


def _bound(proof: Proof | None, scenario: Scenario) -> dict[str, Any]:
    if proof is None:
        return dict.fromkeys(("bound", "gap_pct", "proved", "bound_covers"))
    return {
        "bound": proof.rounded_bound(6),
        "gap_pct": proof.gap_pct,
        "proved": said(proof.sentence),
        "bound_covers": {
            "scenario_fingerprint": scenario.fingerprint,
            "left_teu": _rounded(proof.left_teu),
            "keeps_locks": proof.keeps_locks,
        },
    }


def _voyage(voyage: Voyage, timed: TimedVoyage | None, version: int) -> dict[str, Any]:
    decided = _given(vessel=voyage.vessel, ship=voyage.ship, not_before_h=voyage.not_before_h)
    decided |= _given(sailed=voyage.sailed and to_data(voyage.sailed))
    calls = [
        _given(port=call.port, import_teu=call.import_teu, sources=list(map(_part, call.parts)))
        for call in voyage.calls
    ]
    if timed is None or len(timed.calls) != len(calls):
        return decided | {"calls": calls}
    of_call, of_voyage = (
        (_WEEK_CALL_FIGURES, _WEEK_VOYAGE_FIGURES) if version > 1 else (_CALL_FIGURES, _VOYAGE_FIGURES)
    )
    calls = [call | _figures(stay, of_call) for call, stay in zip(calls, timed.calls, strict=True)]
    if version > 1:
        decided = {"number": timed.number, **decided}
        for call, stay in zip(calls, timed.calls, strict=True):
            call["cargo"] = list(map(_order, stay.orders))
    return decided | {"calls": calls, **_figures(timed, of_voyage), "cost": _costs(timed.costs, version)}


def _part(part: Part) -> Any:
    return part.source if part.teu is None else {"id": part.source, "teu": part.teu}


def _order(order: TruckingOrder) -> dict[str, Any]:
    figures = _given(
        tonnes=order.tonnes,
        trucking_hours=order.hours,
        trucking_cost=order.cost,
        at_port_h=order.at_port_h,
        delivered_h=order.delivered_h,
        deadline_h=order.source.deadline_h,
    )
    cargo = {"id": order.source.id, "teu": order.teu, "direction": order.source.direction}
    return cargo | {name: _rounded(value) for name, value in figures.items()}


def _trucked(schedule: Schedule) -> list[dict[str, Any]]:
    """Always with the TEU, for other programs. `whole` says that it follows the source's volume."""
    return [
        (_order(replace(order, at_port_h=None)) if order else _given(id=part.source, teu=part.teu))
        | ({"whole": True} if part.teu is None else {})
        for part, order in with_orders(schedule.plan.trucked, schedule.trucked)
    ]


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _figures(of: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: _rounded(getattr(of, name)) for name in names}


def _costs(costs: Costs, version: int) -> dict[str, Any]:
    return _figures(costs, ("total", *(COST_KINDS if version > 1 else ROUND_COSTS)))


def _rounded(value: float) -> float:
    return round(value, 6)


def parse_plan(data: Any) -> Plan:
    """From decoded JSON. Whether its ids exist is for the evaluator to say."""
    if not isinstance(data, dict) or not isinstance(data.get("voyages"), list):
        raise InputError(_("this is not a plan: a plan is an object with a list of voyages"))
    if refusal := format_refusal(data.get("format"), FORMAT):
        raise InputError(_("this plan is {refusal}", refusal=refusal))
    faults = [
        Fault(message, "voyages", index, column)
        for index, voyage in enumerate(data["voyages"])
        for column, message in _voyage_faults(voyage)
    ]
    if not _are_parts(trucked := data.get("trucked") or []):
        why = _("must be a list of ids, as text, or of parts such as {part}", part=_PART)
        faults.append(Fault(why, "trucked"))
    past = read_record(Past, data.get("past"))
    has_begun = any(isinstance(voyage, dict) and voyage.get("sailed") for voyage in data["voyages"])
    if past is None and (has_begun or data.get("past") is not None):
        faults.append(Fault(_("must stay as Feederplan wrote it"), "past"))
    if faults:
        raise InputError(faults)
    return Plan(tuple(map(_read_voyage, data["voyages"])), tuple(map(_read_part, trucked)), past)


def _read_voyage(voyage: dict[str, Any]) -> Voyage:
    calls = (
        Call.of(call["port"], map(_read_part, call.get("sources") or ()), call.get("import_teu"))
        for call in voyage["calls"]
    )
    ship = None if voyage.get("ship") is None else int(voyage["ship"])
    sailed = read_record(Sailed, voyage["sailed"]) if voyage.get("sailed") else None
    return Voyage(voyage["vessel"], tuple(calls), ship, voyage.get("not_before_h"), sailed)


def _read_part(entry: Any) -> Part:
    if isinstance(entry, str):
        return Part(entry)
    return Part(entry["id"], None if entry.get("whole") is True else entry.get("teu"))


def _are_parts(entries: Any) -> bool:
    return isinstance(entries, list) and all(
        isinstance(entry, str)
        or (isinstance(entry, dict) and isinstance(entry.get("id"), str) and _is_amount(entry.get("teu")))
        for entry in entries
    )


def _is_amount(value: Any) -> bool:
    """Blank, or a number that a scenario could hold."""
    return value is None or (type(value) in (int, float) and 0 <= value <= LARGEST_NUMBER)


def _voyage_faults(voyage: Any) -> list[tuple[str | None, str]]:
    if not isinstance(voyage, dict):
        return [(None, _("must be an object with a vessel and calls"))]
    faults: list[tuple[str | None, str]] = []
    if not isinstance(voyage.get("vessel"), str):
        faults.append(("vessel", _("must be the id of a vessel type, as text")))
    if not _is_amount(voyage.get("ship")) or (voyage.get("ship") or 0) % 1:
        faults.append(("ship", _("must be a whole number, which counts the vessels of a type")))
    if not _is_amount(voyage.get("not_before_h")):
        faults.append(("not_before_h", _("must be a number of hours from the start")))
    if voyage.get("sailed") is not None and read_record(Sailed, voyage["sailed"]) is None:
        faults.append(("sailed", _("must stay as Feederplan wrote it")))
    if not isinstance(voyage.get("calls"), list):
        return [*faults, ("calls", _("must be a list of calls"))]
    for number, call in enumerate(voyage["calls"], start=1):
        if not isinstance(call, dict) or not isinstance(call.get("port"), str):
            faults.append(("calls", _("call {number} needs the id of a port, as text", number=number)))
            continue
        if not _are_parts(call.get("sources") or []):
            why = _(
                "the sources of call {number} must be a list of ids, as text, or of parts such as {part}",
                number=number,
                part=_PART,
            )
            faults.append(("calls", why))
        if not _is_amount(call.get("import_teu")):
            why = _("the import_teu of call {number} must be a number of TEU", number=number)
            faults.append(("calls", why))
    return faults
