import csv
import io
import json
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from core.evaluate import evaluate
from core.files import layout, writing
from core.files.plan_json import plan_json
from core.files.reading import read_files
from core.files.writing.template import example
from core.network import build_network
from core.plan import LOCKS_NOTE, Call, Plan, Result, SolverReport, Voyage
from core.workspace import Workspace

NETWORK = build_network(example())
WHOLE = Plan((Voyage("V100", (Call("MWN", ("S1", "S3")), Call("GLN", ("S2",)))),))
SHORT = Plan((Voyage("V100", (Call("MWN", ("S1", "S3")), Call("GLN"))),))
BOUND = "Proved lower bound (CNY)"


def bounded(plan, share, **report):
    bound = share * evaluate(NETWORK, plan).cost
    return Result(plan, replace(SolverReport("cg", "feasible", 1.0, bound), **report))


def summary(result, network=NETWORK):
    with zipfile.ZipFile(io.BytesIO(writing.plan_csv(network, result))) as archive:
        return dict(csv.reader(archive.read("Summary.csv").decode("utf-8-sig").splitlines()))


def test_the_workbook_the_csv_and_the_json_give_the_same_bound():
    result = bounded(WHOLE, 0.9925)
    book = openpyxl.load_workbook(io.BytesIO(writing.plan_workbook(NETWORK, result)))
    cells, lines = dict(book[layout.SUMMARY].values), summary(result)
    solver = json.loads(plan_json(NETWORK, result))["solver"]
    assert (
        cells["Outcome"] == lines["Outcome"] == solver["proved"] == "No plan can be more than 0.8% cheaper."
    )
    assert cells["Gap to the bound, at most (%)"] == solver["gap_pct"] == 0.8
    assert (
        solver["bound"] - 0.01 < cells[BOUND] == float(lines[BOUND]) <= solver["bound"] <= result.report.bound
    )
    assert cells["The bound covers"].startswith(
        "All plans that carry all the cargo, for the scenario exactly"
    )
    assert solver["bound_covers"]["scenario_fingerprint"] == NETWORK.scenario.fingerprint


@pytest.mark.parametrize(("least", "written"), [(42, 42), (40.129, 40.12), (0, None), (43, None)])
def test_the_least_left_is_written_where_it_is_proved(least, written):
    solver = json.loads(plan_json(NETWORK, bounded(SHORT, 0.99, least_left_teu=least)))["solver"]
    assert solver.get("least_left_teu") == written
    said = f"No plan leaves less than {written} TEU behind." if written else "It is not proved that so much"
    assert solver["proved"].startswith(said)


@pytest.mark.parametrize("locks", [{"locked_voyages": 1}, {"notes": (LOCKS_NOTE,)}])
def test_locks_and_cargo_left_behind_narrow_what_it_covers(locks):
    result = bounded(SHORT, 1, status="optimal", **locks)
    lines, covers = summary(result), json.loads(plan_json(NETWORK, result))["solver"]["bound_covers"]
    assert lines["Outcome"].startswith("Proved optimal among plans that keep the locked voyages")
    assert "were locked and leave as little behind (42 TEU)" in lines["The bound covers"]
    assert (covers["keeps_locks"], covers["left_teu"]) == (True, 42)


@pytest.mark.parametrize(
    "result",
    [
        bounded(WHOLE, 1, bound=None),
        bounded(WHOLE, 1.01),
        bounded(Plan((Voyage("V200", WHOLE.voyages[0].calls),)), 0.9),
    ],
    ids=["none proved", "contradicted by the cost", "a rule is broken"],
)
def test_no_bound_is_written(result):
    lines, solver = summary(result), json.loads(plan_json(NETWORK, result))["solver"]
    assert BOUND not in lines and lines["Outcome"].startswith("No bound is proved")
    assert (solver["bound"], solver["proved"]) == (None, None)


def test_an_edited_workbook_comes_back_without_the_bound_that_it_shows(tmp_path):
    workspace, result = Workspace(tmp_path), bounded(WHOLE, 1, status="optimal")
    first = workspace.add(NETWORK.scenario)
    workspace.plans.save(first.id, first.inputs, result)
    book = openpyxl.load_workbook(io.BytesIO(writing.plan_workbook(NETWORK, result)))
    book["vessels"]["E3"] = 100  # the type that the plan does not sail, so its cost is as it was
    book.save(edited := io.BytesIO())

    reading = read_files([("plan.xlsx", edited.getvalue())])
    second = workspace.add(reading.scenario)
    workspace.plans.save(second.id, second.inputs, Result(reading.plan, SolverReport("hand", "feasible", 0)))
    (saved,) = workspace.plans.history(second.id)
    assert (reading.plan, reading.scenario.vessels[1].fixed_cost) == (WHOLE, 100)
    assert BOUND not in summary(saved.result, saved.network)
    assert "Proved" not in summary(saved.result, saved.network)["Outcome"]
