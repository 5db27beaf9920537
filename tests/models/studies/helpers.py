"""A network small enough to work out by hand, and workers that solve it exactly."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import ModuleType

from core.plan import Call, Plan, Result, SolverReport, Voyage
from core.scenario.parsing import parse_scenario
from core.serial import from_data, to_data
from models.studies.executors import Workers
from models.studies.journal import Journal
from models.studies.runner import run_study
from models.studies.task import Outcome, Task, cells_of, legal_totals, network_of, perform

APART = Plan((Voyage("V", (Call("A"),)), Voyage("V", (Call("B"),))))
ONLY_A = Plan(APART.voyages[:1])


def two_ports(**changes_to_b):
    """One voyage to both ports costs 1,025. But it reaches its second port at 1.5 h, after both close.

    So two voyages sail, for 2,040.
    """
    return {
        "settings": {"name": "Two ports"},
        "ports": [
            {"id": "H", "role": "hub"},
            {"id": "A", "import_teu": 10, "close_h": 1},
            {"id": "B", "import_teu": 10, "close_h": 1, **changes_to_b},
        ],
        "vessels": [{"id": "V", "capacity_teu": 50, "speed_knots": 10, "cost_per_nm": 1, "fixed_cost": 1000}],
        "sailing": [
            {"from": a, "to": b, "nm": nm} for a, b, nm in (("H", "A", 10), ("H", "B", 10), ("A", "B", 5))
        ],
    }


def cells(draft):
    return cells_of(parse_scenario(draft))


def exactly(data):
    """Whatever solver a task asks for, the MIP answers, and no clock has a say."""
    return perform(data | {"options": data["options"] | {"solver": "mip", "seconds": 60}})


def answering(plan, when):
    """Workers that give this plan for some tasks, as an unlucky search might."""

    def perform(data):
        task = from_data(Task, data)
        if not when(task):
            return exactly(data)
        report = SolverReport(task.options.solver, "feasible", 1)
        return to_data(Outcome(Result(plan, report), legal_totals(network_of(task.cells), plan)))

    return perform


def dying(data):
    """Ends its process at a two-stage task: always, or only once if DIED names a file to remember it by."""
    memory = os.environ.get("DIED")
    if data["options"]["solver"] == "two-stage" and not (memory and Path(memory).exists()):
        if memory:
            Path(memory).touch()
        os._exit(1)
    return exactly(data)


def forget_main(monkeypatch):
    """A page test leaves its script as `__main__`, which a new process would run again."""
    monkeypatch.setitem(sys.modules, "__main__", ModuleType("__main__"))


def run(study, folder, perform=exactly, **details):
    with ThreadPoolExecutor(1) as executor:
        workers = Workers(executor, perform, lambda: 1, "a thread")
        return run_study(study, Journal(folder / "solves.jsonl"), workers, **details)
