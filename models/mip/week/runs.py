"""One run of HiGHS: build the program of a layout for a goal, and give its plans to the tracker."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pyomo.environ as pyo

from core.arrays import Floats, Ints
from core.evaluate import evaluate
from core.network import EPS, HUB
from core.plan import OPTIMAL_GAP
from models.highs import Outcome, Remaining, solve_pyomo
from models.mip.constraints import Rows
from models.mip.program import Expression, total
from models.mip.scaling import minimise_cost
from models.mip.week import constraints, times
from models.mip.week.layout import Layout
from models.mip.week.plans import Routes, read_plan, routes_in_order, write_plan
from models.mip.week.program import Program
from models.options import Options
from models.tracker import Tracker

Goal = Literal["cost", "left", "both"]  # "both" is the cost with a high price on each TEU left

_STRICT = {"mip_feasibility_tolerance": 1e-9}
_LEVEL_WEIGHT, _HEAVIEST_LEVEL = 20, 1e4
_UNITS_A_TEU = 1e4  # of the goal "both", so that the scale of the costs does not matter


@dataclass
class Run:
    layout: Layout
    options: Options
    tracker: Tracker
    goal: Goal
    most_left_teu: Floats  # by level of priority
    remaining_s: Remaining
    level: int = 0  # whose TEU the goal "left" counts
    beyond: Ints | None = None  # pooled: some port has more calls than these
    routes: Routes | None = None  # of the best plan, where the layout was made around it
    settings: dict[str, Any] = field(default_factory=dict)
    program: Program = field(init=False)

    def solve(self) -> Outcome:
        """An optimum that is legal only within HiGHS's tolerances is sought again with tighter ones."""
        outcome = self._solve(self.settings)
        if outcome.status == "optimal" and not self.layout.pooled:
            if not evaluate(self.program.network, plan := read_plan(self.program)).is_legal:
                return self._solve(self.settings | _STRICT)
            if self.goal == "cost":
                self.tracker.offer(plan)  # an empty plan counts only now that it is the best
        return outcome

    def calls(self) -> Ints:
        """By port, in the solution."""
        calls = np.zeros(len(self.program.network.ports), dtype=np.int64)
        for stop, called in self.program.model.called.items():
            calls[self.program.port[stop]] += called.value
        return calls

    def _solve(self, settings: dict[str, Any]) -> Outcome:
        program = self.program = Program(self.layout, self.most_left_teu)
        model, best = program.model, self.tracker.best
        timed = program.stops and not self.layout.pooled and math.isfinite(program.reach.last_limit_h)
        clock = times.Clock(program) if timed else None
        families = [(family.__name__, family(program)) for family in constraints.FAMILIES]
        families += [(family.__name__, family(clock)) for family in times.FAMILIES] if clock else []
        if self.beyond is not None:
            families.append(("beyond_the_cap", beyond_the_cap(program, self.beyond)))
        if not self._add(model, families):
            return Outcome()

        warm, known_cost = False, math.inf
        if best and (program.reach.left_by(best) <= self.most_left_teu + EPS).all():
            routes = (
                None
                if self.layout.pooled
                else self.routes or routes_in_order(program.network, program.port, best)
            )
            warm, known_cost = routes is not None and write_plan(program, clock, best, routes), best.cost
        how: dict[str, Any] = {
            "threads": self.options.threads,
            "seed": self.options.seed,
            "gap": 0 if self.goal == "left" else 0.9 * OPTIMAL_GAP,
            "warm_start": warm,
            "settings": settings,
            "on_solution": None if self.layout.pooled else self._offer,
        }
        if self.goal == "cost":
            return minimise_cost(model, program.cost(), known_cost, self.remaining_s, **how)
        goal = program.left_teu(self.level) if self.goal == "left" else _cargo_and_cost(program)
        model.goal = pyo.Objective(expr=goal)
        return solve_pyomo(model, self.remaining_s, **how)

    def _add(self, model: Any, families: Iterable[tuple[str, Rows]]) -> bool:
        """False if the time runs out first."""
        for name, family in families:
            model.add_component(name, rows := pyo.ConstraintList())
            for row in family:
                if self.remaining_s() <= 0:
                    return False
                if row is not True:  # a row with no variables in it is True or False
                    rows.add(pyo.Constraint.Infeasible if row is False else row)
        return True

    def _offer(self) -> None:
        plan = read_plan(self.program)
        if plan.voyages or plan.trucked:
            self.tracker.offer(plan)


def beyond_the_cap(program: Program, calls: Ints) -> Rows:
    model = program.model
    stops = [stop for stop in program.stops if calls[program.port[stop]] < program.layout.most_calls[stop]]
    model.over = pyo.Var(stops, domain=pyo.Binary)
    yield total(model.over.values()) >= 1
    for stop in stops:
        yield model.called[stop] >= (int(calls[program.port[stop]]) + 1) * model.over[stop]


def _cargo_and_cost(program: Program) -> Expression:
    """Each level of priority weighs more than the next. That only steers: the tracker judges the plans."""
    levels = len(program.most_left_teu)
    weights = np.geomspace(min(_LEVEL_WEIGHT ** min(levels - 1, 9), _HEAVIEST_LEVEL), 1, levels).tolist()
    left_teu = total(weight * program.left_teu(level) for level, weight in enumerate(weights))
    return _UNITS_A_TEU * (left_teu + program.cost() / _price_of_leaving(program))


def _price_of_leaving(program: Program) -> float:
    """For a TEU: more than a vessel hired to fetch the smallest piece, on its dearest lane."""
    network, reach, cargo = program.network, program.reach, program.cargo
    leg_cost = network.cost_per_nm[:, None, None] * np.where(network.allowed, network.nm, 0) + network.leg_fee
    dearest_leg = np.where(reach.can_sail, leg_cost, 0).max(axis=(1, 2))
    voyage_cost = (network.hire_cost + network.fixed_cost + 2 * dearest_leg).max() + network.split_cost
    lanes = np.asarray(reach.can_load.any(axis=0))
    lanes[:, HUB] = np.isfinite(cargo.cost[:, HUB])
    some = cargo.teu > EPS
    lane_price = (np.where(lanes, cargo.cost, 0)[some] / cargo.teu[some, None]).max(initial=0)
    return float(voyage_cost / cargo.least_teu[some].min(initial=np.inf) + lane_price) or 1.0
