from unittest.mock import create_autospec

import pytest

from core.plan import Result, SolverReport
from core.scenario.parsing import parse_scenario
from models.jobs import SolveQueue, solve_queue
from tests.river import PLAN, river


@pytest.fixture(autouse=True)
def queue(monkeypatch):
    """It runs nothing: the browser tests do that."""
    queue = create_autospec(SolveQueue, instance=True)
    queue.jobs.return_value = []
    monkeypatch.setattr(solve_queue, "_the_queue", lambda: queue)
    return queue


@pytest.fixture
def asked(queue):
    """The solves that the page asks for."""
    requests = []
    queue.submit.side_effect = requests.append
    return requests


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
