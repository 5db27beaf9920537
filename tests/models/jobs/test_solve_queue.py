import json
import subprocess
import time

import psutil
import pytest

from core.errors import InputError
from core.workspace import Workspace, WorkspaceError
from models.jobs import Request, SolveQueue, run, solve_queue
from models.options import Options
from tests.models.jobs.scripted import BOUNDS, LONG_S, SCRIPTED_COMMAND, Script, workers_of
from tests.work import CHEAP, DEAR, draft, result, scenario

PATIENCE_S = 120


@pytest.fixture(scope="module")
def queue():
    solves = SolveQueue(1, SCRIPTED_COMMAND)
    yield solves
    solves.close()


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def week(workspace):
    return workspace.add(scenario())


@pytest.fixture
def submit(queue, workspace, week):
    def submit(script, saved=week, to=queue, **options):
        return to.submit(Request(workspace, saved.id, saved.inputs, Options(seed=script, **options))).id

    return submit


def until(condition):
    give_up = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < give_up
        time.sleep(0.01)
    return value


def with_a_plan(queue, job_id):
    assert queue.wait(job_id, PATIENCE_S, for_any_plan=True).best
    return job_id


def with_its_bound(queue, job_id):
    until(lambda: queue.wait(job_id, 0).bound == BOUNDS[-1])
    return job_id


def test_a_result_is_saved_with_nobody_watching_and_the_worker_stays_warm(queue, submit, workspace, week):
    submit(Script.FINISH)
    first = until(lambda: workspace.plans.current(week.id))
    job = queue.wait(submit(Script.FINISH, solver="mip"), PATIENCE_S)
    assert (job.state, job.error, [step.cost for step in job.history]) == ("done", None, [340, 260])
    assert first.plan == workspace.plans.get(job.plan_id).plan == CHEAP
    assert first.result.report.details["pid"] == job.result.report.details["pid"]


def test_stop_keeps_the_best_plan(queue, submit, workspace, week):
    job_id = with_its_bound(queue, submit(Script.UNTIL_STOPPED))
    assert [(job.state, job.phase) for job in queue.jobs(week.id)] == [("running", "Searching")]
    queue.stop(job_id)
    report = queue.wait(job_id, PATIENCE_S).result.report
    assert (report.stopped, report.notes) == (True, ("Heard the stop.",))
    assert workspace.plans.current(week.id).plan == DEAR


def test_a_solver_that_does_not_answer_stop_is_ended(queue, submit, workspace, week, monkeypatch):
    monkeypatch.setattr(run, "STOP_WAIT_S", 0.05)
    job_id = with_its_bound(queue, submit(Script.DEAF))
    queue.stop(job_id)
    job = queue.wait(job_id, PATIENCE_S)
    assert (job.state, job.result.report.stopped, job.result.report.bound) == ("done", True, BOUNDS[-1])
    assert workspace.plans.current(week.id).plan == DEAR


@pytest.mark.parametrize(
    ("script", "said"),
    [(Script.DIE, "ended unexpectedly"), (Script.RAISE, "no vessels"), (Script.DEAF, "past")],
)
def test_a_fault_loses_nothing_and_the_next_solve_works(queue, submit, workspace, monkeypatch, script, said):
    job_id, next_id = with_its_bound(queue, submit(script)), submit(Script.FINISH)
    if script == Script.DEAF:
        monkeypatch.setattr(run, "OVERRUN_S", -Options.seconds)
        queue.wait(job_id, PATIENCE_S)
        monkeypatch.setattr(run, "OVERRUN_S", PATIENCE_S)
    job = queue.wait(job_id, PATIENCE_S)
    saved = workspace.plans.get(job.plan_id)
    assert (job.state, saved.plan, saved.result.report.bound) == ("failed", DEAR, BOUNDS[-1])
    assert said in job.error and said in saved.result.report.notes[0]
    assert queue.wait(next_id, PATIENCE_S).result.plan == CHEAP


def test_a_proof_leaves_the_plan_in_place_and_keeps_the_better_one(queue, workspace, week):
    plan = workspace.plans.get(workspace.plans.save(week.id, week.inputs, result(DEAR, "hand")))
    request = Request.proof(workspace, plan, 5, locked=CHEAP.voyages)
    assert request.options == Options("cg", 5, start=DEAR, prove=True)  # that lock is not this plan's
    assert queue.wait(queue.submit(request).id, PATIENCE_S).plan_id == plan.id
    (saved,) = workspace.plans.history(week.id)
    assert (saved.plan, saved.proof.better.plan) == (DEAR, CHEAP)
    assert [step.bound for step in saved.result.report.bound_history] == [*BOUNDS, 260]


def test_a_proof_keeps_its_bound_when_the_server_or_the_worker_is_killed(workspace, week, monkeypatch):
    monkeypatch.setattr(run, "CHECKPOINT_S", 0)
    plan = workspace.plans.get(workspace.plans.save(week.id, week.inputs, result(DEAR, "hand")))
    others, own = workers_of(psutil.Process()), SolveQueue(1, SCRIPTED_COMMAND)
    try:
        job = own.submit(Request.proof(workspace, plan, LONG_S))
        until(lambda: workspace.plans.get(plan.id).result.report.bound == BOUNDS[-1])  # on disk already
        (worker,) = workers_of(psutil.Process()) - others
        worker.kill()
        job = own.wait(job.id, PATIENCE_S)
    finally:
        own.close()
    (saved,) = workspace.plans.history(week.id)
    assert (job.state, saved.plan, saved.result.report.bound) == ("failed", DEAR, BOUNDS[-1])
    assert saved.proof.seconds == pytest.approx(job.result.report.seconds)
    assert "ended unexpectedly" in saved.proof.notes[0]


def test_a_study_is_told_which_cores_the_solves_leave(queue, submit, monkeypatch):
    monkeypatch.setattr(solve_queue, "usable_cores", lambda: 3)
    told = []

    def tell(free):
        told.append(free)
        if len(told) == 3:
            raise BrokenPipeError

    queue.lend_cores(tell)
    for _ in range(2):
        queue.stop(job_id := with_a_plan(queue, submit(Script.UNTIL_STOPPED)))
        queue.wait(job_id, PATIENCE_S)
    assert told == [3, 1, 3]


def test_solves_wait_their_turn_and_each_scenario_sees_its_own(queue, submit, workspace):
    others = [workspace.add(scenario(import_teu=teu)) for teu in (1, 2, 3, 4)]
    ids = [submit(Script.UNTIL_STOPPED, saved) for saved in others]
    with_a_plan(queue, ids[0])
    assert [[job.state for job in queue.jobs(saved.id)] for saved in others] == [
        ["running"],
        *[["queued"]] * 3,
    ]
    assert [queue.ahead_of(job_id) for job_id in ids] == [0, 1, 2, 3]
    queue.stop(ids[0], ids[1])
    with_a_plan(queue, ids[2])
    queue.stop(*ids)
    assert [queue.wait(job_id, PATIENCE_S).state for job_id in ids] == ["done", "cancelled"] * 2
    assert [len(workspace.plans.history(saved.id)) for saved in others] == [1, 0, 1, 0]


def test_a_double_click_is_one_solve(queue, submit):
    job_id = submit(Script.UNTIL_STOPPED)
    assert submit(Script.UNTIL_STOPPED) == job_id
    queue.stop(with_a_plan(queue, job_id))
    again = submit(Script.UNTIL_STOPPED)
    queue.stop(again)
    assert again != job_id


def test_a_scenario_edited_during_its_solve_gets_a_plan_marked_out_of_date(queue, submit, workspace, week):
    job_id = with_a_plan(queue, submit(Script.UNTIL_STOPPED))
    workspace.edit(week.id, week.revision, draft(import_teu=500))
    queue.stop(job_id)
    saved = workspace.plans.get(queue.wait(job_id, PATIENCE_S).plan_id)
    assert saved.out_of_date and saved.network.total_teu == 20


def test_the_best_plan_of_a_running_solve_outlives_the_server(queue, submit, week, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "CHECKPOINT_S", 0)
    job_id = submit(Script.UNTIL_STOPPED)
    recovered = until(lambda: Workspace(tmp_path).plans.current(week.id))
    assert recovered.plan == DEAR and "closed during this solve" in recovered.result.report.notes[0]
    queue.stop(job_id)
    plan_id = queue.wait(job_id, PATIENCE_S).plan_id
    assert [saved.id for saved in Workspace(tmp_path).plans.history(week.id)] == [plan_id]


def test_a_result_that_could_not_be_saved_can_be_saved_later(queue, submit, workspace, week, monkeypatch):
    def full(*_, **__):
        raise WorkspaceError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(workspace.plans, "save", full)
        job = queue.wait(submit(Script.FINISH), PATIENCE_S)
    assert (job.state, job.error, job.is_unsaved) == ("failed", "The disk is full.", True)
    queue.save_again(job.id)
    assert (queue.wait(job.id).error, workspace.plans.current(week.id).plan) == (None, CHEAP)


def test_bad_requests_are_refused_in_words(queue, submit, workspace, week):
    assert "unknown solver" in queue.wait(submit(Script.FINISH, solver="luck"), PATIENCE_S).error
    with pytest.raises(InputError, match="import_teu"):
        submit(Script.FINISH, workspace.edit(week.id, week.revision, draft(import_teu=-1)))


def test_a_worker_that_cannot_start_fails_the_job_only(submit, tmp_path):
    broken = SolveQueue(1, [str(tmp_path / "no-python")])
    broken.warm_up()
    assert "could not start" in broken.wait(submit(Script.FINISH, to=broken), PATIENCE_S).error


def test_compilation_is_shown_and_stop_does_not_waste_it(submit, workspace, week, tmp_path, monkeypatch):
    (compiling := tmp_path / "compiling").touch()
    monkeypatch.setenv("COMPILING", str(compiling))
    cold = SolveQueue(1, SCRIPTED_COMMAND)
    cold.warm_up()
    (worker,) = cold._idle
    job_id = submit(Script.FINISH, to=cold)
    assert cold.wait(job_id, 0.1).state == "preparing"
    cold.stop(job_id)
    assert cold.wait(job_id, PATIENCE_S).state == "cancelled"
    compiling.unlink()
    with_a_plan(cold, submit(Script.UNTIL_STOPPED, to=cold))
    cold.close()
    assert workspace.plans.current(week.id).result.report.details["pid"] == worker.pid
    assert not worker.is_alive


def test_a_busy_worker_leaves_when_its_input_ends(week):
    order = {"job": 1, "solve": week.inputs.text.decode(), "key": "k", "options": {"seed": Script.DEAF}}
    with subprocess.Popen(SCRIPTED_COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        try:
            worker.stdin.write(json.dumps(order).encode() + b"\n")
            worker.stdin.flush()
            assert any(json.loads(line).get("progress", {}).get("plan") for line in worker.stdout)
            worker.stdin.close()  # what the system does when the server dies
            assert worker.wait(PATIENCE_S) == 0
        finally:
            worker.kill()
