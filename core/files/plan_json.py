"""A plan as JSON, format 1. Only the decisions are read back: the rest is there for other programs."""

import json
from dataclasses import asdict
from typing import Any

from core.errors import Fault, InputError
from core.evaluate import evaluate
from core.files.proof import Proof, proof_of
from core.network import Network
from core.plan import Call, Plan, Result, Voyage
from core.reasons import explain_left
from core.scenario import Scenario, format_refusal
from core.schedule import Costs, TimedVoyage

FORMAT = 1

_CALL_FIGURES = ("arrive_h", "wait_h", "start_h", "leave_h", "off_teu", "on_teu", "aboard_teu")
_VOYAGE_FIGURES = ("depart_h", "back_h", "nm")


def plan_of(result: Result) -> Plan:
    if result.plan is None:
        raise InputError("there is no plan to write")
    return result.plan


def plan_json(network: Network, result: Result) -> bytes:
    plan, report = plan_of(result), result.report
    schedule = evaluate(network, plan)
    timed = {voyage.number: voyage for voyage in schedule.voyages}
    unserved: dict[str, list[Any]] = {"ports": [], "sources": []}
    for left in explain_left(network, schedule):
        unserved[f"{left.kind}s"].append({"id": left.id, "teu": left.teu, "reason": left.reason})
    data = {
        "format": FORMAT,
        "scenario": network.scenario.name,
        "voyages": [_voyage(voyage, timed.get(number)) for number, voyage in enumerate(plan.voyages, 1)],
        "unserved": unserved,
        "left_teu": _rounded(schedule.left_teu),
        "cost": _costs(schedule.costs) | {"currency": network.scenario.settings.currency},
        "broken_rules": [violation.message for violation in schedule.violations],
        "solver": {
            "name": report.name,
            "status": report.status,
            "seconds": round(report.seconds, 3),
            **_bound(proof_of(schedule, report), network.scenario),
            "stopped": report.stopped,
            "notes": report.notes,
        },
    }
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode()


def _bound(proof: Proof | None, scenario: Scenario) -> dict[str, Any]:
    if proof is None:
        return dict.fromkeys(("bound", "gap_pct", "proved", "bound_covers"))
    return {
        "bound": proof.rounded_bound(6),
        "gap_pct": proof.gap_pct,
        "proved": proof.sentence,
        "bound_covers": {
            "scenario_fingerprint": scenario.fingerprint,
            "left_teu": _rounded(proof.left_teu),
            "keeps_locks": proof.keeps_locks,
        },
    }


def _voyage(voyage: Voyage, timed: TimedVoyage | None) -> dict[str, Any]:
    calls = [{"port": call.port, "sources": call.sources} for call in voyage.calls]
    if timed is None or len(timed.calls) != len(calls):
        return {"vessel": voyage.vessel, "calls": calls}
    calls = [call | _figures(stay, _CALL_FIGURES) for call, stay in zip(calls, timed.calls, strict=True)]
    figures = _figures(timed, _VOYAGE_FIGURES)
    return {"vessel": voyage.vessel, "calls": calls, **figures, "cost": _costs(timed.costs)}


def _figures(of: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: _rounded(getattr(of, name)) for name in names}


def _costs(costs: Costs) -> dict[str, Any]:
    return _figures(costs, ("total", *asdict(costs)))


def _rounded(value: float) -> float:
    return round(value, 6)


def parse_plan(data: Any) -> Plan:
    """From decoded JSON. Whether its ids exist is for the evaluator to say."""
    if not isinstance(data, dict) or not isinstance(data.get("voyages"), list):
        raise InputError("this is not a plan: a plan is an object with a list of voyages")
    if refusal := format_refusal(data.get("format"), FORMAT):
        raise InputError(f"this plan is {refusal}")
    faults = [
        Fault(message, "voyages", index, column)
        for index, voyage in enumerate(data["voyages"])
        for column, message in _voyage_faults(voyage)
    ]
    if faults:
        raise InputError(faults)
    return Plan(
        tuple(
            Voyage(
                voyage["vessel"],
                tuple(Call(call["port"], tuple(call.get("sources") or ())) for call in voyage["calls"]),
            )
            for voyage in data["voyages"]
        )
    )


def _voyage_faults(voyage: Any) -> list[tuple[str | None, str]]:
    if not isinstance(voyage, dict):
        return [(None, "must be an object with a vessel and calls")]
    faults: list[tuple[str | None, str]] = []
    if not isinstance(voyage.get("vessel"), str):
        faults.append(("vessel", "must be the id of a vessel type, as text"))
    if not isinstance(voyage.get("calls"), list):
        return [*faults, ("calls", "must be a list of calls")]
    for number, call in enumerate(voyage["calls"], start=1):
        if not isinstance(call, dict) or not isinstance(call.get("port"), str):
            faults.append(("calls", f"call {number} needs the id of a port, as text"))
            continue
        sources = call.get("sources") or []
        if not isinstance(sources, list) or not all(isinstance(source, str) for source in sources):
            faults.append(("calls", f"the sources of call {number} must be a list of ids, as text"))
    return faults
