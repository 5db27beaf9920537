"""A solve that was asked for, and how far it has come."""

import time
from dataclasses import dataclass
from typing import Literal

from core.plan import Improvement, Plan, Result
from core.workspace import Inputs, Purpose, Workspace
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

    def save(self, result: Result, unfinished: bool = False, replacing: int | None = None) -> int:
        return self.workspace.plans.save(
            self.scenario_id, self.inputs, result, self.purpose, self.options.seconds, unfinished, replacing
        )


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
