"""`two-stage` on a week: each source gets one port, and then the fleet is routed by `cg`'s own search.

The road stays open in the second stage, for cargo that is cheaper on it or finds no room.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from core.arrays import Flags, Floats
from core.language import _
from core.network import EPS, HUB, Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Budget
from models.search.runs import Cooling
from models.tracker import Tracker
from models.week.layout import Layout
from models.week.searcher import WeekTeam, compile_week_search

GAMMA = 0.5  # trucking and sailing at their true prices
_FILL = 0.75  # of a vessel, each way, as the first stage expects it
_TRIAL, _ROUTING, _POLISH = Cooling(0.04, 0.004), Cooling(0.17, 0.005), Cooling(0.02, 0.002)
_STEPS = 3000  # the most, for each thing to decide on, and more for each as there are more


def prepare() -> None:
    compile_week_search()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    budget, layout = Budget(tracker, options.iterations), Layout(network)
    tracker.enter(_("Sending sources to ports"))
    lanes = allocate(layout, GAMMA if options.gamma is None else options.gamma)

    tracker.enter(_("Routing the fleet"))
    team = WeekTeam(_only(network, lanes), options, tracker, options.start)
    _anneal(team, budget, 0.15, _TRIAL)
    if team.best.left_teu > layout.impossible_teu + EPS and budget.left:
        tracker.enter(_("Repairing the allocation"))
        # A move costs more than a voyage, so as few sources move as must.
        moved_cost = team.searchers[0].prices.voyage_cost * ~lanes
        repair = WeekTeam(
            replace(network, lane_cost=network.lane_cost + moved_cost), options, tracker, team.plan
        )
        _anneal(repair, budget, 0.2, _TRIAL)
        repaired = lanes | _lanes_in(network, repair.plan)
        tracker.details["sources_moved_in_repair"] = int((repaired != lanes).any(axis=1).sum())
        tracker.enter(_("Routing the fleet"))
        team = WeekTeam(_only(network, repaired), options, tracker, repair.plan)
    bundled = team.bundled(options) if budget.left else None
    _anneal(bundled or team, budget, 0.8 * budget.left, _ROUTING)
    if bundled:
        bundled.hand_over()
    _anneal(team, budget, budget.left, _POLISH)
    tracker.notes += team.notes_on_limits()


def allocate(layout: Layout, gamma: float) -> Flags:
    """By source and port, the lanes that it may use. The largest source first, each to its best with room."""
    network = layout.network
    price = layout.price[: layout.source_count]
    is_usable = np.isfinite(price)
    score = np.where(
        is_usable, gamma * np.where(is_usable, price, 0) + (1 - gamma) * _sailing_price(layout), np.inf
    )
    most_teu = np.minimum(network.max_calls, 1e9) * layout.largest_teu
    room_teu = np.array([most_teu, most_teu - network.import_teu])  # for exports, and for imports
    lanes = np.zeros(price.shape, dtype=bool)
    for source in np.argsort(-network.source_teu, kind="stable").tolist():
        teu, room = network.source_teu[source], room_teu[int(network.is_import[source])]
        ranked = np.argsort(score[source], kind="stable")[: layout.lane_count[source]].tolist()
        fitting = (port for port in ranked if room[port] + EPS >= teu and _is_in_time(layout, source, port))
        for port in [next(fitting, ranked[0])] if ranked else ():
            lanes[source, port] = True
            room[port] -= teu
    lanes[:, HUB] = True
    return lanes


def _sailing_price(layout: Layout) -> Floats:
    """By port, for a TEU on a voyage straight there and back."""
    network, vessels = layout.network, layout.vessels[:, None]
    cost = network.fixed_cost[vessels] + (network.nm[HUB] + network.nm[:, HUB]) * network.cost_per_nm[vessels]
    price = (cost + network.leg_fee[HUB]) / (2 * _FILL * np.maximum(network.capacity_teu[vessels], EPS))
    fits = network.capacity_teu[vessels] <= network.max_vessel_teu + EPS
    return np.asarray(np.where(fits, price, price.max(initial=0)).min(axis=0, initial=price.max(initial=0)))


def _is_in_time(layout: Layout, source: int, port: int) -> bool:
    """On the fastest vessel, sent for it alone."""
    network = layout.network
    knots, is_import = network.speed_knots[layout.vessels].max(), network.is_import[source]
    teu = min(network.source_teu[source], layout.largest_teu[port])

    def stay(where: int, ready_h: float, handled_teu: float) -> tuple[float, float]:
        hours = network.call_hours[where] + handled_teu * network.hours_per_teu[where]
        return network.working[where].stay(max(ready_h, network.open_h[where]), hours)

    _, clock_h = stay(HUB, max(layout.ready_h[source], network.free_h[layout.vessels].min()), teu * is_import)
    start_h, clock_h = stay(
        port, max(clock_h + network.nm[HUB, port] / knots, layout.at_port_h[source, port]), teu
    )
    if start_h > network.close_h[port] + EPS or clock_h > layout.due_h[source, port] + EPS:
        return False
    clock_h += network.nm[port, HUB] / knots
    landed_h = stay(HUB, clock_h, teu)[1] if network.is_week else clock_h
    return bool(
        clock_h <= network.close_h[HUB] + EPS and (is_import or landed_h <= network.deadline_h[source] + EPS)
    )


def _only(network: Network, lanes: Flags) -> Network:
    return replace(network, lane_cost=np.where(lanes, network.lane_cost, np.inf))


def _lanes_in(network: Network, plan: Plan) -> Flags:
    lanes = np.zeros(network.lane_cost.shape, dtype=bool)
    for call in (call for voyage in plan.voyages for call in voyage.calls):
        lanes[[network.source_index[id_] for id_ in call.sources], network.port_index[call.port]] = True
    return lanes


def _anneal(team: WeekTeam, budget: Budget, share: float, cooling: Cooling) -> None:
    if team.layout.size:
        span = budget.take(share, round(share * _STEPS * team.layout.size**1.5))
        for found in team.each(partial(team.improve, voyages=team.best.voyages, span=span, cooling=cooling)):
            team.keep(found)
