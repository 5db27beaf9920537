"""Which row of an edited draft is which row of the baseline, through renames and deletions.

The record travels in the draft, under a key that validation passes over, so undo covers it too.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from core.plan import Call, Part, Past, Plan, Sailed, Voyage
from core.scenario import Draft
from core.whatif.editing.cells import rows_of

RECORD = "whatif"
NAMED_TABLES = ("ports", "sources", "vessels")
STAND_INS = "stand-ins"

# By table: what each of the baseline's ids has become, None once deleted. Others are as they were.
# Under `STAND_INS`: the type from which each new row of `vessels` has taken over a barge.
Renames = Mapping[str, Mapping[str, str | None]]


class Identity(NamedTuple):
    was: str | None  # its id in the baseline; None for a new row
    known_as: str | None  # the id that other rows use: the last one that was neither blank nor a duplicate


def recorded(draft: Draft, name: str) -> dict[str, Any]:
    return dict(draft.get(RECORD, {}).get(name, {}))


def with_record(draft: Draft, name: str, table: str, value: Any) -> Draft:
    return {**draft, RECORD: {**draft.get(RECORD, {}), name: {**recorded(draft, name), table: value}}}


def without_record(draft: Draft) -> Draft:
    """For a draft that becomes a baseline itself."""
    return {key: value for key, value in draft.items() if key != RECORD}


def identities(draft: Draft, table: str) -> list[Identity]:
    """One for each row of the table."""
    rows, stored = rows_of(draft, table), recorded(draft, "rows").get(table)
    if stored is None or len(stored) != len(rows):
        return [Identity(row.get("id"), row.get("id")) for row in rows]
    return [Identity(*pair) for pair in stored]


def renames(draft: Draft) -> Renames:
    result = {}
    for table in NAMED_TABLES:
        rows = identities(draft, table)
        # A row deleted and typed in again is the same row.
        retyped = {row.known_as for row in rows if row.was is None}
        ids: dict[str, str | None] = {
            id_: None for id_ in recorded(draft, "deleted").get(table, ()) if id_ not in retyped
        }
        result[table] = ids | {row.was: row.known_as for row in rows if row.was and row.was != row.known_as}
    return result | ({STAND_INS: stand_ins} if (stand_ins := recorded(draft, STAND_INS)) else {})


def now_called(names: Renames, table: str, id_: str) -> str | None:
    return names.get(table, {}).get(id_, id_)


def backwards(names: Renames) -> Renames:
    """From the edited ids to the baseline's."""
    tables = (table for table in names if table != STAND_INS)
    return {table: {new: old for old, new in names[table].items() if new} for table in tables}


def carry_plan(plan: Plan, names: Renames, keep_numbers: bool = True) -> Plan:
    """A plan in the new ids, without what was deleted. A voyage with no call left holds its number.

    A deleted vessel type stays, for the evaluator to name.
    """
    voyages = (_carry_voyage(voyage, names) for voyage in plan.voyages)
    kept = tuple(voyage for voyage in voyages if voyage.calls or keep_numbers)
    return Plan(kept, _carry_parts(plan.trucked, names), plan.past and _carry_past(plan.past, names))


def _carry_voyage(voyage: Voyage, names: Renames) -> Voyage:
    return replace(
        voyage,
        vessel=now_called(names, "vessels", voyage.vessel) or voyage.vessel,
        calls=_carry_calls(voyage.calls, names),
        sailed=voyage.sailed and _carry_sailed(voyage.sailed, names),
    )


def _carry_calls(calls: Iterable[Call], names: Renames) -> tuple[Call, ...]:
    return tuple(
        Call.of(port, _carry_parts(call.parts, names), call.import_teu)
        for call in calls
        if (port := now_called(names, "ports", call.port))
    )


def _carry_sailed(sailed: Sailed, names: Renames) -> Sailed:
    calls = tuple((call, stay) for was, stay in sailed.calls for call in _carry_calls([was], names))
    bound_for = sailed.bound_for and now_called(names, "ports", sailed.bound_for)
    arrive_h = None if sailed.bound_for and not bound_for else sailed.arrive_h
    to_land = _carry_calls(sailed.to_land, names)
    vessel = now_called(names, "vessels", sailed.vessel) or sailed.vessel
    return replace(
        sailed, vessel=vessel, calls=calls, to_land=to_land, bound_for=bound_for, arrive_h=arrive_h
    )


def _carry_past(past: Past, names: Renames) -> Past:
    lorries = tuple(
        replace(lorry, source=source, port=port)
        for lorry in past.lorries
        if (source := now_called(names, "sources", lorry.source))
        and ((port := lorry.port and now_called(names, "ports", lorry.port)) or lorry.port is None)
    )
    holds = (
        replace(hold, vessel=now_called(names, "vessels", hold.vessel) or hold.vessel) for hold in past.holds
    )
    return Past(past.now_h, lorries, tuple(holds))


def _carry_parts(parts: Iterable[Part], names: Renames) -> tuple[Part, ...]:
    return tuple(Part(id_, part.teu) for part in parts if (id_ := now_called(names, "sources", part.source)))
