"""`two-stage`: allocate the sources, then route the fleet, as is today's practice."""

from dataclasses import replace
from functools import partial
from importlib import import_module

import numpy as np

from core.arrays import Flags, Ints
from core.language import _
from core.network import EPS, Network
from core.plan import Plan
from models.options import Options
from models.search.budget import Budget
from models.search.layout import Layout
from models.search.penalties import left_teu_price
from models.search.searcher import Cooling, compile_search
from models.search.team import Team
from models.tracker import Tracker
from models.two_stage.allocation import allocate
from models.two_stage.genetic import evolve

GAMMA = 0.6  # the best measured; see docs/figures.md
_REPAIR, _REPAIR_RUNS = Cooling(0.3, 0.003), 4
_REPAIR_STEPS = 200  # for each port and source


def prepare() -> None:
    import_module("models.matrix")
    compile_search()


def run(network: Network, options: Options, tracker: Tracker) -> None:
    plan_in_two_stages(network, options, tracker, Budget(tracker, options.iterations), share=1.0)


def plan_in_two_stages(
    network: Network, options: Options, tracker: Tracker, budget: Budget, share: float
) -> Plan:
    """Offers its plans to the tracker within a share of the budget, and returns the best."""
    layout, leave = Layout(network), max(budget.left - share, 0)
    tracker.enter(_("Sending sources to ports"))
    gamma = GAMMA if options.gamma is None else options.gamma
    ports = allocate(layout, gamma, options.seed, budget.until(0.3 * share))

    tracker.enter(_("Routing the fleet"))
    team = Team(with_allocation(network, ports), options, tracker, options.start)
    evolve(team, budget, 0.2 * share)
    carried_teu = team.layout.stop_teu.sum() - team.best.left_teu
    if carried_teu < layout.stop_teu.sum() - EPS and budget.left > leave:
        tracker.enter(_("Repairing the allocation"))
        plan = _repair(layout, ports, team.plan, options, budget, 0.25 * share)
        repaired = ports_in(network, plan, ports)
        tracker.details["sources_moved_in_repair"] = int((repaired != ports).sum())
        tracker.enter(_("Routing the fleet"))
        team = Team(with_allocation(network, repaired), options, tracker, plan)
    evolve(team, budget, budget.left - leave)
    return team.plan


def with_allocation(network: Network, ports: Ints) -> Network:
    """The network in which each source may use only the port given."""
    return replace(network, lane_cost=np.where(_chosen_lanes(network, ports), network.lane_cost, np.inf))


def _chosen_lanes(network: Network, ports: Ints) -> Flags:
    return np.asarray(ports[:, None] == np.arange(len(network.ports)))


def ports_in(network: Network, plan: Plan, otherwise: Ints) -> Ints:
    ports = otherwise.copy()
    for source, port in plan.allocation.items():
        ports[network.source_index[source]] = network.port_index[port]
    return ports


def _repair(layout: Layout, ports: Ints, plan: Plan, options: Options, budget: Budget, share: float) -> Plan:
    """Carry as much as possible while moving as few sources as possible: a move costs more than a voyage."""
    network, tracker = layout.network, budget.tracker
    moved_cost = left_teu_price(layout) * ~_chosen_lanes(network, ports)
    team = Team(replace(network, lane_cost=network.lane_cost + moved_cost), options, tracker, plan)
    for _run in range(_REPAIR_RUNS):
        span = budget.take(share / _REPAIR_RUNS, _REPAIR_STEPS * team.layout.size)
        for found in team.each(partial(team.improve, voyages=team.best.voyages, span=span, cooling=_REPAIR)):
            team.keep(found)
    return team.plan
