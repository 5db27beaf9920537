from unittest.mock import create_autospec

import pytest

from core.plan import Result, SolverReport
from core.validate import parse_scenario
from core.workspace import open_workspace
from models.jobs import SolveQueue, solve_queue
from tests.river import PLAN, river


@pytest.fixture(autouse=True)
def asked(monkeypatch):
    """The solves that the page asks for. None is run: the browser tests do that."""
    requests = []
    queue = create_autospec(SolveQueue, instance=True)
    queue.jobs.return_value = []
    queue.submit.side_effect = requests.append
    monkeypatch.setattr(solve_queue, "_the_queue", lambda: queue)
    return requests


@pytest.fixture
def workspace(own_data_folder):
    return open_workspace()


@pytest.fixture
def give_plan(workspace):
    def give(saved, plan, *notes):
        workspace.plans.save(
            saved.id, saved.inputs, Result(plan, SolverReport("cg", "feasible", 1, notes=notes))
        )

    return give


@pytest.fixture
def unplanned(workspace):
    return workspace.add(parse_scenario(river()))


@pytest.fixture
def planned(unplanned, give_plan):
    give_plan(unplanned, PLAN)
    return unplanned
