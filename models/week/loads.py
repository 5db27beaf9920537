"""Plans as rows of `Load`, the form in which the search takes and gives them."""

from itertools import groupby
from typing import Any

import numpy as np

from core.evaluate import evaluate, ship_numbers
from core.network import EPS, HUB
from core.plan import Call, Part, Plan, Voyage
from core.whatif.matching import match_voyages
from models.replan.changes import SAME_TIME_H
from models.search.kernels.records import NONE
from models.week.kernels.records import ORIGIN_BITS, Load, Problem
from models.week.layout import Layout

Loads = Any  # an array of `Load`
NO_LOADS: Loads = np.zeros(0, Load.dtype)


def to_loads(layout: Layout, plan: Plan, former: Plan | None = None) -> Loads:
    """Ids that the network does not have are dropped. Each voyage's origin is its match in `former`."""
    network, rows, call_number = layout.network, [], 0
    kinds = {network.vessels[vessel].id: kind for kind, vessel in enumerate(layout.vessels)}
    own = {port: layout.source_count + place for place, port in enumerate(layout.own_ports.tolist())}
    origins = {} if former is None else match_voyages(former, plan)
    ships: dict[tuple[str, int], int] = {}
    for number, (voyage, ship) in enumerate(zip(plan.voyages, ship_numbers(plan), strict=True)):
        ship = ships.setdefault((voyage.vessel, ship), len(ships))
        origin = number if former is plan else origins.get(number, NONE)
        for call in voyage.calls:
            port, call_number = network.port_index.get(call.port, HUB), call_number + 1
            parts = [(network.source_index.get(part.source), part.teu) for part in call.parts]
            parts += [(own.get(port), call.import_teu)] if call.import_teu != 0 else []
            where = ship, kinds.get(voyage.vessel, NONE), number, call_number, port
            rows += [
                (*where, cargo, np.inf if teu is None else teu, origin, 0, 0)
                for cargo, teu in parts
                if cargo is not None
            ]
    return np.array(sorted(rows, key=lambda row: row[0]), dtype=Load.dtype)


def to_plan(layout: Layout, loads: Loads) -> Plan:
    """Voyages in the order of their starts, and what is not afloat by road where it may go."""
    network, voyages = layout.network, []
    ships: dict[int, list[int]] = {}
    fields = loads[["ship", "vessel", "voyage", "load_h", "call", "port", "cargo", "teu"]].tolist()
    for (ship, kind, _, load_h), rows in groupby(fields, key=lambda row: row[:4]):
        of_type = ships.setdefault(kind, [])
        of_type += [ship] * (ship not in of_type)
        calls = tuple(
            _call(layout, port, sorted(row[6:] for row in its_rows))
            for (_, port), its_rows in groupby(rows, key=lambda row: row[4:6])
        )
        voyage = Voyage(network.vessels[layout.vessels[kind]].id, calls, len(of_type))
        voyages.append((load_h * layout.is_timed, voyage))
    rest_teu = layout.teu - np.bincount(loads["cargo"], loads["teu"], len(layout.teu))
    afloat = np.bincount(loads["cargo"], minlength=len(layout.teu)) > 0
    by_road = np.flatnonzero(np.isfinite(layout.road_price) & ((rest_teu > EPS) | ~afloat))
    trucked = tuple(_part(layout, cargo, float(rest_teu[cargo])) for cargo in by_road.tolist())
    return Plan(tuple(voyage for _, voyage in sorted(voyages, key=lambda pair: pair[0])), trucked)


def _call(layout: Layout, port: int, parts: list[tuple[int, float]]) -> Call:
    import_teu: float | None = 0 if layout.network.import_teu[port] else None
    if parts[-1][0] >= layout.source_count:
        import_teu = _share(layout, *parts.pop())
    return Call.of(layout.network.ports[port].id, (_part(layout, *part) for part in parts), import_teu)


def _part(layout: Layout, cargo: int, teu: float) -> Part:
    return Part(layout.network.sources[cargo].id, _share(layout, cargo, teu))


def _share(layout: Layout, cargo: int, teu: float) -> float | None:
    return None if teu > layout.teu[cargo] - EPS else round(teu, 9)


def stay_close(layout: Layout, problem: Problem, plan: Plan, change_cost: float) -> None:
    """Charge as a `QuietTracker` does."""
    problem.change_cost, former = change_cost, to_loads(layout, plan, plan)
    for timed in evaluate(layout.network, plan).voyages:
        origin = problem.origins[timed.number - 1]
        origin.earliest_end_h, origin.latest_end_h = timed.end_h - SAME_TIME_H, timed.end_h + SAME_TIME_H
    problem.origins["ship"][former["origin"]] = former["ship"]
    problem.origins["vessel"][former["origin"]] = former["vessel"]
    loads = former[np.isfinite(layout.price[former["cargo"], former["port"]])]
    ranks = (layout.lane_order[loads["cargo"]] == loads["port"][:, None]).argmax(axis=1)
    lanes = problem.cargo["first_lane"][loads["cargo"]] + ranks
    np.bitwise_or.at(problem.lanes["origins"], lanes, 1 << loads["origin"] % ORIGIN_BITS)
    problem.lanes["stray_price"][lanes] = change_cost / np.maximum(layout.teu[loads["cargo"]], EPS)


def seat(layout: Layout, loads: Loads) -> Loads:
    """Ships for voyages from several plans: in the order of their starts, each on the one idle least."""
    most_voyages = layout.network.max_voyages[layout.vessels]
    _, firsts, voyage_of = np.unique(loads["voyage"], return_index=True, return_inverse=True)
    kinds: list[int] = []
    free_h: list[float] = []
    sailed: list[int] = []
    ship_of = np.zeros(len(firsts), dtype=int)
    for at in np.argsort(loads["load_h"][firsts], kind="stable").tolist():
        kind, load_h, end_h = loads[["vessel", "load_h", "end_h"]][firsts[at]].tolist()
        idle = [
            ship
            for ship, its_kind in enumerate(kinds)
            if its_kind == kind and free_h[ship] <= load_h + EPS and sailed[ship] < most_voyages[kind]
        ]
        ship = ship_of[at] = max(idle, key=free_h.__getitem__, default=len(kinds))
        if not idle:
            kinds, free_h, sailed = [*kinds, kind], [*free_h, 0.0], [*sailed, 0]
        free_h[ship], sailed[ship] = end_h, sailed[ship] + 1
    seated = loads.copy()
    seated["ship"] = ship_of[voyage_of]
    return seated.take(np.lexsort((loads["voyage"], loads["load_h"], seated["ship"])))


def cross(layout: Layout, mother: Loads, father: Loads, random: np.random.Generator) -> Loads:
    """One parent's voyages around a port, and the other's that mostly carry other cargo."""
    if not len(mother) or not len(father):
        return mother
    away_nm = layout.network.nm[random.integers(HUB + 1, len(layout.network.ports))]
    by_distance = mother["voyage"][np.argsort(away_nm[mother["port"]], kind="stable")]
    voyages = list(dict.fromkeys(by_distance.tolist()))
    inherited = mother[np.isin(mother["voyage"], voyages[: random.integers(1, len(voyages) // 2 + 2)])]
    taken = np.bincount(inherited["cargo"], inherited["teu"], len(layout.teu)) / np.maximum(layout.teu, EPS)
    twice = np.bincount(father["voyage"], father["teu"] * (2 * taken[father["cargo"]] - 1))
    others = father[twice[father["voyage"]] < 0]
    others["voyage"] += max(voyages) + 1
    return seat(layout, np.concatenate([inherited, others], dtype=Load.dtype))
