"""One round of the MIP: build a program for a goal, and give HiGHS's plans to the tracker."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import pyomo.environ as pyo

from core.evaluate import evaluate_voyage
from core.network import EPS
from core.plan import OPTIMAL_GAP, Plan, Voyage
from models.highs import Outcome, Remaining, solve_pyomo
from models.mip.choices import Choices
from models.mip.constraints import FAMILIES
from models.mip.plans import choices_of, read_plan, write_plan
from models.mip.program import Program, total
from models.mip.scaling import minimise_cost
from models.options import Options
from models.tracker import Tracker

PROOF_GAP = OPTIMAL_GAP


@dataclass
class Round:
    choices: Choices
    options: Options
    tracker: Tracker
    goal: Literal["cost", "left"]
    most_left_teu: float
    remaining_s: Remaining
    kept: Plan = field(default_factory=Plan)  # its legs and lanes must be used
    restricted: bool = False  # some plans are outside it, so it proves nothing
    _ruled_out: list[Voyage] = field(default_factory=list, init=False)
    _bound: float | None = field(default=None, init=False)

    def solve(self) -> Outcome:
        """An optimum that is legal only within HiGHS's tolerances has those voyages ruled out for a rerun."""
        while program := self.build():
            outcome = self._run(program)
            if outcome.status != "optimal":
                return outcome
            plan = read_plan(program)
            broken = [voyage for voyage in plan.voyages if evaluate_voyage(program.network, voyage)[1]]
            if not broken:
                self.tracker.offer(plan)  # an empty plan counts only now that it is known to be the best
                self._raise_bound(outcome.bound)
                return outcome
            self._ruled_out += broken
        return Outcome()

    def build(self) -> Program | None:
        """None if the time runs out first."""
        program = Program(self.choices, self.most_left_teu)
        model = program.model
        for family in FAMILIES:
            model.add_component(family.__name__, rows := pyo.ConstraintList())
            for row in family(program):
                if self.remaining_s() <= 0:
                    return None
                rows.add(row)
        model.ruled_out = pyo.ConstraintList()
        for voyage in self._ruled_out:
            used = list(choices_of(program, voyage))
            model.ruled_out.add(total(used) <= len(used) - 1)
        for voyage in self.kept.voyages:
            for variable in choices_of(program, voyage):
                variable.fix(1)
        return program

    def _run(self, program: Program) -> Outcome:
        def offer() -> None:
            if (plan := read_plan(program)).voyages:
                self.tracker.offer(plan)
                self._raise_bound(self._bound)

        start = None if self.restricted else self._best_plan_within_limit()
        if start:
            write_plan(program, start)
        model = program.model
        if not self.restricted:
            self.tracker.details.update(variables=model.nvariables(), constraints=model.nconstraints())
        how: dict[str, Any] = {
            "threads": self.options.threads,
            "seed": self.options.seed,
            "warm_start": start is not None,
            "on_solution": offer,
            "on_bound": self._raise_bound,
        }
        if self.goal == "left":
            model.goal = pyo.Objective(expr=program.left_teu())
            return solve_pyomo(model, self.remaining_s, gap=0, **how)
        known_cost = self.tracker.best.cost if start and self.tracker.best else math.inf
        return minimise_cost(model, program.cost(), known_cost, self.remaining_s, gap=0.9 * PROOF_GAP, **how)

    def _best_plan_within_limit(self) -> Plan | None:
        best = self.tracker.best
        return best.plan if best and best.left_teu <= self.most_left_teu + EPS else None

    def _raise_bound(self, bound: float | None) -> None:
        """It covers only plans that leave no more than this round may, so it waits for such a plan."""
        self._bound = bound
        if (
            bound is not None
            and self.goal == "cost"
            and not self.restricted
            and self._best_plan_within_limit()
        ):
            self.tracker.tighten(bound)
