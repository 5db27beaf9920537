"""The levers that change the fleet.

A row of `vessels` has one span of time. So a barge whose times differ from its type's gets a row of
its own, and one that is out for a while in the middle gets two. The draft records whom they stand in for.
"""

import math
from itertools import count

from core.errors import InputError
from core.language import _
from core.scenario import Draft
from core.whatif.editing.cells import Cells, changed, figure, label, rows_of, with_rows
from core.whatif.editing.tables import TableEdit, edit_table
from core.whatif.identity import STAND_INS, with_record
from core.whatif.matching import ships_of
from core.whatif.pulls.pull import Pull, must_be_whole


def add_vessels(pull: Pull) -> Draft:
    """Of a type with no count, one fewer is one fewer than the plan sails."""
    must_be_whole(pull.amount)
    if not pull.amount:
        return pull.draft
    now = _count(pull, pull.amount)
    return pull.update(lambda _row: {"count": now + pull.amount})


def hire_one_more(pull: Pull) -> Draft:
    vessel, now = pull.rows()[0], _count(pull, 1)
    if pull.from_h is None and pull.to_h is None:
        return pull.update(lambda _row: {"count": now + 1})
    from_h, to_h = pull.period()
    times = {"ready_h": max(from_h, 0) or None, "until_h": None if math.isinf(to_h) else to_h}
    return _with_row(pull.draft, vessel, _("hired"), times)[0]


def take_one_out(pull: Pull) -> Draft:
    """For the whole plan, from a time on, until a time, or between two."""
    vessel, now, (from_h, to_h) = pull.rows()[0], _count(pull, -1), pull.period()
    ready_h, until_h = figure(vessel, "vessels", "ready_h") or 0, figure(vessel, "vessels", "until_h")
    if to_h <= ready_h or (until_h is not None and from_h >= until_h):
        raise InputError(_("{vessel} is not in service then anyway", vessel=label(vessel)))
    end_h = _end_h(pull.draft) if until_h is None else until_h
    spells: dict[str, Cells] = {"before": {"until_h": from_h}} if from_h > ready_h else {}
    spells |= {"after": {"ready_h": to_h}} if to_h < end_h else {}
    if len(spells) == 2:
        _share_hire(pull.draft, vessel, spells, from_h - ready_h, end_h - to_h)
    if now == 1 and spells:
        own = spells.pop(next(iter(spells)))
        draft = pull.update(lambda _row: {"count": 1} | own)
    else:
        draft = pull.update(lambda _row: {"count": now - 1})
    for spell, cells in spells.items():
        note = _("before its break") if spell == "before" else _("after its break")
        draft, id_ = _with_row(draft, vessel, note, cells)
        draft = with_record(draft, STAND_INS, id_, vessel["id"])
    return draft


def low_water(pull: Pull) -> Draft:
    """Every vessel holds so much less. A port's size limit follows, since the hulls are as large as ever."""
    if not 0 <= pull.amount < 100:
        raise InputError(_("Low water takes away from 0 to less than 100% of the capacity"))
    if not pull.amount:
        return pull.draft

    def lowered(value: float) -> float:
        exact = round(value * (1 - pull.amount / 100), 9)
        return math.floor(exact) if value == int(value) and exact >= 1 else exact

    def lighter(row: Cells) -> Cells:
        limits = {name: figure(row, "vessels", name) for name in ("capacity_teu", "capacity_tonnes")}
        return changed(row, {name: lowered(limit) for name, limit in limits.items() if limit})

    vessels = rows_of(pull.draft, "vessels")
    sizes = [size for row in vessels if (size := figure(row, "vessels", "capacity_teu"))]

    def limited(port: Cells) -> Cells:
        limit = figure(port, "ports", "max_vessel_teu") or 0
        if not any(lowered(size) <= limit < size for size in sizes):
            return port
        admitted = [lowered(size) for size in sizes if size <= limit]
        return changed(port, {"max_vessel_teu": max([lowered(limit), *admitted])})

    draft = with_rows(pull.draft, "vessels", list(map(lighter, vessels)))
    return with_rows(draft, "ports", list(map(limited, rows_of(draft, "ports"))))


def _count(pull: Pull, more: float) -> float:
    """How many there are, if there can be so many `more`."""
    vessel = pull.rows()[0]
    name, now = label(vessel), figure(vessel, "vessels", "count")
    if now is None:
        if more > 0:
            raise InputError(_("There are as many {vessel} as needed already", vessel=name))
        if pull.plan is None:
            raise InputError(
                _("{vessel} has no count and there is no plan yet to count from: set the count", vessel=name)
            )
        now = sum(type_ == pull.target for type_, _number in set(ships_of(pull.plan)))
        refusal = _(
            "Cannot take away {fewer:g} of {vessel}: the plan sails {now:g}",
            fewer=-more,
            vessel=name,
            now=now,
        )
    else:
        refusal = _(
            "Cannot take away {fewer:g} of {vessel}: the fleet has {now:g}", fewer=-more, vessel=name, now=now
        )
    if now + more < 0:
        raise InputError(refusal)
    return now


def _share_hire(
    draft: Draft, vessel: Cells, spells: dict[str, Cells], before_h: float, after_h: float
) -> None:
    """So that a barge that sails in both spells costs what it did."""
    if "max_voyages" in vessel or rows_of(draft, "settings")[0].get("rules") != "week":
        raise InputError(
            _(
                "{vessel} has a limit on its voyages, so it can be out until a time or from a time, "
                "but not between two",
                vessel=label(vessel),
            )
        )
    if hire := figure(vessel, "vessels", "hire_cost"):
        first = round(hire * before_h / (before_h + after_h) if math.isfinite(after_h) else hire / 2)
        spells["before"]["hire_cost"], spells["after"]["hire_cost"] = first, round(hire - first, 9)


def _end_h(draft: Draft) -> float:
    hubs = (row for row in rows_of(draft, "ports") if row.get("role") == "hub")
    return figure(next(hubs, {}), "ports", "close_h") or math.inf


def _with_row(draft: Draft, like: Cells, note: str, cells: Cells) -> tuple[Draft, str]:
    """One more vessel, in a row of its own. Also its id: a name, so in the language spoken."""
    taken = {row.get("id") for row in rows_of(draft, "vessels")}
    ids = (f"{like['id']} ({note}{f' {number}' if number > 1 else ''})" for number in count(1))
    row = changed(like, {"id": next(id_ for id_ in ids if id_ not in taken), "count": 1} | cells)
    return edit_table(draft, TableEdit("vessels", added=[row])), row["id"]
