"""Solve the program: fewest TEU left behind first, then least cost."""

from collections.abc import Callable
from importlib import import_module
from typing import Literal

import pyomo.environ as pyo

from core import words
from core.evaluate import evaluate_voyage
from core.network import EPS, Network
from core.plan import Call, Plan, Voyage
from models.highs import Outcome, Remaining, solve_pyomo
from models.mip.choices import Choices, find_choices
from models.mip.constraints import FAMILIES
from models.mip.plans import choices_of, legal_part, read_plan, write_plan
from models.mip.program import Program, total
from models.options import Options
from models.tracker import Tracker

# Of legs by vessel type, and lanes. About 60 ports and 170 sources with three types and every lane open.
MOST_CHOICES = 20_000
PROOF_GAP = 1e-4

# Carrying everything may be impossible in a way that HiGHS cannot prove. It gets this share of the time
# to find a first plan, which leaves the rest for a partial one.
_CARRY_ALL_SHARE = 0.5
_SHORTEST_ROUND_S = 0.2
_SOLVER_SLACK_TEU = 1e-4  # what HiGHS's nearly whole numbers can take off its count of TEU left

Goal = Literal["cost", "left"]


def prepare() -> None:
    import_module("models.matrix")


def run(network: Network, options: Options, tracker: Tracker) -> None:
    choices = find_choices(network)
    if choices.size > MOST_CHOICES:
        tracker.decline(
            f"This network has {choices.size:,} legs and lanes to choose from, and the MIP takes on up to "
            f"{MOST_CHOICES:,}. Use column generation (cg), which is made for networks of this size."
        )
        return
    if not choices.ports:
        tracker.bound, tracker.proved = 0.0, True
        tracker.offer(Plan())
        return
    if options.start and (start := legal_part(network, options.start)).voyages:
        tracker.offer(start)

    search = _Search(choices, options, tracker)
    search.carry_all()
    if not search.leaves_least:
        search.carry_most()
    search.report()


class _Search:
    def __init__(self, choices: Choices, options: Options, tracker: Tracker) -> None:
        self._choices, self._options, self._tracker = choices, options, tracker
        self._least_left_teu = choices.impossible_teu  # proved
        self._all_cannot_go = False  # proved
        self._ruled_out: set[Voyage] = set()

    @property
    def leaves_least(self) -> bool:
        """Whether the best plan is proved to leave as little behind as any."""
        best = self._tracker.best
        return best is not None and best.left_teu <= self._least_left_teu + _SOLVER_SLACK_TEU

    def carry_all(self) -> None:
        """The usual case, and much the tighter program."""
        tracker = self._tracker
        trial_s = self._share_of_time(_CARRY_ALL_SHARE)
        tracker.enter("Planning to carry everything")
        outcome = self._solve(
            "cost", self._least_left_teu, lambda: tracker.remaining_s * (self.leaves_least or trial_s() > 0)
        )
        self._all_cannot_go = outcome.status == "infeasible"

    def carry_most(self) -> None:
        """Half of the time goes to each goal, and what the cost does not need goes back to the cargo."""
        tracker = self._tracker
        while tracker.remaining_s > 0:
            tracker.enter("Finding the most that can be carried")
            outcome = self._solve("left", self._choices.network.total_teu, self._share_of_time(0.5))
            if outcome.status == "optimal":
                self._least_left_teu = max(self._least_left_teu, outcome.objective)
            if tracker.best is not None:
                tracker.enter("Lowering the cost")
                self._solve("cost", tracker.best.left_teu, lambda: tracker.remaining_s)
            if self.leaves_least or outcome.status != "stopped" or tracker.remaining_s < _SHORTEST_ROUND_S:
                return

    def report(self) -> None:
        tracker, best = self._tracker, self._tracker.best
        if best is None:
            when = (
                "before it was stopped" if tracker.stop.is_set() else f"in {words.number(tracker.seconds)} s"
            )
            tracker.notes.append(
                f"The MIP found no plan {when}. Give it longer, or use column generation (cg)."
            )
            return
        self._add_empty_sources()
        if not self.leaves_least:
            cause = "Not everything can be carried, but the" if self._all_cannot_go else "The"
            tracker.notes.append(f"{cause} MIP has not proved that so much must stay behind.")
        if tracker.bound is not None:
            tracker.bound = min(tracker.bound, best.cost)
            gap = best.cost - tracker.bound
            tracker.proved = self.leaves_least and gap <= PROOF_GAP * best.cost + EPS
            tracker.details["gap_pct"] = 100 * gap / best.cost if best.cost else 0.0

    def _solve(self, goal: Goal, most_left_teu: float, remaining_s: Remaining) -> Outcome:
        """A plan that is legal only within HiGHS's tolerances has its voyages ruled out for a rerun."""
        while True:
            known = len(self._ruled_out)
            program = self._build(goal, most_left_teu, remaining_s)
            if program is None:
                return Outcome()
            outcome = self._run(program, goal, most_left_teu, remaining_s)
            if outcome.status != "optimal":
                return outcome
            self._ruled_out.update(self._broken_voyages(read_plan(program)))
            if len(self._ruled_out) == known:
                return outcome

    def _build(self, goal: Goal, most_left_teu: float, remaining_s: Remaining) -> Program | None:
        program = Program(self._choices, most_left_teu)
        model = program.model
        for family in FAMILIES:
            model.add_component(family.__name__, rows := pyo.ConstraintList())
            for row in family(program):
                if remaining_s() <= 0:
                    return None
                rows.add(row)
        model.ruled_out = pyo.ConstraintList()
        for voyage in self._ruled_out:
            used = list(choices_of(program, voyage))
            model.ruled_out.add(total(used) <= len(used) - 1)
        model.goal = pyo.Objective(expr=program.cost() if goal == "cost" else program.left_teu())
        self._tracker.details.update(variables=model.nvariables(), constraints=model.nconstraints())
        return program

    def _run(self, program: Program, goal: Goal, most_left_teu: float, remaining_s: Remaining) -> Outcome:
        tracker, bound = self._tracker, 0.0

        def holds_best() -> bool:
            return tracker.best is not None and tracker.best.left_teu <= most_left_teu + EPS

        def on_bound(value: float) -> None:
            nonlocal bound
            bound = max(bound, value)
            # It covers only plans that leave no more behind than this program allows.
            if goal == "cost" and bound > 0 and holds_best():
                tracker.bound = max(bound, tracker.bound or 0)

        def on_solution() -> None:
            if (plan := read_plan(program)).voyages:
                tracker.offer(plan)
            on_bound(bound)

        if warm_start := holds_best():
            assert tracker.best
            write_plan(program, tracker.best.plan)
        outcome = solve_pyomo(
            program.model,
            remaining_s,
            threads=self._options.threads,
            seed=self._options.seed,
            gap=0.9 * PROOF_GAP if goal == "cost" else 0,
            warm_start=warm_start,
            on_solution=on_solution,
            on_bound=on_bound,
        )
        if outcome.status == "optimal":
            tracker.offer(read_plan(program))  # the empty plan counts only now that it is proved best
            if goal == "cost" and holds_best():
                tracker.bound = max(bound, tracker.bound or 0)
        return outcome

    def _broken_voyages(self, plan: Plan) -> list[Voyage]:
        return [voyage for voyage in plan.voyages if evaluate_voyage(self._choices.network, voyage)[1]]

    def _add_empty_sources(self) -> None:
        """The program is indifferent to sources of 0 TEU. Those that cost nothing to take are taken."""
        tracker, network = self._tracker, self._choices.network
        assert tracker.best
        for source in tracker.best.left_sources:
            if not network.export_teu[network.source_index[source.id]]:
                plan = tracker.best.plan
                ports = (port for voyage in plan.voyages for port in voyage.ports)
                any(tracker.offer(_with_source(plan, source.id, port)) for port in ports)

    def _share_of_time(self, share: float) -> Callable[[], float]:
        tracker = self._tracker
        kept_s = (1 - share) * tracker.remaining_s
        return lambda: tracker.remaining_s - kept_s


def _with_source(plan: Plan, source: str, port: str) -> Plan:
    def changed(call: Call) -> Call:
        return Call(port, (*call.sources, source)) if call.port == port else call

    return Plan(tuple(Voyage(voyage.vessel, tuple(map(changed, voyage.calls))) for voyage in plan.voyages))
