"""The solves of a what-if: a re-plan from its baseline's plan, which is made first if there is none."""

import secrets
import threading
from contextlib import suppress
from dataclasses import replace
from functools import partial

from core.errors import InputError
from core.plan import Plan, Result
from core.whatif.difference import Side, difference
from core.whatif.identity import recorded, renames
from core.whatif.moves.parts import without_idle_voyages
from core.whatif.variant import Variant, draft_of
from core.workspace import SavedPlan, Workspace, WorkspaceError
from models.jobs.job import Request
from models.jobs.solve_queue import shared_queue
from models.options import Options
from models.quiet import MOST_CHANGE_COST as MOST_CHANGE_COST
from models.quiet import usual_change_cost

QUIET, CHEAPEST = "quiet", "cheapest"
_AIM, _RUN = "replan_aim", "replan_run"  # among a report's details
_QUICK_PORTS, _QUICK_WEEK_SOURCES, _QUICK_S = 30, 150, 2
_BASELINE_FACTOR = 3  # a cold solve needs longer, and every difference is measured from it

_waiting: set[str] = set()  # the ids of what-ifs. Like a solve, a wait outlasts the tab that asked for it.
_turn = threading.Lock()


def is_steady(variant: Variant) -> bool:
    """Whether its re-plans are to change as little as possible."""
    return bool(recorded(variant.draft, "replan").get("steady", True))


def seconds(variant: Variant) -> float:
    return float(recorded(variant.draft, "replan").get("seconds", _usual_seconds(variant)))


def change_cost(variant: Variant) -> float:
    plan = variant.baseline.plan
    usual = usual_change_cost(plan.schedule if plan else None)
    return float(recorded(variant.draft, "replan").get("change_cost", usual))


def offers(workspace: Workspace, variant: Variant) -> dict[str, SavedPlan]:
    """The plans of the last re-plan of the present cells, by their aim: `QUIET` or `CHEAPEST`."""
    history = workspace.plans.history(variant.saved.id)
    marked = [(plan.result.report.details, plan) for plan in history if plan.totals and not plan.out_of_date]
    last = next((marks[_RUN] for marks, _ in marked if _RUN in marks), None)
    return {marks[_AIM]: plan for marks, plan in marked if last and marks.get(_RUN) == last}


def plan_baseline(workspace: Workspace, variant: Variant) -> None:
    if not _solves_of(variant.baseline_id):
        options = Options(seconds=_BASELINE_FACTOR * _usual_seconds(variant))
        shared_queue().submit(Request(workspace, variant.baseline_id, variant.baseline.inputs, options))


def replan(workspace: Workspace, variant: Variant, start: Plan | None = None) -> None:
    """At once, or as soon as the baseline has a plan. `start` takes the place of that plan."""
    if variant.baseline.plan:
        _submit(workspace, variant, start)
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


def options_for(variant: Variant, start: Plan | None = None) -> Options:
    """Those of the search for the cheapest plan. The quiet one adds a price for each change."""
    start = without_idle_voyages(start or variant.start or Plan())
    return Options(seconds=seconds(variant), start=start, locked=variant.saved.locked)


def from_now(workspace: Workspace, scenario_id: str, options: Options) -> Options:
    """For any solve of a scenario whose week has begun, which must not plan its past anew."""
    own = workspace.plans.current(scenario_id)
    plan = own.plan if own and not own.out_of_date else Variant.of(workspace, scenario_id).start
    return replace(options, start=plan, as_published=False) if plan and plan.past else options


def _submit(workspace: Workspace, variant: Variant, start: Plan | None = None) -> None:
    """The first solve gives the what-if's plan, and the second is offered beside it."""
    saved, run = variant.saved, secrets.token_hex(4)
    cheapest = Request(
        workspace, saved.id, saved.inputs, options_for(variant, start), marks={_AIM: CHEAPEST, _RUN: run}
    )
    if is_steady(variant):
        options = replace(cheapest.options, change_cost=change_cost(variant))
        shared_queue().submit(replace(cheapest, options=options, marks={_AIM: QUIET, _RUN: run}))
        is_quieter = partial(_is_quieter, workspace, saved.id, run)
        cheapest = replace(cheapest, purpose="alternative", takes_over=is_quieter)
    shared_queue().submit(cheapest)


def _is_quieter(workspace: Workspace, scenario_id: str, run: str, result: Result) -> bool:
    """A search prices moves and legs, not people, so the free one may end up with fewer to tell."""
    variant, quiet = Variant.of(workspace, scenario_id), workspace.plans.current(scenario_id)
    base = variant.baseline.plan
    if not (base and quiet and result.plan) or quiet.result.report.details.get(_RUN) != run:
        return False
    before, names = Side("", base.network, base.plan), renames(draft_of(quiet.inputs))
    held, new = (
        difference(before, Side("", quiet.network, plan), names) for plan in (quiet.plan, result.plan)
    )
    if not held.after.leaves_no_more_than(new.after) or not new.after.leaves_no_more_than(held.after):
        return new.after.beats(held.after)
    fewer = len(held.people) - len(new.people)
    return fewer >= 0 and new.after.cost - held.after.cost < change_cost(variant) * fewer


def _solves_of(scenario_id: str) -> list[int]:
    return [job.id for job in shared_queue().jobs(scenario_id) if job.is_active]


def _usual_seconds(variant: Variant) -> int:
    network = variant.baseline.network
    size = max(len(network.ports) / _QUICK_PORTS, 1)
    if not (variant.saved.inputs.network or network).is_round:
        size = max(size, len(network.sources) / _QUICK_WEEK_SOURCES, 2)
    return round(_QUICK_S * size)
