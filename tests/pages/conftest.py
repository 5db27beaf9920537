import pytest

from core.workspace import open_workspace
from models.jobs import SolveQueue, solve_queue
from tests.models.jobs.scripted import SCRIPTED_COMMAND
from tests.work import scenario


@pytest.fixture(scope="session")
def scripted_queue():
    queue = SolveQueue(1, SCRIPTED_COMMAND)
    yield queue
    queue.close()


@pytest.fixture(autouse=True)
def queue(scripted_queue, monkeypatch):
    monkeypatch.setattr(solve_queue, "_the_queue", lambda: scripted_queue)
    return scripted_queue


@pytest.fixture
def workspace(own_data_folder):
    return open_workspace()


@pytest.fixture
def week(workspace):
    return workspace.add(scenario())
