"""A plan carried over to edited cells, so that it still says what the planner meant by it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from core.network import EPS, Network
from core.plan import Plan
from core.plan.schedule import Schedule
from core.scenario.limits import YEAR_H
from core.whatif.identity import STAND_INS, Renames, carry_plan, now_called
from core.whatif.moves.parts import (
    At,
    Cargo,
    Where,
    add_part,
    parts_of,
    step_teu,
    take_part,
    whole_teu,
    with_voyage,
    without_idle_call,
)
from core.whatif.pulls.volumes import apportion


def refit(baseline: Schedule, edited: Network, names: Renames) -> Plan:
    """In the new ids and under its own numbers, with the parts of each cargo scaled to its new volume."""
    plan = carry_plan(baseline.plan, names)
    if plan.past:
        return plan  # what has set out keeps its size, and a re-plan places the rest
    for cargo, old_teu, left_teu in _resized(baseline, edited, names):
        plan = _rescaled(edited, plan, cargo, old_teu, left_teu)
    return _with_stand_ins(baseline, edited, plan, names)


def _resized(baseline: Schedule, edited: Network, names: Renames) -> Iterator[tuple[Cargo, float, float]]:
    """Each cargo that travels in parts and has a new volume, with its old one and what was left of that."""
    calls = [call for voyage in baseline.voyages for call in voyage.calls]
    orders = [*(order for call in calls for order in call.orders), *baseline.trucked]
    planned = [call for voyage in baseline.plan.voyages for call in voyage.calls]
    parts = [*(part for call in planned for part in call.parts), *baseline.plan.trucked]
    split = {part.source for part in parts if part.teu is not None}
    for id_, teu in {order.source.id: order.source.teu for order in orders}.items():
        now = now_called(names, "sources", id_)
        if id_ in split and now in edited.source_index and whole_teu(edited, Cargo("source", now)) != teu:
            yield Cargo("source", now), teu, baseline.source_left_teu.get(id_, 0)
    for id_, teu in {call.port.id: call.port.import_teu for call in calls}.items():
        now = now_called(names, "ports", id_)
        is_whole = [call.import_teu for call in planned if call.port == id_] == [None]
        if not is_whole and now in edited.port_index and whole_teu(edited, Cargo("port", now)) != teu:
            yield Cargo("port", now), teu, baseline.port_left_teu.get(id_, 0)


def _rescaled(network: Network, plan: Plan, cargo: Cargo, old_teu: float, left_teu: float) -> Plan:
    parts = {where: teu for where, teu in parts_of(network, plan, cargo).items() if where != "left"}
    carried_teu, new_teu, step = sum(parts.values()), whole_teu(network, cargo), step_teu(network, cargo)
    # What was left for want of room is no reason to load more, nor to load less while there is enough.
    if not parts or carried_teu <= EPS or (left_teu and carried_teu <= new_teu):
        return plan
    if not old_teu:  # each call that lands "all" of nothing would now land it all
        shares = [new_teu, *[0.0] * (len(parts) - 1)]
    else:
        shares = apportion([teu * new_teu / carried_teu for teu in parts.values()], [step] * len(parts))
        if sum(shares) > new_teu + EPS:
            shares[shares.index(max(shares))] -= step
        shares[shares.index(max(shares))] += new_teu - sum(shares)
    for (where, teu), share in zip(parts.items(), shares, strict=True):
        move = add_part if share > teu else take_part
        plan = move(network, plan, cargo, where, abs(share - teu))
    emptied: list[Where] = [where for where, share in zip(parts, shares, strict=True) if share <= EPS]
    for where in sorted((where for where in emptied if isinstance(where, At)), reverse=True):
        plan = without_idle_call(network, plan, where)
    return plan


def _with_stand_ins(baseline: Schedule, edited: Network, plan: Plan, names: Renames) -> Plan:
    """A barge that a lever gave rows of its own sails each voyage under the row for that time."""
    rows: dict[str, list[int]] = {}
    for id_, of in names.get(STAND_INS, {}).items():
        if of in edited.vessel_index and id_ in edited.vessel_index:
            rows.setdefault(of, []).append(edited.vessel_index[id_])
    for of, own in rows.items():
        vessel = edited.vessel_index[of]
        ships = [ship for ship in baseline.ships if now_called(names, "vessels", ship.vessel.id) == of]
        if len(ships) <= edited.count[vessel] and math.isinf(edited.until_h[vessel]):
            continue  # one that did not sail is out
        own += [vessel] if len(ships) <= edited.count[vessel] else []

        def misfit_h(row: int, load_h: float, back_h: float) -> float:
            """A voyage can wait for a row's time to begin, but not run past its end."""
            over_h = float(back_h - edited.until_h[row])
            return YEAR_H + over_h if over_h > EPS else float(max(edited.free_h[row] - load_h, 0))

        choices = [
            [(*min((misfit_h(row, v.load_h, v.back_h), row) for row in own), v.number) for v in ship.voyages]
            for ship in ships
        ]
        for _, row, number in min(choices, key=lambda choice: sum(h for h, _, _ in choice), default=[]):
            if row != vessel:
                voyage = replace(plan.voyages[number - 1], vessel=edited.vessels[row].id, ship=1)
                plan = with_voyage(plan, number - 1, voyage)
    return plan
