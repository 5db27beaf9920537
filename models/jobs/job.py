"""A solve that was asked for, and how far it has come."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.plan import Improvement, Plan, Result, Tightening, Voyage
from core.plan.schedule import Schedule
from core.whatif.matching import in_order_of, work_of
from core.workspace import Inputs, Purpose, SavedPlan, Workspace
from models.options import Options

# preparing: the worker is loading or compiling the solver, off the clock. cancelled: stopped before it ran.
JobState = Literal["queued", "preparing", "running", "done", "cancelled", "failed"]


@dataclass(frozen=True)
class Request:
    workspace: Workspace
    scenario_id: str
    inputs: Inputs  # as they were when asked: the scenario may be edited meanwhile
    options: Options
    purpose: Purpose = "plan"
    proves: int | None = None  # the id of a saved plan, which gains the bound and is not replaced
    proved_before: float = 0.0  # the bound that it has already
    follows: Plan | None = None  # whose voyage and ship numbers the result keeps, without starting from it
    keep_better: bool = False  # the current plan stays unless the result improves on it
    marks: Mapping[str, str] | None = None  # saved among the report's details, to know the plan by
    takes_over: Callable[[Result], bool] | None = None  # whether an alternative becomes the plan after all

    @classmethod
    def proof(
        cls, workspace: Workspace, saved: SavedPlan, seconds: float, locked: Sequence[Voyage] = ()
    ) -> "Request":
        """A lock on a voyage that the plan does not sail is passed over: the bound must cover the plan."""
        kept = tuple(voyage for voyage in locked if voyage in saved.plan.voyages)
        options = Options("cg", seconds, start=saved.plan, locked=kept, prove=True)
        report = saved.result.report
        before = report.bound if report.locked_voyages <= len(kept) else None
        return cls(workspace, saved.scenario_id, saved.inputs, options, "plan", saved.id, before or 0.0)

    @property
    def start(self) -> Schedule:
        return self.inputs.schedule(self.options.start or Plan())

    @property
    def sought(self) -> str:
        return "plan" if self.proves is None else "bound"

    def renumbered(self, result: Result) -> Result:
        """With the numbers of `follows`. A locked voyage keeps its ship whatever they are."""
        if self.follows is None or result.plan is None:
            return result
        locked = set(map(work_of, self.options.locked))
        fixed = [at for at, voyage in enumerate(result.plan.voyages) if work_of(voyage) in locked]
        return replace(result, plan=in_order_of(result.plan, self.follows, fixed))

    def save(
        self, result: Result, unfinished: bool = False, replacing: int | None = None, counted_s: float = 0.0
    ) -> int:
        """`replacing` and `counted_s` are the id and the seconds of this solve's last unfinished save."""
        plans, options = self.workspace.plans, self.options
        if self.proves is not None:
            plans.add_proof(self.proves, result, options.locked, counted_s)
            return self.proves
        is_preferred = not unfinished and self.takes_over and self.takes_over(result)
        purpose = "plan" if is_preferred else self.purpose
        if self.marks:
            result = replace(
                result, report=replace(result.report, details={**result.report.details, **self.marks})
            )
        return plans.save(
            self.scenario_id, self.inputs, result, purpose, options.seconds, unfinished, replacing,
            options.locked, self.keep_better,
        )  # fmt: skip


@dataclass(frozen=True)
class Job:
    """A snapshot. Ask the queue again for a later one."""

    id: int
    request: Request
    state: JobState = "queued"
    phase: str = ""
    since: float = 0.0  # when it entered this state, by `time.monotonic`
    stopping: bool = False
    best: Plan | None = None
    history: tuple[Improvement, ...] = ()
    checkpoint_id: int | None = None  # of the best plan so far in the workspace
    result: Result | None = None  # a failed job has one too if it found a plan first
    plan_id: int | None = None  # of `result` in the workspace; None if it could not be saved
    error: str | None = None  # for the planner
    bound_history: tuple[Tightening, ...] = ()
    checkpoint_s: float = 0.0  # how long it had run at that checkpoint
    rival_id: int | None = None  # with `keep_better`, the plan that was current when the result came
    least_left_teu: float | None = None  # proved so far

    @property
    def bound(self) -> float | None:
        return self.bound_history[-1].bound if self.bound_history else None

    @property
    def new_bound(self) -> float | None:
        """A proof's bound, once it covers the plan to be proved and says more than was known."""
        if self.best is None or (self.bound or 0.0) <= self.request.proved_before:
            return None
        start, best = self.request.start, self.request.inputs.schedule(self.best)
        return self.bound if start.is_legal and start.leaves_no_more_than(best) else None

    @property
    def has_better(self) -> bool:
        """Than its start plan."""
        return self.best is not None and self.request.inputs.schedule(self.best).beats(self.request.start)

    @property
    def locked_voyages(self) -> int:
        """The locks that hold, which are all that `bound` covers. One that cannot sail is released."""
        return len(set(self.request.options.locked) & set(self.best.voyages)) if self.best else 0

    @property
    def is_active(self) -> bool:
        return self.state in ("queued", "preparing", "running")

    @property
    def is_unsaved(self) -> bool:
        return self.result is not None and self.plan_id is None

    @property
    def elapsed_s(self) -> float:
        """In its present state."""
        return time.monotonic() - self.since

    def save(self, result: Result, unfinished: bool = False) -> int:
        """In place of its checkpoint. Raises WorkspaceError."""
        return self.request.save(result, unfinished, self.checkpoint_id, self.checkpoint_s)
