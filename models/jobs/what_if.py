"""The solves of a what-if: a re-plan from its baseline's plan, which is made first if there is none."""

import threading
from contextlib import suppress

from core.errors import InputError
from core.plan import Plan
from core.whatif.identity import recorded
from core.whatif.variant import Variant
from core.workspace import Workspace, WorkspaceError
from models.jobs.job import Request
from models.jobs.solve_queue import shared_queue
from models.options import Options

MOST_CHANGE_COST = 1e9
_QUICK_PORTS, _QUICK_S = 30, 2
_BASELINE_FACTOR = 3  # a cold solve needs longer, and every difference is measured from it

_waiting: set[str] = set()  # the ids of what-ifs. Like a solve, a wait outlasts the tab that asked for it.
_turn = threading.Lock()


def is_steady(variant: Variant) -> bool:
    """Whether its re-plans are to change as little as possible."""
    return bool(recorded(variant.draft, "replan").get("steady"))


def seconds(variant: Variant) -> float:
    return float(recorded(variant.draft, "replan").get("seconds", _usual_seconds(variant)))


def change_cost(variant: Variant) -> float:
    """By default a round sum near 2% of a voyage's cost, which suits any currency."""
    plan = variant.baseline.plan
    share = 0.02 * plan.schedule.cost / len(plan.plan.voyages) if plan and plan.plan.voyages else 500
    usual = min(float(f"{share:.1g}"), MOST_CHANGE_COST)
    return float(recorded(variant.draft, "replan").get("change_cost", usual))


def plan_baseline(workspace: Workspace, variant: Variant) -> None:
    if not _solves_of(variant.baseline_id):
        options = Options(seconds=_BASELINE_FACTOR * _usual_seconds(variant))
        shared_queue().submit(Request(workspace, variant.baseline_id, variant.baseline.inputs, options))


def replan(workspace: Workspace, variant: Variant) -> None:
    """At once, or as soon as the baseline has a plan."""
    if variant.baseline.plan:
        _submit(workspace, variant)
        return
    plan_baseline(workspace, variant)
    _waiting.add(variant.saved.id)
    queue, ahead = shared_queue(), _solves_of(variant.baseline_id)

    def follow() -> None:
        # The what-if may be deleted meanwhile, and a finished solve forgotten.
        with suppress(WorkspaceError, InputError, KeyError):
            for job_id in ahead:
                queue.wait(job_id)
                resume(workspace, Variant.of(workspace, variant.saved.id))

    threading.Thread(target=follow, name="re-plan", daemon=True).start()


def is_waiting(variant: Variant) -> bool:
    return variant.saved.id in _waiting


def resume(workspace: Workspace, variant: Variant) -> None:
    """Start a re-plan whose baseline has come. It starts once, whoever asks."""
    with _turn:
        if is_waiting(variant) and variant.baseline.plan:
            _waiting.discard(variant.saved.id)
            if not variant.saved.inputs.faults:
                _submit(workspace, variant)


def _submit(workspace: Workspace, variant: Variant) -> None:
    saved, start = variant.saved, variant.start or Plan()
    options = Options(
        seconds=seconds(variant),
        start=Plan(tuple(voyage for voyage in start.voyages if voyage.calls)),
        locked=saved.locked,
        change_cost=change_cost(variant) if is_steady(variant) else None,
    )
    shared_queue().submit(Request(workspace, saved.id, saved.inputs, options))


def _solves_of(scenario_id: str) -> list[int]:
    return [job.id for job in shared_queue().jobs(scenario_id) if job.is_active]


def _usual_seconds(variant: Variant) -> int:
    return max(round(_QUICK_S * len(variant.baseline.network.ports) / _QUICK_PORTS), _QUICK_S)
