import csv
import io
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import openpyxl
import pytest
from distributed import LocalCluster

from core.serial import to_data
from models.studies.executors import Workers, dask_workers, local_workers
from models.studies.experiment import Experiment
from models.studies.journal import Journal
from models.studies.networks import Networks
from models.studies.record import read_record
from models.studies.runner import run_study
from tests.models.studies.helpers import cells, dying, exactly, forget_main, run, two_ports

STUDY = Experiment(Networks(own=(cells(two_ports()),)), seconds=10, mip_seconds=60)


def counting(solvers):
    def perform(data):
        solvers.append(data["options"]["solver"])
        return exactly(data)

    return perform


def test_a_stopped_study_resumes_with_what_is_missing(tmp_path):
    stop, solved = threading.Event(), []
    first = run(STUDY, tmp_path, counting(solved), on_record=lambda r: r.done and stop.set(), stop=stop)
    assert (first.done, first.total, first.left_s) == (1, 3, 20)
    with (tmp_path / "solves.jsonl").open("a") as journal:
        journal.write('\n{"format": 1, "key": "half a li')
    assert run(STUDY, tmp_path, counting(solved)).is_complete
    assert run(STUDY, tmp_path, counting(solved)).is_complete
    assert solved == ["mip", "two-stage", "cg"]
    run(replace(STUDY, mip_seconds=30), tmp_path, counting(solved))
    assert solved[3:] == ["mip"]


def test_no_solve_starts_on_a_core_that_is_yielded(tmp_path):
    events, yielded = [], iter([1, 1])

    def ask():
        events.append(next(yielded, 0))
        return events[-1]

    with ThreadPoolExecutor(1) as executor:
        workers = Workers(executor, counting(events), lambda: 1, "a thread", ask)
        assert run_study(STUDY, Journal(tmp_path / "solves.jsonl"), workers).is_complete
    assert events[:3] == [1, 1, 0] and "mip" in events


def test_a_failed_solve_is_a_row_with_its_reason_and_is_tried_again(tmp_path):
    def failing(data):
        return exactly(data) if data["options"]["solver"] != "mip" else 1 / 0

    record = run(STUDY, tmp_path, failing)
    (row,) = csv.DictReader(record.to_csv().decode("utf-8-sig").splitlines())
    assert (row["mip_status"], row["mip_cost"], row["gap1_pct"], row["cg_cost"]) == ("failed", "", "", "2040")
    assert "division by zero" in row["note"]
    assert (record.failed, run(STUDY, tmp_path).failed) == (1, 0)


def test_a_record_reads_back_and_opens_as_a_workbook(tmp_path):
    record = run(STUDY, tmp_path)
    (tmp_path / "record.json").write_bytes(record.to_json())
    assert read_record(tmp_path / "record.json") == record
    book = openpyxl.load_workbook(io.BytesIO(record.to_workbook()))
    assert book.sheetnames == ["Results", "Beside the study", "About"]
    assert [cell.value for cell in book["Results"][2]][:5] == ["Two ports", 3, 0, 2040, "optimal"]


def test_a_local_process_that_dies_costs_only_its_own_solve(tmp_path, monkeypatch):
    forget_main(monkeypatch)
    with local_workers(2, dying) as workers:
        record = run_study(STUDY, Journal(tmp_path / "solves.jsonl"), workers)
    (row,) = record.rows
    assert (record.failed, row["mip_cost"], row["cg_cost"]) == (1, 2040, 2040)
    assert row["note"].startswith("Two-stage: The solver's process ended")


@pytest.mark.filterwarnings("ignore")
def test_on_dask_a_worker_that_dies_is_replaced_and_its_solve_done_again(tmp_path, monkeypatch):
    forget_main(monkeypatch)
    died = tmp_path / "died"
    details = {"host": "127.0.0.1", "dashboard_address": None, "env": {"DIED": str(died)}}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **details) as cluster,
        dask_workers(cluster.scheduler_address) as workers,
    ):
        record = run_study(STUDY, Journal(tmp_path / "a.jsonl"), replace(workers, perform=dying))
        mip = STUDY.advance({}).tasks[0]
        outcome = workers.executor.submit(workers.perform, to_data(mip)).result()
    assert died.exists()
    assert (record.failed, record.rows[0]["two_stage_cost"]) == (0, 2040)
    assert outcome["result"]["report"]["status"] == "optimal"
